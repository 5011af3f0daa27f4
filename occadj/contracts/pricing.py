"""The underlying price of an adjusted root, and what it means for one option."""

import datetime
from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj.contracts.answers import Answer, Basis, provenance
from occadj.contracts.cash import cash_caveats, estimates, fraction_amount, fraction_prices
from occadj.deliverables import derive_formula, describe_deliverable
from occadj.model import Cash, Example, Formula, Notice, PendingFraction, Record, Terms
from occadj.money import CENT, HUNDRED, ZERO, cents, exactly, quotient, rounded, trimmed
from occadj.snapshots import TermsFrom
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes

_BREAK_EVEN_PLACES = 4


class Leg(Record, frozen=True):
    """One term of the formula. The cash constant has no ticker."""

    ticker: str | None
    coefficient: Decimal | None
    quote: Decimal | None
    value: Decimal | None


class CarriedTo(Record, frozen=True):
    """What a symbol has become since the day on which it was read off."""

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
    """`day` is the day of the answer, and `date` that of the quotes."""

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


@exactly
def price_root(symbol: str, basis: Basis, quotes: Quotes, fraction_quotes: Quotes | None = None) -> Price:
    terms = basis.terms
    supposed = fraction_prices(terms, fraction_quotes) if fraction_quotes else {}
    unpriced = Price(
        symbol=symbol,
        root=terms.symbol or symbol,
        **provenance(basis),
        complete=False,
        multiplier=terms.multiplier,
        warnings=(*basis.warnings, *_open_amounts(terms, supposed), *estimates(supposed)),
        deliverable=None if terms.deliverable is None else describe_deliverable(terms.deliverable),
    )
    formula = _formula(terms, quotes, supposed)
    priced = _evaluate(unpriced, formula, quotes, terms.example) if formula else unpriced
    return replace(priced, complete=False) if basis.doubtful else priced


def _formula(terms: Terms, quotes: Quotes, supposed: Mapping[str, Decimal]) -> Formula | None:
    """As in a settlement, a fraction with a supposed price is cash, and a fraction's fee is taken off."""
    formula, parts = terms.formula, terms.deliverable or ()
    fractions = [part for part in parts if isinstance(part, PendingFraction)]
    changes_it = supposed or any(part.fee for part in fractions)
    if not (formula and terms.multiplier and changes_it):
        return formula
    fixed = tuple(
        Cash(amount=fraction_amount(part, supposed[part.ticker or ""]))
        if isinstance(part, PendingFraction) and part.ticker in supposed
        else part
        for part in parts
    )
    derived = derive_formula(fixed, terms.multiplier)
    if derived is None or derived.constant is None:
        return formula
    prices = quotes.match(derived.coefficients)
    fees = sum((_fee(part, prices) for part in fractions if part.ticker not in supposed), ZERO)
    constant = derived.constant - quotient(fees, terms.multiplier)
    return replace(derived if supposed else formula, constant=constant)


def _fee(fraction: PendingFraction, prices: Mapping[str, Decimal]) -> Decimal:
    """A fee takes no more than the fraction brings."""
    fee, price = fraction.fee or ZERO, prices.get(fraction.ticker or "")
    return fee if price is None or fraction.quantity is None else min(fee, fraction.quantity * price)


@exactly
def price_option(underlying: Price, option: Option, last_day: datetime.date | None = None) -> Price:
    """`last_day` is the day to which later expirations were accelerated."""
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
        break_even=_break_even(underlying.legs, option.strike),
        expired=has_expired(option, last_day, underlying.day),
        exercise_value=None if gain is None else cents(gain),
        auto_exercise=None if price is None else _gain(price, option) >= CENT,
    )


def has_expired(option: Option, last_day: datetime.date | None, day: datetime.date | None) -> bool | None:
    ends = min(filter(None, (option.expiration, last_day)), default=None)
    return None if ends is None or day is None else ends < day


@exactly
def with_bid(price: Price, bid: Decimal) -> Price:
    value = None if price.multiplier is None else cents(bid * price.multiplier)
    beyond = None if value is None or price.intrinsic is None else value - price.intrinsic
    return replace(price, bid_value=value, time_value=beyond)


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
    partial = replace(unpriced, legs=tuple(legs), missing=missing, known=known)
    if formula.constant is None:
        return partial
    if not missing:
        value = None if unpriced.multiplier is None else cents(known * unpriced.multiplier)
        return replace(partial, price=cents(known), exact=known, deliverable_value=value, complete=True)
    if example is None or not example.quotes.keys() >= set(missing):
        return partial
    supposed = {ticker: example.quotes[ticker] for ticker in missing}
    total = known + sum(formula.coefficients[ticker] * quote for ticker, quote in supposed.items())
    return replace(partial, illustration=Example(supposed, cents(total)))


def _break_even(legs: tuple[Leg, ...], strike: Decimal) -> Decimal | None:
    """None where the cash alone is above the strike: no share price puts that at the money."""
    shares = [leg.coefficient for leg in legs if leg.coefficient is not None]
    cash = next((leg.value for leg in legs if leg.ticker is None), ZERO)
    one_share = len(shares) == 1 and shares[0] != 0
    if not one_share or cash is None or cash > strike:
        return None
    return rounded((strike - cash) / shares[0], _BREAK_EVEN_PLACES)


def _open_amounts(terms: Terms, supposed: Mapping[str, Decimal]) -> list[Notice]:
    notices = []
    for part in terms.deliverable or ():
        if isinstance(part, PendingFraction) and part.ticker not in supposed:
            quantity = "a fraction of" if part.quantity is None else f"{part.quantity:f}"
            message = (
                f"The cash in lieu of {quantity} {part.ticker} is not fixed yet; until it is, "
                "it moves with the share."
            )
            notices.append(Notice("cash_in_lieu_pending", message))
        elif isinstance(part, Cash):
            notices += cash_caveats(part)
    return notices


class Payoff(Struct, frozen=True):
    """`others` is what the rest of the formula adds, with its shares at their quotes."""

    ticker: str
    quote: Decimal | None
    weight: Decimal
    others: Decimal
    strike: Decimal
    multiplier: Decimal
    sign: int

    @exactly
    def adjusted(self, share: Decimal) -> Decimal:
        return max(self.sign * (self.weight * share + self.others - self.strike), ZERO) * self.multiplier

    @exactly
    def standard(self, share: Decimal) -> Decimal:
        return max(self.sign * (share - self.strike), ZERO) * HUNDRED

    @property
    @exactly
    def break_even(self) -> Decimal | None:
        return (self.strike - self.others) / self.weight if self.strike >= self.others else None


@exactly
def payoff_of(price: Price) -> Payoff | None:
    """Against the first share of the formula. None without one, or while another part has no value."""
    first = next((leg for leg in price.legs if leg.ticker and leg.coefficient), None)
    others = [leg.value for leg in price.legs if leg is not first]
    if first is None or None in others:
        return None
    if price.strike is None or price.multiplier is None:
        return None
    return Payoff(
        first.ticker or "",
        first.quote,
        first.coefficient or ZERO,
        sum(filter(None, others), ZERO),
        price.strike,
        price.multiplier,
        1 if price.right == "call" else -1,
    )
