"""The views of `parse` and `check`."""

from rich.console import Group, RenderableType
from rich.text import Text

from occadj import findings
from occadj.cli.views.layout import (
    ANSWER,
    FAINT,
    FAULT,
    STATUS_STYLES,
    grid,
    line,
    sections,
    text,
    warning_list,
)
from occadj.cli.views.terms import terms_views
from occadj.cli.views.words import event_words, memo_name
from occadj.model import FLAGGED, UNUSED, Evidence, Memo
from occadj.words import plural, sentence_case

_VERDICTS = {
    "ok": "fully read",
    "no_terms": "sets no contract terms",
    "partial": "not fully read",
    "conflict": "contradicts itself",
}


def memo_view(memo: Memo) -> RenderableType:
    """Show a memo's terms, the evidence for them, its warnings and its status."""
    facts = [event_words(memo.events)]
    if memo.anticipated:
        facts.append("anticipated")
    if memo.called_off:
        until = memo.called_off.until
        facts.append(f"{memo.called_off.kind} until {until}" if until else memo.called_off.kind)
    if memo.references:
        facts.append("cites " + ", ".join(f"#{number}" for number in memo.references))
    failed = [each.as_warning() for each in findings.findings_of(memo) if each.code is findings.CONFLICT]
    head = Group(
        _title(memo),
        *([text(memo.subject)] if memo.subject else []),
        text(sentence_case("; ".join(facts)), FAINT),
    )
    roots = text("Symbols: " + ", ".join(memo.roots)) if memo.roots and not memo.terms else None
    return sections(
        head,
        roots,
        *terms_views(memo.terms),
        _evidence(memo),
        _sentences(memo, UNUSED, "Not used", "Its sentence"),
        _sentences(memo, FLAGGED, "Rule", "The flagged sentence"),
        warning_list([*failed, *memo.warnings]),
        _verdict(memo),
    )


def checks_view(memo: Memo) -> RenderableType:
    """Show each check of a memo, with the printed and the recomputed figure."""
    rows = [
        (
            text("ok", ANSWER) if check.passed else text("FAILED", FAULT),
            check.detail.rpartition(f": {check.printed}")[0] or check.name,
            check.printed or "",
            check.recomputed or "",
        )
        for check in memo.checks
    ]
    table = grid(("", "Check", "Printed", "Recomputed"), rows) if rows else None
    return sections(_title(memo), table, warning_list(memo.warnings), _verdict(memo))


def _title(memo: Memo) -> Text:
    return line(
        text(sentence_case(memo_name(memo.number, memo.date)), "bold"), text(f"  {memo.source}", FAINT)
    )


def _verdict(memo: Memo) -> Text:
    passed = sum(check.passed for check in memo.checks)
    tally = f"; {passed} of {plural(len(memo.checks), 'check')} passed" if memo.checks else ""
    return line(text(memo.status, STATUS_STYLES[memo.status]), f": {_VERDICTS[memo.status]}{tally}")


def _evidence(memo: Memo) -> RenderableType | None:
    used = [cited for cited in memo.evidence if cited.field not in (UNUSED, FLAGGED)]
    rows = [(_place(cited), cited.field, text(cited.value, "bold"), cited.text) for cited in used]
    return grid((_place_heading(memo), "Field", "Value", "The memo's words"), rows) if rows else None


def _sentences(memo: Memo, field: str, *headings: str) -> RenderableType | None:
    listed = [cited for cited in memo.evidence if cited.field == field]
    rows = [(_place(cited), text(cited.value, "bold"), cited.text) for cited in listed]
    return grid((_place_heading(memo), *headings), rows) if rows else None


def _place(cited: Evidence) -> str:
    return f"{cited.page}:{cited.line}" if cited.page else str(cited.line)


def _place_heading(memo: Memo) -> str:
    return "Page:line" if memo.evidence[0].page else "Line"
