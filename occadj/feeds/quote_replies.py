"""Read quotes from JSON: a vendor's reply by its declaration, and any other by the usual names."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from occadj.feeds.quote_dates import day_of_timestamp, is_outside_session
from occadj.feeds.quote_fields import (
    ADJUSTED_NAMES,
    BIDS_AND_ASKS,
    DATE_NAMES,
    OPTION_SYMBOL_NAMES,
    PREMIUMS,
    PRICE_NAMES,
    REPORT_DATE_NAMES,
    STRIKE_NAMES,
    TICKER_NAMES,
    TIMESTAMP_NAMES,
    UNDERLYING_NAMES,
    UNDERLYING_PRICE_NAMES,
    RawQuote,
    RawQuotes,
    has_strike,
)
from occadj.files.cells import column, header_keys, is_day, key_of, spelt_as_day
from occadj.files.documents import json_documents, text_of
from occadj.files.tables import Table
from occadj.findings import ONLY_ADJUSTED_PRICES, SPLIT_ADJUSTED


class Reply(NamedTuple):
    """How a vendor writes one price: an object that has all the `marks`. A dot leads into a nested object.

    Without a `price`, the object holds what `skipped` names. The first of `dates` that is filled is the
    timestamp, or with `history` the day of a bar. A trade of `any_session` may be from outside the regular
    one: its timestamp shows that, or a figure other than 0 under `after_hours`.
    """

    name: str
    marks: tuple[str, ...]
    price: str | None
    dates: tuple[str, ...] = ()
    tickers: tuple[str, ...] = ("symbol", "ticker", "quote.symbol")
    history: bool = False
    split_adjusted: bool = False
    any_session: bool = False
    after_hours: str | None = None
    skipped: str | None = None


# The first that fits is used.
REPLIES = (
    Reply(
        "Schwab quote",
        marks=("regular.regularMarketLastPrice",),
        price="regular.regularMarketLastPrice",
        dates=("regular.regularMarketTradeTime", "quote.tradeTime"),
    ),
    Reply(
        "Schwab quote without its regular session",
        marks=("quote.lastPrice",),
        price="quote.lastPrice",
        dates=("quote.tradeTime",),
        any_session=True,
        after_hours="quote.postMarketChange",
    ),
    Reply(
        "Schwab option chain",
        marks=("callExpDateMap",),
        price="underlyingPrice",
        dates=("underlying.quoteTime",),
        skipped=PREMIUMS,
    ),
    Reply(
        "TD Ameritrade quote",
        marks=("regularMarketLastPrice",),
        price="regularMarketLastPrice",
        dates=("regularMarketTradeTimeInLong", "tradeTimeInLong"),
    ),
    Reply(
        "Yahoo quote",
        marks=("regularMarketTime", "regularMarketPrice"),
        price="regularMarketPrice",
        dates=("regularMarketTime",),
    ),
    Reply("Alpaca snapshot", marks=("dailyBar.c",), price="dailyBar.c", dates=("dailyBar.t",)),
    Reply(
        "Alpaca snapshot without a daily bar",
        marks=("latestTrade",),
        price="latestTrade.p",
        dates=("latestTrade.t",),
        any_session=True,
    ),
    Reply("Alpaca quote", marks=("bp", "ap", "t"), price=None, skipped=BIDS_AND_ASKS),
    Reply(
        "Polygon option snapshot",
        marks=("underlying_asset",),
        price="underlying_asset.price",
        dates=("underlying_asset.last_updated",),
        tickers=("underlying_asset.ticker",),
        skipped=PREMIUMS,
    ),
    Reply(
        "Polygon snapshot",
        marks=("day.c", "ticker"),
        price="day.c",
        dates=("updated", "lastTrade.t"),
    ),
    Reply(
        "Polygon open-close",
        marks=("from", "symbol", "close"),
        price="close",
        dates=("from",),
        history=True,
        split_adjusted=True,
    ),
    Reply("Polygon last quote", marks=("P", "p", "s"), price=None, skipped=BIDS_AND_ASKS),
    Reply(
        "Polygon or Alpaca bar", marks=("c", "h", "l"), price="c", dates=("t",), tickers=("T",), history=True
    ),
    Reply(
        "Polygon or Alpaca trade", marks=("p", "s"), price="p", dates=("t",), tickers=("T",), any_session=True
    ),
)
# Polygon's bars say so. Schwab's candles and Yahoo's charts always are.
_SPLIT_ADJUSTED_UNDER = frozenset({"adjusted", "candles", "chart"})
# A field that every page has, and the one that points to the next: at Alpaca, and at Polygon.
_PAGING = {"next_page_token": "next_page_token", "next_url": "next_url", "request_id": "next_url"}

_FIRST_MARKS = frozenset(reply.marks[0].partition(".")[0] for reply in REPLIES)
_CONTAINERS = ("results", "candles", "bars", "bar", "trade", "day", "historical", "history", "prices", "data")
_DATE_NAMES = (*DATE_NAMES, "from")
_OPTION_NAMES = frozenset((*STRIKE_NAMES, *OPTION_SYMBOL_NAMES))

# What the JSON around a value has said of it so far. Either may be empty.
_TickerAndDay = tuple[str, str]


def read_json_quotes(table: Table, given: str | None) -> RawQuotes:
    """Read a JSON or JSON Lines file. `given` is the user's ticker for prices that have none."""
    keys = header_keys(table.opening().split('"'))
    price = column(keys, PRICE_NAMES)
    only_adjusted = price is not None and keys[price] in ADJUSTED_NAMES
    raw = RawQuotes(warning=ONLY_ADJUSTED_PRICES if only_adjusted else None)
    reader = _JsonReader(raw, given or "")
    raw.quotes = (
        each for line, value in json_documents(table) for each in reader.quotes(value, line, ("", ""))
    )
    return raw


