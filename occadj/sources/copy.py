"""One copy of a memo, and how copies are told apart and ranked."""

import datetime
from typing import Literal

from occadj.model import Event, Memo, Record, Status

Origin = Literal["parsed", "user"]
_STATUS_RANK = {"partial": 0, "conflict": 1, "no_terms": 2, "ok": 3}


class Copy(Record, frozen=True):
    """A memo with the text that it was read from. `user` copies came as JSON."""

    memo: Memo
    text: str | None = None
    origin: Origin = "parsed"


class Listing(Record, frozen=True, kw_only=True):
    """A copy in brief, as `list` prints it."""

    id: str
    number: int | None
    date: datetime.date | None
    subject: str | None
    events: tuple[Event, ...]
    anticipated: bool
    status: Status
    symbols: tuple[str, ...]
    origin: Origin
    source: str


def listing(memo_id: str, copy: Copy) -> Listing:
    memo = copy.memo
    return Listing(
        id=memo_id,
        number=memo.number,
        date=memo.date,
        subject=memo.subject,
        events=memo.events,
        anticipated=memo.anticipated,
        status=memo.status,
        symbols=tuple(memo.roots),
        origin=copy.origin,
        source=memo.source,
    )


def identity(memo: Memo) -> str:
    """The memo's number or, for one without, a short hash that is the same for every shape of it."""
    if memo.number is not None:
        return str(memo.number)
    import hashlib

    subject = "".join(filter(str.isalnum, (memo.subject or "").upper()))
    roots = sorted({each.symbol or "" for each in memo.symbols} or {each.symbol or "" for each in memo.terms})
    days = [memo.date] if memo.date else sorted({str(each.effective) for each in memo.terms})
    key = "|".join(map(str, (subject, *roots, *days)))
    return "u" + hashlib.sha256(key.encode()).hexdigest()[:10]


def quality(memo: Memo) -> tuple[int, bool]:
    """How well a copy was read: by its status, then by whether the text was whole."""
    return _STATUS_RANK[memo.status], all(warning.code != "ends_early" for warning in memo.warnings)
