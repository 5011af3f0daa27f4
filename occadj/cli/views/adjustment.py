"""The view of `adjust`."""

from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    event_words,
    figure,
    grid,
    indented,
    notices,
    sections,
    text,
)
from occadj.jobs.carrying import Adjustment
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
