"""Find columns by their header names."""

from collections.abc import Iterable, Sequence
from functools import lru_cache


@lru_cache(maxsize=1024)
def key_of(name: str) -> str:
    """A name without case, spaces or punctuation: "Qty (Quantity)" is `qtyquantity`."""
    return "".join(filter(str.isalnum, name.lower()))


def words_of(cell: str) -> str:
    return " ".join(cell.lower().replace("_", " ").split())


def header_keys(cells: Iterable[str]) -> list[str]:
    return list(map(key_of, cells))


def column(keys: Sequence[str], names: Sequence[str]) -> int | None:
    """The column of the first of `names` that is there."""
    return next((keys.index(name) for name in names if name in keys), None)


def cell_at(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""
