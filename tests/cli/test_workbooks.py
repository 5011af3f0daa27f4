"""`--output FILE.xlsx`."""

import datetime
import os
import resource
import stat
import subprocess

import openpyxl
import pytest

from occadj.cli import workbook as drawing
from tests.support import DESK, SOURCES, memo_path
from tests.support.commands import OCCADJ, spawn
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


HELD = workbook([["Symbol", "Quantity"], ["BRVK1240119C30", 1]])
MANY_ROWS = "Symbol,Quantity\n" + "".join(f"BRVK1240119C{strike},1\n" for strike in range(1, 501))


@pytest.mark.parametrize(
    "command",
    [("positions", "-"), ("adjust", "--positions", "-"), ("positions", "a.csv", "--quotes", "BRVK=-")],
)
def test_it_never_replaces_a_workbook_on_standard_input(write, tmp_path, command):
    write("a.csv", MANY_ROWS)
    path = tmp_path / write("out.xlsx", HELD)
    with path.open("rb") as redirected:
        assert spawn(*command, *MEMOS, *OUT, stdin=redirected).status == 2
    piped = subprocess.run([*OCCADJ, *command, *MEMOS, *OUT], input=HELD, capture_output=True)
    assert (piped.returncode, path.read_bytes()) == (2, HELD)


def test_another_workbook_on_standard_input_is_read(run, write):
    write("out.xlsx", "yesterday's")
    assert run("positions", "-", *VALUING, *OUT, stdin=HELD).status == 0
    # 62 x 50 + 36.17 - 3,000
    assert rows(openpyxl.load_workbook("out.xlsx").active)[0]["Total intrinsic value"] == 136.17


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_it_keeps_the_mode_of_the_file_that_it_replaces(run, write, tmp_path, mode):
    path = tmp_path / write("out.xlsx", "yesterday's")
    path.chmod(mode)
    assert (run("terms", *MEMOS, *OUT).status, stat.S_IMODE(path.stat().st_mode)) == (0, mode)


def test_a_new_file_has_the_mode_of_the_umask(tmp_path):
    spawn("terms", *MEMOS, *OUT, umask=0o027)
    assert stat.S_IMODE((tmp_path / "out.xlsx").stat().st_mode) == 0o640


def test_it_writes_through_a_link(run, write, tmp_path):
    (tmp_path / "out.xlsx").symlink_to(write("shared/terms.xlsx", "yesterday's"))
    assert (run("terms", *MEMOS, *OUT).status, (tmp_path / "out.xlsx").is_symlink()) == (0, True)
    assert rows(openpyxl.load_workbook("shared/terms.xlsx").active)[0]["Quantity"] == 62


def test_a_link_that_leads_to_itself_is_refused(run, tmp_path):
    (tmp_path / "out.xlsx").symlink_to("out.xlsx")
    result = run("terms", *MEMOS, *OUT)
    assert result.status == 1 and "cannot be written" in result.err


@pytest.mark.parametrize(
    ("room", "held"), [(0, HELD), (500, HELD), (5000, HELD), (50_000, MANY_ROWS)], ids=range(4)
)
def test_a_full_disk_gives_one_message_and_leaves_nothing(write, tmp_path, monkeypatch, room, held):
    names = {write("out.xlsx", "yesterday's"), write("held.xlsx" if held is HELD else "held.csv", held)}
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    result = spawn(
        "positions",
        min(names),
        *VALUING,
        *OUT,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    _summary, message = result.err.splitlines()
    assert result.status == 1 and "cannot be written" in message
    assert ({each.name for each in tmp_path.iterdir()}, (tmp_path / "out.xlsx").read_text()) == (
        names,
        "yesterday's",
    )


@pytest.mark.parametrize("output_format", ["json", "table"])
def test_it_is_whole_though_nobody_reads_the_other_output(write, output_format):
    reading, writing = os.pipe()
    os.close(reading)
    flags = (*VALUING, *OUT, "--format", output_format)
    result = spawn("positions", write("held.csv", MANY_ROWS), *flags, stdout=writing, stderr=writing)
    os.close(writing)
    *positions, total = rows(openpyxl.load_workbook("out.xlsx").active)
    assert (result.status, len(positions), total["Check"]) == (0, 500, "Total")


@pytest.mark.parametrize(
    ("quantity", "status", "label"), [("1", 0, "Total 136"), ("x", 1, "Total (incomplete) 136")]
)
def test_a_table_says_so_too_when_a_row_was_lost(run, quantity, status, label):
    held = f"Symbol,Quantity\nBRVK1240119C30,1\nBRVK1240119C35,{quantity}\n"
    result = run("positions", "-", *VALUING, "--format", "table", stdin=held)
    assert result.status == status and label in result.words
