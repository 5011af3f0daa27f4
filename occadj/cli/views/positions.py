"""The view of `positions`."""

from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    CAUTION,
    FAINT,
    Cell,
    figure,
    grid,
    notices,
    plural,
    sections,
    source_line,
    text,
)
from occadj.cli.views.price import moneyness
from occadj.jobs.valuing import Position, PositionTotals
from occadj.model import Notice

_MARKS = {"memo": "*", "unknown": "?", "standard": ""}


class PositionSheet:
    """Keeps only the cells of each position, since an export may hold 100,000."""

    def __init__(self) -> None:
        self._rows: list[list[Cell]] = []
        self._totals = PositionTotals()
        self._sources: dict[tuple[str, int | None, object], str] = {}
        self._warnings: dict[Notice, None] = {}
        self._quotes_date: object = None

    def add(self, position: Position) -> None:
        name = f"{position.root} {position.expiration} {position.strike:f} {position.right}"
        state = "?" if position.price is None else moneyness(position).removesuffix(" of")
        figures = (position.price, position.intrinsic, position.position_intrinsic)
        price, each, total = map(figure, figures)
        self._rows.append(
            [_MARKS[position.basis], name, f"{position.contracts:,}", price, state, each, total]
        )
        self._totals.add(position)
        self._quotes_date = position.date
        key = position.root, position.memo, position.memo_date
        if position.basis == "memo" and key not in self._sources:
            self._sources[key] = f"* {position.root} is adjusted. {source_line(position)}"
        for notice in position.warnings:
            named = position.root in notice.message or notice.code in ("adjusted_prices", "close_not_last")
            if notice.code != "sample":
                self._warnings[
                    notice
                    if named
                    else Notice(notice.code, f"{position.root}: {notice.message}", notice.text)
                ] = None

    def view(self) -> RenderableType:
        totals = self._totals
        label = f"Total of the {totals.valued:,} valued" if totals.unvalued else "Total"
        last: list[Cell] = ["", label, "", "", "", "", figure(totals.intrinsic if totals.valued else None)]
        headers = ("", "Option", "Qty", "Underlying", "Money", "Intrinsic", "Position")
        table = grid(headers, [*self._rows, last], figures=(2, 3, 5, 6), total="bold")
        legend = [text(words, FAINT) for words in self._sources.values()]
        legend += [text(f"Quotes of {self._quotes_date}", FAINT)] if self._quotes_date else []
        if totals.unvalued:
            legend.append(
                text(f"The total leaves out {plural(totals.unvalued, 'position')} without a price.", CAUTION)
            )
        return sections(table, Group(*legend) if legend else None, notices(self._warnings))
