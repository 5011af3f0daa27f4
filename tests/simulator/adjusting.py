"""How OCC adjusts one contract for an event, or for the sale of a fraction."""

from dataclasses import replace
from fractions import Fraction

from tests.simulator.contracts import Leftover
from tests.simulator.days import ACCELERATED
from tests.simulator.figures import rounded


def adjusted(contract, event, sale, free_root):
    """`free_root` gives an unused numbered root for a ticker."""
    ratio = event.shares.get(event.company)
    if event.kind == "whole split" and _divides_evenly(contract, ratio):
        strikes = tuple(rounded(strike / ratio) for strike in contract.strikes)
        return replace(
            contract, strikes=strikes, cash=contract.cash / ratio, grown=int(contract.grown * ratio)
        )
    if event.kind == "strike reduction" and contract.is_standard:
        return replace(contract, strikes=tuple(rounded(strike - event.cash) for strike in contract.strikes))
    after = _exchanged(contract, event, sale)
    if event.kind == "odd split" and contract.is_standard:
        strikes = tuple(rounded(strike / ratio) for strike in contract.strikes)
        after = replace(after, strikes=strikes, multiplier=int(100 * ratio))
    if not after.shares and not after.leftovers:
        return replace(after, expiration=ACCELERATED)
    return replace(after, root=_root_after(contract, event, free_root))


def with_cash_fixed(contract, sale):
    paid = sum(each.cash for each in contract.leftovers if each.sale is sale)
    waiting = tuple(each for each in contract.leftovers if each.sale is not sale)
    return replace(contract, cash=contract.cash + paid, leftovers=waiting)


def estimated(contract, delay, error):
    """What is announced while the shares are still being counted."""
    count = contract.shares[delay.company] + error
    return replace(contract, shares=contract.shares | {delay.company: count}, delay=delay)


def _divides_evenly(contract, ratio):
    """Otherwise the deliverable grows, and the number of contracts stays."""
    whole_cents = (contract.cash * 100 / ratio).denominator == 1
    return len(contract.shares) == 1 and not contract.leftovers and whole_cents


def _exchanged(contract, event, sale):
    """The contract gets what a holder of its shares gets."""
    held = contract.shares.get(event.company, 0)
    shares = {}
    for company, count in contract.shares.items():
        for each, ratio in (event.shares if company == event.company else {company: 1}).items():
            shares[each] = shares.get(each, Fraction(0)) + count * ratio
    renamed = {event.company: event.successor} if event.kind == "rename" else {}
    waiting = [replace(each, company=renamed.get(each.company, each.company)) for each in contract.leftovers]
    waiting += [Leftover(company, count % 1, sale) for company, count in shares.items() if count % 1]
    return replace(
        contract,
        shares={company: int(count) for company, count in shares.items() if count >= 1},
        leftovers=tuple(waiting),
        cash=contract.cash + rounded(held * event.cash),
    )


def _root_after(contract, event, free_root):
    """A numbered root stays, unless the share that it is named after goes."""
    ticker = event.successor.ticker
    if contract.is_standard:
        return ticker if event.kind == "rename" else free_root(ticker)
    loses_its_namesake = contract.root[:-1] == event.company.ticker != ticker
    return free_root(ticker) if loses_its_namesake else contract.root
