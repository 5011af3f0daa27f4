"""What the value of each field looks like: how it opens, and how far it runs."""

from collections.abc import Callable

from msgspec import Struct

from occadj.parsing.form.labels import Field
from occadj.parsing.notation import ABOUT, DATE, DOLLAR, ITEM_NUMBER, NUMBER, ROOTS, word_before
from occadj.parsing.passage import Passage
from occadj.parsing.values import dates, keyed, numbers, strike_rules, subject, symbol_values
from occadj.patterns import Pattern, any_of

_SECTION = any_of("DELAYED SETTLEMENT", "SETTLEMENT", "PRICING", "BACKGROUND", "DISCLAIMER")
SECTION_HEADINGS = Pattern(rf"(?:(?:{_SECTION}|ACCELERATION\ OF\ [A-Z]+)(?:\ ?:)?(?:\ |$)){{1,8}}")
_PROSE = Pattern(rf"""
    \ (?: (?P<heading> {_SECTION}\b (?!\ (?:AMOUNT|PRICE|VALUE|DATE)) | ACCELERATION\ OF )
        | THE\ UNDERLYING\ PRICE | OCC\ WILL\ DELAY | PURSUANT\ TO\ (?:OCC|ARTICLE) | OLD\ STRIKE
        | THE\ (?:SETTLEMENT\ ALLOCATION|OPTION\ SYMBOL) | NOW\ THAT )
""")
_INSIDE_A_SENTENCE = ("TO", "OF", "FOR", "THE", "DELAYED", "DELAY", "AND", "BY", "UPON", "A")
_DELIVERABLE_OPENING = Pattern(rf"""
    (?<![^ ]) (?<!BY\ |OF\ |TO\ |\d,\ ) (?!BY\ |OF\ |TO\ ) (?:(?:{DATE}|{ROOTS})[-: ]{{1,3}})?
    (?: {ITEM_NUMBER} | (?:{ABOUT})? (?:{DOLLAR}\d | {NUMBER}\ (?!\(E\.G|\(I\.E)[\w(\[]) | CASH\ IN\ LIEU )
""")


class Shape(Struct, frozen=True):
    """`extent` consumes a prefix or declines. `cue` tells the value among those of other fields.

    An open-ended value is free text: it runs until something else begins.
    """

    extent: Callable[[Passage, int, int], int | None]
    cue: Pattern
    open_ended: bool = False


def prose_start(passage: Passage, start: int, stop: int) -> int:
    """Where the form gives way to the next section or sentence; `stop` if it does not."""
    for found in _PROSE.finditer(passage.masked, start, stop):
        position = found.start() + 1
        if not found["heading"] or (
            passage.capitalised(position) and word_before(passage.body, position) not in _INSIDE_A_SENTENCE
        ):
            return found.start()
    return stop


def _strike_words(passage: Passage, start: int, stop: int) -> int:
    return strike_rules.plain_extent(passage, start, stop) or prose_start(passage, start, stop)


def _date_or_words(passage: Passage, start: int, stop: int) -> int | None:
    return dates.extent(passage, start, stop, prose_start)


def _underlying(passage: Passage, start: int, stop: int) -> int:
    return symbol_values.change_extent(passage, start, stop) or prose_start(passage, start, stop)


_NUMBER = Shape(numbers.extent, numbers.CUE)
_STRIKES = Shape(_strike_words, strike_rules.CUE, open_ended=True)
_DELIVERABLE = Shape(prose_start, _DELIVERABLE_OPENING, open_ended=True)
SHAPES: dict[Field, Shape] = {
    Field.DATE: Shape(_date_or_words, dates.CUE, open_ended=True),
    Field.SUBJECT: Shape(subject.extent, Pattern(r"\w")),
    Field.SYMBOLS: Shape(symbol_values.extent, symbol_values.CUE),
    Field.UNDERLYING: Shape(_underlying, symbol_values.CUE, open_ended=True),
    Field.STRIKE_PRICES: _STRIKES,
    Field.SETTLEMENT_PRICES: _STRIKES,
    Field.STRIKE_DIVISOR: _NUMBER,
    Field.CONTRACT_MULTIPLIER: _NUMBER,
    Field.MULTIPLIER: _NUMBER,
    Field.DELIVERABLE: _DELIVERABLE,
    Field.SUPERSEDED: _DELIVERABLE,
    Field.ALLOCATION: Shape(keyed.ALLOCATIONS.extent, keyed.ALLOCATIONS.cue),
    Field.CUSIPS: Shape(keyed.CUSIPS.extent, keyed.CUSIPS.cue),
}
