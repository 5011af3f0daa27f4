"""The contract that a user names: a symbol, or a root with a right and a strike."""

import datetime
from decimal import Decimal

from occadj import limits
from occadj.errors import UsageError, excerpt
from occadj.snapshots import Snapshot
from occadj.symbols.options import LARGEST_STRIKE, Option, Right, is_strike, parse_symbol


def named_contract(
    symbol: str, right: Right | None = None, strike: Decimal | None = None
) -> tuple[str, Option | None]:
    root, named = parse_symbol(symbol)
    if named:
        if right not in (None, named.right) or strike not in (None, named.strike):
            raise UsageError(
                f"{named.osi} is a {named.strike} {named.right}. Leave out --call, --put and --strike."
            )
        return root, named
    if right is None and strike is None:
        return root, None
    if right is None or strike is None:
        raise UsageError("An option needs both --call or --put, and --strike.")
    if not is_strike(strike):
        raise UsageError(
            f"The strike {strike} must be above 0, at most {LARGEST_STRIKE}, with three places at most."
        )
    return root, Option(root, None, right, strike)


def named_root(symbol: str) -> str:
    return parse_symbol(symbol)[0]


def whole_option(symbol: str) -> Option:
    _, option = parse_symbol(symbol)
    if option is None:
        raise UsageError(
            f"{excerpt(symbol)} is a root. adjust needs a whole option symbol, such as ASNA200117C00002000."
        )
    return option


def stated_terms(
    symbol: str, deliverable: str | None, multiplier: Decimal | None, day: datetime.date | None = None
) -> Snapshot | None:
    if deliverable is None:
        if multiplier is not None:
            raise UsageError("--multiplier belongs to --deliverable. Give both, or neither.")
        return None
    from occadj.feeds.deliverable_text import snapshot_from_text

    return snapshot_from_text(named_root(symbol), deliverable, multiplier, day)


def require_since(since: datetime.date | None, has_memos: bool) -> None:
    if since is None and not has_memos:
        raise UsageError(
            "Add --since DATE, the day the position was opened: OCC reuses roots, so the day decides."
        )


def require_option(option: Option | None, flag: str) -> None:
    if option is None:
        raise UsageError(
            f"{flag} needs an option: give an option symbol, or add --call or --put and --strike."
        )


def check_contracts(contracts: int, may_be_short: bool) -> None:
    if not 0 < (abs(contracts) if may_be_short else contracts) <= limits.CONTRACTS:
        short = "A short position is negative." if may_be_short else "For a short position, use --assigned."
        raise UsageError(f"Contracts must be from 1 to {limits.CONTRACTS:,}, not {contracts}. {short}")
