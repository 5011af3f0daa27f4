"""Find the dates on which a root changed, as other memos show, and its own memo is not loaded."""

import datetime
from collections.abc import Callable, Iterator

from msgspec import Struct
from msgspec.structs import replace

from occadj.contracts.answers import sentence_case
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    SAME_ADJUSTMENT,
    STALE,
    USUAL_SERIES,
    Entry,
    has_open_amounts,
    issued,
    may_be_one_event,
    named,
    share_counts,
    specific_events,
    tickers_of,
)
from occadj.history.events import SecurityEvent, are_one
from occadj.history.periods import ONE_DAY, Gap, Period, Remark, day_before, standard_period
from occadj.history.revisions import Fate
from occadj.history.snapshots import MEMO_MISSING, only_fixes
from occadj.history.sources import names_of
from occadj.history.timelines import Timeline, Timelines
from occadj.model import Memo, Notice, Terms
from occadj.symbols.roots import is_flex, looks_adjusted


class Dispute(Struct, frozen=True):
    """Another memo puts the entry's event on `day`; on `LATEST` if it calls the event off."""

    entry: Entry
    day: datetime.date
    notice: Notice

    @property
    def gaps(self) -> list[Gap]:
        """For the root that the entry adjusts."""
        return [Gap(day, self.notice) for day in (self.entry.start, self.day) if day < LATEST]

    @property
    def remark(self) -> Remark:
        """For the entry's own period, which may not have begun."""
        return Remark(self.notice, "doubt", self.entry.start, self.day)


def by_another_root(entry: Entry, withdrawn: list[tuple[SecurityEvent, Fate]]) -> Iterator[Dispute]:
    """`withdrawn` are the events on the entry's securities that were moved or called off for some root."""
    for event, fate in withdrawn:
        day = fate.instead.start if fate.instead else LATEST
        same = event.day == entry.start != day and may_be_one_event(event.memo, entry.memo)
        later_elsewhere = event.root != entry.origin and fate.day >= entry.issued[0]
        if fate.by and same and later_elsewhere:
            what = "calls off" if day == LATEST else f"moves to {day}"
            message = (
                f"{named(fate.by)} {what} the event of {entry.start} for {event.root}. {named(entry.memo)} "
                f"adjusts {entry.origin} for it, and no such word on that is at hand: add it."
            )
            yield Dispute(entry, day, Notice(STALE, message))


def by_a_recital(entry: Entry, timeline: Timeline) -> Iterator[Dispute]:
    """`timeline` is that of the entry's new root."""
    for memo, day in recitals(timeline):
        near = day != entry.start and abs(day - entry.start) <= SAME_ADJUSTMENT
        if near and memo is not entry.memo and not is_recited_by(memo, day, timeline):
            yield Dispute(entry, day, missing_adjustment(memo, timeline.root, day))


def recitals(timeline: Timeline) -> Iterator[tuple[Memo, datetime.date]]:
    """Each day on which a memo says that the root was adjusted, whatever became of that memo."""
    for memo in timeline.memos:
        for terms in memo.terms:
            day = terms.earlier_adjustment
            own = (terms.previous_symbol or terms.symbol) == timeline.root
            if own and day and day <= (terms.effective or memo.date or day):
                yield memo, day


def is_recited_by(memo: Memo, day: datetime.date, timeline: Timeline) -> bool:
    """Whether the adjustment is at hand. The day may be a weekend off, unless the memo cites only others."""
    for entry in (each for each in timeline.entries if each.moves):
        may_be_cited = not memo.references or entry.memo.number in (None, *memo.references)
        may_be_meant = may_be_cited and entry.issued < issued(memo)
        if entry.start == day or (may_be_meant and abs(entry.start - day) <= SAME_ADJUSTMENT):
            return True
        looks_further_back = memo.fixes_earlier_terms or entry.start - day > SAME_ADJUSTMENT
        if (
            _was_renamed(entry, timeline)
            and looks_further_back
            and day < entry.start <= (memo.date or LATEST)
        ):
            return True  # It was adjusted under its old root.
    return False


