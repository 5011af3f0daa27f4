"""Terms snapshots in the book. Days on which a source said the same make one row, which lists them all."""

import datetime
import sqlite3

import msgspec
from msgspec.structs import replace

from occadj import jsonlines
from occadj.book.index import index_pairs
from occadj.copies import Outcome
from occadj.deliverables import tickers_of
from occadj.snapshots import Snapshot


def of_root(connection: sqlite3.Connection, root: str | None) -> list[Snapshot]:
    """The snapshots of a root, or of all roots where none is given, by date."""
    query = "SELECT statement FROM statements"
    rows = connection.execute(f"{query} WHERE root = ?", (root,)) if root else connection.execute(query)
    try:
        snapshots = [msgspec.json.decode(stored, type=Snapshot) for (stored,) in rows]
    except (msgspec.DecodeError, TypeError) as error:
        raise sqlite3.DatabaseError(f"a terms snapshot cannot be read: {error}") from None
    return sorted(snapshots, key=lambda each: (each.day, each.id))


def add(connection: sqlite3.Connection, new: Snapshot) -> Outcome:
    """Store a snapshot. It replaces the one that the same source gave for the same date."""
    stored = [each for each in of_root(connection, new.root) if each.terms_from == new.terms_from]
    sightings = {day: each for each in stored for day in each.days}
    rows = _in_runs(sightings | dict.fromkeys(new.days, new))
    _delete(connection, [each for each in stored if each not in rows])
    for each in (each for each in rows if each not in stored):
        connection.execute(
            "INSERT INTO statements VALUES (?, ?, ?)", (each.id, each.root, jsonlines.encode(each).decode())
        )
        index_pairs(connection, ((each.root, ticker) for ticker in tickers_of(each.deliverable)))
    if contradicted(stored, new):
        return "replaced"
    return "added" if len(rows) > len(stored) else "already_there"


def contradicted(stored: list[Snapshot], new: Snapshot) -> list[Snapshot]:
    """The stored snapshots that a new one replaces: other terms from the same source, for the same date."""
    rivals = (each for each in stored if each.terms_from == new.terms_from and not each.says_the_same(new))
    return [each for each in rivals if not set(new.days).isdisjoint(each.days)]


def _in_runs(sightings: dict[datetime.date, Snapshot]) -> list[Snapshot]:
    """Join each run of days with the same terms into one snapshot."""
    runs: list[tuple[Snapshot, list[datetime.date]]] = []
    for day, snapshot in sorted(sightings.items()):
        last = runs[-1][0] if runs else None
        if last and (last is snapshot or (last.says_the_same(snapshot) and last.dated == snapshot.dated)):
            runs[-1][1].append(day)
        else:
            runs.append((snapshot, [day]))
    return [
        replace(each, day=days[0], seen_between=tuple(days[1:-1]), last_seen=days[-1]) for each, days in runs
    ]


def remove(connection: sqlite3.Connection, id_or_root: str) -> list[Snapshot]:
    """Delete one snapshot by its id, or all those of a root, and return them."""
    root = id_or_root.partition("-")[0].upper()
    found = [each for each in of_root(connection, root) if root and id_or_root in (each.id, root.lower())]
    _delete(connection, found)
    return found


def _delete(connection: sqlite3.Connection, snapshots: list[Snapshot]) -> None:
    connection.executemany("DELETE FROM statements WHERE id = ?", [(each.id,) for each in snapshots])
