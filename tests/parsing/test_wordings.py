"""Other ways to say what a fixture says. Each must give the fixture's own terms."""

import pytest

from tests.support import fixture
from tests.support.facts import essence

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
