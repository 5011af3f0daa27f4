"""A deliverable as people and brokers write it."""

from decimal import Decimal

import pytest

import occadj
from occadj.errors import UsageError

WRITTEN = {
    "12 USO + $8.18": "12 USO + $8.18",
    "12 shares and 8.18 usd": "12 USO + $8.18",
    "12 shares + $8.18 cash in lieu of 0.5 shares": "12 USO + $8.18",
    "12 USO + $8.18 (cash in lieu of 0.5 USO)": "12 USO + $8.18",
    "12 SHS + 8.18 CIL": "12 USO + $8.18",
    "Cash: $8.18; 12 x USO": "$8.18 + 12 USO",
    "23 WCC, 63 WCCpA and $7,333.34 per contract.": "23 WCC + 63 WCC PR A + $7,333.34",
    "CALL OIL FUND $2 ADJ EXP 07/17/20REPS ...100 USO+10 USO WS": "100 USO + 10 USO WS",
    "100 USO + 10 USO warrants": "100 USO + 10 USO WS",
    "100 USO + 10 USO+": "100 USO + 10 USO WS",
    "$41.07 cash in lieu of shares, 17 shares of KQ": "$41.07 + 17 KQ",
    "19/100 (US$ 3616.11)": "19 USO + $3,616.11",
    "100 (KQ 7; US$ 4.06)": "100 USO + 7 KQ + $4.06",
    "62.75 KQ": "62 KQ + cash in lieu of 0.75 KQ",
    "62 KQ + CIL": "62 KQ + cash of unknown amount",
    "1) 20 (New) Kestrel Corp. (KQ) Common Shares, and 2) $36.00 Cash": "20 KQ + $36.00",
}
UNCLEAR = {
    "12 USO + .18": "shell",
    "12 USO + 8.18": "shell",
    "12 USO + ": "shell",
    "33 USO + bash.87": "shell",
    "024.37 cash in lieu of shares, 212 shares of KQ": "shell",
    "0.12 USO + $0.0818": "formula",
    "12 USO + 12 USO": "twice",
    "12 USO + CAD 8.18": "CAD",
    "12 USO - $8.18": "not understood",
    "12 USO + $8.18 per share": "PER SHARE",
    "150 (US$ 5)": "SHARES/MULTIPLIER",
    "": "empty",
}


@pytest.mark.parametrize(("text", "understood"), WRITTEN.items())
def test_what_is_understood_is_echoed(text, understood):
    assert occadj.settle("USO1", deliverable=text).deliverable == understood


@pytest.mark.parametrize(("text", "said"), UNCLEAR.items())
def test_what_is_ambiguous_is_refused(text, said):
    with pytest.raises(UsageError, match=said):
        occadj.price("USO1", deliverable=text)


def test_a_brokers_line_is_priced():
    # 12 x 20.70 + 8.18 = 256.58, for a strike amount of 250.
    answer = occadj.price("USO1200717C2.5", {"USO": "20.70"}, deliverable="12 USO + $8.18")
    assert (answer.exercise_value, answer.terms_from, answer.assumed) == (
        Decimal("6.58"),
        "stated",
        ("multiplier",),
    )
    assert answer.complete


def test_more_than_100_of_the_own_share_needs_its_multiplier():
    def priced(text, **multiplier):
        answer = occadj.price("KQ1", {"KQ": "50", "ZZ": "50"}, deliverable=text, **multiplier)
        return answer.price, answer.complete

    assert priced("150 KQ") == (75, False)
    assert priced("150 KQ", multiplier=150) == priced("150/150") == (50, True)
    assert priced("150 KQ", multiplier=100) == priced("150 ZZ") == (75, True)
    with pytest.raises(UsageError, match="the deliverable gives 150"):
        priced("150/150", multiplier=100)