def _was_renamed(entry: Entry, timeline: Timeline) -> bool:
    return entry.origin != timeline.root and looks_adjusted(entry.origin or "?")


def missing_adjustment(memo: Memo, root: str, day: datetime.date) -> Notice:
    cited = "".join(f" It cites #{number}." for number in memo.references[-1:])
    return Notice(
        STALE, f"{named(memo)} says that {root} was adjusted on {day}; add the memo of that day.{cited}"
    )


def recited_but_missing(timeline: Timeline) -> Iterator[Gap]:
    """A memo looks back on an adjustment that is not at hand."""
    for memo, day in recitals(timeline):
        if not is_recited_by(memo, day, timeline):
            yield Gap(day, missing_adjustment(memo, timeline.root, day), recited=True)


def came_true_unseen(timeline: Timeline, timelines: Timelines) -> Iterator[Gap]:
    """The root that an anticipated memo announced has terms of its own, so the final memo is missing."""
    for fate in timeline.anticipated:
        entry, new_root = fate.entry, fate.entry.terms.symbol
        if fate.by or entry.terms.previous_symbol != timeline.root or not new_root:
            continue
        new = timelines.of(new_root)
        own = [(each.memo, each.start) for each in new.entries if each.issued > entry.issued]
        shown = [(memo, day) for memo, day in (*recitals(new), *own) if day >= entry.issued[0]]
        filled_by_another = any(
            each.origin != new_root and each.issued > entry.issued for each in new.entries
        )
        if shown and not filled_by_another:
            memo, day = min(shown, key=lambda pair: pair[1])
            message = (
                f"{named(entry.memo)} anticipated that {timeline.root} becomes {new_root}, and "
                f"{memo.label} shows that it did by {day}. Add the final memo."
            )
            yield Gap(
                day, Notice(STALE, message), gone=timeline.root not in tickers_of(entry.terms.deliverable)
            )


def settled_elsewhere(timeline: Timeline, timelines: Timelines) -> Iterator[Gap]:
    """The cash that a root waits for was fixed under a root of unknown origin: a rename lies between."""
    period = timeline.periods[-1] if timeline.periods else None
    waits = period is not None and period.last_day == LATEST and has_open_amounts(period.terms)
    memo = period.source.memo if period and waits else None
    if period and memo and memo.number:
        for root in sorted(set(timelines.shelf.settled_citing(memo.number)) - set(memo.roots)):
            first = next(iter(timelines.of(root).entries), None)
            if first and first.fixing and _is_heir(first.terms, period.terms, memo):
                message = (
                    f"{named(first.memo)} fixes the cash of {memo.label} under the root {root}. "
                    f"The memo that turns {timeline.root} into it is missing."
                )
                yield Gap(period.first_day + ONE_DAY, Notice(STALE, message))


def _is_heir(settled: Terms, waiting: Terms, memo: Memo) -> bool:
    """A memo may have made several roots: the settlement is of the one whose share counts it has."""
    counts, own_counts = (share_counts(each.deliverable) for each in (settled, waiting))
    same_kind = is_flex(settled.symbol or "?") == is_flex(waiting.symbol or "?")
    return same_kind and (counts == own_counts or len(memo.terms) == 1)


def postponed_day_passed(timeline: Timeline) -> Iterator[Gap]:
    for memo in timeline.memos:
        until = memo.called_off.until if memo.called_off else None
        if until and not any(entry.issued[0] >= (memo.date or EARLIEST) for entry in timeline.moves):
            message = (
                f"{named(memo)} postpones an adjustment of {timeline.root} to {until}. Add that day's memo."
            )
            yield Gap(until, Notice(STALE, message))


def changed_by_statement(timeline: Timeline) -> Iterator[Gap]:
    """A statement shows a new state, but not what became of strikes and contracts on the way."""
    for earlier, period in zip(timeline.periods, timeline.periods[1:], strict=False):
        follows = period.source.snapshot and earlier.last_day == day_before(period.first_day)
        if follows and not earlier.is_standard and not only_fixes(period, earlier):
            message = (
                f"{sentence_case(period.source.label)} shows that {timeline.root} had changed by "
                f"{period.first_day}. Only its memo can say what became of strikes and contracts: add it."
            )
            yield Gap(period.first_day, Notice(MEMO_MISSING, message))


