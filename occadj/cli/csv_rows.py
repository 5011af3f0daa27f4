"""Results as flat CSV rows. A text cell never starts a formula; a negative amount stays a number."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import asdict

from occadj.cli.messages import printable
from occadj.deliverables import describe_deliverable, describe_formula
from occadj.model import Memo, Notice, Terms

Row = Mapping[str, object]
_FORMULA_STARTS = ("=", "+", "-", "@")
_TERMS_COLUMNS = (
    *("symbol", "previous_symbol", "product", "effective", "multiplier", "strike_divisor"),
    *("contract_multiplier", "strike_reduction", "accelerated_to", "assumed"),
)


def csv_line(cells: Iterable[object]) -> bytes:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_cell, cells))
    return line.getvalue().encode()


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
