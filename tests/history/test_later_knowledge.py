"""What a later memo shows of an earlier day, and which of its citations matter."""

import pytest

import occadj
from tests.support import codes, read
from tests.support.notices import adjustment, adjustment_text, notice, shares

DELAY = "OCC will delay settlement of the cash portion of the ABC1 deliverable until it is known.\nDisclaimer"


def dividend(cash):
    text = adjustment_text(
        90500, "3/1/2023", "ABC", "ABC1", f"1) {shares(100, 'ABC')} 2) {cash}", "Cash Distribution"
    )
    return read(text.replace("Disclaimer", DELAY))


def next_step(cash, count=100, event="Name/Symbol Change"):
    deliverable = f"1) {shares(count, 'XYZ')} 2) {cash}"
    text = adjustment_text(90510, "3/8/2023", "ABC1", "XYZ1", deliverable, event)
    return read(text.replace("Disclaimer", DELAY.replace("ABC1", "XYZ1")))


def release(amount, count=100):
    return notice(
        90550,
        "March 14, 2023",
        "XYZ1",
        "Determination of Deliverable",
        f"New Deliverable Per Contract: 1) {shares(count, 'XYZ')} 2) ${amount} Cash\nMultiplier: 100",
    )


def exercise(memos, **options):
    return occadj.settle("ABC1240119C30", date="2023-03-02", side="exercised", memos=memos, **options)


OPEN_AMOUNTS = [
    "Approximately $150.00 Cash",
    "Cash in an amount to be determined",
    "$150.00 Cash, less fees, if any",
]


@pytest.mark.parametrize(
    ("cash", "paid"), [("$150.00 Cash", "150.00"), *((each, "148.25") for each in OPEN_AMOUNTS)]
)
def test_cash_that_was_released_under_a_later_root(cash, paid):
    memos = [dividend(cash), next_step(cash), release(paid)]
    settled = exercise(memos)
    assert (str(settled.cash_per_contract), settled.pending, settled.complete) == (paid, (), True)
    assert (str(settled.cash_held_until), settled.shares[0].ticker) == ("2023-03-14", "ABC")
    assert exercise(memos, as_of="2023-03-13").pending


@pytest.mark.parametrize("cash", OPEN_AMOUNTS)
def test_an_open_amount_is_not_taken_from_a_contract_that_changed_since(cash):
    """The merger may have added cash of its own to the later total."""
    settled = exercise([dividend(cash), next_step(cash, 40, "Merger"), release("948.25", 40)])
    assert settled.pending and str(settled.cash_per_contract) != "948.25"


def test_an_exact_amount_is_released_though_the_contract_changed_since():
    memos = [dividend("$150.00 Cash"), next_step("$950.00 Cash", 40, "Merger"), release("950.00", 40)]
    assert (exercise(memos).cash_per_contract, exercise(memos).pending) == (150, ())


@pytest.mark.parametrize(
    ("old", "event", "count", "complete"),
    [
        ("ABC1", "Name/Symbol Change", 150, False),
        ("ABC1", "Name/Symbol Change", 20, True),
        ("ABC", "Merger", 150, True),
    ],
)
def test_an_assumed_multiplier_after_a_rename(old, event, count, complete):
    memo = adjustment(90510, "3/8/2023", old, "XYZ1", shares(count, "XYZ"), event, New_Multiplier=None)
    price = occadj.price("XYZ1240119C30", {"XYZ": 50}, memos=[memo])
    assert (price.complete, "multiplier_assumed" in codes(price)) == (complete, not complete)


def test_the_multiplier_of_the_old_root_passes_through_a_rename():
    split = adjustment(
        90500,
        "3/1/2023",
        "ABC",
        "ABC1",
        shares(150, "ABC"),
        "3 For 2 Stock Split",
        Strike_Divisor=1.5,
        New_Multiplier=150,
    )
    rename = adjustment(
        90510, "3/8/2023", "ABC1", "XYZ1", shares(150, "XYZ"), "Name/Symbol Change", New_Multiplier=None
    )
    price = occadj.price("XYZ1240119C30", {"XYZ": 50}, memos=[split, rename])
    assert (price.complete, price.intrinsic) == (True, (50 - 30) * 150)


def looking_back(cites="#90500", became=""):
    return notice(
        90550,
        "March 14, 2023",
        "ABC",
        "Determination of Deliverable",
        f"ABC options were adjusted on March 1, 2023 (See OCC Information Memo {cites}). {became}\n"
        "New Deliverable Per Contract: $4,000.00 Cash\nMultiplier: 100",
    )


@pytest.mark.parametrize("became", ["", "The new deliverable became approximately $4,000.00 Cash."])
@pytest.mark.parametrize("day", ["2023-02-27", "2023-03-02"])
@pytest.mark.parametrize("as_of", [None, "2023-03-06"])
def test_a_root_that_had_already_become_cash_is_not_settled_as_shares(write, became, day, as_of):
    file = write("activity.csv", f"Symbol,Contracts,Action,Date\nABC240119C30,1,exercised,{day}\n")
    (booking,), _ = occadj.settle_activity(file, memos=[looking_back(became=became)], as_of=as_of)
    assert bool(booking.shares and booking.complete) == (day < "2023-03-01")


@pytest.mark.parametrize("standing", [23707, 23988, 26849])
def test_a_standing_memo_is_never_named_as_missing(run, write, standing):
    text = adjustment_text(90510, "3/8/2023", "ABC1", "ABC1", "$400.00 Cash", "Cash Settlement").replace(
        "follow suit today.", f"follow suit (See OCC Information Memos #{standing} and #90500)."
    )
    assert read(text).references == (standing, 90500)
    memo = ("--memo", write("memo.txt", text))
    too_early = run("settle", "ABC1240119C30", "--date", "2023-03-02", *memo).err
    for said in (too_early, run("show", "ABC1", "--format", "table", *memo).out):
        assert "90500" in said and str(standing) not in said


def test_a_later_memo_on_the_new_root_shows_that_a_postponed_split_took_place():
    first = adjustment(
        90500, "3/1/2023", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split", issued="2/21/2023"
    )
    prose = "The contract adjustment announced in OCC Information Memo #90500 has been postponed."
    stop = notice(90505, "February 24, 2023", "ABC", "Reverse Split - POSTPONED", prose)
    later = adjustment(90600, "6/1/2023", "ABC1", "ABC1", shares(2, "ABC"), "Reverse Split")
    assert occadj.adjust("ABC240119C30", since="2023-02-01", memos=[first, stop]).complete
    adjusted = occadj.adjust("ABC240119C30", since="2023-02-01", memos=[first, stop, later])
    assert not adjusted.complete and "stale" in codes(adjusted)
