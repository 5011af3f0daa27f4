"""Adjust a position through the memos since a date: new root, strike, contract count and expiration."""

import datetime
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj.contracts.answers import Basis
from occadj.contracts.strikes import new_strike
from occadj.deliverables import changes_strikes
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    Entry,
    cautions_about,
    day_for,
    doubts_about,
    named,
    ratios,
)
from occadj.history.history import History
from occadj.history.periods import Gap
from occadj.history.queries import Question, basis_of, period_for
from occadj.history.rules import call_off_remarks
from occadj.history.snapshots import MEMO_MISSING, SOURCES_DIFFER
from occadj.history.timelines import Timeline
from occadj.model import Memo, Notice
from occadj.money import ONE, exactly
from occadj.snapshots import Snapshot
from occadj.symbols.options import Option, is_strike
from occadj.symbols.roots import is_flex

IMPOSSIBLE = "cannot_exist"
# An anticipated memo from this long before a position may come true during it.
_ANTICIPATION = datetime.timedelta(days=365)


class Leg(Struct, frozen=True):
    """One adjustment on a route. One that `repeats` its memo's ratios does not apply them again."""

    entry: Entry
    repeats: bool

    def strike_after(self, strike: Decimal) -> Decimal | None:
        return strike if self.repeats else new_strike(strike, self.entry.terms)

    @property
    def factor(self) -> Decimal | None:
        return ONE if self.repeats else self.entry.terms.contract_multiplier


class Route(Struct):
    """What happens to every series of one root and expiration. A `blocked` route has no known end."""

    root: str
    expiration: datetime.date | None
    legs: list[Leg] = []
    warnings: list[Notice] = []
    doubtful: bool = False
    blocked: bool = False

    @property
    def factor(self) -> int:
        return int(math.prod(leg.factor or ONE for leg in self.legs))

    def doubt(self, *notices: Notice) -> None:
        self.warnings += notices
        self.doubtful = self.doubtful or bool(notices)


@exactly
def route_of(
    history: History,
    root: str,
    expiration: datetime.date | None,
    since: datetime.date | None,
    until: datetime.date = LATEST,
) -> Route:
    """A position held since a day was opened after that morning's adjustment, so that one is not applied."""
    route = Route(root, expiration)
    while True:
        timeline = history.timeline(route.root)
        reach = _Reach(since, min(until, route.expiration or LATEST))
        leaves_on = _follow(timeline, route, reach)
        stay = _Reach(since, leaves_on or min(until, route.expiration or LATEST))
        route.doubt(
            *(gap.notice for gap in history.gaps(timeline.root) if _is_on_the_way(gap, timeline, stay))
        )
        _note_unapplied(timeline, route, stay)
        if leaves_on is None or route.blocked:
            return route
        since = leaves_on


class _Reach(Struct, frozen=True):
    since: datetime.date | None
    until: datetime.date

    def holds(self, day: datetime.date) -> bool:
        """A memo without a day may lie anywhere."""
        return day == EARLIEST or ((self.since or EARLIEST) < day <= self.until)


def _is_on_the_way(gap: Gap, timeline: Timeline, stay: _Reach) -> bool:
    """A symbol without a date is taken to be as the first memo at hand found it."""
    behind_it = stay.since is None and gap.recited and all(gap.day <= each.start for each in timeline.entries)
    made_good = gap.made_good_on < LATEST and stay.holds(gap.made_good_on)
    return stay.holds(gap.day) and not (behind_it or made_good)


