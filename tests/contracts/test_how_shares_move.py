"""When the shares of an exercise move, whether through NSCC, and whether there are any."""

import json

import pytest

from tests.findings.memos import (
    ELECTION_MERGER,
    REVERSE_SPLIT,
    abc1,
    cash_in_lieu,
    determination,
    notice_text,
    settlements_report,
    with_fraction,
)
from tests.support.notices import adjustment_text, shares

ON_MARCH_16 = "The XYZ shares will settle through NSCC on March 16, 2023."
ABOUT_FORTY = adjustment_text(
    90500, "3/1/2023", "ABC", "XYZ1", f"Approximately {shares(40, 'XYZ')}", "Merger"
).replace("Disclaimer", "OCC will delay settlement of the XYZ1 deliverable until it is known.\nDisclaimer")


def codes(record):
    return {warning["code"] for warning in record["warnings"]}


@pytest.fixture
def add(run):
    def add_to_the_book(*texts):
        assert {run("add", "-", stdin=text).record["outcome"] for text in texts} == {"added"}

    return add_to_the_book


@pytest.fixture
def booked(run):
    """The exit status and the ledger of one exercise in a file of activity."""

    def book_one(symbol, day):
        activity = f"Symbol,Contracts,Action,Date\n{symbol},1,exercised,{day}\n"
        result = run("settle", "--activity", "-", stdin=activity)
        return result.status, result.records[0]

    return book_one


@pytest.mark.parametrize("first", [ELECTION_MERGER, ABOUT_FORTY], ids=["unknown", "approximate"])
@pytest.mark.parametrize(
    ("sentence", "exercised", "as_of", "day"),
    [
        (ON_MARCH_16, "2023-03-01", "2023-04-03", "2023-03-16"),
        (ON_MARCH_16, "2023-03-13", "2023-04-03", "2023-03-16"),
        (ON_MARCH_16, "2023-03-15", "2023-04-03", "2023-03-17"),
        (ON_MARCH_16, "2023-03-02", "2023-03-13", None),
        ("", "2023-03-02", "2023-04-03", None),
        ("", "2023-03-15", "2023-04-03", "2023-03-17"),
    ],
)
def test_delayed_shares_settle_on_the_memos_day(run, add, first, sentence, exercised, as_of, day):
    add(first, determination(sentence))
    record = run("settle", "XYZ1240119C30", "--date", exercised, "--as-of", as_of).record
    assert record["shares_settle_on"] == day


def test_cash_that_was_never_delayed_is_not_held_with_the_shares(add, booked):
    parts = f"{shares(40, 'XYZ')} 2) $100.00 Cash"
    first = ABOUT_FORTY.replace(f"Approximately {shares(40, 'XYZ')}", f"1) Approximately {parts}")
    add(
        first.replace("of the XYZ1 deliverable", "of the XYZ component of the XYZ1 deliverable"),
        determination(ON_MARCH_16).replace(shares(40, "XYZ"), f"1) {parts}"),
    )
    _, record = booked("XYZ1240119C30", "2023-03-02")
    assert (record["shares_settle_on"], record["cash_held_until"]) == ("2023-03-16", None)


@pytest.mark.parametrize("exercised", ["2023-03-02", "2023-03-15"])
def test_a_later_memo_on_the_cash_in_lieu_leaves_the_day_of_the_shares(add, booked, exercised):
    counted = determination(ON_MARCH_16.replace("16", "22")).replace(shares(40, "XYZ"), with_fraction(40))
    add(ELECTION_MERGER, counted, cash_in_lieu().replace("#90550", "#90560").replace("March 14", "March 15"))
    _, record = booked("XYZ1240119C30", exercised)
    assert (record["net_cash"], record["shares_settle_on"]) == ("-2975.00", "2023-03-22")


def test_the_determination_alone_shows_that_the_shares_were_delayed(add, booked):
    add(determination())
    _, record = booked("XYZ1240119C30", "2023-03-02")
    assert (record["shares"][0]["quantity"], record["shares_settle_on"]) == ("40", None)


