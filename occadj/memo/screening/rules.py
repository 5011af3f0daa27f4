"""The rules that an unread sentence may break: a payout, a change, a correction, or another date.

Where a sentence has amounts, they have decided: `payouts.py` found them in the terms.
"""

from occadj.deliverables import changes_strikes
from occadj.memo.screening.amounts import Ledger
from occadj.memo.screening.harmless import fills_the_contract, leaves_out
from occadj.memo.screening.tags import (
    ACTS,
    EVENTS,
    GOODS,
    MENDS,
    NO_SENSES,
    OF_THE_DELIVERY,
    OF_THE_TERMS,
    OTHER_SECURITIES,
    TAKES_OFF,
    Amount,
    Clause,
    Sense,
    in_full,
)
from occadj.model import Security, roots_of
from occadj.money import HUNDRED, ONE, agrees
from occadj.symbols.roots import without_flex_prefix


def has_a_stray_amount(clause: Clause, held: Ledger) -> bool:
    """The deliverable also includes $25.00. Holders will get $1.50 more. A $0.05 fee applies."""
    of_the_terms = clause.says(*OF_THE_TERMS) or _reads_as_an_item(clause)
    amounts = [each for each in clause.amounts if _bears_on_the_terms(each, clause)]
    if not amounts or not (of_the_terms or _is_a_comparable_payout(clause, held)):
        return False
    return not all(_is_shown(each, clause, held) for each in amounts) and not _is_excused(clause, held)


def has_stray_goods(clause: Clause, held: Ledger) -> bool:
    """Each share also gets a warrant."""
    missing = clause.goods - held.goods
    if _is_another_dividend(clause, held):
        missing |= clause.goods & {Sense.CASH}
    if not (missing or clause.tickers) or not _gives(clause):
        return False
    if _is_a_choice(clause, held) or (clause.supposed and not clause.says(Sense.MERGER)):
        return False
    is_put_in = clause.says(*OF_THE_DELIVERY) and clause.says(Sense.CONTAIN, Sense.MORE)
    if (missing & OTHER_SECURITIES) - (NO_SENSES if is_put_in else held.excluded):
        return True
    if Sense.CASH in missing and _gives_cash_without_an_amount(clause) and not held.awaits_a_fraction:
        return True
    if all(map(held.has_ticker, clause.tickers)) or not clause.goods.isdisjoint(held.excluded):
        return False
    return not any(Sense.SHARE in each.goods and each.denies(Sense.CONTAIN) for each in held.exclusions)


def _is_another_dividend(clause: Clause, held: Ledger) -> bool:
    """The cash of a merger does not hold it."""
    is_accounted_for = Sense.DIVIDEND in held.own_events or held.excludes_dividends or held.cash_is_open
    return clause.says(Sense.DIVIDEND) and clause.says(Sense.MORE) and not is_accounted_for


def _reads_as_an_item(clause: Clause) -> bool:
    """Under the deliverable's label a clause is about it, unless it only states or recalls a fact."""
    states_a_fact = clause.says(Sense.PRESENT) and not clause.says(Sense.CASH, Sense.FEE, *ACTS)
    return clause.in_the_deliverable and not (clause.is_past or states_a_fact)


def _gives_cash_without_an_amount(clause: Clause) -> bool:
    is_given = clause.says(Sense.MORE, Sense.CONTAIN) and not clause.says(Sense.FRACTION, Sense.PROCEDURE)
    return is_given and not clause.amounts


def _gives(clause: Clause) -> bool:
    return fills_the_contract(clause) or _pays_holders(clause)


def _pays_holders(clause: Clause) -> bool:
    consists_of = clause.says(Sense.PAYOUT, Sense.MORE) and clause.says(Sense.CONTAIN)
    gets = consists_of or clause.says(Sense.RECEIVE, Sense.HAND_OUT)
    comes_with_the_cash = clause.says(Sense.MORE) and clause.says(Sense.CASH) and len(clause.goods) > 1
    return gets and (comes_with_the_cash or clause.says(Sense.HOLDER, Sense.SHARE, Sense.PAYOUT))


