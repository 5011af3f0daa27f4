"""Read where a memo's subject ends, and which corporate events it, or else the prose, names."""

from occadj.memo.notation import FINITE_VERB, skip_word
from occadj.memo.passage import Passage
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

# Where a subject ends.
_LONGEST_SUBJECT = 300
_LONGEST_TAIL = 60
_JOINS_PHRASES = Pattern(r"\ ?[/,&(]\ ?[\w. %-]{0,30} | \ (?:AND|-)\ [\w. %-]{0,30} | \ ")
# A banner under the subject. After a dash, the word belongs to the subject.
_TRAILER = Pattern(r"(?<![-/(])\ (?:UPDATED?|CORRECTION|CORRECTED|REPOST|REVISED|EFFECTIVE\ IMMEDIATELY)\b")
_MORE_LINES = 2
_RUNS_ON = ("-", "/", ",", " AND", " OF", " TO", " FOR", " THE")
_WORD_OF_A_SENTENCE = Pattern(r"\b(?:HAS|HAVE|WILL|IS|ARE|WAS|WERE)\b | \d,\ \d{4}, | : | [A-Z]{5}\.$")
_KEY_WORDS = ("ANTICIPATED", "ADJUSTMENT", "CONSOLIDATION", "DISTRIBUTION", "SETTLEMENT", "ACCELERATION")

# Events in the prose.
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


def is_a_policy(subject: str) -> bool:
    """Whether a subject is about adjustments in general, and not about one."""
    return bool(_POLICY.search(subject))


def subject_events(subject: str) -> list[Event]:
    """The events in a subject. They are read after the dash, since a company may be "Merger Corp"."""
    name, dash, rest = subject.partition(" - ")
    events = _phrases_in(rest) if dash else []
    if not events and "ADJUSTMENT" not in rest:
        events = _phrases_in(subject)
    if "MERGER)" in name:
        events.append("merger")
    if "rights" in events and "DISTRIBUTION" in subject:
        events.append("distribution")
    return list(dict.fromkeys(events))


def subject_extent(passage: Passage, start: int, stop: int, stacked: bool = False) -> int:
    """Where a subject ends. If `stacked`, the next value follows it with no label between."""
    body = passage.body
    reach = min(stop, start + _LONGEST_SUBJECT)
    end = _phrases_end(body, start, reach)
    label_follows = not stacked and stop == reach and stop < len(body)
    if end is None:
        end = stop if label_follows else min(passage.line_end(start), reach)
    elif not stacked and stop == reach and _is_a_tail(body, end, stop):
        end = stop
    elif not stacked and _label_opens_a_line(passage, start):
        end = _title_end(passage, start, end, reach)
    trailer = _TRAILER.search(body, start, end)
    if not trailer or body.startswith(" - ", trailer.end(), end):
        return end
    return trailer.start() if SUBJECT_PHRASE.search(body, start, trailer.start()) else end


def correct_typos(subject: str) -> str:
    """Correct each key word that is one letter off, as in "ANTICIPATD"."""
    words = subject.split(" ")
    for index, word in enumerate(words):
        for key in _KEY_WORDS:
            if word[:3] == key[:3] and _is_a_typo(word, key):
                words[index] = key
    return " ".join(words)


def memo_events(subject: str, prose: str, has_terms: bool) -> list[Event]:
    """The memo's events: those of the subject, and those of the prose if the subject names no cause."""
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


def _phrases_in(text: str) -> list[Event]:
    named = (SUBJECT_PHRASES[(found.lastindex or 1) - 1][0] for found in SUBJECT_PHRASE.finditer(text))
    return [event for event in named if event]


def _phrases_end(body: str, start: int, stop: int) -> int | None:
    """The end of the first run of event phrases after the company's name."""
    dash = body.find(" - ", start, stop)
    first = SUBJECT_PHRASE.search(body, start, stop)
    if first and first.start() > start and dash > 0:
        after_the_dash = SUBJECT_PHRASE.search(body, dash, stop)
        first = after_the_dash if after_the_dash and after_the_dash.start() - dash <= _LONGEST_TAIL else first
    if not first:
        return None
    end = first.end()
    while (later := SUBJECT_PHRASE.search(body, end, stop)) and _JOINS_PHRASES.fullmatch(
        body, end, later.start()
    ):
        end = later.end()
    return skip_word(body, end, ")")


def _is_a_tail(body: str, start: int, end: int) -> bool:
    return end - start <= _LONGEST_TAIL and not FINITE_VERB.search(body, start, end)


def _label_opens_a_line(passage: Passage, start: int) -> bool:
    """Whether "Subject" opens a line. If not, the text was wrapped anew, and line ends say nothing."""
    label = passage.body.rfind("SUBJECT", 0, start)
    return label <= 0 or passage.line_end(label - 2) == label - 1


def _title_end(passage: Passage, start: int, end: int, reach: int) -> int:
    """Where a subject ends that goes on past its event: with the last line that reads as a title."""
    line_end = passage.line_end(end - 1)
    for _ in range(_MORE_LINES + 1):
        if line_end > reach or _WORD_OF_A_SENTENCE.search(passage.body, start, line_end):
            break
        end, line_end = line_end, passage.line_end(line_end + 1)
        meets_a_label = line_end == reach < min(start + _LONGEST_SUBJECT, len(passage.body))
        if not (meets_a_label or passage.body.endswith(_RUNS_ON, start, end)):
            break
    return end


def _is_a_typo(word: str, key: str) -> bool:
    if key in word or abs(len(word) - len(key)) > 2:
        return False
    import regex

    return bool(regex.fullmatch(f"(?:{key}S?){{e<=1}}", word))
