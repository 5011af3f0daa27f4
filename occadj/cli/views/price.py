"""The views of `price`: one price, or a series of them."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from rich.text import Text

from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    Cell,
    grid,
    indented,
    sections,
    source_lines,
    text,
    warning_list,
)
from occadj.cli.views.model_values import greek, model_inputs_line, model_view
from occadj.cli.views.words import (
    NEEDS_REVIEW,
    assumed_terms,
    figure,
    marks,
    option_name,
    proviso,
    quote_flags,
    short_source,
)
from occadj.contracts.holder import component_strikes
from occadj.contracts.pricing import Price, Valuation
from occadj.money import cents, dollars
from occadj.words import plural

if TYPE_CHECKING:
    from occadj.contracts.model_values import ModelInputs


def price_view(price: Price, chart: bool = False, model: "ModelInputs | None" = None) -> RenderableType:
    """Show one price: the answer, how it was worked out, and the warnings."""
    drawing = None
    if chart:
        from occadj.cli.views.charts import option_chart

        drawing = option_chart(price)
    return sections(
        Group(*_headlines(price), *source_lines(price, price.date)),
        _components(price),
        _what_is_missing(price),
        _for_the_holder(price),
        model_view(price, model) if model else None,
        drawing,
        warning_list(price.warnings),
    )


class SeriesView:
    """The prices of each symbol over time, as a table or a chart."""

    def __init__(self, chart: bool, model: "ModelInputs | None" = None) -> None:
        self._chart, self._model = chart, model
        self._prices: list[Price] = []

    def add(self, price: Price) -> None:
        self._prices.append(price)

    def finish(self) -> RenderableType | None:
        views = [
            self._of_one_symbol(list(prices)) for _, prices in groupby(self._prices, lambda each: each.symbol)
        ]
        return sections(*views) if views else None

    def _of_one_symbol(self, prices: list[Price]) -> RenderableType:
        firsts = {warning.code: warning for price in reversed(prices) for warning in price.warnings}
        if self._chart:
            from occadj.cli.views.charts import series_chart

            return sections(series_chart(prices), warning_list(firsts.values()))
        assumed = dict.fromkeys(name for price in prices for name in assumed_terms(price))
        note = text(f"Assumed on some days: {', '.join(assumed)}", FAINT) if assumed else None
        inputs = model_inputs_line(self._model) if self._model else None
        return sections(_series_table(prices), note, inputs, warning_list(firsts.values()))


def moneyness(price: Valuation) -> str:
    """ITM, ATM or OTM."""
    if price.in_the_money:
        return "ITM"
    return "ATM" if price.price == price.strike else "OTM"


def _series_table(prices: list[Price]) -> RenderableType:
    columns: list[tuple[str, list[Cell]]] = [("Date", [str(price.day) for price in prices])]
    adjusted = any(price.carried_to for price in prices)
    if adjusted:
        columns.append(("Now", [_held(price) for price in prices]))
    first_figure = len(columns)
    for ticker in dict.fromkeys(leg.ticker for price in prices for leg in price.legs if leg.ticker):
        quotes = ({leg.ticker: figure(leg.quote) for leg in price.legs} for price in prices)
        columns.append((ticker, [each.get(ticker, "") for each in quotes]))
    underlying = "Underlying" if adjusted else prices[0].root
    columns.append((underlying, [text(figure(price.price), "bold") for price in prices]))
    if prices[0].right:
        columns.append(("Intrinsic", [figure(price.intrinsic) for price in prices]))
    if any(price.pnl is not None for price in prices):
        columns.append(("P/L", [figure(price.pnl, signed=True) for price in prices]))
    if any(price.model_price is not None for price in prices):
        columns.append(("Model", [figure(price.model_price) for price in prices]))
        columns.append(("Delta", [greek(price.delta) for price in prices]))
    columns.append(("Terms", [_short_source(price) for price in prices]))
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return grid([header for header, _ in columns], rows, figures=range(first_figure, len(columns) - 1))


def _held(price: Price) -> str:
    return f"{price.carried_to.contracts if price.carried_to else 1} × {price.root} {price.strike or ''}"


def _short_source(price: Price) -> str:
    return short_source(price) + marks({NEEDS_REVIEW: price.price is not None and not price.complete})


def _headlines(price: Price) -> Iterator[Text]:
    """The answer first: an option's value and the position's result, then the root's underlying price."""
    style = ANSWER if price.complete else f"bold {CAUTION}"
    condition = proviso(price, price.price is not None)
    if price.right:
        yield text(_option_headline(price) + condition, style)
        yield from (text(sentence, "bold") for sentence in _position(price))
    if price.carried_to:
        count, now = abs(price.contracts or 1), price.carried_to
        named = f"{count:,} × {price.symbol}" if count > 1 else price.symbol
        yield text(f"{named} is now {count * now.contracts:,} × {now.symbol}")
    yield text(_underlying(price)) if price.right else text(_underlying(price) + condition, style)


def _option_headline(price: Price) -> str:
    name = option_name(price.root, price.expiration, price.strike, price.right)
    if price.intrinsic is None:
        return f"{name}{marks({'expired': price.expired})}: intrinsic value not known"
    state = "has expired; it would be" if price.expired else "is"
    return f"{name} {state} {moneyness(price)}: intrinsic value {dollars(price.intrinsic)} a contract"


