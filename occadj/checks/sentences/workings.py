"""Amounts in the prose that work out to what a contract pays."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain, combinations

from occadj.checks.sentences.harmless import MENDS, TAKES_OFF
from occadj.claims.senses import Sense
from occadj.claims.sentences import Clause, Unit
from occadj.money import HUNDRED, ZERO

MOST_AMOUNTS = 10


def worked_amounts(clauses: list[Clause], is_paid: Callable[[Decimal], bool]) -> set[Decimal]:
    """The parts of a sum, or a gross amount with its fees and rates of tax."""
    taking = [clause for clause in clauses if clause.says(*TAKES_OFF, Sense.ORDINARY)]
    giving = [clause for clause in clauses if not clause.says(*TAKES_OFF, Sense.RESIZE, *MENDS)]
    sums = _few_of(amounts_in(giving, "dollars"))
    worked = {part for parts in sums if is_paid(sum(parts, ZERO)) for part in parts}
    fees, rates = amounts_in(taking, "dollars"), amounts_in(taking, "percent")
    for gross in amounts_in(clauses, "dollars"):
        cuts = {rate: gross * rate / HUNDRED for rate in rates} | {fee: fee for fee in fees if fee < gross}
        for some in _few_of(list(cuts)):
            if is_paid(gross - sum((cuts[each] for each in some), ZERO)):
                worked |= {gross, *some}
    return worked


def amounts_in(clauses: list[Clause], unit: Unit) -> list[Decimal]:
    values = (each.value for clause in clauses for each in clause.amounts if each.unit == unit and each.value)
    return list(dict.fromkeys(values))[:MOST_AMOUNTS]


def _few_of(values: list[Decimal]) -> Iterator[tuple[Decimal, ...]]:
    return chain.from_iterable(combinations(values, size) for size in (1, 2, 3))
