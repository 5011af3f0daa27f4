"""A book of an older format is read as it is, and upgraded whole or not at all."""

import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

import occadj
from occadj.book.database import address_of
from tests.support import FIXTURES, memo_path
from tests.support.commands import finish, start, wait_until
from tests.support.notices import adjustment_text, shares


@pytest.fixture(params=[1, 2])
def old_version(request):
    return request.param


@pytest.fixture
def old_book(book, old_version):
    book.parent.mkdir()
    with closing(sqlite3.connect(book)) as connection:
        connection.executescript((FIXTURES / "stored" / f"book-v{old_version}.sql").read_text())
    return book


def version(book):
    with closing(sqlite3.connect(book)) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def test_reading_does_not_write(run, old_book):
    before = old_book.read_bytes()
    for command in (["list"], ["terms", "--history"], ["show", "BRVK1"], ["settle", "BRVK1"]):
        assert run(*command).records
    assert (old_book.read_bytes(), list(old_book.parent.iterdir())) == (before, [old_book])


def test_both_versions_find_an_event_by_the_delivered_ticker(run, write, old_book):
    split = adjustment_text(90500, "6/1/2023", "ZQ", "BRVK2", shares(9, "BRVK"), "Merger").replace(
        "6/1/2023", "1/3/2023"
    )
    later = adjustment_text(90501, "6/1/2023", "BRVK2", "BRVK2", shares(3, "BRVK"), "Reverse Split")
    run("add", write("a.txt", split), write("b.txt", later))
    assert (version(old_book), run("settle", "BRVK1").status) == (3, 3)
    with closing(sqlite3.connect(old_book)) as connection:
        connection.executescript("DROP TABLE deliveries; DROP TABLE statements; PRAGMA user_version = 1")
    assert run("settle", "BRVK1").status == 3
    run("add", memo_path("whole-split"))
    assert (version(old_book), run("settle", "BRVK1").status) == (3, 3)


def test_a_kill_in_the_middle_of_the_upgrade(run, old_book, old_version):
    backup = run("list", "--full").out
    # A reader's lock holds the writer inside its transaction, so the kill cannot come too late.
    with closing(sqlite3.connect(old_book, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT count(*) FROM memos").fetchall()
        adding = start("add", memo_path("whole-split"), stdout=subprocess.DEVNULL)
        wait_until(old_book.with_name("book.sqlite-journal").exists)
        adding.kill()
        assert finish(adding).status == -signal.SIGKILL
    assert (run("list", "--full").out, version(old_book)) == (backup, old_version)
    run("add", memo_path("whole-split"))
    assert (len(run("list").records), version(old_book)) == (len(backup.splitlines()) + 1, 3)


def test_an_upgrade_keeps_every_record(run, old_book):
    backup = run("list", "--full").records
    run("add", "--root", "ZQ1", "--deliverable", "7 ZQ", "--effective", "2031-01-02")
    assert (version(old_book), run("list", "--full").records[:-1]) == (3, backup)


def test_reading_keeps_the_locks_of_the_calling_process(book):
    occadj.Book().add(memo_path("stock-merger"))
    rival = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    with closing(sqlite3.connect(book, isolation_level=None)) as own:
        own.execute("BEGIN IMMEDIATE")
        assert occadj.settle("BRVK1").memo == 90001
        tried = subprocess.run([sys.executable, "-c", rival, book], capture_output=True, text=True)
    assert "locked" in tried.stderr


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\server\ops share\book.sqlite"), "file:////server/ops%20share/book.sqlite"),
        (PureWindowsPath(r"C:\data\book.sqlite"), "file:///C:/data/book.sqlite"),
        (PurePosixPath("/data/a?b#c"), "file:///data/a%3Fb%23c"),
    ],
)
def test_the_address_of_a_book_has_no_host(path, address):
    assert address_of(path) == address
