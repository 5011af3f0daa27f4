"""The sentences around cash-in-lieu arithmetic: prices, rates, fees, the sum settled and the days owed."""

from collections.abc import Iterator

from occadj.claims.base import Reader, Value
from occadj.claims.figures import FeeLine, FractionPrice, FractionRate, SettledCash
from occadj.model import Period
from occadj.parsing.notation import A_DATE, DOLLAR, NUMBER, TICKER, to_date, to_decimal
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_PRICE = Pattern(rf"""
    (?: PRICES?\ OF\ (?:APPROXIMATELY\ )? | AND\ (?=\S{{1,30}}\ PER\ WHOLE) ) {DOLLAR}(?P<price>{NUMBER})
""")
_PER_SHARE = Pattern(rf"[^$]{{0,150}}?\ PER\ (?:WHOLE\ )?(?:\(?NEW\)?\ )?(?P<ticker>{TICKER})")
_RATE = Pattern(rf"RATE\ OF\ (?:APPROXIMATELY\ )?(?P<rate>{NUMBER})")
_PERIOD = Pattern(r"DURING\ THE\ PERIOD\ (?:OF\ |FROM\ )?")
_THROUGH = Pattern(r",?\ (?:THROUGH|THRU|TO|-)\ ")
_FEE_LINE = Pattern(rf"\d[A-Z ]{{0,30}}(?:-|LESS)\ ?{DOLLAR}(?P<fee>{NUMBER})[A-Z ()]{{0,50}}=")
_SETTLED_BY_OCC = Pattern(
    rf"THE\ {DOLLAR}(?P<amount>{NUMBER})\ CASH\ (?:AMOUNT\ |COMPONENT\ |PORTION\ )?WILL\ BE\ SETTLED"
)


def read_prices(passage: Passage, tickers: list[str]) -> Iterator[FractionPrice]:
    for found in _PRICE.finditer(passage.masked):
        if per := _PER_SHARE.match(passage.masked, found.end()):
            word = per["ticker"]
            named = [ticker for ticker in tickers if f"{word} ".startswith(f"{ticker} ")]
            is_a_ticker = passage.in_capitals(*per.span("ticker")) and word not in ("SHARE", "ADS")
            ticker = max(named, key=len, default=word if is_a_ticker else None)
            yield FractionPrice(to_decimal(found["price"]), ticker, found.span())


def read_rates(passage: Passage) -> Iterator[FractionRate]:
    for found in _RATE.finditer(passage.masked):
        rate = to_decimal(found["rate"])
        if rate < 1 and not passage.body.endswith("EXCHANGE ", 0, found.start()):
            yield FractionRate(rate, found.span())


def read_fee_lines(body: str) -> Iterator[FeeLine]:
    """Fees on a line of their own: "$7.90 - $5.00 fee = $2.90"."""
    if "FEE" in body:
        for found in _FEE_LINE.finditer(body):
            yield FeeLine(to_decimal(found["fee"]), found.span())


def read_settled_cash(passage: Passage) -> Iterator[SettledCash]:
    if "WILL BE SETTLED" in passage.body:
        for found in _SETTLED_BY_OCC.finditer(passage.body):
            yield SettledCash(to_decimal(found["amount"]), found.span())


def read_period(passage: Passage) -> Reader[Period | None]:
    body = passage.body
    cue = _PERIOD.search(body) if "THE PERIOD" in body else None
    first = A_DATE.match(body, cue.end()) if cue else None
    through = _THROUGH.match(body, first.end()) if first else None
    last = A_DATE.match(body, through.end()) if through else None
    if not (first and last):
        return None
    start, end = to_date(first[0]), to_date(last[0])
    if not (start and end):
        return None
    yield Value("cash_owed_for", f"{start} through {end}", (first.start(), last.end()))
    return Period(start, end)
