"""Check terms against their own arithmetic. No text is needed, so this also runs on corrected JSON."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from occadj.deliverables import derive_formula, describe_formula, shares_by_ticker
from occadj.memo.figures import compare, nearest, plain
from occadj.model import Cash, Check, Formula, PendingFraction, Security, StrikeChange, Terms
from occadj.money import CENT, HUNDRED, ONE, ZERO, agrees, dollars, places_of, rounded, trimmed

CHECK_NAMES = (
    "formula_matches_deliverable",
    "cash_in_lieu_product",
    "cash_sum",
    "cash_extension",
    "strike_table",
    "cusip_check_digit",
    "allocation_total",
)
_HALF_CENT = Decimal("0.005")
_CUSIP_LENGTH = 9


def check_terms(terms: Iterable[Terms]) -> Iterator[Check]:
    """Check the formula, strike table, cash, CUSIPs and allocations of each distinct set of terms."""
    seen: list[object] = []
    for each in terms:
        # Flex roots and futures repeat the same figures.
        figures = (
            each.deliverable,
            each.formula,
            each.multiplier,
            each.cash_in_lieu,
            each.strikes,
            each.strike_divisor,
            each.strike_rounding,
        )
        if figures not in seen:
            seen.append(figures)
            yield from filter(None, (formula_check(each), strikes_check("strike_table", each.strikes, each)))
            yield from _cash_checks(each)
            yield from _security_checks(each)


def formula_check(terms: Terms) -> Check | None:
    """Compare a printed formula with the deliverable; None if either is missing."""
    stated = terms.formula
    derived = derive_formula(terms.deliverable, terms.multiplier) if stated and stated.stated else None
    if stated is None or derived is None:
        return None
    # Over 100, whole shares need two places; over another multiplier, two places prove too little.
    places = 2 if terms.multiplier == HUNDRED else 4
    ratios = derived.coefficients
    if terms.multiplier == HUNDRED:  # Shifted, 4.6770 shares keep the zero that says how precise they are.
        ratios = {
            ticker: count.scaleb(-2) for ticker, count in shares_by_ticker(terms.deliverable or ()).items()
        }
    passed = stated.coefficients.keys() == derived.coefficients.keys() and all(
        agrees(coefficient, ratios[ticker], places)
        or _within_approximation(terms, ticker, coefficient, derived)
        for ticker, coefficient in stated.coefficients.items()
    )
    if derived.constant is not None and not _constant_agrees(
        terms, stated.constant or ZERO, derived.constant
    ):
        passed = False
    printed, recomputed = describe_formula(stated), describe_formula(derived)
    return compare("formula_matches_deliverable", "the formula", printed, recomputed, passed=passed)


def strikes_check(name: str, rows: Sequence[StrikeChange], terms: Terms) -> Check | None:
    """Compare old and new strikes with the divisor and reduction; None without rows or a divisor."""
    divisor, reduction = terms.strike_divisor, terms.strike_reduction or ZERO
    if not rows or not divisor:
        return None
    step = terms.strike_rounding or CENT
    # An eighth may itself be printed to the cent.
    slack = step / 2 + (_HALF_CENT if places_of(step) > 2 else ZERO)
    wrong = next((row for row in rows if abs(row.new - (row.old / divisor - reduction)) > slack), None)
    row = wrong or rows[-1]
    what = (
        f"the new strike for {row.old:f}"
        if wrong
        else f"all {len(rows)} new strikes, such as that for {row.old:f}"
    )
    recomputed = rounded((row.old / divisor - reduction) / step, 0) * step
    return compare(name, what, plain(row.new), plain(recomputed), passed=not wrong)


def _cash_checks(terms: Terms) -> Iterator[Check]:
    for line in terms.cash_in_lieu:
        exact = max(line.quantity * line.price - (line.fee or ZERO), ZERO)
        fee = f" less {dollars(line.fee)}" if line.fee else ""
        yield _to_the_cent(
            "cash_in_lieu_product", f"{line.quantity:f} × {dollars(line.price)}{fee}", line.amount, exact
        )
    cash = [part for part in terms.deliverable or () if isinstance(part, Cash)]
    for part in cash:
        if part.amount is not None and part.extension:
            each, shares = part.extension.per_share, part.extension.shares
            yield _to_the_cent("cash_extension", f"{dollars(each)} × {shares:f}", part.amount, each * shares)
        if part.amount is not None and part.parts:
            what = " + ".join(map(dollars, part.parts)).replace("+ -", "- ")
            yield _to_the_cent("cash_sum", what, part.amount, sum(part.parts, ZERO))
    if terms.cash_in_lieu and terms.deliverable is not None and all(part.amount is not None for part in cash):
        yield from _inclusion_checks(terms, cash)


def _to_the_cent(name: str, what: str, printed: Decimal, exact: Decimal) -> Check:
    places = max(places_of(printed), 2)
    return compare(
        name,
        what,
        dollars(printed),
        dollars(rounded(exact, places)),
        passed=abs(printed - exact) <= _HALF_CENT,
    )


def _inclusion_checks(terms: Terms, cash: list[Cash]) -> Iterator[Check]:
    """Check that the deliverable's cash includes the cash in lieu."""
    determined = sum((line.amount for line in terms.cash_in_lieu), ZERO)
    total = sum((part.amount or ZERO for part in cash), ZERO)
    pieces = [piece for part in cash for piece in part.parts]
    still_pending = any(isinstance(part, PendingFraction) for part in terms.deliverable or ())
    if not pieces and total < determined and not still_pending:
        # A fee that the lines do not show would be restated, and is reconciled there.
        if not (terms.recital and terms.recital.deliverable):
            yield compare(
                "cash_sum",
                "the cash, which must cover the cash in lieu",
                dollars(total),
                dollars(determined),
                passed=False,
            )
    elif pieces and determined not in pieces and determined != total:
        pieces += [part.amount for part in cash if part.amount and not part.parts]
        for line in terms.cash_in_lieu:
            closest = nearest(line.amount, pieces)
            passed = closest == line.amount or line.amount + (line.fee or ZERO) in pieces
            yield compare(
                "cash_sum",
                f"the cash in lieu of {line.ticker} in the sum",
                dollars(closest),
                dollars(line.amount),
                passed=passed,
            )


