"""The corporate events that a subject names, from one table of phrases."""

from occadj.model import Event
from occadj.patterns import Pattern

_RENAMED = r"(?:NAME|SYMBOL|CUSIP|TICKER)"

# The first phrase that fits wins, so "cash in lieu settlement" stands before "cash settlement".
# None is a phrase that ends a subject but names no event.
SUBJECT_PHRASES: tuple[tuple[Event | None, str], ...] = (
    ("cash_in_lieu_settlement", r"CASH[- ]IN[- ]LIEU(?:\ SETTLEMENT)?"),
    ("cash_settlement", r"CASH\ SETTLEMENT"),
    (
        "cash_distribution",
        r"(?:CASH|SPECIAL|CAPITAL\ GAINS?)\ DIVIDEND | (?:CASH|CAPITAL\ GAINS?)\ DISTRIBUTION",
    ),
    ("cash_distribution", r"RETURN\ OF\ CAPITAL"),
    ("stock_dividend", r"(?:STOCK|SHARE|SCRIP|UNIT|ELECTION)\ DIVIDEND | BONUS\ ISSUE"),
    ("reverse_split", r"REVERSE\ (?:[A-Z]{3,5}\ )?SPLIT | (?:SHARE|UNIT)\ CONSOLIDATION"),
    ("split", r"SPLIT(?![- ]OFF)"),
    ("rights", r"RIGHTS?(?:\ (?:DISTRIBUTION|OFFERING|ISSUE|EXPIRATION))?(?!\ TO)"),
    ("distribution", r"DISTRIBUTION | SPIN[- ]?OFF"),
    ("symbol_change", rf"{_RENAMED}(?:(?:\ ?[/,&]\ ?|,?\ AND\ |\ )[A-Z]{{4,6}}){{0,3}}?\ CHANGE"),
    ("further_adjustment", r"FURTHER\ (?:CONTRACT\ )?ADJUSTMENT"),
    ("determination_of_deliverable", r"DETERMINATION\ OF\ [-A-Z ]{0,40}?(?:DELIVERABLE|CONSIDERATION)"),
    ("merger", r"MERGER | MANDATORY\ EXCHANGE | RECLASSIFICATION"),
    ("liquidation", r"LIQUIDATION | LIQUIDATING"),
    ("bankruptcy", r"BANKRUPTCY | WORTHLESS"),
    ("tender_offer", r"(?:TENDER|EXCHANGE|PURCHASE)\ OFFER"),
    ("acceleration", r"ACCELERAT(?:ION|ED)(?:\ OF)?(?:\ (?:EXPIRATION|MATURITIE|MATURITY))?"),
    ("broker_to_broker", r"BROKER[- ]TO[- ]BROKER(?:\ SETTLEMENT)?"),
    ("position_consolidation", r"CONSOLIDATION"),
    ("other", r"EXPIRATION\ PRIC(?:E|ING\ CONSIDERATION) | TRADING\ HALT"),
    (None, r"ADJUSTMENT | CONSIDERATION | EXPIRATION"),
)
SUBJECT_PHRASE = Pattern(r"\b(?:" + "|".join(f"({phrase})" for _, phrase in SUBJECT_PHRASES) + r")S?\b")
_POLICY = Pattern(r"\b(?:POLICY|POLICIES|GUIDELINES?|METHODOLOGY|RULES?|BY-LAWS?|ADJUSTMENT\ CHANGES)\b")


def is_a_policy(subject: str) -> bool:
    """Whether it is about adjustments in general, and not about one."""
    return bool(_POLICY.search(subject))


def subject_events(subject: str) -> list[Event]:
    """Events are read after the dash, since a company may be called "Merger Corp"."""
    name, dash, rest = subject.partition(" - ")
    events = _phrases_in(rest) if dash else []
    if not events and "ADJUSTMENT" not in rest:
        events = _phrases_in(subject)
    if "MERGER)" in name:
        events.append("merger")
    if "rights" in events and "DISTRIBUTION" in subject:
        events.append("distribution")
    return list(dict.fromkeys(events))


def _phrases_in(text: str) -> list[Event]:
    named = (SUBJECT_PHRASES[(found.lastindex or 1) - 1][0] for found in SUBJECT_PHRASE.finditer(text))
    return [event for event in named if event]
