"""Cash and settlement."""

from tests.findings.memos import ELECTION_MERGER, MERGER, abc1, cash_in_lieu, determination, with_fraction
from tests.findings.registry import triggers
from tests.support.notices import adjustment_text, shares


def shares_and(cash):
    return abc1(f"1) {shares(100, 'ABC')} 2) {cash}", "Cash Distribution")


@triggers("CASH_IN_LIEU_PENDING", exit=0, says="0.5 XYZ")
def half_a_share_is_not_paid_yet(desk):
    return desk("price XYZ1 --quote XYZ=50", MERGER)


@triggers("ESTIMATE", exit=0)
def the_desk_prices_the_half_share_itself(desk):
    return desk("settle XYZ1 --cil-price XYZ=50", MERGER)


@triggers("CASH_UNKNOWN", exit=0)
def a_dividend_without_its_amount(desk):
    return desk("settle ABC1", shares_and("Cash in an amount to be determined"))


@triggers("CASH_APPROXIMATE", exit=0)
def a_dividend_of_about_so_much(desk):
    return desk("settle ABC1", shares_and("Approximately $150.00 Cash"))


@triggers("CASH_BEFORE_FEES", exit=0)
def a_dividend_less_fees(desk):
    return desk("settle ABC1", shares_and("$150.00 Cash, less fees, if any"))


@triggers("CASH_DETERMINED_LATER", exit=0)
def a_second_adjustment_comes_before_the_cash_in_lieu(desk):
    doubled = adjustment_text(90510, "3/8/2023", "XYZ1", "XYZ1", with_fraction(80), "Further Adjustment")
    return desk("settle XYZ1240119C30 --date 2023-03-02", MERGER, doubled, cash_in_lieu(count=80))


@triggers("DELAYED", exit=0, says="2023-03-06")
def occ_holds_the_cash_back(desk):
    delay = "OCC will delay settlement of the cash portion of the XYZ1 deliverable.\nDisclaimer"
    return desk("settle XYZ1240119C30 --date 2023-03-02", MERGER.replace("Disclaimer", delay))


@triggers("SATURDAY", exit=0, says="2014-01-17")
def an_old_monthly_is_exercised_at_expiration(desk):
    return desk("settle ABC1140118C5 --deliverable '20 ABC' --date 2014-01-18")


@triggers("EXCHANGE_CLOSURE", exit=3, says="2004-06-11")
def a_day_of_mourning_before_settlement(desk):
    return desk("settle ABC1050122C5 --deliverable '20 ABC' --date 2004-06-09")


@triggers("SHARES_WERE_DELAYED", exit=0)
def the_shares_are_counted_and_get_no_date(desk):
    return desk("settle XYZ1240119C30 --date 2023-03-02", ELECTION_MERGER, determination())


@triggers("SETTLES_IN_CASH", exit=3, says="index option")
def shares_are_typed_for_an_index(desk):
    return desk("settle SPXW240119C4700 --deliverable '100 SPX' --date 2024-01-19")


@triggers("SETTLES_IN_CASH", exit=3, says="flex option")
def a_flex_option_that_may_settle_in_cash(desk):
    activity = "Symbol,Contracts,Action,Date\n4ABC240119C30,1,exercised,2024-01-19\n"
    return desk("settle --activity -", stdin=activity)
