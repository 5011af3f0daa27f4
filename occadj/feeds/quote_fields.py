"""What the readers of tables and of JSON share: the usual names of a quote's fields, and their result."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from occadj.files.cells import CellError, DateOrder, column
from occadj.findings import CLOSE_NOT_LAST, Code

# Line, ticker, price and date, as text. The date is empty in a file that has none.
RawQuote = tuple[int, str, str | CellError, str]

# The preferred name comes first.
UNDERLYING_NAMES = ("underlying", "underlyingsymbol", "underlyingticker")
TICKER_NAMES = (
    *("symbol", "ticker", "tickersymbol", "sym", *UNDERLYING_NAMES),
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
# When a report was made. On an option's row, these date the underlying price too.
REPORT_DATE_NAMES = ("datadate", "reportdate", "cobdate", "quotetime", "lastupdated", "updated")
TIMESTAMP_NAMES = (
    *("regularmarkettime", "lasttradedate", "lasttradetime", "latesttradingday", "tradetime"),
    *("tradetimeinlong", *REPORT_DATE_NAMES, "time"),
)
EXPIRATION_NAMES = ("expiration", "expirationdate", "expiry", "expdate", "exp")
RIGHT_NAMES = ("optiontype", "putcall", "callput", "right", "cpflag")
STRIKE_NAMES = ("strike", "strikeprice")
OPTION_SYMBOL_NAMES = ("optionsymbol", "optionroot", "contractsymbol", "optioncode", "osi", "occsymbol")
UNDERLYING_PRICE_NAMES = (
    *("underlyingclose", "underlyingprice", "underlyinglast", "underlyinglastprice", "stockprice"),
    *("spotprice", "spot", "activeunderlyingprice1545"),
)

# Stands for a blank cell in a column of dates, which is an error where a file without dates is not.
MISSING_DATE = "?"
PREMIUMS = "options' premiums"
BIDS_AND_ASKS = "bids and asks"
_CHANGE_NAMES = ("netchng", "netchg", "netchange", "change", "chg")
_NONZERO_DIGITS = frozenset("123456789")


@dataclass(kw_only=True)
class RawQuotes:
    """A file's quotes as text, and what its layout says of them. Some is known only once `quotes` is read.

    With `timestamps`, a date tells when a latest price was made, and is no day of a history. `titles` may
    date a file whose rows have no dates. `skipped` names figures that are no share prices. `paged_by` is
    the field by which the vendor points to a next page, whether or not there `is_more`.
    """

    quotes: Iterable[RawQuote] = ()
    warning: Code | None = None
    order: DateOrder | None = None
    timestamps: bool = False
    titles: Sequence[str] = ()
    skipped: str | None = None
    outside_session: set[str] = field(default_factory=set)
    paged_by: str | None = None
    is_more: bool = False

    @property
    def split_adjusted(self) -> bool:
        """Whether the prices are, or may be, adjusted for later splits."""
        return self.warning not in (None, CLOSE_NOT_LAST)


def price_column(keys: Sequence[str]) -> int | None:
    """The column with the day's price.

    A watchlist has no dates, and measures its change from Close to Last: its Close is the day before's.
    """
    is_a_watchlist = column(keys, _CHANGE_NAMES) is not None and column(keys, DATE_NAMES) is None
    return column(keys, ("last", "lastprice", *PRICE_NAMES) if is_a_watchlist else PRICE_NAMES)


def has_strike(cell: str) -> bool:
    """Whether a cell for a strike or an option's symbol holds one. A share's is blank, a dash or 0."""
    return not _NONZERO_DIGITS.isdisjoint(cell)


def shifted(cells: list[str], width: int) -> CellError | None:
    """The fault of a row that has more cells than its header, so that its columns may have moved."""
    why = f"{len(cells)} cells under {width} headers. Put a price with a comma in quotes."
    return CellError(why) if any(cells[width:]) else None
