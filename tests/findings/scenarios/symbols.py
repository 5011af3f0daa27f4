"""The symbol and its date."""

from tests.findings.memos import CASH_MERGER, MERGER, REVERSE_SPLIT, SPLIT, abc1
from tests.findings.registry import triggers
from tests.support.notices import adjustment_text, shares

FAR_AHEAD = adjustment_text(90500, "1/5/2068", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split")


def exercised_on(day):
    return f"Symbol,Contracts,Action,Date\nABC240119C30,1,exercised,{day}\n"


@triggers("UNKNOWN_TERMS", exit=3, says="No memo with terms for DEF1")
def an_adjusted_root_without_a_memo(desk):
    return desk("positions - --quote DEF=50", stdin="DEF1240119C30,1\n")


@triggers("NO_TERMS_IN_EFFECT", exit=3, says="the first known are from 2023-03-01")
def a_day_before_the_first_memo(desk):
    return desk("show ABC1 --as-of 2023-01-03", REVERSE_SPLIT)


@triggers("ROOT_ENDED", exit=0, says="ABC became XYZ1")
def a_root_that_was_merged_away(desk):
    return desk("show ABC", MERGER)


@triggers("NOT_BEGUN", exit=0)
def terms_that_lie_ahead(desk):
    return desk("price ABC1 --quote ABC=50", FAR_AHEAD)


@triggers("STEP_AHEAD", exit=0)
def a_step_that_lies_ahead(desk):
    return desk("adjust ABC680615C30", FAR_AHEAD)


@triggers("QUOTES_BEFORE_TERMS", exit=0)
def the_buyers_close_of_the_day_before(desk):
    return desk("price XYZ1 --quotes -", MERGER, stdin="Date,XYZ\n2023-02-28,10\n")


@triggers("TAKEN_AS_RELISTED", exit=0)
def an_undated_row_on_the_old_root(desk):
    return desk("positions - --quote ABC=50", REVERSE_SPLIT, stdin="ABC240119C30,1\n")


@triggers("EXERCISED_SOON_AFTER_RELISTING", exit=0)
def the_old_root_is_exercised_a_day_after_the_change(desk):
    return desk("settle --activity -", REVERSE_SPLIT, stdin=exercised_on("2023-03-02"))


@triggers("EXERCISED_ON_FIRST_DAY", exit=3)
def the_old_root_is_exercised_on_the_day_of_the_change(desk):
    return desk("settle --activity -", REVERSE_SPLIT, stdin=exercised_on("2023-03-01"))


@triggers("NOT_LISTED_THEN", exit=3)
def a_symbol_dated_after_its_merger(desk):
    return desk("adjust ABC240119C30 --since 2023-04-03", MERGER)


@triggers("ROOT_PERHAPS_REUSED", exit=0)
def an_expiration_five_years_after_the_adjustment(desk):
    return desk("price ABC1280121C5 --quote ABC=50", REVERSE_SPLIT)


@triggers("ROOT_REUSED", exit=3)
def an_expiration_five_years_after_a_cash_merger(desk):
    return desk("price ABC280121C30", CASH_MERGER)


@triggers("ROOT_REUSED", exit=3)
def an_expiration_sixteen_years_after_the_adjustment(desk):
    return desk("price ABC1390617C5 --quote ABC=50", REVERSE_SPLIT)


@triggers("OLD_STRIKE", exit=3, says="ABC 85 became ABC 42.50")
def a_strike_from_before_the_split(desk):
    table = "Old Strike New Strike\n80.00 40.00\n85.00 42.50\n90.00 45.00\nDisclaimer"
    return desk("price ABC240119C85 --quote ABC=44", SPLIT.replace("Disclaimer", table))


@triggers("FAR_STRIKE", exit=3)
def a_strike_in_thousandths(desk):
    return desk("price ABC1240119P12500 --quote ABC=50", REVERSE_SPLIT)


@triggers("NAMED_LATER", exit=3)
def a_symbol_from_after_the_split_with_quotes_from_before(desk):
    return desk("price ABC240119C40 --quote ABC=88 --since 2023-03-06 --as-of 2023-02-27", SPLIT)


@triggers("STRIKES_CHANGED", exit=3)
def a_series_across_a_split(desk):
    closes = "Date,ABC\n2023-02-28,88\n2023-03-01,44\n"
    return desk("price ABC240119C40 --series --quotes -", SPLIT, stdin=closes)


@triggers("CANNOT_EXIST", exit=3)
def a_dividend_larger_than_the_strike(desk):
    dividend = abc1(
        shares(100, "ABC"), "Cash Distribution", Strike_Divisor=None, Strike_Prices="Reduced by 3.00"
    )
    return desk("adjust --positions - --since 2023-02-01", dividend, stdin="ABC240119C2.5,1\n")


@triggers("AM_SETTLED", exit=3)
def a_monthly_index_option_on_its_expiration_date(desk):
    return desk("positions - --quote SPX=4800 --as-of 2024-01-19", stdin="SPX240119C4700,1\n")


@triggers("BINARY_OPTION", exit=3)
def a_binary_option(desk):
    return desk("positions - --quote BSZ=4800 --as-of 2024-01-10", stdin="BSZ240119C4700,1\n")


@triggers("ROOT_WITHOUT_BOOK", exit=3)
def a_position_and_a_mistyped_book(desk):
    return desk("adjust ABC240119C30 --since 2023-01-03 --book boook.sqlite")
