"""`settle`."""

import datetime
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Output
from occadj.cli.quote_hints import say_unused
from occadj.errors import UsageError
from occadj.jobs.exercising import settle_symbol
from occadj.symbols.quotes import to_price


def settle_command(
    symbol: Annotated[str, typer.Argument(metavar="SYMBOL", help="An adjusted root or an option symbol.")],
    contracts: Annotated[int, typer.Option("--contracts", metavar="N", help="How many contracts.")] = 1,
    exercised: Annotated[
        bool, typer.Option("--exercised", help="You exercised the option (the default).")
    ] = False,
    assigned: Annotated[bool, typer.Option("--assigned", help="You were assigned.")] = False,
    call: Annotated[bool, typer.Option("--call", help="With a root and --strike: it is a call.")] = False,
    put: Annotated[bool, typer.Option("--put", help="With a root and --strike: it is a put.")] = False,
    strike: Annotated[
        str | None, typer.Option("--strike", metavar="K", help="The strike, with --call or --put.")
    ] = None,
    date: Annotated[datetime.date | None, options.date_flag("--date", "The exercise day.")] = None,
    cil_price: Annotated[
        list[str] | None,
        typer.Option(
            "--cil-price",
            metavar="TICKER=PRICE",
            help="Estimate cash in lieu that is not fixed yet. Repeatable.",
        ),
    ] = None,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Show who pays and delivers what.

    A root gives the cash breakdown. An option gives the ledger of its exercise or assignment.

    \b
    Examples:
      occadj settle WCC1 --contracts 3
      occadj settle WCC1210115C95 --contracts 3 --date 2020-07-08
      occadj settle AIV1 --put --strike 45 --assigned
      occadj settle RC1 --cil-price RC=14.50
    """
    options.one_stdin(*(memo or ()))
    if exercised and assigned:
        raise UsageError("Give --exercised or --assigned, not both.")
    if call and put:
        raise UsageError("Give --call or --put, not both.")
    output = Output(output_format)
    fraction_quotes = options.quotes_from_flags(cil_price, "--cil-price")
    with options.catalog_from_flags(memo, book, output) as catalog:
        settlement = settle_symbol(
            catalog,
            symbol,
            fraction_quotes,
            contracts=contracts,
            side="assigned" if assigned else "exercised" if exercised else None,
            right="call" if call else "put" if put else None,
            strike=None if strike is None else to_price(strike, "--strike"),
            date=date,
            as_of=as_of,
        )
    output.mark(settlement.complete)
    if output.is_table:
        from occadj.cli.views.settlement import settlement_view

        output.show(settlement_view(settlement))
    else:
        output.record(settlement)
    say_unused(fraction_quotes, "--cil-price")
    output.finish()
