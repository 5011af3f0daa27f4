"""A memo that cancels or postpones its own event says so in `called_off`, and no other memo does."""

import datetime

import pytest

from occadj.model import CallOff
from tests.support import fixture, with_sentence
from tests.support.notices import notice

CANCELLED, POSTPONED = CallOff("cancelled"), CallOff("postponed")
JUNE_16 = CallOff("postponed", datetime.date(2026, 6, 16))


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("The reverse split has been cancelled.", CANCELLED),
        ("The company has decided not to proceed with the reverse split.", CANCELLED),
        ("On June 1, 2026, the company withdrew the proposed reverse stock split.", CANCELLED),
        ("The company announced the cancellation of its previously announced reverse split.", CANCELLED),
        ("The adjustment will no longer take place.", CANCELLED),
        ("Information Memo #90499 is rescinded.", CANCELLED),
        ("The reverse split is on hold until further notice.", POSTPONED),
        ("The reverse split will not become effective on June 2, 2026.", POSTPONED),
        ("The reverse split, first set for June 2, 2026, has been postponed to June 16, 2026.", JUNE_16),
        ("The reverse split has been postponed. The new effective date is June 16, 2026.", JUNE_16),
        ("The reverse split is delayed until June 16.", JUNE_16),
    ],
)
def test_a_cancellation_without_terms(prose, expected):
    memo = notice(90500, "6/1/2026", "ABC", "Reverse Split - Update", f"{prose} See Memo #90499.")
    assert (memo.status, memo.called_off) == ("no_terms", expected)
    assert (memo.roots, memo.references, memo.events) == (["ABC"], (90499,), ("reverse_split",))


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ("Reverse Split - Cancelled", CANCELLED),
        ("Cancellation of Reverse Split", CANCELLED),
        ("Anticipated Adjustment - Merger Terminated", CANCELLED),
        ("Reverse Split (Postponed)", POSTPONED),
        ("Broker-To-Broker Settlement/Delayed Settlement", None),
        ("Liquidation/Termination of Fund", None),
    ],
)
def test_a_cancellation_in_the_subject(subject, expected):
    assert notice(90500, "6/1/2026", "ABC", subject, "See Memo #90499.").called_off == expected


def test_a_subject_that_names_no_event_takes_it_from_the_cancellation():
    memo = notice(90500, "6/1/2026", "ABC", "Update", "The merger agreement has been terminated.")
    assert (memo.called_off, memo.events) == (CANCELLED, ("merger",))


def test_a_cancellation_that_prints_the_old_terms_is_partial():
    sentence = "The reverse split has been delayed until further notice."
    memo = with_sentence("reverse-split", sentence)
    assert (memo.status, memo.called_off, memo.warnings[0].text) == ("partial", POSTPONED, sentence)


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("reverse-split", "The reverse split was postponed from September 12, 2023 to September 19, 2023."),
        ("reverse-split", "The reverse split, originally scheduled for September 12, was postponed."),
        ("reverse-split", "This memo replaces Memo #90010, which is withdrawn."),
        ("reverse-split", "The vote on the reverse split was adjourned twice."),
        ("reverse-split", "The company has suspended its dividend."),
        ("anticipated-merger", "If the merger is terminated, the options will stay as they are."),
        ("anticipated-merger", "The adjustment will not be effective until the merger is completed."),
        ("mixed-merger", "At the time of the merger each old share was cancelled."),
        ("worthless-shares", "The plan became effective and the shares were cancelled."),
    ],
)
def test_what_is_no_cancellation(name, sentence):
    memo = with_sentence(name, sentence)
    assert (memo.status, memo.called_off, memo.terms) == ("ok", None, fixture(name).terms)
