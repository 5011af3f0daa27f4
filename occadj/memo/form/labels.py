"""Find the labels and headings of the memo form, from one table of spellings."""

from enum import StrEnum
from functools import lru_cache
from itertools import product

from msgspec import Struct

from occadj.memo.notation import word_before
from occadj.memo.passage import Passage
from occadj.patterns import Pattern, any_of

_TERMS_HEADING = Pattern(r"TERMS\ (?:OF|FOR)\ [^:]{1,200}? \ (?:ARE|WILL\ BE)\ (?:NOW\ )?AS\ FOLLOWS:?")
_HEADING_PRODUCT = Pattern(r"\ ?[-:(]\ ?(?:SECURITY\ )?(?:OPTIONS?|FUTURES?)\b\)?(?!\ SYMBOL)")
_GOES_ON_AS_PROSE = Pattern(r"""
    [.,] | \ (?: IS | WILL | WAS | HAS | TO | OF | MAY | DESCRIBED | SECTION | BELOW | CHANGES | POLICY
              | RULES | METHODOLOGY | GUIDELINES | CANCELL?ED | POSTPONED | WITHDRAWN | RESCINDED
              | ARE | IN | AND | BY | DOES | DO | THAT | CAN )\b
""")
_LEADS_INTO_PROSE = ("-", "ANTICIPATED", "FURTHER", "THE", "A", "ANY", "NO", "THIS", "SEE")


class Field(StrEnum):
    """What a label introduces. The values are the words that warnings use."""

    DATE = "date"
    SUBJECT = "subject"
    SYMBOLS = "symbol"
    UNDERLYING = "underlying security"
    STRIKE_PRICES = "strike prices"
    SETTLEMENT_PRICES = "settlement prices"
    STRIKE_DIVISOR = "strike divisor"
    CONTRACT_MULTIPLIER = "contract multiplier"
    MULTIPLIER = "multiplier"
    DELIVERABLE = "deliverable"
    ALLOCATION = "settlement allocation"
    CUSIPS = "CUSIP"
    SUPERSEDED = "old deliverable"
    HEADING = "heading"
    ASIDE = "aside"


def _spell(*words: str) -> list[str]:
    """Every choice of one option from each word; `NEW|` makes a word optional."""
    return [" ".join(filter(None, choice)) for choice in product(*(word.split("|") for word in words))]


SPELLINGS: dict[Field, list[str]] = {
    Field.DATE: [
        *_spell("EFFECTIVE|EX|EX-DISTRIBUTION|EX - DISTRIBUTION|", "DATE|DATES"),
        "EX-DATE",
        "ADJUSTMENT DATE",
        "EFFECTIVE",
    ],
    Field.SUBJECT: ["SUBJECT"],
    Field.SYMBOLS: _spell("NEW|", "ADJUSTED|", "FLEX|", "OPTION|OPTIONS|FUTURE|FUTURES|", "SYMBOL|SYMBOLS"),
    Field.UNDERLYING: _spell("NEW|", "UNDERLYING|STOCK|TRADING", "SECURITY|SECURITIES|SYMBOL|SYMBOLS"),
    Field.STRIKE_PRICES: [*_spell("NEW|", "STRIKE|EXERCISE", "PRICE|PRICES"), "STRIKES"],
    Field.SETTLEMENT_PRICES: _spell("FUTURES|", "SETTLEMENT", "PRICE|PRICES"),
    Field.STRIKE_DIVISOR: _spell("STRIKE|STRIKE PRICE|SETTLEMENT PRICE|SETTLEMENT|PRICE|", "DIVISOR"),
    Field.CONTRACT_MULTIPLIER: [
        *_spell("CONTRACT|CONTRACTS|POSITION", "MULTIPLIER"),
        *_spell("NUMBER OF|NO. OF", "CONTRACTS"),
    ],
    Field.MULTIPLIER: _spell("NEW|", "PREMIUM|", "MULTIPLIER"),
    Field.DELIVERABLE: _spell("NEW|", "ADJUSTED|", "DELIVERABLE|DELIVERABLES", "PER CONTRACT|/ CONTRACT|")
    + _spell("NEW|", "DELIVERABLE/CONTRACT"),
    Field.ALLOCATION: _spell("NEW|", "SETTLEMENT|", "ALLOCATION|ALLOCATIONS"),
    Field.CUSIPS: _spell("NEW|", "CUSIP|CUSIPS", "NUMBER|NUMBERS|"),
    Field.SUPERSEDED: _spell("OLD|CURRENT|EXISTING|PREVIOUS", "DELIVERABLE", "PER CONTRACT|"),
    Field.HEADING: _spell("CONTRACT", "ADJUSTMENT|ADJUSTMENTS"),
    # Labels of other things, listed so that their last words are not taken for one of the above.
    Field.ASIDE: [
        *_spell("RECORD|PAYABLE|PAYMENT|EXPIRATION|MATURITY|MEETING|CLOSING|ELECTION|TRADE", "DATE|DATES"),
        *_spell("OLD|CURRENT|EXISTING|PREVIOUS", "CUSIP|MULTIPLIER"),
    ],
}

