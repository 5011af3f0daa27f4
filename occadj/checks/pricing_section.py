"""The memo's formulas against its roots, and its worked examples against the formulas."""

from collections.abc import Iterator

from occadj.checks.arithmetic import formula_check
from occadj.checks.figures import agrees, compare, plain
from occadj.claims.base import Reading
from occadj.claims.figures import SecondFormula, StrayFormula, WorkedExample
from occadj.model import Check
from occadj.money import ZERO, cents, places_of, rounded


def check_pricing_section(reading: Reading) -> Iterator[Check]:
    for stray in reading.claims(StrayFormula):
        symbols = "/".join(dict.fromkeys(each.symbol or "" for each in reading.terms))
        yield compare("formula_symbol", "the formula's symbol", stray.root, symbols, False)
    yield from filter(None, (formula_check(second.terms) for second in reading.claims(SecondFormula)))
    yield from map(_example_check, reading.claims(WorkedExample))


def _example_check(example: WorkedExample) -> Check:
    """The line must add up, and must be the formula at the prices that the prose supposes."""
    legs, result, formula, quotes = example.legs, example.result, example.formula, example.quotes
    total = sum(legs, ZERO)
    places = places_of(result)
    passed = result in (rounded(total, places), sum(map(cents, legs), ZERO))
    if len(quotes) == len(formula.coefficients):
        expected = [coefficient * quotes[ticker] for ticker, coefficient in formula.coefficients.items()]
        expected += [formula.constant] if formula.constant else []
        if len(expected) == len(legs):
            passed = passed and all(map(agrees, sorted(legs), sorted(expected)))
        else:
            passed = passed and result == rounded(sum(expected, ZERO), places)
        if not passed and rounded(total, places) == result:
            printed, recomputed = (" + ".join(map(plain, side)) for side in (legs, expected))
            return compare("worked_example", "the worked example's terms", printed, recomputed, False)
    return compare(
        "worked_example", "the worked example", plain(result), plain(rounded(total, places)), passed
    )