def _bears_on_the_terms(amount: Amount, clause: Clause) -> bool:
    """In "deducted from $55" the amount is not given up."""
    if not amount.could_be_a_term or (amount.former and not clause.says(Sense.DEDUCT)):
        return False
    if amount.unit == "percent":
        return clause.says(*TAKES_OFF, *OF_THE_DELIVERY, Sense.RESIZE, Sense.MORE, Sense.STRIKES)
    if amount.unit == "plain" and amount.value % 1 == 0:
        return clause.says(*OF_THE_TERMS)
    return amount.unit == "dollars" or not clause.says(Sense.FRACTION) or clause.says(Sense.MORE, *MENDS)


def _is_a_comparable_payout(clause: Clause, held: Ledger) -> bool:
    """What one old share gets can be compared only where the old contract is known."""
    if (clause.says(Sense.DIVIDEND) and held.excludes_dividends) or _pays_other_shares(clause, held):
        return False
    is_a_split = clause.says(Sense.SPLIT) and any(each.unit == "ratio" for each in clause.amounts)
    is_cash = clause.says(Sense.CASH) and clause.says(Sense.FUTURE, Sense.MORE, Sense.RESIZE, *MENDS)
    pays = is_cash or _pays_holders(clause) or clause.says(Sense.PAYOUT, *TAKES_OFF)
    is_comparable = held.knows_the_old_contract or clause.says(Sense.MORE, *TAKES_OFF)
    return is_comparable and (pays or is_a_split)


def _pays_other_shares(clause: Clause, held: Ledger) -> bool:
    """The shares behind a depositary share, or those of a deal that a mere change of symbol follows."""
    if clause.says(Sense.HOME_SHARE) and not clause.says(Sense.DEPOSITARY_SHARE):
        return held.is_spoken_of(Sense.DEPOSITARY_SHARE)
    return clause.is_past and held.events == ["symbol_change"]


def _is_shown(amount: Amount, clause: Clause, held: Ledger) -> bool:
    if (
        amount.unit == "ratio"
        and not clause.says(Sense.CHANGE, *MENDS)
        and is_checked_as_a_split(amount, held)
    ):
        return True
    if held.shows(amount, clause) or amount.of in held.excluded:
        return True
    return amount.unit in ("dollars", "percent") and _is_left_open(clause, held)


def is_checked_as_a_split(amount: Amount, held: Ledger) -> bool:
    ratios = (amount.value, ONE / amount.value) if amount.value else ()
    return any(agrees(split, ratio) for split in held.splits for ratio in ratios)


def _is_left_open(clause: Clause, held: Ledger) -> bool:
    """The terms already say that fees are to come off, or that the cash is not yet fixed."""
    if clause.says(*TAKES_OFF):
        return held.cash_is_open or any(part.less_fees and not part.fee for part in held.cash)
    prices_a_fraction = clause.says(Sense.FRACTION) and held.awaits_a_fraction
    return prices_a_fraction or (held.cash_is_open and not fills_the_contract(clause))


def _is_excused(clause: Clause, held: Ledger) -> bool:
    is_left_out = leaves_out(clause) and not clause.says(Sense.REMOVE)
    retells_a_memo = clause.says(Sense.MEMO) and clause.is_past
    retells_a_memo &= not clause.says(Sense.THESE_TERMS, Sense.MORE, Sense.CONTAIN)
    is_no_news = retells_a_memo or is_taken_off_already(clause)
    return is_left_out or is_no_news or _is_a_choice(clause, held)


def is_taken_off_already(clause: Clause) -> bool:
    return clause.says(Sense.ALREADY) and clause.says(*TAKES_OFF) and not clause.denies(Sense.ALREADY)


def _is_a_choice(clause: Clause, held: Ledger) -> bool:
    """Options deliver what holders get who make no election, so the other choices do not count."""
    return not clause.says(*OF_THE_DELIVERY, Sense.MORE, *TAKES_OFF) and held.is_an_election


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
