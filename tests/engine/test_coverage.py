"""Whether the shares held cover short calls. ABC1 delivers 20 ABC from March 1, 2023."""

import datetime
from decimal import Decimal

import pytest

import occadj
from occadj.brokers.positions import PositionFile
from occadj.brokers.shares import ShareHoldings
from tests.brokers.test_layouts import EXPORTS, TABLES
from tests.findings.memos import REVERSE_SPLIT, SPLIT, abc1
from tests.support.notices import shares

SPIN_OFF = abc1(f"1) {shares(100, 'ABC')} 2) {shares(25, 'XYZ')}", "Distribution")
WITH_SHARES = [name for name in EXPORTS if "1200" in (TABLES / name).read_text().replace(",", "")]


@pytest.fixture
def coverage(run, write):
    def counts(export, *flags, memo=REVERSE_SPLIT, status=0):
        arguments = "--coverage", "--as-of", "2023-06-15", "--memo", write("memo.txt", memo)
        result = run("positions", "-", *arguments, *flags, stdin=export)
        assert result.status == status, result.err
        return [tuple(row[key] for key in ("ticker", "owed", "held", "short_by")) for row in result.records]

    return counts


def test_adjusted_and_standard_calls_draw_on_the_same_shares(coverage):
    export = "Symbol,Quantity\nABC,150.5\nABC1240119C5,-3\nABC240119C50,-1\n"
    assert coverage(export) == [("ABC", "160", "150.5", "9.5")]


def test_only_short_calls_that_can_be_assigned_count(coverage):
    others = "ABC1240119C6,5\nABC1240119P5,-5\nABC1230519C5,-5\nSPX240119C4000,-1\n"
    assert coverage(f"Symbol,Quantity\nABC1240119C5,-1\n{others}ABC,20\n") == [("ABC", "20", "20", "0")]


def test_each_account_stands_alone(coverage):
    export = "Account,Symbol,Quantity\nA1,ABC,500\nB2,ABC1240119C5,-1\nA1,ABC1240119C5,-2\n"
    assert coverage(export) == [("ABC", "20", "0", "20"), ("ABC", "40", "500", "0")]


def test_a_spin_off_needs_both_shares(coverage):
    export = "Symbol,Quantity\nABC,200\nXYZ,49\nABC1240119C5,-2\n"
    assert coverage(export, memo=SPIN_OFF) == [("ABC", "200", "200", "0"), ("XYZ", "50", "49", "1")]


@pytest.mark.parametrize(
    ("memo", "expected"),
    [
        (REVERSE_SPLIT, [("ABC", "20", None, None)]),
        (SPLIT, [("ABC", "200", None, None)]),
        (SPIN_OFF, [("ABC", "100", "100", "0"), ("XYZ", "25", None, None)]),
    ],
    ids=["reverse split", "split", "spin-off"],
)
def test_shares_from_before_an_event_are_not_compared(coverage, memo, expected):
    export = "Symbol,Quantity\nABC,100\nABC240119C50,-1\n"
    assert coverage(export, "--since", "2023-02-01", memo=memo, status=3) == expected


def test_unknown_terms_leave_the_sum_open(coverage):
    export = "Symbol,Quantity\nABC,500\nABC1240119C5,-1\nABC2240119C5,-1\n"
    assert coverage(export, status=3) == [("ABC", None, "500", None)]


@pytest.mark.parametrize(
    ("rows", "held"),
    [
        ("ABC,30,\nABC,10,2022-01-03\nABC,20,2022-02-03", "30"),
        ("ABC,10,2022-01-03\nABC,20,2022-02-03", "30"),
        ("ABC,15,\nABC,15,", "30"),
        ("ABC,-30,", "-30"),
        ("ABC,40,\nABC,10,2022-01-03", None),
    ],
)
def test_lots_count_once(coverage, rows, held):
    export = f"Symbol,Quantity,Date Acquired\n{rows}\nABC1240119C5,-1,\n"
    assert coverage(export, status=0 if held else 3)[0][2] == held


@pytest.mark.parametrize("name", WITH_SHARES)
def test_each_layout_gives_its_shares(name):
    found = ShareHoldings()
    list(PositionFile(str(TABLES / name), None, found))
    assert found.held(EXPORTS[name][1], "XYZ").quantity == 1200


@pytest.mark.parametrize(("held", "is_mentioned"), [("ABC,50\n", True), ("ABC,60\n", False), ("", False)])
def test_the_ordinary_view_mentions_too_few_shares(run, write, held, is_mentioned):
    flags = "--as-of", "2023-06-15", "--memo", write("memo.txt", REVERSE_SPLIT), "--quote", "ABC=50"
    export = f"Symbol,Quantity\n{held}ABC1240119C5,-3\n"
    result = run("positions", "-", *flags, "--format", "table", stdin=export)
    assert result.status == 0
    assert ("short calls would deliver 60" in " ".join(result.err.split())) == is_mentioned


def test_expired_calls_are_counted_and_the_header_stays(run):
    result = run("positions", "-", "--coverage", "--csv", stdin="ABC,100\nABC200117C5,-3\n")
    assert (result.status, result.out) == (0, "account,ticker,owed,held,short_by,complete,warnings\n")
    assert "1 row of short calls had expired" in result.err


def test_from_python(write):
    export = write("held.csv", "Symbol,Quantity\nABC,50\nABC1240119C5,-3\n")
    (row,) = occadj.coverage(
        export, memos=[write("memo.txt", REVERSE_SPLIT)], as_of=datetime.date(2023, 6, 15)
    )
    assert (row.owed, row.held, row.short_by, row.complete) == (Decimal(60), Decimal(50), Decimal(10), True)
