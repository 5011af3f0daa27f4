"""Where the memos about a root come from: those given, else the book, else the bundled samples."""

import datetime
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from occadj.contracts.basis import Basis, doubts_about
from occadj.errors import UnknownSymbolError
from occadj.history.entries import timeline
from occadj.history.in_force import LATEST, last_ending, terms_for_exercise, terms_in_force
from occadj.history.remarks import later_notice
from occadj.model import Memo, Notice
from occadj.sources import samples
from occadj.sources.copy import identity, quality
from occadj.symbols.roots import looks_adjusted, stem

if TYPE_CHECKING:
    from occadj.book.store import Book

_LONGEST_CHAIN = 10
_STANDARD = "An option that was never adjusted delivers 100 shares; `occadj positions` values those."


class Known(NamedTuple):
    memos: list[Memo]
    sample: bool = False


class Catalog:
    """With memos `given`, the samples are never used: a failed parse must not turn into a 2020 answer."""

    def __init__(self, given: Iterable[Memo] | None, book_path: Path) -> None:
        self._book_path = book_path
        self._use_samples = given is None
        self._known: dict[str, Known] = {}
        best: dict[str, Memo] = {}
        for memo in given or ():
            memo_id = identity(memo)
            if quality(memo) >= quality(best.setdefault(memo_id, memo)):
                best[memo_id] = memo
        self._given_ids = set(best)
        self._given: dict[str, list[Memo]] = {}
        for memo in best.values():
            for root in memo.roots:
                self._given.setdefault(root, []).append(memo)

    @cached_property
    def _book(self) -> "Book | None":
        if not self._book_path.exists():
            return None
        from occadj.book.store import Book

        return Book.open(self._book_path)

    def close(self) -> None:
        if book := self.__dict__.get("_book"):
            book.close()

    def about(self, root: str) -> Known:
        """The memos of a root, and of its earlier roots, which may revise it or lend it a multiplier."""
        if root not in self._known:
            memos, sample = self._naming(root)
            memos = memos + [memo for memo in self._about_origins(root, memos) if memo not in memos]
            seen = {root}
            for _ in range(_LONGEST_CHAIN):
                silent = (
                    terms for memo in memos for terms in memo.terms if terms.symbol in seen and terms.assumed
                )
                earlier = {terms.previous_symbol for terms in silent if terms.previous_symbol} - seen
                if not earlier:
                    break
                seen |= earlier
                memos = memos + [
                    memo for each in earlier for memo in self._naming(each).memos if memo not in memos
                ]
            self._known[root] = Known(memos, sample)
        return self._known[root]

    def holds(self, number: int) -> bool:
        return str(number) in self._given_ids or bool(self._book and self._book.holds(number))

    def find(self, root: str, day: datetime.date = LATEST, exercised: bool = False) -> Basis | None:
        memos, sample = self.about(root)
        basis = (terms_for_exercise if exercised else terms_in_force)(memos, root, day) if memos else None
        if basis and (begins := basis.terms.effective) and begins > (today := datetime.date.today()):
            message = f"These terms do not begin until {begins}. For today's, add --as-of {today}."
            basis = basis.noting(Notice("not_begun", message))
        if basis and sample:
            message = (
                f"These terms are a bundled sample, dated {basis.memo.date}. OCC reuses roots: "
                "for today's terms, pass the memo with --memo or `occadj add` it."
            )
            return basis._replace(sample=True).noting(Notice("sample", message))
        return basis

    def require(self, root: str, day: datetime.date = LATEST, exercised: bool = False) -> Basis:
        basis = self.find(root, day, exercised)
        if basis is None:
            raise UnknownSymbolError(self.why_unknown(root, day) + self._suggestions(root))
        return basis

    def why_unknown(self, root: str, day: datetime.date = LATEST) -> str:
        memos, sample = self.about(root)
        if ending := last_ending(memos, root, day):
            still_trades = not looks_adjusted(root) and stem(ending.became or "") == root
            relisted = f" {root} options listed since then are standard: 100 shares." * still_trades
            return (
                f"{root} became {ending.became} on {ending.day} ({ending.memo.label}).{relisted} "
                "To carry an older position over, use `occadj adjust`; for the new terms, "
                f"ask for {ending.became}."
            )
        entries = timeline(memos, root)
        if own := [entry for entry in entries if entry.terms.symbol == root and entry.start > day]:
            first = next((entry for entry in own if not entry.memo.anticipated), own[0])
            cited = "".join(f", such as #{number}, which it cites" for number in first.memo.references[:1])
            way_out = f"Add an earlier memo{cited}." if looks_adjusted(root) else _STANDARD
            return (
                f"The terms of {root} on {day} are not known: the first known are from {first.start} "
                f"({'the bundled sample of ' * sample}{first.memo.label}). {way_out}"
            )
        if flagged := [memo for memo in memos if memo.flagged]:
            return (
                f"No terms are known for {root}. "
                f"{doubts_about(flagged[-1])[0].message} Give its whole text or PDF."
            )
        if entries and entries[-1].terms.symbol:
            return (
                f"No adjusted terms are in force for {root}; "
                f"{entries[-1].memo.label} turns it into {entries[-1].terms.symbol} later."
            )
        sentences = [
            f"No memo with terms for {root} is known. Find it at https://infomemo.theocc.com, "
            "then pass it with --memo FILE or keep it with `occadj add FILE`.",
            *[_STANDARD] * (not looks_adjusted(root)),
            *(notice.message for memo in memos if (notice := later_notice(memo, root))),
        ]
        return " ".join(sentences)

    def _naming(self, root: str) -> Known:
        memos = self._given.get(root) or (self._book.about(root) if self._book else [])
        if not memos and self._use_samples and root in samples.roots():
            return Known([samples.read(root)], sample=True)
        return Known(memos)

    def _about_origins(self, root: str, memos: list[Memo]) -> list[Memo]:
        origins = {terms.previous_symbol for memo in memos for terms in memo.terms if terms.symbol == root}
        book = None if root in self._given else self._book
        return [
            memo
            for origin in sorted(filter(None, origins))
            for memo in self._given.get(origin) or (book.about(origin) if book else ())
        ]

    def _suggestions(self, root: str) -> str:
        if self.about(root).memos:
            return ""
        from difflib import get_close_matches

        roots = {
            *self._given,
            *(self._book.roots() if self._book else ()),
            *(samples.roots() if self._use_samples else ()),
        }
        near = sorted(other for other in roots if stem(other) == stem(root)) + get_close_matches(
            root, sorted(roots), cutoff=0.7
        )
        return f" Did you mean {' or '.join(list(dict.fromkeys(near))[:3])}?" if near else ""
