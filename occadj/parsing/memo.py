"""Read memos from text: the steps, in order."""

from typing import NamedTuple

from msgspec.structs import replace

from occadj.checks.review import review
from occadj.checks.status import status_of
from occadj.claims import Reader, Reading, Value, collect
from occadj.errors import InputError
from occadj.model import Cash, Check, Event, Memo, SymbolChange, Terms
from occadj.money import exactly
from occadj.parsing.form.binding import read_form
from occadj.parsing.form.blocks import group_entries
from occadj.parsing.passage import Passage
from occadj.parsing.prose.causes import memo_events
from occadj.parsing.prose.ratios import read_ratios
from occadj.parsing.prose.recital import read_recital, read_touched
from occadj.parsing.report import evidence_of, refuse_oversized_numbers, warnings_of
from occadj.parsing.splitting import memo_spans
from occadj.parsing.terms import completeness
from occadj.parsing.terms.assembly import completed, sets_terms, terms_in_blocks
from occadj.parsing.terms.header import Header, read_header
from occadj.parsing.terms.symbol_changes import consolidations
from occadj.parsing.terms.without_form import terms_without_form
from occadj.patterns import Pattern
from occadj.reading.files import refuse_long_text
from occadj.reading.text import CleanText

_SPEAKS_OF_OPTIONS = Pattern(r"\bOCC\b | OPTION | FUTURES | POSITION\ CONSOLIDATION")


@exactly
def parse_text(raw: str, name: str, paged: bool = False, explain: bool = False) -> list[tuple[Memo, str]]:
    """Each memo in a text, with the part of the text that it was read from."""
    refuse_long_text(len(raw), name)
    text = CleanText(raw, paged)
    if not text.words:
        raise InputError(f"{name}: it holds no text. Save or download it again.")
    passages = [Passage(text, start, end) for start, end in memo_spans(text.upper)]
    read = [(memo, passage) for passage in passages if (memo := _memo(passage, name, explain))]
    if not read:
        raise InputError(
            f"{name}: this is not an OCC memo: it has neither a memo's subject nor contract terms. "
            "Give the memo's PDF or its whole text."
        )
    return [(memo, raw if len(read) == 1 else passage.words + "\n") for memo, passage in read]


class _Draft(NamedTuple):
    """What the readers make of a memo, before any of it is checked."""

    header: Header
    events: list[Event]
    symbols: list[SymbolChange]
    terms: list[Terms]
    undated: bool


def _memo(passage: Passage, name: str, explain: bool) -> Memo | None:
    draft, claims = collect(_read(passage, name))
    if draft is None:
        return None
    header, terms = draft.header, draft.terms
    reading = Reading(terms, draft.events, header.symbols, header.day.date if header.day else None, claims)
    findings = list(review(reading))
    checks = tuple(dict.fromkeys(each for each in findings if isinstance(each, Check)))
    warnings = warnings_of(passage, [*claims, *findings])
    refuse_oversized_numbers(warnings, name)
    return Memo(
        source=name,
        number=header.number,
        date=header.date,
        subject=header.subject,
        events=_all_events(draft.events, terms),
        anticipated="ANTICIPATED" in header.topic or (draft.undated and bool(terms)),
        update=header.update,
        references=header.references,
        status=status_of(terms, checks, warnings),
        symbols=tuple(draft.symbols),
        terms=tuple(terms),
        checks=checks,
        warnings=warnings,
        evidence=evidence_of(passage, reading.claims(Value)) if explain else (),
    )


def _read(passage: Passage, name: str) -> Reader[_Draft | None]:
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
    else:
        yield from completeness.doubt_missing_terms(passage, header, events or ["other"])
        if "position_consolidation" in events:
            symbols = consolidations(passage, symbols, header.day.date if header.day else None)
    return _Draft(header, events, symbols, terms, undated)


def _has_memo_header(passage: Passage, header: Header) -> bool:
    speaks_of_options = header.number or header.symbols or _SPEAKS_OF_OPTIONS.search(passage.upper)
    return bool(header.subject and speaks_of_options)


def _all_events(events: list[Event], terms: list[Terms]) -> tuple[Event, ...]:
    implied: list[Event] = []
    if any(each.cash_in_lieu for each in terms):
        implied.append("cash_in_lieu_settlement")
    elif terms and all(
        each.deliverable and all(isinstance(part, Cash) for part in each.deliverable) for each in terms
    ):
        implied.append("cash_settlement")
    if any(each.accelerated_to for each in terms):
        implied.append("acceleration")
    named = [event for event in dict.fromkeys(events + implied) if event != "other"]
    return tuple(named) or ("other",)
