"""Where the word on a root comes from: what was given, else the book, else the bundled samples."""

import datetime
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from occadj.copies import identity, quality
from occadj.errors import UnknownSymbolError, UsageError
from occadj.history.history import History
from occadj.history.queries import Question
from occadj.history.sources import MemoShelf
from occadj.ingest import samples
from occadj.model import Memo
from occadj.money import HUNDRED
from occadj.snapshots import Snapshot
from occadj.symbols.roots import root_ticker

if TYPE_CHECKING:
    from occadj.book.store import Store

Given = Iterable[Memo | Snapshot]
_REMEMBERED_ROOTS = 5_000


class Catalog:
    """The shelf that history reads.

    With anything `given`, the samples are never used: a failed parse must not turn into a 2020 answer.
    A root's given memos shut out the book; its given statements shut out only the book's statements.
    """

    def __init__(self, given: Given | None, book_path: Path | None, with_snapshots: bool = True) -> None:
        self._book_path = book_path
        self.has_given = given is not None
        self._with_statements = with_snapshots
        self._sampled: set[str] = set()
        items = list(given or ())
        best: dict[str, Memo] = {}
        for memo in (each for each in items if isinstance(each, Memo)):
            memo_id = identity(memo)
            if quality(memo) >= quality(best.setdefault(memo_id, memo)):
                best[memo_id] = memo
        self._given_ids = set(best)
        self._given = MemoShelf(best.values(), (each for each in items if isinstance(each, Snapshot)))
        self._history = History(self)

    @cached_property
    def _book(self) -> "Store | None":
        if not self._book_path or not self._book_path.exists():
            return None
        from occadj.book.store import Store

        return Store.open(self._book_path)

    def close(self) -> None:
        if book := self.__dict__.get("_book"):
            book.close()

    @property
    def history(self) -> History:
        """A fresh one now and then, so that a walk through a whole book keeps its memory bounded."""
        if self._history.roots_remembered > _REMEMBERED_ROOTS:
            self._history = History(self)
            if self._book:
                self._book.forget()
        return self._history

    def memos(self, root: str) -> Sequence[Memo]:
        memos = self._given.memos(root) or (self._book.about(root) if self._book else [])
        has_sample = not self.has_given and root in samples.roots()
        if has_sample and not memos and not self.snapshots(root):
            self._sampled.add(root)
            return [samples.read(root)]
        return memos

    def snapshots(self, root: str) -> Sequence[Snapshot]:
        if not self._with_statements:
            return ()
        given = self._given.snapshots(root)
        return given if given or self._given.memos(root) or not self._book else self._book.snapshots(root)

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        stored = self._book.adjusted_since(ticker, day) if self._book else ()
        return [*self._given.adjusted_since(ticker, day), *stored]

    def settled_citing(self, number: int) -> Iterable[str]:
        return [
            *self._given.settled_citing(number),
            *(self._book.settled_citing(number) if self._book else ()),
        ]

    def is_sample(self, root: str) -> bool:
        return root in self._sampled

    def was_given(self, memo: Memo) -> bool:
        return identity(memo) in self._given_ids

    def holds(self, number: int) -> bool:
        return str(number) in self._given_ids or bool(self._book and self._book.holds(number))

    def roots(self) -> set[str]:
        """Those that what was given names or, with nothing given, those of the book."""
        return self._given.roots() if self.has_given else self._book_roots()

    def known_roots(self) -> set[str]:
        return self._given.roots() | self._book_roots()

    def knows(self, root: str) -> bool:
        return bool(self.history.timeline(root).memos or self.snapshots(root))

    def refuse(self, question: Question) -> NoReturn:
        from occadj.history.queries import why_unknown

        raise UnknownSymbolError(why_unknown(self.history, question) + self._suggestions(question.root))

    def _book_roots(self) -> set[str]:
        return set(self._book.roots() if self._book else ())

    def _suggestions(self, root: str) -> str:
        if self.knows(root):
            return ""
        from difflib import get_close_matches

        roots = sorted(self.known_roots().union(() if self.has_given else samples.roots()))
        near = [other for other in roots if root_ticker(other) == root_ticker(root)]
        near += get_close_matches(root, roots, cutoff=0.7)
        return f" Did you mean {' or '.join(list(dict.fromkeys(near))[:3])}?" if near else ""


def stated_catalog(snapshot: Snapshot, book_path: Path) -> Catalog:
    """Terms stated for one answer stand alone. The book only speaks against an assumed multiplier."""
    if snapshot.multiplier is None:
        with closing(Catalog((), book_path)) as book:
            known = [each for each in book.history.timeline(snapshot.root).periods if not each.is_standard]
        if known and known[-1].terms.multiplier not in (None, HUNDRED):
            other = known[-1].terms.multiplier
            raise UsageError(
                f"In the book, {known[-1].source.label} gives {snapshot.root} a multiplier of {other}. "
                f"Add --multiplier {other}, or --multiplier 100 if this is another contract."
            )
    return Catalog([snapshot], None)
