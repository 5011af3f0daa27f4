"""Who pays and delivers what when an adjusted option is exercised or assigned."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from occadj.contracts.basis import Answer, Basis, provenance
from occadj.contracts.business_days import settlement_day
from occadj.contracts.cash import CashLine, Pending, cash_lines, pending_parts
from occadj.contracts.pricing import cash_caveats
from occadj.deliverables import shares_by_ticker
from occadj.errors import UsageError
from occadj.model import Cash, Notice, PendingFraction, Period, Record, Security, Terms
from occadj.money import HUNDRED, ZERO, cents, exactly
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes

Side = Literal["exercised", "assigned"]


class Shares(Record, frozen=True):
    ticker: str | None
    quantity: Decimal


class Allocation(Record, frozen=True):
    """The part of the strike that NSCC books against one security."""

    ticker: str | None
    percent: Decimal
    amount: Decimal


class Settlement(Answer, frozen=True, kw_only=True):
    """The fields from `side` on are for an option, and are signed: positive is received."""

    contracts: int
    multiplier: Decimal | None
    cash_lines: tuple[CashLine, ...]
    cash_per_contract: Decimal | None
    cash_total: Decimal | None
    known_cash: Decimal | None
    estimate: bool
    pending: tuple[Pending, ...]
    through_nscc: tuple[Shares, ...] | None
    cash_owed_for: Period | None
    exercise_date: datetime.date | None = None
    settles_on: datetime.date | None = None
    cash_held_until: datetime.date | None = None
    side: Side | None = None
    right: Right | None = None
    strike: Decimal | None = None
    shares: tuple[Shares, ...] | None = None
    strike_cash: Decimal | None = None
    deliverable_cash: Decimal | None = None
    net_cash: Decimal | None = None
    allocation: tuple[Allocation, ...] = ()
    warnings: tuple[Notice, ...] = ()


@exactly
def settle_root(symbol: str, basis: Basis, contracts: int, fraction_quotes: Quotes) -> Settlement:
    terms = basis.terms
    parts = terms.deliverable or ()
    fractions = [part.ticker for part in parts if isinstance(part, PendingFraction) and part.ticker]
    supposed = fraction_quotes.match(shares_by_ticker(parts), fractions)
    lines = cash_lines(terms, contracts, supposed)
    # Without a formula, a flagged deliverable may have been cut short: its sum would mislead.
    whole = terms.deliverable is not None and not (basis.memo.flagged and terms.formula is None)
    amounts = [line.amount for line in lines if line.amount is not None]
    each = sum(amounts, ZERO) if whole and len(amounts) == len(lines) else None
    warnings = [
        *basis.warnings,
        *(note for part in parts if isinstance(part, Cash) for note in cash_caveats(part)),
    ]
    warnings += [
        Notice(
            "estimate",
            f"The cash in lieu of {ticker} is an estimate at your price of {price:f}; OCC has not fixed it.",
        )
        for ticker, price in supposed.items()
    ]
    return Settlement(
        symbol=symbol,
        root=terms.symbol or symbol,
        **provenance(basis),
        complete=whole and not basis.doubtful,
        contracts=contracts,
        multiplier=terms.multiplier,
        cash_lines=tuple(lines),
        cash_per_contract=None if each is None else cents(each),
        cash_total=None if each is None else cents(each * contracts),
        known_cash=cents(sum((line.amount for line in lines if line.amount and not line.estimate), ZERO))
        if whole
        else None,
        estimate=any(line.estimate for line in lines),
        pending=tuple(pending_parts(terms)),
        through_nscc=None if terms.deliverable is None else _shares(terms, contracts),
        cash_owed_for=terms.cash_owed_for,
        warnings=tuple(warnings),
    )


@exactly
def with_ledger(settlement: Settlement, terms: Terms, option: Option, side: Side) -> Settlement:
    """Call exercisers and put assignees receive the deliverable and pay the strike; the others give it."""
    sign = 1 if (option.right == "call") == (side == "exercised") else -1
    strike_cash = (
        None
        if terms.multiplier is None
        else cents(-sign * option.strike * terms.multiplier * settlement.contracts)
    )
    cash = None if settlement.cash_total is None else cents(sign * settlement.cash_total)
    return replace(
        settlement,
        side=side,
        right=option.right,
        strike=option.strike,
        shares=None if terms.deliverable is None else _shares(terms, sign * settlement.contracts),
        strike_cash=strike_cash,
        deliverable_cash=cash,
        net_cash=None if cash is None or strike_cash is None else cents(cash + strike_cash),
        allocation=() if strike_cash is None else _allocate(terms, strike_cash),
    )


def with_dates(
    settlement: Settlement, basis: Basis, option: Option | None, exercised: datetime.date
) -> Settlement:
    last_days = [day for day in (option.expiration if option else None, basis.terms.accelerated_to) if day]
    if last_days and exercised > min(last_days):
        raise UsageError(
            f"The exercise date {exercised} is after the expiration, {min(last_days)}. Give an earlier day."
        )
    settles = settlement_day(exercised)
    warnings = [
        Notice(
            "exchange_closure",
            f"The exchange had a one-off closure on {day}. If clearing stayed open that day, "
            "settlement was a day sooner.",
        )
        for day in settles.closures
    ]
    if any(part.delayed for part in settlement.pending):
        warnings.append(
            Notice("delayed", f"What is delayed does not settle on {settles.day}: it waits for a later memo.")
        )
    fixes_cash = basis.memo.fixes_earlier_terms and settlement.cash_lines
    fixed_on = basis.cash_fixed_on or (basis.memo.date if fixes_cash else None)
    return replace(
        settlement,
        exercise_date=exercised,
        settles_on=settles.day,
        cash_held_until=fixed_on if fixed_on and settles.day <= fixed_on else None,
        warnings=(*settlement.warnings, *warnings),
    )


def _shares(terms: Terms, signed_contracts: int) -> tuple[Shares, ...]:
    securities = (part for part in terms.deliverable or () if isinstance(part, Security))
    return tuple(Shares(part.ticker, part.quantity * signed_contracts) for part in securities)


def _allocate(terms: Terms, strike_cash: Decimal) -> tuple[Allocation, ...]:
    """The last security takes the rounding, so that the parts add up to the strike."""
    percents = {
        p.ticker: p.allocation
        for p in terms.deliverable or ()
        if isinstance(p, Security) and p.allocation is not None
    }
    parts = [
        Allocation(ticker, percent, cents(strike_cash * percent / HUNDRED))
        for ticker, percent in percents.items()
    ]
    if sum(percents.values()) == HUNDRED:
        parts[-1] = replace(
            parts[-1], amount=cents(strike_cash - sum((part.amount for part in parts[:-1]), ZERO))
        )
    return tuple(parts)
