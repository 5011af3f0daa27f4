"""The one history of each contract, which every command asks."""

import datetime
from collections.abc import Iterable

from msgspec.structs import replace

from occadj.history import missing_memos
from occadj.history.adjustments import EARLIEST, Entry
from occadj.history.events import SecurityEvent, events_of, events_shown_by, withdrawn_events
from occadj.history.missing_memos import touched_by_events
from occadj.history.periods import Gap, Link, Period, memo_period
from occadj.history.rules import other_root_chosen, remarks_on
from occadj.history.snapshots import stated_period, with_snapshots
from occadj.history.sources import MemoShelf, Shelf
from occadj.history.timelines import Timeline, Timelines
from occadj.model import Memo
from occadj.money import exactly
from occadj.snapshots import Snapshot


def periods_of(root: str, memos: Iterable[Memo], snapshots: Iterable[Snapshot] = ()) -> list[Period]:
    """The periods of a root, whatever the order of the memos."""
    return History(MemoShelf(memos, snapshots)).periods(root)


class History:
    """Works out only what is asked for, and remembers it."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._timelines = Timelines(shelf)
        self._periods: dict[str, list[Period]] = {}
        self._gaps: dict[str, list[Gap]] = {}
        self._events: dict[str, list[SecurityEvent]] = {}
        self._disputes: dict[Entry, list[missing_memos.Dispute]] = {}

    @property
    def roots_remembered(self) -> int:
        return len(self._timelines)

    def roots_after(self, count: int) -> Iterable[str]:
        """Those that were needed since `roots_remembered` was `count`."""
        return self._timelines.roots_after(count)

    @exactly
    def timeline(self, root: str) -> Timeline:
        return self._timelines.of(root)

    @exactly
    def periods(self, root: str) -> list[Period]:
        if root not in self._periods:
            self._periods[root] = self._with_remarks(self.timeline(root), self.gaps(root))
        return self._periods[root]

    def on(self, root: str, day: datetime.date) -> Period | None:
        return next((period for period in self.periods(root) if period.covers(day)), None)

    def follow(self, link: Link | None) -> Period | None:
        return self.on(link.root, link.day) if link else None

    @exactly
    def gaps(self, root: str) -> list[Gap]:
        if root not in self._gaps:
            self._gaps[root] = self._find_gaps(self.timeline(root), self._events_of(root))
        return self._gaps[root]

    @exactly
    def announced(self, root: str) -> list[Period]:
        """Terms that were announced and never began: still anticipated, or given to another root."""
        timeline = self.timeline(root)
        periods = []
        for fate in sorted((*timeline.anticipated, *timeline.withdrawn), key=lambda fate: fate.entry.issued):
            entry, doubts = fate.entry, tuple(other_root_chosen(fate))
            never_began = doubts or fate.by is None
            if entry.terms.symbol == root and entry.memo.terms and never_began:
                period = memo_period(entry, self.shelf.is_sample(root), entry.start)
                period = self._timelines.with_multiplier(period)
                periods.append(replace(period, remarks=(*period.remarks, *doubts)))
        return periods

    @exactly
    def periods_with(self, snapshot: Snapshot, alone: bool) -> list[Period]:
        """A root's periods if one more statement is heard; `alone` where its true root is not known."""
        timeline = self.timeline(snapshot.root)
        if alone:
            timeline = Timeline(snapshot.root, [], [], [], [], [], [stated_period(snapshot, snapshot.day)])
        else:
            timeline = replace(timeline, periods=with_snapshots(timeline.periods, [snapshot]))
        return self._with_remarks(timeline, self._find_gaps(timeline, events_shown_by(timeline)))

    @exactly
    def events_on(self, ticker: str, since: datetime.date = EARLIEST) -> list[SecurityEvent]:
        """`ticker` is squeezed. An event that may be on several is left out where another memo settles it."""
        events = self._shown_on(ticker, since)
        return [each for each in events if len(each.tickers) == 1 or not self._is_settled(each)]

    def _shown_on(self, ticker: str, since: datetime.date) -> list[SecurityEvent]:
        roots = sorted(set(self.shelf.adjusted_since(ticker, since)))
        return [each for root in roots for each in self._events_of(root) if ticker in each.tickers]

    def _is_settled(self, event: SecurityEvent) -> bool:
        others = (other for ticker in event.tickers for other in self._shown_on(ticker, event.day))
        return any(len(other.tickers) == 1 and other.day == event.day for other in others)

    def _events_of(self, root: str) -> list[SecurityEvent]:
        if root not in self._events:
            self._events[root] = events_shown_by(self.timeline(root))
        return self._events[root]

    def _disputes_of(self, entry: Entry | None) -> list[missing_memos.Dispute]:
        if entry is None or not entry.origin or not entry.terms.symbol:
            return []
        if entry.moves and entry not in self._disputes:
            tickers = {
                each for event in events_of(entry, self.timeline(entry.origin)) for each in event.tickers
            }
            roots = {root for ticker in tickers for root in self.shelf.adjusted_since(ticker, entry.start)}
            withdrawn = [pair for root in sorted(roots) for pair in withdrawn_events(self.timeline(root))]
            self._disputes[entry] = [
                *missing_memos.by_another_root(
                    entry, [pair for pair in withdrawn if pair[0].tickers & tickers]
                ),
                *missing_memos.by_a_recital(entry, self.timeline(entry.terms.symbol)),
            ]
        return self._disputes.get(entry, [])

    def _find_gaps(self, timeline: Timeline, events: list[SecurityEvent]) -> list[Gap]:
        found = [
            *touched_by_events(timeline, events, self.events_on),
            *missing_memos.recited_but_missing(timeline),
            *missing_memos.came_true_unseen(timeline, self._timelines),
            *missing_memos.settled_elsewhere(timeline, self._timelines),
            *missing_memos.postponed_day_passed(timeline),
            *(gap for entry in timeline.moves for each in self._disputes_of(entry) for gap in each.gaps),
            *missing_memos.changed_by_statement(timeline),
        ]
        return sorted(dict.fromkeys(found), key=lambda gap: gap.day)

    def _with_remarks(self, timeline: Timeline, found: list[Gap]) -> list[Period]:
        periods = []
        for period in timeline.periods:
            remarks = remarks_on(period, timeline, found, self._timelines.follow(period.after))
            remarks += [each.remark for each in self._disputes_of(period.entry)]
            periods.append(replace(period, remarks=(*period.remarks, *remarks)))
        return periods
