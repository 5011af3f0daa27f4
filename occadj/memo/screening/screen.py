"""Put each clause that is of no harmless kind to the rules, and list the figures that nothing used."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

from msgspec import Struct

from occadj.memo.claims import Gap, Reading, Value, WorkedExample
from occadj.memo.screening import rules
from occadj.memo.screening.amounts import Ledger
from occadj.memo.screening.harmless import is_harmless
from occadj.memo.screening.tags import MENDS, TAKES_OFF, CalledOff, Clause, Sense, Senses
from occadj.model import UNUSED

_MOST_DOUBTS = 10
_MOST_CLAUSES = 2000


class _Rule(Struct, frozen=True):
    """A rule looks only at clauses with one of its `cues`. Few rules hold under an "if"."""

    cues: tuple[Sense, ...]
    is_broken: Callable[[Clause, Ledger], bool]
    message: str
    holds_if_supposed: bool = False


_CHANGED = "A sentence changes the terms, and was not applied."
_STOPPED = "A sentence delays or cancels something that the terms depend on."
_RULES = (
    _Rule(
        (Sense.RECEIVE, Sense.CONTAIN, Sense.HAND_OUT),
        rules.has_stray_goods,
        "A sentence names consideration that the deliverable neither holds nor excludes.",
        True,
    ),
    _Rule(
        (Sense.AMOUNT,),
        rules.has_a_stray_amount,
        "A sentence gives an amount that the terms do not show.",
        True,
    ),
    _Rule((Sense.DELAY, Sense.CANCEL, Sense.NOT), rules.stops, _STOPPED),
    _Rule((Sense.REJECT, Sense.NOT), rules.denies_the_event, _STOPPED),
    _Rule((Sense.NOT,), rules.denies_the_adjustment, _STOPPED),
    _Rule(MENDS, rules.corrects, "A sentence corrects the terms, and was not applied."),
    _Rule((Sense.UNSURE,), rules.casts_doubt, "A sentence casts doubt on the terms.", True),
    _Rule((Sense.SYMBOL,), rules.names_another_root, "A sentence names a symbol that has no terms."),
    _Rule((Sense.MORE,), rules.adds, "A sentence adds to the deliverable, and was not applied."),
    _Rule(TAKES_OFF, rules.deducts, "A sentence takes something off the deliverable, and was not applied."),
    _Rule((Sense.REMOVE, Sense.NOT), rules.removes, "A sentence leaves out what the deliverable holds."),
    _Rule((Sense.RESIZE, Sense.CHANGE, Sense.ADJUST), rules.resizes, _CHANGED),
    _Rule((Sense.RESIZE,), rules.resizes_the_consideration, _CHANGED),
    _Rule((Sense.FRACTION,), rules.waives_the_fraction, "A sentence says that a fraction brings no cash."),
    _Rule((Sense.RENAMING,), rules.renames_a_share, "A sentence gives a ticker that the terms do not."),
    _Rule((Sense.STRIKES,), rules.contradicts_the_strikes, _CHANGED),
    _Rule((Sense.FOREIGN,), rules.pays_in_another_currency, "A sentence speaks of another currency."),
    _Rule(
        (Sense.EFFECTIVE, Sense.HAPPEN, Sense.ADJUST, Sense.CHANGE, *MENDS),
        rules.moves_the_day,
        "A sentence gives another day than the terms do.",
    ),
)


def account_for_sentences(reading: Reading) -> Iterator[Gap]:
    """A deliverable that was not read has been flagged, and leaves nothing to compare with."""
    if any(each.deliverable is None for each in reading.terms):
        return
    clauses = [
        clause for clause in reading.claims(Clause) if _rules_for(clause.senses) and not is_harmless(clause)
    ]
    if len(clauses) > _MOST_CLAUSES:
        yield Gap(f"The memo is past the limit of {_MOST_CLAUSES} sentences that may bear on its terms.")
    elif clauses:
        doubts = _doubts(reading, clauses) if reading.terms else _doubts_in_a_notice(reading, clauses)
        yield from islice({gap.span: gap for gap in doubts}.values(), _MOST_DOUBTS)


def unused_figures(reading: Reading) -> Iterator[Value]:
    """The amounts in the prose that are neither in the terms nor part of a check."""
    held = Ledger(reading)
    read = [value.span for value in reading.claims(Value) if value.field != "called_off"]
    quotes = {quote for example in reading.claims(WorkedExample) for quote in example.quotes.values()}
    for clause in reading.claims(Clause)[:_MOST_CLAUSES]:
        for amount in clause.amounts:
            is_read = amount.value in quotes or any(start <= amount.span[0] < end for start, end in read)
            is_checked = amount.unit == "ratio" and rules.is_checked_as_a_split(amount, held)
            is_shown = amount.could_be_a_term and held.shows(amount, clause)
            if not (is_read or is_checked or is_shown):
                yield Value(UNUSED, amount.words, clause.span)


@lru_cache(maxsize=1024)
def _rules_for(senses: Senses) -> list[_Rule]:
    supposed = Sense.IF in senses
    return [
        rule
        for rule in _RULES
        if not senses.isdisjoint(rule.cues) and (rule.holds_if_supposed or not supposed)
    ]


def _doubts(reading: Reading, clauses: list[Clause]) -> Iterator[Gap]:
    held = Ledger(reading)
    for clause in clauses:
        for rule in _rules_for(clause.senses):
            if rule.is_broken(clause, held):
                yield Gap(rule.message, clause.span)
                break


def _doubts_in_a_notice(reading: Reading, clauses: list[Clause]) -> Iterator[Gap]:
    """A notice may restate terms, which it is not read for. It must not change them."""
    if not reading.announced or reading.claims(CalledOff):
        return
    cites_a_memo = any(clause.says(Sense.CITATION) for clause in reading.claims(Clause))
    for clause in clauses:
        if cites_a_memo and rules.withholds_the_adjustment(clause):
            yield Gap("A sentence may take back the adjustment of a memo that this one cites.", clause.span)
        alters = clause.says(Sense.MORE, Sense.DEDUCT, Sense.RESIZE, Sense.WRONG) and clause.says(
            Sense.FUTURE
        )
        of_the_terms = clause.says(Sense.DELIVERABLE, Sense.STRIKES, Sense.MULTIPLIER) and rules.has_amounts(
            clause
        )
        is_excused = clause.says(Sense.IF, Sense.PROCEDURE, Sense.OFFER)
        if alters and of_the_terms and not is_excused:
            yield Gap(_CHANGED, clause.span)
