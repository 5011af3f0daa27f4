"""Who pays and delivers what when an adjusted option is exercised or assigned."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from occadj.contracts.answers import Answer, Basis, provenance
from occadj.contracts.calendar import last_exercise_day, settlement_day
from occadj.contracts.cash import (
    CashLine,
    Pending,
    cash_caveats,
    cash_lines,
    estimates,
    fraction_prices,
    pending_parts,
)
from occadj.contracts.pricing import has_expired
from occadj.deliverables import describe_deliverable
from occadj.errors import UsageError
from occadj.model import Cash, Notice, Period, Record, Security, Terms
from occadj.money import HUNDRED, ZERO, cents, exactly
from occadj.snapshots import TermsFrom
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes

Side = Literal["exercised", "assigned"]
_EUROPEAN_FLEX = ("2", "4")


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
    day: datetime.date | None = None
    terms_from: TermsFrom | None = None
    terms_date: datetime.date | None = None
    assumed: tuple[str, ...] = ()
    expired: bool | None = None
    deliverable: str | None = None


@exactly
def settle_root(symbol: str, basis: Basis, contracts: int, fraction_quotes: Quotes) -> Settlement:
    terms = basis.terms
    parts = terms.deliverable or ()
    supposed = fraction_prices(terms, fraction_quotes)
    lines = cash_lines(terms, contracts, supposed)
    # Without a formula, a flagged deliverable may have been cut short: its sum would mislead.
    whole = terms.deliverable is not None and not (basis.source.flagged and terms.formula is None)
    amounts = [line.amount for line in lines if line.amount is not None]
    each = sum(amounts, ZERO) if whole and len(amounts) == len(lines) else None
    warnings = [
        *basis.warnings,
        *(note for part in parts if isinstance(part, Cash) for note in cash_caveats(part)),
        *estimates(supposed),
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
        deliverable=None if terms.deliverable is None else describe_deliverable(terms.deliverable),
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
        expired=has_expired(option, terms.accelerated_to, settlement.day),
    )


def with_dates(
    settlement: Settlement, basis: Basis, option: Option | None, exercised: datetime.date
) -> Settlement:
    _refuse_wrong_day(settlement.root, option, basis.terms, exercised)
    settles = settlement_day(exercised)
    warnings = [
        Notice(
            "exchange_closure",
            f"The exchange had a one-off closure on {day}. If clearing stayed open that day, "
            "settlement was a day sooner.",
        )
        for day in settles.unconfirmed
    ]
    if any(part.delayed for part in settlement.pending):
        warnings.append(
            Notice("delayed", f"What is delayed does not settle on {settles.day}: it waits for a later memo.")
        )
    fixed_on = basis.cash_fixed_on
    return replace(
        settlement,
        complete=settlement.complete and not settles.unconfirmed,
        exercise_date=exercised,
        settles_on=settles.day,
        cash_held_until=fixed_on if fixed_on and settles.day <= fixed_on else None,
        warnings=(*settlement.warnings, *warnings),
    )


def _refuse_wrong_day(root: str, option: Option | None, terms: Terms, exercised: datetime.date) -> None:
    expiration = option.expiration if option else None
    ends = min(filter(None, (expiration, terms.accelerated_to)), default=None)
    if ends and exercised > ends:
        raise UsageError(
            f"The exercise date {exercised} is after the expiration, {ends}. Give an earlier day."
        )
    is_european = expiration is not None and root.startswith(_EUROPEAN_FLEX)
    if ends and is_european and exercised < last_exercise_day(ends):
        raise UsageError(
            f"{root} is a European flex option, which cannot be exercised on {exercised}, before it expires. "
            f"Give {last_exercise_day(ends)}."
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
