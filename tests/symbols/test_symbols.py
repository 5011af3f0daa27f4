import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import occadj
from occadj.errors import UsageError
from occadj.symbols.options import Option, parse_option, parse_symbol
from occadj.symbols.quotes import quotes_from_pairs

SPELLINGS = {
    "OSI": "{root:<6}{day:%y%m%d}{letter}{thousandths:08}",
    "Yahoo": "{root}{day:%y%m%d}{letter}{thousandths:08}",
    "Polygon": "O:{root}{day:%y%m%d}{letter}{thousandths:08}",
    "Fidelity": " -{root}{day:%y%m%d}{letter}{short:f}",
    "dxfeed": ".{root}{day:%y%m%d}{letter}{short:f}",
    "Schwab": "{root} {day:%m/%d/%Y} {strike:.3f} {letter}",
    "IBKR": "{root} {day:%d%b%y} {strike:.3f} {letter}",
}
ROOTS = st.from_regex(r"[1-4]?[A-Z]{1,4}[1-9]?|[A-Z]{1,3}\.[AB]", fullmatch=True)
DAYS = st.dates(datetime.date(2000, 1, 1), datetime.date(2099, 12, 31))


@given(ROOTS, DAYS, st.sampled_from(["call", "put"]), st.integers(1, 99_999_999))
def test_every_spelling_survives_a_round_trip(root, day, right, thousandths):
    strike = Decimal(thousandths) / 1000
    parts = {"root": root, "day": day, "letter": right[0].upper(), "thousandths": thousandths}
    for spelling in SPELLINGS.values():
        option = parse_option(spelling.format(**parts, strike=strike, short=strike.normalize()))
        assert option == Option(root, day, right, strike)
        assert option.osi == SPELLINGS["Yahoo"].format(**parts)


@pytest.mark.parametrize("symbol", ["WCC1211315C95", "WCC1210115C0", "WCC1210115C0095000", "", "WCC 1"])
def test_a_damaged_symbol_is_refused(symbol):
    with pytest.raises(UsageError, match="neither a root nor an option symbol"):
        parse_symbol(symbol)


@pytest.mark.parametrize(
    ("ticker", "spellings"),
    [
        ("WCC PR A", "WCC PRA,WCCpA,WCC-PA,WCC.PRA,WCC.PR.A,WCC^A,WCC-A,WCC$A,wcc pr a"),
        ("GME WS", "GME.WS,GME/WS,GME-WT,GME+"),
        ("BRK B", "BRK.B,BRK/B,BRK-B"),
    ],
)
def test_a_ticker_in_any_spelling(ticker, spellings):
    for spelling in spellings.split(","):
        quotes = quotes_from_pairs([(spelling, "$26.40")], "quote")
        assert quotes.match([ticker, ticker.split()[0]]) == {ticker: Decimal("26.40")}, spelling


def test_another_company_is_not_a_preferred():
    assert quotes_from_pairs([("CPK", "90")], "quote").match(["C PR K"]) == {}


def test_a_spelling_that_fits_two_tickers_is_refused():
    with pytest.raises(UsageError, match="could be X PR A or X A"):
        quotes_from_pairs([("X-A", "9")], "quote").match(["X PR A", "X A"])


@pytest.mark.parametrize("quote", ["NaN", "-1", "1e3", "32,18", "", "abc", float("inf"), Decimal("Infinity")])
def test_a_quote_must_be_an_exact_price(quote):
    with pytest.raises(UsageError, match="is not a price"):
        occadj.price("AIV1", {"AIV": quote})
