"""Check what a memo's header, form and pricing section state twice: roots, dates and examples."""

import datetime
from collections.abc import Iterator

from occadj.findings import ILLUSTRATION
from occadj.memo.checks.arithmetic import formula_check, strikes_check
from occadj.memo.claims import (
    ChangeDates,
    Divisors,
    FindingAt,
    Illustration,
    NewExpiration,
    Reading,
    SecondFormula,
    StrayFormula,
    StrikeExamples,
    SymbolRemains,
    WorkedExample,
    unread,
)
from occadj.memo.figures import compare, nearest, plain
from occadj.model import Check, Product, SymbolChange, Terms
from occadj.money import ZERO, agrees, cents, places_of, rounded


def check_announced_date(reading: Reading) -> Iterator[Check]:
    """Compare the date under the subject with the effective date of the terms.

    A cash-in-lieu settlement is exempt: it is determined on the memo's own date, whatever the header says.
    """
    days, announced = {each.effective for each in reading.terms if each.effective}, reading.announced_date
    if announced and days and "cash_in_lieu_settlement" not in reading.events:
        passed = announced in days or any(change.effective == announced for change in reading.announced)
        body = announced if announced in days else min(days)
        yield compare(
            "effective_date", "the date under the subject", str(announced), str(body), passed=passed
        )


def check_remaining_symbols(reading: Reading) -> Iterator[Check]:
    """Check that each "A remains B" names the same root twice."""
    for claim in reading.claims(SymbolRemains):
        yield compare("remaining_symbol", "the symbol that remains", claim.after, claim.before)


def check_strike_rules(reading: Reading) -> Iterator[Check]:
    """Compare the words about the strikes with the dates, the divisor and their own examples."""
    for days in reading.claims(ChangeDates):
        strikes, deliverables = (", ".join(map(str, each)) for each in (days.strikes, days.deliverables))
        yield compare("effective_date", "the dates of the strike changes", strikes, deliverables)
    for divisors in reading.claims(Divisors):
        printed, worded = divisors.printed, divisors.worded
        yield compare(
            "strike_divisor", "the strike divisor", plain(printed), plain(worded), passed=printed == worded
        )
    for examples in reading.claims(StrikeExamples):
        if check := strikes_check("strike_example", examples.rows, examples.terms):
            yield check


def check_illustrations(reading: Reading) -> Iterator[Check | FindingAt]:
    """Compare the multiplier with its illustrations, such as "1.50 yields $150".

    One that agrees proves the multiplier, so a typing error in a second one only warns.
    """
    for claim in reading.claims(Illustration):
        closest = nearest(claim.multiplier, claim.implied)
        passed = closest == claim.multiplier
        yield compare(
            "multiplier_illustration",
            "the multiplier",
            plain(claim.multiplier),
            plain(closest),
            passed=passed,
        )
        if passed and len(set(claim.implied)) > 1:
            yield FindingAt(ILLUSTRATION(), claim.span)


def check_new_expirations(reading: Reading) -> Iterator[Check]:
    """Check that each mention of a product's accelerated expiration gives the same date."""
    first: dict[Product, datetime.date] = {}
    for claim in reading.claims(NewExpiration):
        for other in filter(None, (claim.cutoff, first.get(claim.product))):
            yield compare("acceleration_date", "the new expiration", str(claim.day), str(other))
        first.setdefault(claim.product, claim.day)


def check_announced_symbols(reading: Reading) -> Iterator[Check | FindingAt]:
    """Compare the roots in the subject with those of the terms.

    A root that the body replaces by another is a conflict. One that it omits is unread.
    """
    terms = reading.terms
    if not reading.announced:
        return
    given = {(each.symbol, each.previous_symbol) for each in terms}
    names = {name for pair in given for name in pair}
    announced = {name for change in reading.announced for name in (change.symbol, change.previous_symbol)}
    missing = [
        change
        for change in reading.announced
        if not ({(change.symbol, change.previous_symbol), (change.symbol, None)} & given)
        and (change.previous_symbol or change.symbol not in names)
    ]
    unannounced = [
        each for each in terms if not {each.symbol, each.previous_symbol or each.symbol} <= announced
    ]
    contradicted = [
        change
        for change in missing
        if change.symbol and any(each.product == change.product for each in unannounced)
    ]
    for change in missing:
        if change.symbol and change not in contradicted:
            yield unread(f"{change.symbol} is announced in the subject, but is given no terms.")
    if contradicted or not missing:
        printed = _listed(contradicted or reading.announced)
        body = _listed(unannounced if contradicted else terms)
        yield (compare("subject_symbols", "the subject's symbols", printed, body, passed=not contradicted))


def check_pricing_section(reading: Reading) -> Iterator[Check]:
    """Check formulas for roots that have no terms, second formulas, and worked examples."""
    for stray in reading.claims(StrayFormula):
        symbols = "/".join(dict.fromkeys(each.symbol or "" for each in reading.terms))
        yield compare("formula_symbol", "the formula's symbol", stray.root, symbols, passed=False)
    yield from filter(None, (formula_check(second.terms) for second in reading.claims(SecondFormula)))
    yield from map(_example_check, reading.claims(WorkedExample))


def _listed(changes: list[SymbolChange] | list[Terms]) -> str:
    """The changes in words, each once: "ABC to ABC1, XYZ"."""
    names = []
    for each in changes:
        if each.previous_symbol:
            names.append(f"{each.previous_symbol} to {each.symbol or 'a root not yet chosen'}")
        else:
            names.append(each.symbol or "?")
    return ", ".join(dict.fromkeys(names))


def _example_check(example: WorkedExample) -> Check:
    """Check that a worked example adds up, and is the formula at the prices that the prose assumes."""
    addends, result, formula, quotes = example.addends, example.result, example.formula, example.quotes
    total = sum(addends, ZERO)
    places = places_of(result)
    passed = result in (rounded(total, places), sum(map(cents, addends), ZERO))
    if len(quotes) == len(formula.coefficients):
        expected = [coefficient * quotes[ticker] for ticker, coefficient in formula.coefficients.items()]
        expected += [formula.constant] if formula.constant else []
        if len(expected) == len(addends):
            passed = passed and all(map(agrees, sorted(addends), sorted(expected)))
        else:
            passed = passed and result == rounded(sum(expected, ZERO), places)
        if not passed and rounded(total, places) == result:
            printed, recomputed = (" + ".join(map(plain, side)) for side in (addends, expected))
            return compare("worked_example", "the worked example's terms", printed, recomputed, passed=False)
    return compare(
        "worked_example", "the worked example", plain(result), plain(rounded(total, places)), passed=passed
    )
