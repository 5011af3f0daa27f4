"""Attach the memo's formulas and worked examples to the terms that they price."""

from decimal import Decimal

from msgspec.structs import replace

from occadj.checks.arithmetic import formula_check
from occadj.checks.figures import agrees, compare, plain
from occadj.deliverables import derive_formula, describe_formula, shares_by_ticker
from occadj.model import Check, Example, Formula, Terms
from occadj.money import ZERO, cents, places_of, rounded
from occadj.parsing.passage import Passage
from occadj.parsing.values.formulas import Equation, example_quotes
from occadj.symbols.tickers import same_security


def with_formulas(passage: Passage, terms: list[Terms], equations: list[Equation]) -> list[Terms]:
    """A formula printed for one root also prices the roots that have the same deliverable."""
    priced = list(terms)
    latest: list[int] = []
    for equation in equations:
        if equation.result is None:
            latest = _attach_formula(passage, priced, equation)
        elif latest:
            named = [
                index for index, each in enumerate(priced) if each.symbol in equation.roots and each.formula
            ]
            _attach_example(
                passage, priced, equation, latest if set(named) & set(latest) else named or latest
            )
    return priced


def with_derived_formulas(terms: list[Terms]) -> list[Terms]:
    return [
        each if each.formula else replace(each, formula=derive_formula(each.deliverable, each.multiplier))
        for each in terms
    ]


def _attach_formula(passage: Passage, terms: list[Terms], equation: Equation) -> list[int]:
    named = [index for index, each in enumerate(terms) if each.symbol in equation.roots]
    named = named or [index for index, each in enumerate(terms) if each.previous_symbol in equation.roots]
    named = named or [index for index, each in enumerate(terms) if each.symbol is None]
    if not named:
        symbols = "/".join(dict.fromkeys(each.symbol or "" for each in terms))
        passage.checks.append(
            compare("formula_symbol", "the formula's symbol", equation.roots[0], symbols, False)
        )
        return []
    formulas = {index: _respelt(equation.formula(), terms[index]) for index in named}
    if len(named) > 1:
        named = [index for index in named if _fits(terms[index], formulas[index])] or named
    first, formula = terms[named[0]], formulas[named[0]]
    if passage.reaches_end(equation.end + 1) and not _is_whole(passage, first, formula, equation):
        return []
    passage.cite(
        "formula", describe_formula(formula) if passage.explain else "", equation.start, equation.end
    )
    if first.formula and first.formula != formula and first.symbol in equation.roots:
        # A second formula for the same terms must hold too.
        check = formula_check(replace(first, formula=formula))
        passage.checks += [check] if check else []
    contents = _contents(first)
    targets = [
        index
        for index, each in enumerate(terms)
        if _contents(each) == contents and not (each.formula and each.symbol not in equation.roots)
    ]
    for index in targets:
        if not terms[index].formula or _fits(terms[index], terms[index].formula):
            terms[index] = replace(terms[index], formula=formula)
    return targets


def _is_whole(passage: Passage, terms: Terms, formula: Formula, equation: Equation) -> bool:
    """A formula at the very end of the text may have lost digits or terms."""
    derived = derive_formula(terms.deliverable, terms.multiplier)
    if derived and formula.coefficients.keys() == derived.coefficients.keys():
        last = equation.terms[-1].ticker
        closed = f"({last})" in passage.body if last else formula.constant == derived.constant
        if bool(formula.constant) == bool(derived.constant) and (
            closed or not passage.may_be_cut_at(equation.end)
        ):
            return True
    passage.doubt("The text ends inside the pricing formula.", equation.start, equation.end)
    return False


def _fits(terms: Terms, formula: Formula | None) -> bool:
    check = formula_check(replace(terms, formula=formula))
    return check is None or check.passed


def _contents(terms: Terms) -> object:
    if terms.deliverable is None:
        return terms.symbol
    derived = derive_formula(terms.deliverable, terms.multiplier)
    return (derived.coefficients, derived.constant) if derived else terms.deliverable


def _respelt(formula: Formula, terms: Terms) -> Formula:
    """Spell the formula's tickers as the deliverable does, which leaves out "when issued"."""
    delivered = shares_by_ticker(terms.deliverable or ())
    if formula.coefficients.keys() <= delivered.keys():
        return formula
    coefficients: dict[str, Decimal] = {}
    for ticker, coefficient in formula.coefficients.items():
        spelling = next(
            (other for other in delivered if same_security(ticker.removesuffix(" WI"), other)), ticker
        )
        coefficients[spelling] = coefficients.get(spelling, ZERO) + coefficient
    return replace(formula, coefficients=coefficients)


def _attach_example(passage: Passage, terms: list[Terms], equation: Equation, targets: list[int]) -> None:
    formula, result = terms[targets[0]].formula, equation.result
    if formula is None or result is None:
        return
    tickers = list(formula.coefficients)
    quoted = [term.quote for term in equation.terms if term.quote is not None]
    quotes = dict(zip(tickers, quoted, strict=True)) if len(quoted) == len(tickers) else {}
    quotes |= example_quotes(passage, equation, tickers)
    passage.checks.append(_example_check(equation, result, formula, quotes))
    passage.cite("example", result, equation.start, equation.end)
    if len(quotes) == len(tickers):
        for index in targets:
            terms[index] = replace(terms[index], example=Example(quotes, result))


def _example_check(
    equation: Equation, result: Decimal, formula: Formula, quotes: dict[str, Decimal]
) -> Check:
    """The line must add up, and must be the formula at the prices that the prose supposes."""
    legs = [term.figure * (1 if term.quote is None else term.quote) for term in equation.terms]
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
