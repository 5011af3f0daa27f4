"""Plain questions about what terms deliver."""

from decimal import Decimal

from occadj.deliverables import shares_by_ticker, total_cash
from occadj.model import Cash, Deliverable, PendingFraction, Security, Terms
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.symbols.tickers import squeezed


def whole_shares(deliverable: Deliverable | None) -> dict[str, Decimal]:
    return shares_by_ticker(tuple(part for part in deliverable or () if isinstance(part, Security)))


def share_counts(deliverable: Deliverable | None) -> list[Decimal]:
    """The whole shares without their tickers, which a rename changes."""
    return sorted(whole_shares(deliverable).values())


def tickers_of(deliverable: Deliverable | None) -> set[str]:
    """Squeezed, so that the spellings of memos, roots and OCC's report meet."""
    return set(map(squeezed, shares_by_ticker(deliverable or ())))


def has_open_amounts(terms: Terms) -> bool:
    return terms.deliverable is None or any(
        isinstance(part, PendingFraction) or (isinstance(part, Cash) and _is_open(part))
        for part in terms.deliverable
    )


def _is_open(cash: Cash) -> bool:
    """OCC holds cash back only while its amount may still change."""
    awaits_fees = cash.less_fees and not cash.fee
    return cash.amount is None or any((cash.approximate, cash.delayed, awaits_fees))


def is_plain(terms: Terms) -> bool:
    """Whether an ordinary root delivers what a newly listed series of it would."""
    parts, root = terms.deliverable or (), terms.symbol or "?"
    if looks_adjusted(root) or len(parts) != 1 or not isinstance(parts[0], Security):
        return False
    contract = standard_contract(root)
    return (squeezed(parts[0].ticker or ""), parts[0].quantity) == (contract.ticker, contract.multiplier)


def only_pays_fractions(fixing: Terms, before: Terms) -> bool:
    """Whether a cash-in-lieu settlement starts from these terms. An estimate may have become anything."""
    old, new = before.deliverable or (), fixing.deliverable or ()
    estimates = [part for part in old if not isinstance(part, PendingFraction) and _is_estimate(part)]
    if any(isinstance(part, Security) for part in estimates):
        return True
    old_cash, new_cash = total_cash(old), total_cash(new)
    can_be_summed = bool(fixing.cash_in_lieu) and not estimates
    if old_cash is None or new_cash is None or not can_be_summed:
        return whole_shares(old) == whole_shares(new)
    paid = sum(line.amount for line in fixing.cash_in_lieu)
    return whole_shares(old) == whole_shares(new) and old_cash <= new_cash <= old_cash + paid


def _is_estimate(part: Cash | Security) -> bool:
    return part.approximate or (isinstance(part, Cash) and part.less_fees)
