"""A copy of a memo with its text, and how copies are identified and compared."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from occadj import findings
from occadj.model import Memo, Record

Origin = Literal["parsed", "user"]
Outcome = Literal["added", "already_there", "replaced", "kept_better", "kept_users"]
_STATUS_RANK = {"partial": 0, "conflict": 1, "no_terms": 2, "ok": 3}


class MemoCopy(Record, frozen=True, tag_field="kind", tag="copy"):
    """A memo with the text that it was read from. `user` copies came as JSON."""

    memo: Memo
    text: str | None = None
    origin: Origin = "parsed"


class CopyRank(NamedTuple):
    """How well a copy of a memo was read, with what counts most first."""

    status: int
    is_whole: bool
    is_no_scan: bool


class FaultCount(NamedTuple):
    """What went wrong in one attempt to read a file: how many memos, checks and warnings show it."""

    flagged: int
    failed_checks: int
    warnings: int


def identity(memo: Memo) -> str:
    """Return the memo's number or, for one without, a short hash that is the same in every file format."""
    if memo.number is not None:
        return str(memo.number)
    import hashlib

    subject = "".join(filter(str.isalnum, (memo.subject or "").upper()))
    roots = sorted({each.symbol or "" for each in memo.symbols} or {each.symbol or "" for each in memo.terms})
    days = [memo.date] if memo.date else sorted({str(each.effective) for each in memo.terms})
    key = "|".join(map(str, (subject, *roots, *days)))
    return "u" + hashlib.sha256(key.encode()).hexdigest()[:10]


def copy_rank(memo: Memo) -> CopyRank:
    """Rank a copy among copies of the same memo. Higher is better.

    This decides which copy is kept; `count_faults` compares attempts to read one file.
    """
    codes = {warning.code for warning in memo.warnings}
    return CopyRank(
        status=_STATUS_RANK[memo.status],
        is_whole=findings.ENDS_EARLY.name not in codes,
        is_no_scan=findings.SCAN.name not in codes,
    )


def count_faults(copies: Sequence[MemoCopy]) -> FaultCount:
    """Count the faults of the memos from one attempt to read a file, to compare it with another attempt."""
    memos = [copy.memo for copy in copies]
    return FaultCount(
        flagged=sum(memo.flagged for memo in memos),
        failed_checks=sum(not check.passed for memo in memos for check in memo.checks),
        warnings=sum(len(memo.warnings) for memo in memos),
    )
