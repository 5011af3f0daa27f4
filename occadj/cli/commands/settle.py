"""`settle`."""

import datetime
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Results
from occadj.cli.quote_hints import say_unused
from occadj.cli.terminal import say
from occadj.contracts.settlement import Settlement
from occadj.engine.settle import settle_symbol
from occadj.errors import UsageError

if TYPE_CHECKING:
    from occadj.brokers.activity import BadActivity
    from occadj.engine.memos import Catalog
    from occadj.engine.settle import Booking
    from occadj.symbols.quotes import Quotes


def settle_command(
    symbol: Annotated[
        str | None, typer.Argument(metavar="SYMBOL", help="An adjusted root or an option symbol.")
    ] = None,
    activity: Annotated[
        str | None,
        typer.Option("--activity", metavar="FILE", help="Book every exercise and assignment in a file."),
    ] = None,
    totals: Annotated[
        bool, typer.Option("--totals", help="With --activity: one result for each account.")
    ] = False,
    contracts: Annotated[
        int | None, typer.Option("--contracts", metavar="N", help="How many contracts. Default: 1.")
    ] = None,
    exercised: Annotated[
        bool, typer.Option("--exercised", help="You exercised the option (the default).")
    ] = False,
    assigned: Annotated[bool, typer.Option("--assigned", help="You were assigned.")] = False,
    call: options.CallFlag = False,
    put: options.PutFlag = False,
    strike: options.StrikeFlag = None,
    date: Annotated[datetime.date | None, options.date_flag("--date", "The exercise day.")] = None,
    cil_price: options.CilPriceFlag = None,
    deliverable: options.DeliverableFlag = None,
    multiplier: options.MultiplierFlag = None,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: Annotated[
        datetime.date | None, options.date_flag("--as-of", "Show nothing that was fixed after this day.")
    ] = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Show who pays and delivers what.

    A root gives the cash breakdown. An option, or a file of them, gives the ledger of exercise or assignment.

    \b
    Examples:
      occadj settle WCC1210115C95 --contracts 3 --date 2020-07-08
      occadj settle AIV1 --put --strike 45 --assigned
      occadj settle RC1 --cil-price RC=14.50
      occadj settle --activity today.csv --totals
    """
    options.one_stdin(activity, *(memo or ()))
    if exercised and assigned:
        raise UsageError("Give --exercised or --assigned, not both.")
    right = options.right_from_flags(call, put)
    of_one_option = (
        symbol,
        contracts,
        exercised or assigned or None,
        right,
        strike,
        date,
        deliverable,
        multiplier,
    )
    if activity is not None and any(each is not None for each in of_one_option):
        raise UsageError(
            "--activity gives each row's option, count, side and day. Leave out the symbol and those flags."
        )
    if activity is None and (symbol is None or totals):
        raise UsageError(
            "--totals needs --activity FILE." if totals else "Give a symbol, or --activity FILE."
        )
    stated = options.statement_from_flags(symbol or "", deliverable, multiplier)
    output = Results(output_format, output_path, [activity, *(memo or ())], book)
    fraction_quotes = options.quotes_from_flags(cil_price, "--cil-price")
    with options.catalog_from_flags(memo, book, output, stated) as catalog:
        if activity is not None:
            _book_file(catalog, activity, date_order, fraction_quotes, as_of, totals, output)
        else:
            settlement = settle_symbol(
                catalog,
                symbol or "",
                fraction_quotes,
                contracts=1 if contracts is None else contracts,
                side="assigned" if assigned else "exercised" if exercised else None,
                right=right,
                strike=options.amount_from_flag(strike, "--strike"),
                date=date,
                as_of=as_of,
            )
            _print(settlement, output)
    say_unused(fraction_quotes, "--cil-price")
    output.conclude()


def _print(settlement: Settlement, output: Results) -> None:
    output.mark(settlement.complete)
    if output.workbook:
        from occadj.cli.sheets import LedgerSheet

        LedgerSheet(output.workbook).add(settlement)
    if output.is_table:
        from occadj.cli.views.settle import settlement_view

        output.show(settlement_view(settlement))
    elif output.is_data:
        output.record(settlement)


def _book_file(
    catalog: "Catalog",
    path: str,
    order: options.DateOrder | None,
    fraction_quotes: "Quotes",
    as_of: datetime.date | None,
    totals_only: bool,
    output: Results,
) -> None:
    from occadj.brokers.activity import ActivityFile
    from occadj.cli.terminal import tracked
    from occadj.engine.settle import bookings

    file = ActivityFile(path, options.order_from_flag(order))
    booked = _print_bookings(
        tracked(bookings(catalog, file, file.name, fraction_quotes, as_of), "Booking"), totals_only, output
    )
    output.flush()
    bad = f", {output.failures} not booked" if output.failures else ""
    say(f"{file.name}: {booked} row{'s' * (booked != 1)} booked, {file.skipped} other passed over{bad}.")


def _print_bookings(rows: Iterable["Booking | BadActivity"], totals_only: bool, output: Results) -> int:
    from occadj.engine.settle import Booking, Totals

    totals, booked = Totals(), 0
    view = ledger = accounts = None
    if output.is_table:
        from occadj.cli.views.settle import ActivityView

        view = ActivityView(with_ledger=not totals_only)
    if output.workbook:
        from occadj.cli.sheets import AccountsSheet, LedgerSheet

        accounts, ledger = AccountsSheet(output.workbook), LedgerSheet(output.workbook)
    takers = [each.add for each in (view, ledger) if each] + [output.record] * (
        output.is_data and not totals_only
    )
    for row in rows:
        totals.add(row)
        if not isinstance(row, Booking):
            output.fail(row.error)
            continue
        booked += 1
        output.mark(row.complete)
        if totals_only and output.is_data and not row.complete:
            output.warn(row.warnings)
        for take in takers:
            take(row)
    for total in totals:
        if accounts:
            accounts.add(total)
        if totals_only and output.is_data:
            output.record(total)
    if view and list(totals):
        output.show(view.view(list(totals)))
    return booked
