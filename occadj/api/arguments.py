"""Take the arguments of the API in the forms that Python programs have them."""

import datetime
import operator
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from occadj.book.location import book_path
from occadj.copies import MemoCopy, without_text
from occadj.engine.arguments import stated_terms
from occadj.engine.memos import Catalog, stated_catalog
from occadj.errors import ArgumentError, InputError, UsageError, excerpt
from occadj.model import Memo
from occadj.snapshots import Snapshot
from occadj.symbols.quotes import Amount, Quotes, quotes_from_pairs, to_price

if TYPE_CHECKING:
    from occadj.feeds.quote_files import QuoteFile

PathLike = str | os.PathLike[str]
Paths = PathLike | Iterable[PathLike]
Day = datetime.date | str
Memos = Memo | Snapshot | PathLike | Iterable[Memo | Snapshot | PathLike]
Prices = Mapping[str, Amount]
Item = TypeVar("Item")


def wrong_type(name: str, value: object, wanted: str) -> ArgumentError:
    return ArgumentError(f"{name} must be {wanted}, not {type(value).__name__} ({excerpt(repr(value))}).")


def a_text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, value, "a string")
    return value


def a_path(value: object, name: str) -> str:
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str):
        raise wrong_type(name, value, "a path")
    if "\0" in path:
        raise UsageError(f"{name} {excerpt(repr(path))} holds a null character, which no path has.")
    return path


def a_day(value: object, name: str) -> datetime.date | None:
    """A datetime counts as its own day, in its own time zone."""
    if value is None:
        return None
    if isinstance(value, str):
        try:
            value = datetime.datetime.fromisoformat(value.strip())
        except ValueError:
            raise UsageError(
                f"{name}: {excerpt(str(value))} is not a date. Write it as 2020-07-08."
            ) from None
    if not isinstance(value, datetime.date) or value != value:  # pandas' NaT equals nothing.
        raise wrong_type(name, value, "a date, a datetime or an ISO string")
    return datetime.date(value.year, value.month, value.day)


def a_count(value: Any, name: str) -> int:
    """A table's column of counts may well be of floats."""
    if isinstance(value, float | Decimal) and Decimal(value).is_finite() and value == int(value):
        return int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(name, value, "a whole number")
    return operator.index(value)


def an_amount(value: object, name: str) -> Decimal | None:
    return None if value is None else to_price(_number(value, name), name)


def _number(value: Any, name: str) -> Amount:
    if isinstance(value, Decimal | float | str):
        return value
    if hasattr(value, "__index__") and not isinstance(value, bool):
        return operator.index(value)
    if hasattr(value, "dtype") and value.dtype.kind == "f":  # NumPy's float32 spells itself shortest.
        return str(value)
    raise wrong_type(name, value, "a Decimal, a number or a string")


def one_of(value: Item, name: str, choices: tuple[str, ...]) -> Item:
    if value is not None and a_text(value, name) not in choices:
        raise UsageError(f"{name} is {' or '.join(map(excerpt, choices))}, not {excerpt(str(value))}.")
    return value


def several(value: Any, name: str) -> list[Any]:
    """None, one, or any number of them."""
    if isinstance(value, bytes | Mapping):
        raise wrong_type(name, value, "one item or a list of them")
    return (
        []
        if value is None
        else list(value)
        if isinstance(value, Iterable) and not isinstance(value, str)
        else [value]
    )


def paths(value: object, name: str) -> list[str]:
    return [a_path(each, name) for each in several(value, name) or [value] * (value is None)]


def prices(value: Any, name: str, what: str) -> Quotes:
    if value is not None and not hasattr(value, "items"):
        raise wrong_type(name, value, "a mapping of tickers to prices")
    pairs = () if value is None else value.items()
    return quotes_from_pairs(
        (
            (a_text(ticker, f"A ticker in {name}"), _number(price, f"{what} {ticker}"))
            for ticker, price in pairs
        ),
        what,
    )


def fraction_prices(value: object) -> Quotes:
    return prices(value, "cil_prices", "The cash-in-lieu price for")


def date_order(value: Item) -> Item:
    return one_of(value, "date_order", ("mdy", "dmy"))


def quote_files(value: object, order: Any) -> "QuoteFile | None":
    if value is None:
        return None
    from occadj.feeds.quote_files import read_quote_files

    return read_quote_files(paths(value, "quote_files"), date_order(order))


def readings(path: object, explain: bool = False) -> Iterator[MemoCopy | Snapshot | InputError]:
    """Read in this process: a library must not fork its caller."""
    from occadj.ingest.batch import expand, read_in_turn

    return read_in_turn(expand(paths(path, "path")), explain)


def raising(results: Iterable[Item | InputError]) -> Iterator[Item]:
    for result in results:
        if isinstance(result, InputError):
            raise result
        yield result


def items(memos: object) -> Iterator[MemoCopy | Memo | Snapshot]:
    for each in several(memos, "memos"):
        if isinstance(each, Memo | Snapshot):
            yield each
        elif isinstance(each, str | os.PathLike):
            yield from raising(readings(each))
        else:
            raise wrong_type("memos", each, "memos or paths")


def catalog(
    memos: object, book: object, stated: Snapshot | None = None, with_snapshots: bool = True
) -> "closing[Catalog]":
    if stated and memos is not None:
        raise UsageError("deliverable takes the place of memos. Leave out one of the two.")
    path = book_path(None if book is None else a_path(book, "book"))
    if stated:
        return closing(stated_catalog(stated, path))
    given = (
        None
        if memos is None
        else [each if isinstance(each, Memo) else without_text(each) for each in items(memos)]
    )
    return closing(Catalog(given, path, with_snapshots))


def snapshot(symbol: str, deliverable: object, multiplier: object, day: object = None) -> Snapshot | None:
    text = None if deliverable is None else a_text(deliverable, "deliverable")
    return stated_terms(symbol, text, an_amount(multiplier, "multiplier"), a_day(day, "effective"))
