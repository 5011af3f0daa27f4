"""`add`, `list` and `remove`: what goes into the book, and what it holds."""

import datetime
import heapq
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple, TypeVar, get_args

from occadj import findings, hints
from occadj.book.store import Filter, Store
from occadj.copies import MemoCopy, Origin, Outcome, identity
from occadj.deliverables import describe_deliverable
from occadj.engine.arguments import named_root
from occadj.engine.listener import Listener
from occadj.errors import InputError, UsageError, excerpt
from occadj.findings import Finding
from occadj.ingest.readers import read_text
from occadj.ingest.saved import backup_record, supplied_copy
from occadj.model import MEMO_ADDRESS, Event, Memo, Record, Status
from occadj.patterns import Pattern
from occadj.snapshots import Snapshot, TermsFrom

Item = TypeVar("Item")
_GROUP_SIZE = 1000
_GROUP_SECONDS = 0.5
_AFTER_THE_COMPANY = Pattern(r"\ [-–—] \  | [–—] | \ -(?=\w) | (?<=[.\w])-\ ")


class Addition(Record, frozen=True, kw_only=True):
    """What became of one memo or snapshot that was added."""

    source: str
    id: str
    number: int | None
    status: Status
    origin: Origin
    outcome: Outcome


class Listing(Record, frozen=True, kw_only=True):
    """One memo or snapshot of the book in brief. `changes` are its roots as `OLD → NEW`, or bare."""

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


class Added(NamedTuple):
    """A memo or snapshot that was offered to the book, and what became of it."""

    item: MemoCopy | Snapshot
    outcome: Outcome

    def addition(self) -> Addition:
        """The record of `add`."""
        item = self.item
        described = item if isinstance(item, Snapshot) else item.memo
        return Addition(
            source=described.source,
            id=item.id if isinstance(item, Snapshot) else identity(item.memo),
            number=None if isinstance(item, Snapshot) else item.memo.number,
            status=described.status,
            origin=item.origin,
            outcome=self.outcome,
        )


class BookEntry(NamedTuple):
    """A memo or snapshot in the book, with its id."""

    id: str
    item: MemoCopy | Snapshot

    def listing(self) -> Listing:
        """The record of `list` and `remove`."""
        return (
            _snapshot_listing(self.item)
            if isinstance(self.item, Snapshot)
            else _memo_listing(self.id, self.item)
        )

    def backup(self) -> object:
        """The record of a backup, which `add` takes back."""
        return backup_record(self.item)


def add(
    book: Path, items: Iterable[MemoCopy | Memo | Snapshot], warn: Callable[[Finding], None]
) -> Iterator[Added]:
    """Store items, a group at a time. The book is made only once there is something to put in it.

    `warn` is told of each deliverable that the user had entered, and that an item replaces.
    """
    store = None
    try:
        for group in _in_groups(supplied_copy(each) if isinstance(each, Memo) else each for each in items):
            store = store or Store.open(book, create=True)
            if store:
                replacing = [finding for item in group for finding in _replaces_entered_terms(store, item)]
                yield from map(Added, group, store.add(group))
                for finding in replacing:
                    warn(finding)
    finally:
        if store:
            store.close()


def _replaces_entered_terms(store: Store, item: MemoCopy | Snapshot) -> Iterator[Finding]:
    if isinstance(item, Snapshot) and item.origin == "user":
        for old in store.contradicted(item):
            date = min(set(old.days) & set(item.days))
            yield findings.ENTERED_TERMS_REPLACED(
                root=item.root, date=date, old=_in_words(old), new=_in_words(item)
            )


def _in_words(snapshot: Snapshot) -> str:
    multiplier = f", multiplier {snapshot.multiplier:f}" if snapshot.multiplier else ""
    return describe_deliverable(snapshot.deliverable) + multiplier


