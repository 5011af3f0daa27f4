"""OCC's settlements report and Alpaca's contracts."""

import json
from decimal import Decimal

import pytest

import occadj
from tests.support import SOURCES, memo_path

REPORT, ALPACA = SOURCES / "settlements.txt", SOURCES / "alpaca.json"
NOKA = {"NOKA": "20", "NOKA.WS": "2"}


@pytest.mark.parametrize(("source", "kind"), [(REPORT, "occ_report"), (ALPACA, "broker")])
def test_a_source_prices_its_roots(source, kind):
    answer = occadj.price("NOKA1", NOKA, memos=source)
    assert (answer.price, answer.terms_from, answer.complete) == (Decimal("20.50"), kind, True)
    ledger = occadj.settle("NOKA1240119C15", memos=source)
    assert [part.amount for part in ledger.allocation] == [-1350, -150]


def test_a_cash_record_keeps_its_ticker_and_delivers_no_shares():
    answer = occadj.settle("CRVN", memos=REPORT)
    assert (answer.cash_per_contract, answer.through_nscc) == (4275, ())


def test_a_root_runs_on_over_a_page_break():
    assert occadj.settle("ESTW1", memos=REPORT).deliverable == "135 ESTW + $1,244.00"


def test_what_is_not_all_there_is_never_priced():
    for root, source in (("TULM2", REPORT), ("BRVK1", ALPACA)):
        answer = occadj.price(root, {"TULM": "10", "BRVK": "50"}, memos=source)
        assert (answer.price, answer.complete) == (None, False)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("TOTAL         8", "TOTAL         9", "says that it has 9 records, and holds 8"),
        ("-                              REPORT DETAIL TOTAL         8\n", "", "lost its last line"),
        ("25   BTB", "25   XYZ", "line 15"),
        ("62   CNS   100   0.000000", "62   CNS   100   1.000000", "line 5"),
        ("BRVK1   OSTK  USD   EU   02     02", "BRVK1   OSTK  USD   EU   02     01", "BRVK1 contradict"),
        ("ACTIVITY DATE 05/01/23", "ACTIVITY DATE 02/30/23", "is no date"),
        ("TOTAL         8\n", "TOTAL         8\nmore", "follows the report's last line"),
    ],
)
def test_a_report_that_does_not_fit_is_refused_whole(run, write, book, old, new, said):
    result = run("add", write("report.txt", REPORT.read_text().replace(old, new)))
    assert (result.status, book.exists()) == (1, False)
    assert "report.txt" in result.err and said in result.err


def test_a_report_is_told_by_content_among_other_files(run, write):
    write("in/a.txt", REPORT.read_text().replace("\n", "\r\n").encode("utf-16"))
    write("in/b.txt", memo_path("reverse-split").read_text())
    assert len(run("add", "in", "--jobs", "2").records) == 6
    parsed = run("parse", "in")
    assert (parsed.status, len(parsed.records), parsed.err.count("not a memo")) == (1, 1, 1)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda each: each.pop("deliverables"), "show_deliverables=true"),
        (lambda each: each.update(multiplier="-1"), "out of range"),
        (lambda each: each["deliverables"][0].update(type="bond"), "bond"),
        (lambda each: each.update(root_symbol="NOKA1"), "different terms"),
    ],
)
def test_contracts_that_cannot_be_used(run, change, said):
    reply = json.loads(ALPACA.read_text())
    for contract in reply["option_contracts"]:
        change(contract)
    result = run("add", "-", stdin=json.dumps(reply))
    assert result.status == 1 and said in result.err
