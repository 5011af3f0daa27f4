"""`terms`."""

from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Results
from occadj.cli.terminal import say, tracked
from occadj.engine.arguments import named_root
from occadj.engine.terms import TermsRow, TermsTable
from occadj.errors import UnknownSymbolError


def terms_command(
    roots: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ROOT]...", help="Default: all in --memo, else in the book."),
    ] = None,
    history: Annotated[
        bool, typer.Option("--history", help="Every period, not only the one in force.")
    ] = False,
    pending: Annotated[
        bool, typer.Option("--pending", help="Only what is not yet priced, or delayed, with the days waited.")
    ] = False,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Export terms as a table: a row for each root, period and component.

    \b
    Examples:
      occadj terms --history --format csv > terms.csv
      occadj terms --pending
      occadj terms WCC1 AIV1
    """
    options.one_stdin(*(memo or ()))
    named = [named_root(root) for root in roots] if roots else None
    output = Results(output_format, output_path, memo or (), book)
    view = sheet = None
    if output.is_table:
        from occadj.cli.views.terms import TermsView

        view = TermsView(pending)
    if output.workbook:
        from occadj.cli.sheets import TermsSheet

        sheet = TermsSheet(output.workbook)
    takers = [each.add for each in (view, sheet) if each] + [output.record] * output.is_data
    with options.catalog_from_flags(memo, book, output) as catalog:
        output.begin_csv(TermsRow.__struct_fields__)
        table = TermsTable(catalog, named, as_of, whole_history=history, pending=pending)
        for root in tracked(table.roots, "Listing", len(table.roots)):
            try:
                rows = table.rows(root)
            except UnknownSymbolError as error:
                output.fail(error)
                continue
            for row in rows:
                output.mark(row.complete)
                for take in takers:
                    take(row)
    if view and view.has_rows:
        output.show(view.view())
    elif not table.roots:
        say("the book holds no terms yet. Start with `occadj add`, or give --memo.")
    elif view and not output.failures:
        say("nothing is pending." if pending else "no adjusted terms are in force.")
    output.conclude()
