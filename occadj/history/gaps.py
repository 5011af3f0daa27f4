"""The days on which a root changed, as far as other memos show, and its own memo is not at hand."""

from collections.abc import Iterator

from occadj.contracts.basis import sentence_case
from occadj.history.cautions import STALE, named
from occadj.history.contents import has_open_amounts, share_counts, tickers_of
from occadj.history.disputes import is_recited_by, missing_adjustment, recitals
from occadj.history.entries import (
    EARLIEST,
    LATEST,
)
from occadj.history.periods import ONE_DAY, Gap, day_before
from occadj.history.stated import MEMO_MISSING, only_fixes
from occadj.history.timelines import Timeline, Timelines
from occadj.model import Memo, Notice, Terms
from occadj.symbols.roots import is_flex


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
        follows = period.source.statement and earlier.last_day == day_before(period.first_day)
        if follows and not earlier.is_standard and not only_fixes(period, earlier):
            message = (
                f"{sentence_case(period.source.label)} shows that {timeline.root} had changed by "
                f"{period.first_day}. Only its memo can say what became of strikes and contracts: add it."
            )
            yield Gap(period.first_day, Notice(MEMO_MISSING, message))
