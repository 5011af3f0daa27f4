"""`positions`."""

from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.exports import Exports
from occadj.cli.output import Results
from occadj.cli.quote_hints import say_missing
from occadj.engine.positions import PositionValuer
from occadj.engine.price import Market, Valuer


def positions_command(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...", help="Brokers' exports (CSV, .xlsx, XML or JSON), or - for standard input."
        ),
    ],
    quote: options.QuoteFlag = None,
    quotes: options.QuotesFlag = None,
    since: options.SinceFlag = None,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Value every option in brokers' exports.

    Each row is carried from the date that its file gives, or from --since, to the day of the answer.

    \b
    Examples:
      occadj positions export.csv --quotes quotes.csv
      occadj positions schwab.csv ibkr.xml --quote AIV=41.28 --output valued.xlsx
    """
    options.one_stdin(*files, *(quotes or ()), *(memo or ()))
    exports = Exports(files, date_order)
    output = Results(output_format, output_path, [*exports.paths, *(quotes or ()), *(memo or ())], book)
    market = Market(
        options.quotes_from_flags(quote, "--quote"), options.quote_file_from_flags(quotes, date_order), as_of
    )
    view = sheet = None
    if output.is_table:
        from occadj.cli.views.positions import PositionsView

        view = PositionsView(market.warnings)
    if output.workbook:
        from occadj.cli.sheets import PositionsSheet

        sheet = PositionsSheet(output.workbook)
    takers = [each.add for each in (view, sheet) if each] + [output.record] * output.is_data
    missing: dict[str, None] = {}
    with options.catalog_from_flags(memo, book, output) as catalog:
        valuer = PositionValuer(Valuer(catalog, market), since)
        for holding, source in exports.holdings(output, "Valuing"):
            position = valuer.position(holding, source)
            if not position.complete:
                output.mark(False)
                missing.update(dict.fromkeys(position.missing))
            for take in takers:
                take(position)
    if view and view.has_rows:
        output.show(view.view())
    exports.summarise(output)
    if missing:
        say_missing(missing)
    output.conclude(anything_read=exports.any_read)
