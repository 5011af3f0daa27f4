import csv
import datetime
import gzip
import io

import pytest

from occadj.brokers.known_layouts import LAYOUTS
from occadj.brokers.positions import PositionFile
from occadj.errors import InputError
from tests.support import FIXTURES
from tests.support.workbooks import workbook

TABLES = FIXTURES / "tables"
DAY = datetime.date(2020, 12, 9)
HELD = [("WCC1210115C00095000", 3), ("AIV1210115P00045000", -2), ("XYZ210115C00050000", 1)]
# The layout, account and day that each file must give.
EXPORTS = {
    "plain.csv": ("symbols and quantities", None, None),
    "spread-columns.csv": ("symbols and quantities", None, None),
    "schwab.csv": ("Schwab positions", "Test ...111", DAY),
    "schwab-api.json": ("Schwab API", "11111111", None),
    "fidelity.csv": ("Fidelity positions", "X11111111", None),
    "fidelity-statement.csv": ("Fidelity statement", "X11111111", None),
    "fidelity-options.csv": ("Fidelity option summary", "X11111111", DAY),
    "ibkr-flex.csv": ("IBKR Flex", "U1111111", DAY),
    "ibkr-flex.xml": ("IBKR Flex XML", "U1111111", DAY),
    "ibkr-statement.csv": ("IBKR activity statement", "U1111111", DAY),
    "ibkr-tws.csv": ("IBKR TWS portfolio", None, None),
    "ibkr-portal.csv": ("IBKR portal", None, None),
    "thinkorswim-account.csv": ("thinkorswim account statement", "111111111", DAY),
    "thinkorswim-positions.csv": ("thinkorswim position statement", "111111111", DAY),
    "tastytrade.csv": ("tastytrade positions", "5W111111", None),
    "tastytrade-api.json": ("tastytrade API", "5W111111", None),
    "etrade.csv": ("E*Trade portfolio", "Test -1111", DAY),
    "etrade-api.json": ("E*Trade API", "11111111", None),
    "moomoo.csv": ("moomoo positions", None, None),
    "merrill.csv": ("Merrill holdings", "11X-11111", DAY),
    "vanguard.csv": ("Vanguard holdings", "11111111", None),
    "alpaca.json": ("Alpaca API", None, None),
    "tradier.json": ("Tradier API", None, None),
    "tradestation.json": ("TradeStation API", "11111111", None),
    "questrade.json": ("Questrade API", None, None),
    "statement.ofx": ("OFX statement", "1111", DAY),
}
HISTORIES = sorted((TABLES / "histories").iterdir())


def delimited(rows, delimiter=",", **dialect):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, **dialect).writerows(rows)
    return stream.getvalue()


def cells_of(text):
    return list(csv.reader(text.splitlines()))


def padded(text):
    """A spreadsheet fills every row up to the widest."""
    width = max(map(len, cells_of(text)))
    return delimited(row + [""] * (width - len(row)) for row in cells_of(text))


def reversed_columns(text):
    """Titles stay, and so do the two cells with which IBKR opens a row."""
    kept = 2 if "header" in text.lower() else 0
    rows = cells_of(padded(text))
    stays = [not any(row[1:]) or row[0] in ("BOF", "EOS") or "Statement" in row[0] for row in rows]
    return delimited(
        row if stay else row[:kept] + row[kept:][::-1] for row, stay in zip(rows, stays, strict=True)
    )


ENCODED = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
}
RESAVED = {
    "tabs": lambda text: delimited(cells_of(text), "\t"),
    "semicolons": lambda text: delimited(cells_of(text), ";"),
    "all quoted": lambda text: delimited(cells_of(text), quoting=csv.QUOTE_ALL),
    "a workbook": lambda text: workbook(cells_of(text)),
    "upper case": str.upper,
    "lower case": str.lower,
    "padded": padded,
    "columns reversed": reversed_columns,
}
SAVINGS = [(name, way) for name in EXPORTS for way in [*ENCODED, *(RESAVED if name.endswith(".csv") else ())]]


def facts(holdings):
    return [
        (*row[1:4], (row.account or "").lower(), row.day, row.root_hidden, row.findings) for row in holdings
    ]


def test_every_layout_has_a_fixture():
    named = {layout for layout, _, _ in EXPORTS.values()} | {refusal(path) for path in HISTORIES}
    assert [layout.name for layout in LAYOUTS if not any(layout.name in each for each in named)] == []


@pytest.mark.parametrize("name", EXPORTS)
def test_a_layout_is_named_and_read(name):
    export = PositionFile(str(TABLES / name))
    holdings = list(export)
    hides_roots = name == "thinkorswim-positions.csv"
    wanted = [(osi.replace("12101", "2101") if hides_roots else osi, count) for osi, count in HELD]
    assert [(row.option.osi, row.contracts) for row in holdings] == wanted
    assert [row.root_hidden for row in holdings] == [hides_roots, hides_roots, False]
    assert {(export.layout, row.account, row.day, row.findings) for row in holdings} == {(*EXPORTS[name], ())}


@pytest.mark.parametrize(("name", "way"), SAVINGS)
def test_a_resaving_gives_the_same_rows(read, name, way):
    text = (TABLES / name).read_text()
    holdings, messages = read((ENCODED | RESAVED)[way](text))
    assert (facts(holdings), messages) == (facts(read(text)[0]), [])


def refusal(path):
    with pytest.raises(InputError) as raised:
        next(iter(PositionFile(str(path))))
    return str(raised.value)


@pytest.mark.parametrize("way", ["semicolons", "upper case", "columns reversed", "a workbook"])
@pytest.mark.parametrize("path", HISTORIES, ids=lambda path: path.name)
def test_a_history_is_refused_with_the_export_to_use(write, path, way):
    assert "is a history" in (message := refusal(write("file", RESAVED[way](path.read_text()))))
    assert ". Use " in message
