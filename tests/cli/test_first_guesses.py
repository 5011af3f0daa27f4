"""A holder's own figures, and commands as people first type them."""

import shlex

import pytest

from tests.findings.memos import REVERSE_SPLIT, abc1
from tests.support import memo_path
from tests.support.notices import adjustment_text, shares

TWELVE_SHARES = "--deliverable '12 KQ + $8.18' --quote KQ=20.70"


@pytest.fixture
def typed(run, write):
    write("memo.txt", REVERSE_SPLIT)
    return lambda command: run(*shlex.split(command))


def test_profit_and_break_even_of_a_call(typed):
    # 12 x 20.70 + 8.18 = 256.58. With the premium it takes (250 + 120 - 8.18) / 12 a share.
    row = typed(f"price 'KQ1 2.5C' {TWELVE_SHARES} --contracts 5 --premium 1.20").record
    assert (row["position_intrinsic"], row["pnl"]) == ("32.90", "-567.10")
    assert (row["break_even"], row["premium_break_even"]) == ("20.1517", "30.1517")


def test_a_short_put_keeps_its_premium(typed):
    # Each is worth 300 - 256.58, against 50 received.
    row = typed(f"price 'KQ1 3P' {TWELVE_SHARES} --contracts -2 --premium 0.50").record
    assert (row["position_intrinsic"], row["pnl"]) == ("-86.84", "13.16")
    assert row["premium_break_even"] == "20.1517"


def test_the_standard_option_that_it_equals(typed):
    row = typed(f"price 'KQ1 2C' {TWELVE_SHARES} --bid 1.80 --ask 2.10").record
    assert [row[f"equivalent_{name}"] for name in ("shares", "bid", "ask")] == ["12", "15.0000", "17.5000"]
    assert row["ask_value"] == "210.00"


def test_a_premium_paid_before_a_split_is_for_the_old_contract(typed, write):
    halved = {"event": "2 For 1 Stock Split", "Strike_Divisor": 2, "Contract_Multiplier": 2}
    write("split.txt", adjustment_text(90500, "3/1/2023", "ABC", "ABC", shares(100, "ABC"), **halved))
    dates = "--since 2023-02-01 --as-of 2023-06-15"
    row = typed(f"price ABC240119C80 split.txt {dates} --quote ABC=45 --premium 6").record
    # Two calls at 40 are worth 500 each.
    assert (row["pnl"], row["premium_break_even"]) == ("400.00", "43.0000")


@pytest.mark.parametrize(
    ("option", "expected"),
    [("'KQ1 16P' --assigned", "128.0000"), ("'KQ1 16C' --assigned", "188.0000"), ("'KQ1 16C'", "188.0000")],
)
def test_what_each_share_cost_or_brought(typed, option, expected):
    row = typed(f"settle {option} --deliverable '10 KQ + $20' --premium 3 --contracts 4").record
    assert row["net_per_share"] == expected


def test_each_share_of_a_basket_has_its_break_even(typed):
    # (95 + 2 - 73.3334 - 0.63 x 27) / 0.23
    words = typed("price 'WCC1 95C' --quote WCC=30,WCC.PRA=27 --premium 2 --format table").words
    assert "ITM with WCC above $20.25" in words and "breaks even with WCC at $28.94" in words


@pytest.mark.parametrize(
    ("command", "memo"),
    [
        ("settle QLND240119P392.5 --date 2024-01-19", "whole-split"),
        ("price PCAR1240621C55 --quote 40 --since 2024-01-02 --as-of 2024-03-01", "odd-split"),
        ("positions held.csv --coverage --as-of 2024-03-01", "whole-split"),
    ],
)
def test_a_strike_from_before_a_split_needs_review(typed, write, command, memo):
    write("held.csv", "Symbol,Quantity\nQLND,800\nQLND240621C392.5,-3\n")
    result = typed(f"{command} --memo {memo_path(memo)}")
    assert (result.status, [each["code"] for each in result.record["warnings"]]) == (3, ["old_strike"])


def test_several_securities_have_no_cost_a_share(typed, write):
    write("two.txt", abc1(f"1) {shares(100, 'ABC')} 2) {shares(25, 'XYZ')}", "Distribution"))
    assert typed("settle 'ABC1 16P' two.txt --premium 3").record["net_per_share"] is None


