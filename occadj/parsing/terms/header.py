"""The head of a memo: its number, date, subject and the symbols that it announces."""

import datetime

from msgspec import Struct

from occadj.claims.base import Gap, Reader, Span, Taken, Value
from occadj.model import SymbolChange
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.form.leftovers import taken_by
from occadj.parsing.notation import A_DATE, skip, to_date, word_before
from occadj.parsing.passage import Passage
from occadj.parsing.terms.symbol_changes import changes_in_subject, read_symbol_changes
from occadj.parsing.values.dates import Day, read_day
from occadj.parsing.values.events import SUBJECT_PHRASE
from occadj.parsing.values.subject import extent as subject_extent
from occadj.parsing.values.subject import mend_typos
from occadj.patterns import Match, Pattern

_MEMO_NUMBER = r"\d{4,6}\b(?![.,/-]\d)"
_HASH_NUMBER = Pattern(rf"\#\ ?(?P<number>{_MEMO_NUMBER})")
_OCC_ID = Pattern(rf"OCC\ (?:MEMO\ )?(?:ID|NUMBER|NO\.)\ ?:\ ?\#?(?P<number>{_MEMO_NUMBER})")
# Without its "#", a number that could be a year is none.
_CITED = rf"(?:\#\ ?|(?!(?:19|20)\d\d\b)){_MEMO_NUMBER}"
_CITATION = Pattern(rf"""
    MEMO(?:S|RANDUM|RANDA)?,?\ ? (?:NOS?\.?\ |NUMBERS?\ )? {_CITED}
    (?: (?:,?\ AND\ |\ ?[,/&]\ ?|\ ) {_CITED} ){{0,30}}
""")
_DIGITS = Pattern(r"\d+")
_UPDATE = Pattern(r"\b(?:UPDATED?|CORRECTION|CORRECTED|REVISED|REPOST)\b")
_RESTATED_HEAD = 300
_TRAILER_REACH = 60


class Header(Struct, frozen=True):
    """`subject` is as printed; `topic` is the same in capitals, with typing slips mended."""

    number: int | None
    date: datetime.date | None
    subject: str | None
    topic: str
    symbols: list[SymbolChange]
    day: Day | None
    update: bool
    references: tuple[int, ...]
    subject_span: Span
    end: int


def read_header(passage: Passage, block: Block) -> Reader[Header]:
    end = max((entry.end for entry in block.entries), default=0)
    start, stop = _subject_span(passage, block)
    subject = passage.words[start:stop].strip(" -:") or None
    if subject:
        yield Value("subject", subject, (start, stop))
    topic = mend_typos(passage.body[start:stop].strip(" -:"))
    date, day = yield from _dates(passage, block, start if subject else None)
    number = yield from _own_number(passage, start if subject else 0)
    labelled = yield from read_symbol_changes(passage, block.values(Field.SYMBOLS), None)
    symbols = labelled or changes_in_subject(topic)
    update = bool(
        subject and _UPDATE.search(passage.body, _after_the_name(passage, start, stop), end + _TRAILER_REACH)
    )
    yield from (Taken((0, stop)), *taken_by(passage, block))
    references = yield from _references(passage, number)
    return Header(number, date, subject, topic, symbols, day, update, references, (start, stop), end)


def _after_the_name(passage: Passage, start: int, stop: int) -> int:
    phrase = SUBJECT_PHRASE.search(passage.body, start, stop)
    return phrase.end() if phrase else stop


def _subject_span(passage: Passage, block: Block) -> tuple[int, int]:
    """Without its label, the subject is an event phrase just before the first symbol label."""
    if labelled := block.values(Field.SUBJECT):
        return labelled[0].start, labelled[0].end
    if restated := _occ_id(passage):
        start = skip(passage.body, restated.end())
        labels = [entry.label.start for entry in block.entries if entry.label.start > start]
        return start, subject_extent(
            passage, start, min(labels, default=len(passage.body)), stacked=not labels
        )
    symbols = block.fields.get(Field.SYMBOLS)
    if not symbols:
        return 0, 0
    stop = symbols[0].label.start
    start = max((entry.end for entry in block.entries if entry.end < stop), default=0)
    if number := _HASH_NUMBER.match(passage.body, start):
        start = number.end()
    if dated := A_DATE.match(passage.body, skip(passage.body, start)):
        start = dated.end()
    return (skip(passage.body, start), stop) if SUBJECT_PHRASE.search(passage.body, start, stop) else (0, 0)


def _occ_id(passage: Passage) -> Match | None:
    """An exchange's restatement opens with its own date and OCC's number, and then gives the subject."""
    return _OCC_ID.search(passage.body, 0, _RESTATED_HEAD)


def _dates(
    passage: Passage, block: Block, subject_start: int | None
) -> Reader[tuple[datetime.date | None, Day | None]]:
    """The memo's own date stands before the subject; a date after it is the day of the event."""
    date, day = None, None
    for entry in block.values(Field.DATE):
        found = read_day(passage, entry.start, entry.end)
        if subject_start is None:
            own = (
                entry.label.spelling == "DATE"
                and entry is block.entries[0]
                and entry.rest_end > entry.end + 1
            )
        else:
            own = entry.start < subject_start
        if own:
            date = found.date
            yield Value("date", date, (entry.start, entry.end))
            if date is None:
                yield Gap("The memo's date was not understood.", (entry.label.start, entry.end))
        elif entry is block.entries[0] and entry.label.start < (subject_start or 0):
            yield Gap("The header's labels and values do not pair up.", (entry.label.start, entry.end))
        else:
            day = found
    if date is None and subject_start and (dated := A_DATE.search(passage.body, 0, subject_start)):
        is_its_own = subject_start - dated.end() <= len(" SUBJECT: ") or _occ_id(passage)
        date = to_date(dated[0]) if is_its_own else None
    return date, day


def _own_number(passage: Passage, subject_start: int) -> Reader[int | None]:
    """A number is the memo's own unless a sentence cites it."""
    if restated := _occ_id(passage):
        yield Value("number", restated["number"], restated.span())
        return int(restated["number"])
    for found in _HASH_NUMBER.finditer(passage.upper):
        before = word_before(passage.upper, found.start())
        cited = before.startswith(("MEMO", "AND", "SEE", "(")) or before.endswith((",", "/", "&", "NO."))
        at_the_top = found.start() < max(subject_start, 30) and "SEE " not in passage.upper[: found.start()]
        stands_apart = not cited and not passage.upper.startswith((")", ".", ","), found.end())
        if (at_the_top or stands_apart) and not passage.may_be_cut_at(found.end()):
            yield Value("number", found["number"], found.span())
            return int(found["number"])
    return None


def _references(passage: Passage, own: int | None) -> Reader[tuple[int, ...]]:
    numbers: dict[int, None] = {}
    for citation in _CITATION.finditer(passage.body):
        for number in map(int, (digits[0] for digits in _DIGITS.finditer(citation[0]))):
            if number != own and number not in numbers and not passage.may_be_cut_at(citation.end()):
                numbers[number] = None
                yield Value("references", number, citation.span())
    return tuple(numbers)
