"""Position files as people have them: cells that name the option, odd spellings, and replies in part."""

import json

import pytest

from occadj.brokers.activity import ActivityFile
from occadj.errors import InputError

CALL, PUT = "XYZ210115C00050000", "XYZ210115P00045000"


@pytest.mark.parametrize(
    "content",
    [
        f"Fund,StockTicker,SecurityName,Shares\nF,XYZ,Third Company,900\nF,{CALL},THIRD CLL OPT,2",
        f"What,Qty\n{CALL},2",
        "Position,Ticker,Qty\nXYZ,XYZ,900\nXYZ Jan 15 '21 $50 Call,XYZ,2",
        f"Ticker,Name,Share Quantity\n{CALL},XYZ US 01/15/21 C50,2.0",
        "Ticker,Expiry,Strike,Qty\nXYZ,2021-01-15,50C,2",
        "Desk,Root,Expiry,Strike,Put/Call,Qty\nA,XYZ,2021-01-15,50,Call,2\nTotal,,,50,,2",
        f'Symbol,Qty,Note\n{CALL},2,"Rolled in May,\nfor $1,200,000, or so"',
        f"Symbol,Qty,Rolled From\n{CALL},2,{PUT}",
        f"Symbol,Name,Qty\n{CALL},Third Company Jan 21 Call,2",
        '[{"conid": 1, "position": 2, "avgPrice": 1, "description": "XYZ JAN2021 50 C [' + CALL + ' 100]"}]',
    ],
)
def test_two_calls(held, content):
    assert held(content) == [(CALL, 2)]


def test_a_symbol_under_any_name_outranks_the_ticker_and_a_rounded_strike(held):
    header = "Position,Ticker,Expiration,Strike,Type,Qty"
    assert held(f"{header}\nXYZ1 Jan 15 '21 $52.50 Call,XYZ,1/15/21,$53,Call,2") == [
        ("XYZ1210115C00052500", 2)
    ]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (f"Line,Ticker,Expiry,Strike,Type,Qty\n{CALL},XYZ,2021-01-15,51,Call,2", "two strikes"),
        (f"Symbol,Qty,Hedge\nABC,50,\nXYZ,100,{PUT}", "shows an option"),
        (f"Symbol,Desk,Amount\n{CALL},North,600", "which cell is the quantity"),
        ("Symbol,Qty\nXYZA152105000.U,2", "not an option symbol"),
    ],
)
def test_what_is_not_sure_is_reported(read, content, said):
    holdings, (message,) = read(content)
    assert not holdings and said in message


def test_a_share_class_after_a_space(held):
    assert held("Symbol,Qty\nBRK B 18SEP26 470 P,1") == [("BRKB260918P00470000", 1)]


@pytest.mark.parametrize("notes", [('"', '"'), ('"open', 'see "a"')])
def test_a_stray_quote_swallows_no_row(read, notes):
    with pytest.raises(InputError, match=r"line 2: a quotation mark .* line 3"):
        read(f"Symbol,Qty,Note\n{CALL},1,{notes[0]}\n{PUT},2,{notes[1]}\n")


def statement(day, *rows):
    return "\n".join((f"Position Statement for 1 (ira7c) on {day} 16:00:00", "Instrument,Qty,Days", *rows))


@pytest.mark.parametrize(
    ("day", "row", "symbol"),
    [
        ("2/10/15", "100 MAR 15 42 CALL,+1,39", "XYZ150320C00042000"),
        ("2/10/15", "100 MAR 15 115 PUT,+1,38", "XYZ150320P00115000"),
        ("11/3/14", "100 DEC 14 21 CALL,+1,47", "XYZ141220C00021000"),
        ("8/4/14", "100 (Weeklys) AUG2 14 50.5 PUT,+1,5", "XYZ140808P00050500"),
        ("3/30/15", "100 (Weeklys) APR1 15 50 PUT,+1,4", "XYZ150402P00050000"),
    ],
)
def test_thinkorswim_names_a_series_by_its_month(held, day, row, symbol):
    assert held(statement(day, "XYZ,,", row)) == [(symbol, 1)]


