"""`add`."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated, TypeVar

import typer

from occadj.book.location import book_path
from occadj.book.store import Book, Filter, Outcome
from occadj.cli import options
from occadj.cli.batch import read_copies
from occadj.cli.messages import say
from occadj.cli.output import Output
from occadj.cli.progress import tracked
from occadj.errors import InputError, UsageError
from occadj.model import Memo
from occadj.sources.copy import Copy, identity
from occadj.sources.one_file import read_text

Item = TypeVar("Item")
_GROUP_SIZE = 500
_GROUP_SECONDS = 0.5
_EXPLANATIONS: dict[Outcome, str] = {
    "replaced": "replaced the copy that was in the book",
    "kept_better": "was not stored: the book keeps its copy, which is read better",
    "kept_users": "was not stored: the book keeps your corrected copy. `occadj remove` that one first",
}


def add_command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="PATH...", help="What `parse` takes, its JSON, or a `list --full` backup."),
    ] = None,
    reread: Annotated[
        bool, typer.Option("--reread", help="Read the book's stored texts again with this parser.")
    ] = False,
    jobs: options.JobsFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Put memos in the book.

    To correct a misread memo, edit the JSON of `parse`, set its status to "ok", and add that.

    \b
    Examples:
      occadj add memos/
      occadj add corrected.json
      occadj add --reread
    """
    if not paths and not reread:
        raise UsageError("Name the memos to add, or use --reread.")
    options.one_stdin(*(paths or ()))
    output = Output(output_format)
    report = _Report(output)
    store = Book.open(book_path(book))
    try:
        if reread and store:
            _reread(store, report)
        for group in _in_groups(read_copies(paths or [], output, jobs)):
            store = store or Book.open(book_path(book), create=True)
            if store:
                report.add(group, store.add(group))
    finally:
        if store:
            store.close()
    report.finish()


def _in_groups(items: Iterable[Item]) -> Iterator[list[Item]]:
    """One transaction for each group: the book is locked only briefly, and a kill loses little."""
    group: list[Item] = []
    due = time.monotonic() + _GROUP_SECONDS
    for item in items:
        group.append(item)
        if len(group) >= _GROUP_SIZE or time.monotonic() >= due:
            yield group
            group, due = [], time.monotonic() + _GROUP_SECONDS
    if group:
        yield group


def _reread(store: Book, report: "_Report") -> None:
    def rereadings() -> Iterator[tuple[str, list[Copy]]]:
        for memo_id, stored in tracked(
            store.find(Filter(origin="parsed")), "Rereading", store.count("parsed")
        ):
            try:
                yield (
                    memo_id,
                    read_text(stored.text or "", stored.memo.source, paged="\f" in (stored.text or "")),
                )
            except InputError as error:
                report.output.fail(error)

    for group in _in_groups(rereadings()):
        report.add([copy for _, copies in group for copy in copies], store.replace_readings(group))


class _Report:
    def __init__(self, output: Output) -> None:
        self.output = output
        self._counts: Counter[str] = Counter()

    def add(self, copies: list[Copy], outcomes: list[Outcome]) -> None:
        for copy, outcome in zip(copies, outcomes, strict=True):
            memo = copy.memo
            self._counts.update([outcome, *["flagged"] * memo.flagged])
            self.output.mark(not memo.flagged)
            if not self.output.is_table:
                fields = {
                    "source": memo.source,
                    "id": identity(memo),
                    "number": memo.number,
                    "status": memo.status,
                }
                self.output.record({**fields, "origin": copy.origin, "outcome": outcome})
            if outcome in _EXPLANATIONS:
                say(f"{memo.source}: {memo.label} {_EXPLANATIONS[outcome]}.")
            elif memo.flagged:
                say(f"{memo.source}: {memo.label} is {memo.status}: {_first_fault(memo)}")

    def finish(self) -> None:
        counts = self._counts
        there = counts["already_there"] + counts["kept_better"] + counts["kept_users"]
        replaced = f"{counts['replaced']} replaced, " if counts["replaced"] else ""
        summary = (
            f"{counts['added']} added, {replaced}{there} already there, {counts['flagged']} flagged, "
            f"{self.output.failures} failed"
        )
        if self.output.is_table:
            self.output.write(f"{summary}\n".encode())
        else:
            say(summary)
        self.output.finish()


def _first_fault(memo: Memo) -> str:
    faults = [f"{check.detail}." for check in memo.checks if not check.passed]
    return [*faults, *(warning.message for warning in memo.warnings), "see `occadj check`."][0]
