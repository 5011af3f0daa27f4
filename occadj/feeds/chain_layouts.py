"""The layouts of vendors' option chains and histories, and how to find the columns of any other.

Columns are named by their `key_of`. To add a vendor, add a `ChainLayout` and a sample in `fixtures/chains`.
"""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from types import MappingProxyType
from typing import Any, NamedTuple

from msgspec import Struct

from occadj.feeds.quote_fields import (
    EXPIRATION_NAMES,
    OPTION_SYMBOL_NAMES,
    RIGHT_NAMES,
    STRIKE_NAMES,
    UNDERLYING_NAMES,
    UNDERLYING_PRICE_NAMES,
)
from occadj.files.cells import DateOrder, cell_at, column
from occadj.symbols.options import Right, parse_option


class Field(Enum):
    """What a column of a chain holds. `DAY` is the quote date, and `SIZE` the shares of one contract."""

    SYMBOL = auto()
    ROOT = auto()
    EXPIRATION = auto()
    RIGHT = auto()
    STRIKE = auto()
    BID = auto()
    ASK = auto()
    DAY = auto()
    SIZE = auto()
    NON_STANDARD = auto()  # The vendor's own flag.
    UNDERLYING = auto()
    SHARE_PRICE = auto()
    OTHER_SHARE_PRICE = auto()  # For a row whose SHARE_PRICE is blank.
    SHARE_BID = auto()
    SHARE_ASK = auto()


Names = Mapping[Field, Sequence[str]]
_NONE: Mapping[Any, Any] = MappingProxyType({})


class ChainLayout(Struct, frozen=True):
    """A header that has all the `marks` is of this layout. Fields that it leaves out go by the usual names.

    With a call and a put on each row, `calls` and `puts` name the columns of each. With `thousandths`, a
    strike of 95 is written 95000.
    """

    name: str
    marks: Sequence[str]
    columns: Names = _NONE
    calls: Names = _NONE
    puts: Names = _NONE
    dates: DateOrder | None = None
    thousandths: bool = False


_QUOTE_DATES = (
    "quotedate",
    "datadate",
    "quotedatetime",
    "asofdate",
    "asof",
    "snapshotdate",
    "pricedate",
    "date",
)
_QUOTE_TIMES = ("day", "datetime", "timestamp", "quotetime", "quotereadtime", "quotetimeinlong")
# Users add columns to a vendor's own. The date of the last trade is not the quote date, and is not here.
_USUAL_NAMES: Names = {
    Field.SYMBOL: (*OPTION_SYMBOL_NAMES, "contractid", "contractname", "optionticker"),
    Field.ROOT: ("root", "rootsymbol", "optionroot"),
    Field.EXPIRATION: (*EXPIRATION_NAMES, "expirydate", "expiredate", "exdate"),
    Field.RIGHT: (*RIGHT_NAMES, "contracttype", "type", "cp", "side"),
    Field.STRIKE: STRIKE_NAMES,
    Field.BID: ("bid", "bidprice", "bestbid"),
    Field.ASK: ("ask", "askprice", "bestask", "offer"),
    Field.DAY: (*_QUOTE_DATES, "tradedate", *_QUOTE_TIMES),
    Field.SIZE: ("sharespercontract", "contractsize", "multiplier"),
    Field.NON_STANDARD: ("nonstandard", "isnonstandard", "ssflag"),
    Field.UNDERLYING: (*UNDERLYING_NAMES, "actsymbol", "ticker", "symbol"),
    Field.SHARE_PRICE: (*UNDERLYING_PRICE_NAMES, "stockpriceclose", "shareprice"),
    Field.SHARE_BID: ("underlyingbid",),
    Field.SHARE_ASK: ("underlyingask",),
}
# Tradier's `trade_date` is that of the last trade.
_TRADIER: Names = {Field.SYMBOL: ("symbol",), Field.DAY: (*_QUOTE_DATES, *_QUOTE_TIMES, "askdate", "biddate")}

