import pytest

from tests.support import FIXTURES, memo_path
from tests.support.workbooks import workbook

YFINANCE = FIXTURES / "tables" / "yfinance.csv"
FILES = {
    "named columns": "Last,Name,Symbol\n32.18,Wesco,WCC\n26.40,Wesco preferred,WCC.PRA\n",
    "no header": "WCC,32.18\nWCC-PA,26.40\n",
    "pairs": "# closes\nWCC=32.18\nWCC PR A=$26.40\n",
    "JSON map": '{"WCC": 32.18, "WCCpA": "26.40"}',
    "JSON Lines": '{"symbol": "WCC", "price": 32.18}\n{"symbol": "WCC^A", "price": 26.40}\n',
    "semicolons and decimal commas": "Symbol;Close\r\nWCC;32,18\r\nWCC PR A;26,40\r\n",
    "tabs in UTF-16": "Symbol\tClose\nWCC\t32.18\nWCC PR A\t26.40\n".encode("utf-16"),
    "Windows-1252": "Symbol,Close,Name\nWCC,32.18,Société\nWCC PR A,26.40,\n".encode("cp1252"),
    "title, blanks, repeated header, footer": (
        'Closing prices\n\nSymbol,Close\nWCC,$32.18\n,\nSymbol,Close\nWCC PR A,26.40\nBIG,"$1,234.50"\nEnd\n'
    ),
    "Close before Adj Close": "Symbol,Adj Close,Close\nWCC,30,32.18\nWCC PR A,18,26.40\n",
    "dates out of order": 'Date,WCC,WCC-PA\n"Dec 9, 2020",32.18,26.40\n08-Dec-20,1,1\n',
    "a workbook": workbook([["Symbol", "Close"], ["WCC", 32.18], ["WCC PR A", 26.4]]),
    "yfinance": YFINANCE.read_text(),
}


@pytest.mark.parametrize("layout", FILES)
def test_a_layout_gives_the_clean_result(run, layout):
    result = run("price", "WCC1", "--quotes", "-", stdin=FILES[layout])
    assert (result.status, result.record["exact"]) == (0, "97.3668")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('Symbol,Close\nAIV,"1,234"\n', 'line 2: "1,234" could be 1234 or 1.234'),
        ("Symbol,Close\nAIV,41.28\nAIV,41.29\n", 'line 3: "AIV" has two different prices'),
        ("Symbol,Close\nAIV,(2)\n", 'line 2: "(2)" is not a price'),
        ("Symbol,Close\nAIV,41,28\n", "line 2: 3 cells under 2 headers"),
        ("Date,Symbol,Close\n12/09/2020,AIV,41.28\n", "--date-order"),
        ("Date,Close\n2020-12-09,41.28\n", "names no ticker"),
        ('Symbol,Close\n"AIV,41.28\nWCC,1\n', "never closed"),
        ('{"AIV": 41.28', "not valid JSON"),
        ('{"AIV": 41.28, "AIV": 42}', '"AIV" has two different values'),
        ("nothing here\n", "no quotes were found"),
        (b"PK\x03\x04broken", "not a readable .xlsx"),
    ],
)
def test_what_is_ambiguous_names_its_cause(run, write, content, said):
    result = run("price", "AIV1", "--quotes", write("quotes.csv", content))
    assert (result.status, result.out) == (1, "")
    assert "quotes.csv" in result.err and said in result.err


def test_the_date_order_can_be_given(run):
    flags = ("price", "AIV1", "--quotes", "-", "--date-order")
    content = "Date,Symbol,Close\n12/09/2021,AIV,41.28\n"
    assert run(*flags, "mdy", stdin=content).record["date"] == "2021-12-09"
    assert run(*flags, "dmy", stdin=content).record["date"] == "2021-09-12"


def test_the_last_day_or_the_day_asked_for(run):
    assert run("price", "WCC1", "--quotes", YFINANCE).record["date"] == "2020-12-09"
    earlier = run("price", "WCC1", "--quotes", YFINANCE, "--as-of", "2020-12-07").record
    assert (earlier["date"], earlier["exact"]) == ("2020-12-07", "96.6134")
    assert (
        "no prices for 2020-12-10" in run("price", "WCC1", "--quotes", YFINANCE, "--as-of", "2020-12-10").err
    )


def test_a_flag_overrides_the_file(run):
    assert run("price", "AIV1", "--quotes", YFINANCE, "--quote", "AIV=100").record["exact"] == "98.7745"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("Symbol,Adj Close\nAIV,4.64\n", "adjusted_prices"),
        ("Symbol,Last,Close\nAIV,41,40\n", "close_not_last"),
    ],
)
def test_an_ambiguous_price_column_warns(run, content, code):
    answer = run("price", "AIV1", "--quotes", "-", stdin=content).record
    assert code in [warning["code"] for warning in answer["warnings"]]


def test_a_series_takes_each_days_terms(run):
    run("add", memo_path("stock-merger"), memo_path("cash-in-lieu-one-line"))
    closes = "Date,BRVK\n2023-02-06,100\n2023-02-13,100\n2023-02-14,100\n"
    result = run("price", "BRVK1", "--series", "--quotes", "-", stdin=closes)
    assert [(row["memo"], row["price"]) for row in result.records] == [
        (None, None),
        (90001, "62.75"),
        (90031, "62.36"),
    ]
    assert result.status == 3


@pytest.mark.parametrize(
    "content",
    [
        "Ticker,Shares,Price,Current Price\nAIV,100,35.00,41.28",
        "Symbol,Last,Net Chng,Close\nAIV,41.28,+.38,40.90",
        "time,open,high,low,close\n1607524200,41,42,40,41.28",
        "Date,Close/Last,Volume\n12/09/2020,$41.28,1000",
    ],
)
def test_the_column_of_the_days_price(run, write, content):
    answer = run("price", "AIV1", "--quotes", f"AIV={write('quotes.csv', content)}", "--as-of", "2020-12-09")
    assert (answer.status, answer.record["legs"][0]["quote"]) == (0, "41.28")


def test_a_zero_in_a_file_may_be_no_price(run):
    assert run("price", "AIV1", "--quotes", "-", stdin="Symbol,Last\nAIV,0.00").status == 3
    assert (
        run("price", "AIV1", "--quotes", "-", "--quote", "AIV=0", stdin="Symbol,Last\nAIV,0.00").status == 0
    )
