"""From a symbol as it was on one day to the terms of another: the route, and what lies at its end."""

import datetime
from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from occadj.contracts.basis import Basis
from occadj.history.carrying import Route, changes_between, route_of
from occadj.history.cautions import named
from occadj.history.entries import changes_strikes
from occadj.history.history import History
from occadj.history.in_force import Question, basis_of, period_for
from occadj.history.stated import MEMO_MISSING, SOURCES_DIFFER
from occadj.model import Notice
from occadj.statements import Statement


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


def with_export(history: History, question: Question, statement: Statement, root_hidden: bool) -> Followed:
    """An export's own deliverable serves where no memo is known, and is compared where one is.

    A hidden root is only the underlying's ticker, so that ticker's memos say nothing of the position.
    """
    followed = Followed.nowhere(question) if root_hidden else follow(history, question)
    day = min(statement.day, question.terms_day)
    statement = replace(statement, day=day, last_seen=day)
    periods = history.periods_with(statement, alone=root_hidden)
    then = next((period for period in periods if period.covers(day)), None)
    codes = [SOURCES_DIFFER, *[MEMO_MISSING] * bool(then and then.source.statement == statement)]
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
