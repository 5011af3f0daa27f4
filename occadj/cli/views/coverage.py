"""The view and the sheet of `positions --coverage`."""

from collections.abc import Callable
from decimal import Decimal

from rich.console import RenderableType

from occadj.cli.sheets import Column, SheetLayout, warning_codes
from occadj.cli.views.layout import CAUTION, RowsView, grid, sections, text, warning_list, without_blank
from occadj.cli.views.words import NEEDS_REVIEW
from occadj.engine.coverage import Coverage


class CoverageView(RowsView):
    """Whether the short calls are covered, and then the shares by account and ticker."""

    def __init__(self, rows_were_lost: Callable[[], bool]) -> None:
        super().__init__()
        self._rows_were_lost = rows_were_lost
        self._short: dict[str, None] = {}
        self._is_certain = True

    def add(self, row: Coverage) -> None:
        counts = map(_count, (row.owed, row.held, row.short_by))
        self.rows.append([row.account or "", row.ticker, *counts, "" if row.complete else NEEDS_REVIEW])
        self.warn(row.ticker, row.warnings)
        self._is_certain &= row.complete
        if row.short_by:
            self._short[row.ticker] = None

    def finish(self) -> RenderableType | None:
        self._is_certain &= not self._rows_were_lost()
        if not self.rows:
            return text("There are no open short calls to cover.") if self._is_certain else None
        if self._short:
            answer = text(f"The shares of {', '.join(self._short)} do not cover the short calls.", CAUTION)
        elif self._is_certain:
            answer = text("The shares cover every short call.", "bold")
        else:
            answer = text("It is not certain that the shares cover the short calls.", CAUTION)
        headers = ["Account", "Ticker", "To deliver", "Held", "Short by", ""]
        without_blank(0, headers, self.rows)
        figures = [headers.index(name) for name in ("To deliver", "Held", "Short by")]
        return sections(answer, grid(headers, self.rows, figures), warning_list(self.warnings))


def _check(row: Coverage) -> str | None:
    if not row.complete:
        return NEEDS_REVIEW
    return "not covered" if row.short_by else None


def _count(shares: Decimal | None) -> str:
    return "?" if shares is None else f"{shares:,f}"


COVERAGE_SHEET: SheetLayout[Coverage] = SheetLayout(
    title="Coverage",
    columns=[
        Column("Account", lambda row: row.account),
        Column("Ticker", lambda row: row.ticker),
        Column("Shares to deliver", lambda row: row.owed, "number"),
        Column("Shares held", lambda row: row.held, "number"),
        Column("Short by", lambda row: row.short_by, "number"),
        Column("Warnings", lambda row: warning_codes(row.warnings)),
    ],
    check=_check,
    warnings=lambda row: (row.ticker, row.warnings),
)
