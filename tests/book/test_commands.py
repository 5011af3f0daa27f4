"""add, list, show and remove."""

import json
import sqlite3
from contextlib import closing

import pytest
from platformdirs import user_data_path

import occadj
from tests.support import FIXTURES, MEMOS, memo_path, memo_text

CHAIN = [memo_path("stock-merger"), memo_path("cash-in-lieu-one-line")]


def numbers(result):
    return [record["number"] for record in result.records]


def test_adding_twice_changes_nothing(run, book):
    first = run("add", FIXTURES / "memos", "missing.pdf")
    assert first.status == 1
    assert f"{len(MEMOS)} added, 0 already there, 1 flagged, 1 failed" in first.err
    stored = book.read_bytes()
    assert f"0 added, {len(MEMOS)} already there" in run("add", FIXTURES / "memos").err
    assert book.read_bytes() == stored


def test_the_book_answers_before_the_samples(run, write):
    run("add", write("memo.txt", memo_text("AIV1")))
    assert run("price", "AIV1", "--quote", "AIV=41.28").record["sample"] is False


def test_another_copy_replaces_only_if_it_is_read_as_well(run, write):
    whole = memo_text("mixed-merger")
    cut = write("cut.txt", whole.partition("2) $1,240")[0])
    assert run("add", cut).status == 3
    assert "replaced the copy" in run("add", write("whole.txt", whole)).err
    assert "read better" in run("add", cut).err
    assert run("list").record["status"] == "ok"


def test_a_users_correction_is_checked_marked_and_kept(run, write):
    misread = write("memo.txt", memo_text("mixed-merger", ("1) 135", "1) 153")))
    run("add", misread)
    fields = run("parse", misread).record | {"status": "ok"}
    assert run("add", "-", stdin=json.dumps(fields)).record["status"] == "conflict"

    fields["terms"][0]["deliverable"][0]["quantity"] = "135"
    assert run("add", "-", stdin=json.dumps(fields, indent=2)).status == 0
    assert "keeps your corrected copy" in run("add", misread).err
    run("add", "--reread")
    assert (run("list").record["origin"], run("list").record["status"]) == ("user", "ok")
    assert run("settle", "ESTW1").record["through_nscc"] == [{"ticker": "ESTW", "quantity": "135"}]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"multiplier":"100"', '"multiplier":"0"', "$.terms[0].multiplier"),
        ('"quantity":"135"', '"quantity":"NaN"', "quantity"),
        ('"quantity":"135"', '"quantity":"-135"', "out of range"),
        ('"strike_divisor"', '"strike_devisor"', "strike_devisor"),
        ('"schema":1', '"schema":2', "Upgrade occadj"),
    ],
)
def test_bad_json_is_refused_by_field(run, write, book, old, new, said):
    saved = run("parse", memo_path("mixed-merger")).out
    result = run("add", write("fixed.json", saved.replace(old, new)))
    assert (result.status, book.exists()) == (1, False)
    assert "fixed.json, line 1" in result.err and said in result.err


def test_reread_reads_the_stored_text_again(run, book):
    run("add", *CHAIN)
    with closing(sqlite3.connect(book)) as connection, connection:
        connection.execute("""UPDATE memos SET memo = replace(memo, '"36.17"', '"63.17"')""")
    assert run("settle", "BRVK1").record["cash_per_contract"] == "63.17"
    assert "1 replaced, 1 already there" in run("add", "--reread").err
    assert run("settle", "BRVK1").record["cash_per_contract"] == "36.17"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--symbol", "brvk1"], [90001, 90031]),
        (["--symbol", "ALDM"], [90001]),
        (["--ticker", "ESTW"], [90003, 90008]),
        (["--ticker", "x' OR '1'='1"], []),
        (["--event", "determination-of-deliverable"], [90007]),
        (["--status", "partial"], [90006]),
        (["--since", "2023-02-14", "--until", "2023-03-02"], [90031, 90002]),
    ],
)
def test_list_filters(run, flags, expected):
    run("add", FIXTURES / "memos")
    assert numbers(run("list", *flags)) == expected


def test_a_backup_restores_the_same_book(run):
    run("add", FIXTURES / "memos")
    run("add", "-", stdin=run("parse", memo_path("AIV1")).out)
    backup = run("list", "--full").out
    run("add", "-", "--book", "restored.sqlite", stdin=backup)
    assert len(backup.splitlines()) == len(MEMOS) + 1
    assert run("list", "--full", "--book", "restored.sqlite").out == backup


def test_remove_by_number_and_by_id(run):
    run("add", *CHAIN, memo_path("AIV1"))
    assert run("remove", run("list", "--symbol", "AIV1").record["id"], "#90001").status == 0
    assert numbers(run("list")) == [90031]
    assert run("remove", "90001").status == 1


def test_show_gives_the_timeline_and_checks_the_recital(run):
    run("add", *CHAIN)
    shown = run("show", "BRVK1").record
    assert [(row["memo"], row["in_force"]) for row in shown["timeline"]] == [(90001, False), (90031, True)]
    assert ([check["passed"] for check in shown["checks"]], shown["missing_memos"]) == ([True], [])
    assert "cash in lieu of 0.75 BRVK fixed at $36.17" in run("show", "BRVK1", "--format", "table").words


def test_show_names_what_is_cited_but_missing(run):
    view = run("show", "BRVK1", "--memo", CHAIN[1], "--format", "table")
    assert "https://infomemo.theocc.com/infomemos?number=90001" in view.out


def test_show_objects_to_a_recital_that_differs_from_the_earlier_memo(run, write):
    earlier = write("earlier.txt", memo_text("stock-merger", ("0.6275", "0.6475"), ("1) 62", "1) 64")))
    result = run("show", "BRVK1", "--memo", earlier, "--memo", CHAIN[1])
    assert (result.status, result.record["checks"][0]["passed"]) == (3, False)


def test_adjust_from_the_book_needs_a_day(run):
    run("add", memo_path("odd-split"))
    assert run("adjust", "PCAR240621C10").status == 2
    assert run("adjust", "PCAR240621C10", "--since", "2024-01-02").record["symbol"] == "PCAR1240621C00006670"
    view = run("adjust", "PCAR240621C10", "--since", "2024-01-02", "--format", "table")
    assert "1 × PCAR240621C00010000 is now 1 × PCAR1240621C00006670" in view.words


@pytest.mark.parametrize("data_home", ["", "/srv/data"])
def test_the_default_book_is_in_the_users_data_folder(monkeypatch, data_home):
    monkeypatch.delenv("OCCADJ_BOOK")
    monkeypatch.setenv("XDG_DATA_HOME", data_home)
    assert occadj.Book().path == user_data_path("occadj", appauthor=False) / "book.sqlite"
