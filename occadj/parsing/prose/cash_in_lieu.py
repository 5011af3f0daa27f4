"""The arithmetic that turns a fraction into cash, and the days for which that cash is owed."""

from decimal import Decimal
from typing import NamedTuple

from occadj.checks.figures import agrees, compare, compare_dollars, nearest, plain
from occadj.model import CashInLieu, Check, Deliverable, PendingFraction, Period
from occadj.money import ZERO, cents, dollars
from occadj.parsing.notation import A_DATE, DOLLAR, NUMBER, ROOTS, TICKER, split_roots, to_date, to_decimal
from occadj.parsing.passage import Passage
from occadj.patterns import Match, Pattern

_LESS = r"\ ?(?:-|,?\ ?LESS|MINUS)\ ?(?:[A-Z ]{0,40}\ )?"
_WORDS = r"[A-Z ()]{0,50}"
_FEE_WORDS = rf"{_WORDS}? {_LESS} {DOLLAR}(?P<fee>{NUMBER}) (?:\ \([^()]{{1,40}}\))? {_WORDS}"
_LINE = Pattern(rf"""
    (?<![\w.,$]) (?P<first>\$?{NUMBER}) (?:\ [A-Z]{{1,6}}(?:\ SHARES?)?)?
    \ ?X\ ? (?P<second>(?:{DOLLAR})?{NUMBER}) (?P<rest>(?:\)|[A-Z ]{{0,30}}) (?:{_LESS}[^=]{{1,90}})?)
    \ ?=\ ? (?:{DOLLAR})?(?P<amount>{NUMBER})
""")
_LINE_LENGTH = 300
_FEE = Pattern(rf"{_FEE_WORDS} (?:=\ ?(?:{DOLLAR})?(?P<net>{NUMBER}))?")
_PER_CONTRACT = Pattern(rf"(?:\ CASH)?\ PER\ (?P<roots>{ROOTS})\ (?:OPTION\ |FUTURES\ )?CONTRACT")
_PRICE = Pattern(rf"""
    (?: PRICES?\ OF\ (?:APPROXIMATELY\ )? | AND\ (?=\S{{1,30}}\ PER\ WHOLE) ) {DOLLAR}(?P<price>{NUMBER})
""")
_PER_SHARE = Pattern(rf"[^$]{{0,150}}?\ PER\ (?:WHOLE\ )?(?:\(?NEW\)?\ )?(?P<ticker>{TICKER})")
_RATE = Pattern(rf"RATE\ OF\ (?:APPROXIMATELY\ )?(?P<rate>{NUMBER})")
_PERIOD = Pattern(r"DURING\ THE\ PERIOD\ (?:OF\ |FROM\ )?")
_THROUGH = Pattern(r",?\ (?:THROUGH|THRU|TO|-)\ ")
_ANNOUNCED = Pattern(r"CASH\ IN\ LIEU\ [A-Z ]{0,50}AMOUNTS?\ (?:IS|ARE):")


class Line(NamedTuple):
    """One line of arithmetic, and the roots whose contract it is for, if it says."""

    cash: CashInLieu
    roots: list[str]


def read_lines(passage: Passage, recited: Deliverable, tickers: list[str]) -> list[Line]:
    body = passage.body
    prices = _prices_in_prose(
        passage, [*tickers, *(p.ticker for p in recited if isinstance(p, PendingFraction) and p.ticker)]
    )
    fractions = [part for part in recited if isinstance(part, PendingFraction)]
    lines = []
    for found in _LINE.finditer(body, max(body.find("=") - _LINE_LENGTH, 0), body.rfind("=") + _LINE_LENGTH):
        if (
            "$" not in found[0]
            or passage.masked[found.end() - 1] == "_"
            or passage.may_be_cut_at(found.end())
        ):
            continue
        quantity, price = (to_decimal(found[name].lstrip("$ ")) for name in ("first", "second"))
        if found["first"].startswith("$"):
            quantity, price = price, quantity
        amount, fee, end = _net_amount(passage, found, quantity * price)
        ticker = _ticker(quantity, price, fractions, prices, tickers)
        if ticker is None:
            passage.doubt("The ticker of a cash-in-lieu line was not found.", found.start(), end)
        per = _PER_CONTRACT.match(body, end)
        cash = CashInLieu(ticker=ticker, quantity=quantity, price=price, amount=amount, fee=fee)
        lines.append(Line(cash, split_roots(per["roots"]) if per else []))
        passage.cite("cash_in_lieu", f"{quantity} {ticker} × {price} = {amount}", found.start(), end)
        _check_against_prose(passage, cash, prices, fractions)
    if not lines and (announced := _ANNOUNCED.search(body)):
        passage.doubt(
            "The cash-in-lieu arithmetic was not understood.", announced.start(), announced.end() + 80
        )
    _check_rates(passage, [line.cash.quantity for line in lines])
    return lines


