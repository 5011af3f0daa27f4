"""`price`."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Output
from occadj.cli.quote_hints import say_missing, say_unused
from occadj.cli.terminal import tracked
from occadj.contracts.pricing import Price
from occadj.engine.arguments import named_contract, require_option
from occadj.engine.price import Market, PriceRequest, Valuer, price_series
from occadj.errors import OccadjError, UsageError
from occadj.symbols.options import Option
from occadj.symbols.quotes import Quotes


class PriceFormat(StrEnum):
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
        str | None, typer.Option("--bid", metavar="P", help="The option's own bid, to set beside exercising.")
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

    An option adds what exercising gains or loses, and the break-even share price.

    \b
    Examples:
      occadj price WCC1 --quote WCC=32.18 --quote 'WCC PR A=26.40'
      occadj price USO1 --call --strike 2.5 --deliverable '12 USO + $8.18' --quote USO=20.70
      occadj price AIV1210115P45 --quote AIV=41.28 --bid 3.90 --chart
      occadj price WCC1 --quotes history.csv --series
    """
    options.one_stdin(*(quotes or ()), *(memo or ()))
    request = PriceRequest(
        since=since,
        right=options.right_from_flags(call, put),
        strike=options.amount_from_flag(strike, "--strike"),
        bid=options.amount_from_flag(bid, "--bid"),
        fraction_quotes=options.quotes_from_flags(cil_price, "--cil-price") if cil_price else None,
    )
    # An unquoted `WCC PR A=26.40` gives itself away by its last word.
    named = [named_contract(symbol, request.right, request.strike) for symbol in reversed(symbols)]
    _refuse_odd_flags(named, series and not quotes, chart and not series, deliverable)
    if chart and output_format not in (None, PriceFormat.TABLE):
        raise UsageError(f"--chart is drawn for people. Leave out --format {output_format}.")
    stated = options.statement_from_flags(named[0][0], deliverable, multiplier)
    output = Output(PriceFormat.TABLE if chart else output_format)
    given = options.quotes_from_flags(quote, "--quote")
    file = options.quote_file_from_flags(quotes, date_order)
    missing: dict[str, None] = {}
    with options.catalog_from_flags(memo, book, output, stated) as catalog:
        valuer = None if series else Valuer(catalog, Market(given, file, as_of), request.fraction_quotes)
        for symbol in symbols:
            try:
                if valuer:
                    missing |= _print([valuer.price(symbol, request)], output, series, chart)
                elif file:
                    days = price_series(catalog, symbol, request, given, file, as_of)
                    missing |= _print(tracked(days, "Pricing"), output, series, chart)
            except OccadjError as error:
                output.fail(error)
                if output.format == PriceFormat.VALUE and len(symbols) > 1:
                    output.write(b"\n")
    _say_hints(given, request, missing, in_view=output.is_table and not series)
    output.finish()


def _refuse_odd_flags(
    named: list[tuple[str, Option | None]], lacks_dates: bool, charts_an_option: bool, deliverable: str | None
) -> None:
    if lacks_dates:
        raise UsageError("--series needs a file of dated prices: add --quotes FILE.")
    if deliverable is not None and len({root for root, _ in named}) > 1:
        raise UsageError("--deliverable gives the terms of one root. Price the others apart.")
    for _, option in named if charts_an_option else ():
        require_option(option, "Without --series, --chart")


def _say_hints(given: Quotes, request: PriceRequest, missing: dict[str, None], in_view: bool) -> None:
    if request.fraction_quotes:
        say_unused(request.fraction_quotes, "--cil-price")
    if missing:
        say_unused(given, "--quote")
        if not in_view:
            say_missing(missing)


def _print(prices: Iterable[Price], output: Output, series: bool, chart: bool) -> dict[str, None]:
    """Returns the tickers that lacked a quote."""
    missing: dict[str, None] = {}
    shown = []
    for price in prices:
        output.mark(price.complete)
        missing |= dict.fromkeys(price.missing)
        if output.is_table:
            shown.append(price)
        elif output.format == PriceFormat.VALUE:
            output.warn(price.warnings)
            # An empty line keeps the lines in step with the symbols or days.
            output.write(b"\n" if price.price is None else f"{price.price:f}\n".encode())
        else:
            output.record(price)
    if shown:
        from occadj.cli.views.price import price_view, series_view

        output.show(series_view(shown, chart) if series else price_view(shown[0], chart))
    return missing
