"""Read share prices from tables that have options: chains, and brokers' exports.

On an option's row, Last is a premium. The share price is in a column of its own, or in the title.
"""

from collections.abc import Generator, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from occadj import hints
from occadj.caches import BoundedCache
from occadj.errors import InputError
from occadj.feeds.quote_dates import order_of
from occadj.feeds.quote_fields import (
    DATE_NAMES,
    EXPIRATION_NAMES,
    MISSING_DATE,
    OPTION_SYMBOL_NAMES,
    PREMIUMS,
    PRICE_NAMES,
    REPORT_DATE_NAMES,
    RIGHT_NAMES,
    STRIKE_NAMES,
    TICKER_NAMES,
    TIMESTAMP_NAMES,
    UNDERLYING_NAMES,
    UNDERLYING_PRICE_NAMES,
    RawQuote,
    RawQuotes,
    has_strike,
    price_column,
    shifted,
)
from occadj.files.cells import CellError, cell_at, column, header_keys, key_of
from occadj.files.tables import Row
from occadj.patterns import Pattern
from occadj.symbols.options import parse_option
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.symbols.tickers import compact_ticker

_KIND_NAMES = ("type", "securitytype", "assettype", "assetclass", "instrumenttype", "sectype", *RIGHT_NAMES)
_OPTION_KINDS = frozenset({"call", "put", "calls", "puts", "opt", "option", "options", "equityoption"})
# Names that no data row has. SYM and STOCK are cells too.
_SYMBOL_HEADERS = frozenset({"symbol", "ticker", *UNDERLYING_NAMES, "optionsymbol", "contractsymbol"})
_SAMPLED_ROWS = 200

# Cboe's title is `Name,Last: 41.28,Change: -0.12`. It used to be `AIV (NAME),41.28,-0.12`.
_CBOE_LAST = Pattern(r"Last: \ * (?P<price>.+)")
_CBOE_TICKER = Pattern(r"(?P<ticker> [\^A-Z.]{1,8} ) \ \( .* \)")


class _Columns(NamedTuple):
    """The columns of one table. One that `has_orders` lists orders or trades, as thinkorswim does."""

    width: int
    ticker: int | None
    price: int | None
    date: int | None
    timestamp: int | None
    strike: int | None
    option_symbol: int | None
    description: int | None
    kinds: tuple[int, ...]
    rights: tuple[int, ...]
    underlying: int | None
    underlying_price: int | None
    has_orders: bool

    @classmethod
    def under(cls, keys: Sequence[str]) -> "_Columns":
        """Find the columns in a header."""
        price, underlying_price = price_column(keys), column(keys, UNDERLYING_PRICE_NAMES)
        return cls(
            width=len(keys),
            ticker=column(keys, TICKER_NAMES),
            price=underlying_price if price is None else price,
            date=column(keys, DATE_NAMES),
            # An option's last trade may be weeks older than the underlying price beside it.
            timestamp=column(keys, TIMESTAMP_NAMES if underlying_price is None else REPORT_DATE_NAMES),
            strike=column(keys, STRIKE_NAMES),
            option_symbol=column(keys, OPTION_SYMBOL_NAMES),
            description=column(keys, ("description",)),
            kinds=tuple(index for index, key in enumerate(keys) if key in _KIND_NAMES),
            rights=tuple(index for index, key in enumerate(keys) if key in RIGHT_NAMES),
            underlying=column(keys, UNDERLYING_NAMES),
            underlying_price=underlying_price,
            has_orders="poseffect" in keys,
        )

    @property
    def option_marks(self) -> list[int]:
        """The columns, apart from the ticker's, that can show a row to be an option."""
        marks = self.strike, self.option_symbol, self.description, *self.kinds
        return [index for index in marks if index is not None]

    def is_option(self, cells: list[str], symbol: str) -> bool:
        """Whether a row, which has `symbol` where a share has its ticker, is an option."""
        if has_strike(cell_at(cells, self.strike)) or has_strike(cell_at(cells, self.option_symbol)):
            return True
        # Only under Put/Call is a C a call. Under Type it may be a cash account.
        if any(cell_at(cells, index) in ("C", "P", "c", "p") for index in self.rights):
            return True
        if any(key_of(cell_at(cells, index)) in _OPTION_KINDS for index in self.kinds):
            return True
        return bool(parse_option(symbol) or parse_option(cell_at(cells, self.description)))

    def ticker_of(self, cells: list[str], symbol: str) -> str:
        """The ticker of an option's underlying, or "" if the row does not tell."""
        if named := cell_at(cells, self.underlying):
            return named
        if symbol and not parse_option(symbol):
            return symbol
        return _ticker_of_option(symbol or cell_at(cells, self.option_symbol))


def read_option_table(keys: list[str], rows: Iterator[Row], given: str | None) -> RawQuotes | None:
    """Read the rows under a header that allows for options; None under any other."""
    columns = _Columns.under(keys)
    # With none of these, a table is the history of one share.
    names_rows = any(index is not None for index in (columns.ticker, columns.option_symbol, columns.strike))
    may_have_options = columns.option_marks or columns.underlying_price is not None
    if columns.price is None or not (may_have_options and names_rows):
        return None
    sample, expiration = list(islice(rows, _SAMPLED_ROWS)), column(keys, EXPIRATION_NAMES)
    raw = RawQuotes(
        timestamps=columns.date is None and columns.timestamp is not None,
        order=order_of(cell_at(cells, expiration) for _, cells in sample),
    )
    raw.quotes = _SharePrices(raw, given).read(columns, chain(sample, rows))
    return raw


