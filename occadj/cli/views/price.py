"""The views of `price`: one price, or a series of them."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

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
from occadj.cli.views.words import (
    NEEDS_REVIEW,
    figure,
    marks,
    option_name,
    proviso,
    quote_flags,
    short_source,
)
from occadj.contracts.pricing import Price, Valuation
from occadj.money import dollars


def price_view(price: Price, chart: bool = False) -> RenderableType:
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
        drawing,
        warning_list(price.warnings),
    )


class SeriesView:
    """The prices of each symbol over time, as a table or a chart."""

    def __init__(self, chart: bool) -> None:
        self._chart = chart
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
        assumed = dict.fromkeys(name for price in prices for name in price.assumed)
        note = text(f"Assumed on some days: {', '.join(assumed)}", FAINT) if assumed else None
        return sections(_series_table(prices), note, warning_list(firsts.values()))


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
    columns.append(("Terms", [_short_source(price) for price in prices]))
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return grid([header for header, _ in columns], rows, figures=range(first_figure, len(columns) - 1))


def _held(price: Price) -> str:
    return f"{price.carried_to.contracts if price.carried_to else 1} × {price.root} {price.strike or ''}"


def _short_source(price: Price) -> str:
    return short_source(price) + marks({NEEDS_REVIEW: price.price is not None and not price.complete})


def _headlines(price: Price) -> Iterator[Text]:
    if price.carried_to:
        yield text(
            f"{price.symbol} is now {price.carried_to.contracts:,} × {price.carried_to.symbol}", "bold"
        )
    caution, condition = f"bold {CAUTION}", proviso(price, price.price is not None)
    if price.price is not None:
        style = ANSWER if price.complete else caution
        yield text(f"{price.root} underlying price {price.price:,f}{condition}", style)
    elif price.legs:
        terms = [f"{price.known:,f}"] if price.known else []
        terms += [
            f"{leg.coefficient:f} × {leg.ticker}" if leg.ticker else "unknown cash"
            for leg in price.legs
            if leg.value is None
        ]
        yield text(f"{price.root} underlying price = {' + '.join(terms)}{condition}", caution)
    else:
        yield text(f"{price.root} cannot be priced from what is known of it", caution)
    if price.right:
        name = option_name(price.root, price.expiration, price.strike, price.right)
        if price.intrinsic is None:
            yield text(f"{name}{marks({'expired': price.expired})}: moneyness not known", "bold")
        else:
            state = "has expired; it would be" if price.expired else "is"
            yield text(
                f"{name} {state} {moneyness(price)}: intrinsic value {dollars(price.intrinsic)} a contract",
                "bold",
            )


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
    sentences = [*_exercise(price), *_sale(price)]
    if price.break_even is not None:
        side = "above" if price.right == "call" else "below"
        level = dollars(price.break_even).removesuffix("00")
        sentences.append(f"Equivalent strike: it is ITM with {price.legs[0].ticker} {side} {level}.")
    return Group(*map(text, sentences)) if sentences else None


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
