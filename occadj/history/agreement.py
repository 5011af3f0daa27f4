"""Compare a statement with other terms, component by component."""

from decimal import Decimal

from occadj.checks.figures import agrees
from occadj.deliverables import shares_by_ticker, total_cash
from occadj.history.contents import has_open_amounts, whole_shares
from occadj.model import Deliverable, PendingFraction, Record, Terms
from occadj.money import CENT, ZERO
from occadj.statements import Statement
from occadj.symbols.tickers import same_security, squeezed


class Difference(Record, frozen=True):
    """`component` is a ticker, "cash" or "multiplier". A null figure is not yet known."""

    component: str
    memo: Decimal | None
    other: Decimal | None


def differences(terms: Terms, statement: Statement) -> list[Difference]:
    """A statement that is not whole is compared in what it lists."""
    found = [*_share_differences(terms.deliverable or (), statement), *_cash_difference(terms, statement)]
    stated = "multiplier" not in terms.assumed and statement.multiplier is not None
    if stated and statement.multiplier != terms.multiplier:
        found.append(Difference("multiplier", terms.multiplier, statement.multiplier))
    return found


def _share_differences(deliverable: Deliverable, statement: Statement) -> list[Difference]:
    """A pending fraction may be left out, or counted with its shares."""
    whole, with_fractions = whole_shares(deliverable), shares_by_ticker(deliverable)
    unmatched = whole_shares(statement.deliverable)
    found = []
    for ticker, total in with_fractions.items():
        spelling = next((each for each in unmatched if _one_security(ticker, each)), None)
        if spelling is None and not statement.whole:
            continue
        ours, theirs = whole.get(ticker, ZERO), unmatched.pop(spelling or "", ZERO)
        if theirs != ours and not (total != ours and agrees(total, theirs)):
            found.append(Difference(ticker, ours, theirs))
    return found + [Difference(ticker, ZERO, quantity) for ticker, quantity in unmatched.items()]


def _one_security(one: str, other: str) -> bool:
    return same_security(one, other) or squeezed(one) == squeezed(other)


def _cash_difference(terms: Terms, statement: Statement) -> list[Difference]:
    ours, theirs = total_cash(terms.deliverable or ()), total_cash(statement.deliverable)
    if theirs is None:
        return _unpriced_difference(terms, ours)
    if ours is None:
        return [Difference("cash", None, theirs)] if theirs else []
    before_fractions = ours - sum((line.amount for line in terms.cash_in_lieu), ZERO)
    fits = any(abs(theirs - amount) < CENT for amount in (ours, before_fractions))
    if fits or (theirs < ours and not statement.whole):
        return []
    return [Difference("cash", None if has_open_amounts(terms) and theirs > ours else ours, theirs)]


def _unpriced_difference(terms: Terms, ours: Decimal | None) -> list[Difference]:
    """Cash that the other source has not priced yet needs some cash or fraction to stand for."""
    awaited = ours != ZERO or any(isinstance(part, PendingFraction) for part in terms.deliverable or ())
    return [] if awaited or terms.cash_in_lieu else [Difference("cash", ours, None)]
