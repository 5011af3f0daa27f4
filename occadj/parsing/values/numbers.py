"""The value of a multiplier or divisor: a figure or a word, and the illustration after it."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from occadj.parsing.notation import NUMBER, ROOTS, UNCHANGED, UNDECIDED, skip, split_roots, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.scopes import Scope
from occadj.patterns import Match, Pattern, any_of

_FACTORS = {"DOUBLED": 2, "TRIPLED": 3, "QUADRUPLED": 4, "QUINTUPLED": 5}
_TIMES = r"(?:MULTIPLIED\ BY|INCREASED\ BY\ A\ FACTOR\ OF)\ "
_WORDS = rf"{UNCHANGED} | {any_of(*_FACTORS)} | {UNDECIDED}"
_VALUE = Pattern(rf"""
    (?: {_TIMES} | \$ )? (?P<figure>{NUMBER}) (?![-/%)\w]) (?:\ (?:TIMES|FOR\ 1)\b)? | (?P<words>{_WORDS})
""")
_ROOTS_FIRST = Pattern(rf"(?P<roots>{ROOTS}) (?:\ ?:\ ?|\ -\ )")
CUE = Pattern(rf"""
    (?<![^ ]) (?<!BY\ |OF\ |TO\ ) (?<![=+]\ )
    (?: {_WORDS} | {_TIMES} | {NUMBER} (?=$|\ (?:[\d$(\[]|NO\b|NEW\b|STRIKE|CONTRACT|DELIVERABLE|OPTION)) )
""")


class Figure(Struct, frozen=True):
    """`value` is None for "unchanged" and for "to be determined"."""

    value: Decimal | None
    unchanged: bool
    start: int
    end: int


def extent(passage: Passage, start: int, stop: int) -> int | None:
    return max((figure.end for _, figure in read_figures(passage, start, stop)), default=None)


def read_figures(passage: Passage, start: int, stop: int) -> Iterator[tuple[Scope, Figure]]:
    """One figure, or one for each root: `ABC: 100 ABC1: 150`."""
    body = passage.body
    if found := _VALUE.match(body, start, stop):
        yield Scope(), _figure(passage, found, stop)
        return
    while (roots := _ROOTS_FIRST.match(body, start, stop)) and (
        found := _VALUE.match(body, roots.end(), stop)
    ):
        figure = _figure(passage, found, stop)
        yield Scope(tuple(split_roots(roots["roots"]))), figure
        start = skip(body, figure.end, " .,;")


def _figure(passage: Passage, found: Match, stop: int) -> Figure:
    end = found.end()
    opening = skip(passage.body, end)
    if passage.masked.startswith("[_", opening, stop):
        end = passage.masked.index("]", opening) + 1
    words = found["words"] or ""
    value = to_decimal(found["figure"]) if found["figure"] else Decimal(_FACTORS.get(words, 0)) or None
    return Figure(value, "CHANGE" in words, found.start(), end)
