"""Read share prices from tables that have options: chains, and brokers' exports.

On an option's row, Last is a premium. The share price is in a column of its own, or in the title.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from occadj import hints
from occadj.errors import InputError
from occadj.feeds.quote_dates import order_of
from occadj.feeds.quote_fields import (
    DATE_NAMES,
    MISSING_DATE,
    OPTION_SYMBOL_NAMES,
    PREMIUMS,
    PRICE_NAMES,
    REPORT_DATE_NAMES,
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

_RIGHT_NAMES = ("optiontype", "putcall", "callput", "right", "cpflag")
_KIND_NAMES = ("type", "securitytype", "assettype", "assetclass", "instrumenttype", "sectype", *_RIGHT_NAMES)
_OPTION_KINDS = frozenset({"call", "put", "calls", "puts", "opt", "option", "options", "equityoption"})
_EXPIRATION_NAMES = ("expiration", "expirationdate", "expiry", "expdate", "exp")
# Names that no data row has. SYM and STOCK are cells too.
_SYMBOL_HEADERS = frozenset({"symbol", "ticker", *UNDERLYING_NAMES, "optionsymbol", "contractsymbol"})
_SAMPLED_ROWS = 200

# Cboe's title is `Name,Last: 41.28,Change: -0.12`. It used to be `AIV (NAME),41.28,-0.12`.
_CBOE_LAST = Pattern(r"Last: \ * (?P<price>.+)")
_CBOE_TICKER = Pattern(r"(?P<ticker> [\^A-Z.]{1,8} ) \ \( .* \)")

_parse_option = lru_cache(maxsize=50_000)(parse_option)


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
            rights=tuple(index for index, key in enumerate(keys) if key in _RIGHT_NAMES),
            underlying=column(keys, UNDERLYING_NAMES),
            underlying_price=underlying_price,
            has_orders="poseffect" in keys,
        )

    @property
    def marks_options(self) -> bool:
        """Whether any column could show a row to be an option."""
        marks = self.strike, self.option_symbol, self.description, self.underlying_price, *self.kinds
        return any(index is not None for index in marks)

    def day_of(self, cells: list[str]) -> str:
        """A row's date, else its timestamp, else ""."""
        if self.date is None:
            return cell_at(cells, self.timestamp)
        return cell_at(cells, self.date) or MISSING_DATE

    def is_option(self, cells: list[str], symbol: str) -> bool:
        """Whether a row, which has `symbol` where a share has its ticker, is an option."""
        if has_strike(cell_at(cells, self.strike)) or has_strike(cell_at(cells, self.option_symbol)):
            return True
        # Only under Put/Call is a C a call. Under Type it may be a cash account.
        if any(cell_at(cells, index) in ("C", "P", "c", "p") for index in self.rights):
            return True
        if any(key_of(cell_at(cells, index)) in _OPTION_KINDS for index in self.kinds):
            return True
        return bool(_parse_option(symbol) or _parse_option(cell_at(cells, self.description)))

    def ticker_of(self, cells: list[str], symbol: str) -> str:
        """The ticker of an option's underlying, or "" if the row does not tell."""
        if named := cell_at(cells, self.underlying):
            return named
        if symbol and not _parse_option(symbol):
            return symbol
        return _ticker_of_option(symbol or cell_at(cells, self.option_symbol))


def read_option_table(keys: list[str], rows: Iterator[Row], given: str | None) -> RawQuotes | None:
    """Read the rows under a header that allows for options; None under any other."""
    columns = _Columns.under(keys)
    # With none of these, a table is the history of one share.
    names_rows = any(index is not None for index in (columns.ticker, columns.option_symbol, columns.strike))
    if columns.price is None or not (columns.marks_options and names_rows):
        return None
    sample, expiration = list(islice(rows, _SAMPLED_ROWS)), column(keys, _EXPIRATION_NAMES)
    raw = RawQuotes(
        timestamps=columns.date is None and columns.timestamp is not None,
        order=order_of(cell_at(cells, expiration) for _, cells in sample),
    )
    raw.quotes = _share_prices(columns, chain(sample, rows), raw, given)
    return raw


def _share_prices(
    first: _Columns, rows: Iterator[Row], raw: RawQuotes, given: str | None
) -> Iterator[RawQuote]:
    """Yield the prices on shares' rows, and then the underlying prices on options' rows."""
    shares: set[tuple[str, str]] = set()
    underlyings: dict[tuple[str, str | CellError, str], int] = {}
    columns, has_quotes = first, not first.has_orders
    for line, cells in rows:
        price = cell_at(cells, columns.price)
        if not price[-1:].isdigit() and _is_header(cells):
            # A statement has several tables. Those of its trades and orders have prices, but no quotes.
            columns = _Columns.under(header_keys(cells))
            has_quotes = not columns.has_orders and (columns.date is None) == (first.date is None)
            continue
        if not has_quotes:
            continue
        symbol, day = cell_at(cells, columns.ticker), columns.day_of(cells)
        fault = shifted(cells, columns.width) if len(cells) > columns.width else None
        if columns.is_option(cells, symbol):
            raw.skipped = PREMIUMS
            cell = cell_at(cells, columns.underlying_price)
            if cell and (ticker := columns.ticker_of(cells, symbol) or given):
                underlyings.setdefault((ticker, fault or cell, day), line)
        elif symbol and price:
            # A long history without options need not be remembered twice.
            if first.date is None or first.underlying_price is not None:
                shares.add((symbol, day))
            yield line, symbol, fault or price, day
    # A share's own row outranks what its options' rows say, which may be a moment older.
    for (ticker, underlying_price, day), line in underlyings.items():
        if (ticker, day) not in shares:
            yield line, ticker, underlying_price, day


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
        last = next(filter(None, map(_CBOE_LAST.fullmatch, cells)), None)
        titled = _CBOE_TICKER.fullmatch(cells[0])
        if last or titled:
            calls = (_ticker_of_option(cell_at(cells, keys.index("calls"))) for _, cells in rows)
            ticker = titled["ticker"] if titled and not last else next(filter(None, calls), given)
            if not ticker:
                advice = f"Give it as {hints.QUOTE_FILE:TICKER={name}}."
                raise InputError(f"{name}: this chain does not name its share. {advice}")
            # A root drops the dot of a share class.
            ticker = given if given and compact_ticker(given) == ticker else ticker
            raw.quotes = [(line, ticker, last["price"] if last else cell_at(cells, 1), "")]
            break
    return raw


def _ticker_of_option(symbol: str) -> str:
    """The ticker that an option's root stands for, or "". An adjusted root may deliver any share."""
    option = _parse_option(symbol)
    return standard_contract(option.root).ticker if option and not looks_adjusted(option.root) else ""
