"""`list`, `show` and `remove`."""

import datetime
from contextlib import closing
from typing import Annotated

import typer

from occadj.book.location import book_path
from occadj.book.store import Store
from occadj.cli import options
from occadj.cli.messages import printable, say
from occadj.cli.output import Format, Output
from occadj.errors import InputError, UsageError, excerpt
from occadj.jobs.listing import Listing, filter_of, listing, removal_id, stored_items
from occadj.jobs.showing import show_root
from occadj.sources.copy import Copy
from occadj.sources.saved import backup_record

Several = list[str] | None


def list_command(
    symbol: Annotated[
        Several, typer.Option("--symbol", metavar="ROOT", help="Memos that name this root, old or new.")
    ] = None,
    ticker: Annotated[
        Several, typer.Option("--ticker", metavar="TICKER", help="Memos whose deliverable holds it.")
    ] = None,
    event: Annotated[
        Several, typer.Option("--event", metavar="EVENT", help="Such as merger or reverse_split.")
    ] = None,
    status: Annotated[
        Several, typer.Option("--status", metavar="STATUS", help="ok, partial, conflict or no_terms.")
    ] = None,
    since: Annotated[
        datetime.date | None, options.date_flag("--since", "Memos of this day or later.")
    ] = None,
    until: Annotated[
        datetime.date | None, options.date_flag("--until", "Memos of this day or earlier.")
    ] = None,
    date: Annotated[list[datetime.date] | None, options.date_flag("--date", "Memos of this day.")] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Whole memos with their text, as JSON that `add` takes back.")
    ] = False,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """List the memos and stated terms in the book, by date.

    A repeated filter means any of its values.

    \b
    Examples:
      occadj list --ticker WCC
      occadj list --status partial --since 2020-01-01
      occadj list --full > backup.jsonl
    """
    if full and output_format not in (None, Format.JSON):
        raise UsageError("--full is a backup, and is always JSON. Leave out --format.")
    tickers = map(printable, ticker or ())
    wanted = filter_of(symbol or (), tickers, event or (), status or (), date or (), since, until)
    output = Output(Format.JSON if full else output_format)
    store = Store.open(book_path(book))
    shown: list[Listing] = []
    if store:
        with closing(store):
            for item_id, item in stored_items(store, wanted):
                if output.is_table:
                    shown.append(listing(item_id, item))
                else:
                    output.record(backup_record(item) if full else listing(item_id, item))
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
    output = Output(output_format)
    with options.catalog_from_flags(memo, book, output) as catalog:
        story = show_root(catalog, symbol, as_of)
    output.mark(story.complete)
    if output.is_table:
        from occadj.cli.views.book import story_view

        output.show(story_view(story))
    else:
        output.record(story)
    output.finish()


def remove_command(
    ids: Annotated[
        list[str],
        typer.Argument(
            metavar="NUMBER...", help="Memo numbers, ids from `list`, or a root for all its stated terms."
        ),
    ],
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Take memos or stated terms out of the book.

    \b
    Example:
      occadj remove 47265
    """
    output = Output(output_format)
    store = Store.open(book_path(book))
    if store is None:
        raise InputError(f"{book_path(book)}: there is no book here, so there is nothing to remove.")
    with closing(store):
        for given in ids:
            removed = store.remove(removal_id(printable(given)))
            if not removed:
                message = f"{store.path}: it holds no memo {excerpt(given)}. `occadj list` gives the ids."
                output.fail(InputError(message))
            for item_id, item in removed:
                if output.is_table:
                    label = item.memo.label if isinstance(item, Copy) else f"{item.label} on {item.root}"
                    output.write(f"Removed {label}.\n".encode())
                else:
                    output.record(listing(item_id, item))
    output.finish()
