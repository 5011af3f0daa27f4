"""The multiplier against its illustration: "100 (e.g., a premium of 1.50 yields $150)"."""

from occadj.checks.figures import compare, nearest, plain
from occadj.money import quotient
from occadj.parsing.notation import DOLLAR, NUMBER, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.numbers import Figure
from occadj.patterns import Pattern

_ILLUSTRATION = Pattern(rf"""
    \ \$?(?P<points>{NUMBER})\ (?:WILL\ )?(?:YIELDS?|EQUALS?|=)\ {DOLLAR}(?P<dollars>{NUMBER})
""")


def check_illustration(passage: Passage, multiplier: Figure) -> None:
    """One illustration that agrees proves the figure; OCC's slips in a second one only warn."""
    if not multiplier.value or multiplier.end - multiplier.start < len("1 (1 = $1)"):
        return
    implied = [
        quotient(to_decimal(found["dollars"]), points)
        for found in _ILLUSTRATION.finditer(passage.body, multiplier.start, multiplier.end)
        if (points := to_decimal(found["points"]))
    ]
    if not implied:
        return
    closest = nearest(multiplier.value, implied)
    passed = closest == multiplier.value
    passage.checks.append(
        compare("multiplier_illustration", "the multiplier", plain(multiplier.value), plain(closest), passed)
    )
    if passed and len(set(implied)) > 1:
        passage.warn(
            "illustration", "One illustration of the multiplier is off.", multiplier.start, multiplier.end
        )
