"""The rows of a delimited text file or a workbook, whatever its encoding and delimiter."""

import csv
import datetime
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.reading.encodings import decode, detect_encoding
from occadj.reading.files import display_name, opened, read_limited

Row = tuple[int, list[str]]
_DELIMITERS = ("\t", ";", "|", ",")
_SNIFFED_LINES = 60
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Table:
    name: str
    data: bytes

    @classmethod
    def read(cls, path: str) -> "Table":
        name = display_name(path)
        with opened(path) as stream:
            data = read_limited(stream, name, limits.TABLE_BYTES)
        if data.startswith(_OLD_EXCEL):
            raise InputError(f"{name}: this is an old or encrypted Excel file. Save it as .xlsx or CSV.")
        if data.startswith(b"%PDF"):
            raise InputError(f"{name}: this is a PDF, not a table. Export it as CSV or .xlsx.")
        return cls(name, data)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def _encoding(self) -> str:
        return detect_encoding(self.data, self.name)

    def lines(self) -> Iterator[str]:
        stream = io.TextIOWrapper(io.BytesIO(self.data), self._encoding, errors="replace")
        while line := stream.readline(limits.TABLE_LINE_CHARACTERS):
            if len(line) == limits.TABLE_LINE_CHARACTERS:
                raise LimitError(
                    f"{self.name}: a line is past the limit of {len(line):,} characters. Is it a table?"
                )
            yield line

    def text(self) -> str:
        return decode(self.data, self.name)

    def opening(self) -> str:
        if self.is_workbook:
            return ""
        return self.data[:4000].decode(detect_encoding(self.data[:4000], self.name), errors="ignore").lstrip()

    @cached_property
    def delimiter(self) -> str:
        """The one that splits the most lines. A comma loses a tie: it may be a decimal comma."""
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
        return next(mark for mark in _DELIMITERS if counts[mark] * 2 > best)

    def rows(self) -> Iterator[Row]:
        """Each row that is not blank, with the number of its first line."""
        numbered = _sheet_rows(self.data, self.name) if self.is_workbook else self._text_rows()
        for line, cells in numbered:
            cells = [cell.strip() if cell.isascii() and cell.isprintable() else _tidy(cell) for cell in cells]
            if any(cells):
                yield line, cells

    def _text_rows(self) -> Iterator[Row]:
        delimiter = self.delimiter
        reader = csv.reader(self.lines(), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        line = 1
        try:
            for cells in reader:
                # An open quote runs to the end of the file, and would swallow rows without a word.
                if reader.line_num > line and cells[-1].endswith("\n") and delimiter in cells[-1]:
                    raise InputError(f"{self.name}, line {line}: a quotation mark is never closed. Close it.")
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(
                f"{self.name}, line {line}: not a readable table ({error}). Export it again."
            ) from None


def _tidy(cell: str) -> str:
    return " ".join(
        cell.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "").replace("\0", "").split()
    )


def _sheet_rows(data: bytes, name: str) -> Iterator[Row]:
    """The rows of every sheet, one sheet after another."""
    import warnings
    import zipfile

    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > limits.WORKBOOK_BYTES
        ):
            raise LimitError(
                f"{name}: unpacked, "
                f"the workbook is past the limit of {limits.WORKBOOK_BYTES // limits.MEGABYTE} MB. "
                "Save it as CSV."
            )
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()
            yield from enumerate(map(_cell_texts, sheet.iter_rows(values_only=True)), start=1)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError(
            f"{name}: not a readable .xlsx workbook ({error}). Save it again, or as CSV."
        ) from None


def _cell_texts(values: Iterable[object]) -> list[str]:
    return [
        "" if value is None else value.isoformat() if isinstance(value, datetime.date) else str(value)
        for value in values
    ]
