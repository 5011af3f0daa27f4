"""`adjust`: what an option, or each row of an export, became through the adjustments since a date."""

import datetime
from decimal import Decimal

from msgspec.structs import asdict, replace

from occadj.brokers.positions import Holding
from occadj.deliverables import describe_deliverable
from occadj.engine.holdings import with_its_age
from occadj.engine.memos import Catalog
from occadj.errors import InputError, UsageError
from occadj.findings import warnings_of
from occadj.history.adjustments import LATEST
from occadj.history.chains import IMPOSSIBLE, Journey, Stop, journey_of, route_of
from occadj.history.queries import Question, gone_before
from occadj.model import Event, Notice, Record
from occadj.symbols.options import Option, Right
from occadj.symbols.roots import looks_adjusted


class Step(Record, frozen=True, kw_only=True):
    """The position after one memo."""

    memo: int | None
    memo_date: datetime.date | None
    effective: datetime.date
    events: tuple[Event, ...]
    symbol: str
    root: str
    strike: Decimal
    contracts: int
    expiration: datetime.date | None
    deliverable: str


class Adjustment(Record, frozen=True, kw_only=True):
    """`symbol`, `root`, `strike` and `contracts` are null if a memo on the way could not be applied."""

    original_symbol: str
    original_contracts: int
    since: datetime.date | None
    symbol: str | None
    root: str | None
    right: Right
    strike: Decimal | None
    contracts: int | None
    expiration: datetime.date | None
    steps: tuple[Step, ...]
    complete: bool
    warnings: tuple[Notice, ...]
    day: datetime.date | None


def carry_option(
    catalog: Catalog, option: Option, contracts: int, since: datetime.date | None, until: datetime.date | None
) -> Adjustment:
    journey = journey_in(catalog, option, since, until)
    if impossible := [each for each in journey.warnings if each.code == IMPOSSIBLE]:
        raise InputError(f"{option.osi}: {impossible[0].message}")
    return adjustment_of(journey, option, contracts, since, until, *no_memos(catalog, option.root))


def journey_in(
    catalog: Catalog, option: Option, since: datetime.date | None, until: datetime.date | None
) -> Journey:
    history = catalog.history
    route = route_of(history, option.root, option.expiration, since, until or LATEST)
    ending = since and gone_before(
        history, Question(option.root, since, True, option.expiration, True, since)
    )
    if ending:
        message = (
            f"{option.root} became {ending.became} on {ending.day} ({ending.memo.label}), so it was not "
            f"listed on {since}. Give an earlier day with --since."
        )
        route.doubt(Notice("root_changed", message))
    return journey_of(route, option)


def no_memos(catalog: Catalog, root: str) -> list[Notice]:
    if catalog.history.timeline(root).memos and not catalog.is_sample(root):
        return []
    message = f"No memo about {root} was given or is in the book. If it was adjusted, `occadj add` the memo."
    return [Notice("no_memos", message)]


def adjustment_of(
    journey: Journey,
    option: Option,
    contracts: int,
    since: datetime.date | None,
    until: datetime.date | None,
    *notices: Notice,
) -> Adjustment:
    """Without `until`, every adjustment up to the expiration is applied, also one that is still to come."""
    end, today = journey.option, datetime.date.today()
    ahead = [
        Notice(
            "not_begun",
            f"The step of {stop.entry.start} lies ahead. For today's symbol, add --as-of {today}.",
        )
        for stop in journey.stops
        if stop.entry.start > today and until is None
    ]
    return Adjustment(
        original_symbol=option.osi,
        original_contracts=contracts,
        since=since,
        symbol=end.osi if end else None,
        root=end.root if end else None,
        right=option.right,
        strike=end.strike if end else None,
        contracts=contracts * journey.factor if end else None,
        expiration=end.expiration if end else None,
        steps=tuple(_step(stop, contracts) for stop in journey.stops),
        complete=end is not None and not journey.doubtful,
        warnings=(*journey.warnings, *ahead, *notices),
        day=until or (end or option).expiration,
    )


def _step(stop: Stop, contracts: int) -> Step:
    entry, option = stop.entry, stop.option
    return Step(
        memo=entry.memo.number,
        memo_date=entry.memo.date,
        effective=entry.start,
        events=entry.memo.events,
        symbol=option.osi,
        root=option.root,
        strike=option.strike,
        contracts=contracts * stop.factor,
        expiration=option.expiration,
        deliverable=describe_deliverable(entry.terms.deliverable),
    )


_REMEMBERED_SERIES = 30_000


class CarriedRow(Adjustment, frozen=True, kw_only=True):
    """`changed` is true where a memo applies, even if the symbol stays; null for a row not carried."""

    account: str | None
    was: str
    changed: bool | None
    line: int
    source: str

    @property
    def needs_a_look(self) -> bool:
        awaits = any(each.code in ("anticipated", "postponed", "consolidated") for each in self.warnings)
        return self.changed is not False or not self.complete or awaits


class FileCarrier:
    def __init__(self, catalog: Catalog, since: datetime.date | None, until: datetime.date | None) -> None:
        self._catalog, self._since, self._until = catalog, since, until
        self._journeys: dict[object, Journey] = {}

    def row(self, holding: Holding, source: str) -> CarriedRow:
        option, since = holding.option, self._since or holding.day
        if since is None and not self._catalog.has_given:
            raise UsageError(
                f"{source} gives no date. Add --since DATE, the day of the file: "
                "OCC reuses roots, so the day decides."
            )
        if holding.opened and since:
            holding = with_its_age(holding, self._catalog.history, since)
        key = option, since, holding.root_hidden, holding.findings
        if key not in self._journeys:
            if len(self._journeys) >= _REMEMBERED_SERIES:
                self._journeys.clear()
            self._journeys[key] = self._journey(holding, since)
        journey = self._journeys[key]
        return CarriedRow(
            **asdict(adjustment_of(journey, option, holding.contracts, since, self._until)),
            account=holding.account,
            was=option.osi,
            changed=None if journey.option is None else bool(journey.stops),
            line=holding.line,
            source=source,
        )

    def _journey(self, holding: Holding, since: datetime.date | None) -> Journey:
        root = holding.option.root
        if holding.root_hidden:
            message = (
                f"A row on {root} shows a sign of adjustment, but not its root, so it cannot be carried."
            )
            return Journey([], None, 1, (Notice("root_hidden", message),), doubtful=True)
        journey = journey_in(self._catalog, holding.option, since, self._until)
        doubts = [*warnings_of(holding.findings), *([] if since else self._from_the_book(journey))]
        notes = no_memos(self._catalog, root) if looks_adjusted(root) else []
        return replace(
            journey, warnings=(*journey.warnings, *doubts, *notes), doubtful=journey.doubtful or bool(doubts)
        )

    def _from_the_book(self, journey: Journey) -> list[Notice]:
        """Without a date, a given memo is meant to apply. One in the book may be older than the file."""
        return [
            Notice(
                "undated_file",
                f"The file gives no date, so it may already reflect {stop.entry.memo.label}, "
                "which is in the book. Add --since DATE.",
            )
            for stop in journey.stops
            if not self._catalog.was_given(stop.entry.memo)
        ]
