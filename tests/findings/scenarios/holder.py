"""What a holder starts from, and whether shares cover short calls."""

from tests.findings.memos import MERGER, REVERSE_SPLIT, SPLIT
from tests.findings.registry import triggers

COVERAGE = "positions - --coverage --as-of 2023-06-15"


@triggers("FRACTION_ASSUMED", exit=3)
def a_ratio_that_leaves_half_a_share(desk):
    return desk("price ABC1 --reverse-split 1:8 --quote ABC=40")


@triggers("TAKEN_AS_OLD_SYMBOL", exit=0, says="ABC became XYZ1")
def the_symbol_from_before_a_merger(desk):
    return desk("price ABC240119C30 --quote XYZ=50 --as-of 2023-03-02", MERGER)


@triggers("PREMIUM_AFTER_CHANGE", exit=0)
def a_premium_without_a_date_after_a_split(desk):
    return desk("price ABC240119P45 --quote ABC=25 --premium 2 --as-of 2023-06-15", SPLIT)


@triggers("QUOTE_LOST_A_DIGIT", exit=0, says="$6.50")
def what_a_shell_leaves_of_a_price(desk):
    return desk("price ABC1 --quote ABC=.50", REVERSE_SPLIT)


@triggers("SHARES_BEFORE_EVENT", exit=3, says="2023-02-01")
def shares_from_before_a_reverse_split(desk):
    return desk(f"{COVERAGE} --since 2023-02-01", REVERSE_SPLIT, stdin="ABC,100\nABC240119C5,-1\n")


@triggers("SHARES_NOT_COUNTED", exit=3, says="line 2")
def a_count_of_shares_in_words(desk):
    return desk(COVERAGE, REVERSE_SPLIT, stdin="Symbol,Quantity\nABC,twenty\nABC1240119C5,-1\n")


@triggers("NO_SHARES_HELD", exit=0)
def a_file_of_options_alone(desk):
    return desk(COVERAGE, REVERSE_SPLIT, stdin="Symbol,Quantity\nABC1240119C5,-1\n")
