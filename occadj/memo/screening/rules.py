"""The rules that an unread sentence may break: a payout, a change, a correction, or another date.

Each rule returns whether the clause breaks it, and `screen.py` has its tags and its warning. A clause with
amounts is left to `has_a_stray_amount`, so most other rules pass it.
"""

from occadj.deliverables import changes_strikes
from occadj.memo.screening.amounts import MemoFacts
from occadj.memo.screening.harmless import fills_the_contract, leaves_out
from occadj.memo.screening.tags import (
    ACTS,
    ASSET_TYPES,
    CORRECTIONS,
    DEDUCTIONS,
    EVENTS,
    NO_TAGS,
    OF_THE_DELIVERY,
    OF_THE_MEMO,
    OF_THE_TERMS,
    OTHER_MATTERS,
    OTHER_SECURITIES,
    Clause,
    ProseAmount,
    Tag,
    in_full,
)
from occadj.model import Security, roots_of
from occadj.money import HUNDRED, ONE, agrees
from occadj.symbols.roots import without_flex_prefix

_CHANGES = (Tag.RESIZE, Tag.CHANGE)
_OTHER_PAYOUTS = (
    Tag.SPLIT,
    Tag.DIVIDEND,
    Tag.DISTRIBUTION,
    Tag.ELECTION,
    Tag.AS_DESCRIBED,
    Tag.FRACTION,
)

_CORE = (*OF_THE_DELIVERY, Tag.STRIKES, Tag.MULTIPLIER)

_PARTS_OF_THE_TERMS = (*OF_THE_DELIVERY, Tag.STRIKES, Tag.MULTIPLIER, Tag.OPTIONS, Tag.SYMBOL)
_SETS_NEW_TERMS = (Tag.RECEIVE, Tag.RESIZE, Tag.ADJUST, Tag.MORE, Tag.THESE_TERMS, *DEDUCTIONS, *CORRECTIONS)
_OTHER_DAYS = (Tag.PAYMENT_DATE, Tag.SETTLEMENT, Tag.TRADING, Tag.HAND_OUT, Tag.VOTE, Tag.PROCEDURE)
_NOT_THE_ADJUSTMENT = (Tag.MORE, Tag.OTHER, Tag.ORDINARY, Tag.FRACTION, Tag.EXPIRY, Tag.FUTURES)


