"""Put the terms of many memos in the order in which they take effect."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

from occadj.model import Memo, Terms


class Dated(NamedTuple):
    """One entry of terms, with its memo."""

    memo: Memo
    terms: Terms

    @property
    def start(self) -> datetime.date:
        return self.terms.effective or self.memo.date or datetime.date.min

    @property
    def origin(self) -> str | None:
        """The root of the positions that these terms apply to."""
        return self.terms.previous_symbol or self.terms.symbol

    @property
    def issued(self) -> tuple[datetime.date, int, str]:
        """The source only breaks ties, so that the order of adding never matters."""
        return self.memo.date or datetime.date.min, self.memo.number or 0, self.memo.source

    @property
    def order(self) -> tuple[datetime.date, datetime.date, int, str]:
        return self.start, *self.issued


def timeline(memos: Iterable[Memo], root: str) -> list[Dated]:
    """The entries that give terms to a root or take positions from it, without those since revised."""
    entries = [
        Dated(memo, terms)
        for memo in memos
        for terms in memo.terms
        if root in (terms.symbol, terms.previous_symbol)
    ]
    current = [entry for entry in entries if not any(revises(other, entry) for other in entries)]
    return sorted(current, key=lambda entry: entry.order)


def revises(later: Dated, earlier: Dated) -> bool:
    """Whether one memo replaces another's word on the same adjustment, perhaps with a new day or root."""
    if later.memo is earlier.memo or later.issued <= earlier.issued or later.origin != earlier.origin:
        return False
    if later.memo.flagged or later.memo.anticipated or earlier.memo.anticipated:
        return False
    if later.memo.fixes_earlier_terms or earlier.memo.fixes_earlier_terms or not earlier.terms.effective:
        return False
    same_event = bool(set(later.memo.events) & set(earlier.memo.events))
    says_so = later.memo.update or earlier.memo.number in later.memo.references
    in_time = later.memo.date is not None and later.memo.date <= earlier.start
    same_figures = _figures(later.terms) == _figures(earlier.terms)
    return same_event and (
        later.start == earlier.start or (in_time and (later.memo.update or (says_so and same_figures)))
    )


def _figures(terms: Terms) -> object:
    return terms.symbol, terms.strike_divisor, terms.strike_reduction, terms.formula
