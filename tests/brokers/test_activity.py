import datetime

import pytest

from occadj.brokers.activity import ActivityFile, BadActivity
from occadj.errors import InputError
from tests.support import FIXTURES
from tests.support.workbooks import workbook

TABLES = FIXTURES / "tables"
HEADER = "Account,Symbol,Contracts,Action,Date\n"
EVENTS = [
    ("WCC1210115C00095000", 3, "exercised", "2021-01-08"),
    ("AIV1210115P00045000", 2, "assigned", "2021-01-12"),
]
HISTORIES = (
    "schwab",
    "fidelity",
    "tastytrade",
    "etrade",
    "etrade-activity",
    "robinhood",
    "ibkr-flex",
    "alpaca",
)
LISTS = {
    "short words and signs": "Date;Option;Qty;Type\n"
    "20210108;WCC1210115C95;+3;EX\n20210112;AIV1210115P45;-2;ASN",
    "no action but a side": "Symbol,Qty,Side,Date\n"
    "WCC1210115C95,3,Exercise,44204\nAIV1210115P45,2,A,44208\nTotal,5,,",
    "a workbook with the option in columns": workbook(
        [
            ["Root", "Expiry", "Strike", "P/C", "Quantity", "Event", "Activity Date"],
            ["WCC1", datetime.date(2021, 1, 15), 95, "C", 3, "Auto-exercise", datetime.date(2021, 1, 8)],
            ["AIV1", datetime.date(2021, 1, 15), 45, "P", 2, "Assignment", datetime.date(2021, 1, 12)],
        ]
    ),
    "Alpaca": """[
        {"activity_type": "OPEXC", "symbol": "WCC1210115C00095000", "qty": "-3", "date": "2021-01-08",
         "net_amount": "0"},
        {"activity_type": "OPTRD", "symbol": "WCC", "qty": "69", "date": "2021-01-08"},
        {"activity_type": "OPASN", "symbol": "AIV1210115P00045000", "qty": "2", "date": "2021-01-12"}]""",
}


def events(file):
    return [
        row if isinstance(row, BadActivity) else (row.option.osi, row.contracts, row.side, str(row.date))
        for row in file
    ]


def test_a_plain_list_keeps_its_accounts():
    file = ActivityFile(str(TABLES / "activity.csv"))
    assert events(file) == EVENTS
    assert [(row.line, row.account) for row in file] == [(2, "North"), (3, "South")]


@pytest.mark.parametrize("name", LISTS)
def test_usual_names_and_words(write, name):
    assert events(ActivityFile(write("list", LISTS[name]))) == EVENTS


@pytest.mark.parametrize("broker", HISTORIES)
def test_a_history_gives_its_exercises_and_assignments_once(broker):
    file = ActivityFile(str(TABLES / "histories" / f"{broker}.csv"))
    assert events(file) == EVENTS
    assert file.skipped >= 2


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("WCC1210115C95,3,frobbed,2021-01-08", '"frobbed" is not understood'),
        ("WCC1210115C95,3,,2021-01-08", "is not understood"),
        ("WCC1210115C95,3,assignment cancelled,2021-01-08", "may undo another row"),
        ("WCC1210115C95,-3,exercised,2021-01-08", "only a holder exercises"),
        ("WCC1210115C95,3,closed to avoid assignment,2021-01-08", "may undo another row"),
        ("WCC1210115C95,3,STO then assigned,2021-01-08", "under its own date"),
        ("WCC1210115C95,0,exercised,2021-01-08", "0 contracts"),
        ("WCC1210115C95,1.5,exercised,2021-01-08", "not a whole number"),
        ("WCC1210115C95,3,exercised,soon", '"soon" is not a date'),
        ("WCC1210115C95,3,exercised,1/8/2021", "could be 2021-01-08 or 2021-08-01"),
        ("WCC1,3,exercised,2021-01-08", '"WCC1" is not an option symbol'),
        ("WCC Jan 15 2021 95 Call ADJ,3,exercised,2021-01-08", "only its share"),
    ],
)
def test_a_bad_row_names_its_line_and_account_and_the_rest_go_on(write, row, said):
    bad, good = ActivityFile(
        write("list.csv", f"{HEADER}North,{row}\nSouth,AIV1210115P45,2,assigned,2021-01-12")
    )
    assert (bad.line, bad.account, good.contracts) == (2, "North", 2)
    assert "list.csv, line 2" in str(bad.error) and said in str(bad.error)


def test_the_date_order_can_be_given(write):
    (row,) = ActivityFile(write("list.csv", f"{HEADER}North,WCC1210115C95,3,exercised,8/1/2021"), "dmy")
    assert row.date == datetime.date(2021, 1, 8)


def test_a_file_of_positions_is_refused():
    with pytest.raises(InputError, match="an Action and a Date column"):
        list(ActivityFile(str(TABLES / "plain.csv")))


def test_a_day_without_activity(write):
    assert list(ActivityFile(write("list.csv", HEADER))) == []


def test_an_exercise_without_its_option_is_not_taken_for_shares(write):
    (row,) = ActivityFile(write("list.csv", "Symbol,Qty,Action,Date,Amount\nWCC1,3,exercised,2021-01-08,0"))
    assert isinstance(row, BadActivity)


def test_a_short_position_is_not_exercised(write):
    content = "Symbol,Side,Contracts,Outcome,Date\nWCC1210115C95,Short,3,Exercised,2021-01-08"
    (bad,) = ActivityFile(write("list.csv", content))
    assert "only a holder exercises" in str(bad.error)
