"""What the value of each field looks like, and how that tells a label without a colon from prose."""

from collections.abc import Callable

from msgspec import Struct

from occadj.memo.fields import strikes, subject, symbols, values
from occadj.memo.form.labels import Field, Label
from occadj.memo.notation import ABOUT, DATE, DOLLAR, ITEM_NUMBER, NUMBER, ROOTS, word_before
from occadj.memo.passage import Passage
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

# Labels without a colon.
_HEADER_REACH = 200
_DATE_LENGTH = 25
# Their words are common in prose, so without a colon they are labels only where colons were dropped.
_PROSE_LIKE = (Field.DATE, Field.SUBJECT, Field.SYMBOLS, Field.STRIKE_PRICES, Field.SETTLEMENT_PRICES)
_NEED_A_COLON = ("EFFECTIVE", "DELIVERABLE", "STRIKES")
_BEFORE_A_NOUN = (", ", "(", " THE ", " AND ", " ITS ", " A ", " WITH ", " UNDER ")
_AFTER_A_NOUN = (" IS ", " WILL ", " WAS ", " BECAME ", ".", ",")


class Shape(Struct, frozen=True):
    """How to recognise the value of a field.

    `extent` returns where the value ends, or None. `cue` tells it from the values of other fields. An
    open-ended value is free text: it runs until something else begins.
    """

    extent: Callable[[Passage, int, int], int | None]
    cue: Pattern
    open_ended: bool = False


_NUMBER = Shape(values.number_extent, values.NUMBER_CUE)


class _Candidate(Struct, frozen=True):
    """Words that are spelt like a label, between the last true label and the next candidate."""

    passage: Passage
    label: Label
    before: Label | None
    after: Label | None
    colons_dropped: bool

    def acts_as_label(self) -> bool:
        """Whether the words, which have no colon, are a label and not prose."""
        passage, label = self.passage, self.label
        if label.spelling.endswith("PER CONTRACT") and passage.capitalised(label.end - len("CONTRACT")):
            return not passage.body.startswith(_AFTER_A_NOUN, label.end)
        if self._stands_in_a_stack():
            return True
        if label.field is Field.SYMBOLS:
            return symbols.stands_alone(passage, label.end + 1, listed=self._may_head_a_list())
        if label.field is Field.UNDERLYING:
            return symbols.stands_alone(passage, label.end + 1, listed=False)
        if label.field is Field.SUBJECT:
            return self.colons_dropped and self._follows((Field.DATE,), _DATE_LENGTH)
        if self._needs_a_colon() or self._reads_as_prose():
            return False
        return self._is_written_as_title() or self._has_its_value()

    def _follows(self, fields: tuple[Field, ...], reach: int) -> bool:
        before = self.before
        return before is not None and before.field in fields and self.label.start - before.end < reach

    def _stands_in_a_stack(self) -> bool:
        before, after = self.before, self.after
        if before is None or after is None or before.field is Field.HEADING:
            return False
        return before.end + 1 == self.label.start and after.start == self.label.end + 1

    def _may_head_a_list(self) -> bool:
        in_header = self._follows((Field.SUBJECT, Field.SYMBOLS), _HEADER_REACH)
        return (self.colons_dropped or in_header) and self.label.spelling != "SYMBOL"

    def _needs_a_colon(self) -> bool:
        label = self.label
        return label.spelling in _NEED_A_COLON or (label.field in _PROSE_LIKE and not self.colons_dropped)

    def _reads_as_prose(self) -> bool:
        repeats = self.before is not None and self.before.field is self.label.field is not Field.DATE
        return repeats or self.passage.body.endswith(_BEFORE_A_NOUN, 0, self.label.start)

    def _is_written_as_title(self) -> bool:
        label = self.label
        words = self.passage.words[label.start : label.end]
        return label.field in _PROSE_LIKE and " " in words and words.istitle()

    def _has_its_value(self) -> bool:
        """Whether a value of its type follows, or fills the room up to the next label."""
        shape, start, after = SHAPES[self.label.field], self.label.end + 1, self.after
        if (
            after
            and not shape.open_ended
            and shape.extent(self.passage, start, after.start) == after.start - 1
        ):
            return True
        return bool(shape.cue.match(self.passage.body, start))


def prose_start(passage: Passage, start: int, stop: int) -> int:
    """Where the form gives way to the next section or sentence; `stop` if it does not."""
    for found in _PROSE.finditer(passage.masked, start, stop):
        position = found.start() + 1
        if not found["heading"] or (
            passage.capitalised(position) and word_before(passage.body, position) not in _INSIDE_A_SENTENCE
        ):
            return found.start()
    return stop


def true_labels(passage: Passage, found: list[Label]) -> list[Label]:
    """Of the words that are spelt like labels, those that act as one."""
    colons_dropped = not any(label.colon and label.field in _PROSE_LIKE for label in found)
    labels: list[Label] = []
    for label, after in zip(found, [*found[1:], None], strict=False):
        before = labels[-1] if labels else None
        if before and label.start < before.end:
            continue
        if (
            label.colon
            or _Candidate(
                passage=passage, label=label, before=before, after=after, colons_dropped=colons_dropped
            ).acts_as_label()
        ):
            labels.append(label)
    return labels


def _strike_words(passage: Passage, start: int, stop: int) -> int:
    return strikes.unchanged_extent(passage, start, stop) or prose_start(passage, start, stop)


def _date_or_words(passage: Passage, start: int, stop: int) -> int | None:
    return values.date_extent(passage, start, stop, prose_start)


def _underlying(passage: Passage, start: int, stop: int) -> int:
    return symbols.change_extent(passage, start, stop) or prose_start(passage, start, stop)


_STRIKES = Shape(_strike_words, strikes.STRIKES_CUE, open_ended=True)
_DELIVERABLE = Shape(prose_start, _DELIVERABLE_OPENING, open_ended=True)
SHAPES: dict[Field, Shape] = {
    Field.DATE: Shape(_date_or_words, values.DATE_CUE, open_ended=True),
    Field.SUBJECT: Shape(subject.subject_extent, Pattern(r"\w")),
    Field.SYMBOLS: Shape(symbols.symbols_extent, symbols.SYMBOL_CUE),
    Field.UNDERLYING: Shape(_underlying, symbols.SYMBOL_CUE, open_ended=True),
    Field.STRIKE_PRICES: _STRIKES,
    Field.SETTLEMENT_PRICES: _STRIKES,
    Field.STRIKE_DIVISOR: _NUMBER,
    Field.CONTRACT_MULTIPLIER: _NUMBER,
    Field.MULTIPLIER: _NUMBER,
    Field.DELIVERABLE: _DELIVERABLE,
    Field.SUPERSEDED: _DELIVERABLE,
    Field.ALLOCATION: Shape(values.ALLOCATIONS.extent, values.ALLOCATIONS.cue),
    Field.CUSIPS: Shape(values.CUSIPS.extent, values.CUSIPS.cue),
}
