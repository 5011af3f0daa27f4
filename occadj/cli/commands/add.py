"""`add`."""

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
from occadj.cli.messages import say
from occadj.cli.output import Output
from occadj.cli.progress import tracked
from occadj.deliverables import describe_deliverable
from occadj.errors import InputError, UsageError
from occadj.jobs import keeping
from occadj.model import Memo
from occadj.sources.copy import Outcome
from occadj.statements import Statement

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
            if not isinstance(item, Statement):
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
