import decimal
from decimal import Decimal

import pytest

import occadj
from tests.support import codes, fixture
from tests.support.notices import adjustment, shares

FIVE_SHARES = adjustment(90500, "12/19/2019", "ASNA", "ASNA1", shares(5, "ASNA"))


@pytest.mark.parametrize(
    ("root", "quotes", "price", "exact"),
    [
        ("WCC1", {"WCC": "32.18", "WCC PR A": "26.40"}, "97.37", "97.3668"),
        ("AIV1", {"aiv": "$41.28"}, "41.23", "41.2289"),
        ("RC1", {"RC": Decimal("14.50")}, "3.06", "3.0576"),
        ("AIV1", {"AIV": "0.225"}, "1.00", "0.995"),
    ],
)
def test_the_samples_price(root, quotes, price, exact):
    answer = occadj.price(root, quotes)
    assert (str(answer.price), str(answer.exact)) == (price, exact)
    assert answer.complete and answer.sample


def test_open_terms_are_said():
    assert {"anticipated", "cash_in_lieu_pending"} <= set(codes(occadj.price("RC1", {"RC": "14.50"})))


def test_a_missing_quote_gives_no_price_but_an_illustration():
    answer = occadj.price("WCC1", {"WCC": "32.18"})
    assert (answer.price, answer.exact, answer.deliverable_value, answer.complete) == (
        None,
        None,
        None,
        False,
    )
    assert (answer.missing, answer.known) == (("WCC PR A",), Decimal("80.7348"))
    assert answer.illustration.price == Decimal("97.37")


def test_a_low_strike_on_few_shares_is_out_of_the_money():
    answer = occadj.price("ASNA1200117C2", {"ASNA": "35.50"}, memos=[FIVE_SHARES])
    assert (answer.in_the_money, answer.intrinsic, answer.break_even) == (False, 0, 40)
    assert (answer.strike_amount, answer.deliverable_value) == (200, Decimal("177.50"))


def test_break_even_counts_the_cash():
    memo = adjustment(90500, "3/2/2020", "ABC", "ABC1", f"1) {shares(12, 'ABC')} 2) $8.18 Cash")
    assert occadj.price("ABC1210115C2.5", memos=[memo]).break_even == Decimal("20.1517")


def test_moneyness_goes_by_the_cent_and_intrinsic_by_the_exact_price():
    # 0.05 x 40.08 = 2.004
    answer = occadj.price("ASNA1200117C2", {"ASNA": "40.08"}, memos=[FIVE_SHARES])
    assert (answer.in_the_money, answer.intrinsic) == (False, Decimal("0.40"))


def test_intrinsic_uses_the_memos_multiplier():
    answer = occadj.price("PCAR1240621P60", {"PCAR": "58"}, memos=[fixture("odd-split")])
    assert (answer.price, answer.intrinsic) == (58, 300)


def test_a_memo_in_conflict_carries_its_doubt():
    memos = [fixture("AIV1", ("= 41.23", "= 41.32"))]
    for answer in (occadj.price("AIV1", {"AIV": "41.28"}, memos=memos), occadj.settle("AIV1", memos=memos)):
        assert not answer.complete
        assert "conflict" in codes(answer)


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN):
        answer = occadj.price("WCC1210115C95", {"WCC": "32.18", "WCC PR A": "26.40"})
    assert answer.intrinsic == Decimal("236.68")


def test_given_memos_shut_out_the_samples():
    with pytest.raises(occadj.OccadjError, match="No memo with terms for WCC1"):
        occadj.price("WCC1", memos=[FIVE_SHARES])
