"""One set of contract terms, as `parse` and `show` print it."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace
from rich.console import Group, RenderableType

from occadj.cli.views.layout import (
    CAUTION,
    FAULT,
    Cell,
    figure,
    grid,
    in_brackets,
    indented,
    labelled,
    line,
    text,
)
from occadj.deliverables import describe_formula
from occadj.model import Cash, Component, PendingFraction, Terms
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
