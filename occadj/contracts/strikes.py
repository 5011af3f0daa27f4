"""A strike after an adjustment."""

from decimal import Decimal

from occadj.model import Terms
from occadj.money import ZERO, cents, exactly, rounded, trimmed


@exactly
def new_strike(strike: Decimal, terms: Terms) -> Decimal | None:
    """Adjust a strike: by the memo's table, else by its ratio, rounded half up to the cent or to its step."""
    for row in terms.strikes:
        if row.old == strike:
            return row.new
    if terms.strike_divisor is None:
        return None
    if terms.strike_divisor == 1 and not terms.strike_reduction:
        return strike
    exact = strike / terms.strike_divisor - (terms.strike_reduction or ZERO)
    step = terms.strike_rounding
    return trimmed(rounded(exact / step, 0) * step) if step else cents(exact)
