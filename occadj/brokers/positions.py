"""Read the option positions of a broker's export, counting no contract twice."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from occadj.brokers.columns import Role
from occadj.brokers.contracts import ContractReader, disagreement
from occadj.brokers.descriptions import Strategy, shows_option
from occadj.brokers.exports import Export
from occadj.brokers.holdings import LOTS, PARTS_AND_SUMS, Holding, HoldingReader
from occadj.brokers.known_layouts import PLAIN
from occadj.brokers.quantities import TRADING, TradeHistoryFound, UnknownSide
from occadj.brokers.sections import Section
from occadj.brokers.shares import ShareHoldings
from occadj.errors import InputError, excerpt
from occadj.files.cells import CellError, DateOrder, key_of, words_of
from occadj.files.tables import Table
from occadj.patterns import Pattern
from occadj.symbols.options import Option

__all__ = ["Holding", "PositionFile"]

_LINES_NAMED = 5
_LISTS_OF_POSITIONS = ("positions", "openpositions", "holdings")


_MAYBE_COUNTED_TWICE = disagreement("An earlier row of the file may count these contracts already.")
_TIME = Pattern(r"[T ,;]{1,2} (?: \d\d?:\d\d | \d{6}$ ) .*")
_AccountSeries = tuple[str | None, Option]


# So many rows are read before the first is given, since a later one may show that the file is a history.
_READ_AHEAD = 2_000


@dataclass
class _RowError:
    """The first error with one cause, its first few lines, and how many rows have it."""

    first: CellError
    lines: list[int] = field(default_factory=list)
    count: int = 0


class _RowErrors:
    """Collects unreadable rows, and yields one error for each cause."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._by_cause: dict[str, _RowError] = {}
        self.count = 0

    def add(self, error: CellError, line: int) -> None:
        """Count a row under its error's cause."""
        group = self._by_cause.setdefault(error.cause, _RowError(error))
        group.count += 1
        self.count += 1
        if len(group.lines) <= _LINES_NAMED:
            group.lines.append(line)

    def __iter__(self) -> Iterator[InputError]:
        for group in self._by_cause.values():
            first, *others = group.lines
            listed = ", ".join(map(str, others)) + (", …" if group.count > len(group.lines) else "")
            message = str(group.first.at(self._name, first))
            if others:
                lines = "lines" if len(others) > 1 else "line"
                message += f" {group.count:,} rows have this fault: also {lines} {listed}."
            yield InputError(message)


class PositionFile:
    """The option positions of one export.

    Iterate it for the holdings, then an error for each cause of unread rows and for what the file says that
    it leaves out. Afterwards, `layout` names the layout, and `skipped` and `unread` count rows.
    `shares` collects the rows that name no option.
    """

    def __init__(
        self, path: str | Table, order: DateOrder | None = None, shares: ShareHoldings | None = None
    ) -> None:
        self._export, self._shares = Export(path, order), shares
        self._contracts: dict[object, ContractReader] = {}
        self.name = self._export.name
        self.layout = PLAIN.name
        self.skipped = self.unread = 0

    def __iter__(self) -> Iterator[Holding | InputError]:
        self.skipped = 0
        errors = _RowErrors(self.name)
        holdings = self._holdings(errors)
        yield from chain(list(islice(holdings, _READ_AHEAD)), holdings)
        self.unread = errors.count
        yield from errors
        yield from self._export.omissions()

    def _holdings(self, errors: _RowErrors) -> Iterator[Holding]:
        overlaps = _DuplicateFilter(errors)
        seen: dict[str, Section] = {}
        current, reader, found = None, None, False
        for section, line, cells in self._export.rows():
            if section is not current:
                current, reader = section, self._reader(section, seen)
                overlaps.begin(section)
            try:
                row = reader.read(line, cells) if reader else None
                if reader is None:
                    _refuse_loose_option(section, cells)
                kept = overlaps.keep(row, line) if row else None
            except UnknownSide as error:
                raise error.at(self.name, line) from None
            except TradeHistoryFound as error:
                raise self._history(section, f" (line {line} has {error})") from None
            except CellError as error:
                errors.add(error, line)
                continue
            if kept:
                found = True
                yield kept
            elif section.kind != "other":
                self._skip(reader if row is None else None, line, cells)
        lots = overlaps.finish()
        self.skipped -= len(lots)
        yield from lots
        for section in self._export.sections.values():
            seen.setdefault(section.kind, section)
        if "holdings" in seen:
            self.layout = seen["holdings"].layout.name
            # In an unknown layout, a table that was taken for a history may be the one that the user means.
            may_be_misjudged = "history" in seen and seen["history"].is_plain
            is_empty = not (seen["holdings"].header_inferred or may_be_misjudged)
        else:
            layout = self._export.empty_list(_LISTS_OF_POSITIONS)
            self.layout, is_empty = (layout or PLAIN).name, layout is not None
        if not any((found, lots, is_empty, errors.count)):
            raise self._nothing_found(seen)

    def _skip(self, share_reader: HoldingReader | None, line: int, cells: list[str]) -> None:
        self.skipped += 1
        if self._shares and share_reader and (held := share_reader.shares(line, cells)):
            self._shares.add(held, self.name)

    def _reader(self, section: Section, seen: dict[str, Section]) -> HoldingReader | None:
        seen.setdefault(section.kind, section)
        if section.kind != "holdings":
            return None
        # An export of many accounts repeats its header, and its options.
        counts_from = section.day if section.columns(Role.DAYS_TO_EXPIRATION) else None
        key = section.layout, section.header, section.symbol_columns, counts_from
        if key not in self._contracts:
            self._contracts[key] = ContractReader(self._export, section)
        return HoldingReader(self._export, section, self._contracts[key])

    def _nothing_found(self, seen: dict[str, Section]) -> InputError:
        if "history" in seen:
            return self._history(seen["history"], f" (it has {seen['history'].sign_of_history})")
        layout = seen["other"].layout if "other" in seen else PLAIN
        advice = "It needs a Symbol and a Quantity column" if layout is PLAIN else f"Use {layout.export}"
        return InputError(f"{self.name}: no positions were found. {advice}.")

    def _history(self, section: Section, sign: str) -> InputError:
        layout = section.layout
        known = f" ({layout.name})" if layout.history else sign
        return InputError(
            f"{self.name}: this is a history of trades or orders{known}, and no list of holdings. "
            f"Use {layout.export}."
        )


