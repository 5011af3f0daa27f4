"""An event on a security touches every root that delivers it: each needs a memo of its own."""

import datetime
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from occadj.history.cautions import named
from occadj.history.contents import tickers_of
from occadj.history.entries import (
    EARLIEST,
    LATEST,
    USUAL_SERIES,
    may_be_one_event,
    specific_events,
)
from occadj.history.events import SecurityEvent, are_one
from occadj.history.issuers import names_of
from occadj.history.periods import Gap, Period, day_before
from occadj.history.spans import standard_period
from occadj.history.timelines import Timeline
from occadj.model import Notice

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