EventsOn = Callable[[str, datetime.date], list[SecurityEvent]]

# Under another company's name, a ticker this much later is another security.
_REUSE = datetime.timedelta(days=2 * 365)


def touched_by_events(timeline: Timeline, own: list[SecurityEvent], events_on: EventsOn) -> Iterator[Gap]:
    for period in (*_before_known_terms(timeline), *timeline.periods):
        for ticker in sorted(tickers_of(period.terms.deliverable)):
            events = events_on(ticker, period.first_day)
            for event in _plainest(events):
                if not _reaches(event, ticker, period):
                    continue
                adjusted = _own_adjustment(timeline, own, event, events)
                if adjusted > event.day:
                    notice = _touched(event, ticker, timeline.root)
                    yield Gap(event.day, notice, event.gone, made_good_on=adjusted)


def _before_known_terms(timeline: Timeline) -> list[Period]:
    """An adjusted root whose beginning is not at hand probably delivered the share that it is named after."""
    first = timeline.periods[0] if timeline.periods else None
    if first is None:
        return [standard_period(timeline.root, EARLIEST)]
    if first.first_day == EARLIEST or first.terms.previous_symbol:
        return []
    began = min(first.terms.earlier_adjustment or EARLIEST, first.first_day)
    return [replace(standard_period(timeline.root, began), last_day=day_before(first.first_day))]


def _reaches(event: SecurityEvent, ticker: str, period: Period) -> bool:
    during = period.first_day < event.day and day_before(event.day) <= period.last_day
    return during and _is_same_security(event, ticker, period)


def _plainest(events: list[SecurityEvent]) -> Iterator[SecurityEvent]:
    """Several roots' memos may show one event: the first that is sure of its security speaks for them."""
    days = set()
    for event in sorted(events, key=lambda each: (each.day, len(each.tickers), len(each.root), each.root)):
        if event.day not in days:
            days.add(event.day)
            yield event


def _is_same_security(event: SecurityEvent, ticker: str, period: Period) -> bool:
    seen = max((period.first_day, period.known_on or EARLIEST, *period.confirmed))
    ours, waited = names_of(ticker, period.terms), abs(event.day - seen)
    if period.is_standard or waited <= _REUSE:
        return True
    return not ours.isdisjoint(event.names(ticker)) if ours else waited <= USUAL_SERIES


def _own_adjustment(
    timeline: Timeline, own: list[SecurityEvent], event: SecurityEvent, all_events: list[SecurityEvent]
) -> datetime.date:
    """The day on which the root's own memo adjusts it for an event; `LATEST` without such a memo."""
    if event.root == timeline.root or _adjusted_on(timeline, event):
        return event.day
    taken = {other.day for other in all_events if other.root != timeline.root}
    unpaired = (each for each in own if each.day not in taken and event.root not in each.memo.roots)
    in_time = (each for each in unpaired if (each.memo.date or event.day) <= event.day)
    alike = (each for each in in_time if are_one(each, event) and may_be_one_event(each.memo, event.memo))
    return min((each.day for each in alike), default=LATEST)


def _adjusted_on(timeline: Timeline, event: SecurityEvent) -> bool:
    """On the event's day, or by its memo."""
    return any(
        entry.memo is event.memo or (entry.moves and entry.start == event.day) for entry in timeline.entries
    )


def _touched(event: SecurityEvent, ticker: str, root: str) -> Notice:
    kinds = specific_events(event.memo) - {"cash_in_lieu_settlement", "determination_of_deliverable"}
    what = " and ".join(kind.replace("_", " ") for kind in event.memo.events if kind in kinds)
    subject = " or ".join(sorted(event.tickers))
    return Notice(
        "event_without_memo",
        f"{named(event.memo)} shows {f'a {what} of' if what else 'an event on'} {subject} on {event.day}. "
        f"{root} delivers {ticker}, but its own memo for that is not at hand: add it.",
    )
