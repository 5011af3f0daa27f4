"""Collect rows, sources and warnings, and write them as one .xlsx file: whole or not at all."""

import contextlib
import os
import tempfile
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, BinaryIO, Literal, NamedTuple

import openpyxl
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from occadj.cli.terminal import printable, say, tracked
from occadj.errors import OccadjError, UsageError, excerpt
from occadj.model import Notice
from occadj.money import ZERO, exactly

Kind = Literal["text", "count", "money", "number", "date"]
_MOST_ROWS = 1_048_000


class Column(NamedTuple):
    header: str
    kind: Kind = "text"
    summed: bool = False


class Sheet:
    """With a check, the first column says of each row whether it is ok, or what is wrong with it."""

    def __init__(self, title: str, columns: Sequence[Column], with_check: bool = True) -> None:
        self.title = title
        self.columns = [Column("Check"), *columns] if with_check else list(columns)
        self.rows: list[tuple[Sequence[object], bool]] = []
        self._with_check = with_check

    def add(self, cells: Sequence[object], fault: str | None = None) -> None:
        """A row with a `fault` is marked in words as well as in colour."""
        if len(self.rows) == _MOST_ROWS:
            raise OccadjError(f"a sheet holds {_MOST_ROWS:,} rows, and there are more. Use --format csv.")
        self.rows.append(((fault or "ok", *cells) if self._with_check else cells, fault is not None))

    @exactly
    def totals(self, rows_lost: bool) -> list[object] | None:
        """The label says so where a sum leaves something out, or holds a doubt."""
        summed = [index for index, column in enumerate(self.columns) if column.summed]
        if not summed or not self.rows:
            return None
        line: list[object] = [None] * len(self.columns)
        for index in summed:
            figures = [cell for cells, _ in self.rows if isinstance(cell := cells[index], Decimal | int)]
            line[index] = sum(figures, ZERO) if figures else None
        blanks = any(cells[index] is None for cells, _ in self.rows for index in summed)
        doubts = any(marked for _, marked in self.rows)
        line[0] = "Total" + (" (incomplete)" if blanks or rows_lost else " (in doubt)" if doubts else "")
        return line


class Workbook:
    def __init__(self, path: str, inputs: Iterable[str | os.PathLike[str]]) -> None:
        self.path = Path(path)
        self._inputs = list(dict.fromkeys(map(str, inputs)))
        self._sheets: list[Sheet] = []
        self._notes: dict[tuple[str, str, str], None] = {}
        if self.path.suffix.lower() != ".xlsx":
            raise UsageError(
                f"--output {excerpt(path)}: the name must end in .xlsx. For CSV, use --format csv."
            )
        if any(_same_file(self.path, each) for each in self._inputs):
            raise UsageError(f"--output {path} is also an input, and would be lost. Choose another name.")

    def sheet(self, title: str, columns: Sequence[Column]) -> Sheet:
        self._sheets.append(Sheet(title, columns))
        return self._sheets[-1]

    def cite(self, root: str, source: str) -> None:
        self._notes["Terms", root, source] = None

    def warn(self, root: str, notices: Iterable[Notice]) -> None:
        for notice in notices:
            self._notes["Warning", root, notice.message + (f' "{notice.text}"' if notice.text else "")] = None

    def save(self, errors: Sequence[str]) -> None:

        notes = Sheet(
            "Sources and warnings", [Column("Kind"), Column("Root"), Column("Text")], with_check=False
        )
        for error in errors:
            notes.add(("Not read", None, error), fault=error)
        for kind, root, words in sorted(self._notes, key=lambda note: note[0] == "Terms"):
            notes.add((kind, root, words))
        for name in filter(os.path.exists, self._inputs):
            notes.add(("Input", None, name))
        draft = None
        try:
            handle, draft = tempfile.mkstemp(".tmp", f".{self.path.name}.", self.path.parent)
            with os.fdopen(handle, "wb") as stream:
                draw([*self._sheets, notes], bool(errors), stream)
            Path(draft).chmod(0o666 & ~_umask())
            Path(draft).replace(self.path)
        except OSError as error:
            raise OccadjError(
                f"{self.path}: the workbook cannot be written ({error.strerror}). "
                "Close it if it is open, or choose another path."
            ) from None
        finally:
            with contextlib.suppress(OSError):
                Path(draft or "").unlink()
        say(f"wrote {self.path}.")