class _JsonReader:
    """Finds the quotes in JSON values, and notes in `raw` what the file says of them."""

    def __init__(self, raw: RawQuotes, given: str) -> None:
        self._raw, self._given = raw, given

    def quotes(self, value: Any, line: int, about: _TickerAndDay) -> Iterator[RawQuote]:
        """Yield the quotes in any JSON value."""
        if isinstance(value, dict):
            self._note_envelope(value)
            line = getattr(value, "line", line)
            if reply := _reply_of(value):
                yield from self._declared(reply, value, line, about)
            else:
                yield from self._by_names(value, line, about)
        elif not isinstance(value, list):
            ticker, day = about
            if name := ticker or (day and self._given):
                yield line, name, text_of(value), day
        elif len(value) == 2 and isinstance(value[0], str):
            yield from self.quotes(value[1], line, _keyed(value[0], *about))
        else:
            for item in value:
                yield from self.quotes(item, line, about)

    def _note_envelope(self, value: dict[str, Any]) -> None:
        """Note what a reply says of all its prices: that they are adjusted, or that a page follows."""
        raw = self._raw
        for name in _SPLIT_ADJUSTED_UNDER.intersection(value):
            if value[name] is True or isinstance(value[name], dict | list):
                raw.warning = raw.warning or SPLIT_ADJUSTED
        for name in _PAGING.keys() & value.keys():
            raw.paged_by, raw.is_more = _PAGING[name], bool(value.get(_PAGING[name]))

    def _declared(
        self, reply: Reply, value: dict[str, Any], line: int, about: _TickerAndDay
    ) -> Iterator[RawQuote]:
        raw = self._raw
        price = _at(value, reply.price)
        ticker = _first_text(value, reply.tickers) or about[0] or self._given
        # Before the open, a bar is all zeros. Without a trade, so is a last price.
        if not (price and ticker):
            raw.skipped = raw.skipped or reply.skipped
            return
        date = _first_text(value, reply.dates)
        if date and not reply.history:
            raw.timestamps = True
        if reply.split_adjusted:
            raw.warning = SPLIT_ADJUSTED
        # An index, which Schwab writes with a dollar sign, is worked out for a while after the close.
        may_be_outside = reply.any_session and not ticker.startswith("$")
        if may_be_outside and (_at(value, reply.after_hours) or is_outside_session(date)):
            raw.outside_session.add(ticker)
        yield line, ticker, text_of(price), date or about[1]

    def _by_names(self, value: dict[str, Any], line: int, about: _TickerAndDay) -> Iterator[RawQuote]:
        ticker, day = about
        fields = _fields(value)
        plain = {key: item for key, item in fields.items() if not isinstance(item, dict | list)}
        named, date = _first(plain, TICKER_NAMES), _first(plain, _DATE_NAMES)
        ticker, day = str(plain[named]) if named else ticker, text_of(plain[date]) if date else day
        if _is_option(plain):
            yield from self._underlying(plain, line, (ticker, day))
            return
        day = day or self._timestamp(plain, TIMESTAMP_NAMES)
        price = _first(fields, PRICE_NAMES)
        has_an_owner = ticker or self._given or price not in plain
        if price and has_an_owner:
            if not ticker and price in plain:
                ticker = self._given
            yield from self.quotes(fields[price], line, (ticker, day))
        elif named:
            container: Any = next(
                (fields[name] for name in _CONTAINERS if name in fields and name not in plain), []
            )
            yield from self.quotes(container, line, (ticker, day))
        else:
            for key, item in value.items():
                wraps = isinstance(item, list) and key.islower() and len(key) > 3
                if key_of(key) != date and key not in _PAGING:
                    yield from self.quotes(item, line, ("", day) if wraps else _keyed(key, ticker, day))

    def _underlying(self, option: dict[str, Any], line: int, about: _TickerAndDay) -> Iterator[RawQuote]:
        """Yield the share price that an option's object gives, if any. Its own price is a premium."""
        self._raw.skipped = PREMIUMS
        named, price = _first(option, UNDERLYING_NAMES), _first(option, UNDERLYING_PRICE_NAMES)
        ticker = str(option[named]) if named else about[0] or self._given
        if price and ticker:
            yield line, ticker, text_of(option[price]), about[1] or self._timestamp(option, REPORT_DATE_NAMES)

    def _timestamp(self, plain: dict[str, Any], names: tuple[str, ...]) -> str:
        name = _first(plain, names)
        if name and is_day(day := day_of_timestamp(text_of(plain[name]))):
            self._raw.timestamps = True
            return day
        return ""


