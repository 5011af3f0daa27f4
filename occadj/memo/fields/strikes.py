"""Read what happens to strikes: the rule under "Strike Prices", and the table of old and new strikes."""

from decimal import Decimal
from itertools import pairwise

from msgspec import Struct

from occadj.memo.claims import Consumed, Reader, Span, ValueRead, cut_short, unread
from occadj.memo.fields.values import Scope
from occadj.memo.notation import (
    DATE,
    DOLLAR,
    NUMBER,
    ROOT,
    UNCHANGED,
    UNDECIDED,
    sentence_end,
    to_date,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import StrikeChange
from occadj.money import ONE
from occadj.patterns import Match, Pattern

# The rule.
STRIKES_CUE = Pattern(rf"""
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

# The table.
_AGE = r"(?:OLD|NEW|CURRENT|EXISTING|ADJUSTED)"
_HEADING = Pattern(rf"\b(?:OLD|CURRENT|EXISTING)\ (?:(?:{_AGE}|SYMBOL|OPTION)\ ){{0,12}}STRIKES?\b")
_HEADING_WORD = rf"(?:{_AGE}|STRIKES?|PRICES?|SYMBOLS?|OPTION|\(?CONTINUED\)?|TO|-)"
_CELL = Pattern(rf"\ (?: \$?(?P<strike>{NUMBER})(?![^ ]) | {_HEADING_WORD}:?(?![^ ]) | (?P<root>{ROOT}) )")
_MORE_ROWS = Pattern(r"(?:\ \d{1,5}\.\d\d){4}")


class StrikeRule(Struct, frozen=True):
    """What the words say happens to strikes. `divisor` is None where they leave it to another field."""

    span: Span
    divisor: Decimal | None
    reduction: Decimal | None = None
    examples: tuple[StrikeChange, ...] = ()


def unchanged_extent(passage: Passage, start: int, stop: int) -> int | None:
    """Where a bare "no change" or "to be determined" ends; None if neither stands here."""
    found = _PLAIN.match(passage.body, start, stop)
    return found.end() if found else None


def read_strike_rules(passage: Passage, start: int, end: int) -> Reader[list[tuple[Scope, StrikeRule]]]:
    """Read the value of "Strike Prices": one rule, or one for each date that heads a part of it."""
    if passage.body[start:end] in ("UNCHANGED", "NO CHANGE"):
        yield ValueRead("strike_divisor", ONE, (start, end))
        return [(Scope(), StrikeRule((start, end), ONE))]
    headings = list(_DAY_HEADING.finditer(passage.masked, start, end))
    if not headings or headings[0].start() != start:
        return [(Scope(), (yield from _rule(passage, start, end)))]
    rules = []
    for heading, span in zip(headings, pairwise([*(found.start() for found in headings), end]), strict=True):
        rules.append((Scope(day=to_date(heading["day"])), (yield from _rule(passage, *span))))
    return rules


def read_strike_table(passage: Passage, roots: set[str]) -> Reader[tuple[StrikeChange, ...]]:
    """Read the table of old and new strikes, sorted; empty if there is none."""
    upper = passage.upper
    reach = upper.rfind(" STRIKE") + len(" STRIKES ")
    ages = [found for age in ("OLD ", "CURRENT ", "EXISTING ") if (found := upper.find(age, 0, reach)) >= 0]
    strikes: list[Decimal] = []
    start = end = position = min(ages, default=reach)
    while heading := _HEADING.search(upper, position, reach):
        start = start if strikes else heading.start()
        position = heading.end()
        while (cell := _CELL.match(upper, position)) and (not cell["root"] or cell["root"] in roots):
            if cell["strike"]:
                strikes.append(to_decimal(cell["strike"]))
                end = cell.end()
            position = cell.end()
        if strikes and (stray := _rows_without_heading(upper, position)):
            yield unread("The strike table is interrupted by other text.", (position, stray.end()))
    if not strikes:
        return ()
    if passage.may_be_cut_at(position):
        yield cut_short("strike table", (max(start, position - 60), position))
        strikes.pop()
    rows = _pair(strikes)
    yield Consumed((start, end))
    if len(rows) * 2 != len(strikes):
        yield unread("The strike table has a strike without its partner.", (start, position))
    yield ValueRead("strikes", f"{len(rows)} rows", (start, position))
    return tuple(sorted(set(rows), key=lambda row: (row.old, row.new)))


def _rule(passage: Passage, start: int, end: int) -> Reader[StrikeRule]:
    body = passage.body
    yield Consumed((start, min(sentence_end(passage.masked, start), end)))
    reductions = {to_decimal(found["figure"]) for found in REDUCTION.finditer(body, start, end)}
    divisors = {to_decimal(found["figure"]) for found in _DIVISION.finditer(body, start, end)}
    unchanged = _NO_CHANGE.search(passage.masked, start, end)
    readings = len(reductions) + len(divisors)
    if unchanged:
        readings += 1
    if readings != 1 or not all(divisors) or _SECOND_STEP.search(passage.masked, start, end):
        if readings or not _SEE_ELSEWHERE.search(body, start, end):
            yield unread("What happens to the strikes was not understood.", (start, end))
        return StrikeRule((start, end), None)
    examples = tuple(
        StrikeChange(to_decimal(found["old"]), to_decimal(found["new"]))
        for found in _EXAMPLE.finditer(body, start, end)
    )
    rule = StrikeRule((start, end), min(divisors, default=ONE), min(reductions, default=None), examples)
    yield ValueRead(
        "strike_reduction" if reductions else "strike_divisor", rule.reduction or rule.divisor, (start, end)
    )
    return rule


def _rows_without_heading(upper: str, position: int) -> Match | None:
    stray = _MORE_ROWS.search(upper, position, position + 300)
    return None if stray and _HEADING.search(upper, position, stray.start()) else stray


def _pair(strikes: list[Decimal]) -> list[StrikeChange]:
    """Pair by order alone, never by the divisor, so that checking against the divisor proves something.

    Old strikes rise, and a new one is below its old one: each rising run is followed by its new values.
    """
    rows: list[StrikeChange] = []
    start = 0
    while start < len(strikes):
        middle = start + 1
        while middle < len(strikes) and strikes[middle] > strikes[middle - 1]:
            middle += 1
        end = 2 * middle - start
        rows += map(StrikeChange, strikes[start:middle], strikes[middle:end])
        start = end
    return rows
