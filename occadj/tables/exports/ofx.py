"""The positions of an OFX or QFX download, in its SGML or its XML form."""

import html
from collections.abc import Iterator

from occadj.errors import InputError
from occadj.patterns import Pattern
from occadj.tables.documents import refuse_large_document
from occadj.tables.exports.delimited import SectionRow
from occadj.tables.exports.layouts import OFX
from occadj.tables.exports.section import Section
from occadj.tables.exports.titles import sure_day
from occadj.tables.rows import Table

_OPENING = Pattern(r"(?i) OFXHEADER | <OFX>")
_TAG = Pattern(r"< (?P<end>/)? (?P<tag>[A-Za-z][\w.]{0,40}) > (?P<text>[^<]*)")
_KINDS = {"POSOPT": "option", "POSSTOCK": "stock", "POSMF": "fund", "POSDEBT": "bond", "POSOTHER": ""}
_COLUMNS = {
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


def is_ofx(table: Table) -> bool:
    return bool(_OPENING.search(table.opening()[:400]))


def ofx_rows(table: Table) -> Iterator[SectionRow]:
    """A position names its security by an id, which a list at the end explains."""
    refuse_large_document(table, "OFX", "Export it as CSV.")
    text = table.text()
    positions, securities = _records(text)
    if "</OFX>" not in text.upper():
        raise InputError(f"{table.name}: this OFX file is cut short. Download it again.")
    if not positions:
        raise InputError(
            f"{table.name}: this OFX file holds only a history of transactions. Use {OFX.export}."
        )
    section = Section(OFX, tuple(_COLUMNS.values()))
    for line, position in positions:
        name = position.get("UNIQUEID", "")
        fields = {"TICKER": name} | securities.get(name, {}) | position
        for tag in ("DTASOF", "DTEXPIRE"):
            fields[tag] = str(sure_day(fields.get(tag, "")[:8], None) or "")
        yield section, line, [fields.get(tag, "") for tag in _COLUMNS]


def _records(text: str) -> tuple[list[tuple[int, dict[str, str]]], dict[str, dict[str, str]]]:
    positions, securities = [], {}
    statement: dict[str, str] = {}
    record: dict[str, str] | None = None
    line, offset = 1, 0
    for found in _TAG.finditer(text):
        tag, value = found["tag"].upper(), html.unescape(found["text"].strip())
        if tag in _KINDS and not found["end"]:
            line += text.count("\n", offset, offset := found.start())
            positions.append((line, record := statement | {"KIND": _KINDS[tag]}))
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
