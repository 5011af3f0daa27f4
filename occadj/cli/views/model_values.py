"""The view of model values, with what the model assumes."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from rich.text import Text

from occadj.cli.views.layout import FAINT, text
from occadj.cli.views.words import figure
from occadj.contracts.pricing import Price
from occadj.money import dollars, rounded, trimmed
from occadj.symbols.roots import is_european

if TYPE_CHECKING:
    from occadj.contracts.model_values import ModelInputs


def model_view(price: Price, inputs: "ModelInputs") -> RenderableType | None:
    """Show an option's model values. None if it has none: a warning or a missing quote says why."""
    if price.delta is None:
        return None
    return Group(*map(text, _values(price)), text(_what_is_modelled(price), FAINT), model_inputs_line(inputs))


def model_inputs_line(inputs: "ModelInputs") -> Text:
    """Name the model's inputs, and those that were not given."""
    vol = "implied volatility" if inputs.vol is None else f"volatility {_percent(inputs.vol)}"
    rate, dividend_yield = (
        "0 (assumed)" if each is None else _percent(each) for each in (inputs.rate, inputs.dividend_yield)
    )
    return text(f"At {vol}, rate {rate}, dividend yield {dividend_yield}.", FAINT)


def greek(value: Decimal | None) -> str:
    """A Greek to four places, or `?` if it is not known."""
    return figure(None if value is None else rounded(value, 4))


def _percent(fraction: Decimal) -> str:
    return f"{trimmed(rounded(fraction * 100, 4)):,f}%"


def _values(price: Price) -> Iterator[str]:
    if price.model_price is not None:
        value = price.model_price * price.multiplier if price.multiplier else None
        contract = "" if value is None else f": {dollars(rounded(value, 2))} a contract"
        yield f"Model price {price.model_price:,f}{contract}."
    if price.implied_vol is not None:
        yield f"Implied volatility {price.implied_vol:,.2%}."
    delta, gamma, vega, theta = map(greek, (price.delta, price.gamma, price.vega, price.theta))
    yield f"Delta {delta}, gamma {gamma}, vega {vega} a point, theta {theta} a day."
    if price.hedge:
        shares = " and ".join(f"{rounded(count, 2):,f} {ticker}" for ticker, count in price.hedge.items())
        yield f"One long contract moves like {shares} shares."


def _what_is_modelled(price: Price) -> str:
    style = "European" if is_european(price.root) else "American"
    securities = sum(leg.ticker is not None for leg in price.legs)
    parts = [f"{style} exercise"]
    if securities > 1:
        parts.append("one volatility for the whole basket")
    if len(price.legs) > securities:
        parts.append("the cash is taken off the strike")
    return f"Model: {'; '.join([*parts, 'no discrete dividends'])}."
