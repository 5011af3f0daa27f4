"""The parts that every view is made of: safe text, aligned figures, and tables that never cut."""

import datetime
import sys
from collections.abc import Iterable, Sequence
from functools import cache

from msgspec.structs import replace
from rich import box
from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.segment import Segment, Segments
from rich.table import Table
from rich.text import Text

from occadj import findings
from occadj.cli.terminal import fitted, printable
from occadj.cli.views.words import figure, is_from_a_memo, terms_line
from occadj.contracts.pricing import Price
from occadj.contracts.settlement import Settlement
from occadj.model import Notice

ANSWER = "bold green"
CAUTION = "yellow"
FAULT = "bold red"
FAINT = "dim"
STATUS_STYLES = {"ok": ANSWER, "no_terms": "bold", "partial": "bold yellow", "conflict": FAULT}
# Rich measures every cell, which takes minutes for a long export; beyond this, rows are plainly padded.
_MOST_RICH_ROWS = 300

Cell = str | Text


@cache
def _console() -> Console:
    return Console(highlight=False, markup=False, emoji=False)


def width() -> int:
    """The terminal's width in columns."""
    return _console().width


def render(view: RenderableType) -> bytes:
    """A view as the bytes to print, in the encoding of standard output."""
    console = _console()
    with console.capture() as capture:
        console.print(view, crop=False)
    lines = "\n".join(line.rstrip(" ") for line in capture.get().split("\n"))
    if console.legacy_windows:  # The old console would show the colours' codes as text.
        lines = "\n".join(Text.from_ansi(line).plain for line in lines.split("\n"))
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return fitted(lines, encoding).encode(encoding)


def text(words: object, style: str = "") -> Text:
    """Words that are safe to print, and are never read as markup."""
    return Text(printable(str(words)), style, overflow="fold")


def line(*parts: Cell) -> Text:
    """Several pieces of text as one."""
    return Text.assemble(*(text(part) if isinstance(part, str) else part for part in parts), overflow="fold")


def sections(*parts: RenderableType | None) -> Group:
    """Stack the parts that are not None, with a blank line between."""
    spaced = [each for part in parts if part is not None for each in (Text(), part)]
    return Group(*spaced[1:])


def indented(view: RenderableType) -> Padding:
    """A view, two columns further in."""
    return Padding(view, (0, 0, 0, 2), expand=False)


def on_the_point(figures: Iterable[str]) -> list[str]:
    """Pad figures so that their decimal points line up."""
    parts = [each.partition(".") for each in figures]
    before = max((len(whole) for whole, _, _ in parts), default=0)
    after = max((len(point + fraction) for _, point, fraction in parts), default=0)
    return [whole.rjust(before) + (point + fraction).ljust(after) for whole, point, fraction in parts]


def grid(
    headers: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    figures: Sequence[int] = (),
    total: str | None = None,
    unbroken: Sequence[int] = (),
) -> RenderableType:
    """A table. `figures` are the columns to align; `total` is the style of a last row that sums up.

    Figures, single words and the `unbroken` columns are never wrapped.
    """
    columns = [list(column) for column in zip(*rows, strict=True)] or [[] for _ in headers]
    for index in figures:
        aligned = on_the_point(map(str, columns[index]))
        columns[index] = [
            _restyled(cell, padded.rjust(len(headers[index])))
            for cell, padded in zip(columns[index], aligned, strict=True)
        ]
    if len(rows) > _MOST_RICH_ROWS:
        return _padded(headers, columns, figures)
    table = Table(
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        padding=(0, 1, 0, 0),
        header_style=FAINT,
        show_header=any(headers),
    )
    for index, header in enumerate(headers):
        cells = list(map(str, columns[index]))
        if not header and not any(cells):
            columns[index] = [" "] * len(cells)  # Rich takes an empty column's width from the others.
        whole = index in (*figures, *unbroken) or all(" " not in cell and len(cell) < 24 for cell in cells)
        width = max(1, *map(len, [header, *cells])) if whole else None
        label = header.rjust(width or 0) if index in figures else header
        table.add_column(text(label), overflow="fold", no_wrap=whole, min_width=width)
    for number, row in enumerate(zip(*columns, strict=True), start=1):
        cells_of_row = (text(cell) if isinstance(cell, str) else cell for cell in row)
        table.add_row(*cells_of_row, style=total if number == len(rows) else None)
    return table


def _restyled(cell: Cell, words: str) -> Cell:
    return words if isinstance(cell, str) else text(words, str(cell.style))


def _padded(headers: Sequence[str], columns: list[list[Cell]], figures: Sequence[int]) -> Segments:
    padded = []
    for index, (header, column) in enumerate(zip(headers, columns, strict=True)):
        cells = [header, *(printable(str(cell)) for cell in column)]
        width = max(map(len, cells))
        padded.append([cell.rjust(width) if index in figures else cell.ljust(width) for cell in cells])
    return Segments([Segment("  ".join(row) + "\n") for row in zip(*padded, strict=True)])


def labelled(rows: Iterable[tuple[Cell, RenderableType]]) -> Table:
    """A table with labels on the left, and what they label wrapped on the right."""
    table = Table.grid(padding=(0, 2))
    table.add_column(style=FAINT, no_wrap=True)
    table.add_column(overflow="fold")
    for label, value in rows:
        table.add_row(
            text(label) if isinstance(label, str) else label, text(value) if isinstance(value, str) else value
        )
    return table


def warning_list(warnings: Iterable[Notice]) -> Table | None:
    """List warnings, each once and with the memo's words. None if there are none."""
    table = Table.grid(padding=(0, 1))
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    for notice in dict.fromkeys(warnings):
        style = FAULT if findings.may_need_review(notice.code) else CAUTION
        quoted = text(f' "{notice.text}"' if notice.text else "", FAINT)
        table.add_row(text("!", style), line(text(notice.message, style.removeprefix("bold ")), quoted))
    return table if table.rows else None


def source_lines(answer: Price | Settlement, quoted_on: datetime.date | None = None) -> list[Text]:
    """Name an answer's terms. Those that no memo proves are spelt out, so that a typing error shows."""
    lines = [terms_line(answer, answer.expired, quoted_on)]
    if not is_from_a_memo(answer) and answer.deliverable is not None:
        lines.append(f"One contract delivers {answer.deliverable}; multiplier {figure(answer.multiplier)}")
    return [text(each, FAINT) for each in lines]


class RowsView:
    """What the views of many rows share. They keep only cells, since a file may hold 100,000 rows."""

    def __init__(self) -> None:
        self.rows: list[list[Cell]] = []
        self.warnings: dict[Notice, None] = {}

    def warn(self, root: str, warnings: Iterable[Notice]) -> None:
        """Keep warnings for the end of the view. Each says which root it is about."""
        for warning in warnings:
            named = (
                warning if root in warning.message else replace(warning, message=f"{root}: {warning.message}")
            )
            self.warnings[named] = None


def without_blank(column: int, headers: list[str], rows: list[list[Cell]]) -> None:
    """Take a column out if no row has anything in it."""
    if not any(row[column] for row in rows):
        del headers[column]
        for row in rows:
            del row[column]
