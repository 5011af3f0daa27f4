"""The terms that an answer rests on, and the fields by which every answer names them."""

import datetime
from typing import NamedTuple, TypedDict

from occadj.model import UNREAD, Memo, Notice, Record, Status, Terms


class Basis(NamedTuple):
    """`doubtful` terms were not fully read, or a later memo about them was not."""

    memo: Memo
    terms: Terms
    warnings: tuple[Notice, ...] = ()
    doubtful: bool = False
    sample: bool = False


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
    memo_status: Status
    sample: bool
    anticipated: bool


def provenance(basis: Basis) -> Provenance:
    memo = basis.memo
    return Provenance(
        memo=memo.number,
        memo_date=memo.date,
        memo_status=memo.status,
        sample=basis.sample,
        anticipated=memo.anticipated,
    )


def doubts_about(memo: Memo) -> list[Notice]:
    """Why a memo is `partial` or `conflict`, in words that stand on their own."""
    label = sentence_case(memo.label)
    failed = [
        Notice("conflict", f"{label} contradicts itself: {check.detail}.")
        for check in memo.checks
        if not check.passed
    ]
    unread = [
        Notice("partial", f"{label} was only partly read. {warning.message}", warning.text)
        for warning in memo.warnings
        if warning.code == UNREAD
    ]
    return failed + unread


def sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]
