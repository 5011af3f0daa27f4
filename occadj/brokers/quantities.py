"""Read how many contracts a row holds, and whether long or short, from signs, words and columns."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from operator import itemgetter

from occadj import limits
from occadj.brokers.columns import Role
from occadj.brokers.sections import Section
from occadj.brokers.short_words import Where, short_pattern, short_words
from occadj.caches import BoundedCache
from occadj.errors import excerpt
from occadj.files.cells import (
    BLANKS,
    CellError,
    cell_at,
    is_day,
    is_yes,
    key_of,
    readings_of_number,
    words_of,
)
from occadj.money import ZERO
from occadj.patterns import Pattern

_SIDE_NAME = Pattern(r"""
    ^side | (?<!up)(?<!down)(?<!in)(?<!out)side$ | direction | (?:long(?:or)?short|short(?:or)?long)(?!term)
    | buy(?:or)?sell | sell(?:or)?buy | bought(?:or)?sold
""")
_WHAT = r"(?: \ (?:calls?|puts?|options?|positions?|contracts?) )?"
_LONG = Pattern(rf"""(?:
    long | l | lng | buy | b | bot | bought | bto | buy\ (?:to\ )?open | holder | held | purchased? | \+1? | 1
) {_WHAT}""")
_SHORT = Pattern(rf"""(?:
    {short_pattern(Where.SIDE_COLUMN)} | \d{{1,9}}\ short | short\ \d{{1,9}} | -\d{{1,9}}(?:\.0+)?
) {_WHAT}""")
# A dash may be a minus or a blank, so it is not here.
_NEITHER = Pattern(r"(?: calls? | puts? | cash | margin | equity | options? | zero | flat | 0 | -- | n/a )?")
_CLOSING = Pattern(r"""\b (?:
    to\ (?:close|cover) | btc | stc | expired | assigned | exercised | filled | cancell?ed
    | you\ (?:bought|sold) | closed | rolled | executed | working | rejected
) \b""")
TRADING = Pattern(r"(?: buy | sell | bought | sold | bot | sld | [bs]to | b ) \b")
_SHORT_IN_QUANTITY = short_words(Where.QUANTITY)
_WORDED_COUNT = Pattern(rf"""(?i)
    (?: (?P<before>long|short) \ )? (?P<number>[^a-z]{{1,30}}?) \ ?
    (?: (?P<after>long | l | {short_pattern(Where.QUANTITY)}) | contracts? | cts? | x | lots? )?
