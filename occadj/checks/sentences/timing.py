"""Sentences that delay, cancel or move something, and are no plain call-off."""

from occadj.checks.sentences.amounts import Ledger
from occadj.checks.sentences.harmless import MENDS, OF_THE_DELIVERY, OF_THE_TERMS
from occadj.claims.senses import EVENTS, GOODS, Sense
from occadj.claims.sentences import Clause, in_full

_PARTS_OF_THE_TERMS = (*OF_THE_DELIVERY, Sense.STRIKES, Sense.MULTIPLIER, Sense.OPTIONS, Sense.SYMBOL)
_OTHER_DAYS = (Sense.PAYDAY, Sense.SETTLEMENT, Sense.TRADING, Sense.HAND_OUT, Sense.VOTE, Sense.PROCEDURE)
_OTHER_MATTERS = (Sense.MORE, Sense.OTHER, Sense.ORDINARY, Sense.FRACTION, Sense.EXPIRY, Sense.FUTURES)


def stops(clause: Clause, held: Ledger) -> bool:
    """Delivery of the warrants is deferred. The options will be terminated."""
    stopped = clause.stopped
    if not stopped or held.is_called_off_by(clause):
        return False
    if Sense.DELAY in stopped and Sense.DELIVERABLE in stopped and clause.denies(Sense.EFFECTIVE):
        return True
    if Sense.DELAY in stopped and not stopped.isdisjoint((Sense.SETTLEMENT, Sense.DELIVERABLE)):
        return clause.says(*OF_THE_TERMS, *GOODS) and not _is_a_known_delay(clause, held)
    if not stopped.isdisjoint(_PARTS_OF_THE_TERMS):
        return not clause.denies(Sense.HAPPEN) or Sense.SYMBOL in stopped
    if not stopped.isdisjoint(held.own_events):
        is_off = Sense.CANCEL in stopped or clause.denies(Sense.HAPPEN)
        return is_off and not clause.says(Sense.EARLIER, Sense.ORDINARY)
    is_of_this_memo = Sense.MEMO in stopped or len(stopped) == 1
    return is_of_this_memo and clause.says(Sense.THESE_TERMS)


def _is_a_known_delay(clause: Clause, held: Ledger) -> bool:
    is_ended = clause.is_past or clause.says(Sense.EARLIER) or "determination_of_deliverable" in held.events
    is_ended = is_ended or any(each.recital or each.cash_owed_for for each in held.terms)
    return is_ended or any(part.delayed for part in held.parts) or clause.says(Sense.PROCEDURE)


def denies_the_event(clause: Clause, held: Ledger) -> bool:
    """Holders rejected the merger."""
    is_due = clause.is_past or any(each.effective for each in held.terms)
    has_failed = (clause.denies(Sense.COMPLETE) and is_due) or clause.says(Sense.REJECT)
    if not has_failed or clause.says(Sense.THESE_TERMS, Sense.EARLIER) or held.is_called_off_by(clause):
        return False
    return clause.says(*held.own_events)


def denies_the_adjustment(clause: Clause, held: Ledger) -> bool:
    """The options will not be adjusted. That is harmless if it is said of something else."""
    if not clause.denies(Sense.ADJUST) or held.events == ["symbol_change"]:
        return False
    if held.is_called_off_by(clause) or clause.says(*_OTHER_MATTERS):
        return False
    if clause.says(Sense.DIVIDEND) and "cash_distribution" in held.events:
        return all(held.shows(amount, clause) for amount in clause.amounts)
    of_a_part = clause.says(Sense.STRIKES, Sense.MULTIPLIER, *(EVENTS.keys() - held.own_events))
    return not (of_a_part or clause.roots or clause.goods - {Sense.SHARE})


def withholds_the_adjustment(clause: Clause) -> bool:
    """In a notice without terms: the options will not be adjusted, and it does not say for what."""
    of_something_else = clause.says(Sense.IF, Sense.OFFER, Sense.STRIKES, *_OTHER_MATTERS) or clause.is_past
    return clause.denies(Sense.ADJUST) and not of_something_else


def moves_the_day(clause: Clause, held: Ledger) -> bool:
    """The adjustment will take effect on another day than the form gives."""
    is_moved = clause.says(Sense.CHANGE, *MENDS) and not clause.says(
        Sense.CLERICAL, Sense.SYMBOL, Sense.RENAMING
    )
    tells_of_a_day = bool(clause.new_days or is_moved) and not clause.is_past
    if not tells_of_a_day or held.is_called_off_by(clause):
        return False
    if clause.says(Sense.EXPIRY):
        of_options = clause.says(Sense.OPTIONS, Sense.CONTRACT) and bool(clause.new_days)
        return (
            is_moved and of_options and not any(each.accelerated_to in clause.new_days for each in held.terms)
        )
    if clause.says(*_OTHER_DAYS):
        return False
    known = [each.effective for each in held.terms if each.effective]
    known += [each.effective for each in held.reading.announced if each.effective]
    if not (known and clause.new_days):
        return is_moved and _moves_it_to_no_known_day(clause, held)
    days = [day for each in clause.new_days if (day := in_full(each, known[0]))]
    return set(days).isdisjoint(known) and _is_the_day_of_the_terms(
        clause, held, is_moved, min(days) > max(known)
    )


def _moves_it_to_no_known_day(clause: Clause, held: Ledger) -> bool:
    """An update that says only that the day has changed has the new one in its form."""
    other_events = EVENTS.keys() - held.own_events if clause.says(Sense.FUTURE) else EVENTS.keys()
    if clause.says(Sense.EFFECTIVE) and not clause.says(*GOODS, *_PARTS_OF_THE_TERMS, *other_events):
        return bool(clause.new_days) or not (held.reading.is_update or clause.says(Sense.AS_DESCRIBED))
    return clause.says(Sense.ADJUSTMENT) and clause.says(Sense.THESE_TERMS) and clause.says(Sense.FUTURE)


def _is_the_day_of_the_terms(clause: Clause, held: Ledger, is_moved: bool, is_later: bool) -> bool:
    """An event may come before its adjustment, but not after it. A forward split is paid out later."""
    takes_effect = clause.says(Sense.EFFECTIVE, Sense.HAPPEN, Sense.ADJUST, Sense.CHANGE)
    if not takes_effect:
        return False
    if clause.says(Sense.ADJUSTMENT, Sense.ADJUST) or (is_moved and clause.says(Sense.EFFECTIVE)):
        return is_later or not any(each.recital or each.cash_in_lieu for each in held.terms)
    replaces_the_shares = clause.says(Sense.SPLIT, Sense.MERGER) and "split" not in held.events
    return is_later and (replaces_the_shares or clause.says(Sense.EX_DATE))
