"""With one memo withheld that the others give away, an answer is true or is not complete."""

import pytest

from tests.simulator.desks import arguments, saved
from tests.simulator.market import Market
from tests.simulator.seeds import BOOK_SEEDS, SEEDS
from tests.simulator.trials import described, with_one_withheld


@pytest.mark.parametrize("seed", SEEDS)
def test_no_answer_misleads(seed):
    misleading = [
        f"without #{withheld.number} ({way}): {described(mark)}"
        for withheld, way, found in with_one_withheld(Market(seed))
        for mark in found
        if mark.misleads
    ]
    assert misleading == []


@pytest.mark.parametrize("seed", BOOK_SEEDS)
def test_the_command_line_exits_3_on_a_stale_figure_from_a_book(seed, run):
    market = Market(seed)
    withheld, stale = next(
        (withheld, stale)
        for withheld, way, found in with_one_withheld(market)
        if way == "another root's adjustment" and (stale := [each for each in found if each.wrong])
    )
    run("add", *saved([each for each in market.notices if each is not withheld]))
    assert {run(*arguments(mark.question)).status for mark in stale} == {3}
