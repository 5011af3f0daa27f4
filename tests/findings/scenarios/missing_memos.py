"""Other memos show that one is missing. A standard contract may have been listed after the event."""

import json

from tests.findings.memos import (
    ANTICIPATED,
    ANTICIPATED_MERGER,
    HALVED,
    MERGER,
    REVERSE_SPLIT,
    SPLIT,
    abc1,
    cash_in_lieu,
    notice_text,
    with_fraction,
)
from tests.findings.registry import triggers
from tests.support.notices import adjustment_text, shares

VALUE_ON_JUNE_20 = "positions - --quote ABC=50 --as-of 2023-06-20"
ONE_CALL = "ABC240119C30,1\n"
RIGHTS = abc1(f"1) {shares(100, 'ABC')} 2) 100 Example Company (ABCR) Rights", "Rights Distribution")
ABC2 = adjustment_text(90400, "1/3/2023", "OLD", "ABC2", shares(60, "ABC"), "Merger")
ABC2_SPLITS = adjustment_text(90510, "6/1/2023", "ABC2", "ABC2", shares(12, "ABC"), "Reverse Split")


def postponed(root, until):
    prose = f"The reverse split has been postponed to {until}."
    return notice_text(90520, "5/30/2023", root, "Reverse Split", prose)


def split_in_june(number, root, count):
    deliverable = shares(count, "ABC")
    return adjustment_text(number, "6/1/2023", root, root, deliverable, issued="5/22/2023", **HALVED)


@triggers("EVENT_WITHOUT_MEMO", exit=3)
def the_delivered_share_splits(desk):
    return desk("price ABC2 --quote ABC=50", ABC2, SPLIT)


@triggers("EVENT_WITHOUT_MEMO", exit=0)
def a_standard_call_after_a_split_that_another_root_shows(desk):
    return desk(VALUE_ON_JUNE_20, ABC2, ABC2_SPLITS, stdin=ONE_CALL)


@triggers("EVENT_WITHOUT_MEMO", exit=3)
def a_standard_call_held_through_that_split(desk):
    return desk(f"{VALUE_ON_JUNE_20} --since 2023-05-01", ABC2, ABC2_SPLITS, stdin=ONE_CALL)


@triggers("EVENT_WITHOUT_MEMO", exit=3, says="2023-03-08")
def the_share_splits_between_an_exercise_and_its_cash_in_lieu(desk):
    split = adjustment_text(90510, "3/8/2023", "XYZ", "XYZ", shares(100, "XYZ"), **HALVED)
    return desk("settle XYZ1240119C30 --date 2023-03-02", MERGER, split, cash_in_lieu())


@triggers("RESTATED_MEMO_MISSING", exit=3, says="It cites #90530.")
def a_settlement_looks_back_on_another_adjustment(desk):
    settlement = cash_in_lieu(adjusted="March 10, 2023", cites=90530)
    return desk("price XYZ1 --quote XYZ=50 --as-of 2023-03-13", MERGER, settlement)


@triggers("RESTATED_MEMO_MISSING", exit=3, says="adjusted on 2023-03-03")
def a_settlement_dates_the_merger_two_days_later(desk):
    settlement = cash_in_lieu(adjusted="March 3, 2023", cites=90530)
    return desk("price XYZ1 --quote XYZ=50 --as-of 2023-03-02", MERGER, settlement)


@triggers("RESTATED_MEMO_MISSING", exit=3)
def a_settlement_shows_that_an_ordinary_root_was_not_standard(desk):
    return desk("positions - --quote ABC=50 --as-of 2023-03-06", cash_in_lieu("ABC", "ABC"), stdin=ONE_CALL)


