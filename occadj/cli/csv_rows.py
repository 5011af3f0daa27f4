"""Results as flat CSV rows. A text cell never starts a formula; a negative amount stays a number."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import asdict

from occadj.brokers.positions import Holding
from occadj.cli.terminal import printable
from occadj.deliverables import describe_deliverable, describe_formula
from occadj.model import Memo, Notice, Terms
from occadj.patterns import Pattern

Row = Mapping[str, object]
_FORMULA_STARTS = ("=", "+", "-", "@")
_REMEMBERED_CELLS = 100_000
_TERMS_COLUMNS = (
    *("symbol", "previous_symbol", "product", "effective", "multiplier", "strike_divisor"),
    *("contract_multiplier", "strike_reduction", "accelerated_to", "assumed"),
)


class CsvLines:
    """The rows of one series share most of their values, so each object is spelt only once."""

    def __init__(self, columns: Iterable[str]) -> None:
        self._columns = list(columns)
        self._spelt: dict[int, str] = {}
        self._kept: list[object] = []  # While an object is kept, no other takes its id.

    def header(self) -> bytes:
        return self.lines([{name: name for name in self._columns}])

    def lines(self, rows: Iterable[Row]) -> bytes:
        if len(self._kept) > _REMEMBERED_CELLS:
            self._spelt.clear()
            self._kept.clear()
        spelt, text = self._spelt, io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            [
                spelt[key] if (key := id(value)) in spelt else self._spell(value)
                for value in map(row.get, self._columns)
            ]
            for row in rows
        )
        return text.getvalue().encode()

    def _spell(self, value: object) -> str:
        self._kept.append(value)
        return self._spelt.setdefault(id(value), _cell(value))


def flat_row(result: object) -> Row:
    return asdict(result) if isinstance(result, Struct) else result if isinstance(result, Mapping) else {}


def memo_rows(memo: Memo) -> Iterator[Row]:
    """One row for each entry of terms; a memo without terms has one row too."""
    head = {
        name: getattr(memo, name)
        for name in ("source", "number", "date", "subject", "events", "anticipated", "status")
    }
    failed = [check.detail for check in memo.checks if not check.passed]
    entries: list[Terms | None] = list(memo.terms) or [None]
    for terms in entries:
        yield {
            **head,
            **{name: getattr(terms, name, None) for name in _TERMS_COLUMNS},
            "deliverable": describe_deliverable(terms.deliverable)
            if terms and terms.deliverable is not None
            else None,
            "formula": describe_formula(terms.formula) if terms and terms.formula else None,
            "warnings": (*failed, *memo.warnings),
        }


def _cell(value: object) -> str:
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
        return " ".join(f"{key}={_text(item)}" for key, item in flat_row(value).items() if item is not None)
    return str(value)


# Leading zeros and long runs of digits are account numbers, which must stay text.
_PLAIN_NUMBER = Pattern(r"-? (?: 0 | [1-9]\d{0,6} ) (?: \.\d{1,8} )?")


class OwnColumns:
    """Sections and files may differ in their headers; each name gets one column."""

    def __init__(self, holdings: Iterable[Holding]) -> None:
        self._names: dict[str, int] = {}
        self._places: dict[tuple[tuple[str, ...], int], list[int]] = {}
        for header, width in dict.fromkeys((each.header, len(each.cells)) for each in holdings):
            names = _distinct([*header, *[""] * (width - len(header))])
            self._places[header, width] = [self._names.setdefault(name, len(self._names)) for name in names]

    def names_beside(self, taken: Iterable[str]) -> list[str]:
        ours = set(taken)
        return [f"{name} (file)" if name in ours else name for name in self._names]

    def cells(self, holding: Holding) -> list[str | Decimal | None]:
        row: list[str | Decimal | None] = [None] * len(self._names)
        for place, cell in zip(self._places[holding.header, len(holding.cells)], holding.cells, strict=False):
            row[place] = Decimal(cell) if _PLAIN_NUMBER.fullmatch(cell) else cell or None
        return row


def _distinct(header: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for number, name in enumerate(header, start=1):
        seen[name] += 1
        names.append(f"column {number}" if not name else name if seen[name] == 1 else f"{name} {seen[name]}")
    return names
