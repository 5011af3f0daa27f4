"""Read quote files into one price for each ticker and date."""

import datetime
import os
import sys
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from occadj import hints
from occadj.caches import BoundedCache
from occadj.errors import InputError, excerpt
from occadj.feeds.quote_layouts import RawQuotes, read_raw_quotes
from occadj.files.cells import (
    BLANKS,
    CellError,
    DateOrder,
    is_day,
    read_days,
    readings_of_number,
    spelt_as_day,
    without_float_noise,
)
from occadj.files.tables import Table
from occadj.findings import Finding
from occadj.symbols.quotes import Fault, Quotes, Spellings

_PriceByTicker = dict[str, Decimal | Fault]


class _FilePrices(NamedTuple):
    """The prices of one file, by day.

    A file without dates has one entry in `days`, under None. `undatable` holds on every day.
    """

    name: str
    days: dict[datetime.date | None, _PriceByTicker]
    undatable: _PriceByTicker
    tickers: dict[str, None]
    finding: Finding | None
    split_adjusted: bool

    def on(self, day: datetime.date | None) -> _PriceByTicker:
        """The prices that serve on a day."""
        return self.days.get(None, self.days.get(day, {})) | self.undatable


class QuoteFile:
    """The prices of one or more quote files. Those of a file without dates serve on every day."""

    def __init__(self, files: Sequence[_FilePrices]) -> None:
        self._files = files
        self._dates = {day for file in files for day in file.days}
        self._spellings = Spellings(dict.fromkeys(ticker for file in files for ticker in file.tickers))
        self.name = ", ".join(dict.fromkeys(file.name for file in files))
        self.findings = tuple(dict.fromkeys(file.finding for file in files if file.finding))

    def dates(self, until: datetime.date | None = None) -> list[datetime.date]:
        """The days that have prices, in order, through `until` if given."""
        return sorted(day for day in self._dates if day and not (until and day > until))

    def day_for(self, as_of: datetime.date | None) -> datetime.date | None:
        """The day asked for, or the last; None where only undated prices serve.

        Another day's prices never stand in.
        """
        dates = self.dates()
        if as_of is None:
            return dates[-1] if dates else None
        if as_of in self._dates:
            return as_of
        if None in self._dates:
            return None
        nearest = min(dates, key=lambda day: abs(day - as_of))
        raise InputError(
            f"{self.name}: it has no prices for {as_of}. "
            f"The nearest day is {nearest}: use {hints.AS_OF:{nearest}}."
        )

    def on(self, day: datetime.date | None) -> Quotes:
        """All the files' quotes for a day. A ticker on which two files differ gets a fault."""
        joined: _PriceByTicker = {}
        sources: dict[str, str] = {}
        for file in self._files:
            for ticker, price in file.on(day).items():
                earlier = joined.setdefault(ticker, price)
                source = sources.setdefault(ticker, file.name)
                if earlier != price:
                    faults = [each for each in (earlier, price) if isinstance(each, str)]
                    conflict = f"{excerpt(ticker)} is {earlier} in {source} and {price} in {file.name}"
                    joined[ticker] = faults[0] if faults else f"{conflict}. Keep one."
        return Quotes(joined, self.name, self._spellings)

    def split_adjusted(self, ticker: str) -> bool:
        """Whether a ticker's prices were divided or multiplied for the splits that came after them."""
        adjusted = (file for file in self._files if file.split_adjusted)
        return any(self._spellings.of(ticker, file.tickers) for file in adjusted)


def read_quote_files(specs: Sequence[str], order: DateOrder | None = None) -> QuoteFile:
    """Read quote files into one `QuoteFile`.

    Each spec is a path, `-`, or `TICKER=FILE` for a history that does not name its ticker.
    """
    return QuoteFile([_read_file(*_split_spec(spec), order) for spec in specs])


def _split_spec(spec: str) -> tuple[str, str | None]:
    """Split `TICKER=FILE` into the path and the ticker. A spec that is an existing path stays whole."""
    ticker, _, path = spec.partition("=")
    if path.startswith("="):  # NYSE writes a unit as `ABC=`.
        ticker, path = f"{ticker}=", path[1:]
    if os.path.lexists(spec) or not (ticker.strip() and path):
        return spec, None
    # A shell expands no tilde after an equals sign.
    return os.path.expanduser(path), ticker.strip()  # noqa: PTH111


