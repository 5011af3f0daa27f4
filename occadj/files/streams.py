"""Read a table of any length one line at a time, also from a .gz file or a pipe."""

import csv
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, cast

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.files.cells import CellError
from occadj.files.documents import is_json
from occadj.files.encodings import detect_encoding
from occadj.files.paths import display_name, opened, read_limited
from occadj.files.tables import GZIP, Table

# A line's number, and its cells or why it has none.
StreamedRow = tuple[int, list[str] | CellError]
_OPENING_BYTES = 64_000


class _Rejoined(io.RawIOBase):
    """A stream whose first bytes have been read already, and that ends at the limit. A pipe cannot seek."""

    def __init__(self, opening: bytes, rest: BinaryIO, name: str) -> None:
        self._opening, self._rest, self._name = io.BytesIO(opening), rest, name
        self._size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._opening.read(len(buffer)) or self._rest.read(len(buffer))
        self._size += len(data)
        if self._size > limits.CHAIN_BYTES:
            gigabytes = limits.CHAIN_BYTES // limits.GIGABYTE
            raise LimitError(f"{self._name}: larger than the limit of {gigabytes} GB. Split it up.")
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def _unpacked(path: str) -> Iterator[tuple[bytes, BinaryIO]]:
    """Open a file, unpacking gzip. Give its first bytes, and the stream of the rest."""
    name = display_name(path)
    with opened(path) as stream:
        opening = stream.read(_OPENING_BYTES)
        if not opening.startswith(GZIP):
            yield opening, stream
            return
        try:
            with gzip.open(io.BufferedReader(_Rejoined(opening, stream, name))) as unpacked:
                yield unpacked.read(_OPENING_BYTES), cast(BinaryIO, unpacked)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise InputError(f"{name}: not a readable .gz file ({error}). Download it again.") from None


def stream_table(path: str) -> tuple[Table, Iterator[StreamedRow] | None]:
    """Open a file as its opening and a stream of its rows. A workbook or JSON comes whole, with no stream."""
    parts = _opening_then_rows(path)
    table = cast(Table, next(parts))
    if table.is_workbook or is_json(table):
        next(parts, None)
        return table, None
    return table, cast(Iterator[StreamedRow], parts)


def _opening_then_rows(path: str) -> Iterator[Table | StreamedRow]:
    """One generator does both, so that the file is open for exactly as long as its rows are wanted."""
    name = display_name(path)
    with _unpacked(path) as (opening, rest):
        if not opening:
            raise InputError(f"{name}: it is empty. Save or download it again.")
        table = Table.checked(name, opening)
        if table.is_workbook or is_json(table):
            yield Table(name, read_limited(rest, name, limits.TABLE_BYTES, opening))
            return
        yield table
        whole = io.BufferedReader(_Rejoined(opening, rest, name))
        text = io.TextIOWrapper(whole, detect_encoding(opening, name), errors="replace")
        delimiter, number = table.delimiter, 0
        while line := text.readline(limits.TABLE_LINE_CHARACTERS):
            number += 1
            if len(line) == limits.TABLE_LINE_CHARACTERS:
                raise LimitError(
                    f"{name}: a line is past the limit of {len(line):,} characters. Is it a table?"
                )
            line = line.rstrip("\n")
            yield number, _quoted_cells(line, delimiter) if '"' in line else line.split(delimiter)


def _quoted_cells(line: str, delimiter: str) -> list[str] | CellError:
    """Split one line. No cell runs on to the next, so a stray quotation mark costs only its own row."""
    if line.count('"') % 2:
        return CellError("a quotation mark is never closed. Close it.")
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != "\t"))
    except csv.Error as error:
        return CellError(f"not a readable row ({error}). Export it again.")
