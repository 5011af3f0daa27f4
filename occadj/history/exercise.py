"""The terms of an exercise: those of its day, with the cash that was fixed later."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from occadj.contracts.answers import Basis
from occadj.history.adjustments import (
    LATEST,
    SAME_ADJUSTMENT,
    has_open_amounts,
    only_pays_fractions,
    whole_shares,
)
from occadj.history.history import History
from occadj.history.periods import Ending, Period
from occadj.history.queries import Question, basis_of, period_for
from occadj.history.snapshots import only_fixes
from occadj.model import Cash, CashInLieu, Component, Notice, PendingFraction
from occadj.money import ONE, exactly


@exactly
def basis_for_exercise(
    history: History, question: Question, known_by: datetime.date = LATEST
) -> Basis | None:
    """Nothing that was fixed after `known_by` shows."""
    period = period_for(history, question)
    while period and _fills_in(period, history) and not _is_known(period, known_by):
        period = history.follow(period.before)
    if period is None or period.is_standard:
        period = _recited(history, question, known_by) or period
    if period is None:
        return None
    basis = basis_of(period, question, history)
    if period.is_standard and (ending := history.timeline(period.root).last_ending(question.terms_day)):
        basis = _relisted(basis, ending, question)
    later = [each for each in _successors(history, period) if _is_known(each, known_by)]
    if not has_open_amounts(period.terms) or not later:
        return _with_held_cash(basis, period) if period.is_fixing else basis
    day, first = question.terms_day, period
    while later and has_open_amounts(period.terms) and _restates(later[0], period, day):
        period = later.pop(0)
        fixed = basis_of(period, replace(question, day=period.first_day, expiration=None), history)
        doubts = basis.warnings if basis.doubtful and not basis.source.flagged else ()
        basis = replace(fixed, day=question.day).noting(*doubts, doubtful=bool(doubts))
        basis = _with_held_cash(basis, period)
    basis = _with_fractions(basis, period, later, day)
    roots = dict.fromkeys(each.root for each in (first, *later))
    # The cash was worked out for the contract as a missing memo left it.
    fixed_on = basis.cash_fixed_on or day
    unseen = [gap.notice for root in roots for gap in history.gaps(root) if day < gap.day <= fixed_on]
    return basis.noting(*unseen, doubtful=bool(unseen))


def _relisted(basis: Basis, ending: Ending, question: Question) -> Basis:
    """Hardly anyone exercises an option on the day on which it is first listed."""
    if question.terms_day - ending.day > SAME_ADJUSTMENT:
        return basis
    message = (
        f"{question.root} became {ending.became} on {ending.day} ({ending.memo.label}). This is taken for a "
        f"standard option, listed since then; an older one is exercised as {ending.became}."
    )
    return basis.noting(Notice("root_changed", message), doubtful=question.terms_day == ending.day)


def _is_known(period: Period, known_by: datetime.date) -> bool:
    return (period.known_on or known_by) <= known_by


def _fills_in(period: Period, history: History) -> bool:
    earlier = history.follow(period.before) if period.source.snapshot else None
    return period.is_fixing or (earlier is not None and only_fixes(period, earlier))


def _recited(history: History, question: Question, known_by: datetime.date) -> Period | None:
    """A settlement memo alone gives the terms of the days of activity that it covers."""
    day = question.terms_day
    first = next((each for each in history.periods(question.root) if each.first_day > day), None)
    if first is None or not first.is_fixing or not _is_known(first, known_by):
        return None
    return first if (first.terms.earlier_adjustment or LATEST) <= day else None


def _successors(history: History, period: Period) -> Iterator[Period]:
    following = history.follow(period.after) if has_open_amounts(period.terms) else None
    while following:
        yield following
        following = history.follow(following.after) if has_open_amounts(following.terms) else None


def _restates(fixing: Period, period: Period, day: datetime.date) -> bool:
    """Whether a later deliverable is the one of an exercise on this day, with its amounts filled in."""
    memo = fixing.source.memo
    if memo is None:
        return fixing.terms.deliverable is not None and only_fixes(fixing, period)
    if not fixing.is_fixing or (fixing.terms.earlier_adjustment or day) > max(day, period.first_day):
        return False
    pays = period.terms.deliverable is not None and "cash_in_lieu_settlement" in memo.events
    return not pays or only_pays_fractions(fixing.terms, period.terms)


def _with_held_cash(basis: Basis, period: Period) -> Basis:
    has_cash = any(isinstance(part, Cash) for part in period.terms.deliverable or ())
    return replace(basis, cash_fixed_on=period.known_on) if has_cash else basis


def _with_fractions(basis: Basis, period: Period, later: list[Period], day: datetime.date) -> Basis:
    """Another adjustment came between, so each fraction is followed to the line that prices it."""
    parts: list[Component] = list(period.terms.deliverable or ())
    lines = list(period.terms.cash_in_lieu)
    for index, part in enumerate(parts):
        if isinstance(part, PendingFraction) and (found := _priced(part, later, max(day, period.first_day))):
            line, fixing = found
            parts[index] = Cash(amount=line.amount)
            lines.append(line)
            held = Notice(
                "cash_fixed_later", f"The cash in lieu was held until {fixing.source.label} fixed it."
            )
            doubts = [
                each.notice for each in fixing.remarks if fixing.source.flagged and each.weight == "doubt"
            ]
            basis = replace(basis, cash_fixed_on=fixing.known_on).noting(held, *doubts, doubtful=bool(doubts))
    if len(lines) == len(period.terms.cash_in_lieu):
        return basis
    return replace(basis, terms=replace(basis.terms, deliverable=tuple(parts), cash_in_lieu=tuple(lines)))


def _is_owed_for(period: Period, day: datetime.date) -> bool:
    """A settlement for later days prices the fraction of a later event."""
    owed = period.terms.cash_owed_for
    return owed is None or owed.first <= day


def _priced(
    fraction: PendingFraction, later: list[Period], day: datetime.date
) -> tuple[CashInLieu, Period] | None:
    """The amount is for a contract of the exercise day, which a split may since have made several."""
    ticker, quantity, contracts = fraction.ticker, fraction.quantity, ONE
    for period in later:
        factor = ONE if period.is_fixing else period.terms.contract_multiplier or ONE
        contracts *= factor
        for line in period.terms.cash_in_lieu if _is_owed_for(period, day) else ():
            if (line.ticker, line.quantity) == (ticker, quantity):
                return _for_one_old_contract(line, contracts), period
        heir = _heir(ticker, quantity, factor, period)
        if heir is None:
            return None
        ticker, quantity = heir.ticker, heir.quantity
    return None


def _for_one_old_contract(line: CashInLieu, contracts: Decimal) -> CashInLieu:
    fee = line.fee and line.fee * contracts
    return replace(line, quantity=line.quantity * contracts, amount=line.amount * contracts, fee=fee)


def _heir(
    ticker: str | None, quantity: Decimal | None, factor: Decimal, period: Period
) -> PendingFraction | None:
    """The same fraction in later terms: under its own ticker or, once that is gone, under a new one."""
    parts = period.terms.deliverable or ()
    alike = [
        part
        for part in parts
        if isinstance(part, PendingFraction)
        and part.quantity
        and quantity in (part.quantity, part.quantity * factor)
    ]
    own = [part for part in alike if part.ticker == ticker]
    renamed = alike if ticker not in whole_shares(parts) and len(alike) == 1 else []
    return next(iter(own or renamed), None)
