"""The Python API: its arguments, the book, and what was released."""

import ast
import datetime
import importlib
import inspect
import re
import shutil
from decimal import Decimal

import pytest
from msgspec.structs import replace

import occadj
from occadj import findings
from occadj.cli.main import COMMANDS
from tests.support import DESK, PROJECT, SOURCES, fixture, memo_path

MERGER = memo_path("stock-merger")


def test_every_command_has_a_function():
    names = ("parse_symbol" if name == "symbol" else name for name in COMMANDS)
    assert all(callable(getattr(occadj, name, None) or getattr(occadj.Book, name)) for name in names)


@pytest.mark.parametrize(
    "day",
    ["2023-02-08", "2023-02-08T23:30:00-05:00", datetime.date(2023, 2, 8), datetime.datetime(2023, 2, 8, 16)],
)
@pytest.mark.parametrize("memos", [MERGER, str(MERGER), fixture("stock-merger"), [MERGER]])
def test_days_floats_and_memos_in_their_usual_forms(day, memos):
    answer = occadj.price("BRVK1", {"BRVK": 0.1}, memos=memos, as_of=day)
    assert (answer.exact, answer.day) == (Decimal("0.06275"), datetime.date(2023, 2, 8))


@pytest.mark.parametrize(
    "call",
    [
        lambda: occadj.price(5),
        lambda: occadj.price("AIV1", [("AIV", 41)]),
        lambda: occadj.price("AIV1", {"AIV": [41]}),
        lambda: occadj.price("AIV1", as_of=20201209),
        lambda: occadj.price("AIV1", memos=[{}]),
        lambda: occadj.price("AIV1", book=5),
        lambda: occadj.settle("AIV1", contracts="3"),
        lambda: occadj.settle("AIV1", contracts=1.5),
        lambda: occadj.parse(None),
        lambda: occadj.parse_text(b"memo"),
        lambda: occadj.terms([1]),
        lambda: occadj.Book().add(None),
    ],
)
def test_a_wrong_type_is_both_kinds_of_error(call):
    with pytest.raises(occadj.OccadjError) as raised:
        call()
    assert isinstance(raised.value, TypeError)


def test_a_folder_goes_on_past_a_bad_file(write):
    write("in/a.txt", "")
    shutil.copy(MERGER, "in/b.txt")
    error, memo = occadj.parse_each("in")
    assert isinstance(error, occadj.OccadjError) and "a.txt" in str(error) and memo.number == 90001


def test_a_bad_row_raises_unless_it_is_asked_for(write):
    file = write(
        "day.csv", (DESK / "exercises.csv").read_text() + "East,NOPE1240119C5,1,exercised,2023-02-08\n"
    )
    with pytest.raises(occadj.OccadjError, match="line 5"):
        occadj.settle_activity(file, memos=MERGER)
    errors = []
    ledger, totals = occadj.settle_activity(file, memos=MERGER, on_error=errors.append)
    assert (len(ledger), len(errors), [total.complete for total in totals]) == (3, 1, [False, True])


def test_the_book(tmp_path):
    book = occadj.Book(tmp_path / "own.sqlite")
    assert (book.list(), book.reread(), book.path.exists()) == ([], [], False)
    assert [each.outcome for each in book.add([MERGER, MERGER])] == ["added", "already_there"]
    book.add_terms("KQ1", "5 KQ", effective="2023-01-03")
    assert [each.changes for each in book.list(symbol=["ALDM", "KQ1"])] == [("KQ1",), ("ALDM → BRVK1",)]
    assert [row.root for row in occadj.adjust_positions(DESK / "positions.csv", book=book, changed=True)] == [
        "BRVK1"
    ] * 2
    assert occadj.reconcile(SOURCES / "memo-index.csv", book=book)[0].memo == 90031
    (tmp_path / "backup.jsonl").write_text("".join(book.backup()))
    assert book.remove(90001)[0].number == 90001 and book.memos() == []
    assert [each.outcome for each in book.add("backup.jsonl")] == ["already_there", "added"]


def test_an_edited_memo_is_checked_again():
    memo = fixture("mixed-merger")
    (terms,) = memo.terms
    wrong = replace(
        terms, deliverable=(replace(terms.deliverable[0], quantity=Decimal(153)), *terms.deliverable[1:])
    )
    (added,) = occadj.Book().add(replace(memo, terms=(wrong,)))
    assert (added.status, added.origin) == ("conflict", "user")


