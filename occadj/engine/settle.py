"""`settle`: the ledger of one exercise or assignment, or of a file of them with totals by account."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial

from msgspec.structs import asdict, replace

from occadj.brokers.activity import Activity, BadActivity
from occadj.contracts.answers import Basis
from occadj.contracts.calendar import exercise_day, settlement_day
from occadj.contracts.cash import Pending
from occadj.contracts.settlement import Settlement, Shares, Side, settle_root, with_dates, with_ledger
from occadj.engine.arguments import check_contracts, named_contract, require_option
from occadj.engine.memos import Catalog
from occadj.errors import InputError, UnknownSymbolError, UsageError
from occadj.feeds.deliverable_text import snapshot_from_text
from occadj.history.adjustments import LATEST
from occadj.history.exercise import basis_for_exercise
from occadj.history.queries import Question, old_strike
from occadj.history.snapshots import SOURCES_DIFFER, differences
from occadj.model import Notice, Record
from occadj.money import ZERO, cents, exactly
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes
from occadj.symbols.roots import standard_contract


def settle_symbol(
    catalog: Catalog,
    symbol: str,
    fraction_quotes: Quotes,
    *,
    contracts: int,
    side: Side | None,
    right: Right | None,
    strike: Decimal | None,
    date: datetime.date | None,
    as_of: datetime.date | None,
) -> Settlement:
    check_contracts(contracts, may_be_short=False)
    root, option = named_contract(symbol, right, strike)
    if side:
        require_option(option, f"--{side}")
    day, basis = exercise_basis(catalog, root, option, date, as_of)
    return ledger(
        settle_root(symbol, basis, contracts, fraction_quotes), basis, option, side or "exercised", day
    )


def exercise_basis(
    catalog: Catalog,
    root: str,
    option: Option | None,
    date: datetime.date | None,
    as_of: datetime.date | None,
    held: bool = False,
) -> tuple[datetime.date | None, Basis]:
    """The exercise day, and its terms. A `held` option is one that is known to have been exercised then."""
    expiration = option.expiration if option else None
    day = date and exercise_day(date, expiration)
    if day:
        settlement_day(day)  # A day without business is wrong whatever terms are known for it.
    asked = day or as_of
    question = Question(
        root, asked or datetime.date.today(), bool(asked), expiration, held, day if held else None
    )
    basis = basis_for_exercise(catalog.history, question, as_of or LATEST) or catalog.refuse(question)
    if basis.source.kind == "standard" and standard_contract(root).cash_settled:
        raise UsageError(
            f"{root} is an index option, which settles in cash at a value that occadj does not have."
        )
    if day != date:
        basis = basis.noting(Notice("saturday", f"A Saturday expiration was exercised on the Friday, {day}."))
    stale = old_strike(catalog.history, question, option.strike) if option and not day else None
    return day, basis.noting(stale, doubtful=True) if stale else basis


def ledger(
    settlement: Settlement, basis: Basis, option: Option | None, side: Side, day: datetime.date | None
) -> Settlement:
    if option:
        settlement = with_ledger(settlement, basis.terms, option, side)
    return with_dates(settlement, basis, option, day) if day else settlement


_REMEMBERED_DELIVERIES = 20_000


class Booking(Settlement, frozen=True, kw_only=True):
    """The ledger of one row. `held_cash` did not move with the shares, and is owed from `owed_since`."""

    account: str | None
    line: int
    held_cash: Decimal | None
    owed_since: datetime.date | None


class AccountTotal(Record, frozen=True, kw_only=True):
    """`net_cash` is null while a part is unknown, or a row was not booked; `known_cash` is the rest.

    `held_cash` is the part of it that waited for a memo, the latest of which is of `owed_since`.
    The figures in `pending` are signed, and for all contracts.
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


def bookings(
    catalog: Catalog,
    rows: Iterable[Activity | BadActivity],
    name: str,
    fraction_quotes: Quotes,
    as_of: datetime.date | None,
) -> Iterator[Booking | BadActivity]:
    terms: dict[object, tuple[datetime.date | None, Basis]] = {}
    deliveries: dict[object, Settlement] = {}
    for row in rows:
        if isinstance(row, BadActivity):
            yield row
            continue
        if len(deliveries) >= _REMEMBERED_DELIVERIES:
            terms.clear()
            deliveries.clear()
        option = row.option
        key = option.root, option.expiration, row.date, row.deliverable
        try:
            day, basis = terms.get(key) or terms.setdefault(key, _terms_of(row, catalog, as_of))
            if (key, row.contracts) not in deliveries:
                deliveries[key, row.contracts] = settle_root(
                    option.root, basis, row.contracts, fraction_quotes
                )
            yield _booking(ledger(deliveries[key, row.contracts], basis, option, row.side, day), row)
        except (UsageError, UnknownSymbolError) as error:
            yield BadActivity(InputError(f"{name}, line {row.line}: {error}"), row.line, row.account)


