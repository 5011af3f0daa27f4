"""The kinds of sentence that leave the terms as they are, whatever their figures and verbs."""

from collections.abc import Callable

from occadj.claims.sentences import Clause, Sense

OF_THE_DELIVERY = (Sense.DELIVERABLE, Sense.CONTRACT)
OF_THE_TERMS = (
    *OF_THE_DELIVERY,
    Sense.STRIKES,
    Sense.MULTIPLIER,
    Sense.ADJUSTMENT,
    Sense.OPTIONS,
    Sense.SYMBOL,
)
TAKES_OFF = (Sense.DEDUCT, Sense.FEE)
MENDS = (Sense.WRONG, Sense.REVISE, Sense.INSTEAD)
_ALTERS = (*MENDS, Sense.RESIZE, Sense.MORE, Sense.DEDUCT)


def is_harmless(clause: Clause) -> bool:
    return any(kind(clause) for kind in _KINDS)


def fills_the_contract(clause: Clause) -> bool:
    """Whether it says what a contract delivers. No other matter in the clause excuses that."""
    gets = clause.says(Sense.CONTAIN, Sense.RECEIVE, Sense.HAND_OUT)
    return clause.says(*OF_THE_DELIVERY) and gets


def alters_the_terms(clause: Clause) -> bool:
    core = clause.says(Sense.DELIVERABLE, Sense.STRIKES, Sense.MULTIPLIER)
    return fills_the_contract(clause) or (core and clause.says(*_ALTERS))


def leaves_out(clause: Clause) -> bool:
    """Whether it says that something is no part of the deliverable, or calls for no adjustment."""
    if clause.says(Sense.THESE_TERMS) and clause.says(*TAKES_OFF, Sense.MORE, Sense.HAND_OUT):
        return False
    no_adjustment = Sense.ADJUST in clause.denied or Sense.ADJUSTMENT in clause.denied
    left_out = not clause.denied.isdisjoint((Sense.CONTAIN, Sense.HAND_OUT, Sense.RECEIVE, Sense.CHANGE))
    is_out = no_adjustment or (clause.says(*OF_THE_TERMS) and (left_out or clause.says(Sense.REMOVE)))
    return is_out and not clause.says(Sense.CONTAIN, *TAKES_OFF)


def _is_an_example(clause: Clause) -> bool:
    """For example, a strike of 50 would become 25."""
    return clause.says(Sense.EXAMPLE) and not clause.says(Sense.MORE, *MENDS)


def _is_history(clause: Clause) -> bool:
    """The deliverable was previously 50 shares."""
    if not clause.says(Sense.EARLIER) or clause.says(Sense.FUTURE, Sense.THESE_TERMS, *MENDS):
        return False
    return clause.is_past or not clause.says(*_ALTERS, Sense.CHANGE, Sense.DELAY, Sense.CANCEL)


def _is_about_limits(clause: Clause) -> bool:
    """The position limit of the adjusted contract is 25,000 contracts."""
    has_dollars = any(amount.unit == "dollars" for amount in clause.amounts)
    return clause.says(Sense.LIMITS) and not (
        alters_the_terms(clause) and (has_dollars or clause.says(Sense.MORE))
    )


def _is_about_automatic_exercise(clause: Clause) -> bool:
    """The threshold for expiring series is $0.01."""
    return clause.says(Sense.THRESHOLD) and not alters_the_terms(clause)


def _is_about_trading(clause: Clause) -> bool:
    """Open orders will be cancelled. New series will be listed at $2.50 intervals."""
    if not clause.says(Sense.TRADING) or clause.says(Sense.PAYOUT, Sense.EFFECTIVE, *MENDS):
        return False
    return not clause.says(Sense.DELIVERABLE, Sense.MULTIPLIER, Sense.RESIZE, Sense.DEDUCT, Sense.HOLDER) or (
        not alters_the_terms(clause) and not clause.says(Sense.RECEIVE)
    )


def _is_about_the_company(clause: Clause) -> bool:
    """The meeting was adjourned. Revenue rose by 4%. Employees' awards will be paid $5 each."""
    if clause.says(Sense.OUTSIDER):
        return not clause.says(Sense.DELIVERABLE, Sense.CONTRACT, Sense.MULTIPLIER)
    if not clause.says(Sense.COMPANY, Sense.VOTE) or alters_the_terms(clause):
        return False
    pays_holders = clause.says(Sense.HOLDER, Sense.SHARE) and clause.says(Sense.RECEIVE)
    changes_the_event = clause.says(Sense.PAYOUT, Sense.ADJUSTMENT) and clause.says(*_ALTERS, Sense.CHANGE)
    return not (pays_holders or changes_the_event)


def _is_a_valuation(clause: Clause) -> bool:
    """At the closing price of $41.20, the offer is worth $25.85."""
    if not clause.says(Sense.VALUATION) or alters_the_terms(clause) or clause.says(Sense.MULTIPLIER):
        return False
    return not (clause.says(*_ALTERS) and clause.says(Sense.PAYOUT, Sense.CASH, Sense.HOLDER, *OF_THE_TERMS))


def _is_an_ordinary_dividend(clause: Clause) -> bool:
    """The regular quarterly dividend of $0.22 is payable on June 30."""
    is_a_dividend = clause.says(Sense.ORDINARY) and clause.says(Sense.DIVIDEND, Sense.DISTRIBUTION)
    return is_a_dividend and not alters_the_terms(clause)


def _is_about_a_warrant_itself(clause: Clause) -> bool:
    """The exercise price of the warrants will be reduced to $9.00."""
    if not clause.says(Sense.WARRANT, Sense.RIGHT) or clause.says(*OF_THE_DELIVERY, Sense.OPTIONS):
        return False
    return clause.says(Sense.STRIKES, Sense.PURCHASE) and not clause.says(Sense.RECEIVE, Sense.HAND_OUT)


_KINDS: tuple[Callable[[Clause], bool], ...] = (
    _is_an_example,
    _is_history,
    _is_about_limits,
    _is_about_automatic_exercise,
    _is_about_trading,
    _is_about_the_company,
    _is_a_valuation,
    _is_an_ordinary_dividend,
    _is_about_a_warrant_itself,
)
