"""The quotes of one date, and what speaks against using them with the terms of an answer."""

import datetime
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from occadj import findings
from occadj.findings import Finding
from occadj.history import History
from occadj.symbols.quotes import Quotes
from occadj.symbols.tickers import compact_ticker

if TYPE_CHECKING:
    from occadj.feeds.quote_files import QuoteFile


class Market:
    """The quotes of one date: those given, over those of a file.

    The as-of date `day` is `as_of`, else the file's last date, else today. `date` is that of the quotes.
    """

    def __init__(
        self, given: Quotes, file: "QuoteFile | None", as_of: datetime.date | None, today: datetime.date
    ) -> None:
        self._given, self._file = given, file
        self.date = file.day_for(as_of) if file else None
        self.day = as_of or self.date or today
        self.dated = as_of is not None
        self.quotes = given.over(file.on(self.date)) if file else given

    def findings_on(self, history: History, used: Mapping[str, Decimal]) -> Iterator[Finding]:
        """Warn of what speaks against the file's prices, of which an answer `used` these."""
        file = self._file
        if file is None:
            return
        yield from file.findings
        from_the_file = {ticker: price for ticker, price in used.items() if not self._given.match([ticker])}
        for ticker, price in from_the_file.items():
            if not price:
                yield findings.ZERO_QUOTE(file=file.name, ticker=ticker)
        for ticker in from_the_file:
            if self.date and file.split_adjusted(ticker):
                yield from _later_splits(history, ticker, self.date, file.name)


def _later_splits(history: History, ticker: str, quoted_on: datetime.date, file: str) -> Iterator[Finding]:
    """Warn of each split after the date of a quote, for which its vendor has rewritten it."""
    splits = {
        event.day: event
        for event in history.events_on(compact_ticker(ticker), quoted_on)
        if event.is_split and quoted_on < event.day <= history.today
    }
    for day, event in splits.items():
        yield findings.SPLIT_ADJUSTED_QUOTE(
            memo=event.memo.label, ticker=ticker, date=day, quoted_on=quoted_on, file=file
        )
