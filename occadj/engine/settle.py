"""`settle`: the ledger of one exercise or assignment, or of a file of them with totals by account."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, suppress
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from msgspec.structs import asdict, replace

from occadj import findings, hints
from occadj.caches import BoundedCache
from occadj.contracts.answers import EffectiveTerms
from occadj.contracts.calendar import exercise_day, settlement_day
from occadj.contracts.cash import Pending
from occadj.contracts.holder import with_premium
from occadj.contracts.settlement import (
    Settlement,
    Shares,
    Side,
    delivery_sign,
    settle_root,
    with_dates,
    with_ledger,
)
from occadj.engine.arguments import (
    SettleRequest,
    check_contracts,
    check_premium,
    named_contract,
    require_option,
)
from occadj.engine.listener import Listener
from occadj.engine.memos import LoadedMemos
from occadj.errors import InputError, UnknownSymbolError, UsageError
from occadj.feeds.deliverable_text import snapshot_from_text
from occadj.findings import Finding, is_complete
from occadj.history import LATEST, TermsQuery, old_strike, sources_differ, terms_of_exercise
from occadj.model import Record
from occadj.money import ZERO, cents, exactly
from occadj.symbols.options import Option
from occadj.symbols.quotes import Quotes
from occadj.symbols.roots import standard_contract
from occadj.words import plural

if TYPE_CHECKING:
    from occadj.brokers.activity import Activity, ActivityFile, BadActivity

_REMEMBERED_DELIVERIES = 20_000


class Booking(Settlement, frozen=True, kw_only=True):
    """The ledger of one row. `held_cash` did not move with the shares, and is owed from `owed_since`."""

    account: str | None
    line: int
    held_cash: Decimal | None
    owed_since: datetime.date | None


class AccountTotal(Record, frozen=True, kw_only=True):
    """The sum of an account's ledgers. `net_cash` is null while a part is unknown, or a row was bad.

    `known_cash` is what is known of it. `held_cash` is the part that waited for a memo, the latest of which
    is of `owed_since`. The figures in `pending` are signed, and for all contracts.
    """

    account: str | None
    shares: tuple[Shares, ...]
    net_cash: Decimal | None
    pending: tuple[Pending, ...]
    known_cash: Decimal
    held_cash: Decimal
    owed_since: datetime.date | None
    estimate: bool
    rows: int
    bad_rows: int
    complete: bool


class _Exercise(NamedTuple):
    """The terms of an exercise, and its date if one was given."""

    effective: EffectiveTerms
    day: datetime.date | None


def settle_symbol(
    loaded: LoadedMemos, symbol: str, request: SettleRequest, as_of: datetime.date | None
) -> Settlement:
    """The cash of a root, or the ledger of an option's exercise or assignment."""
    check_contracts(request.contracts, may_be_short=False)
    root, option = named_contract(symbol, request.right, request.strike)
    if request.side:
        require_option(option, f"{hints.SIDE}")
    check_premium(request.premium, option)
    exercise = _exercise(loaded, root, option, date=request.date, as_of=as_of)
    delivery = settle_root(symbol, exercise.effective, request.contracts, request.cil_prices)
    ledger = _ledger(delivery, exercise, option, request.side or "exercised")
    return ledger if request.premium is None else with_premium(ledger, request.premium)


def _exercise(
    loaded: LoadedMemos,
    root: str,
    option: Option | None,
    *,
    date: datetime.date | None,
    as_of: datetime.date | None,
    held: bool = False,
) -> _Exercise:
    """Find the terms of an exercise. A `held` option is known to have been exercised on that date."""
    expiration = option.expiration if option else None
    day = date and exercise_day(date, expiration)
    if day:
        settlement_day(day)  # A day without business is refused whatever terms are known for it.
    query = TermsQuery(
        root=root,
        day=day or as_of or loaded.today,
        dated=bool(day or as_of),
        expiration=expiration,
        held=held,
        named_on=day if held else None,
    )
    effective = terms_of_exercise(loaded.history, query, as_of or LATEST) or loaded.refuse(query)
    if effective.source.kind == "standard" and standard_contract(root).cash_settled:
        raise UsageError(
            f"{root} is an index option, which settles in cash at a value that occadj does not have."
        )
    if day != date:
        effective = effective.with_findings([findings.SATURDAY(date=day)])
    if option and not held:
        effective = effective.with_findings(old_strike(loaded.history, query, option.strike))
    return _Exercise(effective, day)


