"""Read memos from text: the steps, in order."""

from msgspec.structs import replace

from occadj.checks.review import review
from occadj.checks.sentences.accounting import unused_figures
from occadj.checks.status import status_of
from occadj.claims.base import Reading, Value, collect
from occadj.errors import InputError
from occadj.model import Cash, Check, Event, Memo, Terms, roots_of
from occadj.money import exactly
from occadj.parsing.passage import Passage
from occadj.parsing.prose.causes import memo_events
from occadj.parsing.prose.clauses import read_clauses
from occadj.parsing.report import evidence_of, refuse_oversized_numbers, warnings_of
from occadj.parsing.splitting import memo_spans
from occadj.parsing.terms import completeness
from occadj.parsing.terms.call_off import read_call_off
from occadj.parsing.terms.draft import read_draft
from occadj.reading.files import refuse_long_text
from occadj.reading.text import CleanText

_LONGEST_MEAN_WORD = 10


@exactly
def parse_text(raw: str, name: str, paged: bool = False, explain: bool = False) -> list[tuple[Memo, str]]:
    """Each memo in a text, with the part of the text that it was read from."""
    refuse_long_text(len(raw), name)
    text = CleanText(raw, paged)
    if not text.words:
        raise InputError(f"{name}: it holds no text. Save or download it again.")
    if _has_lost_its_spaces(text.upper):
        raise InputError(
            f"{name}: the text has lost the spaces between its words. "
            "Give the memo's PDF, or extract its text again with another tool."
        )
    passages = [Passage(text, start, end) for start, end in memo_spans(text.upper)]
    read = [(memo, passage) for passage in passages if (memo := _memo(passage, name, explain))]
    if not read:
        raise InputError(
            f"{name}: this is not an OCC memo: it has neither a memo's subject nor contract terms. "
            "Give the memo's PDF or its whole text."
        )
    return [(memo, raw if len(read) == 1 else passage.words + "\n") for memo, passage in read]


def _memo(passage: Passage, name: str, explain: bool) -> Memo | None:
    draft, claims = collect(read_draft(passage, name))
    if draft is None:
        return None
    header, terms = draft.header, draft.terms
    clauses = list(read_clauses(passage, claims, draft.lists, roots_of([*terms, *draft.symbols])))
    called_off, about_call_off = collect(read_call_off(passage, header, draft.events, terms, clauses))
    claims += [*about_call_off, *clauses]
    if called_off and not draft.events:
        draft = replace(draft, events=memo_events(header.topic, passage.body[header.end :], has_terms=True))
    if not terms and not called_off:
        claims += completeness.doubt_missing_terms(passage, header, draft.events or ["other"])
    reading = Reading(
        terms, draft.events, header.symbols, header.day.date if header.day else None, header.update, claims
    )
    findings = list(review(reading))
    checks = tuple(dict.fromkeys(each for each in findings if isinstance(each, Check)))
    warnings = warnings_of(passage, claims, findings)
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
        evidence=evidence_of(passage, [*reading.claims(Value), *unused_figures(reading)]) if explain else (),
        called_off=called_off,
    )


def _has_lost_its_spaces(upper: str) -> bool:
    glued = upper.count(" ") * _LONGEST_MEAN_WORD < len(upper)
    return glued and any(label in upper for label in ("PERCONTRACT", "OPTIONSYMBOL", "CONTRACTADJUSTMENT"))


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