""")


class TradeHistoryFound(Exception):
    """Raised at a sign that the file is a history of trades. Its text says what the sign is."""


class UnknownSide(CellError):
    """Raised at a word that may give the side and is not understood.

    It stops the file, whose other words may not mean what they seem either.
    """


class QuantityReader:
    """Reads the signed quantity of each row in one section, and caches the result."""

    def __init__(self, section: Section, has_decimal_point: bool) -> None:
        self._section, self._has_decimal_point = section, has_decimal_point
        pair = section.long_and_short or ()
        self._side_columns = sorted(
            {
                *section.columns(Role.SIDE),
                *(index for index, key in enumerate(section.keys) if _SIDE_NAME.search(key)),
            }
        )
        self._possible_side_columns = section.columns(Role.MAY_HOLD_SIDE)
        flags = section.columns(Role.SHORT_FLAG, Role.SHORT_QUANTITY)
        self._flags = [index for index in flags if index not in pair]
        self._counts = section.quantities[:2]
        self._contracts = next(iter(section.named("contracts")), None)
        self._statuses = section.columns(Role.STATUS)
        is_opened = bool(section.columns(Role.LOT_DAY, Role.EVENT_DAY))
        self._closing_days = section.columns(Role.CLOSING_DAY) if is_opened else []
        self.columns = {
            *pair,
            *self._closing_days,
            *self._statuses,
            *section.named("contracts"),
            *self._counts,
            *self._side_columns,
            *self._possible_side_columns,
            *self._flags,
        }
        self._key: Callable[[Sequence[str]], Hashable] = itemgetter(*self.columns)
        self._known: BoundedCache[Hashable, int] = BoundedCache()
        self._is_valued = section.is_valued
        self._is_dated = bool(
            section.columns(Role.EVENT_DAY) or section.named("order", "orderid", "ordernumber")
        )
        self._unknown = section.unknown_columns

    def contracts(self, cells: Sequence[str]) -> int:
        """The row's number of contracts, negative for a short position."""
        key = self._key(cells)
        count = self._known.get(key)
        if count is None:
            count = self._known.keep(key, self._signed(cells))
        return count

    def shares(self, cells: Sequence[str]) -> Decimal | None:
        """The row's number of shares, which may have a fraction. None if it cannot be read."""
        pair = [cells[index] for index in self._section.long_and_short or ()]
        try:
            is_short = -1 in self._sides(cells)
            if any(cell.lower() not in BLANKS for cell in pair):
                long, short = (ZERO if cell.lower() in BLANKS else self._share_count(cell) for cell in pair)
                return long - abs(short)
            count = self._share_count(self._quantity(cells))
        except CellError:
            return None
        return -abs(count) if is_short else count

    def _share_count(self, cell: str) -> Decimal:
        with_point, with_comma = readings_of_number(cell)
        # Shares have fractions, so "1,200" may be 1.2, unless the file has decimal points.
        count = with_comma if with_point is None else with_point
        if count is None or (with_comma not in (None, count) and not self._has_decimal_point):
            raise CellError(f"the quantity {excerpt(cell)} is no clear number of shares.", "quantity")
        return count

    def _quantity(self, cells: Sequence[str]) -> str:
        # A column called Position may hold only the word, beside a Size.
        counts = (cells[index] for index in self._counts if words_of(cells[index]) not in ("long", "short"))
        return next(counts, "")

    def refuse_trades(self, cells: Sequence[str]) -> None:
        """Raise TradeHistoryFound if the row is a trade, an order or a closed position."""
        for index in (*self._side_columns, *self._possible_side_columns, *self._statuses):
            word = words_of(cells[index])
            if _CLOSING.search(word) or (TRADING.match(word) and self.is_event(cells)):
                raise TradeHistoryFound(f"{excerpt(cells[index])} under {self._section.header[index]}")
        for index in self._closing_days:
            if not self._is_valued and (is_day(cells[index]) or is_yes(cells[index])):
                raise TradeHistoryFound(f"{excerpt(cells[index])} under {self._section.header[index]}")

    def says_long(self, cells: Sequence[str]) -> bool:
        """Whether a side column says that the row is long."""
        return 1 in self._sides(cells)

    def is_event(self, cells: Sequence[str]) -> bool:
        """Whether a Buy or Sell in this row is a trade: it has a date or an order, and no value."""
        return not self._is_valued and (self._is_dated or any(is_day(cells[each]) for each in self._unknown))

    def _signed(self, cells: Sequence[str]) -> int:
        self.refuse_trades(cells)
        sides = self._sides(cells)
        count = self._count(cells)
        if len(sides) > 1 or (count < 0 and 1 in sides):
            words = f"{excerpt(sides[1])} and {excerpt(sides.get(-1, str(count)))}"
            raise CellError(f"the row is both long and short, by {words}. Correct one of them.", "sides")
        return -abs(count) if -1 in sides else count

    def _sides(self, cells: Sequence[str]) -> dict[int, str]:
        """Each side that a cell names, 1 or -1, with that cell."""
        sides = {-1: self._section.title} if self._section.is_headed_short else {}
        for index in (*self._side_columns, *self._possible_side_columns):
            word, is_side_column = words_of(cells[index]), index in self._side_columns
            if _SHORT.fullmatch(word) or (word == "-" and self._section.keys[index] == "sign"):
                sides[-1] = cells[index]
            elif is_side_column and _LONG.fullmatch(word):
                sides[1] = cells[index]
            elif is_side_column and not _NEITHER.fullmatch(word):
                raise self.unknown_side(index, cells)
        for index in self._flags:
            if is_yes(cells[index]) or _SHORT.fullmatch(words_of(cells[index])):
                sides[-1] = cells[index]
            elif key_of(cells[index]).strip("0") not in ("", "n", "no", "false", "f", "na"):
                raise self.unknown_side(index, cells)
        return sides

    def unknown_side(self, index: int, cells: Sequence[str]) -> UnknownSide:
        """The error for a cell that may give the side and is not understood."""
        header = self._section.header
        name = excerpt(header[index]) if index < len(header) and header[index] else index + 1
        return UnknownSide(
            f"the column {name} may say which rows are short, but {excerpt(cells[index])} there is not "
            "understood. Name it Side and write Long or Short, or remove it and sign the quantities."
        )

    def _count(self, cells: Sequence[str]) -> int:
        """The quantity as written, or the net of a long and a short column."""
        quantity = self._quantity(cells)
        pair = [cells[index] for index in self._section.long_and_short or ()]
        if all(cell.lower() in BLANKS for cell in pair):
            return self._in_contracts(quantity, cell_at(cells, self._contracts) or quantity)
        long, short = (0 if cell.lower() in BLANKS else self._whole(cell) for cell in pair)
        net = long - abs(short)
        if quantity and abs(self._whole(quantity)) not in (abs(net), long + abs(short)):
            why = f"{long} long and {abs(short)} short do not make the quantity {excerpt(quantity)}."
            raise CellError(f"{why} Correct one of them.", "net")
        return net

    def _in_contracts(self, quantity: str, contracts: str) -> int:
        """Reconcile a contracts column with a quantity, which may count shares or hold the sign."""
        one, other = self._whole(quantity), self._whole(contracts)
        if abs(one) not in (abs(other), 100 * abs(other)):
            raise CellError(f"the row gives two quantities, {one} and {other}. Correct one.", "quantities")
        return -abs(other) if min(one, other) < 0 else other

    def _whole(self, cell: str) -> int:
        return whole_contracts(cell, self._has_decimal_point)


def whole_contracts(cell: str, has_decimal_point: bool) -> int:
    """Read a quantity cell such as "3", "(2)" or "2 short" as a signed number of contracts.

    Contracts are whole, which settles "1,234". "3.000" is settled only by `has_decimal_point`.
    """
    found = _WORDED_COUNT.fullmatch(cell)
    readings = readings_of_number(found["number"] if found else cell)
    whole = [int(value) for value in readings if value is not None and value == int(value)]
    if not whole or abs(whole[0]) > limits.CONTRACTS:
        why = f"is not a whole number of contracts up to {limits.CONTRACTS:,}."
        raise CellError(f"the quantity {excerpt(cell)} {why}", "quantity")
    if whole[0] != whole[-1] and not has_decimal_point:
        why = f"could be {whole[0]} or {whole[1]}. Write it without separators."
        raise CellError(f"the quantity {excerpt(cell)} {why}", "either quantity")
    is_short = found and (found["before"] or found["after"] or "").lower() in _SHORT_IN_QUANTITY
    return -abs(whole[0]) if is_short else whole[0]
