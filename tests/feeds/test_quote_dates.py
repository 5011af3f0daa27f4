"""Every price has a date wherever its file has one, and never meets terms from across a split."""

import pytest

from tests.support import FIXTURES, memo_path

LAST_NIGHT = FIXTURES / "quotes" / "last-night.csv"
# MRLW becomes MRLW1 on 2023-09-19, and then delivers 4 shares.
SPLIT = ("--memo", memo_path("reverse-split"))
TARN = ("price", "TARN1", "--deliverable", "50 TARN")
PRICES = "Symbol,Price\nTARN,60\n"


def codes(result):
    return {warning["code"] for record in result.records for warning in record["warnings"]}


def test_last_nights_export_is_valued_as_of_last_night(run):
    result = run("positions", LAST_NIGHT, "--quotes", LAST_NIGHT, *SPLIT)
    # (1.40 - 1.00) x 100 x 20
    assert (result.status, result.record["day"], result.record["position_intrinsic"]) == (
        0,
        "2023-09-18",
        "800.00",
    )


def test_a_typed_price_is_not_taken_back_before_the_split(run):
    result = run("positions", LAST_NIGHT, "--quotes", LAST_NIGHT, "--quote", "MRLW=35", *SPLIT)
    # (4 x 35 - 100) x 20
    assert (result.status, result.record["root"], result.record["position_intrinsic"]) == (
        0,
        "MRLW1",
        "800.00",
    )


@pytest.mark.parametrize(
    "command",
    [
        ("positions", LAST_NIGHT, "--quotes", LAST_NIGHT, "--as-of", "2023-09-19"),
        ("positions", "later.csv", "--quotes", LAST_NIGHT),
        ("price", "MRLW1", "--quotes", LAST_NIGHT),
        ("price", "MRLW1", "--quotes", "history.csv"),
        ("price", "MRLW1", "--quotes", LAST_NIGHT, "--quotes", "other.csv"),
        ("price", "MRLW1", "--quotes", "before-the-open.csv"),
    ],
)
def test_a_price_from_before_a_split_needs_review_with_terms_from_after_it(run, write, command):
    write("later.csv", "Positions as of 2023-09-20\nSymbol,Quantity\nMRLW1240119C1,1")
    write("history.csv", "Date,Symbol,Close\n2023-09-18,MRLW,1.40")
    write("other.csv", "Date,Symbol,Close\n2023-09-19,TARN,60")
    write("before-the-open.csv", '"Positions as of 07:15 AM ET, 09/19/2023"\nSymbol,Price\nMRLW,1.40')
    result = run(*command, *SPLIT)
    assert result.status == 3 and "quote_before_event" in codes(result)


def test_an_anticipated_split_counts_too(run, write):
    memo = memo_path("reverse-split").read_text().replace("- REVERSE SPLIT", "- ANTICIPATED REVERSE SPLIT")
    result = run("price", "MRLW1", "--quotes", LAST_NIGHT, "--memo", write("memo.txt", memo))
    assert result.status == 3 and {"anticipated", "quote_before_event"} <= codes(result)


@pytest.mark.parametrize(("effective", "status"), [("2023-09-19", 3), ("2023-09-18", 0)])
def test_a_price_from_before_entered_terms(run, effective, status):
    run("add", "--root", "MRLW1", "--deliverable", "4 MRLW", "--effective", effective)
    result = run("price", "MRLW1", "--quotes", LAST_NIGHT)
    assert (result.status, "quote_before_event" in codes(result)) == (status, bool(status))


def test_an_option_that_expired_before_the_split_is_not_valued_at_the_new_price(run, write):
    held = write("held.csv", "Symbol,Quantity\nMRLW230915C1,1")
    result = run("positions", held, "--quotes", "-", *SPLIT, stdin="Date,Symbol,Close\n2023-09-19,MRLW,35")
    assert result.status == 3 and "quote_after_event" in codes(result)


def test_of_two_exports_the_nearer_gives_the_price(run, write):
    tonight = write("tonight.csv", "Prices as of 2023-09-19\nSymbol,Price\nMRLW,35")
    result = run("price", "MRLW1", "--quotes", tonight, "--quotes", LAST_NIGHT, *SPLIT)
    assert (result.status, result.record["price"], codes(result)) == (0, "1.40", set())


@pytest.mark.parametrize(
    "content",
    [
        f"Closing prices for 2024-03-08\n{PRICES}",
        f"As of,2024-03-08\n{PRICES}",
        f'{PRICES}\n"Date downloaded 03/08/2024 9:02 PM ET"',
        f"{PRICES}\nGenerated at Mar 8 2024 09:00 PM ET",
        f"Holdings as of 2024-03-08\n{PRICES}\nDownloaded 2024-03-12",
        "# closes as of 2024-03-08\nTARN=60",
        "Prices as of 2024-03-08\nTARN,60",
        "Symbol,Last,Time\nTARN,60,2024-03-09T00:30:00Z",
        "Prices as of 2024-03-08\nSymbol,Last,Time\nTARN,60,4:00 PM",
        "Prices as of 2024-03-12\nDate,Symbol,Close\n2024-03-08,TARN,60",
        '{"symbol": "TARN", "lastPrice": 60, "tradeTime": 1709931600000}',
    ],
)
def test_where_the_date_comes_from(run, content):
    result = run(*TARN, "--quotes", "-", stdin=content)
    assert (result.status, result.record["price"], result.record["date"]) == (0, "30.00", "2024-03-08")


@pytest.mark.parametrize("title", ["For the expiration of 2024-04-19", "Prices as of 03/08/2024"])
def test_a_title_that_tells_no_day(run, title):
    result = run(*TARN, "--quotes", "-", stdin=f"{title}\n{PRICES}")
    assert (result.status, result.record["date"]) == (0, None)


FRIDAYS_EXPORT = f"Prices as of 2024-03-08\n{PRICES}"
FRIDAYS_QUOTE = '{"symbol": "TARN", "regularMarketPrice": 60, "regularMarketTime": 1709931600}'


@pytest.mark.parametrize(
    ("content", "as_of", "status", "code"),
    [
        (FRIDAYS_EXPORT, "2024-03-11", 0, "day_old_quote"),
        (FRIDAYS_EXPORT, "2024-03-12", 3, "quote_of_another_day"),
        (FRIDAYS_EXPORT, "2024-03-07", 3, "quote_of_another_day"),
        (FRIDAYS_QUOTE, "2024-03-09", 0, "day_old_quote"),
        (FRIDAYS_QUOTE, "2024-03-11", 3, "quote_of_another_day"),
        ("Symbol,Last,Time\nTARN,60,2024-03-08\nXYZ,5,2024-03-11", "2024-03-11", 0, "day_old_quote"),
        (f"Prices as of 03/08/2024\n{PRICES}", "2024-05-01", 3, "quote_of_another_day"),
    ],
)
def test_another_days_price_never_stands_in_silently(run, content, as_of, status, code):
    result = run(*TARN, "--quotes", "-", "--as-of", as_of, stdin=content)
    assert (result.status, result.record["price"]) == (status, "30.00")
    assert code in codes(result)
