"""`terms`: the periods of each root as flat rows, one for each component."""

import datetime
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

from occadj import findings
from occadj.contracts.cash import Pending, pending_of
from occadj.contracts.pricing import pricing_formula
from occadj.engine.listener import Listener
from occadj.engine.memos import LoadedMemos
from occadj.errors import UnknownSymbolError
from occadj.findings import Finding, is_complete
from occadj.history import EARLIEST, LATEST, History, TermsPeriod, TermsQuery, period_for
from occadj.model import Cash, Record
from occadj.money import ZERO, cents, exactly
from occadj.snapshots import TermsFrom

RowStatus = Literal["ok", "partial", "conflict", "anticipated", "in_doubt"]


class TermsRow(Record, frozen=True, kw_only=True):
    """One component of one period. `kind` is null where the deliverable was not read.

    A row with a `doubt` needs review from `doubt_from` on, and is good until the day before. The
    underlying price is the sum of each row's `coefficient` times its ticker's price, plus `constant` once.
    So a ticker has its coefficient on its first row alone. `constant` is null where no price can be given.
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
    coefficient: Decimal | None
    constant: Decimal | None

    @property
    def findings(self) -> list[Finding]:
        """What `doubt` and `assumed` have to say."""
        found = [findings.TERMS_NEED_REVIEW(messages=self.doubt)] if self.doubt else []
        return [*found, findings.ASSUMED(what=self.assumed)] if self.assumed else found

    @property
    def complete(self) -> bool:
        """False where the command exits 3."""
        return is_complete(self.findings)


class TermsTable:
    """The rows of the roots that are `named` or, where that is None, of all that are loaded.

    A named root must be known, and is given its terms to come where it has no others.
    """

    def __init__(
        self,
        loaded: LoadedMemos,
        named: Iterable[str] | None,
        as_of: datetime.date | None,
        *,
        whole_history: bool,
        pending: bool,
    ) -> None:
        self._loaded, self._named, self._as_of = loaded, named is not None, as_of
        self._day = as_of or loaded.today
        self._whole_history, self._pending = whole_history, pending
        self._roots = sorted(loaded.roots() if named is None else set(named))
        self._unvisited = set() if self._named else set(self._roots)
        self._made: dict[str, list[TermsRow]] = {}

    def rows(self, listener: Listener) -> Iterator[TermsRow]:
        """Yield the rows, by root and date. An unknown root goes to the listener."""
        for root in listener.progress(self._roots, "Listing", len(self._roots)):
            try:
                yield from self._rows_of(root)
            except UnknownSymbolError as error:
                listener.bad_input(error)

    def _rows_of(self, root: str) -> list[TermsRow]:
        """One root's rows. Those of linked roots, which sort far apart, are made while history has them."""
        self._unvisited.discard(root)
        linked = set() if root in self._made else {root}
        while linked:
            history, each = self._loaded.history, linked.pop()
            before = history.roots_remembered
            self._made[each] = self._make_rows(history, each)
            linked |= self._unvisited.intersection(history.roots_after(before))
            self._unvisited -= linked
        return self._made.pop(root)

    @exactly
    def _make_rows(self, history: History, root: str) -> list[TermsRow]:
        if self._whole_history:
            horizon = self._as_of or LATEST
            periods = [each for each in history.periods(root) if each.first_day <= horizon]
        else:
            horizon = self._day
            periods = [each for each in history.periods(root) if each.covers(horizon)]
        periods = [each for each in periods if not each.is_standard]
        if self._named and not periods:
            query = TermsQuery(root=root, day=self._day, dated=self._as_of is not None)
            periods = [period_for(history, query) or self._loaded.refuse(query)]
        rows = (
            row for each in periods for row in self._period_rows(history, each, max(horizon, each.first_day))
        )
        return [row for row in rows if not self._pending or row.days_waited is not None]

    def _period_rows(
        self, history: History, period: TermsPeriod, horizon: datetime.date
    ) -> Iterator[TermsRow]:
        terms, memo, first_day = period.terms, period.source.memo, _first_day(period)
        if self._whole_history:
            to_review = [each for each in period.to_review if each.since <= min(horizon, period.last_day)]
        else:
            to_review = [each for each in period.to_review if each.holds_on(horizon)]
        adjusts = period.adjustment is not None and not period.is_determination
        parts = _components(period)
        coefficients, constant = _formula_of(period, parts)
        for part in parts:
            yield TermsRow(
                root=period.root,
                first_day=first_day,
                last_day=period.last_day if period.last_day < (self._as_of or LATEST) else None,
                kind=part.kind if part else None,
                ticker=part.ticker if part else None,
                quantity=part.quantity if part else None,
                amount=part.amount if part else None,
                delayed=bool(part and part.delayed),
                multiplier=terms.multiplier,
                memo=memo.number if memo else None,
                status=_status(period, to_review),
                terms_from=period.source.kind,
                known_on=period.known_on,
                previous_root=terms.previous_symbol,
                strike_divisor=terms.strike_divisor if adjusts else None,
                strike_reduction=terms.strike_reduction if adjusts else None,
                contract_multiplier=terms.contract_multiplier if adjusts else None,
                assumed=" ".join(terms.assumed) or None,
                days_waited=_days_waited(history, period, self._day) if _is_pending(part) else None,
                doubt_from=min((max(each.since, first_day or self._day) for each in to_review), default=None),
                doubt=" ".join(dict.fromkeys(each.message for each in to_review)) or None,
                coefficient=coefficients.pop(part.ticker, None) if part and part.ticker else None,
                constant=constant,
            )


def _components(period: TermsPeriod) -> list[Pending | None]:
    """The components of a period: None for an unread deliverable, and cash of 0 for an empty one."""
    deliverable = period.terms.deliverable
    if deliverable is None:
        return [None]
    return [pending_of(part) for part in deliverable or (Cash(amount=cents(ZERO)),)]


def _formula_of(
    period: TermsPeriod, parts: list[Pending | None]
) -> tuple[dict[str, Decimal], Decimal | None]:
    """The formula's coefficients and constant. Where a ticker has no row, no sum of the rows is the price."""
    formula = pricing_formula(period.terms)
    if formula is None:
        return {}, None
    has_every_row = formula.coefficients.keys() <= {part.ticker for part in parts if part}
    return dict(formula.coefficients), formula.constant if has_every_row else None


def _is_pending(part: Pending | None) -> bool:
    return part is None or part.delayed or not part.priced


def _first_day(period: TermsPeriod) -> datetime.date | None:
    unknown = period.first_day == EARLIEST or (period.source.anticipated and not period.terms.effective)
    return None if unknown else period.first_day


def _status(period: TermsPeriod, to_review: list[Finding]) -> RowStatus:
    memo = period.source.memo
    if memo and memo.flagged:
        return "partial" if memo.status == "partial" else "conflict"
    if to_review:
        return "in_doubt"
    return "anticipated" if period.source.anticipated else "ok"


def _days_waited(history: History, period: TermsPeriod, as_of: datetime.date) -> int:
    """The days for which a component has been pending, also under earlier roots and adjustments."""
    ended = as_of if period.last_day >= as_of else period.last_day + datetime.timedelta(days=1)
    while (earlier := history.follow(period.before)) and any(map(_is_pending, _components(earlier))):
        period = earlier
    return max((ended - (_first_day(period) or period.known_on or as_of)).days, 0)
