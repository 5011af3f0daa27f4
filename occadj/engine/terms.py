"""The periods of history as flat rows: the work behind `terms`."""

import datetime
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

from occadj.contracts.cash import Pending, pending_of
from occadj.engine.memos import Catalog
from occadj.history.adjustments import EARLIEST, LATEST
from occadj.history.history import History
from occadj.history.periods import Period, Remark
from occadj.history.queries import Question, period_for
from occadj.model import Cash, Record
from occadj.money import ZERO, cents, exactly
from occadj.snapshots import TermsFrom

RowStatus = Literal["ok", "partial", "conflict", "anticipated", "in_doubt"]


class TermsRow(Record, frozen=True, kw_only=True):
    """One component of one period. `kind` is null where the deliverable was not read.

    A row that is `in_doubt` holds until the day before `doubt_from`.
    """

    root: str
    first_day: datetime.date | None
    last_day: datetime.date | None
    kind: Literal["security", "cash", "cash_in_lieu"] | None
    ticker: str | None
    quantity: Decimal | None
    amount: Decimal | None
    delayed: bool
    multiplier: Decimal | None
    memo: int | None
    status: RowStatus
    terms_from: TermsFrom
    known_on: datetime.date | None
    previous_root: str | None
    strike_divisor: Decimal | None
    strike_reduction: Decimal | None
    contract_multiplier: Decimal | None
    assumed: str | None
    days_waited: int | None
    doubt_from: datetime.date | None
    doubt: str | None

    @property
    def complete(self) -> bool:
        return self.doubt is None


class TermsTable:
    """The rows of the roots that are `named` or, where that is None, of all in the catalog.

    A named root must be known, and is given its terms to come where it has no others.
    """

    def __init__(
        self,
        catalog: Catalog,
        named: Iterable[str] | None,
        as_of: datetime.date | None,
        *,
        whole_history: bool,
        pending: bool,
    ) -> None:
        self._catalog, self._named, self._as_of = catalog, named is not None, as_of
        self._whole_history, self._pending = whole_history, pending
        self.roots = sorted(catalog.roots() if named is None else set(named))
        self._unvisited = set() if self._named else set(self.roots)
        self._made: dict[str, list[TermsRow]] = {}

    def rows(self, root: str) -> list[TermsRow]:
        """Linked roots sort far apart, so their rows are made now, while history still remembers them."""
        self._unvisited.discard(root)
        linked = set() if root in self._made else {root}
        while linked:
            history, each = self._catalog.history, linked.pop()
            before = history.roots_remembered
            self._made[each] = self._make(history, each)
            linked |= self._unvisited.intersection(history.roots_after(before))
            self._unvisited -= linked
        return self._made.pop(root)

    @exactly
    def _make(self, history: History, root: str) -> list[TermsRow]:
        as_of, whole_history = self._as_of, self._whole_history
        question = Question(root, as_of or datetime.date.today(), dated=as_of is not None or not self._named)
        horizon = as_of or LATEST if whole_history else question.day
        periods = [
            period
            for period in history.periods(root)
            if not period.is_standard
            and period.first_day <= horizon
            and (whole_history or period.covers(horizon))
        ]
        if self._named and not periods:
            periods = [period_for(history, question) or self._catalog.refuse(question)]
        return [
            row
            for period in periods
            for row in _rows(
                history, period, question.day, max(horizon, period.first_day), whole_history, as_of
            )
            if not self._pending or row.days_waited is not None
        ]


def _rows(
    history: History,
    period: Period,
    today: datetime.date,
    horizon: datetime.date,
    whole_history: bool,
    as_of: datetime.date | None,
) -> Iterator[TermsRow]:
    terms, memo = period.terms, period.source.memo
    doubts = _doubts(period, horizon, whole_history)
    adjusts = period.entry is not None and not period.is_fixing
    for part in _parts(period):
        waits = part is not None and (part.delayed or not part.priced)
        yield TermsRow(
            root=period.root,
            first_day=_first_day(period),
            last_day=period.last_day if period.last_day < (as_of or LATEST) else None,
            kind=part.kind if part else None,
            ticker=part.ticker if part else None,
            quantity=part.quantity if part else None,
            amount=part.amount if part else None,
            delayed=bool(part and part.delayed),
            multiplier=terms.multiplier,
            memo=memo.number if memo else None,
            status=_status(period, doubts),
            terms_from=period.source.kind,
            known_on=period.known_on,
            previous_root=terms.previous_symbol,
            strike_divisor=terms.strike_divisor if adjusts else None,
            strike_reduction=terms.strike_reduction if adjusts else None,
            contract_multiplier=terms.contract_multiplier if adjusts else None,
            assumed=" ".join(terms.assumed) or None,
            days_waited=_days_waited(history, period, today) if waits or part is None else None,
            doubt_from=min((max(each.since, _first_day(period) or today) for each in doubts), default=None),
            doubt=" ".join(dict.fromkeys(each.notice.message for each in doubts)) or None,
        )


def _parts(period: Period) -> list[Pending | None]:
    """A worthless deliverable is cash of zero."""
    deliverable = period.terms.deliverable
    if deliverable is None:
        return [None]
    return [pending_of(part) for part in deliverable or (Cash(amount=cents(ZERO)),)]


def _first_day(period: Period) -> datetime.date | None:
    unknown = period.first_day == EARLIEST or (period.source.anticipated and not period.terms.effective)
    return None if unknown else period.first_day


def _doubts(period: Period, horizon: datetime.date, whole_history: bool) -> list[Remark]:
    doubts = [each for each in period.remarks if each.weight == "doubt"]
    if whole_history:
        return [each for each in doubts if each.since <= min(horizon, period.last_day)]
    return [each for each in doubts if each.holds_on(horizon)]


def _status(period: Period, doubts: list[Remark]) -> RowStatus:
    memo = period.source.memo
    if memo and memo.status in ("partial", "conflict"):
        return "partial" if memo.status == "partial" else "conflict"
    return "in_doubt" if doubts else "anticipated" if period.source.anticipated else "ok"


def _days_waited(history: History, period: Period, today: datetime.date) -> int:
    """A rename or a further adjustment does not start the wait again."""
    ended = today if period.last_day >= today else period.last_day + datetime.timedelta(days=1)
    while (earlier := history.follow(period.before)) and _waits(earlier):
        period = earlier
    return max((ended - (_first_day(period) or period.known_on or today)).days, 0)


def _waits(period: Period) -> bool:
    return any(part is None or part.delayed or not part.priced for part in _parts(period))
