"""The `settle` command."""

import datetime
from functools import partial
from typing import Annotated

import typer
from msgspec.structs import asdict

from occadj.cli import options
from occadj.cli.output import Display, EachRow, Output
from occadj.cli.spellings import operands
from occadj.contracts.settlement import Side
from occadj.engine.arguments import SettleRequest
from occadj.engine.settle import AccountTotal, Booking
from occadj.errors import UsageError


def settle_command(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="SYMBOL", help="An adjusted root or an option, or a memo file."),
    ] = None,
    activity: Annotated[
        str | None,
        typer.Option("--activity", metavar="FILE", help="Settle every exercise and assignment in a file."),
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
    premium: options.PremiumFlag = None,
    cil_price: options.CilPriceFlag = None,
    deliverable: options.DeliverableFlag = None,
    multiplier: options.MultiplierFlag = None,
    reverse_split: options.ReverseSplitFlag = None,
    date_order: options.DateOrderFlag = None,
    memo: options.MemoFlag = None,
    as_of: Annotated[
        datetime.date | None, options.date_flag("--as-of", "Show nothing that was determined after this day.")
    ] = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Show who pays and delivers what on exercise or assignment.

    A root gives the cash breakdown. An option, or a file of them, gives the ledger of exercise or assignment.

    \b
    Examples:
      occadj settle WCC1210115C95 --contracts 3 --date 2020-07-08
      occadj settle AIV1 --put --strike 45 --assigned --premium 3.10
      occadj settle RC1 --cil-price RC=14.50
      occadj settle --activity today.csv --totals
    """
    given = operands(words)
    files = [*given.tables, *filter(None, [activity])]
    if len(given.symbols) > 1 or len(files) > 1:
        raise UsageError("settle takes one symbol, or one file. For several options, give --activity FILE.")
    symbol, activity = next(iter(given.symbols), None), next(iter(files), None)
    memo = [*given.memos, *(memo or ())]
    output = options.output_for_rows(output_format, output_path, book, activity, *(memo or ()))
    side, right = _side_from_flags(exercised, assigned), options.right_from_flags(call, put)
    of_one_option = (
        symbol,
        contracts,
        side,
        right,
        strike,
        date,
        deliverable,
        multiplier,
        reverse_split,
        premium,
    )
    if activity is not None and any(each is not None for each in of_one_option):
        raise UsageError(
            "--activity gives each row's option, count, side and date. Leave out the symbol and those flags."
        )
    if activity is None and totals:
        raise UsageError("--totals needs --activity FILE.")
    if activity is None and symbol is None and not memo:
        raise UsageError("Give a symbol, a memo file, or --activity FILE.")
    entered = options.entered_from_flags(symbol, deliverable, multiplier, reverse_split=reverse_split)
    request = SettleRequest(
        cil_prices=options.quotes_from_flags(cil_price, "--cil-price"),
        contracts=1 if contracts is None else contracts,
        side=side,
        right=right,
        strike=options.amount_from_flag(strike, "--strike"),
        date=date,
        premium=options.amount_from_flag(premium, "--premium"),
    )
    with options.engine(
        output, memo=memo, book=book, as_of=as_of, date_order=date_order, entered=entered
    ) as engine:
        if activity is None:
            output.rows([engine.settle(symbol or engine.only_root(), request)], _display_of_one)
        else:
            output.rows(
                engine.settle_activity(activity, request.cil_prices),
                partial(_display_of_activity, totals),
                record=partial(_total_only, output) if totals else _booking_only,
            )
    output.finish()


def _side_from_flags(exercised: bool, assigned: bool) -> Side | None:
    if exercised and assigned:
        raise UsageError("Give --exercised or --assigned, not both.")
    if assigned:
        return "assigned"
    return "exercised" if exercised else None


def _booking_only(result: Booking | AccountTotal) -> dict[str, object] | None:
    """Keep the ledgers.

    A row's own fields were released before the newest of a settlement, and stay there.
    """
    if not isinstance(result, Booking):
        return None
    fields = asdict(result)
    newest = {name: fields.pop(name) for name in ("shares_settle_on", "net_per_share")}
    return fields | newest


def _total_only(output: Output, result: Booking | AccountTotal) -> AccountTotal | None:
    """Keep the totals. They have no place for a row's warnings, so those that matter are said."""
    if isinstance(result, AccountTotal):
        return result
    if not result.complete:
        output.say_once(warning.message for warning in result.warnings)
    return None


def _display_of_one() -> Display:
    from occadj.cli.views.settle import LEDGER_SHEET, SHARES_SHEET, settlement_view

    return Display(EachRow(settlement_view), [LEDGER_SHEET, SHARES_SHEET])


def _display_of_activity(totals_only: bool) -> Display:
    from occadj.cli.views.settle import ACCOUNTS_SHEET, LEDGER_SHEET, SHARES_SHEET, ActivityView

    return Display(ActivityView(with_ledger=not totals_only), [ACCOUNTS_SHEET, LEDGER_SHEET, SHARES_SHEET])
