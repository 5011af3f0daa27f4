"""Run every check on a reading, in the order in which they are reported, then screen its sentences."""

from collections.abc import Callable, Iterable, Iterator

from occadj.deliverables import changes_strikes, describe_deliverable, was_standard
from occadj.memo.checks.arithmetic import check_terms
from occadj.memo.checks.form import (
    check_announced_date,
    check_announced_symbols,
    check_illustrations,
    check_new_expirations,
    check_pricing_section,
    check_remaining_symbols,
    check_strike_rules,
)
from occadj.memo.checks.prose import (
    check_cash_in_lieu_lines,
    check_ratios,
    check_restatements,
    check_settled_cash,
)
from occadj.memo.claims import FindingAt, Reading, unread
from occadj.memo.screening.screen import screen_sentences
from occadj.model import Check, Security, Terms
from occadj.money import HUNDRED

_MUST_CHANGE = ("split", "reverse_split", "stock_dividend", "distribution", "cash_distribution", "rights")


def review(reading: Reading) -> Iterator[Check | FindingAt]:
    """Yield every check of a reading, and the findings that come from comparing its parts."""
    yield from check_remaining_symbols(reading)
    if reading.terms:
        for comparison in _COMPARISONS:
            yield from comparison(reading)
    yield from screen_sentences(reading)


def _flag_missing_strikes(reading: Reading) -> Iterator[FindingAt]:
    """Flag an option whose strike change is null, unless a reader has already said why."""
    options = [each for each in reading.terms if each.product == "option"]
    explained = any(each.is_unread for each in reading.claims(FindingAt))
    if not explained and any(each.strike_divisor is None and not each.strikes for each in options):
        yield unread("What happens to the strikes was not found.")


def _flag_unchanged_terms(reading: Reading) -> Iterator[FindingAt]:
    """Flag a distribution or split whose terms change nothing. A merger may swap one share for one."""
    events = [event for event in reading.events if event in _MUST_CHANGE]
    if events and "merger" not in reading.events and all(map(_is_as_before, reading.terms)):
        yield unread(f"The memo announces a {events[0].replace('_', ' ')}, but its terms change nothing.")


def _is_as_before(terms: Terms) -> bool:
    changes_the_series = changes_strikes(terms) or terms.contract_multiplier != 1
    if changes_the_series or not terms.deliverable:
        return False
    if terms.recital and terms.recital.deliverable:
        return describe_deliverable(terms.recital.deliverable) == describe_deliverable(terms.deliverable)
    only, *others = terms.deliverable
    is_a_round_lot = isinstance(only, Security) and only.quantity == HUNDRED
    return was_standard(terms) and is_a_round_lot and not others


_COMPARISONS: tuple[Callable[[Reading], Iterable[Check | FindingAt]], ...] = (
    check_illustrations,
    check_strike_rules,
    check_pricing_section,
    check_cash_in_lieu_lines,
    check_new_expirations,
    check_announced_date,
    check_announced_symbols,
    lambda reading: check_terms(reading.terms),
    check_settled_cash,
    check_restatements,
    check_ratios,
    _flag_missing_strikes,
    _flag_unchanged_terms,
)