def reread(book: Path, listener: Listener) -> Iterator[Added]:
    """Parse each stored text again, and store the new reading. Failures go to the listener last."""
    store, errors = Store.open(book), []
    if store is None:
        return
    with closing(store):
        stored = listener.progress(store.find(Filter(origin="parsed")), "Rereading", store.count("parsed"))
        for group in _in_groups(map(_read_again, stored)):
            errors += [each for each in group if isinstance(each, InputError)]
            readings = [each for each in group if not isinstance(each, InputError)]
            copies = [copy for _, own in readings for copy in own]
            yield from map(Added, copies, store.replace_readings(readings))
    for error in errors:
        listener.bad_input(error)


def contents(book: Path, wanted: Filter) -> Iterator[BookEntry]:
    """The memos and snapshots that a filter takes, by date."""
    if store := Store.open(book):
        with closing(store):
            memos = (BookEntry(*each) for each in store.find(wanted))
            snapshots = [BookEntry(each.id, each) for each in store.snapshots() if wanted.takes(each)]
            yield from heapq.merge(memos, snapshots, key=_date)


def stored_memo(book: Path, number: int) -> Memo:
    """The book's memo with a number."""
    copy = None
    if store := Store.open(book):
        with closing(store):
            copy = store.get(str(number))
    if copy is None:
        raise InputError(
            f"{book}: it holds no memo #{number}. Download it from {MEMO_ADDRESS.format(number)}, "
            f"and give it to {hints.ADD}."
        )
    return copy.memo


def remove(book: Path, ids: Iterable[str], listener: Listener) -> Iterator[BookEntry]:
    """Take out memos by number or id, and snapshots by id or root. An unknown id goes to the listener."""
    store = Store.open(book)
    if store is None:
        raise InputError(f"{book}: there is no book here, so there is nothing to remove.")
    with closing(store):
        for given in ids:
            removed = store.remove(given.lstrip("#").lower())
            if not removed:
                listener.bad_input(
                    InputError(f"{book}: it holds no memo {excerpt(given)}. {hints.LIST} gives the ids.")
                )
            yield from (BookEntry(*each) for each in removed)


def filter_of(
    *,
    symbols: Iterable[str] = (),
    tickers: Iterable[str] = (),
    events: Iterable[str] = (),
    statuses: Iterable[str] = (),
    dates: Iterable[datetime.date] = (),
    since: datetime.date | None = None,
    until: datetime.date | None = None,
) -> Filter:
    """Check the filters of `list` as a user gives them."""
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


def _read_again(stored: tuple[str, MemoCopy]) -> tuple[str, list[MemoCopy]] | InputError:
    memo_id, copy = stored
    text = copy.text or ""
    try:
        return memo_id, read_text(text, copy.memo.source, paged="\f" in text)
    except InputError as error:
        return error


def _in_groups(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Group items for one transaction each: the book is then locked only briefly, and a kill loses little."""
    group: list[Item] = []
    due = time.monotonic() + _GROUP_SECONDS
    for item in items:
        group.append(item)
        if len(group) >= _GROUP_SIZE or time.monotonic() >= due:
            yield group
            group, due = [], time.monotonic() + _GROUP_SECONDS
    if group:
        yield group


def _date(entry: BookEntry) -> datetime.date:
    item = entry.item
    return item.day if isinstance(item, Snapshot) else item.memo.date or datetime.date.min


def _memo_listing(memo_id: str, copy: MemoCopy) -> Listing:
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
        company=_company(memo.subject),
        effective=min(
            (each.effective for each in memo.terms or memo.symbols if each.effective), default=None
        ),
        changes=_symbol_changes(memo),
        terms_from="memo",
    )


def _company(subject: str | None) -> str | None:
    """The company in a subject, which is the company, a dash and the event."""
    dash = _AFTER_THE_COMPANY.search(subject or "")
    if subject is None or dash is None:
        return subject
    name = subject[: dash.start()].strip()
    return name[len("Adjusted ") :] if name.lower().startswith("adjusted ") else name


def _symbol_changes(memo: Memo) -> tuple[str, ...]:
    pairs = dict.fromkeys((each.previous_symbol, each.symbol) for each in memo.terms or memo.symbols)
    moved = {old for old, _ in pairs}
    return tuple(
        f"{old} → {new or '?'}" if old else str(new) for old, new in pairs if old or new not in moved
    )


def _snapshot_listing(snapshot: Snapshot) -> Listing:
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
