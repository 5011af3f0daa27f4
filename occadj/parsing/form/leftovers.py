"""The words of a form that its labels and values take, and the scraps that they leave."""

from collections.abc import Iterator

from occadj.claims.base import Claim, Cut, Gap, Taken
from occadj.parsing.form.binding import Entry
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.form.shapes import SECTION_HEADINGS, prose_start
from occadj.parsing.notation import A_DATE, FINITE_VERB, ITEM_NUMBER, sentence_end, skip
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_REMARK = Pattern(r"NOTE\b | THE\b | THIS\b | CONTRACT\ ADJUSTMENT | PURSUANT | ON\b | IF\b | SEE\b")
_FIGURE = Pattern(r"\d | \$ | CHANGES?\ TO\b")
_STRAY_ITEM = Pattern(rf"{ITEM_NUMBER}\ [\d$C] | \$\d")
_IN_FREE_WORDS = (Field.DATE, Field.UNDERLYING, Field.STRIKE_PRICES, Field.SETTLEMENT_PRICES)
_DISPENSABLE = (Field.UNDERLYING, Field.SETTLEMENT_PRICES, Field.SUPERSEDED)


def taken_by(passage: Passage, block: Block) -> Iterator[Taken]:
    """A value in free words is taken up to its full stop. Items of a deliverable are taken one by one."""
    for entry in (*block.entries, *filter(None, [block.heading])):
        label = entry.label
        end = entry.end
        if label.field in _IN_FREE_WORDS and "." in passage.body[entry.start : end]:
            end = min(sentence_end(passage.masked, entry.start), end)
        yield Taken((label.start, label.end))
        if entry.read and label.field is not Field.DELIVERABLE:
            yield Taken((entry.start, end))


def account_for(passage: Passage, block: Block) -> Iterator[Claim]:
    last = max(block.entries, key=lambda entry: entry.start)
    for entry in block.entries:
        name = entry.label.field.value
        if not entry.read:
            if entry.label.field not in _DISPENSABLE:
                yield Gap(
                    f"The {name} was not read.", (entry.label.start, max(entry.rest_end, entry.label.end))
                )
        elif passage.may_be_cut_at(entry.end) and not _is_closed(passage, entry):
            yield Cut(name, (entry.label.start, entry.end))
        elif entry.rest_end > entry.end + 1:
            yield from _account_for_rest(passage, entry, entry is last)


def _is_closed(passage: Passage, entry: Entry) -> bool:
    """A closing bracket or a whole CUSIP cannot have been cut short. The deliverable has its own test."""
    last_word = passage.body[entry.start : entry.end].rsplit(" ", 1)[-1]
    field = entry.label.field
    is_a_whole_cusip = field is Field.CUSIPS and len(last_word) == 9
    return field is Field.DELIVERABLE or last_word.endswith(")") or is_a_whole_cusip


def _account_for_rest(passage: Passage, entry: Entry, ends_block: bool) -> Iterator[Claim]:
    body = passage.body
    start = skip(body, entry.end, " .,;")
    message = f"Text after the {entry.label.field.value} was not understood."
    if ends_block:
        if _STRAY_ITEM.match(body, start):
            yield Gap(message, (start, min(entry.rest_end, start + 120)))
        elif (
            passage.reaches_end(entry.rest_end) and body.startswith("(", start) and body.find(")", start) < 0
        ):
            yield Cut(entry.label.field.value, (entry.label.start, entry.rest_end))
        return
    if _REMARK.match(body, start) or SECTION_HEADINGS.match(body, start):
        return
    end = prose_start(passage, entry.end, entry.rest_end)
    is_a_sentence = passage.body[start:end].endswith(".") and FINITE_VERB.search(passage.masked, start, end)
    if not is_a_sentence and _FIGURE.search(A_DATE.sub("", passage.masked[start:end])):
        yield Gap(message, (start, end))
