"""The views of `list` and `remove`."""

from rich.console import Group, RenderableType

from occadj.cli.views.layout import FAINT, STATUS_STYLES, Cell, grid, line, sections, text
from occadj.cli.views.words import event_words, marks
from occadj.copies import MemoCopy
from occadj.engine.book import BookEntry
from occadj.words import plural

_MOST_ROOTS = 3


class ContentsView:
    """A table of the book's memos and snapshots, with a count of each."""

    def __init__(self) -> None:
        self._rows: list[list[Cell]] = []
        self._counts = {"memo": 0, "terms snapshot": 0}

    def add(self, entry: BookEntry) -> None:
        each = entry.listing()
        is_memo = each.terms_from == "memo"
        self._counts["memo" if is_memo else "terms snapshot"] += 1
        more = len(each.changes) - _MOST_ROOTS
        roots = ", ".join(each.changes[:_MOST_ROOTS]) + (f" and {more} more" if more > 0 else "")
        about = f"{each.company or '?'}: {event_words(each.events)}" if is_memo else str(each.subject)
        about += marks({"anticipated": each.anticipated, "entered by you": each.origin == "user"})
        status = text(marks({each.status: each.status != "ok"}), STATUS_STYLES[each.status])
        self._rows.append(
            [each.id, str(each.date or ""), str(each.effective or ""), roots, line(about, status)]
        )

    def finish(self) -> RenderableType | None:
        if not self._rows:
            return None
        return sections(
            grid(("Memo", "Date", "Effective", "Roots", "Company and event"), self._rows, unbroken=(0,)),
            text(", ".join(plural(count, noun) for noun, count in self._counts.items() if count), FAINT),
        )


class RemovalsView:
    """A line for each memo or snapshot that was removed."""

    def __init__(self) -> None:
        self._labels: list[str] = []

    def add(self, entry: BookEntry) -> None:
        item = entry.item
        self._labels.append(item.memo.label if isinstance(item, MemoCopy) else f"{item.label} on {item.root}")

    def finish(self) -> RenderableType | None:
        return Group(*(text(f"Removed {label}.") for label in self._labels)) if self._labels else None
