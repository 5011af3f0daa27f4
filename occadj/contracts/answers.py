"""The terms that an answer rests on, and the fields by which every answer names them."""

import datetime
from typing import TypedDict

from msgspec.structs import replace

from occadj.model import Memo, Notice, Record, Status, Terms
from occadj.snapshots import Snapshot, TermsFrom


class Source(Record, frozen=True):
    """A memo, a statement, or neither: the standard contract."""

    kind: TermsFrom
    memo: Memo | None = None
    snapshot: Snapshot | None = None

    @property
    def date(self) -> datetime.date | None:
        if self.snapshot:
            return self.snapshot.day if self.snapshot.dated else None
        return self.memo.date if self.memo else None

    @property
    def label(self) -> str:
        named = self.memo or self.snapshot
        return named.label if named else "the standard contract"

    @property
    def flagged(self) -> bool:
        return bool(self.memo and self.memo.flagged)

    @property
    def anticipated(self) -> bool:
        return bool(self.memo and self.memo.anticipated)


class Basis(Record, frozen=True):
    """Terms for one day. `doubtful` ones were not fully read, or may not be the last word."""

    terms: Terms
    source: Source
    day: datetime.date
    warnings: tuple[Notice, ...] = ()
    doubtful: bool = False
    cash_fixed_on: datetime.date | None = None

    def noting(self, *notices: Notice, doubtful: bool = False) -> "Basis":
        warnings = tuple(dict.fromkeys((*self.warnings, *notices)))
        return replace(self, warnings=warnings, doubtful=self.doubtful or doubtful)


class Answer(Record, frozen=True, kw_only=True):
    """`complete` is false where the command exits 3."""

    symbol: str
    root: str
    memo: int | None = None
    memo_date: datetime.date | None = None
    memo_status: Status | None = None
    sample: bool = False
    anticipated: bool = False
    complete: bool


class Provenance(TypedDict):
    memo: int | None
    memo_date: datetime.date | None
    memo_status: Status | None
    sample: bool
    anticipated: bool
    day: datetime.date
    terms_from: TermsFrom
    terms_date: datetime.date | None
    assumed: tuple[str, ...]


def provenance(basis: Basis) -> Provenance:
    source, memo = basis.source, basis.source.memo
    return Provenance(
        memo=memo.number if memo else None,
        memo_date=memo.date if memo else None,
        memo_status=memo.status if memo else None,
        sample=source.kind == "sample",
        anticipated=source.anticipated,
        day=basis.day,
        terms_from=source.kind,
        terms_date=source.date,
        assumed=basis.terms.assumed,
    )


def sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]
