"""`positions`."""

from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.messages import say
from occadj.cli.output import Output
from occadj.cli.progress import tracked
from occadj.cli.quote_hints import say_missing
from occadj.errors import InputError
from occadj.jobs.valuing import Valuer
from occadj.tables.positions import PositionFile


def positions_command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A broker's export (CSV or .xlsx), or - for standard input.")
    ],
    quote: options.QuoteFlag = None,
    quotes: options.QuotesFlag = None,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Value every option in a broker's export.

    Reads Schwab, Fidelity, IBKR Flex and tastytrade files, and plain symbol and quantity files.

    \b
    Examples:
      occadj positions export.csv --quotes quotes.csv
      occadj positions export.xlsx --quote AIV=41.28 --format csv
    """
    options.one_stdin(file, quotes, *(memo or ()))
    output = Output(output_format)
    given = options.quotes_from_flags(quote, "--quote")
    export = PositionFile(file)
    quote_file = options.quote_file_from_flags(quotes, date_order)
    sheet = None
    if output.is_table:
        from occadj.cli.views.positions import PositionSheet

        sheet = PositionSheet()
    missing: dict[str, None] = {}
    valued = 0
    with options.catalog_from_flags(memo, book, output) as catalog:
        valuer = Valuer(catalog, given, quote_file, as_of)
        for holding in tracked(export, "Valuing"):
            if isinstance(holding, InputError):
                output.fail(holding)
                continue
            position = valuer.position(holding)
            valued += 1
            output.mark(position.complete)
            missing.update(dict.fromkeys(position.missing))
            if sheet:
                sheet.add(position)
            else:
                output.record(position)
    if sheet and valued:
        output.show(sheet.view())
    unread = f", {output.failures} not read" if output.failures else ""
    say(
        f"{export.name}: {valued} option row{'s' * (valued != 1)}, "
        f"{export.passed_over} other passed over{unread}."
    )
    if missing:
        say_missing(missing)
    output.finish()
