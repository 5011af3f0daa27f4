"""Group a form's entries into the header and one block for each set of terms, and flag what is left over."""

from collections.abc import Iterator

from msgspec import Struct

from occadj.memo.claims import Claim, Consumed, cut_short, unread
from occadj.memo.fields import symbols
from occadj.memo.form.binding import FormEntry
from occadj.memo.form.labels import Field
from occadj.memo.form.shapes import SECTION_HEADINGS, prose_start
from occadj.memo.notation import A_DATE, FINITE_VERB, ITEM_NUMBER, sentence_end, skip
from occadj.memo.passage import Passage
from occadj.model import Product
from occadj.patterns import Pattern

_OPENING_FIELDS = (Field.DATE, Field.SYMBOLS)
_TELLING_FIELDS = (Field.DELIVERABLE, Field.MULTIPLIER, Field.STRIKE_DIVISOR, Field.CONTRACT_MULTIPLIER)
_MAY_REPEAT = (Field.DELIVERABLE, Field.CUSIPS, Field.ALLOCATION)
# Unclaimed text longer than this is a paragraph, not a note on a value.
_NOTE_LENGTH = 70
_SUBJECT_LENGTH = 250

# What is left over.
_OPENS_A_SENTENCE = Pattern(
    r"NOTE\b | THE\b | THIS\b | CONTRACT\ ADJUSTMENT | PURSUANT | ON\b | IF\b | SEE\b"
)
_FIGURE = Pattern(r"\d | \$ | CHANGES?\ TO\b")
_STRAY_ITEM = Pattern(rf"{ITEM_NUMBER}\ [\d$C] | \$\d")
_IN_FREE_WORDS = (Field.DATE, Field.UNDERLYING, Field.STRIKE_PRICES, Field.SETTLEMENT_PRICES)
_DISPENSABLE = (Field.UNDERLYING, Field.SETTLEMENT_PRICES, Field.SUPERSEDED)


class Block(Struct):
    """The entries of the header, or of one set of terms, in order and by field."""

    entries: list[FormEntry] = []
    fields: dict[Field, list[FormEntry]] = {}
    heading: FormEntry | None = None

    def add(self, entry: FormEntry) -> None:
        """Append an entry."""
        self.entries.append(entry)
        self.fields.setdefault(entry.label.field, []).append(entry)

    def values(self, wanted: Field) -> list[FormEntry]:
        """The entries of a field that have a value."""
        return [entry for entry in self.fields.get(wanted, ()) if entry.has_value]

    @property
    def product(self) -> Product | None:
        """The product that the heading names, if it names one."""
        return product_named(self.heading.label.spelling) if self.heading else None


def product_named(words: str) -> Product | None:
    """The product that these words name; None if they name both or neither."""
    options, futures = "OPTION" in words, "FUTURE" in words
    if options == futures:
        return None
    return "option" if options else "future"


def group_entries(passage: Passage, entries: list[FormEntry]) -> tuple[Block, list[Block]]:
    """Split the entries into the header, and one block for each set of terms."""
    header = Block()
    for entry in entries[: _header_length(passage, entries)]:
        header.add(entry)
    blocks = [Block()]
    for entry in entries[len(header.entries) :]:
        block = blocks[-1]
        if entry.label.field is Field.HEADING:
            named = product_named(entry.label.spelling)
            other_product = block.product and named and named != block.product
            if Field.DELIVERABLE in block.fields or other_product or _is_preamble(passage, block):
                blocks.append(Block())
            blocks[-1].heading = entry
            continue
        after_preamble = not block.heading and _ends_in_prose(block) and _is_preamble(passage, block)
        if after_preamble or _opens_block(block, entry):
            blocks.append(Block())
        blocks[-1].add(entry)
    return header, [block for block in blocks if not _is_preamble(passage, block)]


def consumed_spans(passage: Passage, block: Block) -> Iterator[Consumed]:
    """Claim a block's labels and values as read, so that they are not screened.

    A value in free words counts up to its full stop. A deliverable's items are claimed one by one,
    elsewhere.
    """
    for entry in (*block.entries, *filter(None, [block.heading])):
        label = entry.label
        end = entry.end
        if label.field in _IN_FREE_WORDS and "." in passage.body[entry.start : end]:
            end = min(sentence_end(passage.masked, entry.start), end)
        yield Consumed((label.start, label.end))
        if entry.has_value and label.field is not Field.DELIVERABLE:
            yield Consumed((entry.start, end))


