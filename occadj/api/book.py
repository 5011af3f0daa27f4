"""The book, for Python."""

import builtins
from collections.abc import Iterable, Iterator
from typing import Self

from occadj.api import arguments as take
from occadj.api.arguments import Day, Memos, PathLike
from occadj.book.location import book_path
from occadj.copies import MemoCopy
from occadj.engine.book import Addition, Listing, filter_of
from occadj.jsonlines import encode
from occadj.model import Memo
from occadj.symbols.quotes import Amount

Words = str | Iterable[str] | None


class Book:
    """Memos and terms snapshots in one file. Pass it wherever a function takes `book`.

    It holds the file open only during a call, and reading creates nothing.

    Args:
        path: The file. Default: $OCCADJ_BOOK, else in your data folder.
    """

    def __init__(self, path: PathLike | None = None) -> None:
        self.path = book_path(None if path is None else take.a_path(path, "path"))
        self.is_named = path is not None

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"Book({str(self.path)!r})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Nothing is open between calls."""

    def add(self, memos: Memos) -> list[Addition]:
        """Put memos in the book. If one file cannot be read, nothing is added.

        Args:
            memos: Paths of memos, folders, backups or OCC's report; or memos. A `Memo` may have been edited,
                so it is checked again and kept as yours, as corrected JSON is.
        """
        if memos is None:
            raise take.wrong_type("memos", memos, "memos or paths")
        engine = take.engine(book=self)
        items = builtins.list(engine.read(take.memo_inputs(memos)))
        return [added.addition() for added in engine.add(items)]

    def add_terms(
        self, root: str, deliverable: str, *, multiplier: Amount | None = None, effective: Day | None = None
    ) -> Addition:
        """Put a deliverable that you enter in the book.

        Args:
            root: The adjusted root.
            deliverable: What one contract delivers, such as "12 USO + $8.18".
            multiplier: The multiplier. Default: the one that the root had, else 100.
            effective: The first date of these terms. Default: today, and earlier days that have no terms.
        """
        entered = take.entered(
            take.a_text(root, "root"),
            take.a_text(deliverable, "deliverable"),
            multiplier,
            effective=effective,
        )
        assert entered is not None  # The deliverable is required here.
        (added,) = take.engine(book=self).enter(entered)
        return added.addition()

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
        """List what the book holds, by date. Several values of one filter mean any of them.

        Args:
            symbol: A root that the memo names, old or new.
            ticker: A ticker in the deliverable.
            event: An event, such as "merger" or "reverse_split".
            status: "ok", "partial", "conflict" or "no_terms".
            date: The memo's date.
            since, until: The first and the last date.
        """
        wanted = filter_of(
            symbols=take.texts(symbol, "symbol"),
            tickers=take.texts(ticker, "ticker"),
            events=take.texts(event, "event"),
            statuses=take.texts(status, "status"),
            dates=filter(None, (take.a_day(each, "date") for each in take.several(date, "date"))),
            since=take.a_day(since, "since"),
            until=take.a_day(until, "until"),
        )
        return [entry.listing() for entry in take.engine(book=self).contents(wanted)]

    def memos(self, symbol: Words = None) -> builtins.list[Memo]:
        """Give the book's memos whole, by date.

        Args:
            symbol: Only the memos that name this root, or one of these.
        """
        entries = take.engine(book=self).contents(filter_of(symbols=take.texts(symbol, "symbol")))
        return [entry.item.memo for entry in entries if isinstance(entry.item, MemoCopy)]

    def backup(self) -> Iterator[str]:
        """Give a backup as lines of JSON, which `add` takes back from a file."""
        return (
            encode(entry.backup()).decode() + "\n" for entry in take.engine(book=self).backup(filter_of())
        )

    def remove(self, item: int | str) -> builtins.list[Listing]:
        """Take something out of the book, and return what was removed.

        Args:
            item: A memo's number, an id from `list`, or a root for all its terms snapshots.
        """
        item_id = item if isinstance(item, str) else str(take.a_count(item, "item"))
        return [entry.listing() for entry in take.engine(book=self).remove([item_id])]

    def reread(self) -> builtins.list[Addition]:
        """Read the stored texts again with this release's parser."""
        return [added.addition() for added in take.engine(book=self).reread()]
