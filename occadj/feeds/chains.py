"""Read the options of a vendor's chain or history, one row at a time.

A long file repeats its roots, dates and strikes, so each distinct cell is read only once.
"""

import datetime
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any

from msgspec import Struct

from occadj import findings, hints
from occadj.caches import BoundedCache
from occadj.errors import InputError, excerpt
from occadj.feeds.chain_layouts import REPLIES, ChainLayout, Field, OptionColumns, ReplyLayout, recognise
from occadj.feeds.quote_chains import cboe_title
from occadj.feeds.quote_dates import QuoteDate, date_in_titles, date_of_cell, day_of_timestamp, order_of
from occadj.files.cells import (
    BLANKS,
    CellError,
    DateOrder,
    ambiguous_date_message,
    cell_at,
    header_keys,
    readings_of_day,
    readings_of_number,
    without_float_noise,
)
from occadj.files.documents import Node, is_json, json_documents, text_of
from occadj.files.streams import StreamedRow, stream_table
from occadj.files.tables import Row, Table, TableSource, tidy
from occadj.findings import Finding
from occadj.money import exactly, quotient, trimmed
from occadj.patterns import Pattern
from occadj.symbols.options import Right, is_strike, parse_option, parse_root
from occadj.symbols.roots import looks_adjusted
from occadj.symbols.tickers import compact_ticker

_TITLE_ROWS = 20
_SAMPLED_ROWS = 200
_SAMPLED_SYMBOLS = 5
_OPTIONS_AHEAD = 500
_OSI = Pattern(r"(?:O:)? (\d?[A-Z]{1,6}\d?) \ * (\d{6}) ([CP]\d{8})")
_RIGHTS: dict[str, Right] = {
    "c": "call",
    "call": "call",
    "calls": "call",
    "p": "put",
    "put": "put",
    "puts": "put",
}
_UNDERLYING_FIELDS = (
    *(Field.DAY, Field.UNDERLYING, Field.SIZE, Field.NON_STANDARD),
    *(Field.SHARE_PRICE, Field.OTHER_SHARE_PRICE, Field.SHARE_BID, Field.SHARE_ASK),
)
_NOT_FLAGGED = BLANKS | {"0", "0.0", "false", "f", "no", "n"}
# Options were first listed in 1973, and vendors write OSI symbols for those of the last century too.
_EXPIRATION_YEARS = range(1973, 2073)


class RootQuote(Struct, frozen=True, eq=False):
    """What the rows of one root and date say of it. A share price that cannot be read is its error."""

    root: str
    day: datetime.date | None
    underlying: str
    share_price: Decimal | CellError | None
    size: Decimal | None
    non_standard: bool


class ExpirationCell(Struct, frozen=True):
    """An expiration, and its part of an OSI symbol."""

    date: datetime.date
    osi: str


class StrikeCell(Struct, frozen=True):
    """A right and a strike, and their part of an OSI symbol.

    `written` is the text that gave the strike, unless an OSI symbol or the layout settles its unit.
    """

    right: Right
    strike: Decimal
    osi: str
    written: str = ""
    findings: tuple[Finding, ...] = ()


# A line's number and cells, and one of its options. A plain tuple is the fastest to make.
ChainOption = tuple[int, list[str], RootQuote, ExpirationCell, StrikeCell, OptionColumns]