def _follow(timeline: Timeline, route: Route, reach: _Reach) -> datetime.date | None:
    """Apply one root's adjustments. Gives the day on which the positions leave it, if they do."""
    for entry in timeline.moves:
        memo, terms = entry.memo, entry.terms
        if not reach.holds(entry.start) or entry.start > (route.expiration or LATEST):
            continue
        route.warnings += cautions_about(memo)
        route.doubt(*entry.doubts, *doubts_about(memo))
        applied = (leg.entry for leg in route.legs if leg.entry.memo is memo)
        leg = Leg(entry, entry.fixing or any(ratios(each.terms) == ratios(terms) for each in applied))
        if leg.factor is None or terms.symbol is None or entry.start == EARLIEST:
            route.doubt(cannot_apply(entry))
            route.blocked = True
            return entry.start
        route.legs.append(leg)
        route.root = terms.symbol
        if route.expiration and terms.accelerated_to:
            route.expiration = min(route.expiration, terms.accelerated_to)
        if terms.previous_symbol:
            return entry.start
    return None


def cannot_apply(entry: Entry) -> Notice:
    message = (
        f"{named(entry.memo)} lacks a day, a root or a ratio, so the position cannot be carried past it."
    )
    return Notice("not_applied", message)


def _note_unapplied(timeline: Timeline, route: Route, stay: _Reach) -> None:
    root = timeline.root
    fates = [fate for fate in (*timeline.anticipated, *timeline.withdrawn) if fate.entry.origin == root]
    for fate in fates:
        entry = fate.entry
        recent = (stay.since or entry.start) - entry.start < _ANTICIPATION or entry.start == EARLIEST
        if not recent or entry.issued[0] > stay.until or entry.start > (route.expiration or LATEST):
            continue
        route.warnings += [remark.notice for remark in call_off_remarks(fate, root)]
        if entry.memo.anticipated and (fate.by is None or fate.day > stay.until):
            message = f"{named(entry.memo)} anticipates an adjustment of {root}; it is not applied."
            route.warnings.append(Notice("anticipated", message))
    explained = [fate.by for fate in fates]
    for notice, doubtful in _notices(timeline, stay, explained):
        route.warnings.append(notice)
        route.doubtful = route.doubtful or doubtful


def _notices(timeline: Timeline, stay: _Reach, explained: list[Memo | None]) -> Iterator[tuple[Notice, bool]]:
    """Memos that give the root no terms to apply, and whether they leave the position in doubt."""
    root = timeline.root
    for memo in timeline.memos:
        concerns = [
            each for each in memo.entries_about(root) if root == (each.previous_symbol or each.symbol)
        ]
        if not concerns or memo.anticipated or not stay.holds(day_for(memo, root) or EARLIEST):
            continue
        unapplied = not memo.terms or (memo.called_off is not None and memo not in explained)
        if memo.flagged and unapplied and memo not in explained:
            yield from ((notice, True) for notice in doubts_about(memo))
        elif "position_consolidation" in memo.events and concerns[0].previous_symbol:
            series = "some series of " if is_flex(root) else ""
            message = f"{named(memo)} moves {series}{root} to {concerns[0].symbol}; it is not applied."
            yield Notice("consolidated", message), False


def changes_between(history: History, root: str, first: datetime.date, last: datetime.date) -> list[Entry]:
    """The adjustments after one day, up to another, that made or changed the series of a root."""
    entries = history.timeline(root).entries
    return [entry for entry in entries if entry.moves and not entry.fixing and first < entry.start <= last]


class Stop(Struct, frozen=True):
    """A series after one leg, and the contracts that one of it has become."""

    entry: Entry
    option: Option
    factor: int


class Journey(Struct, frozen=True):
    """One series along a route. `option` is None if its end is not known."""

    stops: list[Stop]
    option: Option | None
    factor: int
    warnings: tuple[Notice, ...]
    doubtful: bool


@exactly
def journey_of(route: Route, option: Option) -> Journey:
    stops: list[Stop] = []
    factor, warnings = ONE, tuple(dict.fromkeys(route.warnings))
    for leg in route.legs:
        terms, strike = leg.entry.terms, leg.strike_after(option.strike)
        factor *= leg.factor or ONE
        if strike is None or terms.symbol is None:
            return Journey(stops, None, 1, (*warnings, cannot_apply(leg.entry)), True)
        if factor != int(factor) or not is_strike(strike):
            message = (
                f"{named(leg.entry.memo)} would turn one {option.root} {option.strike} {option.right} into "
                f"{factor} at a strike of {strike}, which cannot exist. Check the symbol and --since."
            )
            return Journey(stops, None, 1, (*warnings, Notice(IMPOSSIBLE, message)), True)
        expiration = option.expiration and min(option.expiration, terms.accelerated_to or LATEST)
        option = Option(terms.symbol, expiration, option.right, strike)
        stops = [each for each in stops if each.entry.memo is not leg.entry.memo]
        stops.append(Stop(leg.entry, option, int(factor)))
    return Journey(stops, None if route.blocked else option, int(factor), warnings, route.doubtful)


