"""Kills, full disks and rivals, with real processes."""

import ctypes
import os
import resource
import signal
import sqlite3
import subprocess
from contextlib import closing

import pytest

from tests.support import memo_path, memo_text
from tests.support.commands import finish, spawn, start, wait_until

COUNT = 1200
READERS = [("list",), ("show", "BRVK1"), ("price", "BRVK1", "--quote", "BRVK=1"), ("settle", "BRVK1")]
PR_CAPBSET_DROP, CAP_DAC_OVERRIDE = 24, 1


@pytest.fixture
def many(write):
    def folder(first, count=COUNT):
        text = memo_text("stock-merger")
        for start_at in range(first, first + count, 40):
            memos = (text.replace("#90001", f"#{number}") for number in range(start_at, start_at + 40))
            write(f"{first}/{start_at}.txt", "\n".join(memos))
        return str(first)

    return folder


def whole_memos(book):
    """How many memos the book holds, having seen that each has its text and all its tags."""
    listed = spawn("list", "--full")
    assert listed.status == 0
    assert all(record["text"] and record["terms"] for record in listed.records)
    with closing(sqlite3.connect(book)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        tags = connection.execute("SELECT count(*) FROM tags GROUP BY memo_id").fetchall()
    assert tags == [(4,)] * len(listed.records)  # ALDM, BRVK1, merger and BRVK
    return len(listed.records)


def test_a_kill_in_the_middle_of_a_write(book, many):
    spawn("add", memo_path("stock-merger"))
    folder = many(10_000)
    # A reader's lock holds the writer inside its transaction, so the kill cannot come too late.
    with closing(sqlite3.connect(book, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT count(*) FROM memos").fetchall()
        adding = start("add", folder, stdout=subprocess.DEVNULL)
        wait_until(book.with_name("book.sqlite-journal").exists)
        adding.kill()
        assert finish(adding).status == -signal.SIGKILL
    assert whole_memos(book) == 1
    assert spawn("add", folder).status == 0
    assert whole_memos(book) == COUNT + 1


def test_a_full_disk(book, many):
    spawn("add", memo_path("stock-merger"))
    room = book.stat().st_size + 300_000
    result = spawn(
        "add", many(10_000), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    assert result.status == 1
    assert "disk is full" in result.err and "Traceback" not in result.err
    assert 1 + len(result.records) == whole_memos(book) < COUNT


def test_two_adds_beside_a_reader(book, many):
    adding = [start("add", folder, stdout=subprocess.DEVNULL) for folder in (many(10_000), many(10_600))]
    while any(process.poll() is None for process in adding):
        assert spawn("list", "--symbol", "BRVK1").status == 0
    assert [finish(process).status for process in adding] == [0, 0]
    assert whole_memos(book) == COUNT + 600


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("PRAGMA application_id = 1329808193; PRAGMA user_version = 4;", "upgrade occadj"),
        ("CREATE TABLE recipes (name TEXT);", "not an occadj book"),
        (None, "not an occadj book"),
    ],
)
def test_a_newer_or_foreign_file_is_left_untouched(run, book, script, said):
    book.parent.mkdir()
    if script:
        with closing(sqlite3.connect(book)) as connection:
            connection.executescript(script)
    else:
        book.write_text("my notes\n")
    before = book.read_bytes()
    for command in [("add", memo_path("stock-merger")), ("remove", "90001"), *READERS]:
        result = run(*command)
        assert result.status == 1 and said in result.err
    assert (book.read_bytes(), list(book.parent.iterdir())) == (before, [book])


def test_reading_creates_nothing(run, tmp_path):
    for command in [
        *READERS,
        ("parse", memo_path("WCC1")),
        ("adjust", "ABC240119C5", "--since", "2023-01-03"),
    ]:
        run(*command)
    assert list(tmp_path.iterdir()) == []


def obey_permissions():
    """Root writes to read-only files, unless it gives that right up."""
    if os.getuid() == 0:
        ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0)


def test_a_read_only_book(book):
    spawn("add", memo_path("stock-merger"))
    book.chmod(0o444)
    book.parent.chmod(0o555)
    try:
        assert [spawn(*command, preexec_fn=obey_permissions).status for command in READERS] == [0] * 4
        refused = spawn("add", memo_path("WCC1"), preexec_fn=obey_permissions)
    finally:
        book.parent.chmod(0o755)
    assert refused.status == 1 and "read-only" in refused.err


@pytest.fixture
def unread():
    """A pipe whose reader has left, as `head -1` does."""
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("output_format", ["json", "csv", "table"])
def test_add_stores_everything_though_nobody_reads_it(run, many, unread, output_format):
    assert spawn("add", many(10_000, 240), "--format", output_format, stdout=unread).status == 0
    assert len(run("list").records) == 240


def test_add_has_stored_everything_when_its_first_line_is_read(run, many):
    adding = start("add", many(10_000))
    assert "10000" in adding.stdout.readline()
    assert len(run("list").records) == COUNT
    adding.stdout.close()
    assert finish(adding).status == 0


@pytest.mark.parametrize("closed", [(), (1,), (1, 2)], ids=["2>&1 | head", ">&-", ">&- 2>&-"])
def test_add_goes_on_after_a_message_that_nobody_reads(run, many, write, unread, closed):
    files = [write("empty.txt", ""), many(10_000, 240)]
    result = spawn("add", *files, stdout=unread, stderr=unread, preexec_fn=lambda: [*map(os.close, closed)])
    assert (result.status, len(run("list").records)) == (1, 240)


@pytest.mark.parametrize("output_format", ["json", "table"])
def test_remove_takes_everything_out_though_nobody_reads_it(run, many, unread, output_format):
    run("add", many(10_000, 40))
    ids = [5, *range(10_000, 10_039)]  # There is no memo 5.
    result = spawn("remove", *ids, "--format", output_format, stdout=unread, stderr=unread)
    assert (result.status, run("list").record["number"]) == (1, 10_039)