class _FirstRow(NamedTuple):
    """The first row of a series in an account. `shape` is the names of its section's columns."""

    shape: frozenset[str]
    date: object
    contracts: int
    may_sum_lots: bool


class _DuplicateFilter:
    """Drops totals and lots that another row counts, and detects a history by its repeated series."""

    def __init__(self, errors: _RowErrors) -> None:
        self._errors = errors
        self._firsts: dict[_AccountSeries, _FirstRow] = {}
        self._marked_lots: list[Holding] = []
        self._likely_lots: list[Holding] = []
        self._strategy: tuple[Strategy, int] | None = None
        self._shapes: dict[frozenset[str], frozenset[str]] = {}

    def begin(self, section: Section) -> None:
        """Find the columns of the section whose rows follow."""
        shape = frozenset(filter(None, section.keys))
        self._shape = self._shapes.setdefault(shape, shape)
        self._details = section.columns(Role.DETAIL)
        traded = section.named("tradedate")
        self._opened = next(iter(section.columns(Role.LOT_DAY) + traded), None)
        self._date = next((index for index in section.columns(Role.EVENT_DAY) if index not in traded), None)
        self._actions = section.named("action", "side", "buysell", "bs", "type")
        # A price and a date, and no word of a value: one day's list, or trades.
        is_priced = "price" in shape and not section.is_valued
        self._dates: set[str] | None = set() if is_priced and self._date is not None else None

    def keep(self, row: Holding | Strategy, line: int) -> Holding | None:
        """The holding, unless it is counted elsewhere. Lots wait for `finish`."""
        if self._strategy or isinstance(row, Strategy):
            self._follow_strategy(row, line)
        if isinstance(row, Strategy):
            return None
        for index in self._details:
            if (detail := key_of(row.cells[index])) in PARTS_AND_SUMS:
                if detail in LOTS:
                    self._marked_lots.append(row)
                return None
        date = row.day if self._date is None else self._date_in(row.cells[self._date])
        is_lot = self._opened is not None and any(map(str.isdigit, row.cells[self._opened]))
        first = self._firsts.get(series := (row.account, row.option))
        if first is None:
            self._firsts[series] = _FirstRow(self._shape, date, row.contracts, not is_lot)
        elif first.shape is not self._shape:
            return row._replace(findings=(*row.findings, _MAYBE_COUNTED_TWICE))
        elif first.date != date:
            raise TradeHistoryFound(f"{row.option.osi} again, on another date")
        elif first.contracts * row.contracts < 0 and (is_lot or self._is_traded(row)):
            raise TradeHistoryFound(f"{row.option.osi} again, on the other side")
        elif is_lot and first.may_sum_lots:
            self._likely_lots.append(row)
            return None
        return row

    def finish(self) -> list[Holding]:
        """The lots that no summary row counts."""
        self._follow_strategy(None, 0)
        sums: Counter[_AccountSeries] = Counter()
        for lot in self._likely_lots:
            sums[lot.account, lot.option] += lot.contracts
        apart = {series for series, total in sums.items() if total != self._firsts[series].contracts}
        return [lot for lot in self._marked_lots if (lot.account, lot.option) not in self._firsts] + [
            lot._replace(findings=(*lot.findings, _MAYBE_COUNTED_TWICE))
            for lot in self._likely_lots
            if (lot.account, lot.option) in apart
        ]

    def _date_in(self, cell: str) -> str:
        """A cell's date without its time, which may be that of the row's quote.

        Raises if a list that has prices and no values spans several dates: its rows are trades.
        """
        date = _TIME.sub("", cell)
        if self._dates is not None and date:
            self._dates.add(date)
            if len(self._dates) > 1:
                raise TradeHistoryFound("a price of another date than the rows above")
        return date

    def _is_traded(self, row: Holding) -> bool:
        return any(TRADING.match(words_of(row.cells[index])) for index in self._actions)

    def _follow_strategy(self, row: Holding | Strategy | None, line: int) -> None:
        """Report a strategy row unless the next option is one of its legs."""
        if self._strategy:
            strategy, first_line = self._strategy
            if not (isinstance(row, Holding) and strategy.has_leg(row.option)):
                why = "sums up a strategy, but its legs do not follow. Export the positions ungrouped."
                self._errors.add(CellError(f"{excerpt(strategy.text)} {why}", "strategy"), first_line)
        self._strategy = (row, line) if isinstance(row, Strategy) else None


def _refuse_loose_option(section: Section, cells: list[str]) -> None:
    """Raise for an option in a table without quantities.

    It may be a position, unless the layout names its sections of positions.
    """
    if (
        section.kind == "other"
        and not section.layout.sections
        and (symbol := next(filter(shows_option, cells), None))
    ):
        why = "Name the columns Symbol and Quantity."
        raise CellError(f"no header says which cell is the quantity of {excerpt(symbol)}. {why}", "no header")
