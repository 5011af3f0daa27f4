"""Files of no declared layout: read right, or not at all."""

import datetime
import io

import openpyxl
import pytest

from occadj.errors import InputError

CALL, PUT = "XYZ210115C00050000", "XYZ210115P00045000"


@pytest.mark.parametrize(
    "content",
    [
        f"Date,Symbol,Side,Quantity\n2020-12-08,{CALL},Buy,1",
        f"Date,Symbol,Quantity,Price\n2020-12-07,{CALL},1,2\n2020-12-08,{PUT},-1,3",
        f"Trade Date,Symbol,Quantity\n2020-12-07,{CALL},1\n2020-12-08,{CALL},-1",
        f"Trade Date,Symbol,Quantity,Commission\n2020-12-07,{CALL},1,0.65",
        f"Symbol,Action,Quantity\n{CALL},Buy to Open,1\n{PUT},Sell to Close,1",
        f"Symbol,Side,Quantity\n{CALL},Buy,1\n{CALL},Sell,1",
        f"Symbol,Quantity,Date Sold,Proceeds\n{CALL},1,2020-12-08,300",
        f"Symbol,Qty,Status\n{CALL},1,Filled",
        f"When,Symbol,Qty,Side\n2020-12-08,{CALL},1,Sell",
        f"Date,Description,Symbol,Qty\n2020-12-08,Sold 1 at 3.25,{CALL},1",
        f"Open orders\nSymbol,Quantity\n{CALL},1",
        f"As Of,Symbol,Quantity\n2020-12-08,{CALL},1\n2020-12-09,{CALL},1",
        f'{{"orders": [{{"symbol": "{CALL}", "quantity": 1}}]}}',
        f'[{{"orderType": "LIMIT", "legs": [{{"instrument": {{"symbol": "{CALL}"}}, "quantity": 1}}]}}]',
        "OFXHEADER:100\n<OFX><INVTRANLIST><BUYOPT><UNITS>1</BUYOPT></INVTRANLIST></OFX>",
    ],
)
def test_a_history_is_refused(read, content):
    with pytest.raises(InputError, match="history"):
        read(content)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"%PDF-1.7", "PDF"),
        ("!Type:Invst\nD1/1/20", "QIF"),
        ("<html><table></table></html>", "HTML"),
        (b"PAR1\0\0", "Parquet"),
        (b"\x1f\x8b\x08\0", "not a readable .gz"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        ("<a>" * 100, "nested deeper"),
        ("[" * 100_000, "nested deeper"),
        ("<a><b></a>", "not valid XML"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_format_is_refused_by_its_name(read, content, name):
    with pytest.raises(InputError, match=name):
        read(content)


@pytest.mark.parametrize(
    ("header", "long", "short"),
    [
        ("Quantity,Buy/Sell", "1,BUY", "2,SELL"),
        ("Quantity,L/S", "1,L", "2,S"),
        ("Quantity,Long or Short", "1,long", "-2,short"),
        ("Quantity,Position Side", "1,Bought", "2,Written"),
        ("Quantity,Action", "1,Buy to Open", "2,STO"),
        ("Quantity,Short?", "1,N", "2,Y"),
        ("Size,Position", "1,Long", "2,Short"),
        ("Long Qty,Short Qty", "1,", "3,5"),
        ("Quantity,Term", "1,Short", "-2,Long"),
        ("Quantity,Contracts", "100,1", "-200,2"),
        ("Quantity,Type", "1,Call", "2,Cash Secured Put"),
        ("Quantity,Premium Received", "1,", "-2,4.50"),
        ("Position,Desk", "1 Long,a", "2 Short,b"),
    ],
)
def test_the_side(held, header, long, short):
    assert held(f"Symbol,{header}\n{CALL},{long}\n{PUT},{short}") == [(CALL, 1), (PUT, -2)]


@pytest.mark.parametrize("heading", ["Short options", "Puts sold", "Cash-secured puts"])
def test_a_heading_may_give_the_side(held, heading):
    content = f"Symbol,Qty\n{heading}\n{PUT},2\nLong options\n{CALL},1"
    assert held(content) == [(PUT, -2), (CALL, 1)]


@pytest.mark.parametrize(
    ("column", "word"),
    [
        ("Side", "K"),
        ("Dr/Cr", "Cr"),
        ("Stance", "Short"),
        ("Strategy", "Naked put"),
        ("Credit/Debit", "Credit"),
        ("Premium Received", "4.50"),
    ],
)
def test_a_side_that_is_not_understood_stops_the_file(read, column, word):
    with pytest.raises(InputError, match=f'line 3: the column "{column}"'):
        read(f"Symbol,Quantity,{column}\n{CALL},1,\n{PUT},2,{word}")


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("Description", "XYZ JAN 15 2021 $55 CALL", "two strikes, 50 and 55"),
        ("Description", "PUT THIRD COMPANY $50 EXP 01/15/21", "two rights"),
        ("Description", "ABC 15JAN21 50 C", "two roots"),
        ("Description", "XYZ1 15JAN21 50 C", "two roots"),
        ("Description", "Third Company Jan 15 2021 $55 Call", "two strikes"),
        ("Description", "Short call", 'the description says "short"'),
        ("Contracts", "3", "two quantities"),
        ("Type", "Vertical", "may sum up others"),
        ("Desk", "Total", "may sum up other rows"),
        ("Strike", "500", "two strikes"),
        ("Expiry", "2021-02-19", "two expirations"),
        ("Price,Market Value", "3,-600", "is a short's"),
        ("Price,Market Value", "3,60", "does not fit 2 contracts"),
        ("Price,Market Value,Multiplier", "3,600,150", "does not fit 2 contracts"),
        ("Side,Type", "Long,Short", "both long and short"),
        ("Currency", "CAD", "no option that OCC clears"),
    ],
)
def test_what_a_row_states_twice_is_compared(read, header, cells, said):
    holdings, messages = read(f"Symbol,Quantity,{header}\n{CALL},2,{cells}")
    (message,) = messages + [doubt.message for row in holdings for doubt in row.findings]
    assert said in message


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Description", "Covered call sold 1/5/21 at $2"),
        ("Description", "XYZ covered call"),
        ("Description", "CALL THIRD $50 EXP 01/15/21"),
        ("Description", "XYLEMA Jan 15 2021 $50 Call"),
        ("Expiry,Strike", "2021-01-16,50000"),
        ("Last,Market Value", "0.05,3"),
        ("Price,Market Value", "300,600"),
        ("Price,Market Value", '"3,10","620,00"'),
    ],
)
def test_what_agrees_needs_no_review(held, header, cells):
    assert held(f"Symbol,Quantity,{header}\n{CALL},2,{cells}") == [(CALL, 2)]


