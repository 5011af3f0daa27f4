"""An option's intrinsic value as one share's price moves, beside that of a standard contract."""

from decimal import Decimal

from msgspec import Struct

from occadj.contracts.pricing import Price
from occadj.money import HUNDRED, ZERO, exactly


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
