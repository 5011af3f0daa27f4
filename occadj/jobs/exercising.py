"""Join a symbol, a side and the terms of the exercise day: the work behind `settle`."""

import datetime
from decimal import Decimal

from occadj.contracts.basis import Basis
from occadj.contracts.business_days import exercise_day, settlement_day
from occadj.contracts.settlement import Settlement, Side, settle_root, with_dates, with_ledger
from occadj.errors import UsageError
from occadj.history.entries import LATEST
from occadj.history.exercise import basis_for_exercise
from occadj.history.in_force import Question, old_strike
from occadj.jobs.catalog import Catalog
from occadj.jobs.naming import check_contracts, named_contract, require_option
from occadj.model import Notice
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
