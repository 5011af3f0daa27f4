"""Numbers as spreadsheets spell them. What could be read in two ways is refused."""

from decimal import Decimal
from typing import Literal

from occadj import limits
from occadj.errors import InputError, excerpt
from occadj.money import places_of, rounded, trimmed, within_limits
from occadj.patterns import Pattern

DateOrder = Literal["mdy", "dmy"]
BLANKS = frozenset(("", "-", "--", "n/a", "na", "nan", "null", "none", "#n/a", "n/d"))

_PLAIN = Pattern(r"\d{1,9}(?:\.\d{1,2}|\.\d{4,6})?")
_DRESSED = Pattern(r"""
    (?P<open>\()? (?P<sign>[-+])? \ ? (?P<dollar>(?:US)?\$|USD)? \ ? (?P<late_sign>[-+])? (?P<late_open>\()?
    (?P<digits>[\d.,][\d.,' ]*?) (?P<exponent>[eE][-+]?\d\d?)?
    \ ? (?:\$|USD)? (?P<close>\))? (?P<last_sign>-)?
""")
_POINT = Pattern(r"(?:\d+|\d{1,3}(?:[,' ]\d{3})+)(?:\.\d*)? | \.\d+")
_COMMA = Pattern(r"(?:\d+|\d{1,3}(?:[.' ]\d{3})+)(?:,\d+)?")
_FLOAT_NOISE = Decimal("1e-7")


class CellError(Exception):
    """What is wrong with a cell; the reader of the table adds the file and the line.

    Rows with the same `cause` share one message.
    """

    def __init__(self, message: str, cause: str | None = None) -> None:
        super().__init__(message)
        self.cause = cause or message

    def at(self, name: str, line: int) -> InputError:
        return InputError(f"{name}, line {line}: {self}")


def is_yes(cell: str) -> bool:
    return cell.lower() in ("y", "yes", "true", "t", "1", "x")


def readings_of_number(cell: str) -> tuple[Decimal | None, Decimal | None]:
    """A cell's value with a decimal point, and with a decimal comma; None where it is not one."""
    if _PLAIN.fullmatch(cell):
        return Decimal(cell), None if "." in cell else Decimal(cell)
    found = (
        _DRESSED.fullmatch(cell.replace("\u2212", "-").replace("’", "'").lstrip("'"))
        if len(cell) < 100
        else None
    )
    if not found or bool(found["open"] or found["late_open"]) != bool(found["close"]):
        if cell.isascii() and cell.isdigit():
            raise _too_large(cell)
        return None, None
    digits = found["digits"].strip()
    sign = "-" if found["close"] or "-" in (found["sign"], found["late_sign"], found["last_sign"]) else ""
    bare = digits.replace(" ", "").replace("'", "") + (found["exponent"] or "")
    # No one writes 0,123 for 123.
    point = _POINT.fullmatch(digits) and not digits.startswith("0,")
    comma = _COMMA.fullmatch(digits) and not digits.startswith("0.") and not (point and found["dollar"])
    values = (
        Decimal(sign + bare.replace(",", "")) if point else None,
        Decimal(sign + bare.replace(".", "").replace(",", ".")) if comma else None,
    )
    values = _within_places(values[0]), _within_places(values[1])
    if not all(within_limits(value) for value in values if value is not None):
        raise _too_large(cell)
    return values


def _within_places(value: Decimal | None) -> Decimal | None:
    """Only a float that was printed in full has so many places."""
    return value and (without_float_noise(value) if places_of(value) > limits.DECIMAL_PLACES else value)


def _too_large(cell: str) -> CellError:
    return CellError(
        f"{excerpt(cell)} is past the limit of {limits.WHOLE_DIGITS} digits and "
        f"{limits.DECIMAL_PLACES} places.",
        "large number",
    )


def without_float_noise(price: Decimal) -> Decimal:
    """yfinance prints single-precision floats in full: 32.18000030517578 was traded at 32.18."""
    if places_of(price) > 8:
        for places in (2, 3, 4, 5, 6) if price < 1 else (2, 3, 4):
            if abs(rounded(price, places) - price) <= price * _FLOAT_NOISE:
                return trimmed(rounded(price, places))
    return price
