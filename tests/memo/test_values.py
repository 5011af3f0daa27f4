"""Values in the form that are written in more than one way."""

from decimal import Decimal

import msgspec
import pytest

import occadj
from occadj.memo.checks.status import recheck
from tests.support import codes, fixture, memo_text, read
from tests.support.facts import facts
from tests.support.notices import adjustment, adjustment_text, shares

REDUCED = "special-dividend-strike-reduction"


def beside_shares(item):
    return adjustment(90500, "3/2/2020", "ABC", "ABC1", f"1) {shares(100, 'ABC')}\n2) {item}")


@pytest.mark.parametrize(
    ("item", "held"),
    [
        ("12 Example Company Warrants", ["12 ABC WS"]),
        ("12 ABC Warrants", ["12 ABC WS"]),
        ("12 Example Company Rights", ["12 ABC RT"]),
        ("12 Example Company Common Share Purchase Warrants", ["12 ABC WS"]),
        ("12 Example Series A Warrants 3) 5 Example Series B Warrants", ["12 ABC WS A", "5 ABC WS B"]),
        ("12 Example Company (ABC) Warrants\nCUSIP: ABC: 91117X106 ABCW: 92327X100", ["12 ABCW"]),
        ("C$50.00 Cash (approximately US$36.50)", ["$36.5"]),
        ("50.00 Euros (estimated at $36.50)", ["$36.5"]),
        ("The dollar value of 100 x €0.50 (approximately $0.365 x 100)", ["$36.5"]),
        ("The dollar value of 100 x €0.50 (approximately $0.365 per share)", ["$?"]),
    ],
)
def test_an_item(item, held):
    memo = beside_shares(item)
    assert (memo.status, facts(memo.terms[0])["deliverable"]) == ("ok", ["100 ABC", *held])


@pytest.mark.parametrize(
    "item",
    [
        "12 Example Company (ABC) Warrants",
        "12 Example Company (ABC) Common Stock Purchase Warrants",
        "12 Example Company (ABC) Preferred Shares",
        "12 Example Company (ABC) Warrants\nPricing\nABC1 = 1.12 (ABC)",
        "12 Other Company Warrants",
        "12 Other Inc. (XYZ) and Third Ltd. (TRD) Common Shares",
        "12 Other Inc. (XYZ) Common Shares and Third Ltd. (TRD) Warrants",
    ],
)
def test_an_item_whose_ticker_is_unclear_has_no_price(item):
    memo = beside_shares(item)
    assert (memo.status, memo.terms[0].formula) == ("partial", None)


def test_one_ticker_for_two_kinds_stays_partial_when_the_json_is_marked_ok():
    memo = recheck(msgspec.structs.replace(beside_shares("12 Example Company (ABC) Warrants"), status="ok"))
    assert (memo.status, memo.terms[0].formula) == ("partial", None)


def rounded_to(words):
    return read(memo_text(REDUCED, ("and then rounded to the cent.", words)).partition("Old Strike")[0])


@pytest.mark.parametrize(
    ("words", "step"),
    [
        ("and rounded to the nearest 1/8", "0.125"),
        ("(to the nearest eighth)", "0.125"),
        ("in all. New strikes will be rounded to the nearest $0.05.", "0.05"),
        ("and rounded to two decimal places", None),
        ("and rounded to the nearest 1/100 of a point", None),
    ],
)
def test_a_rounding_of_strikes(words, step):
    memo = rounded_to(words)
    assert (memo.status, memo.terms[0].strike_rounding) == ("ok", step and Decimal(step))


@pytest.mark.parametrize("words", ["and rounded down to the next 1/8", "less a fee of 0.02"])
def test_a_second_step_for_the_strikes_that_is_not_read(words):
    assert rounded_to(words).status == "partial"


def test_a_table_is_checked_at_the_memos_own_rounding():
    eighths = ("the cent", "the nearest 1/8")
    table = ("124.78", "124.75"), ("127.28", "127.25"), ("129.78", "129.75"), ("134.78", "134.75")
    assert fixture(REDUCED, eighths, *table).status == "ok"
    assert fixture(REDUCED, eighths, *table, ("129.75", "129.875")).status == "conflict"


