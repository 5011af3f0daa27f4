"""What a user stored with an earlier release opens whole."""

import json
import sqlite3
from contextlib import closing

import pytest

from tests.support import FIXTURES

STORED = FIXTURES / "stored"


def holds(found, stored):
    """Whether all that was stored is there; a later release may add fields and checks."""
    if isinstance(stored, dict):
        return all(name in found and holds(found[name], value) for name, value in stored.items())
    if isinstance(stored, list):
        return len(found) == len(stored) and all(map(holds, found, stored))
    return found == stored


def stored_records(name, *but):
    records = map(json.loads, (STORED / name).read_text().splitlines())
    return [{field: value for field, value in record.items() if field not in but} for record in records]


@pytest.mark.parametrize("source", ["book-v1.sql", "backup-v1.jsonl"])
def test_a_book_of_version_1(run, book, source):
    if source.endswith(".sql"):
        book.parent.mkdir()
        with closing(sqlite3.connect(book)) as connection:
            connection.executescript((STORED / source).read_text())
    else:
        run("add", STORED / source)
    assert holds(run("list", "--full").records, stored_records("backup-v1.jsonl", "digest"))
    assert run("settle", "BRVK1").record["cash_per_contract"] == "36.17"
    assert run("price", "AIV1", "--quote", "AIV=41.28").record["sample"] is False


def test_parse_output_of_version_1(run):
    assert holds(
        run("parse", STORED / "parse-v1.jsonl").records,
        stored_records("parse-v1.jsonl", "checks", "evidence"),
    )
    answer = run("price", "ESTW1", "--memo", STORED / "parse-v1.jsonl", "--quote", "ESTW=21.30")
    assert (answer.status, answer.record["price"]) == (0, "41.16")
