"""Sentences that are harmful only beside certain terms."""

import pytest

from tests.support import with_sentence
from tests.support.notices import notice

FRACTION, SPIN_OFF, CASH = (
    "reverse-split-with-fraction",
    "spin-off-with-flex-roots",
    "cash-merger-accelerated",
)


@pytest.mark.parametrize(
    ("name", "sentence", "status"),
    [
        (FRACTION, "Fractional shares will be rounded up to a whole share.", "partial"),
        (FRACTION, "No cash will be paid for fractional shares.", "partial"),
        (FRACTION, "No fractional shares will be issued, and cash will be paid for them.", "ok"),
        (FRACTION, "Fractional shares will not be rounded up.", "ok"),
        ("reverse-split", "Fractional shares will be rounded up to a whole share.", "ok"),
        ("reverse-split", "The company will change its trading symbol to MWTX that morning.", "partial"),
        ("reverse-split", "The company will change its trading symbol to MRLW that morning.", "ok"),
        ("reverse-split", "The reverse split will now take effect a day later.", "partial"),
        ("reverse-split", "It will change its name and trading symbol to Marlo Inc. (MRLW).", "ok"),
        ("reverse-split", "The ratio has not been finalized.", "partial"),
        (SPIN_OFF, "Afterwards the parent will effect a 1-for-7 reverse split.", "partial"),
        (SPIN_OFF, "Last year the parent effected a 1-for-7 reverse split.", "ok"),
        (CASH, "Holders will also receive a dividend for the days up to the closing.", "partial"),
        (CASH, "Holders will also receive the regular quarterly dividend.", "ok"),
        (CASH, "Part of the consideration will be held in escrow.", "partial"),
        (CASH, "The consideration will be increased by a daily fee.", "partial"),
    ],
)
def test_a_sentence_beside_terms(name, sentence, status):
    assert with_sentence(name, sentence).status == status


@pytest.mark.parametrize(
    ("prose", "status", "called_off"),
    [
        (
            "The dividend of Memo #90499 is an ordinary one. ABC options will not be adjusted.",
            "partial",
            False,
        ),
        ("The dividend is an ordinary one. ABC options will not be adjusted.", "no_terms", False),
        ("Please disregard Information Memo #90499.", "no_terms", True),
    ],
)
def test_a_notice_that_takes_a_memo_back(prose, status, called_off):
    memo = notice(90500, "6/1/2026", "ABC", "Cash Distribution", prose)
    assert (memo.status, memo.called_off is not None) == (status, called_off)


def test_a_root_that_is_a_word_does_not_count_as_one():
    memo = notice(90500, "6/1/2026", "NOR", "Split", "The NOR split has been postponed to June 16, 2026.")
    assert str(memo.called_off.until) == "2026-06-16"
