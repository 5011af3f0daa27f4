"""`adjust`."""

import datetime
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Results
from occadj.engine.adjust import carry_option
from occadj.engine.arguments import check_contracts, require_since, whole_option
from occadj.engine.memos import Catalog
from occadj.errors import OccadjError, UsageError
from occadj.symbols.options import Option

if TYPE_CHECKING:
    from occadj.brokers.positions import Holding
    from occadj.cli.csv_rows import OwnColumns, Row
    from occadj.engine.adjust import CarriedRow, FileCarrier


def adjust_command(
    symbols: Annotated[
        list[str] | None,
        typer.Argument(metavar="OPTION_SYMBOL...", help="Options, as they were on the --since day."),
    ] = None,
    positions: Annotated[
        list[str] | None,
        typer.Option("--positions", metavar="FILE", help="Carry every option row of an export. Repeatable."),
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
    """Carry a position, or a whole file, through later adjustments.

    Gives the new root, strike, contract count and expiration. With --memo, --since is optional.

    \b
    Examples:
      occadj adjust ASNA200117C00002000 --contracts 10 --since 2019-11-01
      occadj adjust 'CX 01/15/2016 10.00 C' --memo memo.pdf
      occadj adjust --positions export.csv --memo this-morning/ --changed
    """
    options.one_stdin(*(positions or ()), *(memo or ()))
    if bool(symbols) == bool(positions):
        raise UsageError("Give option symbols, or --positions FILE.")
    if positions and contracts is not None:
        raise UsageError("--positions has its own counts. Leave out --contracts.")
    if symbols:
        if changed:
            raise UsageError("--changed belongs to --positions. Leave it out.")
        require_since(since, bool(memo))
        count = 1 if contracts is None else contracts
        check_contracts(count, may_be_short=True)
        held = list(map(whole_option, symbols))
        output = Results(output_format, output_path, memo or (), book)
        with options.catalog_from_flags(memo, book, output) as catalog:
            _carry_options(catalog, held, count, since, as_of, output)
        output.conclude()
    from occadj.cli.exports import Exports
    from occadj.engine.adjust import FileCarrier

    exports = Exports(positions or (), date_order)
    output = Results(output_format, output_path, [*exports.paths, *(memo or ())], book)
    with options.catalog_from_flags(memo, book, output) as catalog:
        _carry_files(
            FileCarrier(catalog, since, as_of), exports.holdings(output, "Carrying"), changed, output
        )
    exports.summarise(output)
    output.conclude(anything_read=exports.any_read)


def _carry_options(
    catalog: Catalog,
    held: list[Option],
    contracts: int,
    since: datetime.date | None,
    as_of: datetime.date | None,
    output: Results,
) -> None:
    sheet = None
    if output.workbook:
        from occadj.cli.sheets import AdjustmentsSheet

        sheet = AdjustmentsSheet(output.workbook)
    for option in held:
        try:
            adjustment = carry_option(catalog, option, contracts, since, as_of)
        except OccadjError as error:
            output.fail(error)
            continue
        output.mark(adjustment.complete)
        if sheet:
            sheet.add(adjustment)
        if output.is_table:
            from occadj.cli.views.adjust import adjustment_view

            output.show(adjustment_view(adjustment, option))
        elif output.is_data:
            output.record(adjustment)


def _carry_files(
    carrier: "FileCarrier", holdings: Iterable[tuple["Holding", str]], changed_only: bool, output: Results
) -> None:
    own = view = sheet = None
    if output.workbook or output.format == "csv":
        from occadj.cli.csv_rows import OwnColumns
        from occadj.cli.terminal import tracked

        everything = list(holdings)  # A header must name the columns of every section.
        own = OwnColumns(holding for holding, _ in everything)
        holdings = tracked(everything, "Carrying", len(everything))
    if output.workbook:
        from occadj.cli.sheets import AdjustmentsSheet

        sheet = AdjustmentsSheet(output.workbook, own)
    if output.is_table:
        from occadj.cli.views.adjust import CarriedView

        view = CarriedView()
    for holding, source in holdings:
        row = carrier.row(holding, source)
        output.mark(row.complete)
        if view:
            view.add(row)
        if changed_only and not row.needs_a_look:
            continue
        if sheet and own:
            sheet.add(row, own.cells(holding))
        if output.is_data:
            output.record(row, partial(_beside_own, row, holding, own) if own else None)
    if view and view.has_rows:
        output.show(view.view())


def _beside_own(row: "CarriedRow", holding: "Holding", own: "OwnColumns") -> list["Row"]:
    from occadj.cli.csv_rows import flat_row

    ours = flat_row(row)
    return [{**ours, **dict(zip(own.names_beside(ours), own.cells(holding), strict=True))}]
