"""Terms snapshots: a root's deliverable on a date, from OCC's report, from a broker, or entered by you.

Unlike a memo, a snapshot gives a state and never an event.
"""

import datetime
from decimal import Decimal
from typing import Literal

from occadj.model import Component, Deliverable, PendingFraction, Record, Security, Status
from occadj.money import exactly, trimmed
from occadj.patterns import Pattern
from occadj.symbols.tickers import ticker_meanings

SnapshotFrom = Literal["stated", "occ_report", "broker"]
TermsFrom = Literal["memo", "sample", "stated", "occ_report", "broker", "standard"]

STORED_ROOT = Pattern(r"[A-Z\d][A-Z\d.]{0,11}")
_TERMS_FIELDS = ("deliverable", "multiplier", "whole", "broker_to_broker", "settlement_days", "assumed")
_LABELS = {
    "stated": "the deliverable entered by you",
    "occ_report": "OCC's report",
    "broker": "the broker's deliverable",
}


class Snapshot(Record, frozen=True, kw_only=True, tag_field="kind", tag="statement"):
    """What one contract of a root delivered on `day`, on the days `seen_between`, and on `last_seen`.

    A snapshot that is not `dated` counts from the day on which it was made, and also serves for
    earlier days of which nothing is known. One that is not `whole` lists only part of the deliverable.
    The tickers in `broker_to_broker` settle outside NSCC, after `settlement_days` if the source says so.
    An `assumed` deliverable was worked out from the ratio of a reverse split.
    """

    root: str
    terms_from: SnapshotFrom
    day: datetime.date
    last_seen: datetime.date
    deliverable: Deliverable
    multiplier: Decimal | None = None
    dated: bool = True
    whole: bool = True
    source: str = ""
    seen_between: tuple[datetime.date, ...] = ()
    broker_to_broker: tuple[str, ...] = ()
    settlement_days: int | None = None
    assumed: bool = False

    @property
    def days(self) -> list[datetime.date]:
        """Every date for which the source gave these terms, in order."""
        return sorted({self.day, *self.seen_between, self.last_seen})

    @property
    def id(self) -> str:
        """The snapshot's key in the book: its root, source and date."""
        return f"{self.root}-{self.terms_from[0]}{self.day.isoformat().replace('-', '')}".lower()

    @property
    def label(self) -> str:
        """The snapshot's name in messages."""
        return snapshot_label(self.terms_from, self.day if self.dated else None)

    @property
    def status(self) -> Status:
        """`partial` if only part of the deliverable is listed, else `ok`."""
        return "ok" if self.whole else "partial"

    @property
    def origin(self) -> Literal["parsed", "user"]:
        """`user` for terms that were entered by hand, else `parsed`."""
        return "user" if self.terms_from == "stated" else "parsed"

    def says_the_same(self, other: "Snapshot") -> bool:
        """Whether two snapshots give the same terms, whatever their dates."""
        return all(getattr(self, name) == getattr(other, name) for name in _TERMS_FIELDS)


def snapshot_label(terms_from: str, day: datetime.date | None) -> str:
    """Name a snapshot in a message, as a singular noun: "OCC's report of 2020-06-15"."""
    if day is None:
        return _LABELS[terms_from]
    preposition = "for" if terms_from == "stated" else "of"
    return f"{_LABELS[terms_from]} {preposition} {day}"


def as_in_a_memo(spelling: str) -> str:
    """Spell a ticker as a memo would. A spelling with two meanings is kept as it is."""
    meanings = ticker_meanings(spelling)
    return min(meanings) if len(meanings) == 1 else spelling


@exactly
def shares_of(
    ticker: str, quantity: Decimal, delayed: bool = False, percent_of_strike: Decimal | None = None
) -> list[Component]:
    """Split a quantity into whole shares and a pending fraction.

    A fraction is never delivered: it is paid as cash in lieu, and until then moves with the share.
    """
    whole = Decimal(int(quantity))
    allocation = percent_of_strike if percent_of_strike and percent_of_strike < 100 else None
    shares = Security(ticker=ticker, quantity=whole, allocation=allocation, delayed=delayed)
    fraction = PendingFraction(ticker=ticker, quantity=trimmed(quantity - whole))
    return [part for part in (shares, fraction) if part.quantity]
