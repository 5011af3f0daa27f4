"""Round and print exact fractions."""

import math
from fractions import Fraction


def rounded(value, places=2):
    """Half away from zero."""
    units = math.floor(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(units if value >= 0 else -units, 10**places)


def printed(value, least=0):
    """Every digit of a terminating decimal, and at least `least` places."""
    places = next(each for each in range(least, 12) if (value * 10**each).denominator == 1)
    whole, rest = divmod(int(value * 10**places), 10**places)
    return f"{whole}.{rest:0{places}}" if places else str(whole)


def dollars(value):
    whole, rest = printed(value, 2).split(".")
    return f"${int(whole):,}.{rest}"
