"""How the engine tells its caller what belongs to no record: errors, warnings, summaries and progress."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, TypeVar

from occadj.errors import InputError, OccadjError, OccadjWarning
from occadj.findings import Finding

if TYPE_CHECKING:
    from occadj.ingest.steps import ReadStep

Item = TypeVar("Item")


class Listener:
    """As it stands, this suits a library: it raises errors, issues warnings, and shows nothing.

    The CLI's `Output` overrides it to print each error, and let the work go on.
    """

    @property
    def has_a_view(self) -> bool:
        """Whether the results go to a view. Only then is a shortfall of shares worked out."""
        return False

    def bad_input(self, error: OccadjError) -> None:
        """A file or a symbol could not be used. The engine goes on with the next, if this returns."""
        raise error

    def bad_row(self, error: InputError) -> None:
        """A row of a file could not be used. The engine goes on with the next, if this returns."""
        self.bad_input(error)

    def without_errors(self, results: Iterable[Item | InputError]) -> Iterator[Item]:
        """Give each error among some results to `bad_input`, and yield the rest."""
        for result in results:
            if isinstance(result, InputError):
                self.bad_input(result)
            else:
                yield result

    def warning(self, finding: Finding) -> None:
        """A finding about the whole run."""
        warnings.warn(OccadjWarning(finding.message, finding.code.name), stacklevel=2)

    def summary(self, sentence: str) -> None:
        """A file was read to its end, with these counts of rows."""

    def progress(self, items: Iterable[Item], doing: str, total: int | None = None) -> Iterable[Item]:
        """Wrap the items of work that may take long."""
        return items

    def time_limit(self, step: "ReadStep") -> AbstractContextManager[object]:
        """Wrap the reading of a PDF or a scanned page, which nothing can interrupt."""
        return nullcontext()
