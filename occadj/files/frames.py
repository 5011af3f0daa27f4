"""Read a pandas or Polars frame as the table that it would be in a file. Neither library is imported here."""

import csv
import datetime
import io
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from occadj.errors import InputError
from occadj.files.tables import Table
from occadj.patterns import Pattern

FRAME_NAME = "the DataFrame"
_DATE = "Date"
# What pandas and Polars call a column whose header was blank, or the same as an earlier one.
_UNNAMED = Pattern(r"Unnamed:\ \d+ (?:_level_\d+)?")
_REPEATED = Pattern(r"(?P<name>.*) (?: \.\d+ | _duplicated_\d+ )")
_ANOTHER_DATE = Pattern(r"(?i) exp | matur | last")

_Column = tuple[list[str], list[str]]


def is_frame(value: object) -> bool:
    """Whether a value is a DataFrame or LazyFrame, or a pandas Series."""
    return _is_a(value, "pandas", "DataFrame", "Series") or _is_a(value, "polars", "DataFrame", "LazyFrame")


def _is_a(value: object, library: str, *classes: str) -> bool:
    # Whoever holds a frame has imported its library.
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def is_missing(value: object) -> bool:
    """Whether a value is None, a NaN, or pandas' NA or NaT."""
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, float) or getattr(value, "shape", None) == ():
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def items_of(mapping: Any) -> Iterator[tuple[Any, Any]]:
    """The pairs of a mapping or a pandas Series, without those whose value is missing."""
    is_series = _is_a(mapping, "pandas", "Series")
    pairs = zip(mapping.index, _pandas_values(mapping), strict=True) if is_series else mapping.items()
    return (pair for pair in pairs if not is_missing(pair[1]))


def frame_table(frame: Any, *, of_quotes: bool = False) -> Table:
    """Write a frame as CSV in memory, so that it meets the same readers and checks as a file.

    A pandas index of dates is the column Date if it has no name, or if the frame is `of_quotes`.
    """
    is_pandas = _is_a(frame, "pandas", "DataFrame", "Series")
    columns = list(_pandas_columns(frame, of_quotes) if is_pandas else _polars_columns(frame))
    if not columns:
        raise InputError(f"{FRAME_NAME}: it is empty. Give one with columns and rows.")
    text = io.StringIO()
    # With every cell quoted, none can be taken for a delimiter or for the start of another format.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows(map(_as_written, zip(*(headers for headers, _ in columns), strict=True)))
    writer.writerows(zip(*(cells for _, cells in columns), strict=True))
    return Table(FRAME_NAME, text.getvalue().encode("utf-8-sig", errors="replace"))


def _as_written(header: Sequence[str]) -> list[str]:
    """Undo the names that `read_csv` makes up, so that a file's layout is still recognised."""
    names: list[str] = []
    for name in header:
        if (found := _REPEATED.fullmatch(name)) and found["name"] in names:
            name = found["name"]
        names.append("" if _UNNAMED.fullmatch(name) else name)
    return names


def _polars_columns(frame: Any) -> Iterator[_Column]:
    for series in frame.lazy().collect().get_columns():
        # Widened to a Python float, a float32 would show false digits.
        is_single = str(series.dtype) == "Float32"
        values = series.cast(str).cast(float) if is_single else series
        yield [series.name], list(map(_cell, values.to_list()))


def _pandas_columns(frame: Any, of_quotes: bool) -> Iterator[_Column]:
    """The levels of the index that hold data, then the columns. Each has a header for each level of names."""
    if frame.ndim == 1:
        frame = frame.to_frame("Price" if frame.name is None else frame.name)
    _refuse_shifted(frame)
    names = frame.columns
    if names.nlevels > 1:  # yfinance's fields and tickers, laid out as pandas writes them.
        yield list(map(_cell, names.names)), list(map(_cell, _pandas_values(frame.index)))
        headers = [list(map(_cell, name)) for name in names]
    elif names.dtype.kind == "i":  # Numbered columns: the table has no header.
        yield from (([], cells) for _, cells in _index_columns(frame, of_quotes))
        headers = [[] for _ in names]
    else:
        yield from _index_columns(frame, of_quotes)
        headers = [[_cell(name)] for name in names]
    for place, header in enumerate(headers):
        yield header, list(map(_cell, _pandas_values(frame.iloc[:, place])))


def _refuse_shifted(frame: Any) -> None:
    """Refuse what pandas makes of rows that end in a comma: each value is one column to the left."""
    has_text_for_index = frame.index.name is None and frame.index.inferred_type == "string"
    if has_text_for_index and frame.shape[1] > 2 and frame.iloc[:, -1].isna().all():
        raise InputError(
            f"{FRAME_NAME}: its index has no name and its last column is empty, so the columns may have "
            "shifted. Read the file with index_col=False, or name the index."
        )


def _index_columns(frame: Any, of_quotes: bool) -> Iterator[_Column]:
    taken = {str(name).lower() for name in frame.columns}
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        name = _cell(level.name)
        is_dates = level.inferred_type in ("date", "datetime", "datetime64", "period")
        dates_the_rows = not name or (of_quotes and not _ANOTHER_DATE.search(name))
        if is_dates and dates_the_rows:
            name = _DATE
        numbers_the_rows = not name and level.dtype.kind in "iuf"
        if not numbers_the_rows and not (name and name.lower() in taken):
            yield [name], list(map(_cell, _pandas_values(level)))


def _pandas_values(values: Any) -> list[Any]:
    """The values of a Series or an index. A float32 keeps its own shortest spelling."""
    if values.dtype.kind == "f" and values.dtype.itemsize == 4:
        return [float(str(each)) for each in values.to_numpy(dtype="float32", na_value=float("nan"))]
    return list(values.tolist())


def _cell(value: object) -> str:
    if isinstance(value, str):
        return value
    if is_missing(value):
        return ""
    if isinstance(value, float):
        # A column of counts turns to floats once one is missing.
        return f"{Decimal(repr(float(value))):f}".removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return str(value.date()) if value.time() == datetime.time() else value.isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else str(value)