def _ledger(delivery: Settlement, exercise: _Exercise, option: Option | None, side: Side) -> Settlement:
    ledger = with_ledger(delivery, exercise.effective.terms, option, side) if option else delivery
    return with_dates(ledger, exercise.effective, option, exercise.day) if exercise.day else ledger


class ActivitySettler:
    """Settles the rows of a file. Terms and deliveries are worked out once for all rows that share them."""

    def __init__(self, loaded: LoadedMemos, cil_prices: Quotes, as_of: datetime.date | None) -> None:
        self._loaded, self._cil_prices, self._as_of = loaded, cil_prices, as_of
        self._exercises: BoundedCache[object, _Exercise] = BoundedCache(_REMEMBERED_DELIVERIES)
        self._deliveries: BoundedCache[object, Settlement] = BoundedCache(_REMEMBERED_DELIVERIES)

    def settle(self, file: "ActivityFile", listener: Listener) -> Iterator[Booking | AccountTotal]:
        """Yield the ledger of each row, then the total of each account in the order of the file."""
        from occadj.brokers.activity import BadActivity

        accounts: dict[str | None, _AccountSum] = defaultdict(_AccountSum)
        # The row of shares that contradicts an assignment may come after it.
        rows = list(listener.progress(file, "Reading"))
        contradicted = self._contradicted(rows, file)
        for place, row in enumerate(listener.progress(rows, "Settling", len(rows))):
            result = (
                row.error
                if isinstance(row, BadActivity)
                else contradicted.get(place) or self._booking(row, file.name)
            )
            if isinstance(result, Booking):
                accounts[row.account].add(result)
                yield result
            else:
                accounts[row.account].bad_rows += 1
                listener.bad_row(result)
        # A bad row without an account may belong to any.
        stray = accounts[None].bad_rows if None in accounts else 0
        yield from (account.total(name, stray) for name, account in accounts.items())
        processed = plural(sum(each.rows for each in accounts.values()), "row")
        bad = sum(each.bad_rows for each in accounts.values())
        failed = f", {bad} not processed" if bad else ""
        listener.summary(f"{file.name}: {processed} processed, {file.skipped} other skipped{failed}.")

    def _contradicted(
        self, rows: "list[Activity | BadActivity]", file: "ActivityFile"
    ) -> dict[int, InputError]:
        """An error for each row, by its place, whose ledger the file's own shares or cash contradict."""
        from occadj.brokers.activity import Activity
        from occadj.brokers.deliveries import Booked, contradictions

        if not (file.share_rows or file.cash_rows):
            return {}
        booked = {
            place: Booked(place, row.account, row.date, row.option, ledger)
            for place, row in enumerate(rows)
            if isinstance(row, Activity) and isinstance(ledger := self._booking(row, file.name), Booking)
        }
        advice = f"If the option was adjusted, give its adjusted root, and its memo with {hints.MEMO}."
        return {
            place: InputError(
                f"{file.name}, line {rows[place].line}: {booked[place].option.osi} {what}. {advice}"
            )
            for place, what in contradictions(list(booked.values()), file.share_rows, file.cash_rows).items()
        }

    def _booking(self, row: "Activity", file_name: str) -> Booking | InputError:
        option = row.option
        key = option.root, option.expiration, row.date, row.deliverable
        try:
            exercise = self._exercises.get(key) or self._exercises.keep(key, self._exercise_of(row))
            delivery = self._deliveries.get((key, row.contracts)) or self._deliveries.keep(
                (key, row.contracts),
                settle_root(option.root, exercise.effective, row.contracts, self._cil_prices),
            )
            ledger = _ledger(delivery, exercise, option, row.side)
        except (UsageError, UnknownSymbolError) as error:
            return InputError(f"{file_name}, line {row.line}: {error}")
        cash_waits = ledger.cash_held_until or any(part.kind != "security" for part in ledger.pending)
        return Booking(
            **asdict(replace(ledger, symbol=option.osi)),
            account=row.account,
            line=row.line,
            held_cash=ledger.deliverable_cash if cash_waits else cents(ZERO),
            owed_since=ledger.cash_held_until,
        )

    def _exercise_of(self, row: "Activity") -> _Exercise:
        """The terms of a row. Its own deliverable is compared with any other source's, or else used."""

        def exercise_in(loaded: LoadedMemos) -> _Exercise:
            return _exercise(loaded, row.option.root, row.option, date=row.date, as_of=self._as_of, held=True)

        if row.deliverable is None:
            return exercise_in(self._loaded)
        own = snapshot_from_text(row.option.root, row.deliverable, None, row.date, "broker")
        with suppress(UnknownSymbolError):
            effective, day = exercise_in(self._loaded)
            if effective.source.kind != "standard":
                return _Exercise(
                    effective.with_findings(sources_differ(effective.terms, effective.source, own)), day
                )
        with closing(self._loaded.with_only(replace(own, dated=False))) as alone:
            return exercise_in(alone)


