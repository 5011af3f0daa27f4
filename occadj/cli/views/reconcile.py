"""The view and the sheet of `reconcile`."""

from collections import Counter

from rich.console import Group, RenderableType

from occadj.cli.sheets import Column, SheetLayout
from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    FAULT,
    RowsView,
    grid,
    indented,
    line,
    sections,
    text,
    warning_list,
)
from occadj.cli.views.words import NEEDS_REVIEW, memo_name
from occadj.engine.reconcile import Reconciliation
from occadj.findings import Finding
from occadj.words import plural

_STYLES = {"agrees": ANSWER, "differs": FAULT, "no_memo": FAINT, "incomplete": CAUTION}
# A report lists hundreds of roots, and a desk has the memos of a few.
_MOST_WITHOUT_MEMO = 20


class ReconciliationView(RowsView):
    """Each root with both deliverables, or the memos still to download."""

    def __init__(self) -> None:
        super().__init__()
        self._counts: Counter[str] = Counter()
        self._to_download: list[RenderableType] = []
        self._day: object = None

    def add(self, row: Reconciliation) -> None:
        self._counts[row.outcome] += 1
        self._day = row.day
        if row.outcome == "missing_memo":
            title = line(text(f"#{row.memo}  {row.root}  ", "bold"), str(row.title))
            self._to_download += [title, indented(text(row.url, FAINT))]
            return
        if row.outcome != "no_memo" or self._counts["no_memo"] <= _MOST_WITHOUT_MEMO:
            outcome = text(row.outcome.replace("_", " "), _STYLES[row.outcome])
            memo = f"#{row.memo}" if row.memo else ""
            self.rows.append(
                [row.root, outcome, memo, row.memo_deliverable or "", row.other_deliverable or ""]
            )
        self.warn(row.root, [*map(Finding.as_warning, row.findings), *row.warnings])

    def finish(self) -> RenderableType | None:
        if not self._counts:
            return None
        if self._to_download:
            headline = text(f"{plural(self._counts['missing_memo'], 'memo')} to download", "bold")
            return sections(headline, Group(*self._to_download))
        counts = ", ".join(
            f"{count:,} {outcome.replace('_', ' ')}" for outcome, count in self._counts.items()
        )
        hidden = self._counts["no_memo"] - _MOST_WITHOUT_MEMO
        more = f" (--format csv lists the other {hidden:,} without a memo)" if hidden > 0 else ""
        return sections(
            grid(("Root", "Outcome", "Memo", "The memo says", "The file says"), self.rows, unbroken=[1]),
            text(f"On {self._day}: {counts}{more}", FAINT),
            warning_list(self.warnings),
        )


RECONCILIATION_SHEET: SheetLayout[Reconciliation] = SheetLayout(
    title="Reconciliation",
    columns=[
        Column("Root", lambda row: row.root),
        Column("Outcome", lambda row: row.outcome.replace("_", " ")),
        Column("Memo", lambda row: row.memo, "number"),
        Column("Difference", lambda row: row.differences_in_words or None),
        Column("The memo says", lambda row: row.memo_deliverable),
        Column("The file says", lambda row: row.other_deliverable or row.title),
        Column("Date", lambda row: row.day, "date"),
        Column("Address", lambda row: row.url),
    ],
    check=lambda row: None if row.complete else NEEDS_REVIEW,
    sources=lambda row: [(row.root, memo_name(row.memo, None))] if row.memo_deliverable else [],
    warnings=lambda row: (row.root, row.warnings),
)
