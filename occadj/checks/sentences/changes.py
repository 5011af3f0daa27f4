"""Sentences that change what a contract delivers or costs, without giving an amount.

Where a sentence has amounts, they have decided: `payouts.py` found them in the terms.
"""

from occadj.checks.sentences.amounts import Ledger
from occadj.checks.sentences.harmless import OF_THE_DELIVERY, fills_the_contract
from occadj.checks.sentences.payouts import is_taken_off_already
from occadj.claims.senses import NO_SENSES, OTHER_SECURITIES, Sense
from occadj.claims.sentences import Clause
from occadj.deliverables import changes_strikes
from occadj.model import Security
from occadj.money import HUNDRED

_CHANGES = (Sense.RESIZE, Sense.CHANGE)
_OTHER_PAYOUTS = (
    Sense.SPLIT,
    Sense.DIVIDEND,
    Sense.DISTRIBUTION,
    Sense.ELECTION,
    Sense.AS_DESCRIBED,
    Sense.FRACTION,
)


def has_amounts(clause: Clause) -> bool:
    return any(each.could_be_a_term and not each.former for each in clause.amounts)


def adds(clause: Clause, held: Ledger) -> bool:
    """The deliverable will also include the proceeds of a lawsuit."""
    names_goods = bool(clause.goods - {Sense.SHARE}) and not clause.says(Sense.SETTLEMENT, Sense.DELIVERABLE)
    gives = fills_the_contract(clause) or (names_goods and clause.says(Sense.CONTRACT) and not clause.denied)
    if not gives or has_amounts(clause) or clause.says(Sense.PROCEDURE, Sense.FRACTION):
        return False
    if not clause.goods and clause.says(Sense.PAYOUT):
        return not held.cash_is_open
    if not clause.goods:
        return clause.says(Sense.DELIVERABLE) and not clause.says(Sense.MEMO, Sense.AS_DESCRIBED)
    return not clause.goods <= _added_by_the_adjustment(held)


def _added_by_the_adjustment(held: Ledger) -> set[Sense]:
    added = set(held.goods & OTHER_SECURITIES)
    if held.cash_is_open or (held.cash and "cash_distribution" in held.events):
        added.add(Sense.CASH)
    several = len({part.ticker for part in held.parts if isinstance(part, Security)}) > 1
    return added | {Sense.SHARE} if several or added or "split" in held.events else added


def deducts(clause: Clause, held: Ledger) -> bool:
    """A depositary fee will be taken from the cash amount."""
    if not (clause.says(*OF_THE_DELIVERY) or clause.in_the_deliverable) or has_amounts(clause):
        return False
    is_denied = bool(clause.denied) and not clause.says(Sense.DEDUCT, Sense.THESE_TERMS)
    if (
        is_denied
        or is_taken_off_already(clause)
        or clause.says(Sense.IF_ANY, Sense.PROCEDURE, Sense.FRACTION)
    ):
        return False
    return not (held.cash_is_open or any(part.less_fees for part in held.cash))


def removes(clause: Clause, held: Ledger) -> bool:
    """The warrants will not be part of the deliverable."""
    is_out = clause.says(Sense.REMOVE) or clause.denies(Sense.CONTAIN, Sense.HAND_OUT)
    if not (is_out and clause.says(Sense.DELIVERABLE)) or clause.denies(Sense.MORE, Sense.OTHER):
        return False
    of_other_goods = (Sense.EXPIRY, Sense.FRACTION, Sense.DIVIDEND, Sense.SETTLEMENT, Sense.PROCEDURE)
    if clause.says(*of_other_goods) or "further_adjustment" in held.events:
        return False
    named = clause.goods & OTHER_SECURITIES or clause.goods - {Sense.SHARE}
    named = named or (clause.goods if clause.says(Sense.REMOVE) else NO_SENSES)
    expires = clause.says(Sense.REMOVE) and any(
        held.is_spoken_of(kind, Sense.EXPIRY) for kind in named & OTHER_SECURITIES
    )
    return not expires and not named.isdisjoint(held.goods_of_all)


def resizes(clause: Clause, held: Ledger) -> bool:
    """The cash component will be increased by accrued interest. The multiplier will be doubled."""
    if (
        not clause.says(Sense.DELIVERABLE, Sense.MULTIPLIER)
        or clause.says(Sense.STRIKES)
        or has_amounts(clause)
    ):
        return False
    if not clause.says(*_CHANGES, Sense.LATER):
        return False
    if clause.says(Sense.MULTIPLIER):
        return all(each.multiplier == HUNDRED and each.contract_multiplier == 1 for each in held.terms)
    if clause.says(Sense.EXPIRY, Sense.FRACTION) or held.cash_is_open:
        return False
    is_the_adjustment = clause.says(Sense.AS_DESCRIBED, Sense.SYMBOL, Sense.ADJUSTMENT, *held.own_events)
    return clause.says(Sense.LATER, Sense.MORE) or (clause.says(Sense.RESIZE) and not is_the_adjustment)


def resizes_the_consideration(clause: Clause, held: Ledger) -> bool:
    """The consideration will be increased by a daily fee. Part of it will be held in escrow."""
    is_another_matter = clause.says(*_OTHER_PAYOUTS) or has_amounts(clause)
    is_final = all(each.effective for each in held.terms) and not held.cash_is_open
    is_to_come = clause.says(Sense.PAYOUT) and clause.says(Sense.FUTURE)
    return is_to_come and is_final and not is_another_matter


def waives_the_fraction(clause: Clause, held: Ledger) -> bool:
    """Fractions will be rounded up, or no cash will be paid for them, where the deliverable awaits some."""
    rounds = clause.says(Sense.ROUND_UP) and clause.says(Sense.SHARE) and not clause.says(Sense.CASH)
    is_unpaid = clause.stopped >= {Sense.CASH, Sense.CANCEL}
    return held.awaits_a_fraction and (rounds or is_unpaid)


def renames_a_share(clause: Clause, held: Ledger) -> bool:
    """The company will change its symbol to one that the terms do not have."""
    return clause.says(Sense.FUTURE) and not all(map(held.has_ticker, clause.tickers))


def contradicts_the_strikes(clause: Clause, held: Ledger) -> bool:
    """Strikes will be halved, where the form leaves them alone; or the other way round."""
    changed = [changes_strikes(each) for each in held.terms if each.product == "option"]
    if not changed or clause.says(Sense.EXPIRY):
        return False
    if clause.says(Sense.UNCHANGED) or clause.denies(*_CHANGES, Sense.ADJUST):
        return all(changed) and not clause.says(
            *_CHANGES, Sense.ADJUST, Sense.MORE, Sense.OTHER, Sense.ORDINARY
        )
    return not any(changed) and not clause.denied and clause.says(*_CHANGES, Sense.ADJUST, Sense.DEDUCT)


def pays_in_another_currency(clause: Clause, held: Ledger) -> bool:
    """The cash will be paid in Canadian dollars."""
    if clause.says(Sense.IN_DOLLARS, Sense.ELECTION) or has_amounts(clause) or held.cash_is_open:
        return False
    return clause.says(*OF_THE_DELIVERY, Sense.SETTLEMENT) or (
        bool(held.cash) and clause.says(Sense.CASH, Sense.PAYOUT)
    )
