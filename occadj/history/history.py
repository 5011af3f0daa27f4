"""`History`: each root's periods with their findings, after other roots' memos have been consulted."""

import datetime
from collections.abc import Iterable

from msgspec.structs import replace

from occadj.findings import Finding
from occadj.history import missing_memos
from occadj.history.adjustments import EARLIEST, ContractAdjustment
from occadj.history.events import SecurityEvent, events_of, events_shown_by, withdrawn_events
from occadj.history.missing_memos import MissingAdjustment
from occadj.history.periods import PeriodLink, TermsPeriod, memo_period
from occadj.history.rules import findings_on, other_root_chosen
from occadj.history.snapshots import snapshot_period, with_snapshots
from occadj.history.sources import MemoSource
from occadj.history.timelines import Timeline, Timelines
from occadj.money import exactly
from occadj.snapshots import Snapshot


class History:
    """The terms history of every root of a memo source, whatever the order of its memos.

    It works out only what is asked for, and remembers it, so one price reads a handful of a book's memos.
    """

    def __init__(self, source: MemoSource, today: datetime.date) -> None:
        self.source, self.today = source, today
        self._timelines = Timelines(source)
        self._periods: dict[str, list[TermsPeriod]] = {}
        self._missing: dict[str, list[MissingAdjustment]] = {}
        self._events: dict[str, list[SecurityEvent]] = {}
        self._disputed: dict[ContractAdjustment, list[Finding]] = {}

    @property
    def roots_remembered(self) -> int:
        """How many roots have been worked out so far."""
        return len(self._timelines)

    def roots_after(self, count: int) -> Iterable[str]:
        """The roots that were worked out since `roots_remembered` was `count`."""
        return self._timelines.roots_after(count)

    @exactly
    def timeline(self, root: str) -> Timeline:
        """What a root's own memos and snapshots say. Its periods lack the findings of `periods`."""
        return self._timelines.of(root)

    @exactly
    def periods(self, root: str) -> list[TermsPeriod]:
        """A root's periods, by date, with all their findings."""
        if root not in self._periods:
            self._periods[root] = self._with_findings(self.timeline(root), self.missing_adjustments(root))
        return self._periods[root]

    def on(self, root: str, day: datetime.date) -> TermsPeriod | None:
        """The period of a root that covers a day."""
        return next((period for period in self.periods(root) if period.covers(day)), None)

    def follow(self, link: PeriodLink | None) -> TermsPeriod | None:
        """The period that a link points to."""
        return self.on(link.root, link.day) if link else None

    @exactly
    def missing_adjustments(self, root: str) -> list[MissingAdjustment]:
        """The dates on which a root changed, and its memo is not loaded."""
        if root not in self._missing:
            self._missing[root] = self._find_missing(self.timeline(root), self._events_of(root))
        return self._missing[root]

    @exactly
    def announced(self, root: str) -> list[TermsPeriod]:
        """Terms that were announced and never began: still anticipated, or given to another root."""
        periods = []
        for supersession in sorted(
            self.timeline(root).not_in_effect, key=lambda each: each.adjustment.issued
        ):
            adjustment, elsewhere = supersession.adjustment, list(other_root_chosen(supersession))
            never_began = elsewhere or supersession.by is None
            if adjustment.terms.symbol == root and adjustment.memo.terms and never_began:
                period = memo_period(adjustment, self.source.is_sample(root), adjustment.start)
                periods.append(self._timelines.with_multiplier(period).with_findings(elsewhere))
        return periods

    @exactly
    def periods_with(self, snapshot: Snapshot, alone: bool) -> list[TermsPeriod]:
        """A root's periods with one more snapshot set in, or with it `alone` if its true root is unknown."""
        if alone:
            timeline = Timeline(root=snapshot.root, periods=[snapshot_period(snapshot, snapshot.day)])
        else:
            timeline = self.timeline(snapshot.root)
            timeline = replace(timeline, periods=with_snapshots(timeline.periods, [snapshot]))
        return self._with_findings(timeline, self._find_missing(timeline, events_shown_by(timeline)))

    @exactly
    def events_on(self, ticker: str, since: datetime.date = EARLIEST) -> list[SecurityEvent]:
        """The events on a compact ticker, at least those from a date on.

        An event that may be on any of several tickers is left out where another memo shows on which.
        """
        events = self._shown_on(ticker, since)
        return [each for each in events if len(each.tickers) == 1 or not self._is_shown_elsewhere(each)]

    def _shown_on(self, ticker: str, since: datetime.date) -> list[SecurityEvent]:
        roots = sorted(set(self.source.adjusted_since(ticker, since)))
        return [each for root in roots for each in self._events_of(root) if ticker in each.tickers]

    def _is_shown_elsewhere(self, event: SecurityEvent) -> bool:
        others = (other for ticker in event.tickers for other in self._shown_on(ticker, event.day))
        return any(len(other.tickers) == 1 and other.day == event.day for other in others)

    def _events_of(self, root: str) -> list[SecurityEvent]:
        if root not in self._events:
            self._events[root] = events_shown_by(self.timeline(root))
        return self._events[root]

    def _disputed_dates(self, adjustment: ContractAdjustment | None) -> list[Finding]:
        """Warn where other memos give an adjustment's event another date, or cancel it."""
        if adjustment is None or not adjustment.old_root or not adjustment.terms.symbol:
            return []
        if adjustment.changes_positions and adjustment not in self._disputed:
            events = events_of(adjustment, self.timeline(adjustment.old_root))
            tickers = {ticker for event in events for ticker in event.tickers}
            roots = {root for each in tickers for root in self.source.adjusted_since(each, adjustment.start)}
            withdrawn = [
                (event, supersession)
                for root in sorted(roots)
                for event, supersession in withdrawn_events(self.timeline(root))
                if event.tickers & tickers
            ]
            self._disputed[adjustment] = [
                *missing_memos.date_changed_for_another_root(adjustment, withdrawn),
                *missing_memos.date_restated_differently(adjustment, self.timeline(adjustment.terms.symbol)),
            ]
        return self._disputed.get(adjustment, [])

    def _find_missing(self, timeline: Timeline, events: list[SecurityEvent]) -> list[MissingAdjustment]:
        disputed = (finding for each in timeline.position_changes for finding in self._disputed_dates(each))
        found = [
            *missing_memos.events_without_memo(timeline, events, self.events_on),
            *missing_memos.restated_but_not_loaded(timeline),
            *missing_memos.final_memo_missing(timeline, self._timelines),
            *missing_memos.symbol_change_missing(timeline, self._timelines),
            *missing_memos.postponed_date_passed(timeline),
            *(each for finding in disputed for each in missing_memos.on_either_date(finding)),
            *missing_memos.shown_only_by_snapshot(timeline),
        ]
        return sorted(dict.fromkeys(found), key=lambda each: each.day)

    def _with_findings(self, timeline: Timeline, missing: list[MissingAdjustment]) -> list[TermsPeriod]:
        periods = []
        for period in timeline.periods:
            found = findings_on(period, timeline, missing, self._timelines.follow(period.after))
            periods.append(period.with_findings([*found, *self._disputed_dates(period.adjustment)]))
        return periods