def _same_file(path: Path, other: str) -> bool:
    try:
        return path.samefile(other)
    except (OSError, ValueError):
        return False


def _umask() -> int:
    """A temporary file is private, but a supervisor must be able to open this one."""
    mask = os.umask(0)
    os.umask(mask)
    return mask


_FORMATS = {
    "text": "General",
    "count": "#,##0",
    "money": "#,##0.00",
    "number": "General",
    "date": "yyyy-mm-dd",
}
_MEASURED_ROWS = 500
_WIDEST = 70
# A width is counted in digits, and capitals are wider.
_CAPITALS = 1.2
_LINE_POINTS, _MOST_LINES = 15, 20
_LONGEST_TEXT = 32_000
_HEADER = PatternFill("solid", fgColor="DDE3EA")
_MARKED = PatternFill("solid", fgColor="FFF2B3")


def draw(sheets: Sequence[Sheet], rows_lost: bool, stream: BinaryIO) -> None:
    workbook = openpyxl.Workbook(write_only=True)
    for sheet in sheets:
        _draw_sheet(workbook.create_sheet(sheet.title), sheet, sheet.totals(rows_lost))
    workbook.save(stream)


def _draw_sheet(page: Any, sheet: Sheet, totals: list[object] | None) -> None:
    columns = sheet.columns
    measured = [cells for cells, _ in sheet.rows[:_MEASURED_ROWS]] + ([totals] if totals else [])
    for index, column in enumerate(columns):
        longest = max(len(column.header) + 2, *(_width(cells[index]) for cells in measured), 0)
        page.column_dimensions[get_column_letter(index + 1)].width = min(longest, _WIDEST) * _CAPITALS + 3
    # Not every program fits a row to its wrapped text by itself.
    for number, (cells, _) in enumerate(sheet.rows, start=2):
        if (longest := max(len(cell) if isinstance(cell, str) else 0 for cell in cells)) > _WIDEST:
            page.row_dimensions[number].height = min(-(-longest // _WIDEST), _MOST_LINES) * _LINE_POINTS
    page.freeze_panes = "A2"
    page.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(sheet.rows) + 1}"
    page.print_title_rows = "1:1"
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
    header = [_cell(page, column, _HEADER, bold=True) for column in columns]
    page.append(_filled(header, [column.header for column in columns]))
    # A row is written out as it is appended, so one set of styled cells serves for all.
    plain, marked = ([_cell(page, column, fill) for column in columns] for fill in (None, _MARKED))
    for cells, is_marked in tracked(sheet.rows, "Writing", len(sheet.rows)):
        page.append(_filled(marked if is_marked else plain, cells))
    if totals:
        last = [_cell(page, column, None, bold=True) for column in columns]
        for cell in last:
            cell.border = Border(top=Side("thin"))
        page.append(_filled(last, totals))


def _width(value: object) -> int:
    return len(f"{value:,.2f}" if isinstance(value, Decimal | int) else str(value or ""))


def _cell(page: Any, column: Column, fill: PatternFill | None, bold: bool = False) -> Cell:
    cell = WriteOnlyCell(page)
    cell.number_format = _FORMATS[column.kind]
    is_text = column.kind == "text"
    cell.alignment = Alignment(
        horizontal="left" if is_text or column.kind == "date" else "right",
        vertical="top",
        wrap_text=is_text,
        indent=1,
    )
    cell.font = Font(name="Calibri", size=11, bold=bold)
    cell.quotePrefix = is_text
    if fill:
        cell.fill = fill
    return cell


def _filled(cells: list[Cell], values: Sequence[Any]) -> list[Cell]:
    for cell, value in zip(cells, values, strict=True):
        cell.value = printable(value)[:_LONGEST_TEXT] if isinstance(value, str) else value
        if isinstance(value, str):
            cell.data_type = "s"  # Else a leading = would make it a formula.
    return cells
