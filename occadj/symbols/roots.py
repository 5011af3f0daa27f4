"""What an option root says: `2WCC1` is a flex (2) of an adjusted (1) WCC option, and `SPXW` is on SPX."""

import datetime
from decimal import Decimal
from typing import NamedTuple

from occadj.money import HUNDRED, ONE

_DIGITS = "0123456789"
_FIRST_MINIS = datetime.date(2013, 3, 18)

# Each index with listed options, and its weekly, quarterly and other roots.
_INDEX_ROOTS = {
    "SPX": ("SPXW", "SPXPM", "SPXQ"),
    "XSP": ("XSPAM", "NANOS"),
    "NDX": ("NDXP",),
    "RUT": ("RUTW", "RUTQ"),
    "VIX": ("VIXW",),
    "DJX": ("DJXW",),
    "OEX": ("XEO",),
    "CBTX": ("CBTXW",),
    "MBTX": ("MBTXW",),
    "MGTN": ("MGTNW",),
    **dict.fromkeys(("XND", "NQX", "MRUT", "RUI", "RLG", "RLV", "SPESG", "SPEQX", "SPIKE", "VOLQ"), ()),
    **dict.fromkeys(("MXEA", "MXEF", "MXACW", "MXUSA", "MXWLD", "SOX", "XAU", "OSX", "HGX", "BKX"), ()),
}
INDEX_OF_ROOT = {root: index for index, roots in _INDEX_ROOTS.items() for root in (index, *roots)}
# Roots that settle on opening prices. The other index roots settle on the close.
_AM_SETTLED = {
    "SPX",
    "XSPAM",
    "NDX",
    "RUT",
    "VIX",
    "VIXW",
    "DJX",
    "MGTN",
    "RUI",
    "RLG",
    "RLV",
    "SPESG",
    "SPIKE",
    "SOX",
    "OSX",
    "HGX",
    "BKX",
}
_BINARY = {"XSPBW", "XSPBX", "BSZ", "BVZ"}
_MULTIPLIERS = {"NANOS": ONE}


class StandardContract(NamedTuple):
    """The contract of a root that no memo has adjusted. `ticker` is what to ask `Quotes.match` for."""

    ticker: str
    multiplier: Decimal
    cash_settled: bool


def standard_contract(root: str) -> StandardContract:
    """Return the underlying, multiplier and settlement of a root that has not been adjusted.

    >>> standard_contract("SPXW")
    StandardContract(ticker='SPX', multiplier=Decimal('100'), cash_settled=True)
    """
    name = root_ticker(root)
    cash_settled = name in INDEX_OF_ROOT or name in _BINARY
    return StandardContract(INDEX_OF_ROOT.get(name, name), _MULTIPLIERS.get(name, HUNDRED), cash_settled)


def is_binary(root: str) -> bool:
    """Whether a root is that of a binary option, which pays a fixed amount or nothing."""
    return root in _BINARY


def is_am_settled(root: str) -> bool:
    """Whether an index option settles on the opening prices of its expiration date."""
    return root in _AM_SETTLED


def is_european(root: str) -> bool:
    """Whether a root's options are exercised only at expiration: flex 2 and 4, and indexes but OEX."""
    if is_flex(root):
        return root[0] in "24"
    return root in INDEX_OF_ROOT and root != "OEX"


def is_volatility_index(root: str) -> bool:
    """Whether a root's underlying is a volatility index, such as VIX."""
    return INDEX_OF_ROOT.get(without_flex_prefix(root)) in ("VIX", "SPIKE", "VOLQ")


def may_be_cash_settled_flex(root: str) -> bool:
    """Whether a root has a flex prefix that may mean cash settlement. That 3 and 4 do is not confirmed."""
    return root[0] in "34"


def may_be_mini(root: str, expiration: datetime.date | None) -> bool:
    """Whether a series may be a mini option, on 10 shares.

    Minis took the endings 7, 8 and 9, which an adjusted root may also have.
    """
    return root[-1] in "789" and (expiration is None or expiration >= _FIRST_MINIS)


def without_flex_prefix(root: str) -> str:
    """Return a root without the digit that marks a flex option: `2WCC1` gives `WCC1`."""
    return root.lstrip(_DIGITS)


def is_flex(root: str) -> bool:
    """Whether a root starts with a digit, as those of flex options do."""
    return root[0] in _DIGITS


def looks_adjusted(root: str) -> bool:
    """Whether a root ends in a digit, as adjusted roots do."""
    return root[-1] in _DIGITS


def root_ticker(root: str) -> str:
    """Return a root without its flex prefix and adjustment suffix: `2WCC1` gives `WCC`."""
    return root.strip(_DIGITS)
