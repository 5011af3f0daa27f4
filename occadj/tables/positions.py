"""The option rows of a broker's export. One reader, led by header names, serves every broker."""

import datetime
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from occadj import limits
from occadj.errors import InputError, excerpt
from occadj.model import Notice
from occadj.symbols.options import Option, looks_like_option, parse_option
from occadj.tables.cells import CellError, readings_of_number
from occadj.tables.columns import cell_at, column, header_keys
from occadj.tables.rows import Table

_SYMBOL_NAMES = (
    *("optionsymbol", "osisymbol", "occsymbol", "contractsymbol", "symbol", "osi", "ticker"),
    *("financialinstrument", "instrument", "option", "contract", "security", "description"),
)
_QUANTITY_NAMES = (
    "quantity",
    "qty",
    "qtyquantity",
    "contracts",
    "position",
    "pos",
    "netquantity",
    "size",
    "shares",
)
_KIND_NAMES = ("securitytype", "assetclass", "assettype", "instrumenttype", "assetcategory", "type")
_SIDE_NAMES = ("side", "longshort", "direction", "quantitydirection", "positiontype", "type")
_RIGHT_NAMES = ("putcall", "callput", "right", "optiontype", "cp", "pc")
_OPTION_KINDS = ("opt", "option", "options", "equity option", "equity and index options", "call", "put")


class Holding(NamedTuple):
    """One option row. `contracts` is negative for a short position.

    `multiplier`, `day` and `deliverable` are what the file itself states. With `root_hidden`, the option's
    root is only its underlying's ticker, beside a sign of adjustment. `doubts` are facts that the row states
    twice, in two ways. `header` and `cells` are the file's own columns.
    """

    line: int
    option: Option
    contracts: int
    multiplier: Decimal | None = None
    account: str | None = None
    day: datetime.date | None = None
    deliverable: str | None = None
    root_hidden: bool = False
    doubts: tuple[Notice, ...] = ()
    header: tuple[str, ...] = ()
    cells: Sequence[str] = ()


class _Columns(NamedTuple):
    symbol: int | None
    quantity: int | None
    kind: int | None = None
    side: int | None = None
    description: int | None = None
    detail: int | None = None
    right: int | None = None
    multiplier: int | None = None
    section: str | None = None
    width: int = 2
    account: int | None = None
    header: tuple[str, ...] = ()


class PositionFile:
    """Iterate it for the holdings and the rows that could not be read; then see `passed_over`."""

    def __init__(self, path: str) -> None:
        self._table = Table.read(path)
        self._decimal_point = self._table.delimiter == ","
        self.name = self._table.name
        self.layout = "symbols and quantities"
        self.passed_over = self.unread = 0

    def __iter__(self) -> Iterator[Holding | InputError]:
        columns = None
        found = False
        for line, cells in self._table.rows():
            option = parse_option(cell_at(cells, columns.symbol)) if columns else None
            if not option and (header := _header(cells)):
                columns, found = header, True
                continue
            try:
                holding = self._holding(line, cells, columns or _guess_columns(cells), option)
            except CellError as error:
                found = True
                self.unread += 1
                yield error.at(self.name, line)
                continue
            if holding:
                found = True
                yield holding
            elif sum(map(bool, cells)) > 1 and (columns is None or columns.section in (None, cells[0])):
                self.passed_over += found or (columns is None and len(cells) == 2)
        if not found:
            raise InputError(
                f"{self.name}: no positions were found. It needs a Symbol and a Quantity column."
            )

    def _holding(
        self, line: int, cells: list[str], columns: _Columns, option: Option | None
    ) -> Holding | None:
        symbol = cell_at(cells, columns.symbol)
        option = (
            option
            or parse_option(symbol)
            or (None if symbol else parse_option(cell_at(cells, columns.description)))
        )
        if cell_at(cells, columns.detail).lower() == "lot":
            return None  # The summary row above it already counts these contracts.
        if option is None:
            if _is_option_row(cells, columns):
                raise CellError(
                    f"{excerpt(symbol)} is not an option symbol that can be read. "
                    "Write it as WCC1210115C00095000."
                )
            return None
        if columns.quantity is None:
            raise CellError(
                f"no header says which cell is the quantity of {option.osi}. "
                "Name the columns Symbol and Quantity."
            )
        if any(cells[columns.width :]) and columns.width == 2:
            raise CellError(
                f"the row of {option.osi} has more cells than the header. "
                "Put a quantity with a comma in quotes."
            )
        contracts = self._contracts(cell_at(cells, columns.quantity))
        short = cell_at(cells, columns.side).lower() in ("short", "s", "sell")
        point, comma = readings_of_number(cell_at(cells, columns.multiplier))
        return Holding(
            line,
            option,
            -abs(contracts) if short else contracts,
            comma if comma == 100 else point or comma or None,
            cell_at(cells, columns.account) or None,
            header=columns.header,
            cells=cells,
        )

    def _contracts(self, cell: str) -> int:
        """Contracts are whole, which settles "1,234"; "3.000" is settled only by a comma as delimiter."""
        point, comma = readings_of_number(cell)
        whole: list[Decimal] = [
            value for value in (point, comma) if value is not None and value == int(value)
        ]
        if not whole or abs(whole[0]) > limits.CONTRACTS:
            raise CellError(
                f"the quantity {excerpt(cell)} is not a whole number of contracts up to {limits.CONTRACTS:,}."
            )
        if whole[0] != whole[-1] and not self._decimal_point:
            raise CellError(
                f"the quantity {excerpt(cell)} could be {int(whole[0])} or {int(whole[1])}. "
                "Write it without separators."
            )
        return int(whole[0])


def _header(cells: list[str]) -> _Columns | None:
    keys = header_keys(cells)
    symbol, quantity = column(keys, _SYMBOL_NAMES), column(keys, _QUANTITY_NAMES)
    if symbol is None or quantity is None:
        return None
    return _Columns(
        symbol,
        quantity,
        kind=column(keys, _KIND_NAMES),
        side=column(keys, _SIDE_NAMES),
        description=column(keys, ("description",)),
        detail=column(keys, ("levelofdetail", "datadiscriminator")),
        right=column(keys, _RIGHT_NAMES),
        multiplier=column(keys, ("multiplier", "mult")),
        # IBKR marks each row; only DATA rows are positions.
        section="DATA" if keys[0] == "header" else None,
        width=len(cells),
        account=column(keys, ("account", "accountnumber", "clientaccountid")),
        header=tuple(cells),
    )


def _guess_columns(cells: list[str]) -> _Columns:
    """Without a header, a row of two cells is a symbol and a quantity, in either order."""
    filled = [index for index, cell in enumerate(cells) if cell]
    symbol = next((index for index in filled if looks_like_option(cells[index])), filled[0])
    others = [index for index in filled if index != symbol]
    return _Columns(
        symbol if others or parse_option(cells[symbol]) else None,
        others[0] if len(others) == 1 else None,
        width=len(cells),
    )


def _is_option_row(cells: list[str], columns: _Columns) -> bool:
    if sum(map(bool, cells)) == 1:
        return parse_option(max(cells)) is not None
    said = (
        cell_at(cells, columns.kind).lower() in _OPTION_KINDS
        and "total" not in cell_at(cells, columns.symbol).lower()
    )
    said = said or cell_at(cells, columns.right).lower() in ("c", "p", "call", "put")
    described = any(parse_option(cell) for cell in cells if len(cell) > 9)
    return said or described or looks_like_option(cell_at(cells, columns.symbol))
