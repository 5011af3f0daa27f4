"""Amounts and securities that a sentence names, and that the terms neither hold nor exclude."""

from functools import cached_property
from itertools import chain

from occadj.checks.figures import agrees
from occadj.checks.sentences.harmless import (
    MENDS,
    OF_THE_DELIVERY,
    OF_THE_TERMS,
    TAKES_OFF,
    fills_the_contract,
    leaves_out,
)
from occadj.checks.sentences.holdings import Holdings
from occadj.claims.base import Reading
from occadj.claims.figures import SplitRatio
from occadj.claims.sentences import GOODS, Amount, Clause, Sense, Senses
from occadj.money import ONE

_SECURITIES = GOODS - {Sense.SHARE, Sense.CASH}


class Payouts:
    def __init__(self, reading: Reading, holdings: Holdings) -> None:
        self._reading = reading
        self._held = holdings

    def has_a_stray_amount(self, clause: Clause) -> bool:
        """The deliverable also includes $25.00. Holders will get $1.50 more. A $0.05 fee applies."""
        if not clause.amounts or self._is_excused(clause):
            return False
        of_the_terms = clause.says(*OF_THE_TERMS) or (clause.in_the_deliverable and not clause.is_past)
        if not (of_the_terms or self._is_comparable_payout(clause)):
            return False
        amounts = [each for each in clause.amounts if _could_be_a_term(each, clause, of_the_terms)]
        return any(not self._is_shown(each, clause) for each in amounts)

    def has_stray_goods(self, clause: Clause) -> bool:
        """Each share also gets a warrant."""
        if not (clause.goods and (fills_the_contract(clause) or _pays_holders(clause))) or self._is_a_choice(
            clause
        ):
            return False
        if clause.supposed and not clause.says(Sense.MERGER):
            return False
        stray = clause.goods - self._held.goods - self._excluded
        if stray & _SECURITIES:
            return True
        is_consideration = clause.says(Sense.MORE, Sense.CONTAIN) and not clause.says(
            Sense.FRACTION, Sense.PROCEDURE
        )
        if Sense.CASH in stray and is_consideration and not (clause.amounts or self._held.awaits_a_fraction):
            return True
        names_shares = Sense.SHARE in clause.goods and clause.goods.isdisjoint(self._excluded - {Sense.SHARE})
        return names_shares and not all(map(self._knows_ticker, clause.tickers))

    def _knows_ticker(self, ticker: str) -> bool:
        left_out = (clause for clause in self._reading.claims(Clause) if leaves_out(clause))
        return self._held.has_ticker(ticker) or any(Sense.SHARE in clause.goods for clause in left_out)

    def _is_shown(self, amount: Amount, clause: Clause) -> bool:
        held = self._held
        if held.shows(amount, clause) or amount.of in self._excluded - {Sense.SHARE}:
            return True
        if amount.unit == "ratio":
            return not clause.says(Sense.CHANGE, *MENDS) and self._is_checked_as_a_split(amount)
        if amount.unit not in ("dollars", "percent"):
            return False
        if clause.says(*TAKES_OFF) and any(part.less_fees and not part.fee for part in held.cash):
            return True
        prices_a_fraction = (
            clause.says(Sense.FRACTION) and held.awaits_a_fraction and not clause.says(*TAKES_OFF)
        )
        return prices_a_fraction or (held.cash_is_open and not fills_the_contract(clause))

    def _is_checked_as_a_split(self, amount: Amount) -> bool:
        return any(
            agrees(split.ratio, amount.value) or agrees(split.ratio, ONE / amount.value)
            for split in self._reading.claims(SplitRatio)
        )

    def _is_excused(self, clause: Clause) -> bool:
        if leaves_out(clause) and not clause.says(Sense.REMOVE):
            return True
        if clause.says(Sense.ALREADY) and clause.says(*TAKES_OFF) and Sense.ALREADY not in clause.denied:
            return True
        corrects_another_memo = (
            clause.says(Sense.MEMO) and clause.is_past and not clause.says(Sense.THESE_TERMS)
        )
        return self._is_a_choice(clause) or (
            corrects_another_memo and not clause.says(Sense.MORE, Sense.CONTAIN)
        )

    def _is_comparable_payout(self, clause: Clause) -> bool:
        """What one old share gets can be compared only where the old contract is known."""
        if clause.says(Sense.DIVIDEND) and self._excludes_dividends:
            return False
        is_a_ratio = clause.says(Sense.SPLIT) and any(each.unit == "ratio" for each in clause.amounts)
        pays = _pays_holders(clause) or clause.says(Sense.PAYOUT, *TAKES_OFF) or is_a_ratio
        is_cash = Sense.CASH in clause.senses and clause.says(Sense.FUTURE, Sense.MORE, Sense.RESIZE, *MENDS)
        return (pays or is_cash) and (
            self._held.knows_the_old_contract or clause.says(Sense.MORE, *TAKES_OFF)
        )

    def _is_a_choice(self, clause: Clause) -> bool:
        """Options deliver what holders get who make no election, so the other choices do not count."""
        return self._is_an_election and not clause.says(
            Sense.DELIVERABLE, Sense.CONTRACT, Sense.MORE, *TAKES_OFF
        )

    @cached_property
    def _is_an_election(self) -> bool:
        return any(
            clause.says(Sense.ELECTION) and clause.says(Sense.RECEIVE, Sense.PAYOUT)
            for clause in self._reading.claims(Clause)
        )

    @cached_property
    def _excludes_dividends(self) -> bool:
        if "cash_distribution" in self._reading.events:
            return False
        return any(
            clause.says(Sense.DIVIDEND) and leaves_out(clause) for clause in self._reading.claims(Clause)
        )

    @cached_property
    def _excluded(self) -> Senses:
        """The kinds that the memo leaves out, or that cannot be delivered since they do not trade."""
        clauses = self._reading.claims(Clause)
        left_out = (each.senses for each in clauses if leaves_out(each) or each.says(Sense.UNTRADABLE))
        return _SECURITIES.intersection(chain.from_iterable(left_out)) - self._held.goods


def _pays_holders(clause: Clause) -> bool:
    gets = clause.says(Sense.RECEIVE, Sense.HAND_OUT) or (
        clause.says(Sense.PAYOUT) and clause.says(Sense.CONTAIN)
    )
    return gets and clause.says(Sense.HOLDER, Sense.SHARE, Sense.PAYOUT)


def _could_be_a_term(amount: Amount, clause: Clause, of_the_terms: bool) -> bool:
    if amount.unit == "other" or amount.describes or (amount.former and not clause.says(Sense.DEDUCT)):
        return False
    if amount.unit == "percent":
        return clause.says(*TAKES_OFF, Sense.RESIZE, Sense.MORE) or clause.says(
            *OF_THE_DELIVERY, Sense.STRIKES
        )
    if amount.unit == "plain" and amount.value % 1 == 0:
        return of_the_terms
    return not (clause.says(Sense.FRACTION) and amount.unit != "dollars" and not clause.says(*MENDS))
