"""Collect rows, sources and warnings, and write them as one .xlsx file: whole or not at all."""

import os
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from operator import itemgetter
from typing import Any, BinaryIO, TypeVar

import openpyxl
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from occadj.cli.output_file import OutputFile
from occadj.cli.sheets import Column, Sheet, SheetLayout
from occadj.cli.terminal import printable, tracked

Row = TypeVar("Row")
Note = tuple[str, str | None, str]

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


class Workbook:
    """The sheets of a command, and a last one with its errors, warnings and sources."""

    def __init__(self, file: OutputFile) -> None:
        self._file = file
        self._sheets: list[Sheet[Any]] = []
        self._warnings: dict[Note, None] = {}
        self._sources: dict[Note, None] = {}

    def sheet(self, layout: SheetLayout[Row]) -> Callable[[object], None]:
        """Begin a sheet, and return the function that adds a result. Its first column is the row's check."""
        check: Column[Row] = Column("Check", lambda row: layout.check(row) or "ok")
        sheet = Sheet(layout.title, [check, *layout.columns])
        self._sheets.append(sheet)

        def add_all(result: object) -> None:
            for row in layout.rows(result):
                add(row)

        def add(row: Row) -> None:
            sheet.add(row, marked=layout.check(row) is not None)
            for root, source in layout.sources(row):
                self._sources["Terms", root, source] = None
            root, warnings = layout.warnings(row)
            for each in warnings:
                self._warnings[
                    "Warning", root, f'{each.message} "{each.text}"' if each.text else each.message
                ] = None

        return add_all

    def save(self, errors: Sequence[str]) -> None:
        """Write the file, whole or not at all. `errors` name the rows that are missing from it."""
        columns: list[Column[Note]] = [
            Column(header, itemgetter(index)) for index, header in enumerate(("Kind", "Root", "Text"))
        ]
        notes = Sheet("Sources and warnings", columns)
        for error in errors:
            notes.add(("Not read", None, error), marked=True)
        inputs = (("Input", None, name) for name in filter(os.path.exists, self._file.inputs))
        for note in (*self._warnings, *self._sources, *inputs):
            notes.add(note, marked=False)
        self._file.save(partial(draw, [*self._sheets, notes], bool(errors)))


def draw(sheets: Sequence[Sheet[Any]], rows_lost: bool, stream: BinaryIO) -> None:
    """Write sheets with openpyxl: real numbers and dates with their formats, and text that stays text."""
    workbook = openpyxl.Workbook(write_only=True)
    for sheet in sheets:
        _draw_sheet(workbook.create_sheet(sheet.title), sheet, sheet.totals(rows_lost))
    workbook.save(stream)


def _draw_sheet(page: Any, sheet: Sheet[Any], totals: list[object] | None) -> None:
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


def _cell(page: Any, column: Column[Any], fill: PatternFill | None, bold: bool = False) -> Cell:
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
