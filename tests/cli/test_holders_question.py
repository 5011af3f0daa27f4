"""What exercising gains or loses, in words and as a chart."""

import pytest

from tests.support import DESK, memo_path

VIEW = ("--format", "table")


def five_shares(quote, *more):
    return "price", "KQ1", "--call", "--strike", "2", "--deliverable", "5 KQ", "--quote", f"KQ={quote}", *more


def test_a_call_that_looks_far_in_the_money_loses(run):
    # 5 x 35.50 = 177.50, for a strike amount of 200.
    words = run(*five_shares("35.50", "--bid", "0.05", *VIEW)).words
    assert "a loss of $22.50" in words and "would not exercise" in words and "brings $5.00" in words
    assert "One contract delivers 5 KQ; multiplier 100" in words and "multiplier assumed" in words


@pytest.mark.parametrize(("quote", "automatic", "value"), [("40.08", False, "0.40"), ("40.10", True, "0.50")])
def test_occ_goes_by_the_cent(run, quote, automatic, value):
    record = run(*five_shares(quote, "--bid", "0.01")).record
    assert (record["auto_exercise"], record["exercise_value"], record["bid_value"]) == (
        automatic,
        value,
        "1.00",
    )
    words = run(*five_shares(quote, *VIEW)).words
    assert ("is ATM" in words, "is ITM:" in words) == (not automatic, automatic)


def test_a_supposed_price_for_the_fraction(run):
    # (16 x 14.50 + 61 + 0.88 x 10) / 100
    assert run("price", "RC1", "--quote", "RC=14.50", "--cil-price", "RC=10").record["exact"] == "3.018"


def drawing(result):
    assert max(map(len, result.out.splitlines())) <= 80 and "\x1b" not in result.out
    return [line for line in result.out.splitlines() if line.endswith("│")]


def test_the_chart_of_an_option(run):
    result = run(*five_shares("35.50", "--chart"))
    bottom = drawing(result)[-1]
    assert bottom.index("Q") < bottom.index("K") and "." in "".join(drawing(result))
    assert "$3,350.00 at the quote" in result.words and "the equivalent strike, 40.00" in result.words


def test_the_chart_of_a_series_marks_each_adjustment(run):
    memos = "--memo", memo_path("stock-merger"), "--memo", memo_path("cash-in-lieu-one-line")
    result = run(
        "price",
        "ALDM",
        "--since",
        "2023-02-02",
        "--series",
        "--chart",
        "--quotes",
        DESK / "closes.csv",
        *memos,
    )
    assert drawing(result)[0].partition("┤")[2].strip("│").split() == ["1", "2"]
    assert "1 from 2023-02-07: memo #90001" in result.words and result.status == 0


@pytest.mark.parametrize("flags", [["--chart"], ["--bid", "1"], ["--multiplier", "5"], ["--call"]])
def test_flags_that_need_more(run, flags):
    assert run("price", "AIV1", *flags).status == 2


def test_an_unknown_root_offers_the_quickest_way_first(run):
    said = run("price", "KQ1").err
    assert said.index("--deliverable") < said.index("Special Settlements") < said.index("--memo")
