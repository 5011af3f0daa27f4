"""What the book holds, in brief: the work behind `list` and `remove`."""

import datetime
import heapq
from collections.abc import Iterable, Iterator
from typing import get_args

from occadj.book.filters import Filter
from occadj.book.store import Store
from occadj.deliverables import describe_deliverable
from occadj.errors import UsageError, excerpt
from occadj.history.entries import mentions
from occadj.jobs.naming import named_root
from occadj.model import Event, Memo, Record, Status
from occadj.patterns import Pattern
from occadj.sources.copy import Copy, Origin
from occadj.statements import Statement, TermsFrom

Stored = tuple[str, Copy | Statement]
_AFTER_THE_COMPANY = Pattern(r"\ [-–—] \  | [–—] | \ -(?=\w) | (?<=[.\w])-\ ")


class Listing(Record, frozen=True, kw_only=True):
    """`changes` are the roots as `OLD → NEW`, or bare where they stay."""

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
    company: str | None
    effective: datetime.date | None
    changes: tuple[str, ...]
    terms_from: TermsFrom


def filter_of(
    symbols: Iterable[str],
    tickers: Iterable[str],
    events: Iterable[str],
    statuses: Iterable[str],
    dates: Iterable[datetime.date],
    since: datetime.date | None,
    until: datetime.date | None,
) -> Filter:
    return Filter(
        roots=tuple(named_root(each) for each in symbols if each),
        tickers=tuple(filter(None, tickers)),
        events=tuple(_one_of("event", each, get_args(Event)) for each in events if each),
        statuses=tuple(_one_of("status", each, get_args(Status)) for each in statuses if each),
        dates=tuple(dates),
        since=since,
        until=until,
    )


def _one_of(what: str, value: str, choices: tuple[str, ...]) -> str:
    chosen = value.lower().replace("-", "_").replace(" ", "_")
    if chosen not in choices:
        raise UsageError(f"{excerpt(value)} is no {what}: choose from {', '.join(choices)}.")
    return chosen


def removal_id(given: str) -> str:
    return given.lstrip("#").lower()


def stored_items(store: Store, wanted: Filter) -> Iterator[Stored]:
    """Memos and statements, by date."""
    statements: list[Stored] = [(each.id, each) for each in store.statements() if wanted.takes(each)]
    return heapq.merge(store.find(wanted), statements, key=_date)


def _date(stored: Stored) -> datetime.date:
    item = stored[1]
    return item.day if isinstance(item, Statement) else item.memo.date or datetime.date.min


def listing(item_id: str, item: Copy | Statement) -> Listing:
    if isinstance(item, Statement):
        return _statement_listing(item)
    memo = item.memo
    days = (each.effective for each in mentions(memo) if each.effective)
    return Listing(
        id=item_id,
        number=memo.number,
        date=memo.date,
        subject=memo.subject,
        events=memo.events,
        anticipated=memo.anticipated,
        status=memo.status,
        symbols=tuple(memo.roots),
        origin=item.origin,
        source=memo.source,
        company=_company(memo.subject),
        effective=min(days, default=None),
        changes=_changes(memo),
        terms_from="memo",
    )


def _company(subject: str | None) -> str | None:
    """A subject is the company, a dash and the event."""
    dash = _AFTER_THE_COMPANY.search(subject or "")
    if subject is None or dash is None:
        return subject
    name = subject[: dash.start()].strip()
    return name[len("Adjusted ") :] if name.lower().startswith("adjusted ") else name


def _changes(memo: Memo) -> tuple[str, ...]:
    pairs = dict.fromkeys((each.previous_symbol, each.symbol) for each in memo.terms or memo.symbols)
    moved = {old for old, _ in pairs}
    return tuple(
        f"{old} → {new or '?'}" if old else str(new) for old, new in pairs if old or new not in moved
    )


def _statement_listing(statement: Statement) -> Listing:
    return Listing(
        id=statement.id,
        number=None,
        date=statement.day,
        subject=f"{statement.root} delivers {describe_deliverable(statement.deliverable)}",
        events=(),
        anticipated=False,
        status=statement.status,
        symbols=(statement.root,),
        origin=statement.origin,
        source=statement.source,
        company=None,
        effective=statement.day if statement.dated else None,
        changes=(statement.root,),
        terms_from=statement.terms_from,
    )
