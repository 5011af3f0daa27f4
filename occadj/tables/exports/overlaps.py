"""Rows that count the same contracts twice: lots, strategies, other days and other sections."""

from collections import Counter
from typing import NamedTuple

from occadj.errors import excerpt
from occadj.patterns import Pattern
from occadj.symbols.options import Option
from occadj.tables.cells import CellError
from occadj.tables.columns import key_of, words_of
from occadj.tables.exports import names
from occadj.tables.exports.agreement import disagreement
from occadj.tables.exports.holdings import Holding
from occadj.tables.exports.problems import Problems
from occadj.tables.exports.section import Section
from occadj.tables.exports.sides import TRADING, Trade
from occadj.tables.exports.strategies import Strategy

_LOTS = ("lot", "taxlot", "openlot", "lots")
_PARTS_AND_SUMS = frozenset((*_LOTS, "total", "subtotal", "closedlot"))
_TWICE = disagreement("An earlier row of the file may count these contracts already.")
_TIME = Pattern(r"[T ,;]{1,2} (?: \d\d?:\d\d | \d{6}$ ) .*")
_Series = tuple[str | None, Option]


class _First(NamedTuple):
    """The first row of a series in an account. `shape` is the names of its section's columns."""

    shape: frozenset[str]
    date: object
    contracts: int
    may_sum_lots: bool


class Overlaps:
    def __init__(self, problems: Problems) -> None:
        self._problems = problems
        self._firsts: dict[_Series, _First] = {}
        self._marked_lots: list[Holding] = []
        self._likely_lots: list[Holding] = []
        self._strategy: tuple[Strategy, int] | None = None
        self._shapes: dict[frozenset[str], frozenset[str]] = {}

    def begin(self, section: Section) -> None:
        shape = frozenset(filter(None, section.keys))
        self._shape = self._shapes.setdefault(shape, shape)
        self._details = section.columns(names.DETAIL)
        self._opened = section.column((*names.LOT_DAY, "tradedate"))
        self._date = section.column([name for name in names.EVENT_DAY if name != "tradedate"])
        self._actions = section.columns(("action", "side", "buysell", "bs", "type"))
        # A price and a date, and no word of a value: one day's list, or trades.
        is_priced = "price" in shape and not section.columns(names.HOLDINGS)
        self._dates: set[str] | None = set() if is_priced and self._date is not None else None

    def sift(self, row: Holding | Strategy, line: int) -> Holding | None:
        """The holding, unless it is counted elsewhere. Lots wait for `finish`."""
        if self._strategy or isinstance(row, Strategy):
            self._follow_strategy(row, line)
        if isinstance(row, Strategy):
            return None
        for index in self._details:
            if (detail := key_of(row.cells[index])) in _PARTS_AND_SUMS:
                self._marked_lots += [row] if detail in _LOTS else []
                return None
        date = row.day if self._date is None else self._date_in(row.cells[self._date])
        is_lot = self._opened is not None and any(map(str.isdigit, row.cells[self._opened]))
        first = self._firsts.get(series := (row.account, row.option))
        if first is None:
            self._firsts[series] = _First(self._shape, date, row.contracts, not is_lot)
        elif first.shape is not self._shape:
            return row._replace(doubts=(*row.doubts, _TWICE))
        elif first.date != date:
            raise Trade(f"{row.option.osi} again, on another date")
        elif first.contracts * row.contracts < 0 and (is_lot or self._is_traded(row)):
            raise Trade(f"{row.option.osi} again, on the other side")
        elif is_lot and first.may_sum_lots:
            self._likely_lots.append(row)
            return None
        return row

    def finish(self) -> list[Holding]:
        """The lots that no summary row counts."""
        self._follow_strategy(None, 0)
        sums: Counter[_Series] = Counter()
        for lot in self._likely_lots:
            sums[lot.account, lot.option] += lot.contracts
        apart = {series for series, total in sums.items() if total != self._firsts[series].contracts}
        return [lot for lot in self._marked_lots if (lot.account, lot.option) not in self._firsts] + [
            lot._replace(doubts=(*lot.doubts, _TWICE))
            for lot in self._likely_lots
            if (lot.account, lot.option) in apart
        ]

    def _date_in(self, cell: str) -> str:
        """Without its time, which may be that of the row's quote."""
        date = _TIME.sub("", cell)
        if self._dates is not None and date:
            self._dates.add(date)
            if len(self._dates) > 1:
                raise Trade("a price of another date than the rows above")
        return date

    def _is_traded(self, row: Holding) -> bool:
        return any(TRADING.match(words_of(row.cells[index])) for index in self._actions)

    def _follow_strategy(self, row: Holding | Strategy | None, line: int) -> None:
        """A strategy is passed over only if the next option is one of its legs."""
        if self._strategy:
            strategy, first_line = self._strategy
            if not (isinstance(row, Holding) and strategy.has_leg(row.option)):
                why = "sums up a strategy, but its legs do not follow. Export the positions ungrouped."
                self._problems.add(CellError(f"{excerpt(strategy.text)} {why}", "strategy"), first_line)
        self._strategy = (row, line) if isinstance(row, Strategy) else None
