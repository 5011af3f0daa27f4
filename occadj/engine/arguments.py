"""The requests that the CLI and the API make of the engine, and the checks on what a user names in them."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec import Struct

from occadj import hints, limits
from occadj.errors import UsageError
from occadj.snapshots import Snapshot
from occadj.symbols.options import LARGEST_STRIKE, Option, Right, is_strike, parse_symbol
from occadj.symbols.quotes import Quotes

if TYPE_CHECKING:
    from occadj.contracts.settlement import Side


class PriceRequest(Struct, frozen=True, kw_only=True):
    """What `price` is asked, apart from the symbols. A `series` has one price for each date of the files."""

    quotes: Quotes
    quote_files: Sequence[str]
    cil_prices: Quotes
    since: datetime.date | None = None
    right: Right | None = None
    strike: Decimal | None = None
    bid: Decimal | None = None
    series: bool = False


class SettleRequest(Struct, frozen=True, kw_only=True):
    """What `settle` is asked, apart from the symbol. `date` is that of the exercise."""

    cil_prices: Quotes
    contracts: int = 1
    side: "Side | None" = None
    right: Right | None = None
    strike: Decimal | None = None
    date: datetime.date | None = None


def named_contract(
    symbol: str, right: Right | None = None, strike: Decimal | None = None
) -> tuple[str, Option | None]:
    """The root that a symbol names, and the option that it names alone or with a right and a strike."""
    root, named = parse_symbol(symbol)
    if named:
        if right not in (None, named.right) or strike not in (None, named.strike):
            raise UsageError(
                f"{named.osi} is a {named.strike} {named.right}. Leave out {hints.RIGHT}, and {hints.STRIKE}."
            )
        return root, named
    if right is None and strike is None:
        return root, None
    if right is None or strike is None:
        raise UsageError(f"An option needs both {hints.RIGHT}, and {hints.STRIKE}.")
    if not is_strike(strike):
        raise UsageError(
            f"The strike {strike} must be above 0, at most {LARGEST_STRIKE}, with three places at most."
        )
    return root, Option(root, None, right, strike)


def named_root(symbol: str) -> str:
    """The root of a root or an option symbol."""
    return parse_symbol(symbol)[0]


def entered_terms(
    symbol: str, deliverable: str | None, multiplier: Decimal | None, effective: datetime.date | None = None
) -> Snapshot | None:
    """Read a deliverable that the user typed for a symbol's root. None if there is none."""
    if deliverable is None:
        if multiplier is not None:
            raise UsageError(f"{hints.MULTIPLIER} belongs to {hints.DELIVERABLE}. Give both, or neither.")
        return None
    from occadj.feeds.deliverable_text import snapshot_from_text

    return snapshot_from_text(named_root(symbol), deliverable, multiplier, effective)


def require_option(option: Option | None, argument: str) -> None:
    """Refuse an argument that means nothing for a bare root."""
    if option is None:
        raise UsageError(
            f"{argument} needs an option: give an option symbol, or add {hints.RIGHT} and {hints.STRIKE}."
        )


def check_contracts(contracts: int, may_be_short: bool) -> None:
    """Refuse a number of contracts that is zero, too large, or negative where no position is short."""
    if not 0 < (abs(contracts) if may_be_short else contracts) <= limits.CONTRACTS:
        short = (
            "A short position is negative."
            if may_be_short
            else f"For a short position, use {hints.ASSIGNED}."
        )
        raise UsageError(f"Contracts must be from 1 to {limits.CONTRACTS:,}, not {contracts}. {short}")
