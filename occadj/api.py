"""The three jobs of occadj, for Python. Errors are `OccadjError`s."""

import datetime
import os
from collections.abc import Iterable, Mapping
from contextlib import closing

from occadj.book.location import book_path
from occadj.contracts.pricing import Price
from occadj.contracts.settlement import Settlement, Side
from occadj.errors import InputError, UsageError
from occadj.jobs.catalog import Catalog
from occadj.jobs.exercising import settle_symbol
from occadj.jobs.valuing import Valuer
from occadj.model import Memo
from occadj.sources import one_file
from occadj.sources.batch import expand
from occadj.symbols.options import Right
from occadj.symbols.quotes import Amount, quotes_from_pairs, to_price

__all__ = ["Memo", "Price", "Settlement", "parse", "parse_text", "price", "settle"]

PathLike = str | os.PathLike[str]


def parse(path: PathLike, *, explain: bool = False) -> list[Memo]:
    """The memos in a PDF, a text file, saved JSON or a folder. Look at each one's `status`."""
    memos = []
    for file in expand([os.fspath(path)]):
        for reading in [file] if isinstance(file, InputError) else one_file.read_file(file, explain):
            if isinstance(reading, InputError):
                raise reading
            memos.append(reading.memo)
    return memos


def parse_text(text: str, *, source: str = "text", explain: bool = False) -> list[Memo]:
    """The memos in a string."""
    return [copy.memo for copy in one_file.read_text(text, source, explain=explain)]


def price(
    symbol: str,
    quotes: Mapping[str, Amount] | None = None,
    *,
    memos: Iterable[Memo] | None = None,
    book: PathLike | None = None,
    as_of: datetime.date | None = None,
) -> Price:
    """Price a root or an option symbol. Where a quote is missing, `price` is None and `missing` names it."""
    with closing(Catalog(memos, book_path(book))) as catalog:
        return Valuer(catalog, quotes_from_pairs((quotes or {}).items(), "The quote for"), as_of=as_of).price(
            symbol
        )


def settle(
    symbol: str,
    *,
    contracts: int = 1,
    side: Side | None = None,
    right: Right | None = None,
    strike: Amount | None = None,
    date: datetime.date | None = None,
    cil_prices: Mapping[str, Amount] | None = None,
    memos: Iterable[Memo] | None = None,
    book: PathLike | None = None,
    as_of: datetime.date | None = None,
) -> Settlement:
    """The cash of a root or, for an option, the ledger of its exercise or assignment on `date`."""
    if side not in (None, "exercised", "assigned") or right not in (None, "call", "put"):
        raise UsageError('side is "exercised" or "assigned", and right is "call" or "put".')
    with closing(Catalog(memos, book_path(book))) as catalog:
        return settle_symbol(
            catalog,
            symbol,
            quotes_from_pairs((cil_prices or {}).items(), "The cash-in-lieu price for"),
            contracts=contracts,
            side=side,
            right=right,
            strike=None if strike is None else to_price(strike, "The strike"),
            date=date,
            as_of=as_of,
        )
