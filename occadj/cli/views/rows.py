"""What the views of many rows share. They keep only cells, since a file may hold 100,000 rows."""

from collections.abc import Iterable

from occadj.cli.views.layout import Cell
from occadj.model import Notice


class RowsView:
    def __init__(self) -> None:
        self.rows: list[list[Cell]] = []
        self.warnings: dict[Notice, None] = {}

    @property
    def has_rows(self) -> bool:
        return bool(self.rows)

    def warn(self, root: str, notices: Iterable[Notice]) -> None:
        """Among many roots, a warning says which one it is about."""
        for notice in notices:
            named = root in notice.message
            self.warnings[
                notice if named else Notice(notice.code, f"{root}: {notice.message}", notice.text)
            ] = None


def without_blank(column: int, headers: list[str], rows: list[list[Cell]]) -> None:
    """Take a column out if no row has anything in it."""
    if not any(row[column] for row in rows):
        del headers[column]
        for row in rows:
            del row[column]
