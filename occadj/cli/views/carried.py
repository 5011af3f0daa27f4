"""The view of `adjust --positions`: what changed, by account and memo."""

from rich.console import Group, RenderableType

from occadj.cli.views.layout import CAUTION, FAINT, event_words, grid, notices, plural, sections, text
from occadj.cli.views.rows import RowsView, without_blank
from occadj.jobs.carrying import Adjustment
from occadj.jobs.carrying_file import CarriedRow


def memos_applied(adjustment: Adjustment) -> str:
    return ", ".join(f"#{step.memo}" if step.memo else f"of {step.memo_date}" for step in adjustment.steps)


class CarriedView(RowsView):
    def __init__(self) -> None:
        super().__init__()
        self._memos: dict[str, None] = {}
        self._changed = self._all = 0

    @property
    def has_rows(self) -> bool:
        return bool(self._all)

    def add(self, row: CarriedRow) -> None:
        self._all += 1
        self._changed += bool(row.changed)
        self.warn(row.root or row.was, row.warnings)
        if not row.needs_a_look:
            return
        for step in row.steps:
            name = f"#{step.memo}" if step.memo else f"Memo of {step.memo_date}"
            story = (
                f"{event_words(step.events)} from {step.effective}: {step.root} delivers {step.deliverable}"
            )
            self._memos[f"{name}, {story}"] = None
        held = f"{row.original_contracts:,} × {row.was}"
        self.rows.append(
            [
                row.account or "",
                memos_applied(row),
                held,
                text(_outcome(row), "" if row.complete else CAUTION),
            ]
        )

    def view(self) -> RenderableType:
        others = len(self.rows) - self._changed
        summary = (
            f"{self._changed:,} of {plural(self._all, 'option row')} changed"
            + f"; {others:,} more to look at" * bool(others)
        )
        headers = ["Account", "Memo", "Was", "Now"]
        rows = sorted(self.rows, key=lambda row: (str(row[0]), not row[1], str(row[1])))
        without_blank(0, headers, rows)
        memos = [text(words, FAINT) for words in sorted(self._memos)]
        return sections(
            text(summary, "bold"),
            grid(headers, rows, unbroken=[len(headers) - 2]) if rows else None,
            Group(*memos) if memos else None,
            notices(self.warnings),
        )


def _outcome(row: CarriedRow) -> str:
    if row.symbol is None:
        return "not carried"
    if not row.changed:
        return "unchanged so far" if row.complete else "in doubt"
    same = (row.symbol, row.contracts) == (row.was, row.original_contracts)
    return ("same symbol, new terms" if same else f"{row.contracts:,} × {row.symbol}") + " (in doubt)" * (
        not row.complete
    )
