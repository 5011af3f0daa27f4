"""The value of "Strike Prices": unchanged, reduced or divided, perhaps differently on each day."""

from decimal import Decimal
from itertools import pairwise

from msgspec import Struct

from occadj.claims.base import Gap, Reader, Span, Taken, Value
from occadj.model import StrikeChange
from occadj.money import ONE
from occadj.parsing.notation import (
    DATE,
    DOLLAR,
    NUMBER,
    UNCHANGED,
    UNDECIDED,
    sentence_end,
    to_date,
    to_decimal,
)
from occadj.parsing.passage import Passage
from occadj.parsing.values.scopes import Scope
from occadj.patterns import Pattern

CUE = Pattern(rf"""
    (?<![^ ]) (?:{DATE}[-: ]{{1,3}})?
    (?: {UNCHANGED} | (?:ALL\ |THE\ [\w, ]{{0,40}}?)? (?:STRIKES?|(?:STRIKE|SETTLEMENT)\ PRICES?)\ WILL
      | (?:REDUCED|DIVIDED)\ BY | SEE\ )
""")
_PLAIN = Pattern(rf"{UNCHANGED}(?!\ (?:ON|FOR|UNTIL)\b) | {UNDECIDED}")
_DAY_HEADING = Pattern(rf"(?<![^ ]) (?:EFFECTIVE\ )? (?P<day>{DATE}) (?:\ ?[-:,]|(?=\ STRIKE|\ NO\ ))")
REDUCTION = Pattern(
    rf"(?:REDUCED|REDUCING\ ALL\ STRIKE\ PRICES|DECREASED)\ BY\ (?:{DOLLAR})?(?P<figure>{NUMBER})(?!\ ?%)"
)
_DIVISION = Pattern(rf"(?:DIVID(?:ED|ING)\ (?:[A-Z]{{2,10}}\ ){{0,4}}?BY|DIVISOR\ OF)\ (?P<figure>{NUMBER})")
_NO_CHANGE = Pattern(rf"{UNCHANGED} | NOT\ (?:CHANGE|BE\ ADJUSTED) | REMAIN\ THE\ SAME")
_SECOND_STEP = Pattern(r"\ (?:PLUS|LESS|MINUS|NET\ OF|INCREASED|MULTIPLIED|FURTHER)\ [A-Z ]{0,30}[$.\d]")
_SEE_ELSEWHERE = Pattern(r"\b(?:TABLE|BELOW|ATTACHED|DIVISOR)\b")
_EXAMPLE = Pattern(rf"""
    OF\ (?:{DOLLAR})?(?P<old>{NUMBER}) \ (?:(?:WILL|WOULD)\ )? (?:BE\ [A-Z]+\ TO|BECOMES?)
    \ (?:{DOLLAR})?(?P<new>{NUMBER})
""")


class StrikeRule(Struct, frozen=True):
    """`divisor` is None where the words leave it to another field."""

    span: Span
    divisor: Decimal | None
    reduction: Decimal | None = None
    examples: tuple[StrikeChange, ...] = ()


def plain_extent(passage: Passage, start: int, stop: int) -> int | None:
    found = _PLAIN.match(passage.body, start, stop)
    return found.end() if found else None


def read_strike_rules(passage: Passage, start: int, end: int) -> Reader[list[tuple[Scope, StrikeRule]]]:
    if passage.body[start:end] in ("UNCHANGED", "NO CHANGE"):
        yield Value("strike_divisor", ONE, (start, end))
        return [(Scope(), StrikeRule((start, end), ONE))]
    headings = list(_DAY_HEADING.finditer(passage.masked, start, end))
    if not headings or headings[0].start() != start:
        return [(Scope(), (yield from _rule(passage, start, end)))]
    rules = []
    for heading, span in zip(headings, pairwise([*(found.start() for found in headings), end]), strict=True):
        rules.append((Scope(day=to_date(heading["day"])), (yield from _rule(passage, *span))))
    return rules


def _rule(passage: Passage, start: int, end: int) -> Reader[StrikeRule]:
    body = passage.body
    yield Taken((start, min(sentence_end(passage.masked, start), end)))
    reductions = {to_decimal(found["figure"]) for found in REDUCTION.finditer(body, start, end)}
    divisors = {to_decimal(found["figure"]) for found in _DIVISION.finditer(body, start, end)}
    unchanged = _NO_CHANGE.search(passage.masked, start, end)
    readings = len(reductions) + len(divisors) + bool(unchanged)
    if readings != 1 or not all(divisors) or _SECOND_STEP.search(passage.masked, start, end):
        if readings or not _SEE_ELSEWHERE.search(body, start, end):
            yield Gap("What happens to the strikes was not understood.", (start, end))
        return StrikeRule((start, end), None)
    examples = tuple(
        StrikeChange(to_decimal(found["old"]), to_decimal(found["new"]))
        for found in _EXAMPLE.finditer(body, start, end)
    )
    rule = StrikeRule((start, end), min(divisors, default=ONE), min(reductions, default=None), examples)
    yield Value(
        "strike_reduction" if reductions else "strike_divisor", rule.reduction or rule.divisor, (start, end)
    )
    return rule
