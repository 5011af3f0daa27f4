"""Every answer is for one day."""

from datetime import date
from decimal import Decimal

import pytest

import occadj
from tests.support import DESK, codes, fixture, memo_path
from tests.support.notices import adjustment, shares

MERGER, CASH_FIXED = fixture("stock-merger"), fixture("cash-in-lieu-one-line")
HALVED = {"event": "2 For 1 Stock Split", "Strike_Divisor": 2, "Contract_Multiplier": 2}


def test_anticipated_terms_never_displace_those_of_a_root_that_trades(write):
    memos = fixture("anticipated-cash-merger")
    (row,) = occadj.positions(write("held.csv", "HRWM240119P20,-10\n"), {"HRWM": "15"}, memos=memos)
    assert (row.position_intrinsic, row.basis, codes(row), row.complete) == (
        -5000,
        "standard",
        ["later_anticipated"],
        True,
    )
    assert occadj.settle("HRWM240119C10", date="2023-05-17", memos=memos).net_cash == -1000


def test_with_no_day_the_answer_is_on_them_if_it_completes(run):
    for command in ("price", "settle"):
        result = run(
            command, "HRWM240119C10", "--memo", memo_path("anticipated-cash-merger"), "--format", "table"
        )
        assert result.status == 0 and "if it completes" in result.words.partition("Terms on")[0]


def test_an_adjustment_that_lies_ahead_is_not_applied_to_todays_quote():
    ahead = adjustment(90500, "1/5/2099", "BRVK1", "BRVK1", shares(31, "BRVK"), "Reverse Split")
    answer = occadj.price("BRVK1", {"BRVK": "50"}, memos=[MERGER, CASH_FIXED, ahead])
    assert (answer.price, answer.day) == (Decimal("31.36"), date.today())


def test_the_quotes_give_the_day(write):
    answer = occadj.price(
        "BRVK1", quote_files=write("q.csv", "Date,BRVK\n2023-02-10,100\n"), memos=[MERGER, CASH_FIXED]
    )
    assert (answer.exact, answer.day, answer.expired) == (Decimal("62.75"), date(2023, 2, 10), None)


def test_a_files_own_date_carries_its_rows():
    # 0.62 x 50 + 0.3617 = 31.3617
    east, west, _ = occadj.positions(
        DESK / "positions.csv", {"BRVK": "50", "HQL": "9"}, memos=[MERGER, CASH_FIXED], as_of="2023-03-01"
    )
    assert (east.symbol, east.root, east.position_intrinsic) == (
        "ALDM240119C00030000",
        "BRVK1",
        Decimal("272.34"),
    )
    assert (west.carried_to.symbol, west.carried_to.contracts, west.position_intrinsic) == (
        "BRVK1240119P00035000",
        -5,
        Decimal("-1819.15"),
    )


@pytest.mark.parametrize(
    ("row", "since", "complete"),
    [
        ("ALDM240119C30", None, False),  # Merged away.
        ("ALDM290119C30", None, True),  # Listed years later, by another company.
        ("QLND240119C392.5", None, False),  # Only an old strike.
        ("QLND240119C98.13", None, True),
        ("QLND240119C392.5", "2023-11-01", True),
        ("QLND240119C98.13", "2024-01-02", True),
    ],
)
def test_rows_that_need_a_date(write, row, since, complete):
    memos = [MERGER, fixture("whole-split")]
    (valued,) = occadj.positions(
        write("held.csv", f"{row},1\n"), {"ALDM": 31, "QLND": 99}, memos=memos, since=since
    )
    assert valued.complete is complete


def test_a_symbol_is_not_carried_backwards():
    memos = fixture("whole-split")
    assert not occadj.price(
        "QLND240119C98.13", {"QLND": 400}, memos=memos, since="2023-11-20", as_of="2023-11-10"
    ).complete


def test_a_series_across_a_change_of_strikes(write):
    memos = adjustment(90500, "3/1/2024", "ABC", "ABC", shares(100, "ABC"), **HALVED)
    file = write("q.csv", "Date,ABC\n2024-02-29,50\n2024-03-01,26\n")
    assert not any(day.complete for day in occadj.price_series("ABC250117C40", file, memos=memos))
    days = occadj.price_series("ABC250117C40", file, memos=memos, since="2024-02-29")
    assert [(day.strike, day.intrinsic, day.complete) for day in days] == [(40, 1000, True), (20, 600, True)]


@pytest.mark.parametrize(
    ("deliverable", "complete"),
    [
        ("$7,500.00 Cash ($50.00 x 150)", False),
        ("$3,100.00 Cash ($50.00 x 62)", True),
        (shares(150, "ABC"), False),
    ],
)
def test_an_assumed_multiplier_is_a_doubt_where_something_speaks_against_it(deliverable, complete):
    memo = adjustment(90500, "3/1/2024", "ABC1", "ABC1", deliverable, New_Multiplier=None)
    answer = occadj.settle("ABC1250117C40", memos=memo)
    assert (answer.assumed, answer.complete) == (("multiplier",), complete)


def test_cash_in_lieu_reaches_an_exercise_through_a_rename_and_a_split():
    def still_pending(ticker):
        return f"1) {shares(62, ticker)} 2) Cash in lieu of 0.75 fractional {ticker} shares"

    renamed = adjustment(90010, "2/9/2023", "BRVK1", "NOVK1", still_pending("NOVK"), "Symbol Change")
    split = adjustment(90011, "2/10/2023", "NOVK1", "NOVK1", still_pending("NOVK"), **HALVED)
    fixed = fixture("cash-in-lieu-one-line", ("BRVK", "NOVK"))
    exercise = {"symbol": "BRVK1240119C30", "date": "2023-02-08"}
    answer = occadj.settle(**exercise, memos=[MERGER, renamed, fixed])
    assert (answer.shares[0].ticker, answer.deliverable_cash) == ("BRVK", Decimal("36.17"))
    assert occadj.settle(**exercise, memos=[MERGER, renamed, split, fixed]).deliverable_cash == Decimal(
        "72.34"
    )
    assert (
        occadj.settle(**exercise, memos=[MERGER, renamed, fixed], as_of="2023-02-13").deliverable_cash is None
    )


def test_as_of_hides_cash_that_was_fixed_before_a_later_exercise():
    assert (
        occadj.settle("BRVK1", date="2023-02-15", as_of="2023-02-13", memos=[MERGER, CASH_FIXED]).cash_total
        is None
    )


@pytest.mark.parametrize(("quote", "worth"), [("10", "64.10"), ("1", "6.00")])
def test_a_fee_on_a_fraction_counts_alike_in_price_and_settle(quote, worth):
    text = f"1) {shares(6, 'ABC')} 2) Cash in lieu of 0.5 fractional ABC shares, less $0.90 ADR fees"
    memo = adjustment(90500, "3/1/2024", "ABC", "ABC1", text)
    cash = occadj.settle("ABC1", memos=memo, cil_prices={"ABC": quote}).cash_total
    assert (
        occadj.price("ABC1", {"ABC": quote}, memos=memo).deliverable_value
        == 6 * int(quote) + cash
        == Decimal(worth)
    )


def test_an_expired_option_says_so(run):
    result = run("price", "AIV1210115P45", "--quote", "AIV=41.28", "--format", "table")
    assert result.status == 0 and "has expired" in result.words
    accelerated = fixture("cash-merger-accelerated")
    assert [
        occadj.price("CRVN240119C40", memos=accelerated, as_of=day).expired
        for day in ("2023-03-17", "2023-03-20")
    ] == [False, True]
