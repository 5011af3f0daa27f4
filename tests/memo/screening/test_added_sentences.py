"""Sentences added to the fixtures: a harmful one is quoted in a warning, and a harmless one changes nothing.

The two lists are model-written and model-labelled. Their figures stand in no fixture.
"""

import random
import re
from pathlib import Path

import pytest

from tests.support import NAMES, codes, fixture, memo_text, read
from tests.support.facts import essence
from tests.support.shapes import SHAPES

HARMFUL, HARMLESS = (
    Path(__file__).with_name(name).read_text().splitlines() for name in ("harmful.txt", "harmless.txt")
)
TRIALS = 4
PLACES = {
    "before the form": (r"(?im)^(?=Contract Adjustment$)", ""),
    "as a note to the deliverable": (
        r"(?ims)Deliverable Per Contract.*?^(?=CUSIP|Pricing|Disclaimer)",
        "Note: ",
    ),
    "at the end": (r"(?im)^(?=Disclaimer)", ""),
}
READ_WHOLE = [name for name in NAMES if fixture(name).status == "ok"]


def is_settled(memo):
    """Terms whose day or cash is still open leave room for much that settled ones do not."""
    cash = [part for terms in memo.terms for part in terms.deliverable if hasattr(part, "less_fees")]
    is_open = any(part.amount is None or part.approximate or part.less_fees for part in cash)
    return not (
        is_open or memo.anticipated or memo.fixes_earlier_terms or "further_adjustment" in memo.events
    )


# These hold or exclude rights, warrants, preferreds or a dividend, so that some of the sentences are true.
SETTLED = [
    name
    for name in READ_WHOLE
    if is_settled(fixture(name)) and not re.search("right|warrant|preferred|next-day|less-fees", name)
]


def trials(sentence, names):
    chance = random.Random(sentence)
    for name in chance.sample(names, TRIALS):
        text = memo_text(name)
        places = [(found.end(), lead) for at, lead in PLACES.values() if (found := re.search(at, text))]
        position, lead = chance.choice(places)
        shape = SHAPES[chance.choice(["one line", "upper case", "wrapped at 37", "markdown"])]
        yield name, read(shape(f"{text[:position]}{lead}{sentence}\n{text[position:]}"))


@pytest.mark.parametrize("sentence", HARMFUL)
def test_a_harmful_sentence_is_flagged_and_quoted(sentence):
    for name, memo in trials(sentence, SETTLED):
        assert memo.flagged or "note_applied" in codes(memo), name
        quoted = " ".join(warning.text or "" for warning in memo.warnings).upper()
        assert sentence[-15:-1].upper() in quoted or memo.status == "conflict", name


@pytest.mark.parametrize("sentence", HARMLESS)
def test_a_harmless_sentence_changes_nothing(sentence):
    for name, memo in trials(sentence, READ_WHOLE):
        (*head, _, references), terms = essence(memo)
        (*plain_head, _, _), plain_terms = essence(fixture(name))
        assert (head, terms, memo.called_off) == (plain_head, plain_terms, None), name
        assert set(references) >= set(fixture(name).references)
