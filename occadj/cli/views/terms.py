"""The views of contract terms: one set, a root's terms history for `show`, and the table of `terms`."""

from collections.abc import Iterator, Sequence
from typing import get_args

from msgspec.structs import replace
from rich.console import Group, RenderableType

from occadj.cli.sheets import Column, SheetLayout
from occadj.cli.views.layout import (
    CAUTION,
    FAINT,
    FAULT,
    Cell,
    RowsView,
    grid,
    indented,
    labelled,
    line,
    sections,
    text,
    warning_list,
    without_blank,
)
from occadj.cli.views.words import NEEDS_REVIEW, event_words, figure, marks, source_kind, terms_line
from occadj.deliverables import describe_formula
from occadj.engine.show import Change, Story, failed_restatements
from occadj.engine.terms import TermsRow
from occadj.findings import Finding
from occadj.model import Cash, Component, PendingFraction, Terms
from occadj.money import dollars
from occadj.snapshots import SnapshotFrom, snapshot_label
from occadj.words import sentence_case


def terms_views(all_terms: Sequence[Terms], of_snapshot: bool = False) -> Iterator[RenderableType]:
    """Show each set of terms. Roots with the same terms, as flex roots have, are shown together."""
    groups: list[tuple[Terms, list[str]]] = []
    for terms in all_terms:
        name = terms.symbol or "root not yet chosen"
        name = f"{terms.previous_symbol} → {name}" if terms.previous_symbol else name
        unnamed = replace(terms, symbol=None, previous_symbol=None)
        if groups and groups[-1][0] == unnamed:
            groups[-1][1].append(name)
        else:
            groups.append((unnamed, [name]))
    for terms, names in groups:
        when = f"from {terms.effective}" if terms.effective else "day not given"
        heading = line(text(", ".join(names), "bold cyan"), f"  {terms.product}s, {when}")
        yield Group(heading, indented(labelled(_facts(terms, of_snapshot))))


def _facts(terms: Terms, of_snapshot: bool) -> Iterator[tuple[str, RenderableType]]:
    if terms.deliverable:
        yield "Delivers", grid(("", ""), [_component_row(part) for part in terms.deliverable], figures=[0])
    else:
        yield (
            "Delivers",
            text("not read", FAULT) if terms.deliverable is None else "nothing: the shares are worthless",
        )
    if terms.formula:
        yield "Price", describe_formula(terms.formula) + ("" if terms.formula.stated else "  (derived)")
    for index, paid in enumerate(terms.cash_in_lieu):
        fee = f" less {dollars(paid.fee)}" if paid.fee else ""
        working = f"{paid.quantity:f} {paid.ticker} × {dollars(paid.price)}{fee} = {dollars(paid.amount)}"
        yield "" if index else "Cash in lieu", working
    yield "Multiplier", figure(terms.multiplier) + ("  (assumed)" if "multiplier" in terms.assumed else "")
    if not of_snapshot:  # A snapshot gives a state, and does not say what became of the strikes.
        yield "Strikes", _strikes(terms)
    if terms.contract_multiplier != 1:
        yield "Contracts", f"× {figure(terms.contract_multiplier)}"
    if terms.accelerated_to:
        yield "Expiration", f"later ones move to {terms.accelerated_to}"


def _strikes(terms: Terms) -> str:
    words = "unchanged" if terms.strike_divisor == 1 else f"divided by {figure(terms.strike_divisor)}"
    if terms.strike_reduction:
        words = f"reduced by {terms.strike_reduction:f}" + ("" if terms.strike_divisor == 1 else f", {words}")
    if terms.strike_rounding:
        words += f", to the nearest {terms.strike_rounding:f}"
    if terms.strikes:
        first, last = terms.strikes[0], terms.strikes[-1]
        words += f"; table of {len(terms.strikes)}: {first.old} → {first.new} … {last.old} → {last.new}"
    return words


def _component_row(part: Component) -> tuple[str, Cell]:
    fee = part.fee if isinstance(part, Cash | PendingFraction) else None
    less_fee = {f"less {dollars(fee)}": True} if fee else {}
    remark = text(marks({**less_fee, "approximate": part.approximate, "delayed": part.delayed}), CAUTION)
    if isinstance(part, Cash):
        return "?" if part.amount is None else dollars(part.amount), line("cash", remark)
    ticker = text(part.ticker or "ticker not read", "bold" if part.ticker else FAULT)
    if isinstance(part, PendingFraction):
        return figure(part.quantity), line(ticker, " as cash in lieu, not yet priced", remark)
    details = [" ".join(filter(None, (part.name, part.security_type))), part.cusip and f"CUSIP {part.cusip}"]
    details += [f"{part.allocation:f}% of the strike"] if part.allocation is not None else []
    return figure(part.quantity), line(ticker, "  " + ", ".join(filter(None, details)), remark)


