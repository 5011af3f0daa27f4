"""Where history gets the memos and snapshots of a root, and what such a source indexes."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Protocol

from occadj.history.adjustments import EARLIEST, mentions, origin_of, tickers_of
from occadj.model import Memo, Security, Terms
from occadj.snapshots import Snapshot
from occadj.symbols.roots import looks_adjusted, root_ticker
from occadj.symbols.tickers import compact_ticker

_NO_NAME = ("ADJUSTED", "THE", "NEW")


def key_word(name: str | None) -> str | None:
    """A name's first word outlasts its "Inc." and "Corp."."""
    words = "".join(each if each.isalnum() else " " for each in (name or "").upper()).split()
    return next((word for word in words if word not in _NO_NAME), None)


def names_of(ticker: str, terms: Terms) -> set[str]:
    securities = (part for part in terms.deliverable or () if isinstance(part, Security))
    words = (key_word(part.name) for part in securities if compact_ticker(part.ticker or "") == ticker)
    return {word for word in words if word}


def adjusted_issuer(memo: Memo, terms: Terms) -> str | None:
    """The delivered ticker whose company is the subject of a memo: its own event made the root."""
    subject = key_word(memo.subject)
    tickers = sorted(tickers_of(terms.deliverable), key=len)  # The share, before its warrants.
    return next((ticker for ticker in tickers if subject in names_of(ticker, terms)), None)


def deliveries(memo: Memo) -> set[tuple[str, str]]:
    """Each root that a memo names, with each ticker that it delivers or is named after."""
    pairs = {(root, root_ticker(root)) for root in memo.roots}
    for terms in memo.terms:
        recited = tickers_of(terms.recital.deliverable if terms.recital else None)
        pairs |= {(terms.symbol, ticker) for ticker in tickers_of(terms.deliverable) if terms.symbol}
        if (origin := origin_of(terms)) and looks_adjusted(origin):
            pairs |= {(origin, ticker) for ticker in recited | tickers_of(terms.deliverable)}
    return pairs


def adjustments(memo: Memo) -> Iterator[tuple[str, datetime.date]]:
    """Each root whose adjustment a memo gives or gives away, with a day that is not before it."""
    for each in mentions(memo):
        root = each.previous_symbol or each.symbol
        if root and not memo.anticipated and not memo.fixes_earlier_terms:
            yield root, max(each.effective or EARLIEST, memo.date or EARLIEST)
    for terms in memo.terms if memo.fixes_earlier_terms else ():
        if terms.symbol and terms.earlier_adjustment and adjusted_issuer(memo, terms):
            yield terms.symbol, terms.earlier_adjustment


def settlement_citations(memo: Memo) -> tuple[int, ...]:
    return memo.references if memo.fixes_earlier_terms else ()


class Shelf(Protocol):
    def memos(self, root: str) -> Sequence[Memo]: ...

    def snapshots(self, root: str) -> Sequence[Snapshot]: ...

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        """At least the roots that may deliver a ticker, and were adjusted on or after a day."""

    def settled_citing(self, number: int) -> Iterable[str]:
        """The roots of the settlement memos that cite a memo."""

    def is_sample(self, root: str) -> bool: ...


class MemoShelf:
    """A shelf in memory."""

    def __init__(self, memos: Iterable[Memo] = (), snapshots: Iterable[Snapshot] = ()) -> None:
        self._all = list(memos)
        self._memos: dict[str, list[Memo]] = {}
        self._statements: dict[str, list[Snapshot]] = {}
        self._citing: dict[int, list[str]] = {}
        for memo in self._all:
            for number in settlement_citations(memo):
                self._citing.setdefault(number, []).extend(memo.roots)
            for root in memo.roots:
                self._memos.setdefault(root, []).append(memo)
        for snapshot in snapshots:
            self._statements.setdefault(snapshot.root, []).append(snapshot)

    def roots(self) -> set[str]:
        return {*self._memos, *self._statements}

    def memos(self, root: str) -> Sequence[Memo]:
        return self._memos.get(root, ())

    def snapshots(self, root: str) -> Sequence[Snapshot]:
        return self._statements.get(root, ())

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        return [root for root, last in self._adjusted.get(ticker, {}).items() if last >= day]

    def settled_citing(self, number: int) -> Iterable[str]:
        return self._citing.get(number, ())

    def is_sample(self, root: str) -> bool:
        return False

    @cached_property
    def _adjusted(self) -> dict[str, dict[str, datetime.date]]:
        last: dict[str, datetime.date] = {}
        for root, day in (pair for memo in self._all for pair in adjustments(memo)):
            last[root] = max(day, last.get(root, EARLIEST))
        pairs = {pair for memo in self._all for pair in deliveries(memo)}
        pairs |= {
            (root, t) for root in last for each in self.snapshots(root) for t in tickers_of(each.deliverable)
        }
        by_ticker: dict[str, dict[str, datetime.date]] = {}
        for root, ticker in pairs:
            if root in last:
                by_ticker.setdefault(ticker, {})[root] = last[root]
        return by_ticker
