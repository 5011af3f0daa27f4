"""The `positions` command."""

from functools import partial
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.bulk_csv import PositionsCsv
from occadj.cli.commands.price import noting_missing, say_missing
from occadj.cli.output import Display, Output


def positions_command(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...", help="Brokers' exports (CSV, .xlsx, XML or JSON), or - for standard input."
        ),
    ],
    quote: options.QuoteFlag = None,
    quotes: options.QuotesFlag = None,
    coverage: Annotated[
        bool,
        typer.Option(
            "--coverage", help="Instead, set the shares held against what short calls would deliver."
        ),
    ] = False,
    since: options.SinceFlag = None,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Value every option in brokers' exports.

    Each row is adjusted from the date that its file gives, or from --since, to the as-of date.

    \b
    Examples:
      occadj positions export.csv --quotes quotes.csv
      occadj positions schwab.csv ibkr.xml --quote AIV=41.28 --output valued.xlsx
      occadj positions export.csv --coverage
    """
    output = options.output_for_rows(output_format, output_path, book, *files, *(quotes or ()), *(memo or ()))
    given = options.quotes_from_flags(quote, "--quote")
    options.warn_of_lost_digits(quote, output)
    missing: dict[str, None] = {}
    with options.engine(output, memo=memo, book=book, as_of=as_of, date_order=date_order) as engine:
        if coverage:
            from occadj.engine.coverage import Coverage

            output.begin_csv(Coverage.__struct_fields__)
            output.rows(engine.coverage(files, since), partial(_coverage_display, output))
        else:
            output.rows(
                noting_missing(engine.positions(files, given, quotes or (), since), missing),
                partial(_display, output),
                csv_rows=PositionsCsv(output.begin_csv).spelt,
            )
    say_missing(missing)
    output.finish()


def _coverage_display(output: Output) -> Display:
    from occadj.cli.views.coverage import COVERAGE_SHEET, CoverageView

    return Display(CoverageView(rows_were_lost=lambda: bool(output.errors)), [COVERAGE_SHEET])


def _display(output: Output) -> Display:
    from occadj.cli.views.positions import POSITIONS_SHEET, PositionsView

    return Display(PositionsView(rows_were_lost=lambda: bool(output.errors)), [POSITIONS_SHEET])
