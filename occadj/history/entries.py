"""One memo's word on one root, with the day on which it takes effect."""

import datetime
from collections.abc import Iterable, Iterator

from msgspec import Struct

from occadj.model import Event, Memo, Notice, SymbolChange, Terms

EARLIEST, LATEST = datetime.date.min, datetime.date.max
# Two sources may date one adjustment a long weekend apart: by the event, or by the first day of trading.
SAME_ADJUSTMENT = datetime.timedelta(days=5)
# Listed series usually run for 39 months at most, and may run for 15 years.
USUAL_SERIES = datetime.timedelta(days=39 * 31)
LONGEST_SERIES = datetime.timedelta(days=15 * 366)

_VAGUE_EVENTS = frozenset({"other", "further_adjustment", "acceleration"})

Issued = tuple[datetime.date, int, str]


class Entry(Struct, frozen=True, eq=False):
    """A `fixing` entry fills in what an adjustment left open. `doubts` hold wherever it is used."""

    memo: Memo
    terms: Terms
    start: datetime.date
    issued: Issued
    fixing: bool = False
    doubts: tuple[Notice, ...] = ()

    @property
    def origin(self) -> str | None:
        """The root of the positions that these terms apply to."""
        return origin_of(self.terms)

    @property
    def order(self) -> tuple[datetime.date, Issued]:
        return self.start, self.issued

    @property
    def moves(self) -> bool:
        """Fixing cash in lieu, or restating terms in a notice, changes nothing in a position."""
        restates = self.fixing or self.memo.events == ("broker_to_broker",)
        return not restates or bool(self.terms.accelerated_to or self.terms.previous_symbol)


def origin_of(terms: Terms) -> str | None:
    return terms.previous_symbol or terms.symbol


def issued(memo: Memo) -> Issued:
    """The source only breaks ties, so that the order of adding never matters."""
    return memo.date or EARLIEST, memo.number or 0, memo.source


def entries_from(memos: Iterable[Memo], origin: str) -> Iterator[Entry]:
    for memo in memos:
        for terms in memo.terms or _announced(memo):
            if origin_of(terms) == origin:
                start = terms.effective or memo.date or EARLIEST
                yield Entry(memo, terms, start, issued(memo), memo.fixes_earlier_terms)


def _announced(memo: Memo) -> list[Terms]:
    """An anticipated memo without terms still says which roots are to change."""
    return [
        Terms(
            symbol=change.symbol,
            previous_symbol=change.previous_symbol,
            effective=change.effective,
            multiplier=None,
            deliverable=None,
        )
        for change in memo.symbols
        if memo.anticipated
    ]


def mentions(memo: Memo) -> list[Terms | SymbolChange]:
    """The roots of a memo with their days: from its terms, then from its subject."""
    return [*memo.terms, *memo.symbols]


def day_for(memo: Memo, root: str) -> datetime.date | None:
    """The day from which a memo bears on a root."""
    return next((each.effective for each in memo.entries_about(root) if each.effective), memo.date)


def specific_events(memo: Memo) -> frozenset[Event]:
    return frozenset(memo.events) - _VAGUE_EVENTS


def may_be_one_event(one: Memo, other: Memo) -> bool:
    """Unless both name their events, and name different ones."""
    ours, theirs = specific_events(one), specific_events(other)
    return not ours or not theirs or not ours.isdisjoint(theirs)


def ratios(terms: Terms) -> object:
    return terms.strike_divisor, terms.strike_reduction, terms.contract_multiplier


def changes_strikes(terms: Terms) -> bool:
    return terms.strike_divisor != 1 or bool(terms.strike_reduction or terms.strikes)
