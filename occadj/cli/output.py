"""Send a command's results to a view, JSON Lines, CSV or a workbook, and end with their exit status."""

import errno
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, Protocol, TypeVar

import typer

from occadj import jsonlines, limits
from occadj.cli import terminal
from occadj.cli.terminal import say
from occadj.engine import Listener
from occadj.errors import OccadjError, UsageError
from occadj.findings import Finding, exit_status, findings_of, is_complete, may_need_review
from occadj.model import Memo, Notice

if TYPE_CHECKING:
    from rich.console import RenderableType

    from occadj.cli.csv_rows import CsvLines, CsvRow
    from occadj.cli.output_file import OutputFile
    from occadj.cli.sheets import SheetLayout
    from occadj.cli.workbook import Workbook
    from occadj.ingest.steps import ReadStep

Row = TypeVar("Row")
_BULK_ROWS = 200
_MOST_REASONS = 3


class Format(StrEnum):
    """The values of --format."""

    TABLE = "table"
    JSON = "json"
    CSV = "csv"


class View(Protocol):
    """Shows results to a person."""

    def add(self, row: Any) -> "RenderableType | None":
        """Take one result. Return what to show of it at once, if anything."""

    def finish(self) -> "RenderableType | None":
        """Return what to show after the last result, if anything."""


class EachRow(NamedTuple):
    """The view that shows each result by itself, as soon as it comes."""

    add: "Callable[[Any], RenderableType | None]"

    def finish(self) -> None:
        """Nothing is left to show."""


class Display(NamedTuple):
    """How a command's results look to a person: in a view, and on the sheets of a workbook."""

    view: View
    sheets: "Sequence[SheetLayout[Any]]" = ()


