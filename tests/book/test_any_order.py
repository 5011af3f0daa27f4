"""The book's history depends on what was added, and never on the order of adding."""

import datetime
import tempfile
from itertools import groupby
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import occadj
from tests.findings.memos import settlements_report

DAYS = [datetime.date(2023, 6, day) for day in (5, 6, 7, 8, 9, 12, 13)]
# A source gives one number of shares for a day.
SIGHTINGS = st.dictionaries(
    st.tuples(st.sampled_from(DAYS), st.sampled_from(["report", "typed"])),
    st.sampled_from([20, 30]),
    min_size=3,
).flatmap(lambda said: st.permutations(sorted(said.items())))


def book_of(folder, name, sightings):
    book = occadj.Book(folder / name)
    for (day, source), count in sightings:
        if source == "typed":
            book.add_terms("ABC1", f"{count} ABC", effective=day)
        else:
            (folder / "report.txt").write_text(settlements_report(str(day), "ABC1", "ABC", count))
            book.add(folder / "report.txt")
    return book


def restored(book, backup):
    file = book.path.with_suffix(".jsonl")
    file.write_text("".join(backup))
    book.add(file)
    return book


def history(book):
    return occadj.terms(["ABC1"], history=True, book=book)


def changes(counts):
    """The days on which the number of shares changes."""
    return [next(run) for _, run in groupby(counts.items(), key=lambda pair: pair[1])]


@settings(max_examples=30)
@given(SIGHTINGS, st.integers(1, 13))
def test_any_order_gives_the_same_history_also_through_a_backup(sightings, cut):
    with tempfile.TemporaryDirectory() as name:
        folder, cut = Path(name), min(cut, len(sightings) - 1)
        wanted = history(book_of(folder, "by-date", sorted(sightings)))
        true = {day: count for (day, _), count in sorted(sightings)}  # What was typed outranks the report.
        assert changes({row.first_day: row.quantity for row in wanted}) == changes(true)
        first = book_of(folder, "first", sightings[:cut])
        backup = list(first.backup())
        assert history(book_of(folder, "first", sightings[cut:])) == wanted
        assert history(restored(book_of(folder, "rest", sightings[cut:]), backup)) == wanted
        assert history(restored(occadj.Book(folder / "new"), first.backup())) == wanted


def test_a_late_report_inside_a_run_holds_for_its_own_day_alone(tmp_path):
    said = [((DAYS[place], "report"), count) for place, count in [(0, 20), (2, 20), (4, 20), (1, 30)]]
    book = book_of(tmp_path, "book", said)
    prices = [occadj.price("ABC1", {"ABC": 10}, as_of=day, book=book).price for day in DAYS[:5]]
    assert prices == [2, 3, 2, 2, 2]


def enter(run, deliverable, *flags, day="2023-06-05"):
    return run("add", "--root", "ABC1", "--deliverable", deliverable, "--effective", day, *flags)


@pytest.mark.parametrize(
    ("newer", "said"), [(["30 ABC"], "(30 ABC)"), (["20 ABC", "--multiplier", "20"], "multiplier 20")]
)
def test_a_backup_names_the_entered_terms_that_it_replaces(run, newer, said):
    enter(run, "20 ABC")
    backup = run("list", "--full").out
    assert "was replaced" not in enter(run, *newer).err
    result = run("add", "-", stdin=backup)
    assert result.record["outcome"] == "replaced"
    assert "ABC1: the deliverable that you had entered for 2023-06-05" in result.err and said in result.err


def test_a_backup_leaves_terms_that_were_entered_for_another_day(run):
    enter(run, "20 ABC")
    enter(run, "20 ABC", day="2023-06-09")
    backup = run("list", "--full").out
    enter(run, "30 ABC", day="2023-06-07")
    assert "replaced" not in run("add", "-", stdin=backup).err
    assert [row["quantity"] for row in run("terms", "--history").records] == ["20", "30", "20"]
