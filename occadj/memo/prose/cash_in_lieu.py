"""Read the sentences and the arithmetic that turn a fraction of a share into cash."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from occadj.memo.claims import (
    CashInLieuLine,
    CashInLieuPrice,
    CashInLieuRate,
    Consumed,
    FeeLine,
    Reader,
    SettledCash,
    ValueRead,
    unread,
)
from occadj.memo.notation import (
    A_DATE,
    AN_AMOUNT,
    DOLLAR,
    NUMBER,
    ROOTS,
    TICKER,
    split_roots,
    to_date,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import CashInLieu, Deliverable, PendingFraction, Period
from occadj.money import ZERO
from occadj.patterns import Match, Pattern

# The sentences.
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

# The lines of arithmetic.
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
_CHARGE = Pattern(r"FEE | CHARGE | TAX | WITHH")
_AMOUNTS_IN_FEE_LINES = 6
_PER_CONTRACT = Pattern(rf"(?:\ CASH)?\ PER\ (?P<roots>{ROOTS})\ (?:OPTION\ |FUTURES\ )?CONTRACT")
_ANNOUNCED = Pattern(r"CASH\ IN\ LIEU\ [A-Z ]{0,50}AMOUNTS?\ (?:IS|ARE):")


def read_settled_cash(passage: Passage) -> Iterator[SettledCash]:
    """Claim the amount of each "the $8.18 cash will be settled by OCC"."""
    if "WILL BE SETTLED" in passage.body:
        for found in _SETTLED_BY_OCC.finditer(passage.body):
            yield SettledCash(to_decimal(found["amount"]), found.span())


def read_cash_owed_period(passage: Passage) -> Reader[Period | None]:
    """The dates of the exercises for which cash is owed: "during the period … through …"."""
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
    yield ValueRead("cash_owed_for", f"{start} through {end}", (first.start(), last.end()))
    return Period(start, end)


def read_cash_in_lieu_lines(
    passage: Passage, restated: Deliverable, tickers: list[str]
) -> Reader[list[CashInLieuLine]]:
    """Read each "fraction x price = amount", and claim the prices, rates and fees beside them.

    `restated` is the earlier deliverable, and `tickers` are those of the new one.
    """
    body = passage.body
    fractions = [part for part in restated if isinstance(part, PendingFraction)]
    prices = list(_read_prices(passage, [*tickers, *(part.ticker for part in fractions if part.ticker)]))
    quantities = tuple(part.quantity for part in fractions if part.quantity is not None)
    lines = []
    for found in _LINE.finditer(body, max(body.find("=") - _LINE_LENGTH, 0), body.rfind("=") + _LINE_LENGTH):
        is_an_aside = passage.masked[found.end() - 1] == "_" or _works_out_a_fee(found)
        if "$" not in found[0] or is_an_aside or passage.may_be_cut_at(found.end()):
            continue
        quantity, price = (to_decimal(found[name].lstrip("$ ")) for name in ("first", "second"))
        if found["first"].startswith("$"):
            quantity, price = price, quantity
        gross, fee, amount, end = _amounts(body, found)
        span = found.start(), end
        ticker = _ticker(quantity, price, fractions, prices=prices, tickers=tickers)
        if ticker is None:
            yield unread("The ticker of a cash-in-lieu line was not found.", span)
        per = _PER_CONTRACT.match(body, end) or _PER_CONTRACT.match(body, found.end())
        roots = tuple(split_roots(per["roots"])) if per else ()
        cash = CashInLieu(ticker=ticker, quantity=quantity, price=price, amount=amount, fee=fee)
        lines.append(CashInLieuLine(cash=cash, gross=gross, roots=roots, restated=quantities, span=span))
        yield Consumed(span)
        yield ValueRead("cash_in_lieu", f"{quantity} {ticker} × {price} = {amount}", span)
    if lines:
        yield from (*lines, *prices, *_read_rates(passage), *_read_fee_lines(body))
    elif announced := _ANNOUNCED.search(body):
        yield unread(
            "The cash-in-lieu arithmetic was not understood.", (announced.start(), announced.end() + 80)
        )
    return lines


def roots_of_lines(passage: Passage) -> Reader[list[str]]:
    """The roots of "… per XYZ1 Contract", for a text that names them nowhere else."""
    roots = []
    for found in _PER_CONTRACT.finditer(passage.body):
        for root in (root for root in split_roots(found["roots"]) if not root.isalpha()):
            roots.append(root)
            yield ValueRead("symbol", root, found.span())
    return list(dict.fromkeys(roots))


def _read_prices(passage: Passage, tickers: list[str]) -> Iterator[CashInLieuPrice]:
    for found in _PRICE.finditer(passage.masked):
        if per := _PER_SHARE.match(passage.masked, found.end()):
            word = per["ticker"]
            named = [ticker for ticker in tickers if f"{word} ".startswith(f"{ticker} ")]
            is_a_ticker = passage.in_capitals(*per.span("ticker")) and word not in ("SHARE", "ADS")
            ticker = max(named, key=len, default=word if is_a_ticker else None)
            yield CashInLieuPrice(to_decimal(found["price"]), ticker, found.span())


def _works_out_a_fee(line: Match) -> bool:
    return (
        line.string[max(line.start() - 12, 0) : line.start()]
        .rstrip(" :(=")
        .endswith(("FEE", "FEES", "FEE OF"))
    )


def _amounts(body: str, line: Match) -> tuple[Decimal | None, Decimal | None, Decimal, int]:
    """Gross, fee, net and the line's end. A fee stands before the equals sign, or after it."""
    amount = to_decimal(line["amount"])
    if "$" in line["rest"] and (fee := _FEE.match(line["rest"])):
        return None, to_decimal(fee["fee"]), amount, line.end()
    after = _FEE.match(body, line.end()) if "$" in body[line.end() : line.end() + 90] else None
    if not after:
        return _net_of_fee_line(body, amount, line.end()) or (None, None, amount, line.end())
    charge = to_decimal(after["fee"])
    return (
        amount,
        charge,
        to_decimal(after["net"]) if after["net"] else max(amount - charge, ZERO),
        after.end(),
    )


