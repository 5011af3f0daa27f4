"""Put memos in the book, find them and take them out. Each memo is stored whole or not at all."""

import datetime
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import msgspec
from msgspec.structs import replace

from occadj import findings, jsonlines
from occadj.book import index, snapshots
from occadj.book.database import FORMAT_VERSION, connect, plain_errors, transaction, version_of
from occadj.book.migrations import upgrade
from occadj.copies import MemoCopy, Origin, Outcome, copy_rank, identity
from occadj.deliverables import shares_by_ticker, tickers_of
from occadj.errors import BookError
from occadj.model import Memo, Record
from occadj.snapshots import Snapshot
from occadj.symbols.tickers import compact_ticker, ticker_meanings


class Filter(Record, frozen=True, kw_only=True):
    """Which memos and snapshots to list. Several values of one filter mean any of them."""

    roots: tuple[str, ...] = ()
    tickers: tuple[str, ...] = ()
    events: tuple[str, ...] = ()
    statuses: tuple[str, ...] = ()
    dates: tuple[datetime.date, ...] = ()
    since: datetime.date | None = None
    until: datetime.date | None = None
    origin: Origin | None = None

    @property
    def _ticker_meanings(self) -> list[str]:
        return sorted({reading for ticker in self.tickers for reading in ticker_meanings(ticker)})

    def as_sql(self) -> tuple[str, list[str]]:
        """The filter as conditions on the table of memos, and their values."""
        tagged = "id IN (SELECT memo_id FROM tags WHERE kind = '{}' AND value IN (%s))".format
        tests = {
            tagged("root"): self.roots,
            tagged("event"): self.events,
            tagged("ticker"): self._ticker_meanings,
            "status IN (%s)": self.statuses,
            "date IN (%s)": self.dates,
            "origin = %s": [self.origin] if self.origin else [],
            "date >= %s": [self.since] if self.since else [],
            "date <= %s": [self.until] if self.until else [],
        }
        chosen = {test: values for test, values in tests.items() if values}
        clauses = (f"AND {test % ', '.join('?' * len(values))}" for test, values in chosen.items())
        return " ".join(clauses), [str(value) for values in chosen.values() for value in values]

    def takes(self, snapshot: Snapshot) -> bool:
        """Whether the filter takes a snapshot, which has no event."""
        choices: tuple[tuple[set[object], set[object]], ...] = (
            (set(self.roots), {snapshot.root}),
            (set(map(compact_ticker, self._ticker_meanings)), set(tickers_of(snapshot.deliverable))),
            (set(self.events), set()),
            (set(self.statuses), {snapshot.status}),
            (set(self.dates), {snapshot.day}),
        )
        in_time = (self.since or snapshot.day) <= snapshot.day <= (self.until or snapshot.day)
        return in_time and all(not wanted or wanted & own for wanted, own in choices)


_MEMO = msgspec.json.Decoder(Memo)
_PAGE = 200


