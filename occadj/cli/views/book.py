"""The views of `list` and `show`."""

from typing import get_args

from rich.console import Group, RenderableType

from occadj.cli.views import layout
from occadj.cli.views.layout import FAINT, STATUS_STYLES, Cell, grid, indented, line, notices, sections, text
from occadj.cli.views.sources import source_line
from occadj.cli.views.terms import terms_views
from occadj.contracts.answers import sentence_case
from occadj.engine.book import Listing
from occadj.engine.show import Story
from occadj.snapshots import SnapshotFrom, snapshot_label

_MOST_ROOTS = 3


def listing_view(listings: list[Listing]) -> RenderableType:
    rows: list[list[Cell]] = []
    for each in listings:
        more = len(each.changes) - _MOST_ROOTS
        roots = ", ".join(each.changes[:_MOST_ROOTS]) + (f" and {more} more" if more > 0 else "")
        marks = ["anticipated"] * each.anticipated + ["supplied by you"] * (each.origin == "user")
        status = text(layout.in_brackets([each.status] * (each.status != "ok")), STATUS_STYLES[each.status])
        events = layout.event_words(each.events)
        about = f"{each.company or '?'}: {events}" if each.terms_from == "memo" else str(each.subject)
        what = line(about + layout.in_brackets(marks), status)
        rows.append([each.id, str(each.date or ""), str(each.effective or ""), roots, what])
    stated = sum(each.terms_from != "memo" for each in listings)
    counts = {"memo": len(rows) - stated, "statement": stated}
    return sections(
        grid(("Memo", "Date", "Effective", "Roots", "Company and event"), rows, unbroken=(0,)),
        text(", ".join(layout.plural(count, noun) for noun, count in counts.items() if count), FAINT),
    )


def story_view(story: Story) -> RenderableType:
    if story.terms:
        terms = terms_views([story.terms], stated=story.terms_from in get_args(SnapshotFrom))
        head: RenderableType = Group(*terms, source_line(story))
    else:
        state = f"became {story.became}" if story.became else f"has no terms in force on {story.day}"
        head = text(f"{story.root} {state}", "bold")
    rows: list[list[Cell]] = []
    for change in story.timeline:
        marks = ["anticipated"] * change.anticipated + [change.status] * (
            change.status in ("partial", "conflict")
        )
        stated = change.terms_from != "memo"
        kind = snapshot_label(change.terms_from, None) if stated else layout.event_words(change.events)
        events = sentence_case(kind) + layout.in_brackets(marks)
        what = line(text(events, "bold" if change.in_force else ""), f": {'; '.join(change.changes)}")
        memo = f"#{change.memo}" if change.memo else "" if stated else "unnumbered"
        rows.append(["→" * change.in_force, str(change.effective or change.memo_date or ""), memo, what])
    checks = [text(f"ok: {check.detail}.", FAINT) for check in story.checks if check.passed]
    missing = [indented(text(f"#{memo.number}  {memo.address}")) for memo in story.missing_memos]
    return sections(
        head,
        grid(("", "Date", "Memo", "What changed"), rows),
        Group(*checks) if checks else None,
        Group(text("Cited, but not at hand:"), *missing) if missing else None,
        notices([*layout.failures(story.checks), *story.warnings]),
    )