def has_a_stray_amount(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it gives an amount that the terms do not show: "Holders will get $1.50 more"."""
    of_the_terms = clause.says(*OF_THE_TERMS) or _reads_as_an_item(clause)
    amounts = [each for each in clause.amounts if _bears_on_the_terms(each, clause)]
    if not amounts or not (of_the_terms or _is_a_comparable_payout(clause, facts)):
        return False
    return not all(_is_shown(each, clause, facts) for each in amounts) and not _is_excused(clause, facts)


def has_a_stray_asset(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it gives an asset that the terms neither hold nor exclude: "Each share gets a warrant"."""
    missing = clause.asset_types - facts.asset_types
    if _is_another_dividend(clause, facts):
        missing |= clause.asset_types & {Tag.CASH}
    if not (missing or clause.tickers) or not _gives(clause):
        return False
    if _is_a_choice(clause, facts) or (clause.is_conditional and not clause.says(Tag.MERGER)):
        return False
    is_put_in = clause.says(*OF_THE_DELIVERY) and clause.says(Tag.CONTAIN, Tag.MORE)
    if (missing & OTHER_SECURITIES) - (NO_TAGS if is_put_in else facts.excluded):
        return True
    if Tag.CASH in missing and _gives_cash_without_an_amount(clause) and not facts.awaits_a_fraction:
        return True
    if all(map(facts.has_ticker, clause.tickers)) or not clause.asset_types.isdisjoint(facts.excluded):
        return False
    return not any(Tag.SHARE in each.asset_types and each.denies(Tag.CONTAIN) for each in facts.exclusions)


def is_checked_as_a_split(amount: ProseAmount, facts: MemoFacts) -> bool:
    """Whether a ratio, either way up, is one that `split_ratio` compares with the terms."""
    ratios = (amount.value, ONE / amount.value) if amount.value else ()
    return any(agrees(split, ratio) for split in facts.splits for ratio in ratios)


def has_amounts(clause: Clause) -> bool:
    """Whether the clause gives an amount that could be one of the new terms."""
    return any(each.could_be_a_term and not each.former for each in clause.amounts)


def adds(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it adds to the deliverable: "It will also include the proceeds of a lawsuit"."""
    names_an_asset = bool(clause.asset_types - {Tag.SHARE}) and not clause.says(
        Tag.SETTLEMENT, Tag.DELIVERABLE
    )
    gives = fills_the_contract(clause) or (names_an_asset and clause.says(Tag.CONTRACT) and not clause.denied)
    if not gives or has_amounts(clause) or clause.says(Tag.PROCEDURE, Tag.FRACTION):
        return False
    if not clause.asset_types and clause.says(Tag.PAYOUT):
        return not facts.cash_is_open
    if not clause.asset_types:
        return clause.says(Tag.DELIVERABLE) and not clause.says(Tag.MEMO, Tag.AS_DESCRIBED)
    return not clause.asset_types <= _added_by_the_adjustment(facts)


def deducts(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it deducts what the terms do not: "A depositary fee will be taken from the cash amount"."""
    if not (clause.says(*OF_THE_DELIVERY) or clause.in_the_deliverable) or has_amounts(clause):
        return False
    is_denied = bool(clause.denied) and not clause.says(Tag.DEDUCT, Tag.THESE_TERMS)
    if is_denied or _is_deducted_already(clause) or clause.says(Tag.IF_ANY, Tag.PROCEDURE, Tag.FRACTION):
        return False
    return not (facts.cash_is_open or any(part.less_fees for part in facts.cash))


def removes(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it excludes what the terms hold: "The warrants will not be part of the deliverable"."""
    is_out = clause.says(Tag.REMOVE) or clause.denies(Tag.CONTAIN, Tag.HAND_OUT)
    if not (is_out and clause.says(Tag.DELIVERABLE)) or clause.denies(Tag.MORE, Tag.OTHER):
        return False
    of_other_assets = (Tag.EXPIRY, Tag.FRACTION, Tag.DIVIDEND, Tag.SETTLEMENT, Tag.PROCEDURE)
    if clause.says(*of_other_assets) or "further_adjustment" in facts.events:
        return False
    named = clause.asset_types & OTHER_SECURITIES or clause.asset_types - {Tag.SHARE}
    named = named or (clause.asset_types if clause.says(Tag.REMOVE) else NO_TAGS)
    expires = clause.says(Tag.REMOVE) and any(
        facts.is_spoken_of(kind, Tag.EXPIRY) for kind in named & OTHER_SECURITIES
    )
    return not expires and not named.isdisjoint(facts.common_asset_types)


def resizes(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it changes the deliverable or multiplier: "The cash will be increased by accrued interest"."""
    if not clause.says(Tag.DELIVERABLE, Tag.MULTIPLIER) or clause.says(Tag.STRIKES) or has_amounts(clause):
        return False
    if not clause.says(*_CHANGES, Tag.LATER):
        return False
    if clause.says(Tag.MULTIPLIER):
        return all(each.multiplier == HUNDRED and each.contract_multiplier == 1 for each in facts.terms)
    if clause.says(Tag.EXPIRY, Tag.FRACTION) or facts.cash_is_open:
        return False
    is_the_adjustment = clause.says(Tag.AS_DESCRIBED, Tag.SYMBOL, Tag.ADJUSTMENT, *facts.own_events)
    return clause.says(Tag.LATER, Tag.MORE) or (clause.says(Tag.RESIZE) and not is_the_adjustment)


def resizes_the_consideration(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it changes what holders get under final terms: "Part of it will be held in escrow"."""
    is_another_matter = clause.says(*_OTHER_PAYOUTS) or has_amounts(clause)
    is_final = all(each.effective for each in facts.terms) and not facts.cash_is_open
    is_to_come = clause.says(Tag.PAYOUT) and clause.says(Tag.FUTURE)
    return is_to_come and is_final and not is_another_matter


def waives_the_fraction(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it says that a pending fraction is rounded up, or brings no cash."""
    rounds = clause.says(Tag.ROUND_UP) and clause.says(Tag.SHARE) and not clause.says(Tag.CASH)
    is_unpaid = clause.stopped >= {Tag.CASH, Tag.CANCEL}
    return facts.awaits_a_fraction and (rounds or is_unpaid)


def renames_a_share(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it says that the company will take a ticker that the terms do not have."""
    return clause.says(Tag.FUTURE) and not all(map(facts.has_ticker, clause.tickers))


def contradicts_the_strikes(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it changes strikes that the form leaves alone, or the other way round."""
    changed = [changes_strikes(each) for each in facts.terms if each.product == "option"]
    if not changed or clause.says(Tag.EXPIRY):
        return False
    if clause.says(Tag.UNCHANGED) or clause.denies(*_CHANGES, Tag.ADJUST):
        return all(changed) and not clause.says(*_CHANGES, Tag.ADJUST, Tag.MORE, Tag.OTHER, Tag.ORDINARY)
    return not any(changed) and not clause.denied and clause.says(*_CHANGES, Tag.ADJUST, Tag.DEDUCT)


def pays_in_another_currency(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it pays in another currency: "The cash will be paid in Canadian dollars"."""
    if clause.says(Tag.IN_DOLLARS, Tag.ELECTION) or has_amounts(clause) or facts.cash_is_open:
        return False
    return clause.says(*OF_THE_DELIVERY, Tag.SETTLEMENT) or (
        bool(facts.cash) and clause.says(Tag.CASH, Tag.PAYOUT)
    )


def calls_the_terms_wrong(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it calls terms wrong that the form has not replaced: "The deliverable above is wrong"."""
    if not clause.corrects_the_terms or (clause.is_conditional and not clause.says(Tag.THESE_TERMS)):
        return False
    if _drops_what_the_form_replaces(clause, facts):
        return False
    gives_the_right_figure = has_amounts(clause) and Tag.AMOUNT not in clause.corrected
    gives_the_right_day = bool(clause.new_days) and clause.corrected.isdisjoint(_PARTS_OF_THE_TERMS)
    return not (gives_the_right_figure or (gives_the_right_day and _gives_the_forms_day(clause, facts)))


def corrects(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it revises or replaces the terms: "A corrected deliverable will follow"."""
    if not clause.says(*OF_THE_MEMO) or has_amounts(clause):
        return False
    if any(each.former and facts.shows(each, clause) for each in clause.amounts):
        return True
    is_of_a_day = bool(clause.new_days) and clause.corrected.isdisjoint(_CORE)
    if is_of_a_day or _corrects_another_matter(clause) or _drops_what_the_form_replaces(clause, facts):
        return False
    if clause.says(Tag.WRONG):
        points_here = clause.says(Tag.THESE_TERMS) and not clause.says(Tag.REVISE)
        return points_here or not _is_of_an_earlier_memo(clause)
    return _swaps(clause, facts) if clause.says(Tag.INSTEAD) else _revises(clause, facts)


def calls_the_terms_uncertain(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it questions terms that are not marked open: "The deliverable is under review"."""
    is_open = (
        facts.cash_is_open or clause.says(Tag.FRACTION) or not any(each.effective for each in facts.terms)
    )
    return clause.says(*OF_THE_MEMO) and not is_open and not clause.is_past


def names_another_root(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it gives a new root that has no terms: "The new option symbol will be BRV3"."""
    if not clause.roots or clause.says(Tag.CITATION, Tag.EARLIER):
        return False
    known = set(map(without_flex_prefix, roots_of([*facts.terms, *facts.reading.announced])))
    is_new = clause.says(*CORRECTIONS) or (clause.says(Tag.FUTURE, Tag.CHANGE) and not clause.denied)
    return is_new and not known.issuperset(map(without_flex_prefix, clause.roots))


def delays_or_cancels(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it delays or cancels a part of the terms: "Delivery of the warrants is deferred"."""
    stopped = clause.stopped
    if not stopped or facts.is_cancellation(clause) or _drops_what_the_form_replaces(clause, facts):
        return False
    if Tag.DELAY in stopped and Tag.DELIVERABLE in stopped and clause.denies(Tag.EFFECTIVE):
        return True
    if Tag.DELAY in stopped and not stopped.isdisjoint((Tag.SETTLEMENT, Tag.DELIVERABLE)):
        return clause.says(*OF_THE_TERMS, *ASSET_TYPES) and not _is_a_known_delay(clause, facts)
    if not stopped.isdisjoint(_PARTS_OF_THE_TERMS):
        return not clause.denies(Tag.HAPPEN) or Tag.SYMBOL in stopped
    if not stopped.isdisjoint(facts.own_events):
        is_off = Tag.CANCEL in stopped or clause.denies(Tag.HAPPEN)
        return is_off and not clause.says(Tag.EARLIER, Tag.ORDINARY)
    is_of_this_memo = Tag.MEMO in stopped or len(stopped) == 1
    return is_of_this_memo and clause.says(Tag.THESE_TERMS)


def denies_the_event(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it says that the memo's event failed: "Holders rejected the merger"."""
    is_due = clause.is_past or any(each.effective for each in facts.terms)
    has_failed = (clause.denies(Tag.COMPLETE) and is_due) or clause.says(Tag.REJECT)
    if not has_failed or clause.says(Tag.THESE_TERMS, Tag.EARLIER) or facts.is_cancellation(clause):
        return False
    return clause.says(*facts.own_events)


def denies_the_adjustment(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it says that the options will not be adjusted, and not just for something else."""
    if not clause.denies(Tag.ADJUST) or facts.events == ["symbol_change"]:
        return False
    if facts.is_cancellation(clause) or clause.says(*_NOT_THE_ADJUSTMENT):
        return False
    if clause.says(Tag.DIVIDEND) and "cash_distribution" in facts.events:
        return all(facts.shows(amount, clause) for amount in clause.amounts)
    of_a_part = clause.says(Tag.STRIKES, Tag.MULTIPLIER, *(EVENTS.keys() - facts.own_events))
    return not (of_a_part or clause.roots or clause.asset_types - {Tag.SHARE})


def withholds_the_adjustment(clause: Clause) -> bool:
    """Whether a notice says that the options will not be adjusted, without saying for what."""
    of_something_else = clause.says(Tag.IF, Tag.OFFER, Tag.STRIKES, *_NOT_THE_ADJUSTMENT) or clause.is_past
    return clause.denies(Tag.ADJUST) and not of_something_else


def changes_terms_in_a_notice(clause: Clause) -> bool:
    """Whether a notice, which sets no terms, changes them: "The deliverable will also include $12.00"."""
    alters = clause.says(Tag.MORE, Tag.DEDUCT, Tag.RESIZE, Tag.WRONG) and clause.says(Tag.FUTURE)
    of_the_terms = clause.says(Tag.DELIVERABLE, Tag.STRIKES, Tag.MULTIPLIER) and has_amounts(clause)
    return alters and of_the_terms and not clause.says(Tag.IF, Tag.PROCEDURE, Tag.OFFER)


def moves_the_date(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it gives the adjustment, or an accelerated expiration, another date than the terms."""
    is_moved = clause.says(Tag.CHANGE, *CORRECTIONS) and not clause.says(
        Tag.CLERICAL, Tag.SYMBOL, Tag.RENAMING
    )
    if not clause.new_days and _drops_what_the_form_replaces(clause, facts):
        return False
    tells_of_a_day = bool(clause.new_days or is_moved) and not clause.is_past
    if not tells_of_a_day or facts.is_cancellation(clause):
        return False
    if clause.says(Tag.EXPIRY):
        of_options = clause.says(Tag.OPTIONS, Tag.CONTRACT) and bool(clause.new_days)
        return (
            is_moved
            and of_options
            and not any(each.accelerated_to in clause.new_days for each in facts.terms)
        )
    if clause.says(*_OTHER_DAYS):
        return False
    known = [each.effective for each in facts.terms if each.effective]
    known += [each.effective for each in facts.reading.announced if each.effective]
    if not (known and clause.new_days):
        return is_moved and _moves_it_to_no_known_day(clause, facts)
    days = [day for each in clause.new_days if (day := in_full(each, known[0]))]
    return set(days).isdisjoint(known) and _is_the_day_of_the_terms(
        clause, facts, is_moved, min(days) > max(known)
    )


def _reads_as_an_item(clause: Clause) -> bool:
    """Whether it stands under the deliverable's label, and does more than state or recall a fact."""
    states_a_fact = clause.says(Tag.PRESENT) and not clause.says(Tag.CASH, Tag.FEE, *ACTS)
    return clause.in_the_deliverable and not (clause.is_past or states_a_fact)


def _bears_on_the_terms(amount: ProseAmount, clause: Clause) -> bool:
    """Whether an amount could be one of the terms. In "deducted from $55" it is no former amount."""
    if not amount.could_be_a_term or (amount.former and not clause.says(Tag.DEDUCT)):
        return False
    if amount.unit == "percent":
        return clause.says(*DEDUCTIONS, *OF_THE_DELIVERY, Tag.RESIZE, Tag.MORE, Tag.STRIKES)
    if amount.unit == "plain" and amount.value % 1 == 0:
        return clause.says(*OF_THE_TERMS)
    return amount.unit == "dollars" or not clause.says(Tag.FRACTION) or clause.says(Tag.MORE, *CORRECTIONS)


def _is_a_comparable_payout(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it says what one old share gets, and the old contract is known to compare it with."""
    if (clause.says(Tag.DIVIDEND) and facts.excludes_dividends) or _pays_other_shares(clause, facts):
        return False
    is_a_split = clause.says(Tag.SPLIT) and any(each.unit == "ratio" for each in clause.amounts)
    is_cash = clause.says(Tag.CASH) and clause.says(Tag.FUTURE, Tag.MORE, Tag.RESIZE, *CORRECTIONS)
    pays = is_cash or _pays_holders(clause) or clause.says(Tag.PAYOUT, *DEDUCTIONS)
    is_comparable = facts.knows_the_old_contract or clause.says(Tag.MORE, *DEDUCTIONS)
    return is_comparable and (pays or is_a_split)


def _pays_other_shares(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it pays the shares behind an ADS, or those of a deal before a mere change of symbol."""
    if clause.says(Tag.ORDINARY_SHARE) and not clause.says(Tag.DEPOSITARY_SHARE):
        return facts.is_spoken_of(Tag.DEPOSITARY_SHARE)
    return clause.is_past and facts.events == ["symbol_change"]


def _pays_holders(clause: Clause) -> bool:
    consists_of = clause.says(Tag.PAYOUT, Tag.MORE) and clause.says(Tag.CONTAIN)
    gets = consists_of or clause.says(Tag.RECEIVE, Tag.HAND_OUT)
    comes_with_the_cash = clause.says(Tag.MORE) and clause.says(Tag.CASH) and len(clause.asset_types) > 1
    return gets and (comes_with_the_cash or clause.says(Tag.HOLDER, Tag.SHARE, Tag.PAYOUT))


def _is_shown(amount: ProseAmount, clause: Clause, facts: MemoFacts) -> bool:
    if (
        amount.unit == "ratio"
        and not clause.says(Tag.CHANGE, *CORRECTIONS)
        and is_checked_as_a_split(amount, facts)
    ):
        return True
    if facts.shows(amount, clause) or amount.of in facts.excluded or _was_delivered(amount, clause, facts):
        return True
    return amount.unit in ("dollars", "percent") and _is_left_open(clause, facts)


def _was_delivered(amount: ProseAmount, clause: Clause, facts: MemoFacts) -> bool:
    """Whether it is what the contract held before: "Until the split, each contract delivers 100 shares"."""
    if Tag.EARLIER in clause.corrected:
        return facts.held_before(amount) and _drops_what_the_form_replaces(clause, facts)
    if not clause.says(Tag.BEFORE) or clause.says(*_SETS_NEW_TERMS, *(EVENTS.keys() - facts.own_events)):
        return False
    known = [each.effective for each in facts.terms if each.effective]
    ends_in_time = all(known and (in_full(day, known[0]) or day) <= min(known) for day in clause.new_days)
    is_history = not (facts.knows_the_old_contract or clause.says(Tag.FUTURE))
    return ends_in_time and (is_history or facts.held_before(amount))


def _is_left_open(clause: Clause, facts: MemoFacts) -> bool:
    """Whether the terms already say that fees are to come off, or that the cash is not yet determined."""
    if clause.says(*DEDUCTIONS):
        return facts.cash_is_open or any(part.less_fees and not part.fee for part in facts.cash)
    prices_a_fraction = clause.says(Tag.FRACTION) and facts.awaits_a_fraction
    return prices_a_fraction or (facts.cash_is_open and not fills_the_contract(clause))


def _is_excused(clause: Clause, facts: MemoFacts) -> bool:
    is_left_out = leaves_out(clause) and not clause.says(Tag.REMOVE)
    bears_on_this_memo = clause.says(Tag.THESE_TERMS, Tag.MORE, Tag.CONTAIN)
    restates_a_memo = clause.says(Tag.MEMO) and clause.is_past and not bears_on_this_memo
    is_no_news = restates_a_memo or _is_deducted_already(clause)
    return is_left_out or is_no_news or _is_a_choice(clause, facts)


def _is_deducted_already(clause: Clause) -> bool:
    return clause.says(Tag.ALREADY) and clause.says(*DEDUCTIONS) and not clause.denies(Tag.ALREADY)


def _is_a_choice(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it tells of an election. Options deliver what non-electing holders get, and nothing else."""
    return not clause.says(*OF_THE_DELIVERY, Tag.MORE, *DEDUCTIONS) and facts.is_an_election


def _is_another_dividend(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it adds a dividend that the deliverable's cash, such as a merger's, does not hold."""
    is_accounted_for = Tag.DIVIDEND in facts.own_events or facts.excludes_dividends or facts.cash_is_open
    return clause.says(Tag.DIVIDEND) and clause.says(Tag.MORE) and not is_accounted_for


def _gives(clause: Clause) -> bool:
    return fills_the_contract(clause) or _pays_holders(clause)


def _gives_cash_without_an_amount(clause: Clause) -> bool:
    is_given = clause.says(Tag.MORE, Tag.CONTAIN) and not clause.says(Tag.FRACTION, Tag.PROCEDURE)
    return is_given and not clause.amounts


def _added_by_the_adjustment(facts: MemoFacts) -> set[Tag]:
    added = set(facts.asset_types & OTHER_SECURITIES)
    if facts.cash_is_open or (facts.cash and "cash_distribution" in facts.events):
        added.add(Tag.CASH)
    several = len({part.ticker for part in facts.parts if isinstance(part, Security)}) > 1
    return added | {Tag.SHARE} if several or added or "split" in facts.events else added


def _is_of_an_earlier_memo(clause: Clause) -> bool:
    return clause.says(Tag.CITATION, Tag.EARLIER) and not clause.says(Tag.LATER, Tag.FUTURE)


def _corrects_another_matter(clause: Clause) -> bool:
    """Whether it corrects only a name, an address or the like. "Instead of" is aimed at nothing."""
    if not clause.corrected:
        return clause.says(Tag.CLERICAL) and not clause.says(Tag.WRONG, Tag.REVISE)
    return not (clause.corrected.isdisjoint(OTHER_MATTERS) or clause.corrects_the_terms)


def _drops_what_the_form_replaces(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it only drops an old term, for which the form has the new: "The earlier date is wrong"."""
    is_by_the_form = clause.says(Tag.THESE_TERMS, Tag.AMOUNT) or facts.reading.is_update
    is_replaced = clause.says(Tag.WRONG) or (is_by_the_form and not clause.says(Tag.FUTURE))
    if not (clause.corrected and is_replaced) or clause.says(Tag.LATER):
        return False
    was_in_a_memo = _is_of_an_earlier_memo(clause) and not clause.says(Tag.PRESENT, Tag.THESE_TERMS)
    # "The previously announced adjustment" is this memo's own.
    is_old = (Tag.EARLIER in clause.corrected and Tag.ADJUSTMENT not in clause.corrected) or was_in_a_memo
    if Tag.EFFECTIVE not in clause.corrected:
        return is_old and (clause.says(Tag.WRONG) or not clause.asset_types - facts.asset_types)
    is_another_day = bool(clause.old_days) and facts.reading.is_update and Tag.THESE_TERMS not in clause.tags
    return (is_old or is_another_day) and facts.replaces_the_day(clause)


def _gives_the_forms_day(clause: Clause, facts: MemoFacts) -> bool:
    known = [each.effective for each in facts.terms if each.effective]
    return bool(known) and any(in_full(day, known[0]) in known for day in clause.new_days)


def _swaps(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it puts one thing in place of another, other than as the terms of two dates differ."""
    is_the_adjustment = clause.says(Tag.FRACTION, Tag.PROCEDURE, Tag.AS_DESCRIBED, *EVENTS)
    has_two_days = len({each.effective for each in facts.terms}) > 1
    differs_by_day = has_two_days and not clause.asset_types.isdisjoint(
        facts.asset_types - facts.common_asset_types
    )
    return clause.says(*_CORE) and not (is_the_adjustment or differs_by_day)


def _revises(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it tells of a revision that is not in the form. An update's own revision is."""
    if clause.says(Tag.LATER, Tag.FUTURE):
        return not clause.says(Tag.AS_DESCRIBED, Tag.FRACTION) and not facts.cash_is_open
    is_in_the_form = (
        _is_of_an_earlier_memo(clause) or facts.reading.is_update or clause.says(Tag.AS_DESCRIBED)
    )
    return not is_in_the_form and not clause.is_past


def _is_a_known_delay(clause: Clause, facts: MemoFacts) -> bool:
    is_ended = clause.is_past or clause.says(Tag.EARLIER) or "determination_of_deliverable" in facts.events
    is_ended = is_ended or any(each.recital or each.cash_owed_for for each in facts.terms)
    return is_ended or any(part.delayed for part in facts.parts) or clause.says(Tag.PROCEDURE)


def _moves_it_to_no_known_day(clause: Clause, facts: MemoFacts) -> bool:
    """Whether it moves the effective date, with no two dates to compare.

    An update that says only that the day has changed has the new one in its form.
    """
    other_events = EVENTS.keys() - facts.own_events if clause.says(Tag.FUTURE) else EVENTS.keys()
    if clause.says(Tag.EFFECTIVE) and not clause.says(*ASSET_TYPES, *_PARTS_OF_THE_TERMS, *other_events):
        return bool(clause.new_days) or not (facts.reading.is_update or clause.says(Tag.AS_DESCRIBED))
    return clause.says(Tag.ADJUSTMENT) and clause.says(Tag.THESE_TERMS) and clause.says(Tag.FUTURE)


def _is_the_day_of_the_terms(clause: Clause, facts: MemoFacts, is_moved: bool, is_later: bool) -> bool:
    """Whether the clause's date should have been the effective date.

    An event may come before its adjustment, but not after it. A forward split is paid out later.
    """
    takes_effect = clause.says(Tag.EFFECTIVE, Tag.HAPPEN, Tag.ADJUST, Tag.CHANGE)
    if not takes_effect:
        return False
    if clause.says(Tag.ADJUSTMENT, Tag.ADJUST) or (is_moved and clause.says(Tag.EFFECTIVE)):
        return is_later or not any(each.recital or each.cash_in_lieu for each in facts.terms)
    replaces_the_shares = clause.says(Tag.SPLIT, Tag.MERGER) and "split" not in facts.events
    return is_later and (replaces_the_shares or clause.says(Tag.EX_DATE))
