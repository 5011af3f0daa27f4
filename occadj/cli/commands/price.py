"""The `price` command."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import partial
from typing import Annotated, TypeVar

import typer

from occadj import findings
from occadj.cli import options
from occadj.cli.output import Display, EachRow, Output
from occadj.cli.terminal import say
from occadj.cli.views.words import quote_flags
from occadj.contracts.pricing import Price, Valuation
from occadj.engine.arguments import PriceRequest, named_contract, require_option
from occadj.errors import UsageError

Valued = TypeVar("Valued", bound=Valuation)


class PriceFormat(StrEnum):
    """The values of --format: those of every command, and the bare price."""

    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    VALUE = "value"


def price_command(
    symbols: Annotated[
        list[str], typer.Argument(metavar="SYMBOL...", help="Adjusted roots or option symbols.")
    ],
    quote: options.QuoteFlag = None,
    quotes: options.QuotesFlag = None,
    deliverable: options.DeliverableFlag = None,
    multiplier: options.MultiplierFlag = None,
    call: options.CallFlag = False,
    put: options.PutFlag = False,
    strike: options.StrikeFlag = None,
    bid: Annotated[
        str | None,
        typer.Option("--bid", metavar="P", help="The option's own bid, to set beside its intrinsic value."),
    ] = None,
    cil_price: options.CilPriceFlag = None,
    since: options.SinceFlag = None,
    series: Annotated[bool, typer.Option("--series", help="One row for each date in --quotes.")] = False,
    chart: Annotated[
        bool, typer.Option("--chart", help="Draw an option's value against the share price, or a --series.")
    ] = False,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: Annotated[
        PriceFormat | None,
        typer.Option("--format", help="Default: table on a terminal, else json. value is the bare price."),
    ] = None,
) -> None:
    """Price an adjusted root or option from share quotes.

    An option adds its intrinsic value and its equivalent strike.

    \b
    Examples:
      occadj price WCC1 --quote WCC=32.18 --quote 'WCC PR A=26.40'
      occadj price USO1 --call --strike 2.5 --deliverable '12 USO + $8.18' --quote USO=20.70
      occadj price AIV1210115P45 --quote AIV=41.28 --bid 3.90 --chart
      occadj price WCC1 --quotes history.csv --series
    """
    options.one_stdin(*(quotes or ()), *(memo or ()))
    request = PriceRequest(
        quotes=options.quotes_from_flags(quote, "--quote"),
        quote_files=quotes or (),
        cil_prices=options.quotes_from_flags(cil_price, "--cil-price"),
        since=since,
        right=options.right_from_flags(call, put),
        strike=options.amount_from_flag(strike, "--strike"),
        bid=options.amount_from_flag(bid, "--bid"),
        series=series,
    )
    # An unquoted `WCC PR A=26.40` gives itself away by its last word.
    named = [named_contract(symbol, request.right, request.strike) for symbol in reversed(symbols)]
    if deliverable is not None and len({root for root, _ in named}) > 1:
        raise UsageError("--deliverable gives the terms of one root. Price the others apart.")
    if chart and output_format not in (None, PriceFormat.TABLE):
        raise UsageError(f"--chart is drawn for people. Leave out --format {output_format}.")
    if chart and not series:
        for _, option in named:
            require_option(option, "Without --series, --chart")
    entered = options.entered_from_flags(named[0][0], deliverable, multiplier)
    output = Output(PriceFormat.TABLE if chart else output_format)
    missing: dict[str, None] = {}
    with options.engine(
        output, memo=memo, book=book, as_of=as_of, date_order=date_order, entered=entered
    ) as engine:
        prices = noting_missing(engine.price(symbols, request), missing)
        if output.format == PriceFormat.VALUE:
            prices = _as_bare_values(prices, symbols, output)
        output.rows(prices, partial(_display, series, chart))
    if missing and (unused := request.quotes.unused()):
        output.warning(findings.QUOTE_NOT_USED(argument="--quote", tickers=", ".join(unused)))
    if series or not output.is_table:  # The view of one price names them itself.
        say_missing(missing)
    output.finish()


def noting_missing(results: Iterable[Valued], missing: dict[str, None]) -> Iterator[Valued]:
    """Yield results, and collect in `missing` the tickers that lacked a quote."""
    for result in results:
        if result.missing:
            missing.update(dict.fromkeys(result.missing))
        yield result


def say_missing(tickers: Iterable[str]) -> None:
    """Tell the user which quotes to add, if any."""
    if flags := quote_flags(tickers):
        say(f"quotes are missing. Add {' '.join(flags)}")


def _as_bare_values(prices: Iterable[Price], symbols: list[str], output: Output) -> Iterator[Price]:
    """Print each price alone on a line. An empty line keeps the lines in step with the symbols or dates."""
    unanswered, current = list(symbols), None
    for price in prices:
        if price.symbol != current or price.symbol in unanswered[:1]:
            current, refused = price.symbol, unanswered.index(price.symbol)
            output.write(b"\n" * refused)
            del unanswered[: refused + 1]
        output.say_once(warning.message for warning in price.warnings)
        output.write(b"\n" if price.price is None else f"{price.price:f}\n".encode())
        yield price
    if len(symbols) > 1:
        output.write(b"\n" * len(unanswered))


def _display(series: bool, chart: bool) -> Display:
    from occadj.cli.views.price import SeriesView, price_view

    return Display(SeriesView(chart) if series else EachRow(partial(price_view, chart=chart)))
