"""Recognise the layout of a quote file, tabular or JSON, and yield its tickers, prices and dates as text."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from occadj import hints
from occadj.errors import InputError
from occadj.files.cells import (
    CellError,
    DateOrder,
    cell_at,
    column,
    header_keys,
    is_day,
    key_of,
    readings_of_number,
    spelt_as_day,
)
from occadj.files.documents import is_json, is_xml, json_documents, text_of
from occadj.files.tables import Row, Table
from occadj.findings import (
    CLOSE_NOT_LAST,
    ONLY_ADJUSTED_PRICES,
    PERHAPS_ADJUSTED_PRICES,
    SPLIT_ADJUSTED,
    Code,
)
from occadj.patterns import Pattern

# Line, ticker, price and date, as text. The date is empty in a file that has none.
_RawQuote = tuple[int, str, str | CellError, str]
# What the JSON around a value has said of it so far. Either may be empty.
_TickerAndDay = tuple[str, str]

# The preferred name comes first.
_TICKER_NAMES = (
    *("symbol", "ticker", "tickersymbol", "sym", "underlying", "underlyingsymbol"),
    *("security", "instrument", "stock", "code"),
)
_ADJUSTED_NAMES = ("adjclose", "adjustedclose", "closeadj", "adjustedprice", "adjprice")
_PRICE_NAMES = (
    *("close", "closeprice", "closingprice", "closelast", "last", "lastprice", "lastsale", "lasttrade"),
    *("currentprice", "marketprice", "price", "priceusd", "pxlast", "regularmarketprice", "mark"),
    *("markprice", "quote", "px", "mid", *_ADJUSTED_NAMES),
)
_DATE_NAMES = (
    *("date", "tradedate", "quotedate", "pricedate", "asof", "asofdate", "day", "datetime", "timestamp"),
    *("dates", "windowstart"),
)
_LATEST_NAMES = ("last", "lastprice", "currentprice", "price")
_CHANGE_NAMES = ("netchng", "netchg", "netchange", "change", "chg")

_STOOQ = {"date", "open", "high", "low", "close", "volume"}
# Vendors with these columns give the close as traded, beside the adjusted one.
_AS_TRADED_MARKS = ("adjopen", "splitfactor", "splitratio")


# Polygon says so; Schwab's candles and Yahoo's charts always are.
_JSON_SPLIT_ADJUSTED = Pattern(r""" "adjusted" \s* : \s* true | "(?:candles|chart)" \s* : """)
_POLYGON = {"T": "ticker", "c": "close", "p": "price", "t": "timestamp"}
_JSON_CONTAINERS = (
    "results",
    "candles",
    "bars",
    "bar",
    "trade",
    "day",
    "historical",
    "history",
    "prices",
    "data",
)
_JSON_DATE_NAMES = (*_DATE_NAMES, "from")


_OTHER_FIELDS = ("open", "high", "low", "volume", "bid", "ask")
_HEADER_ROWS = 50
# Stands for a blank cell in a column of dates, which is an error where a file without dates is not.
_MISSING_DATE = "?"
_PAIR = Pattern(r"(?P<ticker>[^=,;\t]+=?) = (?P<price>[^=]*)")
_A_TICKER = Pattern(r"[$.]?[A-Za-z^][\w .$^/+=:-]{0,20}")


class RawQuotes(NamedTuple):
    """A file's quotes as text, with its layout's date order and any `warning` about its prices."""

    quotes: Iterator[_RawQuote]
    warning: Code | None = None
    order: DateOrder | None = None

    @property
    def split_adjusted(self) -> bool:
        """Whether the prices are, or may be, adjusted for later splits."""
        return self.warning not in (None, CLOSE_NOT_LAST)


def read_raw_quotes(table: Table, given: str | None) -> RawQuotes:
    """Recognise a quote file's layout, and read it.

    `given` is the user's ticker for a history that names none.
    """
    if is_json(table):
        return _read_json(table, given)
    if is_xml(table):
        raise InputError(f"{table.name}: quotes are not read from XML. Export them as CSV or JSON.")
    opening = table.opening().splitlines()[:_HEADER_ROWS]
    lines = [line for line in opening if line.strip() and not line.startswith("#")]
    if lines and _PAIR.fullmatch(lines[0].strip()) and not lines[0].lower().startswith("sep="):
        return RawQuotes(_pairs(table))
    rows = table.rows()
    head = list(islice(rows, _HEADER_ROWS))
    for index, (_, cells) in enumerate(head):
        rest = chain(head[index + 1 :], rows)
        following = head[index + 1][1] if index + 1 < len(head) else []
        # pandas gives its column of dates no name.
        header = ["Date", *cells[1:]] if not cells[0] and is_day(cell_at(following, 0)) else cells
        if raw := _stacked_header(cells, following, rest) or _named_columns(table.name, header, rest, given):
            return raw
    return RawQuotes(_without_header(table.name, head, rows, given))


def _pairs(table: Table) -> Iterator[_RawQuote]:
    """Yield the quotes of `TICKER=PRICE` lines."""
    for line, text in enumerate(table.lines(), start=1):
        if text.strip() and not text.startswith("#"):
            ticker, equals, price = text.rpartition("=")
            if not equals:
                raise InputError(f"{table.name}, line {line}: write each quote as TICKER=PRICE.")
            yield line, ticker.strip(" \t\"'"), price.strip().strip("\"'"), ""


def _named_columns(name: str, header: list[str], rows: Iterator[Row], given: str | None) -> RawQuotes | None:
    """Read the rows under a header of known column names; None if this row is no such header."""
    keys = header_keys(header)
    ticker, price, date = column(keys, _TICKER_NAMES), _price_column(keys), column(keys, _DATE_NAMES)
    if ticker is not None and price is not None:
        return RawQuotes(
            _long_rows(header, rows, ticker=ticker, price=price, date=date), _warning_for(keys, keys[price])
        )
    # Beside symbols, a Time is that of the last trade. In a chart's export it is the day.
    date = column(keys, ("time",)) if date is None and price is not None else date
    if date is None or ticker is not None or len(list(filter(None, keys))) < 2:
        return None
    if price is not None and given:
        quotes = _wide_rows(rows, {price: given}, date, len(header))
        return RawQuotes(quotes, _warning_for(keys, keys[price]), "mdy" if _is_nasdaq(keys[price]) else None)
    if price is not None or any(key in _OTHER_FIELDS for key in keys):
        advice = (
            f"Give it as {hints.QUOTE_FILE:TICKER={name}}"
            if price is not None
            else "Add a Symbol and a Close column"
        )
        raise InputError(f"{name}: it has dates and prices, but names no ticker. {advice}.")
    tickers = {index: cell for index, cell in enumerate(header) if index != date and cell}
    return RawQuotes(_wide_rows(rows, tickers, date, len(header)))


def _price_column(keys: Sequence[str]) -> int | None:
    """The column with the day's price.

    A watchlist has no dates, and measures its change from Close to Last: its Close is the day before's.
    """
    is_a_watchlist = column(keys, _CHANGE_NAMES) is not None and column(keys, _DATE_NAMES) is None
    return column(keys, ("last", "lastprice", *_PRICE_NAMES) if is_a_watchlist else _PRICE_NAMES)


def _warning_for(keys: Sequence[str], price: str) -> Code | None:
    """The warning, if any, that a header calls for when its column `price` is used."""
    if price in _ADJUSTED_NAMES:
        return ONLY_ADJUSTED_PRICES
    if "stocksplits" in keys and "adjclose" not in keys:
        return PERHAPS_ADJUSTED_PRICES
    yahoo = "adjclose" in keys and column(keys, _AS_TRADED_MARKS) is None
    stooq = set(keys) == _STOOQ or ("per" in keys and "vol" in keys)
    nasdaq = _is_nasdaq(price) and "date" in keys
    if yahoo or stooq or nasdaq:
        return SPLIT_ADJUSTED
    both = price.startswith("clos") and column(keys, _LATEST_NAMES) is not None
    return CLOSE_NOT_LAST if both else None


def _is_nasdaq(price: str) -> bool:
    """Whether a price column is Nasdaq's Close/Last, which is split-adjusted and dated month first."""
    return price == "closelast"


