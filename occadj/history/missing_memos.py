"""Find the dates on which a root changed, as other memos show, and its own memo is not loaded."""

import datetime
from collections.abc import Callable, Iterator
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from occadj import findings
from occadj.deliverables import has_undetermined_cash, is_standard, share_counts, tickers_of
from occadj.findings import Finding
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    SAME_ADJUSTMENT,
    USUAL_SERIES,
    ContractAdjustment,
    cited_memos,
    company_words,
    issued,
    may_be_one_event,
    old_root_of,
    specific_events,
)
from occadj.history.events import SecurityEvent
from occadj.history.periods import ONE_DAY, TermsPeriod, day_before, standard_period
from occadj.history.revisions import Supersession
from occadj.history.snapshots import only_determines_cash
from occadj.history.timelines import Timeline, Timelines
from occadj.model import Memo, Terms
from occadj.symbols.roots import is_flex, looks_adjusted

EventsOn = Callable[[str, datetime.date], list[SecurityEvent]]

# Under another company's name, a ticker this much later is another security.
_TICKER_REUSE = datetime.timedelta(days=2 * 365)


class MissingAdjustment(Struct, frozen=True):
    """A date on which something happened to a root, and no loaded memo says what came of it.

    With `no_standard_series`, the share was gone or the root kept adjusted terms, so none was listed after
    it.
    It is `restated` if a later memo looks back on it. Where the root's own memo comes a few days late,
    `adjusted_on` is that memo's date, and only the days between are unknown.
    """

    day: datetime.date
    finding: Finding
    no_standard_series: bool = False
    restated: bool = False
    adjusted_on: datetime.date = LATEST


# What a root's own memos show.


def restated_but_not_loaded(timeline: Timeline) -> Iterator[MissingAdjustment]:
    """The adjustments that a memo looks back on, and that are not loaded."""
    for memo, day in _restated_dates(timeline):
        if not _is_loaded(memo, day, timeline):
            finding = _restated_memo_missing(memo, timeline.root, day)
            non_standard = any(_restates_non_standard(each, memo, timeline.root) for each in memo.terms)
            yield MissingAdjustment(day, finding, no_standard_series=non_standard, restated=True)


def _restates_non_standard(terms: Terms, memo: Memo, root: str) -> bool:
    """Whether terms show that a root delivered something other than 100 shares before them."""
    if old_root_of(terms) != root:
        return False
    if terms.recital and terms.recital.deliverable is not None:
        return not is_standard(replace(terms, symbol=root, deliverable=terms.recital.deliverable))
    return memo.fixes_earlier_terms and not is_standard(terms)


def final_memo_missing(timeline: Timeline, timelines: Timelines) -> Iterator[MissingAdjustment]:
    """The awaited adjustments that took place, since the root that they announced has its own terms."""
    for anticipated in _awaited(timeline):
        new_root = anticipated.terms.symbol
        if anticipated.terms.previous_symbol != timeline.root or not new_root:
            continue
        new = timelines.of(new_root)
        later = [each for each in new.adjustments if each.issued > anticipated.issued]
        dates = [*_restated_dates(new), *((each.memo, each.start) for each in later)]
        shown = [(memo, day) for memo, day in dates if day >= anticipated.issued.date]
        filled_by_another_root = any(each.old_root != new_root for each in later)
        if shown and not filled_by_another_root:
            memo, day = min(shown, key=lambda pair: pair[1])
            finding = findings.FINAL_MEMO_MISSING(
                anticipated=anticipated.memo.label,
                root=timeline.root,
                new_root=new_root,
                memo=memo.label,
                date=day,
            )
            share_is_gone = timeline.root not in tickers_of(anticipated.terms.deliverable)
            yield MissingAdjustment(day, finding, no_standard_series=share_is_gone)


def _awaited(timeline: Timeline) -> Iterator[ContractAdjustment]:
    """The adjustments that are still anticipated, or were postponed."""
    for each in timeline.not_in_effect:
        postponed = each.by and each.by.called_off and each.by.called_off.kind != "cancelled"
        if each.by is None or postponed:
            yield each.adjustment


def symbol_change_missing(timeline: Timeline, timelines: Timelines) -> Iterator[MissingAdjustment]:
    """The symbol change that is implied when a root's pending cash was determined under another root."""
    period = timeline.periods[-1] if timeline.periods else None
    if period is None or period.last_day < LATEST or not has_undetermined_cash(period.terms):
        return
    memo = period.source.memo
    if memo is None or not memo.number:
        return
    for root in sorted(set(timelines.source.determinations_citing(memo.number)) - set(memo.roots)):
        first = next(iter(timelines.of(root).adjustments), None)
        if first and first.is_determination and _is_same_contract(first.terms, period.terms, memo):
            finding = findings.SYMBOL_CHANGE_MISSING(
                memo=first.memo.label, earlier=memo.label, new_root=root, root=timeline.root
            )
            yield MissingAdjustment(period.first_day + ONE_DAY, finding)