class ChainFile:
    """A chain whose header has been read.

    `ticker` is the user's, for a file that names none. `date` and `title_price` are those of its titles.
    `span` has the first and the last quote date of the rows read so far, or nothing.
    `share_prices` has what the latest rows of each ordinary root and date give for its share.
    """

    def __init__(self, source: TableSource, ticker: str | None, order: DateOrder | None) -> None:
        table, stream = stream_table(source) if isinstance(source, str) else (source, None)
        rows = stream or (_reply_rows(table) if is_json(table) else table.rows())
        self.name, self._ticker = table.name, ticker or ""
        self._is_workbook = table.is_workbook
        self._may_have_decimal_commas = table.delimiter == ";"
        opening: list[StreamedRow] = list(islice(rows, _SAMPLED_ROWS))
        tidied = [(line, list(map(tidy, cells))) for line, cells in opening if isinstance(cells, list)]
        head = [(line, cells) for line, cells in tidied if any(cells)]
        index, self.layout, self._options = self._find_header(head)
        header_line, self.header = head[index]
        self._rows = chain(opening[[line for line, _ in opening].index(header_line) + 1 :], rows)
        at = self._options[0].at
        self._order = (
            order or _order_shown(at, [cells for _, cells in head[index + 1 :]]) or self.layout.dates
        )
        titles = [cells for _, cells in head[:index]]
        self.date: QuoteDate | None = date_in_titles(map(" ".join, titles), (), self._order)
        self.title_price = next((title[1] for title in map(cboe_title, titles) if title), "")
        self.has_dates = Field.DAY in at
        self.names_roots = Field.SYMBOL in at or Field.ROOT in at
        if not (self.names_roots or Field.UNDERLYING in at or ticker):
            as_file = ", or give it as TICKER=FILE" if isinstance(source, str) else ""
            raise InputError(f"{self.name}: it does not name its share. Add an Underlying column{as_file}.")
        self._days: BoundedCache[str, datetime.date] = BoundedCache()
        self.share_prices: BoundedCache[tuple[str, datetime.date | None], Decimal] = BoundedCache()
        self.span: tuple[datetime.date, ...] = ()

    def _find_header(self, head: Sequence[Row]) -> tuple[int, ChainLayout, list[OptionColumns]]:
        for index, (_, cells) in enumerate(head[:_TITLE_ROWS]):
            below = head[index + 1 : index + 1 + _SAMPLED_SYMBOLS]
            # A title has fewer cells than the rows below it, and a row of data has a symbol.
            is_full = all(len(cells) >= len(each) for _, each in below[:1])
            sample = [each for _, each in below] if is_full and not any(map(parse_option, cells)) else []
            if found := recognise(header_keys(cells), sample):
                return index, *found
        raise InputError(
            f"{self.name}: no option chain was found. It needs a header, and a column of option symbols, "
            "or the columns Root, Expiration, Type and Strike."
        )

    def options(self, bad_row: Callable[[InputError], object]) -> Iterator[ChainOption]:
        """Yield each option, and give the error of each bad row to a function. Call this only once."""
        readers = [self._reader(columns) for columns in self._options]
        width = len(self.header)
        for line, cells in self._rows:
            if isinstance(cells, CellError):
                bad_row(cells.at(self.name, line))
                continue
            try:
                if len(cells) != width:
                    cells = self._fitted(cells)
                for read in readers:
                    if option := read(line, cells):
                        yield option
            except CellError as error:
                if not self._is_no_data(cells):
                    bad_row(error.at(self.name, line))

    def quote_dates(self) -> Iterator[datetime.date]:
        """Yield the date of each run of rows, and read nothing else. Call this in place of `options`."""
        at = self._options[0].at[Field.DAY]
        for cell, _ in groupby(cell_at(cells, at) for _, cells in self._rows if isinstance(cells, list)):
            with suppress(CellError):
                if day := self._days.get(cell) or self._day(cell):
                    yield day

    def bid_and_ask(self, cells: list[str], columns: OptionColumns) -> tuple[Decimal | None, Decimal | None]:
        """An option's own quote."""
        bid, ask = (self._number(cell_at(cells, columns.at.get(each))) for each in (Field.BID, Field.ASK))
        return bid, ask

    def _fitted(self, cells: list[str]) -> list[str]:
        """A row at the header's width. One that lacks cells may end in the middle of a price."""
        width = len(self.header)
        if any(map(str.strip, cells[width:])):
            raise CellError(f"{len(cells)} cells under {width} headers. Put a cell with a comma in quotes.")
        last_used = max(index for each in self._options for index in each.at.values())
        if len(cells) <= last_used and not self._is_workbook:
            raise CellError(
                f"{len(cells)} cells under {width} headers. The row may be cut short: complete it."
            )
        return cells[:width] + [""] * (width - len(cells))

    def _is_no_data(self, cells: list[str]) -> bool:
        """Whether a row is blank, or repeats the header, as it does where files were joined."""
        tidied = list(map(tidy, cells))
        return not any(tidied) or tidied == self.header

    def _reader(self, columns: OptionColumns) -> Callable[[int, list[str]], ChainOption | None]:
        """The function that reads one option of a row, or gives None where the row has no such option."""
        at = columns.at
        symbol_at, strike_at = at.get(Field.SYMBOL), at.get(Field.STRIKE)
        root_at = at.get(Field.ROOT, at.get(Field.UNDERLYING))
        # A file may have a timestamp on each row. It is the day that counts.
        day_at, days = at.get(Field.DAY), self._days
        of_underlying = _getter([at[each] for each in _UNDERLYING_FIELDS[1:] if each in at])
        roots: BoundedCache[object, RootQuote] = BoundedCache(20_000)
        expirations: BoundedCache[str, ExpirationCell] = BoundedCache()
        strikes: BoundedCache[object, StrikeCell] = BoundedCache()
        osi = _OSI.fullmatch

        def read(line: int, cells: list[str]) -> ChainOption | None:
            spelt = ""
            if symbol_at is None:
                root = self._ticker if root_at is None else cells[root_at]
                date, kind = cells[at[Field.EXPIRATION]], columns.right or cells[at[Field.RIGHT]]
            elif found := osi(cells[symbol_at]):
                root, date, kind = found.groups()
            elif parts := self._osi_parts(cells, columns):
                (root, date, kind), spelt = parts, cells[symbol_at]
            else:
                return None
            expiration = expirations.get(date) or expirations.keep(date, self._expiration(date, columns))
            written = kind, "" if strike_at is None else cells[strike_at], spelt
            strike = strikes.get(written) or strikes.keep(written, self._strike(*written, columns))
            day = None if day_at is None else days.get(cells[day_at]) or self._day(cells[day_at])
            key = root, day, of_underlying(cells)
            quote = roots.get(key) or roots.keep(key, self._root_quote(root, day, cells, columns))
            return line, cells, quote, expiration, strike, columns

        return read

    def _osi_parts(self, cells: list[str], columns: OptionColumns) -> tuple[str, str, str] | None:
        """The three parts of the OSI form of a symbol in any other spelling."""
        symbol = tidy(cells[columns.at[Field.SYMBOL]])
        if option := parse_option(symbol, self.layout.thousandths):
            return option.root, option.osi[-15:-9], option.osi[-9:]
        if columns.right and not symbol:  # A strike that has only a call, or only a put.
            return None
        raise CellError(f"{excerpt(symbol)} is no option symbol. Write it as WCC1210115C00095000.")

    def _expiration(self, cell: str, columns: OptionColumns) -> ExpirationCell:
        text = cell
        if Field.SYMBOL in columns.at:
            century = "19" if int(f"19{cell[:2]}") in _EXPIRATION_YEARS else "20"
            text = f"{century}{cell[:2]}-{cell[2:4]}-{cell[4:]}"
        date = self._day(text)
        if date is None or date.year not in _EXPIRATION_YEARS:
            raise CellError(f"{excerpt(text)} is no expiration. Write it as 2021-01-15.")
        return ExpirationCell(date, f"{date:%y%m%d}")

    def _strike(self, kind: str, cell: str, spelt: str, columns: OptionColumns) -> StrikeCell:
        """Read a strike's cell beside `kind`, which is the end of an OSI symbol, or else a right.

        `spelt` is the row's symbol, if it is not in OSI form.
        """
        number = self._number(cell)
        stated = quotient(number, Decimal(1000)) if number and self.layout.thousandths else number
        has_symbol = Field.SYMBOL in columns.at
        strike = Decimal(f"{kind[1:]}E-3") if has_symbol else stated
        right = _RIGHTS.get((kind[0] if has_symbol else tidy(kind)).lower())
        if right is None:
            raise CellError(f"{excerpt(kind)} is neither call nor put. Correct it.")
        if strike is None or not is_strike(strike):
            raise CellError(f"{excerpt(kind[1:] if has_symbol else cell)} is no strike. Write it as 32.5.")
        strike, thousandths = trimmed(strike), int(Decimal(f"{strike:f}E3"))
        osi = f"{right[0].upper()}{thousandths:08d}"
        if stated and stated not in (strike, thousandths):
            what = f"A symbol has the strike {strike}, which is used, and its row has {stated}."
            return StrikeCell(right, strike, osi, findings=(findings.ROW_DISAGREES(what=what),))
        # A spreadsheet may write 1500 as 1500.0, so a point in a column of numbers settles nothing.
        written = spelt if has_symbol else f"{strike:f}"
        return StrikeCell(right, strike, osi, written="" if self.layout.thousandths else written)

    def _day(self, cell: str) -> datetime.date | None:
        """Read a date or a timestamp. A date that could be two days ends the file: so could the others."""
        text = tidy(cell)
        if text.lower() in BLANKS:
            return None
        date = date_of_cell(day_of_timestamp(text), self._order)
        if date is None:
            raise CellError(f"{excerpt(text)} is not a date. Write it as 2020-12-09.")
        if date.day is None:
            advice = f"Add {hints.DATE_ORDER:mdy} or {hints.DATE_ORDER:dmy}."
            raise InputError(f"{self.name}: {ambiguous_date_message(text)} {advice}")
        if self._order and self._order not in readings_of_day(day_of_timestamp(text)):
            raise CellError(
                f"{excerpt(text)} does not fit the order of the other dates. Write it as 2020-12-09."
            )
        return self._days.keep(cell, date.day)

    def _root_quote(
        self, named: str, day: datetime.date | None, cells: list[str], columns: OptionColumns
    ) -> RootQuote:
        cell = {field: tidy(cell_at(cells, columns.at.get(field))) for field in _UNDERLYING_FIELDS}
        # An index is written ^SPX or $SPX, and a root has no dot before a share class.
        root = parse_root(compact_ticker(tidy(named).lstrip("^$")).replace("-", ""))
        if root is None:
            raise CellError(f"{excerpt(named)} is no option root. Write it as WCC1.")
        share_price: Decimal | CellError | None
        try:
            share_price = self._share_price(cell)
        except CellError as error:
            share_price = error
        if day:
            self.span = min((day, *self.span)), max((day, *self.span))
        # Yahoo's size is a word.
        size = readings_of_number(cell[Field.SIZE])[0]
        underlying = "" if cell[Field.UNDERLYING].lower() in BLANKS else cell[Field.UNDERLYING]
        non_standard = cell[Field.NON_STANDARD].lower() not in _NOT_FLAGGED
        if isinstance(share_price, Decimal) and not (non_standard or looks_adjusted(root)):
            self.share_prices.keep((root, day), share_price)
        return RootQuote(root, day, underlying, share_price, size, non_standard)

    def _share_price(self, cell: dict[Field, str]) -> Decimal | None:
        """The row's share price, else the mid of its bid and ask. Vendors write 0 where they have none."""
        if price := self._number(
            cell[Field.SHARE_PRICE] or cell[Field.OTHER_SHARE_PRICE] or self.title_price
        ):
            return price
        bid, ask = self._number(cell[Field.SHARE_BID]), self._number(cell[Field.SHARE_ASK])
        return _mid(bid, ask) if bid and ask else None

    def _number(self, cell: str) -> Decimal | None:
        text = tidy(cell)
        if text.lower() in BLANKS:
            return None
        point, comma = readings_of_number(text)
        number = comma if point is None else point
        if number is None or number < 0:
            raise CellError(f"{excerpt(text)} is not a price. Write it as 32.18.")
        if comma not in (None, number) and ("," in text or self._may_have_decimal_commas):
            raise CellError(f"{excerpt(text)} could be {point} or {comma}. Write it with two or four places.")
        return without_float_noise(number)


