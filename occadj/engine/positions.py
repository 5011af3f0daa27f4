"""`positions`: the value of each option row of a broker's export."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import asdict, replace

from occadj import findings
from occadj.brokers.positions import Holding
from occadj.caches import BoundedCache
from occadj.contracts.answers import EffectiveTerms
from occadj.contracts.pricing import CarriedTo, Price, Valuation, exact_gain
from occadj.deliverables import whole_shares
from occadj.engine.exports import own_terms, row_findings
from occadj.engine.market import Market
from occadj.engine.memos import LoadedMemos
from occadj.engine.price import Pricer
from occadj.findings import Finding, with_findings
from occadj.history import (
    AdjustedTerms,
    TermsQuery,
    adjusted_terms,
    adjusted_terms_of_export,
    standard_period,
)
from occadj.model import Security
from occadj.money import ZERO, cents, exactly, product
from occadj.snapshots import Snapshot, TermsFrom
from occadj.symbols.options import Option
from occadj.symbols.roots import may_be_mini, standard_contract

PositionBasis = Literal["memo", "standard", "unknown", "stated"]
_BASES: dict[TermsFrom | None, PositionBasis] = {
    None: "unknown",
    "memo": "memo",
    "sample": "memo",
    "standard": "standard",
}
_MINI_MULTIPLIER = Decimal(10)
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

    def __init__(self, loaded: LoadedMemos, market: Market, since: datetime.date | None) -> None:
        self._loaded, self._since, self._day = loaded, since, market.day
        self._pricer = Pricer(loaded, market)
        self._series: BoundedCache[object, _ValuedSeries] = BoundedCache(_REMEMBERED_SERIES)
        self._underlyings: BoundedCache[object, tuple[Price, AdjustedTerms]] = BoundedCache(
            _REMEMBERED_SERIES
        )

    def position(self, holding: Holding, source: str) -> Position:
        """Value one row of the file `source`."""
        found = holding.findings
        if holding.opened:
            found = row_findings(holding, self._loaded.history, self._since or holding.day or self._day)
        facts = holding.day, holding.multiplier, holding.deliverable, holding.root_hidden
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
        price = with_findings(
            self._pricer.option(underlying, adjusted, option, " ".join(holding.cells)), found
        )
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
        pricer, root = self._pricer, holding.option.root
        query = pricer.query(root, holding.option, self._since or holding.day, held=True)
        own = own_terms(holding, query.named_on or query.day)
        adjusted = self._terms(holding, query, own if isinstance(own, Snapshot) else None)
        effective = adjusted.effective
        if effective is None or effective.source.kind == "standard":
            reason = own if isinstance(own, str) else _why_not_standard(holding, effective)
            return pricer.unknown(root, reason) if reason else pricer.underlying(adjusted), adjusted
        price = pricer.underlying(adjusted)
        if isinstance(own, str):
            price = with_findings(price, [findings.DELIVERABLE_NOT_COMPARED(reason=own)])
        if not adjusted.chain.links:
            price = with_findings(price, _multiplier_differs(holding, effective))
        return price, adjusted

    def _terms(self, holding: Holding, query: TermsQuery, own: Snapshot | None) -> AdjustedTerms:
        history = self._loaded.history
        if own:
            return adjusted_terms_of_export(history, query, own, holding.root_hidden)
        if holding.root_hidden:
            return AdjustedTerms.unknown(query)
        adjusted = adjusted_terms(history, query)
        return adjusted if adjusted.effective else replace(adjusted, effective=_mini_terms(holding, query))


def _mini_terms(holding: Holding, query: TermsQuery) -> EffectiveTerms | None:
    """The terms of a mini option, if the root ends as a mini's does and the file gives their multiplier."""
    root = query.root
    if holding.multiplier != _MINI_MULTIPLIER or not may_be_mini(root, query.expiration):
        return None
    standard = standard_period(root, query.day)
    shares = (Security(ticker=standard_contract(root).ticker, quantity=_MINI_MULTIPLIER),)
    terms = replace(standard.terms, multiplier=_MINI_MULTIPLIER, deliverable=shares, assumed=("deliverable",))
    return EffectiveTerms(terms, standard.source, query.day)


def _why_not_standard(holding: Holding, standard: EffectiveTerms | None) -> str | None:
    """What in a row speaks against the standard contract, where no source gives other terms."""
    root = holding.option.root
    if holding.root_hidden and standard is None:
        return (
            f"A row on {root} shows a sign of adjustment, but not its root. "
            "Export the option's own symbol, or its deliverable."
        )
    if standard and holding.multiplier not in (None, standard.terms.multiplier):
        return f"The file gives {root} a multiplier of {holding.multiplier:f}, so it is not standard."
    return None


def _multiplier_differs(holding: Holding, effective: EffectiveTerms) -> Iterator[Finding]:
    """Warn if the row's multiplier is not that of the terms. Some brokers give the share count as one."""
    terms = effective.terms
    if holding.multiplier not in (None, terms.multiplier, *whole_shares(terms.deliverable).values()):
        yield findings.MULTIPLIER_DIFFERS(
            root=holding.option.root, theirs=holding.multiplier, ours=terms.multiplier
        )
