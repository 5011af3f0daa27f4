"""Bind values to labels, in order and by type.

Labels wait in a queue. One label followed by its value is the ordinary case; six labels followed by
six values is the stacked one. The same loop reads both.
"""

from itertools import islice

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.fields import subject, symbols, values
from occadj.memo.form.labels import Field, Label, find_labels
from occadj.memo.form.shapes import SECTION_HEADINGS, SHAPES, true_labels
from occadj.memo.notation import sentence_start, skip
from occadj.memo.passage import Passage
from occadj.patterns import Pattern

_LONGEST_RUN = 40
_LONGEST_RESTATEMENT = 1500
# The value of an older memo's "TO:", which stands first in a stacked header.
_ADDRESSEE = Pattern(r"ALL\ (?:[A-Z]+\ ){0,2}MEMBERS\ ")
_TOLD_FROM_A_DELIVERABLE = (Field.STRIKE_PRICES, Field.ALLOCATION, Field.CUSIPS)


class FormEntry(Struct):
    """A label, the span of its value, and how far the unclaimed text after the value runs."""

    label: Label
    start: int
    end: int
    rest_end: int
    has_value: bool = False


def read_form(passage: Passage) -> list[FormEntry]:
    """Find the memo's labels, and return each with the span of its value."""
    labels = true_labels(passage, find_labels(passage))
    entries = [FormEntry(label, label.end, label.end, label.end) for label in labels]
    waiting: list[FormEntry] = []
    for index, entry in enumerate(entries):
        stop = labels[index + 1].start if index + 1 < len(labels) else len(passage.body)
        if index and not waiting and _lacks_a_value(passage, entry, stop):
            earlier = entries[max(index - _LONGEST_RUN, 0) : index]
            _bind_backward(passage, earlier, _run_from(passage, entries, index))
        if entry.has_value:
            continue
        if entry.label.field is not Field.HEADING:
            waiting = [*waiting[-_LONGEST_RUN:], entry]
        _bind(passage, waiting, entry, stop)
    return entries


def _lacks_a_value(passage: Passage, entry: FormEntry, stop: int) -> bool:
    """Whether another label or a section heading follows this label at once."""
    after = entry.label.end + 1
    return not entry.has_value and (stop == after or bool(SECTION_HEADINGS.match(passage.body, after)))


def _bind_backward(passage: Passage, earlier: list[FormEntry], run: list[FormEntry]) -> None:
    """Bind a run of labels to the values before it, if they fit exactly. pdfminer orders them so."""
    if not run or not (holder := max(earlier, key=lambda entry: entry.end)).has_value:
        return
    field, stop = run[0].label.field, run[0].label.start - 1
    inside = field in _TOLD_FROM_A_DELIVERABLE and holder.label.field is Field.DELIVERABLE
    first = holder.start if inside else holder.end
    cue = SHAPES[field].cue.search(passage.masked, first, stop)
    if not cue or not (inside or cue.start() == skip(passage.body, first, " .,;")):
        return
    trial = [replace(entry) for entry in run]
    waiting, position = list(trial), cue.start()
    while waiting and _fill(waiting[0], position, _extent(passage, waiting, 0, position=position, stop=stop)):
        position = skip(passage.body, waiting.pop(0).end, " .,;")
    if not waiting and position >= stop and cue.start() > holder.start:
        holder.end = holder.rest_end = min(holder.end, cue.start() - 1)
        for entry, value in zip(run, trial, strict=True):
            _fill(entry, value.start, value.end)


def _fill(entry: FormEntry, start: int, end: int | None) -> FormEntry | None:
    if end is None or end <= start:
        return None
    entry.start, entry.end, entry.rest_end, entry.has_value = start, end, end, True
    return entry


def _extent(passage: Passage, waiting: list[FormEntry], index: int, position: int, stop: int) -> int | None:
    """Where the value of a waiting label ends, given the label that waits after it."""
    field = waiting[index].label.field
    following = waiting[index + 1].label.field if index + 1 < len(waiting) else None
    if field is Field.SYMBOLS and following:
        return symbols.stacked_extent(passage, position, stop, following is Field.UNDERLYING)
    if field is Field.SUBJECT and following:
        return subject.subject_extent(passage, position, stop, stacked=True)
    end = SHAPES[field].extent(passage, position, stop)
    if end and following and SHAPES[field].open_ended:
        own_cue = SHAPES[field].cue.match(passage.body, position, end)
        cue = SHAPES[following].cue.search(passage.masked, own_cue.end() if own_cue else position + 1, stop)
        if cue and cue.start() < end:
            return cue.start() - 1
    return end


