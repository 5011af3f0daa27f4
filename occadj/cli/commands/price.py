"""`price`."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Output
from occadj.cli.progress import tracked
from occadj.cli.quote_hints import say_missing, say_unused
from occadj.contracts.pricing import Price
from occadj.errors import OccadjError, UsageError
from occadj.jobs.valuing import Valuer, price_series
from occadj.symbols.options import parse_symbol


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
    series: Annotated[bool, typer.Option("--series", help="One row for each date in --quotes.")] = False,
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

    An option symbol adds moneyness, intrinsic value and the break-even share price.

    \b
    Examples:
      occadj price WCC1 --quote WCC=32.18 --quote 'WCC PR A=26.40'
      occadj price AIV1210115P45 --quote AIV=41.28
      occadj price WCC1 --quotes history.csv --series
      occadj parse memo.pdf | occadj price RC1 --memo - --quote RC=14.50
    """
    options.one_stdin(quotes, *(memo or ()))
    if series and quotes is None:
        raise UsageError("--series needs a file of dated prices: add --quotes FILE.")
    for symbol in reversed(symbols):  # An unquoted `WCC PR A=26.40` gives itself away by its last word.
        parse_symbol(symbol)
    output = Output(output_format)
    given = options.quotes_from_flags(quote, "--quote")
    file = options.quote_file_from_flags(quotes, date_order)
    missing: dict[str, None] = {}
    with options.catalog_from_flags(memo, book, output) as catalog:
        valuer = None if series else Valuer(catalog, given, file, as_of)
        for symbol in symbols:
            try:
                if valuer:
                    missing |= _print([valuer.price(symbol)], output, series)
                elif file:
                    missing |= _print(
                        tracked(price_series(catalog, symbol, given, file, as_of), "Pricing"), output, series
                    )
            except OccadjError as error:
                output.fail(error)
                if output.format == PriceFormat.VALUE and len(symbols) > 1:
                    output.write(b"\n")
    if missing:
        say_unused(given, "--quote")
        if not output.is_table or series:
            say_missing(missing)
    output.finish()


def _print(prices: Iterable[Price], output: Output, series: bool) -> dict[str, None]:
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

        output.show(series_view(shown) if series else price_view(shown[0]))
    return missing
