"""Claims that state a figure, a day or a root which the terms state too."""

import datetime
from decimal import Decimal

from occadj.claims.base import Claim, Span
from occadj.model import CashInLieu, Formula, Product, StrikeChange, Terms

# What the form states twice.


class SymbolRemains(Claim, frozen=True):
    """ "A remains B", which holds only if the two are the same."""

    before: str
    after: str
    span: Span


class DaysOfChange(Claim, frozen=True):
    """The days that head the strike rules, and those that head the deliverables."""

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
    """Series that expire after `cutoff` move to `day`."""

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
    """`legs` add up to `result`, and are `formula` at `quotes`."""

    legs: tuple[Decimal, ...]
    result: Decimal
    formula: Formula
    quotes: dict[str, Decimal]
    span: Span


# Cash in lieu, and earlier terms.


class FractionLine(Claim, frozen=True):
    """A line of arithmetic, for `roots` if it says. `gross` is its amount before a fee, if printed."""

    cash: CashInLieu
    gross: Decimal | None
    roots: tuple[str, ...]
    recited: tuple[Decimal, ...]
    span: Span


class FractionPrice(Claim, frozen=True):
    price: Decimal
    ticker: str | None
    span: Span


class FractionRate(Claim, frozen=True):
    rate: Decimal
    span: Span


class FeeLine(Claim, frozen=True):
    """A fee that is worked out on a line of its own."""

    fee: Decimal
    span: Span


class Working(Claim, frozen=True):
    """An amount in the words that work out the cash of a deliverable."""

    amount: Decimal
    span: Span


class SettledCash(Claim, frozen=True):
    amount: Decimal
    span: Span


class Touched(Claim, frozen=True):
    """Of the earlier deliverable, the tickers that a further adjustment speaks of."""

    tickers: frozenset[str]
    speaks_of_cash: bool
    span: Span


# The event, for one old share.


class SplitRatio(Claim, frozen=True):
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
    amount: Decimal
    span: Span
