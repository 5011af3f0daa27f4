"""The terms in force for a root on a day. Pure functions, the same for the book and for `--memo`."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from occadj.contracts.basis import Basis, cautions_about, doubts_about
from occadj.deliverables import derive_formula
from occadj.history.entries import Dated, timeline
from occadj.history.remarks import STALE, staleness
from occadj.model import Cash, CashInLieu, Memo, Notice, PendingFraction, Terms
from occadj.symbols.roots import is_flex, looks_adjusted

LATEST = datetime.date.max


class Ending(NamedTuple):
    """The day on which a root's positions moved to another."""

    memo: Memo
    became: str | None
    day: datetime.date


def terms_in_force(memos: Sequence[Memo], root: str, day: datetime.date = LATEST) -> Basis | None:
    """The latest final terms that have begun; those read in full before those that were not."""
    own = [entry for entry in timeline(memos, root) if entry.terms.symbol == root]
    final = [entry for entry in own if not entry.memo.anticipated]
    begun = [entry for entry in final or own if entry.start <= day]
    ending = last_ending(memos, root, day)
    if ending and (not begun or _is_over(begun[-1], ending, root)):
        return None
    if ending:
        begun = [entry for entry in begun if not _is_over(entry, ending, root)]
    chosen = next(
        (entry for entry in reversed(begun) if not entry.memo.flagged), begun[-1] if begun else None
    )
    return _basis(memos, root, chosen, day) if chosen else None


def terms_for_exercise(memos: Sequence[Memo], root: str, day: datetime.date) -> Basis | None:
    """The terms of the exercise day, with the cash that was fixed later."""
    basis = terms_in_force(memos, root, day)
    later = [
        entry
        for entry in timeline(memos, root)
        if entry.terms.symbol == root and entry.start > day and not entry.memo.anticipated
    ]
    fixing = None
    for entry in later:
        if not entry.memo.fixes_earlier_terms or not _covers(entry.terms, day, basis):
            break
        fixing = entry if not entry.memo.flagged or not (fixing or basis) else fixing
        if not _has_open_amounts(entry.terms):
            break
    if fixing:
        return _basis(memos, root, fixing, fixing.start)
    if basis and _has_open_amounts(basis.terms):
        return _with_later_cash(basis, later)
    return basis


def last_ending(memos: Sequence[Memo], root: str, day: datetime.date = LATEST) -> Ending | None:
    endings = [
        Ending(entry.memo, entry.terms.symbol, entry.start)
        for entry in timeline(memos, root)
        if entry.terms.previous_symbol == root and not entry.memo.anticipated
    ]
    # A flex consolidation moves single series; the root lives on.
    endings += [
        Ending(memo, change.symbol, change.effective or memo.date or datetime.date.min)
        for memo in memos
        for change in memo.symbols
        if "position_consolidation" in memo.events and change.previous_symbol == root and not is_flex(root)
    ]
    return max(
        (ending for ending in endings if ending.day <= day), key=lambda ending: ending.day, default=None
    )


def _is_over(entry: Dated, ending: Ending, root: str) -> bool:
    """One morning may free a root and fill it again with other positions."""
    refilled = entry.terms.previous_symbol is not None or not looks_adjusted(root)
    return ending.day > entry.start or (ending.day == entry.start and not refilled)


def _covers(fixing: Terms, day: datetime.date, basis: Basis | None) -> bool:
    """Whether a later settlement's deliverable is the one that an exercise on this day delivered."""
    if adjusted := fixing.earlier_adjustment:
        return adjusted <= day
    return basis is not None and _has_open_amounts(basis.terms)


def _has_open_amounts(terms: Terms) -> bool:
    return terms.deliverable is None or any(
        isinstance(part, PendingFraction)
        or (isinstance(part, Cash) and (part.amount is None or part.approximate))
        for part in terms.deliverable
    )


def _with_later_cash(basis: Basis, later: list[Dated]) -> Basis:
    """Another adjustment came between, so a later memo's cash in lieu is taken fraction by fraction."""
    for memo, terms in later:
        lines: dict[object, CashInLieu] = {(line.ticker, line.quantity): line for line in terms.cash_in_lieu}
        parts = basis.terms.deliverable or ()
        used = [lines.get((p.ticker, p.quantity)) if isinstance(p, PendingFraction) else None for p in parts]
        if any(used) and not memo.flagged:
            deliverable = tuple(
                Cash(amount=line.amount) if line else part for part, line in zip(parts, used, strict=True)
            )
            fixed = replace(basis.terms, deliverable=deliverable, cash_in_lieu=tuple(filter(None, used)))
            notice = Notice("cash_fixed_later", f"The cash in lieu was held until {memo.label} fixed it.")
            return basis._replace(terms=fixed, cash_fixed_on=memo.date).noting(notice)
        if memo.flagged:
            return basis.noting(*doubts_about(memo), doubtful=True)
    return basis


def _basis(memos: Sequence[Memo], root: str, chosen: Dated, day: datetime.date) -> Basis:
    memo, terms = chosen.memo, _with_inherited_multiplier(memos, chosen)
    later = staleness(memos, root, chosen, day)
    warnings = cautions_about(memo)
    if memo.anticipated:
        warnings.append(
            Notice("anticipated", "The terms are anticipated: they may change, and may not be in effect yet.")
        )
    if terms.accelerated_to:
        warnings.append(
            Notice("accelerated", f"Later expirations were accelerated to {terms.accelerated_to}.")
        )
    doubtful = memo.flagged or any(notice.code == STALE for notice in later)
    return Basis(memo, terms, (*warnings, *later), doubtful)


def _with_inherited_multiplier(memos: Sequence[Memo], entry: Dated) -> Terms:
    """A memo that is silent on the multiplier leaves it as the root's earlier terms had it."""
    terms, current = entry.terms, entry
    while "multiplier" in current.terms.assumed and (origin := current.origin):
        ending = last_ending(
            memos, origin, current.start - datetime.timedelta(days=current.start > datetime.date.min)
        )
        earlier = [
            other
            for other in timeline(memos, origin)
            if other.terms.symbol == origin and other.order < current.order and not other.memo.anticipated
        ]
        if not earlier or (ending and _is_over(earlier[-1], ending, origin)):
            break
        current = earlier[-1]
    multiplier = current.terms.multiplier
    if multiplier == terms.multiplier:
        return terms
    formula = (
        derive_formula(terms.deliverable, multiplier)
        if terms.formula and not terms.formula.stated
        else terms.formula
    )
    return replace(terms, multiplier=multiplier, formula=formula)
