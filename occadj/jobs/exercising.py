"""Join a symbol, a side and the terms of the exercise day: the work behind `settle`."""

import datetime
from decimal import Decimal

from occadj import limits
from occadj.contracts.business_days import settlement_day
from occadj.contracts.settlement import Settlement, Side, settle_root, with_dates, with_ledger
from occadj.errors import UsageError
from occadj.history.remarks import for_option
from occadj.jobs.catalog import Catalog
from occadj.jobs.valuing import terms_day
from occadj.symbols.options import LARGEST_STRIKE, Option, Right, is_strike, parse_symbol
from occadj.symbols.quotes import Quotes


def settle_symbol(
    catalog: Catalog,
    symbol: str,
    fraction_quotes: Quotes,
    *,
    contracts: int,
    side: Side | None,
    right: Right | None,
    strike: Decimal | None,
    date: datetime.date | None,
    as_of: datetime.date | None,
) -> Settlement:
    if not 0 < contracts <= limits.CONTRACTS:
        raise UsageError(
            f"Contracts must be from 1 to {limits.CONTRACTS:,}, not {contracts}. "
            "For a short position, use --assigned."
        )
    root, option = parse_symbol(symbol)
    option = _option(root, option, right, strike)
    if side and not option:
        raise UsageError(
            f"--{side} needs an option: give an option symbol, or add --call or --put and --strike."
        )
    if date:
        settlement_day(date)  # A day without business is wrong whatever terms are known for it.
    # With --as-of, only what was known on that day counts: not the cash that was fixed later.
    knows_later = as_of is None or (date is not None and as_of >= date)
    basis = catalog.require(root, terms_day(date or as_of, option), exercised=knows_later)
    if as_of and knows_later and (basis.memo.date or as_of) > as_of:
        basis = catalog.require(root, terms_day(date, option))
    settlement = settle_root(symbol, for_option(basis, option), contracts, fraction_quotes)
    if option:
        settlement = with_ledger(settlement, basis.terms, option, side or "exercised")
    return with_dates(settlement, basis, option, date) if date else settlement


def _option(root: str, named: Option | None, right: Right | None, strike: Decimal | None) -> Option | None:
    if named:
        if right not in (None, named.right) or strike not in (None, named.strike):
            raise UsageError(
                f"{named.osi} is a {named.strike} {named.right}. Leave out --call, --put and --strike."
            )
        return named
    if right is None and strike is None:
        return None
    if right is None or strike is None:
        raise UsageError("An option needs both --call or --put, and --strike.")
    if not is_strike(strike):
        raise UsageError(
            f"The strike {strike} must be above 0, at most {LARGEST_STRIKE}, with three places at most."
        )
    return Option(root, None, right, strike)
