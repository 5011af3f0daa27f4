"""Sentences that say the terms are wrong, unsure, or replaced."""

from occadj.checks.sentences.amounts import Ledger
from occadj.checks.sentences.changes import has_amounts
from occadj.checks.sentences.harmless import MENDS, OF_THE_DELIVERY, OF_THE_TERMS
from occadj.claims.senses import EVENTS, Sense
from occadj.claims.sentences import Clause
from occadj.model import roots_of
from occadj.symbols.roots import without_flex_prefix

_CORE = (*OF_THE_DELIVERY, Sense.STRIKES, Sense.MULTIPLIER)
_OF_THE_MEMO = (*OF_THE_TERMS, Sense.PAYOUT, Sense.THESE_TERMS, Sense.EFFECTIVE)


def corrects(clause: Clause, held: Ledger) -> bool:
    """The deliverable shown above is wrong. The strikes will be revised."""
    if not clause.says(*_OF_THE_MEMO) or has_amounts(clause):
        return False
    if any(each.former and held.shows(each, clause) for each in clause.amounts):
        return True
    if clause.new_days or clause.says(Sense.CLERICAL):
        return False
    if clause.says(Sense.WRONG):
        points_here = clause.says(Sense.THESE_TERMS) and not clause.says(Sense.REVISE)
        return points_here or not _is_of_an_earlier_memo(clause)
    return _swaps(clause, held) if clause.says(Sense.INSTEAD) else _revises(clause, held)


def _is_of_an_earlier_memo(clause: Clause) -> bool:
    return clause.says(Sense.CITATION, Sense.EARLIER) and not clause.says(Sense.LATER, Sense.FUTURE)


def _swaps(clause: Clause, held: Ledger) -> bool:
    """One thing instead of another, which is harmless if the terms of two days differ by it."""
    is_the_adjustment = clause.says(Sense.FRACTION, Sense.PROCEDURE, Sense.AS_DESCRIBED, *EVENTS)
    has_two_days = len({each.effective for each in held.terms}) > 1
    differs_by_day = has_two_days and not clause.goods.isdisjoint(held.goods - held.goods_of_all)
    return clause.says(*_CORE) and not (is_the_adjustment or differs_by_day)


def _revises(clause: Clause, held: Ledger) -> bool:
    """An update has its revision in the form. One that is still to come does not."""
    if clause.says(Sense.LATER, Sense.FUTURE):
        return not clause.says(Sense.AS_DESCRIBED, Sense.FRACTION) and not held.cash_is_open
    is_in_the_form = (
        _is_of_an_earlier_memo(clause) or held.reading.is_update or clause.says(Sense.AS_DESCRIBED)
    )
    return not is_in_the_form and not clause.is_past


def casts_doubt(clause: Clause, held: Ledger) -> bool:
    """The deliverable is under review. Terms that are still open say so themselves."""
    is_open = (
        held.cash_is_open or clause.says(Sense.FRACTION) or not any(each.effective for each in held.terms)
    )
    return clause.says(*_OF_THE_MEMO) and not is_open and not clause.is_past


def names_another_root(clause: Clause, held: Ledger) -> bool:
    """The new option symbol will be BRV3."""
    if not clause.roots or clause.says(Sense.CITATION, Sense.EARLIER):
        return False
    known = set(map(without_flex_prefix, roots_of([*held.terms, *held.reading.announced])))
    is_new = clause.says(*MENDS) or (clause.says(Sense.FUTURE, Sense.CHANGE) and not clause.denied)
    return is_new and not known.issuperset(map(without_flex_prefix, clause.roots))
