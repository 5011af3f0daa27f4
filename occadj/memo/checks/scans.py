"""Find the figures of a scanned memo that no check confirms, and make such a memo `partial`.

OCR misreads a digit without any sign of it. So a figure must be the standard one, or a check must confirm
every digit of it.
"""

import datetime
from collections.abc import Iterator, Sequence
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

from msgspec.structs import replace

from occadj.deliverables import shares_by_ticker, total_cash
from occadj.findings import SCAN, UNREAD
from occadj.memo.checks.status import status_of
from occadj.model import Cash, Check, Memo, Notice, PendingFraction, Security, Terms
from occadj.money import HUNDRED, ONE, exactly, places_of, rounded, trimmed
from occadj.patterns import Pattern

RESTATED = "scan_restated"
ROOT, CASH = "the root", "the cash"

Value = Decimal | datetime.date | str

_NUMBER = Pattern(r"\$?(?P<digits>\d[\d,]{0,20}(?:\.\d{1,30})?)")
_SHARE_CHECKS = ("split_ratio", "conversion_ratio", "recited_shares")
_CASH_CHECKS = ("cash_extension", "cash_sum", "settled_cash", "recited_cash", "cash_in_lieu_product")
_CASH_A_SHARE_CHECKS = ("conversion_cash", "dividend_amount")


class Figure(NamedTuple):
    """A figure, name or date of the terms, and `what` a warning calls it."""

    what: str
    value: Value

    @property
    def spelling(self) -> str:
        """The value as a warning prints it."""
        return f"{self.value:f}" if isinstance(self.value, Decimal) else str(self.value)


class _PassedChecks:
    """The checks that a memo passed, as evidence for its figures."""

    def __init__(self, checks: Sequence[Check]) -> None:
        self._passed = [check for check in checks if check.passed]

    def named(self, *names: str) -> list[Check]:
        """The passed checks with one of these names."""
        return [check for check in self._passed if check.name in names]

    def confirm(self, value: Decimal, *names: str) -> bool:
        """Whether one of these checks found the value on both of its sides."""
        return any(
            _confirms(_number(check.printed), value) and _confirms(_number(check.recomputed), value)
            for check in self.named(*names)
        )


def as_scan(memo: Memo, notices: Sequence[Notice] = ()) -> Memo:
    """The memo with `notices` and the warning of every scan; `partial` if a figure is unconfirmed."""
    warnings = [*memo.warnings, *notices]
    if listed := ", ".join(f"{figure.what} ({figure.spelling})" for figure in unconfirmed(memo)):
        finding = UNREAD(what=f"Nothing in the scan confirms {listed}. Compare with the image.")
        warnings.append(finding.as_warning())
    warnings.append(SCAN(memo=memo.label).as_warning())
    return replace(memo, warnings=tuple(warnings), status=status_of(memo.terms, memo.checks, warnings))


@exactly
def unconfirmed(memo: Memo) -> list[Figure]:
    """The figures of the memo's terms that no passed check confirms."""
    passed = _PassedChecks(memo.checks)
    figures = (
        figure
        for terms in memo.terms
        for kind in (_names, _days, _factors, _shares, _cash, _formula)
        for figure in kind(terms, passed)
    )
    restated = {check.printed for check in passed.named(RESTATED)}
    return [figure for figure in dict.fromkeys(figures) if figure.spelling not in restated]


def _names(terms: Terms, passed: _PassedChecks) -> Iterator[Figure]:
    """Every root and ticker, and each unchecked CUSIP. No arithmetic proves a name: it must be read twice."""
    yield from (Figure(ROOT, root) for root in (terms.symbol, terms.previous_symbol) if root)
    checked = {check.printed for check in passed.named("cusip_check_digit")}
    for part in terms.deliverable or ():
        if not isinstance(part, Cash) and part.ticker:
            yield Figure("the ticker", part.ticker)
        if isinstance(part, Security) and part.cusip and part.cusip not in checked:
            yield Figure("the CUSIP", part.cusip)


def _days(terms: Terms, _: _PassedChecks) -> Iterator[Figure]:
    """Every date of the terms, since no arithmetic proves one."""
    owed = terms.cash_owed_for
    days = [("the effective date", terms.effective), ("the new expiration", terms.accelerated_to)]
    if owed:
        days += [("the first day of the cash owed", owed.first), ("its last day", owed.last)]
    return (Figure(what, day) for what, day in days if day)


def _factors(terms: Terms, passed: _PassedChecks) -> Iterator[Figure]:
    """The unconfirmed multipliers, and the unconfirmed figures of the strike change."""
    multiplier, divisor, contracts = terms.multiplier, terms.strike_divisor, terms.contract_multiplier
    if multiplier and multiplier != HUNDRED:
        by_formula = bool(_formula_shares(terms).items() & shares_by_ticker(terms.deliverable or ()).items())
        if not (by_formula or passed.confirm(multiplier, "multiplier_illustration", "split_ratio")):
            yield Figure("the multiplier", multiplier)
    tabled = bool(terms.strikes and passed.named("strike_table"))
    divided = divisor is not None and (tabled or passed.confirm(divisor, "split_ratio", "strike_divisor"))
    if divisor and divisor != ONE and not divided:
        yield Figure("the strike divisor", divisor)
    follows_the_split = contracts in (ONE, divisor) or _split_confirms(terms, passed)
    if contracts and not follows_the_split:
        yield Figure("the contract multiplier", contracts)
    less = terms.strike_reduction
    in_the_table = tabled and less is not None and less == rounded(less, 2)
    if less and not (in_the_table or passed.confirm(less, "dividend_amount")):
        yield Figure("the strike reduction", less)
    if terms.strike_rounding and not tabled:
        yield Figure("the rounding of strikes", terms.strike_rounding)
    if terms.strikes and not tabled:
        yield Figure("the table of strikes", f"{len(terms.strikes)} rows")


