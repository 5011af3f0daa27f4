"""Vendors' option chains."""

from tests.findings.memos import REVERSE_SPLIT
from tests.findings.registry import triggers

HEADER = "underlying,underlying_price,quote_date,expiration,type,strike\n"


@triggers("CHAIN_WITHOUT_ROOTS", exit=0)
def a_chain_that_names_only_the_share(desk):
    return desk("chain -", stdin=f"{HEADER}XYZ,50,2023-05-01,2024-01-19,call,45\n")


@triggers("CHAIN_MAY_MIX_ROOTS", exit=3)
def the_same_after_a_reverse_split(desk):
    return desk("chain -", REVERSE_SPLIT, stdin=f"{HEADER}ABC,50,2023-05-01,2024-01-19,call,5\n")


@triggers("UNDATED_QUOTE_ACROSS_EVENT", exit=3)
def one_quote_for_both_sides_of_a_reverse_split(desk):
    rows = "symbol,date\nABC240119C00005000,2023-02-01\nABC1240119C00005000,2023-05-01\n"
    return desk("chain - --quote ABC=50", REVERSE_SPLIT, stdin=rows)


@triggers("CHAIN_DATE_GUESSED", exit=3)
def an_old_chain_without_a_date(desk):
    return desk("chain -", stdin="symbol,spot\nXYZ200117C00045000,50\n")


@triggers("CHAIN_GIVES_ROOT_PRICE", exit=3)
def the_adjusted_price_in_the_column_of_the_share(desk):
    rows = "symbol,spot,date\nABC1240119C00005000,10,2023-05-01\n"
    return desk("chain - --quote ABC=50", REVERSE_SPLIT, stdin=rows)
