"""Plain questions about what terms deliver."""

from decimal import Decimal

from occadj.deliverables import shares_by_ticker
from occadj.model import Cash, Deliverable, PendingFraction, Security, Terms
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.symbols.tickers import squeezed


def whole_shares(deliverable: Deliverable | None) -> dict[str, Decimal]:
    return shares_by_ticker(tuple(part for part in deliverable or () if isinstance(part, Security)))


def tickers_of(deliverable: Deliverable | None) -> set[str]:
    """Squeezed, so that the spellings of memos, roots and OCC's report meet."""
    return set(map(squeezed, shares_by_ticker(deliverable or ())))


def has_open_amounts(terms: Terms) -> bool:
    return terms.deliverable is None or any(
        isinstance(part, PendingFraction)
        or (isinstance(part, Cash) and (part.amount is None or part.approximate))
        for part in terms.deliverable
    )


def is_plain(terms: Terms) -> bool:
    """Whether an ordinary root delivers what a newly listed series of it would."""
    parts, root = terms.deliverable or (), terms.symbol or "?"
    if looks_adjusted(root) or len(parts) != 1 or not isinstance(parts[0], Security):
        return False
    contract = standard_contract(root)
    return (squeezed(parts[0].ticker or ""), parts[0].quantity) == (contract.ticker, contract.multiplier)
