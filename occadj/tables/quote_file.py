"""Files of quotes, joined: one price for each ticker and day."""

import datetime
import os
from collections.abc import Sequence

from occadj.errors import InputError, excerpt
from occadj.symbols.quotes import Quotes, Spellings
from occadj.tables.cells import DateOrder
from occadj.tables.quote_sheet import Prices, QuoteSheet, read_quote_sheet


class QuoteFile:
    """The prices of a file without dates serve on every day."""

    def __init__(self, sheets: Sequence[QuoteSheet]) -> None:
        self._sheets = sheets
        self._dates = {day for sheet in sheets for day in sheet.days}
        self._spellings = Spellings(dict.fromkeys(ticker for sheet in sheets for ticker in sheet.tickers))
        self.name = ", ".join(dict.fromkeys(sheet.name for sheet in sheets))
        self.warnings = tuple(dict.fromkeys(sheet.warning for sheet in sheets if sheet.warning))

    def dates(self, until: datetime.date | None = None) -> list[datetime.date]:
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
            f"{self.name}: it has no prices for {as_of}. The nearest day is {nearest}: use --as-of {nearest}."
        )

    def on(self, day: datetime.date | None) -> Quotes:
        joined: Prices = {}
        sources: dict[str, str] = {}
        for sheet in self._sheets:
            for ticker, price in sheet.on(day).items():
                earlier = joined.setdefault(ticker, price)
                source = sources.setdefault(ticker, sheet.name)
                if earlier != price:
                    faults = [each for each in (earlier, price) if isinstance(each, str)]
                    rivals = f"{excerpt(ticker)} is {earlier} in {source} and {price} in {sheet.name}"
                    joined[ticker] = faults[0] if faults else f"{rivals}. Keep one."
        return Quotes(joined, self.name, self._spellings)

    def split_adjusted(self, ticker: str) -> bool:
        """Whether a ticker's prices were divided or multiplied for the splits that came after them."""
        adjusted = (sheet for sheet in self._sheets if sheet.split_adjusted)
        return any(self._spellings.of(ticker, sheet.tickers) for sheet in adjusted)


def read_quote_files(specs: Sequence[str], order: DateOrder | None = None) -> QuoteFile:
    """Each spec is a path, `-`, or `TICKER=FILE` for a history that does not name its ticker."""
    return QuoteFile([read_quote_sheet(*split_spec(spec), order) for spec in specs])


def split_spec(spec: str) -> tuple[str, str | None]:
    """The path, and the ticker if there is one. A path that exists wins over `TICKER=FILE`."""
    ticker, _, path = spec.partition("=")
    if path.startswith("="):  # NYSE writes a unit as `ABC=`.
        ticker, path = f"{ticker}=", path[1:]
    if os.path.lexists(spec) or not (ticker.strip() and path):
        return spec, None
    # A shell expands no tilde after an equals sign.
    return os.path.expanduser(path), ticker.strip()  # noqa: PTH111
