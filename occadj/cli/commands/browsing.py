"""`list`, `show` and `remove`."""

import datetime
from contextlib import closing
from typing import Annotated, get_args

import typer

from occadj.book.location import book_path
from occadj.book.store import Book, Filter
from occadj.cli import options
from occadj.cli.messages import printable, say
from occadj.cli.output import Format, Output
from occadj.errors import InputError, UsageError, excerpt
from occadj.history.story import history_of
from occadj.jobs.valuing import terms_day
from occadj.model import Event, Status
from occadj.sources.copy import Listing, listing
from occadj.sources.saved import backup_record
from occadj.symbols.options import parse_symbol


def list_command(
    symbol: Annotated[
        str | None, typer.Option("--symbol", metavar="ROOT", help="Memos that name this root, old or new.")
    ] = None,
    ticker: Annotated[
        str | None, typer.Option("--ticker", metavar="TICKER", help="Memos whose deliverable holds it.")
    ] = None,
    event: Annotated[
        str | None, typer.Option("--event", metavar="EVENT", help="Such as merger or reverse_split.")
    ] = None,
    status: Annotated[
        str | None, typer.Option("--status", metavar="STATUS", help="ok, partial, conflict or no_terms.")
    ] = None,
    since: Annotated[
        datetime.date | None, options.date_flag("--since", "Memos of this day or later.")
    ] = None,
    until: Annotated[
        datetime.date | None, options.date_flag("--until", "Memos of this day or earlier.")
    ] = None,
    date: Annotated[datetime.date | None, options.date_flag("--date", "Memos of this day.")] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Whole memos with their text, as JSON that `add` takes back.")
    ] = False,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """List the memos in the book, by date.

    \b
    Examples:
      occadj list --ticker WCC
      occadj list --status partial --since 2020-01-01
      occadj list --full > backup.jsonl
    """
    if full and output_format not in (None, Format.JSON):
        raise UsageError("--full is a backup, and is always JSON. Leave out --format.")
    wanted = Filter(
        root=parse_symbol(symbol)[0] if symbol else None,
        ticker=printable(ticker) if ticker else None,
        event=_one_of("--event", event, get_args(Event)),
        status=_one_of("--status", status, get_args(Status)),
        since=date or since,
        until=date or until,
    )
    output = Output(Format.JSON if full else output_format)
    store = Book.open(book_path(book))
    shown: list[Listing] = []
    if store:
        with closing(store):
            for memo_id, copy in store.find(wanted):
                if output.is_table:
                    shown.append(listing(memo_id, copy))
                else:
                    output.record(backup_record(copy) if full else listing(memo_id, copy))
    if shown:
        from occadj.cli.views.book import listing_view

        output.show(listing_view(shown))
    elif output.is_table:
        say(
            "no memo matches."
            if store
            else f"there is no book at {book_path(book)} yet. Start one with `occadj add`."
        )
    output.finish()


def _one_of(flag: str, value: str | None, choices: tuple[str, ...]) -> str | None:
    chosen = value and value.lower().replace("-", "_").replace(" ", "_")
    if value and chosen not in choices:
        raise UsageError(f"{flag} {excerpt(value)}: choose from {', '.join(choices)}.")
    return chosen


def show_command(
    symbol: Annotated[str, typer.Argument(metavar="ROOT", help="A root or an option symbol.")],
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Show a root's terms in force, and their history.

    \b
    Examples:
      occadj show WCC1
      occadj show WCC1 --as-of 2020-06-25
    """
    options.one_stdin(*(memo or ()))
    root, option = parse_symbol(symbol)
    day = terms_day(as_of, option)
    output = Output(output_format)
    with options.catalog_from_flags(memo, book, output) as catalog:
        memos = catalog.about(root).memos
        basis = catalog.find(root, day) if memos else catalog.require(root)
        history = history_of(memos, root, day, basis, catalog.why_unknown(root, day), catalog.holds)
    output.mark(history.complete)
    if output.is_table:
        from occadj.cli.views.book import history_view

        output.show(history_view(history))
    else:
        output.record(history)
    output.finish()


def remove_command(
    ids: Annotated[
        list[str], typer.Argument(metavar="NUMBER...", help="Memo numbers, or the ids that `list` gives.")
    ],
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Take memos out of the book.

    \b
    Example:
      occadj remove 47265
    """
    output = Output(output_format)
    store = Book.open(book_path(book))
    if store is None:
        raise InputError(f"{book_path(book)}: there is no book here, so there is nothing to remove.")
    with closing(store):
        for given in ids:
            memo_id = printable(given).lstrip("#").lower()
            removed = store.remove(memo_id)
            if removed is None:
                output.fail(
                    InputError(
                        f"{store.path}: it holds no memo {excerpt(given)}. `occadj list` gives the ids."
                    )
                )
            elif output.is_table:
                output.write(f"Removed {removed.memo.label}.\n".encode())
            else:
                output.record(listing(memo_id, removed))
    output.finish()
