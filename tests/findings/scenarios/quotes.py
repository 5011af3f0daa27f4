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


EVE_OF_THE_SPLIT = "Date,Close\n2023-02-28,10\n"
FRIDAYS_PRICES = "Prices as of 2023-05-05\nSymbol,Price\nABC,50\n"


@triggers("QUOTE_BEFORE_EVENT", exit=3)
def the_close_of_the_day_before_a_reverse_split(desk):
    return desk(PRICE, REVERSE_SPLIT, stdin=EVE_OF_THE_SPLIT)


@triggers("QUOTE_BEFORE_ENTERED_TERMS", exit=3)
def the_close_of_the_day_before_entered_terms(desk):
    desk("add --root ABC1 --deliverable '20 ABC' --effective 2023-03-01")
    return desk(PRICE, stdin=EVE_OF_THE_SPLIT)


@triggers("QUOTE_AFTER_EVENT", exit=3)
def a_call_that_expired_before_the_reverse_split(desk):
    return desk("price ABC230217C10 --quotes ABC=-", REVERSE_SPLIT, stdin="Date,Close\n2023-03-01,50\n")


@triggers("QUOTE_OF_ANOTHER_DAY", exit=3)
def fridays_prices_on_wednesday(desk):
    return desk("price ABC1 --quotes - --as-of 2023-05-10", REVERSE_SPLIT, stdin=FRIDAYS_PRICES)


@triggers("DAY_OLD_QUOTE", exit=0)
def fridays_prices_on_monday(desk):
    return desk("price ABC1 --quotes - --as-of 2023-05-08", REVERSE_SPLIT, stdin=FRIDAYS_PRICES)


@triggers("QUOTE_OUTSIDE_SESSION", exit=3)
def a_trade_in_the_evening(desk):
    reply = '{"symbol": "ABC", "trade": {"p": 50, "s": 5, "t": "2023-05-05T22:00:00Z"}}'
    return desk("price ABC1 --quotes -", REVERSE_SPLIT, stdin=reply)


@triggers("QUOTE_PAGE_MISSING", exit=3)
def the_first_page_of_several(desk):
    reply = '{"bars": {"ABC": [{"o": 49, "c": 50, "t": "2023-05-05T04:00:00Z"}]}, "next_page_token": "2"}'
    return desk("price ABC1 --quotes -", REVERSE_SPLIT, stdin=reply)


@triggers("NO_SHARE_PRICES", exit=3)  # The 3 is that of the missing quote.
def a_file_of_premiums(desk):
    return desk("price ABC1 --quotes -", REVERSE_SPLIT, stdin="Underlying,Strike,Last\nABC,5,4.40\n")
