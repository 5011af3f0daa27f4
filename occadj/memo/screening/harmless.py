"""The kinds of sentence that leave the terms as they are, whatever their figures and verbs."""

from collections.abc import Callable
from decimal import Decimal

from occadj.memo.screening.tags import MENDS, OF_THE_DELIVERY, OF_THE_TERMS, TAKES_OFF, Clause, Sense

# OCC adjusts for no dividend below $12.50 a contract.
_LEAST_ADJUSTED_DIVIDEND = Decimal("0.125")
_GETS = (Sense.CONTAIN, Sense.RECEIVE, Sense.HAND_OUT)
_ALTERS = (*MENDS, Sense.RESIZE, Sense.MORE, Sense.DEDUCT)


def is_harmless(clause: Clause) -> bool:
    return any(not clause.senses.isdisjoint(cues) and kind(clause) for cues, kind in _KINDS)


def fills_the_contract(clause: Clause) -> bool:
    """Whether it says what a contract delivers. No other matter in the clause excuses that."""
    return clause.says(*OF_THE_DELIVERY) and clause.says(*_GETS)


def _alters_the_terms(clause: Clause) -> bool:
    core = clause.says(Sense.DELIVERABLE, Sense.STRIKES, Sense.MULTIPLIER)
    return fills_the_contract(clause) or (core and clause.says(*_ALTERS))


def leaves_out(clause: Clause) -> bool:
    """Whether it says that something is no part of the deliverable, or calls for no adjustment."""
    if not (clause.denied or clause.says(Sense.REMOVE)) or clause.says(Sense.CONTAIN, *TAKES_OFF):
        return False
    if clause.says(Sense.THESE_TERMS, Sense.CONTRACT) and clause.says(Sense.MORE, Sense.HAND_OUT):
        return False
    left_out = clause.says(Sense.REMOVE) or clause.denies(*_GETS, Sense.CHANGE)
    return clause.denies(Sense.ADJUST, Sense.ADJUSTMENT) or (left_out and clause.says(*OF_THE_TERMS))


def _is_an_example(clause: Clause) -> bool:
    """For example, a strike of 50 would become 25."""
    return not clause.says(Sense.MORE, *MENDS)


def _is_history(clause: Clause) -> bool:
    """The deliverable was previously 50 shares."""
    if clause.says(Sense.FUTURE, Sense.THESE_TERMS, *MENDS):
        return False
    return clause.is_past or not clause.says(*_ALTERS, Sense.CHANGE, Sense.DELAY, Sense.CANCEL, Sense.UNSURE)


def _is_about_limits(clause: Clause) -> bool:
    """The position limit of the adjusted contract is 25,000 contracts."""
    gives_more = clause.says(Sense.MORE) or any(amount.unit == "dollars" for amount in clause.amounts)
    return not (gives_more and _alters_the_terms(clause))


def _is_about_automatic_exercise(clause: Clause) -> bool:
    """The threshold for expiring series is $0.01."""
    return not _alters_the_terms(clause)


def _is_about_trading(clause: Clause) -> bool:
    """Open orders will be cancelled. New series will be listed at $2.50 intervals."""
    if clause.says(Sense.PAYOUT, Sense.EFFECTIVE, *MENDS):
        return False
    gives = _alters_the_terms(clause) or clause.says(Sense.RECEIVE)
    return not (
        gives and clause.says(Sense.DELIVERABLE, Sense.MULTIPLIER, Sense.RESIZE, Sense.DEDUCT, Sense.HOLDER)
    )


def _is_about_other_holders(clause: Clause) -> bool:
    """Employees' awards will be paid $5 each. Each preferred share will get $25."""
    return not clause.says(*OF_THE_DELIVERY, Sense.MULTIPLIER)


def _is_about_the_company(clause: Clause) -> bool:
    """The meeting was adjourned. Revenue rose by 4%."""
    pays_holders = clause.says(Sense.HOLDER, Sense.SHARE) and clause.says(Sense.RECEIVE)
    changes_the_event = clause.says(Sense.PAYOUT, Sense.ADJUSTMENT) and clause.says(*_ALTERS, Sense.CHANGE)
    return not (pays_holders or changes_the_event or _alters_the_terms(clause))


def _is_a_valuation(clause: Clause) -> bool:
    """At the closing price of $41.20, the offer is worth $25.85."""
    changes_a_payout = clause.says(*_ALTERS) and clause.says(
        Sense.PAYOUT, Sense.CASH, Sense.HOLDER, *OF_THE_TERMS
    )
    return not (changes_a_payout or _alters_the_terms(clause) or clause.says(Sense.MULTIPLIER))


def _is_an_ordinary_dividend(clause: Clause) -> bool:
    """The regular quarterly dividend of $0.22 is payable on June 30."""
    dollars = [amount.value for amount in clause.amounts if amount.unit == "dollars"]
    is_too_small = (
        bool(dollars) and sum(dollars) < _LEAST_ADJUSTED_DIVIDEND and not clause.says(*TAKES_OFF, *MENDS)
    )
    return (clause.says(Sense.ORDINARY) or is_too_small) and not _alters_the_terms(clause)


def _is_about_another_memo(clause: Clause) -> bool:
    """Strikes were reduced for last month's dividend (see Memo #12345)."""
    bears_on_this_one = (
        *MENDS,
        *TAKES_OFF,
        Sense.MORE,
        Sense.THESE_TERMS,
        Sense.DELIVERABLE,
        Sense.ADJUSTMENT,
    )
    gives = clause.says(Sense.RECEIVE) and clause.says(Sense.FUTURE)
    return not (gives or clause.stopped or clause.says(*bears_on_this_one))


def _is_about_a_warrant_itself(clause: Clause) -> bool:
    """The exercise price of the warrants will be reduced to $9.00."""
    is_given = clause.says(*OF_THE_DELIVERY, Sense.OPTIONS, Sense.RECEIVE, Sense.HAND_OUT)
    is_added = clause.says(Sense.MORE) and clause.says(Sense.CONTAIN)
    return clause.says(Sense.STRIKES, Sense.PURCHASE) and not (is_given or is_added)


# Each kind, with the senses of which a clause must have one.
_KINDS: tuple[tuple[tuple[Sense, ...], Callable[[Clause], bool]], ...] = (
    ((Sense.EXAMPLE,), _is_an_example),
    ((Sense.EARLIER,), _is_history),
    ((Sense.LIMITS,), _is_about_limits),
    ((Sense.THRESHOLD,), _is_about_automatic_exercise),
    ((Sense.TRADING,), _is_about_trading),
    ((Sense.OUTSIDER,), _is_about_other_holders),
    ((Sense.COMPANY, Sense.VOTE), _is_about_the_company),
    ((Sense.VALUATION,), _is_a_valuation),
    ((Sense.DIVIDEND, Sense.DISTRIBUTION), _is_an_ordinary_dividend),
    ((Sense.CITATION,), _is_about_another_memo),
    ((Sense.WARRANT, Sense.RIGHT), _is_about_a_warrant_itself),
)