def rows_not_processed(account: str | None, count: int) -> list[Finding]:
    """The finding of an account whose total lacks some rows, if it does."""
    if not count:
        return []
    return [findings.ROWS_NOT_PROCESSED(account=account or "The account", rows=plural(count, "row"))]


class _AccountSum:
    """The running sum of one account's ledgers."""

    def __init__(self) -> None:
        self.rows = self.bad_rows = 0
        self._shares: dict[str | None, Decimal] = defaultdict(Decimal)
        self._pending: dict[Pending, Pending] = {}
        self._known_cash = self._held_cash = cents(ZERO)
        self._owed_since: datetime.date | None = None
        self._has_unknown_cash = self._has_estimate = False
        self._all_complete = True

    @exactly
    def add(self, booking: Booking) -> None:
        contracts = delivery_sign(booking.right, booking.side) * booking.contracts
        self.rows += 1
        for each in booking.shares or ():
            self._shares[each.ticker] += each.quantity
        for part in booking.pending:
            self._add_pending(part, contracts)
        known = cents((booking.known_cash or ZERO) * contracts)
        self._known_cash += (
            known + (booking.strike_cash or ZERO) if booking.net_cash is None else booking.net_cash
        )
        self._held_cash += known if booking.held_cash is None else booking.held_cash
        self._owed_since = max(filter(None, (self._owed_since, booking.owed_since)), default=None)
        self._has_unknown_cash |= booking.net_cash is None
        self._has_estimate |= booking.estimate
        self._all_complete &= booking.complete

    def total(self, account: str | None, stray_bad_rows: int) -> AccountTotal:
        lacking = rows_not_processed(account, self.bad_rows or stray_bad_rows)
        return AccountTotal(
            account=account,
            shares=tuple(Shares(ticker, count) for ticker, count in self._shares.items() if count),
            net_cash=None if lacking or self._has_unknown_cash else self._known_cash,
            pending=tuple(self._pending.values()),
            known_cash=self._known_cash,
            held_cash=self._held_cash,
            owed_since=self._owed_since,
            estimate=self._has_estimate,
            rows=self.rows,
            bad_rows=self.bad_rows,
            complete=self._all_complete and is_complete(lacking),
        )

    def _add_pending(self, part: Pending, contracts: int) -> None:
        kind = replace(part, quantity=None, amount=None)
        so_far = self._pending.get(kind, kind)
        self._pending[kind] = replace(
            kind,
            quantity=part.quantity and (so_far.quantity or ZERO) + part.quantity * contracts,
            amount=part.amount and (so_far.amount or ZERO) + part.amount * contracts,
        )
