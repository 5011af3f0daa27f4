"""Other ways to say what a fixture says. Each must give the fixture's own terms."""

import pytest

from tests.support import fixture, memo_text, read
from tests.support.facts import essence
from tests.support.notices import adjustment_text, shares
from tests.support.shapes import stacked

WORDINGS = {
    "an addressee in a stacked header": (
        "mixed-merger",
        ("Date: April 3, 2023\nSubject: ", "To: Date: Subject: All Clearing Members April 3, 2023 "),
    ),
    "a sentence that leads into the list": (
        "mixed-merger",
        ("Contract: 1) 135", "Contract: What non-electing DNMR holders get (for 100 shares). 1) 135"),
    ),
    "a symbol given as a sentence": (
        "cash-merger-accelerated",
        ("CRVN remains CRVN", "The option symbol CRVN will not change."),
    ),
    "working in square brackets": (
        "mixed-merger",
        ("Cash ($12.40 x 100)", "Cash [($12.45 less a $0.05 fee) x 100]"),
    ),
    "two prices in one sentence": (
        "WCC1",
        ("a price of $37.3277 per whole WCC share", "prices of $37.3277 per whole WCC share"),
        ("The preferred is taken at a price of $27.02", "and $27.02"),
    ),
    "a formula for later, with words in it": (
        "stock-merger",
        (
            "Delayed Settlement\n",
            "Once it is priced: BRVK1 = 0.62 (BRVK) + (that sum / 100)\nDelayed Settlement\n",
        ),
    ),
    "a ratio that names the old share after the new": (
        "spin-off-with-flex-roots",
        ("one share for each one held.", "and the distribution ratio is 1 of them for each ABT share."),
    ),
}


@pytest.mark.parametrize("wording", WORDINGS)
def test_a_wording(wording):
    name, *edits = WORDINGS[wording]
    assert essence(fixture(name, *edits)) == essence(fixture(name))


def test_a_header_whose_values_are_out_of_step_is_flagged():
    header = ("Date: March 2, 2023\nSubject: ", "From: Date: Subject: The Desk March 2, 2023 ")
    assert fixture("cash-merger-accelerated", header).flagged


def test_a_one_letter_ticker_after_a_stacked_deliverable():
    memo = read(stacked(memo_text("reverse-split", ("MRLW", "C"))))
    assert (memo.status, memo.terms[0].deliverable[0].cusip) == ("ok", "91117X106")


def test_an_event_that_is_cancelled_is_flagged():
    assert fixture("reverse-split", ("- REVERSE SPLIT", "- REVERSE SPLIT - POSTPONED")).status == "partial"


@pytest.mark.parametrize(
    ("count", "cash", "status"), [(30, 2, "ok"), (80, 2, "conflict"), (30, 7, "conflict")]
)
def test_a_further_adjustment_keeps_what_its_prose_does_not_touch(count, cash, status):
    text = adjustment_text(
        90500,
        "3/2/2020",
        "ABC1",
        "ABC1",
        f"1) {shares(10, 'ABC')} 2) {shares(count, 'XYZ')} 3) ${cash}.00 Cash",
        "Further Adjustment",
    )
    recital = (
        f"The deliverable became 1) {shares(100, 'ABC')}, 2) {shares(30, 'XYZ')}, and 3) $2.00 Cash. "
        "Now Example Company (ABC) makes a 1-for-10 reverse split. The company"
    )
    assert read(text.replace("The company", recital)).status == status
