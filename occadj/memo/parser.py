"""Parse the memos in a text: run the stages in order, then collect the warnings and the evidence."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec.structs import replace

from occadj import limits
from occadj.deliverables import describe_component, describe_deliverable, describe_formula
from occadj.errors import InputError, LimitError, excerpt
from occadj.files.paths import refuse_long_text
from occadj.files.text import CleanText
from occadj.findings import ENDS_EARLY, UNREAD, warnings_of
from occadj.memo.checks.review import review
from occadj.memo.checks.status import status_of
from occadj.memo.claims import NOWHERE, Claim, FindingAt, Reading, ValueRead, collect, cut_short
from occadj.memo.fields.subject import memo_events
from occadj.memo.passage import Passage, memo_spans
from occadj.memo.screening.clauses import read_clauses
from occadj.memo.screening.screen import unused_figures
from occadj.memo.terms import completeness
from occadj.memo.terms.assembly import read_draft
from occadj.memo.terms.cancellations import read_cancellation
from occadj.model import (
    FLAGGED,
    Cash,
    Check,
    Event,
    Evidence,
    Formula,
    Memo,
    Notice,
    PendingFraction,
    Security,
    Terms,
    roots_of,
)
from occadj.money import exactly
from occadj.patterns import Pattern

_OVERSIZED = Pattern(rf"(?<![\d.]) \d(?:,?\d){{{limits.WHOLE_DIGITS}}} | \.\d{{{limits.DECIMAL_PLACES + 1}}}")

_LONGEST_MEAN_WORD = 10


@exactly
def parse_text(raw: str, name: str, paged: bool = False, explain: bool = False) -> list[tuple[Memo, str]]:
    """Return each memo in a text, with the part of the text that it was read from.

    `name` is the source, for errors and `Memo.source`. A `paged` text has its pages marked, and `explain`
    fills in `Memo.evidence`.
    """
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


def _has_lost_its_spaces(upper: str) -> bool:
    glued = upper.count(" ") * _LONGEST_MEAN_WORD < len(upper)
    return glued and any(label in upper for label in ("PERCONTRACT", "OPTIONSYMBOL", "CONTRACTADJUSTMENT"))


def _memo(passage: Passage, name: str, explain: bool) -> Memo | None:
    """Read, check and screen one passage; None if it is no memo."""
    draft, claims = collect(read_draft(passage, name))
    if draft is None:
        return None
    header, terms = draft.header, draft.terms
    clauses = list(read_clauses(passage, claims, draft.lists, roots_of([*terms, *draft.symbols])))
    called_off, about_cancellation = collect(
        read_cancellation(passage, header, draft.events, terms=terms, clauses=clauses)
    )
    claims += [*about_cancellation, *clauses]
    if called_off and not draft.events:
        draft = replace(draft, events=memo_events(header.topic, passage.body[header.end :], has_terms=True))
    if not terms and not called_off:
        claims += completeness.flag_missing_terms(passage, header, draft.events or ["other"])
    reading = Reading(
        terms=terms,
        events=draft.events,
        announced=header.symbols,
        announced_date=header.effective,
        is_update=header.update,
        claims=claims,
    )
    reviewed = list(review(reading))
    checks = tuple(dict.fromkeys(each for each in reviewed if isinstance(each, Check)))
    warnings = _warnings(passage, claims, reviewed)
    _refuse_oversized_numbers(warnings, name)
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
        evidence=_evidence_of(passage, reading, reviewed) if explain else (),
        called_off=called_off,
    )


def _warnings(
    passage: Passage, claims: list[Claim], reviewed: Iterable[FindingAt | Check]
) -> tuple[Notice, ...]:
    """The memo's warnings. A cut comes first, since the other findings may only follow from it."""
    from_readers = [each for each in claims if isinstance(each, FindingAt)]
    found = from_readers + [each for each in reviewed if isinstance(each, FindingAt)]
    if not found:
        return ()
    cuts = [each for each in found if each.is_cut]
    if not cuts and _stops_too_soon(passage, from_readers):
        cuts = [cut_short("memo", passage.last_words)]
    ordered = cuts[:1] + [each for each in found if not each.is_cut]
    return warnings_of(replace(each.finding, text=passage.quote(each.span) or None) for each in ordered)


def _stops_too_soon(passage: Passage, found: list[FindingAt]) -> bool:
    """Whether the text ends early, and something is missing altogether or is unread at its very end."""
    ends_early = any(each.finding.code is ENDS_EARLY for each in found)
    spans = [each.span for each in found if each.is_unread]
    return ends_early and any(span == NOWHERE or passage.reaches_end(span[1]) for span in spans)


def _refuse_oversized_numbers(warnings: Iterable[Notice], name: str) -> None:
    """Raise a LimitError if something went unread because a number in it is too long."""
    for warning in warnings:
        if warning.code == UNREAD.name and (found := _OVERSIZED.search(warning.text or "")):
            number = (warning.text or "")[found.start() :].split()[0]
            raise LimitError(
                f"{name}: the number {excerpt(number, 30)} is past the limit of {limits.WHOLE_DIGITS} digits "
                f"and {limits.DECIMAL_PLACES} decimal places. Check the text against OCC's PDF."
            )


def _all_events(events: list[Event], terms: list[Terms]) -> tuple[Event, ...]:
    """The events that the memo names, and those that its terms imply."""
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


def _evidence_of(
    passage: Passage, reading: Reading, reviewed: list[FindingAt | Check]
) -> tuple[Evidence, ...]:
    """The rows of `--explain`: values, unused figures and flagged sentences, in the order of the text."""
    found = [each for each in (*reading.claims(FindingAt), *reviewed) if isinstance(each, FindingAt)]
    flagged = [ValueRead(FLAGGED, each.rule, each.span) for each in found if each.rule]
    evidence = []
    for each in (*reading.claims(ValueRead), *unused_figures(reading), *flagged):
        line, page = passage.locate(each.span[0])
        text = passage.quote(each.span)
        evidence.append(Evidence(field=each.field, value=_shown(each), text=text, line=line, page=page))
    return tuple(sorted(dict.fromkeys(evidence), key=lambda cited: (cited.page or 0, cited.line)))


def _shown(claim: ValueRead) -> str:
    match claim.value:
        case None:
            return "null"
        case Decimal() as figure:
            return f"{figure:f}"
        case Formula() as formula:
            return describe_formula(formula)
        case Security() | Cash() | PendingFraction() as component:
            return describe_component(component)
        case tuple() as deliverable:
            return describe_deliverable(deliverable)
        case other:
            return str(other)
