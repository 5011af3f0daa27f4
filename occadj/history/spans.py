"""Lay the entries of one root out as periods, end to end."""

import datetime
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from occadj.contracts.basis import Source
from occadj.history.cautions import cautions_about
from occadj.history.contents import has_open_amounts, tickers_of
from occadj.history.entries import EARLIEST, Entry
from occadj.history.periods import Ending, Link, Period, Remark, day_before
from occadj.model import Formula, Memo, Notice, Security, Terms
from occadj.money import ONE
from occadj.symbols.roots import is_flex, looks_adjusted, standard_contract, stem


def lay_out(root: str, entries: Sequence[Entry], ends: list[Ending], sample: bool) -> list[Period]:
    """An ordinary root is standard wherever no memo gives it terms."""
    ordinary = not looks_adjusted(root) and all(entry.terms.product == "option" for entry in entries)
    own = [entry for entry in entries if entry.terms.symbol == root]
    periods = [standard_period(root, EARLIEST)] if ordinary else []
    current = periods[0] if ordinary else None
    steps: list[Entry | Ending] = [*own, *ends]
    for step in sorted(steps, key=lambda each: _place_in_the_day(each, ordinary)):
        if isinstance(step, Ending):
            if current:
                close(periods, step.day, Link(step.became, step.day) if step.became else None)
            current = standard_period(root, step.day) if ordinary else None
        elif current and _outranks(current, step):
            continue
        else:
            following = memo_period(step, sample, _first_day(step, current))
            stays = step.terms.previous_symbol is None
            if current:
                close(periods, following.first_day, Link(root, following.first_day) if stays else None)
            current = following if current or not stays else replace(following, before=None)
        periods += [current] if current else []
    return periods


def close(periods: list[Period], day: datetime.date, after: Link | None) -> None:
    """End the last period before a day; one that would have no day left is dropped."""
    last = periods.pop()
    if last.first_day < day:
        periods.append(replace(last, last_day=day_before(day), after=after))


def _place_in_the_day(step: Entry | Ending, ordinary: bool) -> tuple[datetime.date, int, object]:
    """One morning may free a root and fill it again with other positions."""
    if isinstance(step, Ending):
        return step.day, 1, ()
    return step.start, 2 if ordinary or step.terms.previous_symbol else 0, step.issued


def _outranks(current: Period, entry: Entry) -> bool:
    """Terms that were fully read are not displaced by terms that were not."""
    return entry.memo.flagged and not current.is_standard and not current.source.flagged


def _first_day(entry: Entry, current: Period | None) -> datetime.date:
    """An open amount stays open until the memo that fixes it, whatever day that memo looks back to."""
    if entry.fixing and current and has_open_amounts(current.terms):
        return max(entry.start, entry.issued[0])
    return max(entry.start, current.first_day) if current else entry.start


def memo_period(entry: Entry, sample: bool, first_day: datetime.date) -> Period:
    memo, terms = entry.memo, entry.terms
    remarks = [Remark(notice, "doubt" if memo.flagged else "note") for notice in cautions_about(memo)]
    remarks += [Remark(notice, "doubt") for notice in entry.doubts]
    if memo.anticipated:
        message = "The terms are anticipated: they may change, and may not be in effect yet."
        remarks.append(Remark(Notice("anticipated", message), "guess"))
    if terms.accelerated_to:
        message = f"Later expirations were accelerated to {terms.accelerated_to}."
        remarks.append(Remark(Notice("accelerated", message)))
    return Period(
        root=terms.symbol or "",
        first_day=first_day,
        terms=terms,
        source=Source("sample" if sample else "memo", memo),
        known_on=memo.date,
        before=Link(entry.origin, day_before(first_day)) if entry.origin and first_day > EARLIEST else None,
        remarks=tuple(remarks),
        entry=entry,
    )


def standard_period(root: str, first_day: datetime.date) -> Period:
    contract = standard_contract(root)
    terms = Terms(
        symbol=root,
        multiplier=contract.multiplier,
        assumed=("deliverable", "multiplier"),
        deliverable=(Security(ticker=contract.ticker, quantity=contract.multiplier),),
        formula=Formula(coefficients={contract.ticker: ONE}, stated=False),
    )
    return Period(root=root, first_day=first_day, terms=terms, source=Source("standard"))


def endings(root: str, entries: Iterable[Entry], memos: Sequence[Memo]) -> list[Ending]:
    moved = [
        Ending(entry.memo, entry.terms.symbol, entry.start, _is_relisted(root, entry.terms))
        for entry in entries
        if entry.terms.previous_symbol == root
    ]
    # A flex consolidation moves single series; the root lives on.
    consolidated = [
        Ending(memo, change.symbol, change.effective or memo.date or EARLIEST, relisted=False)
        for memo in memos
        if "position_consolidation" in memo.events and not is_flex(root)
        for change in memo.symbols
        if change.previous_symbol == root
    ]
    return sorted(moved + consolidated, key=lambda ending: ending.day)


def _is_relisted(root: str, terms: Terms) -> bool:
    """Standard options are listed again where the share goes on trading under its ticker."""
    if looks_adjusted(root):
        return False
    if terms.deliverable is None:
        return stem(terms.symbol or "") == stem(root)
    return stem(root) in tickers_of(terms.deliverable)
