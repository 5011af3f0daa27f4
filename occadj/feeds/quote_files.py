"""Read quote files into one price for each ticker and date."""

import datetime
import os
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from occadj import findings, hints
from occadj.caches import BoundedCache
from occadj.errors import InputError, excerpt
from occadj.feeds.quote_dates import QuoteDate, date_in_titles, date_of_cell, day_of_timestamp, order_of
from occadj.feeds.quote_fields import PREMIUMS, RawQuotes
from occadj.feeds.quote_layouts import read_raw_quotes
from occadj.files.cells import (
    BLANKS,
    CellError,
    DateOrder,
    is_day,
    read_days,
    readings_of_number,
    without_float_noise,
)
from occadj.files.documents import is_json
from occadj.files.tables import Table, TableSource
from occadj.findings import Finding
from occadj.symbols.options import parse_option
from occadj.symbols.quotes import Fault, Quotes, Spellings

QuoteSpec = str | tuple[TableSource, str | None]
_PriceByTicker = dict[str, Decimal | Fault]


class QuoteSource(NamedTuple):
    """Where a price comes from. `file_day` is the latest date in a file of latest prices."""

    file: str
    date: QuoteDate | None
    file_day: datetime.date | None
    split_adjusted: bool
    outside_session: bool


class _FilePrices(NamedTuple):
    """The prices of one file: a history by day, or one price for each ticker, under the day None.

    The latter serve on every day, and have `dates` where a timestamp or a title gives them; `day` is the
    last of those. `undatable` holds on every day.
    """

    name: str
    days: dict[datetime.date | None, _PriceByTicker]
    dates: dict[str, QuoteDate]
    day: datetime.date | None
    undatable: _PriceByTicker
    tickers: dict[str, None]
    raw: RawQuotes

    def on(self, day: datetime.date | None) -> _PriceByTicker:
        """The prices that serve on a day."""
        return self.days.get(None, self.days.get(day, {})) | self.undatable

    def has(self, spelling: str, day: datetime.date) -> bool:
        """Whether it has a price that serves on a day."""
        return spelling in self.days.get(None, self.days.get(day, {}))

    def distance(self, spelling: str, day: datetime.date | None) -> tuple[bool, int]:
        """How far a price's date is from a day, to sort by. Any earlier price is nearer than a later one."""
        date = self.dates.get(spelling)
        age = (day - date.nearest(day)).days if day and date else 0
        return age < 0, abs(age)

    def source(self, spelling: str, day: datetime.date) -> QuoteSource:
        """What is known of the price that serves on a day."""
        return QuoteSource(
            file=self.name,
            date=self.dates.get(spelling) if None in self.days else QuoteDate(day, (day,)),
            file_day=self.day,
            split_adjusted=self.raw.split_adjusted,
            outside_session=spelling in self.raw.outside_session,
        )

    def is_continued_by(self, other: "_FilePrices") -> bool:
        """Whether another file is the last page of the reply of which this is an earlier one."""
        is_last_page = other.raw.paged_by == self.raw.paged_by and not other.raw.is_more
        return is_last_page and not self.tickers.keys().isdisjoint(other.tickers)


