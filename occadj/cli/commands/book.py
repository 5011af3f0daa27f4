"""The commands of the book: `add`, `list` and `remove`."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.output import Display, EachRow, Format, Output
from occadj.cli.terminal import printable, say
from occadj.copies import MemoCopy, Outcome
from occadj.deliverables import describe_deliverable
from occadj.engine.book import Added, BookEntry, filter_of
from occadj.errors import UsageError
from occadj.findings import findings_of, is_complete
from occadj.snapshots import Snapshot

Several = list[str] | None
_EXPLANATIONS: dict[Outcome, str] = {
    "replaced": "replaced the copy that was in the book",
    "kept_better": "was not stored: the book keeps its copy, which is read better",
    "kept_users": "was not stored: the book keeps your corrected copy. `occadj remove` that one first",
}
_MOST_ROOTS_NAMED = 20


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
        raise UsageError("Terms that you enter need both --root and --deliverable.")
    entered = options.entered_from_flags(
        root, deliverable, multiplier, reverse_split=None, effective=effective
    )
    if not paths and not reread and not entered:
        raise UsageError("Name the memos to add, or use --root with --deliverable, or --reread.")
    options.one_stdin(*(paths or ()))
    output, tally = Output(output_format, stores=True), _Tally()
    with options.engine(output, book=book, jobs=jobs) as engine:
        results = chain(
            engine.reread() if reread else (),
            engine.enter(entered) if entered else (),
            engine.add(engine.read(paths or ())),
        )
        output.rows(tally.counting(results), _no_display, record=Added.addition, complete=_is_fully_read)
    if entered:
        say(f"understood: one {entered.root} contract delivers {describe_deliverable(entered.deliverable)}.")
    tally.report(output)
    output.finish()


class _Tally:
    """Counts what became of the additions, and explains each memo that was not simply added."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._listed_in_part: list[str] = []

    def counting(self, results: Iterable[Added]) -> Iterator[Added]:
        for item, outcome in results:
            self._counts[outcome] += 1
            if isinstance(item, MemoCopy):
                self._explain(item, outcome)
            elif outcome == "replaced" and item.origin != "user":
                say(f"{item.root}: {item.label} replaced other terms of the same date.")
            if isinstance(item, Snapshot) and not item.whole:
                self._listed_in_part.append(item.root)
            yield Added(item, outcome)

    def _explain(self, copy: MemoCopy, outcome: Outcome) -> None:
        memo = copy.memo
        self._counts["flagged"] += memo.flagged
        if outcome in _EXPLANATIONS:
            say(f"{memo.source}: {memo.label} {_EXPLANATIONS[outcome]}.")
        elif memo.flagged:
            say(f"{memo.source}: {memo.status}. {findings_of(memo)[0].message}")

    def report(self, output: Output) -> None:
        counts = self._counts
        if self._listed_in_part:
            roots = ", ".join(self._listed_in_part[:_MOST_ROOTS_NAMED])
            say(f"listed only in part, and not priced without a memo: {roots}.")
        there = counts["already_there"] + counts["kept_better"] + counts["kept_users"]
        replaced = f"{counts['replaced']} replaced, " if counts["replaced"] else ""
        summary = (
            f"{counts['added']} added, {replaced}{there} already there, "
            f"{counts['flagged'] + len(self._listed_in_part)} flagged, {len(output.errors)} failed"
        )
        if output.is_table:
            output.write(f"{summary}\n".encode())
        else:
            say(summary)


def _is_fully_read(added: Added) -> bool:
    """Whether an addition is complete. Every day's report lists a few roots in part, which is no fault."""
    return isinstance(added.item, Snapshot) or is_complete(findings_of(added.item.memo))


def _no_display() -> Display:
    return Display(EachRow(lambda _: None))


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
    """List the memos and terms snapshots in the book, by date.

    A repeated filter means any of its values.

    \b
    Examples:
      occadj list --ticker WCC
      occadj list --status partial --since 2020-01-01
      occadj list --full > backup.jsonl
    """
    if full and output_format not in (None, Format.JSON):
        raise UsageError("--full is a backup, and is always JSON. Leave out --format.")
    wanted = filter_of(
        symbols=symbol or (),
        tickers=map(printable, ticker or ()),
        events=event or (),
        statuses=status or (),
        dates=date or (),
        since=since,
        until=until,
    )
    output = Output(Format.JSON if full else output_format)
    with options.engine(output, book=book) as engine:
        entries = engine.backup(wanted) if full else engine.contents(wanted)
        record = BookEntry.backup if full else BookEntry.listing
        count = output.rows(entries, _display_of_contents, record=record, complete=None)
    if output.is_table and not count and (engine.book.exists() or not book):
        no_book = f"there is no book at {engine.book} yet. Start one with `occadj add`."
        say("no memo matches." if engine.book.exists() else no_book)
    output.finish()


def _display_of_contents() -> Display:
    from occadj.cli.views.book import ContentsView

    return Display(ContentsView())


def remove_command(
    ids: Annotated[
        list[str],
        typer.Argument(
            metavar="NUMBER...", help="Memo numbers, ids from `list`, or a root for all its terms snapshots."
        ),
    ],
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Take memos or terms snapshots out of the book.

    \b
    Example:
      occadj remove 47265
    """
    output = Output(output_format, stores=True)
    with options.engine(output, book=book) as engine:
        removed = engine.remove(map(printable, ids))
        output.rows(removed, _display_of_removals, record=BookEntry.listing, complete=None)
    output.finish()


def _display_of_removals() -> Display:
    from occadj.cli.views.book import RemovalsView

    return Display(RemovalsView())
