"""The layouts of quote files, each turned into the same records."""

import json
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import Any, NamedTuple

from occadj import limits
from occadj.errors import InputError, LimitError, excerpt
from occadj.model import Notice
from occadj.patterns import Pattern
from occadj.tables.cells import is_day, readings_of_number
from occadj.tables.columns import cell_at, column, header_keys
from occadj.tables.rows import Row, Table

# Line, ticker, price and date, as text. The date is empty in a file that has none.
Record = tuple[int, str, str, str]

# Header names, the preferred one first.
_TICKER_NAMES = (
    *("symbol", "ticker", "tickersymbol", "sym", "underlying", "underlyingsymbol"),
    *("security", "instrument", "stock", "code"),
)
_ADJUSTED_NAMES = ("adjclose", "adjustedclose", "closeadj", "adjustedprice", "adjprice")
_PRICE_NAMES = (
    *("close", "closeprice", "closingprice", "closelast", "last", "lastprice", "lastsale", "lasttrade"),
    *("price", "priceusd", "pxlast", "regularmarketprice", "currentprice", "mark", "markprice"),
    *("quote", "px", "mid", *_ADJUSTED_NAMES),
)
_DATE_NAMES = (
    *("date", "tradedate", "quotedate", "pricedate"),
    *("asof", "asofdate", "day", "datetime", "timestamp"),
)
_OTHER_FIELDS = ("open", "high", "low", "volume", "bid", "ask")
_HEADER_ROWS = 50
_PAIR = Pattern(r"(?P<ticker>[^=,;\t]+=?) = (?P<price>[^=]*)")
_A_TICKER = Pattern(r"[A-Za-z^][\w .$^/+=:-]{0,20}")


class Layout(NamedTuple):
    """`caveat` says why the prices may not be the right ones, in words that follow the file's name."""

    records: Iterator[Record]
    caveat: Notice | None = None

    @property
    def split_adjusted(self) -> bool:
        return self.caveat is not None and self.caveat is not _CLOSE_AND_LAST


_AS_TRADED = "Formulas need prices as traded, so the result may be off."
_ONLY_ADJUSTED = Notice("adjusted_prices", f"has only adjusted prices. {_AS_TRADED}")
_PERHAPS_ADJUSTED = Notice(
    "adjusted_prices", f"is a yfinance download without Adj Close, so its Close may be adjusted. {_AS_TRADED}"
)
_SPLIT_ADJUSTED = Notice("split_adjusted", f"has closes that are adjusted for later splits. {_AS_TRADED}")
_CLOSE_AND_LAST = Notice(
    "close_not_last", "has a Close and a Last column. Close was used; it may be yesterday's."
)


def read_layout(table: Table, named: str | None) -> Layout:
    opening = table.opening()
    if opening.startswith(("{", "[")):
        return _json_layout(table)
    lines = [
        line for line in opening.splitlines()[:_HEADER_ROWS] if line.strip() and not line.startswith("#")
    ]
    if lines and _PAIR.fullmatch(lines[0].strip()) and not lines[0].lower().startswith("sep="):
        return Layout(_pairs(table))
    rows = table.rows()
    head = list(islice(rows, _HEADER_ROWS))
    for index, (_, cells) in enumerate(head):
        rest = chain(head[index + 1 :], rows)
        following = head[index + 1][1] if index + 1 < len(head) else []
        if layout := _stacked_header(cells, following, rest) or _named_columns(table, cells, rest, named):
            return layout
    return Layout(_without_header(table.name, head, rows))


def _pairs(table: Table) -> Iterator[Record]:
    for line, text in enumerate(table.lines(), start=1):
        if text.strip() and not text.startswith("#"):
            ticker, equals, price = text.rpartition("=")
            if not equals:
                raise InputError(f"{table.name}, line {line}: write each quote as TICKER=PRICE.")
            yield line, ticker.strip(" \t\"'"), price.strip().strip("\"'"), ""


def _named_columns(table: Table, header: list[str], rows: Iterator[Row], named: str | None) -> Layout | None:
    keys = header_keys(header)
    ticker, price, date = (column(keys, names) for names in (_TICKER_NAMES, _PRICE_NAMES, _DATE_NAMES))
    if ticker is not None and price is not None:
        both = keys[price].startswith("clos") and column(keys, ("last", "lastprice")) is not None
        caveat = _ONLY_ADJUSTED if keys[price] in _ADJUSTED_NAMES else _CLOSE_AND_LAST if both else None
        return Layout(_long_rows(table.name, header, rows, ticker, price, date), caveat)
    if date is None or ticker is not None or len(list(filter(None, keys))) < 2:
        return None
    if price is not None and named:
        return Layout(_wide_rows(rows, {price: named}, date), _SPLIT_ADJUSTED)
    if price is not None or any(key in _OTHER_FIELDS for key in keys):
        raise InputError(f"{table.name}: it has dates and prices, but names no ticker. Add a Symbol column.")
    return Layout(
        _wide_rows(rows, {index: cell for index, cell in enumerate(header) if index != date and cell}, date)
    )


