"""Put things in the book: the work behind `add`."""

import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from occadj.book.filters import Filter
from occadj.book.store import Store
from occadj.errors import InputError
from occadj.model import Record, Status
from occadj.sources.copy import Copy, Origin, Outcome, identity
from occadj.sources.one_file import read_text
from occadj.statements import Statement

Item = TypeVar("Item")
Kept = tuple[Copy | Statement, Outcome]
_GROUP_SIZE = 1000
_GROUP_SECONDS = 0.5


class Addition(Record, frozen=True, kw_only=True):
    source: str
    id: str
    number: int | None
    status: Status
    origin: Origin
    outcome: Outcome


def addition(item: Copy | Statement, outcome: Outcome) -> Addition:
    if isinstance(item, Statement):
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


def keep(path: Path, items: Iterable[Copy | Statement]) -> Iterator[Kept]:
    """The book is made only once there is something to put in it."""
    store = None
    try:
        for group in _in_groups(items):
            store = store or Store.open(path, create=True)
            yield from zip(group, store.add(group) if store else (), strict=True)
    finally:
        if store:
            store.close()


def parsed_copies(store: Store) -> Iterator[tuple[str, Copy]]:
    return store.find(Filter(origin="parsed"))


def reread(store: Store, stored: Iterable[tuple[str, Copy]]) -> Iterator[Kept | InputError]:
    for group in _in_groups(map(_read_again, stored)):
        yield from (each for each in group if isinstance(each, InputError))
        readings = [each for each in group if not isinstance(each, InputError)]
        copies = [copy for _, own in readings for copy in own]
        yield from zip(copies, store.replace_readings(readings), strict=True)


def _read_again(stored: tuple[str, Copy]) -> tuple[str, list[Copy]] | InputError:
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
