"""The flags that several commands share, and their values."""

import datetime
from collections.abc import Iterator
from contextlib import closing, contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from occadj.cli.messages import say
from occadj.cli.output import Format, Output
from occadj.errors import UsageError, excerpt

if TYPE_CHECKING:
    from occadj.jobs.catalog import Catalog
    from occadj.symbols.quotes import Quotes
    from occadj.tables.quote_file import QuoteFile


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
        "--memo", metavar="PATH", help="Take terms from this PDF, text, folder, saved JSON or -. Repeatable."
    ),
]
AsOfFlag = Annotated[
    datetime.date | None, date_flag("--as-of", "Use the terms in force on this day. Default: the latest.")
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
    str | None,
    typer.Option("--quotes", metavar="FILE", help="Prices from CSV, .xlsx, JSON, TICKER=PRICE lines or -."),
]
DateOrderFlag = Annotated[
    DateOrder | None, typer.Option("--date-order", help="How to read 12/09/2020 in --quotes.")
]


def one_stdin(*paths: str | None) -> None:
    if paths.count("-") > 1:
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


def quote_file_from_flags(path: str | None, order: DateOrder | None) -> "QuoteFile | None":
    if path is None:
        return None
    from occadj.tables.quote_file import read_quote_files

    return read_quote_files([path], None if order is None else "mdy" if order is DateOrder.MDY else "dmy")


@contextmanager
def catalog_from_flags(memo_paths: list[str] | None, book: str | None, output: Output) -> Iterator["Catalog"]:
    from occadj.book.location import book_path
    from occadj.jobs.catalog import Catalog

    if book and not book_path(book).exists():
        say(f"{book}: there is no book here. Check the path, or start one with `occadj add`.")
    memos = None
    if memo_paths:
        from occadj.cli.batch import read_copies

        memos = [copy.memo for copy in read_copies(memo_paths, output)]
        if not memos:
            output.finish()
    with closing(Catalog(memos, book_path(book))) as catalog:
        yield catalog
