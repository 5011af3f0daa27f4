"""Read OCC contract adjustment memos, then price and settle the adjusted options.

>>> import occadj
>>> occadj.price("AIV1", {"AIV": "41.28"}).price
Decimal('41.23')
"""

from typing import TYPE_CHECKING

from occadj.errors import OccadjError

if TYPE_CHECKING:
    from occadj.api import Memo, Price, Settlement, parse, parse_text, price, settle

__version__ = "0.1.0"
__all__ = ["Memo", "OccadjError", "Price", "Settlement", "parse", "parse_text", "price", "settle"]


def __getattr__(name: str) -> object:
    """Load the API on first use, so that importing the package costs nothing."""
    if name not in __all__:
        raise AttributeError(f"module 'occadj' has no attribute {name!r}")
    from occadj import api

    return getattr(api, name)
