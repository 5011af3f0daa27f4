"""Contract terms: one set as `parse` and `show` print it, and the table of `terms`."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace
from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    CAUTION,
    FAULT,
    Cell,
    RowsView,
    figure,
    grid,
    in_brackets,
    indented,
    labelled,
    line,
    notices,
    sections,
    text,
    without_blank,
)
from occadj.deliverables import describe_formula
from occadj.engine.terms import TermsRow
from occadj.model import Cash, Component, Notice, PendingFraction, Terms
from occadj.money import dollars


def terms_views(all_terms: Sequence[Terms], stated: bool = False) -> Iterator[RenderableType]:
    """Roots with the same terms, as flex roots have, are shown together."""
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
        yield Group(heading, indented(labelled(_facts(terms, stated))))


def _facts(terms: Terms, stated: bool) -> Iterator[tuple[str, RenderableType]]:
    if terms.deliverable:
        yield "Delivers", grid(("", ""), [_component_row(part) for part in terms.deliverable], figures=[0])
    else:
        yield (
            "Delivers",
            text("not read", FAULT) if terms.deliverable is None else "nothing: the shares are worthless",
        )
    if terms.formula:
        yield "Price", describe_formula(terms.formula) + ("" if terms.formula.stated else "  (derived)")
    for index, fixed in enumerate(terms.cash_in_lieu):
        fee = f" less {dollars(fixed.fee)}" if fixed.fee else ""
        working = f"{fixed.quantity:f} {fixed.ticker} × {dollars(fixed.price)}{fee} = {dollars(fixed.amount)}"
        yield "" if index else "Cash in lieu", working
    yield "Multiplier", figure(terms.multiplier) + ("  (assumed)" if "multiplier" in terms.assumed else "")
    if not stated:  # A statement gives a state, and does not say what became of the strikes.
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
    marks = ["approximate"] * part.approximate + ["delayed"] * part.delayed
    if isinstance(part, Cash | PendingFraction) and part.fee:
        marks.insert(0, f"less {dollars(part.fee)}")
    remark = text(in_brackets(marks), CAUTION)
    if isinstance(part, Cash):
        return "?" if part.amount is None else dollars(part.amount), line("cash", remark)
    ticker = text(part.ticker or "ticker not read", "bold" if part.ticker else FAULT)
    if isinstance(part, PendingFraction):
        return figure(part.quantity), line(ticker, " as cash in lieu, not yet priced", remark)
    details = [" ".join(filter(None, (part.name, part.security_type))), part.cusip and f"CUSIP {part.cusip}"]
    details += [f"{part.allocation:f}% of the strike"] if part.allocation is not None else []
    return figure(part.quantity), line(ticker, "  " + ", ".join(filter(None, details)), remark)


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
