"""The underlying price of an adjusted root, and what it means for one option."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import Answer, EffectiveTerms, source_fields
from occadj.contracts.cash import cash_findings, estimate_findings, fraction_amount, fraction_prices
from occadj.deliverables import derive_formula, describe_deliverable
from occadj.findings import Finding, verdict, with_findings
from occadj.model import Cash, Example, Formula, Notice, PendingFraction, Record, Terms
from occadj.money import (
    CENT,
    HUNDRED,
    ONE,
    ZERO,
    cents,
    difference,
    exactly,
    per_share,
    product,
    quotient,
    trimmed,
)
from occadj.snapshots import TermsFrom
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes

_NO_CENTS = cents(ZERO)


class Leg(Record, frozen=True):
    """One component of the pricing formula. The cash has no ticker."""

    ticker: str | None
    coefficient: Decimal | None
    quote: Decimal | None
    value: Decimal | None


class CarriedTo(Record, frozen=True):
    """What a symbol has become through the adjustments since its date."""

    symbol: str
    contracts: int


class Valuation(Answer, frozen=True, kw_only=True):
    """The fields with which a price and a position both begin.

    `illustration` fills missing quotes with the memo's example prices. It is never the price.
    """

    date: datetime.date | None = None
    price: Decimal | None = None
    exact: Decimal | None = None
    legs: tuple[Leg, ...] = ()
    missing: tuple[str, ...] = ()
    known: Decimal | None = None
    multiplier: Decimal | None = None
    deliverable_value: Decimal | None = None
    illustration: Example | None = None
    right: Right | None = None
    strike: Decimal | None = None
    expiration: datetime.date | None = None
    strike_amount: Decimal | None = None
    in_the_money: bool | None = None
    intrinsic: Decimal | None = None
    break_even: Decimal | None = None
    warnings: tuple[Notice, ...] = ()


class Price(Valuation, frozen=True, kw_only=True):
    """The underlying price of a root and, for an option, its intrinsic value.

    `day` is the as-of date, and `date` that of the quotes. `break_even` is the equivalent strike: the share
    price that puts the option at the money, before any premium. With `equivalent_shares`, `equivalent_bid`
    and `equivalent_ask` it restates the contract as a standard option. The fields from `model_price` on are
    model values, given only if they are asked for.
    """

    day: datetime.date | None = None
    terms_from: TermsFrom | None = None
    terms_date: datetime.date | None = None
    assumed: tuple[str, ...] = ()
    expired: bool | None = None
    carried_to: CarriedTo | None = None
    exercise_value: Decimal | None = None
    auto_exercise: bool | None = None
    deliverable: str | None = None
    bid_value: Decimal | None = None
    time_value: Decimal | None = None
    contracts: int | None = None
    position_intrinsic: Decimal | None = None
    pnl: Decimal | None = None
    premium_break_even: Decimal | None = None
    ask_value: Decimal | None = None
    equivalent_shares: Decimal | None = None
    equivalent_bid: Decimal | None = None
    equivalent_ask: Decimal | None = None
    premium_value: Decimal | None = None
    model_price: Decimal | None = None
    implied_vol: Decimal | None = None
    delta: Decimal | None = None
    gamma: Decimal | None = None
    vega: Decimal | None = None
    theta: Decimal | None = None
    hedge: dict[str, Decimal] | None = None


@exactly
def price_root(
    symbol: str, effective: EffectiveTerms, quotes: Quotes, cil_prices: Quotes | None = None
) -> Price:
    """Work out a root's underlying price from its pricing formula. `cil_prices` estimate cash in lieu."""
    terms = effective.terms
    estimated = fraction_prices(terms, cil_prices) if cil_prices else {}
    price = Price(
        symbol=symbol,
        root=terms.symbol or symbol,
        **source_fields(effective),
        **verdict([*effective.findings, *_pending_cash(terms, estimated), *estimate_findings(estimated)]),
        multiplier=terms.multiplier,
        deliverable=None if terms.deliverable is None else describe_deliverable(terms.deliverable),
    )
    if formula := _formula(terms, quotes, estimated):
        price = _evaluate(price, formula, quotes, terms.example)
    return with_findings(price, why_unpriced(price))


