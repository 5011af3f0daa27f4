"""A file of quotes: one price for each ticker and day."""

import datetime
import sys
from decimal import Decimal
from typing import NamedTuple

from occadj.errors import InputError, excerpt
from occadj.model import Notice
from occadj.symbols.quotes import Quotes
from occadj.tables.cells import (
    BLANKS,
    CellError,
    DateOrder,
    is_day,
    read_days,
    readings_of_number,
    without_float_noise,
)
from occadj.tables.quote_layouts import read_layout
from occadj.tables.rows import Table

Prices = dict[str, Decimal]
_REMEMBERED_PRICES = 50_000


class QuoteFile(NamedTuple):
    """A file without dates has one entry in `days`, under None."""

    name: str
    days: dict[datetime.date | None, Prices]
    warnings: tuple[Notice, ...]

    def dates(self, until: datetime.date | None = None) -> list[datetime.date]:
        return sorted(day for day in self.days if day and not (until and day > until))

    def on(self, day: datetime.date | None) -> Quotes:
        return Quotes(self.days[day], self.name)

    def day_for(self, as_of: datetime.date | None) -> datetime.date | None:
        """The day asked for, or the last. Another day's prices never stand in."""
        if as_of in self.days or None in self.days:
            return as_of if as_of in self.days else None
        dates = self.dates()
        if as_of:
            nearest = min(dates, key=lambda day: abs(day - as_of))
            raise InputError(
                f"{self.name}: it has no prices for {as_of}. The nearest day is {nearest}: "
                f"use --as-of {nearest}."
            )
        return dates[-1]


def read_quote_file(path: str, order: DateOrder | None = None) -> QuoteFile:
    table = Table.read(path)
    layout = read_layout(table)
    prices = _PriceReader()
    by_cell: dict[str, Prices] = {}
    line = 0
    try:
        for line, ticker, cell, date in layout.records:
            price = prices.read(cell, line)
            if price is None:
                continue
            if date not in by_cell and date and not is_day(date):
                raise CellError(f"{excerpt(date.strip('?'))} is not a date. Write it as 2020-12-09.")
            _store(by_cell.setdefault(date, {}), sys.intern(ticker), price, date)
    except CellError as error:
        raise error.at(table.name, line) from None
    if not by_cell:
        raise InputError(
            f"{table.name}: no quotes were found. Give a Symbol and a Price column, or TICKER=PRICE lines."
        )
    prices.refuse_mixed_styles(table.name)
    caveat = layout.caveat
    warnings = (Notice(caveat.code, f"{table.name} {caveat.message}"),) if caveat else ()
    return QuoteFile(table.name, _by_day(by_cell, order, table.name), warnings)


def _store(prices: Prices, ticker: str, price: Decimal, date: object) -> None:
    if prices.setdefault(ticker, price) != price:
        when = f" on {date}" if date else ""
        raise CellError(
            f"{excerpt(ticker)} has two different prices{when}: {prices[ticker]} and {price}. Keep one."
        )


def _by_day(
    by_cell: dict[str, Prices], order: DateOrder | None, name: str
) -> dict[datetime.date | None, Prices]:
    if "" in by_cell and len(by_cell) > 1:
        raise InputError(
            f"{name}: {excerpt(next(iter(by_cell[''])))} has no date, but other quotes have. Date them all."
        )
    dates = read_days(by_cell.keys() - {""}, order, name)
    days: dict[datetime.date | None, Prices] = {}
    for cell, prices in by_cell.items():
        merged = days.setdefault(dates.get(cell), prices)
        try:
            for ticker, price in prices.items() if merged is not prices else ():
                _store(merged, ticker, price, dates.get(cell))
        except CellError as error:
            raise InputError(f"{name}: {error}") from None
    return days


class _PriceReader:
    """Reads prices, and remembers enough to tell whether 1.234 can be trusted to be a decimal."""

    def __init__(self) -> None:
        self._known: dict[str, Decimal] = {}
        self._has_decimal_comma = False
        self._doubtful: tuple[int, str] | None = None

    def read(self, cell: str, line: int) -> Decimal | None:
        if (known := self._known.get(cell)) is not None:
            return known
        point, comma = readings_of_number(cell)
        price = comma if point is None else point
        if price is None and cell.lower() in BLANKS:
            return None
        if price is None or price < 0:
            raise CellError(f"{excerpt(cell)} is not a price. Write it as 32.18.")
        if point is None:
            self._has_decimal_comma = True
        elif comma is not None and comma != point:
            if "," in cell:
                raise CellError(
                    f"{excerpt(cell)} could be {point} or {comma}. Write it as {point}.00 or {comma}."
                )
            self._doubtful = self._doubtful or (line, cell)
        price = without_float_noise(price) if len(cell) > 10 else price
        if len(self._known) < _REMEMBERED_PRICES:
            self._known[cell] = price
        return price

    def refuse_mixed_styles(self, name: str) -> None:
        if self._has_decimal_comma and self._doubtful:
            line, cell = self._doubtful
            whole = cell.replace(".", "")
            raise CellError(
                f"{excerpt(cell)} could be {cell} or {whole}, "
                f"since other prices have a decimal comma. Write it as {whole},00."
            ).at(name, line)
