"""Statements are kept, listed, shown, backed up and removed as memos are."""

from itertools import permutations

import pytest

from tests.support import SOURCES

REPORT = (SOURCES / "settlements.txt").read_text()


def report_of(day, shares=62):
    return REPORT.replace("05/01/23", f"05/{day:02}/23").replace("BRVK       62", f"BRVK       {shares}")


def test_a_day_on_which_nothing_changed_does_not_grow_the_book(run, book):
    run("add", "-", stdin=report_of(1))
    size = book.stat().st_size
    for day in range(2, 20):
        assert "0 added, 5 already there" in run("add", "-", stdin=report_of(day)).err
    assert (book.stat().st_size, len(run("list").records)) == (size, 5)


@pytest.mark.parametrize("days", list(permutations([(1, 62), (8, 12), (15, 62)])))
def test_the_order_of_the_reports_does_not_matter(run, days):
    for day in days:
        run("add", "-", stdin=report_of(*day))
    rows = run("terms", "BRVK1", "--history").records
    assert [(row["first_day"], row["quantity"]) for row in rows[::2]] == [
        ("2023-05-01", "62"),
        ("2023-05-08", "12"),
        ("2023-05-15", "62"),
    ]


def test_stated_terms_are_echoed_kept_and_corrected(run):
    assert "12 USO + $8.18" in run("add", "--root", "uso1", "--deliverable", "12 shares and $8.18").err
    assert run("price", "USO1200717C2.5", "--quote", "USO=20.70").record["intrinsic"] == "6.58"
    assert run("add", "--root", "USO1", "--deliverable", "12 USO + $9.18").record["outcome"] == "replaced"
    assert run("show", "USO1").record["terms"]["deliverable"][1]["amount"] == "9.18"
    assert "Strikes" not in run("show", "USO1", "--format", "table").out
    assert "Strikes" in run("show", "WCC1", "--format", "table").out


def test_backup_and_removal(run):
    run("add", SOURCES / "settlements.txt", SOURCES / "alpaca.json")
    backup = run("list", "--full").out
    run("add", "-", "--book", "restored.sqlite", stdin=backup)
    assert run("list", "--full", "--book", "restored.sqlite").out == backup
    assert len(run("list", "--ticker", "NOKA.WS").records) == 2
    assert len(run("remove", run("list", "--symbol", "CRVN").record["id"], "NOKA1").records) == 3
    assert run("price", "NOKA1").status == 1