class Output(Listener):
    """Where results go. Errors and warnings go to standard error, and the work goes on.

    `format` is "table", "json", "csv", or for `price` "value". A `workbook` takes the place of standard
    output, unless a format is chosen as well; a `file` takes what would go there.
    Results `in_bulk` come too fast to be written one by one.
    A command that `stores` something prints only once that is done, so a reader cannot hold it up.
    """

    def __init__(
        self,
        chosen: str | None,
        workbook: "Workbook | None" = None,
        *,
        in_bulk: bool = False,
        stores: bool = False,
        file: "OutputFile | None" = None,
    ) -> None:
        self._file = file
        self._reasons: dict[str, None] = {}
        self._on_a_terminal = file is None and sys.stdout is not None and sys.stdout.isatty()
        default = Format.TABLE if self._on_a_terminal else Format.JSON
        self.format = str(chosen or ("none" if workbook else default))
        self.workbook = workbook
        self.errors: list[OccadjError] = []
        self._complete = True
        self._held: list[Any] = []
        self._most_held = _BULK_ROWS if in_bulk and not self._on_a_terminal else 1
        self._csv: CsvLines | None = None
        self._summaries: list[str] = []
        self._said: set[str] = set()
        self._stores = stores
        self._has_shown = self._has_read = False

    @property
    def is_table(self) -> bool:
        """Whether results go to a view."""
        return self.format == Format.TABLE

    @property
    def is_data(self) -> bool:
        """Whether results go out as JSON Lines or CSV."""
        return self.format in (Format.JSON, Format.CSV)

    def rows(
        self,
        results: Iterable[Row],
        display: Callable[[], Display],
        *,
        record: Callable[[Row], object] | None = None,
        csv_rows: "Callable[[Any], Iterable[CsvRow | str]] | None" = None,
        complete: Callable[[Row], bool] | None = attrgetter("complete"),
    ) -> int:
        """Send results wherever they were asked for, and return how many there were.

        `display` is called only for a view or a workbook, so that a pipe does not load rich. `record` gives
        what JSON and CSV hold of a result, or None to leave it out. `csv_rows` flattens that record, or
        after `begin_csv` spells its lines.
        `complete` is None for results that are no answers, and have no findings.
        """
        shown = display() if self.is_table or self.workbook else None
        takers: list[Callable[[Row], object]] = []
        if shown and self.is_table:
            takers.append(lambda row: self.show(shown.view.add(row)))
        if shown and self.workbook:
            takers += [self.workbook.sheet(layout) for layout in shown.sheets]
        if self.is_data:
            takers.append(self._printer(record, csv_rows))
        count = 0
        try:
            for count, row in enumerate(results, start=1):  # noqa: B007 (the count is returned)
                if complete and not complete(row):
                    self._complete = False
                    if len(self._reasons) <= _MOST_REASONS:
                        self._reasons.update(dict.fromkeys(_why_incomplete(row)))
                for take in takers:
                    take(row)
        finally:
            self._flush()
        self._has_read = self._has_read or bool(count)
        if shown and self.is_table:
            self.show(shown.view.finish())
        while self._summaries:
            say(self._summaries.pop(0))
        return count

    def begin_csv(self, columns: Iterable[str]) -> None:
        """Write the CSV header, once. A table that may be empty calls this itself, so that it still loads."""
        if self.format == Format.CSV and self._csv is None:
            from occadj.cli.csv_rows import CsvLines

            self._csv = CsvLines(columns)
            self.write(self._csv.header())

    def show(self, view: "RenderableType | None") -> None:
        """Print a view, with a blank line after any earlier one."""
        if view is not None:
            from occadj.cli.views.layout import render

            self.write(b"\n" + render(view) if self._has_shown else render(view))
            self._has_shown = True

    def write(self, data: bytes) -> None:
        """Write to standard output. Once nobody reads it, a command that leaves no file behind ends."""
        if self._file:
            self._file.write(data)
            return
        if sys.stdout is None:
            self._end_unless_storing()
            return
        if self._on_a_terminal:
            terminal.clear_progress()
        try:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        except OSError as error:
            # Python would otherwise complain again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not _reader_left(error):
                self.bad_input(
                    OccadjError(f"the output cannot be written ({error.strerror}). Send it elsewhere.")
                )
            self._end_unless_storing()

    def say_once(self, messages: Iterable[str]) -> None:
        """Put warnings on standard error, for a format that has no place for them."""
        for message in messages:
            if message not in self._said:
                self._said.add(message)
                say(message)

    def finish(self) -> NoReturn:
        """End the command. The file of --output is written, unless there were errors and nothing was read."""
        if self._has_read or not self.errors:
            if self.workbook:
                self.workbook.save([str(error) for error in self.errors])
            elif self._file:
                self._file.save()
        if not self.is_table:  # A view has its own list of warnings.
            reasons = [each for each in self._reasons if each not in self._said]
            more = ["more is in the warnings of the output."] if len(reasons) > _MOST_REASONS else []
            self.say_once(f"needs review: {each}" for each in (*reasons[:_MOST_REASONS], *more))
        self._exit()

    # What the engine tells its listener.

    @property
    def has_a_view(self) -> bool:
        return self.is_table

    def bad_input(self, error: OccadjError) -> None:
        if isinstance(error, UsageError):
            raise error
        say(str(error))
        self.errors.append(error)

    def warning(self, finding: Finding) -> None:
        self._complete = self._complete and is_complete([finding])
        if not self._stores:
            self._flush()
        self.say_once([finding.message])

    def summary(self, sentence: str) -> None:
        self._has_read = True
        self._summaries.append(sentence)

    def progress(self, items: Iterable[Row], doing: str, total: int | None = None) -> Iterable[Row]:
        return terminal.tracked(items, doing, total)

    @contextmanager
    def time_limit(self, step: "ReadStep") -> Iterator[None]:
        """End the process if a step hangs. No Ctrl-C or exception reaches into PDFium or OCR."""
        if step.pages:
            terminal.show_progress("Reading a scan: page", step.page, step.pages)

        def give_up() -> None:
            say(
                f"{step.name}: reading it took more than the limit of {limits.PDF_SECONDS} seconds. "
                "It may be damaged: download it again."
            )
            os._exit(1)

        timer = threading.Timer(limits.PDF_SECONDS, give_up)
        timer.daemon = True
        timer.start()
        handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, handler)
            timer.cancel()

    def _printer(
        self,
        record: Callable[[Row], object] | None,
        csv_rows: "Callable[[Any], Iterable[CsvRow | str]] | None",
    ) -> Callable[[Row], None]:
        """The function that prints one result as JSON or CSV."""
        if self.format == Format.CSV:
            from occadj.cli.csv_rows import as_one_row

            flatten = csv_rows or as_one_row
        else:
            flatten = None

        def print_row(row: Row) -> None:
            printed = record(row) if record else row
            if printed is None:
                return
            if flatten:
                self._held += flatten(printed)
            else:
                self._held.append(printed)
            if len(self._held) >= self._most_held and not self._stores:
                self._flush()

        return print_row

    def _flush(self) -> None:
        records, self._held = self._held, []
        if records and isinstance(records[0], str):
            self.write("".join(records).encode())
        elif records:
            self.begin_csv(records[0])
            self.write(self._csv.lines(records) if self._csv else jsonlines.encode_lines(records))

    def _end_unless_storing(self) -> None:
        if not self._stores and not self.workbook:
            self._exit()

    def _exit(self) -> NoReturn:
        raise typer.Exit(exit_status(self._complete, self.errors[-1] if self.errors else None))


def _why_incomplete(result: object) -> list[str]:
    """The messages of those of a result's warnings that may need review. Missing quotes are said apart."""
    if isinstance(result, Memo):
        return [finding.message for finding in findings_of(result)]
    if hasattr(result, "findings"):
        return [finding.message for finding in result.findings if finding.needs_review]
    warnings: Sequence[Notice] = getattr(result, "warnings", ())
    serious = [each.message for each in warnings if may_need_review(each.code)]
    return serious or ([] if getattr(result, "missing", ()) else [each.message for each in warnings])


def _reader_left(error: OSError) -> bool:
    """Whether an error means a closed pipe, which Windows reports as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)
