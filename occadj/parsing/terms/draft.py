"""What the readers make of one memo, before its sentences are accounted for and any of it is checked."""

from msgspec import Struct
from msgspec.structs import replace

from occadj.claims.base import Reader, Span
from occadj.model import Event, SymbolChange, Terms
from occadj.parsing.form.binding import read_form
from occadj.parsing.form.blocks import group_entries
from occadj.parsing.passage import Passage
from occadj.parsing.prose.causes import memo_events
from occadj.parsing.prose.ratios import read_ratios
from occadj.parsing.prose.recital import read_recital, read_touched
from occadj.parsing.terms.assembly import completed, deliverable_spans, sets_terms, terms_in_blocks
from occadj.parsing.terms.header import Header, read_header
from occadj.parsing.terms.symbol_changes import consolidations
from occadj.parsing.terms.without_form import terms_without_form
from occadj.patterns import Pattern

_SPEAKS_OF_OPTIONS = Pattern(r"\bOCC\b | OPTION | FUTURES | POSITION\ CONSOLIDATION")


class Draft(Struct, frozen=True):
    """`lists` are the deliverable fields, and `undated` terms have a day that is still open."""

    header: Header
    events: list[Event]
    symbols: list[SymbolChange]
    terms: list[Terms]
    lists: list[Span]
    undated: bool


def read_draft(passage: Passage, name: str) -> Reader[Draft | None]:
    header_block, blocks = group_entries(passage, read_form(passage))
    header = yield from read_header(passage, header_block)
    blocks = [block for block in blocks if sets_terms(block, header)]
    form_start = blocks[0].entries[0].label.start if blocks else len(passage.body)
    roots = [change.symbol for change in header.symbols if change.symbol]
    retold = yield from read_recital(passage, form_start, roots)
    prose_start = max(header.end, retold.end if retold else 0)
    terms = [] if blocks else (yield from terms_without_form(passage, header, retold))
    if not (blocks or terms or _has_memo_header(passage, header)):
        return None
    events = memo_events(header.topic, passage.body[prose_start:], bool(blocks or terms))
    undated = bool(header.day and header.day.open)
    if blocks:
        terms, undated = yield from terms_in_blocks(passage, header, blocks, events, name)
    symbols = header.symbols
    if terms:
        terms = yield from completed(passage, blocks, terms, retold)
        if "cash_in_lieu_settlement" in events:
            terms = [replace(each, effective=header.date or each.effective) for each in terms]
        if not retold:
            yield from read_ratios(passage, prose_start)
        elif retold.recital.deliverable:
            yield read_touched(passage, retold.recital.deliverable, prose_start, form_start)
    elif "position_consolidation" in events:
        symbols = consolidations(passage, symbols, header.day.date if header.day else None)
    return Draft(header, events, symbols, terms, deliverable_spans(blocks), undated)


def _has_memo_header(passage: Passage, header: Header) -> bool:
    speaks_of_options = header.number or header.symbols or _SPEAKS_OF_OPTIONS.search(passage.upper)
    return bool(header.subject and speaks_of_options)
