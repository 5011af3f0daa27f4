"""Updates, call-offs and copies."""

from datetime import date

import pytest
from msgspec.structs import replace

import occadj
from occadj.model import CallOff
from tests.support import codes, fixture, read
from tests.support.notices import adjustment, notice, shares

SPLIT = adjustment(90500, "6/5/2023", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split", "5/22/2023")


def dividend(number, issued, day, amount, subject=""):
    fields = {"Strike_Divisor": None, "Strike_Prices": f"Reduced by {amount}"}
    return adjustment(
        number, day, "ABC", "ABC", shares(100, "ABC"), f"Cash Distribution{subject}", issued, **fields
    )


def carried(*memos, symbol="ABC250117C50"):
    return occadj.adjust(symbol, since="2023-01-03", memos=memos)


@pytest.mark.parametrize(
    ("issued", "day", "amount", "strike", "complete"),
    [
        ("4/7/2023", "4/14/2023", "1.00", 49, True),  # The amount is corrected.
        ("4/7/2023", "4/21/2023", "2.00", 48, True),  # The day is moved.
        ("4/7/2023", "10/13/2023", "1.00", 47, False),
        ("4/7/2023", "10/13/2023", "2.00", 46, False),
        ("4/17/2023", "4/21/2023", "2.00", 46, False),  # It may be a late postponement.
        ("10/2/2023", "10/13/2023", "1.00", 47, True),  # It updates a memo that is not at hand.
    ],
)
def test_an_update_replaces_unless_it_may_be_a_second_event(issued, day, amount, strike, complete):
    first = dividend(90500, "4/3/2023", "4/14/2023", "2.00")
    answer = carried(dividend(90501, issued, day, amount, " - UPDATE"), first)
    assert (answer.strike, answer.complete) == (strike, complete)


def test_an_update_finds_the_event_of_its_day():
    memos = (
        dividend(90500, "4/3/2023", "4/14/2023", "2.00"),
        dividend(90501, "4/4/2023", "10/13/2023", "1.00"),
        dividend(90502, "4/7/2023", "10/13/2023", "1.50", " - UPDATE"),
    )
    assert (str(carried(*memos).strike), carried(*memos).complete) == ("46.50", True)


def call_off(kind, until=None, event="Reverse Split", day="6/2/2023"):
    memo = notice(90510, day, "ABC", event, "The company has sent word.")
    return replace(memo, called_off=CallOff(kind, until), status="no_terms", warnings=())


@pytest.mark.parametrize("kind", ["cancelled", "postponed"])
def test_a_call_off_undoes_what_it_names(kind):
    flex = adjustment(90501, "6/5/2023", "1ABC", "1ABC1", shares(20, "ABC"), "Reverse Split", "5/22/2023")
    flex = replace(flex, symbols=(*flex.symbols, *SPLIT.symbols))
    memos = SPLIT, flex, call_off(kind), dividend(90400, "4/3/2023", "4/14/2023", "2.00")
    answer = carried(*memos)
    assert (answer.root, answer.strike, answer.complete) == ("ABC", 48, True)
    assert kind in codes(answer)
    assert carried(*memos, symbol="1ABC250117C50").root == "1ABC"
    with pytest.raises(occadj.OccadjError, match=f"#90500 of 2023-05-22 is {kind}"):
        occadj.price("ABC1", memos=memos)


def test_a_call_off_of_another_event_undoes_nothing():
    assert carried(SPLIT, call_off("cancelled", event="Cash Distribution")).root == "ABC1"
    assert carried(SPLIT, call_off("cancelled", day="11/1/2023")).root == "ABC1"


def test_a_called_off_event_touches_no_other_root():
    holder = adjustment(90300, "2/1/2023", "ZQ", "ABC3", shares(7, "ABC"))
    assert occadj.settle("ABC3", memos=[holder, SPLIT, call_off("cancelled")]).complete


def test_a_postponement_to_a_day_needs_that_days_memo():
    memos = SPLIT, call_off("postponed", date(2023, 6, 12))
    assert occadj.adjust("ABC250117C50", memos=memos, as_of="2023-06-09").complete
    assert not carried(*memos).complete
    again = adjustment(90520, "6/12/2023", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split", "6/9/2023")
    assert ([step.memo for step in carried(*memos, again).steps], carried(*memos, again).complete) == (
        [90520],
        True,
    )


def test_a_numbered_and_an_unnumbered_copy_count_once():
    names = "stock-merger", "cash-in-lieu-one-line"
    copies = [fixture(names[0], ("#90001\n", "")), fixture(names[1], ("#90031\n", ""))]
    story = occadj.show("BRVK1", memos=[*copies, *map(fixture, names)])
    assert ([change.memo for change in story.timeline], story.complete) == ([90001, 90031], True)


def test_an_update_that_fixes_an_amount_counts_from_its_own_day():
    pending = fixture("liquidation")
    paid = adjustment(90501, "8/15/2023", "KSTF", "KSTF", "$912.00 Cash", "Liquidation - UPDATE", "8/22/2023")
    exercise = {"date": "2023-08-16", "memos": [pending, paid]}
    assert occadj.settle("KSTF230915C5", **exercise).net_cash == 412
    assert occadj.settle("KSTF230915C5", **exercise, as_of="2023-08-21").net_cash is None


def two_for_one(number, issued, day):
    ratios = {"Strike_Divisor": 2, "Contract_Multiplier": 2}
    return adjustment(number, day, "ABC", "ABC", shares(100, "ABC"), "Split", issued, **ratios)


@pytest.mark.parametrize(
    ("issued", "day", "contracts", "complete"),
    [
        ("5/15/2023", "6/5/2023", 2, True),  # Reissued before the day.
        ("5/24/2023", "6/5/2023", 4, False),  # It may be a late postponement.
        ("11/1/2023", "11/20/2023", 4, True),
    ],
)
def test_the_same_split_again_without_the_word_update(issued, day, contracts, complete):
    answer = carried(two_for_one(90500, "5/1/2023", "5/22/2023"), two_for_one(90501, issued, day))
    assert (answer.contracts, answer.complete) == (contracts, complete)


def test_a_reissued_memo_moves_the_day_of_a_new_root():
    again = adjustment(90501, "6/12/2023", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split", "6/1/2023")
    answer = occadj.adjust("ABC250117C50", memos=(SPLIT, again), as_of="2023-06-07")
    assert (answer.root, answer.complete) == ("ABC", True)


@pytest.mark.parametrize(("price", "amount"), [("60.00", "45.00"), ("40.00", "30.00")])
def test_a_second_settlement_for_the_same_days_corrects_the_first(price, amount):
    changes = ("#90031", "#90032"), ("48.22", price), ("36.17", amount), ("0.3617", f"0.{amount[:2]}")
    memos = (
        fixture("stock-merger"),
        fixture("cash-in-lieu-one-line"),
        fixture("cash-in-lieu-one-line", *changes),
    )
    answer = occadj.settle("BRVK1", date="2023-02-08", memos=memos)
    assert (answer.memo, str(answer.cash_per_contract), answer.complete) == (90032, amount, True)


@pytest.mark.parametrize("subject", ["Determination of Deliverable", "Cash Settlement - Update"])
def test_cash_that_was_held_back_is_owed_at_its_final_amount(subject):
    held = "$1,850.00 Cash, less fees, if any\nOCC will delay settlement of the ABC deliverable."
    final = read(
        f"#90501\nDate: March 14, 2023\nSubject: Example Company - {subject}\nOption Symbol: ABC\n"
        "OCC will require Put exercisers and Call assignees, during the period of March 6, 2023 through "
        "March 14, 2023, to deliver the appropriate cash amount.\n"
        "New Deliverable Per Contract: $1,845.00 Cash\nDisclaimer\nA test memo.\n"
    )
    memos = adjustment(90500, "3/6/2023", "ABC", "ABC", held, "Cash Settlement"), final
    answer = occadj.settle("ABC", date="2023-03-07", memos=memos)
    assert (answer.cash_per_contract, answer.pending, answer.complete) == (1845, (), True)
    assert occadj.settle("ABC", date="2023-03-07", as_of="2023-03-10", memos=memos).pending
