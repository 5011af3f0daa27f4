"""Which terms hold for a root on a day."""

from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest

import occadj
from occadj.history import History, MemoList
from tests.support import codes, fixture
from tests.support.notices import adjustment, notice, shares

MERGER, CASH_FIXED = fixture("stock-merger"), fixture("cash-in-lieu-one-line")
ANTICIPATED = fixture(
    "stock-merger",
    ("#90001\nDate: February 6", "#89990\nDate: January 9"),
    ("- Contract Adjustment", "- Anticipated Adjustment"),
    ("2/7/23", "???"),
    ("February 7, 2023", "To be determined"),
)
FIRST_USE = adjustment(90500, "3/2/2015", "ABC", "ABC1", shares(5, "ABC"))
SECOND_USE = adjustment(90600, "3/1/2021", "ABC", "ABC1", shares(20, "ABC"))


def test_the_order_of_adding_never_matters():
    for memos in permutations([ANTICIPATED, MERGER, CASH_FIXED, FIRST_USE]):
        pending, fixed = History(MemoList(memos), today=date(2024, 1, 2)).periods("BRVK1")
        assert [(each.first_day, each.last_day, each.known_on) for each in (pending, fixed)] == [
            (date(2023, 2, 7), date(2023, 2, 13), date(2023, 2, 6)),
            (date(2023, 2, 14), date.max, date(2023, 2, 14)),
        ]
        assert [link.root for link in (pending.before, pending.after, fixed.before)] == [
            "ALDM",
            "BRVK1",
            "BRVK1",
        ]
        assert (pending.source.memo.number, fixed.source.memo.number, fixed.after) == (90001, 90031, None)


def test_anticipated_terms_serve_only_where_no_final_ones_exist():
    answer = occadj.settle("BRVK1", memos=[ANTICIPATED])
    assert (answer.memo, codes(answer), answer.complete) == (89990, ["anticipated"], True)
    assert not occadj.settle("BRVK1", memos=[ANTICIPATED], date="2023-03-01").complete


def test_a_fraction_floats_until_its_cash_is_fixed():
    before, after = (
        occadj.price("BRVK1", {"BRVK": "100"}, memos=[MERGER, CASH_FIXED], as_of=date(2023, 2, day)).exact
        for day in (13, 14)
    )
    assert (before, after) == (Decimal("62.75"), Decimal("62.3617"))


def test_an_exercise_gets_the_cash_that_was_fixed_later():
    exercise = {"date": date(2023, 2, 8), "memos": [MERGER, CASH_FIXED]}
    assert occadj.settle("BRVK1240119C30", **exercise).deliverable_cash == Decimal("36.17")
    assert occadj.settle("BRVK1240119C30", **exercise, as_of=date(2023, 2, 9)).deliverable_cash is None


def test_an_exercise_does_not_get_a_later_adjustment():
    memos = [fixture("mixed-merger"), fixture("further-adjustment")]
    assert occadj.settle("ESTW1240119C30", date=date(2023, 7, 10), memos=memos).shares[0].quantity == 135
    assert occadj.settle("ESTW1240119C30", date=date(2023, 7, 11), memos=memos).shares[0].quantity == 27


def test_a_reused_root_goes_by_the_day_and_the_expiration():
    memos = [SECOND_USE, FIRST_USE]
    assert occadj.price("ABC1", memos=memos).memo == 90600
    assert occadj.price("ABC1", memos=memos, as_of=date(2016, 1, 4)).memo == 90500
    assert occadj.price("ABC1160115C2", memos=memos).memo == 90500
    with pytest.raises(occadj.OccadjError, match="on 2015-01-16 are not known"):
        occadj.price("ABC1150116C2", memos=memos)


@pytest.mark.parametrize(
    ("later", "code", "complete"),
    [
        (adjustment(90501, "6/1/2015", "ABC1", "ABC1", "A voucher"), "stale", False),
        (
            adjustment(90501, "6/1/2015", "ABC1", "ABC1", shares(9, "XYZ"), "Anticipated Adjustment"),
            "later_anticipated",
            True,
        ),
        (
            notice(90501, "6/1/2015", "ABC1", "Broker-To-Broker Settlement", "Firms settle directly."),
            "broker_to_broker",
            True,
        ),
    ],
)
def test_stale_terms_are_never_given_silently(later, code, complete):
    answer = occadj.price("ABC1", {"ABC": "10"}, memos=[later, FIRST_USE])
    assert (answer.memo, codes(answer), answer.complete) == (90500, [code], complete)
    assert codes(occadj.price("ABC1", memos=[later, FIRST_USE], as_of=date(2015, 5, 1))) == []


def test_an_ended_root_says_what_it_became():
    renamed = adjustment(90501, "6/1/2015", "ABC1", "XYZ1", shares(5, "XYZ"), "Symbol Change")
    with pytest.raises(occadj.OccadjError, match="ABC1 became XYZ1 on 2015-06-01"):
        occadj.price("ABC1", memos=[FIRST_USE, renamed])


def test_the_old_root_is_never_turned_into_the_new():
    with pytest.raises(occadj.OccadjError, match=r"occadj\.adjust"):
        occadj.price("ABC160115C2", {"ABC": "10"}, memos=[FIRST_USE])


def test_a_silent_multiplier_is_that_of_the_earlier_terms():
    later = adjustment(90501, "6/3/2024", "PCAR1", "PCAR1", shares(75, "XYZ"), New_Multiplier=None)
    answer = occadj.price("PCAR1", {"XYZ": "10"}, memos=[later, fixture("odd-split")])
    assert (answer.multiplier, answer.price) == (150, 5)
