from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import occadj
from occadj.contracts.calendar import settlement_day
from occadj.errors import UsageError
from tests.support import codes, fixture, read
from tests.support.generated import generated_memo
from tests.support.notices import adjustment, shares


def amounts(settlement):
    return [line.amount and str(line.amount) for line in settlement.cash_lines]


def moved(settlement):
    return {each.ticker: each.quantity for each in settlement.shares}


def test_the_cash_breakdown():
    wcc, aiv = occadj.settle("WCC1", contracts=3), occadj.settle("AIV1")
    assert amounts(wcc) == ["7282.00", "36.21", "15.13"]
    assert (wcc.cash_per_contract, wcc.cash_total) == (Decimal("7333.34"), Decimal("22000.02"))
    assert (wcc.cash_owed_for.first, wcc.cash_owed_for.last) == (date(2020, 6, 22), date(2020, 7, 7))
    assert (amounts(aiv), aiv.cash_per_contract) == (["20.92", "26.60", "29.93"], Decimal("77.45"))


def test_a_pending_fraction_leaves_the_sum_unknown():
    answer = occadj.settle("RC1", right="call", strike="3")
    assert (amounts(answer), answer.known_cash, answer.complete) == (["61.00", None], 61, True)
    assert (answer.cash_per_contract, answer.deliverable_cash, answer.net_cash) == (None, None, None)
    assert [part.delayed for part in answer.pending] == [True] * 3


def test_an_estimate_is_marked_and_rounded_for_each_contract():
    assert occadj.settle("RC1", cil_prices={"RC": "14.50"}).cash_per_contract == Decimal("73.76")
    # 0.88 x 14.53 = 12.7864, so 12.79 a contract.
    answer = occadj.settle("RC1", contracts=100, cil_prices={"RC": "14.53"})
    assert (answer.cash_total, answer.estimate) == (7379, True)


@pytest.mark.parametrize(
    ("right", "side", "sign"),
    [("call", "exercised", 1), ("put", "assigned", 1), ("call", "assigned", -1), ("put", "exercised", -1)],
)
def test_the_four_sides(right, side, sign):
    answer = occadj.settle("WCC1", right=right, strike=95, side=side, contracts=3, date=date(2020, 7, 8))
    assert moved(answer) == {"WCC": 69 * sign, "WCC PR A": 189 * sign}
    assert (answer.strike_cash, answer.deliverable_cash) == (-28_500 * sign, Decimal("22000.02") * sign)
    assert answer.net_cash == Decimal("-6499.98") * sign
    assert (answer.settles_on, answer.cash_held_until) == (date(2020, 7, 10), None)


def test_cash_that_was_held_stands_apart_from_the_shares():
    answer = occadj.settle("WCC1210115C95", contracts=3, date=date(2020, 6, 25))
    assert (answer.settles_on, answer.cash_held_until) == (date(2020, 6, 29), date(2020, 7, 7))
    assert answer.net_cash == Decimal("-6499.98")


def test_the_strike_is_paid_on_the_memos_multiplier():
    memo = adjustment(
        90500, "5/4/2015", "CX", "CX2", shares(104, "CX"), Strike_Divisor=1.04, New_Multiplier=104
    )
    assert occadj.settle("CX2160115C9.62", memos=[memo]).strike_cash == Decimal("-1000.48")


def test_cash_alone_settles_the_difference():
    memo = adjustment(90500, "7/18/2016", "QIHU", "QIHU", "$7,695.00 Cash")
    answer = occadj.settle("QIHU160819P80", memos=[memo])
    assert (answer.shares, answer.net_cash) == ((), 305)


def test_worthless_shares_move_the_whole_strike():
    answer = occadj.settle("LRKMQ230915P2.5", contracts=2, memos=[fixture("worthless-shares")])
    assert (answer.shares, answer.net_cash) == ((), 500)


def test_the_strike_is_allocated():
    answer = occadj.settle("ABT1240621C50", memos=[fixture("spin-off-with-flex-roots")])
    assert [(part.ticker, part.amount) for part in answer.allocation] == [("ABT", -3250), ("ABBV", -1750)]