def _run_from(passage: Passage, entries: list[FormEntry], first: int) -> list[FormEntry]:
    """Labels in a row that a section heading follows, and no value; else none."""
    last = first
    while (
        last + 1 < min(len(entries), first + _LONGEST_RUN)
        and entries[last + 1].label.start == entries[last].label.end + 1
        and entries[last + 1].label.field is not Field.HEADING
    ):
        last += 1
    headed = entries[last].label.colon and SECTION_HEADINGS.match(passage.body, entries[last].label.end + 1)
    return entries[first : last + 1] if headed and entries[first].label.field is not Field.HEADING else []


def _bind(passage: Passage, waiting: list[FormEntry], last: FormEntry, stop: int) -> None:
    """Give the text between `last`'s label and the next one to the labels that wait."""
    body = passage.body
    position = skip(body, last.label.end)
    if stop > position and body[stop - 1] == " ":
        stop -= 1
    ordinary = len(waiting) == 1 and waiting[0] is last
    holder = last
    while waiting and position < stop:
        aside = not ordinary and (
            SECTION_HEADINGS.match(body, position, stop) or _ADDRESSEE.match(body, position, stop)
        )
        if aside:
            position = aside.end()
            continue
        taken = (
            _take_own(passage, last, position, stop) if ordinary else _take(passage, waiting, position, stop)
        )
        if not taken:
            if ordinary and SECTION_HEADINGS.match(body, position, stop):
                ordinary = False
                continue
            if ordinary:
                waiting.clear()
            break
        holder.rest_end = max(holder.end, taken.start) if holder.has_value else holder.rest_end
        waiting[:] = [entry for entry in waiting if entry is not taken]
        holder = taken
        position = skip(body, taken.end, " .,;")
    holder.rest_end = max(stop, holder.end)


def _take_own(passage: Passage, entry: FormEntry, position: int, stop: int) -> FormEntry | None:
    """Bind the value that follows a label which waits alone."""
    if entry.label.field is Field.DELIVERABLE and SECTION_HEADINGS.match(passage.body, position, stop):
        return None
    return _fill(entry, position, SHAPES[entry.label.field].extent(passage, position, stop))


def _take(passage: Passage, waiting: list[FormEntry], position: int, stop: int) -> FormEntry | None:
    """Bind the first waiting label whose type fits here; failing that, the oldest, wherever its value is."""
    for index, entry in enumerate(waiting):
        shape = SHAPES[entry.label.field]
        needs_no_cue = not index and not shape.open_ended
        fits = needs_no_cue or shape.cue.match(passage.body, position, stop)
        if fits and _fill(entry, position, _extent(passage, waiting, index, position=position, stop=stop)):
            return entry
    if waiting[0].label.field is Field.DATE and position == waiting[-1].label.end + 1:
        end = _extent(passage, waiting, 0, position=position, stop=stop)
        if end and end < stop and values.read_date(passage, position, end).open:
            return _fill(waiting[0], position, end)
    return _take_after_prose(passage, waiting, position, stop)


def _take_after_prose(
    passage: Passage, waiting: list[FormEntry], position: int, stop: int
) -> FormEntry | None:
    """Bind the oldest waiting label to a value further on, past some prose.

    Prose holds dates and restated deliverables too, so a value counts only if the next value follows it.
    """
    body = passage.body
    shape = SHAPES[waiting[0].label.field]
    for cue in islice(shape.cue.finditer(passage.masked, position, stop), _LONGEST_RUN):
        start = cue.start()
        if (
            "BECAME"
            in body[max(sentence_start(passage.masked, start, _LONGEST_RESTATEMENT), position) : start]
        ):
            continue
        end = _extent(passage, waiting, 0, position=start, stop=stop)
        following = skip(body, end or start, " .,;")
        in_a_run = (
            len(waiting) == 1
            or following >= stop
            or SHAPES[waiting[1].label.field].cue.match(body, following, stop)
        )
        if end and in_a_run:
            return _fill(waiting[0], start, end)
    return None
