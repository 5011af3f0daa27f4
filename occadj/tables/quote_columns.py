"""What the fields of quote files are called, and when their prices may not be those that were traded."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from occadj.model import Notice
from occadj.tables.cells import CellError, DateOrder
from occadj.tables.columns import column

# Line, ticker, price and date, as text. The date is empty in a file that has none.
Record = tuple[int, str, str | CellError, str]

# The preferred name comes first.
TICKER_NAMES = (
    *("symbol", "ticker", "tickersymbol", "sym", "underlying", "underlyingsymbol"),
    *("security", "instrument", "stock", "code"),
)
ADJUSTED_NAMES = ("adjclose", "adjustedclose", "closeadj", "adjustedprice", "adjprice")
PRICE_NAMES = (
    *("close", "closeprice", "closingprice", "closelast", "last", "lastprice", "lastsale", "lasttrade"),
    *("currentprice", "marketprice", "price", "priceusd", "pxlast", "regularmarketprice", "mark"),
    *("markprice", "quote", "px", "mid", *ADJUSTED_NAMES),
)
DATE_NAMES = (
    *("date", "tradedate", "quotedate", "pricedate", "asof", "asofdate", "day", "datetime", "timestamp"),
    *("dates", "windowstart"),
)
_LATEST_NAMES = ("last", "lastprice", "currentprice", "price")
_CHANGE_NAMES = ("netchng", "netchg", "netchange", "change", "chg")

_AS_TRADED = "Formulas need prices as traded, so the result may be off."
ONLY_ADJUSTED = Notice("adjusted_prices", f"has only adjusted prices. {_AS_TRADED}")
PERHAPS_ADJUSTED = Notice(
    "adjusted_prices", f"is a yfinance download without Adj Close, so its Close may be adjusted. {_AS_TRADED}"
)
SPLIT_ADJUSTED = Notice(
    "split_adjusted",
    "has the layout of a source whose Close is adjusted for later splits, as Yahoo's is. "
    "If a share has split since, give its price as traded.",
)
_CLOSE_AND_LAST = Notice(
    "close_not_last", "has a Close beside a Last or a Price column. Close was used; it may be yesterday's."
)
_STOOQ = {"date", "open", "high", "low", "close", "volume"}
# Vendors with these columns give the close as traded, beside the adjusted one.
_AS_TRADED_MARKS = ("adjopen", "splitfactor", "splitratio")


class Layout(NamedTuple):
    """`caveat` says why the prices may not be the right ones, in words that follow the file's name."""

    records: Iterator[Record]
    caveat: Notice | None = None
    order: DateOrder | None = None

    @property
    def split_adjusted(self) -> bool:
        return self.caveat not in (None, _CLOSE_AND_LAST)


def price_column(keys: Sequence[str]) -> int | None:
    """A watchlist has no dates, and measures its change from Close to Last: its Close is the day before's."""
    is_a_watchlist = column(keys, _CHANGE_NAMES) is not None and column(keys, DATE_NAMES) is None
    return column(keys, ("last", "lastprice", *PRICE_NAMES) if is_a_watchlist else PRICE_NAMES)


def caveat_for(keys: Sequence[str], price: str) -> Notice | None:
    """What a header says of its column `price`."""
    if price in ADJUSTED_NAMES:
        return ONLY_ADJUSTED
    if "stocksplits" in keys and "adjclose" not in keys:
        return PERHAPS_ADJUSTED
    yahoo = "adjclose" in keys and column(keys, _AS_TRADED_MARKS) is None
    stooq = set(keys) == _STOOQ or ("per" in keys and "vol" in keys)
    nasdaq = price == "closelast" and "date" in keys
    if yahoo or stooq or nasdaq:
        return SPLIT_ADJUSTED
    both = price.startswith("clos") and column(keys, _LATEST_NAMES) is not None
    return _CLOSE_AND_LAST if both else None
