"""Send many results where they were asked for: to a view, to JSON Lines or CSV, or to a workbook."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, NoReturn

from occadj.cli.output import Output

if TYPE_CHECKING:
    from occadj.cli.workbooks.workbook import Workbook


class Results(Output):
    """A workbook takes the place of standard output, unless a format is asked for as well."""

    def __init__(
        self, chosen: str | None, path: str | None, inputs: Iterable[str | None], book: str | None
    ) -> None:
        super().__init__(chosen or ("none" if path else None), in_bulk=True)
        self.workbook: Workbook | None = None
        if path:
            from occadj.book.location import book_path
            from occadj.cli.workbooks import workbook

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
