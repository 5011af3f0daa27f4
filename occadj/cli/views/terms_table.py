"""The view of `terms`."""

from rich.console import RenderableType

from occadj.cli.views.layout import CAUTION, figure, grid, notices, sections, text
from occadj.cli.views.rows import RowsView, without_blank
from occadj.jobs.terms_table import TermsRow
from occadj.model import Notice
from occadj.money import dollars


class TermsView(RowsView):
    def __init__(self, pending: bool) -> None:
        super().__init__()
        self._pending = pending
        self._period: object = None

    def add(self, row: TermsRow) -> None:
        """The rows after a period's first give their component alone."""
        first = (row.root, row.first_day) != self._period
        self._period = row.root, row.first_day
        source = f"#{row.memo}" if row.memo else row.terms_from.replace("_", " ")
        marks = text(
            source + f" ({row.status.replace('_', ' ')})" * (row.status != "ok"),
            CAUTION * (row.status != "ok"),
        )
        days = [row.root, str(row.first_day or "?"), str(row.last_day or "")] if first else ["", "", ""]
        count = str(row.days_waited) if self._pending else figure(row.multiplier) + "?" * bool(row.assumed)
        self.rows.append([*days, _component(row), count * (first or self._pending), marks if first else ""])
        if row.doubt:
            self.warn(row.root, [Notice(row.status, row.doubt)])
        if row.assumed:
            self.warn(row.root, [Notice("assumed", f"No source states the {row.assumed}; it is assumed.")])

    def view(self) -> RenderableType:
        headers = [
            "Root",
            "From",
            "Through",
            "Delivers",
            "Days waited" if self._pending else "Multiplier",
            "Terms",
        ]
        without_blank(2, headers, self.rows)
        return sections(grid(headers, self.rows, figures=[len(headers) - 2]), notices(self.warnings))


def _component(row: TermsRow) -> str:
    if row.kind is None:
        return "not read"
    if row.kind == "cash":
        words = "cash, not yet known" if row.amount is None else dollars(row.amount)
    else:
        words = f"{figure(row.quantity)} {row.ticker}" + " in lieu" * (row.kind == "cash_in_lieu")
    return words + ", delayed" * (row.delayed and row.kind != "cash_in_lieu")
