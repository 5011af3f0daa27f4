"""The table of old and new strikes, in rows or in stacked columns, over any number of pages."""

from decimal import Decimal

from occadj.claims.base import Cut, Gap, Reader, Taken, Value
from occadj.model import StrikeChange
from occadj.parsing.notation import NUMBER, ROOT, to_decimal
from occadj.parsing.passage import Passage
from occadj.patterns import Match, Pattern

_AGE = r"(?:OLD|NEW|CURRENT|EXISTING|ADJUSTED)"
_HEADING = Pattern(rf"\b(?:OLD|CURRENT|EXISTING)\ (?:(?:{_AGE}|SYMBOL|OPTION)\ ){{0,12}}STRIKES?\b")
_HEADING_WORD = rf"(?:{_AGE}|STRIKES?|PRICES?|SYMBOLS?|OPTION|\(?CONTINUED\)?|TO|-)"
_CELL = Pattern(rf"\ (?: \$?(?P<strike>{NUMBER})(?![^ ]) | {_HEADING_WORD}:?(?![^ ]) | (?P<root>{ROOT}) )")
_MORE_ROWS = Pattern(r"(?:\ \d{1,5}\.\d\d){4}")


def read_strike_table(passage: Passage, roots: set[str]) -> Reader[tuple[StrikeChange, ...]]:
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
            yield Gap("The strike table is interrupted by other text.", (position, stray.end()))
    if not strikes:
        return ()
    if passage.may_be_cut_at(position):
        yield Cut("strike table", (max(start, position - 60), position))
        strikes.pop()
    rows = _pair(strikes)
    yield Taken((start, end))
    if len(rows) * 2 != len(strikes):
        yield Gap("The strike table has a strike without its partner.", (start, position))
    yield Value("strikes", f"{len(rows)} rows", (start, position))
    return tuple(sorted(set(rows), key=lambda row: (row.old, row.new)))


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
