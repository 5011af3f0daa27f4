"""Read Alpaca's option contracts, fetched with `show_deliverables=true`, as terms snapshots."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, Literal

import msgspec
from msgspec import Struct

from occadj.errors import InputError, excerpt
from occadj.model import Cash, Component
from occadj.money import within_limits
from occadj.patterns import Pattern
from occadj.snapshots import STORED_ROOT, Snapshot, as_in_a_memo, shares_of

_SETTLEMENT_CYCLE = Pattern(r"T \+ (?P<days>\d)")


class _AlpacaComponent(Struct, frozen=True):
    """One component of a deliverable, in Alpaca's fields."""

    type: Literal["equity", "cash"]
    symbol: str | None = None
    amount: Decimal | None = None
    allocation_percentage: Decimal | None = None
    delayed_settlement: bool | None = None
    settlement_method: str | None = None
    settlement_type: str | None = None


class _AlpacaContract(Struct, frozen=True):
    """One contract, in Alpaca's fields. `size` is left out: it is not the multiplier."""

    root_symbol: str
    multiplier: Decimal | None = None
    deliverables: tuple[_AlpacaComponent, ...] | None = None
    close_price_date: datetime.date | None = None
    open_interest_date: datetime.date | None = None


def may_be_contracts(opening: str) -> bool:
    """Whether the start of a file has Alpaca's field names."""
    return '"option_contracts"' in opening or '"root_symbol"' in opening


def contracts_in(value: Any) -> list[Any] | None:
    """The contracts in a whole reply, its list or a single contract; None for any other JSON."""
    if isinstance(value, dict) and "option_contracts" in value:
        listed = value["option_contracts"]
        return listed if isinstance(listed, list) else []
    items = value if isinstance(value, list) else [value]
    return items if items and isinstance(items[0], dict) and "root_symbol" in items[0] else None


def read_contracts(items: list[Any], name: str) -> Iterator[Snapshot | InputError]:
    """Yield a terms snapshot, or an error, for each root.

    A reply has no date of its own. It is taken to be of the last day that its contracts mention.
    """
    try:
        contracts = msgspec.convert(items, list[_AlpacaContract])
        for contract in contracts:
            _validate(contract)
    except msgspec.ValidationError as error:
        yield InputError(f"{name}: these are not contracts as Alpaca gives them ({error}). Fetch them again.")
        return
    if not any(contract.deliverables for contract in contracts):
        yield InputError(
            f"{name}: no contract lists its deliverables. Ask Alpaca with show_deliverables=true."
        )
        return
    days = [day for each in contracts for day in (each.close_price_date, each.open_interest_date) if day]
    roots: dict[str, list[Snapshot]] = {}
    for contract in contracts:
        roots.setdefault(contract.root_symbol, []).append(_snapshot(contract, max(days, default=None), name))
    for root, snapshots in roots.items():
        listed = [each for each in snapshots if each.deliverable] or snapshots[:1]
        if all(each.says_the_same(listed[0]) for each in listed):
            yield listed[0]
        else:
            yield InputError(f"{name}: the contracts of {root} give different terms. Fetch them again.")


def _validate(contract: _AlpacaContract) -> None:
    parts = contract.deliverables or ()
    numbers = [contract.multiplier, *(n for part in parts for n in (part.amount, part.allocation_percentage))]
    if not STORED_ROOT.fullmatch(contract.root_symbol):
        raise msgspec.ValidationError(f"{excerpt(contract.root_symbol)} is no root")
    for number in numbers:
        if number is not None and (not within_limits(number) or number < 0):
            raise msgspec.ValidationError(f"{excerpt(str(number))} is out of range")


def _snapshot(contract: _AlpacaContract, day: datetime.date | None, name: str) -> Snapshot:
    listed = [_components(part) for part in contract.deliverables or ()]
    between_brokers = [part for part in contract.deliverables or () if part.settlement_method == "BTOB"]
    cycles = (_SETTLEMENT_CYCLE.fullmatch(part.settlement_type or "") for part in between_brokers)
    since = day or datetime.date.today()
    return Snapshot(
        root=contract.root_symbol,
        terms_from="broker",
        day=since,
        last_seen=since,
        deliverable=tuple(part for parts in listed for part in parts or ()),
        multiplier=contract.multiplier or None,
        dated=day is not None,
        whole=any(listed) and None not in listed,
        source=name,
        broker_to_broker=tuple(sorted(as_in_a_memo(part.symbol) for part in between_brokers if part.symbol)),
        settlement_days=max((int(found["days"]) for found in cycles if found), default=None),
    )


def _components(part: _AlpacaComponent) -> list[Component] | None:
    """Convert one component; None for shares without a ticker or a number.

    Cash of "0" is not yet determined while it is delayed.
    """
    delayed = bool(part.delayed_settlement)
    if part.type == "cash":
        return [] if part.amount == 0 and not delayed else [Cash(amount=part.amount or None, delayed=delayed)]
    if not part.symbol or not part.amount:
        return None
    return shares_of(as_in_a_memo(part.symbol), part.amount, delayed, part.allocation_percentage)
