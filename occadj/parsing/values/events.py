"""Which corporate events a memo is about, from one table of phrases for subjects and one for prose."""

from occadj.model import Event
from occadj.patterns import Pattern

_RATIO = r"(?:[\d.]{1,12}[- ]FOR[- ][\d.]{1,12}\ )"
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
    ("merger", r"MERGER | MANDATORY\ EXCHANGE"),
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

# Each cue has a plain word that is looked for first, which spares most of the searches.
_PROSE_CUES: tuple[tuple[Event, tuple[str, ...], Pattern], ...] = (
    (
        "merger",
        ("MERGE", "ARRANGEMENT", "COMBINATION", "ACQUI", "AMALGAMATION"),
        Pattern(r"\bMERGE[RD]?\b | ARRANGEMENT | BUSINESS\ COMB | ACQUI(?:SITION|RED)\ (?:OF|BY) | AMALGAM"),
    ),
    (
        "reverse_split",
        ("REVERSE", "CONSOLIDATION"),
        Pattern(r"REVERSE\ (?:[A-Z]{3,5}\ )?SPLIT | SHARE\ CONSOLIDATION"),
    ),
    ("split", ("SPLIT",), Pattern(rf"\b{_RATIO}(?:FORWARD\ )?(?:STOCK\ |SHARE\ |UNIT\ |ADS\ )?SPLIT")),
    ("stock_dividend", ("STOCK DIVIDEND",), Pattern(r"STOCK\ DIVIDEND")),
    ("rights", ("RIGHTS",), Pattern(r"RIGHTS\ (?:DISTRIBUTION|OFFERING|ISSUE|(?:HAVE\ )?EXPIRED)")),
    (
        "cash_distribution",
        ("SPECIAL", "CASH DI"),
        Pattern(r"SPECIAL\ (?:CASH\ )?DIVIDEND | CASH\ DI(?:STRIBUTION|VIDEND)"),
    ),
    (
        "distribution",
        ("DISTRIBUTION", "SPIN"),
        Pattern(r"DISTRIBUTION\ (?:RATIO|OF\ (?![$A]P?P)[^$]) | SPIN[- ]?OFF"),
    ),
    ("liquidation", ("LIQUIDAT",), Pattern(r"LIQUIDAT")),
    ("bankruptcy", ("BANKRUPTCY", "CHAPTER 11"), Pattern(r"BANKRUPTCY | CHAPTER\ 11")),
    ("tender_offer", (" OFFER",), Pattern(r"(?:TENDER|EXCHANGE)\ OFFER")),
    ("symbol_change", ("CHANGE ITS",), Pattern(r"CHANGE\ ITS\ (?:NAME|TRADING\ SYMBOL)")),
    ("acceleration", ("ACCELERATION OF",), Pattern(r"ACCELERATION\ OF\ (?:THE\ )?(?:EXPIRATION|MATURIT)")),
)
_PROSE_CUES_OF_NOTICES: tuple[tuple[Event, Pattern], ...] = (
    ("cash_in_lieu_settlement", Pattern(r"CASH\ IN\ LIEU\ AMOUNTS?\ (?:IS|ARE):")),
    ("broker_to_broker", Pattern(r"BROKER[- ]TO[- ]BROKER")),
    ("position_consolidation", Pattern(r"WILL\ CONSOLIDATE")),
)
# These say what happens to the contract, and leave the cause to the prose.
_WITHOUT_CAUSE = {"further_adjustment", "cash_settlement", "determination_of_deliverable", "liquidation"}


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


def memo_events(subject: str, prose: str, has_terms: bool) -> list[Event]:
    events = subject_events(subject)
    if not subject:
        events = [event for event, cue in _PROSE_CUES_OF_NOTICES if cue.search(prose)][:1]
    causeless = set(events) <= _WITHOUT_CAUSE | {"acceleration"}
    if causeless and (has_terms or "ADJUSTMENT" in subject or _WITHOUT_CAUSE.intersection(events)):
        events += [
            event
            for event, words, cue in _PROSE_CUES
            if any(word in prose for word in words) and cue.search(prose)
        ]
    return list(dict.fromkeys(events))


def _phrases_in(text: str) -> list[Event]:
    named = (SUBJECT_PHRASES[(found.lastindex or 1) - 1][0] for found in SUBJECT_PHRASE.finditer(text))
    return [event for event in named if event]
