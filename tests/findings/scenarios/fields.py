"""Findings that a field of the record shows, in place of a warning."""

from tests.findings.memos import (
    MERGER,
    REVERSE_SPLIT,
    SPLIT,
    UNREADABLE,
    abc1,
    cash_in_lieu,
    settlements_report,
)
from tests.findings.registry import triggers
from tests.support.notices import adjustment_text, shares


@triggers("MISSING_QUOTE", exit=3, shows=["ABC"])
def no_quote_is_given(desk):
    return desk("price ABC1", REVERSE_SPLIT)


@triggers("NO_PRICE", exit=3, shows=None)
def the_cash_is_not_known(desk):
    memo = abc1(f"1) {shares(100, 'ABC')} 2) Cash in an amount to be determined", "Cash Distribution")
    return desk("price ABC1 --quote ABC=50", memo)


# A deliverable that was not read always brings `partial` or `incomplete` too.
@triggers("CASH_NOT_READ", exit=3, shows=None)
def the_deliverable_was_not_read(desk):
    return desk("settle ABC1", UNREADABLE)


@triggers("ASSUMED", exit=0, shows="multiplier")
def a_memo_without_a_multiplier(desk):
    return desk("terms ABC1", abc1(shares(20, "ABC"), New_Multiplier=None))


@triggers("TERMS_NEED_REVIEW", exit=3, says="shows a split of ABC on 2023-03-01")
def the_table_of_a_root_whose_share_has_split(desk):
    merger = adjustment_text(90400, "1/3/2023", "OLD", "ABC2", shares(60, "ABC"), "Merger")
    return desk("terms ABC2", merger, SPLIT)


@triggers("RESTATEMENT_DIFFERS", exit=3, says='"passed": false')
def a_settlement_remembers_other_shares(desk):
    return desk("show XYZ1", MERGER, cash_in_lieu(count=44))


@triggers("DELIVERABLES_DIFFER", exit=3, shows="differs")
def the_report_has_other_shares(desk):
    return desk("reconcile -", REVERSE_SPLIT, stdin=settlements_report("2023-06-15", "ABC1", "ABC", 10))


@triggers("MEMO_TO_DOWNLOAD", exit=3, shows="missing_memo")
def the_index_lists_a_later_memo(desk):
    index = (
        "number,post date,ex/eff date,title\n"
        "90510,Jun-01-2023,Jun-02-2023,Example Company - Further Adjustment Adjusted Option Symbol: ABC1\n"
    )
    return desk("reconcile -", REVERSE_SPLIT, stdin=index)


@triggers("ROWS_NOT_PROCESSED", exit=1, shows=1)
def an_exercise_on_a_sunday(desk):
    rows = "".join(f"East,ABC240119C30,1,exercised,2023-03-{day}\n" for day in ("03", "05"))
    return desk("settle --activity - --totals", stdin=f"Account,Symbol,Contracts,Action,Date\n{rows}")
