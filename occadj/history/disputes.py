"""An entry whose day other memos dispute: its own update or call-off is probably missing."""

import datetime
from collections.abc import Iterator

from msgspec import Struct

from occadj.history.cautions import STALE, named
from occadj.history.entries import LATEST, SAME_ADJUSTMENT, Entry, issued, may_be_one_event
from occadj.history.events import SecurityEvent
from occadj.history.periods import Gap, Remark
from occadj.history.revisions import Fate
from occadj.history.timelines import Timeline
from occadj.model import Memo, Notice
from occadj.symbols.roots import looks_adjusted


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
