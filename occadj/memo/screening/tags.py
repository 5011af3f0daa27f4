"""The tags by which a sentence beside the form is screened, and the tagged clause with its amounts."""

import datetime
from decimal import Decimal
from enum import StrEnum, auto
from typing import Literal

from msgspec import Struct

from occadj.memo.claims import Claim, Span
from occadj.model import Event

# The year of a day that is written without one. It is a leap year.
NO_YEAR = 4

Unit = Literal["dollars", "foreign", "count", "contracts", "ratio", "percent", "plain", "other"]


class Tag(StrEnum):
    """What a word can mean. `vocabulary.py` has the words for each."""

    # Parts of the terms.
    DELIVERABLE = auto()
    CONTRACT = auto()
    OPTIONS = auto()
    STRIKES = auto()
    MULTIPLIER = auto()
    SYMBOL = auto()
    ADJUSTMENT = auto()
    EFFECTIVE = auto()
    EX_DATE = auto()
    NEW_DATE = auto()
    FUTURES = auto()
    THESE_TERMS = auto()
    # Events.
    EVENT = auto()
    MERGER = auto()
    SPLIT = auto()
    DISTRIBUTION = auto()
    DIVIDEND = auto()
    RENAMING = auto()
    LIQUIDATION = auto()
    OFFER = auto()
    # Asset types, and who gets them.
    SHARE = auto()
    WARRANT = auto()
    RIGHT = auto()
    PREFERRED = auto()
    NOTE = auto()
    CASH = auto()
    DEPOSITARY_SHARE = auto()
    ORDINARY_SHARE = auto()
    FRACTION = auto()
    FEE = auto()
    PAYOUT = auto()
    HOLDER = auto()
    OTHER_HOLDER = auto()
    # What is done. Only these can be denied.
    RECEIVE = auto()
    HAND_OUT = auto()
    CONTAIN = auto()
    MORE = auto()
    DEDUCT = auto()
    REMOVE = auto()
    RESIZE = auto()
    ROUND_UP = auto()
    CHANGE = auto()
    REVISE = auto()
    WRONG = auto()
    UNSURE = auto()
    INSTEAD = auto()
    DELAY = auto()
    CANCEL = auto()
    ADJUST = auto()
    REJECT = auto()
    HAPPEN = auto()
    COMPLETE = auto()
    # How it is said.
    NOT = auto()
    NEW_VERB = auto()
    IF = auto()
    IF_ANY = auto()
    PAST = auto()
    PRESENT = auto()
    FUTURE = auto()
    EARLIER = auto()
    LATER = auto()
    ALREADY = auto()
    AS_DESCRIBED = auto()
    OTHER = auto()
    UNCHANGED = auto()
    FOREIGN = auto()
    IN_DOLLARS = auto()
    # Matters that leave the terms alone.
    VOTE = auto()
    PAYMENT_DATE = auto()
    COMPANY = auto()
    LIMITS = auto()
    THRESHOLD = auto()
    TRADING = auto()
    SETTLEMENT = auto()
    PROCEDURE = auto()
    EXAMPLE = auto()
    VALUATION = auto()
    ORDINARY = auto()
    ELECTION = auto()
    EXPIRY = auto()
    PURCHASE = auto()
    UNTRADABLE = auto()
    MEMO = auto()
    CLERICAL = auto()
    NOTHING = auto()
    # Given by figures and patterns, not by the vocabulary.
    AMOUNT = auto()
    CITATION = auto()
    BEFORE = auto()


Tags = frozenset[Tag]


def tags_from(first: Tag, last: Tag) -> Tags:
    """The tags from `first` to `last`, in the order in which `Tag` lists them."""
    order = list(Tag)
    return frozenset(order[order.index(first) : order.index(last) + 1])


ASSET_TYPES = tags_from(Tag.SHARE, Tag.CASH)
EVENTS: dict[Tag, tuple[Event, ...]] = {
    Tag.MERGER: ("merger", "cash_settlement", "determination_of_deliverable"),
    Tag.SPLIT: ("split", "reverse_split", "stock_dividend"),
    Tag.DISTRIBUTION: ("distribution", "cash_distribution", "rights", "stock_dividend"),
    Tag.DIVIDEND: ("cash_distribution", "stock_dividend"),
    Tag.RENAMING: ("symbol_change",),
    Tag.LIQUIDATION: ("liquidation", "cash_settlement"),
    Tag.OFFER: ("tender_offer",),
}

