"""The view and the sheet of `positions`."""

from collections.abc import Callable, Iterator

from rich.console import Group, RenderableType

from occadj import findings
from occadj.cli.sheets import Column, SheetLayout, warning_codes
from occadj.cli.views.layout import CAUTION, FAINT, Cell, RowsView, grid, sections, text, warning_list
from occadj.cli.views.price import moneyness
from occadj.cli.views.words import NEEDS_REVIEW, figure, marks, option_name, source_kind, source_name
from occadj.engine.positions import Position, PositionTotals
from occadj.model import Notice
from occadj.words import plural

_MARKS = {"memo": "*", "stated": "*", "unknown": "?", "standard": ""}
# These are about a whole quote file, so they are listed once, and under no root.
_OF_A_QUOTE_FILE = {
    findings.ONLY_ADJUSTED_PRICES.name,
    findings.SPLIT_ADJUSTED.name,
    findings.CLOSE_NOT_LAST.name,
    findings.DAY_OLD_QUOTE.name,
    findings.NO_SHARE_PRICES.name,
    findings.QUOTE_PAGE_MISSING.name,
}


class PositionsView(RowsView):
    """A table of positions by account, with their total intrinsic value."""

    def __init__(self, rows_were_lost: Callable[[], bool]) -> None:
        super().__init__()
        self._rows_were_lost = rows_were_lost
        self._totals = PositionTotals()
        self._legend: dict[str, None] = {}
        self._of_quote_files: dict[Notice, None] = {}
        self._account: str | None = None
        self._dates = ""

    def add(self, position: Position) -> None:
        if position.account != self._account:
            self._account = position.account
            self.rows.append(["", text(position.account or "No account", "bold"), "", "", "", "", ""])
        name = option_name(position.root, position.expiration, position.strike, position.right)
        state = "?" if position.price is None else moneyness(position)
        price, each, total = map(figure, (position.price, position.intrinsic, position.position_intrinsic))
        held = position.carried_to.contracts if position.carried_to else position.contracts
        mark = "!" if position.price is not None and not position.complete else _MARKS[position.basis]
        self.rows.append(
            [mark, name, f"{held:,}", price, "expired" if position.expired else state, each, total]
        )
        self._totals.add(position)
        quoted = f", with quotes of {position.date}" if position.date else ""
        self._dates = f"Intrinsic values as of {position.day}{quoted}"
        self._legend.update(dict.fromkeys(_legend(position)))
        for warning in position.warnings:
            if warning.code in _OF_A_QUOTE_FILE:
                self._of_quote_files[warning] = None
            elif warning.code != findings.SAMPLE.name:  # The legend names a sample.
                self.warn(position.root, [warning])

    def finish(self) -> RenderableType | None:
        if not self.rows:
            return None
        totals = self._totals
        label = f"Total of the {totals.valued:,} valued" if totals.unvalued else "Total"
        label += marks({"incomplete": self._rows_were_lost(), NEEDS_REVIEW: totals.to_review})
        last: list[Cell] = ["", label, "", "", "", "", figure(totals.intrinsic if totals.valued else None)]
        headers = ("", "Option", "Qty", "Underlying", "", "Intrinsic", "Total")
        table = grid(headers, [*self.rows, last], figures=(2, 3, 5, 6), total="bold")
        legend = [text(words, FAINT) for words in (*self._legend, self._dates)]
        if totals.unvalued:
            legend.append(
                text(f"The total leaves out {plural(totals.unvalued, 'position')} without a price.", CAUTION)
            )
        return sections(table, Group(*legend), warning_list([*self.warnings, *self._of_quote_files]))


def _legend(position: Position) -> Iterator[str]:
    if now := position.carried_to:
        yield f"{position.contracts:,} × {position.symbol} is now {now.contracts:,} × {now.symbol}"
    if position.basis == "standard":
        yield "A row without * is assumed to be the standard contract."
    elif position.basis != "unknown":
        yield f"* {position.root} is adjusted. Terms: {source_name(position)}"


def _now(row: Position) -> str | None:
    if row.carried_to:
        return f"{row.carried_to.contracts} × {row.carried_to.symbol}"
    return "expired" if row.expired else None


def _check(row: Position) -> str | None:
    if row.position_intrinsic is None:
        return "no value"
    return None if row.complete else NEEDS_REVIEW


def _all_warnings(row: Position) -> tuple[str, list[Notice]]:
    missing = [findings.MISSING_QUOTE(ticker=ticker).as_warning() for ticker in row.missing]
    return row.root, [*row.warnings, *missing]


POSITIONS_SHEET: SheetLayout[Position] = SheetLayout(
    title="Positions",
    columns=[
        Column("Account", lambda row: row.account),
        Column("Option", lambda row: row.symbol),
        Column("Contracts", lambda row: row.contracts, "count"),
        Column("Total intrinsic value", lambda row: row.position_intrinsic, "money", summed=True),
        Column("Intrinsic value each", lambda row: row.intrinsic, "money"),
        Column("Underlying price", lambda row: row.price, "money"),
        Column("Strike", lambda row: row.strike, "number"),
        Column("Expiration", lambda row: row.expiration, "date"),
        Column("Now", _now),
        Column("Deliverable", lambda row: row.deliverable),
        Column("Memo", lambda row: row.memo, "number"),
        Column("Terms from", lambda row: source_kind(row.terms_from)),
        Column("As of", lambda row: row.day, "date"),
        Column("Line", lambda row: row.line, "number"),
        Column("Warnings", lambda row: warning_codes(row.warnings)),
    ],
    check=_check,
    sources=lambda row: [(row.root, source_name(row))],
    warnings=_all_warnings,
)
