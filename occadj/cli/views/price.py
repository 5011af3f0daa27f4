"""The views of `price`."""

from collections.abc import Iterator
from decimal import Decimal

from rich.console import Group, RenderableType
from rich.text import Text

from occadj.cli.quote_hints import quote_flags
from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    Cell,
    figure,
    grid,
    indented,
    notices,
    sections,
    text,
)
from occadj.cli.views.sources import proviso_of, short_source, source_line, understood
from occadj.contracts.pricing import Price, Valuation
from occadj.money import dollars


def price_view(price: Price, chart: bool = False) -> RenderableType:
    head = Group(*_headlines(price), source_line(price, price.date), *understood(price, price.multiplier))
    drawing = None
    if chart:
        from occadj.cli.views.charts import option_chart

        drawing = option_chart(price)
    return sections(
        head, _legs(price), _what_is_missing(price), _option_story(price), drawing, notices(price.warnings)
    )


def series_view(prices: list[Price], chart: bool = False) -> RenderableType:
    firsts = {notice.code: notice for price in reversed(prices) for notice in price.warnings}
    if chart:
        from occadj.cli.views.charts import series_chart

        return sections(series_chart(prices), notices(firsts.values()))
    assumed = dict.fromkeys(name for price in prices for name in price.assumed)
    remark = text(f"Assumed on some days: {', '.join(assumed)}", FAINT) if assumed else None
    return sections(_series_table(prices), remark, notices(firsts.values()))


def _series_table(prices: list[Price]) -> RenderableType:
    tickers = list(dict.fromkeys(leg.ticker for price in prices for leg in price.legs if leg.ticker))
    carried, option = any(price.carried_to for price in prices), bool(prices[0].right)
    headers = ["Date", *["Now"] * carried, *tickers, "Price" if carried else prices[0].root]
    headers += [*["Intrinsic"] * option, "Terms"]
    rows = []
    for price in prices:
        quotes = {leg.ticker: figure(leg.quote) for leg in price.legs}
        held = f"{price.carried_to.contracts if price.carried_to else 1} × {price.root} {price.strike or ''}"
        row: list[Cell] = [str(price.day), *[held] * carried, *(quotes.get(ticker, "") for ticker in tickers)]
        row += [text(figure(price.price), "bold"), *[figure(price.intrinsic)] * option]
        rows.append(
            [*row, short_source(price) + " (in doubt)" * (price.price is not None and not price.complete)]
        )
    return grid(headers, rows, figures=range(1 + carried, len(headers) - 1))


def _headlines(price: Price) -> Iterator[Text]:
    if price.carried_to:
        yield text(
            f"{price.symbol} is now {price.carried_to.contracts:,} × {price.carried_to.symbol}", "bold"
        )
    caution, proviso = f"bold {CAUTION}", proviso_of(price, price.price is not None)
    if price.price is not None:
        yield text(f"{price.root} = {price.price:,f}{proviso}", ANSWER if price.complete else caution)
    elif price.legs:
        terms = [f"{price.known:,f}"] if price.known else []
        terms += [
            f"{leg.coefficient:f} × {leg.ticker}" if leg.ticker else "unknown cash"
            for leg in price.legs
            if leg.value is None
        ]
        yield text(f"{price.root} = {' + '.join(terms)}{proviso}", caution)
    else:
        yield text(f"{price.root} cannot be priced from what is known of it", caution)
    if price.right:
        name = f"The {price.strike:,f} {price.right}" + (
            f" of {price.expiration}" if price.expiration else ""
        )
        if price.intrinsic is None:
            yield text(f"{name}{' (expired)' * bool(price.expired)}: moneyness not known", "bold")
        else:
            state = "has expired; it would be" if price.expired else "is"
            intrinsic = f"intrinsic {dollars(price.intrinsic)} a contract"
            yield text(f"{name} {state} {moneyness(price)} the money: {intrinsic}", "bold")


def moneyness(price: Valuation) -> str:
    return "in" if price.in_the_money else "at" if price.price == price.strike else "out of"


def _legs(price: Price) -> RenderableType | None:
    if not price.legs:
        return None
    rows: list[list[Cell]] = [
        [leg.ticker, figure(leg.coefficient), figure(leg.quote), _value(leg.value)]
        if leg.ticker
        else ["Cash", "", "", _value(leg.value)]
        for leg in price.legs
    ]
    rows.append([price.root, "", "", _value(price.exact)])
    return indented(grid(("Leg", "Weight", "Quote", "Value"), rows, figures=(1, 2, 3), total="bold"))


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


def _option_story(price: Price) -> RenderableType | None:
    sentences = [*_exercise(price), *_sale(price)]
    if price.break_even is not None:
        side = "above" if price.right == "call" else "below"
        level = dollars(price.break_even).removesuffix("00")
        sentences.append(f"Break-even: exercising gains with {price.legs[0].ticker} {side} {level}.")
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
    swap = (
        f"pay {strike} and get {worth} of value"
        if price.right == "call"
        else f"give {worth} of value for {strike}"
    )
    outcome = f"{'gains' if gain > 0 else 'loses'} {dollars(gain.copy_abs())}" if gain else "gains nothing"
    yield f"Exercising {outcome} a contract: you {swap}."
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
        yield f"{sale}: {dollars(beyond.copy_abs())} {'more' if beyond > 0 else 'less'} than exercising."
    else:
        yield f"{sale}, as much as exercising."
