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


@pytest.fixture
def restore(run, book):
    """Make the book from its SQL text, or from a backup."""

    def from_file(name):
        if name.endswith(".sql"):
            book.parent.mkdir()
            with closing(sqlite3.connect(book)) as connection:
                connection.executescript((STORED / name).read_text())
        else:
            run("add", STORED / name)

    return from_file


@pytest.mark.parametrize("source", ["book-v1.sql", "backup-v1.jsonl"])
def test_a_book_of_version_1(run, restore, source):
    restore(source)
    assert holds(run("list", "--full").records, stored_records("backup-v1.jsonl", "digest"))
    assert run("settle", "BRVK1").record["cash_per_contract"] == "36.17"
    assert run("price", "AIV1", "--quote", "AIV=41.28").record["sample"] is False


@pytest.mark.parametrize("source", ["book-v2.sql", "backup-v2.jsonl"])
def test_a_book_of_version_2(run, restore, source):
    restore(source)
    assert holds(run("list", "--full").records, stored_records("backup-v2.jsonl", "digest"))
    for root, quotes, terms_from, price in [
        ("BRVK1", ["--quote", "BRVK=50"], "memo", "31.36"),
        ("USO1", ["--quote", "USO=20.70"], "stated", "2.57"),
        ("CRVN", [], "occ_report", "42.75"),
    ]:
        answer = run("price", root, *quotes, "--as-of", "2023-05-01")
        assert (answer.status, answer.record["terms_from"], answer.record["price"]) == (0, terms_from, price)


@pytest.mark.parametrize("source", ["book-v3.sql", "backup-v3.jsonl"])
def test_a_book_of_version_3(run, restore, source):
    restore(source)
    assert holds(run("list", "--full").records, stored_records("backup-v3.jsonl", "digest"))
    delayed = run("settle", "XYZ1240119C30", "--date", "2023-03-02").record
    assert delayed["shares_settle_on"] == "2023-03-16"
    assert run("settle", "DEF1240119C30", "--date", "2023-06-06").record["through_nscc"] == []


@pytest.mark.parametrize(
    "name", ["parse-v1.jsonl", "parse-v1-release-0.2.jsonl", "parse-v1-release-0.3.jsonl"]
)
def test_parse_output_reads_back_whole(run, name):
    assert holds(run("parse", STORED / name).records, stored_records(name, "checks", "evidence"))


def test_parse_output_of_release_0_1_prices(run):
    answer = run("price", "ESTW1", "--memo", STORED / "parse-v1.jsonl", "--quote", "ESTW=21.30")
    assert (answer.status, answer.record["price"]) == (0, "41.16")


def test_parse_output_of_release_0_2_keeps_its_rounding_and_its_postponement(run):
    memos = ["--memo", STORED / "parse-v1-release-0.2.jsonl"]
    # 125 - 0.21584, to the nearest eighth.
    assert run("adjust", "CLDG241220C125", "--since", "2024-09-01", *memos).record["strike"] == "124.75"
    postponed = run("price", "MRLW", "--quote", "MRLW=2", "--as-of", "2023-09-25", *memos)
    assert (postponed.status, postponed.record["price"]) == (0, "2.00")