def test_another_cell_tells_a_strike_in_thousandths(held):
    assert held("Symbol,Name,Qty\nXYZ210115C50000,XYZ 210115 50.00C,1") == [(CALL, 1)]


def test_a_strike_in_an_unconfirmed_spelling_needs_review(read):
    (holding,), _ = read("Symbol,Qty\nXYZ#A1521D500000,1")
    assert (holding.option.osi, holding.findings[0].code.name) == (CALL, "strike_presumed")


@pytest.mark.parametrize(
    ("header", "cell", "hidden", "deliverable"),
    [
        ("Description", "THIRD COMPANY", False, None),
        ("Deliverable", "100 XYZ", False, None),
        ("Description", "CALL THIRD $50 EXP 01/15/21REPS 100 XYZ", False, None),
        ("Symbol", "XYZ 23/100 (US$ 8)", True, "23/100 (US$ 8)"),
        ("Description", "THIRD COMPANY ADJ", True, None),
        ("Description", "CALL THIRD $50 EXP 01/15/21REPS 5 XYZ", True, "5 XYZ"),
        ("Deliverable", "20 XYZ + $8", True, "20 XYZ + $8"),
        ("Multiplier", "150", True, None),
        ("Shares per contract", "23", True, None),
        ("Non-standard", "Y", True, None),
        ("Notes", "adjusted for the merger", True, None),
        ("Flag", "NS", True, None),
    ],
)
def test_a_sign_of_adjustment_hides_the_root(read, header, cell, hidden, deliverable):
    (holding,), _ = read(f"Underlying,Expiry,Strike,Type,Qty,{header}\nXYZ,1/15/21,50,Call,1,{cell}")
    assert (holding.option.osi, holding.root_hidden, holding.deliverable) == (CALL, hidden, deliverable)


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("44211", "210115"),
        ("210115", "210115"),
        ("15/01/2021", "210115"),
        ("2/5/2021", "210205"),
        ("5/2/2021", "210205"),
    ],
)
def test_an_expiry_column(held, cell, day):
    assert held(f"Ticker,Expiry,Strike,C/P,Qty\nXYZ,{cell},50,C,1") == [(f"XYZ{day}C00050000", 1)]


@pytest.mark.parametrize(
    "row",
    [
        "XYZ,,Option,,1",
        "XYZ,,,50,1",
        "XYZ,XYZ Jan 2021 50 Call,,,1",
        "XYZ,Third Company ETF $50 Call of 1/15/21,,,1",
        "XYZ/15F21C50:xcbf,,,,1",
        "XYZ 50c 1/15,,,,1",
        "#REF!,,,,1",
        "/ESZ20,,Future Option,3700,1",
        "XYZ210115C50/55,XYZ Vertical,,,1",
    ],
)
def test_a_sign_of_an_option_is_never_skipped(read, row):
    holdings, (message,) = read(f"Symbol,Description,Type,Strike,Quantity\n{row}")
    assert not holdings and "line 2" in message


@pytest.mark.parametrize(
    "row",
    [
        "QQQQ,NASDAQ 100 COVERED CALL ETF,,,10",
        "11111P111,NOTE CALL 06/15/2025 7.25%,,,1000",
        "XYZ WS,WARRANTS,Warrant,11.5,10",
        f"{CALL} Total,,,,3",
        "Total,,Option,,3",
        "Questions? Call 800-555-0100 before 12/31/2020.",
    ],
)
def test_what_only_resembles_an_option_is_skipped(held, row):
    assert held(f"Symbol,Description,Type,Strike,Quantity\n{CALL},,,,3\n{row}") == [(CALL, 3)]


