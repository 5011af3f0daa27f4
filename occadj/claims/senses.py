"""The senses by which a sentence is judged: what it is about, what is done, and how that is said."""

from enum import StrEnum, auto

from occadj.model import Event


class Sense(StrEnum):
    """What a word can mean. `parsing/prose/vocabulary.py` has the words for each."""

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
    # Goods, and who gets them.
    SHARE = auto()
    WARRANT = auto()
    RIGHT = auto()
    PREFERRED = auto()
    NOTE = auto()
    CASH = auto()
    DEPOSITARY_SHARE = auto()
    HOME_SHARE = auto()
    FRACTION = auto()
    FEE = auto()
    PAYOUT = auto()
    HOLDER = auto()
    OUTSIDER = auto()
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
    PAYDAY = auto()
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
    # Given by figures, not by words.
    AMOUNT = auto()
    CITATION = auto()


Senses = frozenset[Sense]


def senses_from(first: Sense, last: Sense) -> Senses:
    """One of the groups above."""
    order = list(Sense)
    return frozenset(order[order.index(first) : order.index(last) + 1])


GOODS = senses_from(Sense.SHARE, Sense.CASH)
EVENTS: dict[Sense, tuple[Event, ...]] = {
    Sense.MERGER: ("merger", "cash_settlement", "determination_of_deliverable"),
    Sense.SPLIT: ("split", "reverse_split", "stock_dividend"),
    Sense.DISTRIBUTION: ("distribution", "cash_distribution", "rights", "stock_dividend"),
    Sense.DIVIDEND: ("cash_distribution", "stock_dividend"),
    Sense.RENAMING: ("symbol_change",),
    Sense.LIQUIDATION: ("liquidation", "cash_settlement"),
    Sense.OFFER: ("tender_offer",),
}


NO_SENSES: Senses = frozenset()
ACTS = senses_from(Sense.RECEIVE, Sense.COMPLETE)
OTHER_SECURITIES = GOODS - {Sense.SHARE, Sense.CASH}
