"""Anticipated, cancelled and revised adjustments."""

from tests.findings.memos import ANTICIPATED, ANTICIPATED_MERGER, HALVED, REVERSE_SPLIT, SPLIT, notice_text
from tests.findings.registry import triggers
from tests.support.notices import adjustment_text, shares

TAKEOVER_EXPECTED = adjustment_text(
    90510, "6/1/2023", "ABC1", "XYZ1", shares(8, "XYZ"), ANTICIPATED, issued="5/1/2023"
)


@triggers("ANTICIPATED_TERMS", exit=0)
def what_the_merger_would_deliver(desk):
    return desk("price XYZ1 --quote XYZ=50", ANTICIPATED_MERGER)


@triggers("ANTICIPATED_TERMS", exit=3)
def a_real_day_without_the_final_memo(desk):
    return desk("price XYZ1 --quote XYZ=50 --as-of 2023-03-06", ANTICIPATED_MERGER)


@triggers("ANTICIPATED_NOT_APPLIED", exit=0)
def a_position_awaits_a_merger(desk):
    return desk("adjust ABC240119C30", ANTICIPATED_MERGER)


@triggers("LATER_ANTICIPATED", exit=0)
def an_adjusted_root_awaits_a_takeover(desk):
    return desk("price ABC1 --quote ABC=50 --as-of 2023-05-31", REVERSE_SPLIT, TAKEOVER_EXPECTED)


@triggers("ANTICIPATED_DATE_PASSED", exit=3)
def the_day_of_the_takeover_has_come(desk):
    return desk("price ABC1 --quote ABC=50 --as-of 2023-06-01", REVERSE_SPLIT, TAKEOVER_EXPECTED)


@triggers("ANTICIPATED_DATE_PASSED", exit=0)
def the_day_has_come_and_none_is_asked_for(desk):
    return desk("price ABC1 --quote ABC=50", REVERSE_SPLIT, TAKEOVER_EXPECTED)


@triggers("CANCELLED", exit=0)
def a_reverse_split_is_called_off(desk):
    notice = notice_text(90510, "2/27/2023", "ABC", "Reverse Split", "The reverse split has been cancelled.")
    return desk("adjust ABC240119C30", REVERSE_SPLIT, notice)


@triggers("POSTPONED", exit=0)
def a_reverse_split_is_put_on_hold(desk):
    prose = "The reverse split is on hold until further notice."
    notice = notice_text(90510, "2/27/2023", "ABC", "Reverse Split", prose)
    return desk("adjust ABC240119C30", REVERSE_SPLIT, notice)


@triggers("CONSOLIDATED", exit=0, says="some series of 2ABC to ABC")
def flex_series_join_the_listed_ones(desk):
    table = "Effective Date: 3/2/23\nName Old Symbol New Symbol Series\nExample 2ABC ABC C 01/19/2024 30"
    notice = notice_text(90500, "3/1/2023", "2ABC", "Flex Position Consolidations", table)
    return desk("adjust 2ABC240119C30", notice)


@triggers("SECOND_EVENT", exit=3)
def the_same_split_again_two_weeks_later(desk):
    again = adjustment_text(90510, "3/15/2023", "ABC", "ABC", shares(100, "ABC"), issued="3/3/2023", **HALVED)
    return desk("adjust ABC240119C40", SPLIT, again)


@triggers("LATER_MEMO_FLAGGED", exit=3)
def the_next_memo_could_not_be_read(desk):
    later = adjustment_text(90510, "6/1/2023", "ABC1", "ABC1", "A voucher")
    return desk("price ABC1 --quote ABC=50", REVERSE_SPLIT, later)


@triggers("OTHER_ROOT_CHOSEN", exit=3, says="ABC into XYZ2")
def the_final_memo_takes_the_next_root(desk):
    final = adjustment_text(90500, "3/1/2023", "ABC", "XYZ2", shares(40, "XYZ"), "Merger")
    return desk("price XYZ1 --quote XYZ=50", ANTICIPATED_MERGER, final)