def _reply_of(value: dict[str, Any]) -> Reply | None:
    """The declaration that fits an object."""
    if _FIRST_MARKS.isdisjoint(value):
        return None
    for reply in REPLIES:
        is_marked = reply.marks[0].partition(".")[0] in value and all(
            _at(value, mark) is not None for mark in reply.marks
        )
        if is_marked and not isinstance(_at(value, reply.price), dict | list):
            return reply
    return None


def _at(value: Any, path: str | None) -> Any:
    """The value at a dotted path, or None."""
    if path is None:
        return None
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _first_text(value: dict[str, Any], paths: tuple[str, ...]) -> str:
    """The text at the first of some paths that is filled, or ""."""
    return next((text_of(found) for path in paths if (found := _at(value, path))), "")


def _first(fields: dict[str, Any], names: tuple[str, ...]) -> str | None:
    return next(filter(fields.__contains__, names), None)


def _is_option(plain: dict[str, Any]) -> bool:
    """Whether an object has a strike or an option's symbol."""
    return any(has_strike(text_of(plain[name])) for name in _OPTION_NAMES.intersection(plain))


def _keyed(key: str, ticker: str, day: str) -> _TickerAndDay:
    """The ticker and day, with a JSON key taken as one of them. pandas writes a date as milliseconds."""
    spelt = spelt_as_day(key) if len(key) > 9 else key
    return (ticker, key) if is_day(spelt) else (key, day)


def _fields(value: dict[str, Any]) -> dict[str, Any]:
    """An object's fields under the usual names, without those that only look like today's price."""
    if isinstance(value.get("meta"), dict) and "indicators" in value:
        return _yahoo_chart(value)
    fields = {key_of(key): item for key, item in reversed(value.items())}
    if "lastPrice" in value:
        fields.pop("closeprice", None)  # At Schwab, that of the day before.
    return fields


def _yahoo_chart(chart: dict[str, Any]) -> dict[str, Any]:
    try:
        closes = zip(chart["timestamp"], chart["indicators"]["quote"][0]["close"], strict=True)
        return {
            "symbol": chart["meta"]["symbol"],
            "prices": [{"date": at, "close": close} for at, close in closes],
        }
    except (LookupError, TypeError, ValueError):
        return {"symbol": ""}
