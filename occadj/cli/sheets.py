"""How a command declares a sheet of its workbook, and the rows that such a sheet collects."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Generic, Literal, TypeVar

from occadj.errors import OccadjError
from occadj.model import Notice
from occadj.money import ZERO, exactly

Row = TypeVar("Row")
CellKind = Literal["text", "count", "money", "number", "date"]
_MOST_ROWS = 1_048_000


@dataclass(frozen=True)
class Column(Generic[Row]):
    """One column: its header, the function that gives its cell for a row, and whether it has a total."""

    header: str
    cell: Callable[[Row], object]
    kind: CellKind = "text"
    summed: bool = False


@dataclass(frozen=True, kw_only=True)
class SheetLayout(Generic[Row]):
    """One sheet, with the few columns that matter first.

    `check` says what is wrong with a row, if anything. `sources` and `warnings` go on the workbook's last
    sheet, each under a root. `rows` gives the sheet's rows for one of the command's results.
    """

    title: str
    columns: Sequence[Column[Row]]
    check: Callable[[Row], str | None]
    sources: Callable[[Row], Iterable[tuple[str, str]]] = lambda _: ()
    warnings: Callable[[Row], tuple[str, Iterable[Notice]]] = lambda _: ("", ())
    rows: Callable[[Any], Iterable[Row]] = lambda result: [result]


class Sheet(Generic[Row]):
    """The cells of a sheet, each row with whether it is marked."""

    def __init__(self, title: str, columns: Sequence[Column[Row]]) -> None:
        self.title, self.columns = title, columns
        self.rows: list[tuple[Sequence[object], bool]] = []

    def add(self, row: Row, marked: bool) -> None:
        """Add the cells of one row."""
        if len(self.rows) == _MOST_ROWS:
            raise OccadjError(f"a sheet holds {_MOST_ROWS:,} rows, and there are more. Use --format csv.")
        self.rows.append(([column.cell(row) for column in self.columns], marked))

    @exactly
    def totals(self, rows_lost: bool) -> list[object] | None:
        """The row of totals. Its label says so where a sum leaves something out, or needs review."""
        summed = [index for index, column in enumerate(self.columns) if column.summed]
        if not summed or not self.rows:
            return None
        line: list[object] = [None] * len(self.columns)
        for index in summed:
            figures = [cell for cells, _ in self.rows if isinstance(cell := cells[index], Decimal | int)]
            line[index] = sum(figures, ZERO) if figures else None
        if rows_lost or any(cells[index] is None for cells, _ in self.rows for index in summed):
            line[0] = "Total (incomplete)"
        else:
            line[0] = "Total (needs review)" if any(marked for _, marked in self.rows) else "Total"
        return line


def warning_codes(warnings: Iterable[Notice]) -> str | None:
    """The codes of a row's warnings, for a cell. The last sheet has their messages."""
    return ", ".join(dict.fromkeys(each.code.replace("_", " ") for each in warnings)) or None
