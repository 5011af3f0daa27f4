"""`positions`: the value of each option row of a broker's export."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import asdict, replace

from occadj.brokers.positions import Holding
from occadj.caches import BoundedCache
from occadj.contracts.pricing import CarriedTo, Price, Valuation, exact_gain
from occadj.engine.holding_terms import HoldingTerms, facts_of
from occadj.engine.price import Pricer
from occadj.findings import Finding, with_findings
from occadj.history import (
    AdjustedTerms,
)
from occadj.money import ZERO, cents, exactly, product
from occadj.snapshots import TermsFrom
from occadj.symbols.options import Option

PositionBasis = Literal["memo", "standard", "unknown", "stated"]
_BASES: dict[TermsFrom | None, PositionBasis] = {
    None: "unknown",
    "memo": "memo",
    "sample": "memo",
    "standard": "standard",
}
_REMEMBERED_SERIES = 30_000


class Position(Valuation, frozen=True, kw_only=True):
    """The value of one row. `symbol` and `contracts` are the file's; the values are those after adjusting.

    `basis` is the kind of source that gave the terms; "stated" is any snapshot.
    """

    contracts: int
    position_intrinsic: Decimal | None
    basis: PositionBasis
    line: int
    account: str | None
    source: str
    day: datetime.date | None
    terms_from: TermsFrom | None
    terms_date: datetime.date | None
    assumed: tuple[str, ...]
    expired: bool | None
    carried_to: CarriedTo | None
    exercise_value: Decimal | None
    auto_exercise: bool | None
    deliverable: str | None = None


_FIELDS_OF_A_PRICE = set(Position.__struct_fields__) & set(Price.__struct_fields__) - {
    "contracts",
    "position_intrinsic",
}


class PositionTotals:
    """The total intrinsic value of positions, and counts of those that have no value or need review."""

    def __init__(self) -> None:
        self.intrinsic = cents(ZERO)
        self.valued = self.unvalued = self.to_review = 0

    @exactly
    def add(self, position: Position) -> None:
        """Count one position."""
        if position.position_intrinsic is None:
            self.unvalued += 1
            return
        self.valued += 1
        self.intrinsic += position.position_intrinsic
        if not position.complete:
            self.to_review += 1


class _ValuedSeries(Struct, frozen=True):
    """What all rows of one series share. `intrinsic` is exact, for one contract of the file."""

    position: Position
    intrinsic: Decimal | None


class PositionValuer:
    """Values rows. Each series is worked out once, however many rows hold it."""

    def __init__(self, pricer: Pricer, terms: HoldingTerms) -> None:
        self._pricer, self._terms = pricer, terms
        self._series: BoundedCache[object, _ValuedSeries] = BoundedCache(_REMEMBERED_SERIES)
        self._underlyings: BoundedCache[object, tuple[Price, AdjustedTerms]] = BoundedCache(
            _REMEMBERED_SERIES
        )

    def position(self, holding: Holding, source: str) -> Position:
        """Value one row of the file `source`."""
        found = self._terms.row_findings(holding) if holding.opened else holding.findings
        facts = facts_of(holding)
        key = holding.option, facts, found
        series = self._series.get(key) or self._series.keep(key, self._value_series(holding, facts, found))
        shared, contracts, intrinsic = series.position, holding.contracts, series.intrinsic
        became = shared.carried_to
        return replace(
            shared,
            contracts=contracts,
            position_intrinsic=None if intrinsic is None else cents(product(intrinsic, contracts)),
            line=holding.line,
            account=holding.account,
            source=source,
            carried_to=became and CarriedTo(became.symbol, became.contracts * contracts),
        )

    def _value_series(self, holding: Holding, facts: object, found: tuple[Finding, ...]) -> _ValuedSeries:
        option = holding.option
        key = option.root, option.expiration, facts
        underlying, adjusted = self._underlyings.get(key) or self._underlyings.keep(
            key, self._underlying(holding)
        )
        price = with_findings(self._pricer.option(underlying, adjusted, option, holding.written), found)
        gain = exact_gain(price, Option(price.root, None, option.right, price.strike or option.strike))
        contracts = price.carried_to.contracts if price.carried_to else 1
        fields = asdict(replace(price, symbol=option.osi))
        position = Position(
            **{name: value for name, value in fields.items() if name in _FIELDS_OF_A_PRICE},
            contracts=0,
            position_intrinsic=None,
            basis=_BASES.get(price.terms_from, "stated"),
            line=0,
            account=None,
            source="",
        )
        return _ValuedSeries(position, None if gain is None else product(max(gain, ZERO), contracts))

    def _underlying(self, holding: Holding) -> tuple[Price, AdjustedTerms]:
        adjusted, why_unknown, found = self._terms.of(holding)
        if why_unknown:
            return self._pricer.unknown(holding.option.root, why_unknown), adjusted
        return with_findings(self._pricer.underlying(adjusted), found), adjusted
