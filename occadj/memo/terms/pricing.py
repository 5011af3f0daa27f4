"""Attach the memo's formulas and worked examples to the terms that they price."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from occadj.deliverables import derive_formula, shares_by_ticker
from occadj.memo.checks.arithmetic import formula_check
from occadj.memo.claims import (
    Claim,
    Reader,
    SecondFormula,
    StrayFormula,
    ValueRead,
    WorkedExample,
    cut_short,
)
from occadj.memo.fields.formulas import Equation, example_quotes, holds_at_another_time
from occadj.memo.passage import Passage
from occadj.model import Example, Formula, Terms
from occadj.money import ZERO
from occadj.symbols.roots import is_flex
from occadj.symbols.tickers import same_security

_MOST_FORMULAS = 40


def with_formulas(passage: Passage, terms: list[Terms], equations: list[Equation]) -> Reader[list[Terms]]:
    """Attach formulas and examples. One root's formula also prices roots with the same deliverable."""
    priced = list(terms)
    latest: list[int] = []
    for equation in equations:
        if equation.result is None and _is_for_other_terms(passage, terms, equation, equations):
            latest = []
        elif equation.result is None:
            latest = yield from _attach_formula(passage, priced, equation)
        elif latest:
            named = [
                index for index, each in enumerate(priced) if each.symbol in equation.roots and each.formula
            ]
            yield from _attach_example(
                passage, priced, equation, latest if set(named) & set(latest) else named or latest
            )
    return priced


def with_derived_formulas(terms: list[Terms]) -> list[Terms]:
    """Give terms that have no printed formula the one that their deliverable implies."""
    return [
        each if each.formula else replace(each, formula=derive_formula(each.deliverable, each.multiplier))
        for each in terms
    ]


def _is_for_other_terms(
    passage: Passage, terms: list[Terms], formula: Equation, equations: list[Equation]
) -> bool:
    """Whether a formula is that of the period before or after the terms, printed beside their own."""
    if not 1 < len(equations) <= _MOST_FORMULAS:
        return False
    named = [each for each in terms if {each.symbol, each.previous_symbol}.intersection(formula.roots)]
    if not named or any(_prices(formula, each) for each in named):
        return False
    own = [other for other in equations if other.result is None]
    main = [each for each in named if not is_flex(each.symbol or "?")] or named
    if not all(any(each.symbol in other.roots and _prices(other, each) for other in own) for each in main):
        return False
    of_the_old_root = all(each.symbol not in formula.roots for each in named)
    return of_the_old_root or holds_at_another_time(passage, formula, named[0].effective)


def _prices(formula: Equation, terms: Terms) -> bool:
    return _fits(terms, _with_delivered_tickers(formula.formula(), terms))


def _fits(terms: Terms, formula: Formula | None) -> bool:
    check = formula_check(replace(terms, formula=formula))
    return check is None or check.passed


def _with_delivered_tickers(formula: Formula, terms: Terms) -> Formula:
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


def _attach_formula(passage: Passage, terms: list[Terms], equation: Equation) -> Reader[list[int]]:
    """Put a formula into the terms that it prices, and return their indexes."""
    named = [index for index, each in enumerate(terms) if each.symbol in equation.roots]
    named = named or [index for index, each in enumerate(terms) if each.previous_symbol in equation.roots]
    named = named or [index for index, each in enumerate(terms) if each.symbol is None]
    if not named:
        yield StrayFormula(equation.roots[0], equation.span)
        return []
    formulas = {index: _with_delivered_tickers(equation.formula(), terms[index]) for index in named}
    if len(named) > 1:
        named = [index for index in named if _fits(terms[index], formulas[index])] or named
    first, formula = terms[named[0]], formulas[named[0]]
    if passage.reaches_end(equation.end + 1) and not _is_whole(passage, first, formula, equation):
        yield cut_short("pricing formula", equation.span)
        return []
    yield ValueRead("formula", formula, equation.span)
    if first.formula and first.formula != formula and first.symbol in equation.roots:
        yield SecondFormula(replace(first, formula=formula), equation.span)
    targets = [
        index
        for index, each in enumerate(terms)
        if _deliver_the_same(each, first) and not (each.formula and each.symbol not in equation.roots)
    ]
    for index in targets:
        if not terms[index].formula or _fits(terms[index], terms[index].formula):
            terms[index] = replace(terms[index], formula=formula)
    return targets


def _is_whole(passage: Passage, terms: Terms, formula: Formula, equation: Equation) -> bool:
    """Whether a formula at the very end of the text has kept all its digits and terms."""
    derived = derive_formula(terms.deliverable, terms.multiplier)
    if not derived or formula.coefficients.keys() != derived.coefficients.keys():
        return False
    last = equation.terms[-1].ticker
    closed = f"({last})" in passage.body if last else formula.constant == derived.constant
    has_all_terms = bool(formula.constant) == bool(derived.constant)
    return has_all_terms and (closed or not passage.may_be_cut_at(equation.end))


def _deliver_the_same(one: Terms, other: Terms) -> bool:
    same_figures = one.deliverable == other.deliverable and one.multiplier == other.multiplier
    is_a_copy = one.deliverable is not None and same_figures
    return is_a_copy or _contents(one) == _contents(other)


def _contents(terms: Terms) -> object:
    if terms.deliverable is None:
        return terms.symbol
    derived = derive_formula(terms.deliverable, terms.multiplier)
    return (derived.coefficients, derived.constant) if derived else terms.deliverable


def _attach_example(
    passage: Passage, terms: list[Terms], equation: Equation, targets: list[int]
) -> Iterator[Claim]:
    formula, result = terms[targets[0]].formula, equation.result
    if formula is None or result is None:
        return
    tickers = list(formula.coefficients)
    quoted = [term.quote for term in equation.terms if term.quote is not None]
    quotes = dict(zip(tickers, quoted, strict=True)) if len(quoted) == len(tickers) else {}
    quotes |= example_quotes(passage, equation, tickers)
    addends = tuple(term.figure * (1 if term.quote is None else term.quote) for term in equation.terms)
    yield WorkedExample(addends=addends, result=result, formula=formula, quotes=quotes, span=equation.span)
    yield ValueRead("example", result, equation.span)
    if len(quotes) == len(tickers):
        for index in targets:
            terms[index] = replace(terms[index], example=Example(quotes, result))
