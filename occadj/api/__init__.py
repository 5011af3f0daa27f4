"""Every command, for Python.

Errors are `OccadjError`s. An answer that needs review is no error: look at its `complete` and `warnings`.
A warning that belongs to no record is issued as an `OccadjWarning`.
"""

from occadj.api.arguments import PathLike as PathLike
from occadj.api.book import Book
from occadj.api.chains import chain, parse_symbol
from occadj.api.contracts import adjust, price, price_series, settle, show
from occadj.api.files import adjust_positions, coverage, positions, reconcile, settle_activity, terms
from occadj.api.frames import to_pandas, to_polars
from occadj.api.memos import check, parse, parse_each, parse_text, schema
from occadj.contracts.pricing import Price
from occadj.contracts.settlement import Settlement
from occadj.contracts.settlement import Side as Side
from occadj.engine.adjust import Adjustment, CarriedRow
from occadj.engine.book import Addition, Listing
from occadj.engine.chain import ChainRow
from occadj.engine.coverage import Coverage
from occadj.engine.positions import Position
from occadj.engine.reconcile import Reconciliation
from occadj.engine.settle import AccountTotal, Booking
from occadj.engine.show import Story
from occadj.engine.symbol import ParsedSymbol
from occadj.engine.terms import TermsRow
from occadj.model import Memo
from occadj.symbols.options import Right as Right
from occadj.symbols.quotes import Amount as Amount

__all__ = [
    "AccountTotal",
    "Addition",
    "Adjustment",
    "Book",
    "Booking",
    "CarriedRow",
    "ChainRow",
    "Coverage",
    "Listing",
    "Memo",
    "ParsedSymbol",
    "Position",
    "Price",
    "Reconciliation",
    "Settlement",
    "Story",
    "TermsRow",
    "adjust",
    "adjust_positions",
    "chain",
    "check",
    "coverage",
    "parse",
    "parse_each",
    "parse_symbol",
    "parse_text",
    "positions",
    "price",
    "price_series",
    "reconcile",
    "schema",
    "settle",
    "settle_activity",
    "show",
    "terms",
    "to_pandas",
    "to_polars",
]