LAYOUTS = (
    ChainLayout("yfinance", ("contractsymbol", "lasttradedate"), {Field.SYMBOL: ("contractsymbol",)}),
    ChainLayout("Yahoo", ("strike", "expiry", "type", "symbol", "last", "vol"), {Field.SYMBOL: ("symbol",)}),
    ChainLayout(
        "Cboe quote table",
        ("calls", "puts"),
        calls={Field.SYMBOL: ("calls",)},
        # A name that a header repeats is numbered, as pandas does it: Bid, Bid.1.
        puts={Field.SYMBOL: ("puts",), Field.BID: ("bid1",), Field.ASK: ("ask1",)},
        dates="mdy",
    ),
    ChainLayout(
        "Cboe DataShop",
        ("underlyingsymbol", "quotedate", "root", "bid1545"),
        {
            Field.BID: ("bid1545",),
            Field.ASK: ("ask1545",),
            Field.SHARE_PRICE: ("activeunderlyingprice1545",),
            Field.SHARE_BID: ("underlyingbid1545",),
            Field.SHARE_ASK: ("underlyingask1545",),
        },
        dates="mdy",
    ),
    ChainLayout(
        "Polygon snapshot",
        ("detailsticker",),
        {
            Field.SYMBOL: ("detailsticker",),
            Field.BID: ("lastquotebid",),
            Field.ASK: ("lastquoteask",),
            Field.DAY: ("underlyingassetlastupdated", "lastquotelastupdated"),
            Field.SIZE: ("detailssharespercontract",),
            Field.UNDERLYING: ("underlyingassetticker",),
            Field.SHARE_PRICE: ("underlyingassetprice", "underlyingassetvalue"),
        },
    ),
    ChainLayout(
        "Polygon flat file",
        ("ticker", "windowstart"),
        {Field.SYMBOL: ("ticker",), Field.DAY: ("windowstart",)},
    ),
    ChainLayout(
        "Historical Option Data",
        ("underlyinglast", "optionroot", "optionext", "quotedate"),
        {Field.SYMBOL: ("optionroot",)},
        dates="mdy",
    ),
    ChainLayout(
        "DeltaNeutral", ("underlyingsymbol", "underlyingprice", "optionsymbol", "datadate"), dates="mdy"
    ),
    ChainLayout(
        "OptionMetrics",
        ("cpflag", "exdate", "bestoffer"),
        {Field.SYMBOL: ("symbol",), Field.ASK: ("bestoffer",)},
        dates="mdy",
        thousandths=True,
    ),
    ChainLayout(
        "OptionsDX",
        ("quotedate", "expiredate", "cbid", "pbid"),
        calls={Field.BID: ("cbid",), Field.ASK: ("cask",)},
        puts={Field.BID: ("pbid",), Field.ASK: ("pask",)},
    ),
    ChainLayout(
        "ORATS",
        ("stkpx", "expirdate", "cbidpx", "pbidpx"),
        {
            Field.EXPIRATION: ("expirdate",),
            Field.SHARE_PRICE: ("spotpx",),
            Field.OTHER_SHARE_PRICE: ("stkpx",),
        },
        calls={Field.SYMBOL: ("copra",), Field.BID: ("cbidpx",), Field.ASK: ("caskpx",)},
        puts={Field.SYMBOL: ("popra",), Field.BID: ("pbidpx",), Field.ASK: ("paskpx",)},
        dates="mdy",
    ),
    ChainLayout(
        "Market Data",
        ("optionsymbol", "underlyingprice", "updated"),
        {Field.DAY: (*_QUOTE_DATES, "updated")},
    ),
    # Only its quotes: a daily bar is stamped at midnight UTC, which is the day before in New York.
    ChainLayout(
        "Databento",
        ("tsevent", "bidpx00", "askpx00"),
        {
            Field.SYMBOL: ("symbol",),
            Field.BID: ("bidpx00",),
            Field.ASK: ("askpx00",),
            Field.DAY: ("tsrecv", "tsevent"),
        },
    ),
    ChainLayout("Tradier", ("tradedate", "biddate"), _TRADIER),
    ChainLayout("Tradier", ("tradedate", "askdate"), _TRADIER),
    ChainLayout("Tradier", ("tradedate", "symbol", "rootsymbol", "contractsize", "optiontype"), _TRADIER),
)
_ANY_OTHER = ChainLayout("option chain", ())


