"""Find columns by their header names."""

from collections.abc import Sequence


def header_keys(cells: Sequence[str]) -> list[str]:
    """Header names without case, spaces or punctuation: "Qty (Quantity)" is `qtyquantity`."""
    return ["".join(filter(str.isalnum, cell.lower())) for cell in cells]


def column(keys: Sequence[str], names: Sequence[str]) -> int | None:
    """The column of the first of `names` that is there."""
    return next((keys.index(name) for name in names if name in keys), None)


def cell_at(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""
