"""The visible sheets of an .xlsx workbook, as rows of text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.tables.formats import refuse_other_archives

# Programs that write workbooks compute nothing. An empty text that Excel computed is marked `t="str"`.
_UNSAVED_FORMULA = re.compile(
    rb'<c\b(?![^>]{0,200}t="str")[^>]{0,200}><f\b[^<]{0,9000}(?:</f>)?(?:<v ?/>|<v></v>|</c>)'
)


def read_sheets(data: bytes, name: str) -> list[tuple[str, list[list[str]]]]:
    """Each sheet's title and rows. A formula without a saved value is given as written, with its `=`."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        refuse_other_archives(archive.namelist(), name)
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise LimitError(
                f"{name}: unpacked, "
                f"the workbook is past the limit of {limits.WORKBOOK_BYTES // limits.MEGABYTE} MB. "
                "Save it as CSV."
            )
        sheets = [(title, list(rows)) for title, rows in _sheets(data, values=True)]
        parts = (archive.read(part) for part in archive.namelist() if part.startswith("xl/worksheets/"))
        if any(map(_UNSAVED_FORMULA.search, parts)):
            for (_, rows), (_, formulas) in zip(sheets, _sheets(data, values=False), strict=True):
                for cells, written in zip(rows, formulas, strict=True):
                    cells[:] = [cell or formula for cell, formula in zip(cells, written, strict=True)]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError(
            f"{name}: not a readable .xlsx workbook ({error}). Save it again, or as CSV."
        ) from None
    return sheets


def _sheets(data: bytes, values: bool) -> Iterator[tuple[str, Iterator[list[str]]]]:
    with warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()
            yield sheet.title, (list(map(_text, row)) for row in sheet.iter_rows(values_only=True))


def _text(value: Any) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(getattr(value, "text", value))  # An array formula has `text`.
