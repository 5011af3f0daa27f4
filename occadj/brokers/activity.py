"""Read the exercises and assignments in a list of them, or in a broker's history of transactions."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from occadj import hints
from occadj.brokers.columns import MONEY, Role
from occadj.brokers.contracts import TOTAL_LABEL, US_DOLLARS, ContractReader, RowContract, unreadable_symbol
from occadj.brokers.deliveries import CashRow, ShareRow
from occadj.brokers.exports import Export
from occadj.brokers.layouts import Action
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
    readings_of_number,
    trading_day,
    words_of,
)
from occadj.files.tables import TableSource
from occadj.patterns import Pattern
from occadj.symbols.options import Option
from occadj.symbols.tickers import compact_ticker

_EXERCISED = Pattern(r"\b(?: exercised? | exer | exerc | exc?s )\b | ^(?:e|ex|x)$")
_ASSIGNED = Pattern(r"\b(?: assign(?:ed|ment)? | asgn | assgn | asn | asg )\b | ^a$")
# The event did not stand, or has yet to happen.
_UNDONE = Pattern(r"""\b(?:
    cancel\w{0,7} | revers\w{1,3} | correct\w{0,3} | rejected | pending | not | dne | failed | void\w{0,2}
    | avoid\w{0,3}
)\b""")
# Rows that go with an exercise and repeat its option: the shares, and an index option's cash.
_SETTLEMENT_ROW = Pattern(r"^ (?: you\ (?:bought|sold) | cash\ settle )")
_OPENING = Pattern(r"\b(?: [bs]to | to\ open )\b")
_OTHER_ACTION = Pattern(r"""\b(?:
    buy | sell | bought | sold | bot | sld | [bs]t[oc] | trades? | trd | fill
    | expir\w{1,6} | exp | lapsed? | abandon(?:ed)? | dividends? | div | interest | fees? | tax
    | journal\w{0,3} | transfer\w{0,3} | acat[ios]? | deposit | withdrawal | split | merger
    | symbol\ change | spin\ ?off | reorg\w{0,9} | adjustment | distribution
)\b""")
_SIDES: dict[Action, Side] = {Action.EXERCISED: "exercised", Action.ASSIGNED: "assigned"}
_LISTS_OF_ACTIVITY = ("transactions", "brokeragetransactions", "trades", "optioneae")
_TICKER = Pattern(r"\w [\w./ -]{0,11}")
_NOT_ZERO = Pattern(r"[1-9]")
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


_Reading = Activity | BadActivity | ShareRow | CashRow | None


class ActivityFile:
    """The exercises and assignments of one file.

    Iterate it for each of them and each bad row. Afterwards, `skipped` counts the rows of other kinds, among
    which `share_rows` and `cash_rows` may show what was delivered.
    """

    def __init__(self, path: TableSource, order: DateOrder | None = None) -> None:
        self._export = Export(path, order)
        self.name = self._export.name
        self.skipped = 0
        self.share_rows: list[ShareRow] = []
        self.cash_rows: list[CashRow] = []

    def __iter__(self) -> Iterator[Activity | BadActivity]:
        self.skipped, self.share_rows, self.cash_rows = 0, [], []
        for row in self._readings():
            if isinstance(row, Activity | BadActivity):
                yield row
                continue
            self.skipped += 1
            if isinstance(row, ShareRow):
                self.share_rows.append(row)
            elif row:
                self.cash_rows.append(row)
        # What is left out may be of any account.
        yield from (BadActivity(error, 0, None) for error in self._export.omissions())

    def _readings(self) -> Iterator[_Reading]:
        """Read each row of the sections that list activity. One that repeats another gives None."""
        current, reader, found, has_events = None, None, False, False
        # IBKR lists an exercise as an order, as an execution, and again in a section of its own.
        listed_in: dict[object, object] = {}
        ledger: list[_Reading] = []
        for section, line, cells in self._export.rows():
            if section is not current:
                current, reader = section, _ActivityReader.of(self._export, section)
            if reader is None:
                continue
            found = True
            row = reader.read(line, cells)
            if section.layout.sections and isinstance(row, Activity | ShareRow):
                place = section.header, cell_at(cells, reader.detail)
                first = listed_in.setdefault((reader.is_ledger, _identity(row)), place)
                row = row if first == place else None
            if reader.is_ledger:
                ledger.append(row)
            else:
                has_events = has_events or isinstance(row, Activity | BadActivity)
                yield row
        yield from (None if has_events else row for row in ledger)
        if not (found or self._is_empty()):
            raise InputError(
                f"{self.name}: no exercises or assignments were found. "
                "It needs a Symbol, a Contracts, an Action and a Date column."
            )

    def _is_empty(self) -> bool:
        """Whether the file has a place for activity, though no rows there."""
        export = self._export
        has_header = any(_ActivityReader.of(export, each) for each in export.sections.values())
        return has_header or export.empty_list(_LISTS_OF_ACTIVITY) is not None


def _identity(row: Activity | ShareRow) -> object:
    """What two sections' rows for the same event have in common."""
    if isinstance(row, Activity):
        return row.account, row.date, row.option, row.side
    return row.account, row.date, row.ticker, row.is_delivery


