"""Never silently wrong: a memo that is cut short, or has a digit changed, is right or is flagged."""

import random
import re

import pytest

import occadj
from tests.support import NAMES, fixture, memo_text, read
from tests.support.facts import facts
from tests.support.generated import generated_memo

FIGURES_STATED_TWICE = {
    "WCC1": [
        "0.97",
        "37.3277",
        "36.21",
        "0.56",
        "27.02",
        "15.13",
        "7,282.00",
        "7,333.34",
        "73.3334",
        "32.18",
    ],
    "AIV1": ["98", "20.92", "38.36", "26.60", "39.29", "29.93", "77.45", "0.7745", "41.23", "03748"],
    "RC1": ["16", "0.88", "61.00", "0.61", "0.1688", "75574"],
}


def core(memo):
    return {
        (terms.symbol, *(str(facts(terms)[name]) for name in ("deliverable", "multiplier", "formula")))
        for terms in memo.terms
    }


@pytest.mark.parametrize("name", NAMES)
def test_a_cut_memo_has_the_same_terms_or_is_not_ok(name):
    text, whole = memo_text(name), core(fixture(name))
    for end in range(random.Random(name).randrange(7), len(text), 7):
        try:
            memos = occadj.parse_text(text[:end])
        except occadj.OccadjError:
            continue
        for memo in memos:
            assert memo.status != "ok" or core(memo) == whole, text[:end][-80:]


def test_a_text_that_stops_after_the_terms_is_ok_with_a_warning():
    memo = read(memo_text("WCC1").partition("Say WCC")[0])
    assert (memo.status, [warning.code for warning in memo.warnings]) == ("ok", ["ends_early"])


def with_a_digit_changed(text, start, end, chance):
    index = chance.choice([index for index in range(start, end) if text[index].isdigit()])
    digit = (int(text[index]) + chance.randint(2, 8)) % 10
    return f"{text[:index]}{digit}{text[index + 1 :]}"


@pytest.mark.parametrize("name", FIGURES_STATED_TWICE)
def test_a_changed_digit_in_a_sample_is_a_conflict(name):
    text, chance = memo_text(name), random.Random(1)
    for figure in FIGURES_STATED_TWICE[name]:
        places = list(re.finditer(rf"(?<![\d.,]){re.escape(figure)}(?!\d)", text))
        assert places, figure
        for place in places * 3:
            changed = with_a_digit_changed(text, *place.span(), chance)
            assert read(changed).status == "conflict", changed[place.start() - 30 : place.end() + 30]


@pytest.mark.parametrize("seed", range(30))
def test_a_changed_digit_in_a_generated_memo_is_a_conflict(seed):
    text, _ = generated_memo(seed)
    chance = random.Random(seed)
    figures = r"(?m)(?<=\d\) )[\d,]+|(?<=lieu of )[\d.]+|(?<=\$)[\d.,]+|(?<=[=+] )[\d.]+"
    for figure in re.finditer(figures, text):
        changed = with_a_digit_changed(text, *figure.span(), chance)
        assert read(changed).status == "conflict", changed
