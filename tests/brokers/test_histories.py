"""A broker's history is settled without complaint, unless its own rows contradict the ledger."""

import json

import pytest

from tests.support import FIXTURES

PUT = "XYZ210115P00020000"
TASTYTRADE = "Date,Type,Sub Type,Action,Symbol,Quantity,Value"
SCHWAB = "Date,Action,Symbol,Quantity,Fees & Comm,Amount"
ROBINHOOD = "Activity Date,Instrument,Description,Trans Code,Quantity,Amount"
# Three puts at 20 are assigned: 300 shares for $6,000.
ASSIGNED = {
    TASTYTRADE: f"2021-01-15,Receive Deliver,Assignment,,{PUT},3,0",
    SCHWAB: f"01/15/2021,Assigned,{PUT},3,,",
    ROBINHOOD: "1/15/2021,XYZ,XYZ 1/15/2021 Put $20.00,OASGN,3,",
}


@pytest.fixture
def settle(run, write):
    """The result of `settle --totals` on a file with these lines."""
    return lambda *lines: run("settle", "--totals", "--activity", write("history", "\n".join(lines)))


def delivered(shares, amount, ticker="XYZ"):
    return f"2021-01-15,Receive Deliver,Buy to Open,BUY_TO_OPEN,{ticker},{shares},{amount}"


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (TASTYTRADE, []),
        (TASTYTRADE, [delivered(300, -6005)]),
        (TASTYTRADE, [delivered(100, -2000), delivered(200, -4000)]),
        (TASTYTRADE, [delivered(300, -6000, "NEWNAME")]),
        (TASTYTRADE, ["2021-01-15,Trade,Buy to Open,BUY_TO_OPEN,XYZ,40,-760"]),
        (SCHWAB, ["01/15/2021,Sell,XYZ,320,,6000", "01/19/2021,Buy,XYZ,300,,-6000"]),
        (ROBINHOOD, ["1/20/2021,ABC,Cash Div: R/D 2021-01-04 P/D 2021-01-20 - 9 shares at 1,CDIV,,$9"]),
    ],
)
def test_rows_that_agree_or_say_nothing(settle, header, rows):
    result = settle(header, *rows, ASSIGNED[header])
    assert (result.status, result.record["net_cash"]) == (0, "-6000.00")


@pytest.mark.parametrize(
    ("header", "row", "said"),
    [
        (TASTYTRADE, delivered(30, -6000), "30 XYZ for $6,000.00 on line 3"),
        (TASTYTRADE, delivered(300, -9000), "300 XYZ for $9,000.00"),
        (TASTYTRADE, delivered(75, -6000, "ABC"), "75 ABC"),
        (SCHWAB, "01/19/2021,Buy,XYZ,30,,-6000", "30 XYZ"),
        (ROBINHOOD, "1/15/2021,XYZ,3 XYZ Options Assigned,Buy,30,", "30 XYZ"),
    ],
)
def test_shares_that_contradict_an_assignment(settle, header, row, said):
    result = settle(header, ASSIGNED[header], row)
    assert (result.status, result.record["net_cash"], result.record["shares"]) == (1, None, [])
    assert "line 2" in result.err and said in result.err


@pytest.mark.parametrize("shares", [500, 100])
def test_a_spread_may_be_booked_gross_or_net(settle, shares):
    exercised = "2021-01-15,Receive Deliver,Exercise,,XYZ210115P00025000,2,0"
    assert settle(TASTYTRADE, ASSIGNED[TASTYTRADE], exercised, delivered(shares, "")).status == 0


@pytest.mark.parametrize(("cash", "status"), [("154.90", 0), ("77.45", 1)])
def test_the_cash_of_a_deliverable_is_compared(settle, cash, status):
    rows = "OPASN,2021-01-12,AIV1210115P00045000,2,0", f"OPCSH,2021-01-12,AIV1210115P00045000,2,{cash}"
    assert settle("activity_type,date,symbol,qty,net_amount", *rows).status == status


@pytest.mark.parametrize(
    "path", sorted((FIXTURES / "tables" / "histories").iterdir()), ids=lambda path: path.name
)
def test_no_sample_contradicts_itself(run, path):
    assert "the file shows" not in run("settle", "--activity", path).err


@pytest.mark.parametrize(("cause", "status"), [("expiration.", 0), ("frobbing", 1)])
def test_tastytrades_older_history_gives_the_action_in_words(settle, cause, status):
    header = "Date,Type,Action,Symbol,Description,Quantity,Average Price,Call or Put"
    row = f"2021-01-15,Receive Deliver,,{PUT},Removal of option due to {cause},1,0,PUT"
    assert settle(header, row).status == status


@pytest.mark.parametrize("symbol", ["", "the usual puts"])
def test_an_assignment_without_its_option_is_never_skipped(settle, symbol):
    result = settle(TASTYTRADE, ASSIGNED[TASTYTRADE].replace(PUT, symbol))
    assert result.status == 1 and "not an option symbol" in result.err


def transactions(*extras, **envelope):
    row = {
        "symbol": PUT,
        "transaction-sub-type": "Assignment",
        "quantity": "3",
        "transaction-date": "2021-01-15",
    }
    return json.dumps({"data": {"items": [row | extra for extra in extras]}, **envelope})


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        (transactions({"id": 1}, {"id": 2, "reverses-id": 1}), "reverses"),
        (transactions({"account-number": "A"}, pagination={"total-pages": 4}), "1 of 4 pages"),
    ],
)
def test_a_reversal_or_a_missing_page_voids_the_totals(settle, reply, said):
    result = settle(reply)
    assert (result.status, {each["net_cash"] for each in result.records}) == (1, {None})
    assert said in result.err


FUNDS = (
    f'<StmtFunds><StatementOfFundsLine symbol="{PUT}" date="20210119" activityCode="ASSIGN" '
    'tradeQuantity="3"/></StmtFunds>'
)
TRADES = f'<Trades><Trade symbol="{PUT}" dateTime="20210115162000" quantity="3" notes="A"/></Trades>'


@pytest.mark.parametrize("sections", [FUNDS.replace("0119", "0115"), TRADES, FUNDS + TRADES])
def test_ibkr_lists_an_assignment_in_either_section_or_both(settle, sections):
    result = settle(f"<FlexQueryResponse>{sections}</FlexQueryResponse>")
    assert (result.status, result.record["net_cash"]) == (0, "-6000.00")