def why_unpriced(price: Valuation) -> list[Finding]:
    """The findings that a null price stands for: each missing quote, else the terms themselves."""
    if price.price is not None:
        return []
    missing = [findings.MISSING_QUOTE(ticker=ticker) for ticker in price.missing]
    return missing or [findings.NO_PRICE(root=price.root)]


@exactly
def pricing_formula(terms: Terms) -> Formula | None:
    """The formula that `price_root` uses, with the whole of any fee on a pending fraction taken off."""
    return _formula(terms, Quotes({}), {})


def _formula(terms: Terms, quotes: Quotes, estimated: Mapping[str, Decimal]) -> Formula | None:
    """The pricing formula, with each estimated fraction as cash and each fraction's fee taken off."""
    formula, parts = terms.formula, terms.deliverable or ()
    fractions = [part for part in parts if isinstance(part, PendingFraction)]
    changes_it = estimated or any(part.fee for part in fractions)
    if not (formula and terms.multiplier and changes_it):
        return formula
    determined = tuple(
        Cash(amount=fraction_amount(part, estimated[part.ticker or ""]))
        if isinstance(part, PendingFraction) and part.ticker in estimated
        else part
        for part in parts
    )
    derived = derive_formula(determined, terms.multiplier)
    if derived is None or derived.constant is None:
        return formula
    prices = quotes.match(derived.coefficients)
    fees = sum((_fee(part, prices) for part in fractions if part.ticker not in estimated), ZERO)
    constant = derived.constant - quotient(fees, terms.multiplier)
    return replace(derived if estimated else formula, constant=constant)


def _fee(fraction: PendingFraction, prices: Mapping[str, Decimal]) -> Decimal:
    """A fraction's fee, which takes no more than the fraction brings."""
    fee, price = fraction.fee or ZERO, prices.get(fraction.ticker or "")
    return fee if price is None or fraction.quantity is None else min(fee, fraction.quantity * price)


@exactly
def price_option(underlying: Price, option: Option, last_day: datetime.date | None = None) -> Price:
    """Add an option's moneyness and intrinsic value. Later expirations were accelerated to `last_day`."""
    price, multiplier = underlying.price, underlying.multiplier
    gain = exact_gain(underlying, option)
    return replace(
        underlying,
        right=option.right,
        strike=option.strike,
        expiration=option.expiration,
        strike_amount=None if multiplier is None else cents(option.strike * multiplier),
        in_the_money=None if price is None else _gain(price, option) > 0,
        intrinsic=None if gain is None else cents(max(gain, ZERO)),
        break_even=share_price_for(underlying.legs, option.strike),
        expired=has_expired(option, last_day, underlying.day),
        exercise_value=None if gain is None else cents(gain),
        auto_exercise=None if price is None else _gain(price, option) >= CENT,
    )


def standard_values(
    underlying: Price, right: Right, strike: Decimal
) -> tuple[Decimal | None, bool | None, Decimal | None]:
    """The `intrinsic`, `in_the_money` and `break_even` that `price_option` gives for a standard contract.

    This takes a tenth of the time, and a chain may have millions of them.
    """
    exact, price, multiplier = underlying.exact, underlying.price, underlying.multiplier
    equivalent_strike = _standard_equivalent_strike(strike)
    if exact is None or price is None or multiplier is None:
        return None, None, equivalent_strike
    if right == "call":
        gain, in_the_money = difference(exact, strike), price > strike
    else:
        gain, in_the_money = difference(strike, exact), price < strike
    return cents(product(gain, multiplier)) if gain > ZERO else _NO_CENTS, in_the_money, equivalent_strike


@lru_cache(maxsize=10_000)
def _standard_equivalent_strike(strike: Decimal) -> Decimal:
    return per_share(strike, ONE)


def has_expired(option: Option, last_day: datetime.date | None, day: datetime.date | None) -> bool | None:
    """Whether an option expired, or was accelerated to a `last_day`, before a day."""
    ends = min(filter(None, (option.expiration, last_day)), default=None)
    return None if ends is None or day is None else ends < day


@exactly
def exact_gain(underlying: Valuation, option: Option) -> Decimal | None:
    """Signed dollars from exercising one contract, before rounding."""
    if underlying.exact is None or underlying.multiplier is None:
        return None
    return _gain(underlying.exact, option) * underlying.multiplier


