"""Flatten an export in JSON, XML or OFX into sections and rows, as if it were a table."""

import html
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from occadj.brokers import names
from occadj.brokers.layouts import OFX, recognise
from occadj.brokers.sections import (
    Section,
    SectionRow,
    unambiguous_day,
)
from occadj.errors import InputError
from occadj.files.cells import column, header_keys, key_of
from occadj.files.documents import (
    Node,
    refuse_large_document,
    text_of,
)
from occadj.files.tables import Table
from occadj.patterns import Pattern
from occadj.symbols.options import parse_option

_QUANTITY_KEYS = frozenset((*names.QUANTITY, *names.LONG_QUANTITY, *names.SHORT_QUANTITY))
_SECURITY_KEYS = frozenset((*names.SYMBOL, *names.ROOT, *names.UNDERLYING, "code"))
_HISTORY_KEYS = frozenset(names.HISTORY)
_WORD_START = Pattern(r"(?<=[a-z])(?=[A-Z]) | _")
_SCALARS = (str, int, Decimal)
# In XML, even a single element is a list.
_NESTED_KEYS = ("product", "instrument", "contract", "security", "quick")
_MOST_COLUMNS = 500


_OFX_OPENING = Pattern(r"(?i) OFXHEADER | <OFX>")
_OFX_TAG = Pattern(r"< (?P<end>/)? (?P<tag>[A-Za-z][\w.]{0,40}) > (?P<text>[^<]*)")
_OFX_KINDS = {"POSOPT": "option", "POSSTOCK": "stock", "POSMF": "fund", "POSDEBT": "bond", "POSOTHER": ""}
_OFX_COLUMNS = {
    "ACCTID": "Account",
    "DTASOF": "As of",
    "TICKER": "Symbol",
    "SECNAME": "Description",
    "KIND": "Type",
    "OPTTYPE": "Put/Call",
    "STRIKEPRICE": "Strike",
    "DTEXPIRE": "Expiration",
    "UNITS": "Quantity",
    "POSTYPE": "Side",
    "SHPERCTRCT": "Shares per contract",
    "UNITPRICE": "Price",
    "MKTVAL": "Market value",
}


class _Enclosing(NamedTuple):
    """What the objects around a record say of it."""

    path: tuple[str, ...] = ()
    account: str | None = None
    day: str | None = None
    in_event: bool = False


def record_rows(documents: Iterable[Any]) -> Iterator[SectionRow]:
    """Yield the records of JSON or XML documents as rows. Each list of records is a section."""
    return _walk(list(documents), _Enclosing())


def is_ofx(table: Table) -> bool:
    """Whether a file is OFX (or Quicken's QFX)."""
    return bool(_OFX_OPENING.search(table.opening()[:400]))


def ofx_rows(table: Table) -> Iterator[SectionRow]:
    """Yield the positions of an OFX statement as rows.

    A position names its security by an id, which a list at the end explains.
    """
    refuse_large_document(table, "OFX", "Export it as CSV.")
    text = table.text()
    positions, securities = _ofx_records(text)
    if "</OFX>" not in text.upper():
        raise InputError(f"{table.name}: this OFX file is cut short. Download it again.")
    if not positions:
        raise InputError(
            f"{table.name}: this OFX file holds only a history of transactions. Use {OFX.export}."
        )
    section = Section(OFX, tuple(_OFX_COLUMNS.values()))
    for line, position in positions:
        name = position.get("UNIQUEID", "")
        fields = {"TICKER": name} | securities.get(name, {}) | position
        for tag in ("DTASOF", "DTEXPIRE"):
            fields[tag] = str(unambiguous_day(fields.get(tag, "")[:8], None) or "")
        yield section, line, [fields.get(tag, "") for tag in _OFX_COLUMNS]


def _walk(values: list[Any], place: _Enclosing) -> Iterator[SectionRow]:
    """Search nested values for lists of records, noting the account and the day on the way down."""
    nodes = [each for value in values if isinstance(value, Node) for each in _keyed_by_symbol(value)]
    if any(map(_is_record, nodes)):
        yield from _rows_of(nodes, place)
        return
    for value in values:
        if isinstance(value, list):
            yield from _walk(value, place)
        elif isinstance(value, Node):
            fields = _fields(value, deep=False)
            account = _field_named(fields, names.ACCOUNT) or place.account
            day = _field_named(fields, (*names.REPORT_DAY, "todate")) or place.day
            in_event = place.in_event or not _HISTORY_KEYS.isdisjoint(header_keys(fields))
            for key, item in value.items():
                if isinstance(item, list | Node):
                    inner = _Enclosing((*place.path, key), account, day, in_event)
                    yield from _walk(item if isinstance(item, list) else [item], inner)