def read_ahead(options: Iterator[ChainOption]) -> Iterator[ChainOption]:
    """Yield each option once some later ones are read, so that their file knows what those say."""
    waiting = deque(islice(options, _OPTIONS_AHEAD))
    for option in options:
        waiting.append(option)
        yield waiting.popleft()
    yield from waiting


@exactly
def _mid(bid: Decimal, ask: Decimal) -> Decimal:
    return (bid + ask) / 2


def _getter(indexes: Sequence[int]) -> Callable[[list[str]], object]:
    return itemgetter(*indexes) if indexes else lambda _: None


def _order_shown(at: Mapping[Field, int], sample: Sequence[list[str]]) -> DateOrder | None:
    """The order of a file's dates, where one fits only that, or an expiration fits its symbol only so."""
    dates = (cell_at(cells, at.get(field)) for cells in sample for field in (Field.EXPIRATION, Field.DAY))
    if order := order_of(dict.fromkeys(dates)):
        return order
    for cells in sample[:_SAMPLED_SYMBOLS]:
        option = parse_option(cell_at(cells, at.get(Field.SYMBOL)))
        readings = readings_of_day(cell_at(cells, at.get(Field.EXPIRATION)))
        fitting = [order for order, day in readings.items() if option and day == option.expiration]
        if len(fitting) == 1:
            return fitting[0]
    return None


