"""Carry options through the adjustments since a day: the work behind `adjust`."""

import datetime
from decimal import Decimal

from occadj.deliverables import describe_deliverable
from occadj.errors import InputError
from occadj.history.carrying import IMPOSSIBLE, Journey, Stop, journey_of, route_of
from occadj.history.entries import LATEST
from occadj.history.in_force import Question, gone_before
from occadj.jobs.catalog import Catalog
from occadj.model import Event, Notice, Record
from occadj.symbols.options import Option, Right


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
