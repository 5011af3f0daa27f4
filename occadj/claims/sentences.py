"""What a sentence beside the form speaks of, and the amounts in it."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from occadj.claims.base import Claim, Span
from occadj.claims.senses import Sense, Senses

# The year of a day that is written without one. It is a leap year.
NO_YEAR = 4

Unit = Literal["dollars", "foreign", "count", "contracts", "ratio", "percent", "plain", "other"]


class Amount(Struct, frozen=True):
    """A figure in a sentence. A count says what it is `of`; "other" is no amount for a share or contract.

    A `former` amount is given up ("from 20", "not 20"), and an `extra` one comes on top ("a further 5").
    One that `describes` belongs to a security itself, as a warrant's price does. Unless it is
    `for_a_contract`, it may be for one share.
    """

    words: str
    value: Decimal
    unit: Unit
    of: Sense | None
    former: bool
    extra: bool
    describes: bool
    for_a_contract: bool
    span: Span

    @property
    def could_be_a_term(self) -> bool:
        return self.unit != "other" and not self.describes


class Clause(Claim, frozen=True):
    """A clause that no reader took. `span` is its whole sentence, which a warning quotes.

    `senses` holds what it says and `denied` what it says is not done. `goods` and `tickers` are what
    someone gets, `old_days` are days that are given up, and `stopped` is what is delayed or cancelled.
    """

    senses: Senses
    denied: Senses
    amounts: tuple[Amount, ...]
    goods: Senses
    tickers: tuple[str, ...]
    roots: tuple[str, ...]
    new_days: tuple[datetime.date, ...]
    old_days: tuple[datetime.date, ...]
    stopped: Senses
    in_the_deliverable: bool
    span: Span

    def says(self, *senses: Sense) -> bool:
        """Whether it says any of these."""
        return not self.senses.isdisjoint(senses)

    def denies(self, *senses: Sense) -> bool:
        return not self.denied.isdisjoint(senses)

    @property
    def supposed(self) -> bool:
        return Sense.IF in self.senses

    @property
    def is_past(self) -> bool:
        return Sense.PAST in self.senses and not self.says(Sense.PRESENT, Sense.FUTURE)


def in_full(day: datetime.date, near: datetime.date | None) -> datetime.date | None:
    """A day that was written without its year is the one that lies closest to `near`."""
    if day.year != NO_YEAR or near is None:
        return None if day.year == NO_YEAR else day
    months = day.month - near.month
    year = near.year + (months < -6) - (months > 6)
    return datetime.date(year, day.month, 1) + datetime.timedelta(days=day.day - 1)


class CalledOff(Claim, frozen=True):
    """A sentence that `Memo.called_off` was read from, or that the form's new day answers."""

    span: Span