def _long_rows(
    header: list[str], rows: Iterator[Row], *, ticker: int, price: int, date: int | None
) -> Iterator[_RawQuote]:
    """Yield the quotes of a table with one ticker and price in each row."""
    width = max(ticker, price) + 1
    for line, cells in rows:
        if len(cells) >= width and cells[ticker] and cells[price] != header[price]:
            shifted = _shifted(cells, len(header)) if len(cells) > len(header) else None
            day = "" if date is None else cell_at(cells, date) or _MISSING_DATE
            yield line, cells[ticker], shifted or cells[price], day


def _shifted(cells: list[str], width: int) -> CellError | None:
    why = f"{len(cells)} cells under {width} headers. Put a price with a comma in quotes."
    return CellError(why) if any(cells[width:]) else None


def _wide_rows(rows: Iterator[Row], tickers: dict[int, str], date: int, width: int) -> Iterator[_RawQuote]:
    """Yield the quotes of a table with a row for each date and a column for each ticker."""
    for line, cells in rows:
        day = cell_at(cells, date)
        # Titles, footers and repeated headers do not have both a digit here and a cell beside it.
        if any(map(str.isdigit, day)) and any(cell_at(cells, index) for index in tickers):
            shifted = _shifted(cells, width)
            for index, ticker in tickers.items():
                yield line, ticker, shifted or cell_at(cells, index), day


