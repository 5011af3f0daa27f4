"""Value the rows of a broker's export: the work behind `positions`."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import asdict, replace

from occadj.brokers.positions import Holding
from occadj.contracts.pricing import CarriedTo, Price, Valuation, exact_gain
from occadj.engine.holdings import exported_statement, mini_terms, with_its_age
from occadj.engine.price import Valuer, in_doubt
from occadj.findings import warnings_of
from occadj.history.adjustments import whole_shares
from occadj.history.chains import Followed, follow, with_export
from occadj.history.queries import Question
from occadj.model import Notice
from occadj.money import ZERO, cents, exactly, product
from occadj.snapshots import Snapshot, TermsFrom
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
    """`symbol` and `contracts` are the file's; the values are those after carrying."""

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


class PositionTotals:
    """The sum of the positions that have a value, and counts of those that have none or are in doubt."""

    def __init__(self) -> None:
        self.intrinsic = cents(ZERO)
        self.valued = self.unvalued = self.doubtful = 0

    @exactly
    def add(self, position: Position) -> None:
        if position.position_intrinsic is None:
            self.unvalued += 1
        else:
            self.valued += 1
            self.doubtful += not position.complete
            self.intrinsic += position.position_intrinsic


class _Series(Struct, frozen=True):
    """What all rows of one series share. `intrinsic` is exact, for one contract of the file."""

    position: Position
    intrinsic: Decimal | None


class PositionValuer:
    """Each series is worked out once, however many rows hold it."""

    def __init__(self, valuer: Valuer, since: datetime.date | None) -> None:
        self._valuer, self._since = valuer, since
        self._series: dict[object, _Series] = {}
        self._underlyings: dict[object, tuple[Price, Followed]] = {}

    def position(self, holding: Holding, source: str) -> Position:
        if holding.opened:
            named_on = self._since or holding.day or self._valuer.market.day
            holding = with_its_age(holding, self._valuer.catalog.history, named_on)
        facts = holding.day, holding.multiplier, holding.deliverable, holding.root_hidden
        key = holding.option, facts, holding.findings
        series = self._series.get(key)
        if series is None:
            if len(self._series) >= _REMEMBERED_SERIES:
                self._series.clear()
                self._underlyings.clear()
            series = self._series[key] = self._work_out(holding, facts)
        shared, contracts = series.position, holding.contracts
        carried = shared.carried_to
        return replace(
            shared,
            contracts=contracts,
            position_intrinsic=None
            if series.intrinsic is None
            else cents(product(series.intrinsic, contracts)),
            line=holding.line,
            account=holding.account,
            source=source,
            carried_to=carried and CarriedTo(carried.symbol, carried.contracts * contracts),
        )

    def _work_out(self, holding: Holding, facts: object) -> _Series:
        option = holding.option
        key = option.root, option.expiration, facts
        if key not in self._underlyings:
            self._underlyings[key] = self._underlying(holding)
        price = in_doubt(self._valuer.option(*self._underlyings[key], option), *warnings_of(holding.findings))
        gain = exact_gain(price, Option(price.root, None, option.right, price.strike or option.strike))
        factor = price.carried_to.contracts if price.carried_to else 1
        fields = {
            name: value
            for name, value in asdict(replace(price, symbol=option.osi)).items()
            if name in _SHARED_FIELDS
        }
        position = Position(
            **fields,
            contracts=0,
            position_intrinsic=None,
            basis=_BASES.get(price.terms_from, "stated"),
            line=0,
            account=None,
            source="",
        )
        return _Series(position, None if gain is None else product(max(gain, ZERO), factor))

    def _underlying(self, holding: Holding) -> tuple[Price, Followed]:
        valuer, root = self._valuer, holding.option.root
        question = valuer.question(root, holding.option, self._since or holding.day, held=True)
        stated = exported_statement(holding, question.named_on or question.day)
        followed = self._follow(holding, question, stated if isinstance(stated, Snapshot) else None)
        basis = followed.basis
        if basis is None or basis.source.kind == "standard":
            reason = _why_not_standard(holding, followed, stated)
            price = valuer.unknown(root, reason) if reason else valuer.underlying(followed)
            return price, followed
        unread = [Notice("deliverable_not_compared", stated)] if isinstance(stated, str) else []
        price = valuer.underlying(replace(followed, basis=basis.noting(*unread)))
        return in_doubt(price, *_other_multiplier(holding, followed)), followed

    def _follow(self, holding: Holding, question: Question, stated: Snapshot | None) -> Followed:
        history = self._valuer.catalog.history
        if stated:
            return with_export(history, question, stated, holding.root_hidden)
        if holding.root_hidden:
            return Followed.nowhere(question)
        followed = follow(history, question)
        return followed if followed.basis else replace(followed, basis=mini_terms(holding, question))


_SHARED_FIELDS = frozenset(Position.__struct_fields__) & frozenset(Price.__struct_fields__)


def _why_not_standard(holding: Holding, followed: Followed, stated: Snapshot | str | None) -> str | None:
    """What in a row speaks against the standard contract, where no source gives other terms."""
    root, basis = holding.option.root, followed.basis
    if isinstance(stated, str):
        return stated
    if holding.root_hidden and basis is None:
        return (
            f"A row on {root} shows a sign of adjustment, but not its root. "
            "Export the option's own symbol, or its deliverable."
        )
    if basis and holding.multiplier not in (None, basis.terms.multiplier):
        return f"The file gives {root} a multiplier of {holding.multiplier:f}, so it is not standard."
    return None


def _other_multiplier(holding: Holding, followed: Followed) -> list[Notice]:
    """Some brokers give the share count under that name, which is no contradiction."""
    basis = followed.basis
    if basis is None or followed.route.legs or holding.multiplier is None:
        return []
    if holding.multiplier in (basis.terms.multiplier, *whole_shares(basis.terms.deliverable).values()):
        return []
    message = (
        f"The file gives {holding.option.root} a multiplier of {holding.multiplier:f}, "
        f"but its terms have {basis.terms.multiplier}."
    )
    return [Notice("multiplier_differs", message)]
