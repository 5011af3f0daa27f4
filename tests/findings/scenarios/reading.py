"""Reading a memo, and what an answer says of the memo behind it."""

from tests.findings.memos import CASH_MERGER, REVERSE_SPLIT, UNREADABLE, abc1, notice_text
from tests.findings.registry import triggers
from tests.support import images, memo_text
from tests.support.notices import shares

CLOSED_OUT = CASH_MERGER.replace("Cash Settlement", "Cash Settlement/Acceleration of Expirations")
WITH_FORMULA = abc1(f"{shares(20, 'ABC')}\nPricing\nABC1 = 0.20 (ABC)", "Reverse Split")


@triggers("UNREAD", exit=3)
def a_deliverable_that_is_no_security(desk):
    return desk("parse -", stdin=UNREADABLE)


@triggers("ENDS_EARLY", exit=0)
def a_text_without_its_disclaimer(desk):
    return desk("parse -", stdin=WITH_FORMULA.replace("Disclaimer\n", ""))


@triggers("ILLUSTRATION", exit=0)
def one_of_two_examples_is_mistyped(desk):
    multiplier = "100 (a premium of 1.50 yields $150; a strike of 20 yields $200)"
    return desk("parse -", stdin=abc1(shares(20, "ABC"), New_Multiplier=multiplier))


@triggers("UNUSUAL", exit=0)
def strikes_are_divided_and_nothing_makes_up_for_it(desk):
    return desk("adjust ABC240119C14", abc1(shares(20, "ABC"), "Reverse Split", Strike_Divisor=7))


@triggers("TICKER_MADE_UP", exit=0)
def warrants_without_a_ticker(desk):
    return desk("settle ABC1", abc1(f"1) {shares(100, 'ABC')} 2) 10 Example Company Warrants"))


@triggers("NOTE_APPLIED", exit=0)
def a_note_adds_cash(desk):
    note = "Note: The deliverable also includes $25.00 cash per contract."
    return desk("settle ABC1", abc1(f"{shares(20, 'ABC')}\n{note}"))


@triggers("SCAN", exit=0)
def a_picture_of_a_memo(desk):
    (page,) = images.pages(memo_text("mixed-merger"), dpi=150)
    return desk("settle ESTW1 --memo -", stdin=images.saved(page))


@triggers("PARTIAL", exit=3)
def a_sentence_may_change_the_terms(desk):
    sentence = "The deliverable will also include a special dividend.\nDisclaimer"
    return desk("price ABC1 --quote ABC=50", WITH_FORMULA.replace("Disclaimer", sentence))


@triggers("CONFLICT", exit=3)
def the_formula_does_not_fit_the_deliverable(desk):
    return desk("settle ABC1", WITH_FORMULA.replace("0.20", "0.25"))


@triggers("USER_SUPPLIED", exit=0)
def the_book_holds_corrected_json(desk):
    desk("add -", stdin=desk("parse -", stdin=REVERSE_SPLIT).out)
    return desk("settle ABC1")


@triggers("SAMPLE", exit=0)
def a_bundled_root_with_an_empty_book(desk):
    return desk("settle WCC1")


@triggers("ACCELERATED", exit=0, says="2023-03-17")
def a_cash_merger_brings_expirations_forward(desk):
    sentence = "Every later ABC series has its expiration advanced to March 17, 2023.\nDisclaimer"
    return desk("price ABC", CLOSED_OUT.replace("Disclaimer", f"Acceleration of Expirations\n{sentence}"))


@triggers("ACCELERATION_UNKNOWN", exit=0)
def an_acceleration_without_its_date(desk):
    return desk("adjust ABC240119C30", CLOSED_OUT)


@triggers("BROKER_TO_BROKER", exit=0)
def the_shares_leave_nscc(desk):
    notice = notice_text(90510, "6/1/2023", "ABC1", "Broker-To-Broker Settlement", "Firms settle directly.")
    return desk("settle ABC1", REVERSE_SPLIT, notice)
