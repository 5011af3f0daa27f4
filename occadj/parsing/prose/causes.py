"""The events of a memo whose subject leaves their cause to the prose."""

from occadj.model import Event
from occadj.parsing.values.events import is_a_policy, subject_events
from occadj.patterns import Pattern

_RATIO = r"(?:[\d.]{1,12}[- ]FOR[- ][\d.]{1,12}\ )"
# Each cue has a plain word that is looked for first, which spares most of the searches.
_PROSE_CUES: tuple[tuple[Event, tuple[str, ...], Pattern], ...] = (
    (
        "merger",
        ("MERGE", "ARRANGEMENT", "COMBINATION", "ACQUI", "AMALGAMATION", "RECLASSIF"),
        Pattern(r"""
            \bMERGE[RD]?\b | ARRANGEMENT | BUSINESS\ COMB | ACQUI(?:SITION|RED)\ (?:OF|BY) | AMALGAM
            | RECLASSIF
        """),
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


def memo_events(subject: str, prose: str, has_terms: bool) -> list[Event]:
    events = subject_events(subject)
    if not subject:
        events = [event for event, cue in _PROSE_CUES_OF_NOTICES if cue.search(prose)][:1]
    causeless = set(events) <= _WITHOUT_CAUSE | {"acceleration"}
    adjusts = has_terms or ("ADJUSTMENT" in subject and not is_a_policy(subject))
    if causeless and (adjusts or _WITHOUT_CAUSE.intersection(events)):
        events += [
            event
            for event, words, cue in _PROSE_CUES
            if any(word in prose for word in words) and cue.search(prose)
        ]
    return list(dict.fromkeys(events))
