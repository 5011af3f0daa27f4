"""A memo's terms in the notation of the expected files."""

from decimal import Decimal

from occadj.model import Cash, PendingFraction, Security


def number(value):
    return "none" if value is None else f"{Decimal(value).normalize():f}"


def component(part):
    if isinstance(part, Cash):
        return "$?" if part.amount is None else f"${number(part.amount)}"
    return f"{'~' * isinstance(part, PendingFraction)}{number(part.quantity)} {part.ticker}"


def facts(terms):
    parts = terms.deliverable or ()
    securities = [part for part in parts if isinstance(part, Security)]
    formula = dict(terms.formula.coefficients) if terms.formula else {}
    if terms.formula and terms.formula.constant:
        formula["$"] = terms.formula.constant
    figures = ("multiplier", "strike_divisor", "contract_multiplier", "strike_reduction")
    return {
        "symbol": terms.symbol,
        "previous": terms.previous_symbol,
        "product": terms.product,
        **{name: str(getattr(terms, name) or "none") for name in ("effective", "accelerated_to")},
        **{name: number(getattr(terms, name)) for name in figures},
        "deliverable": "none" if terms.deliverable is None else [component(part) for part in parts],
        "delayed": [component(part) for part in parts if part.delayed],
        "cusips": {part.ticker: part.cusip or "none" for part in securities},
        "allocation": {part.ticker: number(part.allocation) for part in securities},
        "cash_in_lieu": [
            f"{number(line.quantity)} {line.ticker} x {number(line.price)} = {number(line.amount)}"
            for line in terms.cash_in_lieu
        ],
        "formula": {ticker: number(weight) for ticker, weight in formula.items()},
        "strike_count": len(terms.strikes),
        "strikes": {number(row.old): number(row.new) for row in terms.strikes},
    }


def essence(memo):
    """What must be the same in every shape."""
    head = (memo.number, memo.date, memo.status, memo.anticipated, set(memo.events), memo.references)
    return head, [facts(terms) for terms in memo.terms]