def test_the_ledger_moves_the_strike_with_the_delayed_shares(run, add):
    add(ELECTION_MERGER, determination(ON_MARCH_16))
    words = run("settle", "XYZ1240119C30", "--date", "2023-03-02", "--exercised", "--format", "table").words
    assert "+40 NSCC 2023-03-16" in words and "3,000.00 NSCC 2023-03-16" in words


@pytest.mark.parametrize(("deliverable", "day"), [("20 ABC + $5", "2023-03-06"), ("$500", None)])
def test_other_shares_settle_on_the_regular_day(run, deliverable, day):
    record = run("settle", "ABC1240119C30", "--date", "2023-03-02", "--deliverable", deliverable).record
    assert (record["settles_on"], record["shares_settle_on"]) == ("2023-03-06", day)


def alpaca(*parts):
    deliverables = [
        {
            "type": "equity",
            "symbol": ticker,
            "amount": "20",
            "settlement_method": method,
            "settlement_type": cycle,
        }
        for ticker, method, cycle in parts
    ]
    contract = {"symbol": "ABC1240119C00030000", "root_symbol": "ABC1", "multiplier": "100"}
    return json.dumps(
        {"option_contracts": [contract | {"close_price_date": "2023-06-01", "deliverables": deliverables}]}
    )


def between_brokers(root, day="June 1, 2023"):
    prose = f"{root} exercises now settle broker to broker, since the shares are no longer eligible at NSCC."
    return notice_text(90600, day, root, "Broker-To-Broker Settlement", prose)


# Each of these dates from June 1, 2023.
BETWEEN_BROKERS = {
    "notice": between_brokers("ABC1"),
    "report": settlements_report("2023-06-01", "ABC1", "ABC", 20, method="BTB"),
    "Alpaca": alpaca(("ABC", "BTOB", "T+2")),
}


@pytest.mark.parametrize("source", BETWEEN_BROKERS)
@pytest.mark.parametrize("terms", ["book", "--memo", "--deliverable", "entered", "report"])
def test_broker_to_broker_whatever_the_source_of_the_terms(run, write, add, source, terms):
    add(BETWEEN_BROKERS[source])
    if terms == "book":
        add(REVERSE_SPLIT)
    elif terms == "report":
        add(settlements_report("2023-05-01", "ABC1", "ABC", 20))
    elif terms == "entered":
        run("add", "--root", "ABC1", "--deliverable", "20 ABC", "--effective", "2023-03-01")
    flags = {"--memo": [terms, write("memo.txt", REVERSE_SPLIT)], "--deliverable": [terms, "20 ABC"]}
    settle = ("settle", "ABC1240119C30", "--exercised", *flags.get(terms, ()), "--date")
    before, after = (run(*settle, day) for day in ("2023-05-15", "2023-06-05"))
    assert (before.status, before.record["through_nscc"][0]["quantity"]) == (0, "20")
    assert (after.status, after.record["through_nscc"]) == (0, [])
    assert "broker_to_broker" in codes(after.record) - codes(before.record)
    assert "+20 brokers 2023-06-07" in run(*settle, "2023-06-05", "--format", "table").words


def test_a_notice_on_a_standard_root(add, booked):
    add(between_brokers("ABC"))
    status, record = booked("ABC240119C30", "2023-06-05")
    assert (status, record["through_nscc"], record["shares"][0]["quantity"]) == (0, [], "100")


@pytest.mark.parametrize("source", BETWEEN_BROKERS)
def test_it_lasts_through_a_further_adjustment(add, booked, source):
    further = adjustment_text(90610, "6/12/2023", "ABC1", "ABC1", shares(2, "ABC"), "Reverse Split")
    add(REVERSE_SPLIT, BETWEEN_BROKERS[source], further)
    assert booked("ABC1240119C30", "2023-06-15")[1]["through_nscc"] == []


@pytest.mark.parametrize("source", ["report", "Alpaca"])
def test_a_later_report_shows_that_the_shares_are_back_at_nscc(add, booked, source):
    add(REVERSE_SPLIT, BETWEEN_BROKERS[source], settlements_report("2023-08-01", "ABC1", "ABC", 20))
    _, record = booked("ABC1240119C30", "2023-08-02")
    assert [each["ticker"] for each in record["through_nscc"]] == ["ABC"]


