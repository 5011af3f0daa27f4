"""`adjust`."""

import datetime
from typing import Annotated

import typer

from occadj import limits
from occadj.cli import options
from occadj.cli.output import Output
from occadj.errors import OccadjError, UsageError, excerpt
from occadj.jobs.carrying import carry_option
from occadj.symbols.options import Option, parse_symbol


def adjust_command(
    symbols: Annotated[
        list[str],
        typer.Argument(metavar="OPTION_SYMBOL...", help="Options, as they were on the --since day."),
    ],
    since: Annotated[
        datetime.date | None,
        options.date_flag("--since", "Apply what took effect after this day. Optional with --memo."),
    ] = None,
    contracts: Annotated[
        int, typer.Option("--contracts", metavar="N", help="How many; negative for a short position.")
    ] = 1,
    memo: options.MemoFlag = None,
    as_of: Annotated[
        datetime.date | None, options.date_flag("--as-of", "Stop at this day. Default: the expiration.")
    ] = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Carry a position through later adjustments.

    Gives the new root, strike, contract count and expiration, step by step.

    \b
    Examples:
      occadj adjust ASNA200117C00002000 --contracts 10 --since 2019-11-01
      occadj adjust 'CX 01/15/2016 10.00 C' --memo memo.pdf
    """
    options.one_stdin(*(memo or ()))
    if since is None and not memo:
        raise UsageError(
            "Add --since DATE, the day the position was opened: OCC reuses roots, so the day decides."
        )
    if not 0 < abs(contracts) <= limits.CONTRACTS:
        raise UsageError(
            f"--contracts {contracts}: give a number from 1 to {limits.CONTRACTS:,}, negative if short."
        )
    held = [_option(symbol) for symbol in symbols]
    output = Output(output_format)
    with options.catalog_from_flags(memo, book, output) as catalog:
        for option in held:
            try:
                adjustment = carry_option(catalog, option, contracts, since, as_of)
            except OccadjError as error:
                output.fail(error)
                continue
            output.mark(adjustment.complete)
            if output.is_table:
                from occadj.cli.views.adjustment import adjustment_view

                output.show(adjustment_view(adjustment, option))
            else:
                output.record(adjustment)
    output.finish()


def _option(symbol: str) -> Option:
    _, option = parse_symbol(symbol)
    if option is None:
        raise UsageError(
            f"{excerpt(symbol)} is a root. adjust needs a whole option symbol, such as ASNA200117C00002000."
        )
    return option
