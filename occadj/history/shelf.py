"""What history needs to be told: the memos and statements about a root."""

import datetime
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Protocol

from occadj.history.contents import tickers_of
from occadj.history.entries import EARLIEST
from occadj.history.index import adjustments, deliveries, settlement_citations
from occadj.model import Memo
from occadj.statements import Statement


class Shelf(Protocol):
    def memos(self, root: str) -> Sequence[Memo]: ...

    def statements(self, root: str) -> Sequence[Statement]: ...

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        """At least the roots that may deliver a ticker, and were adjusted on or after a day."""

    def settled_citing(self, number: int) -> Iterable[str]:
        """The roots of the settlement memos that cite a memo."""

    def is_sample(self, root: str) -> bool: ...


class MemoShelf:
    """A shelf in memory."""

    def __init__(self, memos: Iterable[Memo] = (), statements: Iterable[Statement] = ()) -> None:
        self._all = list(memos)
        self._memos: dict[str, list[Memo]] = {}
        self._statements: dict[str, list[Statement]] = {}
        self._citing: dict[int, list[str]] = {}
        for memo in self._all:
            for number in settlement_citations(memo):
                self._citing.setdefault(number, []).extend(memo.roots)
            for root in memo.roots:
                self._memos.setdefault(root, []).append(memo)
        for statement in statements:
            self._statements.setdefault(statement.root, []).append(statement)

    def roots(self) -> set[str]:
        return {*self._memos, *self._statements}

    def memos(self, root: str) -> Sequence[Memo]:
        return self._memos.get(root, ())

    def statements(self, root: str) -> Sequence[Statement]:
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
            (root, t) for root in last for each in self.statements(root) for t in tickers_of(each.deliverable)
        }
        by_ticker: dict[str, dict[str, datetime.date]] = {}
        for root, ticker in pairs:
            if root in last:
                by_ticker.setdefault(ticker, {})[root] = last[root]
        return by_ticker