class QuoteFile:
    """The prices of one or more quote files. A history serves on its own days, and any other on every day."""

    def __init__(self, files: Sequence[_FilePrices]) -> None:
        self._files = files
        self._days = {day for file in files for day in file.days}
        self._spellings = Spellings(dict.fromkeys(ticker for file in files for ticker in file.tickers))
        self.name = ", ".join(dict.fromkeys(file.name for file in files))
        self.findings = tuple(dict.fromkeys(each for file in files for each in self._findings_of(file)))
        self.has_history = any(self._days)
        self.has_undated = any(file.days.get(None) and not file.day for file in files)

    def dates(self, until: datetime.date | None = None) -> list[datetime.date]:
        """The days of the histories, or without one those of the files, in order and through `until`."""
        days = self._days if self.has_history else {file.day for file in self._files}
        return sorted(day for day in days if day and not (until and day > until))

    def day_for(self, as_of: datetime.date | None) -> datetime.date | None:
        """The date of the prices for the day asked for, or the last date; None where they have none.

        No day of a history stands in for another.
        """
        if as_of is None:
            return max(self.dates(), default=None)
        if as_of in self._days:
            return as_of
        if None in self._days:
            dated = (file.day for file in self._files if file.day)
            return min(dated, key=lambda day: (day > as_of, abs(day - as_of)), default=None)
        nearest = min(self.dates(), key=lambda day: abs(day - as_of))
        raise InputError(
            f"{self.name}: it has no prices for {as_of}. "
            f"The nearest day is {nearest}: use {hints.AS_OF:{nearest}}."
        )

    def on(self, day: datetime.date | None) -> Quotes:
        """All the files' quotes for a day: the nearest in date, or a fault where two such differ."""
        joined: _PriceByTicker = {}
        sources: dict[str, _FilePrices] = {}
        for file in self._files:
            for ticker, price in file.on(day).items():
                earlier, source = joined.setdefault(ticker, price), sources.setdefault(ticker, file)
                if source is file or source.distance(ticker, day) < file.distance(ticker, day):
                    continue
                if file.distance(ticker, day) < source.distance(ticker, day):
                    joined[ticker], sources[ticker] = price, file
                elif earlier != price:
                    faults = [each for each in (earlier, price) if isinstance(each, str)]
                    conflict = f"{excerpt(ticker)} is {earlier} in {source.name} and {price} in {file.name}"
                    joined[ticker] = faults[0] if faults else f"{conflict}. Keep one."
        return Quotes(joined, self.name, self._spellings)

    def source_of(self, ticker: str, day: datetime.date) -> QuoteSource | None:
        """Where the price that `on` gives for a ticker comes from."""
        found = [
            (file, spelling)
            for file in self._files
            for spelling in self._spellings.of(ticker, file.tickers)
            if file.has(spelling, day)
        ]
        if not found:
            return None
        file, spelling = min(found, key=lambda each: each[0].distance(each[1], day))
        return file.source(spelling, day)

    def _findings_of(self, file: _FilePrices) -> Iterator[Finding]:
        raw = file.raw
        if not file.tickers:
            yield findings.NO_SHARE_PRICES(file=file.name, what=raw.skipped)
            return
        if raw.warning:
            yield raw.warning(file=file.name)
        if raw.is_more and not any(map(file.is_continued_by, self._files)):
            yield findings.QUOTE_PAGE_MISSING(file=file.name, field=raw.paged_by)


def read_quote_files(specs: Sequence[QuoteSpec], order: DateOrder | None = None) -> QuoteFile:
    """Read quote files into one `QuoteFile`.

    Each spec is a path, `-`, or `TICKER=FILE` for a history that does not name its ticker; or else a
    table with any such ticker.
    """
    pairs = (split_spec(spec) if isinstance(spec, str) else spec for spec in specs)
    return QuoteFile([_read_file(source, ticker, order) for source, ticker in pairs])


def split_spec(spec: str) -> tuple[str, str | None]:
    """Split `TICKER=FILE` into the path and the ticker. A spec that is an existing path stays whole."""
    ticker, _, path = spec.partition("=")
    if path.startswith("="):  # NYSE writes a unit as `ABC=`.
        ticker, path = f"{ticker}=", path[1:]
    if os.path.lexists(spec) or not (ticker.strip() and path):
        return spec, None
    # A shell expands no tilde after an equals sign.
    return os.path.expanduser(path), ticker.strip()  # noqa: PTH111


def _read_file(path: TableSource, ticker: str | None, order: DateOrder | None) -> _FilePrices:
    table = Table.read(path)
    raw = read_raw_quotes(table, ticker)
    reader = _PriceReader(table.name, raw, mixed_styles=False)
    if reader.has_decimal_comma and reader.has_ambiguous_point:
        raw = read_raw_quotes(table, ticker)
        reader = _PriceReader(table.name, raw, mixed_styles=True)
    if _has_only_options(reader):
        raw.skipped, reader.by_date = PREMIUMS, {}
    if not reader.by_date and (reader.undatable or not raw.skipped):
        hint = "no quotes were found. Give a Symbol and a Price column, or TICKER=PRICE lines."
        raise InputError(next(iter(reader.undatable.values()), f"{table.name}: {hint}"))
    days, dates = _dated(table, raw, reader, order or raw.order)
    tickers = dict.fromkeys(each for prices in (*days.values(), reader.undatable) for each in prices)
    if ticker and tickers and not (ticker in tickers or Spellings(tickers).of(ticker, tickers)):
        raise InputError(
            f"{table.name}: it names its own tickers, and {excerpt(ticker)} is not among them. "
            "Give the path alone, or another file."
        )
    return _FilePrices(
        name=table.name,
        days=days,
        dates=dates,
        day=max((date.day for date in dates.values() if date.day), default=None),
        undatable=reader.undatable,
        tickers=tickers,
        raw=raw,
    )