@pytest.mark.parametrize(
    "command",
    [
        "price memo.txt --quote 50",
        "price abc1 memo.txt --quote ABC 50 --json",
        "price ABC1 --reverse-split 1:5 --quote '$50'",
        "price ABC1 --reverse-split 1-for-5 --quote abc=50",
        "price ABC1 --reverse-split 5 --quote 50 --as-of today",
        "price ABC1 7 call --deliverable '20 shares' --quote 50 --as-of 6/15/2023",
        "price ABC1 --deliverable '0.15 × ABC + 2.50' --quote 50",
        "price ABC1 --deliverable '2.5 ABC' --quote 400",
        "price ABC1 --deliverable 'ABC1 = 0.20 (ABC)' --quote 50",
        "price ABC1 --deliverable '1) 10 Example Co (ABC) Common Shares 2) $500.00 Cash' --quote 50",
        "price ABC1 --deliverable '10 ABC + $500.00 Cash ($5.00 x 100)' --quote 50",
    ],
)
def test_what_has_one_meaning_is_taken(typed, command):
    result = typed(command)
    assert (result.status, result.record["price"]) == (0, "10.00")


@pytest.mark.parametrize(
    ("command", "way_out"),
    [
        ("ABC1", "occadj price ABC1"),
        ("47265", "occadj show 47265"),
        ("value ABC1 --price 50", "occadj price ABC1 --quote 50"),
        ("price ABC1 --qty 5 --paid 2", "occadj price ABC1 --contracts 5 --premium 2"),
        ("price 'ABC 400C' --split 4:1", "If you got more, the strike changed"),
        ("price 'ABC1 2P' memo.txt --quote 5 --premium 35", "never trades at 35"),
        ("settle 'ABC1 2P' memo.txt --premium 35", "never trades at 35"),
        ("price ABC1 --deliverable '1.35 ABC Common Shares plus $12.40 Cash'", "terms for one share"),
        ("price ABC1 ABC=50 'ABC PR A=20'", "--quote ABC=50 --quote 'ABC PR A=20'"),
        ("coverage held.csv", "occadj positions --coverage held.csv"),
        ("price ABC1 --date 6/15/2023", "occadj price ABC1 --as-of 6/15/2023"),
        ("price ABC1 --expiry 2024-01-19", "Put it in the symbol"),
        ("settle ABC1 --quote 50", "leave it out"),
        ("memo.txt --quote 50", "occadj price memo.txt --quote 50"),
        ("price ABC1 --deliverable '10 Example Co (ABC) Common Shares and some cash'", "is not clear"),
        ("price ABC1 --deliverable '0.25 Example Co (ABC) Common Shares'", "terms for one share"),
        ("price ABC1 50", "--quote 50"),
        ("price held.csv", "occadj positions held.csv"),
        ("price ABC1 --deliverable '10 ABC + 5 XYZ' --quote 50", "--quote ABC=PRICE --quote XYZ=PRICE"),
        ("price ABC1 --deliverable '10 ABC + $600.00 Cash ($5.00 x 100)'", "does not make $600.00"),
        ("price ABC1 --reverse-split 1:1", "1:N"),
        ("price ABC1 memo.txt --quote 50 --premium 2", "--premium"),
        ("settle ABC1 memo.txt --premium 2", "--premium"),
    ],
)
def test_the_rest_shows_the_way_out(typed, command, way_out):
    result = typed(command)
    assert (result.status, result.out) == (2, "")
    assert way_out in " ".join(result.err.split())


def test_an_address_is_to_be_downloaded(typed):
    result = typed("parse https://example.com/memo?number=1")
    assert result.status == 1 and "Download" in result.err


@pytest.mark.parametrize("output", ["", "--output out.xlsx", "--output out.csv"])
def test_exit_3_says_why(typed, write, output):
    write("held.csv", "Symbol,Quantity\nDEF1680120C5,1\n")
    result = typed(f"positions held.csv --quote DEF=5 {output}")
    assert result.status == 3 and "DEF1" in result.err
