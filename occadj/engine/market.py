"""The quotes of one date, and what speaks against using them with the terms of an answer."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from occadj import findings
from occadj.contracts.calendar import last_exercise_day
from occadj.findings import Finding
from occadj.history import EARLIEST, AdjustedTerms, History
from occadj.symbols.quotes import Quotes
from occadj.symbols.roots import root_ticker
from occadj.symbols.tickers import compact_ticker

if TYPE_CHECKING:
    from occadj.feeds.quote_files import QuoteFile, QuoteSource

_SPLITS_AND_SPIN_OFFS = frozenset({"split", "reverse_split", "stock_dividend", "distribution"})


class _Event(NamedTuple):
    """An event on a share, by the label of the memo that shows it."""

    memo: str
    is_split: bool

    @property
    def kind(self) -> str:
        """The event, as a message words it."""
        return "a split or spin-off" if self.is_split else "a corporate action"


class Market:
    """The quotes of one date: those given, over those of a file.

    The as-of date `day` is `as_of`, else the date of the quotes, else today. `date` is that of the quotes.
    """

    def __init__(
        self, given: Quotes, file: "QuoteFile | None", as_of: datetime.date | None, today: datetime.date
    ) -> None:
        self._given, self._file = given, file
        self.date = file.day_for(as_of) if file else None
        self.dated = as_of is not None
        self._quote_day = as_of or self.date or today
        self.day = as_of or (today if file and _has_prices_of_today(given, file) else self._quote_day)
        self.quotes = given.over(file.on(self._quote_day)) if file else given

    def findings_on(
        self, history: History, adjusted: AdjustedTerms, used: Mapping[str, Decimal]
    ) -> Iterator[Finding]:
        """Warn of what speaks against the file's prices, of which an answer `used` these with its terms."""
        file = self._file
        if file is None:
            return
        yield from file.findings
        for ticker, price in used.items():
            source = None if self._given.match([ticker]) else file.source_of(ticker, self._quote_day)
            if source is None:
                continue
            if not price:
                yield findings.ZERO_QUOTE(file=source.file, ticker=ticker)
            if source.outside_session:
                yield findings.QUOTE_OUTSIDE_SESSION(file=source.file, ticker=ticker)
            if self.dated or self.date:
                yield from _of_another_day(ticker, source, self._quote_day)
            yield from _across_events(history, adjusted, ticker, source)

    def undated_across_events(
        self,
        history: History,
        adjusted: AdjustedTerms,
        used: Iterable[str],
        span: Callable[[], tuple[datetime.date, datetime.date]],
    ) -> Iterator[Finding]:
        """Warn of a price without a date that serves for days on both sides of an event on its share.

        `span` gives the first and the last of those days. It is called only for a share that has an event.
        """
        for ticker in filter(self._is_undated, used):
            for day, event in _events_after(history, adjusted, ticker, EARLIEST).items():
                first, last = span()
                if first < day <= last:
                    yield findings.UNDATED_QUOTE_ACROSS_EVENT(
                        memo=event.memo, event=event.kind, ticker=ticker, date=day
                    )

    def _is_undated(self, ticker: str) -> bool:
        if self._file is None or self._given.match([ticker]):
            return True
        source = self._file.source_of(ticker, self._quote_day)
        return source is not None and source.date is None


def _has_prices_of_today(given: Quotes, file: "QuoteFile") -> bool:
    """Whether prices without a date stand beside a file's latest ones, and no history sets the date.

    They may be from after this morning's split, so last night's export must not take the terms back.
    """
    return not file.has_history and (file.has_undated or not given.is_empty)


def _date_of_terms(adjusted: AdjustedTerms) -> datetime.date:
    """The latest date that an answer's contract reflects. Its terms or its symbol may be still to come."""
    query, effective = adjusted.query, adjusted.effective
    began = effective.terms.effective if effective else None
    return max(query.terms_day, query.named_on or EARLIEST, began or EARLIEST)


def _of_another_day(ticker: str, source: "QuoteSource", as_of: datetime.date) -> Iterator[Finding]:
    """Warn of a price that is not of the as-of date.

    One trading day is only noted for last night's export, and for a share that has not traded yet today.
    """
    if source.date is None or (quoted_on := source.date.nearest(as_of)) == as_of:
        return
    # Options are exercised on every trading day, so this steps back over weekends and holidays.
    session, own_session = last_exercise_day(quoted_on), last_exercise_day(as_of)
    may_be_day_old = source.date.by_title or source.file_day == as_of
    is_day_old = may_be_day_old and session == last_exercise_day(as_of - datetime.timedelta(days=1))
    code = findings.DAY_OLD_QUOTE if session == own_session or is_day_old else findings.QUOTE_OF_ANOTHER_DAY
    yield code(ticker=ticker, file=source.file, quoted_on=quoted_on, as_of=as_of)


def _across_events(
    history: History, adjusted: AdjustedTerms, ticker: str, source: "QuoteSource"
) -> Iterator[Finding]:
    """Warn of each event between a price and the terms, or for which the vendor rewrote the price."""
    if source.date is None:
        return
    terms_date, quoted_on = _date_of_terms(adjusted), min(source.date.possible)
    if quoted_on == terms_date and not source.split_adjusted:
        return
    about: dict[str, Any] = {"ticker": ticker, "quoted_on": quoted_on, "file": source.file}
    for day, event in _events_after(history, adjusted, ticker, min(quoted_on, terms_date)).items():
        if day <= quoted_on:
            code = findings.QUOTE_AFTER_EVENT
        elif source.split_adjusted and event.is_split and day <= history.today:
            code = findings.SPLIT_ADJUSTED_QUOTE
        elif day <= terms_date:
            code = findings.QUOTE_BEFORE_EVENT
        else:
            continue
        yield code(memo=event.memo, event=event.kind, date=day, **about)
    # No memo tells what happened on the effective date of entered terms.
    terms_source = adjusted.effective.source if adjusted.effective else None
    began = terms_source.date if terms_source and terms_source.kind == "stated" else None
    if began and quoted_on < began:
        yield findings.QUOTE_BEFORE_ENTERED_TERMS(date=began, **about)


def _events_after(
    history: History, adjusted: AdjustedTerms, ticker: str, since: datetime.date
) -> dict[datetime.date, _Event]:
    """The events on a share after a date, one a day. The history leaves out a split that is anticipated."""
    shown = sorted(history.events_on(compact_ticker(ticker), since), key=lambda event: event.is_split)
    events = {event.day: _Event(event.memo.label, event.is_split) for event in shown}
    effective = adjusted.effective
    if effective and effective.terms.effective and (memo := effective.source.memo):
        is_announced_split = memo.anticipated and not _SPLITS_AND_SPIN_OFFS.isdisjoint(memo.events)
        if is_announced_split and compact_ticker(ticker) == root_ticker(adjusted.query.root):
            events.setdefault(effective.terms.effective, _Event(memo.label, is_split=True))
    return {day: event for day, event in events.items() if day > since}
