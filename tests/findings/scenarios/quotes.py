"""Files of quotes."""

from tests.findings.memos import REVERSE_SPLIT
from tests.findings.registry import triggers
from tests.support.notices import adjustment_text, shares

PRICE = "price ABC1 --quotes ABC=-"
YAHOO = "Date,Close,Adj Close\n2023-05-01,50,49\n"


@triggers("ZERO_QUOTE", exit=3)
def a_close_of_nothing(desk):
    return desk(PRICE, REVERSE_SPLIT, stdin="Date,Close\n2023-05-01,0.00\n")


@triggers("SPLIT_ADJUSTED_QUOTE", exit=3)
def yahoos_close_from_before_a_second_reverse_split(desk):
    second = adjustment_text(90510, "6/1/2023", "ABC1", "ABC1", shares(2, "ABC"), "Reverse Split")
    return desk(PRICE, REVERSE_SPLIT, second, stdin=YAHOO)


@triggers("ONLY_ADJUSTED_PRICES", exit=0)
def an_adjusted_close_alone(desk):
    return desk(PRICE, REVERSE_SPLIT, stdin="Date,Adj Close\n2023-05-01,49\n")


@triggers("PERHAPS_ADJUSTED_PRICES", exit=0)
def a_yfinance_history_with_its_defaults(desk):
    return desk(PRICE, REVERSE_SPLIT, stdin="Date,Close,Dividends,Stock Splits\n2023-05-01,50,0,0\n")


@triggers("SPLIT_ADJUSTED", exit=0)
def yahoos_close_with_no_split_since(desk):
    return desk(PRICE, REVERSE_SPLIT, stdin=YAHOO)


@triggers("CLOSE_NOT_LAST", exit=0)
def a_last_beside_a_close(desk):
    return desk(PRICE, REVERSE_SPLIT, stdin="Symbol,Last,Close\nABC,51,50\n")