class Followed(Struct, frozen=True):
    """`question` is about the root at the end of the route. Without terms for it, `basis` is None."""

    route: Route
    question: Question
    basis: Basis | None

    @classmethod
    def nowhere(cls, question: Question) -> "Followed":
        return cls(Route(question.root, question.expiration), question, None)


def follow(history: History, question: Question) -> Followed:
    """A symbol of unknown date is taken as it stands."""
    route, since = Route(question.root, question.expiration), question.named_on
    if since and since <= question.day:
        route = route_of(history, question.root, question.expiration, since, question.day)
    elif since:
        route.doubt(*_named_too_late(history, question, since))
    moved = max((leg.entry.start for leg in route.legs), default=since)
    asked = replace(question, root=route.root, expiration=route.expiration, named_on=moved)
    period = None if route.blocked else period_for(history, asked)
    return Followed(route, asked, basis_of(period, asked, history) if period else None)


def _named_too_late(history: History, question: Question, since: datetime.date) -> list[Notice]:
    """A symbol cannot be carried backwards: an adjustment may have made it."""
    return [
        Notice(
            "named_later",
            f"The symbol is as of {since}, but the answer is for {question.day}, and {entry.memo.label} "
            f"adjusts {question.root} between the two, on {entry.start}. "
            "Use quotes and --as-of from that day on.",
        )
        for entry in changes_between(history, question.root, question.day, since)
    ]


def with_export(history: History, question: Question, snapshot: Snapshot, root_hidden: bool) -> Followed:
    """An export's own deliverable serves where no memo is known, and is compared where one is.

    A hidden root is only the underlying's ticker, so that ticker's memos say nothing of the position.
    """
    followed = Followed.nowhere(question) if root_hidden else follow(history, question)
    day = min(snapshot.day, question.terms_day)
    snapshot = replace(snapshot, day=day, last_seen=day)
    periods = history.periods_with(snapshot, alone=root_hidden)
    then = next((period for period in periods if period.covers(day)), None)
    codes = [SOURCES_DIFFER, *[MEMO_MISSING] * bool(then and then.source.snapshot == snapshot)]
    differs = [each.notice for each in then.remarks if each.notice.code in codes] if then else []
    now = next((period for period in periods if period.covers(question.terms_day)), None)
    basis = followed.basis
    unadjusted_since = not (followed.route.legs or followed.route.blocked)
    if now and not now.is_standard and unadjusted_since:
        basis = basis_of(now, followed.question, history)
    return replace(followed, basis=basis and basis.noting(*differs, doubtful=bool(differs)))


def strikes_crossed(history: History, root: str, days: Sequence[datetime.date]) -> list[Notice]:
    """One strike names different contracts before and after a change of strikes."""
    return [
        Notice(
            "strikes_changed",
            f"{named(entry.memo)} changes the strikes of {root} on {entry.start}, so one strike is not one "
            "contract on all these days. Add --since DATE, the day on which the symbol was right.",
        )
        for entry in changes_between(history, root, days[0], days[-1])
        if changes_strikes(entry.terms) and not entry.terms.previous_symbol
    ]


def changes_unseen(history: History, root: str, first: datetime.date, day: datetime.date) -> list[Notice]:
    """What no memo at hand explains may have changed the strikes too, though later terms are known."""
    return [gap.notice for gap in history.gaps(root) if first < gap.day <= day and gap.made_good_on > day]
