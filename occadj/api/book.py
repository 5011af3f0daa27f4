"""The book, for Python."""

import builtins
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Self

from occadj.api import arguments as take
from occadj.api.arguments import Day, Memos, PathLike
from occadj.book.location import book_path
from occadj.book.store import Filter, Store
from occadj.copies import MemoCopy
from occadj.engine import book as keeping
from occadj.engine.book import Addition, Listing, Stored, filter_of, listing, removal_id, stored_items
from occadj.errors import InputError
from occadj.ingest.saved import backup_record, supplied_copy
from occadj.jsonlines import encode
from occadj.model import Memo
from occadj.symbols.quotes import Amount

Words = str | Iterable[str] | None


class Book:
    """Memos and stated terms in one file. Pass it wherever a function takes `book`.

    It holds the file open only during a call, and reading creates nothing.
    """

    def __init__(self, path: PathLike | None = None) -> None:
        self.path = book_path(None if path is None else take.a_path(path, "path"))

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"Book({str(self.path)!r})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Nothing is open between calls."""

    def add(self, memos: Memos) -> list[Addition]:
        """Add paths or memos. If one file cannot be read, nothing is added.

        A `Memo` may have been edited, so it is checked again and kept as yours, as corrected JSON is.
        """
        if memos is None:
            raise take.wrong_type("memos", memos, "memos or paths")
        items = [supplied_copy(each) if isinstance(each, Memo) else each for each in take.items(memos)]
        return [keeping.addition(*kept) for kept in keeping.keep(self.path, items)]

    def add_terms(
        self, root: str, deliverable: str, *, multiplier: Amount | None = None, effective: Day | None = None
    ) -> Addition:
        """Keep a deliverable such as `12 USO + $8.18`."""
        stated = take.snapshot(
            take.a_text(root, "root"), take.a_text(deliverable, "deliverable"), multiplier, effective
        )
        return self.add([stated] if stated else [])[0]

    def list(
        self,
        *,
        symbol: Words = None,
        ticker: Words = None,
        event: Words = None,
        status: Words = None,
        date: Day | Iterable[Day] | None = None,
        since: Day | None = None,
        until: Day | None = None,
    ) -> list[Listing]:
        """What the book holds, by date. Several values of one filter mean any of them."""
        named = {"symbol": symbol, "ticker": ticker, "event": event, "status": status}
        symbols, tickers, events, statuses = (
            [take.a_text(each, name) for each in take.several(value, name)] for name, value in named.items()
        )
        dates = filter(None, (take.a_day(each, "date") for each in take.several(date, "date")))
        days = take.a_day(since, "since"), take.a_day(until, "until")
        return [
            listing(*stored)
            for stored in self._stored(filter_of(symbols, tickers, events, statuses, dates, *days))
        ]

    def memos(self, symbol: Words = None) -> builtins.list[Memo]:
        """Whole memos, by date: all, or those that name a root."""
        roots = [take.a_text(each, "symbol") for each in take.several(symbol, "symbol")]
        stored = self._stored(filter_of(roots, (), (), (), (), None, None))
        return [item.memo for _, item in stored if isinstance(item, MemoCopy)]

    def backup(self) -> Iterator[str]:
        """The lines of `list --full`, which `add` takes back from a file."""
        return (encode(backup_record(item)).decode() + "\n" for _, item in self._stored(Filter()))

    def remove(self, item: int | str) -> builtins.list[Listing]:
        """Take out a memo by its number or id, or a root's stated terms. Gives what was removed."""
        item_id = removal_id(item if isinstance(item, str) else str(take.a_count(item, "item")))
        removed: builtins.list[Stored] = []
        if store := Store.open(self.path):
            with closing(store):
                removed = store.remove(item_id)
        if not removed:
            raise InputError(f"{self.path}: it holds no memo {item_id}. `list` gives the ids.")
        return [listing(*stored) for stored in removed]

    def reread(self) -> builtins.list[Addition]:
        """Read the stored texts again with this parser."""
        store = Store.open(self.path)
        if store is None:
            return []
        with closing(store):
            results = builtins.list(keeping.reread(store, keeping.parsed_copies(store)))
        return [keeping.addition(*kept) for kept in take.raising(results)]

    def _stored(self, wanted: Filter) -> Iterator[Stored]:
        if store := Store.open(self.path):
            with closing(store):
                yield from stored_items(store, wanted)