def _underlying(price: Price) -> str:
    if price.price is not None:
        return f"{price.root} underlying price {price.price:,f}"
    if not price.legs:
        return f"{price.root} cannot be priced from what is known of it"
    terms = [f"{price.known:,f}"] if price.known else []
    terms += [
        f"{leg.coefficient:f} × {leg.ticker}" if leg.ticker else "unknown cash"
        for leg in price.legs
        if leg.value is None
    ]
    return f"{price.root} underlying price = {' + '.join(terms)}"


def _position(price: Price) -> Iterator[str]:
    contracts = price.contracts or 1
    now = abs(contracts) * (price.carried_to.contracts if price.carried_to else 1)
    held = f"{plural(now, 'contract')} {'short' if contracts < 0 else 'long'}"
    if price.position_intrinsic is not None:
        yield f"{held}: total intrinsic value {dollars(price.position_intrinsic)}"
    if price.pnl is not None and price.premium_value is not None:
        result = f"{'Loss' if price.pnl < 0 else 'Profit'} of {dollars(price.pnl.copy_abs())}"
        each = "a contract" if now == abs(contracts) else "an old contract"
        premium = f"{dollars(price.premium_value)} {each} {'received' if contracts < 0 else 'paid'}"
        yield f"{result} if it expires at these quotes, after {premium}"


def _components(price: Price) -> RenderableType | None:
    if not price.legs:
        return None
    rows: list[list[Cell]] = [
        [leg.ticker, figure(leg.coefficient), figure(leg.quote), _value(leg.value)]
        if leg.ticker
        else ["Cash", "", "", _value(leg.value)]
        for leg in price.legs
    ]
    rows.append([price.root, "", "", _value(price.exact)])
    return indented(grid(("Component", "Ratio", "Quote", "Value"), rows, figures=(1, 2, 3), total="bold"))


def _value(value: Decimal | None) -> str:
    return "?" if value is None else dollars(value).replace("$", "")


def _what_is_missing(price: Price) -> RenderableType | None:
    if not price.missing:
        return None
    lines: list[RenderableType] = [
        text(f"No price yet: there is no quote for {' or '.join(price.missing)}. Add")
    ]
    lines += [indented(text(flag, "bold")) for flag in quote_flags(price.missing)]
    if price.illustration:
        quotes = " and ".join(f"{ticker} at {quote:f}" for ticker, quote in price.illustration.quotes.items())
        lines.append(
            text(
                f"As an illustration only: the memo's example, {quotes}, "
                f"would give {price.illustration.price:,f}."
            )
        )
    return Group(*lines)


def _for_the_holder(price: Price) -> RenderableType | None:
    sentences = [*_exercise(price), *_sale(price), *_levels(price)]
    return Group(*map(text, sentences)) if sentences else None


def _levels(price: Price) -> Iterator[str]:
    """Restate the option in share prices: as a standard option, and where it breaks even."""
    side = "above" if price.right == "call" else "below"
    ticker = next((leg.ticker for leg in price.legs if leg.ticker), None)
    if price.break_even is not None:
        quotes = [
            f"{cents(each):,f}" for each in (price.equivalent_bid, price.equivalent_ask) if each is not None
        ]
        quoted = f", quoted {' to '.join(quotes)} a share" if quotes else ""
        shares = f"{figure(price.equivalent_shares)} {ticker} shares"
        strike = _share_price(price.break_even)
        yield f"As a standard {price.right}: {shares} at an equivalent strike of {strike}{quoted}."
    elif len(levels := component_strikes(price)) > 1:
        yield "With each other share at its quote:"
        even = component_strikes(price, with_premium=True) if price.premium_value else {}
        for share, level in levels.items():
            if level is None:
                yield f"  no price of {share} changes whether it is ITM"
            else:
                yield f"  it is ITM with {share} {side} {_share_price(level)}"
            if (paid_off := even.get(share)) is not None:
                yield f"  it breaks even with {share} at {_share_price(paid_off)}, after the premium"
    if price.premium_break_even is not None:
        break_even = _share_price(price.premium_break_even)
        yield f"Break-even with the premium: {ticker} at {break_even} at expiration."


def _share_price(level: Decimal) -> str:
    """To the cent, or to four places below a dollar."""
    return dollars(cents(level) if level >= 1 else level)


def _exercise(price: Price) -> Iterator[str]:
    """Say in dollars what an exercise swaps, since a strike beside the share price misleads."""
    if price.deliverable_value is None:
        return
    worth, gain = dollars(price.deliverable_value), price.exercise_value
    if price.strike_amount is None or gain is None:
        yield f"One contract delivers {worth} of value (multiplier {price.multiplier:f})."
        return
    strike = dollars(price.strike_amount)
    if price.right == "call":
        swap = f"pay {strike} and get {worth} of value"
    else:
        swap = f"give {worth} of value for {strike}"
    loss = f": a loss of {dollars(-gain)}" if gain < 0 else ""
    yield f"To exercise one contract, you {swap}{loss}."
    if price.expired:
        yield "It has expired: for what it was worth then, give the prices of its last day."
    yield f"At this price, OCC would {'' if price.auto_exercise else 'not '}exercise it at expiration."


def _sale(price: Price) -> Iterator[str]:
    if price.ask_value is not None:
        yield f"Buying at the ask costs {dollars(price.ask_value)}."
    if price.bid_value is None:
        return
    sale, beyond = f"Selling at the bid brings {dollars(price.bid_value)}", price.time_value
    if beyond is None or not price.intrinsic:
        yield f"{sale}."
    elif beyond:
        more = "more" if beyond > 0 else "less"
        yield f"{sale}: {dollars(beyond.copy_abs())} {more} than its intrinsic value."
    else:
        yield f"{sale}, which is its intrinsic value."
