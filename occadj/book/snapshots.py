"""Terms snapshots in the book. Days on which a source said the same make one row."""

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
    sightings = {day: each for each in stored for day in (each.day, each.last_seen)}
    same_day = sightings.get(new.day)
    rows = _in_runs(sightings | dict.fromkeys((new.day, new.last_seen), new))
    _delete(connection, [each for each in stored if each not in rows])
    for each in (each for each in rows if each not in stored):
        connection.execute(
            "INSERT INTO statements VALUES (?, ?, ?)", (each.id, each.root, jsonlines.encode(each).decode())
        )
        index_pairs(connection, ((each.root, ticker) for ticker in tickers_of(each.deliverable)))
    if same_day and not same_day.says_the_same(new):
        return "replaced"
    return "added" if len(rows) > len(stored) else "already_there"


def _in_runs(sightings: dict[datetime.date, Snapshot]) -> list[Snapshot]:
    runs: list[Snapshot] = []
    for day, snapshot in sorted(sightings.items()):
        if runs and runs[-1].says_the_same(snapshot):
            runs[-1] = replace(runs[-1], last_seen=day)
        else:
            runs.append(replace(snapshot, day=day, last_seen=day))
    return runs


def remove(connection: sqlite3.Connection, id_or_root: str) -> list[Snapshot]:
    """Delete one snapshot by its id, or all those of a root, and return them."""
    root = id_or_root.partition("-")[0].upper()
    found = [each for each in of_root(connection, root) if root and id_or_root in (each.id, root.lower())]
    _delete(connection, found)
    return found


def _delete(connection: sqlite3.Connection, snapshots: list[Snapshot]) -> None:
    connection.executemany("DELETE FROM statements WHERE id = ?", [(each.id,) for each in snapshots])
