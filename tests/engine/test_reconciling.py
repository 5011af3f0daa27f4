"""A second source against the memos, and exports that give their own deliverable."""

import pytest

from tests.support import SOURCES, memo_path

MEMOS = [
    each
    for name in ("stock-merger", "cash-in-lieu-one-line", "mixed-merger")
    for each in ("--memo", memo_path(name))
]
EXPORT = "Positions as of 2023-03-01\nSymbol,Description,Quantity\n"
EXPORT += 'BRVK1 01/19/2024 30.00 C,"CALL $30 ADJ REPS {}",2\n'


def outcomes(result):
    return {record["root"]: record["outcome"] for record in result.records}


def test_the_report(run):
    result = run("reconcile", SOURCES / "settlements.txt", *MEMOS)
    assert result.status == 3
    assert outcomes(result) == {
        "BRVK1": "agrees",
        "CRVN": "no_memo",
        "ESTW1": "differs",
        "NOKA1": "no_memo",
        "TULM2": "incomplete",
    }
    assert result.records[2]["differences"] == [{"component": "cash", "memo": "1240.00", "other": "1244.00"}]


def test_a_source_in_the_book_does_not_agree_with_itself(run):
    run("add", SOURCES / "settlements.txt")
    assert outcomes(run("reconcile", SOURCES / "settlements.txt"))["BRVK1"] == "no_memo"


def test_spellings_and_a_fraction_that_is_not_priced_yet(run, write):
    text = (
        memo_path("warrants-ticker-in-cusip-list").read_text().replace("ULV", "NOKA").replace("2024", "2022")
    )
    memo = write("noka.txt", text.replace("/24", "/22").replace("2) 20", "2) 25").replace("0.20", "0.25"))
    for source in ("alpaca.json", "settlements.txt"):
        found = outcomes(run("reconcile", "-", *MEMOS, "--memo", memo, stdin=(SOURCES / source).read_text()))
        assert (found["NOKA1"], found["BRVK1"]) == ("agrees", "agrees")


@pytest.mark.parametrize(
    ("text", "outcome", "status"), [("62 BRVK + $36.17", "agrees", 0), ("26 BRVK + $36.17", "differs", 3)]
)
def test_an_export_is_compared_where_a_memo_is_known(run, write, text, outcome, status):
    file = write("held.csv", EXPORT.format(text))
    assert outcomes(run("reconcile", file, *MEMOS)) == {"BRVK1": outcome}
    assert run("positions", file, "--quote", "BRVK=50", *MEMOS).status == status


def test_an_export_serves_where_none_is(run, write):
    result = run("positions", write("held.csv", EXPORT.format("62 BRVK + $36.17")), "--quote", "BRVK=50")
    assert (result.status, result.record["basis"], result.record["position_intrinsic"]) == (
        0,
        "stated",
        "272.34",
    )
    unclear = run("positions", write("held.csv", EXPORT.format("62 BRVK + 36.17")), "--quote", "BRVK=50")
    assert (unclear.status, unclear.record["basis"]) == (3, "unknown")


def test_the_index_gives_the_memos_to_download(run, write):
    result = run("reconcile", SOURCES / "memo-index.csv", *MEMOS)
    assert (result.status, result.record["url"]) == (3, "https://infomemo.theocc.com/infomemos?number=90008")
    held = run(
        "reconcile", SOURCES / "memo-index.csv", *MEMOS, "--positions", write("held.csv", "HQL240119C5,1\n")
    )
    assert [record["memo"] for record in held.records] == [90008, 90060]


def test_an_index_that_was_cut_off_says_so(run):
    rows = "".join(f"{number},Jan-02-2023,,Notice\n" for number in range(2500))
    assert (
        "cuts an export off"
        in run("reconcile", "-", *MEMOS, stdin=f"number,post date,ex/eff date, title\n{rows}").err
    )
