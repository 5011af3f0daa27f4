"""The views of `list` and `show`."""

from rich.console import Group, RenderableType

from occadj.cli.views import layout
from occadj.cli.views.layout import FAINT, STATUS_STYLES, Cell, grid, indented, line, notices, sections, text
from occadj.cli.views.terms import terms_views
from occadj.contracts.basis import sentence_case
from occadj.history.story import History
from occadj.sources.copy import Listing

_MOST_ROOTS = 4


def listing_view(listings: list[Listing]) -> RenderableType:
    rows: list[list[Cell]] = []
    for each in listings:
        more = len(each.symbols) - _MOST_ROOTS
        roots = " ".join(each.symbols[:_MOST_ROOTS]) + (f" and {more} more" if more > 0 else "")
        marks = ["anticipated"] * each.anticipated + ["supplied by you"] * (each.origin == "user")
        events = layout.event_words(each.events) + layout.in_brackets(marks)
        rows.append(
            [each.id, str(each.date or ""), text(each.status, STATUS_STYLES[each.status]), roots, events]
        )
    return sections(
        grid(("Memo", "Date", "Status", "Symbols", "Events"), rows),
        text(layout.plural(len(rows), "memo"), FAINT),
    )


def history_view(history: History) -> RenderableType:
    if history.terms:
        head: RenderableType = Group(*terms_views([history.terms]), layout.source_line(history))
    else:
        head = text(
            f"{history.root} became {history.became}"
            if history.became
            else f"{history.root} has no terms in force",
            "bold",
        )
    rows: list[list[Cell]] = []
    for change in history.timeline:
        marks = ["anticipated"] * change.anticipated + [change.status] * (
            change.status in ("partial", "conflict")
        )
        events = sentence_case(layout.event_words(change.events)) + layout.in_brackets(marks)
        what = line(text(events, "bold" if change.in_force else ""), f": {'; '.join(change.changes)}")
        memo = f"#{change.memo}" if change.memo else "unnumbered"
        rows.append(["→" * change.in_force, str(change.effective or change.memo_date or ""), memo, what])
    checks = [text(f"ok: {check.detail}.", FAINT) for check in history.checks if check.passed]
    missing = [indented(text(f"#{memo.number}  {memo.address}")) for memo in history.missing_memos]
    return sections(
        head,
        grid(("", "Date", "Memo", "What changed"), rows),
        Group(*checks) if checks else None,
        Group(text("Cited, but not at hand:"), *missing) if missing else None,
        notices([*layout.failures(history.checks), *history.warnings]),
    )
