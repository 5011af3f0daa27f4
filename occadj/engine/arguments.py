"""The requests that the CLI and the API make of the engine, and the checks on what a user names in them."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec import Struct

from occadj import hints, limits
from occadj.errors import UsageError, excerpt
from occadj.money import trimmed
from occadj.patterns import Pattern
from occadj.snapshots import Snapshot
from occadj.symbols.options import LARGEST_STRIKE, Option, Right, is_strike, parse_root, parse_symbol
from occadj.symbols.quotes import Quotes

if TYPE_CHECKING:
    from occadj.contracts.model_values import ModelInputs
    from occadj.contracts.settlement import Side
    from occadj.feeds.quote_files import QuoteSpec

# A strike that begins with its point may be what a shell left of $2.50.
_STRIKE, _RIGHT = (
    r"\$? (?P<strike> (?:0|[1-9]\d{0,4}) (?:\.\d{1,3})? )",
    r"(?P<right> CALLS? | PUTS? | C | P )",
)
_STRIKE_THEN_RIGHT = Pattern(rf"{_STRIKE} \ ? {_RIGHT}")
_RIGHT_THEN_STRIKE = Pattern(rf"{_RIGHT} \ ? {_STRIKE}")


class PriceRequest(Struct, frozen=True, kw_only=True):
    """What `price` is asked, apart from the symbols. A `series` has one price for each date of the files.

    `share_price` is a quote without a ticker, for the one share that needs a price.
    """

    quotes: Quotes
    quote_files: "Sequence[QuoteSpec]"
    cil_prices: Quotes
    since: datetime.date | None = None
    right: Right | None = None
    strike: Decimal | None = None
    bid: Decimal | None = None
    series: bool = False
    ask: Decimal | None = None
    contracts: int | None = None
    premium: Decimal | None = None
    share_price: Decimal | None = None
    model: "ModelInputs | None" = None


class SettleRequest(Struct, frozen=True, kw_only=True):
    """What `settle` is asked, apart from the symbol. `date` is that of the exercise."""

    cil_prices: Quotes
    contracts: int = 1
    side: "Side | None" = None
    right: Right | None = None
    strike: Decimal | None = None
    date: datetime.date | None = None
    premium: Decimal | None = None


class EnteredTerms(Struct, frozen=True, kw_only=True):
    """Terms as the user types them: a deliverable with any multiplier, or the ratio of a reverse split."""

    deliverable: str | None = None
    multiplier: Decimal | None = None
    reverse_split: str | None = None
    effective: datetime.date | None = None


def named_contract(
    symbol: str, right: Right | None = None, strike: Decimal | None = None
) -> tuple[str, Option | None]:
    """The root that a symbol names, and the option that it names alone or with a right and a strike."""
    root, named = _without_expiration(symbol) or parse_symbol(symbol)
    if named:
        if right not in (None, named.right) or strike not in (None, named.strike):
            raise UsageError(
                f"{excerpt(symbol)} is a {named.strike} {named.right}. Leave out {hints.RIGHT}, and "
                f"{hints.STRIKE}."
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


def _without_expiration(symbol: str) -> tuple[str, Option] | None:
    """Read an option such as `QLN1 1.5C` or `QLN1 call 1.50`: its value needs no expiration."""
    root, _, rest = " ".join(symbol.upper().split()).partition(" ")
    found = _STRIKE_THEN_RIGHT.fullmatch(rest) or _RIGHT_THEN_STRIKE.fullmatch(rest)
    named = parse_root(root)
    if found is None or named is None or not is_strike(strike := Decimal(found["strike"])):
        return None
    return named, Option(named, None, "call" if found["right"][0] == "C" else "put", trimmed(strike))


def named_root(symbol: str) -> str:
    """The root of a root or an option symbol."""
    return named_contract(symbol)[0]


def names_a_contract(symbol: str) -> bool:
    """Whether a text is a root or an option."""
    try:
        named_contract(symbol)
    except UsageError:
        return False
    return True


def entered_terms(symbol: str | None, entry: EnteredTerms) -> Snapshot | None:
    """Read the terms that the user typed for a symbol's root. None if there are none."""
    if entry.deliverable is None and entry.multiplier is not None:
        raise UsageError(f"{hints.MULTIPLIER} belongs to {hints.DELIVERABLE}. Give both, or neither.")
    if entry.deliverable is not None and entry.reverse_split is not None:
        raise UsageError(f"Give {hints.DELIVERABLE} or {hints.REVERSE_SPLIT}, not both.")
    text = entry.reverse_split if entry.deliverable is None else entry.deliverable
    if text is None:
        return None
    if symbol is None:
        raise UsageError(f"Name the adjusted root or the option to which {excerpt(text)} belongs.")
    from occadj.feeds.deliverable_text import snapshot_from_reverse_split, snapshot_from_text

    if entry.deliverable is None:
        return snapshot_from_reverse_split(named_root(symbol), text, entry.effective)
    return snapshot_from_text(named_root(symbol), text, entry.multiplier, entry.effective)


def require_option(option: Option | None, argument: str) -> None:
    """Refuse an argument that means nothing for a bare root."""
    if option is None:
        raise UsageError(
            f"{argument} needs an option: give an option symbol, or add {hints.RIGHT} and {hints.STRIKE}."
        )


def check_premium(premium: Decimal | None, option: Option | None) -> None:
    """Refuse a premium without an option, or one above a put's strike: that is dollars a contract."""
    if premium is None:
        return
    require_option(option, f"{hints.PREMIUM}")
    if option and option.right == "put" and premium > option.strike:
        raise UsageError(
            f"A put with a strike of {option.strike:f} never trades at {premium:f}. Give "
            f"{hints.PREMIUM} as it "
            "is quoted: the dollars for one contract, divided by its multiplier."
        )


def check_contracts(contracts: int, may_be_short: bool) -> None:
    """Refuse a number of contracts that is zero, too large, or negative where no position is short."""
    if not 0 < (abs(contracts) if may_be_short else contracts) <= limits.CONTRACTS:
        short = (
            "A short position is negative."
            if may_be_short
            else f"Give no sign: {hints.ASSIGNED} says that you are short."
        )
        raise UsageError(f"Contracts must be from 1 to {limits.CONTRACTS:,}, not {contracts}. {short}")
