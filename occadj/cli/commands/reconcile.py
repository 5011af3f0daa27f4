"""`reconcile`."""

import datetime
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.exports import Exports
from occadj.cli.output import Results
from occadj.cli.terminal import say
from occadj.engine.reconcile import reconcile_file
from occadj.errors import InputError
from occadj.model import Notice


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
    options.one_stdin(file, *(positions or ()), *(memo or ()))
    exports = Exports(positions or (), None)
    output = Results(output_format, output_path, [file, *exports.paths, *(memo or ())], book)
    held = {holding.option.root for holding, _ in exports.holdings(output, "Reading")}
    view = sheet = None
    if output.is_table:
        from occadj.cli.views.reconcile import ReconciliationView

        view = ReconciliationView()
    if output.workbook:
        from occadj.cli.sheets import ReconciliationSheet

        sheet = ReconciliationSheet(output.workbook)
    takers = [each.add for each in (view, sheet) if each] + [output.record] * output.is_data
    with options.catalog_from_flags(memo, book, output, with_snapshots=False) as catalog:
        for result in reconcile_file(catalog, file, as_of, held):
            if isinstance(result, InputError):
                output.fail(result)
            elif isinstance(result, Notice):
                output.warn([result])
            else:
                output.mark(result.complete)
                for take in takers:
                    take(result)
    if view and view.has_rows:
        output.show(view.view())
    elif view and not output.failures:
        say("the file lists no memo to download.")
    output.conclude()
