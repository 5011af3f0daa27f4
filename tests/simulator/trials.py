"""Put one market's questions to occadj, and gather the answers that fall short."""

from random import Random

from tests.simulator.days import iso
from tests.simulator.desks import as_typed, from_python, parsed
from tests.simulator.marking import marks
from tests.simulator.questions import about_activity, about_one_class, about_positions, about_terms
from tests.simulator.withholding import ways_given_away

_NEED_A_MEMO = ("price", "settle", "show")


def shuffled(market, items):
    return Random(market.seed).sample(items, len(items))


def all_questions(market):
    """Whole files on every day, and single contracts on the day of each change and the day before."""
    random = Random(market.seed)
    for day in market.days:
        yield from about_positions(market, day, since=random.choice((0, day, random.randint(0, day))))
        yield about_terms(market, day)
    for held in market.classes:
        days = {each.after.day - back for each in held.notices for back in (0, 1)} | {market.days[-1]}
        for day in sorted(days & set(market.days[held.listed :])):
            yield from about_one_class(market, held, day, since=random.randint(held.listed, day))
    yield from (about_activity(market, day) for day in (market.days[-1], random.choice(market.days)))


def marked(ask, questions):
    return [mark for question in questions for mark in marks(question, ask(question))]


def shortfalls(all_marks):
    """With every memo at hand, each answer must be true and complete."""
    return [
        described(mark) for mark in all_marks if not (mark.right and mark.complete) and not _excused(mark)
    ]


def _excused(mark):
    """Asked alone, a standard symbol that no memo is about is declined: it may be a slip of the finger."""
    return mark.question.command in _NEED_A_MEMO and not mark.truth.about.notices and mark.given is None


def with_one_withheld(market):
    """Each way in which a withheld memo is given away, with the marks of the answers that it bears on."""
    memos = {notice: parsed(notice) for notice in shuffled(market, market.notices)}
    for withheld in market.notices:
        held, ways = ways_given_away(market, withheld)
        ask = from_python(memos=[memo for notice, memo in memos.items() if notice is not withheld])
        found = marked(ask, _questions_around(market, held, withheld)) if ways else []
        for way, applies in ways.items():
            yield withheld, way, [mark for mark in found if mark.truth.about is not held or applies(mark)]


def _questions_around(market, held, withheld):
    random, last = Random(withheld.number + market.seed), market.days[-1]
    turn = min(withheld.after.day, last)
    eve = max(turn - 1, held.listed)
    for day in (eve, turn, random.randint(turn, last)):
        yield from about_one_class(market, held, day, since=random.choice((held.listed, eve)))
    yield from about_positions(market, random.randint(turn, last), since=eve)
    yield about_terms(market, turn)


def described(mark):
    truth, given = mark.truth, mark.given or {}
    wrong = {
        name: f"{given.get(name)}, not {true}"
        for name, true in truth.figures.items()
        if given.get(name) != true
    }
    state = "complete" if mark.complete else "refused" if mark.given is None else "in doubt"
    row = f"{truth.about.symbol(truth.since)} on {iso(truth.day)}"
    return f"{as_typed(mark.question)}: {row} is {state}: {wrong} {mark.warnings}"