class _ActionReader:
    """Tells whether a row of one section is an exercise or an assignment, from its `columns`."""

    def __init__(self, section: Section) -> None:
        self._layout = section.layout
        self._codes = section.columns(Role.CODES)
        self._words = section.columns(Role.ACTION)
        self._described = section.named("description")
        self._reverses = section.column(Role.REVERSES)
        self.columns = self._words + self._codes
        # A broker's history has money in it, and rows of every kind.
        self.in_history = not section.is_plain or bool(section.named(*MONEY))
        self._is_plain = section.is_plain
        self._known: dict[tuple[str, ...], Side | None] = {}

    def side(self, cells: Sequence[str]) -> Side | None:
        """Exercised or assigned, or None for another known kind of row. Raises CellError if unclear."""
        key = tuple([cells[index] for index in self.columns + self._described])
        if key not in self._known:
            self._known[key] = self._side(cells)
        if self._known[key] and (undone := cell_at(cells, self._reverses)):
            raise CellError(f"the row reverses the transaction {excerpt(undone)}. Remove both.")
        return self._known[key]

    def declared(self, cells: Sequence[str]) -> set[Action]:
        """What a row's action codes mean in its layout."""
        if not self._layout.actions:
            return set()
        return {action for index in self.columns for action in self._layout.actions_in(cells[index])}

    def is_delivery(self, cells: Sequence[str]) -> bool:
        """Whether a row of shares says that an exercise or assignment moved them."""
        words = [words_of(cells[index]) for index in self._words + self._described]
        return bool(self.declared(cells) & {Action.SHARES, *_SIDES} or _sides_in(words))

    def is_option_event(self, cells: Sequence[str], may_be_shares: bool) -> bool:
        """Whether a row is an exercise or assignment itself, and not the trade in its shares.

        At a known broker, a row that `may_be_shares` must also say Option.
        """
        words = [words_of(cells[index]) for index in self._words]
        is_settlement = any(_SETTLEMENT_ROW.match(word) or _OTHER_ACTION.search(word) for word in words)
        may_be_option = self._is_plain or not may_be_shares or "option" in " ".join(words)
        has_side = bool(_sides_in(words) or self.declared(cells) & set(_SIDES))
        return has_side and not is_settlement and may_be_option

    def as_of_day(self, cells: Sequence[str]) -> str | None:
        """The "as of" date in a row's action. Fidelity processes an assignment a day late."""
        return next((found["day"] for index in self._words if (found := _AS_OF.search(cells[index]))), None)

    def _side(self, cells: Sequence[str]) -> Side | None:
        words = [words_of(cells[index]) for index in self._words if cells[index]]
        declared = self.declared(cells)
        if any(map(_SETTLEMENT_ROW.match, words)) or "do not exercise" in words:
            return None
        sides = _sides_in(words) | {side for action, side in _SIDES.items() if action in declared}
        is_other = bool(self._codes) or Action.OTHER in declared or any(map(_OTHER_ACTION.search, words))
        if len(sides) != 1 and self.in_history:
            sides = _sides_in([words_of(cells[index]) for index in self._described]) or sides
        said = excerpt(" ".join(filter(None, (cells[index] for index in self.columns))))
        is_undone = any(map(_UNDONE.search, words)) or Action.CANCELLED in declared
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
        self._account = section.column(Role.ACCOUNT)
        self._exercise_day = section.column(Role.EXERCISE_DAY)
        self._ticker = section.column(Role.SYMBOL)
        self._amount, self._currency = section.column(Role.AMOUNT), section.column(Role.CURRENCY)
        self._has_cash_rows = Action.CASH in section.layout.actions
        self.detail = section.column(Role.DETAIL)
        self.is_ledger = bool(
            section.layout.ledger_mark and section.named(key_of(section.layout.ledger_mark))
        )

    @classmethod
    def of(cls, export: Export, section: Section) -> "_ActivityReader | None":
        """A reader for the section, or None if it lacks the columns of activity."""
        actions, day = _ActionReader(section), section.column(Role.EVENT_DAY, Role.REPORT_DAY)
        lists_activity = actions.columns and section.names_securities and section.quantity is not None
        # A broker's positions have a date and a type too.
        lists_positions = section.is_valued and section.kind == "holdings" and not section.is_plain
        if day is None or lists_positions or not lists_activity:
            return None
        return cls(export, section, actions, day)

    def read(self, line: int, cells: list[str]) -> _Reading:
        """The row's exercise or assignment, its shares or cash, or why it is bad. None for any other kind."""
        account = cell_at(cells, self._account) or self._section.account
        try:
            return self._read(line, account, cells)
        except CellError as error:
            return BadActivity(error.at(self._export.name, line), line, account)

    def _read(self, line: int, account: str | None, cells: list[str]) -> _Reading:
        contract = self._contracts.read(cells)
        if self.detail is not None and key_of(cells[self.detail]) in _REPEATED_DETAIL:
            return None
        if contract is None and self._may_skip(cells):
            return self._share_row(line, account, cells)
        if self._has_cash_rows and Action.CASH in self._actions.declared(cells):
            amount = self._dollars(cells)
            if isinstance(contract, RowContract) and amount:
                return CashRow(line, account, self._day_of(cells), contract.option, amount)
            return None
        side = self._actions.side(cells)
        if side is None:
            return None
        if isinstance(contract, CellError):
            raise contract.with_traceback(None)
        if not isinstance(contract, RowContract):
            raise unreadable_symbol(cell_at(cells, self._section.column(Role.SYMBOL, Role.DESCRIPTION)))
        _refuse_if_needs_review(contract)
        count = self._count(cell_at(cells, self._section.quantity), side)
        date = self._day_of(cells)
        # A later date there is the day on which the shares settled.
        if any(map(str.isdigit, cell := cell_at(cells, self._exercise_day))):
            date = min(date, self._date(cell))
        return Activity(
            line=line,
            account=account,
            option=contract.option,
            contracts=count,
            side=side,
            date=date,
            deliverable=contract.deliverable,
        )

    def _share_row(self, line: int, account: str | None, cells: list[str]) -> ShareRow | None:
        """The shares that a row moves. One that cannot be read only goes without being compared."""
        ticker = compact_ticker(cell_at(cells, self._ticker))
        with suppress(CellError):
            if ticker and (shares := self._number(cell_at(cells, self._section.quantity))):
                amount = self._dollars(cells)
                return ShareRow(
                    line=line,
                    account=account,
                    date=self._day_of(cells),
                    ticker=ticker,
                    shares=abs(shares),
                    amount=amount and abs(amount),
                    is_delivery=self._actions.is_delivery(cells),
                )
        return None

    def _dollars(self, cells: list[str]) -> Decimal | None:
        in_dollars = cell_at(cells, self._currency).upper() in ("", *US_DOLLARS)
        return self._number(cell_at(cells, self._amount)) if in_dollars else None

    def _number(self, cell: str) -> Decimal | None:
        """A cell's number; None if it has none, or could be two."""
        readings = [value for value in readings_of_number(cell) if value is not None]
        is_sure = self._export.has_decimal_point or len(set(readings)) == 1
        return readings[0] if readings and is_sure else None

    def _day_of(self, cells: list[str]) -> datetime.date:
        return self._date(self._actions.as_of_day(cells) or cells[self._day])

    def _may_skip(self, cells: list[str]) -> bool:
        """Whether a row without an option may be skipped.

        A broker's history has many such rows; in a plain list, it must be a total.
        """
        if any(map(TOTAL_LABEL.search, cells)):
            return True
        has_count = bool(_NOT_ZERO.search(cell_at(cells, self._section.quantity)))
        may_be_shares = not has_count or bool(_TICKER.fullmatch(cell_at(cells, self._ticker)))
        return self._actions.in_history and not self._actions.is_option_event(cells, may_be_shares)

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
                raise CellError(f"{ambiguous} Write it as YYYY-MM-DD, or add {hints.DATE_ORDER}.")
            if not days:
                raise CellError(f"{excerpt(cell)} is not a date. Write it as YYYY-MM-DD.")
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
