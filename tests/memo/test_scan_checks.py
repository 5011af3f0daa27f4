"""Which figures of a scan count as confirmed. The texts stand for what OCR read, errors and all."""

import json

import pytest

from occadj import jsonlines
from occadj.ingest.scan_text import read_ocr_passes
from occadj.ingest.steps import ScannedPage
from tests.support import codes, memo_text

FORMULA = "RC1 = 0.1688 (RC) + 0.61"
RATIO = "0.1688 RC Common Shares plus $0.61 Cash"


def scanned(text, second=None, fault=None):
    (copy,) = read_ocr_passes([ScannedPage("scan.png", text, second or text, fault)], "scan.png", False)
    return copy.memo


def messages(memo):
    return " ".join(warning.message for warning in memo.warnings if warning.code == "unread")


@pytest.mark.parametrize("name", ["WCC1", "AIV1", "RC1", "whole-split", "mixed-merger", "symbol-change"])
def test_figures_stated_twice_are_ok_and_the_scan_is_still_said(name):
    memo = scanned(memo_text(name))
    assert (memo.status, codes(memo)) == ("ok", ["scan"])


@pytest.mark.parametrize(
    ("name", "edits", "named"),
    [
        ("RC1", [(FORMULA, ""), (RATIO, "shares"), ("Pricing", "")], "the quantity of RC (16)"),
        ("RC1", [("0.88 frac", "0.8831 frac")], "the fraction of RC (0.8831)"),
        ("RC1", [("0.1688 (RC)", "0.168831 (RC)")], "the formula's ratio of RC (0.168831)"),
        ("cash-merger-accelerated", [(" ($42.75 x 100)", ""), ("$42.75 in", "")], "the cash (4275.00)"),
        ("mixed-merger", [("Date: 4/4/23\n", "")], "the effective date (2023-04-04)"),
        ("WCC1", [("at a price of $37.3277 per whole WCC share", "thus")], "the price of WCC (37.3277)"),
        ("mixed-merger", [("ESTW1", "ESTWZ")], "the root (ESTWZ)"),
        ("mixed-merger", [("ESTW1", "IESTW1")], "the root (IESTW1)"),
        ("mixed-merger", [("#90003", "#9003")], "number"),
        ("whole-split", [("Inc. (QLND) approved", "Inc. (OLND) approved")], "the root (QLND)"),
    ],
)
def test_a_figure_that_stands_alone_is_named(name, edits, named):
    memo = scanned(memo_text(name, *edits))
    assert memo.flagged and named in messages(memo)


@pytest.mark.parametrize(
    ("error", "named"),
    [(("ESTW", "ESTVV"), "ESTW"), (("#90003", "#90008"), "number"), (("April 3", "April 8"), "date")],
)
def test_an_ocr_error_made_in_every_place_is_caught_by_the_other_reading(error, named):
    memo = scanned(memo_text("mixed-merger"), memo_text("mixed-merger", error))
    assert memo.status == "partial" and named in messages(memo)


def test_a_line_that_one_reading_lost_needs_review():
    memo = scanned(memo_text("whole-split", ("400.00       100.00\n", "")), memo_text("whole-split"))
    assert memo.status == "partial" and "different terms" in messages(memo)


def test_a_delay_that_only_the_flawed_reading_saw_needs_review():
    memo = scanned(memo_text("RC1", ("will delay", "will deiay")), memo_text("RC1", ("1) 16", "1) 18")))
    assert memo.status == "partial" and "different terms" in messages(memo)


def test_the_reading_that_holds_together_is_taken():
    memo = scanned(memo_text("mixed-merger", ("1) 135", "1) 185")), memo_text("mixed-merger"))
    assert (memo.status, memo.terms[0].deliverable[0].quantity) == ("ok", 135)


def test_a_user_who_has_looked_can_set_it_to_ok(run):
    fields = json.loads(jsonlines.encode(scanned(memo_text("mixed-merger", ("Date: 4/4/23\n", "")))))
    assert run("parse", "-", stdin=json.dumps(fields)).status == 3
    result = run("parse", "-", stdin=json.dumps(fields | {"status": "ok"}))
    assert (result.status, [warning["code"] for warning in result.record["warnings"]]) == (0, ["scan"])