def test_a_month_that_the_days_do_not_confirm_is_reported(read):
    holdings, (message,) = read(statement("2/10/15", "XYZ,,", "100 (Quarterlys) MAR 15 42 CALL,+1,49"))
    assert not holdings and "no expiration" in message


def test_a_group_may_open_with_a_count_of_shares(held):
    rows = "ABC,,", "ABACUS,0,", "XYZ,+100,", "THIRD COMPANY,+100,", "100 15 JAN 21 50 CALL,-1,37"
    assert held(statement("12/9/20", *rows)) == [(CALL, -1)]


def ofx(lists, name="Third", currency="USD"):
    return (
        f"<OFX><CURDEF>{currency}<ACCTID>1{lists}<SECLIST><OPTINFO><SECINFO><UNIQUEID>A<SECNAME>{name}"
        f"<TICKER><![CDATA[{CALL}]]></TICKER></SECINFO><STRIKEPRICE>50,000</OPTINFO></SECLIST></OFX>"
    )


def position(extra=""):
    return f"<INVPOSLIST><POSOPT><UNIQUEID>A<UNITS>3,000{extra}</POSOPT></INVPOSLIST>"


def test_ofx_has_literal_text_and_decimal_commas(held):
    assert held(ofx(position())) == [(CALL, 3)]


@pytest.mark.parametrize(
    ("default", "own", "is_foreign"),
    [("CAD", "", True), ("USD", "<CURSYM>CAD", True), ("CAD", "<CURSYM>USD", False)],
)
def test_ofx_gives_a_currency(read, default, own, is_foreign):
    (row,), _ = read(ofx(position(own), currency=default))
    assert bool(row.findings) == is_foreign


def test_ofx_lists_assignments(write):
    closure = "<CLOSUREOPT><DTTRADE>20210115120000<UNIQUEID>A<OPTACTION>{}<UNITS>2</CLOSUREOPT>".format
    content = ofx(f"<INVTRANLIST>{closure('ASSIGN')}{closure('EXPIRE')}</INVTRANLIST>{position()}")
    (row,) = ActivityFile(write("file.ofx", content))
    assert (row.option.osi, row.contracts, row.side, str(row.date)) == (CALL, 2, "assigned", "2021-01-15")


@pytest.mark.parametrize(
    "content",
    [
        "[]",
        '{"positions": "null"}',
        '{"data": {"items": []}}',
        "<FlexQueryResponse><FlexStatement><OpenPositions/></FlexStatement></FlexQueryResponse>",
        ofx("<INVPOSLIST></INVPOSLIST>"),
    ],
)
def test_an_account_without_positions_is_an_answer(held, content):
    assert held(content) == []


def test_a_reply_without_a_list_of_positions_is_no_empty_account(read):
    with pytest.raises(InputError, match="no positions were found"):
        read('{"securitiesAccount": {"accountNumber": "1"}}')


def page(symbol, **fields):
    account = {"accountId": "1", "Position": [{"osiKey": symbol, "quantity": 1}], **fields}
    return {"PortfolioResponse": {"AccountPortfolio": [account]}}


TRADESTATION = {
    "AccountID": "1",
    "AssetType": "STOCKOPTION",
    "Symbol": CALL,
    "LongShort": "Long",
    "Quantity": "1",
}


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        (page(CALL, totalPages=2), "1 of 2 pages"),
        ({"positions": [{"symbol": CALL, "qty": 1}], "next_page_token": "a"}, "another page follows"),
        ({"Positions": [TRADESTATION], "Errors": [{"AccountID": "77"}]}, "77"),
        ({"Positions": [], "Errors": [{"AccountID": "77"}]}, "77"),
    ],
)
def test_a_reply_in_part_is_reported(read, reply, said):
    _, (message,) = read(json.dumps(reply))
    assert said in message


def test_all_pages_together_are_whole(held):
    assert held(json.dumps([page(CALL, totalPages=2), page(PUT, totalPages=2)])) == [(CALL, 1), (PUT, 1)]