@pytest.mark.parametrize(
    ("module", "names"),
    [
        *{
            "occadj": "Memo OccadjError Price Settlement parse parse_text price settle",
            "occadj.api": "Memo Price Settlement parse parse_text price settle",
            "occadj.errors": "BookError InputError LimitError UnknownSymbolError UsageError",
            "occadj.contracts.basis": "Answer",
            "occadj.contracts.cash": "CashLine Pending",
            "occadj.contracts.pricing": "CarriedTo Leg Price Valuation",
            "occadj.contracts.settlement": "Allocation Settlement Shares",
            "occadj.api.book": "Book",
            "occadj.api.contracts": "adjust price price_series settle show",
            "occadj.api.files": "adjust_positions positions reconcile settle_activity terms",
            "occadj.api.memos": "check parse parse_each parse_text schema",
            "occadj.history.agreement": "Difference",
            "occadj.history.story": "Change MissingMemo Story",
            "occadj.jobs.activity": "AccountTotal Booking",
            "occadj.jobs.carrying": "Adjustment Step",
            "occadj.jobs.carrying_file": "CarriedRow",
            "occadj.jobs.keeping": "Addition",
            "occadj.jobs.listing": "Listing",
            "occadj.jobs.positions": "Position",
            "occadj.jobs.reconciling": "Reconciliation",
            "occadj.jobs.terms_table": "TermsRow",
            "occadj.model": "CallOff Cash CashInLieu Check Evidence Example Extension Formula Memo Notice "
            "PendingFraction Period Recital Record Security StrikeChange SymbolChange Terms",
            "occadj.statements": "Statement",
        }.items()
    ],
)
def test_released_names_stay_at_their_paths(module, names):
    assert all(hasattr(importlib.import_module(module), name) for name in names.split())


def test_an_old_path_gives_the_very_class_that_is_returned():
    from occadj.jobs.carrying import Adjustment, Step

    adjustment = occadj.adjust("ALDM230616C00030000", memos=MERGER)
    assert (type(adjustment), type(adjustment.steps[0])) == (Adjustment, Step)


ANSWER = "symbol,root,memo,memo_date,memo_status,sample,anticipated,complete,"
PRICE = (
    f"{ANSWER}date,price,exact,legs,missing,known,multiplier,deliverable_value,illustration,right,strike,"
    "expiration,strike_amount,in_the_money,intrinsic,break_even,warnings,"
)


@pytest.mark.parametrize(
    ("command", "columns"),
    [
        (["price", "BRVK1"], PRICE),
        (["positions", DESK / "positions.csv"], f"{PRICE}contracts,position_intrinsic,basis,line,"),
        (["show", "BRVK1"], f"{ANSWER}terms,became,timeline,missing_memos,checks,warnings,"),
        (["list"], "id,number,date,subject,events,anticipated,status,symbols,origin,source,"),
        (["add", MERGER], "source,id,number,status,origin,outcome"),
    ],
)
def test_released_columns_keep_their_order(run, command, columns):
    run("add", MERGER)
    assert run(*command, "--format", "csv").out.startswith(columns)


def test_a_file_that_is_named_twice_counts_once(write):
    write("p.csv", "Symbol,Quantity\nXYZ210115C50,2\n")
    held = occadj.positions(["p.csv", "p*.csv", "./p.csv"], {"XYZ": 52})
    assert [position.contracts for position in held] == [2]


def test_python_is_told_of_keywords_and_the_terminal_of_flags(run):
    with pytest.raises(occadj.OccadjError, match='Add since="DATE"'):
        occadj.adjust("ALDM230616C30")
    assert "Add --since DATE" in run("adjust", "ALDM230616C30").err


FLAG = re.compile(r"(?<!`)\B--[a-z]{3}|`occadj [a-z]")
FUNCTIONS = [name for name in occadj.__all__ if inspect.isfunction(getattr(occadj, name))]


def test_no_message_below_the_cli_spells_a_flag():
    package = PROJECT / "occadj"
    files = [path for path in package.rglob("*.py") if package / "cli" not in path.parents]
    spelt = [
        (path.name, node.value)
        for path in files
        if path.name not in ("hints.py", "findings.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Constant) and FLAG.search(str(node.value))
    ]
    spelt += [(name, code.message) for name, code in findings.catalogue().items() if "--" in code.message]
    assert spelt == []


def test_a_cut_index_is_a_warning_in_python_too(write):
    header, row = (SOURCES / "memo-index.csv").read_text().splitlines()[:2]
    with pytest.warns(occadj.OccadjWarning, match="cuts an export off") as caught:
        occadj.reconcile(write("index.csv", "\n".join([header, *[row] * 2500])), memos=MERGER)
    assert [each.message.code for each in caught] == ["index_cut"]


@pytest.mark.parametrize(
    "name", [name for name in occadj.__all__ if inspect.isfunction(getattr(occadj, name))]
)
def test_each_function_describes_its_arguments(name):
    function = getattr(occadj, name)
    described = " ".join(re.findall(r"(?m)^ +([a-z_, ]+):", function.__doc__)).replace(",", " ").split()
    assert sorted(described) == sorted(inspect.signature(function).parameters)
