"""`--output FILE.xlsx`."""

import datetime

import openpyxl
import pytest

from occadj.cli import workbook as drawing
from tests.support import DESK, SOURCES, memo_path
from tests.support.workbooks import workbook

MEMOS = ("--memo", memo_path("stock-merger"), "--memo", memo_path("cash-in-lieu-one-line"))
VALUING = ("--quote", "BRVK=50", "--as-of", "2023-03-01", *MEMOS)
OUT = ("--output", "out.xlsx")


def rows(sheet):
    header, *lines = sheet.values
    return [dict(zip(header, line, strict=False)) for line in lines]


def test_positions_for_a_supervisor(run):
    result = run("positions", DESK / "positions.csv", *VALUING, *OUT)
    sheet, notes = openpyxl.load_workbook("out.xlsx")
    east, _, unpriced, total = rows(sheet)
    assert (result.status, result.out, sheet.freeze_panes) == (3, "", "A2")
    assert (east["Total intrinsic value"], east["Expiration"]) == (272.34, datetime.datetime(2024, 1, 19))
    assert (sheet["E2"].number_format, sheet["I2"].number_format) == ("#,##0.00", "yyyy-mm-dd")
    assert (east["Check"], unpriced["Check"], sheet["B4"].fill.fill_type, sheet["B2"].fill.fill_type) == (
        "ok",
        "no value",
        "solid",
        None,
    )
    assert (total["Check"], total["Total intrinsic value"]) == ("Total (incomplete)", -1546.81)
    assert {"memo #90031 of 2023-02-14", "There is no quote for HQL."} <= {row["Text"] for row in rows(notes)}


@pytest.mark.parametrize(
    ("command", "title", "column", "value"),
    [
        (["adjust", "--positions", DESK / "positions.csv"], "Adjustments", "Trader", "T14"),
        (["adjust", "ALDM240119C30"], "Adjustments", "Now", "BRVK1240119C00030000"),
        (["settle", "--activity", DESK / "exercises.csv"], "Accounts", "Net cash", -5927.66),
        (["settle", "BRVK1240119C30"], "Ledger", "Net cash", -2963.83),
        (["terms"], "Terms", "Quantity", 62),
        (["reconcile", SOURCES / "settlements.txt"], "Reconciliation", "Outcome", "agrees"),
    ],
)
def test_each_command_writes_one(run, command, title, column, value):
    assert run(*command, *MEMOS, *OUT).status == 0
    assert rows(openpyxl.load_workbook("out.xlsx")[title])[0][column] == value


def test_text_stays_text(run, write):
    file = write("held.csv", 'Account,Symbol,Quantity,Note,Ref\n"=SUM(A1)",ALDM240119C30,1,#N/A,007\n')
    run("adjust", "--positions", file, *MEMOS, *OUT)
    cells = [
        cell
        for cell in openpyxl.load_workbook("out.xlsx").active[2]
        if cell.value in ("=SUM(A1)", "#N/A", "007")
    ]
    assert [cell.data_type for cell in cells] == ["s"] * 4


def test_a_row_that_was_not_read_is_listed(run, write):
    assert (
        run(
            "positions",
            write("held.csv", "Symbol,Quantity\nBRVK1240119C30,1\nBRVK1240119C35,x\n"),
            *VALUING,
            *OUT,
        ).status
        == 1
    )
    sheet, notes = openpyxl.load_workbook("out.xlsx")
    assert (rows(sheet)[-1]["Check"], rows(notes)[0]["Kind"]) == ("Total (incomplete)", "Not read")


def test_it_never_replaces_an_input(run, write, tmp_path):
    data = workbook([["Symbol", "Quantity"], ["BRVK1240119C30", 1]])
    (tmp_path / "link.xlsx").symlink_to(write("held.xlsx", data))
    for flags in (["held.xlsx"], [DESK / "positions.csv", "--quotes", "BRVK=held.xlsx"]):
        assert run("positions", *flags, "--output", "link.xlsx").status == 2
    assert (tmp_path / "held.xlsx").read_bytes() == data


def test_it_is_written_whole_or_not_at_all(run, write, tmp_path, monkeypatch):
    def full_disk(sheets, rows_lost, stream):
        stream.write(b"PK")
        raise OSError(28, "No space left on device")

    write("out.xlsx", "yesterday's")
    assert run("positions", "missing.csv", *OUT).status == 1
    monkeypatch.setattr(drawing, "draw", full_disk)
    result = run("terms", *MEMOS, *OUT)
    assert result.status == 1 and "No space left" in result.err
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("out.xlsx", "yesterday's")]