_FIELDS = {spelling: field for field, spellings in SPELLINGS.items() for spelling in spellings}
_LAST_WORDS = dict.fromkeys(spelling.replace("-", " ").replace("/", " ").split()[-1] for spelling in _FIELDS)

_LAST_WORD = Pattern(rf"[ /-] (?P<word>{any_of(*_LAST_WORDS)}) \b (?:\(S\))? (?P<colon>\ ?:)?")


class Label(Struct, frozen=True):
    """A label as found: its field, its span, and whether it has a colon."""

    field: Field
    spelling: str
    start: int
    end: int
    colon: bool


def find_labels(passage: Passage) -> list[Label]:
    """Everything that is spelt like a label, in order. Those without a colon may be mere prose."""
    body = passage.body
    labels: list[Label] = []
    # The leading space lets one pattern find a first word too; it shifts offsets by one.
    for found in _LAST_WORD.finditer(" " + body):
        word_end = found.end("word") - 1
        label = _longest_label(
            body, word_end, found["word"], end=found.end() - 1, colon=bool(found["colon"]), earlier=labels
        )
        if label and label.field is Field.HEADING:
            label = _as_heading(passage, label)
        if label and _is_written_as_label(passage, label):
            if labels and labels[-1].start >= label.start:
                labels.pop()
            labels.append(label)
    if "AS FOLLOWS" in body and "TERMS " in body:
        headings = [
            Label(Field.HEADING, found[0], *found.span(), colon=True)
            for found in _TERMS_HEADING.finditer(body)
        ]
        labels = sorted(labels + headings, key=lambda label: label.start)
    return [label for label in labels if label.field is not Field.ASIDE]


def _is_written_as_label(passage: Passage, label: Label) -> bool:
    return passage.capitalised(label.start) or (label.colon and " " in label.spelling)


def _longest_label(
    body: str, word_end: int, word: str, end: int, colon: bool, earlier: list[Label]
) -> Label | None:
    for spelling, field in _spellings_ending(body[max(word_end - len(word) - 4, 0) : word_end]):
        start = word_end - len(spelling)
        if not body.endswith(spelling, 0, word_end) or (start and body[start - 1].isalnum()):
            continue
        # In "PER CONTRACT MULTIPLIER" the middle word is already taken.
        if not (earlier and earlier[-1].start < start < earlier[-1].end):
            return Label(field=field, spelling=spelling, start=start, end=end, colon=colon)
    return None


@lru_cache(maxsize=4096)
def _spellings_ending(letters: str) -> list[tuple[str, Field]]:
    """The few spellings that fit a last word and the letters before it, longest first."""
    fitting = (each for each in _FIELDS.items() if each[0].endswith(letters) or letters.endswith(each[0]))
    return sorted(fitting, key=lambda each: -len(each[0]))


def _as_heading(passage: Passage, label: Label) -> Label | None:
    """The label as a heading, with any product; None in a subject or sentence."""
    if not (label.colon or passage.capitalised(label.start)):
        return None
    body = passage.body
    before = word_before(body, label.start)
    if before in _LEADS_INTO_PROSE or before.endswith(("-", "/")) or _GOES_ON_AS_PROSE.match(body, label.end):
        return None
    before_the_colon = label.end - 1 if label.colon else label.end
    named = _HEADING_PRODUCT.match(body, before_the_colon)
    end = named.end() if named else label.end
    lead = before if before in ("OPTIONS", "FUTURES") and passage.capitalised(label.start - 8) else ""
    return Label(
        field=Field.HEADING, spelling=lead + body[label.start : end], start=label.start, end=end, colon=True
    )