def _formula_shares(terms: Terms) -> dict[str, Decimal]:
    """The shares that a printed formula implies."""
    if not (terms.formula and terms.formula.stated and terms.multiplier):
        return {}
    return {ticker: ratio * terms.multiplier for ticker, ratio in terms.formula.coefficients.items()}


def _split_confirms(terms: Terms, passed: _PassedChecks) -> bool:
    held = shares_by_ticker(terms.deliverable or ()).values()
    return any(passed.confirm(shares * (terms.contract_multiplier or ONE), "split_ratio") for shares in held)


def _shares(terms: Terms, passed: _PassedChecks) -> Iterator[Figure]:
    """The unconfirmed quantities and allocations."""
    deliverable = terms.deliverable or ()
    held, implied = shares_by_ticker(deliverable), _formula_shares(terms)
    for part in deliverable:
        if isinstance(part, Cash) or part.quantity is None:
            continue
        total = held.get(part.ticker or "", part.quantity)
        # The formula or the ratio proves the whole shares even where it is too short for the fraction.
        second_figure = implied.get(part.ticker or "")
        whole_proved = (
            isinstance(part, Security) and second_figure is not None and second_figure // 1 == part.quantity
        )
        standard = isinstance(part, Security) and part.quantity == HUNDRED
        by_prose = passed.confirm(total * (terms.contract_multiplier or ONE), *_SHARE_CHECKS)
        if not any((standard, whole_proved, by_prose, _confirms(second_figure, total))):
            kind = "fraction" if isinstance(part, PendingFraction) else "quantity"
            yield Figure(f"the {kind} of {part.ticker or 'a security'}", part.quantity)
        if isinstance(part, Security) and part.allocation and not passed.named("allocation_total"):
            yield Figure(f"the allocation of {part.ticker}", part.allocation)


def _confirms(second_figure: Decimal | None, value: Decimal) -> bool:
    """Whether a second figure confirms every digit of the value. It may have more places, but not fewer."""
    if second_figure is None:
        return False
    places = max(places_of(trimmed(value)), 2)
    return value in (
        second_figure,
        rounded(second_figure, places),
        rounded(second_figure, places, ROUND_DOWN),
    )


def _cash(terms: Terms, passed: _PassedChecks) -> Iterator[Figure]:
    """The unconfirmed cash, fees and cash in lieu."""
    total = total_cash(terms.deliverable or ())
    by_formula = total is not None and _confirms(_formula_cash(terms), total)
    for part in terms.deliverable or ():
        if isinstance(part, Cash) and by_formula:
            continue
        if isinstance(part, Cash) and part.amount and not _cash_proved(part.amount, passed):
            yield Figure(CASH, part.amount)
        if not isinstance(part, Security) and part.fee:
            yield Figure("the fee", part.fee)
    for line in terms.cash_in_lieu:
        # The product is rounded to the cent, so it proves the amount but not the last digits of its factors.
        if not passed.confirm(line.amount, "cash_in_lieu_product"):
            yield Figure("the cash in lieu", line.amount)
        if not passed.confirm(line.quantity, "cash_in_lieu_fraction"):
            yield Figure(f"the fraction of {line.ticker}", line.quantity)
        if not passed.confirm(line.price, "cash_in_lieu_price"):
            yield Figure(f"the price of {line.ticker}", line.price)


def _formula_cash(terms: Terms) -> Decimal | None:
    printed = terms.formula.constant if terms.formula and terms.formula.stated else None
    if printed is not None and terms.multiplier:
        return printed * terms.multiplier
    return None


def _cash_proved(amount: Decimal, passed: _PassedChecks) -> bool:
    by_the_share = any(
        _confirms((_number(check.printed) or Decimal()) * HUNDRED, amount)
        for check in passed.named(*_CASH_A_SHARE_CHECKS)
    )
    return by_the_share or passed.confirm(amount, *_CASH_CHECKS)


def _number(side: str | None) -> Decimal | None:
    found = _NUMBER.fullmatch(side or "")
    return Decimal(found["digits"].replace(",", "")) if found else None


def _formula(terms: Terms, _: _PassedChecks) -> Iterator[Figure]:
    """The figures of a printed formula that have digits beyond the deliverable's. They set the price."""
    if not (terms.formula and terms.formula.stated):
        return
    held = shares_by_ticker(terms.deliverable or ())
    for ticker, shares in _formula_shares(terms).items():
        if not _confirms(held.get(ticker), shares):
            yield Figure(f"the formula's ratio of {ticker}", terms.formula.coefficients[ticker])
    cash, constant = _formula_cash(terms), terms.formula.constant
    if cash and constant and not _confirms(total_cash(terms.deliverable or ()), cash):
        yield Figure("the formula's cash", constant)
