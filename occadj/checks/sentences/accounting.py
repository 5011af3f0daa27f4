"""Put each clause that is of no harmless kind to the rules, and list the figures that nothing used."""

from collections.abc import Iterator
from itertools import islice

from occadj.checks.sentences.changes import Changes
from occadj.checks.sentences.harmless import is_harmless
from occadj.checks.sentences.holdings import Holdings
from occadj.checks.sentences.payouts import Payouts
from occadj.claims.base import Gap, Reading, Value
from occadj.claims.figures import SplitRatio, WorkedExample
from occadj.claims.sentences import CalledOff, Clause, Sense, senses_from

_STRAY_AMOUNT = "A sentence gives an amount that the terms do not show."
_CHANGE = "A sentence changes the terms, and was not applied."
_MOST_DOUBTS = 10
_MOST_CLAUSES = 2000
# Without a figure, a clause can matter only by one of these.
_TELLING = senses_from(Sense.RECEIVE, Sense.COMPLETE) | {
    Sense.FEE,
    Sense.FOREIGN,
    Sense.UNCHANGED,
    Sense.NOT,
    Sense.EFFECTIVE,
}


def account_for_sentences(reading: Reading) -> Iterator[Gap]:
    """A deliverable that was not read has been flagged, and leaves nothing to compare with."""
    clauses = [
        each
        for each in reading.claims(Clause)
        if each.amounts or each.roots or not each.senses.isdisjoint(_TELLING)
    ]
    clauses = [each for each in clauses if not is_harmless(each)]
    if not clauses or any(each.deliverable is None for each in reading.terms):
        return
    if len(clauses) > _MOST_CLAUSES:
        yield Gap(f"The memo is past the limit of {_MOST_CLAUSES} sentences that speak of its terms.")
        return
    doubts = _doubts(reading, clauses) if reading.terms else _doubts_in_a_notice(reading, clauses)
    yield from islice({gap.span: gap for gap in doubts}.values(), _MOST_DOUBTS)


def unused_figures(reading: Reading) -> Iterator[Value]:
    """The amounts in the prose that are neither in the terms nor part of a check."""
    holdings = Holdings(reading)
    checked = [claim.span for claim in reading.claims(SplitRatio)] + [
        claim.span for claim in reading.claims(Value)
    ]
    quotes = {quote for example in reading.claims(WorkedExample) for quote in example.quotes.values()}
    for clause in reading.claims(Clause)[:_MOST_CLAUSES]:
        for amount in clause.amounts:
            is_read = amount.value in quotes or any(start <= amount.span[0] < end for start, end in checked)
            is_shown = amount.unit != "other" and not amount.describes and holdings.shows(amount, clause)
            if not (is_read or is_shown):
                yield Value("unused", amount.words, clause.span)


def _doubts(reading: Reading, clauses: list[Clause]) -> Iterator[Gap]:
    holdings = Holdings(reading)
    payouts, changes = Payouts(reading, holdings), Changes(reading, holdings)
    of_any_clause = (
        (
            payouts.has_stray_goods,
            "A sentence names consideration that the deliverable neither holds nor excludes.",
        ),
        (payouts.has_a_stray_amount, _STRAY_AMOUNT),
    )
    of_statements = (
        (changes.stops, "A sentence delays or cancels something that the terms depend on."),
        (changes.corrects, "A sentence corrects the terms, and was not applied."),
        (changes.adds, "A sentence adds to the deliverable, and was not applied."),
        (changes.deducts, "A sentence takes something off the deliverable, and was not applied."),
        (changes.removes, "A sentence leaves out something that the deliverable holds."),
        (changes.resizes, _CHANGE),
        (changes.moves_the_day, "A sentence gives another day than the terms do."),
        (changes.pays_in_another_currency, "A sentence speaks of cash in another currency."),
        (changes.names_another_root, "A sentence names a symbol that has no terms."),
    )
    for clause in clauses:
        for rule, message in of_any_clause if clause.supposed else (*of_any_clause, *of_statements):
            if rule(clause):
                yield Gap(message, clause.span)
                break


def _doubts_in_a_notice(reading: Reading, clauses: list[Clause]) -> Iterator[Gap]:
    """A notice may restate terms, which it is not read for. It must not change them."""
    if not reading.announced or reading.claims(CalledOff):
        return
    for clause in clauses:
        alters = clause.says(Sense.MORE, Sense.DEDUCT, Sense.RESIZE, Sense.WRONG) and clause.says(
            Sense.FUTURE, Sense.PRESENT
        )
        of_the_core = clause.says(Sense.DELIVERABLE, Sense.STRIKES, Sense.MULTIPLIER)
        if (
            alters
            and of_the_core
            and clause.amounts
            and not clause.says(Sense.IF, Sense.PROCEDURE, Sense.OFFER)
        ):
            yield Gap(_CHANGE, clause.span)
