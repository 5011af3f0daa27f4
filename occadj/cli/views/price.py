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
    line,
    notices,
    sections,
    source_line,
    text,
)
from occadj.contracts.pricing import Price
from occadj.money import dollars


def price_view(price: Price) -> RenderableType:
    quoted = text(f"; quotes of {price.date}" if price.date else "", FAINT)
    head = Group(*_headlines(price), line(source_line(price), quoted))
    return sections(
        head, _legs(price), _what_is_missing(price), _option_story(price), notices(price.warnings)
    )


def series_view(prices: list[Price]) -> RenderableType:
    tickers = list(dict.fromkeys(leg.ticker for price in prices for leg in price.legs if leg.ticker))
    headers = ["Date", *tickers, prices[0].root, *["Intrinsic"] * bool(prices[0].right), "Memo"]
    rows = []
    for price in prices:
        quotes = {leg.ticker: figure(leg.quote) for leg in price.legs}
        memo = f"#{price.memo}" if price.memo else f"of {price.memo_date}"
        row: list[Cell] = [
            str(price.date),
            *(quotes.get(ticker, "") for ticker in tickers),
            text(figure(price.price), "bold"),
        ]
        rows.append(
            [*row, *[figure(price.intrinsic)] * bool(price.right), memo if price.memo_status else "not known"]
        )
    firsts = {notice.code: notice for price in reversed(prices) for notice in price.warnings}
    return sections(grid(headers, rows, figures=range(1, len(headers) - 1)), notices(firsts.values()))


def _headlines(price: Price) -> Iterator[Text]:
    if price.price is not None:
        yield text(f"{price.root} = {price.price:,f}", ANSWER if price.complete else f"bold {CAUTION}")
    elif price.legs:
        terms = [f"{price.known:,f}"] if price.known else []
        terms += [
            f"{leg.coefficient:f} × {leg.ticker}" if leg.ticker else "unknown cash"
            for leg in price.legs
            if leg.value is None
        ]
        yield text(f"{price.root} = {' + '.join(terms)}", f"bold {CAUTION}")
    else:
        yield text(f"{price.root} cannot be priced from what its memo gives", f"bold {CAUTION}")
    if price.right:
        name = f"The {price.strike:,f} {price.right} of {price.expiration}"
        if price.intrinsic is None:
            yield text(f"{name}: moneyness not known", "bold")
        else:
            yield text(
                f"{name} is {moneyness(price)} the money: intrinsic {dollars(price.intrinsic)} a contract",
                "bold",
            )


def moneyness(price: Price) -> str:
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
    """Say in dollars what an exercise swaps, since a strike beside the share price misleads."""
    sentences = []
    if price.deliverable_value is not None:
        worth = dollars(price.deliverable_value)
        if price.strike_amount is None:
            sentences.append(f"One contract delivers {worth} of value (multiplier {price.multiplier:f}).")
        elif price.right == "call":
            sentences.append(
                f"Exercising pays {dollars(price.strike_amount)} for a deliverable worth {worth}."
            )
        else:
            sentences.append(
                f"Exercising gives up a deliverable worth {worth} for {dollars(price.strike_amount)}."
            )
    if price.break_even is not None:
        side = "above" if price.right == "call" else "below"
        level = dollars(price.break_even).removesuffix("00")
        sentences.append(f"Break-even: it is in the money with {price.legs[0].ticker} {side} {level}.")
    return Group(*map(text, sentences)) if sentences else None
