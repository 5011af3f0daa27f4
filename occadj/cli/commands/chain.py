"""The commands for quants: `symbol` and `chain`."""

import datetime
from enum import StrEnum
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Annotated

import typer

from occadj.cli import options
from occadj.cli.commands.price import noting_missing, say_missing
from occadj.cli.output import Display, Format, Output
from occadj.cli.spellings import operands, refuse_tables

if TYPE_CHECKING:
    from occadj.engine.chain import ChainRequest, Only

_MOST_MISSING = 20  # A whole market lacks thousands of quotes.


class OnlyChoice(StrEnum):
    """The values of --only."""

    STANDARD = "standard"
    ADJUSTED = "adjusted"


_ONLY: "dict[OnlyChoice | None, Only]" = {OnlyChoice.STANDARD: "standard", OnlyChoice.ADJUSTED: "adjusted"}


def symbol_command(
    symbols: Annotated[
        list[str],
        typer.Argument(metavar="SYMBOL...", help="Roots or option symbols, or - for one on each line."),
    ],
    output_format: options.FormatFlag = None,
) -> None:
    """Take symbols apart: root, expiration, right and strike.

    No terms are needed. An ordinary root may have been adjusted too: ask `show`.

    \b
    Examples:
      occadj symbol XOM2241220P00280000 'XOM 12/20/2024 120 C'
      cut -d, -f1 symbols.csv | occadj symbol - --format csv
    """
    options.one_stdin(*symbols)
    output = Output(output_format, in_bulk=True)
    given = operands(symbols)
    refuse_tables(given, "For a symbol on each line, use: occadj symbol - < {file}")
    output.rows(
        options.engine(output).symbols([*given.symbols, *given.memos]), _display_of_symbols, complete=None
    )
    output.finish()


def chain_command(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...",
            help="Chains or histories (CSV, .gz, .xlsx or JSON), or -. "
            "TICKER=FILE names a share that the file does not.",
        ),
    ],
    only: Annotated[
        OnlyChoice | None, typer.Option("--only", help="Keep only these options. That needs no quotes.")
    ] = None,
    quote: options.QuoteFlag = None,
    quotes: options.QuotesFlag = None,
    vol: options.VolFlag = None,
    rate: options.RateFlag = None,
    dividend_yield: options.DividendYieldFlag = None,
    greeks: options.GreeksFlag = False,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: Annotated[
        datetime.date | None,
        options.date_flag(
            "--as-of", "The date of rows without a quote date. Default: the file's, else today."
        ),
    ] = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Value every option of a vendor's chain or history.

    Each row gets its true underlying price, intrinsic value and equivalent strike, on its own date. Its own
    underlying price comes before --quote. CSV output keeps the file's columns first.

    \b
    Examples:
      occadj chain calls.csv --quote QLN=20 --as-of 2026-06-15
      occadj chain history.csv.gz --only standard --output clean.csv
      occadj chain quotedata.csv --greeks --rate 4%
    """
    from occadj.cli.bulk_csv import ChainCsv
    from occadj.engine.chain import ChainRequest

    output = options.output_for_rows(output_format, output_path, book, *files, *(quotes or ()), *(memo or ()))
    request = ChainRequest(
        quotes=options.quotes_from_flags(quote, "--quote"),
        quote_files=quotes or (),
        only=_ONLY.get(only),
        model=options.model_from_flags(vol, rate, dividend_yield, greeks),
    )
    options.warn_of_lost_digits(quote, output)
    missing: dict[str, None] = {}
    with options.engine(output, memo=memo, book=book, as_of=as_of, date_order=date_order) as engine:
        chains = engine.chain(files, request)
        csv = ChainCsv(chains.columns, with_model=request.model is not None)
        if chains.columns:
            output.begin_csv(csv.columns)
        output.rows(
            chains if only else noting_missing(chains, missing, _MOST_MISSING),
            partial(_display_of_chain, request),
            record=attrgetter("row") if output.format == Format.JSON else None,
            csv_rows=csv.spelt,
            complete=attrgetter("row.complete"),
        )
    say_missing(missing)
    output.finish()


def _display_of_symbols() -> Display:
    from occadj.cli.views.chain import SymbolsView

    return Display(SymbolsView())


def _display_of_chain(request: "ChainRequest") -> Display:
    from occadj.cli.views.chain import ChainView, chain_sheet

    return Display(ChainView(request.model), [chain_sheet(with_model=request.model is not None)])