def read_period(passage: Passage) -> Period | None:
    body = passage.body
    cue = _PERIOD.search(body)
    first = A_DATE.match(body, cue.end()) if cue else None
    through = _THROUGH.match(body, first.end()) if first else None
    last = A_DATE.match(body, through.end()) if through else None
    if not (first and last and (start := to_date(first[0])) and (end := to_date(last[0]))):
        return None
    passage.cite("cash_owed_for", f"{start} through {end}", first.start(), last.end())
    return Period(start, end)


def _net_amount(passage: Passage, line: Match, product: Decimal) -> tuple[Decimal, Decimal | None, int]:
    """A fee may stand before the equals sign, or after it with a second one."""
    amount = to_decimal(line["amount"])
    if "$" in line["rest"] and (fee := _FEE.match(line["rest"])):
        return amount, to_decimal(fee["fee"]), line.end()
    after = (
        _FEE.match(passage.body, line.end()) if "$" in passage.body[line.end() : line.end() + 90] else None
    )
    if not after:
        return amount, None, line.end()
    passage.checks.append(
        compare("cash_in_lieu_product", "the amount before fees", dollars(amount), dollars(cents(product)))
    )
    charge = to_decimal(after["fee"])
    return to_decimal(after["net"]) if after["net"] else max(amount - charge, ZERO), charge, after.end()


def _prices_in_prose(passage: Passage, tickers: list[str]) -> list[tuple[Decimal, str | None]]:
    prices = []
    for found in _PRICE.finditer(passage.masked):
        per = _PER_SHARE.match(passage.masked, found.end())
        named = [ticker for ticker in tickers if per and f"{per['ticker']} ".startswith(f"{ticker} ")]
        ticker = max(named, key=len, default=None)
        if (
            per
            and not ticker
            and passage.in_capitals(*per.span("ticker"))
            and per["ticker"] not in ("SHARE", "ADS")
        ):
            ticker = per["ticker"]
        if per:
            prices.append((to_decimal(found["price"]), ticker))
    return prices


def _ticker(
    quantity: Decimal,
    price: Decimal,
    fractions: list[PendingFraction],
    prices: list[tuple[Decimal, str | None]],
    tickers: list[str],
) -> str | None:
    """By the recited fraction, else by the price in the prose, else by there being only one."""
    for candidates in (
        {part.ticker for part in fractions if part.quantity == quantity},
        {ticker for stated, ticker in prices if stated == price},
        {part.ticker for part in fractions},
        set(tickers),
    ):
        if len(candidates) == 1 and None not in candidates:
            return candidates.pop()
    return None


def _check_against_prose(
    passage: Passage,
    cash: CashInLieu,
    prices: list[tuple[Decimal, str | None]],
    fractions: list[PendingFraction],
) -> None:
    stated = [price for price, ticker in prices if ticker == cash.ticker] or [price for price, _ in prices]
    if stated:
        what = f"the price of {cash.ticker}"
        passage.checks.append(
            compare_dollars("cash_in_lieu_price", what, cash.price, nearest(cash.price, stated))
        )
    recited = [part.quantity for part in fractions if part.quantity is not None]
    if recited:
        passage.checks.append(_fraction_check(f"the fraction of {cash.ticker}", cash.quantity, recited))


def _check_rates(passage: Passage, quantities: list[Decimal]) -> None:
    if quantities and "RATE OF" in passage.body:
        for found in _RATE.finditer(passage.masked):
            if to_decimal(found["rate"]) < 1 and not passage.body.endswith("EXCHANGE ", 0, found.start()):
                passage.checks.append(
                    _fraction_check("the rate in the prose", to_decimal(found["rate"]), quantities)
                )


def _fraction_check(what: str, printed: Decimal, others: list[Decimal]) -> Check:
    other = nearest(printed, others)
    return compare("cash_in_lieu_fraction", what, plain(printed), plain(other), agrees(printed, other))