def _has_only_options(reader: "_PriceReader") -> bool:
    symbols = (symbol for prices in reader.by_date.values() for symbol in prices)
    return bool(reader.by_date) and all(map(parse_option, symbols))


def _dated(
    table: Table, raw: RawQuotes, reader: "_PriceReader", order: DateOrder | None
) -> tuple[dict[datetime.date | None, _PriceByTicker], dict[str, QuoteDate]]:
    """The `days` and `dates` of a file: by its column of dates, else its timestamps, else its title."""
    prices = reader.latest_prices()
    if prices is None:
        return reader.by_day(order), {}
    titled = None if is_json(table) else date_in_titles(raw.titles, table.ending(), order)
    dates, order = {}, order or order_of(reader.by_date)
    for cell, tickers in reader.by_date.items():
        if date := date_of_cell(cell, order) or titled:
            dates.update(dict.fromkeys(tickers, date))
    return {None: prices}, dates


class _PriceReader:
    """Turns a file's raw quotes into prices, or into a fault for each that cannot be used.

    With `mixed_styles`, some prices have a decimal comma, so 1.234 cannot be trusted to be a decimal.
    """

    def __init__(self, name: str, raw: RawQuotes, mixed_styles: bool) -> None:
        self._name, self._raw, self._mixed_styles = name, raw, mixed_styles
        self._days: BoundedCache[str, str] = BoundedCache()
        self._known: BoundedCache[str | CellError, Decimal] = BoundedCache()
        self.by_date: dict[str, _PriceByTicker] = {}
        self.undatable: _PriceByTicker = {}
        self.has_decimal_comma = self.has_ambiguous_point = False
        for line, ticker, cell, date in raw.quotes:
            price = self._known.get(cell) or self._price(cell, line)
            if price is None:
                continue
            if date not in self.by_date and date:
                day = self._days.get(date) or self._days.keep(date, _day_in(date))
                # A timestamp may be a time alone, which tells no day.
                if not (day or raw.timestamps):
                    why = f"{excerpt(date.strip('?'))} is not a date. Write it as 2020-12-09."
                    self.undatable.setdefault(ticker, f"{name}, line {line}: {why}")
                    continue
                date = day
            prices = self.by_date.get(date) or self.by_date.setdefault(date, {})
            if prices.setdefault(sys.intern(ticker), price) != price:
                prices[ticker] = _conflict(f"{name}, line {line}", ticker, (prices[ticker], price), date)

    def latest_prices(self) -> _PriceByTicker | None:
        """Each ticker's one price. None for a history: a column of dates, or a ticker at several times."""
        if any(self.by_date) and not self._raw.timestamps:
            return None
        merged = {ticker: price for prices in self.by_date.values() for ticker, price in prices.items()}
        return merged if len(merged) == sum(map(len, self.by_date.values())) else None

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


def _day_in(cell: str) -> str:
    """A date cell as a spelling of its day, or "" if it is no date."""
    day = day_of_timestamp(cell)
    return day if is_day(day) else ""


def _conflict(place: str, ticker: str, prices: tuple[Decimal | Fault, Decimal | Fault], day: object) -> Fault:
    """The fault for a ticker with two prices on one day. An earlier fault stands."""
    for each in prices:
        if isinstance(each, Fault):
            return each
    one, other = prices
    when = f" on {day}" if day else ""
    return f"{place}: {excerpt(ticker)} has two different prices{when}: {one} and {other}. Keep one."