def _security_checks(terms: Terms) -> Iterator[Check]:
    securities = [part for part in terms.deliverable or () if isinstance(part, Security)]
    for part in securities:
        if part.cusip:
            yield compare(
                "cusip_check_digit", f"the CUSIP of {part.ticker}", part.cusip, _recomputed_cusip(part.cusip)
            )
    shares = {part.ticker: part.allocation for part in securities if part.allocation is not None}
    if shares:
        total = sum(shares.values(), ZERO)
        yield compare("allocation_total", "the allocations", f"{total:f}%", "100%", passed=total == HUNDRED)


def _recomputed_cusip(cusip: str) -> str:
    """The CUSIP with the check digit that its first eight characters give.

    `stdnum` has the same sum, but importing it loads `ssl` and `pydoc`, which takes longer than a parse.
    """
    in_capitals_and_digits = cusip.isascii() and cusip.isalnum() and cusip == cusip.upper()
    if len(cusip) != _CUSIP_LENGTH or not in_capitals_and_digits:
        return "nine letters and digits"
    values = (int(character, 36) * weight for character, weight in zip(cusip[:-1], (1, 2) * 4, strict=True))
    digit_sum = sum(value // 10 + value % 10 for value in values)
    return f"{cusip[:-1]}{-digit_sum % 10}"


def _within_approximation(terms: Terms, ticker: str, coefficient: Decimal, derived: Formula) -> bool:
    """Whether a coefficient is off by no more than the last place of an approximate fraction."""
    fractions = [part for part in terms.deliverable or () if isinstance(part, PendingFraction)]
    slack = sum(
        ONE.scaleb(-places_of(part.quantity)) / 2
        for part in fractions
        if part.ticker == ticker and part.approximate and part.quantity
    )
    return abs(coefficient - derived.coefficients[ticker]) * (terms.multiplier or ONE) <= slack


def _constant_agrees(terms: Terms, stated: Decimal, derived: Decimal) -> bool:
    """Whether the formula's cash agrees with the deliverable's.

    The formula may leave out the fees, and may have more places than the cents of the deliverable.
    """
    multiplier = terms.multiplier or ONE
    cash_fees = sum((part.fee or ZERO for part in terms.deliverable or () if isinstance(part, Cash)), ZERO)
    fraction_fees = sum(
        (p.fee or ZERO for p in terms.deliverable or () if isinstance(p, PendingFraction)), ZERO
    )
    for expected in (derived, derived + cash_fees / multiplier, derived - fraction_fees / multiplier):
        if places_of(stated) > places_of(trimmed(expected)):
            if abs(stated - expected) * multiplier < 2 * _HALF_CENT:
                return True
        elif agrees(stated, expected) and bool(stated) == bool(expected):
            return True
    return False