def _long_rows(
    name: str, header: list[str], rows: Iterator[Row], ticker: int, price: int, date: int | None
) -> Iterator[Record]:
    width = max(ticker, price) + 1
    for line, cells in rows:
        if len(cells) > len(header) and any(cells[len(header) :]):
            raise InputError(
                f"{name}, line {line}: {len(cells)} cells under {len(header)} headers. "
                "Put a price with a comma in quotes."
            )
        if len(cells) >= width and cells[ticker] and cells[price] != header[price]:
            yield line, cells[ticker], cells[price], cell_at(cells, date) or "?" * (date is not None)


def _wide_rows(rows: Iterator[Row], tickers: dict[int, str], date: int) -> Iterator[Record]:
    for line, cells in rows:
        day = cell_at(cells, date)
        # Titles, footers and repeated headers do not have both a digit here and a cell beside it.
        if any(map(str.isdigit, day)) and any(cell_at(cells, index) for index in tickers):
            for index, ticker in tickers.items():
                yield line, ticker, cell_at(cells, index), day


def _stacked_header(upper: list[str], lower: list[str], rows: Iterator[Row]) -> Layout | None:
    """yfinance writes the field on one row and the ticker on another, in either order."""
    for fields, tickers in ((upper, lower), (lower, upper)):
        keys, ticker_keys = header_keys(fields), header_keys(tickers)
        labelled = "ticker" in ticker_keys and ticker_keys.index("ticker") == column(keys, ("price",))
        bare = keys[:1] == ticker_keys[:1] == [""] and keys.count("close") + keys.count("adjclose") > 1
        field = next((name for name in ("close", *_ADJUSTED_NAMES) if name in keys), None)
        if field and (labelled or bare):
            columns = {index: cell_at(tickers, index) for index, key in enumerate(keys) if key == field}
            caveat = (
                _ONLY_ADJUSTED
                if field != "close"
                else _SPLIT_ADJUSTED
                if "adjclose" in keys
                else _PERHAPS_ADJUSTED
            )
            return Layout(_wide_rows(rows, columns, ticker_keys.index("ticker") if labelled else 0), caveat)
    return None


def _without_header(name: str, head: list[Row], rows: Iterator[Row]) -> Iterator[Record]:
    """A ticker and a price, perhaps with a date, in any order."""
    found = False
    for line, cells in chain(head, rows):
        cells = [cell for cell in cells if cell]
        days = [cell for cell in cells if len(cells) > 2 and is_day(cell)]
        rest = [cell for cell in cells if cell not in days]
        if len(cells) == 1 and cells[0].count(" ") and _is_number(cells[0].rpartition(" ")[2]):
            rest = [cell for cell in cells[0].rsplit(" ", 1) if len(cells[0]) < 24]
        if len(rest) == 2 and _is_number(rest[0]):
            rest.reverse()
        if len(rest) == 2 and _A_TICKER.fullmatch(rest[0]) and (found or _is_number(rest[1])):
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


def _json_layout(table: Table) -> Layout:
    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_without_rival_keys)
    first_line = table.opening().partition("\n")[0].rstrip()
    line_by_line = first_line.startswith("{") and first_line.endswith("}")
    if not line_by_line and len(table.data) > limits.JSON_TABLE_BYTES:
        raise LimitError(
            f"{table.name}: one JSON document is past the limit of "
            f"{limits.JSON_TABLE_BYTES // limits.MEGABYTE} MB. "
            "Write it as JSON Lines or CSV."
        )
    documents = enumerate(table.lines(), start=1) if line_by_line else iter([(1, table.text())])
    keys = header_keys(table.opening().split('"'))
    adjusted = column(keys, _PRICE_NAMES)

    def records() -> Iterator[Record]:
        for line, document in documents:
            try:
                if document.strip():
                    yield from _json_records(decoder.decode(document), line, "", "")
            except (ValueError, RecursionError, ArithmeticError) as error:
                raise InputError(
                    f"{table.name}, line {line}: not valid JSON ({error}). Correct it."
                ) from None

    return Layout(
        records(), _ONLY_ADJUSTED if adjusted is not None and keys[adjusted] in _ADJUSTED_NAMES else None
    )


def _without_rival_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of two values without a word."""
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(key, value) is not value and fields[key] != value:
            raise ValueError(f"{excerpt(key)} has two different values")
    return fields


def _json_records(value: Any, line: int, ticker: str, day: str) -> Iterator[Record]:
    """Objects with named fields, or maps from tickers and dates to prices, nested in any order."""
    if isinstance(value, list):
        if len(value) == 2 and isinstance(value[0], str):
            yield from _json_records(value[1], line, value[0], day)
        else:
            for item in value:
                yield from _json_records(item, line, ticker, day)
    elif isinstance(value, dict):
        keys, values = header_keys(list(value)), list(value.values())
        named, price, date = (column(keys, names) for names in (_TICKER_NAMES, _PRICE_NAMES, _DATE_NAMES))
        ticker = ticker if named is None else str(values[named])
        day = day if date is None else str(values[date])
        if price is not None and (ticker or isinstance(values[price], dict | list)):
            yield from _json_records(values[price], line, ticker, day)
        elif named is None:
            for index, (key, item) in enumerate(value.items()):
                if index != date:
                    wraps = isinstance(item, list) and key.islower() and len(key) > 3
                    yield from _json_records(
                        item, line, *((ticker, key) if is_day(key) else ("" if wraps else key, day))
                    )
    elif ticker:
        yield (
            line,
            ticker,
            f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < 40 else str(value),
            day,
        )
