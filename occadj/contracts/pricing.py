"""The underlying price of an adjusted root, and what it means for one option."""

import datetime
from decimal import Decimal

from msgspec.structs import replace

from occadj.contracts.basis import Answer, Basis, provenance
from occadj.model import Cash, Example, Formula, Notice, PendingFraction, Record, Terms
from occadj.money import HUNDRED, ONE, ZERO, cents, exactly, rounded, trimmed
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes

_BREAK_EVEN_PLACES = 4


class Leg(Record, frozen=True):
    """One term of the formula. The cash constant has no ticker."""

    ticker: str | None
    coefficient: Decimal | None
    quote: Decimal | None
    value: Decimal | None


class Price(Answer, frozen=True, kw_only=True):
    """`illustration` fills missing quotes with the memo's example prices. It is never the price."""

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


@exactly
def price_root(symbol: str, basis: Basis, quotes: Quotes) -> Price:
    terms = basis.terms
    unpriced = Price(
        symbol=symbol,
        root=terms.symbol or symbol,
        **provenance(basis),
        complete=False,
        multiplier=terms.multiplier,
        warnings=(*basis.warnings, *_open_amounts(terms)),
    )
    priced = _evaluate(unpriced, terms.formula, quotes, terms.example) if terms.formula else unpriced
    return replace(priced, complete=False) if basis.doubtful else priced


@exactly
def price_standard(root: str, ticker: str, quotes: Quotes) -> Price:
    """An ordinary option: 100 shares."""
    unpriced = Price(symbol=root, root=root, complete=False, multiplier=HUNDRED)
    return _evaluate(unpriced, Formula(coefficients={ticker: ONE}), quotes, None)


@exactly
def price_option(underlying: Price, option: Option) -> Price:
    price = underlying.price
    gain = exact_intrinsic(underlying, option)
    return replace(
        underlying,
        right=option.right,
        strike=option.strike,
        expiration=option.expiration,
        strike_amount=None if underlying.multiplier is None else cents(option.strike * underlying.multiplier),
        in_the_money=None if price is None else _gain(price, option) > 0,
        intrinsic=None if gain is None else cents(gain),
        break_even=_break_even(underlying.legs, option.strike),
    )


@exactly
def exact_intrinsic(underlying: Price, option: Option, contracts: int = 1) -> Decimal | None:
    if underlying.exact is None or underlying.multiplier is None:
        return None
    return max(_gain(underlying.exact, option), ZERO) * underlying.multiplier * contracts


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
    if len(shares) != 1 or not shares[0] or cash is None or cash > strike:
        return None
    return rounded((strike - cash) / shares[0], _BREAK_EVEN_PLACES)


def _open_amounts(terms: Terms) -> list[Notice]:
    notices = []
    for part in terms.deliverable or ():
        if isinstance(part, PendingFraction):
            quantity = "a fraction of" if part.quantity is None else f"{part.quantity:f}"
            message = (
                f"The cash in lieu of {quantity} {part.ticker} is not fixed yet; until it is, "
                "it moves with the share."
            )
            notices.append(Notice("cash_in_lieu_pending", message))
        elif isinstance(part, Cash):
            notices += cash_caveats(part)
    return notices


def cash_caveats(cash: Cash) -> list[Notice]:
    if cash.amount is None:
        return [Notice("cash_unknown", "The memo does not give the amount of the cash yet.")]
    if cash.approximate:
        return [Notice("cash_approximate", "The memo gives the cash as approximate.")]
    if cash.less_fees and cash.fee is None:
        return [
            Notice(
                "cash_before_fees", "The cash is before fees or withholding, which the memo does not total."
            )
        ]
    return []