class _SharePrices:
    """Reads the prices on shares' rows, and then the underlying prices on options' rows."""

    def __init__(self, raw: RawQuotes, given: str | None) -> None:
        self._raw, self._given = raw, given
        self._shares: set[tuple[str, str]] = set()
        self._underlyings: dict[tuple[str, str | CellError, str], int] = {}

    def read(self, first: _Columns, rows: Iterator[Row]) -> Iterator[RawQuote]:
        """Yield the quotes of a file's first table, and of each that follows it."""
        columns: _Columns | None = first
        while columns:
            # A statement's orders and dated trades have prices, but are no quotes.
            has_quotes = not columns.has_orders and (columns.date is None) == (first.date is None)
            if has_quotes and columns.price is not None:
                columns = yield from self._table(columns, columns.price, rows)
            else:
                headers = (cells for _, cells in rows if _is_header(cells))
                columns = next((_Columns.under(header_keys(cells)) for cells in headers), None)
        # A share's own row outranks what its options' rows say, which may be a moment older.
        for (ticker, price, day), line in self._underlyings.items():
            if (ticker, day) not in self._shares:
                yield line, ticker, price, day

    def _table(
        self, columns: _Columns, price: int, rows: Iterator[Row]
    ) -> Generator[RawQuote, None, _Columns | None]:
        """Yield the quotes of shares up to the next header, and return that header's columns."""
        width, ticker = columns.width, columns.ticker
        date, no_date = (columns.timestamp, "") if columns.date is None else (columns.date, MISSING_DATE)
        # A long history without options need not be remembered twice.
        may_meet_options = columns.date is None or columns.underlying_price is not None
        # A history repeats its securities, so each is told from an option only once.
        security_in = itemgetter(ticker or 0, *columns.option_marks)
        known: BoundedCache[object, bool] = BoundedCache()
        for line, cells in rows:
            fault = None
            if len(cells) != width:
                fault, cells = shifted(cells, width), cells + [""] * (width - len(cells))
            symbol = "" if ticker is None else cells[ticker]
            day = "" if date is None else cells[date] or no_date
            if (is_share := known.get(security_in(cells))) is None:
                if not cells[price][-1:].isdigit() and _is_header(cells):
                    return _Columns.under(header_keys(cells))
                is_share = known.keep(security_in(cells), not columns.is_option(cells, symbol))
            if not is_share:
                self._note_underlying(columns, (line, cells), day, fault)
            elif symbol and cells[price]:
                if may_meet_options:
                    self._shares.add((symbol, day))
                yield line, symbol, fault or cells[price], day
        return None

    def _note_underlying(self, columns: _Columns, row: Row, day: str, fault: CellError | None) -> None:
        line, cells = row
        self._raw.skipped = PREMIUMS
        price = cell_at(cells, columns.underlying_price)
        if price and (ticker := columns.ticker_of(cells, cell_at(cells, columns.ticker)) or self._given):
            self._underlyings.setdefault((ticker, fault or price, day), line)


def _is_header(cells: list[str]) -> bool:
    return not _SYMBOL_HEADERS.isdisjoint(header_keys(cells))


def read_cboe_chain(
    name: str, titles: list[Row], keys: list[str], rows: Iterator[Row], given: str | None
) -> RawQuotes | None:
    """Read Cboe's chain, with a call and a put on each row and the share price in its title; else None."""
    if "calls" not in keys or "puts" not in keys or column(keys, PRICE_NAMES) is None:
        return None
    raw = RawQuotes(skipped=PREMIUMS, order="mdy")
    for line, cells in titles:
        if title := cboe_title(cells):
            named, price = title
            calls = (_ticker_of_option(cell_at(cells, keys.index("calls"))) for _, cells in rows)
            ticker = named or next(filter(None, calls), given)
            if not ticker:
                advice = f"Give it as {hints.QUOTE_FILE:TICKER={name}}."
                raise InputError(f"{name}: this chain does not name its share. {advice}")
            # A root drops the dot of a share class.
            ticker = given if given and compact_ticker(given) == ticker else ticker
            raw.quotes = [(line, ticker, price, "")]
            break
    return raw


def cboe_title(cells: list[str]) -> tuple[str, str] | None:
    """The ticker, or "", and the share price in the first title of Cboe's chain. None for any other row."""
    if last := next(filter(None, map(_CBOE_LAST.fullmatch, cells)), None):
        return "", last["price"]
    titled = _CBOE_TICKER.fullmatch(cells[0])
    return (titled["ticker"], cell_at(cells, 1)) if titled else None


def _ticker_of_option(symbol: str) -> str:
    """The ticker that an option's root stands for, or "". An adjusted root may deliver any share."""
    option = parse_option(symbol)
    return standard_contract(option.root).ticker if option and not looks_adjusted(option.root) else ""
