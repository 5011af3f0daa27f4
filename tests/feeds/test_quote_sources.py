import datetime
import gzip
from decimal import Decimal

import pytest

from occadj import limits
from occadj.errors import InputError
from occadj.feeds.quote_files import read_quote_files

DAY = datetime.date(2020, 12, 9)
BAR = '"o": 40, "h": 42, "l": 39, "c": 41.28'
OHLC = "Date,Open,High,Low,Close"
# The content, whether it needs `AIV=`, its day, and whether its closes are adjusted for splits.
SOURCES = {
    "Bloomberg": ("Security,PX_LAST\nAIV US Equity,41.28\nAIV LN Equity,7", False, None, False),
    "Excel's dates": ("Date,Symbol,Close\n44173,AIV,40\n44174,AIV,41.28", False, DAY, False),
    "pandas": (",AIV,WCC\n2020-12-09,41.28,32.18", False, DAY, False),
    "pandas as JSON": ('{"AIV": {"1607472000000": 41.28}}', False, DAY, False),
    "stooq in bulk": ("<TICKER>,<PER>,<DATE>,<CLOSE>,<VOL>\nAIV.US,D,20201209,41.28,5", False, DAY, True),
    "stooq": (f"{OHLC},Volume\n2020-12-09,40,42,39,41.28,5", True, DAY, True),
    "Yahoo": (f"{OHLC},Adj Close\n2020-12-09,40,42,39,41.28,5.2", True, DAY, True),
    "Nasdaq": ("Date,Close/Last\n12/09/2020,$41.28\n11/30/2020,$40", True, DAY, True),
    "dates and prices": ("2020-12-08,40\n2020-12-09,41.28", True, DAY, False),
    "Schwab": (
        '{"AIV": {"symbol": "AIV", "quote": {"closePrice": 40, "lastPrice": 41.28}}}',
        False,
        None,
        False,
    ),
    "Schwab's candles": (
        '{"candles": [{"close": 41.28, "datetime": 1607493600000}], "symbol": "AIV"}',
        False,
        DAY,
        True,
    ),
    "Polygon's bars": (
        f'{{"ticker": "AIV", "adjusted": true, "results": [{{{BAR}, "t": 1607490000000}}]}}',
        False,
        DAY,
        True,
    ),
    "Polygon's day": (
        f'{{"adjusted": false, "results": [{{"T": "AIV", {BAR}, "t": 1607547600000}}]}}',
        False,
        DAY,
        False,
    ),
    "Polygon's close": ('{"from": "2020-12-09", "symbol": "AIV", "close": 41.28}', False, DAY, True),
    "Polygon's snapshot": (
        f'{{"tickers": [{{"ticker": "AIV", "prevDay": {{"c": 1}}, "day": {{{BAR}}}}}]}}',
        False,
        None,
        False,
    ),
    "Polygon's flat file": (
        gzip.compress(b"ticker,close,window_start\nAIV,41.28,1607490000000000000"),
        False,
        DAY,
        False,
    ),
    "Alpaca": (f'{{"bars": {{"AIV": [{{{BAR}, "t": "2020-12-09T05:00:00Z"}}]}}}}', False, DAY, False),
    "Yahoo's chart": (
        '{"chart": {"result": [{"meta": {"symbol": "AIV", "regularMarketPrice": 9}, '
        '"timestamp": [1607524200], "indicators": {"quote": [{"close": [41.279998779296875]}]}}]}}',
        *(False, DAY, True),
    ),
}


@pytest.mark.parametrize("source", SOURCES)
def test_a_source(write, source):
    content, is_unnamed, day, adjusted = SOURCES[source]
    file = read_quote_files(["AIV=" * is_unnamed + write("quotes", content)])
    assert file.day_for(None) == day
    assert file.on(day).match(["AIV"]) == {"AIV": Decimal("41.28")}
    assert (file.source_of("AIV", DAY).split_adjusted, bool(file.findings)) == (adjusted, adjusted)
    assert file.source_of("XYZ", DAY) is None


def test_undated_prices_serve_on_every_day(write):
    history = write("aiv.csv", "Date,Close\n2020-12-08,40\n2020-12-09,41")
    file = read_quote_files([f"AIV={history}", write("WCC=now.txt", "WCC=32")])
    assert [file.on(day).match(["AIV", "WCC"]) for day in file.dates()] == [
        {"AIV": 40, "WCC": 32},
        {"AIV": 41, "WCC": 32},
    ]
    assert file.on(file.day_for(datetime.date(2021, 1, 4))).match(["AIV", "WCC"]) == {"WCC": 32}


def test_two_files_that_disagree(write):
    quotes = read_quote_files([write("a", "AIV=41\nWCC=32"), write("b", "AIV=42\nWCC=32")]).on(None)
    assert quotes.match(["WCC"]) == {"WCC": 32}
    with pytest.raises(InputError, match="41 in a and 42 in b"):
        quotes.match(["AIV"])


@pytest.mark.parametrize(
    "rows",
    ["2020-12-09,BAD,oops", "2020-12-09,BAD,1,5", "2020-12-09,BAD,1\n2020-12-09,BAD,2", "2020-13-45,BAD,1"],
)
def test_a_bad_cell_stops_only_the_answer_that_needs_it(write, rows):
    quotes = read_quote_files([write("q.csv", f"Date,Symbol,Close\n2020-12-09,AIV,41\n{rows}")]).on(DAY)
    assert quotes.match(["AIV"]) == {"AIV": 41}
    with pytest.raises(InputError, match=r"q\.csv, line [34]"):
        quotes.match(["BAD"])


def test_a_file_of_another_ticker_is_not_relabelled(write):
    with pytest.raises(InputError, match="names its own tickers"):
        read_quote_files(["AIV=" + write("q.csv", "Date,Symbol,Close\n2020-12-09,WCC,32")])


def test_the_size_limit_holds_once_unpacked(write, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacked: larger than the limit"):
        read_quote_files([write("q.gz", gzip.compress(b"AIV=1\n" * limits.MEGABYTE))])
