"""Statements beside memos."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

import occadj
from occadj.api.arguments import a_day
from occadj.feeds.deliverable_text import snapshot_from_text
from tests.support import codes, fixture
from tests.support.notices import adjustment, shares

MERGER, CASH_FIXED = fixture("stock-merger"), fixture("cash-in-lieu-one-line")
SPLIT = adjustment(90500, "6/1/2023", "BRVK", "BRVK2", shares(20, "BRVK"), "Reverse Split")


def report(day, text, root="BRVK1", multiplier=None):
    return snapshot_from_text(root, text, multiplier, a_day(day, "day"), "occ_report")


def priced(day, *sources, symbol="BRVK1", **more):
    return occadj.price(symbol, {"BRVK": "100", "PCAR": "10"}, memos=sources, as_of=day, **more)


@pytest.mark.parametrize("text", ["62 BRVK", "62 BRVK + cash", "62.75 BRVK"])
def test_a_memo_that_agrees_stands_with_its_fraction(text):
    answer = priced("2023-02-10", MERGER, report("2023-02-09", text))
    assert (answer.exact, answer.terms_from, answer.complete) == (Decimal("62.75"), "memo", True)


def test_a_memo_that_agrees_keeps_its_multiplier():
    sources = fixture("odd-split"), report("2024-03-01", "150 PCAR", "PCAR1")
    answer = priced("2024-03-04", *sources, symbol="PCAR1")
    assert (answer.price, answer.assumed, answer.complete) == (10, (), True)


def test_a_later_statement_that_differs_takes_over_from_its_day():
    sources = MERGER, CASH_FIXED, report("2023-06-15", "12 BRVK + $86")
    before, after = priced("2023-06-14", *sources), priced("2023-06-15", *sources)
    assert (before.exact, before.terms_from, codes(before)) == (Decimal("62.3617"), "memo", ["changed_later"])
    assert (after.exact, after.terms_from, codes(after)) == (Decimal("12.86"), "occ_report", ["memo_missing"])


def test_a_later_memo_takes_over_from_a_statement():
    answer = priced("2023-02-14", CASH_FIXED, report("2023-02-08", "62.75 BRVK"))
    assert (answer.memo, answer.complete) == (90031, True)


def test_a_statement_of_a_memos_own_day_that_differs_is_a_doubt():
    answer = priced("2023-02-08", MERGER, report("2023-02-07", "26 BRVK"))
    assert (answer.memo, answer.complete) == (90001, False)


def test_a_statement_never_carries_a_position():
    sources = MERGER, CASH_FIXED, report("2023-06-15", "62 BRVK + $18.08")
    carried = occadj.adjust("BRVK1240119C30", since="2023-03-01", memos=sources)
    assert (carried.steps, carried.complete) == ((), False)
    assert not priced("2023-06-20", *sources, symbol="BRVK1240119C30", since="2023-03-01").complete


def test_a_statement_that_prices_the_fraction_reaches_an_earlier_exercise():
    sources = MERGER, report("2023-02-15", "62 BRVK + $36.17")
    assert occadj.settle("BRVK1240119C30", date="2023-02-08", memos=sources).net_cash == Decimal("-2963.83")
    assert (
        occadj.settle("BRVK1240119C30", date="2023-02-08", as_of="2023-02-14", memos=sources).net_cash is None
    )
    assert occadj.adjust("ALDM240119C30", since="2023-02-01", memos=sources).complete


def test_an_event_puts_a_statement_in_doubt_until_the_next():
    sources = SPLIT, report("2023-05-01", "62 BRVK"), report("2023-06-15", "12 BRVK + $50")
    days = "2023-05-31", "2023-06-01", "2023-06-15"
    assert [priced(day, *sources).complete for day in days] == [True, False, True]


def test_a_stated_multiplier_ends_the_doubt_about_it():
    silent, stated = (report("2024-03-01", "150 PCAR", "PCAR1"), report("2024-03-04", "150/150", "PCAR1"))
    assert not priced("2024-03-05", silent, symbol="PCAR1").complete
    answer = priced("2024-03-05", silent, stated, symbol="PCAR1")
    assert (answer.price, answer.complete) == (10, True)


def test_an_earlier_multiplier_is_only_assumed_for_a_statement():
    memo = adjustment(90500, "3/1/2023", "BRVK", "BRVK1", shares(100, "BRVK") + " and $5.00 Cash")
    answer = priced("2023-07-03", memo, report("2023-07-03", "150 BRVK"))
    assert (answer.assumed, answer.complete) == (("multiplier",), False)


def test_a_report_long_after_does_not_give_an_earlier_exercise_its_cash():
    sources = MERGER, report("2023-06-15", "62 BRVK + $160.17")
    assert occadj.settle("BRVK1240119C30", date="2023-02-08", memos=sources).net_cash is None


def test_a_doubt_about_the_multiplier_outlasts_its_period():
    first = report("2024-03-01", "150 PCAR", "PCAR1")
    silent = adjustment(90500, "6/3/2024", "PCAR1", "PCAR1", shares(15, "PCAR"), New_Multiplier=None)
    for later in (report("2024-06-03", "15 PCAR", "PCAR1"), silent):
        assert not priced("2024-06-04", first, later, symbol="PCAR1").complete


def test_terms_without_a_day_do_not_reach_back_across_an_event():
    stated = replace(report("2023-08-01", "12 BRVK"), dated=False)
    days = "2023-05-31", "2023-06-01", "2023-09-01"
    assert [priced(day, SPLIT, stated).complete for day in days] == [False, True, True]


def test_one_strike_does_not_cross_a_change_between_reports(write):
    sources = report("2023-05-01", "62 BRVK + $36"), report("2023-06-15", "62 BRVK + $18")
    days = occadj.price_series(
        "BRVK1240119C30", write("q.csv", "Date,BRVK\n2023-05-02,50\n2023-06-16,25\n"), memos=sources
    )
    assert [day.complete for day in days] == [True, False]


def test_the_book_speaks_against_an_assumed_multiplier():
    occadj.Book().add(fixture("odd-split"))
    with pytest.raises(occadj.OccadjError, match='multiplier="150"'):
        occadj.settle("PCAR1", deliverable="15 PCAR")
