"""A period: the days on which one root had one set of terms."""

import datetime
from typing import Literal

from msgspec import Struct

from occadj.contracts.basis import Source
from occadj.history.entries import EARLIEST, LATEST, Entry
from occadj.model import Memo, Notice, Terms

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