def _stacked_header(upper: list[str], lower: list[str], rows: Iterator[Row]) -> RawQuotes | None:
    """Read yfinance's layout, with the field on one row and the ticker on another; else None."""
    for fields, tickers in ((upper, lower), (lower, upper)):
        keys, ticker_keys = header_keys(fields), header_keys(tickers)
        labelled = "ticker" in ticker_keys and ticker_keys.index("ticker") == column(keys, ("price",))
        bare = keys[:1] == ticker_keys[:1] == [""] and keys.count("close") + keys.count("adjclose") > 1
        field = next((name for name in ("close", *_ADJUSTED_NAMES) if name in keys), None)
        if field and (labelled or bare):
            columns = {index: cell_at(tickers, index) for index, key in enumerate(keys) if key == field}
            date = ticker_keys.index("ticker") if labelled else 0
            warning = _warning_for(
                [key for key in keys if key != "price"], field
            )  # That one is a row's label.
            return RawQuotes(_wide_rows(rows, columns, date, len(fields)), warning or PERHAPS_ADJUSTED_PRICES)
    return None


def _without_header(
    name: str, head: list[Row], rows: Iterator[Row], given: str | None
) -> Iterator[_RawQuote]:
    """Yield the quotes of rows with a ticker, a price and perhaps a date, in any order."""
    found = False
    for line, cells in chain(head, rows):
        cells = [cell for cell in cells if cell]
        if given and len(cells) == 2 and any(map(is_day, cells)):
            cells.insert(0, given)
        days = [cell for cell in cells if len(cells) > 2 and is_day(cell)]
        rest = [cell for cell in cells if cell not in days]
        if len(cells) == 1 and cells[0].count(" ") and _is_number(cells[0].rpartition(" ")[2]):
            rest = [cell for cell in cells[0].rsplit(" ", 1) if len(cells[0]) < 24]
        if len(rest) == 2 and _is_number(rest[0]):
            rest.reverse()
        is_a_pair = len(rest) == 2 and _A_TICKER.fullmatch(rest[0])
        if is_a_pair and (found or _is_number(rest[1])):
            found = True
            yield line, rest[0], rest[1], days[0] if days else ""
        elif len(rest) > 2 and any(map(_is_number, rest)):
            raise InputError(
                f"{name}, line {line}: no header says which cell is the price. "
                "Name the columns Symbol and Price."
            )


