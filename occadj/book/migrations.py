"""Bring a book of format version 1 up to date, in one transaction."""

import sqlite3
from contextlib import suppress

import msgspec

from occadj.book.database import FORMAT_VERSION, TABLES_OF_VERSION_2, transaction, version_of
from occadj.book.index import index_memo
from occadj.model import Memo


def upgrade(connection: sqlite3.Connection) -> None:
    """Upgrade the book. Version 2 only adds tables and tags, so the memos are not rewritten."""
    with transaction(connection):
        if version_of(connection) == FORMAT_VERSION:  # Another process was first.
            return
        for statement in TABLES_OF_VERSION_2:
            connection.execute(statement)
        for memo_id, stored in connection.execute("SELECT id, memo FROM memos"):
            with suppress(msgspec.DecodeError, TypeError):  # A damaged memo is reported when it is asked for.
                index_memo(connection, memo_id, msgspec.json.decode(stored, type=Memo))
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