@pytest.mark.parametrize(
    ("root", "ticker", "event"), [("ABC1", "ABC", "Reverse Split"), ("ABCQ", "ABCQ", "Symbol Change")]
)
def test_a_notice_follows_the_shares_to_a_new_root(add, booked, root, ticker, event):
    change = adjustment_text(90610, "6/12/2023", "ABC", root, shares(100, ticker), event)
    add(between_brokers("ABC"), change)
    assert booked(f"{root}240119C30", "2023-06-15")[1]["through_nscc"] == []


def test_a_notice_does_not_pass_to_the_buyers_shares(add, booked):
    merger = adjustment_text(90610, "6/12/2023", "ABC1", "ABC1", shares(7, "XYZ"), "Merger")
    add(REVERSE_SPLIT, between_brokers("ABC1"), merger)
    assert booked("ABC1240119C30", "2023-06-15")[1]["through_nscc"] == [{"ticker": "XYZ", "quantity": "7"}]


def test_a_notice_on_an_earlier_use_of_the_root_does_not_count(add, booked):
    add(between_brokers("ABC1", "June 3, 2013"), REVERSE_SPLIT)
    assert booked("ABC1240119C30", "2023-03-02")[1]["through_nscc"] == [{"ticker": "ABC", "quantity": "20"}]


def test_only_a_snapshot_says_which_of_two_shares(add, booked):
    add(abc1(f"1) {shares(20, 'ABC')} 2) {shares(20, 'XYZ')}", "Distribution"), between_brokers("ABC1"))
    assert booked("ABC1240119C30", "2023-06-05")[1]["through_nscc"] is None
    add(alpaca(("ABC", "CCC", "T+2"), ("XYZ", "BTOB", "T+2")))
    assert booked("ABC1240119C30", "2023-06-05")[1]["through_nscc"] == [{"ticker": "ABC", "quantity": "20"}]


def test_alpacas_longer_cycle_moves_only_the_shares(add, booked):
    add(alpaca(("ABC", "BTOB", "T+5")))
    _, record = booked("ABC1240119C30", "2023-06-05")
    assert (record["settles_on"], record["shares_settle_on"]) == ("2023-06-07", "2023-06-12")


@pytest.mark.parametrize(
    "root", ["SPX", "SPXW", "NANOS", "VIXW", "MGTN", "2SPX", "4RUT", "XSPBW", "BSZ", "3ABC", "4ABC"]
)
def test_what_settles_in_cash_is_never_booked_as_shares(run, root):
    activity = f"Symbol,Contracts,Action,Date\n{root}240119C30,1,exercised,2024-01-19\n"
    assert run("settle", "--activity", "-", stdin=activity).status in (1, 3)
    assert run("settle", f"{root}240119C30", "--exercised", "--date", "2024-01-19").status in (1, 2, 3)


@pytest.mark.parametrize("root", ["1ABC", "2ABC"])
def test_other_flex_options_deliver_shares(booked, root):
    status, record = booked(f"{root}240119C30", "2024-01-19")
    assert (status, record["shares"]) == (0, [{"ticker": "ABC", "quantity": "100"}])


@pytest.mark.parametrize(
    ("option", "ticker", "as_of", "code"),
    [
        ("SPX240119", "SPX", "2024-01-19", "am_settled"),
        ("VIXW240110", "VIX", "2024-01-10", "am_settled"),
        ("SPX140118", "SPX", "2014-01-17", "am_settled"),
        ("SPX240119", "SPX", "2024-01-18", None),
        ("SPXW240119", "SPX", "2024-01-19", None),
        ("OEX240119", "OEX", "2024-01-19", None),
        ("XSPBW240119", "XSPBW", "2024-01-10", "binary_option"),
    ],
)
def test_an_index_quote_that_does_not_give_the_value(run, option, ticker, as_of, code):
    result = run("positions", "-", "--quote", f"{ticker}=50", "--as-of", as_of, stdin=f"{option}C30,1\n")
    assert codes(result.record) & {"am_settled", "binary_option"} == ({code} if code else set())
    assert result.status == (3 if code else 0)
