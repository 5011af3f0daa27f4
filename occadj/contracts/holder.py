"""What a price or a settlement means for the holder: profit or loss, break-even, and the standard equivalent.

The pricing formula is ratio × share price + cash. Premiums are as quoted: 1.50, not $150.
"""

from decimal import Decimal

from msgspec.structs import replace

from occadj.contracts.pricing import Price, exact_gain, share_price_for
from occadj.contracts.settlement import Settlement
from occadj.money import ZERO, cents, exactly, per_share
from occadj.symbols.options import Option, Right


@exactly
def with_option_quotes(price: Price, bid: Decimal | None, ask: Decimal | None) -> Price:
    """Add the option's bid and ask: in dollars a contract, and per share as a standard chain quotes them."""
    multiplier = price.multiplier
    if multiplier is None:
        return price
    bid_value, ask_value = (None if each is None else cents(each * multiplier) for each in (bid, ask))
    shares = price.equivalent_shares
    per_bid, per_ask = (
        per_share(each * multiplier, shares) if each is not None and shares else None for each in (bid, ask)
    )
    return replace(
        price,
        bid_value=bid_value,
        time_value=None if bid_value is None or price.intrinsic is None else bid_value - price.intrinsic,
        ask_value=ask_value,
        equivalent_bid=per_bid,
        equivalent_ask=per_ask,
    )


@exactly
def with_position(price: Price, contracts: int | None, premium_paid: Decimal | None) -> Price:
    """Add the total intrinsic value of a position and, given its premium, its profit and its break-even.

    `contracts` and `premium_paid`, in dollars a contract, are those of the symbol as it was named: before any
    adjustment that multiplied the contracts.
    """
    price = replace(price, contracts=contracts)
    right, strike, multiplier = price.right, price.strike, price.multiplier
    if right is None or strike is None or not multiplier:
        return price
    each_became = price.carried_to.contracts if price.carried_to else 1
    gain = exact_gain(price, Option(price.root, None, right, strike))
    intrinsic = None if gain is None else max(gain, ZERO) * each_became
    if contracts is not None and intrinsic is not None:
        price = replace(price, position_intrinsic=cents(intrinsic * contracts))
    if premium_paid is None:
        return price
    underlying = _break_even(price, strike, premium_paid, multiplier)
    return replace(
        price,
        pnl=None if intrinsic is None else cents((intrinsic - premium_paid) * (contracts or 1)),
        premium_break_even=share_price_for(price.legs, underlying),
        premium_value=cents(premium_paid),
    )


def _break_even(price: Price, strike: Decimal, premium_paid: Decimal, multiplier: Decimal) -> Decimal:
    """The underlying price at which an option is worth what was paid for the contract that it came from."""
    premium = premium_paid / (multiplier * (price.carried_to.contracts if price.carried_to else 1))
    return _net_strike(strike, premium, price.right)


def _net_strike(strike: Decimal, premium: Decimal, right: Right | None) -> Decimal:
    """The strike after the premium, for both sides: a call's adds to it, and a put's takes from it."""
    return strike + premium if right == "call" else strike - premium


@exactly
def component_strikes(price: Price, *, with_premium: bool = False) -> dict[str, Decimal | None]:
    """The price at which each share puts an option at the money, with the others at their quotes.

    None for a share that cannot, since the rest of the deliverable is worth more than the strike.
    `with_premium` gives instead the price at which the position breaks even.
    """
    if price.strike is None or price.exact is None:
        return {}
    target = price.strike
    if with_premium and price.premium_value and price.multiplier:
        target = _break_even(price, target, price.premium_value, price.multiplier)
    levels: dict[str, Decimal | None] = {}
    for leg in price.legs:
        if leg.ticker and leg.coefficient and leg.value is not None:
            needed = target - (price.exact - leg.value)
            levels[leg.ticker] = per_share(needed, leg.coefficient) if needed >= 0 else None
    return levels


@exactly
def with_premium(settlement: Settlement, premium: Decimal) -> Settlement:
    """Add what each share cost or brought, after the premium and the deliverable's cash."""
    cash, shares = settlement.cash_per_contract, settlement.shares or ()
    cash_is_pending = any(part.kind != "security" for part in settlement.pending)
    if settlement.strike is None or settlement.multiplier is None:
        return settlement
    if cash is None or cash_is_pending or len(shares) != 1:
        return settlement
    net_strike = _net_strike(settlement.strike, premium, settlement.right)
    count = shares[0].quantity.copy_abs() / settlement.contracts
    return replace(settlement, net_per_share=per_share(net_strike * settlement.multiplier - cash, count))
