"""The charts of `price`. Lines differ by their marks, so that they need no colour.

Floats place the marks; every figure that is printed comes from the exact ones.
"""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

import plotext
from rich.console import Group, RenderableType
from rich.text import Text

from occadj.cli.views.layout import CAUTION, FAINT, labelled, text, width
from occadj.cli.views.words import source_name
from occadj.contracts.pricing import Payoff, Price, payoff_of
from occadj.money import cents, dollars

_HEIGHT, _WIDEST = 16, 100
_POINTS = 400
_TICKS = 5
_ADJUSTED, _STANDARD, _QUOTE, _EQUIVALENT_STRIKE = "*", ".", "Q", "K"
_MARKS = "123456789"


def option_chart(price: Price) -> RenderableType:
    """Draw an option's intrinsic value against the share price, beside that of a standard contract."""
    payoff = payoff_of(price)
    if payoff is None:
        return text(
            "No chart: it needs a share in the deliverable, and a value for every other part.", CAUTION
        )
    marked = [level for level in (payoff.quote, payoff.equivalent_strike) if level is not None]
    right = _round_up(float(max(marked, default=0) or payoff.strike) * 1.5)
    shares = [Decimal(right) * step / _POINTS for step in range(_POINTS + 1)]
    own, standard = (
        [float(value(share)) for share in shares] for value in (payoff.adjusted, payoff.standard)
    )
    # A standard contract may be worth a hundred times as much, which would flatten the line that matters.
    top = _round_up(min(max(*own, *standard), 3 * max(own) or max(standard)) or 1)
    _begin(0, top, "Intrinsic value of one contract, in dollars")
    plotext.xlim(0, right)
    plotext.xticks(*_ticks(0, right))
    _trace(shares, standard, _STANDARD, top)
    _trace(shares, own, _ADJUSTED, top)
    if payoff.equivalent_strike is not None:
        plotext.scatter(
            [_clear_of(payoff.equivalent_strike, payoff.quote, right)], [0], marker=_EQUIVALENT_STRIKE
        )
    if payoff.quote is not None:
        plotext.scatter([float(payoff.quote)], [float(payoff.adjusted(payoff.quote))], marker=_QUOTE)
    plotext.xlabel(f"{payoff.ticker} share price")
    return Group(_drawn(), labelled(_option_legend(price, payoff)))


def _clear_of(level: Decimal, quote: Decimal | None, right: float) -> float:
    """Place the equivalent strike: in the next cell, where it would share that of the quote."""
    cell = right / (_width() - 12)
    if quote is None or abs(level - quote) >= cell:
        return float(level)
    return float(quote) + (cell if level > quote else -cell)


def _width() -> int:
    return max(min(width() - 1, _WIDEST), 30)


def _trace(shares: Sequence[Decimal], values: Sequence[float], mark: str, top: float) -> None:
    inside = [(float(share), value) for share, value in zip(shares, values, strict=True) if value <= top]
    if inside:
        plotext.plot(*map(list, zip(*inside, strict=True)), marker=mark)


def _option_legend(price: Price, payoff: Payoff) -> list[tuple[str, RenderableType]]:
    held = (
        ", with the other shares at their quotes" if sum(bool(leg.ticker) for leg in price.legs) > 1 else ""
    )
    quote = payoff.quote
    instead = "" if quote is None else f": {dollars(cents(payoff.standard(quote)))} at the quote"
    rows: list[tuple[str, RenderableType]] = [
        (_ADJUSTED, f"this {price.root} {price.right}{held}"),
        (_STANDARD, f"a standard {price.right} on 100 {payoff.ticker}{instead}"),
    ]
    if quote is not None:
        rows.append((_QUOTE, f"the quote, {quote:f}: {dollars(cents(payoff.adjusted(quote)))}"))
    if payoff.equivalent_strike is not None:
        rows.append((_EQUIVALENT_STRIKE, f"the equivalent strike, {cents(payoff.equivalent_strike):,f}"))
    return rows


def series_chart(prices: list[Price]) -> RenderableType:
    """Draw the underlying price over time, and mark each change of terms."""
    known = [
        (each.day.toordinal(), float(each.price)) for each in prices if each.day and each.price is not None
    ]
    if not known:
        return text("No chart: no day has a price.", CAUTION)
    days, values = [day for day, _ in known], [value for _, value in known]
    first, last = days[0], max(days[-1], days[0] + 1)
    margin = (max(values) - min(values)) / 10 or max(values) / 10 or 1
    low, high = max(min(values) - margin, 0), max(values) + margin
    _begin(low, high, f"Price of {' and '.join(dict.fromkeys(each.root for each in prices))}")
    ticks = sorted({first + (last - first) * step // 3 for step in range(4)})
    plotext.xlim(first, last)
    plotext.xticks(ticks, [str(datetime.date.fromordinal(day)) for day in ticks])
    legend: list[tuple[str, RenderableType]] = [
        (_ADJUSTED, f"from {prices[0].day}: {source_name(prices[0])}")
    ]
    changes = [new for old, new in pairwise(prices) if _terms(old) != _terms(new) and new.day]
    places = [change.day.toordinal() for change in changes if change.day]
    for place in places:
        plotext.plot([place, place], [low, high], marker="|")
    plotext.plot(days, values, marker=_ADJUSTED)
    for index, (change, place) in enumerate(zip(changes, places, strict=True)):
        mark = _MARKS[index % len(_MARKS)]
        plotext.scatter([place], [high], marker=mark)
        legend.append((mark, f"from {change.day}: {source_name(change)}; {change.deliverable or 'no price'}"))
    unpriced = len(prices) - len(known)
    left_out = [text(f"{unpriced} of the {len(prices)} days have no price.", FAINT)] if unpriced else []
    return Group(_drawn(), labelled(legend), *left_out)


def _terms(price: Price) -> object:
    return price.root, price.memo, price.terms_from, price.terms_date, price.deliverable


def _begin(low: float, high: float, title: str) -> None:
    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(_width(), _HEIGHT)
    plotext.theme("clear")
    plotext.title(title)
    plotext.ylim(low, high)
    plotext.yticks(*_ticks(low, high))


def _ticks(low: float, high: float) -> tuple[list[float], list[str]]:
    levels = [low + (high - low) * step / _TICKS for step in range(_TICKS + 1)]
    places = 2 if high - low >= 0.1 else 4
    if all(level == int(level) for level in levels):
        places = 0
    return levels, [f"{level:,.{places}f}" for level in levels]


def _round_up(value: float) -> float:
    """The next figure that five ticks divide evenly."""
    scale = float(Decimal(10) ** Decimal(value).adjusted())
    return next(step * scale for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10) if step * scale >= value)


def _drawn() -> Text:
    return Text(plotext.uncolorize(plotext.build()).rstrip("\n"), no_wrap=True)
