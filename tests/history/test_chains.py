from datetime import date

import pytest

import occadj
from tests.support import codes, fixture
from tests.support.notices import adjustment, shares

THREE_FOR_TWO = {"event": "3 For 2 Stock Split", "Strike_Divisor": 1.5, "New_Multiplier": 150}
SEVEN_FOR_ONE = {"event": "7 For 1 Stock Split", "Strike_Divisor": 7, "Contract_Multiplier": 7}
DIVIDEND = {"event": "Cash Distribution", "Strike_Divisor": None, "Strike_Prices": "Reduced by 1.24"}


def carried(symbol, *memos, contracts=2, since=None):
    return occadj.adjust(symbol, contracts=contracts, since=since, memos=memos)


@pytest.mark.parametrize(
    ("new_root", "delivered", "fields", "strike", "becomes", "contracts"),
    [
        ("ABC1", 150, THREE_FOR_TWO, "10", "ABC1250117P00006670", 2),
        ("ABC", 100, SEVEN_FOR_ONE, "650", "ABC250117P00092860", 14),
        ("ABC", 100, DIVIDEND, "62", "ABC250117P00060760", 2),
        ("ABC1", 5, {"event": "Reverse Split"}, "2.5", "ABC1250117P00002500", 2),
        ("XYZ", 100, {"event": "Symbol Change"}, "12.125", "XYZ250117P00012125", 2),
    ],
)
def test_one_adjustment(new_root, delivered, fields, strike, becomes, contracts):
    memo = adjustment(90500, "3/1/2024", "ABC", new_root, shares(delivered, "ABC"), **fields)
    answer = carried(f"ABC250117P{strike}", memo)
    assert (answer.symbol, answer.contracts, len(answer.steps), answer.complete) == (
        becomes,
        contracts,
        1,
        True,
    )


def test_each_step_rounds_to_the_cent():
    halved = {"event": "2 For 1 Stock Split", "Strike_Divisor": 2, "Contract_Multiplier": 2}
    memos = [
        adjustment(90501, "6/3/2024", "ABC1", "ABC1", shares(150, "ABC"), **halved, New_Multiplier=150),
        adjustment(90500, "3/1/2024", "ABC", "ABC1", shares(150, "ABC"), **THREE_FOR_TWO),
    ]
    # 10 / 1.5 is 6.67, and half of that is 3.34; in one step it would be 3.33.
    steps = carried("ABC250117C10", *memos, contracts=-1).steps
    assert [(step.memo, str(step.strike), step.contracts) for step in steps] == [
        (90500, "6.67", -1),
        (90501, "3.34", -2),
    ]


def test_a_printed_table_wins():
    memo = fixture("whole-split", ("98.13", "98.12"))
    assert str(carried("QLND240119C392.5", memo).strike) == "98.12"


def test_an_expiration_is_only_ever_brought_forward():
    memo = fixture("cash-merger-accelerated")
    assert carried("CRVN240119C40", memo).expiration == date(2023, 3, 17)
    assert carried("CRVN230310C40", memo).expiration == date(2023, 3, 10)


def test_what_is_not_applied():
    split = fixture("odd-split")
    assert carried("PCAR240119C10", split).steps == ()
    assert carried("PCAR240621C10", split, since=date(2024, 2, 8)).steps == ()
    anticipated = carried("FLGT240119C10", fixture("anticipated-merger"))
    assert (anticipated.root, codes(anticipated)) == ("FLGT", ["anticipated"])


def test_a_cash_in_lieu_settlement_is_no_step():
    answer = carried("ALDM240119C30", fixture("cash-in-lieu-one-line"), fixture("stock-merger"))
    assert ([step.memo for step in answer.steps], answer.root) == ([90001], "BRVK1")


def test_an_unread_ratio_gives_no_strike():
    memo = fixture("whole-split", ("Strike Divisor: 4", "Strike Divisor: TBD"))
    answer = carried("QLND240119C300", memo)
    assert (answer.symbol, answer.strike, answer.complete) == (None, None, False)
