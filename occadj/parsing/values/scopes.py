"""Values that hold for some roots or from some day only: `NBGG1: …`, `4-13-17 - …`."""

import datetime
from collections.abc import Sequence
from typing import TypeVar

from msgspec import Struct

from occadj.model import SymbolChange
from occadj.symbols.roots import without_flex_prefix

Value = TypeVar("Value")


class Scope(Struct, frozen=True):
    roots: tuple[str, ...] = ()
    day: datetime.date | None = None


_EVERYWHERE = Scope()


def pick(
    values: Sequence[tuple[Scope, Value]], names: Sequence[str], day: datetime.date | None
) -> list[Value]:
    """The values that hold on a day for a root, which goes by `names`, best name first."""
    if len(values) == 1 and values[0][0] == _EVERYWHERE:
        return [values[0][1]]
    named: list[tuple[Scope, Value]] = []
    for name in names:
        named = named or [entry for entry in values if name in entry[0].roots]
    named = named or [entry for entry in values if not entry[0].roots]
    begun = [entry for entry in named if not (entry[0].day and day and entry[0].day > day)]
    latest = max((scope.day for scope, _ in begun if scope.day), default=None)
    return [value for scope, value in begun if scope.day == latest]


def names_of(change: SymbolChange, changes: Sequence[SymbolChange]) -> list[str]:
    """The names by which a memo may speak of one root: its own, its old and next, and without flex."""
    names = [change.symbol]
    if not any(other.symbol == change.previous_symbol and other.previous_symbol for other in changes):
        names.append(change.previous_symbol)
    if not change.previous_symbol:
        names += [other.symbol for other in changes if other.previous_symbol == change.symbol]
    known = [name for name in names if name]
    return known + [without_flex_prefix(name) for name in known]
