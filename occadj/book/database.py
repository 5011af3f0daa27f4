"""The book's SQLite file: its tables, its format version, and its errors in plain words."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath

from occadj import hints
from occadj.errors import BookError

FORMAT_VERSION = 3
APPLICATION_ID = 0x4F434341  # "OCCA"
_WAIT_SECONDS = 60
_TABLES = (
    """CREATE TABLE memos (
    id TEXT NOT NULL PRIMARY KEY,
    number INTEGER,
    date TEXT,
    status TEXT NOT NULL,
    origin TEXT NOT NULL,
    memo TEXT NOT NULL,
    text TEXT
)""",
    """CREATE TABLE tags (
    kind TEXT NOT NULL,
    value TEXT NOT NULL,
    memo_id TEXT NOT NULL,
    PRIMARY KEY (kind, value, memo_id)
) WITHOUT ROWID""",
    "CREATE INDEX tags_of_memo ON tags (memo_id)",
    "CREATE INDEX memos_by_date ON memos (ifnull(date, ''), id)",
)
TABLES_OF_VERSION_2 = (
    """CREATE TABLE statements (
    id TEXT NOT NULL PRIMARY KEY,
    root TEXT NOT NULL,
    statement TEXT NOT NULL
) WITHOUT ROWID""",
    "CREATE INDEX statements_of_root ON statements (root)",
    """CREATE TABLE deliveries (
    root TEXT NOT NULL,
    ticker TEXT NOT NULL,
    last_adjusted TEXT NOT NULL,
    PRIMARY KEY (root, ticker)
) WITHOUT ROWID""",
    "CREATE INDEX deliveries_by_ticker ON deliveries (ticker, last_adjusted)",
)


def connect(path: Path, create: bool) -> sqlite3.Connection | None:
    """Open the book. None where there is none yet, and none is to be made.

    The journal is SQLite's rollback journal, not WAL: readers then create no files, and a book on a
    read-only disk opens. Readers ask for write access all the same, which SQLite drops where it is
    denied, because rolling back after a crash needs it.
    """
    with plain_errors(path):
        if create:
            path.parent.mkdir(parents=True, exist_ok=True)
        elif not path.exists():
            return None
        _refuse_foreign_file(path)
        address = f"{address_of(path.absolute())}?mode={'rwc' if create else 'rw'}"
        connection = sqlite3.connect(address, uri=True, timeout=_WAIT_SECONDS, isolation_level=None)
        try:
            if _has_tables(connection, path):
                return connection
            if create:
                _create_tables(connection, path)
                return connection
        except BaseException:
            connection.close()
            raise
        connection.close()
        return None


def address_of(path: PurePath) -> str:
    r"""A path as SQLite's URI. That takes no host, so the server of `\\server\share` goes into the path."""
    address = path.as_uri()
    return address if address.startswith("file:///") else address.replace("file://", "file:////", 1)


@contextmanager
def transaction(connection: sqlite3.Connection) -> Iterator[None]:
    """Write inside this block: all of it, or nothing."""
    connection.execute("BEGIN IMMEDIATE")
    with connection:
        yield


@contextmanager
def plain_errors(path: Path) -> Iterator[None]:
    """Turn the errors of SQLite and the file system into a `BookError` that names the way out."""
    try:
        yield
    except OSError as error:
        raise BookError(
            f"{path}: the book cannot be opened ({error.strerror}). Choose another with {hints.BOOK}."
        ) from None
    except sqlite3.Error as error:
        raise BookError(f"{path}: {_explain(error)}") from None


def _explain(error: sqlite3.Error) -> str:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return (
            f"the disk is full or failing ({error}). The book keeps what was stored before; "
            "free some space and try again."
        )
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return (
            f"another program has kept the book locked for {_WAIT_SECONDS} seconds. "
            "Try again when it is done."
        )
    if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
        return f"the book or its folder is read-only. Allow writing, or choose another with {hints.BOOK}."
    return f"the book is damaged ({error}). Add the memos, or a backup from {hints.BACKUP}, to a new one."


def _refuse_foreign_file(path: Path) -> None:
    """Refuse another program's database. Merely opening one can change it, so it is opened as immutable.

    The look goes through SQLite: closing the file in any other way drops the locks of this process.
    """
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    try:
        with closing(sqlite3.connect(f"{address_of(path.absolute())}?mode=ro&immutable=1", uri=True)) as look:
            ours = _pragma(look, "application_id") == APPLICATION_ID
    except sqlite3.DatabaseError as error:
        # A book looks damaged in the middle of a write. Opening it properly waits for that, or rolls it back.
        ours = error.sqlite_errorname.startswith("SQLITE_CORRUPT")
        if not ours and error.sqlite_errorname != "SQLITE_NOTADB" and path.is_file():
            raise
    if not ours:
        raise _foreign(path)


def _foreign(path: Path) -> BookError:
    return BookError(
        f"{path}: this is not an occadj book, and was left untouched. Choose another with {hints.BOOK}."
    )


def _pragma(connection: sqlite3.Connection, name: str) -> int:
    return int(connection.execute(f"PRAGMA {name}").fetchone()[0])


def version_of(connection: sqlite3.Connection) -> int:
    """The book's format version; 0 for an empty file."""
    return _pragma(connection, "user_version")


def _has_tables(connection: sqlite3.Connection, path: Path) -> bool:
    version = version_of(connection)
    if version > FORMAT_VERSION:
        raise BookError(
            f"{path}: the book has format version {version}, "
            f"newer than the {FORMAT_VERSION} that this occadj reads. "
            "It was left untouched; upgrade occadj."
        )
    return bool(version)


def _create_tables(connection: sqlite3.Connection, path: Path) -> None:
    with transaction(connection):
        if not _has_tables(connection, path):  # Another process may have been first.
            for statement in (*_TABLES, *TABLES_OF_VERSION_2):
                connection.execute(statement)
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
