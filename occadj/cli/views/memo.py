"""The views of `parse` and `check`."""

from rich.console import Group, RenderableType
from rich.text import Text

from occadj.cli.views import layout
from occadj.cli.views.layout import ANSWER, FAINT, FAULT, STATUS_STYLES, grid, line, notices, sections, text
from occadj.cli.views.terms import terms_views
from occadj.contracts.answers import sentence_case
from occadj.model import UNUSED, Evidence, Memo

_VERDICTS = {
    "ok": "fully read",
    "no_terms": "sets no contract terms",
    "partial": "not fully read",
    "conflict": "contradicts itself",
}


def memo_view(memo: Memo) -> RenderableType:
    facts = layout.event_words(memo.events) + "; anticipated" * memo.anticipated
    if memo.called_off:
        facts += f"; {memo.called_off.kind}" + (f" until {until}" if (until := memo.called_off.until) else "")
    facts += "; cites " + ", ".join(f"#{number}" for number in memo.references) if memo.references else ""
    head = Group(
        _title(memo), *([text(memo.subject)] if memo.subject else []), text(sentence_case(facts), FAINT)
    )
    roots = text("Symbols: " + ", ".join(memo.roots)) if memo.roots and not memo.terms else None
    return sections(
        head,
        roots,
        *terms_views(memo.terms),
        _evidence(memo),
        _unused(memo),
        notices([*layout.failures(memo.checks), *memo.warnings]),
        _verdict(memo),
    )


def checks_view(memo: Memo) -> RenderableType:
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
    return sections(_title(memo), table, notices(memo.warnings), _verdict(memo))


def _title(memo: Memo) -> Text:
    return line(
        text(sentence_case(layout.memo_name(memo.number, memo.date)), "bold"), text(f"  {memo.source}", FAINT)
    )


def _verdict(memo: Memo) -> Text:
    passed = sum(check.passed for check in memo.checks)
    tally = f"; {passed} of {layout.plural(len(memo.checks), 'check')} passed" if memo.checks else ""
    return line(text(memo.status, STATUS_STYLES[memo.status]), f": {_VERDICTS[memo.status]}{tally}")


def _evidence(memo: Memo) -> RenderableType | None:
    used = [cited for cited in memo.evidence if cited.field != UNUSED]
    rows = [(_place(cited), cited.field, text(cited.value, "bold"), cited.text) for cited in used]
    return grid((_place_heading(memo), "Field", "Value", "The memo's words"), rows) if rows else None


def _unused(memo: Memo) -> RenderableType | None:
    unused = [cited for cited in memo.evidence if cited.field == UNUSED]
    rows = [(_place(cited), text(cited.value, "bold"), cited.text) for cited in unused]
    return grid((_place_heading(memo), "Not used", "Its sentence"), rows) if rows else None


def _place(cited: Evidence) -> str:
    return f"{cited.page}:{cited.line}" if cited.page else str(cited.line)


def _place_heading(memo: Memo) -> str:
    return "Page:line" if memo.evidence[0].page else "Line"
