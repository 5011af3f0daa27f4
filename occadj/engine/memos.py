"""The memos and snapshots that an answer may use: those given, else the book's, else the bundled samples."""

import datetime
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from occadj import findings, hints
from occadj.copies import copy_rank, identity
from occadj.errors import UnknownSymbolError, UsageError
from occadj.findings import Finding
from occadj.history import LATEST, History, MemoList, TermsQuery, why_unknown
from occadj.ingest import samples
from occadj.model import Memo, Terms
from occadj.money import HUNDRED
from occadj.snapshots import Snapshot
from occadj.symbols.roots import is_flex, root_ticker

if TYPE_CHECKING:
    from occadj.book.store import Store

_REMEMBERED_ROOTS = 5_000


class LoadedMemos:
    """The memo source that history reads.

    With anything `given`, the samples are never used: a failed parse must not turn into a 2020 answer.
    A root's given memos shut out the book; its given snapshots shut out only the book's snapshots.
    Without `terms_from_book`, the book is asked only how shares settle.
    """

    def __init__(
        self,
        given: Sequence[Memo | Snapshot] | None,
        book_path: Path | None,
        today: datetime.date,
        *,
        book_is_missing: bool = False,
        terms_from_book: bool = True,
    ) -> None:
        self.has_given, self.today = given is not None, today
        self._book_path, self._book_is_missing, self._terms_from_book = (
            book_path,
            book_is_missing,
            terms_from_book,
        )
        self._uses_snapshots = True
        self._sampled: set[str] = set()
        best: dict[str, Memo] = {}
        for memo in (each for each in given or () if isinstance(each, Memo)):
            memo_id = identity(memo)
            if copy_rank(memo) >= copy_rank(best.setdefault(memo_id, memo)):
                best[memo_id] = memo
        self._given_ids = set(best)
        self._given = MemoList(best.values(), (each for each in given or () if isinstance(each, Snapshot)))
        self._history = History(self, today)

    @property
    def _book(self) -> "Store | None":
        return self._store if self._terms_from_book else None

    @cached_property
    def _store(self) -> "Store | None":
        if not self._book_path or not self._book_path.exists():
            return None
        from occadj.book.store import Store

        return Store.open(self._book_path)

    def close(self) -> None:
        """Close the book, if it was opened."""
        if book := vars(self).get("_store"):
            book.close()

    def ignore_snapshots(self) -> None:
        """Give terms from memos alone from now on."""
        self._uses_snapshots = False
        self._history = History(self, self.today)

    @property
    def history(self) -> History:
        """The terms history. It starts afresh now and then, so that a whole book needs bounded memory."""
        if self._history.roots_remembered > _REMEMBERED_ROOTS:
            self._history = History(self, self.today)
            if self._book:
                self._book.forget()
        return self._history

    # The methods of a `MemoSource`.

    def memos(self, root: str) -> Sequence[Memo]:
        memos = self._given.memos(root) or (self._book.about(root) if self._book else [])
        has_sample = not self.has_given and root in samples.roots()
        if has_sample and not memos and not self.snapshots(root):
            self._sampled.add(root)
            return [samples.read(root)]
        return memos

    def snapshots(self, root: str) -> Sequence[Snapshot]:
        if not self._uses_snapshots:
            return ()
        given = self._given.snapshots(root)
        return given if given or self._given.memos(root) or not self._book else self._book.snapshots(root)

    def adjusted_since(self, ticker: str, day: datetime.date) -> Iterable[str]:
        stored = self._book.adjusted_since(ticker, day) if self._book else ()
        return [*self._given.adjusted_since(ticker, day), *stored]

    def determinations_citing(self, number: int) -> Iterable[str]:
        stored = self._book.determinations_citing(number) if self._book else ()
        return [*self._given.determinations_citing(number), *stored]

    def is_sample(self, root: str) -> bool:
        return root in self._sampled

    def findings_on(self, root: str) -> Iterable[Finding]:
        if self._book_is_missing and not self.knows(root):
            yield findings.ROOT_WITHOUT_BOOK(path=self._book_path, root=root)

    def everything_about(self, root: str) -> Iterable[Memo | Snapshot]:
        stored: list[Memo | Snapshot] = (
            [*self._store.about(root), *self._store.snapshots(root)] if self._store else []
        )
        return [*self._given.everything_about(root), *stored]

    def with_only(self, snapshot: Snapshot) -> "LoadedMemos":
        """The source whose only terms are a snapshot's. Close it after use."""
        return LoadedMemos([snapshot], self._book_path, self.today, terms_from_book=False)

    def was_given(self, memo: Memo) -> bool:
        """Whether a memo was given, rather than found in the book."""
        return identity(memo) in self._given_ids

    def holds(self, number: int) -> bool:
        """Whether the memo with a number was given, or is in the book."""
        return str(number) in self._given_ids or bool(self._book and self._book.holds(number))

    def roots(self) -> set[str]:
        """The roots of what was given or, with nothing given, those of the book."""
        return self._given.roots() if self.has_given else self._book_roots()

    def only_root(self) -> str:
        """The one option root that the given memos give terms to, flex roots aside. Several are refused."""
        memos = {id(memo): memo for root in sorted(self._given.roots()) for memo in self._given.memos(root)}
        terms = [each for memo in memos.values() for each in memo.terms if each.product == "option"]
        roots = {each.symbol for each in terms if each.symbol} or self._given.roots()
        # A root that is adjusted today and renamed tomorrow is one root, under its last name.
        roots -= {
            each.previous_symbol for each in terms if each.previous_symbol and _empties_old_root(each, terms)
        }
        listed = sorted(root for root in roots if not is_flex(root)) or sorted(roots)
        if len(listed) != 1:
            choice = f"several roots. Name one of {', '.join(listed[:20])}" if listed else "no root. Name one"
            raise UsageError(f"{hints.MEMO} gives terms to {choice}.")
        return listed[0]

    def known_roots(self) -> set[str]:
        """The roots of what was given, and those of the book."""
        return self._given.roots() | self._book_roots()

    def knows(self, root: str) -> bool:
        """Whether any memo or snapshot names a root."""
        return bool(self.history.timeline(root).memos or self.snapshots(root))

    def refuse(self, query: TermsQuery) -> NoReturn:
        """Raise the error for a root without terms, with the reason and any roots that are spelt like it."""
        raise UnknownSymbolError(why_unknown(self.history, query) + self._suggestions(query.root))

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


def _empties_old_root(change: Terms, all_terms: list[Terms]) -> bool:
    """Whether a change leaves its old root empty: no other positions move into it on that day or later."""
    arrivals = (each for each in all_terms if each.symbol == change.previous_symbol and each.previous_symbol)
    return not any((each.effective or LATEST) >= (change.effective or LATEST) for each in arrivals)


def entered_alone(entered: Snapshot, book_path: Path, today: datetime.date) -> LoadedMemos:
    """Load only a deliverable that the user entered. The book is asked only about an assumed multiplier."""
    if entered.multiplier is None:
        with closing(LoadedMemos((), book_path, today)) as book:
            known = [each for each in book.history.timeline(entered.root).periods if not each.is_standard]
        if known and known[-1].terms.multiplier not in (None, HUNDRED):
            other = known[-1].terms.multiplier
            raise UsageError(
                f"In the book, {known[-1].source.label} gives {entered.root} a multiplier of {other}. "
                f"Add {hints.MULTIPLIER:{other}} or, if this is another contract, its own multiplier."
            )
    return LoadedMemos([entered], book_path, today, terms_from_book=False)
