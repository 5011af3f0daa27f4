"""Each root's own timeline: its entries and periods, before other roots' memos are heard."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import islice

from msgspec import Struct
from msgspec.structs import replace

from occadj.history.adjustments import Entry, origin_of
from occadj.history.periods import Ending, Link, Period, day_before, endings, lay_out, with_multiplier
from occadj.history.revisions import Fate, Review, distinct, review
from occadj.history.snapshots import with_snapshots
from occadj.history.sources import Shelf
from occadj.model import Memo
from occadj.symbols.roots import without_flex_prefix


class Timeline(Struct, frozen=True):
    """`entries` give terms to the root or take positions from it, in the order in which they take effect."""

    root: str
    memos: list[Memo]
    entries: list[Entry]
    anticipated: list[Fate]
    withdrawn: list[Fate]
    endings: list[Ending]
    periods: list[Period]

    @property
    def moves(self) -> list[Entry]:
        """The adjustments of the root's positions."""
        return [entry for entry in self.entries if entry.origin == self.root and entry.moves]

    def on(self, day: datetime.date) -> Period | None:
        return next((period for period in self.periods if period.covers(day)), None)

    def last_ending(self, day: datetime.date) -> Ending | None:
        return next((ending for ending in reversed(self.endings) if ending.day <= day), None)


class Timelines:
    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._unfinished: dict[str, Timeline] = {}
        self._finished: dict[str, Timeline] = {}
        self._reviews: dict[tuple[str, frozenset[int]], tuple[Review, Sequence[Memo]]] = {}

    def __len__(self) -> int:
        return len(self._unfinished)

    def roots_after(self, count: int) -> Iterator[str]:
        return islice(reversed(self._unfinished), len(self) - count)

    def of(self, root: str) -> Timeline:
        if root not in self._finished:
            timeline = self._from_memos(root)
            periods = [self.with_multiplier(period) for period in timeline.periods]
            if snapshots := self.shelf.snapshots(root):
                periods = _after_statements(_cut_at(timeline.endings, with_snapshots(periods, snapshots)))
            self._finished[root] = replace(timeline, periods=periods)
        return self._finished[root]

    def follow(self, link: Link | None) -> Period | None:
        return self.of(link.root).on(link.day) if link else None

    def with_multiplier(self, period: Period) -> Period:
        """Links lead only to earlier days, so the walk back ends."""
        chain = [period]
        while "multiplier" in chain[-1].terms.assumed and (link := chain[-1].before):
            earlier = self._from_memos(link.root).on(link.day)
            if earlier is None:
                break
            chain.append(earlier)
        settled = None
        for each in reversed(chain):
            silent = "multiplier" in each.terms.assumed and not each.is_standard
            settled = with_multiplier(each, settled) if silent else each
        return settled or period

    def _from_memos(self, root: str) -> Timeline:
        if root not in self._unfinished:
            memos = distinct(self.shelf.memos(root))
            origins = {origin_of(terms) for memo in memos for terms in memo.terms if terms.symbol == root}
            reviews = [self._review(origin, memos) for origin in sorted(filter(None, {root, *origins}))]
            entries = [entry for each in reviews for entry in each.standing if _names(entry, root)]
            entries.sort(key=lambda entry: entry.order)
            ends = endings(root, entries, memos)
            self._unfinished[root] = Timeline(
                root,
                memos,
                entries,
                [fate for each in reviews for fate in each.anticipated if _names(fate.entry, root)],
                [fate for each in reviews for fate in each.withdrawn if _names(fate.entry, root)],
                ends,
                lay_out(root, entries, ends, self.shelf.is_sample(root)),
            )
        return self._unfinished[root]

    def _review(self, origin: str, memos: list[Memo]) -> Review:
        """A call-off that names the listed root also undoes the adjustment of its flex roots."""
        listed = self.shelf.memos(without_flex_prefix(origin))
        pool = distinct([*memos, *self.shelf.memos(origin), *(memo for memo in listed if memo.called_off)])
        pool = [memo for memo in pool if memo.called_off or origin in memo.roots]
        key = origin, frozenset(map(id, pool))
        if key not in self._reviews:
            self._reviews[key] = review(pool, origin), pool  # Holding the memos keeps their ids unique.
        return self._reviews[key][0]


def _names(entry: Entry, root: str) -> bool:
    return root in (entry.terms.symbol, entry.terms.previous_symbol)


def _after_statements(periods: list[Period]) -> list[Period]:
    """A silent memo takes its multiplier from a statement before it too, and any doubt about that."""
    settled = periods[:1]
    for period in periods[1:]:
        follows = settled[-1].after == Link(period.root, period.first_day)
        silent = period.source.memo is not None and "multiplier" in period.terms.assumed
        settled.append(with_multiplier(period, settled[-1]) if follows and silent else period)
    return settled


def _cut_at(ends: list[Ending], periods: list[Period]) -> list[Period]:
    """A stated period does not outlast the day on which a memo moves the root's positions away."""
    cut = []
    for period in periods:
        ending = next((each for each in ends if period.first_day < each.day <= period.last_day), None)
        after = Link(ending.became, ending.day) if ending and ending.became else None
        cut.append(replace(period, last_day=day_before(ending.day), after=after) if ending else period)
    return cut
