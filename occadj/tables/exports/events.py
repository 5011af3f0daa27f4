"""The words by which a row says that it is an exercise, an assignment or something else."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from occadj.errors import excerpt
from occadj.patterns import Pattern
from occadj.tables.cells import CellError
from occadj.tables.columns import words_of
from occadj.tables.days import trading_day
from occadj.tables.exports import names
from occadj.tables.exports.section import Section

Side = Literal["exercised", "assigned"]

_EXERCISED = Pattern(r"\b(?: exercised? | exer | exerc | exc?s | oexcs | opexc | opxrc )\b | ^(?:e|ex|x)$")
_ASSIGNED = Pattern(r"\b(?: assign(?:ed|ment)? | asgn | assgn | asn | asg | oasgn | opasn )\b | ^a$")
# The event did not stand, or has yet to happen.
_UNDONE = Pattern(r"""\b(?:
    cancel\w{0,7} | revers\w{1,3} | correct\w{0,3} | rejected | pending | not | dne | failed | void\w{0,2}
    | avoid\w{0,3}
)\b""")
# Rows that go with an exercise and repeat its option: the shares, and an index option's cash.
_LEG = Pattern(r"^ (?: you\ (?:bought|sold) | cash\ settle )")
_OPENING = Pattern(r"\b(?: [bs]to | to\ open )\b")
_OTHER = Pattern(r"""\b(?:
    buy | sell | bought | sold | bot | sld | [bs]t[oc] | trades? | trd | fill | exchtrade | booktrade | optrd
    | expir\w{1,6} | exp | oexp | opexp | lapsed? | abandon(?:ed)? | dividends? | div | interest | fees? | tax
    | journal\w{0,3} | transfer\w{0,3} | acat[ios]? | deposit | withdrawal | split | merger | oca | opca
    | symbol\ change | spin\ ?off | reorg\w{0,9} | adjustment | distribution
)\b""")
_IBKR_CODES: dict[str, Side] = {"a": "assigned", "ex": "exercised", "aex": "exercised", "mex": "exercised"}
_AS_OF = Pattern(r"(?i) \b as\ of\ (?P<day> \d[\d/-]{5,9} | [a-z]{3}[- ]\d\d?[-, ]{1,2}\d{2,4} )")
_IN_UTC = Pattern(r"\d{4}-\d\d-\d\d [T ] [\d:.]{5,18} (?: Z | \+00:?00 )")


class Events:
    """The reader for one section. `columns` are those that may name the event."""

    def __init__(self, section: Section) -> None:
        self._codes = section.columns(("code", "notescodes", "notes")) if section.layout.sections else []
        self._words = section.columns(
            (*names.EVENT, "type", "side", "buysell", "status", "outcome", "result")
        )
        self._described = section.columns(("description",))
        self.columns = self._words + self._codes
        # A broker's history has money in it, and rows of every kind.
        self.in_history = not section.is_plain or bool(section.columns(names.MONEY))
        self._is_plain = section.is_plain
        self._known: dict[tuple[str, ...], Side | None] = {}

    def side(self, cells: Sequence[str]) -> Side | None:
        """None for another known kind of row."""
        key = tuple([cells[index] for index in self.columns + self._described])
        if key not in self._known:
            self._known[key] = self._side(cells)
        return self._known[key]

    def is_no_share_leg(self, cells: Sequence[str]) -> bool:
        """An exercise or assignment without a buy or a sell. At a known broker, it must also say Option."""
        words = [words_of(cells[index]) for index in self._words]
        is_leg = any(_LEG.match(word) or _OTHER.search(word) for word in words)
        return bool(_sides_in(words)) and not is_leg and (self._is_plain or "option" in " ".join(words))

    def stated_day(self, cells: Sequence[str]) -> str | None:
        """Fidelity books an assignment a day late, and gives its own day in the action."""
        return next((found["day"] for index in self._words if (found := _AS_OF.search(cells[index]))), None)

    def _side(self, cells: Sequence[str]) -> Side | None:
        words = [words_of(cells[index]) for index in self._words if cells[index]]
        codes = {code for index in self._codes for code in cells[index].lower().split(";")}
        if any(map(_LEG.match, words)) or "do not exercise" in words:
            return None
        sides = _sides_in(words) | {_IBKR_CODES[code] for code in codes if code in _IBKR_CODES}
        is_other = bool(self._codes) or any(map(_OTHER.search, words))
        if len(sides) != 1 and self.in_history:
            sides = _sides_in([words_of(cells[index]) for index in self._described]) or sides
        said = excerpt(" ".join(filter(None, (cells[index] for index in self.columns))))
        if sides and (any(map(_UNDONE.search, words)) or "ca" in codes):
            raise CellError(f"{said} may undo another row. Remove both, or write exercised or assigned.")
        if len(sides) > 1 or not (sides or is_other):
            raise CellError(f"the action {said} is not understood. Write exercised or assigned.")
        if sides and not self.in_history:
            _refuse_contradiction(sides, words, said)
        return next(iter(sides), None)


def _refuse_contradiction(sides: set[Side], words: list[str], said: str) -> None:
    if any(map(_OPENING.search, words)):
        raise CellError(f"{said} is a trade and its end in one row. List the end alone, under its own date.")
    if sides == {"exercised"} and "short" in words:
        raise CellError(f"{said}: only a holder exercises. Write assigned for a short position.")


def day_as_of(cell: str) -> str:
    """The day that counts in "03/05/2026 as of 03/04/2026", and New York's for a time in UTC."""
    if found := _AS_OF.search(cell):
        return found["day"]
    with suppress(ValueError, OverflowError):
        return str(trading_day(datetime.datetime.fromisoformat(cell))) if _IN_UTC.fullmatch(cell) else cell
    return cell


def _sides_in(texts: list[str]) -> set[Side]:
    patterns: dict[Side, Pattern] = {"exercised": _EXERCISED, "assigned": _ASSIGNED}
    return {side for side, pattern in patterns.items() if any(map(pattern.search, texts))}
