"""The exercises and assignments in a list of them, or in a broker's history of transactions."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from occadj.errors import InputError, excerpt
from occadj.symbols.options import Option
from occadj.tables.cells import CellError, DateOrder
from occadj.tables.columns import cell_at, key_of
from occadj.tables.days import either_day
from occadj.tables.exports import names
from occadj.tables.exports.contracts import TOTAL, Contract, Contracts, unreadable
from occadj.tables.exports.events import Events, Side, day_as_of
from occadj.tables.exports.export import Export
from occadj.tables.exports.section import Section
from occadj.tables.exports.sides import whole_contracts

# IBKR gives a trade at several levels of detail.
_REPEATS = ("closedlot", "symbolsummary", "assetsummary", "washsale")


class Activity(NamedTuple):
    """`contracts` is positive. `deliverable` is the file's own text, where it gives one."""

    line: int
    account: str | None
    option: Option
    contracts: int
    side: Side
    date: datetime.date
    deliverable: str | None = None


class BadActivity(NamedTuple):
    error: InputError
    line: int
    account: str | None


class ActivityFile:
    """Iterate it for each exercise, assignment and bad row; then see `passed_over`."""

    def __init__(self, path: str, order: DateOrder | None = None) -> None:
        self._export = Export(path, order)
        self.name = self._export.name
        self.passed_over = 0

    def __iter__(self) -> Iterator[Activity | BadActivity]:
        self.passed_over = 0
        current, reader, found = None, None, False
        # IBKR lists an exercise as an order, as an execution, and again in a section of its own.
        listed_in: dict[object, object] = {}
        for section, line, cells in self._export.rows():
            if section is not current:
                current, reader = section, _Reader.of(self._export, section)
            if reader is None:
                continue
            found = True
            account = cell_at(cells, reader.account) or section.account
            try:
                row = reader.read(line, account, cells)
            except CellError as error:
                yield BadActivity(error.at(self.name, line), line, account)
                continue
            if row and section.layout.sections:
                place = section.header, cell_at(cells, reader.detail)
                first = listed_in.setdefault((account, row.option, row.side, row.date), place)
                row = row if first == place else None
            if row:
                yield row
            else:
                self.passed_over += 1
        if not (found or any(_Reader.of(self._export, each) for each in self._export.sections.values())):
            raise InputError(
                f"{self.name}: no exercises or assignments were found. "
                "It needs a Symbol, a Contracts, an Action and a Date column."
            )


class _Reader:
    def __init__(self, export: Export, section: Section, events: Events, day: int) -> None:
        self._export, self._section, self._events, self._day = export, section, events, day
        self._contracts = Contracts(export, section)
        self._days: dict[str, datetime.date] = {}
        self._counts: dict[str, int] = {}
        self.detail = section.column(("levelofdetail", "datadiscriminator"))
        self.account = section.column(names.ACCOUNT)

    @classmethod
    def of(cls, export: Export, section: Section) -> "_Reader | None":
        """None for a section that lists no events."""
        events, day = Events(section), section.column((*names.EVENT_DAY, *names.REPORT_DAY))
        lists_events = events.columns and section.names_securities and section.quantity is not None
        if day is None or not lists_events:
            return None
        return cls(export, section, events, day)

    def read(self, line: int, account: str | None, cells: list[str]) -> Activity | None:
        """None for a trade, an expiration, the shares of an exercise, and any other known kind of row."""
        contract = self._contracts.read(cells)
        repeats = key_of(cell_at(cells, self.detail)) in _REPEATS
        if repeats or (contract is None and self._is_harmless(cells)):
            return None
        side = self._events.side(cells)
        if side is None:
            return None
        if isinstance(contract, CellError):
            raise contract.with_traceback(None)
        if not isinstance(contract, Contract):
            raise unreadable(cell_at(cells, self._section.column((*names.SYMBOL, *names.DESCRIPTION))))
        _refuse_doubts(contract)
        count = self._count(cell_at(cells, self._section.quantity), side)
        date = self._date(self._events.stated_day(cells) or cells[self._day])
        return Activity(line, account, contract.option, count, side, date, contract.deliverable)

    def _is_harmless(self, cells: list[str]) -> bool:
        """A row without an option. A broker's history has many; in a plain list, it must be a total."""
        if any(map(TOTAL.search, cells)):
            return True
        return self._events.in_history and not self._events.is_no_share_leg(cells)

    def _count(self, cell: str, side: Side) -> int:
        """A history gives the change in the position, whose sign says nothing new."""
        if cell not in self._counts:
            self._counts[cell] = whole_contracts(cell, self._export.has_decimal_point)
        count = self._counts[cell]
        if not count:
            raise CellError("the row has 0 contracts. Give their number, or remove the row.")
        if count < 0 and side == "exercised" and not self._events.in_history:
            raise CellError(
                f"{excerpt(cell)} contracts are short, but only a holder exercises. "
                "Remove the sign, or write assigned."
            )
        return abs(count)

    def _date(self, cell: str) -> datetime.date:
        if cell not in self._days:
            days = self._export.days(self._section, day_as_of(cell))
            if len(days) > 1:
                raise CellError(f"{either_day(day_as_of(cell))} Write it as {days[0]}, or add --date-order.")
            if not days:
                raise CellError(f"{excerpt(cell)} is not a date. Write it as 2026-03-04.")
            self._days[cell] = days[0]
        return self._days[cell]


def _refuse_doubts(contract: Contract) -> None:
    """A ledger is booked, so a doubt makes a bad row."""
    if contract.root_hidden:
        root = contract.option.root
        raise CellError(
            f"the option is adjusted, and {root} is only its share. Give its root, such as {root}1."
        )
    if contract.doubts:
        message = contract.doubts[0].message
        raise CellError(message[0].lower() + message[1:])
