"""Put memos in the book, find them and take them out. Each memo is stored whole or not at all."""

import datetime
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

import msgspec
from msgspec.structs import replace

from occadj import jsonlines
from occadj.book.database import connect, plain_errors, transaction
from occadj.contracts.basis import USER_SUPPLIED
from occadj.deliverables import shares_by_ticker
from occadj.errors import BookError
from occadj.model import Memo, Notice
from occadj.sources.copy import Copy, Origin, identity, quality
from occadj.symbols.tickers import readings

Outcome = Literal["added", "already_there", "replaced", "kept_better", "kept_users"]
_MEMO = msgspec.json.Decoder(Memo)
_PAGE = 200


class Filter(NamedTuple):
    root: str | None = None
    ticker: str | None = None
    event: str | None = None
    status: str | None = None
    since: datetime.date | None = None
    until: datetime.date | None = None
    origin: Origin | None = None


class Book:
    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection

    @classmethod
    def open(cls, path: Path, create: bool = False) -> Self | None:
        connection = connect(path, create)
        return cls(path, connection) if connection else None

    def close(self) -> None:
        self._connection.close()

    def add(self, copies: Sequence[Copy]) -> list[Outcome]:
        with plain_errors(self.path), transaction(self._connection):
            return [self._add(copy) for copy in copies]

    def replace_readings(self, rereadings: Sequence[tuple[str, list[Copy]]]) -> list[Outcome]:
        """Swap stored memos for new readings of their text, whatever their status now is."""
        outcomes: list[Outcome] = []
        with plain_errors(self.path), transaction(self._connection):
            for memo_id, copies in rereadings:
                stored = self._get(memo_id)
                if (
                    stored is None
                    or stored.origin == "user"
                    or [stored.memo] == [copy.memo for copy in copies]
                ):
                    outcomes += ["already_there"] * len(copies)
                    continue
                self._delete(memo_id)
                outcomes += [
                    "replaced" if (outcome := self._add(copy)) == "added" else outcome for copy in copies
                ]
        return outcomes

    def remove(self, memo_id: str) -> Copy | None:
        with plain_errors(self.path), transaction(self._connection):
            stored = self._get(memo_id)
            self._delete(memo_id)
        return stored

    def about(self, root: str) -> list[Memo]:
        rows = self._query(
            "SELECT memo, origin FROM tags JOIN memos ON id = memo_id WHERE kind = 'root' AND value = ?", root
        )
        return [_marked(self._decode(memo), origin) for memo, origin in rows]

    def holds(self, number: int) -> bool:
        return bool(self._query("SELECT 1 FROM memos WHERE id = ?", str(number)))

    def roots(self) -> list[str]:
        return [root for (root,) in self._query("SELECT DISTINCT value FROM tags WHERE kind = 'root'")]

    def count(self, origin: Origin) -> int:
        return int(self._query("SELECT count(*) FROM memos WHERE origin = ?", origin)[0][0])

    def find(self, wanted: Filter) -> Iterator[tuple[str, Copy]]:
        """Memos by date, with their ids. They come a page at a time, so a slow reader holds no lock."""
        conditions, values = _conditions(wanted)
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
                (memo_id, Copy(self._decode(memo), text, origin)) for _, memo_id, memo, text, origin in rows
            )

    def _add(self, copy: Copy) -> Outcome:
        memo_id = identity(copy.memo)
        stored = self._get(memo_id)
        if stored:
            if replace(stored.memo, source="") == replace(copy.memo, source=""):
                return "already_there"
            if stored.origin == "user" and copy.origin != "user" and not stored.memo.flagged:
                return "kept_users"
            # A user's word needs a status as good; that the text was cut short does not count against it.
            ranks = 1 if copy.origin == "user" else 2
            if quality(copy.memo)[:ranks] < quality(stored.memo)[:ranks]:
                return "kept_better"
            self._delete(memo_id)
        self._insert(memo_id, replace(copy, text=copy.text or (stored.text if stored else None)))
        return "replaced" if stored else "added"

    def _insert(self, memo_id: str, copy: Copy) -> None:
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
        tags |= {("ticker", reading) for ticker in tickers for reading in readings(ticker)}
        self._connection.executemany(
            "INSERT INTO tags VALUES (?, ?, ?)", [(*tag, memo_id) for tag in sorted(tags)]
        )

    def _get(self, memo_id: str) -> Copy | None:
        rows = self._query("SELECT memo, text, origin FROM memos WHERE id = ?", memo_id)
        return Copy(self._decode(rows[0][0]), *rows[0][1:]) if rows else None

    def _delete(self, memo_id: str) -> None:
        self._connection.execute("DELETE FROM tags WHERE memo_id = ?", (memo_id,))
        self._connection.execute("DELETE FROM memos WHERE id = ?", (memo_id,))

    def _query(self, statement: str, *values: str) -> list[Any]:
        with plain_errors(self.path):
            return self._connection.execute(statement, values).fetchall()

    def _decode(self, stored: str) -> Memo:
        try:
            return _MEMO.decode(stored)
        except (msgspec.DecodeError, TypeError) as error:
            raise BookError(
                f"{self.path}: a memo in the book is damaged ({error}). Restore it from a backup."
            ) from None


def _marked(memo: Memo, origin: Origin) -> Memo:
    if origin != "user":
        return memo
    notice = Notice(
        USER_SUPPLIED, f"The terms of {memo.label} were supplied as JSON, not read from OCC's text."
    )
    return replace(memo, warnings=(*memo.warnings, notice))


def _conditions(wanted: Filter) -> tuple[str, list[str]]:
    clauses, values = [], []
    tags: dict[str, Sequence[str | None]] = {
        "root": [wanted.root],
        "event": [wanted.event],
        "ticker": sorted(readings(wanted.ticker)) if wanted.ticker else [],
    }
    for kind, choices in tags.items():
        if chosen := [choice for choice in choices if choice]:
            marks = ", ".join("?" * len(chosen))
            clauses.append(
                f"AND id IN (SELECT memo_id FROM tags WHERE kind = '{kind}' AND value IN ({marks}))"
            )
            values += chosen
    columns = {
        "status =": wanted.status,
        "origin =": wanted.origin,
        "date >=": wanted.since,
        "date <=": wanted.until,
    }
    for test, value in columns.items():
        if value:
            clauses.append(f"AND {test} ?")
            values.append(str(value))
    return " ".join(clauses), values