@triggers("RESTATED_MEMO_MISSING", exit=0)
def a_memo_looks_back_on_a_split_that_left_the_root_standard(desk):
    recital = (
        "ABC options were adjusted on March 1, 2023 (See OCC Information Memo #90500). "
        f"The new deliverable became {shares(100, 'ABC')}.\nContract Adjustment\nEffective"
    )
    later = adjustment_text(90510, "6/1/2023", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split")
    memo = later.replace("Contract Adjustment\nEffective", recital)
    return desk("positions - --quote ABC=50 --as-of 2023-03-06", memo, stdin=ONE_CALL)


@triggers("FINAL_MEMO_MISSING", exit=3)
def the_cash_in_lieu_shows_that_the_merger_closed(desk):
    return desk("adjust ABC240119C30", ANTICIPATED_MERGER, cash_in_lieu())


@triggers("FINAL_MEMO_MISSING", exit=0)
def a_standard_call_after_an_anticipated_reverse_split(desk):
    expected = adjustment_text(
        90490, "To be determined", "ABC", "ABC1", with_fraction(40, "ABC"), ANTICIPATED, issued="2/1/2023"
    )
    return desk(VALUE_ON_JUNE_20, expected, cash_in_lieu("ABC1", "ABC"), stdin=ONE_CALL)


@triggers("SYMBOL_CHANGE_MISSING", exit=3)
def the_cash_in_lieu_is_paid_under_another_root(desk):
    return desk("price XYZ1 --quote XYZ=50", MERGER, cash_in_lieu("NEW1", "NEW"))


@triggers("POSTPONED_DATE_PASSED", exit=3)
def a_position_is_held_past_the_new_date(desk):
    return desk("adjust ABC240119C30 --since 2023-05-01", postponed("ABC", "June 12, 2023"))


@triggers("POSTPONED_DATE_PASSED", exit=0)
def a_standard_call_after_the_new_date(desk):
    return desk(VALUE_ON_JUNE_20, postponed("ABC", "June 12, 2023"), stdin=ONE_CALL)


@triggers("UPDATE_MISSING", exit=3)
def a_split_is_cancelled_for_the_standard_root_only(desk):
    notice = notice_text(90520, "5/30/2023", "ABC", "Stock Split", "The stock split has been cancelled.")
    memos = ABC2, split_in_june(90510, "ABC", 100), split_in_june(90511, "ABC2", 60), notice
    return desk("price ABC2 --quote ABC=50", *memos)


@triggers("UPDATE_MISSING", exit=0)
def a_standard_call_before_a_split_that_moved_for_another_root(desk):
    moved = adjustment_text(
        90520, "5/25/2023", "ABC2", "ABC2", shares(60, "ABC"), issued="5/23/2023", **HALVED
    )
    memos = ABC2, split_in_june(90510, "ABC", 100), split_in_june(90511, "ABC2", 60), moved
    return desk("positions - --quote ABC=50 --as-of 2023-05-26", *memos, stdin=ONE_CALL)


@triggers("MEMO_BETWEEN_MISSING", exit=3)
def a_dividend_starts_from_other_shares(desk):
    deliverable = f"1) {shares(30, 'ABC')} 2) $60.00 Cash"
    dividend = adjustment_text(90510, "8/1/2023", "ABC1", "ABC1", deliverable, "Cash Distribution")
    return desk("price ABC1 --quote ABC=50 --as-of 2023-05-01", REVERSE_SPLIT, dividend)


@triggers("RIGHTS_LAPSED", exit=3)
def rights_are_exercised_half_a_year_on(desk):
    return desk("settle ABC1 --date 2023-09-05", RIGHTS)


@triggers("RIGHTS_LAPSED", exit=0)
def old_rights_without_a_date(desk):
    return desk("settle ABC1", RIGHTS)


@triggers("NO_MEMOS", exit=0)
def a_root_that_no_memo_names(desk):
    return desk("adjust DEF240119C30", SPLIT)


@triggers("NOT_APPLIED", exit=3)
def corrected_json_leaves_the_contract_multiplier_out(desk):
    memo = desk("parse -", stdin=REVERSE_SPLIT).record
    memo["terms"][0]["contract_multiplier"] = None
    return desk("adjust ABC240119C30", json.dumps(memo))
