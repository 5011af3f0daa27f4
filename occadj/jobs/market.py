"""The quotes of one day, and that day."""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from occadj.history.cautions import named
from occadj.history.history import History
from occadj.model import Notice
from occadj.symbols.quotes import Quotes
from occadj.symbols.tickers import squeezed

if TYPE_CHECKING:
    from occadj.tables.quote_file import QuoteFile


class Market:
    """The quotes given, over one day of a file. An answer is for `as_of`, else that day, else today."""

    def __init__(
        self, given: Quotes, file: "QuoteFile | None" = None, as_of: datetime.date | None = None
    ) -> None:
        self._given, self._file = given, file
        self.date = file.day_for(as_of) if file else None
        self.day = as_of or self.date or datetime.date.today()
        self.dated = as_of is not None
        self.quotes = given.over(file.on(self.date)) if file else given
        self.warnings = file.warnings if file else ()

    def doubts(self, history: History, quotes: Mapping[str, Decimal]) -> list[Notice]:
        """What speaks against the prices that a file gave to an answer."""
        zeros = [
            Notice(
                "zero_quote",
                f"{self._file.name} prices {ticker} at 0, which may stand for no price. "
                f"If it is worthless, give --quote '{ticker}=0'.",
            )
            for ticker, price in quotes.items()
            if self._file and not price and not self._given.match([ticker])
        ]
        return [*zeros, *self._later_splits(history, quotes)]

    def _later_splits(self, history: History, tickers: Iterable[str]) -> list[Notice]:
        """A vendor has rewritten a price for each split that came after its day."""
        if not self._file or not self.date:
            return []
        adjusted = (
            each for each in tickers if self._file.split_adjusted(each) and not self._given.match([each])
        )
        notices = {
            (ticker, event.day): Notice(
                "split_adjusted_quote",
                f"{named(event.memo)} adjusts for a split or spin-off of {ticker} on {event.day}, "
                f"so its price of {self.date} in {self._file.name} is probably not the one traded. "
                "Give that with --quote.",
            )
            for ticker in adjusted
            for event in history.events_on(squeezed(ticker), self.date)
            if event.changes_the_count and self.date < event.day <= datetime.date.today()
        }
        return list(notices.values())
