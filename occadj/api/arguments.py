"""Check the API's arguments, and convert them from the forms in which Python programs have them."""

import datetime
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, Protocol, TypeVar

from occadj.book.location import book_path
from occadj.contracts.model_values import ModelInputs, model_inputs
from occadj.engine import Engine, Listener
from occadj.engine.arguments import EnteredTerms, entered_terms
from occadj.engine.core import MemoInput
from occadj.errors import ArgumentError, InputError, UsageError, excerpt
from occadj.feeds.quote_files import QuoteSpec
from occadj.files.frames import frame_table, is_frame, is_missing, items_of
from occadj.files.tables import TableSource
from occadj.model import Memo
from occadj.snapshots import Snapshot
from occadj.symbols.quotes import Amount, Quotes, quotes_from_pairs, to_price


class Frame(Protocol):
    """A pandas or Polars frame, described without importing either."""

    def head(self, n: int = ..., /) -> Any:
        """The first rows."""


PathLike = str | os.PathLike[str]
Paths = PathLike | Iterable[PathLike]
TableLike = PathLike | Frame
Tables = TableLike | Iterable[TableLike]
QuoteTables = Tables | Mapping[str, TableLike]
Day = datetime.date | str
Memos = Memo | Snapshot | PathLike | Iterable[Memo | Snapshot | PathLike]
Prices = Mapping[str, Amount]
OnError = Callable[[InputError], object]
Item = TypeVar("Item")


class _RowErrorsTo(Listener):
    """Gives each bad row to the caller's function, and lets the other rows go on."""

    def __init__(self, on_error: OnError) -> None:
        self._on_error = on_error

    def bad_row(self, error: InputError) -> None:
        self._on_error(error)


def engine(
    *,
    memos: object = None,
    book: object = None,
    as_of: object = None,
    date_order: Any = None,
    entered: Snapshot | None = None,
    on_error: OnError | None = None,
) -> Engine:
    """An engine for the arguments that the functions share."""
    if on_error is not None and not callable(on_error):
        raise wrong_type("on_error", on_error, "a function")
    return Engine(
        _RowErrorsTo(on_error) if on_error else Listener(),
        memos=None if memos is None else memo_inputs(memos),
        entered=entered,
        book=a_path(book, "book") if book is not None and _names_a_book(book) else None,
        as_of=a_day(as_of, "as_of"),
        date_order=one_of(date_order, "date_order", ("mdy", "dmy")),
    )


def _names_a_book(book: object) -> bool:
    """False for `Book()` while it is still the default book, which need not exist yet."""
    return getattr(book, "is_named", True) or getattr(book, "path", None) != book_path()


def wrong_type(name: str, value: object, wanted: str) -> ArgumentError:
    """The error for an argument of the wrong type."""
    return ArgumentError(f"{name} must be {wanted}, not {type(value).__name__} ({excerpt(repr(value))}).")


def a_text(value: object, name: str) -> str:
    """Require a string."""
    if not isinstance(value, str):
        raise wrong_type(name, value, "a string")
    return value


def a_path(value: object, name: str) -> str:
    """Require a path, and give it as a string."""
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str):
        raise wrong_type(name, value, "a path")
    if "\0" in path:
        raise UsageError(f"{name} {excerpt(repr(path))} holds a null character, which no path has.")
    return path


def a_day(value: object, name: str) -> datetime.date | None:
    """Convert a date, an ISO string or None. A datetime counts as its own day, in its own time zone."""
    if value is None:
        return None
    if isinstance(value, str):
        try:
            value = datetime.datetime.fromisoformat(value.strip())
        except ValueError:
            raise UsageError(
                f"{name}: {excerpt(str(value))} is not a date. Write it as YYYY-MM-DD."
            ) from None
    if not isinstance(value, datetime.date) or value != value:  # pandas' NaT equals nothing.
        raise wrong_type(name, value, "a date, a datetime or an ISO string")
    return datetime.date(value.year, value.month, value.day)


def a_count(value: Any, name: str) -> int:
    """Convert a whole number, which a table may well hold as a float."""
    if isinstance(value, float | Decimal) and Decimal(value).is_finite() and value == int(value):
        return int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(name, value, "a whole number")
    return operator.index(value)


def an_amount(value: object, name: str) -> Decimal | None:
    """Convert a price or another amount that is not negative, or None."""
    return None if value is None else to_price(_number(value, name), name)


def an_option_quote(value: object, name: str) -> Decimal | None:
    """Convert a bid or an ask. A NaN is a missing quote."""
    return None if is_missing(value) else an_amount(value, name)


