"""Amounts and securities that a sentence names, and that the terms neither hold nor exclude."""

from occadj.checks.figures import agrees
from occadj.checks.sentences.amounts import Ledger
from occadj.checks.sentences.harmless import (
    MENDS,
    OF_THE_DELIVERY,
    OF_THE_TERMS,
    TAKES_OFF,
    fills_the_contract,
    leaves_out,
)
from occadj.claims.senses import ACTS, NO_SENSES, OTHER_SECURITIES, Sense
from occadj.claims.sentences import Amount, Clause
from occadj.money import ONE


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