def _terms_of(
    row: Activity, catalog: Catalog, as_of: datetime.date | None
) -> tuple[datetime.date | None, Basis]:
    """A row's own deliverable serves where no other source gives terms, and is compared where one does."""
    root = row.option.root
    ask = partial(exercise_basis, root=root, option=row.option, date=row.date, as_of=as_of, held=True)
    if row.deliverable is None:
        return ask(catalog)
    snapshot = snapshot_from_text(root, row.deliverable, None, row.date, "broker")
    with suppress(UnknownSymbolError):
        day, basis = ask(catalog)
        if basis.source.kind != "standard":
            differs = differences(basis.terms, snapshot)
            message = (
                f"The file says that {root} delivers {row.deliverable}, but {basis.source.label} does not."
            )
            return day, basis.noting(Notice(SOURCES_DIFFER, message), doubtful=True) if differs else basis
    return ask(Catalog([replace(snapshot, dated=False)], None))


def _booking(settlement: Settlement, row: Activity) -> Booking:
    waits = settlement.cash_held_until or any(part.kind != "security" for part in settlement.pending)
    return Booking(
        **asdict(replace(settlement, symbol=row.option.osi)),
        account=row.account,
        line=row.line,
        held_cash=settlement.deliverable_cash if waits else cents(ZERO),
        owed_since=settlement.cash_held_until,
    )


class _Account:
    def __init__(self) -> None:
        self.shares: dict[str | None, Decimal] = defaultdict(Decimal)
        self.pending: dict[Pending, Pending] = {}
        self.known_cash = self.held_cash = cents(ZERO)
        self.owed_since: datetime.date | None = None
        self.rows = self.bad_rows = 0
        self.unknown = self.doubtful = self.estimate = False

    @exactly
    def add(self, booking: Booking) -> None:
        signed = (
            booking.contracts
            if (booking.right == "call") == (booking.side == "exercised")
            else -booking.contracts
        )
        self.rows += 1
        for each in booking.shares or ():
            self.shares[each.ticker] += each.quantity
        for part in booking.pending:
            self._await(part, signed)
        known = cents((booking.known_cash or ZERO) * signed)
        self.known_cash += (
            known + (booking.strike_cash or ZERO) if booking.net_cash is None else booking.net_cash
        )
        self.held_cash += known if booking.held_cash is None else booking.held_cash
        self.owed_since = max(filter(None, (self.owed_since, booking.owed_since)), default=None)
        self.unknown |= booking.net_cash is None
        self.doubtful |= not booking.complete
        self.estimate |= booking.estimate

    def _await(self, part: Pending, contracts: int) -> None:
        kind = replace(part, quantity=None, amount=None)
        so_far = self.pending.get(kind, kind)
        self.pending[kind] = replace(
            kind,
            quantity=part.quantity and (so_far.quantity or ZERO) + part.quantity * contracts,
            amount=part.amount and (so_far.amount or ZERO) + part.amount * contracts,
        )


class Totals:
    """By account, in the order of the file."""

    def __init__(self) -> None:
        self._accounts: dict[str | None, _Account] = defaultdict(_Account)

    def add(self, row: Booking | BadActivity) -> None:
        if isinstance(row, Booking):
            self._accounts[row.account].add(row)
        else:
            self._accounts[row.account].bad_rows += 1

    def __iter__(self) -> Iterator[AccountTotal]:
        # A bad row without an account may belong to any.
        stray = None in self._accounts and bool(self._accounts[None].bad_rows)
        for name, account in self._accounts.items():
            lacking = stray or bool(account.bad_rows)
            yield AccountTotal(
                account=name,
                shares=tuple(Shares(ticker, count) for ticker, count in account.shares.items() if count),
                net_cash=None if lacking or account.unknown else account.known_cash,
                pending=tuple(account.pending.values()),
                known_cash=account.known_cash,
                held_cash=account.held_cash,
                owed_since=account.owed_since,
                estimate=account.estimate,
                rows=account.rows,
                bad_rows=account.bad_rows,
                complete=not (lacking or account.doubtful),
            )
