"""What follows from a deliverable alone: its totals, its formula, and its wording."""

from decimal import Decimal
from functools import lru_cache

from occadj.model import Cash, Component, Deliverable, Formula, PendingFraction, Security, Terms
from occadj.money import ONE, ZERO, dollars, quotient
from occadj.symbols.roots import looks_adjusted

# The first word that a security's type holds gives its kind. All others are shares.
_KINDS = {"WARRANT": "warrant", "RIGHT": "right", "CVR": "right", "PREFER": "preferred", "DEBENTURE": "note"}


def kind_of(security: Security) -> str:
    return _kind(security.security_type or "")


@lru_cache(maxsize=256)
def _kind(security_type: str) -> str:
    return next((kind for word, kind in _KINDS.items() if word in security_type.upper()), "share")


def shared_ticker(deliverable: Deliverable) -> str | None:
    """A ticker that stands for two kinds of security, as for shares and their warrants."""
    earlier: dict[str, Security] = {}
    for part in deliverable:
        if isinstance(part, Security) and part.ticker:
            other = earlier.setdefault(part.ticker, part)
            if other is not part and kind_of(other) != kind_of(part):
                return part.ticker
    return None


def changes_strikes(terms: Terms) -> bool:
    """Whether the terms divide or reduce strikes, or list new ones."""
    return terms.strike_divisor != 1 or bool(terms.strike_reduction or terms.strikes)


def was_standard(terms: Terms) -> bool:
    """Whether the contract that was adjusted held 100 shares, to judge by its root."""
    root = terms.previous_symbol or terms.symbol or "?"
    return root[-2:-1] == "1" if terms.product == "future" else not looks_adjusted(root)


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
    if deliverable is None or not multiplier or shared_ticker(deliverable):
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