def _net_of_fee_line(body: str, gross: Decimal, start: int) -> tuple[Decimal, Decimal, Decimal, int] | None:
    """Gross, fee, net and end, where a fee and what is left follow in any words and add up."""
    later = (line for line in _LINE.finditer(body, start, start + _LINE_LENGTH) if not _works_out_a_fee(line))
    stop = next((line.start() for line in later), start + _LINE_LENGTH)
    charged = _CHARGE.search(body, start, stop)
    amounts = list(AN_AMOUNT.finditer(body, start, stop)) if charged else []
    for fee, net in combinations(amounts[:_AMOUNTS_IN_FEE_LINES], 2):
        charge, left = to_decimal(fee["amount"]), to_decimal(net["amount"])
        is_worked_out = "DELIVERABLE" not in body[start : net.start()]
        if is_worked_out and charge not in (ZERO, gross) and left == max(gross - charge, ZERO):
            return gross, charge, left, net.end()
    return None


def _ticker(
    quantity: Decimal,
    price: Decimal,
    fractions: list[PendingFraction],
    prices: list[CashInLieuPrice],
    tickers: list[str],
) -> str | None:
    """A line's ticker: by the restated fraction, else by the price in the prose, else the only one."""
    for candidates in (
        {part.ticker for part in fractions if part.quantity == quantity},
        {stated.ticker for stated in prices if stated.price == price},
        {part.ticker for part in fractions},
        set(tickers),
    ):
        if len(candidates) == 1 and None not in candidates:
            return candidates.pop()
    return None


def _read_rates(passage: Passage) -> Iterator[CashInLieuRate]:
    for found in _RATE.finditer(passage.masked):
        rate = to_decimal(found["rate"])
        if rate < 1 and not passage.body.endswith("EXCHANGE ", 0, found.start()):
            yield CashInLieuRate(rate, found.span())


def _read_fee_lines(body: str) -> Iterator[FeeLine]:
    """Fees on a line of their own: "$7.90 - $5.00 fee = $2.90"."""
    if "FEE" in body:
        for found in _FEE_LINE.finditer(body):
            yield FeeLine(to_decimal(found["fee"]), found.span())
