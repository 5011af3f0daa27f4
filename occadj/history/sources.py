"""Where history gets the memos and snapshots of a root, and what such a memo source must index."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Protocol

from occadj.deliverables import tickers_of
from occadj.findings import Finding
from occadj.history.adjustments import EARLIEST, adjusted_issuer, cited_memos, old_root_of
from occadj.model import Memo
from occadj.snapshots import Snapshot
from occadj.symbols.roots import looks_adjusted, root_ticker


class MemoSource(Protocol):
    """What history asks of the book, or of any other set of memos."""

    def memos(self, root: str) -> Sequence[Memo]:
        """The memos that name a root, as the old one or the new."""

    def snapshots(self, root: str) -> Sequence[Snapshot]:
        """The terms snapshots of a root."""

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        """At least the roots that may deliver a ticker, and were adjusted on or after a day."""

    def determinations_citing(self, number: int) -> Iterable[str]:
        """The roots of the memos that determine cash, and cite a memo."""

    def is_sample(self, root: str) -> bool:
        """Whether a root's memos are a bundled sample."""

    def findings_on(self, root: str) -> Iterable[Finding]:
        """Any reason to distrust that the source has no memo on a root."""

    def everything_about(self, root: str) -> Iterable[Memo | Snapshot]:
        """A root's memos and snapshots, also those that another source outranks for its terms."""


class MemoList:
    """A `MemoSource` in memory."""

    def __init__(self, memos: Iterable[Memo] = (), snapshots: Iterable[Snapshot] = ()) -> None:
        self._all = list(memos)
        self._memos: dict[str, list[Memo]] = {}
        self._snapshots: dict[str, list[Snapshot]] = {}
        self._citing: dict[int, list[str]] = {}
        for memo in self._all:
            for number in determination_citations(memo):
                self._citing.setdefault(number, []).extend(memo.roots)
            for root in memo.roots:
                self._memos.setdefault(root, []).append(memo)
        for snapshot in snapshots:
            self._snapshots.setdefault(snapshot.root, []).append(snapshot)

    def roots(self) -> set[str]:
        """Every root that a memo or a snapshot names."""
        return {*self._memos, *self._snapshots}

    def memos(self, root: str) -> Sequence[Memo]:
        return self._memos.get(root, ())

    def snapshots(self, root: str) -> Sequence[Snapshot]:
        return self._snapshots.get(root, ())

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        return [root for root, last in self._last_adjusted.get(ticker, {}).items() if last >= day]

    def determinations_citing(self, number: int) -> Iterable[str]:
        return self._citing.get(number, ())

    def is_sample(self, root: str) -> bool:
        return False

    def findings_on(self, root: str) -> Iterable[Finding]:
        return ()

    def everything_about(self, root: str) -> Iterable[Memo | Snapshot]:
        return [*self.memos(root), *self.snapshots(root)]

    @cached_property
    def _last_adjusted(self) -> dict[str, dict[str, datetime.date]]:
        """For each ticker, the roots that deliver it, with the date of each one's last adjustment."""
        last: dict[str, datetime.date] = {}
        for root, day in (pair for memo in self._all for pair in adjustment_dates(memo)):
            last[root] = max(day, last.get(root, EARLIEST))
        pairs = {pair for memo in self._all for pair in delivered_tickers(memo)}
        for root in last:
            pairs |= {
                (root, ticker) for each in self.snapshots(root) for ticker in tickers_of(each.deliverable)
            }
        by_ticker: dict[str, dict[str, datetime.date]] = {}
        for root, ticker in pairs:
            if root in last:
                by_ticker.setdefault(ticker, {})[root] = last[root]
        return by_ticker


def delivered_tickers(memo: Memo) -> set[tuple[str, str]]:
    """Each root that a memo names, paired with each ticker that it delivers or is named after."""
    pairs = {(root, root_ticker(root)) for root in memo.roots}
    for terms in memo.terms:
        restated = tickers_of(terms.recital.deliverable if terms.recital else None)
        pairs |= {(terms.symbol, ticker) for ticker in tickers_of(terms.deliverable) if terms.symbol}
        if (old_root := old_root_of(terms)) and looks_adjusted(old_root):
            pairs |= {(old_root, ticker) for ticker in restated | tickers_of(terms.deliverable)}
    return pairs


def adjustment_dates(memo: Memo) -> Iterator[tuple[str, datetime.date]]:
    """Each root whose adjustment a memo makes or restates, with a date that is not before the adjustment."""
    if memo.fixes_earlier_terms:
        for terms in memo.terms:
            if terms.symbol and terms.earlier_adjustment and adjusted_issuer(memo, terms):
                yield terms.symbol, terms.earlier_adjustment
    elif not memo.anticipated:
        for each in memo.named_symbols:
            if root := old_root_of(each):
                yield root, max(each.effective or EARLIEST, memo.date or EARLIEST)


def determination_citations(memo: Memo) -> tuple[int, ...]:
    """The memos that a memo cites, if it is one that determines cash."""
    return cited_memos(memo) if memo.fixes_earlier_terms else ()
