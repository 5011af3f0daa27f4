"""What follows from a deliverable alone: its totals, its formula, and its wording."""

from decimal import Decimal

from occadj.model import Cash, Component, Deliverable, Formula, PendingFraction, Security
from occadj.money import ONE, ZERO, dollars, quotient


def shares_by_ticker(deliverable: Deliverable) -> dict[str, Decimal]:
    """Whole shares plus pending fractions, for each ticker."""
    shares: dict[str, Decimal] = {}
    for part in deliverable:
        if not isinstance(part, Cash) and part.ticker and part.quantity is not None:
            shares[part.ticker] = shares.get(part.ticker, ZERO) + part.quantity
    return shares


def total_cash(deliverable: Deliverable) -> Decimal | None:
    """The cash components, net of stated fees; None while an amount is unknown."""
    total = ZERO
    for part in deliverable:
        if isinstance(part, Cash):
            if part.amount is None:
                return None
            total += part.amount - (part.fee or ZERO)
    return total


def derive_formula(deliverable: Deliverable | None, multiplier: Decimal | None) -> Formula | None:
    """Shares plus pending fractions, and cash, over the multiplier."""
    if deliverable is None or not multiplier:
        return None
    if any(not isinstance(part, Cash) and None in (part.ticker, part.quantity) for part in deliverable):
        return None
    cash = total_cash(deliverable)
    return Formula(
        coefficients={
            ticker: quotient(shares, multiplier) for ticker, shares in shares_by_ticker(deliverable).items()
        },
        constant=None if cash is None else quotient(cash, multiplier),
        stated=False,
    )


def describe_component(part: Component) -> str:
    about = "about " if part.approximate else ""
    if isinstance(part, Security):
        return f"{about}{part.quantity:,f} {part.ticker or part.name}"
    fee = f" less {dollars(part.fee)}" if part.fee else ""
    if isinstance(part, PendingFraction):
        quantity = "a fraction of" if part.quantity is None else f"{about}{part.quantity:f}"
        return f"cash in lieu of {quantity} {part.ticker or 'an unread ticker'}{fee}"
    return "cash of unknown amount" if part.amount is None else f"{about}{dollars(part.amount)}{fee}"


def describe_deliverable(deliverable: Deliverable | None) -> str:
    if deliverable is None:
        return "not read"
    return " + ".join(map(describe_component, deliverable)) or "nothing"


def describe_formula(formula: Formula) -> str:
    terms = [
        ticker if coefficient == ONE else f"{coefficient:f} × {ticker}"
        for ticker, coefficient in formula.coefficients.items()
    ]
    if formula.constant is None:
        terms.append("unknown cash")
    elif formula.constant or not terms:
        terms.append(f"{formula.constant:f}")
    return " + ".join(terms).replace("+ -", "- ")
