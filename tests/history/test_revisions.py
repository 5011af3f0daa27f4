"""Updates, call-offs and copies."""

from datetime import date

import pytest
from msgspec.structs import replace

import occadj
from occadj.model import CallOff
from tests.support import codes, fixture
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