def _is_same_contract(determined: Terms, pending: Terms, memo: Memo) -> bool:
    """Whether a determination is for these terms. Among a memo's roots, the share counts decide."""
    same_counts = share_counts(determined.deliverable) == share_counts(pending.deliverable)
    same_kind = is_flex(determined.symbol or "?") == is_flex(pending.symbol or "?")
    return same_kind and (same_counts or len(memo.terms) == 1)


def postponed_date_passed(timeline: Timeline) -> Iterator[MissingAdjustment]:
    """The new dates of postponed adjustments for which no memo has followed."""
    for memo in timeline.memos:
        until = memo.called_off.until if memo.called_off else None
        followed = (each.issued.date >= (memo.date or EARLIEST) for each in timeline.position_changes)
        if until and not any(followed):
            finding = findings.POSTPONED_DATE_PASSED(memo=memo.label, root=timeline.root, date=until)
            yield MissingAdjustment(until, finding)


def shown_only_by_snapshot(timeline: Timeline) -> Iterator[MissingAdjustment]:
    """The changes that only a snapshot shows. It does not say what became of strikes and contracts."""
    for earlier, period in pairwise(timeline.periods):
        follows = period.source.snapshot and earlier.last_day == day_before(period.first_day)
        if follows and not earlier.is_standard and not only_determines_cash(period, earlier):
            finding = findings.CHANGED_WITHOUT_MEMO(
                snapshot=period.source.label, root=timeline.root, date=period.first_day
            )
            yield MissingAdjustment(period.first_day, finding)


def _restated_dates(timeline: Timeline) -> Iterator[tuple[Memo, datetime.date]]:
    """Each date on which a memo says that the root was adjusted, whatever became of that memo."""
    for memo in timeline.memos:
        for terms in memo.terms:
            day = terms.earlier_adjustment
            if old_root_of(terms) == timeline.root and day and day <= (terms.effective or memo.date or day):
                yield memo, day


def _is_loaded(memo: Memo, day: datetime.date, timeline: Timeline) -> bool:
    """Whether the adjustment that a memo restates is loaded, or took place under the root's old name.

    The date may be a weekend off, unless the memo cites only other memos.
    """
    for adjustment in (each for each in timeline.adjustments if each.changes_positions):
        start = adjustment.start
        may_be_cited = not cited_memos(memo) or adjustment.memo.number in (None, *cited_memos(memo))
        may_be_meant = may_be_cited and adjustment.issued < issued(memo)
        if start == day or (may_be_meant and abs(start - day) <= SAME_ADJUSTMENT):
            return True
        renamed = adjustment.old_root != timeline.root and looks_adjusted(adjustment.old_root or "?")
        looks_further_back = memo.fixes_earlier_terms or start - day > SAME_ADJUSTMENT
        if renamed and looks_further_back and day < start <= (memo.date or LATEST):
            return True
    return False


def _restated_memo_missing(memo: Memo, root: str, day: datetime.date) -> Finding:
    citation = f" It cites #{cited_memos(memo)[-1]}." if cited_memos(memo) else ""
    return findings.RESTATED_MEMO_MISSING(memo=memo.label, root=root, date=day, citation=citation)


# Disputed effective dates. Each finding holds from the adjustment's date until the other memo's.


def date_changed_for_another_root(
    adjustment: ContractAdjustment, withdrawn: list[tuple[SecurityEvent, Supersession]]
) -> Iterator[Finding]:
    """Warn if the adjustment's event was `withdrawn` for another root: its own update is missing."""
    for event, supersession in withdrawn:
        day = supersession.replacement.start if supersession.replacement else LATEST
        same_event = event.day == adjustment.start != day and may_be_one_event(event.memo, adjustment.memo)
        later_elsewhere = event.root != adjustment.old_root and supersession.day >= adjustment.issued.date
        if supersession.by and same_event and later_elsewhere:
            yield findings.UPDATE_MISSING(
                memo=supersession.by.label,
                action="cancels or postpones" if day == LATEST else f"moves to {day}",
                date=adjustment.start,
                other_root=event.root,
                earlier=adjustment.memo.label,
                root=adjustment.old_root,
                since=adjustment.start,
                before=day,
            )


def date_restated_differently(adjustment: ContractAdjustment, timeline: Timeline) -> Iterator[Finding]:
    """Warn if a later memo on the adjustment's new root, whose `timeline` this is, gives it another date."""
    for memo, day in _restated_dates(timeline):
        near = day != adjustment.start and abs(day - adjustment.start) <= SAME_ADJUSTMENT
        if near and memo is not adjustment.memo and not _is_loaded(memo, day, timeline):
            yield replace(
                _restated_memo_missing(memo, timeline.root, day), since=adjustment.start, before=day
            )


