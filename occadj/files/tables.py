"""Read the rows of a delimited text file or an .xlsx workbook, whatever its encoding and delimiter."""

import csv
import datetime
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import Any, BinaryIO, TextIO, cast

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.files.encodings import decode, detect_encoding
from occadj.files.paths import display_name, opened, read_limited
from occadj.patterns import Pattern

_AS_CSV = "Export it as CSV or .xlsx."
_UNPACK = "Unpack it, and give the file inside."
_BY_FIRST_BYTES = {
    b"%PDF": f"a PDF, not a table. {_AS_CSV}",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file (.xls). Save it as .xlsx or CSV.",
    b"PAR1": f"a Parquet file. {_AS_CSV}",
    b"ARROW1": f"an Arrow or Feather file. {_AS_CSV}",
    b"SQLite format 3": f"an SQLite database. {_AS_CSV}",
    b"\x89PNG": f"a PNG picture, not a table. {_AS_CSV}",
    b"\xff\xd8\xff": f"a JPEG picture, not a table. {_AS_CSV}",
    b"BZh91": f"a bzip2 archive. {_UNPACK}",
    b"\xfd7zXZ": f"an xz archive. {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"a Zstandard archive. {_UNPACK}",
    b"7z\xbc\xaf": f"a 7-Zip archive. {_UNPACK}",
    b"{\\rtf": f"an RTF document. {_AS_CSV}",
    b"8=FIX": "a history of FIX messages. Export the positions as CSV.",
}
_BY_OPENING = (
    (Pattern(r"(?i) ! (?: type: | account | option: )"), "a Quicken QIF file, a history. Export OFX or CSV."),
    (Pattern(r"(?s) < .* schemas-microsoft-com:office:spreadsheet"), "Excel 2003 XML. Save it as .xlsx."),
    (
        Pattern(r"(?is) (?=<) .*? < (?: !doctype\ html | html | table ) [\s>]"),
        "an HTML page, whatever its name says. Open it in a spreadsheet, and save it as CSV or .xlsx.",
    ),
    (Pattern(r"ACCOUNT_INFORMATION \s+ ACT_INF"), "IBKR's TradeLog, a history. Export a Flex query."),
)
_BY_MEMBER = {
    "content.xml": "an OpenDocument file (.ods). Save it as .xlsx or CSV.",
    "Index/Document.iwa": f"an Apple Numbers file. {_AS_CSV}",
    "xl/workbook.bin": "a binary Excel file (.xlsb). Save it as .xlsx or CSV.",
    "word/document.xml": f"a Word document. {_AS_CSV}",
}

# Programs that write workbooks compute nothing. An empty text that Excel computed is marked `t="str"`.
_UNSAVED_FORMULA = re.compile(
    rb'<c\b(?![^>]{0,200}t="str")[^>]{0,200}><f\b[^<]{0,9000}(?:</f>)?(?:<v ?/>|<v></v>|</c>)'
)

_NUMBER = Pattern(r"\s* [-+(]? \d[\d.,]* \)? \s*")
_DOLLARS = Pattern(r"\$ \d{1,3} (?:,\d{3})+")

