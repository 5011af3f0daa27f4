"""The rows of a delimited text file or a workbook, whatever its encoding and delimiter."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import BinaryIO, TextIO, cast

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.reading.encodings import decode, detect_encoding
from occadj.reading.files import display_name, opened, read_limited
from occadj.tables.formats import refuse_binary_formats, refuse_text_formats

Row = tuple[int, list[str]]
_DELIMITERS = ("\t", ";", "|", ",")
_SNIFFED_LINES = 60
_ENDING_BYTES = 8000
_GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class Table:
    name: str
    data: bytes

    @classmethod
    def read(cls, path: str) -> "Table":
        name = display_name(path)
        with opened(path) as stream:
            data = read_limited(stream, name, limits.TABLE_BYTES)
        table = cls(name, _unpacked(data, name) if data.startswith(_GZIP) else data)
        refuse_binary_formats(table.data, name)
        refuse_text_formats(table.opening(), name)
        return table

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def _encoding(self) -> str:
        return detect_encoding(self.data, self.name)

    def lines(self) -> Iterator[str]:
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
        common = [mark for mark in _DELIMITERS if counts[mark] * 2 > best]
        # Symbols and deliverables hold bars and semicolons too, but a header has no digits.
        wordy = "".join(line for line in unquoted if not any(map(str.isdigit, line)))
        header = max(common, key=wordy.count)
        return header if wordy.count(header) > 1 and common[0] not in wordy else common[0]

    def sheets(self) -> Iterator[tuple[str, Iterator[Row]]]:
        """Each sheet's title, and its rows that are not blank, with the number of their first line."""
        if self.is_workbook:
            for title, rows in self._workbook:
                yield title, _filled(enumerate(rows, start=1))
        else:
            yield "", _filled(self._text_rows())

    def rows(self) -> Iterator[Row]:
        return chain.from_iterable(rows for _, rows in self.sheets())

    def ending(self) -> list[str]:
        """The last lines, where a footer would stand."""
        if self.is_workbook:
            return [" ".join(cells) for _, rows in self._workbook[-1:] for cells in rows[-_SNIFFED_LINES:]]
        # The first bytes keep a byte-order mark, and the cut falls between two characters.
        start = max(len(self.data) - _ENDING_BYTES, 4) // 4 * 4
        return (self.data[:4] + self.data[start:]).decode(self._encoding, errors="replace").splitlines()

    @cached_property
    def _workbook(self) -> list[tuple[str, list[list[str]]]]:
        from occadj.tables.workbooks import read_sheets

        return read_sheets(self.data, self.name)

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
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        cell = cell[2:-1]  # Written so that Excel keeps it as text.
    return " ".join(
        cell.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "").replace("\0", "").split()
    )


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    for line, cells in rows:
        text = f"|{'|'.join(cells)}|"
        if not text.isprintable() or '="' in text:
            cells = list(map(_tidy, cells))
        elif " |" in text or "| " in text:
            cells = list(map(str.strip, cells))
        if any(cells):
            yield line, cells


def _unpacked(data: bytes, name: str) -> bytes:
    import gzip
    import zlib

    try:
        with gzip.open(io.BytesIO(data)) as stream:
            return read_limited(cast(BinaryIO, stream), f"{name}, unpacked", limits.TABLE_BYTES)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: not a readable .gz file ({error}). Download it again.") from None
