"""Recognise the kinds of sentence that leave the terms as they are, whatever their figures and verbs.

Each test sees only clauses that have one of its tags in `_KINDS`.
"""

from collections.abc import Callable
from decimal import Decimal

from occadj.memo.screening.tags import CORRECTIONS, DEDUCTIONS, OF_THE_DELIVERY, OF_THE_TERMS, Clause, Tag

# OCC adjusts for no dividend below $12.50 a contract.
_LEAST_ADJUSTED_DIVIDEND = Decimal("0.125")
_GETS = (Tag.CONTAIN, Tag.RECEIVE, Tag.HAND_OUT)
_ALTERS = (*CORRECTIONS, Tag.RESIZE, Tag.MORE, Tag.DEDUCT)


def is_harmless(clause: Clause) -> bool:
    """Whether a clause is of a kind that screening skips. One that corrects the terms never is."""
    if clause.corrected and clause.corrects_the_terms:
        return False
    return any(not clause.tags.isdisjoint(cues) and kind(clause) for cues, kind in _KINDS)


def fills_the_contract(clause: Clause) -> bool:
    """Whether it says what a contract delivers. No other matter in the clause excuses that."""
    return clause.says(*OF_THE_DELIVERY) and clause.says(*_GETS)


def leaves_out(clause: Clause) -> bool:
    """Whether it says that something is no part of the deliverable, or calls for no adjustment."""
    if not (clause.denied or clause.says(Tag.REMOVE)) or clause.says(Tag.CONTAIN, *DEDUCTIONS):
        return False
    if clause.says(Tag.THESE_TERMS, Tag.CONTRACT) and clause.says(Tag.MORE, Tag.HAND_OUT):
        return False
    left_out = clause.says(Tag.REMOVE) or clause.denies(*_GETS, Tag.CHANGE)
    return clause.denies(Tag.ADJUST, Tag.ADJUSTMENT) or (left_out and clause.says(*OF_THE_TERMS))


def _is_an_example(clause: Clause) -> bool:
    """Whether it is an example: "For example, a strike of 50 would become 25"."""
    return not clause.says(Tag.MORE, *CORRECTIONS)


def _is_history(clause: Clause) -> bool:
    """Whether it tells of earlier terms: "The deliverable was previously 50 shares"."""
    if clause.says(Tag.FUTURE, Tag.THESE_TERMS, *CORRECTIONS):
        return False
    return clause.is_past or not clause.says(*_ALTERS, Tag.CHANGE, Tag.DELAY, Tag.CANCEL, Tag.UNSURE)


def _is_about_limits(clause: Clause) -> bool:
    """Whether it is about limits: "The position limit of the adjusted contract is 25,000"."""
    gives_more = clause.says(Tag.MORE) or any(amount.unit == "dollars" for amount in clause.amounts)
    return not (gives_more and _alters_the_terms(clause))


def _alters_the_terms(clause: Clause) -> bool:
    core = clause.says(Tag.DELIVERABLE, Tag.STRIKES, Tag.MULTIPLIER)
    return fills_the_contract(clause) or (core and clause.says(*_ALTERS))


def _is_about_automatic_exercise(clause: Clause) -> bool:
    """Whether it is about automatic exercise: "The threshold for expiring series is $0.01"."""
    return not _alters_the_terms(clause)


def _is_about_trading(clause: Clause) -> bool:
    """Whether it is about orders or listings: "New series will be listed at $2.50 intervals"."""
    if clause.says(Tag.PAYOUT, Tag.EFFECTIVE, *CORRECTIONS):
        return False
    gives = _alters_the_terms(clause) or clause.says(Tag.RECEIVE)
    return not (gives and clause.says(Tag.DELIVERABLE, Tag.MULTIPLIER, Tag.RESIZE, Tag.DEDUCT, Tag.HOLDER))


def _is_about_other_holders(clause: Clause) -> bool:
    """Whether it is about holders of something else: "Each preferred share will get $25"."""
    return not clause.says(*OF_THE_DELIVERY, Tag.MULTIPLIER)


def _is_about_the_company(clause: Clause) -> bool:
    """Whether it is about the company or its vote: "The meeting was adjourned"."""
    pays_holders = clause.says(Tag.HOLDER, Tag.SHARE) and clause.says(Tag.RECEIVE)
    changes_the_event = clause.says(Tag.PAYOUT, Tag.ADJUSTMENT) and clause.says(*_ALTERS, Tag.CHANGE)
    return not (pays_holders or changes_the_event or _alters_the_terms(clause))


def _is_a_valuation(clause: Clause) -> bool:
    """Whether it values the deal: "At the closing price of $41.20, the offer is worth $25.85"."""
    changes_a_payout = clause.says(*_ALTERS) and clause.says(Tag.PAYOUT, Tag.CASH, Tag.HOLDER, *OF_THE_TERMS)
    return not (changes_a_payout or _alters_the_terms(clause) or clause.says(Tag.MULTIPLIER))


def _is_an_ordinary_dividend(clause: Clause) -> bool:
    """Whether it is about a regular dividend, or one too small to be adjusted for."""
    dollars = [amount.value for amount in clause.amounts if amount.unit == "dollars"]
    is_too_small = (
        bool(dollars)
        and sum(dollars) < _LEAST_ADJUSTED_DIVIDEND
        and not clause.says(*DEDUCTIONS, *CORRECTIONS)
    )
    return (clause.says(Tag.ORDINARY) or is_too_small) and not _alters_the_terms(clause)


def _is_about_another_memo(clause: Clause) -> bool:
    """Whether it only cites a memo: "Strikes were reduced for a dividend (see Memo #12345)"."""
    bears_on_this_one = (
        *CORRECTIONS,
        *DEDUCTIONS,
        Tag.MORE,
        Tag.THESE_TERMS,
        Tag.DELIVERABLE,
        Tag.ADJUSTMENT,
    )
    gives = clause.says(Tag.RECEIVE) and clause.says(Tag.FUTURE)
    return not (gives or clause.stopped or clause.says(*bears_on_this_one))


def _is_about_a_warrant_itself(clause: Clause) -> bool:
    """Whether it gives a warrant's own terms: "Its exercise price will be reduced to $9.00"."""
    is_given = clause.says(*OF_THE_DELIVERY, Tag.OPTIONS, Tag.RECEIVE, Tag.HAND_OUT)
    is_added = clause.says(Tag.MORE) and clause.says(Tag.CONTAIN)
    return clause.says(Tag.STRIKES, Tag.PURCHASE) and not (is_given or is_added)


# Each kind, with the tags of which a clause must have one.
_KINDS: tuple[tuple[tuple[Tag, ...], Callable[[Clause], bool]], ...] = (
    ((Tag.EXAMPLE,), _is_an_example),
    ((Tag.EARLIER,), _is_history),
    ((Tag.LIMITS,), _is_about_limits),
    ((Tag.THRESHOLD,), _is_about_automatic_exercise),
    ((Tag.TRADING,), _is_about_trading),
    ((Tag.OTHER_HOLDER,), _is_about_other_holders),
    ((Tag.COMPANY, Tag.VOTE), _is_about_the_company),
    ((Tag.VALUATION,), _is_a_valuation),
    ((Tag.DIVIDEND, Tag.DISTRIBUTION), _is_an_ordinary_dividend),
    ((Tag.CITATION,), _is_about_another_memo),
    ((Tag.WARRANT, Tag.RIGHT), _is_about_a_warrant_itself),
)
