"""Attach a memo's recital and cash-in-lieu lines to its terms, and reconcile them."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from msgspec.structs import replace

from occadj.checks.figures import compare, compare_dollars, nearest, plain
from occadj.deliverables import shares_by_ticker, total_cash
from occadj.model import Cash, Check, Deliverable, Event, PendingFraction, Security, Terms
from occadj.money import ZERO
from occadj.parsing.notation import DOLLAR, NUMBER, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.prose.cash_in_lieu import Line, read_lines, read_period
from occadj.parsing.prose.recital import Retold
from occadj.patterns import Pattern

_FEE_LINE = Pattern(rf"\d[A-Z ]{{0,30}}(?:-|LESS)\ ?{DOLLAR}(?P<fee>{NUMBER})[A-Z ()]{{0,50}}=")
_PAY_NO_CASH = {"further_adjustment", "distribution", "rights", "split", "reverse_split", "symbol_change"}
_SETTLED_BY_OCC = Pattern(
    rf"THE\ {DOLLAR}(?P<amount>{NUMBER})\ CASH\ (?:AMOUNT\ |COMPONENT\ |PORTION\ )?WILL\ BE\ SETTLED"
)


def with_settlement(passage: Passage, terms: list[Terms], retold: Retold | None) -> list[Terms]:
    one_deliverable = len({each.deliverable for each in terms}) == 1
    recital = retold.recital if retold else None
    if recital and retold and (retold.several or not one_deliverable):
        recital = replace(recital, deliverable=None)
    lines: list[Line] = []
    if "LIEU" in passage.body and ("=" in passage.body or "AMOUNT IS:" in passage.body):
        tickers = [ticker for each in terms for ticker in shares_by_ticker(each.deliverable or ())]
        lines = read_lines(
            passage, (recital.deliverable if recital else None) or (), list(dict.fromkeys(tickers))
        )
    period = read_period(passage) if "THE PERIOD" in passage.body else None
    if not (recital or lines or period):
        return terms
    settled = []
    for each in terms:
        siblings = {other.symbol for other in terms if other.deliverable == each.deliverable}
        own = [line for line in lines if each.symbol in line.roots] if len(terms) > 1 else []
        own = own or [
            line for line in lines if one_deliverable or not line.roots or siblings.intersection(line.roots)
        ]
        cash = tuple(dict.fromkeys(line.cash for line in own))
        settled.append(replace(each, cash_in_lieu=cash, cash_owed_for=period, recital=recital))
    return settled


def check_settlement(passage: Passage, terms: list[Terms]) -> Iterator[Check]:
    totals = [cash for each in terms if (cash := total_cash(each.deliverable or ()))]
    if totals and "WILL BE SETTLED" in passage.body:
        totals += [
            part.amount
            for each in terms
            for part in each.deliverable or ()
            if isinstance(part, Cash) and part.amount
        ]
        for found in _SETTLED_BY_OCC.finditer(passage.body):
            worded = to_decimal(found["amount"])
            yield compare_dollars(
                "settled_cash", "the cash that OCC settles", worded, nearest(worded, totals)
            )
    for each in terms:
        if each.cash_in_lieu and each.deliverable and each.recital and each.recital.deliverable:
            yield from _check_recital(each, _fees_worked_out(passage))


def _fees_worked_out(passage: Passage) -> Decimal:
    """Fees on a line of their own: "$7.90 - $5.00 fee = $2.90"."""
    if "FEE" not in passage.body:
        return ZERO
    return sum({to_decimal(found["fee"]) for found in _FEE_LINE.finditer(passage.body)}, ZERO)


def _check_recital(terms: Terms, other_fees: Decimal) -> Iterator[Check]:
    """Fixing the cash in lieu leaves the whole shares as they were, and adds to the cash."""
    before = (terms.recital.deliverable if terms.recital else None) or ()
    after = terms.deliverable or ()
    yield from _check_recited_shares(before, after)
    earlier, cash = total_cash(before), total_cash(after)
    if earlier is None or cash is None or any(isinstance(part, Cash) and part.approximate for part in before):
        return
    fees = sum((part for item in after if isinstance(item, Cash) for part in item.parts if part < 0), ZERO)
    expected = earlier + sum((line.amount for line in terms.cash_in_lieu), ZERO)
    recited_fees = sum((part.fee or ZERO for part in before if not isinstance(part, Security | Cash)), ZERO)
    net = (max(expected - fee, ZERO) for fee in (ZERO, -fees, recited_fees, other_fees))
    yield compare_dollars("recited_cash", "the earlier cash plus the cash in lieu", cash, nearest(cash, net))


def check_untouched(terms: list[Terms], prose: str, events: Collection[Event]) -> Iterator[Check]:
    """A further adjustment leaves alone the securities and the cash of which its `prose` says nothing."""
    for each in terms:
        before, after = each.recital.deliverable if each.recital else None, each.deliverable
        if not before or not after or each.cash_in_lieu or each.contract_multiplier != 1:
            continue
        held = shares_by_ticker(before)
        touched = [ticker for ticker in held if f"({ticker})" in prose or f" {ticker} " in prose]
        if not touched:
            continue
        yield from _check_recited_shares(before, after, but=touched)
        earlier, cash = total_cash(before), total_cash(after)
        may_pay = "CASH" in prose or "FEE" in prose or not set(events) <= _PAY_NO_CASH
        all_kept = held.keys() <= shares_by_ticker(after).keys()
        if (
            earlier
            and cash
            and all_kept
            and not may_pay
            and not any(isinstance(p, PendingFraction) for p in before)
        ):
            yield compare_dollars("recited_cash", "the earlier cash", cash, earlier)


def _check_recited_shares(
    before: Deliverable, after: Deliverable, but: Collection[str] = ()
) -> Iterator[Check]:
    earlier, now = (
        shares_by_ticker(tuple(part for part in parts if isinstance(part, Security)))
        for parts in (before, after)
    )
    for ticker, shares in earlier.items():
        if ticker in now and ticker not in but:
            what = f"the shares of {ticker}"
            yield compare("recited_shares", what, plain(now[ticker]), plain(shares), now[ticker] == shares)
