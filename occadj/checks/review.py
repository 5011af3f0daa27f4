"""Every comparison that a reading goes through, in the order in which they are reported."""

from collections.abc import Callable, Iterable, Iterator

from occadj.checks.arithmetic import check_terms
from occadj.checks.fixed_cash import check_fraction_lines, check_recitals, check_settled_cash
from occadj.checks.pricing_section import check_pricing_section
from occadj.checks.ratios import check_ratios
from occadj.checks.restatements import (
    check_announced_day,
    check_announced_symbols,
    check_illustrations,
    check_new_expirations,
    check_remaining_symbols,
    check_strike_rules,
)
from occadj.claims import Cut, Gap, Reading, Remark
from occadj.model import Check

Finding = Check | Gap | Remark


def _doubt_silent_strikes(reading: Reading) -> Iterator[Gap]:
    """Where no reader has said why, an option's strikes may not just be null."""
    options = [each for each in reading.terms if each.product == "option"]
    explained = bool(reading.claims(Gap)) or bool(reading.claims(Cut))
    if not explained and any(each.strike_divisor is None and not each.strikes for each in options):
        yield Gap("What happens to the strikes was not found.")


_COMPARISONS: tuple[Callable[[Reading], Iterable[Finding]], ...] = (
    check_illustrations,
    check_strike_rules,
    check_pricing_section,
    check_fraction_lines,
    check_new_expirations,
    check_announced_day,
    check_announced_symbols,
    lambda reading: check_terms(reading.terms),
    check_settled_cash,
    check_recitals,
    check_ratios,
    _doubt_silent_strikes,
)


def review(reading: Reading) -> Iterator[Finding]:
    yield from check_remaining_symbols(reading)
    if reading.terms:
        for comparison in _COMPARISONS:
            yield from comparison(reading)
