"""The illustration of a multiplier: "100 (e.g., a premium of 1.50 yields $150)"."""

from collections.abc import Iterator

from occadj.claims.figures import Illustration
from occadj.money import quotient
from occadj.parsing.notation import DOLLAR, NUMBER, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.numbers import Figure
from occadj.patterns import Pattern

_ILLUSTRATION = Pattern(rf"""
    \ \$?(?P<points>{NUMBER})\ (?:WILL\ )?(?:YIELDS?|EQUALS?|=)\ {DOLLAR}(?P<dollars>{NUMBER})
""")


def read_illustration(passage: Passage, multiplier: Figure) -> Iterator[Illustration]:
    if not multiplier.value or multiplier.end - multiplier.start < len("1 (1 = $1)"):
        return
    implied = [
        quotient(to_decimal(found["dollars"]), points)
        for found in _ILLUSTRATION.finditer(passage.body, multiplier.start, multiplier.end)
        if (points := to_decimal(found["points"]))
    ]
    if implied:
        yield Illustration(multiplier.value, tuple(implied), (multiplier.start, multiplier.end))
