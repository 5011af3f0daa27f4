"""Send results to a view, JSON Lines, CSV or a workbook, and end with their exit status."""

import errno
import os
import sys
from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import TYPE_CHECKING, Any, NoReturn

import typer

from occadj import jsonlines
from occadj.cli import terminal as progress
from occadj.cli.terminal import say
from occadj.errors import OccadjError, UsageError
from occadj.model import Notice

if TYPE_CHECKING:
    from rich.console import RenderableType

    from occadj.cli.csv_rows import CsvLines, Row
    from occadj.cli.workbook import Workbook

_INCOMPLETE = 3
_BULK_ROWS = 200


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def _reader_left(error: OSError) -> bool:
    """Windows reports a closed pipe as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


class Output:
    """`format` is "table", "json", "csv" or, for `price`, "value"."""

    def __init__(self, chosen: str | None, in_bulk: bool = False) -> None:
        """Results `in_bulk` come too fast to be flushed one by one."""
        self._terminal = sys.stdout is not None and sys.stdout.isatty()
        self.format = str(chosen or (Format.TABLE if self._terminal else Format.JSON))
        self.errors: list[str] = []
        self._records: list[Any] = []
        self._csv: CsvLines | None = None
        self._most_held = _BULK_ROWS if in_bulk and not self._terminal else 1
        self._status = 0
        self._shown = False
        self._warned: set[Notice] = set()

    @property
    def failures(self) -> int:
        return len(self.errors)

    @property
    def is_table(self) -> bool:
        return self.format == Format.TABLE

    def record(self, result: object, rows: "Callable[[], Iterable[Row]] | None" = None) -> None:
        """Write one result as JSON or CSV. `rows` flattens a result that is more than one CSV row."""
        if self.format == Format.JSON:
            self._records.append(result)
        else:
            from occadj.cli.csv_rows import flat_row

            self._records += rows() if rows else [flat_row(result)]
        if len(self._records) >= self._most_held:
            self.flush()

    def begin_csv(self, columns: Iterable[str]) -> None:
        """Write the header, once. A table that may be empty calls this itself, so that it still loads."""
        if self.format == Format.CSV and self._csv is None:
            from occadj.cli.csv_rows import CsvLines

            self._csv = CsvLines(columns)
            self.write(self._csv.header())

    def flush(self) -> None:
        records, self._records = self._records, []
        if records:
            self.begin_csv(records[0])
            self.write(self._csv.lines(records) if self._csv else jsonlines.encode_lines(records))

    def show(self, view: "RenderableType") -> None:
        from occadj.cli.views.layout import render

        self.write(b"\n" * self._shown + render(view))
        self._shown = True

    def write(self, data: bytes) -> None:
        if sys.stdout is None:
            self.finish()
        if self._terminal:
            progress.clear()
        try:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        except OSError as error:
            # Python would otherwise complain again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not _reader_left(error):
                self.fail(
                    OccadjError(f"the output cannot be written ({error.strerror}). Send it somewhere else.")
                )
            self.finish()

    def warn(self, notices: Iterable[Notice]) -> None:
        """For formats that have no place for warnings; each is said once."""
        for notice in notices:
            if notice not in self._warned:
                self._warned.add(notice)
                say(notice.message)

    def fail(self, error: OccadjError) -> None:
        if isinstance(error, UsageError):
            raise error
        say(str(error))
        self.errors.append(str(error))
        self._status = error.exit_status

    def mark(self, complete: bool) -> None:
        self._status = self._status or (0 if complete else _INCOMPLETE)

    def finish(self) -> NoReturn:
        self.flush()
        raise typer.Exit(self._status)


class Results(Output):
    """A workbook takes the place of standard output, unless a format is asked for as well."""

    def __init__(
        self, chosen: str | None, path: str | None, inputs: Iterable[str | None], book: str | None
    ) -> None:
        super().__init__(chosen or ("none" if path else None), in_bulk=True)
        self.workbook: Workbook | None = None
        if path:
            from occadj.book.location import book_path
            from occadj.cli import workbook

            self.workbook = workbook.Workbook(path, [*_files(inputs), book_path(book)])

    @property
    def is_data(self) -> bool:
        return self.format in ("json", "csv")

    def conclude(self, anything_read: bool = True) -> NoReturn:
        """Only a run that reached its end writes the workbook."""
        if self.workbook and anything_read:
            self.workbook.save(self.errors)
        self.finish()


def _files(inputs: Iterable[str | None]) -> list[str]:
    """`TICKER=FILE` names a file too."""
    names = [name for each in inputs if each for name in (each, each.partition("=")[2])]
    return [os.path.expanduser(name) for name in names if name]  # noqa: PTH111 (keeps the user's spelling)
