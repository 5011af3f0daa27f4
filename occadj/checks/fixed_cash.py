"""Cash in lieu against the prose, and new terms against the earlier ones that the memo recites."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from itertools import chain

from occadj.checks.figures import agrees, compare, compare_dollars, nearest, plain
from occadj.claims.base import Reading
from occadj.claims.figures import FeeLine, FractionLine, FractionPrice, FractionRate, SettledCash, Touched
from occadj.deliverables import shares_by_ticker, total_cash
from occadj.model import Cash, Check, Deliverable, Event, PendingFraction, Security, Terms
from occadj.money import ZERO, cents, dollars

_PAY_NO_CASH = {"further_adjustment", "distribution", "rights", "split", "reverse_split", "symbol_change"}


def check_fraction_lines(reading: Reading) -> Iterator[Check]:
    lines, prices = reading.claims(FractionLine), reading.claims(FractionPrice)
    for line in lines:
        cash = line.cash
        if line.gross is not None:
            product = dollars(cents(cash.quantity * cash.price))
            yield compare("cash_in_lieu_product", "the amount before fees", dollars(line.gross), product)
        if stated := [each for each in prices if each.ticker == cash.ticker] or prices:
            closest = nearest(cash.price, (each.price for each in stated))
            yield compare_dollars("cash_in_lieu_price", f"the price of {cash.ticker}", cash.price, closest)
        if line.recited:
            yield _fraction_check(f"the fraction of {cash.ticker}", cash.quantity, line.recited)
    for worded in reading.claims(FractionRate):
        yield _fraction_check("the rate in the prose", worded.rate, [line.cash.quantity for line in lines])


def check_settled_cash(reading: Reading) -> Iterator[Check]:
    for worded in reading.claims(SettledCash):
        deliverables = [each.deliverable or () for each in reading.terms]
        if totals := list(filter(None, map(total_cash, deliverables))):
            totals += [part.amount for part in chain(*deliverables) if isinstance(part, Cash) and part.amount]
            closest = nearest(worded.amount, totals)
            yield compare_dollars("settled_cash", "the cash that OCC settles", worded.amount, closest)


def check_recitals(reading: Reading) -> Iterator[Check]:
    for each in reading.terms:
        if not (each.deliverable and each.recital and each.recital.deliverable):
            continue
        if each.cash_in_lieu:
            yield from _check_recital(each, sum({line.fee for line in reading.claims(FeeLine)}, ZERO))
        elif each.contract_multiplier == 1:
            for touched in reading.claims(Touched):
                yield from _check_untouched(each, touched, reading.events)


def _fraction_check(what: str, printed: Decimal, others: Iterable[Decimal]) -> Check:
    other = nearest(printed, others)
    return compare("cash_in_lieu_fraction", what, plain(printed), plain(other), agrees(printed, other))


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


def _check_untouched(terms: Terms, touched: Touched, events: Collection[Event]) -> Iterator[Check]:
    """A further adjustment leaves alone the securities and the cash of which its prose says nothing."""
    before, after = terms.recital.deliverable if terms.recital else None, terms.deliverable
    if not (before and after and touched.tickers):
        return
    yield from _check_recited_shares(before, after, but=touched.tickers)
    earlier, cash = total_cash(before), total_cash(after)
    may_pay = touched.speaks_of_cash or not set(events) <= _PAY_NO_CASH
    all_kept = shares_by_ticker(before).keys() <= shares_by_ticker(after).keys()
    cash_may_change = may_pay or not all_kept or any(isinstance(part, PendingFraction) for part in before)
    if earlier and cash and not cash_may_change:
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
