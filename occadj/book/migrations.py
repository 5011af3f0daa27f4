"""Bring a book of an older format version up to date, in one transaction."""

import sqlite3
from contextlib import suppress

import msgspec

from occadj.book.database import FORMAT_VERSION, TABLES_OF_VERSION_2, transaction, version_of
from occadj.book.index import index_memo
from occadj.model import Memo


def upgrade(connection: sqlite3.Connection) -> None:
    """Upgrade the book. No stored memo or snapshot is rewritten.

    Version 2 adds tables and tags. Version 3 adds fields, with defaults, that occadj 0.2 cannot read.
    """
    with transaction(connection):
        if version_of(connection) == 1:  # Another process may have been first.
            _add_snapshots_and_index(connection)
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _add_snapshots_and_index(connection: sqlite3.Connection) -> None:
    for statement in TABLES_OF_VERSION_2:
        connection.execute(statement)
    for memo_id, stored in connection.execute("SELECT id, memo FROM memos"):
        with suppress(msgspec.DecodeError, TypeError):  # A damaged memo is reported when it is asked for.
            index_memo(connection, memo_id, msgspec.json.decode(stored, type=Memo))