def _rows_of(nodes: list[Node], place: _Enclosing) -> Iterator[SectionRow]:
    """Yield sibling records as the rows of one section, whose header has all their fields."""
    records = [_fields(node, deep=True) for node in nodes]
    header = tuple(dict.fromkeys(key for record in records for key in record))[:_MOST_COLUMNS]
    path = header_keys(place.path)
    layout = recognise(header_keys(header), path)
    day = unambiguous_day(place.day, None)
    title = "orders" if place.in_event else _WORD_START.sub(" ", " ".join(place.path[-2:]))
    section = Section(layout, header, title=title, code="".join(path[-1:]), account=place.account, day=day)
    for node, record in zip(nodes, records, strict=True):
        yield section, node.line, [record.get(key, "") for key in header]


def _is_record(node: Node) -> bool:
    """Whether an object is one row: it names an option, or a security and a quantity.

    An order's legs are records; the order is not.
    """
    fields = _fields(node, deep=False)
    keys = header_keys(fields)
    if _QUANTITY_KEYS.isdisjoint(keys) and _HISTORY_KEYS.isdisjoint(keys):
        return parse_option(_field_named(fields, names.SYMBOL) or "") is not None
    return not _SECURITY_KEYS.isdisjoint(header_keys(_fields(node, deep=True)))


def _keyed_by_symbol(node: Node) -> list[Node]:
    """Split a map such as `{"WCC1210115C95": 3}` into records. Any other object stays whole."""
    if not any(parse_option(key) for key in node if key[-1:].isdigit() or " " in key):
        return [node]
    records = []
    for key, item in node.items():
        records.append(Node({"symbol": key}, **item if isinstance(item, Node) else {"quantity": item}))
        records[-1].line = item.line if isinstance(item, Node) else node.line
    return records


def _first_of(item: object) -> object:
    return item[0] if isinstance(item, list) and item else None


def _fields(node: Node, deep: bool) -> dict[str, str]:
    """An object's scalar fields, as text.

    With `deep`, also those of the objects inside, such as `instrument`. The outer field wins.
    """
    fields = {key: text_of(item).strip() for key, item in node.items() if isinstance(item, _SCALARS)}
    for key, item in node.items() if deep else ():
        if key_of(key) in names.DELIVERABLE and isinstance(item, list):
            fields[key] = " + ".join(_component(part) for part in item if isinstance(part, Node))
        elif isinstance(item, Node):
            fields = _fields(item, deep) | fields
        elif key_of(key) in _NESTED_KEYS and isinstance(first := _first_of(item), Node):
            fields = _fields(first, deep) | fields
    return fields


def _component(part: Node) -> str:
    """One component of a deliverable, written as a user would type it."""
    fields = _fields(part, deep=False)
    units = _field_named(fields, ("deliverableunits", "amount", "quantity")) or "?"
    is_cash = (_field_named(fields, ("assettype", "type")) or "").lower() in (
        "cash",
        "currency",
        "cash_equivalent",
    )
    return f"${units}" if is_cash else f"{units} {_field_named(fields, ('symbol',)) or '?'}"


def _field_named(fields: dict[str, str], wanted: tuple[str, ...]) -> str | None:
    index = column(header_keys(fields), wanted)
    return None if index is None else list(fields.values())[index]


def _ofx_records(text: str) -> tuple[list[tuple[int, dict[str, str]]], dict[str, dict[str, str]]]:
    """The positions with their lines, and the securities by id."""
    positions, securities = [], {}
    statement: dict[str, str] = {}
    record: dict[str, str] | None = None
    line, offset = 1, 0
    for found in _OFX_TAG.finditer(text):
        tag, value = found["tag"].upper(), html.unescape(found["text"].strip())
        if tag in _OFX_KINDS and not found["end"]:
            line += text.count("\n", offset, offset := found.start())
            positions.append((line, record := statement | {"KIND": _OFX_KINDS[tag]}))
        elif tag == "SECINFO" and not found["end"]:
            record = {}
        elif tag in ("INVPOSLIST", "SECLIST"):
            record = None
        elif value and record is not None:
            # An option's second id is its underlying's.
            if tag == "UNIQUEID" and not record:
                securities[value] = record
            record.setdefault(tag, value)
        elif value and tag in ("ACCTID", "DTASOF"):
            statement[tag] = value
    return positions, securities