def model(vol: object, rate: object, dividend_yield: object, greeks: bool) -> ModelInputs | None:
    """Convert the arguments of model values."""
    named = {"vol": vol, "rate": rate, "dividend_yield": dividend_yield}
    figures = {name: None if value is None else _number(value, name) for name, value in named.items()}
    return model_inputs(**figures, greeks=greeks)


def _number(value: Any, name: str) -> Amount:
    if isinstance(value, Decimal | float | str):
        return value
    if hasattr(value, "__index__") and not isinstance(value, bool):
        return operator.index(value)
    if hasattr(value, "dtype") and value.dtype.kind == "f":  # NumPy's float32 spells itself shortest.
        return str(value)
    raise wrong_type(name, value, "a Decimal, a number or a string")


def one_of(value: Item, name: str, choices: tuple[str, ...]) -> Item:
    """Require one of some words, or None."""
    if value is not None and a_text(value, name) not in choices:
        raise UsageError(f"{name} is {' or '.join(map(excerpt, choices))}, not {excerpt(str(value))}.")
    return value


def several(value: Any, name: str) -> list[Any]:
    """Make a list of None, one item, or any number of them."""
    if isinstance(value, bytes | Mapping):
        raise wrong_type(name, value, "one item or a list of them")
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def texts(value: object, name: str) -> list[str]:
    """Make a list of None, one string, or any number of them."""
    return [a_text(each, name) for each in several(value, name)]


def paths(value: object, name: str) -> list[str]:
    """Make a list of one path, or any number of them."""
    if value is None:
        raise wrong_type(name, value, "a path")
    return optional_paths(value, name)


def optional_paths(value: object, name: str) -> list[str]:
    """Make a list of None, one path, or any number of them."""
    return [a_path(each, name) for each in several(value, name)]


def a_table(value: object, name: str, *, of_quotes: bool = False) -> TableSource:
    """Require a path, or a pandas or Polars frame."""
    if is_frame(value):
        return frame_table(value, of_quotes=of_quotes)
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, value, "a path or a DataFrame")
    return a_path(value, name)


def tables(value: object, name: str, *, of_quotes: bool = False) -> list[TableSource]:
    """Make a list of one path or frame, or any number of them."""
    items = [value] if value is None or is_frame(value) else several(value, name)
    return [a_table(each, name, of_quotes=of_quotes) for each in items]


def quote_files(value: object) -> list[QuoteSpec]:
    """Convert the argument `quote_files`: None, paths and frames, or a mapping of tickers to histories."""
    if isinstance(value, Mapping):
        return [
            (a_table(each, "quote_files", of_quotes=True), a_text(ticker, "A ticker in quote_files"))
            for ticker, each in value.items()
        ]
    sources = [] if value is None else tables(value, "quote_files", of_quotes=True)
    return [each if isinstance(each, str) else (each, None) for each in sources]


def quotes(value: object) -> Quotes:
    """Convert the argument `quotes`. A NaN is a missing quote."""
    if is_frame(value) and getattr(value, "ndim", 2) == 2:
        raise ArgumentError("quotes must be a mapping or a Series. Give a DataFrame as `quote_files`.")
    return _prices(value, "quotes", "The quote for")


def cil_prices(value: object) -> Quotes:
    """Convert the argument `cil_prices`."""
    return _prices(value, "cil_prices", "The cash-in-lieu price for")


def _prices(value: Any, name: str, what: str) -> Quotes:
    if value is not None and not hasattr(value, "items"):
        raise wrong_type(name, value, "a mapping of tickers to prices")
    pairs = () if value is None else items_of(value)
    checked = (
        (a_text(ticker, f"A ticker in {name}"), _number(price, f"{what} {ticker}")) for ticker, price in pairs
    )
    return quotes_from_pairs(checked, what)


def memo_inputs(memos: object) -> list[MemoInput]:
    """Convert the argument `memos`: paths, memos and snapshots."""
    inputs: list[MemoInput] = []
    for each in several(memos, "memos"):
        if not isinstance(each, Memo | Snapshot | str | os.PathLike):
            raise wrong_type("memos", each, "memos or paths")
        inputs.append(each if isinstance(each, Memo | Snapshot) else a_path(each, "memos"))
    return inputs


def entered(
    symbol: object,
    deliverable: object,
    multiplier: object,
    *,
    reverse_split: object = None,
    effective: object = None,
) -> Snapshot | None:
    """Convert the arguments `deliverable`, `multiplier` and `reverse_split`."""
    entry = EnteredTerms(
        deliverable=None if deliverable is None else a_text(deliverable, "deliverable"),
        multiplier=an_amount(multiplier, "multiplier"),
        reverse_split=None if reverse_split is None else str(_number(reverse_split, "reverse_split")),
        effective=a_day(effective, "effective"),
    )
    return entered_terms(a_text(symbol, "symbol"), entry)
