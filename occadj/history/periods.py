"""Lay the adjustments of one root out as periods, end to end, each with its terms and multiplier."""

import datetime
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from occadj.contracts.answers import Source
from occadj.deliverables import derive_formula
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    Entry,
    cautions_about,
    has_open_amounts,
    origin_of,
    tickers_of,
)
from occadj.model import Cash, Formula, Memo, Notice, Security, Terms
from occadj.money import HUNDRED, ONE
from occadj.symbols.roots import is_flex, looks_adjusted, root_ticker, standard_contract
from occadj.symbols.tickers import compact_ticker

ONE_DAY = datetime.timedelta(days=1)


class Remark(Struct, frozen=True):
    """What an answer must say on some days. A `guess` is a doubt only where a day was asked for."""

    notice: Notice
    weight: Literal["note", "guess", "doubt"] = "note"
    since: datetime.date = EARLIEST
    before: datetime.date = LATEST

    def holds_on(self, day: datetime.date) -> bool:
        return self.since <= day and (day < self.before or self.before == LATEST)


class Link(Struct, frozen=True):
    """A day of the neighbouring period, which may be another root's."""

    root: str
    day: datetime.date


class Ending(Struct, frozen=True):
    """The day on which a root's positions moved to another. Unless `relisted`, the root is gone."""

    memo: Memo
    became: str | None
    day: datetime.date
    relisted: bool


class Gap(Struct, frozen=True):
    """A day on which something happened to a root, and no memo at hand says what came of it.

    With `gone`, the share ceased to trade under its ticker. A `recited` gap is one that a memo looks back on.
    One that is `made_good_on` a later day, by the root's own memo, leaves only the days between unknown.
    """

    day: datetime.date
    notice: Notice
    gone: bool = False
    recited: bool = False
    made_good_on: datetime.date = LATEST


class Period(Struct, frozen=True, kw_only=True):
    """`before` is where its positions came from, and `after` where they go. An open end is `LATEST`.

    On the `confirmed` days a statement gave the same terms, which ends the doubts that began earlier.
    """

    root: str
    first_day: datetime.date
    last_day: datetime.date = LATEST
    terms: Terms
    source: Source
    known_on: datetime.date | None = None
    before: Link | None = None
    after: Link | None = None
    remarks: tuple[Remark, ...] = ()
    confirmed: tuple[datetime.date, ...] = ()
    entry: Entry | None = None

    def covers(self, day: datetime.date) -> bool:
        return self.first_day <= day <= self.last_day

    @property
    def is_standard(self) -> bool:
        return self.source.kind == "standard"

    @property
    def is_fixing(self) -> bool:
        """Whether it only fills in what the period before left open."""
        return self.entry is not None and self.entry.fixing


def day_before(day: datetime.date) -> datetime.date:
    return day if day == EARLIEST else day - ONE_DAY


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
        return root_ticker(terms.symbol or "") == root_ticker(root)
    return root_ticker(root) in tickers_of(terms.deliverable)


_DOUBTED = "multiplier_assumed"


def with_multiplier(period: Period, earlier: Period | None) -> Period:
    """A silent source leaves the multiplier as the positions had it; else it is taken to be 100.

    A statement does not say what changed, so for it even the earlier multiplier is only assumed.
    """
    terms, memo = period.terms, period.source.memo
    if earlier and earlier.terms.multiplier and not earlier.is_standard:
        still_assumed = memo is None or "multiplier" in earlier.terms.assumed
        terms = _at(terms, earlier.terms.multiplier, still_assumed)
    reason = _speaks_against(terms, earlier if memo else None)
    if reason is None:
        inherited = [each for each in earlier.remarks if each.notice.code == _DOUBTED] if earlier else []
        return replace(period, terms=terms, remarks=(*period.remarks, *inherited))
    way_out = "Add the root's earlier memo, or state" if memo else "State"
    message = (
        f"No multiplier is stated, and {terms.multiplier} is assumed; but {reason}. "
        f"{way_out} the terms with --deliverable and --multiplier."
    )
    return replace(period, terms=terms, remarks=(*period.remarks, Remark(Notice(_DOUBTED, message), "doubt")))


def with_stated_multiplier(period: Period, multiplier: Decimal | None) -> Period:
    """A statement that agrees with a period gives it the multiplier that it lacked."""
    if multiplier is None or "multiplier" not in period.terms.assumed:
        return period
    remarks = tuple(each for each in period.remarks if each.notice.code != _DOUBTED)
    return replace(period, terms=_at(period.terms, multiplier, assumed=False), remarks=remarks)


def _at(terms: Terms, multiplier: Decimal, assumed: bool) -> Terms:
    derived = terms.formula and not terms.formula.stated
    return replace(
        terms,
        multiplier=multiplier,
        formula=derive_formula(terms.deliverable, multiplier) if derived else terms.formula,
        assumed=tuple(name for name in terms.assumed if assumed or name != "multiplier"),
    )


def _speaks_against(terms: Terms, earlier: Period | None) -> str | None:
    """An odd split raises the multiplier with the shares."""
    if terms.strike_divisor not in (None, terms.contract_multiplier):
        return f"strikes divided by {terms.strike_divisor} suggest another"
    if "multiplier" not in terms.assumed or (earlier and _explains_the_count(earlier)):
        return None
    parts = terms.deliverable or ()
    for part in parts:
        if isinstance(part, Cash) and part.extension and part.extension.shares > HUNDRED:
            return f"the cash is worked out × {part.extension.shares}, which may be the multiplier"
    if len(parts) == 1 and isinstance(parts[0], Security) and _is_more_of_its_own(parts[0], terms):
        return f"{parts[0].quantity} {parts[0].ticker} alone looks like a split with that multiplier"
    return None


def _explains_the_count(earlier: Period) -> bool:
    """The earlier memo was as silent, and nothing spoke against 100 there."""
    doubted = any(remark.notice.code == _DOUBTED for remark in earlier.remarks)
    return earlier.source.memo is not None and not doubted and not _is_ordinary_count(earlier.terms)


def _is_ordinary_count(terms: Terms) -> bool:
    return all(part.quantity <= HUNDRED for part in terms.deliverable or () if isinstance(part, Security))


def _is_more_of_its_own(part: Security, terms: Terms) -> bool:
    proved = terms.formula is not None and terms.formula.stated
    own = compact_ticker(part.ticker or "") == root_ticker(origin_of(terms) or "")
    more = part.quantity > HUNDRED and part.quantity != terms.multiplier
    return own and more and not proved