def _read_file(path: str, ticker: str | None, order: DateOrder | None) -> _FilePrices:
    table = Table.read(path)
    raw = read_raw_quotes(table, ticker)
    reader = _PriceReader(table.name, raw, mixed_styles=False)
    if reader.has_decimal_comma and reader.has_ambiguous_point:
        reader = _PriceReader(table.name, read_raw_quotes(table, ticker), mixed_styles=True)
    if not reader.by_date:
        hint = "no quotes were found. Give a Symbol and a Price column, or TICKER=PRICE lines."
        raise InputError(next(iter(reader.undatable.values()), f"{table.name}: {hint}"))
    days = reader.by_day(order or raw.order)
    tickers = dict.fromkeys(each for prices in (*days.values(), reader.undatable) for each in prices)
    if ticker and ticker not in tickers and not Spellings(tickers).of(ticker, tickers):
        raise InputError(
            f"{table.name}: it names its own tickers, and {excerpt(ticker)} is not among them. "
            "Give the path alone, or another file."
        )
    finding = raw.warning(file=table.name) if raw.warning else None
    return _FilePrices(
        name=table.name,
        days=days,
        undatable=reader.undatable,
        tickers=tickers,
        finding=finding,
        split_adjusted=raw.split_adjusted,
    )


class _PriceReader:
    """Turns a file's raw quotes into prices, or into a fault for each that cannot be used.

    With `mixed_styles`, some prices have a decimal comma, so 1.234 cannot be trusted to be a decimal.
    """

    def __init__(self, name: str, raw: RawQuotes, mixed_styles: bool) -> None:
        self._name, self._mixed_styles = name, mixed_styles
        self._known: BoundedCache[str | CellError, Decimal] = BoundedCache()
        self.by_date: dict[str, _PriceByTicker] = {}
        self.undatable: _PriceByTicker = {}
        self.has_decimal_comma = self.has_ambiguous_point = False
        for line, ticker, cell, date in raw.quotes:
            price = self._known.get(cell) or self._price(cell, line)
            if price is None:
                continue
            if date not in self.by_date and date and not is_day(date := spelt_as_day(date)):
                why = f"{excerpt(date.strip('?'))} is not a date. Write it as 2020-12-09."
                self.undatable.setdefault(ticker, f"{name}, line {line}: {why}")
                continue
            prices = self.by_date.get(date) or self.by_date.setdefault(date, {})
            if prices.setdefault(sys.intern(ticker), price) != price:
                prices[ticker] = _conflict(f"{name}, line {line}", ticker, (prices[ticker], price), date)

    def by_day(self, order: DateOrder | None) -> dict[datetime.date | None, _PriceByTicker]:
        """The prices by date, with different spellings of one day merged."""
        if len(self.by_date) > 1:
            for ticker in self.by_date.pop("", ()):
                why = f"{excerpt(ticker)} has no date, but other quotes have. Date them all."
                self.undatable[ticker] = f"{self._name}: {why}"
        dates = read_days(self.by_date.keys() - {""}, order, self._name)
        days: dict[datetime.date | None, _PriceByTicker] = {}
        for cell, prices in self.by_date.items():
            day = dates.get(cell)
            merged = days.setdefault(day, prices)
            for ticker, price in prices.items() if merged is not prices else ():
                if merged.setdefault(ticker, price) != price:
                    merged[ticker] = _conflict(self._name, ticker, (merged[ticker], price), day)
        return days

    def _price(self, cell: str | CellError, line: int) -> Decimal | Fault | None:
        if isinstance(cell, CellError):
            return str(cell.at(self._name, line))
        try:
            price = self._number(cell)
        except CellError as error:
            return str(error.at(self._name, line))
        return None if price is None else self._known.keep(cell, price)

    def _number(self, cell: str) -> Decimal | None:
        point, comma = readings_of_number(cell)
        price = comma if point is None else point
        if price is None and cell.lower() in BLANKS:
            return None
        if price is None or price < 0:
            raise CellError(f"{excerpt(cell)} is not a price. Write it as 32.18.")
        if point is None:
            self.has_decimal_comma = True
        elif comma is not None and comma != point:
            if "," in cell:
                raise CellError(
                    f"{excerpt(cell)} could be {point} or {comma}. Write it as {point}.00 or {comma}."
                )
            if self._mixed_styles:
                raise CellError(
                    f"{excerpt(cell)} could be {point} or {comma}, "
                    f"since other prices have a decimal comma. Write it as {comma},00."
                )
            self.has_ambiguous_point = True
        return without_float_noise(price) if len(cell) > 10 else price


def _conflict(place: str, ticker: str, prices: tuple[Decimal | Fault, Decimal | Fault], day: object) -> Fault:
    """The fault for a ticker with two prices on one day. An earlier fault stands."""
    for each in prices:
        if isinstance(each, Fault):
            return each
    one, other = prices
    when = f" on {day}" if day else ""
    return f"{place}: {excerpt(ticker)} has two different prices{when}: {one} and {other}. Keep one."
