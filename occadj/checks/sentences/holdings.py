"""What the terms of a memo hold, to tell whether an amount or a security in a sentence is among it."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cached_property
from itertools import chain, combinations

from occadj.checks.figures import agrees
from occadj.claims.base import Reading
from occadj.claims.figures import FeeLine, FractionLine, SplitRatio, Working
from occadj.claims.sentences import GOODS, Amount, Clause, Sense, Senses, Unit
from occadj.deliverables import kind_of, shares_by_ticker, total_cash, was_standard
from occadj.model import Cash, Component, Deliverable, PendingFraction, Security, roots_of
from occadj.money import CENT, HUNDRED, ONE, ZERO
from occadj.symbols.roots import stem

_KINDS = {"warrant": Sense.WARRANT, "right": Sense.RIGHT, "preferred": Sense.PREFERRED, "note": Sense.NOTE}
_MOST_AMOUNTS = 10
_MOST_SCALES = 12


class Holdings:
    """Prose speaks of one contract or of one old share, so each amount is tried at every scale."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.terms = reading.terms
        self.parts = list(dict.fromkeys(part for each in self.terms for part in each.deliverable or ()))
        self.cash = [part for part in self.parts if isinstance(part, Cash)]

    @cached_property
    def goods(self) -> Senses:
        return frozenset(map(_sense_of, self.parts)) | self._strikes_pay()

    @cached_property
    def goods_of_all(self) -> Senses:
        """The kinds that every one of the terms delivers."""
        kinds = ({_sense_of(part) for part in each.deliverable or ()} for each in self.terms)
        return GOODS.intersection(*kinds)

    @cached_property
    def cash_is_open(self) -> bool:
        return any(part.amount is None or part.approximate for part in self.cash)

    @cached_property
    def awaits_a_fraction(self) -> bool:
        return any(isinstance(part, PendingFraction) for part in self.parts)

    @cached_property
    def knows_the_old_contract(self) -> bool:
        return any(was_standard(each) for each in self.terms) or bool(self._recited)

    def has_ticker(self, ticker: str) -> bool:
        """A warrant that has no ticker in the form may have one in the prose."""
        names = [part.ticker or "" for part in (*self.parts, *self._recited) if not isinstance(part, Cash)]
        names += map(stem, roots_of(self.terms))
        return any(
            ticker.startswith(name.partition(" ")[0]) and (" " in name or name == ticker) for name in names
        )

    def shows(self, amount: Amount, clause: Clause) -> bool:
        value = amount.value
        if amount.unit == "dollars" and amount.for_a_contract:
            return value in self._dollars or (value in self._other_dollars and not self._pays(value))
        if amount.unit == "dollars":
            return self._shows_dollars(value) or (clause.says(Sense.STRIKES) and value in self._of_strikes)
        if amount.unit == "foreign":
            return self.cash_is_open or self._has_dollar_equivalent
        if amount.unit == "percent":
            allocations = [part.allocation for part in self.parts if isinstance(part, Security)]
            in_shares = clause.says(Sense.DIVIDEND, Sense.SPLIT) and self._shows_count(
                value / HUNDRED, None, [ONE]
            )
            return in_shares or value in (*allocations, *self._worked)
        if amount.unit == "contracts":
            return any(value in (ONE, count, count - 1) for count in self._contracts)
        if amount.unit == "plain" and clause.says(Sense.MULTIPLIER, Sense.STRIKES):
            multipliers = [*self._contracts, *(each.multiplier for each in self.terms)]
            return (clause.says(Sense.MULTIPLIER) and value in multipliers) or (
                clause.says(Sense.STRIKES) and any(agrees(value, figure) for figure in self._of_strikes)
            )
        if amount.unit == "ratio":
            return any(self._shows_count(ratio, None, [ONE]) for ratio in (value, ONE / value) if value)
        return self._shows_as_a_count(amount, clause) or (
            amount.unit == "plain" and self._shows_dollars(value)
        )

    def _shows_as_a_count(self, amount: Amount, clause: Clause) -> bool:
        """In "one for every three" either figure is shown by their ratio."""
        others = [each for each in clause.amounts[:_MOST_AMOUNTS] if each is not amount and each.value]
        others = [each for each in others if each.unit in ("count", "plain")]
        if clause.says(Sense.DELIVERABLE, Sense.CONTRACT) and not clause.says(Sense.PAYOUT, Sense.HOLDER):
            is_the_old_lot = amount.value == HUNDRED and any(
                each.value in self._counts(None) for each in others
            )
            counts = self._counts(amount.of)
            is_a_ratio = amount.value % 1 and self._shows_count(amount.value, amount.of, [ONE])
            return is_the_old_lot or bool(is_a_ratio) or any(agrees(amount.value, count) for count in counts)
        if self._shows_count(amount.value, amount.of, [ONE, *(each.value for each in others)]):
            return True
        return (amount.value == ONE and amount.of is Sense.SHARE and not clause.says(Sense.MORE)) or any(
            amount.value and self._shows_count(each.value, each.of, [amount.value]) for each in others
        )

    def _shows_count(self, value: Decimal, of: Sense | None, pers: list[Decimal]) -> bool:
        counts = self._counts(of)
        wanted = (value * scale / per for scale in self._scales[1:] for per in pers)
        return any(agrees(value, count) for count in counts) or any(
            _is_rounded_from(count, exact) for exact in wanted for count in counts
        )

    def _shows_dollars(self, value: Decimal) -> bool:
        return self._pays(value) or value in self._other_dollars or value in self._worked

    def _pays(self, value: Decimal) -> bool:
        return any(abs(value * scale - paid) < CENT for scale in self._scales for paid in self._dollars)

    def _counts(self, of: Sense | None) -> set[Decimal]:
        """For each ticker: its whole shares, its fraction, both together, and what they add to 100."""
        parts = [part for part in self.parts if not isinstance(part, Cash)]
        kinds = {part.ticker: _sense_of(part) for part in parts if isinstance(part, Security)}
        counts: set[Decimal] = set()
        for each in self.terms:
            for deliverable in (each.deliverable or (), self._recited):
                totals = shares_by_ticker(deliverable)
                pieces = [(part.ticker, part.quantity) for part in deliverable if not isinstance(part, Cash)]
                for ticker, count in (*totals.items(), *pieces):
                    if count and _may_be(of, kinds.get(ticker)):
                        whole = count * (each.contract_multiplier or ONE)
                        counts |= {count, whole, whole - HUNDRED}
            counts |= {line.quantity for line in each.cash_in_lieu}
        return {count for count in counts if count > 0}

    def _strikes_pay(self) -> Senses:
        return frozenset({Sense.CASH} if any(each.strike_reduction for each in self.terms) else ())

    @cached_property
    def _contracts(self) -> set[Decimal]:
        return {each.contract_multiplier or ONE for each in self.terms}

    @cached_property
    def _recited(self) -> Deliverable:
        return next((each.recital.deliverable or () for each in self.terms if each.recital), ())

    @cached_property
    def _scales(self) -> list[Decimal]:
        """The shares that one old contract may have held: 100, or as recited; before or after a split."""
        lots = [HUNDRED, *shares_by_ticker(self._recited).values()]
        if not all(map(was_standard, self.terms)):
            lots += [part.quantity for part in self.parts if isinstance(part, Security)]
        splits = [split.ratio for split in self._reading.claims(SplitRatio)]
        return list(dict.fromkeys([ONE, *lots, *(lot * ratio for lot in lots for ratio in splits)]))[
            :_MOST_SCALES
        ]

    @cached_property
    def _dollars(self) -> set[Decimal]:
        """What one contract pays, in whole and in parts."""
        paid = {each.strike_reduction * HUNDRED for each in self.terms if each.strike_reduction}
        earlier = total_cash(self._recited) or ZERO
        for each in self.terms:
            total = total_cash(each.deliverable or ()) or ZERO
            paid |= {total, total - earlier, total * (each.contract_multiplier or ONE)}
        for part in (*self.parts, *self._recited):
            if isinstance(part, Cash):
                paid |= {part.amount or ZERO, *map(abs, part.parts)}
            if not isinstance(part, Security):
                paid.add(part.fee or ZERO)
        return paid - {ZERO}

    @cached_property
    def _other_dollars(self) -> set[Decimal | None]:
        """Prices and fees that the memo works with, at their own scale alone."""
        figures: set[Decimal | None] = {line.fee for line in self._reading.claims(FeeLine)}
        figures |= {claim.amount for claim in self._reading.claims(Working)}
        for line in self._reading.claims(FractionLine):
            figures |= {line.gross, line.cash.price, line.cash.amount, line.cash.fee}
        return figures | {part.extension.per_share for part in self.cash if part.extension}

    @cached_property
    def _of_strikes(self) -> set[Decimal]:
        figures: set[Decimal | None] = {CENT}
        for each in self.terms:
            figures |= {each.strike_divisor, each.strike_reduction, each.strike_rounding}
            figures |= {
                ONE / (each.strike_divisor or ONE),
                *(row.old for row in each.strikes),
                *(row.new for row in each.strikes),
            }
        return set(filter(None, figures))

    @cached_property
    def _has_dollar_equivalent(self) -> bool:
        return any(map(self._pays, self._in_prose("dollars", lambda clause: True)))

    @cached_property
    def _worked(self) -> set[Decimal]:
        """Amounts in the prose that come to what is paid: parts of a sum, or a gross less its deductions."""
        takes = (Sense.FEE, Sense.DEDUCT)
        parts = self._in_prose("dollars", lambda clause: not clause.says(*takes, Sense.RESIZE, Sense.REVISE))
        worked = {part for some in _few_of(parts) if self._pays(sum(some, ZERO)) for part in some}
        fees = self._in_prose("dollars", lambda clause: clause.says(*takes, Sense.ORDINARY))
        rates = self._in_prose("percent", lambda clause: clause.says(*takes))
        for gross in self._in_prose("dollars", lambda clause: True):
            cuts = {
                **{rate: gross * rate / HUNDRED for rate in rates},
                **{fee: fee for fee in fees if fee < gross},
            }
            for some in _few_of(list(cuts)):
                if self._pays(gross - sum((cuts[each] for each in some), ZERO)):
                    worked |= {gross, *some}
        return worked

    def _in_prose(self, unit: Unit, counts: Callable[[Clause], bool]) -> list[Decimal]:
        clauses = filter(counts, self._reading.claims(Clause))
        values = (
            each.value for clause in clauses for each in clause.amounts if each.unit == unit and each.value
        )
        return list(dict.fromkeys(values))[:_MOST_AMOUNTS]


def _few_of(values: list[Decimal]) -> Iterator[tuple[Decimal, ...]]:
    return chain.from_iterable(combinations(values, size) for size in (1, 2, 3))


def _sense_of(part: Component) -> Sense:
    return (
        _KINDS.get(kind_of(part), Sense.SHARE)
        if isinstance(part, Security)
        else Sense.CASH
        if isinstance(part, Cash)
        else Sense.FRACTION
    )


def _may_be(counted: Sense | None, held: Sense | None) -> bool:
    """Preferred shares are often just called shares."""
    alike = {Sense.SHARE, Sense.PREFERRED}
    return None in (counted, held) or counted is held or {counted, held} == alike


def _is_rounded_from(count: Decimal, exact: Decimal) -> bool:
    """Where no cash is paid for a fraction, whole shares may be rounded either way."""
    return abs(count - exact) < (ONE if count % 1 == 0 and exact % 1 and exact > ONE / 2 else CENT)