@pytest.mark.parametrize(
    ("column", "rows", "counts"),
    [
        ("LevelOfDetail", ["1,LOT", "3,SUMMARY", "2,LOT"], [3]),
        ("LevelOfDetail", ["1,LOT", "2,LOT"], [1, 2]),
        ("Open Date", ["3,", "1,2020-06-01", "2,2020-07-01"], [3]),
        ("Open Date", ["1,2020-06-01", "2,2020-07-01"], [1, 2]),
        ("Type", ["3,Position", "1,Lot", "2,Lot"], [3]),
        ("Account", ["1,A", "2,B", "3,Total"], [1, 2]),
    ],
)
def test_lots_and_their_sum_count_once(held, column, rows, counts):
    content = f"Symbol,Quantity,{column}\n" + "".join(f"{CALL},{row}\n" for row in rows)
    assert held(content) == [(CALL, count) for count in counts]


def test_an_option_in_two_kinds_of_table_needs_review(read):
    holdings, _ = read(f"Symbol,Quantity\n{CALL},1\nSymbol,Quantity,Delta\n{CALL},1,0.5")
    assert [bool(holding.findings) for holding in holdings] == [False, True]


def test_titles_give_accounts_and_the_day(read):
    holdings, _ = read(f"As of 2020-12-09\nAccount: A-1\nSymbol,Qty\n{CALL},1\nAccount: A-2\n{CALL},2")
    assert [(row.account, row.day) for row in holdings] == [
        (name, datetime.date(2020, 12, 9)) for name in ("A-1", "A-2")
    ]
    assert read(f"As of 12/09/2020\nSymbol,Qty\n{CALL},1")[0][0].day is None


def test_one_cause_gives_one_message(read):
    _, (message,) = read("Symbol,Quantity\n" + "".join(f"{CALL},{count}.5\n" for count in range(40)))
    assert 'line 2: the quantity "0.5"' in message and "40 rows" in message


def test_a_workbook_with_a_hidden_sheet_and_an_unsaved_formula(read):
    book = openpyxl.Workbook()
    for title, symbols in (("Now", [CALL, "=Old!A2"]), ("Old", [PUT]), ("Trades", [PUT])):
        sheet = book.create_sheet(title)
        for row in (["Symbol", "Quantity"], *([symbol, 1] for symbol in symbols)):
            sheet.append(row)
    book["Old"].sheet_state = "hidden"
    book.save(stream := io.BytesIO())
    holdings, (message,) = read(stream.getvalue())
    assert [holding.option.osi for holding in holdings] == [CALL]
    assert 'line 3: the symbol "=Old!A2" is a formula' in message


def test_a_header_alone_is_an_empty_account(held):
    assert held("Symbol,Quantity\n") == []


def test_the_day_of_the_positions_outranks_that_of_the_download(read):
    (holding,), _ = read(f"As of 2020-12-09\nExported 2021-01-04\nSymbol,Qty\n{CALL},1")
    assert holding.day == datetime.date(2020, 12, 9)


def test_columns_with_affixes(held):
    header = "Underlying,Option Expiry Dt,Strike Px,PutCallInd,Qty"
    assert held(f"{header}\nXYZ,2021-01-15,50,C,1") == [(CALL, 1)]


def test_an_option_in_columns_of_unknown_names_is_reported(read):
    holdings, (message,) = read("Symbol,Verfall,Basis,Art,Quantity\nXYZ,2021-01-15,50,Put,1")
    assert not holdings and 'line 2: "Put" shows an option' in message


@pytest.mark.parametrize("column", ["Close Date", "Exit Date", "Closed"])
def test_a_journal_is_a_history_once_a_row_is_closed(held, column):
    journal = f"Symbol,Qty,Opened,{column}\n{CALL},1,11/23/2020,\n"
    assert held(journal) == [(CALL, 1)]
    with pytest.raises(InputError, match="history"):
        held(f"{journal}{PUT},2,11/23/2020,11/25/2020")


@pytest.mark.parametrize(
    "content",
    [
        "Ticker,Expiry,Call Strike,Put Strike,Qty\nXYZ,2021-01-15,50,,1",
        "Ticker,Expiry,Type,Strike,Qty\nXYZ,2021-01-15,Straddle,55,1\nXYZ,2021-01-15,Call,50,1",
    ],
)
def test_an_option_that_no_row_accounts_for_is_reported(read, content):
    _, (message,) = read(content)
    assert "line 2" in message


def test_a_narrow_table_may_follow_a_wide_one(read):
    holdings, _ = read(f"Account,Desk,Trader,Symbol,Qty\nA,B,C,{CALL},1\nSymbol,Qty\nXYZ,some\n{PUT},-2")
    assert [holding.contracts for holding in holdings] == [1, -2]
