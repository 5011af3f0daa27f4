"""The view of `reconcile`."""

from collections import Counter

from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    FAULT,
    RowsView,
    figure,
    grid,
    indented,
    line,
    notices,
    plural,
    sections,
    text,
)
from occadj.engine.reconcile import Reconciliation
from occadj.model import Notice

_STYLES = {"agrees": ANSWER, "differs": FAULT, "no_memo": FAINT, "incomplete": CAUTION}
# A report lists hundreds of roots, and a desk has the memos of a few.
_MOST_WITHOUT_MEMO = 20


def differences_in_words(row: Reconciliation) -> str:
    return "; ".join(
        f"{each.component}, {figure(each.memo)} against {figure(each.other)}" for each in row.differences
    )


class ReconciliationView(RowsView):
    def __init__(self) -> None:
        super().__init__()
        self._counts: Counter[str] = Counter()
        self._missing: list[RenderableType] = []
        self._day: object = None

    @property
    def has_rows(self) -> bool:
        return bool(self._counts)

    def add(self, row: Reconciliation) -> None:
        self._counts[row.outcome] += 1
        self._day = row.day
        if row.outcome == "missing_memo":
            self._missing += [
                line(text(f"#{row.memo}  {row.root}  ", "bold"), str(row.title)),
                indented(text(row.url, FAINT)),
            ]
        elif row.outcome != "no_memo" or self._counts["no_memo"] <= _MOST_WITHOUT_MEMO:
            outcome = text(row.outcome.replace("_", " "), _STYLES[row.outcome])
            memo = f"#{row.memo}" if row.memo else ""
            self.rows.append(
                [row.root, outcome, memo, row.memo_deliverable or "", row.other_deliverable or ""]
            )
        if row.differences:
            self.warn(
                row.root,
                [Notice("conflict", f"The memo and the file differ in {differences_in_words(row)}.")],
            )
        self.warn(row.root, row.warnings)

    def view(self) -> RenderableType:
        if self._missing:
            return sections(
                text(f"{plural(self._counts['missing_memo'], 'memo')} to download", "bold"),
                Group(*self._missing),
            )
        counts = ", ".join(
            f"{count:,} {outcome.replace('_', ' ')}" for outcome, count in self._counts.items()
        )
        hidden = self._counts["no_memo"] - _MOST_WITHOUT_MEMO
        more = f" (--format csv lists the other {hidden:,} without a memo)" * (hidden > 0)
        return sections(
            grid(("Root", "Outcome", "Memo", "The memo says", "The file says"), self.rows, unbroken=[1]),
            text(f"On {self._day}: {counts}{more}", FAINT),
            notices(self.warnings),
        )
