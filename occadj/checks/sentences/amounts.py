"""Whether the terms show an amount that a sentence gives.

Prose speaks of one contract or of one old share, so each amount is tried at every scale.
"""

from decimal import Decimal
from functools import cached_property

from occadj.checks.figures import agrees
from occadj.checks.sentences.harmless import OF_THE_DELIVERY
from occadj.checks.sentences.holdings import Holdings, sense_of
from occadj.checks.sentences.workings import MOST_AMOUNTS, amounts_in, worked_amounts
from occadj.claims.figures import FeeLine, FractionLine, Working
from occadj.claims.senses import Sense
from occadj.claims.sentences import Amount, Clause
from occadj.deliverables import shares_by_ticker, total_cash, was_standard
from occadj.model import Cash, Security
from occadj.money import CENT, HUNDRED, ONE, ZERO

_MOST_SCALES = 12
_HALF = Decimal("0.5")


class Ledger(Holdings):
    """The holdings, with their figures."""

    def shows(self, amount: Amount, clause: Clause) -> bool:
        value, unit = amount.value, amount.unit
        if amount.extra and unit in ("dollars", "count") and not self._has_room_for_more:
            return value in self._worked - {paid / HUNDRED for paid in self._dollars} - self._dollars
        if unit == "dollars":
            return self._shows_dollars(amount) or (clause.says(Sense.STRIKES) and value in self._of_strikes)
        if unit == "foreign":
            return self.cash_is_open or self._has_dollar_equivalent
        if unit == "percent":
            return self._shows_percent(value, clause)
        if unit == "contracts":
            return any(value in (ONE, count, count - 1) for count in self._contracts)
        if unit == "ratio":
            return bool(value) and any(self._shows_ratio(ratio, None) for ratio in (value, ONE / value))
        if unit == "plain" and clause.says(Sense.MULTIPLIER, Sense.STRIKES):
            return self._shows_factor(value, clause)
        return self._shows_count(amount, clause) or (unit == "plain" and self._shows_dollars(amount))

    def _shows_dollars(self, amount: Amount) -> bool:
        value = amount.value
        if amount.for_a_contract:
            return value in self._dollars or (value in self._other_dollars and not self._pays(value))
        return self._pays(value) or value in self._other_dollars or value in self._worked

    def _shows_percent(self, value: Decimal, clause: Clause) -> bool:
        in_shares = clause.says(Sense.DIVIDEND, Sense.SPLIT) and self._shows_ratio(value / HUNDRED, None)
        is_allocated = any(isinstance(part, Security) and part.allocation == value for part in self.parts)
        return in_shares or is_allocated or value in self._worked

    def _shows_factor(self, value: Decimal, clause: Clause) -> bool:
        multipliers = [*self._contracts, *(each.multiplier for each in self.terms)]
        if clause.says(Sense.MULTIPLIER) and value in multipliers:
            return True
        return clause.says(Sense.STRIKES) and any(agrees(value, figure) for figure in self._of_strikes)

    def _shows_count(self, amount: Amount, clause: Clause) -> bool:
        """In "one for every three" either figure is shown by their ratio."""
        value, counts = amount.value, self._counts(amount.of)
        others = [each for each in clause.amounts[:MOST_AMOUNTS] if each.unit in ("count", "plain")]
        others = [each for each in others if each.value and each is not amount]
        if clause.says(*OF_THE_DELIVERY) and not clause.says(Sense.PAYOUT, Sense.HOLDER):
            new_lots = {each.value for each in others if not each.former}
            is_the_old_lot = value == HUNDRED and not new_lots.isdisjoint(self._counts(None))
            is_a_ratio = bool(value % 1) and self._shows_ratio(value, amount.of)
            return is_the_old_lot or is_a_ratio or any(agrees(value, count) for count in counts)
        if value in counts or self._shows_ratio(value, amount.of):
            return True
        if (value, amount.of) == (ONE, Sense.SHARE) and not clause.says(Sense.MORE):
            return True
        return bool(value) and any(
            self._shows_ratio(value / each.value, amount.of) or self._shows_ratio(each.value / value, each.of)
            for each in others
        )

    def _shows_ratio(self, ratio: Decimal, of: Sense | None) -> bool:
        counts = self._counts(of)
        wanted = [ratio * lot for lot in self._lots]
        return not counts.isdisjoint(wanted) or any(
            _is_rounded_from(count, exact) for exact in wanted for count in counts
        )

    def _pays(self, value: Decimal) -> bool:
        return any(abs(value * scale - paid) < CENT for scale in (*self._lots, ONE) for paid in self._dollars)

    def _counts(self, of: Sense | None) -> set[Decimal]:
        """Preferred shares are often just called shares."""
        alike = (Sense.SHARE, Sense.PREFERRED) if of in (Sense.SHARE, Sense.PREFERRED) else (of,)
        return {count for kind, count in self._all_counts if of is None or kind is None or kind in alike}

    @cached_property
    def _all_counts(self) -> set[tuple[Sense | None, Decimal]]:
        """Each ticker's whole shares, its fraction, both together, and what they add to those before."""
        kinds = {part.ticker: sense_of(part) for part in self.parts if isinstance(part, Security)}
        lists = {(each.deliverable or (), each.contract_multiplier or ONE) for each in self.terms}
        counts = {
            (kinds.get(line.ticker), line.quantity) for each in self.terms for line in each.cash_in_lieu
        }
        recited = shares_by_ticker(self.recited)
        for deliverable, contracts in (*lists, (self.recited, ONE)):
            pieces = [(part.ticker, part.quantity) for part in deliverable if not isinstance(part, Cash)]
            for ticker, count in {*shares_by_ticker(deliverable).items(), *pieces}:
                before = (ZERO, HUNDRED, recited.get(ticker or "", ZERO))
                figures = (count, *(count * contracts - had for had in before)) if count else ()
                counts.update((kinds.get(ticker), figure) for figure in figures if figure > 0)
        return counts

    @property
    def _has_room_for_more(self) -> bool:
        """Where a contract delivers one thing and no more of it than before, nothing comes on top."""
        things = {part.ticker if not isinstance(part, Cash) else None for part in self.parts}
        return len(things) > 1 or not {"split", "stock_dividend", "cash_distribution"}.isdisjoint(self.events)

    @property
    def _contracts(self) -> set[Decimal]:
        return {each.contract_multiplier or ONE for each in self.terms}

    @cached_property
    def _lots(self) -> list[Decimal]:
        """The shares that one old contract may have held: 100, or as recited; before or after a split."""
        lots = [HUNDRED, *shares_by_ticker(self.recited).values()]
        if not all(map(was_standard, self.terms)):
            lots += [part.quantity for part in self.parts if isinstance(part, Security)]
        lots += [lot * split for lot in lots[:_MOST_SCALES] for split in self.splits]
        return list(dict.fromkeys(lots))[:_MOST_SCALES]

    @cached_property
    def _dollars(self) -> set[Decimal]:
        """What one contract pays, in whole and in parts."""
        paid = {each.strike_reduction * HUNDRED for each in self.terms if each.strike_reduction}
        earlier = total_cash(self.recited) or ZERO
        for each in self.terms:
            total = total_cash(each.deliverable or ()) or ZERO
            paid |= {total, total - earlier, total * (each.contract_multiplier or ONE)}
        for part in (*self.parts, *self.recited):
            if isinstance(part, Cash):
                paid |= {part.amount or ZERO, *map(abs, part.parts)}
            if not isinstance(part, Security):
                paid.add(part.fee or ZERO)
        return paid - {ZERO}

    @cached_property
    def _other_dollars(self) -> set[Decimal | None]:
        """Prices and fees that the memo works with, at their own scale alone."""
        figures: set[Decimal | None] = {line.fee for line in self.reading.claims(FeeLine)}
        figures |= {claim.amount for claim in self.reading.claims(Working)}
        for line in self.reading.claims(FractionLine):
            figures |= {line.gross, line.cash.price, line.cash.amount, line.cash.fee}
        return figures

    @cached_property
    def _of_strikes(self) -> set[Decimal]:
        figures: set[Decimal | None] = {CENT}
        for each in self.terms:
            divisor = each.strike_divisor or ONE
            figures |= {divisor, ONE / divisor, each.strike_reduction, each.strike_rounding}
            figures.update(strike for row in each.strikes for strike in (row.old, row.new))
        return set(filter(None, figures))

    @cached_property
    def _has_dollar_equivalent(self) -> bool:
        return any(map(self._pays, amounts_in(self.clauses, "dollars")))

    @cached_property
    def _worked(self) -> set[Decimal]:
        return worked_amounts(self.clauses, self._pays)


def _is_rounded_from(count: Decimal, exact: Decimal) -> bool:
    """Where no cash is paid for a fraction, whole shares may be rounded either way."""
    may_be_rounded = count % 1 == 0 and exact % 1 and exact > _HALF
    return abs(count - exact) < (ONE if may_be_rounded else CENT)
