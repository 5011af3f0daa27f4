"""The `reconcile` command."""

import datetime
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Display
from occadj.cli.terminal import say


def reconcile_command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="OCC's settlements report or memo index, Alpaca's contracts, an export, or -.",
        ),
    ],
    positions: Annotated[
        list[str] | None,
        typer.Option(
            "--positions", metavar="FILE", help="With an index: also look for these roots. Repeatable."
        ),
    ] = None,
    memo: options.MemoFlag = None,
    as_of: Annotated[
        datetime.date | None,
        options.date_flag("--as-of", "Compare with this day's terms. Default: the file's."),
    ] = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Check the memos against a second source.

    Compares deliverables component by component. Given OCC's memo index, lists the memos still to download.

    \b
    Examples:
      occadj reconcile special-settlements.txt
      occadj reconcile memo-index.csv --positions export.csv
    """
    output = options.output_for_rows(
        output_format, output_path, book, file, *(positions or ()), *(memo or ())
    )
    with options.engine(output, memo=memo, book=book, as_of=as_of) as engine:
        count = output.rows(engine.reconcile(file, positions or ()), _display)
    if output.is_table and not count and not output.errors:
        say("the file lists no memo to download.")
    output.finish()


def _display() -> Display:
    from occadj.cli.views.reconcile import RECONCILIATION_SHEET, ReconciliationView

    return Display(ReconciliationView(), [RECONCILIATION_SHEET])
