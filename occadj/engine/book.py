"""`add`, `list` and `remove`: what goes into the book, and what it holds."""

import datetime
import heapq
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar, get_args

from occadj.book.store import Filter, Store
from occadj.copies import MemoCopy, Origin, Outcome, identity
from occadj.deliverables import describe_deliverable
from occadj.engine.arguments import named_root
from occadj.errors import InputError, UsageError, excerpt
from occadj.history.adjustments import mentions
from occadj.ingest.readers import read_text
from occadj.model import Event, Memo, Record, Status
from occadj.patterns import Pattern
from occadj.snapshots import Snapshot, TermsFrom

Item = TypeVar("Item")
Kept = tuple[MemoCopy | Snapshot, Outcome]
_GROUP_SIZE = 1000
_GROUP_SECONDS = 0.5


class Addition(Record, frozen=True, kw_only=True):
    source: str
    id: str
    number: int | None
    status: Status
    origin: Origin
    outcome: Outcome


def addition(item: MemoCopy | Snapshot, outcome: Outcome) -> Addition:
    if isinstance(item, Snapshot):
        return Addition(
            source=item.source,
            id=item.id,
            number=None,
            status=item.status,
            origin=item.origin,
            outcome=outcome,
        )
    memo = item.memo
    return Addition(
        source=memo.source,
        id=identity(memo),
        number=memo.number,
        status=memo.status,
        origin=item.origin,
        outcome=outcome,
    )


def keep(path: Path, items: Iterable[MemoCopy | Snapshot]) -> Iterator[Kept]:
    """The book is made only once there is something to put in it."""
    store = None
    try:
        for group in _in_groups(items):
            store = store or Store.open(path, create=True)
            yield from zip(group, store.add(group) if store else (), strict=True)
    finally:
        if store:
            store.close()


def parsed_copies(store: Store) -> Iterator[tuple[str, MemoCopy]]:
    return store.find(Filter(origin="parsed"))


def reread(store: Store, stored: Iterable[tuple[str, MemoCopy]]) -> Iterator[Kept | InputError]:
    for group in _in_groups(map(_read_again, stored)):
        yield from (each for each in group if isinstance(each, InputError))
        readings = [each for each in group if not isinstance(each, InputError)]
        copies = [copy for _, own in readings for copy in own]
        yield from zip(copies, store.replace_readings(readings), strict=True)


def _read_again(stored: tuple[str, MemoCopy]) -> tuple[str, list[MemoCopy]] | InputError:
    memo_id, copy = stored
    text = copy.text or ""
    try:
        return memo_id, read_text(text, copy.memo.source, paged="\f" in text)
    except InputError as error:
        return error


def _in_groups(items: Iterable[Item]) -> Iterator[list[Item]]:
    """One transaction for each group: the book is locked only briefly, and a kill loses little."""
    group: list[Item] = []
    due = time.monotonic() + _GROUP_SECONDS
    for item in items:
        group.append(item)
        if len(group) >= _GROUP_SIZE or time.monotonic() >= due:
            yield group
            group, due = [], time.monotonic() + _GROUP_SECONDS
    if group:
        yield group


Stored = tuple[str, MemoCopy | Snapshot]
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
    snapshots: list[Stored] = [(each.id, each) for each in store.snapshots() if wanted.takes(each)]
    return heapq.merge(store.find(wanted), snapshots, key=_date)


def _date(stored: Stored) -> datetime.date:
    item = stored[1]
    return item.day if isinstance(item, Snapshot) else item.memo.date or datetime.date.min


def listing(item_id: str, item: MemoCopy | Snapshot) -> Listing:
    if isinstance(item, Snapshot):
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


def _statement_listing(snapshot: Snapshot) -> Listing:
    return Listing(
        id=snapshot.id,
        number=None,
        date=snapshot.day,
        subject=f"{snapshot.root} delivers {describe_deliverable(snapshot.deliverable)}",
        events=(),
        anticipated=False,
        status=snapshot.status,
        symbols=(snapshot.root,),
        origin=snapshot.origin,
        source=snapshot.source,
        company=None,
        effective=snapshot.day if snapshot.dated else None,
        changes=(snapshot.root,),
        terms_from=snapshot.terms_from,
    )
