"""The market itself: it is sound, owes nothing to occadj, and its seeds hold every kind of case."""

import subprocess
import sys
from pathlib import Path

from tests.simulator.events import KINDS
from tests.simulator.market import Market
from tests.simulator.seeds import SEEDS
from tests.simulator.withholding import ways_given_away

CASES = {
    *KINDS,
    *("adjustment", "anticipated", "update", "call-off", "cash in lieu"),
    *("postponement", "new date after the old one", "reissue", "determination", "delay with a fraction sold"),
    *("moved earlier", "moved later", "relisted and adjusted again", "new multiplier", "table of strikes"),
    *("reverse split with a fraction", "reverse split without a fraction"),
    *("fraction across a rename", "fraction across a further adjustment", "two fractions"),
    *("more contracts of an adjusted root", "fraction never sold"),
    *("another root's adjustment", "another root's update", "another root's call-off"),
    *("recited", "only recited", "replaced", "cash left open"),
}


def cases_in(market):
    for notice in market.notices:
        yield notice.form
        _, ways = ways_given_away(market, notice)
        yield from ways
        yield from ["only recited"] * (set(ways) == {"recited"} and is_a_first_word_on_its_own_root(notice))
        if notice.adjusts:
            yield from cases_in_an_adjustment(notice)
    adjusted = [held.contracts[0].root for held in market.classes if len(held.contracts) > 1]
    yield from ["relisted and adjusted again"] * (len(set(adjusted)) < len(adjusted))
    yield from ("fraction never sold" for held in market.classes if held.now.leftovers)


def is_a_first_word_on_its_own_root(notice):
    return notice.replaces is None and notice.before.root == notice.after.root


def cases_in_an_adjustment(notice):
    kind, before, after = notice.cause.kind, notice.before, notice.after
    sold_later = {each.company for each in before.leftovers if each.sale.fixed}
    first_day = notice.replaces.after.day if notice.form == "update" else after.day
    cases = {
        kind: True,
        f"{kind} {'with' if after.leftovers else 'without'} a fraction": True,
        "fraction across a rename": kind == "rename" and notice.cause.company in sold_later,
        "fraction across a further adjustment": kind != "rename" and sold_later,
        "two fractions": len(after.leftovers) > 1,
        "moved earlier": after.day < first_day,
        "moved later": after.day > first_day,
        "new date after the old one": notice.form == "update" and notice.issued > first_day,
        "delay with a fraction sold": after.delay and any(each.sale.fixed for each in after.leftovers),
        "new multiplier": after.multiplier != before.multiplier,
        "table of strikes": notice.with_table and after.strikes != before.strikes,
        "more contracts of an adjusted root": after.grown > before.grown and not before.is_standard,
    }
    return [name for name, happens in cases.items() if happens]


def test_the_seeds_hold_every_kind_of_case():
    assert CASES - {case for seed in SEEDS for case in cases_in(Market(seed))} == set()


def test_an_adjustment_leaves_a_holder_as_well_off_as_before():
    """A share was worth what it becomes. Only the rounding of a strike, half a cent, may differ."""
    for market in map(Market, range(40)):
        for notice in (each for each in market.notices if each.adjusts):
            event, before, after = notice.cause, notice.before, notice.after
            held = next(each for each in market.classes if notice in each.notices)
            after, later = held.exercised_on(after.day, market.days[-1]), market.quotes(after.day)
            share = event.cash + sum(ratio * later[each.ticker] for each, ratio in event.shares.items())
            earlier = later | {event.company.ticker: share}
            if event.kind != "rename" and any(each.company == event.company for each in before.leftovers):
                continue  # A fraction that is already set aside for sale gets no dividend.
            slack = after.multiplier * after.grown * 0.006
            assert abs(gain(after, later) - gain(before, earlier)) <= slack, (market.seed, notice.number)


def gain(contract, quotes):
    return (contract.price(quotes) - contract.strikes[0]) * contract.multiplier * contract.grown


def test_the_market_its_memos_and_its_answers_import_nothing_of_occadj():
    modules = ", ".join(f"tests.simulator.{name}" for name in ("market", "writing", "marking", "withholding"))
    code = f"import sys, {modules}; sys.exit('occadj' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0
