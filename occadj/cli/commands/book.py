"""`add`, `list`, `show` and `remove`."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Annotated

import typer

from occadj.book.location import book_path
from occadj.book.store import Store
from occadj.cli import options
from occadj.cli.batch import read_items
from occadj.cli.output import Format, Output
from occadj.cli.terminal import printable, say, tracked
from occadj.copies import MemoCopy, Outcome
from occadj.deliverables import describe_deliverable
from occadj.engine import book as keeping
from occadj.engine.book import Listing, filter_of, listing, removal_id, stored_items
from occadj.engine.show import show_root
from occadj.errors import InputError, UsageError, excerpt
from occadj.ingest.saved import backup_record
from occadj.model import Memo
from occadj.snapshots import Snapshot

_EXPLANATIONS: dict[Outcome, str] = {
    "replaced": "replaced the copy that was in the book",
    "kept_better": "was not stored: the book keeps its copy, which is read better",
    "kept_users": "was not stored: the book keeps your corrected copy. `occadj remove` that one first",
}


def add_command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="PATH...",
            help="Memos, their JSON, a backup, OCC's settlements report or Alpaca's contracts.",
        ),
    ] = None,
    root: Annotated[
        str | None, typer.Option("--root", metavar="ROOT", help="The root of --deliverable.")
    ] = None,
    deliverable: options.DeliverableFlag = None,
    multiplier: options.MultiplierFlag = None,
    effective: Annotated[
        datetime.date | None, options.date_flag("--effective", "The first day of --deliverable.")
    ] = None,
    reread: Annotated[
        bool, typer.Option("--reread", help="Read the book's stored texts again with this parser.")
    ] = False,
    jobs: options.JobsFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Put memos, or terms from another source, in the book.

    To correct a misread memo, edit the JSON of `parse`, set its status to "ok", and add that.

    \b
    Examples:
      occadj add memos/
      occadj add special-settlements.txt
      occadj add --root USO1 --deliverable '12 USO + $8.18' --effective 2020-05-11
      occadj add --reread
    """
    if (root is None) != (deliverable is None) or (effective and root is None):
        raise UsageError("Stated terms need both --root and --deliverable.")
    stated = options.statement_from_flags(root or "", deliverable, multiplier, effective)
    if not paths and not reread and not stated:
        raise UsageError("Name the memos to add, or use --root with --deliverable, or --reread.")
    options.one_stdin(*(paths or ()))
    output = Output(output_format)
    report = _Report(output)
    if reread:
        report.add(_reread(book))
    if stated:
        report.add(keeping.keep(book_path(book), [stated]))
        say(f"understood: one {stated.root} contract delivers {describe_deliverable(stated.deliverable)}.")
    report.add(keeping.keep(book_path(book), read_items(paths or [], output, jobs)))
    report.finish()


def _reread(book: str | None) -> Iterator[keeping.Kept | InputError]:
    if store := Store.open(book_path(book)):
        with closing(store):
            stored = tracked(keeping.parsed_copies(store), "Rereading", store.count("parsed"))
            yield from keeping.reread(store, stored)


class _Report:
    def __init__(self, output: Output) -> None:
        self._output = output
        self._counts: Counter[str] = Counter()
        self._incomplete: list[str] = []

    def add(self, results: Iterable[keeping.Kept | InputError]) -> None:
        for result in results:
            if isinstance(result, InputError):
                self._output.fail(result)
                continue
            item, outcome = result
            self._counts[outcome] += 1
            if not self._output.is_table:
                self._output.record(keeping.addition(item, outcome))
            if not isinstance(item, Snapshot):
                self._explain(item.memo, outcome)
            elif not item.whole:
                self._incomplete.append(item.root)

    def _explain(self, memo: Memo, outcome: Outcome) -> None:
        self._counts["flagged"] += memo.flagged
        self._output.mark(not memo.flagged)
        if outcome in _EXPLANATIONS:
            say(f"{memo.source}: {memo.label} {_EXPLANATIONS[outcome]}.")
        elif memo.flagged:
            say(f"{memo.source}: {memo.label} is {memo.status}: {_first_fault(memo)}")

    def finish(self) -> None:
        """Every day's report lists a few roots in part. That is no fault of the day's run."""
        counts, output = self._counts, self._output
        if self._incomplete:
            say(f"listed only in part, and not priced without a memo: {', '.join(self._incomplete[:20])}.")
        there = counts["already_there"] + counts["kept_better"] + counts["kept_users"]
        replaced = f"{counts['replaced']} replaced, " if counts["replaced"] else ""
        summary = (
            f"{counts['added']} added, {replaced}{there} already there, "
            f"{counts['flagged'] + len(self._incomplete)} flagged, {output.failures} failed"
        )
        if output.is_table:
            output.write(f"{summary}\n".encode())
        else:
            say(summary)
        output.finish()


def _first_fault(memo: Memo) -> str:
    faults = [f"{check.detail}." for check in memo.checks if not check.passed]
    return [*faults, *(warning.message for warning in memo.warnings), "see `occadj check`."][0]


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
                    label = item.memo.label if isinstance(item, MemoCopy) else f"{item.label} on {item.root}"
                    output.write(f"Removed {label}.\n".encode())
                else:
                    output.record(listing(item_id, item))
    output.finish()
