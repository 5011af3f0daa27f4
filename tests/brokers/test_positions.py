import csv

import pytest

from tests.support import FIXTURES
from tests.support.workbooks import workbook

TABLES = FIXTURES / "tables"
QUOTES = ("--quotes", TABLES / "quotes.csv")
VALUED = [
    ("WCC1210115C00095000", 3, "710.04", "memo"),
    ("AIV1210115P00045000", -2, "-754.22", "memo"),
    ("XYZ210115C00050000", 1, "250.00", "standard"),
]


def delimited(rows, delimiter):
    return "".join(delimiter.join(row) + "\r\n" for row in rows)


SAVED_AS = {
    "it is": lambda text: text,
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: delimited(csv.reader(text.splitlines()), "\t").encode("utf-16"),
    "semicolons": lambda text: delimited(csv.reader(text.splitlines()), ";"),
    "a workbook": lambda text: workbook(csv.reader(text.splitlines())),
    "a title and blank rows": lambda text: "My options\n\n" + text.replace("\n", "\n\n"),
    "accounting signs": lambda text: text.replace(",-2", ",(2)").replace('"-2"', '"(2)"'),
}


def valued(result):
    fields = ("symbol", "contracts", "position_intrinsic", "basis")
    return [tuple(record[name] for name in fields) for record in result.records]


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("broker", ["schwab", "fidelity", "ibkr-flex", "tastytrade", "plain"])
def test_an_export(run, broker, saved_as):
    result = run("positions", "-", *QUOTES, stdin=SAVED_AS[saved_as]((TABLES / f"{broker}.csv").read_text()))
    assert (result.status, valued(result)) == (0, VALUED)
    assert "3 option rows, 1 other skipped" in result.err


def test_each_account_may_have_its_own_header(run):
    export = "Symbol,Qty\nWCC1210115C95,3\nQty,Symbol\n-2,AIV1210115P45\n"
    assert valued(run("positions", "-", *QUOTES, stdin=export)) == VALUED[:2]


def test_an_unknown_adjusted_root_is_never_100_shares(run):
    result = run("positions", "-", *QUOTES, stdin="XYZ1210115C50,1\n")
    assert (result.status, valued(result)) == (3, [("XYZ1210115C00050000", 1, None, "unknown")])


@pytest.mark.parametrize("row", ["WCC1211345C00095000,3", "WCC1210115C95,1.5", "WCC1210115C95,"])
def test_an_unreadable_option_row_is_reported_and_the_rest_goes_on(run, write, row):
    result = run("positions", write("export.csv", f"Symbol,Quantity\n{row}\nXYZ210115C50,1\n"), *QUOTES)
    assert (result.status, valued(result)) == (1, VALUED[2:])
    assert "export.csv, line 2" in result.err


def test_missing_quotes_are_listed_together_at_the_end(run):
    result = run("positions", TABLES / "plain.csv", "--quote", "WCC=32.18")
    assert result.status == 3
    assert result.err.endswith("Add --quote 'WCC PR A=PRICE' --quote AIV=PRICE --quote XYZ=PRICE\n")


def test_the_view_marks_adjusted_contracts_and_totals(run):
    view = run("positions", TABLES / "plain.csv", *QUOTES, "--format", "table").words
    assert "* WCC1 Jan 15 2021 $95 call" in view and "* XYZ" not in view
    assert "Total 205.82" in view


@pytest.mark.parametrize("column", ["Side", "Position Type", "Type"])
def test_a_column_may_say_short(run, column):
    export = f"Symbol,Quantity,{column}\nAIV1210115P45,2,Short\n"
    assert valued(run("positions", "-", *QUOTES, stdin=export)) == VALUED[1:2]


def test_another_multiplier_is_not_valued_as_100_shares(run):
    result = run("positions", "-", *QUOTES, stdin="Symbol,Quantity,Multiplier\nXYZ210115C50,1,10\n")
    assert (result.status, result.record["basis"], result.record["intrinsic"]) == (3, "unknown", None)