class Store:
    """An open book. One of an older format version is read as it is, and upgraded by the first write."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection
        self._memos: dict[str, Memo] = {}
        self._about: dict[str, list[Memo]] = {}
        with plain_errors(path):
            self._version = version_of(connection)

    @classmethod
    def open(cls, path: Path, create: bool = False) -> Self | None:
        """Open a book. None where there is none yet, and none is to be made."""
        connection = connect(path, create)
        return cls(path, connection) if connection else None

    def close(self) -> None:
        """Close the file."""
        self._connection.close()

    def add(self, items: Sequence[MemoCopy | Snapshot]) -> list[Outcome]:
        """Store memos and snapshots in one transaction, and say what became of each."""
        with self._writing():
            return [
                self._add(item) if isinstance(item, MemoCopy) else snapshots.add(self._connection, item)
                for item in items
            ]

    def replace_readings(self, rereadings: Sequence[tuple[str, list[MemoCopy]]]) -> list[Outcome]:
        """Swap stored memos for new readings of their text, whatever their status now is."""
        outcomes: list[Outcome] = []
        with self._writing():
            for memo_id, copies in rereadings:
                stored = self.get(memo_id)
                if (
                    stored is None
                    or stored.origin == "user"
                    or [stored.memo] == [copy.memo for copy in copies]
                ):
                    outcomes += ["already_there"] * len(copies)
                    continue
                self._delete(memo_id)
                added = map(self._add, copies)
                outcomes += ["replaced" if outcome == "added" else outcome for outcome in added]
        return outcomes

    def remove(self, item_id: str) -> list[tuple[str, MemoCopy | Snapshot]]:
        """Delete a memo or a snapshot by its id, or all the snapshots of a root, and return them."""
        with self._writing():
            if stored := self.get(item_id):
                self._delete(item_id)
                return [(item_id, stored)]
            return [(each.id, each) for each in snapshots.remove(self._connection, item_id)]

    def contradicted(self, new: Snapshot) -> list[Snapshot]:
        """The stored snapshots that adding one would replace."""
        return snapshots.contradicted(self.snapshots(new.root), new)

    def about(self, root: str) -> list[Memo]:
        """The memos that name a root. Until `forget`, each memo is one object under all its roots."""
        if root not in self._about:
            self._about[root] = self._fetch_about(root)
        return self._about[root]

    def _fetch_about(self, root: str) -> list[Memo]:
        rows = self._query(
            "SELECT id, memo, origin FROM tags JOIN memos ON id = memo_id WHERE kind = 'root' AND value = ?",
            root,
        )
        for memo_id, memo, origin in rows:
            if memo_id not in self._memos:
                self._memos[memo_id] = _with_origin(self._decode(memo), origin)
        return [self._memos[memo_id] for memo_id, _, _ in rows]

    def forget(self) -> None:
        """Drop the memos that were kept in memory."""
        self._memos.clear()
        self._about.clear()

    def snapshots(self, root: str | None = None) -> list[Snapshot]:
        """The snapshots of a root, or of all roots, by date."""
        with plain_errors(self.path):
            return snapshots.of_root(self._connection, root) if self._version > 1 else []

    def adjusted_since(self, ticker: str, day: datetime.date) -> list[str]:
        """At least the roots that deliver a ticker, and were adjusted on or after a day."""
        with plain_errors(self.path):
            if self._version > 1:
                return index.adjusted_since(self._connection, ticker, day)
            return index.adjusted_in_version_1(self._connection, ticker)

    def determinations_citing(self, number: int) -> list[str]:
        """The roots of the memos that determine cash, and cite a memo."""
        with plain_errors(self.path):
            return index.determinations_citing(self._connection, number)

    def holds(self, number: int) -> bool:
        """Whether the memo with a number is in the book."""
        return bool(self._query("SELECT 1 FROM memos WHERE id = ?", str(number)))

    def roots(self) -> list[str]:
        """Every root that a memo or a snapshot names."""
        of_snapshots = " UNION SELECT root FROM statements" if self._version > 1 else ""
        rows = self._query(f"SELECT DISTINCT value FROM tags WHERE kind = 'root'{of_snapshots}")
        return [root for (root,) in rows]

    def count(self, origin: Origin) -> int:
        """The number of memos that were parsed, or supplied by the user."""
        return int(self._query("SELECT count(*) FROM memos WHERE origin = ?", origin)[0][0])

    def find(self, wanted: Filter) -> Iterator[tuple[str, MemoCopy]]:
        """Memos by date, with their ids. They come a page at a time, so a slow reader holds no lock."""
        conditions, values = wanted.as_sql()
        after = ("", "")
        while rows := self._query(
            f"SELECT ifnull(date, ''), id, memo, text, origin FROM memos "
            f"WHERE ifnull(date, '') >= ? AND (ifnull(date, ''), id) > (?, ?) {conditions} "
            f"ORDER BY ifnull(date, ''), id LIMIT {_PAGE}",
            after[0],
            *after,
            *values,
        ):
            after = rows[-1][:2]
            yield from (
                (memo_id, MemoCopy(self._decode(memo), text, origin))
                for _, memo_id, memo, text, origin in rows
            )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with plain_errors(self.path):
            if self._version < FORMAT_VERSION:
                upgrade(self._connection)
                self._version = FORMAT_VERSION
            with transaction(self._connection):
                yield
        self.forget()

    def _add(self, copy: MemoCopy) -> Outcome:
        memo_id = identity(copy.memo)
        stored = self.get(memo_id)
        if stored:
            if replace(stored.memo, source="") == replace(copy.memo, source=""):
                return "already_there"
            if stored.origin == "user" and copy.origin != "user" and not stored.memo.flagged:
                return "kept_users"
            # A user's copy needs a status as good; that the text was cut short does not count against it.
            new, old = copy_rank(copy.memo), copy_rank(stored.memo)
            if new.status < old.status or (new < old and copy.origin != "user"):
                return "kept_better"
            self._delete(memo_id)
        self._insert(memo_id, replace(copy, text=copy.text or (stored.text if stored else None)))
        return "replaced" if stored else "added"

    def _insert(self, memo_id: str, copy: MemoCopy) -> None:
        memo = copy.memo
        date = memo.date.isoformat() if memo.date else None
        row = (
            memo_id,
            memo.number,
            date,
            memo.status,
            copy.origin,
            jsonlines.encode(memo).decode(),
            copy.text,
        )
        self._connection.execute("INSERT INTO memos VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        tickers = {ticker for terms in memo.terms for ticker in shares_by_ticker(terms.deliverable or ())}
        tags = {("root", root) for root in memo.roots} | {("event", event) for event in memo.events}
        tags |= {("ticker", reading) for ticker in tickers for reading in ticker_meanings(ticker)}
        self._connection.executemany(
            "INSERT INTO tags VALUES (?, ?, ?)", [(*tag, memo_id) for tag in sorted(tags)]
        )
        index.index_memo(self._connection, memo_id, memo)

    def get(self, memo_id: str) -> MemoCopy | None:
        """The memo with an id, if the book holds it."""
        rows = self._query("SELECT memo, text, origin FROM memos WHERE id = ?", memo_id)
        return MemoCopy(self._decode(rows[0][0]), *rows[0][1:]) if rows else None

    def _delete(self, memo_id: str) -> None:
        self._connection.execute("DELETE FROM tags WHERE memo_id = ?", (memo_id,))
        self._connection.execute("DELETE FROM memos WHERE id = ?", (memo_id,))

    def _query(self, query: str, *values: str) -> list[Any]:
        with plain_errors(self.path):
            return self._connection.execute(query, values).fetchall()

    def _decode(self, stored: str) -> Memo:
        try:
            return _MEMO.decode(stored)
        except (msgspec.DecodeError, TypeError) as error:
            raise BookError(
                f"{self.path}: a memo in the book is damaged ({error}). Restore it from a backup."
            ) from None


def _with_origin(memo: Memo, origin: Origin) -> Memo:
    """A stored memo, with a warning if the user supplied it."""
    if origin != "user":
        return memo
    return replace(memo, warnings=(*memo.warnings, findings.USER_SUPPLIED(memo=memo.label).as_warning()))
