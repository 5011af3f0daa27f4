import datetime
from decimal import Decimal

import pytest

from occadj.errors import UsageError
from occadj.symbols.quotes import quotes_from_pairs, to_price
from occadj.symbols.roots import may_be_mini, standard_contract


@pytest.mark.parametrize(
    ("root", "spellings"),
    [
        ("BRKB", "BRKB,BRK.B,BRK-B,BRK/B US Equity,brk-b.us"),
        ("SPXW", "SPXW,SPX,^SPX,$SPX,$SPX.X,I:SPX,SPX Index,^GSPC"),
        ("4RUT", "^RUT"),
        ("NANOS", "NANOS,XSP"),
        ("HOLWS", "HOL.WS,HOL-WT"),
        ("WCCPRA", "WCC PR A,WCCpA"),
    ],
)
def test_a_root_finds_its_quote(root, spellings):
    ticker = standard_contract(root).ticker
    for spelling in spellings.split(","):
        assert quotes_from_pairs([(spelling, 7)], "quote").match([ticker]) == {ticker: 7}, spelling


@pytest.mark.parametrize(("root", "spelling"), [("CPK", "CpK"), ("XYZ", "^XYZ"), ("XSP", "SPX")])
def test_a_root_takes_no_other_quote(root, spelling):
    assert quotes_from_pairs([(spelling, 7)], "quote").match([standard_contract(root).ticker]) == {}


def test_the_exact_name_wins():
    assert quotes_from_pairs([("AA.U", 7), ("AAU", 8)], "quote").match(["AAU"]) == {"AAU": 8}


def test_sizes_and_settlement():
    assert standard_contract("NANOS")[1:] == (1, True)
    assert standard_contract("XYZ")[1:] == (100, False)
    expiries = datetime.date(2012, 6, 16), datetime.date(2014, 6, 21)
    assert [may_be_mini(root, day) for root in ("XYZ7", "XYZ1") for day in expiries] == [
        False,
        True,
        False,
        False,
    ]


def test_a_float_is_its_shortest_spelling():
    assert to_price(32.18, "quote") == Decimal("32.18")
    with pytest.raises(UsageError, match="is not a price"):
        to_price(True, "quote")
