"""The view of `positions`."""

from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    CAUTION,
    FAINT,
    Cell,
    RowsView,
    figure,
    grid,
    notices,
    plural,
    sections,
    text,
)
from occadj.cli.views.price import moneyness
from occadj.cli.views.sources import source_name
from occadj.engine.positions import Position, PositionTotals
from occadj.model import Notice

_MARKS = {"memo": "*", "stated": "*", "unknown": "?", "standard": ""}


class PositionsView(RowsView):
    def __init__(self, about_quotes: tuple[Notice, ...]) -> None:
        super().__init__()
        self._about_quotes = about_quotes
        self._totals = PositionTotals()
        self._legend: dict[str, None] = {}
        self._account: str | None = None
        self._days = ""

    def add(self, position: Position) -> None:
        if position.account != self._account:
            self._account = position.account
            self.rows.append(["", text(position.account or "No account", "bold"), "", "", "", "", ""])
        name = f"{position.root} {position.expiration} {position.strike:f} {position.right}"
        state = "?" if position.price is None else moneyness(position).removesuffix(" of")
        price, each, total = map(figure, (position.price, position.intrinsic, position.position_intrinsic))
        held = position.carried_to.contracts if position.carried_to else position.contracts
        mark = "!" if position.price is not None and not position.complete else _MARKS[position.basis]
        self.rows.append(
            [mark, name, f"{held:,}", price, "expired" if position.expired else state, each, total]
        )
        self._totals.add(position)
        self._days = f"Valued on {position.day}" + (
            f", with quotes of {position.date}" if position.date else ""
        )
        self._legend.update(dict.fromkeys(_legend(position)))
        own = (each for each in position.warnings if each.code != "sample" and each not in self._about_quotes)
        self.warn(position.root, own)

    def view(self) -> RenderableType:
        totals = self._totals
        label = f"Total of the {totals.valued:,} valued" if totals.unvalued else "Total"
        label += " (in doubt)" * bool(totals.doubtful)
        last: list[Cell] = ["", label, "", "", "", "", figure(totals.intrinsic if totals.valued else None)]
        headers = ("", "Option", "Qty", "Underlying", "Money", "Intrinsic", "Position")
        table = grid(headers, [*self.rows, last], figures=(2, 3, 5, 6), total="bold")
        legend = [text(words, FAINT) for words in (*self._legend, self._days)]
        if totals.unvalued:
            legend.append(
                text(f"The total leaves out {plural(totals.unvalued, 'position')} without a price.", CAUTION)
            )
        return sections(table, Group(*legend), notices([*self.warnings, *self._about_quotes]))


def _legend(position: Position) -> list[str]:
    carried = position.carried_to
    lines = (
        [f"{position.contracts:,} × {position.symbol} is now {carried.contracts:,} × {carried.symbol}"]
        if carried
        else []
    )
    if position.basis == "standard":
        return [*lines, "A row without * is assumed to be the standard contract."]
    return lines + [f"* {position.root} is adjusted. Terms: {source_name(position)}"] * (
        position.basis != "unknown"
    )
