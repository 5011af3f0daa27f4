"""Read the exercises and assignments in a list of them, or in a broker's history of transactions."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from occadj import hints
from occadj.brokers import names
from occadj.brokers.contracts import TOTAL_LABEL, ContractReader, RowContract, unreadable_symbol
from occadj.brokers.exports import Export
from occadj.brokers.quantities import whole_contracts
from occadj.brokers.sections import Section
from occadj.brokers.short_words import Where, short_words
from occadj.contracts.settlement import Side
from occadj.errors import InputError, excerpt
from occadj.files.cells import (
    CellError,
    DateOrder,
    ambiguous_date_message,
    cell_at,
    key_of,
    trading_day,
    words_of,
)
from occadj.patterns import Pattern
from occadj.symbols.options import Option

_EXERCISED = Pattern(r"\b(?: exercised? | exer | exerc | exc?s | oexcs | opexc | opxrc )\b | ^(?:e|ex|x)$")
_ASSIGNED = Pattern(r"\b(?: assign(?:ed|ment)? | asgn | assgn | asn | asg | oasgn | opasn )\b | ^a$")
# The event did not stand, or has yet to happen.
_UNDONE = Pattern(r"""\b(?:
    cancel\w{0,7} | revers\w{1,3} | correct\w{0,3} | rejected | pending | not | dne | failed | void\w{0,2}
    | avoid\w{0,3}
)\b""")
# Rows that go with an exercise and repeat its option: the shares, and an index option's cash.
_SETTLEMENT_ROW = Pattern(r"^ (?: you\ (?:bought|sold) | cash\ settle )")
_OPENING = Pattern(r"\b(?: [bs]to | to\ open )\b")
_OTHER_ACTION = Pattern(r"""\b(?:
    buy | sell | bought | sold | bot | sld | [bs]t[oc] | trades? | trd | fill | exchtrade | booktrade | optrd
    | expir\w{1,6} | exp | oexp | opexp | lapsed? | abandon(?:ed)? | dividends? | div | interest | fees? | tax
    | journal\w{0,3} | transfer\w{0,3} | acat[ios]? | deposit | withdrawal | split | merger | oca | opca
    | symbol\ change | spin\ ?off | reorg\w{0,9} | adjustment | distribution
)\b""")
_IBKR_CODES: dict[str, Side] = {"a": "assigned", "ex": "exercised", "aex": "exercised", "mex": "exercised"}
_AS_OF = Pattern(r"(?i) \b as\ of\ (?P<day> \d[\d/-]{5,9} | [a-z]{3}[- ]\d\d?[-, ]{1,2}\d{2,4} )")
_IN_UTC = Pattern(r"\d{4}-\d\d-\d\d [T ] [\d:.]{5,18} (?: Z | \+00:?00 )")


# IBKR gives a trade at several levels of detail.
_REPEATED_DETAIL = ("closedlot", "symbolsummary", "assetsummary", "washsale")


class Activity(NamedTuple):
    """One exercise or assignment.

    `contracts` is positive. `deliverable` is the file's own text, where it gives one.
    """

    line: int
    account: str | None
    option: Option
    contracts: int
    side: Side
    date: datetime.date
    deliverable: str | None = None


class BadActivity(NamedTuple):
    """A row of an activity file that cannot be settled, and why."""

    error: InputError
    line: int
    account: str | None


class ActivityFile:
    """The exercises and assignments of one file.

    Iterate it for each of them and each bad row. Afterwards, `skipped` counts the rows of other kinds.
    """

    def __init__(self, path: str, order: DateOrder | None = None) -> None:
        self._export = Export(path, order)
        self.name = self._export.name
        self.skipped = 0

    def __iter__(self) -> Iterator[Activity | BadActivity]:
        self.skipped = 0
        current, reader, found = None, None, False
        # IBKR lists an exercise as an order, as an execution, and again in a section of its own.
        listed_in: dict[object, object] = {}
        for section, line, cells in self._export.rows():
            if section is not current:
                current, reader = section, _ActivityReader.of(self._export, section)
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
                self.skipped += 1
        if not (
            found or any(_ActivityReader.of(self._export, each) for each in self._export.sections.values())
        ):
            raise InputError(
                f"{self.name}: no exercises or assignments were found. "
                "It needs a Symbol, a Contracts, an Action and a Date column."
            )


class _ActionReader:
    """Tells whether a row of one section is an exercise or an assignment, from its `columns`."""

    def __init__(self, section: Section) -> None:
        self._codes = section.columns(("code", "notescodes", "notes")) if section.layout.sections else []
        self._words = section.columns(
            (*names.EVENT, "type", "side", "buysell", "status", "outcome", "result")
        )
        self._described = section.columns(("description",))
        self.columns = self._words + self._codes
        # A broker's history has money in it, and rows of every kind.
        self.in_history = not section.is_plain or bool(section.columns(names.MONEY))
        self._is_plain = section.is_plain
        self._known: dict[tuple[str, ...], Side | None] = {}

    def side(self, cells: Sequence[str]) -> Side | None:
        """Exercised or assigned, or None for another known kind of row. Raises CellError if unclear."""
        key = tuple([cells[index] for index in self.columns + self._described])
        if key not in self._known:
            self._known[key] = self._side(cells)
        return self._known[key]

    def is_option_event(self, cells: Sequence[str]) -> bool:
        """Whether a row is an exercise or assignment itself, and not the trade in its shares.

        At a known broker, it must also say Option.
        """
        words = [words_of(cells[index]) for index in self._words]
        is_settlement = any(_SETTLEMENT_ROW.match(word) or _OTHER_ACTION.search(word) for word in words)
        may_be_option = self._is_plain or "option" in " ".join(words)
        return bool(_sides_in(words)) and not is_settlement and may_be_option

    def as_of_day(self, cells: Sequence[str]) -> str | None:
        """The "as of" date in a row's action. Fidelity processes an assignment a day late."""
        return next((found["day"] for index in self._words if (found := _AS_OF.search(cells[index]))), None)

    def _side(self, cells: Sequence[str]) -> Side | None:
        words = [words_of(cells[index]) for index in self._words if cells[index]]
        codes = {code for index in self._codes for code in cells[index].lower().split(";")}
        if any(map(_SETTLEMENT_ROW.match, words)) or "do not exercise" in words:
            return None
        sides = _sides_in(words) | {_IBKR_CODES[code] for code in codes if code in _IBKR_CODES}
        is_other = bool(self._codes) or any(map(_OTHER_ACTION.search, words))
        if len(sides) != 1 and self.in_history:
            sides = _sides_in([words_of(cells[index]) for index in self._described]) or sides
        said = excerpt(" ".join(filter(None, (cells[index] for index in self.columns))))
        is_undone = any(map(_UNDONE.search, words)) or "ca" in codes
        if sides and is_undone:
            raise CellError(f"{said} may undo another row. Remove both, or write exercised or assigned.")
        if len(sides) > 1 or not (sides or is_other):
            raise CellError(f"the action {said} is not understood. Write exercised or assigned.")
        if sides and not self.in_history:
            if any(map(_OPENING.search, words)):
                raise CellError(
                    f"{said} is a trade and its end in one row. List the end alone, under its own date."
                )
            if any(word in words for word in short_words(Where.ACTIVITY)):
                _refuse_short_exercise(next(iter(sides)), said)
        return next(iter(sides), None)