@given(st.integers(0, 500), st.sampled_from(["call", "put"]), st.integers(1, 10**7), st.integers(1, 10**6))
@pytest.mark.filterwarnings("ignore::occadj.OccadjWarning")  # Prices are drawn for whole shares too.
def test_the_two_sides_sum_to_zero(seed, right, thousandths, contracts):
    text, stated = generated_memo(seed)
    option = {"right": right, "strike": Decimal(thousandths) / 1000, "contracts": contracts}
    fractions = dict.fromkeys(stated["cusips"], "17.333")
    holder, writer = (
        occadj.settle(stated["symbol"], side=side, memos=[read(text)], cil_prices=fractions, **option)
        for side in ("exercised", "assigned")
    )
    assert abs(holder.strike_cash) * 10 == thousandths * contracts
    for field in ("strike_cash", "deliverable_cash", "net_cash"):
        assert getattr(holder, field) + getattr(writer, field) == 0
    assert {ticker: -count for ticker, count in moved(writer).items()} == moved(holder)


@pytest.mark.parametrize(
    ("exercised", "settles"),
    [
        ("2017-09-01", "2017-09-07"),
        ("2017-09-05", "2017-09-07"),
        ("2023-10-06", "2023-10-11"),
        ("2023-10-09", "2023-10-11"),
        ("2024-03-27", "2024-04-01"),
        ("2024-05-24", "2024-05-29"),
        ("2024-05-28", "2024-05-29"),
        ("2024-11-08", "2024-11-12"),
        # Veterans Day fell on a Saturday, and the Federal Reserve stayed open on the Friday.
        ("2023-11-08", "2023-11-10"),
        # The exchanges were shut, and clearing was open.
        ("2025-01-08", "2025-01-09"),
        ("2018-12-04", "2018-12-06"),
        ("2018-12-05", "2018-12-07"),
        ("2012-10-26", "2012-10-31"),
        ("2006-12-28", "2007-01-03"),
        # Columbus Day, Veterans Day and Martin Luther King's, before the library's bank calendar begins.
        ("1998-10-09", "1998-10-15"),
        ("1998-11-10", "1998-11-16"),
        ("1997-01-17", "1997-01-23"),
    ],
)
def test_the_settlement_day(exercised, settles):
    assert str(settlement_day(date.fromisoformat(exercised)).day) == settles


@pytest.mark.parametrize("day", [date(2020, 7, 11), date(2020, 7, 3), date(2004, 6, 11), date(1980, 1, 2)])
def test_a_day_without_business_is_refused(day):
    with pytest.raises(UsageError, match=str(day)):
        occadj.settle("WCC1", date=day)


def test_crossing_a_closure_that_is_not_confirmed_is_a_doubt():
    memos = [adjustment(90500, "3/1/2004", "ABC", "ABC1", shares(5, "ABC"))]
    crossing, confirmed = (
        occadj.settle("ABC1", date=day, memos=memos) for day in ("2004-06-10", "2007-01-02")
    )
    assert (codes(crossing), crossing.complete) == (["exchange_closure"], False)
    assert (codes(confirmed), confirmed.complete) == ([], True)


def test_a_european_flex_option_is_exercised_only_at_its_end():
    memos = [adjustment(90500, "1/2/2013", f"{flex}ABC", f"{flex}ABC1", shares(5, "ABC")) for flex in "12"]
    assert occadj.settle("1ABC1130622C6", date="2013-02-01", memos=memos[0]).net_cash == -600
    with pytest.raises(UsageError, match=r"European.*Give 2013-06-21"):
        occadj.settle("2ABC1130622C6", date="2013-02-01", memos=memos[1])
    for day in ("2013-06-21", "2013-06-22"):  # The symbol's Saturday stands for the Friday.
        assert occadj.settle("2ABC1130622C6", date=day, memos=memos[1]).settles_on == date(2013, 6, 26)


def test_an_exercise_after_the_expiration_is_refused():
    with pytest.raises(UsageError, match="after the expiration"):
        occadj.settle("WCC1210115C95", date=date(2021, 1, 19))
