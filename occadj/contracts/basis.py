"""The terms that an answer rests on, and the fields by which every answer names them."""

import datetime
from typing import NamedTuple, TypedDict

from occadj.model import UNREAD, Memo, Notice, Record, Status, Terms

USER_SUPPLIED = "user_supplied"


class Basis(NamedTuple):
    """`doubtful` terms were not fully read, or a later memo about them was not."""

    memo: Memo
    terms: Terms
    warnings: tuple[Notice, ...] = ()
    doubtful: bool = False
    sample: bool = False
    cash_fixed_on: datetime.date | None = None

    def noting(self, *notices: Notice, doubtful: bool = False) -> "Basis":
        return self._replace(warnings=(*self.warnings, *notices), doubtful=self.doubtful or doubtful)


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


def cautions_about(memo: Memo) -> list[Notice]:
    """All that an answer must say about the memo that it rests on."""
    notices = doubts_about(memo) + [each for each in memo.warnings if each.code in ("unusual", USER_SUPPLIED)]
    if "acceleration" in memo.events and not any(terms.accelerated_to for terms in memo.terms):
        message = f"{sentence_case(memo.label)} accelerates expirations, but the new day was not found in it."
        notices.append(Notice("acceleration_unknown", message))
    return notices


def sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]
