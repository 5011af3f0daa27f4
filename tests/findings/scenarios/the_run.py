"""Findings that belong to no record. They are looked for on standard error."""

from tests.findings.memos import REVERSE_SPLIT
from tests.findings.registry import triggers


def index_of(rows):
    lines = (f"{number},Jan-03-2023,,Notice\n" for number in range(1, rows + 1))
    return f"number,post date,ex/eff date,title\n{''.join(lines)}"


@triggers("NO_BOOK", exit=0)
def a_mistyped_book(desk):
    return desk("settle ABC1 --book boook.sqlite", REVERSE_SPLIT)


@triggers("QUOTE_NOT_USED", exit=0, says="--cil-price ABC")
def a_cash_in_lieu_price_without_a_fraction(desk):
    return desk("settle ABC1 --cil-price ABC=50", REVERSE_SPLIT)


# The 3 is that of the missing quote: this warning comes only beside one.
@triggers("QUOTE_NOT_USED", exit=3, says="--quote ACB")
def a_mistyped_ticker(desk):
    return desk("price ABC1 --quote ACB=50", REVERSE_SPLIT)


@triggers("NO_ROOTS", exit=0)
def an_index_and_an_empty_book(desk):
    return desk("reconcile -", stdin=index_of(1))


@triggers("INDEX_CUT", exit=0, says="2,500 rows")
def an_index_as_long_as_occ_exports(desk):
    return desk("reconcile -", REVERSE_SPLIT, stdin=index_of(2500))


@triggers("NO_BOOK_TO_READ", exit=3)
def the_contents_of_a_mistyped_book(desk):
    return desk("list --book boook.sqlite")


@triggers("ENTERED_TERMS_REPLACED", exit=0, says="ABC1")
def an_old_backup_over_a_correction(desk):
    desk("add --root ABC1 --deliverable '20 ABC' --effective 2023-03-01")
    backup = desk("list --full").out
    desk("add --root ABC1 --deliverable '25 ABC' --effective 2023-03-01")
    return desk("add -", stdin=backup)