class _ActivityReader:
    """Reads the rows of one section as exercises and assignments."""

    def __init__(self, export: Export, section: Section, actions: _ActionReader, day: int) -> None:
        self._export, self._section, self._actions, self._day = export, section, actions, day
        self._contracts = ContractReader(export, section)
        self._days: dict[str, datetime.date] = {}
        self._counts: dict[str, int] = {}
        self.detail = section.column(("levelofdetail", "datadiscriminator"))
        self.account = section.column(names.ACCOUNT)

    @classmethod
    def of(cls, export: Export, section: Section) -> "_ActivityReader | None":
        """A reader for the section, or None if it lacks the columns of activity."""
        actions, day = _ActionReader(section), section.column((*names.EVENT_DAY, *names.REPORT_DAY))
        lists_activity = actions.columns and section.names_securities and section.quantity is not None
        if day is None or not lists_activity:
            return None
        return cls(export, section, actions, day)

    def read(self, line: int, account: str | None, cells: list[str]) -> Activity | None:
        """The row's exercise or assignment; None for a trade, an expiration or any other known kind."""
        contract = self._contracts.read(cells)
        repeats = key_of(cell_at(cells, self.detail)) in _REPEATED_DETAIL
        if repeats or (contract is None and self._may_skip(cells)):
            return None
        side = self._actions.side(cells)
        if side is None:
            return None
        if isinstance(contract, CellError):
            raise contract.with_traceback(None)
        if not isinstance(contract, RowContract):
            raise unreadable_symbol(cell_at(cells, self._section.column((*names.SYMBOL, *names.DESCRIPTION))))
        _refuse_if_needs_review(contract)
        count = self._count(cell_at(cells, self._section.quantity), side)
        date = self._date(self._actions.as_of_day(cells) or cells[self._day])
        return Activity(
            line=line,
            account=account,
            option=contract.option,
            contracts=count,
            side=side,
            date=date,
            deliverable=contract.deliverable,
        )

    def _may_skip(self, cells: list[str]) -> bool:
        """Whether a row without an option may be skipped.

        A broker's history has many such rows; in a plain list, it must be a total.
        """
        if any(map(TOTAL_LABEL.search, cells)):
            return True
        return self._actions.in_history and not self._actions.is_option_event(cells)

    def _count(self, cell: str, side: Side) -> int:
        """The number of contracts, unsigned.

        A history gives the change in the position, whose sign says nothing new.
        """
        if cell not in self._counts:
            self._counts[cell] = whole_contracts(cell, self._export.has_decimal_point)
        count = self._counts[cell]
        if not count:
            raise CellError("the row has 0 contracts. Give their number, or remove the row.")
        if count < 0 and not self._actions.in_history:
            _refuse_short_exercise(side, f"the quantity {excerpt(cell)}")
        return abs(count)

    def _date(self, cell: str) -> datetime.date:
        if cell not in self._days:
            days = self._export.days(self._section, _event_day(cell))
            if len(days) > 1:
                ambiguous = ambiguous_date_message(_event_day(cell))
                raise CellError(f"{ambiguous} Write it as {days[0]}, or add {hints.DATE_ORDER}.")
            if not days:
                raise CellError(f"{excerpt(cell)} is not a date. Write it as 2026-03-04.")
            self._days[cell] = days[0]
        return self._days[cell]


