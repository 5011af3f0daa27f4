"""A desk's morning: carry a file, book its exercises, and list what is pending."""

import csv
import io
from itertools import pairwise

from tests.support import DESK, FIXTURES, memo_path

MERGER = ("--memo", memo_path("stock-merger"))
BOTH = (*MERGER, "--memo", memo_path("cash-in-lieu-one-line"))
POSITIONS, EXERCISES = DESK / "positions.csv", DESK / "exercises.csv"


def columns(result, *names):
    return [tuple(record[name] for name in names) for record in result.records]


def test_a_file_is_carried_from_its_own_date(run):
    result = run("adjust", "--positions", POSITIONS, *MERGER)
    assert columns(result, "account", "was", "symbol", "contracts", "changed") == [
        ("East", "ALDM240119C00030000", "BRVK1240119C00030000", 2, True),
        ("West", "ALDM240119P00035000", "BRVK1240119P00035000", -5, True),
        ("West", "HQL240119C00010000", "HQL240119C00010000", 4, False),
    ]
    assert result.status == 0
    assert (
        "2 of 3 option rows changed"
        in run("adjust", "--positions", POSITIONS, *MERGER, "--format", "table").out
    )


def test_its_csv_keeps_the_files_own_columns(run, write):
    other = write("other.csv", "symbol,Quantity,Note\nALDM240119C5,-1,=1+1\n")
    flags = "--positions", POSITIONS, "--positions", other, "--since", "2023-02-01", "--format", "csv"
    rows = list(csv.DictReader(io.StringIO(run("adjust", *flags, *MERGER).out)))
    assert [(row["Trader"], row["Quantity"], row["Note"], row["symbol (file)"]) for row in rows[2:]] == [
        ("T22", "4", "", ""),
        ("", "-1", "'=1+1", "ALDM240119C5"),
    ]


def test_what_is_anticipated_or_cannot_be_carried_is_never_dropped(run, write):
    file = write("held.csv", "FLGT240119C10,1\nCLDG241220C0.1,1\nHQL240119C10,1\n")
    memos = [
        each
        for name in ("anticipated-merger", "special-dividend-strike-reduction")
        for each in ("--memo", memo_path(name))
    ]
    result = run("adjust", "--positions", file, "--since", "2023-05-01", "--changed", *memos)
    assert (result.status, columns(result, "root", "changed")) == (3, [("FLGT", False), (None, None)])


def test_an_undated_file_needs_a_day_for_the_books_memos(run, write):
    run("add", memo_path("stock-merger"))
    file = write("held.csv", "ALDM240119C30,1\n")
    assert run("adjust", "--positions", file).status == 2
    assert run("adjust", "--positions", file, "--memo", memo_path("odd-split")).status == 3


def test_the_ledger_and_its_totals(run):
    # 2 x (36.17 - 3,000); 5 x (36.17 - 3,500); an ordinary call costs 1,000.
    ledger = run("settle", "--activity", EXERCISES, *BOTH)
    assert columns(ledger, "net_cash", "held_cash", "owed_since") == [
        ("-5927.66", "72.34", "2023-02-14"),
        ("-17319.15", "180.85", "2023-02-14"),
        ("-1000.00", "0.00", None),
    ]
    _, west = run("settle", "--activity", EXERCISES, "--totals", *BOTH).records
    assert (west["net_cash"], west["pending"], ledger.status) == ("-18319.15", [], 0)
    assert west["shares"] == [{"ticker": "BRVK", "quantity": "310"}, {"ticker": "HQL", "quantity": "100"}]


def test_unpriced_cash_leaves_a_total_unknown(run):
    _, west = run("settle", "--activity", EXERCISES, "--totals", *MERGER).records
    assert (west["net_cash"], west["known_cash"], west["pending"][0]["quantity"]) == (
        None,
        "-18500.00",
        "3.75",
    )


def test_a_bad_row_marks_its_account_and_the_rest_go_on(run, write):
    bad = "West,NOPE1240119C5,1,exercised,2023-02-08\nWest,HQL240119C10,1,exercised,2023-02-11\n"
    result = run("settle", "--activity", write("day.csv", EXERCISES.read_text() + bad), "--totals", *BOTH)
    assert columns(result, "net_cash", "complete", "bad_rows") == [("-5927.66", True, 0), (None, False, 2)]
    assert (
        result.status == 1 and "day.csv, line 5" in result.err and "line 6: The exercise date" in result.err
    )


def test_terms_are_flat_rows_that_join_by_root_and_day(run):
    result = run("terms", "--history", *BOTH)
    assert columns(result, "first_day", "last_day", "kind", "quantity", "amount") == [
        ("2023-02-07", "2023-02-13", "security", "62", None),
        ("2023-02-07", "2023-02-13", "cash_in_lieu", "0.75", None),
        ("2023-02-14", None, "security", "62", None),
        ("2023-02-14", None, "cash", None, "36.17"),
    ]
    run("add", FIXTURES / "memos")
    everything = run("terms", "--history").records
    assert not any(isinstance(value, list | dict) for row in everything for value in row.values())
    periods = list(dict.fromkeys((row["root"], row["first_day"], row["last_day"]) for row in everything))
    assert periods == sorted(periods, key=lambda period: period[:2])
    assert all(one[2] < other[1] for one, other in pairwise(periods) if one[0] == other[0])


def test_the_whole_table_is_that_of_each_root_however_little_is_remembered(run, monkeypatch):
    run("add", FIXTURES / "memos")
    everything = run("terms", "--history").records
    roots = sorted({row["root"] for row in everything})
    assert everything == [row for root in roots for row in run("terms", root, "--history").records]
    monkeypatch.setattr("occadj.engine.memos._REMEMBERED_ROOTS", 1)
    assert run("terms", "--history").records == everything


def test_terms_as_of_a_day_know_nothing_later(run):
    assert (
        columns(run("terms", "--history", "--as-of", "2023-02-10", *BOTH), "memo", "last_day")
        == [(90001, None)] * 2
    )


def test_the_list_to_chase(run):
    assert columns(run("terms", "--pending", "--as-of", "2023-02-10", *BOTH), "kind", "days_waited") == [
        ("cash_in_lieu", 3)
    ]
    assert run("terms", "--pending", "--format", "csv", *BOTH).out.startswith("root,first_day,last_day,kind,")
    assert run("terms", "--pending", *BOTH).records == []


def test_list_shows_the_company_the_day_and_the_roots(run):
    run("add", FIXTURES / "memos")
    listed = run("list", "--symbol", "ALDM", "--symbol", "ESTW1", "--event", "merger", "--event", "split")
    assert columns(listed, "company", "effective", "changes") == [
        ("Aldermoor Instruments, Inc.", "2023-02-07", ["ALDM → BRVK1"]),
        ("Dunmere Bancorp", "2023-04-04", ["DNMR → ESTW1"]),
    ]


def test_a_position_opened_before_its_root_changed_is_not_standard(run, write):
    rows = "Symbol,Quantity,Date Opened\nMRLW250117C1,10,2023-08-16\nMRLW250117C2,10,2023-10-16"
    file, memo = write("sheet.csv", rows), ("--memo", memo_path("reverse-split"))
    value = ("positions", file, *memo, "--quote", "MRLW=20", "--as-of", "2024-06-03")
    assert columns(run(*value), "complete") == [(False,), (True,)]
    carried = run("adjust", "--positions", file, *memo, "--since", "2024-06-03")
    assert columns(carried, "complete") == [(False,), (True,)]
    assert columns(run(*value, "--since", "2023-08-16"), "position_intrinsic", "complete")[0] == (
        "0.00",
        True,
    )
