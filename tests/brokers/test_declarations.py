"""A layout's declarations hold for its own files alone."""

import re

import pytest

from occadj.brokers import known_layouts
from occadj.brokers.activity import ActivityFile, BadActivity
from occadj.brokers.columns import Role
from occadj.brokers.layouts import Action, Layout
from occadj.brokers.positions import PositionFile
from occadj.errors import InputError
from tests.support import FIXTURES, PROJECT

CALL = "XYZ210115C00050000"
SAMPLES = sorted(path for path in (FIXTURES / "tables").rglob("*.*") if path.suffix != ".md")


@pytest.fixture
def recipe():
    """The layout and the sample file of "Adding a broker" in the manual."""
    text = (PROJECT / "docs" / "files.md").read_text(encoding="utf-8").partition("## Adding a broker")[2]
    sample, code = re.findall(r"```\w+\n(.*?)```", text, re.DOTALL)[:2]
    return eval(code, {"Layout": Layout, "Role": Role}), sample


def readings(path):
    """All that a file gives as positions and as activity, with its errors as text."""
    results = []
    for reader in (PositionFile, ActivityFile):
        try:
            results += [str(row.error if isinstance(row, BadActivity) else row) for row in reader(str(path))]
        except InputError as error:
            results.append(str(error))
    return results


def test_the_manuals_recipe_adds_a_broker(monkeypatch, read, recipe):
    layout, sample = recipe
    monkeypatch.setattr(known_layouts, "LAYOUTS", (*known_layouts.LAYOUTS, layout))
    (row,), messages = read(sample)
    assert (row.option.osi, row.contracts, row.account, str(row.day)) == (CALL, -2, "N-17", "2020-12-09")
    assert not messages


def test_a_new_layout_changes_no_other_file(monkeypatch, write):
    greedy = Layout(
        "Newbank",
        marks=[{"Client ID", "Exposure"}],
        columns={Role.QUANTITY: "Amount | Price", Role.SYMBOL: "Account", Role.STRIKE: "Quantity"},
        dates="dmy",
        actions={Action.ASSIGNED: "Buy | Expired"},
        thousandths=True,
    )
    paths = [*SAMPLES, write("sheet.csv", f"Symbol,Desk,Amount\n{CALL},North,$600\n")]
    before = list(map(readings, paths))
    monkeypatch.setattr(known_layouts, "LAYOUTS", (greedy, *known_layouts.LAYOUTS))
    assert list(map(readings, paths)) == before


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_file_depends_on_no_layout_but_its_own(monkeypatch, path):
    fits, own = Layout.fits, set()

    def noting(layout, keys, titles):
        if fitting := fits(layout, keys, titles):
            own.add(layout)
        return fitting

    monkeypatch.setattr(Layout, "fits", noting)
    before = readings(path)
    monkeypatch.setattr(known_layouts, "LAYOUTS", [each for each in known_layouts.LAYOUTS if each in own])
    assert readings(path) == before


def test_a_common_name_does_not_outrank_a_layouts_own(held):
    assert held(f"Symbol,Size,Qty (Quantity)\n{CALL},7,2") == [(CALL, 2)]


@pytest.mark.parametrize(
    ("column", "cell", "field", "value"),
    [
        ("Multiplier", "150", "multiplier", 150),
        ("Long/Short", "Short", "contracts", -2),
        ("Deliverable", "20 XYZ", "deliverable", "20 XYZ"),
        ("Adjusted", "Y", "root_hidden", True),
        ("Name", "THIRD COMPANY ADJ", "root_hidden", True),
        ("Acct", "North", "account", "North"),
    ],
)
def test_a_column_added_to_a_known_layout_counts(read, column, cell, field, value):
    (row,), _ = read(f"Symbol,Qty (Quantity),{column}\n{CALL},2,{cell}")
    assert getattr(row, field) == value


def test_a_currency_added_to_a_known_layout_counts(read):
    (row,), _ = read(f"Symbol,Qty (Quantity),Ccy\n{CALL},2,EUR")
    assert "EUR" in row.findings[0].message


def test_a_known_layout_with_a_renamed_column_keeps_its_spelling(held):
    assert held("Ticker,Contracts,Diluted Cost\nXYZ210115C50000,2,1.10") == [(CALL, 2)]


def test_a_sheet_that_only_resembles_a_layout_keeps_its_symbols(held):
    header = "Symbol,Option Symbol,Quantity,Last Price,Current Value"
    assert held(f"{header}\nXYZ,,10,50,500\nXYZ,{CALL},2,3,600") == [(CALL, 2)]


def test_dates_added_to_a_known_layout_still_show_a_history(read):
    with pytest.raises(InputError, match="history"):
        read(f"Date,Symbol,Qty (Quantity)\n2020-12-07,{CALL},2\n2020-12-08,{CALL},1")
