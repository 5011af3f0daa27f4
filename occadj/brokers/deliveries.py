"""Compare the ledgers of exercises and assignments with a history's own rows of shares and cash.

A history may be cut or filtered, so a row that is missing proves nothing. Only one that is there can
contradict a ledger.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from occadj.contracts.settlement import Settlement
from occadj.money import ZERO, exactly
from occadj.symbols.options import Option
from occadj.symbols.tickers import compact_ticker

# Shares may be booked on the next business day, which a long weekend puts four days later.
_DAYS_LATE = tuple(map(datetime.timedelta, range(5)))
# An amount may be net of a commission and of regulatory fees.
_COMMISSION = Decimal(50)
_FEE_RATE = Decimal("0.002")
_ROUNDING_A_CONTRACT = Decimal("0.01")


class ShareRow(NamedTuple):
    """A row of a history that moves shares. Both figures are unsigned, since brokers' signs differ.

    With `is_delivery`, the row says that an exercise or assignment moved them. Schwab and E*Trade show an
    ordinary trade.
    """

    line: int
    account: str | None
    date: datetime.date
    ticker: str
    shares: Decimal
    amount: Decimal | None
    is_delivery: bool


class CashRow(NamedTuple):
    """A row of a history that pays or charges the cash in an option's deliverable."""

    line: int
    account: str | None
    date: datetime.date
    option: Option
    amount: Decimal


class Booked(NamedTuple):
    """The ledger that was worked out for the exercise or assignment at `place` among a file's rows."""

    place: int
    account: str | None
    date: datetime.date
    option: Option
    ledger: Settlement


class _Delivery(NamedTuple):
    """One security of a ledger. `shares` is positive if they are received."""

    booked: Booked
    ticker: str
    shares: Decimal


def contradictions(
    booked: Sequence[Booked], shares: Sequence[ShareRow], cash: Sequence[CashRow]
) -> dict[int, str]:
    """What the file's own rows say against each ledger that they contradict, by its place."""
    return dict(_against_cash(booked, cash)) | dict(_against_shares(booked, shares))


def _against_shares(booked: Sequence[Booked], rows: Sequence[ShareRow]) -> Iterator[tuple[int, str]]:
    unclaimed: dict[tuple[str | None, datetime.date], list[ShareRow]] = defaultdict(list)
    for row in rows:
        unclaimed[row.account, row.date].append(row)

    def rows_near(each: Booked) -> Iterator[ShareRow]:
        return (row for late in _DAYS_LATE for row in unclaimed.get((each.account, each.date + late), ()))

    # Most deliveries have a row of their own. The others are compared by the day, since a broker may
    # split or merge them.
    by_day: dict[object, list[_Delivery]] = defaultdict(list)
    for each in booked:
        for part in each.ledger.shares or ():
            delivery = _Delivery(each, compact_ticker(part.ticker or ""), part.quantity)
            if own := next((row for row in rows_near(each) if _is_row_of(delivery, row)), None):
                unclaimed[own.account, own.date].remove(own)
            else:
                by_day[each.account, each.date, delivery.ticker].append(delivery)
    for deliveries in by_day.values():
        if against := _rows_against(deliveries, list(rows_near(deliveries[0].booked))):
            yield from ((each.booked.place, _difference(deliveries, against)) for each in deliveries)


def _is_row_of(delivery: _Delivery, row: ShareRow) -> bool:
    same_shares = row.ticker == delivery.ticker and row.shares == abs(delivery.shares)
    return same_shares and not _cash_differs([delivery], [row])


@exactly
def _rows_against(deliveries: list[_Delivery], near: list[ShareRow]) -> list[ShareRow]:
    """The rows that contradict one day's deliveries of one ticker, if any do."""
    first = deliveries[0]
    of_day = [row for row in near if row.is_delivery and row.date == first.booked.date]
    if rows := [row for row in of_day if row.ticker == first.ticker]:
        theirs = sum(row.shares for row in rows)
        is_gross = theirs == sum(abs(each.shares) for each in deliveries)
        is_net = theirs == abs(sum(each.shares for each in deliveries))
        return rows if (_cash_differs(deliveries, rows) if is_gross else not is_net) else []
    # A row for the very strike cash is the delivery, though it is not marked or has another ticker.
    likely = of_day + [row for row in near if row.ticker == first.ticker]
    counts = {abs(part.quantity) for each in deliveries for part in each.booked.ledger.shares or ()}
    strikes = [abs(each.booked.ledger.strike_cash or ZERO) for each in deliveries]
    paid = (row for row in likely if any(_is_about(row.amount, cash) for cash in strikes))
    return [row for row in paid if row.shares not in counts][:1]


@exactly
def _cash_differs(deliveries: list[_Delivery], rows: list[ShareRow]) -> bool:
    """Whether the rows' amounts are neither the strike nor the strike less the deliverable's cash.

    Where a deliverable has several securities, or cash that is not yet known, the amounts say nothing.
    """
    ledgers = [each.booked.ledger for each in deliveries]
    is_plain = all(len(each.shares or ()) == 1 and each.net_cash is not None for each in ledgers)
    if not (is_plain and all(row.amount for row in rows)):
        return False
    theirs = sum((row.amount or ZERO for row in rows), ZERO)
    strikes = sum((abs(each.strike_cash or ZERO) for each in ledgers), ZERO)
    nets = sum((abs(each.net_cash or ZERO) for each in ledgers), ZERO)
    return not any(_is_about(theirs, ours, len(rows)) for ours in (strikes, nets))


@exactly
def _is_about(amount: Decimal | None, cash: Decimal, trades: int = 1) -> bool:
    return bool(amount) and abs((amount or ZERO) - cash) <= _COMMISSION * trades + cash * _FEE_RATE


@exactly
def _difference(deliveries: list[_Delivery], rows: list[ShareRow]) -> str:
    ours = sum(abs(each.shares) for each in deliveries)
    strikes = sum(abs(each.booked.ledger.strike_cash or ZERO) for each in deliveries)
    amount = sum(row.amount or ZERO for row in rows)
    paid = f" for ${amount:,.2f}" if amount else ""
    lines = " and ".join(f"line {row.line}" for row in rows[:3])
    return (
        f"comes to {ours:,f} {deliveries[0].ticker} for ${strikes:,.2f} on that day, but the file shows "
        f"{sum(row.shares for row in rows):,f} {rows[0].ticker}{paid} on {lines}"
    )


@exactly
def _against_cash(booked: Sequence[Booked], rows: Sequence[CashRow]) -> list[tuple[int, str]]:
    paid: dict[object, list[CashRow]] = defaultdict(list)
    owed: dict[object, list[Booked]] = defaultdict(list)
    for row in rows:
        paid[row.account, row.date, row.option].append(row)
    for each in booked:
        if (key := (each.account, each.date, each.option)) in paid:
            owed[key].append(each)
    found = []
    for series, group in owed.items():
        ledgers = [each.ledger for each in group]
        if any(each.deliverable_cash is None or each.estimate for each in ledgers):
            continue
        ours = abs(sum((each.deliverable_cash or ZERO for each in ledgers), ZERO))
        theirs = abs(sum((row.amount for row in paid[series]), ZERO))
        if abs(ours - theirs) > _ROUNDING_A_CONTRACT * sum(each.contracts for each in ledgers):
            line = paid[series][0].line
            said = f"delivers ${ours:,.2f} in cash, but the file shows ${theirs:,.2f} on line {line}"
            found += [(each.place, said) for each in group]
    return found
