"""Sentences whose harm depends on the terms beside them."""

import pytest

import occadj
from tests.support import codes, memo_text, read
from tests.support.facts import facts
from tests.support.notices import adjustment_text, notice, shares

CASH = "$5,500.00 Cash ($55.00 x 100)"
MERGED = "In the merger each ABC share became the right to receive $55.00 cash"
WITH_RIGHTS = f"1) {shares(100, 'ABC')} 2) 100 Example Company (ABCR) Rights"
NET_DIVIDEND = f"1) {shares(100, 'ABC')} 2) $83.00 Cash"


def memo_with(prose, deliverable, event="Contract Adjustment", **fields):
    text = adjustment_text(90500, "3/2/2020", "ABC", "ABC1", deliverable, event, **fields)
    return read(text.replace("The company has", f"{prose} The company has"))


@pytest.mark.parametrize(
    ("prose", "deliverable", "status"),
    [
        (f"{MERGED} and one Contingent Value Right.", CASH, "partial"),
        (f"{MERGED} and one Contingent Value Right. The CVR is not part of the deliverable.", CASH, "ok"),
        (f"{MERGED} and one non-transferable CVR, worth up to $3.00.", CASH, "ok"),
        (f"{MERGED} and one share of Offshoot Inc. (OFFS).", CASH, "partial"),
        (f"{MERGED} from Buyer Inc. (BUYR), up from $50.00.", CASH, "ok"),
        (f"{MERGED}. Holders will also get a dividend of $1.00.", CASH, "partial"),
        (f"{MERGED.replace('55', '54')}. Holders will also get a dividend of $1.00.", CASH, "ok"),
        ("The cash amount is already net of a $0.05 fee.", CASH, "ok"),
        ("A $0.05 fee is still to come off the cash amount.", CASH, "partial"),
        ("A $0.05 fee is still to come off the cash amount.", f"{CASH}, less fees, if any", "ok"),
        ("The payout is $1.00 a share, less tax of 15% and a fee of $0.02.", NET_DIVIDEND, "ok"),
        ("The payout is $1.00 a share, less tax of 25% and a fee of $0.02.", NET_DIVIDEND, "partial"),
        ("The Rights expire in May. They will then be removed from the deliverable.", WITH_RIGHTS, "ok"),
        ("The Rights will not be included in the deliverable.", WITH_RIGHTS, "partial"),
        ("Four Rights entitle a holder to purchase one share at $9.50.", WITH_RIGHTS, "ok"),
        ("Each contract will deliver 20 shares instead of 100.", shares(20, "ABC"), "ok"),
        ("Each contract will deliver 100 shares instead of 20.", shares(20, "ABC"), "partial"),
        ("Each contract will deliver an extra 20 shares.", shares(20, "ABC"), "partial"),
        ("This memo corrects Memo #90499, which gave the deliverable as 25 shares.", shares(20, "ABC"), "ok"),
        ("The adjustment takes effect on March 2, 2020.", shares(20, "ABC"), "ok"),
        ("The adjustment takes effect on March 9, 2020.", shares(20, "ABC"), "partial"),
    ],
)
def test_a_sentence_beside_its_terms(prose, deliverable, status):
    assert memo_with(prose, deliverable).status == status


@pytest.mark.parametrize(("divisor", "status"), [(1, "ok"), (2, "partial")])
def test_strikes_that_are_said_not_to_change(divisor, status):
    memo = memo_with("Strike prices will not change.", shares(200, "ABC"), Strike_Divisor=divisor)
    assert memo.status == status


@pytest.mark.parametrize(("event", "status"), [("Cash Distribution", "partial"), ("Merger", "ok")])
def test_an_event_that_changes_nothing(event, status):
    assert memo_with("", shares(100, "ABC"), event).status == status


def test_a_notice_may_restate_terms_but_not_change_them():
    def status(prose):
        return notice(90500, "3/2/2020", "ABC1", "Broker-To-Broker Settlement", prose).status

    assert status("The deliverable is 50 shares and $12.00.") == "no_terms"
    assert status("The deliverable will also include $12.00.") == "partial"


def test_a_plain_note_that_adds_cash_is_applied_unless_the_formula_differs():
    noted = f"{shares(20, 'ABC')}\nNote: The deliverable also includes $25.00 cash per contract."
    memo = memo_with("", noted)
    assert (memo.status, codes(memo)) == ("ok", ["note_applied"])
    assert facts(memo.terms[0])["formula"] == {"ABC": "0.2", "$": "0.25"}
    assert memo_with("", f"{noted}\nPricing\nABC1 = 0.20 (ABC)").status == "partial"


def test_a_plain_note_that_takes_a_fee_is_applied():
    memo = memo_with("", f"{CASH}\nNote: A $0.05 per share fee will be deducted from this amount.")
    assert (memo.status, facts(memo.terms[0])["formula"]) == ("ok", {"$": "54.95"})


def test_explain_lists_the_figures_that_nothing_used():
    aside = "The bank has 41 branches, and the deal is worth $2.5 billion."
    (memo,) = occadj.parse_text(memo_text("mixed-merger", ("Pricing\n", f"{aside}\nPricing\n")), explain=True)
    unused = [(cited.value, cited.text) for cited in memo.evidence if cited.field == "unused"]
    assert (memo.status, unused) == ("ok", [("41", aside), ("$2.5", aside)])
