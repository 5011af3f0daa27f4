"""The cash of a deliverable, line by line, and what is still pending."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from occadj import findings
from occadj.deliverables import shares_by_ticker, total_cash
from occadj.findings import Finding
from occadj.model import Cash, CashInLieu, Component, PendingFraction, Record, Security, Terms
from occadj.money import ZERO, cents, dollars
from occadj.symbols.quotes import Quotes


class CashLine(Record, frozen=True):
    """One line of a deliverable's cash. `amount` is for one contract, and `total` for all."""

    label: str
    amount: Decimal | None
    estimate: bool = False
    total: Decimal | None = None


class Pending(Record, frozen=True, kw_only=True):
    """A component whose value is not determined (`priced` false), or whose settlement is `delayed`."""

    kind: Literal["security", "cash", "cash_in_lieu"]
    ticker: str | None = None
    quantity: Decimal | None = None
    amount: Decimal | None = None
    priced: bool
    delayed: bool


def cash_lines(terms: Terms, contracts: int, fraction_prices: Mapping[str, Decimal]) -> list[CashLine]:
    """List the cash of a deliverable. Each cash-in-lieu amount is rounded for one contract, before sums."""
    determined = list(terms.cash_in_lieu)
    parts = terms.deliverable or ()
    lines = [line for part in parts if isinstance(part, Cash) for line in _breakdown(part, determined)]
    lines += [_fraction_line(part, fraction_prices) for part in parts if isinstance(part, PendingFraction)]
    return [
        line if line.amount is None else replace(line, total=cents(line.amount * contracts)) for line in lines
    ]


def pending_parts(terms: Terms) -> list[Pending]:
    """The components that are delayed, or not yet priced."""
    described = map(pending_of, terms.deliverable or ())
    return [part for part in described if part.delayed or not part.priced]


def pending_of(part: Component) -> Pending:
    """Describe any component by whether it is priced and whether it is delayed."""
    if isinstance(part, Cash):
        amount = total_cash((part,))
        return Pending(kind="cash", amount=amount, priced=amount is not None, delayed=part.delayed)
    whole = isinstance(part, Security)
    return Pending(
        kind="security" if whole else "cash_in_lieu",
        ticker=part.ticker,
        quantity=part.quantity,
        priced=whole,
        delayed=part.delayed,
    )


def _breakdown(cash: Cash, determined: list[CashInLieu]) -> Iterator[CashLine]:
    """Split an amount as the memo does. Lines that are used up leave `determined`."""
    if cash.amount is None:
        yield CashLine("Cash, amount not yet known", None)
        return
    amounts = list(cash.parts) if sum(cash.parts) == cash.amount else []
    is_explained = amounts or cash.extension or any(line.amount == cash.amount for line in determined)
    if determined and not is_explained:
        rest = cash.amount - sum((line.amount for line in determined), ZERO)
        if rest >= 0:
            amounts = [rest] if rest else []
            amounts += [line.amount for line in determined]
    for amount in amounts or [cash.amount]:
        line = next((line for line in determined if line.amount == amount), None)
        if line:
            determined.remove(line)
        yield CashLine(
            _cash_in_lieu_label(line) if line else _cash_label(cash, amount), amount, cash.approximate
        )
    if cash.fee:
        yield CashLine("Fees", -cash.fee)


def _cash_label(cash: Cash, amount: Decimal) -> str:
    if cash.extension:
        return f"Cash ({dollars(cash.extension.per_share)} × {cash.extension.shares:f})"
    return "Fees" if amount < 0 else "Cash"


def _cash_in_lieu_label(line: CashInLieu) -> str:
    fee = f" less {dollars(line.fee)}" if line.fee else ""
    return f"Cash in lieu of {line.ticker} ({line.quantity:f} × {line.price:f}{fee})"


def _fraction_line(part: PendingFraction, prices: Mapping[str, Decimal]) -> CashLine:
    price = prices.get(part.ticker or "")
    amount = None if price is None else fraction_amount(part, price)
    if price is None or amount is None or part.quantity is None:
        quantity = "a fraction of" if part.quantity is None else f"{part.quantity:f}"
        return CashLine(f"Cash in lieu of {quantity} {part.ticker}", None)
    line = CashInLieu(ticker=part.ticker, quantity=part.quantity, price=price, amount=amount, fee=part.fee)
    return CashLine(_cash_in_lieu_label(line), amount, estimate=True)


def fraction_amount(part: PendingFraction, price: Decimal) -> Decimal | None:
    """The cash in lieu of a fraction at a share price, less any fee."""
    return None if part.quantity is None else cents(max(part.quantity * price - (part.fee or ZERO), ZERO))


def fraction_prices(terms: Terms, quotes: Quotes) -> dict[str, Decimal]:
    """Match the user's cash-in-lieu prices to the fractions that are still pending."""
    parts = terms.deliverable or ()
    fractions = [part.ticker for part in parts if isinstance(part, PendingFraction) and part.ticker]
    return quotes.match(shares_by_ticker(parts), fractions)


def estimate_findings(prices: Mapping[str, Decimal]) -> list[Finding]:
    """Note each cash-in-lieu amount that rests on the user's own price."""
    return [findings.ESTIMATE(ticker=ticker, price=price) for ticker, price in prices.items()]


def cash_findings(cash: Cash) -> list[Finding]:
    """Note cash that is unknown, approximate, or still before fees."""
    if cash.amount is None:
        return [findings.CASH_UNKNOWN()]
    if cash.approximate:
        return [findings.CASH_APPROXIMATE()]
    if cash.less_fees and cash.fee is None:
        return [findings.CASH_BEFORE_FEES()]
    return []