Row = tuple[int, list[str]]
_DELIMITERS = ("\t", ";", "|", ",")
_SNIFFED_LINES = 60
_ENDING_BYTES = 8000
GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class Table:
    """A file of rows, held in memory: delimited text, a workbook, JSON or XML. `name` is for messages."""

    name: str
    data: bytes

    @classmethod
    def read(cls, path: "TableSource") -> "Table":
        """Read a file or standard input, and unpack gzip. Known formats that are no table are refused."""
        if isinstance(path, Table):
            return path
        name = display_name(path)
        with opened(path) as stream:
            data = read_limited(stream, name, limits.TABLE_BYTES)
        return cls.checked(name, _unpacked(data, name) if data.startswith(GZIP) else data)

    @classmethod
    def checked(cls, name: str, data: bytes) -> "Table":
        """Make a table of a file's bytes, or of its first ones, unless it is of a format that is no table."""
        table = cls(name, data)
        _refuse_binary_formats(table.data, name)
        _refuse_text_formats(table.opening(), name)
        return table

    @property
    def is_workbook(self) -> bool:
        """Whether the file is a ZIP archive, as .xlsx is."""
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def _encoding(self) -> str:
        return detect_encoding(self.data, self.name)

    def lines(self) -> Iterator[str]:
        """Iterate over the decoded lines. One that is past the limit raises `LimitError`."""
        stream = io.TextIOWrapper(io.BytesIO(self.data), self._encoding, errors="replace")
        step = limits.TABLE_LINE_CHARACTERS // 2
        breaks = (
            self.data.find(b"\n", start, start + step) for start in range(0, len(self.data) - step, step)
        )
        # With a line break in every stretch of half the limit, no line can be past it.
        return self._measured(stream) if -1 in breaks else stream

    def _measured(self, stream: TextIO) -> Iterator[str]:
        while line := stream.readline(limits.TABLE_LINE_CHARACTERS):
            if len(line) == limits.TABLE_LINE_CHARACTERS:
                raise LimitError(
                    f"{self.name}: a line is past the limit of {len(line):,} characters. Is it a table?"
                )
            yield line

    def text(self) -> str:
        """Decode the whole file."""
        return decode(self.data, self.name)

    def opening(self) -> str:
        """Decode the start of the file, by which its format is told. A workbook gives ""."""
        if self.is_workbook:
            return ""
        return self.data[:4000].decode(detect_encoding(self.data[:4000], self.name), errors="ignore").lstrip()

    @cached_property
    def delimiter(self) -> str:
        """The delimiter that splits the most lines. A comma loses a tie: it may be a decimal comma."""
        if self.is_workbook:
            return ","
        sample = [line for line in islice(self.lines(), _SNIFFED_LINES) if line.strip()]
        if sample and sample[0].lower().startswith("sep=") and len(sample[0].rstrip("\r\n")) == len("sep=;"):
            return sample[0][4]
        unquoted = ["".join(line.split('"')[::2]) for line in sample]
        counts = {mark: sum(mark in line for line in unquoted) for mark in _DELIMITERS}
        best = max(counts.values())
        if not best:
            return ","
        common = [mark for mark in _DELIMITERS if counts[mark] * 2 > best]
        # Symbols and deliverables hold bars and semicolons too, but a header has no digits.
        without_digits = "".join(line for line in unquoted if not any(map(str.isdigit, line)))
        header = max(common, key=without_digits.count)
        return header if without_digits.count(header) > 1 and common[0] not in without_digits else common[0]

    def sheets(self) -> Iterator[tuple[str, Iterator[Row]]]:
        """Yield each sheet's title, and its rows that are not blank, with the number of their first line."""
        if self.is_workbook:
            for title, rows in self._workbook:
                yield title, _non_blank(enumerate(rows, start=1))
        else:
            yield "", _non_blank(self._text_rows())

    def rows(self) -> Iterator[Row]:
        """Iterate over the rows of all sheets in turn."""
        return chain.from_iterable(rows for _, rows in self.sheets())

    def ending(self) -> list[str]:
        """Return the last lines, where a footer would stand."""
        if self.is_workbook:
            return [" ".join(cells) for _, rows in self._workbook[-1:] for cells in rows[-_SNIFFED_LINES:]]
        # The first bytes keep a byte-order mark, and the cut falls between two characters.
        start = max(len(self.data) - _ENDING_BYTES, 4) // 4 * 4
        return (self.data[:4] + self.data[start:]).decode(self._encoding, errors="replace").splitlines()

    @cached_property
    def _workbook(self) -> list[tuple[str, list[list[str]]]]:

        return _read_workbook(self.data, self.name)

    def _text_rows(self) -> Iterator[Row]:
        delimiter = self.delimiter
        reader = csv.reader(self.lines(), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        line = 1
        try:
            for cells in reader:
                if reader.line_num > line:
                    self._refuse_swallowed_rows(cells, line, reader.line_num)
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(
                f"{self.name}, line {line}: not a readable table ({error}). Export it again."
            ) from None

    def _refuse_swallowed_rows(self, cells: list[str], first: int, last: int) -> None:
        """Raise if a cell of several lines holds rows. A stray quote runs to the next, or to the end."""
        if cells[-1].endswith("\n") and self.delimiter in cells[-1]:
            raise InputError(f"{self.name}, line {first}: a quotation mark is never closed. Close it.")
        for text in (text for cell in cells for text in cell.splitlines()[1:]):
            inner = _DOLLARS.sub("", text).split(self.delimiter)
            if len(inner) >= len(cells) > 1 and any(map(_NUMBER.fullmatch, inner)):
                raise InputError(
                    f"{self.name}, line {first}: a quotation mark makes one cell of the rows down to line "
                    f"{last}. Remove it, or close it on its own line."
                )


# A path, or a table that is in memory already, as a DataFrame's is.
TableSource = str | Table


def _non_blank(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows that hold anything, with their cells tidied."""
    for line, cells in rows:
        text = f"|{'|'.join(cells)}|"
        if not text.isprintable() or '="' in text:
            cells = list(map(tidy, cells))
        elif " |" in text or "| " in text:
            cells = list(map(str.strip, cells))
        if any(cells):
            yield line, cells


def tidy(cell: str) -> str:
    """Return a cell with single spaces, and without invisible characters."""
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        cell = cell[2:-1]  # Written so that Excel keeps it as text.
    return " ".join(
        cell.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "").replace("\0", "").split()
    )


def _unpacked(data: bytes, name: str) -> bytes:
    import gzip
    import zlib

    try:
        with gzip.open(io.BytesIO(data)) as stream:
            return read_limited(cast(BinaryIO, stream), f"{name}, unpacked", limits.TABLE_BYTES)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: not a readable .gz file ({error}). Download it again.") from None


def _read_workbook(data: bytes, name: str) -> list[tuple[str, list[list[str]]]]:
    """Return each sheet's title and rows. A formula without a saved value stays as written, with its `=`."""
    import zipfile

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        _refuse_other_archives(archive.namelist(), name)
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise LimitError(
                f"{name}: unpacked, "
                f"the workbook is past the limit of {limits.WORKBOOK_BYTES // limits.MEGABYTE} MB. "
                "Save it as CSV."
            )
        sheets = [(title, list(rows)) for title, rows in _visible_sheets(data, values=True)]
        parts = (archive.read(part) for part in archive.namelist() if part.startswith("xl/worksheets/"))
        if any(map(_UNSAVED_FORMULA.search, parts)):
            for (_, rows), (_, formulas) in zip(sheets, _visible_sheets(data, values=False), strict=True):
                for cells, written in zip(rows, formulas, strict=True):
                    cells[:] = [cell or formula for cell, formula in zip(cells, written, strict=True)]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError(
            f"{name}: not a readable .xlsx workbook ({error}). Save it again, or as CSV."
        ) from None
    return sheets


def _visible_sheets(data: bytes, *, values: bool) -> Iterator[tuple[str, Iterator[list[str]]]]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()
            yield sheet.title, (list(map(_cell_text, row)) for row in sheet.iter_rows(values_only=True))


def _cell_text(value: Any) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(getattr(value, "text", value))  # An array formula has `text`.


def _refuse_binary_formats(data: bytes, name: str) -> None:
    for mark, what in _BY_FIRST_BYTES.items():
        if data.startswith(mark):
            raise InputError(f"{name}: this is {what}")


def _refuse_text_formats(opening: str, name: str) -> None:
    for pattern, what in _BY_OPENING:
        if pattern.match(opening):
            raise InputError(f"{name}: this is {what}")


def _refuse_other_archives(members: list[str], name: str) -> None:
    """Raise `InputError` for a ZIP archive that is not an .xlsx workbook."""
    what = next((_BY_MEMBER[member] for member in members if member in _BY_MEMBER), None)
    if what:
        raise InputError(f"{name}: this is {what}")
    if "[Content_Types].xml" not in members:
        raise InputError(f"{name}: this is a ZIP archive. {_UNPACK}")
