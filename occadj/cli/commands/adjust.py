"""The `adjust` command."""

import datetime
from collections.abc import Iterable
from functools import partial
from typing import Annotated

import typer

from occadj.brokers.positions import Holding
from occadj.cli import options
from occadj.cli.csv_rows import OwnColumns
from occadj.cli.output import Display, EachRow, Format, Output
from occadj.cli.spellings import operands
from occadj.engine.adjust import CarriedRow
from occadj.errors import UsageError


def adjust_command(
    symbols: Annotated[
        list[str] | None,
        typer.Argument(metavar="OPTION_SYMBOL...", help="Options, as they were on the --since day."),
    ] = None,
    positions: Annotated[
        list[str] | None,
        typer.Option("--positions", metavar="FILE", help="Adjust every option row of an export. Repeatable."),
    ] = None,
    changed: Annotated[
        bool, typer.Option("--changed", help="With --positions: leave out the rows that nothing touches.")
    ] = False,
    since: Annotated[
        datetime.date | None,
        options.date_flag("--since", "Apply what took effect after this day. Default: a file's own date."),
    ] = None,
    contracts: Annotated[
        int | None, typer.Option("--contracts", metavar="N", help="How many; negative if short. Default: 1.")
    ] = None,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: Annotated[
        datetime.date | None, options.date_flag("--as-of", "Stop at this day. Default: the expiration.")
    ] = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Adjust a position, or a whole file, through later memos.

    Gives the new root, strike, contract count and expiration. With --memo, --since is optional.

    \b
    Examples:
      occadj adjust ASNA200117C00002000 --contracts 10 --since 2019-11-01
      occadj adjust 'CX 01/15/2016 10.00 C' --memo memo.pdf
      occadj adjust --positions export.csv --memo this-morning/ --changed
    """
    given = operands(symbols)
    symbols, positions, memo = (
        given.symbols,
        [*given.tables, *(positions or ())],
        [*given.memos, *(memo or ())],
    )
    output = options.output_for_rows(output_format, output_path, book, *(positions or ()), *(memo or ()))
    if bool(symbols) == bool(positions):
        raise UsageError("Give option symbols, or --positions FILE.")
    if positions and contracts is not None:
        raise UsageError("--positions has its own counts. Leave out --contracts.")
    if symbols and changed:
        raise UsageError("--changed belongs to --positions. Leave it out.")
    with options.engine(output, memo=memo, book=book, as_of=as_of, date_order=date_order) as engine:
        if symbols:
            output.rows(
                engine.adjust(symbols, 1 if contracts is None else contracts, since), _display_of_options
            )
        else:
            _print_rows(engine.adjust_positions(positions or (), since), changed, output)
    output.finish()


def _print_rows(results: Iterable[tuple[CarriedRow, Holding]], changed_only: bool, output: Output) -> None:
    """Print the rows of exports. CSV and the workbook keep each file's own columns beside the new ones."""
    own = None
    if output.workbook or output.format == Format.CSV:
        results = list(results)  # A header must name the columns of every section.
        own = OwnColumns(results)
    output.rows(
        (row for row, _ in results),
        partial(_display_of_rows, own, changed_only),
        record=_if_changed if changed_only else None,
        csv_rows=own.csv_rows if own else None,
    )


def _if_changed(row: CarriedRow) -> CarriedRow | None:
    return row if row.needs_a_look else None


def _display_of_options() -> Display:
    from occadj.cli.views.adjust import adjustment_view, adjustments_sheet

    return Display(EachRow(adjustment_view), [adjustments_sheet()])


def _display_of_rows(own: OwnColumns | None, changed_only: bool) -> Display:
    from occadj.cli.views.adjust import AdjustedRowsView, adjustments_sheet

    return Display(AdjustedRowsView(), [adjustments_sheet(own, changed_only)])
