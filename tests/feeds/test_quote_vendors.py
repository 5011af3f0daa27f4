"""Only a share's trade in the regular session is a share price, in chains, exports and vendors' replies."""

import json

import pytest

from tests.support import FIXTURES, memo_path

TARN = ("price", "TARN1", "--deliverable", "100 TARN")
CALL = "TARN240419C00060000"
# 2024-03-14 in New York, at 16:00 and at 18:00.
CLOSE, EVENING = 1710446400, 1710453600


def bar(close, day="2024-03-14"):
    return {"o": 60, "h": 70, "l": 50, "c": close, "t": f"{day}T04:00:00Z"}


def price(run, content):
    text = content if isinstance(content, str) else json.dumps(content)
    result = run(*TARN, "--quotes", "-", stdin=text)
    return result, {warning["code"] for warning in result.record["warnings"]}


SHARE_PRICES = {
    "Cboe": (FIXTURES / "quotes" / "cboe-chain.csv").read_text(),
    "Cboe's older title": "TARN (TARN EXAMPLE),63.17,+0.42,\nMar 14 2024 @ 16:45 ET,\n"
    "Calls,Last Sale,Puts,Last Sale\n24 Apr 60.00 (TARN2419D60),4.4,24 Apr 60.00 (TARN2419P60),1.2",
    "a statement with orders": (FIXTURES / "quotes" / "statement.csv").read_text(),
    "a chain": "UnderlyingSymbol,UnderlyingPrice,Expiration,DataDate,Strike,Last\n"
    "TARN,63.17,04/19/2024,03/14/2024,60,4.40\nTARN,63.17,04/19/2024,03/14/2024,65,1.90",
    "a chain's history": "underlying,underlying_last,quotedate,strike,last\n"
    "TARN,61,2024-03-13,60,3\nTARN,63.17,2024-03-14,60,4.40",
    "a chain of symbols": "ticker,date,underlying_price\n"
    f"O:TARN1240419C00060000,2024-03-14,6.32\nO:{CALL},2024-03-14,63.17",
    "a share beside its option": "Date,Symbol,Type,Last,Underlying Price\n"
    "2024-03-14,TARN,Call,4.40,63.15\n2024-03-14,TARN,Stock,63.17,",
    "an option by its description": "Date,Symbol,Description,Price\n"
    "2024-03-14,TARN,TARN APR 19 2024 $60 CALL,4.40\n2024-03-14,TARN,TARN EXAMPLE,63.17",
    "a chain as JSON": [
        {"underlying": "TARN", "strike": 60, "last": 4.4, "underlying_price": 63.17, "date": "2024-03-14"}
    ],
    "Schwab": {
        "TARN": {
            "quote": {"lastPrice": 61, "tradeTime": EVENING * 1000},
            "regular": {"regularMarketLastPrice": 63.17, "regularMarketTradeTime": CLOSE * 1000},
        }
    },
    "Schwab's chain": {
        "symbol": "TARN",
        "underlyingPrice": 63.17,
        "underlying": {"quoteTime": CLOSE * 1000},
        "callExpDateMap": {},
    },
    "a quote that names its own share": {"quote": {"symbol": "TARN", "lastPrice": 63.17, "tradeTime": CLOSE}},
    "TD Ameritrade": {
        "TARN": {"lastPrice": 61, "regularMarketLastPrice": 63.17, "tradeTimeInLong": EVENING * 1000}
    },
    "Yahoo": {"result": [{"symbol": "TARN", "regularMarketPrice": 63.17, "regularMarketTime": CLOSE}]},
    "Alpaca's snapshots": {
        "TARN": {
            "latestTrade": {"p": 61, "s": 5, "t": "2024-03-14T22:00:00Z"},
            "dailyBar": bar(63.17),
            "prevDailyBar": bar(62.75, "2024-03-13"),
        }
    },
    "Alpaca's trade": {"trades": {"TARN": {"p": 63.17, "s": 5, "t": "2024-03-14T19:59:59.5Z"}}},
    "Polygon's snapshot": {"ticker": {"ticker": "TARN", "day": {"c": 63.17}, "updated": EVENING * 10**9}},
    "Polygon's chain": {
        "results": [
            {
                "day": {"close": 4.4},
                "underlying_asset": {"ticker": "TARN", "price": 63.17, "last_updated": CLOSE * 10**9},
            }
        ]
    },
}


@pytest.mark.parametrize("source", SHARE_PRICES)
def test_the_share_price_and_its_date(run, source):
    result, _ = price(run, SHARE_PRICES[source])
    assert (result.status, result.record["price"], result.record["date"]) == (0, "63.17", "2024-03-14")


@pytest.mark.parametrize(
    "content",
    [
        "Underlying,Strike,Last\nTARN,60,4.40",
        "Symbol,Put/Call,Last\nTARN,C,4.40",
        f"Symbol,Last\n{CALL},4.40",
        {"symbol": "TARN", "strike": 60, "last": 4.4},
        {"results": {"T": "TARN", "p": 63.1, "s": 1, "P": 63.25, "S": 4, "t": CLOSE * 10**9}},
        {"quotes": {"TARN": {"bp": 63.1, "ap": 63.25, "t": "2024-03-14T19:59:59Z"}}},
    ],
)
def test_a_premium_or_a_bid_is_no_share_price(run, content):
    result, codes = price(run, content)
    assert (result.status, result.record["missing"]) == (3, ["TARN"])
    assert "no_share_prices" in codes


def test_a_chain_of_another_share_is_not_relabelled(run):
    result = run("price", "AIV1", "--quotes", f"AIV={FIXTURES / 'quotes' / 'cboe-chain.csv'}")
    assert result.status == 1 and "names its own tickers" in result.err


@pytest.mark.parametrize(
    "content",
    [
        {"TARN": {"quote": {"lastPrice": 61, "postMarketChange": -2.17}}},
        {"results": {"T": "TARN", "p": 61, "s": 5, "t": EVENING * 10**9}},
        {"symbol": "TARN", "trade": {"p": 61, "s": 5, "t": "2024-01-10T14:00:00Z"}},
    ],
)
def test_a_trade_outside_the_regular_session_needs_review(run, content):
    result, codes = price(run, content)
    assert result.status == 3 and "quote_outside_session" in codes


def test_polygons_close_is_adjusted_for_a_later_split(run):
    reply = '{"status": "OK", "from": "2023-09-01", "symbol": "MRLW", "close": 35}'
    result = run("price", "MRLW240119C1", "--quotes", "-", "--memo", memo_path("reverse-split"), stdin=reply)
    assert result.status == 3 and "split_adjusted_quote" in result.out


@pytest.mark.parametrize(
    ("first", "last"),
    [
        (
            {"bars": {"TARN": [bar(62.75, "2024-03-13")]}, "next_page_token": "abc"},
            {"bars": {"TARN": [bar(63.17)]}, "next_page_token": None},
        ),
        (
            {"ticker": "TARN", "results": [bar(62.75, "2024-03-13")], "request_id": "1", "next_url": "next"},
            {"ticker": "TARN", "results": [bar(63.17)], "request_id": "2"},
        ),
    ],
)
def test_one_page_of_several_needs_review_until_the_last_is_given(run, write, first, last):
    result, codes = price(run, first)
    assert result.status == 3 and "quote_page_missing" in codes
    pages = ("--quotes", write("1.json", json.dumps(first)), "--quotes", write("2.json", json.dumps(last)))
    whole = run(*TARN, *pages)
    assert (whole.status, whole.record["price"]) == (0, "63.17")
