"""What the readers of a memo hand to the checks: claims, each with the span of the words that make it."""

import datetime
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from decimal import Decimal
from typing import TypeVar, cast

from msgspec import Struct

from occadj.findings import UNREAD, Finding
from occadj.model import (
    CashInLieu,
    Component,
    Deliverable,
    Event,
    Formula,
    Product,
    StrikeChange,
    SymbolChange,
    Terms,
)

Span = tuple[int, int]
NOWHERE = (0, 0)


class Claim(Struct, frozen=True):
    """Something that a memo's words say, or fail to say."""


Result = TypeVar("Result")
Kind = TypeVar("Kind", bound=Claim)
Reader = Generator[Claim, None, Result]


class ValueRead(Claim, frozen=True):
    """A value that went into the result. `--explain` lists these."""

    field: str
    value: str | int | Decimal | datetime.date | Component | Deliverable | Formula | None
    span: Span


class Consumed(Claim, frozen=True):
    """Words that a reader has understood in full. The rest of the memo is screened by sentence."""

    span: Span


class FindingAt(Claim, frozen=True):
    """A finding, and the span of the words that its warning quotes.

    `is_cut` says that the text ends inside those words. `rule` names the rule that flagged a sentence.
    """

    finding: Finding
    span: Span = NOWHERE
    is_cut: bool = False
    rule: str | None = None

    @property
    def is_unread(self) -> bool:
        """Whether it makes the memo `partial`."""
        return self.finding.code is UNREAD


class Reading:
    """All that was read from one memo: its terms, what its header announces, and the claims."""

    def __init__(
        self,
        *,
        terms: list[Terms],
        events: list[Event],
        announced: list[SymbolChange],
        announced_date: datetime.date | None,
        is_update: bool,
        claims: Iterable[Claim],
    ) -> None:
        self.terms = terms
        self.events = events
        self.announced = announced
        self.announced_date = announced_date
        self.is_update = is_update
        self._claims: dict[type[Claim], list[Claim]] = defaultdict(list)
        for claim in claims:
            self._claims[type(claim)].append(claim)

    def claims(self, kind: type[Kind]) -> list[Kind]:
        """The claims of one class, in the order in which they were made."""
        return cast("list[Kind]", self._claims[kind])


def unread(what: str, span: Span = NOWHERE) -> FindingAt:
    """Claim that something the terms need was not read, which makes the memo `partial`."""
    return FindingAt(UNREAD(what=what), span)


def cut_short(part: str, span: Span) -> FindingAt:
    """Claim that the text ends inside this part of the memo, which makes it `partial`."""
    return FindingAt(UNREAD(what=f"The text is cut short: it ends inside the {part}."), span, is_cut=True)


def collect(reader: Reader[Result]) -> tuple[Result, list[Claim]]:
    """Run a reader to its end, and return its value and its claims."""
    values = []

    def run() -> Iterator[Claim]:
        values.append((yield from reader))

    claims = list(run())
    return values[0], claims


# What the form states twice.


class SymbolRemains(Claim, frozen=True):
    """The words "A remains B", which hold only if the two are the same."""

    before: str
    after: str
    span: Span


class ChangeDates(Claim, frozen=True):
    """The dates that head the strike rules, and those that head the deliverables."""

    strikes: tuple[datetime.date, ...]
    deliverables: tuple[datetime.date, ...]
    span: Span


class Divisors(Claim, frozen=True):
    """The strike divisor in its own field, and in the words about the strikes."""

    printed: Decimal
    worded: Decimal
    span: Span


class StrikeExamples(Claim, frozen=True):
    """Old and new strikes in the words about the strikes of `terms`."""

    rows: tuple[StrikeChange, ...]
    terms: Terms
    span: Span


class Illustration(Claim, frozen=True):
    """The multipliers that "1.50 yields $150" and its like imply."""

    multiplier: Decimal
    implied: tuple[Decimal, ...]
    span: Span


class NewExpiration(Claim, frozen=True):
    """An acceleration: series that expire after `cutoff` move to `day`."""

    product: Product
    day: datetime.date
    cutoff: datetime.date | None
    span: Span


# The pricing section.


class StrayFormula(Claim, frozen=True):
    """A formula for a root that has no terms."""

    root: str
    span: Span


class SecondFormula(Claim, frozen=True):
    """Terms with a further formula that the memo prints for them."""

    terms: Terms
    span: Span


class WorkedExample(Claim, frozen=True):
    """A worked example: `addends` sum to `result`, and are `formula` at the prices `quotes`."""

    addends: tuple[Decimal, ...]
    result: Decimal
    formula: Formula
    quotes: dict[str, Decimal]
    span: Span


# Cash in lieu, and earlier terms.


class CashInLieuLine(Claim, frozen=True):
    """A line of cash-in-lieu arithmetic, for `roots` if it names any.

    `gross` is its amount before a fee, if printed. `restated` holds the fractions of the earlier
    deliverable.
    """

    cash: CashInLieu
    gross: Decimal | None
    roots: tuple[str, ...]
    restated: tuple[Decimal, ...]
    span: Span


class CashInLieuPrice(Claim, frozen=True):
    """The price of a whole share from which the prose says that cash in lieu is determined."""

    price: Decimal
    ticker: str | None
    span: Span


class CashInLieuRate(Claim, frozen=True):
    """The fraction of a share for which the prose says that cash in lieu is paid."""

    rate: Decimal
    span: Span


class FeeLine(Claim, frozen=True):
    """A fee that is worked out on a line of its own."""

    fee: Decimal
    span: Span


class WorkingAmount(Claim, frozen=True):
    """An amount in the words that work out the cash of a deliverable."""

    amount: Decimal
    span: Span


class SettledCash(Claim, frozen=True):
    """The cash amount that the prose says OCC will settle."""

    amount: Decimal
    span: Span


class AffectedParts(Claim, frozen=True):
    """Of the earlier deliverable, the tickers that a further adjustment speaks of."""

    tickers: frozenset[str]
    speaks_of_cash: bool
    span: Span


# The event, for one old share.


class SplitRatio(Claim, frozen=True):
    """New shares for one old share, by a split or stock dividend in the prose."""

    ratio: Decimal
    span: Span


class CashRate(Claim, frozen=True):
    """Dollars a share. The memo's `other_amounts` may add to it, or be taken off."""

    amount: Decimal
    other_amounts: tuple[Decimal, ...]
    withholding: bool
    span: Span


class Conversion(Claim, frozen=True):
    """What `per` old shares become: each ratio of `shares` with the words after it, and cash."""

    shares: tuple[tuple[Decimal, str], ...]
    cash: CashRate | None
    per: Decimal
    span: Span


class StrikeReduction(Claim, frozen=True):
    """The amount by which the prose says that strikes are reduced."""

    amount: Decimal
    span: Span
