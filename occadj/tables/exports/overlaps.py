"""Rows that count the same contracts twice: lots, strategies, other days and other sections."""

from occadj.errors import excerpt
from occadj.symbols.options import Option
from occadj.tables.cells import CellError
from occadj.tables.columns import key_of
from occadj.tables.exports import names
from occadj.tables.exports.agreement import disagreement
from occadj.tables.exports.contracts import Strategy
from occadj.tables.exports.holdings import Holding
from occadj.tables.exports.problems import Problems
from occadj.tables.exports.section import Section
from occadj.tables.exports.sides import Trade

_LOTS = ("lot", "taxlot", "openlot", "lots", "detail")
_TOTALS = ("total", "subtotal", "closedlot")
_Series = tuple[str | None, Option]


class Overlaps:
    def __init__(self, problems: Problems) -> None:
        self._problems = problems
        self._lots: list[Holding] = []
        self._strategy: tuple[Strategy, int] | None = None
        self._shapes: dict[frozenset[str], frozenset[str]] = {}
        self._shape: frozenset[str] = frozenset()
        self._detail: int | None = None
        self._date: int | None = None
        self._is_trade_date = False
        # For each series: its section's columns, and the date and the side of its first row.
        self._seen: dict[_Series, tuple[frozenset[str], str, bool]] = {}

    def begin(self, section: Section) -> None:
        shape = frozenset(filter(None, section.keys))
        self._shape = self._shapes.setdefault(shape, shape)
        self._detail = section.column(names.DETAIL)
        self._date = section.column((*names.REPORT_DAY, *names.EVENT_DAY))
        self._is_trade_date = self._date is not None and section.keys[self._date] == "tradedate"

    def sift(self, row: Holding | Strategy, line: int) -> Holding | None:
        """The holding, unless it is counted elsewhere. Lots wait for `finish`."""
        if isinstance(row, Strategy):
            self._report_lone_strategy()
            self._strategy = row, line
            return None
        if self._strategy:
            if row.option.root.startswith(self._strategy[0].ticker):
                self._strategy = None
            self._report_lone_strategy()
        if self._detail is not None and (detail := key_of(row.cells[self._detail])) in (*_LOTS, *_TOTALS):
            self._lots += [row] if detail in _LOTS else []
            return None
        date = "" if self._date is None else row.cells[self._date]
        this = self._shape, date, row.contracts < 0
        shape, first_date, was_short = self._seen.setdefault((row.account, row.option), this)
        if date != first_date and shape is self._shape and (not self._is_trade_date or was_short != this[2]):
            raise Trade(f"{row.option.osi} again, on another date")
        if shape is not self._shape:
            doubt = disagreement("An earlier table of the file lists this option too, so it may count twice.")
            return row._replace(doubts=(*row.doubts, doubt))
        return row

    def finish(self) -> list[Holding]:
        """The lots that no summary row counts."""
        self._report_lone_strategy()
        return [lot for lot in self._lots if (lot.account, lot.option) not in self._seen]

    def _report_lone_strategy(self) -> None:
        if self._strategy:
            (strategy, line), self._strategy = self._strategy, None
            why = "sums up a strategy, but its legs do not follow. Export the positions ungrouped."
            self._problems.add(CellError(f"{excerpt(strategy.text)} {why}", "strategy"), line)
