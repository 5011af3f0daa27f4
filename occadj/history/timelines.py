"""Each root's own timeline: its adjustments and periods, before other roots' memos are consulted."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import islice

from msgspec import Struct
from msgspec.structs import replace

from occadj.history.adjustments import ContractAdjustment, old_root_of
from occadj.history.periods import (
    PeriodLink,
    RootChange,
    TermsPeriod,
    day_before,
    lay_out,
    link_to,
    root_changes,
    with_inherited_multiplier,
)
from occadj.history.revisions import Revisions, Supersession, revise, without_copies
from occadj.history.snapshots import with_snapshots
from occadj.history.sources import MemoSource
from occadj.model import Memo
from occadj.symbols.roots import without_flex_prefix


class Timeline(Struct, frozen=True, kw_only=True):
    """All that the memos of one root say. `adjustments` give it terms or take positions from it, by date."""

    root: str
    periods: list[TermsPeriod]
    memos: list[Memo] = []
    adjustments: list[ContractAdjustment] = []
    anticipated: list[Supersession] = []
    withdrawn: list[Supersession] = []
    root_changes: list[RootChange] = []

    @property
    def position_changes(self) -> list[ContractAdjustment]:
        """The adjustments that change the root's own positions."""
        return [each for each in self.adjustments if each.old_root == self.root and each.changes_positions]

    @property
    def not_in_effect(self) -> list[Supersession]:
        """The adjustments that were only anticipated, then those that were withdrawn."""
        return [*self.anticipated, *self.withdrawn]

    def on(self, day: datetime.date) -> TermsPeriod | None:
        """The period that covers a day."""
        return next((period for period in self.periods if period.covers(day)), None)

    def last_root_change(self, day: datetime.date) -> RootChange | None:
        """The last time, up to a day, that the root's positions moved to another root."""
        return next((change for change in reversed(self.root_changes) if change.day <= day), None)


class Timelines:
    """Builds the timeline of each root that is asked for, once."""

    def __init__(self, source: MemoSource) -> None:
        self.source = source
        self._of_memos: dict[str, Timeline] = {}
        self._finished: dict[str, Timeline] = {}
        self._revisions: dict[tuple[str, frozenset[int]], tuple[Revisions, Sequence[Memo]]] = {}

    def __len__(self) -> int:
        return len(self._of_memos)

    def roots_after(self, count: int) -> Iterator[str]:
        """The roots that were built after the first `count`."""
        return islice(reversed(self._of_memos), len(self) - count)

    def of(self, root: str) -> Timeline:
        """A root's timeline, with its multipliers settled and its snapshots set in."""
        if root not in self._finished:
            timeline = self._from_memos(root)
            periods = [self.with_multiplier(period) for period in timeline.periods]
            if snapshots := self.source.snapshots(root):
                periods = _cut_at(timeline.root_changes, with_snapshots(periods, snapshots))
                periods = _with_multipliers_of_snapshots(periods)
            self._finished[root] = replace(timeline, periods=periods)
        return self._finished[root]

    def follow(self, link: PeriodLink | None) -> TermsPeriod | None:
        """The period that a link points to."""
        return self.of(link.root).on(link.day) if link else None

    def with_multiplier(self, period: TermsPeriod) -> TermsPeriod:
        """Give a period without a multiplier the last one that its positions had, under any root."""
        chain = [period]
        # Links lead only to earlier days, so this ends.
        while "multiplier" in chain[-1].terms.assumed and (link := chain[-1].before):
            earlier = self._from_memos(link.root).on(link.day)
            if earlier is None:
                break
            chain.append(earlier)
        settled = None
        for each in reversed(chain):
            lacks_one = "multiplier" in each.terms.assumed and not each.is_standard
            settled = with_inherited_multiplier(each, settled) if lacks_one else each
        return settled or period

    def _from_memos(self, root: str) -> Timeline:
        if root not in self._of_memos:
            memos = without_copies(self.source.memos(root))
            old_roots = {old_root_of(terms) for memo in memos for terms in memo.terms if terms.symbol == root}
            revised = [self._revise(each, memos) for each in sorted(filter(None, {root, *old_roots}))]
            adjustments = [each for one in revised for each in one.standing if _names(each, root)]
            adjustments.sort(key=lambda each: each.order)
            changes = root_changes(root, adjustments, memos)
            self._of_memos[root] = Timeline(
                root=root,
                periods=lay_out(root, adjustments, changes, self.source.is_sample(root)),
                memos=memos,
                adjustments=adjustments,
                anticipated=[
                    each for one in revised for each in one.anticipated if _names(each.adjustment, root)
                ],
                withdrawn=[
                    each for one in revised for each in one.withdrawn if _names(each.adjustment, root)
                ],
                root_changes=changes,
            )
        return self._of_memos[root]

    def _revise(self, old_root: str, memos: list[Memo]) -> Revisions:
        # A cancellation that names the listed root also cancels the adjustment of its flex roots.
        of_listed_root = self.source.memos(without_flex_prefix(old_root))
        cancellations = [memo for memo in of_listed_root if memo.called_off]
        pool = without_copies([*memos, *self.source.memos(old_root), *cancellations])
        pool = [memo for memo in pool if memo.called_off or old_root in memo.roots]
        key = old_root, frozenset(map(id, pool))
        if key not in self._revisions:
            self._revisions[key] = revise(pool, old_root), pool  # Holding the memos keeps their ids unique.
        return self._revisions[key][0]


def _names(adjustment: ContractAdjustment, root: str) -> bool:
    return root in (adjustment.terms.symbol, adjustment.terms.previous_symbol)


def _with_multipliers_of_snapshots(periods: list[TermsPeriod]) -> list[TermsPeriod]:
    """Let a memo without a multiplier inherit that of the snapshot before it, with its findings."""
    settled = periods[:1]
    for period in periods[1:]:
        follows = settled[-1].after == PeriodLink(period.root, period.first_day)
        lacks_one = period.source.memo is not None and "multiplier" in period.terms.assumed
        settled.append(with_inherited_multiplier(period, settled[-1]) if follows and lacks_one else period)
    return settled


def _cut_at(changes: list[RootChange], periods: list[TermsPeriod]) -> list[TermsPeriod]:
    """End each snapshot's period when a memo moves the root's positions away."""
    cut = []
    for period in periods:
        change = next((each for each in changes if period.first_day < each.day <= period.last_day), None)
        cut.append(
            replace(period, last_day=day_before(change.day), after=link_to(change)) if change else period
        )
    return cut
