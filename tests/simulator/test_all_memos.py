"""With every memo at hand, in any order, each command gives the true figure on each day."""

import pytest

import occadj
from tests.simulator.contracts import WITHOUT_TERMS
from tests.simulator.desks import arguments, from_python, parsed, saved
from tests.simulator.market import Market
from tests.simulator.marking import marks
from tests.simulator.questions import about_activity, about_one_class, about_positions, about_terms
from tests.simulator.seeds import BOOK_SEEDS, SEEDS
from tests.simulator.trials import all_questions, marked, shortfalls, shuffled


@pytest.mark.parametrize("seed", SEEDS)
def test_every_memo_is_read_without_a_flag(seed):
    notices = Market(seed).notices
    wanted = {each.number: "no_terms" if each.form in WITHOUT_TERMS else "ok" for each in notices}
    assert {each.number: parsed(each).status for each in notices} == wanted


@pytest.mark.parametrize("seed", SEEDS)
def test_every_answer_is_true_and_complete(seed):
    market = Market(seed)
    ask = from_python(memos=shuffled(market, [parsed(each) for each in market.notices]))
    assert shortfalls(marked(ask, all_questions(market))) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_cash_and_shares_show_from_the_day_on_which_they_were_fixed_and_no_sooner(seed):
    market = Market(seed)
    ask = from_python(memos=[parsed(each) for each in market.notices])
    days = {
        each.issued - back for each in market.notices if each.holds and not each.adjusts for back in (0, 1)
    }
    found = marked(ask, (about_activity(market, day) for day in sorted(days)))
    assert shortfalls(found) == []
    assert not days or any(None in mark.given.values() for mark in found)


@pytest.mark.parametrize("seed", BOOK_SEEDS)
def test_a_book_that_grows_day_by_day_is_true_on_each_day(seed):
    market, ask = Market(seed), from_python()
    for day in market.days:
        occadj.Book().add([parsed(each) for each in market.notices if each.issued == day])
        questions = [*about_positions(market, day, since=0), about_terms(market, day)]
        assert shortfalls(marked(ask, questions)) == []


@pytest.mark.parametrize("seed", BOOK_SEEDS)
def test_the_command_line_and_a_book_agree_with_python_and_the_truth(seed, run):
    market = Market(seed)
    files = shuffled(market, saved(market.notices))
    assert [run("add", *half).status for half in (files[::2], files[1::2])] == [0, 0]
    held, last = max(market.classes, key=lambda each: len(each.contracts)), market.days[-1]
    questions = [about_activity(market, last), about_terms(market, last)]
    for day in (held.contracts[1].day, last):
        questions += [*about_one_class(market, held, day, held.listed), *about_positions(market, day, 0)]
    ask = from_python(memos=[parsed(each) for each in market.notices])
    for question in questions:
        result = run(*arguments(question))
        assert result.status == 0, result.err
        assert shortfalls(marks(question, result.records)) == []
        assert result.records == ask(question)
