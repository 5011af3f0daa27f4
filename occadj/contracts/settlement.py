"""Who pays and delivers what when an adjusted option is exercised or assigned."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import Answer, EffectiveTerms, source_fields
from occadj.contracts.calendar import last_exercise_day, settlement_day
from occadj.contracts.cash import (
    CashLine,
    Pending,
    cash_findings,
    cash_lines,
    estimate_findings,
    fraction_prices,
    pending_parts,
)
from occadj.contracts.pricing import has_expired
from occadj.deliverables import describe_deliverable, has_delayed_shares, whole_shares
from occadj.errors import UsageError
from occadj.findings import verdict, with_findings
from occadj.model import Cash, Notice, Period, Record, Security, Terms
from occadj.money import HUNDRED, ZERO, cents, exactly
from occadj.snapshots import TermsFrom
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes

Side = Literal["exercised", "assigned"]
_EUROPEAN_FLEX = ("2", "4")


class Shares(Record, frozen=True):
    """A number of shares of one ticker."""

    ticker: str | None
    quantity: Decimal


class Allocation(Record, frozen=True):
    """The part of the strike that NSCC books against one security."""

    ticker: str | None
    percent: Decimal
    amount: Decimal


class Settlement(Answer, frozen=True, kw_only=True):
    """The cash of a root and, for an option, the ledger of its exercise or assignment.

    The fields from `side` on are for an option, and are signed: positive is received.
    """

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
    shares_settle_on: datetime.date | None = None
    net_per_share: Decimal | None = None


@exactly
def settle_root(symbol: str, effective: EffectiveTerms, contracts: int, cil_prices: Quotes) -> Settlement:
    """List the cash and shares that some contracts of a root deliver. `cil_prices` estimate cash in lieu."""
    terms = effective.terms
    parts = terms.deliverable or ()
    estimated = fraction_prices(terms, cil_prices)
    lines = cash_lines(terms, contracts, estimated)
    # Without a formula, a flagged deliverable may have been cut short: its sum would mislead.
    whole = terms.deliverable is not None and not (effective.source.flagged and terms.formula is None)
    amounts = [line.amount for line in lines if line.amount is not None]
    each = sum(amounts, ZERO) if whole and len(amounts) == len(lines) else None
    found = list(effective.findings)
    found += [finding for part in parts if isinstance(part, Cash) for finding in cash_findings(part)]
    found += estimate_findings(estimated)
    if not whole:
        found.append(findings.CASH_NOT_READ(root=terms.symbol or symbol))
    known = sum((line.amount for line in lines if line.amount and not line.estimate), ZERO)
    return Settlement(
        symbol=symbol,
        root=terms.symbol or symbol,
        **source_fields(effective),
        **verdict(found),
        contracts=contracts,
        multiplier=terms.multiplier,
        cash_lines=tuple(lines),
        cash_per_contract=None if each is None else cents(each),
        cash_total=None if each is None else cents(each * contracts),
        known_cash=cents(known) if whole else None,
        estimate=any(line.estimate for line in lines),
        pending=tuple(pending_parts(terms)),
        through_nscc=_through_nscc(effective, contracts),
        cash_owed_for=terms.cash_owed_for,
        deliverable=None if terms.deliverable is None else describe_deliverable(terms.deliverable),
    )


def delivery_sign(right: Right | None, side: Side | None) -> int:
    """1 for call exercisers and put assignees, who receive the deliverable, and -1 for those who give it."""
    return 1 if (right == "call") == (side == "exercised") else -1


@exactly
def with_ledger(settlement: Settlement, terms: Terms, option: Option, side: Side) -> Settlement:
    """Add one side's ledger: the shares, the strike and the cash that it receives or pays."""
    sign = delivery_sign(option.right, side)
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
    settlement: Settlement, effective: EffectiveTerms, option: Option | None, exercised: datetime.date
) -> Settlement:
    """Add the exercise date and the settlement date. A date on which no exercise is possible is refused."""
    _refuse_wrong_day(settlement.root, option, effective.terms, exercised)
    settles = settlement_day(exercised)
    found = [findings.EXCHANGE_CLOSURE(date=day) for day in settles.unconfirmed]
    if any(part.delayed for part in settlement.pending):
        found.append(findings.DELAYED(date=settles.day))
    shares_day = _shares_settle_on(effective, exercised)
    if effective.shares_were_delayed and shares_day is None and not has_delayed_shares(effective.terms):
        found.append(findings.SHARES_WERE_DELAYED(source=effective.source.label))
    determined_on = effective.cash_determined_on
    return replace(
        with_findings(settlement, found),
        exercise_date=exercised,
        settles_on=settles.day,
        shares_settle_on=shares_day,
        cash_held_until=determined_on if determined_on and settles.day <= determined_on else None,
    )


def _shares_settle_on(effective: EffectiveTerms, exercised: datetime.date) -> datetime.date | None:
    """The date on which the shares move. None if there are none, or that date is not known."""
    terms, outside_nscc = effective.terms, effective.broker_to_broker
    if not whole_shares(terms.deliverable) or has_delayed_shares(terms):
        return None
    regular = settlement_day(exercised).day
    if outside_nscc and outside_nscc.settlement_days:
        regular = max(regular, settlement_day(exercised, outside_nscc.settlement_days).day)
    if terms.shares_settle_on:
        return max(regular, terms.shares_settle_on)
    return None if effective.shares_were_delayed else regular


def _through_nscc(effective: EffectiveTerms, contracts: int) -> tuple[Shares, ...] | None:
    """The shares that settle through NSCC. None if that is not known."""
    outside = effective.broker_to_broker.tickers if effective.broker_to_broker else frozenset()
    if effective.terms.deliverable is None or outside is None:
        return None
    return tuple(each for each in _shares(effective.terms, contracts) if each.ticker not in outside)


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
    """Split the strike among the securities. The last takes the rounding, so that the parts add up."""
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
