"""The views and the sheet of `adjust`: one option, or what changed in an export."""

from functools import partial

from rich.console import Group, RenderableType
from rich.text import Text

from occadj import findings
from occadj.cli.csv_rows import OwnColumns
from occadj.cli.sheets import Column, SheetLayout, warning_codes
from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    RowsView,
    grid,
    indented,
    sections,
    text,
    warning_list,
    without_blank,
)
from occadj.cli.views.words import NEEDS_REVIEW, event_words, figure, marks, memo_name
from occadj.engine.adjust import Adjustment, CarriedRow
from occadj.symbols.options import parse_option
from occadj.words import plural


def adjustment_view(adjustment: Adjustment) -> RenderableType:
    """Show what one position became, with a row for each step."""
    head = Group(_headline(adjustment), text(f"Adjusted through {adjustment.day}", FAINT))
    original = parse_option(adjustment.original_symbol)
    if not adjustment.steps or original is None:
        return sections(head, warning_list(adjustment.warnings))
    held = [
        original.root,
        figure(original.strike),
        f"{adjustment.original_contracts:,}",
        str(original.expiration),
    ]
    rows = [[str(adjustment.since or ""), "held", *held]]
    for step in adjustment.steps:
        memo = f"#{step.memo}" if step.memo else f"memo of {step.memo_date}"
        position = [step.root, figure(step.strike), f"{step.contracts:,}", str(step.expiration)]
        rows.append([str(step.effective), f"{memo} {event_words(step.events)}", *position])
    table = grid(
        ("From", "Why", "Root", "Strike", "Contracts", "Expiration"), rows, figures=(3, 4), total="bold"
    )
    delivers = text(f"The deliverable as of that step: {adjustment.steps[-1].deliverable}.")
    return sections(head, indented(table), delivers, warning_list(adjustment.warnings))


def _headline(adjustment: Adjustment) -> Text:
    before = f"{adjustment.original_contracts:,} × {adjustment.original_symbol}"
    if adjustment.symbol is None:
        words = f"What became of {before} is not known"
    elif not adjustment.steps:
        words = f"{before} is unchanged by the loaded memos"
    elif _keeps_its_symbol(adjustment):
        words = f"{before} keeps its symbol under new terms"
    else:
        words = f"{before} is now {adjustment.contracts:,} × {adjustment.symbol}"
    return text(words, ANSWER if adjustment.complete else f"bold {CAUTION}")


def _keeps_its_symbol(adjustment: Adjustment) -> bool:
    return (adjustment.symbol, adjustment.contracts) == (
        adjustment.original_symbol,
        adjustment.original_contracts,
    )


def _memos_applied(adjustment: Adjustment) -> str:
    return ", ".join(f"#{step.memo}" if step.memo else f"of {step.memo_date}" for step in adjustment.steps)


class AdjustedRowsView(RowsView):
    """The rows of an export that changed or need a look, by account and memo."""

    def __init__(self) -> None:
        super().__init__()
        self._memos: dict[str, None] = {}
        self._changed = self._all = 0

    def add(self, row: CarriedRow) -> None:
        self._all += 1
        self._changed += bool(row.changed)
        self.warn(row.root or row.was, row.warnings)
        if not row.needs_a_look:
            return
        for step in row.steps:
            name = f"#{step.memo}" if step.memo else f"Memo of {step.memo_date}"
            what = (
                f"{event_words(step.events)} from {step.effective}: {step.root} delivers {step.deliverable}"
            )
            self._memos[f"{name}, {what}"] = None
        now = text(_outcome(row), "" if row.complete else CAUTION)
        self.rows.append(
            [row.account or "", _memos_applied(row), f"{row.original_contracts:,} × {row.was}", now]
        )

    def finish(self) -> RenderableType | None:
        if not self._all:
            return None
        summary = f"{self._changed:,} of {plural(self._all, 'option row')} changed"
        if others := len(self.rows) - self._changed:
            summary += f"; {others:,} more to look at"
        headers = ["Account", "Memo", "Was", "Now"]
        rows = sorted(self.rows, key=lambda row: (str(row[0]), not row[1], str(row[1])))
        without_blank(0, headers, rows)
        memos = [text(words, FAINT) for words in sorted(self._memos)]
        return sections(
            text(summary, "bold"),
            grid(headers, rows, unbroken=[len(headers) - 2]) if rows else None,
            Group(*memos) if memos else None,
            warning_list(self.warnings),
        )


def _outcome(row: CarriedRow) -> str:
    if row.symbol is None:
        return "not adjusted"
    if not row.changed:
        return "unchanged so far" if row.complete else NEEDS_REVIEW
    now = "same symbol, new terms" if _keeps_its_symbol(row) else f"{row.contracts:,} × {row.symbol}"
    return now + marks({NEEDS_REVIEW: not row.complete})


def adjustments_sheet(own: OwnColumns | None = None, changed_only: bool = False) -> SheetLayout[Adjustment]:
    """The sheet of adjustments, with the columns of the user's `own` files after them."""
    columns: list[Column[Adjustment]] = [
        Column("Account", lambda row: row.account if isinstance(row, CarriedRow) else None),
        Column("Was", lambda row: row.original_symbol),
        Column("Held", lambda row: row.original_contracts, "count", summed=True),
        Column("Now", lambda row: row.symbol),
        Column("Contracts", lambda row: row.contracts, "count", summed=True),
        Column("Strike", lambda row: row.strike, "number"),
        Column("Memos", lambda row: _memos_applied(row) or None),
        Column("Effective", lambda row: row.steps[-1].effective if row.steps else None, "date"),
        Column("Delivers", lambda row: row.steps[-1].deliverable if row.steps else None),
        Column("Warnings", lambda row: warning_codes(row.warnings)),
    ]
    if own:
        names = own.names_beside(["Check", *(column.header for column in columns)])
        columns += [Column(name, partial(own.cell, place)) for place, name in enumerate(names)]
    return SheetLayout(
        title="Adjustments",
        columns=columns,
        check=_check,
        sources=lambda row: [
            (step.root, f"{memo_name(step.memo, step.memo_date)}, from {step.effective}")
            for step in row.steps
        ],
        warnings=lambda row: (row.root or row.original_symbol, row.warnings),
        rows=lambda row: [row] if not changed_only or row.needs_a_look else [],
    )


def _check(row: Adjustment) -> str | None:
    if row.symbol is None:
        return "not adjusted"
    if not row.complete:
        return NEEDS_REVIEW
    is_anticipated = any(each.code == findings.ANTICIPATED_NOT_APPLIED.name for each in row.warnings)
    return "anticipated" if is_anticipated else None