@pytest.mark.parametrize(
    ("pricing", "status"),
    [
        ("Through March 1, 2020: ABC1 = 0.50 (ABC) From March 2, 2020: ABC1 = 0.20 (ABC)", "ok"),
        ("3/1/20: ABC1 = 0.50 (ABC) 3/2/20: ABC1 = 0.20 (ABC)", "ok"),
        ("ABC1 = 0.20 (ABC) The previous formula was ABC1 = 0.50 (ABC)", "ok"),
        ("ABC1 = 0.20 (ABC) In other words ABC1 = 0.50 (ABC)", "conflict"),
        ("Through March 1, 2020: ABC1 = 0.50 (ABC) From March 2, 2020: ABC1 = 0.30 (ABC)", "conflict"),
    ],
)
def test_a_formula_for_each_period(pricing, status):
    memo = adjustment(90500, "3/2/2020", "ABC1", "ABC1", f"{shares(20, 'ABC')}\nPricing\n{pricing}")
    assert memo.status == status
    assert status == "conflict" or facts(memo.terms[0])["formula"] == {"ABC": "0.2"}


@pytest.mark.parametrize(
    "lines",
    [
        "\nLess the bank's fee: $0.25\nLeft over: $8.43",
        "\n$8.68 - $0.25 fee = $8.43",
        "\nFee ($0.0025 x 100) = $0.25\nTotal = $8.43",
    ],
)
def test_a_fee_on_a_line_of_its_own(lines):
    name = "cash-in-lieu-with-fee"
    assert fixture(name, (", less $0.25 fee = $8.43", lines)).terms == fixture(name).terms


def test_a_root_that_only_the_arithmetic_names():
    text = memo_text("cash-in-lieu-with-fee", ("a contract:", "a contract. The cash in lieu is:"))
    memo = read(text[text.index("The depositary") :].partition("Pricing")[0] + "Disclaimer\n")
    assert (memo.status, memo.terms[0].symbol) == ("ok", "IVRN1")


def test_a_reclassification_is_checked_as_a_merger_is():
    prose = "Each share will be reclassified into 0.62 ABC shares. The company"
    text = adjustment_text(90500, "3/2/2020", "ABC", "ABC1", shares(62, "ABC"), "Reclassification")
    assert read(text.replace("The company", prose)).status == "ok"
    assert read(text.replace("The company", prose.replace("0.62", "0.26"))).status == "conflict"


def test_an_exchanges_restatement():
    memo = read(
        "March 2, 2020\nExchange Notice ID: 301122\nOCC ID: 90500\nExample Company - Reverse Split\n"
        "Ex - Distribution Date: 3/3/2020\nThe company is about to carry out a 1-for-5 reverse split.\n"
        "Contract Adjustments:\nAdjustment Date: March 3, 2020\nOption Symbol: ABC changes to ABC1\n"
        f"New Multiplier: 100\nNew Deliverable/Contract: {shares(20, 'ABC')}\nPricing Considerations: none\n"
    )
    assert (memo.status, memo.number, str(memo.date)) == ("ok", 90500, "2020-03-02")
    assert (memo.subject, facts(memo.terms[0])["deliverable"]) == (
        "Example Company - Reverse Split",
        ["20 ABC"],
    )


@pytest.mark.parametrize(
    "subject", ["NOTES ON TRADING HALT PROCEDURES", "NEW CONTRACT ADJUSTMENT POLICY FOR SPLITS - REVISED"]
)
def test_a_whole_subject(subject):
    prose = "The OCC board met last week, and took a long look at each contract adjustment."
    memo = read(f"#90500\nDATE: MARCH 2, 2020\nSUBJECT: {subject}\n{prose}\n")
    assert memo.subject == subject


def test_only_a_citation_is_a_reference():
    words = "See example.com/infomemos/2019/may and Memos #90001, 90002 and #90004, or the memo 2018 brought."
    assert fixture("mixed-merger", ("Pricing\n", f"{words}\nPricing\n")).references == (90001, 90002, 90004)


def test_a_text_without_spaces_is_refused_with_that_cause():
    with pytest.raises(occadj.OccadjError, match="lost the spaces"):
        read(memo_text("mixed-merger").replace(" ", ""))


@pytest.mark.parametrize("end", ["Strike Pri", "1) 100 ", "ABT: 6", "ABT: 65%", "65% ABBV: 3"])
def test_a_cut_text_is_partial_and_says_so_first(end):
    text = " ".join(memo_text("spin-off-with-flex-roots").split())
    memo = read(text[: text.index(end) + len(end)])
    assert (memo.status, codes(memo)[0]) == ("partial", "unread")
    assert "cut short" in memo.warnings[0].message
