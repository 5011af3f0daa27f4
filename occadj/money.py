"""Decimal arithmetic and rounding, the same whatever the caller's decimal context is."""

from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

from occadj import limits

ZERO = Decimal(0)
ONE = Decimal(1)
CENT = Decimal("0.01")
HUNDRED = Decimal(100)

# Wide enough that no product of numbers within the limits is ever rounded.
_ARITHMETIC = Context(prec=150, rounding=ROUND_HALF_UP)
_QUOTIENT_PLACES = 16

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


def exactly(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Run a function under occadj's own decimal context."""

    @wraps(function)
    def run(*args: _Parameters.args, **kwargs: _Parameters.kwargs) -> _Result:
        with localcontext(_ARITHMETIC):
            return function(*args, **kwargs)

    return run


def rounded(value: Decimal, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round to a number of places, half up by default. The result is never a negative zero."""
    result = value.quantize(ONE.scaleb(-places), rounding, _ARITHMETIC)
    return result or result.copy_abs()


def cents(value: Decimal) -> Decimal:
    """Round to the cent, half up. The result is never a negative zero."""
    return value.quantize(CENT, ROUND_HALF_UP, _ARITHMETIC) or Decimal("0.00")


def product(value: Decimal, count: int | Decimal) -> Decimal:
    """Multiply exactly, also outside a function that runs `exactly`."""
    return _ARITHMETIC.multiply(value, count)


def difference(value: Decimal, less: Decimal) -> Decimal:
    """Subtract exactly, also outside a function that runs `exactly`."""
    return _ARITHMETIC.subtract(value, less)


def trimmed(value: Decimal) -> Decimal:
    """Drop trailing zeros, without turning 100 into 1E+2."""
    whole = value.to_integral_value()
    if whole == value:
        return Decimal(int(whole))
    return value.normalize(_ARITHMETIC)


def quotient(dividend: Decimal, divisor: Decimal) -> Decimal:
    """Divide; a quotient that never ends is kept to 16 places."""
    return trimmed(rounded(_ARITHMETIC.divide(dividend, divisor), _QUOTIENT_PLACES))


def per_share(amount: Decimal, shares: Decimal) -> Decimal:
    """Divide an amount among shares, to the four places to which share prices are quoted."""
    return rounded(_ARITHMETIC.divide(amount, shares), 4)


def places_of(value: Decimal) -> int:
    """Count the decimal places that a value is written with."""
    exponent = value.as_tuple().exponent
    return max(-exponent, 0) if isinstance(exponent, int) else 0


def agrees(one: Decimal, other: Decimal, least_places: int = 2) -> bool:
    """Whether the shorter figure is the longer one, rounded or cut off.

    A figure counts as printed to at least two places, or `.5` would agree with 0.54.
    """
    if one == other:
        return True
    short, long = sorted((one, other), key=places_of)
    places = max(places_of(short), least_places)
    return short in (rounded(long, places), rounded(long, places, ROUND_DOWN))


def within_limits(value: Decimal) -> bool:
    """Whether a value is finite, and has no more digits and places than occadj accepts."""
    return (
        value.is_finite()
        and value.adjusted() < limits.WHOLE_DIGITS
        and places_of(value) <= limits.DECIMAL_PLACES
    )


def dollars(value: Decimal) -> str:
    """Write an amount for a sentence: $7,333.34, or $37.3277 where it has more places."""
    return f"{'-' if value < 0 else ''}${value.copy_abs():,.{max(places_of(value), 2)}f}"
