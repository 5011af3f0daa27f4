"""Sentences that change the terms without an amount: an addition, a deduction, a correction, a delay."""

from functools import cached_property

from occadj.checks.sentences.harmless import (
    MENDS,
    OF_THE_DELIVERY,
    OF_THE_TERMS,
    TAKES_OFF,
    fills_the_contract,
)
from occadj.checks.sentences.holdings import Holdings
from occadj.claims.base import Reading
from occadj.claims.sentences import EVENTS, GOODS, CalledOff, Clause, Sense, Senses, in_full
from occadj.deliverables import changes_strikes
from occadj.model import Security, roots_of
from occadj.money import HUNDRED
from occadj.symbols.roots import without_flex_prefix

_CORE = (*OF_THE_DELIVERY, Sense.STRIKES, Sense.MULTIPLIER)
_CHANGES = (Sense.RESIZE, Sense.CHANGE)


class Changes:
    """Each rule says whether a clause tells of a change that the terms do not show."""

    def __init__(self, reading: Reading, holdings: Holdings) -> None:
        self._reading = reading
        self._held = holdings
        self._terms = reading.terms

    def adds(self, clause: Clause) -> bool:
        """The deliverable will also include the proceeds of a lawsuit."""
        if not (clause.says(Sense.MORE) and fills_the_contract(clause)) or _has_amounts(clause):
            return False
        if clause.says(Sense.PROCEDURE, Sense.FRACTION) or any(
            each.contract_multiplier != 1 for each in self._terms
        ):
            return False
        if not clause.goods:
            return clause.says(Sense.DELIVERABLE) and not clause.says(Sense.MEMO, Sense.AS_DESCRIBED)
        return not clause.goods <= self._additions

    def deducts(self, clause: Clause) -> bool:
        """A depositary fee will be taken from the cash amount."""
        if not (clause.says(*TAKES_OFF) and (clause.says(*OF_THE_DELIVERY) or clause.in_the_deliverable)):
            return False
        is_done = clause.says(Sense.ALREADY) and Sense.ALREADY not in clause.denied
        is_denied = (
            not clause.says(Sense.DEDUCT)
            and Sense.NOT in clause.senses
            and not clause.says(Sense.THESE_TERMS)
        )
        if is_done or is_denied or clause.says(Sense.IF_ANY, Sense.PROCEDURE) or _has_amounts(clause):
            return False
        allows_for_fees = self._held.cash_is_open or any(part.less_fees for part in self._held.cash)
        return not (allows_for_fees or clause.says(Sense.FRACTION))

    def removes(self, clause: Clause) -> bool:
        """The warrants will not be part of the deliverable."""
        is_out = clause.says(Sense.REMOVE) or not clause.denied.isdisjoint((Sense.CONTAIN, Sense.HAND_OUT))
        if (
            not (is_out and clause.says(Sense.DELIVERABLE))
            or clause.says(Sense.EXPIRY, Sense.FRACTION)
            or Sense.MORE in clause.denied
        ):
            return False
        named = clause.goods - (
            {Sense.SHARE} if clause.goods - {Sense.SHARE} or not clause.says(Sense.REMOVE) else set()
        )
        if "further_adjustment" in self._reading.events:
            return False
        other_cash = clause.says(Sense.DIVIDEND, Sense.RIGHT, Sense.SETTLEMENT, Sense.PROCEDURE)
        return not other_cash and not named.isdisjoint(self._held.goods_of_all)

    def corrects(self, clause: Clause) -> bool:
        """The deliverable shown above is wrong. The strikes will be revised."""
        if not clause.says(*MENDS) or not clause.says(
            *OF_THE_TERMS, Sense.PAYOUT, Sense.THESE_TERMS, Sense.EFFECTIVE
        ):
            return False
        if any(each.former and self._held.shows(each, clause) for each in clause.amounts):
            return not any(
                not each.former and each.value == other.value
                for each in clause.amounts
                for other in clause.amounts
                if other.former
            )
        if _has_amounts(clause) or clause.new_days or clause.says(Sense.CLERICAL):
            return False
        of_an_earlier_memo = clause.says(Sense.MEMO, Sense.EARLIER) and not clause.says(
            Sense.LATER, Sense.FUTURE
        )
        if clause.says(Sense.WRONG):
            return not of_an_earlier_memo or (
                clause.says(Sense.THESE_TERMS) and not clause.says(Sense.REVISE)
            )
        if clause.says(Sense.INSTEAD):
            if not clause.goods.isdisjoint(self._held.goods - self._held.goods_of_all):
                return False
            return clause.says(*_CORE) and not clause.says(
                Sense.FRACTION, Sense.PROCEDURE, Sense.AS_DESCRIBED, *EVENTS
            )
        if clause.says(Sense.LATER, Sense.FUTURE):
            return not clause.says(Sense.AS_DESCRIBED, Sense.FRACTION) and not self._held.cash_is_open
        is_in_the_form = of_an_earlier_memo or self._reading.is_update or clause.says(Sense.AS_DESCRIBED)
        return not is_in_the_form and not clause.is_past

    def resizes(self, clause: Clause) -> bool:
        """The cash component will be increased by accrued interest. Strikes will be halved."""
        if clause.says(Sense.STRIKES):
            return self._contradicts_the_strikes(clause)
        if not clause.says(*_CHANGES) or _has_amounts(clause):
            return False
        if clause.says(Sense.MULTIPLIER):
            return all(each.multiplier == HUNDRED and each.contract_multiplier == 1 for each in self._terms)
        if (
            not clause.says(Sense.DELIVERABLE)
            or clause.says(Sense.EXPIRY, Sense.FRACTION)
            or self._held.cash_is_open
        ):
            return False
        is_the_adjustment = clause.says(Sense.AS_DESCRIBED, Sense.SYMBOL, Sense.ADJUSTMENT, *self._own_events)
        return clause.says(Sense.LATER, Sense.MORE) or (clause.says(Sense.RESIZE) and not is_the_adjustment)

    def stops(self, clause: Clause) -> bool:
        """Delivery of the warrants is deferred. No adjustment will be made. Holders rejected the merger."""
        if any(clause.span == each.span for each in self._reading.claims(CalledOff)):
            return False
        stopped = clause.stopped
        if Sense.DELAY in stopped and not stopped.isdisjoint((Sense.SETTLEMENT, Sense.DELIVERABLE)):
            is_shown = any(part.delayed for part in self._held.parts) or any(
                each.recital or each.cash_owed_for for each in self._terms
            )
            return clause.says(*OF_THE_TERMS, *GOODS) and not (
                is_shown or clause.is_past or clause.says(Sense.PROCEDURE)
            )
        if not stopped.isdisjoint((*_CORE, Sense.OPTIONS, Sense.SYMBOL)):
            return Sense.HAPPEN not in clause.denied or Sense.SYMBOL in stopped
        if Sense.CANCEL in stopped and not stopped.isdisjoint(self._own_events):
            return not clause.says(Sense.EARLIER)
        if Sense.MEMO in stopped or (len(stopped) == 1 and clause.says(Sense.THESE_TERMS)):
            return clause.says(Sense.THESE_TERMS)
        return self._denies_the_adjustment(clause)

    def moves_the_day(self, clause: Clause) -> bool:
        """The adjustment will take effect on another day than the form gives."""
        if (
            not clause.new_days
            or clause.is_past
            or any(each.span == clause.span for each in self._reading.claims(CalledOff))
        ):
            return False
        known = [each.effective for each in self._terms if each.effective]
        known += [each.effective for each in self._reading.announced if each.effective]
        if not known:
            return clause.says(Sense.EFFECTIVE) and clause.says(Sense.CHANGE, *MENDS)
        days = [day for each in clause.new_days if (day := in_full(each, known[0]))]
        if clause.says(Sense.EXPIRY):
            moved = clause.says(Sense.OPTIONS, Sense.CONTRACT) and clause.says(Sense.CHANGE, *MENDS)
            return moved and not any(each.accelerated_to for each in self._terms)
        if not clause.says(Sense.EFFECTIVE, Sense.HAPPEN, Sense.ADJUST, Sense.CHANGE) or set(days) & set(
            known
        ):
            return False
        if clause.says(
            Sense.PAYDAY, Sense.SETTLEMENT, Sense.TRADING, Sense.HAND_OUT, Sense.VOTE, Sense.PROCEDURE
        ):
            return False
        if clause.says(Sense.ADJUSTMENT, Sense.ADJUST) or (
            clause.says(Sense.EFFECTIVE)
            and clause.says(Sense.CHANGE, *MENDS)
            and not clause.says(Sense.CLERICAL)
        ):
            return not any(each.recital or each.cash_in_lieu for each in self._terms) or max(days) > max(
                known
            )
        follows_the_terms = clause.says(Sense.SPLIT, Sense.MERGER, Sense.EX_DATE) and min(days) > max(known)
        return (follows_the_terms and not any(each.strike_divisor != 1 for each in self._terms)) or (
            clause.says(Sense.EX_DATE) and min(days) > max(known)
        )

    def pays_in_another_currency(self, clause: Clause) -> bool:
        """The cash will be paid in Canadian dollars."""
        if (
            not clause.says(Sense.FOREIGN)
            or clause.says(Sense.IN_DOLLARS, Sense.ELECTION)
            or _has_amounts(clause)
        ):
            return False
        return (
            bool(self._held.cash)
            and not self._held.cash_is_open
            and clause.says(*OF_THE_DELIVERY, Sense.CASH, Sense.PAYOUT)
        )

    def names_another_root(self, clause: Clause) -> bool:
        """The new option symbol will be BRV3."""
        if not clause.roots or not clause.says(Sense.SYMBOL) or clause.says(Sense.MEMO, Sense.EARLIER):
            return False
        known = set(map(without_flex_prefix, roots_of([*self._terms, *self._reading.announced])))
        is_new = (
            clause.says(Sense.FUTURE, Sense.CHANGE, *MENDS) and Sense.NOT not in clause.senses
        ) or clause.says(*MENDS)
        return is_new and not known.issuperset(map(without_flex_prefix, clause.roots))

    def _contradicts_the_strikes(self, clause: Clause) -> bool:
        changed = [changes_strikes(each) for each in self._terms if each.product == "option"]
        if not changed or clause.says(Sense.EXPIRY):
            return False
        if clause.says(Sense.UNCHANGED) or not clause.denied.isdisjoint((*_CHANGES, Sense.ADJUST)):
            return all(changed) and not clause.says(*_CHANGES, Sense.ADJUST, Sense.MORE, Sense.ORDINARY)
        return (
            clause.says(*_CHANGES, Sense.ADJUST, Sense.DEDUCT)
            and not any(changed)
            and Sense.NOT not in clause.senses
        )

    def _denies_the_adjustment(self, clause: Clause) -> bool:
        if Sense.COMPLETE in clause.denied or clause.says(Sense.REJECT):
            return (
                clause.says(*self._own_events)
                and not clause.says(Sense.THESE_TERMS)
                and any(each.effective for each in self._terms)
            )
        if clause.denied.isdisjoint((Sense.ADJUST, Sense.ADJUSTMENT)) or self._reading.events == [
            "symbol_change"
        ]:
            return False
        for_something_else = bool(clause.goods - {Sense.SHARE}) or clause.says(
            Sense.MORE,
            Sense.STRIKES,
            Sense.MULTIPLIER,
            Sense.FRACTION,
            Sense.EXPIRY,
            Sense.OTHER,
            Sense.ORDINARY,
            *(EVENTS.keys() - self._own_events),
        )
        is_own_dividend = (
            clause.says(Sense.DIVIDEND)
            and "cash_distribution" in self._reading.events
            and not clause.says(Sense.OTHER)
        )
        return is_own_dividend or not (for_something_else or clause.roots or clause.says(Sense.FUTURES))

    @cached_property
    def _own_events(self) -> Senses:
        events = self._reading.events
        return frozenset(
            {Sense.EVENT, *(sense for sense, kinds in EVENTS.items() if set(kinds) & set(events))}
        )

    @cached_property
    def _additions(self) -> Senses:
        """The goods that the adjustment itself adds to the shares."""
        held = self._held
        added = held.goods - {Sense.SHARE, Sense.CASH}
        if held.cash_is_open or (held.cash and "cash_distribution" in self._reading.events):
            added |= {Sense.CASH}
        tickers = {part.ticker for part in held.parts if isinstance(part, Security)}
        return added | {Sense.SHARE} if len(tickers) > 1 or added else added


def _has_amounts(clause: Clause) -> bool:
    """If so, the amounts have decided: they are in the terms."""
    return any(each.unit != "other" and not each.describes and not each.former for each in clause.amounts)
