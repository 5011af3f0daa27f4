"""Terms that may not be the last word say so."""

from datetime import date

import pytest

import occadj
from tests.support import codes, fixture, memo_path, memo_text
from tests.support.notices import adjustment, adjustment_text, shares

MERGER = fixture("stock-merger")


def test_terms_that_have_not_begun():
    memo = adjustment(90500, "1/5/2099", "ABC", "ABC1", shares(5, "ABC"))
    assert codes(occadj.price("ABC1", memos=[memo])) == ["not_begun"]


def test_a_series_listed_long_after_a_cash_merger_is_another_contract():
    memos = [fixture("cash-merger-accelerated")]
    assert occadj.price("CRVN250117C40", memos=memos).complete
    for answer in (occadj.price("CRVN290119C40", memos=memos), occadj.settle("CRVN290119C40", memos=memos)):
        assert "root_reused" in codes(answer) and not answer.complete


def test_a_recital_gives_away_a_missing_adjustment():
    reused = fixture("cash-in-lieu-one-line", ("2023", "2025"), ("#90031", "#95031"), ("#90001", "#95001"))
    before, between = (
        occadj.price("BRVK1", {"BRVK": "50"}, memos=[MERGER, reused], as_of=date(2025, 2, day))
        for day in (6, 10)
    )
    assert (before.complete, between.complete) == (True, False)
    assert "#95001" in between.warnings[0].message


def test_the_final_memo_chose_another_root():
    final = adjustment(90500, "6/1/2023", "FLGT", "GRNH2", shares(44, "GRNH"))
    answer = occadj.price("GRNH1", {"GRNH": "10"}, memos=[fixture("anticipated-merger"), final])
    assert not answer.complete
    assert any("into GRNH2" in warning.message for warning in answer.warnings)


def test_cash_fixed_after_another_adjustment_is_still_shown_as_held():
    doubled = f"1) {shares(124, 'BRVK')} 2) Cash in lieu of 0.75 fractional BRVK shares"
    between = adjustment(90010, "2/10/2023", "BRVK1", "BRVK1", doubled, "Further Adjustment")
    memos = [MERGER, between, fixture("cash-in-lieu-one-line")]
    answer = occadj.settle("BRVK1240119C30", date=date(2023, 2, 8), memos=memos)
    assert (answer.shares[0].quantity, answer.cash_held_until) == (62, date(2023, 2, 14))


def warned(result):
    return [warning["code"] for warning in result.record["warnings"]]


def test_an_acceleration_without_its_day(run):
    text = memo_text(
        "cash-merger-accelerated", ("has its expiration advanced to March 17, 2023", "ends early")
    )
    assert warned(run("adjust", "CRVN240119C40", "--memo", "-", stdin=text)) == ["acceleration_unknown"]


def test_a_breach_of_the_general_rule_reaches_the_answer(run):
    text = adjustment_text(
        90500, "3/2/2020", "ABC", "ABC1", shares(5, "ABC"), "Reverse Split", Strike_Divisor=7
    )
    assert warned(run("adjust", "ABC210115C14", "--memo", "-", stdin=text)) == ["unusual"]


def test_a_standard_position_hears_of_broker_to_broker_settlement(run):
    flags = ("--memo", memo_path("broker-to-broker"), "--quote", "PNDM=5")
    assert warned(run("positions", "-", *flags, stdin="PNDM250620P10,1\n")) == ["broker_to_broker"]


def test_an_answer_says_that_its_terms_are_the_users(run):
    run("add", "-", stdin=run("parse", memo_path("mixed-merger")).out)
    assert warned(run("settle", "ESTW1")) == ["user_supplied"]


@pytest.mark.parametrize(("day", "complete"), [("2023-04-03", True), ("2023-09-05", False)])
def test_rights_do_not_stay_in_a_deliverable_for_months(day, complete):
    items = f"1) {shares(100, 'ABC')} 2) 100 Example Company (ABCR) Rights"
    memo = adjustment(90500, "3/13/2023", "ABC", "ABC1", items, "Rights Distribution")
    assert occadj.settle("ABC1", date=day, memos=memo).complete is complete
    assert occadj.settle("ABC1", memos=memo).complete


@pytest.mark.parametrize(("count", "complete"), [(25, True), (50, False)])
def test_a_dividend_with_other_share_counts_gives_a_missing_memo_away(count, complete):
    before, after = (f"1) {shares(100, 'ABC')} 2) {shares(each, 'DEF')}" for each in (25, count))
    memos = (
        adjustment(90500, "1/23/2023", "ABC", "ABC1", before, "Distribution"),
        adjustment(90502, "8/1/2023", "ABC1", "ABC1", f"{after} 3) $200.00 Cash", "Cash Distribution"),
    )
    answer = occadj.price("ABC1", {"ABC": 50, "DEF": 10}, as_of="2023-05-01", memos=memos)
    assert answer.complete is complete
