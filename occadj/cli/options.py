"""The flags that several commands share, and their values."""

import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Literal

import typer

from occadj.book.location import book_path
from occadj.cli.output import Format, Output
from occadj.engine import Engine
from occadj.engine.arguments import entered_terms
from occadj.errors import UsageError, excerpt
from occadj.snapshots import Snapshot
from occadj.symbols.options import Right
from occadj.symbols.quotes import Quotes, quotes_from_pairs, to_price


class DateOrderChoice(StrEnum):
    """The values of --date-order."""

    MDY = "mdy"
    DMY = "dmy"


_DATE_ORDERS: dict[DateOrderChoice | None, Literal["mdy", "dmy"]] = {
    DateOrderChoice.MDY: "mdy",
    DateOrderChoice.DMY: "dmy",
}


def _to_date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text[:40]!r} is not a date. Write it as YYYY-MM-DD.") from None


def date_flag(name: str, help_text: str) -> object:
    """Declare a flag that takes a date."""
    return typer.Option(name, parser=_to_date, metavar="DATE", help=help_text)


FormatFlag = Annotated[
    Format | None, typer.Option("--format", help="Default: table on a terminal, else json.")
]
BookFlag = Annotated[
    str | None,
    typer.Option("--book", metavar="PATH", help="The book. Default: $OCCADJ_BOOK, else in your data folder."),
]
MemoFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--memo", metavar="PATH", help="Terms from a memo, folder, saved JSON, OCC's report or -. Repeatable."
    ),
]
AsOfFlag = Annotated[
    datetime.date | None,
    date_flag("--as-of", "The as-of date. Default: that of the quotes, else today."),
]
JobsFlag = Annotated[
    int | None,
    typer.Option(
        "--jobs", min=1, max=256, metavar="N", help="Worker processes. Default: all cores for a large batch."
    ),
]
QuoteFlag = Annotated[
    list[str] | None,
    typer.Option("--quote", metavar="TICKER=PRICE", help="A share price; overrides --quotes. Repeatable."),
]
QuotesFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--quotes",
        metavar="[TICKER=]FILE",
        help="Prices from CSV, .xlsx, JSON or -. TICKER= names a history that does not. Repeatable.",
    ),
]
SinceFlag = Annotated[
    datetime.date | None,
    date_flag("--since", "The symbols are as they were on this day: adjust them up to the as-of date."),
]
CallFlag = Annotated[bool, typer.Option("--call", help="With a root and --strike: it is a call.")]
PutFlag = Annotated[bool, typer.Option("--put", help="With a root and --strike: it is a put.")]
StrikeFlag = Annotated[
    str | None, typer.Option("--strike", metavar="K", help="The strike, with --call or --put.")
]
CilPriceFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--cil-price",
        metavar="TICKER=PRICE",
        help="Estimate cash in lieu that is not determined yet. Repeatable.",
    ),
]
DeliverableFlag = Annotated[
    str | None,
    typer.Option(
        "--deliverable", metavar="TEXT", help="What a contract delivers, in single quotes: '12 USO + $8.18'."
    ),
]
MultiplierFlag = Annotated[
    str | None,
    typer.Option("--multiplier", metavar="N", help="The multiplier of --deliverable. Default: 100."),
]
OutputFlag = Annotated[
    str | None, typer.Option("--output", metavar="FILE.xlsx", help="Write a workbook instead of printing.")
]
DateOrderFlag = Annotated[
    DateOrderChoice | None, typer.Option("--date-order", help="How to read 12/09/2020 in a file.")
]


def one_stdin(*paths: str | None) -> None:
    """Refuse standard input in more than one place."""
    if sum(path == "-" or path.endswith("=-") for path in paths if path) > 1:
        raise UsageError("Standard input (-) can be read only once. Put the others in files.")


def quotes_from_flags(values: list[str] | None, flag: str) -> Quotes:
    """Read the values of --quote or --cil-price."""
    pairs = []
    for value in values or ():
        ticker, _, price = value.rpartition("=")
        if not ticker.strip():
            raise UsageError(
                f"{flag} {excerpt(value)}: write it as TICKER=PRICE, in quotes if it has spaces: "
                "'WCC PR A=PRICE'."
            )
        pairs.append((ticker, price))
    return quotes_from_pairs(pairs, flag)


def amount_from_flag(value: str | None, flag: str) -> Decimal | None:
    """Read a price, a strike or a multiplier."""
    return None if value is None else to_price(value, flag)


def right_from_flags(call: bool, put: bool) -> Right | None:
    """Read --call and --put."""
    if call and put:
        raise UsageError("Give --call or --put, not both.")
    if call:
        return "call"
    return "put" if put else None


def entered_from_flags(
    symbol: str, deliverable: str | None, multiplier: str | None, effective: datetime.date | None = None
) -> Snapshot | None:
    """Read --deliverable and --multiplier."""
    return entered_terms(symbol, deliverable, amount_from_flag(multiplier, "--multiplier"), effective)


def output_for_rows(
    chosen: Format | None, workbook_path: str | None, book: str | None, *inputs: str | None
) -> Output:
    """The output of a command that may write a workbook, which must overwrite none of its inputs."""
    one_stdin(*inputs)
    if not workbook_path:
        return Output(chosen, in_bulk=True)
    from occadj.cli.workbook import Workbook

    return Output(
        chosen, Workbook(workbook_path, [*filter(None, inputs), str(book_path(book))]), in_bulk=True
    )


def engine(
    output: Output,
    *,
    memo: list[str] | None = None,
    book: str | None = None,
    as_of: datetime.date | None = None,
    date_order: DateOrderChoice | None = None,
    entered: Snapshot | None = None,
    jobs: int | None = None,
) -> Engine:
    """An engine for the flags that the commands share."""
    return Engine(
        output,
        memos=memo or None,
        entered=entered,
        book=book,
        as_of=as_of,
        date_order=_DATE_ORDERS.get(date_order),
        workers=jobs,
    )
