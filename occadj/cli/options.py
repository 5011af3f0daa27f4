"""The flags that several commands share, and their values."""

import datetime
from collections.abc import Iterator
from contextlib import closing, contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from occadj.cli.output import Format, Output
from occadj.cli.terminal import say
from occadj.errors import UsageError, excerpt

if TYPE_CHECKING:
    from decimal import Decimal

    from occadj.engine.memos import Catalog
    from occadj.feeds.quote_files import QuoteFile
    from occadj.snapshots import Snapshot
    from occadj.symbols.options import Right
    from occadj.symbols.quotes import Quotes


class DateOrder(StrEnum):
    MDY = "mdy"
    DMY = "dmy"


def _to_date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text[:40]!r} is not a date. Write it as 2020-07-08.") from None


def date_flag(name: str, help_text: str) -> object:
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
    date_flag("--as-of", "The day of the answer. Default: that of the quotes, else today."),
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
    date_flag("--since", "The symbols are as they were on this day: carry them to the day of the answer."),
]
CallFlag = Annotated[bool, typer.Option("--call", help="With a root and --strike: it is a call.")]
PutFlag = Annotated[bool, typer.Option("--put", help="With a root and --strike: it is a put.")]
StrikeFlag = Annotated[
    str | None, typer.Option("--strike", metavar="K", help="The strike, with --call or --put.")
]
CilPriceFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--cil-price", metavar="TICKER=PRICE", help="Estimate cash in lieu that is not fixed yet. Repeatable."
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
    DateOrder | None, typer.Option("--date-order", help="How to read 12/09/2020 in a file.")
]


def one_stdin(*paths: str | None) -> None:
    if sum(path == "-" or path.endswith("=-") for path in paths if path) > 1:
        raise UsageError("Standard input (-) can be read only once. Put the others in files.")


def quotes_from_flags(values: list[str] | None, flag: str) -> "Quotes":
    from occadj.symbols.quotes import quotes_from_pairs

    pairs = []
    for value in values or ():
        ticker, _, price = value.rpartition("=")
        if not ticker.strip():
            raise UsageError(
                f"{flag} {excerpt(value)}: write it as TICKER=PRICE, in quotes if it has spaces: "
                "'WCC PR A=26.40'."
            )
        pairs.append((ticker, price))
    return quotes_from_pairs(pairs, flag)


def quote_file_from_flags(specs: list[str] | None, order: DateOrder | None) -> "QuoteFile | None":
    if not specs:
        return None
    from occadj.feeds.quote_files import read_quote_files

    return read_quote_files(specs, order_from_flag(order))


def order_from_flag(order: DateOrder | None) -> Literal["mdy", "dmy"] | None:
    return None if order is None else "mdy" if order is DateOrder.MDY else "dmy"


def amount_from_flag(value: str | None, flag: str) -> "Decimal | None":
    from occadj.symbols.quotes import to_price

    return None if value is None else to_price(value, flag)


def right_from_flags(call: bool, put: bool) -> "Right | None":
    if call and put:
        raise UsageError("Give --call or --put, not both.")
    return "call" if call else "put" if put else None


def statement_from_flags(
    symbol: str, deliverable: str | None, multiplier: str | None, day: datetime.date | None = None
) -> "Snapshot | None":
    from occadj.engine.arguments import stated_terms

    return stated_terms(symbol, deliverable, amount_from_flag(multiplier, "--multiplier"), day)


@contextmanager
def catalog_from_flags(
    memo_paths: list[str] | None,
    book: str | None,
    output: Output,
    stated: "Snapshot | None" = None,
    with_snapshots: bool = True,
) -> Iterator["Catalog"]:
    """Terms that are stated on the command line stand alone."""
    from occadj.book.location import book_path
    from occadj.engine.memos import Catalog, Given, stated_catalog

    if stated and memo_paths:
        raise UsageError("--deliverable takes the place of a memo. Leave out one of the two.")
    if book and not book_path(book).exists():
        say(f"{book}: there is no book here. Check the path, or start one with `occadj add`.")
    given: Given | None = None
    if memo_paths:
        from occadj.cli.batch import read_items
        from occadj.copies import without_text

        given = list(map(without_text, read_items(memo_paths, output)))
        if not given:
            output.finish()
    path = book_path(book)
    with closing(stated_catalog(stated, path) if stated else Catalog(given, path, with_snapshots)) as catalog:
        try:
            yield catalog
        finally:
            output.flush()
