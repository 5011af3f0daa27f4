"""An answer that relies on a named book's being empty is not complete, if there is no such book."""

import shlex

import pytest

import occadj
from occadj.errors import BookError
from tests.findings.memos import REVERSE_SPLIT, settlements_report
from tests.support import codes

TYPO = ("--book", "boook.sqlite")


@pytest.fixture(autouse=True)
def files(write):
    write("memo.txt", REVERSE_SPLIT)
    write("held.csv", "Symbol,Quantity\nDEF240119C30,1\n")
    write("activity.csv", "Symbol,Contracts,Action,Date\nDEF240119C30,1,exercised,2023-06-15\n")
    write("report.txt", settlements_report("2023-06-15", "ABC1", "ABC", 20))
    write("index.csv", "number,post date,ex/eff date,title\n1,Jan-03-2023,,Notice\n")


@pytest.mark.parametrize(
    ("command", "by_default", "mistyped"),
    [
        ("list", 0, 3),
        ("list --format table", 0, 3),
        ("list --full", 0, 1),
        ("add --reread", 0, 3),
        ("remove 90500", 1, 1),
        ("terms", 0, 3),
        ("terms --pending", 0, 3),
        ("reconcile index.csv", 0, 3),
        ("reconcile report.txt", 0, 3),
        ("adjust DEF240119C30 --since 2023-01-03", 0, 3),
        ("adjust --positions held.csv --since 2023-01-03", 0, 3),
        ("positions held.csv --quote DEF=50", 0, 3),
        ("settle --activity activity.csv", 0, 3),
        ("price DEF1 --quote DEF=50", 1, 1),
        ("show DEF1", 1, 1),
        # A memo on another root says nothing of this one.
        ("positions held.csv --quote DEF=50 --memo memo.txt", 0, 3),
        ("price ABC1 --quote ABC=50 --memo memo.txt", 0, 0),
        ("adjust ABC240119C30 --memo memo.txt", 0, 0),
        ("terms --memo memo.txt", 0, 0),
        ("reconcile report.txt --memo memo.txt", 0, 0),
        ("settle DEF1 --deliverable '20 DEF'", 0, 0),
        ("price AIV1 --quote AIV=40", 0, 0),
    ],
)
def test_each_command(run, tmp_path, command, by_default, mistyped):
    assert run(*shlex.split(command)).status == by_default
    result = run(*shlex.split(command), *TYPO)
    assert result.status == mistyped and "boook.sqlite: there is no book here" in result.err
    assert not list(tmp_path.rglob("*.sqlite"))


def test_add_starts_a_named_book(run):
    assert (run("add", "memo.txt", *TYPO).status, run("list", *TYPO).record["number"]) == (0, 90500)


@pytest.mark.parametrize(
    "ask",
    [
        lambda book: occadj.adjust("DEF240119C30", since="2023-01-03", book=book),
        lambda book: occadj.adjust_positions("held.csv", since="2023-01-03", book=book)[0],
        lambda book: occadj.positions("held.csv", {"DEF": 50}, book=book)[0],
        lambda book: occadj.settle_activity("activity.csv", book=book)[0][0],
    ],
)
def test_from_python(ask, recwarn):
    assert [ask(book).complete for book in (None, occadj.Book())] == [True, True]
    for book in ("boook.sqlite", occadj.Book("boook.sqlite")):
        assert not ask(book).complete and "no_book" in codes(ask(book))


def test_python_gives_no_empty_backup():
    assert list(occadj.Book().backup()) == []
    with pytest.raises(BookError, match="nothing to back up"):
        occadj.Book("boook.sqlite").backup()


@pytest.mark.parametrize("ask", [occadj.Book.list, lambda book: occadj.terms(book=book)])
def test_python_warns_of_an_empty_list(ask):
    with pytest.warns(match="there is no book here"):
        assert ask(occadj.Book("boook.sqlite")) == []
