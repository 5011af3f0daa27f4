"""Results as flat CSV rows. A text cell never starts a formula; a negative amount stays a number."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import asdict

from occadj.caches import BoundedCache
from occadj.cli.terminal import printable
from occadj.deliverables import describe_deliverable, describe_formula
from occadj.model import Memo, Notice, Terms
from occadj.patterns import Pattern

if TYPE_CHECKING:
    from occadj.brokers.positions import Holding

CsvRow = Mapping[str, object]
_FORMULA_STARTS = ("=", "+", "-", "@")
_REMEMBERED_CELLS = 100_000
# Leading zeros and long runs of digits are account numbers, which must stay text.
_PLAIN_NUMBER = Pattern(r"-? (?: 0 | [1-9]\d{0,6} ) (?: \.\d{1,8} )?")
_MEMO_COLUMNS = ("source", "number", "date", "subject", "events", "anticipated", "status")
_CHECK_COLUMNS = ("name", "passed", "printed", "recomputed", "detail")
_TERMS_COLUMNS = (
    *("symbol", "previous_symbol", "product", "effective", "multiplier", "strike_divisor"),
    *("contract_multiplier", "strike_reduction", "accelerated_to", "assumed"),
)


class CsvLines:
    """Writes rows as CSV. The rows of one series share most of their values, so each is spelt only once."""

    def __init__(self, columns: Iterable[str]) -> None:
        self._columns = list(columns)
        # By id, beside the value: while that is kept, no other object takes its id.
        self._spelt: BoundedCache[int, tuple[str, object]] = BoundedCache(_REMEMBERED_CELLS)

    def header(self) -> bytes:
        """The header line."""
        return self.lines([{name: name for name in self._columns}])

    def lines(self, rows: Iterable[CsvRow]) -> bytes:
        """One line for each row."""
        known, keep, text = self._spelt.get, self._spelt.keep, io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            [
                (known(id(value)) or keep(id(value), (spelt_cell(value), value)))[0]
                for value in map(row.get, self._columns)
            ]
            for row in rows
        )
        return text.getvalue().encode()


def fields_of(result: object) -> CsvRow:
    """The fields of a record, by name."""
    if isinstance(result, Struct):
        return asdict(result)
    return result if isinstance(result, Mapping) else {}


def as_one_row(result: object) -> list[CsvRow]:
    """Flatten a record as CSV does unless a command says otherwise: one row, with a column for each field."""
    return [fields_of(result)]


def memo_rows(memo: Memo) -> Iterator[CsvRow]:
    """Flatten a memo: one row for each entry of its terms, or one if it has none."""
    head = {name: getattr(memo, name) for name in _MEMO_COLUMNS}
    failed = [check.detail for check in memo.checks if not check.passed]
    entries: list[Terms | None] = list(memo.terms) or [None]
    for terms in entries:
        deliverable = terms.deliverable if terms else None
        yield {
            **head,
            **{name: getattr(terms, name, None) for name in _TERMS_COLUMNS},
            "deliverable": None if deliverable is None else describe_deliverable(deliverable),
            "formula": describe_formula(terms.formula) if terms and terms.formula else None,
            "warnings": (*failed, *memo.warnings),
        }


def evidence_rows(memo: Memo) -> list[CsvRow]:
    """Flatten a memo's evidence: one row for each value."""
    return [{"source": memo.source, "number": memo.number, **fields_of(cited)} for cited in memo.evidence]


def check_rows(checked: Mapping[str, Any]) -> list[CsvRow]:
    """Flatten a record of `check`: one row for each check, or one if it has none."""
    head = {name: value for name, value in checked.items() if name not in ("checks", "warnings")}
    return [
        {**head, **{name: getattr(check, name, None) for name in _CHECK_COLUMNS}}
        for check in checked["checks"] or [None]
    ]


def spelt_cell(value: object) -> str:
    """A value as the text of a cell, before any quoting."""
    if isinstance(value, Decimal | int):
        return _text(value)
    text = printable(_text(value))
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, Notice):
        return value.message
    if isinstance(value, tuple | list):
        return "; ".join(map(_text, value))
    if isinstance(value, Struct | Mapping):
        return " ".join(f"{key}={_text(item)}" for key, item in fields_of(value).items() if item is not None)
    return str(value)


class OwnColumns:
    """The columns of the user's own exports, to stand beside the results of their rows.

    Sections and files may differ in their headers; each name gets one column.
    """

    def __init__(self, results: Sequence[tuple[object, "Holding"]]) -> None:
        self._results = results  # While they are kept, no other object takes their ids.
        self._holdings = {id(result): holding for result, holding in results}
        self._names: dict[str, int] = {}
        # For each header and width, where in such a row each column is.
        self._indexes: dict[tuple[tuple[str, ...], int], dict[int, int]] = {}
        for header, width in dict.fromkeys((each.header, len(each.cells)) for _, each in results):
            names = _distinct([*header, *[""] * (width - len(header))])
            self._indexes[header, width] = {
                self._names.setdefault(name, len(self._names)): index for index, name in enumerate(names)
            }

    def names_beside(self, taken: Iterable[str]) -> list[str]:
        """The headers, marked where a column of the results has taken one."""
        ours = set(taken)
        return [f"{name} (file)" if name in ours else name for name in self._names]

    def cell(self, place: int, result: object) -> str | Decimal | None:
        """The cell in one of these columns, of the row from which a result came."""
        holding = self._holdings[id(result)]
        index = self._indexes[holding.header, len(holding.cells)].get(place)
        cell = "" if index is None or index >= len(holding.cells) else holding.cells[index]
        return Decimal(cell) if _PLAIN_NUMBER.fullmatch(cell) else cell or None

    def csv_rows(self, result: object) -> list[CsvRow]:
        """Flatten a result, with its row's own cells after its fields."""
        ours = fields_of(result)
        own = {name: self.cell(place, result) for place, name in enumerate(self.names_beside(ours))}
        return [{**ours, **own}]


def _distinct(header: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for number, name in enumerate(header, start=1):
        seen[name] += 1
        if not name:
            names.append(f"column {number}")
        else:
            names.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return names