class ReplyLayout(Struct, frozen=True):
    """Where a vendor's JSON has its options, and the fields beside them, by the column that each becomes.

    A path steps through any lists on its way.
    """

    options: Sequence[str]
    shared: Mapping[str, str] = _NONE


REPLIES = (
    ReplyLayout(  # Yahoo
        ("optionChain.result.options.calls", "optionChain.result.options.puts"),
        {
            "underlying": "optionChain.result.underlyingSymbol",
            "underlying_price": "optionChain.result.quote.regularMarketPrice",
            "quote_time": "optionChain.result.quote.regularMarketTime",
        },
    ),
    ReplyLayout(  # Cboe
        ("data.options",),
        {
            "underlying": "data.symbol",
            "underlying_price": "data.current_price",
            "date": "data.last_trade_time",
        },
    ),
    ReplyLayout(("results",)),  # Polygon
    ReplyLayout(("options.option",)),  # Tradier
)


class OptionColumns(NamedTuple):
    """The columns of one of a row's options. `right` is None where the row's cells tell it."""

    right: Right | None
    at: Mapping[Field, int]

    @property
    def names_options(self) -> bool:
        """Whether the columns give an option's symbol, or its expiration, right and strike."""
        has_right = self.right is not None or Field.RIGHT in self.at
        return Field.SYMBOL in self.at or (has_right and {Field.EXPIRATION, Field.STRIKE} <= self.at.keys())


def recognise(
    keys: Sequence[str], sample: Sequence[list[str]]
) -> tuple[ChainLayout, list[OptionColumns]] | None:
    """The layout of a header, and the columns of each option on a row. None if it is no chain's header."""
    keys = [f"{key}{keys[:index].count(key) or ''}" for index, key in enumerate(keys)]
    layout = next((each for each in LAYOUTS if set(each.marks) <= set(keys)), _ANY_OTHER)
    if layout.calls:
        options = [
            OptionColumns("call", _columns(keys, layout.calls, layout.columns)),
            OptionColumns("put", _columns(keys, layout.puts, layout.columns)),
        ]
    else:
        at = _columns(keys, layout.columns)
        # A title that a spreadsheet has padded has no usual name, and no symbol right below it.
        is_above_options = bool(sample) and (bool(at) or any(map(parse_option, sample[0])))
        if layout is _ANY_OTHER and is_above_options:
            at = _columns(keys, {Field.SYMBOL: _with_symbols(keys, sample, at.get(Field.SYMBOL))})
        options = [OptionColumns(None, at)]
    return (layout, options) if all(each.names_options for each in options) else None


def _columns(keys: Sequence[str], *declared: Names) -> dict[Field, int]:
    """Find each field's column. The first declaration of a field holds, and a column has one field."""
    at: dict[Field, int] = {}
    seen: set[Field] = set()
    for names in (*declared, _USUAL_NAMES):
        for field in (each for each in names if each not in seen):
            free = [name for name in names[field] if column(keys, (name,)) not in at.values()]
            if (index := column(keys, free)) is not None:
                at[field] = index
        seen.update(names)
    return at


def _with_symbols(keys: Sequence[str], sample: Sequence[list[str]], named: int | None) -> list[str]:
    """The columns whose cells are option symbols, with the one that is named so first."""
    indexes = sorted(range(len(keys)), key=lambda index: index != named)
    return [keys[at] for at in indexes if any(parse_option(cell_at(cells, at)) for cells in sample)]
