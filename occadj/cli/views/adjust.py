"""The views of `adjust`: one option, or what changed in an export."""

from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    RowsView,
    event_words,
    figure,
    grid,
    indented,
    notices,
    plural,
    sections,
    text,
    without_blank,
)
from occadj.engine.adjust import Adjustment, CarriedRow
from occadj.symbols.options import Option


def adjustment_view(adjustment: Adjustment, original: Option) -> RenderableType:
    before = f"{adjustment.original_contracts:,} × {adjustment.original_symbol}"
    style = ANSWER if adjustment.complete else f"bold {CAUTION}"
    if adjustment.symbol is None:
        headline = text(f"What became of {before} is not known", style)
    elif adjustment.steps and (adjustment.symbol, adjustment.contracts) == (
        original.osi,
        adjustment.original_contracts,
    ):
        headline = text(f"{before} keeps its symbol under new terms", style)
    elif adjustment.steps:
        headline = text(f"{before} is now {adjustment.contracts:,} × {adjustment.symbol}", style)
    else:
        headline = text(f"{before} is unchanged by the memos known", style)
    through = text(f"Carried through {adjustment.day}", FAINT)
    if not adjustment.steps:
        return sections(Group(headline, through), notices(adjustment.warnings))
    held = f"{adjustment.original_contracts:,}"
    rows = [
        [
            str(adjustment.since or ""),
            "held",
            original.root,
            figure(original.strike),
            held,
            str(original.expiration),
        ]
    ]
    for step in adjustment.steps:
        memo = f"#{step.memo}" if step.memo else f"memo of {step.memo_date}"
        position = [step.root, figure(step.strike), f"{step.contracts:,}", str(step.expiration)]
        rows.append([str(step.effective), f"{memo} {event_words(step.events)}", *position])
    table = grid(
        ("From", "Why", "Root", "Strike", "Contracts", "Expiration"), rows, figures=(3, 4), total="bold"
    )
    delivers = text(f"The deliverable as of that step: {adjustment.steps[-1].deliverable}.")
    return sections(Group(headline, through), indented(table), delivers, notices(adjustment.warnings))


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
