"""Each check can fail, and what is not read is flagged."""

import pytest

import occadj
from tests.support import fixture, memo_text, read
from tests.support.facts import facts
from tests.support.notices import adjustment, shares

CONFLICTS = [
    ("formula_matches_deliverable", "WCC1", "0.63 (WCC PR A)", "0.68 (WCC PR A)"),
    ("worked_example", "WCC1", "= 97.37", "= 97.73"),
    ("cash_in_lieu_product", "WCC1", "0.97 x $37.3277 = $36.21", "0.97 x $37.3277 = $36.12"),
    ("cash_in_lieu_price", "WCC1", "price of $27.02", "price of $27.20"),
    ("cash_in_lieu_fraction", "WCC1", "lieu of 0.56", "lieu of 0.65"),
    ("cash_sum", "WCC1", "($7,282.00 +", "($7,228.00 +"),
    ("recited_shares", "WCC1", "1) 23 (WCC)", "1) 32 (WCC)"),
    ("recited_cash", "WCC1", "5) $7,282.00", "5) $7,228.00"),
    ("cusip_check_digit", "WCC1", "95082P303", "95082P330"),
    ("cash_extension", "RC1", "($0.61 x 100)", "($0.16 x 100)"),
    ("conversion_ratio", "stock-merger", "receive 0.6275", "receive 0.6725"),
    ("conversion_cash", "mixed-merger", "plus $12.40", "plus $14.20"),
    ("split_ratio", "reverse-split", "1-FOR-25", "1-FOR-20"),
    ("split_ratio", "whole-split", "Contract Multiplier: 4", "Contract Multiplier: 3"),
    ("strike_table", "odd-split", "46.67", "46.76"),
    ("strike_table", "special-dividend-strike-reduction", "129.78", "129.79"),
    ("dividend_amount", "special-dividend-strike-reduction", "$0.21584", "$0.25184"),
    ("allocation_total", "spin-off-with-flex-roots", "35%", "45%"),
    ("subject_symbols", "mixed-merger", "New Symbol: ESTW1", "New Symbol: ESTW2"),
    ("effective_date", "mixed-merger", "Date: 4/4/23", "Date: 4/5/23"),
]
SECOND_ITEM = "2) $1,240.00 Cash ($12.40 x 100)"


@pytest.mark.parametrize(("check", "name", "old", "new"), CONFLICTS)
def test_a_failed_check_is_a_conflict(check, name, old, new):
    assert check in [each.name for each in fixture(name).checks if each.passed]
    memo = fixture(name, (old, new))
    failed = next(each for each in memo.checks if each.name == check and not each.passed)
    assert memo.status == "conflict"
    assert failed.printed != failed.recomputed


@pytest.mark.parametrize(
    ("item", "quoted"),
    [
        ("2) A voucher for the company store", "A voucher for the company store"),
        ("3) $1,240.00 Cash", "3) $1,240.00 Cash"),
        ("2) $1,240.00 Cash plus 3 tokens", "3 tokens"),
        ("2) $1,240.00 Cash in Canadian dollars", "Canadian dollars"),
        ("2) $1,240.00 Cash and the net proceeds of a sale", "net proceeds"),
    ],
)
def test_an_item_that_is_not_read_is_partial_and_quoted(item, quoted):
    memo = fixture("mixed-merger", (SECOND_ITEM, item))
    assert (memo.status, memo.terms[0].deliverable) == ("partial", None)
    assert quoted in memo.warnings[0].text


def test_a_symbol_announced_but_given_no_terms_is_partial():
    memo = fixture("spin-off-with-flex-roots", ("2ABT changes to 2ABT1\n", ""))
    assert memo.status == "partial"
    assert "2ABT1" in memo.warnings[0].message


def test_a_deliverable_that_runs_into_the_end_is_partial():
    memo = read(memo_text("mixed-merger").partition(SECOND_ITEM)[0])
    assert (memo.status, memo.terms[0].formula) == ("partial", None)


def test_the_restated_deliverable_and_a_cited_number_are_not_the_memos_own():
    memo = fixture("AIV1")
    (terms,) = map(facts, memo.terms)
    assert (memo.number, memo.references) == (None, (47936,))
    assert terms["deliverable"] == ["98 AIV", "$77.45"]
    assert terms["cash_in_lieu"] == ["0.69345025 AIV x 38.36 = 26.6", "0.7617 AIV x 39.29 = 29.93"]


def test_a_silent_multiplier_is_assumed_and_named():
    (terms,) = adjustment(90500, "3/2/2020", "ABC", "ABC1", shares(5, "ABC"), New_Multiplier=None).terms
    assert (terms.multiplier, terms.assumed, terms.formula.stated) == (100, ("multiplier",), False)


def test_a_formula_is_never_evaluated(tmp_path):
    memo = fixture("stock-merger", ("0.6275 (BRVK)", "open('touched', 'w')"))
    assert memo.flagged
    assert not (tmp_path / "touched").exists()


@pytest.mark.parametrize("formula", ["BRVK1 = BRVK1BRVK1", "= =", "0.6 - 0.5 (BRVK)", "0.6275 (BRVK) / 2"])
def test_a_garbled_formula_is_flagged_and_its_json_still_opens(formula, run):
    saved = run("parse", "-", stdin=memo_text("stock-merger", ("0.6275 (BRVK)", formula)))
    assert (saved.status, run("parse", "-", stdin=saved.out).status) == (3, 3)


def test_explain_cites_the_words_and_the_line():
    text = memo_text("WCC1")
    (memo,) = occadj.parse_text(text, explain=True)
    assert {"number", "date", "deliverable", "cusip", "multiplier", "formula"} <= {
        cited.field for cited in memo.evidence
    }
    for cited in memo.evidence:
        assert cited.text in " ".join(" ".join(text.splitlines()[cited.line - 1 :]).split())
        assert cited.text.split()[0] in text.splitlines()[cited.line - 1]


@pytest.mark.parametrize(
    ("subject", "events"),
    [
        ("Acme Merger Corp. - Reverse Split", {"reverse_split"}),
        ("Acme Inc. - 3 For 2 Stock Split", {"split"}),
        ("Acme Inc. - Name/Symbol Change", {"symbol_change"}),
        ("Acme Inc. - Rights Distribution", {"rights", "distribution"}),
        ("Acme Inc. - Partial Self Tender Offer", {"tender_offer"}),
        ("Acme Fund - Liquidation/Acceleration of Expirations", {"liquidation", "acceleration"}),
        ("Acme Inc. - Flex Position Consolidation", {"position_consolidation"}),
        ("Acme Inc. - Trading Halt", {"other"}),
    ],
)
def test_a_subject_is_classified_and_gives_no_terms(subject, events):
    memo = read(f"Subject: {subject} Option Symbols: ACME/2ACME")
    assert (set(memo.events), memo.roots, memo.terms) == (events, ["ACME", "2ACME"], ())


def test_a_bare_anticipated_adjustment_takes_its_event_from_the_body():
    assert fixture("RC1").events == ("merger",)
