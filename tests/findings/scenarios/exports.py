"""The rows of a broker's export."""

from tests.findings.memos import REVERSE_SPLIT, SPLIT
from tests.findings.registry import triggers

VALUE = "positions - --quote ABC=50 --as-of 2023-06-15"


@triggers("ROW_DISAGREES", exit=3, says="two expirations")
def the_expiration_column_is_not_the_symbols(desk):
    return desk(VALUE, stdin="Symbol,Quantity,Expiration\nABC240119C00030000,1,2024-02-16\n")


@triggers("STRIKE_PRESUMED", exit=3)
def a_symbol_with_a_letter_for_the_decimal_point(desk):
    return desk(VALUE, stdin="Symbol,Quantity\nABC#A1924D300000,1\n")


@triggers("OTHER_CURRENCY", exit=3, says="CAD")
def a_row_in_canadian_dollars(desk):
    return desk(VALUE, stdin="Symbol,Quantity,Currency\nABC240119C30,1,CAD\n")


@triggers("ROOT_HIDDEN", exit=3)
def a_row_marked_non_standard_under_the_shares_ticker(desk):
    export = "Underlying,Expiry,Strike,Type,Qty,Flag\nABC,1/19/24,30,Call,1,NS\n"
    return desk("adjust --positions - --since 2023-04-03", REVERSE_SPLIT, stdin=export)


@triggers("UNDATED_FILE", exit=3)
def an_undated_export_meets_a_memo_of_the_book(desk):
    desk("add -", stdin=SPLIT)
    unrelated = SPLIT.replace("ABC", "DEF").replace("#90500", "#90501")
    return desk("adjust --positions -", unrelated, stdin="ABC240119C80,1\n")


@triggers("OPENED_BEFORE_CHANGE", exit=3)
def an_old_position_kept_under_its_old_root(desk):
    return desk(VALUE, REVERSE_SPLIT, stdin="Symbol,Quantity,Date Opened\nABC240119C5,1,2023-02-01\n")


@triggers("MULTIPLIER_DIFFERS", exit=3, says="150, but its terms have 100")
def a_multiplier_that_is_neither_the_memos_nor_its_share_count(desk):
    return desk(VALUE, REVERSE_SPLIT, stdin="Symbol,Quantity,Multiplier\nABC1240119C5,1,150\n")


@triggers("DELIVERABLE_NOT_COMPARED", exit=0, says="deliverable of ABC1 was not read")
def a_deliverable_with_a_bare_number(desk):
    return desk(VALUE, REVERSE_SPLIT, stdin="Symbol,Quantity,Deliverable\nABC1240119C5,1,20 ABC + 3.50\n")