def _refuse_short_exercise(side: Side, evidence: str) -> None:
    """Raise if a position that `evidence` shows to be short is said to be exercised."""
    if side == "exercised":
        raise CellError(
            f"{evidence} marks a short position, but only a holder exercises. Correct it, or write assigned."
        )


def _event_day(cell: str) -> str:
    """The day of the event in a date cell: the "as of" day if any, and New York's for a time in UTC."""
    if found := _AS_OF.search(cell):
        return found["day"]
    with suppress(ValueError, OverflowError):
        return str(trading_day(datetime.datetime.fromisoformat(cell))) if _IN_UTC.fullmatch(cell) else cell
    return cell


def _sides_in(texts: list[str]) -> set[Side]:
    patterns: dict[Side, Pattern] = {"exercised": _EXERCISED, "assigned": _ASSIGNED}
    return {side for side, pattern in patterns.items() if any(map(pattern.search, texts))}


def _refuse_if_needs_review(contract: RowContract) -> None:
    """Raise if the option needs review: a ledger is posted, so it may hold no guess."""
    if contract.root_hidden:
        root = contract.option.root
        raise CellError(
            f"the option is adjusted, and {root} is only its share. Give its root, such as {root}1."
        )
    if contract.findings:
        message = contract.findings[0].message
        raise CellError(message[0].lower() + message[1:])