def _reply_rows(table: Table) -> Iterator[Row]:
    """JSON as a header and rows. A nested field is named by its path, as `pandas.json_normalize` does it."""
    objects = [each for _, document in json_documents(table) for each in _options_in(document)]
    header = list(dict.fromkeys(name for _, fields in objects for name in fields))
    yield 0, header
    for line, fields in objects:
        yield line, [fields.get(name, "") for name in header]


def _options_in(document: Any) -> Iterator[tuple[int, dict[str, str]]]:
    """The objects of a vendor's reply, else of a plain list, each with its line."""
    declared = (each for each in REPLIES if any(_follow(document, path) for path in each.options))
    reply = next(declared, ReplyLayout(("",)))
    found = {name: _follow(document, path) for name, path in reply.shared.items()}
    shared = {name: text_of(values[0]) for name, values in found.items() if len(values) == 1}
    for node in (node for path in reply.options for node in _follow(document, path)):
        if isinstance(node, Node):
            yield node.line, dict(_flattened(node)) | shared


def _follow(value: Any, path: str) -> list[Any]:
    """The values at the end of a dotted path."""
    if isinstance(value, list):
        return [each for item in value for each in _follow(item, path)]
    if not path:
        return [] if value is None else [value]
    step, _, rest = path.partition(".")
    return _follow(value.get(step), rest) if isinstance(value, dict) else []


def _flattened(node: dict[str, Any], prefix: str = "") -> Iterable[tuple[str, str]]:
    for name, value in node.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif not isinstance(value, list):
            yield f"{prefix}{name}", "" if value is None else text_of(value)
