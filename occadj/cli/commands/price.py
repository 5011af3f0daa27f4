"""The `price` command."""

import sys
from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import partial
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from occadj import findings
from occadj.cli import options
from occadj.cli.output import Display, EachRow, Output
from occadj.cli.spellings import operands, refuse_tables
from occadj.cli.terminal import say
from occadj.cli.views.words import quote_flags
from occadj.contracts.pricing import Price, Valuation
from occadj.engine.arguments import PriceRequest, named_contract, require_option
from occadj.errors import UsageError

if TYPE_CHECKING:
    from occadj.engine.chain import RowAndCells

Valued = TypeVar("Valued", bound="Valuation | RowAndCells")


class PriceFormat(StrEnum):
    """The values of --format: those of every command, and the bare price."""

    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    VALUE = "value"


def price_command(
    symbols: Annotated[
        list[str] | None,
        typer.Argument(metavar="SYMBOL...", help="Adjusted roots or options, or a memo file."),
    ] = None,
    quote: options.QuoteFlag = None,
    quotes: options.QuotesFlag = None,
    deliverable: options.DeliverableFlag = None,
    multiplier: options.MultiplierFlag = None,
    reverse_split: options.ReverseSplitFlag = None,
    call: options.CallFlag = False,
    put: options.PutFlag = False,
    strike: options.StrikeFlag = None,
    contracts: Annotated[
        int | None, typer.Option("--contracts", metavar="N", help="How many you hold; negative if short.")
    ] = None,
    premium: options.PremiumFlag = None,
    bid: Annotated[
        str | None,
        typer.Option("--bid", metavar="P", help="The option's own bid, to set beside its intrinsic value."),
    ] = None,
    ask: Annotated[str | None, typer.Option("--ask", metavar="P", help="The option's own ask.")] = None,
    vol: options.VolFlag = None,
    rate: options.RateFlag = None,
    dividend_yield: options.DividendYieldFlag = None,
    greeks: options.GreeksFlag = False,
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
        typer.Option(
            "--format",
            help="Default: table on a terminal, else json. Or --json, --csv. value is the bare price.",
        ),
    ] = None,
    output_path: Annotated[
        str | None,
        typer.Option("--output", metavar="FILE", help="Write a .csv or a .jsonl file instead of printing."),
    ] = None,
) -> None:
    """Give the underlying price of a non-standard option, and its value.

    An option adds its intrinsic value, and the standard option that it is equivalent to. With --premium, it
    adds your profit or loss and your break-even. With --vol or --greeks, it adds model values.

    \b
    Examples:
      occadj price 'USO1 2.5C' --deliverable '12 USO + $8.18' --quote 20.70
      occadj price 'QLN1 7C' --reverse-split 1:10 --quote 90 --premium 1.20
      occadj price memo.pdf --call --strike 40 --quote 21.30 --contracts 5
      occadj price WCC1 --quote WCC=32.18 --quote 'WCC PR A=26.40'
      occadj price AIV1210115P45 --quote AIV=41.28 --bid 3.90 --chart
      occadj price AIV1210115P45 --quote 41.28 --as-of 2020-12-15 --vol 35%
      occadj price WCC1 --quotes history.csv --series
    """
    given = operands(symbols)
    refuse_tables(
        given, "For share prices, give --quotes {file}; for an export, use: occadj positions {file}"
    )
    symbols, memo = given.symbols, [*given.memos, *(memo or ())]
    if not symbols and not memo:
        raise UsageError(
            "Name an adjusted root, an option or a memo file, as in: occadj price ROOT1 --quote PRICE"
        )
    bare = [each for each in quote or () if "=" not in each and not each[:1].isalpha()][:1]
    request = PriceRequest(
        quotes=options.quotes_from_flags([each for each in quote or () if each not in bare], "--quote"),
        share_price=options.amount_from_flag(bare[0] if bare else None, "--quote"),
        quote_files=quotes or (),
        cil_prices=options.quotes_from_flags(cil_price, "--cil-price"),
        since=since,
        right=options.right_from_flags(call, put),
        strike=options.amount_from_flag(strike, "--strike"),
        bid=options.amount_from_flag(bid, "--bid"),
        ask=options.amount_from_flag(ask, "--ask"),
        contracts=contracts,
        premium=options.amount_from_flag(premium, "--premium"),
        series=series,
        model=options.model_from_flags(vol, rate, dividend_yield, greeks),
    )
    roots = {named_contract(symbol, request.right, request.strike)[0] for symbol in symbols}
    if (deliverable or reverse_split) and len(roots) > 1:
        raise UsageError("Terms that you enter are those of one root. Price the others apart.")
    entered = options.entered_from_flags(
        min(roots, default=None), deliverable, multiplier, reverse_split=reverse_split
    )
    output = _output(output_format, output_path, chart, book, [*(quotes or ()), *memo])
    options.warn_of_lost_digits(quote, output)
    missing: dict[str, None] = {}
    with options.engine(
        output, memo=memo, book=book, as_of=as_of, date_order=date_order, entered=entered
    ) as engine:
        symbols = symbols or [engine.only_root()]
        if chart and not series:
            for symbol in symbols:
                require_option(
                    named_contract(symbol, request.right, request.strike)[1], "Without --series, --chart"
                )
        prices = noting_missing(engine.price(symbols, request), missing)
        if output.format == PriceFormat.VALUE:
            prices = _as_bare_values(prices, symbols, output)
        output.rows(prices, partial(_display, request, chart))
    if missing and (unused := request.quotes.unused()):
        output.warning(findings.QUOTE_NOT_USED(argument="--quote", tickers=", ".join(unused)))
    if series or not output.is_table:  # The view of one price names them itself.
        say_missing(missing)
    output.finish()


def _output(
    chosen: PriceFormat | None, path: str | None, chart: bool, book: str | None, inputs: list[str]
) -> Output:
    if chart and (path or chosen not in (None, PriceFormat.TABLE)):
        raise UsageError("--chart is drawn for people. Leave out --format and --output.")
    if path and path.lower().endswith(".xlsx"):
        raise UsageError(
            "price writes .csv or .jsonl. For a workbook, put the options in a file for `occadj positions`."
        )
    if path:
        return options.output_for_rows(chosen, path, book, *inputs)
    options.one_stdin(*inputs)
    return Output(PriceFormat.TABLE if chart else chosen)


def noting_missing(
    results: Iterable[Valued], missing: dict[str, None], most: int = sys.maxsize
) -> Iterator[Valued]:
    """Yield results, and collect in `missing` the tickers that lacked a quote, until it has `most`."""
    for result in results:
        if result.missing and len(missing) < most:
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


def _display(request: PriceRequest, chart: bool) -> Display:
    from occadj.cli.views.price import SeriesView, price_view

    if request.series:
        return Display(SeriesView(chart, request.model))
    return Display(EachRow(partial(price_view, chart=chart, model=request.model)))