def _is_number(cell: str) -> bool:
    return (
        len(cell) < 40
        and any(character.isdigit() for character in cell)
        and readings_of_number(cell[:12]) != (None, None)
    )


def _read_json(table: Table, ticker: str | None) -> RawQuotes:
    keys = header_keys(table.opening().split('"'))
    price = column(keys, _PRICE_NAMES)
    warning = None
    if price is not None and keys[price] in _ADJUSTED_NAMES:
        warning = ONLY_ADJUSTED_PRICES
    elif _JSON_SPLIT_ADJUSTED.search(table.opening()):
        warning = SPLIT_ADJUSTED
    documents = json_documents(table)
    quotes = (each for line, value in documents for each in _json_quotes(value, line, ("", ""), ticker))
    return RawQuotes(quotes, warning)


def _json_quotes(value: Any, line: int, about: _TickerAndDay, given: str | None) -> Iterator[_RawQuote]:
    """Yield the quotes in any JSON value. `given` is the user's ticker for prices that have none."""
    if isinstance(value, dict):
        yield from _json_object(value, getattr(value, "line", line), about, given)
    elif not isinstance(value, list):
        ticker, day = about
        if name := ticker or (day and given):
            yield line, name, text_of(value), day
    elif len(value) == 2 and isinstance(value[0], str):
        yield from _json_quotes(value[1], line, _keyed(value[0], *about), given)
    else:
        for item in value:
            yield from _json_quotes(item, line, about, given)


def _json_object(
    value: dict[str, Any], line: int, about: _TickerAndDay, given: str | None
) -> Iterator[_RawQuote]:
    ticker, day = about
    fields = _json_fields(value)
    plain = {key: item for key, item in fields.items() if not isinstance(item, dict | list)}
    named, date = (
        next((name for name in each if name in plain), None) for each in (_TICKER_NAMES, _JSON_DATE_NAMES)
    )
    ticker, day = str(plain[named]) if named else ticker, text_of(plain[date]) if date else day
    price = next((name for name in _PRICE_NAMES if name in fields), None)
    has_an_owner = ticker or given or price not in plain
    if price and has_an_owner:
        if not ticker and price in plain:
            ticker = given or ""
        yield from _json_quotes(fields[price], line, (ticker, day), given)
    elif named:
        container: Any = next(
            (fields[name] for name in _JSON_CONTAINERS if name in fields and name not in plain), []
        )
        yield from _json_quotes(container, line, (ticker, day), given)
    else:
        for key, item in value.items():
            wraps = isinstance(item, list) and key.islower() and len(key) > 3
            if key_of(key) != date:
                yield from _json_quotes(item, line, ("", day) if wraps else _keyed(key, ticker, day), given)


def _keyed(key: str, ticker: str, day: str) -> _TickerAndDay:
    """The ticker and day, with a JSON key taken as one of them. pandas writes a date as milliseconds."""
    spelt = spelt_as_day(key) if len(key) > 9 else key
    return (ticker, key) if is_day(spelt) else (key, day)


def _json_fields(value: dict[str, Any]) -> dict[str, Any]:
    """An object's fields under the usual names, without those that only look like today's price."""
    is_polygons = value.keys() >= {"c", "h", "l"} or value.keys() >= {"p", "s"}
    if is_polygons:
        fields = {name: value[key] for key, name in _POLYGON.items() if key in value}
        # Before the open, a bar is all zeros. In a trade, `c` lists conditions.
        return {name: item for name, item in fields.items() if item and not isinstance(item, list)}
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