def on_either_date(disputed: Finding) -> list[MissingAdjustment]:
    """The two dates of a disputed adjustment, on either of which the old root may have changed."""
    return [MissingAdjustment(day, disputed) for day in (disputed.since, disputed.before) if day < LATEST]


# What other roots' memos show: an event on a security needs a memo for every root that delivers it.


def events_without_memo(
    timeline: Timeline, own: list[SecurityEvent], events_on: EventsOn
) -> Iterator[MissingAdjustment]:
    """The events on a root's securities that are not among its `own`."""
    for period in (*_before_known_terms(timeline), *timeline.periods):
        for ticker in sorted(tickers_of(period.terms.deliverable)):
            events = events_on(ticker, period.first_day)
            for event in _one_for_each_day(events):
                if not _affects(event, ticker, period):
                    continue
                adjusted_on = _date_of_own_adjustment(timeline, own, event, events)
                if adjusted_on > event.day:
                    yield MissingAdjustment(
                        event.day,
                        _event_without_memo(event, ticker, timeline.root),
                        no_standard_series=event.ends_the_ticker,
                        adjusted_on=adjusted_on,
                    )


def _before_known_terms(timeline: Timeline) -> list[TermsPeriod]:
    """Suppose that before its first known terms, a root delivered the share that it is named after."""
    first = timeline.periods[0] if timeline.periods else None
    if first is None:
        return [standard_period(timeline.root, EARLIEST)]
    if first.first_day == EARLIEST or first.terms.previous_symbol:
        return []
    began = min(first.terms.earlier_adjustment or EARLIEST, first.first_day)
    return [replace(standard_period(timeline.root, began), last_day=day_before(first.first_day))]


def _affects(event: SecurityEvent, ticker: str, period: TermsPeriod) -> bool:
    during = period.first_day < event.day and day_before(event.day) <= period.last_day
    return during and _is_same_security(event, ticker, period)


def _one_for_each_day(events: list[SecurityEvent]) -> Iterator[SecurityEvent]:
    """Of several roots' memos that show one event, take the first that is sure of its security."""
    days = set()
    for event in sorted(events, key=lambda each: (each.day, len(each.tickers), len(each.root), each.root)):
        if event.day not in days:
            days.add(event.day)
            yield event


def _is_same_security(event: SecurityEvent, ticker: str, period: TermsPeriod) -> bool:
    """Whether a ticker still means the period's security: for two years, or if the company's name agrees."""
    last_seen = max((period.first_day, period.known_on or EARLIEST, *period.confirmed))
    ours, waited = company_words(ticker, period.terms), abs(event.day - last_seen)
    if period.is_standard or waited <= _TICKER_REUSE:
        return True
    return not ours.isdisjoint(event.company_words(ticker)) if ours else waited <= USUAL_SERIES


def _date_of_own_adjustment(
    timeline: Timeline, own: list[SecurityEvent], event: SecurityEvent, all_events: list[SecurityEvent]
) -> datetime.date:
    """The date on which the root's own memo adjusts it for an event; `LATEST` without such a memo."""
    if event.root == timeline.root or any(_is_for(each, event) for each in timeline.adjustments):
        return event.day
    taken = {other.day for other in all_events if other.root != timeline.root}
    unpaired = (each for each in own if each.day not in taken and event.root not in each.memo.roots)
    in_time = (each for each in unpaired if (each.memo.date or event.day) <= event.day)
    return min((each.day for each in in_time if _are_one_event(each, event)), default=LATEST)


def _is_for(adjustment: ContractAdjustment, event: SecurityEvent) -> bool:
    return adjustment.memo is event.memo or (adjustment.changes_positions and adjustment.start == event.day)


def _are_one_event(one: SecurityEvent, other: SecurityEvent) -> bool:
    near = abs(one.day - other.day) <= SAME_ADJUSTMENT
    return near and not one.tickers.isdisjoint(other.tickers) and may_be_one_event(one.memo, other.memo)


def _event_without_memo(event: SecurityEvent, ticker: str, root: str) -> Finding:
    kinds = specific_events(event.memo) - {"cash_in_lieu_settlement", "determination_of_deliverable"}
    what = " and ".join(kind.replace("_", " ") for kind in event.memo.events if kind in kinds)
    return findings.EVENT_WITHOUT_MEMO(
        memo=event.memo.label,
        event=f"a {what} of" if what else "an event on",
        tickers=" or ".join(sorted(event.tickers)),
        date=event.day,
        root=root,
        ticker=ticker,
    )