def _gain(price: Decimal, option: Option) -> Decimal:
    return price - option.strike if option.right == "call" else option.strike - price


def _evaluate(unpriced: Price, formula: Formula, quotes: Quotes, example: Example | None) -> Price:
    prices = quotes.match(formula.coefficients)
    legs = [
        Leg(
            ticker,
            coefficient,
            prices.get(ticker),
            trimmed(coefficient * prices[ticker]) if ticker in prices else None,
        )
        for ticker, coefficient in formula.coefficients.items()
    ]
    if formula.constant != 0:
        legs.append(Leg(None, None, None, formula.constant))
    missing = tuple(ticker for ticker in formula.coefficients if ticker not in prices)
    known = trimmed(sum((leg.value for leg in legs if leg.value is not None), ZERO))
    ratio = _only_ratio(legs)
    shares = trimmed(ratio * unpriced.multiplier) if ratio and unpriced.multiplier else None
    partial = replace(unpriced, legs=tuple(legs), missing=missing, known=known, equivalent_shares=shares)
    if formula.constant is None:
        return partial
    if not missing:
        value = None if unpriced.multiplier is None else cents(known * unpriced.multiplier)
        return replace(partial, price=cents(known), exact=known, deliverable_value=value)
    if example is None or not example.quotes.keys() >= set(missing):
        return partial
    examples = {ticker: example.quotes[ticker] for ticker in missing}
    total = known + sum(formula.coefficients[ticker] * quote for ticker, quote in examples.items())
    return replace(partial, illustration=Example(examples, cents(total)))


@exactly
def share_price_for(legs: tuple[Leg, ...], underlying: Decimal) -> Decimal | None:
    """The share price that gives an underlying price.

    None for several shares, or if the cash alone is more.
    """
    ratio = _only_ratio(legs)
    cash = next((leg.value for leg in legs if leg.ticker is None), ZERO)
    if not ratio or cash is None or cash > underlying:
        return None
    return per_share(underlying - cash, ratio)


def _only_ratio(legs: Sequence[Leg]) -> Decimal | None:
    ratios = [leg.coefficient for leg in legs if leg.coefficient is not None]
    return ratios[0] if len(ratios) == 1 else None


def _pending_cash(terms: Terms, estimated: Mapping[str, Decimal]) -> Iterator[Finding]:
    for part in terms.deliverable or ():
        if isinstance(part, PendingFraction) and part.ticker not in estimated:
            quantity = "a fraction of" if part.quantity is None else f"{part.quantity:f}"
            yield findings.CASH_IN_LIEU_PENDING(quantity=quantity, ticker=part.ticker)
        elif isinstance(part, Cash):
            yield from cash_findings(part)


class Payoff(Struct, frozen=True, kw_only=True):
    """An option's intrinsic value as one share's price moves.

    `others` is what the rest of the formula adds, with its shares at their quotes.
    """

    ticker: str
    quote: Decimal | None
    ratio: Decimal
    others: Decimal
    strike: Decimal
    multiplier: Decimal
    sign: int

    @exactly
    def adjusted(self, share: Decimal) -> Decimal:
        """The intrinsic value of one adjusted contract at a share price."""
        return max(self.sign * (self.ratio * share + self.others - self.strike), ZERO) * self.multiplier

    @exactly
    def standard(self, share: Decimal) -> Decimal:
        """The intrinsic value that a standard contract with the same strike would have."""
        return max(self.sign * (share - self.strike), ZERO) * HUNDRED

    @property
    @exactly
    def equivalent_strike(self) -> Decimal | None:
        """The share price that puts the option at the money, if any does."""
        return (self.strike - self.others) / self.ratio if self.strike >= self.others else None


@exactly
def payoff_of(price: Price) -> Payoff | None:
    """The payoff against the formula's first share. None without one, or while another part has no value."""
    first = next((leg for leg in price.legs if leg.ticker and leg.coefficient), None)
    others = [leg.value for leg in price.legs if leg is not first]
    if first is None or None in others:
        return None
    if price.strike is None or price.multiplier is None:
        return None
    return Payoff(
        ticker=first.ticker or "",
        quote=first.quote,
        ratio=first.coefficient or ZERO,
        others=sum(filter(None, others), ZERO),
        strike=price.strike,
        multiplier=price.multiplier,
        sign=1 if price.right == "call" else -1,
    )