def flag_leftovers(passage: Passage, block: Block) -> Iterator[Claim]:
    """Flag a block's labels without a value, values that may be cut, and figures after a value."""
    last = max(block.entries, key=lambda entry: entry.start)
    for entry in block.entries:
        name = entry.label.field.value
        if not entry.has_value:
            if entry.label.field not in _DISPENSABLE:
                yield unread(
                    f"The {name} was not read.", (entry.label.start, max(entry.rest_end, entry.label.end))
                )
        elif passage.may_be_cut_at(entry.end) and not _is_closed(passage, entry):
            yield cut_short(name, (entry.label.start, entry.end))
        elif entry.rest_end > entry.end + 1:
            yield from _flag_trailing_text(passage, entry, entry is last)


def _header_length(passage: Passage, entries: list[FormEntry]) -> int:
    kinds = [entry.label.field for entry in entries[:4]]
    subject = kinds.index(Field.SUBJECT) if Field.SUBJECT in kinds else -1
    if subject < 0 and entries and entries[0].label.start > _SUBJECT_LENGTH:
        return 0
    dated = False
    for index, entry in enumerate(entries[subject + 1 :], start=subject + 1):
        kind = entry.label.field
        second_date = dated and kind is Field.DATE
        if (
            kind not in _OPENING_FIELDS
            or second_date
            or _follows_the_opening_prose(entries, index, subject >= 0)
        ):
            return index
        if kind is Field.SYMBOLS and _changes_symbols(passage, entry, undated_only=True):
            return index
        dated = dated or (kind is Field.DATE and index > 0)
    return len(entries)


def _follows_the_opening_prose(entries: list[FormEntry], index: int, has_subject: bool) -> bool:
    """Whether a paragraph stands before this entry, which is then past the header.

    Where the subject has no label, the first long stretch of words may be the subject itself.
    """
    if not index or entries[index - 1].rest_end - entries[index - 1].end <= _NOTE_LENGTH:
        return False
    return has_subject or index > 1 or entries[index].label.start > _SUBJECT_LENGTH


def _changes_symbols(passage: Passage, entry: FormEntry, undated_only: bool = False) -> bool:
    if " " not in passage.body[entry.start : entry.end]:
        return False
    phrase = next(symbols.read_symbol_phrases(passage, entry.start, entry.end), None)
    if phrase is None or phrase.new is None:
        return False
    return not (undated_only and passage.body[entry.start].isdigit() and phrase.day)


def _is_preamble(passage: Passage, block: Block) -> bool:
    """Whether a block sets no terms.

    A date, a CUSIP or a warrant's exercise price sets no terms; such labels also stand in the prose.
    """
    if any(kind in block.fields for kind in _TELLING_FIELDS):
        return False
    return not any(_changes_symbols(passage, entry) for entry in block.values(Field.SYMBOLS))


def _ends_in_prose(block: Block) -> bool:
    return bool(block.entries) and block.entries[-1].rest_end - block.entries[-1].end > _NOTE_LENGTH


def _opens_block(block: Block, entry: FormEntry) -> bool:
    kind = entry.label.field
    if Field.DELIVERABLE not in block.fields or kind in _MAY_REPEAT:
        return False
    return kind in block.fields or (kind in _OPENING_FIELDS and _ends_in_prose(block))


def _is_closed(passage: Passage, entry: FormEntry) -> bool:
    """Whether a value is surely whole: it ends in a bracket or a full CUSIP.

    The deliverable counts as whole here, since it has its own test.
    """
    last_word = passage.body[entry.start : entry.end].rsplit(" ", 1)[-1]
    field = entry.label.field
    is_a_whole_cusip = field is Field.CUSIPS and len(last_word) == 9
    return field is Field.DELIVERABLE or last_word.endswith(")") or is_a_whole_cusip


def _flag_trailing_text(passage: Passage, entry: FormEntry, ends_block: bool) -> Iterator[Claim]:
    body = passage.body
    start = skip(body, entry.end, " .,;")
    message = f"Text after the {entry.label.field.value} was not understood."
    if ends_block:
        if _STRAY_ITEM.match(body, start):
            yield unread(message, (start, min(entry.rest_end, start + 120)))
        elif (
            passage.reaches_end(entry.rest_end) and body.startswith("(", start) and body.find(")", start) < 0
        ):
            yield cut_short(entry.label.field.value, (entry.label.start, entry.rest_end))
        return
    if _OPENS_A_SENTENCE.match(body, start) or SECTION_HEADINGS.match(body, start):
        return
    end = prose_start(passage, entry.end, entry.rest_end)
    is_a_sentence = passage.body[start:end].endswith(".") and FINITE_VERB.search(passage.masked, start, end)
    if not is_a_sentence and _FIGURE.search(A_DATE.sub("", passage.masked[start:end])):
        yield unread(message, (start, end))
