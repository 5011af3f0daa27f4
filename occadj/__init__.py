"""Read OCC contract adjustment memos, then price and settle the adjusted options.

>>> import occadj
>>> occadj.price("AIV1", {"AIV": "41.28"}).price
Decimal('41.23')
"""

from typing import TYPE_CHECKING

from occadj import compat
from occadj.errors import OccadjError, OccadjWarning

if TYPE_CHECKING:
    from occadj.api import (
        AccountTotal,
        Addition,
        Adjustment,
        Book,
        Booking,
        CarriedRow,
        ChainRow,
        Coverage,
        Listing,
        Memo,
        ParsedSymbol,
        Position,
        Price,
        Reconciliation,
        Settlement,
        Story,
        TermsRow,
        adjust,
        adjust_positions,
        chain,
        check,
        coverage,
        parse,
        parse_each,
        parse_symbol,
        parse_text,
        positions,
        price,
        price_series,
        reconcile,
        schema,
        settle,
        settle_activity,
        show,
        terms,
        to_pandas,
        to_polars,
    )

__version__ = "0.3.0"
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
    "OccadjError",
    "OccadjWarning",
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


compat.install()


def __dir__() -> list[str]:
    """List the API for tab completion, although it is loaded only on first use."""
    return [*__all__, "__version__"]


def __getattr__(name: str) -> object:
    """Load the API on first use, so that importing the package costs nothing."""
    if name not in __all__:
        raise AttributeError(f"module 'occadj' has no attribute {name!r}")
    from occadj import api

    return getattr(api, name)