NO_TAGS: Tags = frozenset()
ACTS = tags_from(Tag.RECEIVE, Tag.COMPLETE)
OTHER_SECURITIES = ASSET_TYPES - {Tag.SHARE, Tag.CASH}
OF_THE_DELIVERY = (Tag.DELIVERABLE, Tag.CONTRACT)
OF_THE_TERMS = (
    *OF_THE_DELIVERY,
    Tag.STRIKES,
    Tag.MULTIPLIER,
    Tag.ADJUSTMENT,
    Tag.OPTIONS,
    Tag.SYMBOL,
)
OF_THE_MEMO = (*OF_THE_TERMS, Tag.PAYOUT, Tag.THESE_TERMS, Tag.EFFECTIVE)
OTHER_MATTERS = (
    Tag.CLERICAL,
    Tag.VOTE,
    Tag.COMPANY,
    Tag.LIMITS,
    Tag.THRESHOLD,
    Tag.TRADING,
    Tag.OTHER_HOLDER,
)
DEDUCTIONS = (Tag.DEDUCT, Tag.FEE)
CORRECTIONS = (Tag.WRONG, Tag.REVISE, Tag.INSTEAD)


class Mark(Struct, frozen=True):
    """The tags of the words from `first` up to `end`."""

    first: int
    end: int
    tags: Tags


class ProseAmount(Struct, frozen=True):
    """A figure in a sentence. A count says what it is `of`; "other" is no amount for a share or contract.

    A `former` amount is superseded ("from 20", "not 20"), and an `extra` one comes on top ("a further 5").
    One that `describes` belongs to a security itself, as a warrant's price does. Unless it is
    `for_a_contract`, it may be for one share.
    """

    words: str
    value: Decimal
    unit: Unit
    of: Tag | None
    former: bool
    extra: bool
    describes: bool
    for_a_contract: bool
    span: Span

    @property
    def could_be_a_term(self) -> bool:
        """Whether the amount could be one for a share or a contract."""
        return self.unit != "other" and not self.describes


class Clause(Claim, frozen=True):
    """A clause that no reader consumed. `span` is its whole sentence, which a warning quotes.

    `tags` holds what it says and `denied` what it says is not done. `asset_types` and `tickers` are what
    someone gets, `old_days` are superseded dates, and `stopped` is what is delayed or cancelled.
    `corrected` is what it calls wrong or revises, with AMOUNT if that includes one of its amounts.
    """

    tags: Tags
    denied: Tags
    amounts: tuple[ProseAmount, ...]
    asset_types: Tags
    tickers: tuple[str, ...]
    roots: tuple[str, ...]
    new_days: tuple[datetime.date, ...]
    old_days: tuple[datetime.date, ...]
    stopped: Tags
    corrected: Tags
    in_the_deliverable: bool
    span: Span

    def says(self, *tags: Tag) -> bool:
        """Whether it has any of these tags."""
        return not self.tags.isdisjoint(tags)

    def denies(self, *tags: Tag) -> bool:
        """Whether any of these tags follows a "not"."""
        return not self.denied.isdisjoint(tags)

    @property
    def corrects_the_terms(self) -> bool:
        """Whether what it calls wrong or revises is a part of the terms, or this memo."""
        named = self.corrected.intersection(OF_THE_MEMO)
        if not self.says(Tag.THESE_TERMS):
            named -= {Tag.STRIKES} if self.says(Tag.WARRANT, Tag.RIGHT) else NO_TAGS
            named -= {Tag.PAYOUT} if self.says(Tag.ORDINARY) else NO_TAGS
        return bool(named) or (self.says(Tag.WRONG) and self.corrected >= {Tag.MEMO, Tag.EVENT})

    @property
    def is_conditional(self) -> bool:
        """Whether it stands under an "if" or a "may"."""
        return Tag.IF in self.tags

    @property
    def is_past(self) -> bool:
        """Whether it is wholly in the past tense."""
        return Tag.PAST in self.tags and not self.says(Tag.PRESENT, Tag.FUTURE)


def in_full(day: datetime.date, near: datetime.date | None) -> datetime.date | None:
    """The date with a year: if it was written without one, that which puts it closest to `near`."""
    if day.year != NO_YEAR:
        return day
    if near is None:
        return None
    year, months_ahead = near.year, day.month - near.month
    if months_ahead < -6:
        year += 1
    elif months_ahead > 6:
        year -= 1
    return datetime.date(year, day.month, 1) + datetime.timedelta(days=day.day - 1)


class Cancellation(Claim, frozen=True):
    """A sentence that `Memo.called_off` was read from, or that the form's new date answers."""

    span: Span
