"""The columns of a user's own file, to stand beside the new ones."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from occadj.patterns import Pattern
from occadj.tables.positions import Holding

# Leading zeros and long runs of digits are account numbers, which must stay text.
_PLAIN_NUMBER = Pattern(r"-? (?: 0 | [1-9]\d{0,6} ) (?: \.\d{1,8} )?")


class OwnColumns:
    """Sections and files may differ in their headers; each name gets one column."""

    def __init__(self, holdings: Iterable[Holding]) -> None:
        self._names: dict[str, int] = {}
        self._places: dict[tuple[tuple[str, ...], int], list[int]] = {}
        for header, width in dict.fromkeys((each.header, len(each.cells)) for each in holdings):
            names = _distinct([*header, *[""] * (width - len(header))])
            self._places[header, width] = [self._names.setdefault(name, len(self._names)) for name in names]

    def names_beside(self, taken: Iterable[str]) -> list[str]:
        ours = set(taken)
        return [f"{name} (file)" if name in ours else name for name in self._names]

    def cells(self, holding: Holding) -> list[str | Decimal | None]:
        row: list[str | Decimal | None] = [None] * len(self._names)
        for place, cell in zip(self._places[holding.header, len(holding.cells)], holding.cells, strict=False):
            row[place] = Decimal(cell) if _PLAIN_NUMBER.fullmatch(cell) else cell or None
        return row


def _distinct(header: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for number, name in enumerate(header, start=1):
        seen[name] += 1
        names.append(f"column {number}" if not name else name if seen[name] == 1 else f"{name} {seen[name]}")
    return names
