"""Flatten a reply in JSON or XML into sections and rows, as if it were a table."""

from collections import Counter
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from occadj.brokers.columns import COMMON_NAMES, QUANTITIES, Role
from occadj.brokers.known_layouts import PLAIN, recognise
from occadj.brokers.layouts import Layout
from occadj.brokers.sections import Section, SectionRow, unambiguous_day
from occadj.errors import excerpt
from occadj.files.cells import column, header_keys, key_of
from occadj.files.documents import Node, text_of
from occadj.patterns import Pattern
from occadj.symbols.options import parse_option

_WORD_START = Pattern(r"(?<=[a-z])(?=[A-Z]) | _")
_SCALARS = (str, int, Decimal)
# In XML, even a single element is a list.
_NESTED_KEYS = ("product", "instrument", "contract", "security", "quick", "complete")
_MOST_COLUMNS = 500
# Tradier writes "null" for an empty list, and an XML element without children is a text.
_EMPTY_LISTS: tuple[object, ...] = ([], "", "null")


class _Enclosing(NamedTuple):
    """What the objects around a record say of it."""

    path: tuple[str, ...] = ()
    account: str | None = None
    day: str | None = None
    in_event: bool = False


class Reply:
    """The documents of one JSON or XML file: their records, and what the objects around those say."""

    def __init__(self, documents: list[Any]) -> None:
        self._documents = documents
        self._layouts: dict[Layout, None] = {}
        self._envelopes: list[tuple[Node, _Enclosing]] = []

    def rows(self) -> Iterator[SectionRow]:
        """Yield the records as rows. Each list of records is a section."""
        return self._walk(self._documents, _Enclosing())

    def empty_list(self, names: Collection[str]) -> Layout | None:
        """The layout, if a list of one of these names is empty, or the whole reply is an empty list."""
        for name in (*names, "items"):
            for item, place in self._values(name):
                if item in _EMPTY_LISTS:
                    return recognise((), header_keys(place.path))
        return PLAIN if self._documents == [[]] else None

    def omissions(self) -> Iterator[str]:
        """Say which pages and accounts the reply lacks, by the fields that its layouts declare."""
        join = "Fetch every page, and give them as one JSON array."
        for paging in dict.fromkeys(layout.paging for layout in self._layouts or [PLAIN]):
            counts = [(text_of(item), place.account) for item, place in self._values(paging.page_count)]
            for (count, _), given in Counter(counts).items():
                if count.isdecimal() and Decimal(count) > given:
                    yield f"it holds {given} of {count} pages ({paging.page_count}). {join}"
            tokens = [item for item, _ in self._values(paging.next_page)]
            if tokens and all(tokens):
                yield f"another page follows ({paging.next_page}). {join}"
            for failures, _ in self._values(paging.failures):
                for failure in failures if isinstance(failures, list) else ():
                    said = (
                        " ".join(_fields(failure, deep=True).values())
                        if isinstance(failure, Node)
                        else str(failure)
                    )
                    yield f"a part of the request failed ({excerpt(said, 120)}). Fetch it again."

    def _values(self, name: str) -> Iterator[tuple[Any, _Enclosing]]:
        """Yield each value of a field outside the records, with its place."""
        for node, place in self._envelopes if name else ():
            yield from ((item, place) for key, item in node.items() if key_of(key) == key_of(name))

    def _walk(self, values: list[Any], place: _Enclosing) -> Iterator[SectionRow]:
        """Search nested values for lists of records, noting the account and the day on the way down."""
        nodes = [each for value in values if isinstance(value, Node) for each in _keyed_by_symbol(value)]
        if any(_is_record(node, place) for node in nodes):
            yield from self._rows_of(nodes, place)
            return
        for value in values:
            if isinstance(value, list):
                yield from self._walk(value, place)
            elif isinstance(value, Node):
                inside = _inside(value, place)
                self._envelopes.append((value, inside))
                for key, item in value.items():
                    if isinstance(item, list | Node):
                        inner = inside._replace(path=(*place.path, key))
                        yield from self._walk(item if isinstance(item, list) else [item], inner)

    def _rows_of(self, nodes: list[Node], place: _Enclosing) -> Iterator[SectionRow]:
        """Yield sibling records as the rows of one section, whose header has all their fields."""
        records = [_fields(node, deep=True) for node in nodes]
        header = tuple(dict.fromkeys(key for record in records for key in record))[:_MOST_COLUMNS]
        path = header_keys(place.path)
        layout = recognise(header_keys(header), path)
        self._layouts[layout] = None
        day = unambiguous_day(place.day, None)
        title = "orders" if place.in_event else _WORD_START.sub(" ", " ".join(place.path[-2:]))
        code = "".join(path[-1:])
        section = Section(layout, header, title=title, code=code, account=place.account, day=day)
        for node, record in zip(nodes, records, strict=True):
            yield section, node.line, [record.get(key, "") for key in header]


def _names(layout: Layout, *roles: Role) -> tuple[str, ...]:
    """The keys that a field in any of the roles may have."""
    return tuple(name for role in roles for name in (*layout.declared(role), *COMMON_NAMES[role]))


def _inside(node: Node, place: _Enclosing) -> _Enclosing:
    """What is known within an object that is no record."""
    fields = _fields(node, deep=False)
    layout = recognise((), header_keys(place.path))
    return place._replace(
        account=_field_named(fields, _names(layout, Role.ACCOUNT)) or place.account,
        day=_field_named(fields, (*_names(layout, Role.REPORT_DAY), "todate")) or place.day,
        in_event=place.in_event or _field_named(fields, COMMON_NAMES[Role.TRADE]) is not None,
    )


def _is_record(node: Node, place: _Enclosing) -> bool:
    """Whether an object is one row: it names an option, or a security and a quantity.

    An order's legs are records; the order is not.
    """
    own, nested = _fields(node, deep=False), _fields(node, deep=True)
    layout = recognise(header_keys(nested), header_keys(place.path))
    if _field_named(own, (*_names(layout, *QUANTITIES), *COMMON_NAMES[Role.TRADE])) is None:
        return parse_option(_field_named(own, _names(layout, Role.SYMBOL)) or "") is not None
    securities = (*_names(layout, Role.SYMBOL, Role.ROOT, Role.UNDERLYING), "code")
    return _field_named(nested, securities) is not None or any(map(parse_option, own.values()))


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
        if key_of(key) in COMMON_NAMES[Role.DELIVERABLE] and isinstance(item, list):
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
