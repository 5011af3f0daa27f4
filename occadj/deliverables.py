"""What follows from a deliverable alone: its totals, its formula, and its wording."""

from decimal import Decimal
from functools import lru_cache

from occadj.model import Cash, Component, Deliverable, Formula, PendingFraction, Security, Terms
from occadj.money import ONE, ZERO, dollars, quotient
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.symbols.tickers import compact_ticker

# The first word that a security's type holds gives its kind. All others are shares.
_KINDS = {"WARRANT": "warrant", "RIGHT": "right", "CVR": "right", "PREFER": "preferred", "DEBENTURE": "note"}


def kind_of(security: Security) -> str:
    """Class a security as a share, warrant, right, preferred or note."""
    return _kind(security.security_type or "")


@lru_cache(maxsize=256)
def _kind(security_type: str) -> str:
    return next((kind for word, kind in _KINDS.items() if word in security_type.upper()), "share")


def shared_ticker(deliverable: Deliverable) -> str | None:
    """Find a ticker that stands for two kinds of security, such as shares and their warrants."""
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


def whole_shares(deliverable: Deliverable | None) -> dict[str, Decimal]:
    """Whole shares for each ticker, without pending fractions."""
    return shares_by_ticker(tuple(part for part in deliverable or () if isinstance(part, Security)))


def share_counts(deliverable: Deliverable | None) -> list[Decimal]:
    """The numbers of whole shares, without their tickers, which a symbol change alters."""
    return sorted(whole_shares(deliverable).values())


def tickers_of(deliverable: Deliverable | None) -> set[str]:
    """The delivered tickers in compact form, in which memos, roots and OCC's report spell them alike."""
    return set(map(compact_ticker, shares_by_ticker(deliverable or ())))


def has_undetermined_cash(terms: Terms) -> bool:
    """Whether a later memo has still to determine an amount: cash, cash in lieu, or the whole deliverable."""
    return terms.deliverable is None or any(map(is_undetermined, terms.deliverable))


def is_undetermined(part: Component) -> bool:
    """Whether a component is cash or cash in lieu that a later memo has still to determine."""
    if not isinstance(part, Cash):
        return isinstance(part, PendingFraction)
    # OCC delays cash only while its amount may still change.
    may_change = part.approximate or part.delayed
    awaits_fees = part.less_fees and not part.fee
    return part.amount is None or may_change or awaits_fees


def has_delayed_shares(terms: Terms) -> bool:
    """Whether any shares are delayed, or the deliverable is not known yet."""
    return terms.deliverable is None or any(
        isinstance(part, Security) and part.delayed for part in terms.deliverable
    )


def is_standard(terms: Terms) -> bool:
    """Whether an ordinary root delivers what a newly listed series of it would."""
    parts, root = terms.deliverable or (), terms.symbol or "?"
    if looks_adjusted(root) or len(parts) != 1 or not isinstance(parts[0], Security):
        return False
    standard = standard_contract(root)
    delivered = compact_ticker(parts[0].ticker or ""), parts[0].quantity
    return delivered == (standard.ticker, standard.multiplier)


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
    """Work out the pricing formula: shares with their pending fractions, and cash, over the multiplier."""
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
    """Write one component in words, such as `23 WCC` or `cash in lieu of 0.97 WCC`."""
    about = "about " if part.approximate else ""
    if isinstance(part, Security):
        return f"{about}{part.quantity:,f} {part.ticker or part.name}"
    fee = f" less {dollars(part.fee)}" if part.fee else ""
    if isinstance(part, PendingFraction):
        quantity = "a fraction of" if part.quantity is None else f"{about}{part.quantity:f}"
        return f"cash in lieu of {quantity} {part.ticker or 'an unread ticker'}{fee}"
    return "cash of unknown amount" if part.amount is None else f"{about}{dollars(part.amount)}{fee}"


def describe_deliverable(deliverable: Deliverable | None) -> str:
    """Write a deliverable in words, such as `12 USO + $8.18`."""
    if deliverable is None:
        return "not read"
    return " + ".join(map(describe_component, deliverable)) or "nothing"


def describe_formula(formula: Formula) -> str:
    """Write the right side of a pricing formula, such as `0.12 × USO + 0.0818`."""
    terms = [
        ticker if coefficient == ONE else f"{coefficient:f} × {ticker}"
        for ticker, coefficient in formula.coefficients.items()
    ]
    if formula.constant is None:
        terms.append("unknown cash")
    elif formula.constant or not terms:
        terms.append(f"{formula.constant:f}")
    return " + ".join(terms).replace("+ -", "- ")
