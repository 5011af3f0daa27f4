"""Quotes as JSON: named fields, or maps from tickers and dates to prices, nested in any order."""

from collections.abc import Iterator
from typing import Any

from occadj.patterns import Pattern
from occadj.tables.columns import column, header_keys, key_of
from occadj.tables.days import is_day, spelt_as_day
from occadj.tables.documents import json_documents, text_of
from occadj.tables.quote_columns import (
    ADJUSTED_NAMES,
    DATE_NAMES,
    ONLY_ADJUSTED,
    PRICE_NAMES,
    SPLIT_ADJUSTED,
    TICKER_NAMES,
    Layout,
    Record,
)
from occadj.tables.rows import Table

# Polygon says so; Schwab's candles and Yahoo's charts always are.
_SPLIT_ADJUSTED = Pattern(r""" "adjusted" \s* : \s* true | "(?:candles|chart)" \s* : """)
_POLYGON = {"T": "ticker", "c": "close", "p": "price", "t": "timestamp"}
_HOLDERS = ("results", "candles", "bars", "bar", "trade", "day", "historical", "history", "prices", "data")
_DATE_NAMES = (*DATE_NAMES, "from")


def json_layout(table: Table, ticker: str | None) -> Layout:
    keys = header_keys(table.opening().split('"'))
    price = column(keys, PRICE_NAMES)
    only_adjusted = price is not None and keys[price] in ADJUSTED_NAMES
    caveat = (
        ONLY_ADJUSTED
        if only_adjusted
        else SPLIT_ADJUSTED
        if _SPLIT_ADJUSTED.search(table.opening())
        else None
    )
    documents = json_documents(table)
    return Layout(
        (each for line, value in documents for each in _records(value, line, "", "", ticker)), caveat
    )


def _records(value: Any, line: int, ticker: str, day: str, given: str | None) -> Iterator[Record]:
    """`given` is the user's ticker for prices that have none."""
    if isinstance(value, dict):
        yield from _object(value, getattr(value, "line", line), ticker, day, given)
    elif not isinstance(value, list):
        if name := ticker or (day and given):
            yield line, name, text_of(value), day
    elif len(value) == 2 and isinstance(value[0], str):
        yield from _records(value[1], line, *_keyed(value[0], ticker, day), given)
    else:
        for item in value:
            yield from _records(item, line, ticker, day, given)


def _object(value: dict[str, Any], line: int, ticker: str, day: str, given: str | None) -> Iterator[Record]:
    fields = _fields(value)
    plain = {key: item for key, item in fields.items() if not isinstance(item, dict | list)}
    named, date = (
        next((name for name in each if name in plain), None) for each in (TICKER_NAMES, _DATE_NAMES)
    )
    ticker, day = str(plain[named]) if named else ticker, text_of(plain[date]) if date else day
    price = next((name for name in PRICE_NAMES if name in fields), None)
    has_an_owner = ticker or given or price not in plain
    if price and has_an_owner:
        yield from _records(fields[price], line, ticker or (given or "") * (price in plain), day, given)
    elif named:
        holder: Any = next((fields[name] for name in _HOLDERS if name in fields and name not in plain), [])
        yield from _records(holder, line, ticker, day, given)
    else:
        for key, item in value.items():
            wraps = isinstance(item, list) and key.islower() and len(key) > 3
            if key_of(key) != date:
                yield from _records(item, line, *(("", day) if wraps else _keyed(key, ticker, day)), given)


def _keyed(key: str, ticker: str, day: str) -> tuple[str, str]:
    """pandas writes a date as milliseconds."""
    return (ticker, key) if is_day(spelt_as_day(key) if len(key) > 9 else key) else (key, day)


def _fields(value: dict[str, Any]) -> dict[str, Any]:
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
