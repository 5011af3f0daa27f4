"""Read the positions, exercises and assignments of an OFX (or Quicken QFX) statement as rows."""

import html
from collections.abc import Callable, Iterator

from occadj.brokers.known_layouts import OFX
from occadj.brokers.sections import Section, SectionRow, unambiguous_day
from occadj.errors import InputError
from occadj.files.documents import refuse_large_document
from occadj.files.tables import Table
from occadj.patterns import Pattern

_Record = dict[str, str]

_OPENING = Pattern(r"(?i) OFXHEADER | <OFX>")
_TAG = Pattern(r"""
    < (?P<end>/)? (?P<tag>[A-Za-z][\w.]{0,40}) >
    (?: \s{0,80} <!\[CDATA\[ (?P<literal>(?s:.){0,1000}?) \]\]> | (?P<text>[^<]*) )
""")
_CLOSURE = "CLOSUREOPT"
_KINDS = {
    "POSOPT": "option",
    "POSSTOCK": "stock",
    "POSMF": "fund",
    "POSDEBT": "bond",
    "POSOTHER": "",
    _CLOSURE: "option",
}
_OF_STATEMENT = ("ACCTID", "DTASOF", "CURDEF")
_DATES = ("DTASOF", "DTEXPIRE", "DTTRADE")
_NUMBERS = ("UNITS", "UNITPRICE", "MKTVAL", "STRIKEPRICE", "SHPERCTRCT")
_SHARED_COLUMNS = {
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
}
_POSITION_COLUMNS = _SHARED_COLUMNS | {"UNITPRICE": "Price", "MKTVAL": "Market value"}
_CLOSURE_COLUMNS = _SHARED_COLUMNS | {"OPTACTION": "Action", "DTTRADE": "Trade date"}


def is_ofx(table: Table) -> bool:
    """Whether a file is OFX."""
    return bool(_OPENING.search(table.opening()[:400]))


def ofx_rows(table: Table, note_section: Callable[[Section], object]) -> Iterator[SectionRow]:
    """Yield the positions of a statement, then the transactions that close an option without a trade.

    Each names its security by an id, which a list at the end explains. `note_section` is told of either
    list that the statement has, even if it is empty.
    """
    refuse_large_document(table, "OFX", "Export it as CSV.")
    text = table.text()
    tags = text.upper()
    if "</OFX>" not in tags:
        raise InputError(f"{table.name}: this OFX file is cut short. Download it again.")
    records, securities = _records(text)
    note_section(Section(OFX, ()))
    for opening, columns in (("<INVPOSLIST", _POSITION_COLUMNS), ("<INVTRANLIST", _CLOSURE_COLUMNS)):
        listed = [(line, each) for line, each in records if ("OPTACTION" in each) == ("OPTACTION" in columns)]
        # A statement in dollars gets no such column, since `adjust` prints a file's columns again.
        is_foreign = any(each["CURSYM"] != "USD" for _, each in listed)
        shown = columns | {"CURSYM": "Currency"} if is_foreign else columns
        section = Section(OFX, tuple(shown.values()))
        if listed or opening in tags:
            note_section(section)
        for line, record in listed:
            name = record.get("UNIQUEID", "")
            fields = {"TICKER": name} | securities.get(name, {}) | record
            yield section, line, [_cell(tag, fields.get(tag, "")) for tag in shown]


def _cell(tag: str, value: str) -> str:
    """A value as a table would give it. OFX has no thousands separator, so a comma is a decimal mark."""
    if tag in _DATES:
        return str(unambiguous_day(value[:8], None) or "")
    return value.replace(",", ".") if tag in _NUMBERS and "." not in value else value


def _records(text: str) -> tuple[list[tuple[int, _Record]], dict[str, _Record]]:
    """The positions and closures with their lines, and the securities by id."""
    records, securities = [], {}
    statement: _Record = {}
    record: _Record | None = None
    line, offset = 1, 0
    for found in _TAG.finditer(text):
        tag, value = found["tag"].upper(), (found["literal"] or html.unescape(found["text"] or "")).strip()
        if tag in _KINDS and not found["end"]:
            line += text.count("\n", offset, offset := found.start())
            records.append((line, record := statement | {"KIND": _KINDS[tag]}))
        elif tag == "SECINFO" and not found["end"]:
            record = {}
        elif tag in ("INVPOSLIST", "SECLIST", _CLOSURE):
            record = None
        elif value and record is not None:
            # An option's second id is its underlying's.
            if tag == "UNIQUEID" and not record:
                securities[value] = record
            record.setdefault(tag, value)
        elif value and tag in _OF_STATEMENT:
            statement[tag] = value
    for _, each in records:
        own = securities.get(each.get("UNIQUEID", ""), {}).get("CURSYM")
        each.setdefault("CURSYM", own or each.get("CURDEF", "USD"))
    return records, securities