def history_view(story: Story) -> RenderableType:
    """Show a root's terms in effect, what each memo changed, and which cited memos are not loaded."""
    if story.terms:
        terms = terms_views([story.terms], of_snapshot=story.terms_from in get_args(SnapshotFrom))
        head: RenderableType = Group(*terms, text(terms_line(story), FAINT))
    else:
        state = f"became {story.became}" if story.became else f"has no terms in effect on {story.day}"
        head = text(f"{story.root} {state}", "bold")
    passed = [text(f"ok: {check.detail}.", FAINT) for check in story.checks if check.passed]
    missing = [indented(text(f"#{memo.number}  {memo.address}")) for memo in story.missing_memos]
    return sections(
        head,
        grid(("", "Date", "Memo", "What changed"), [_change_row(change) for change in story.timeline]),
        Group(*passed) if passed else None,
        Group(text("Cited, but not loaded:"), *missing) if missing else None,
        warning_list([*map(Finding.as_warning, failed_restatements(story.checks)), *story.warnings]),
    )


def _change_row(change: Change) -> list[Cell]:
    if change.terms_from == "memo":
        kind, memo = event_words(change.events), f"#{change.memo}" if change.memo else "unnumbered"
    else:
        kind, memo = snapshot_label(change.terms_from, None), ""
    flagged = change.status in ("partial", "conflict")
    title = sentence_case(kind) + marks({"anticipated": change.anticipated, change.status: flagged})
    what = line(text(title, "bold" if change.in_force else ""), f": {'; '.join(change.changes)}")
    return ["→" if change.in_force else "", str(change.effective or change.memo_date or ""), memo, what]


class TermsView(RowsView):
    """The table of `terms`. The rows after a period's first give their component alone."""

    def __init__(self, pending: bool) -> None:
        super().__init__()
        self._pending = pending
        self._period: object = None

    def add(self, row: TermsRow) -> None:
        period: list[Cell] = ["", "", ""]
        multiplier: str = ""
        source: Cell = ""
        if (row.root, row.first_day) != self._period:
            self._period = row.root, row.first_day
            period = [row.root, str(row.first_day or "?"), str(row.last_day or "")]
            multiplier = f"{figure(row.multiplier)}?" if row.assumed else figure(row.multiplier)
            name, fault = f"#{row.memo}" if row.memo else source_kind(row.terms_from), _fault(row)
            source = text(f"{name} ({fault})", CAUTION) if fault else name
        self.rows.append(
            [*period, _component(row), str(row.days_waited) if self._pending else multiplier, source]
        )
        self.warn(row.root, map(Finding.as_warning, row.findings))

    def finish(self) -> RenderableType | None:
        if not self.rows:
            return None
        headers = [
            "Root",
            "From",
            "Through",
            "Delivers",
            "Days waited" if self._pending else "Multiplier",
            "Terms",
        ]
        without_blank(2, headers, self.rows)
        return sections(grid(headers, self.rows, figures=[len(headers) - 2]), warning_list(self.warnings))


def _fault(row: TermsRow) -> str | None:
    return {"ok": None, "in_doubt": NEEDS_REVIEW}.get(row.status, row.status)


def _component(row: TermsRow) -> str:
    if row.kind is None:
        return "not read"
    if row.kind == "cash_in_lieu":
        return f"{figure(row.quantity)} {row.ticker} in lieu"
    if row.kind == "cash":
        words = "cash, not yet known" if row.amount is None else dollars(row.amount)
    else:
        words = f"{figure(row.quantity)} {row.ticker}"
    return f"{words}, delayed" if row.delayed else words


def _source(row: TermsRow) -> str:
    return (
        f"memo #{row.memo} of {row.known_on}"
        if row.memo
        else f"{source_kind(row.terms_from)}, {row.known_on}"
    )


TERMS_SHEET: SheetLayout[TermsRow] = SheetLayout(
    title="Terms",
    columns=[
        Column("Root", lambda row: row.root),
        Column("First day", lambda row: row.first_day, "date"),
        Column("Last day", lambda row: row.last_day, "date"),
        Column("Kind", lambda row: (row.kind or "not read").replace("_", " ")),
        Column("Ticker", lambda row: row.ticker),
        Column("Quantity", lambda row: row.quantity, "number"),
        Column("Amount", lambda row: row.amount, "money"),
        Column("Delayed", lambda row: "yes" if row.delayed else None),
        Column("Days waited", lambda row: row.days_waited, "count"),
        Column("Multiplier", lambda row: row.multiplier, "number"),
        Column("Memo", lambda row: row.memo, "number"),
        Column("Terms from", lambda row: source_kind(row.terms_from)),
    ],
    check=_fault,
    sources=lambda row: [(row.root, _source(row))],
    warnings=lambda row: (row.root, map(Finding.as_warning, row.findings)),
)
