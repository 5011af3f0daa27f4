"""The columns that state an option's terms one by one: its expiration, strike, right, size and kind."""

import datetime
from collections.abc import Sequence
from decimal import Decimal

from occadj.errors import excerpt
from occadj.money import HUNDRED
from occadj.patterns import Pattern
from occadj.symbols.options import is_strike, parse_root
from occadj.tables.cells import BLANKS, CellError, is_yes, readings_of_number
from occadj.tables.days import either_day
from occadj.tables.exports import names
from occadj.tables.exports.descriptions import ADJUSTED, Facts
from occadj.tables.exports.export import Export
from occadj.tables.exports.section import Section

_MAY_HOLD_RIGHT = ("side", "positiontype", "option", "contract")
_ROLES = (
    *(names.ROOT, names.UNDERLYING, names.EXPIRATION, names.EXPIRATION_PARTS, names.STRIKE, names.RIGHT),
    *(names.KIND, names.MULTIPLIER, names.SIZE, names.DELIVERABLE, names.ADJUSTED, names.CURRENCY),
    _MAY_HOLD_RIGHT,
)
_RIGHTS = {"c": "call", "p": "put"}
_RIGHT_WORD = Pattern(r"""(?i)
    (?: (?:long|short|naked|cash\Wsecured|equity|index|option) \W{1,3} )?
    (?P<right>call|put)s? (?:\ options?)?
""")
_OPTION_KIND = Pattern(r"(?i) option | ^(?:opt|optn|op|fop|fsfop)$")
_FUTURES_KIND = Pattern(r"(?i) fut | ^(?:fop|fsfop)$")
_LOOKALIKE_KIND = Pattern(
    r"(?i) war | warrants? | rights? | bonds? | fixed\ income | iopt | structured\ products?"
)
_FRIDAY = 4
_EMPTY = BLANKS | {"0", "0.0", "0.00", "$0.00", "0,00", "0.000", "0.0000", "unknown"}


class TermColumns:
    def __init__(self, export: Export, section: Section) -> None:
        self._export, self._section = export, section
        self._of_role = {role: section.columns(role) for role in _ROLES}
        self.columns = sorted({index for indexes in self._of_role.values() for index in indexes})

    def cells(self, cells: Sequence[str], role: tuple[str, ...]) -> list[str]:
        return [cells[index] for index in self._of_role[role] if cells[index].lower() not in _EMPTY]

    def read(self, cells: Sequence[str], hint: Facts) -> Facts:
        """`hint` is what the symbol says. It settles a cell that could be read in two ways."""
        sizes = [_number(cell) for cell in self.cells(cells, names.SIZE)]
        flagged = any(
            is_yes(cell) or ADJUSTED.search(f" {cell}") for cell in self.cells(cells, names.ADJUSTED)
        )
        marked = any(ADJUSTED.search(f" {cell}") for cell in self.cells(cells, names.KIND))
        roots = [parse_root(cell) for cell in self.cells(cells, names.ROOT)]
        return Facts(
            next(iter(roots), None),
            self._expiration(cells, hint.expiration),
            self._right(cells),
            self._strike(cells, hint.strike),
            next(map(_number, self.cells(cells, names.MULTIPLIER)), None),
            next(iter(self.cells(cells, names.DELIVERABLE)), None),
            adjusted=flagged or marked or None in roots or not {None, HUNDRED}.issuperset(sizes),
        )

    def shows_option(self, cells: Sequence[str]) -> bool:
        kinds = self.cells(cells, names.KIND)
        if self.cells(cells, names.STRIKE) or self._right(cells) or any(map(_OPTION_KIND.search, kinds)):
            return True
        # Futures and bonds end too.
        sizes = [_number(cell) for cell in self.cells(cells, names.MULTIPLIER)]
        return (
            bool(self.cells(cells, names.EXPIRATION)) and HUNDRED in sizes and not self.is_on_futures(cells)
        )

    def is_lookalike(self, cells: Sequence[str]) -> bool:
        """A warrant has a strike, and a bond a call date."""
        return any(map(_LOOKALIKE_KIND.fullmatch, self.cells(cells, names.KIND)))

    def is_on_futures(self, cells: Sequence[str]) -> bool:
        return any(map(_FUTURES_KIND.search, self.cells(cells, names.KIND)))

    def _right(self, cells: Sequence[str]) -> str | None:
        """A lone C among the kinds may be cash, unless there is a strike."""
        kinds = self.cells(cells, names.KIND)
        lettered = self.cells(cells, names.RIGHT) + (kinds if self.cells(cells, names.STRIKE) else [])
        for cell in (*lettered, *kinds, *self.cells(cells, _MAY_HOLD_RIGHT)):
            if found := _RIGHT_WORD.fullmatch(cell):
                return found["right"].lower()
        return next((_RIGHTS[cell.lower()] for cell in lettered if cell.lower() in _RIGHTS), None)

    def _strike(self, cells: Sequence[str], hint: Decimal | None) -> Decimal | None:
        cell = next(iter(self.cells(cells, names.STRIKE)), "")
        osi_digits = len(cell) == 8 and cell.isdigit()
        readings = (Decimal(f"{cell}E-3"),) if osi_digits else readings_of_number(cell)
        values = list(dict.fromkeys(value for value in readings if value))
        if hint and (hint in values or hint * 1000 in values):
            return hint
        values = list(filter(is_strike, values))
        if len(values) > 1 and not self._export.has_decimal_point:
            raise CellError(
                f"the strike {excerpt(cell)} could be {values[0]} or {values[1]}. "
                "Write it without separators.",
                "either strike",
            )
        return next(iter(values), None)

    def _expiration(self, cells: Sequence[str], hint: datetime.date | None) -> datetime.date | None:
        whole = self.cells(cells, names.EXPIRATION)
        cell = whole[0] if whole else "-".join(self.cells(cells, names.EXPIRATION_PARTS))
        cell = f"20{cell}" if len(cell) == 6 and cell.isdigit() else cell
        days = [day for day in self._export.days(self._section, cell) if 2000 <= day.year < 2100]
        if hint in days:
            return hint
        if len(days) < 2 or hint:
            return next(iter(days), None)
        # Most options expire on a Friday, none on a Sunday, and most files put the month first.
        month_first, day_first = (day.weekday() for day in days)
        if month_first == _FRIDAY != day_first:
            return days[0]
        if day_first == _FRIDAY < month_first:
            return days[1]
        raise CellError(f"{either_day(cell)} Write it as 2021-01-15.", "either expiration")


def _number(cell: str) -> Decimal | None:
    point, comma = readings_of_number(cell.lower().removeprefix("x").removesuffix("x"))
    return comma if comma == HUNDRED else point or comma or None
