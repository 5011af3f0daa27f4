"""Gather what a memo's terms hold, to decide whether they already show what a sentence gives.

Prose speaks of one contract or of one old share, so each amount is tried at every scale.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cached_property
from itertools import chain, combinations

from occadj.deliverables import kind_of, shares_by_ticker, total_cash, was_standard
from occadj.memo.claims import CashInLieuLine, FeeLine, Reading, SplitRatio, WorkingAmount
from occadj.memo.screening.harmless import leaves_out
from occadj.memo.screening.tags import (
    ASSET_TYPES,
    CORRECTIONS,
    DEDUCTIONS,
    EVENTS,
    NO_TAGS,
    OF_THE_DELIVERY,
    OTHER_SECURITIES,
    Cancellation,
    Clause,
    ProseAmount,
    Tag,
    Tags,
    Unit,
    in_full,
)
from occadj.model import Cash, Component, Deliverable, Security, Terms, roots_of
from occadj.money import CENT, HUNDRED, ONE, ZERO, agrees
from occadj.symbols.roots import root_ticker

_KINDS = {"warrant": Tag.WARRANT, "right": Tag.RIGHT, "preferred": Tag.PREFERRED, "note": Tag.NOTE}

_MOST_AMOUNTS = 10

_MOST_SCALES = 12
_HALF = Decimal("0.5")


class MemoFacts:
    """What a memo's terms deliver and exclude, with their figures, as the screening rules ask for it."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.terms = reading.terms
        self.events = reading.events
        self.clauses = reading.claims(Clause)
        self.parts = [part for each in self.terms for part in each.deliverable or ()]
        self.cash = [part for part in self.parts if isinstance(part, Cash)]
        self.cash_is_open = any(part.amount is None or part.approximate for part in self.cash)
        self.restated: Deliverable = next(
            (each.recital.deliverable or () for each in self.terms if each.recital), ()
        )

    @cached_property
    def asset_types(self) -> Tags:
        """The asset types that any of the terms deliver. A strike reduction counts as cash."""
        kinds = set(map(_asset_tag, self.parts))
        return frozenset(kinds | {Tag.CASH} if any(each.strike_reduction for each in self.terms) else kinds)

    @property
    def common_asset_types(self) -> Tags:
        """The asset types that every one of the terms delivers."""
        return ASSET_TYPES.intersection(*(map(_asset_tag, each.deliverable or ()) for each in self.terms))

    @property
    def awaits_a_fraction(self) -> bool:
        """Whether cash in lieu of a fraction is still to be determined."""
        return Tag.FRACTION in self.asset_types

    @property
    def knows_the_old_contract(self) -> bool:
        """Whether the contract before the event was standard, or is restated."""
        return bool(self.restated) or any(map(was_standard, self.terms))

    @cached_property
    def own_events(self) -> Tags:
        """The tags by which a sentence may speak of the memo's event."""
        named = (tag for tag, kinds in EVENTS.items() if not set(kinds).isdisjoint(self.events))
        return frozenset({Tag.EVENT, *named})

    @cached_property
    def splits(self) -> list[Decimal]:
        """The ratios that the terms are checked against. Beside a plain distribution, a split is news."""
        may_hold_one = not {"merger", "further_adjustment"}.isdisjoint(self.events)
        is_checked = Tag.SPLIT in self.own_events or may_hold_one
        return [split.ratio for split in self.reading.claims(SplitRatio)] if is_checked else []

    @cached_property
    def exclusions(self) -> list[Clause]:
        """The clauses that leave something out of the deliverable."""
        return [clause for clause in self.clauses if leaves_out(clause)]

    @cached_property
    def excluded(self) -> Tags:
        """The securities that the memo leaves out, or that cannot be delivered since they do not trade."""
        untradable = [clause for clause in self.clauses if clause.says(Tag.UNTRADABLE)]
        named = NO_TAGS.union(*(clause.tags for clause in (*self.exclusions, *untradable)))
        return (named & OTHER_SECURITIES) - self.asset_types

    @cached_property
    def excludes_dividends(self) -> bool:
        """Whether the memo says that a dividend, other than its own event, is not adjusted for."""
        is_the_event = "cash_distribution" in self.events
        return not is_the_event and any(clause.says(Tag.DIVIDEND) for clause in self.exclusions)

    @cached_property
    def is_an_election(self) -> bool:
        """Whether holders may elect what they receive."""
        elective = (clause for clause in self.clauses if Tag.ELECTION in clause.tags)
        return any(clause.says(Tag.RECEIVE, Tag.PAYOUT) for clause in elective)

    @cached_property
    def _tickers(self) -> set[str]:
        held = (part.ticker for part in (*self.parts, *self.restated) if not isinstance(part, Cash))
        return {*filter(None, held), *map(root_ticker, roots_of(self.terms))}

    def replaces_the_day(self, clause: Clause) -> bool:
        """Whether the form has a date, other than the one that the clause drops."""
        return has_a_new_day(self.terms, clause, self.clauses)

    def held_before(self, amount: ProseAmount) -> bool:
        """Whether the contract held this amount before the event: 100 shares, or as restated."""
        if not self.restated:
            return amount.value == HUNDRED and amount.unit != "dollars" and any(map(was_standard, self.terms))
        if amount.unit == "dollars":
            return amount.value == total_cash(self.restated)
        return any(part.quantity == amount.value for part in self.restated if not isinstance(part, Cash))

    def is_spoken_of(self, *tags: Tag) -> bool:
        """Whether one clause of the memo says all of these."""
        return any(clause.tags.issuperset(tags) for clause in self.clauses)

    def has_ticker(self, ticker: str) -> bool:
        """Whether the terms have this ticker. A warrant's may be in the prose alone, after its issuer's."""
        issuers = tuple(name.partition(" ")[0] for name in self._tickers if " " in name)
        return ticker in self._tickers or ticker.startswith(issuers)

    def is_cancellation(self, clause: Clause) -> bool:
        """Whether the clause was read as the cancellation or postponement of the memo's event."""
        return any(clause.span == each.span for each in self.reading.claims(Cancellation))

    def shows(self, amount: ProseAmount, clause: Clause) -> bool:
        """Whether the terms show an amount of this clause, for one contract or for one old share."""
        value, unit = amount.value, amount.unit
        if amount.extra and unit in ("dollars", "count") and not self._has_room_for_more:
            return value in self._worked - {paid / HUNDRED for paid in self._dollars} - self._dollars
        if unit == "dollars":
            return self._shows_dollars(amount) or (clause.says(Tag.STRIKES) and value in self._of_strikes)
        if unit == "foreign":
            return self.cash_is_open or self._has_dollar_equivalent
        if unit == "percent":
            return self._shows_percent(value, clause)
        if unit == "contracts":
            return any(value in (ONE, count, count - 1) for count in self._contracts)
        if unit == "ratio":
            return bool(value) and any(self._shows_ratio(ratio, None) for ratio in (value, ONE / value))
        if unit == "plain" and clause.says(Tag.MULTIPLIER, Tag.STRIKES):
            return self._shows_factor(value, clause)
        return self._shows_count(amount, clause) or (unit == "plain" and self._shows_dollars(amount))

    def _shows_dollars(self, amount: ProseAmount) -> bool:
        value = amount.value
        if amount.for_a_contract:
            return value in self._dollars or (value in self._other_dollars and not self._pays(value))
        return self._pays(value) or value in self._other_dollars or value in self._worked

    def _shows_percent(self, value: Decimal, clause: Clause) -> bool:
        in_shares = clause.says(Tag.DIVIDEND, Tag.SPLIT) and self._shows_ratio(value / HUNDRED, None)
        is_allocated = any(isinstance(part, Security) and part.allocation == value for part in self.parts)
        return in_shares or is_allocated or value in self._worked

    def _shows_factor(self, value: Decimal, clause: Clause) -> bool:
        multipliers = [*self._contracts, *(each.multiplier for each in self.terms)]
        if clause.says(Tag.MULTIPLIER) and value in multipliers:
            return True
        return clause.says(Tag.STRIKES) and any(agrees(value, figure) for figure in self._of_strikes)

    def _shows_count(self, amount: ProseAmount, clause: Clause) -> bool:
        """Whether the terms show a count. In "one for every three" either is shown by their ratio."""
        value, counts = amount.value, self._counts(amount.of)
        others = [each for each in clause.amounts[:_MOST_AMOUNTS] if each.unit in ("count", "plain")]
        others = [each for each in others if each.value and each is not amount]
        if clause.says(*OF_THE_DELIVERY) and not clause.says(Tag.PAYOUT, Tag.HOLDER):
            new_lots = {each.value for each in others if not each.former}
            is_the_old_lot = value == HUNDRED and not new_lots.isdisjoint(self._counts(None))
            is_a_ratio = bool(value % 1) and self._shows_ratio(value, amount.of)
            return is_the_old_lot or is_a_ratio or any(agrees(value, count) for count in counts)
        if value in counts or self._shows_ratio(value, amount.of):
            return True
        if (value, amount.of) == (ONE, Tag.SHARE) and not clause.says(Tag.MORE):
            return True
        return bool(value) and any(
            self._shows_ratio(value / each.value, amount.of) or self._shows_ratio(each.value / value, each.of)
            for each in others
        )

    def _shows_ratio(self, ratio: Decimal, of: Tag | None) -> bool:
        counts = self._counts(of)
        wanted = [ratio * lot for lot in self._lots]
        return not counts.isdisjoint(wanted) or any(
            _is_rounded_from(count, exact) for exact in wanted for count in counts
        )

    def _pays(self, value: Decimal) -> bool:
        return any(abs(value * scale - paid) < CENT for scale in (*self._lots, ONE) for paid in self._dollars)

    def _counts(self, of: Tag | None) -> set[Decimal]:
        """The quantities of one asset type, or of all. Preferred shares are often just called shares."""
        alike = (Tag.SHARE, Tag.PREFERRED) if of in (Tag.SHARE, Tag.PREFERRED) else (of,)
        return {count for kind, count in self._all_counts if of is None or kind is None or kind in alike}

    @cached_property
    def _all_counts(self) -> set[tuple[Tag | None, Decimal]]:
        """Each ticker's whole shares, its fraction, both together, and what they add to those before."""
        kinds = {part.ticker: _asset_tag(part) for part in self.parts if isinstance(part, Security)}
        lists = {(each.deliverable or (), each.contract_multiplier or ONE) for each in self.terms}
        counts = {
            (kinds.get(line.ticker), line.quantity) for each in self.terms for line in each.cash_in_lieu
        }
        restated = shares_by_ticker(self.restated)
        for deliverable, contracts in (*lists, (self.restated, ONE)):
            pieces = [(part.ticker, part.quantity) for part in deliverable if not isinstance(part, Cash)]
            for ticker, count in {*shares_by_ticker(deliverable).items(), *pieces}:
                before = (ZERO, HUNDRED, restated.get(ticker or "", ZERO))
                figures = (count, *(count * contracts - had for had in before)) if count else ()
                counts.update((kinds.get(ticker), figure) for figure in figures if figure > 0)
        return counts

    @property
    def _has_room_for_more(self) -> bool:
        """Whether an "extra" amount could be in the terms: they deliver several things, or more."""
        things = {part.ticker if not isinstance(part, Cash) else None for part in self.parts}
        return len(things) > 1 or not {"split", "stock_dividend", "cash_distribution"}.isdisjoint(self.events)

    @property
    def _contracts(self) -> set[Decimal]:
        return {each.contract_multiplier or ONE for each in self.terms}

    @cached_property
    def _lots(self) -> list[Decimal]:
        """The shares that one old contract may have held: 100, or as restated; before or after a split."""
        lots = [HUNDRED, *shares_by_ticker(self.restated).values()]
        if not all(map(was_standard, self.terms)):
            lots += [part.quantity for part in self.parts if isinstance(part, Security)]
        lots += [lot * split for lot in lots[:_MOST_SCALES] for split in self.splits]
        return list(dict.fromkeys(lots))[:_MOST_SCALES]

    @cached_property
    def _dollars(self) -> set[Decimal]:
        """What one contract pays, in whole and in parts."""
        paid = {each.strike_reduction * HUNDRED for each in self.terms if each.strike_reduction}
        earlier = total_cash(self.restated) or ZERO
        for each in self.terms:
            total = total_cash(each.deliverable or ()) or ZERO
            paid |= {total, total - earlier, total * (each.contract_multiplier or ONE)}
        for part in (*self.parts, *self.restated):
            if isinstance(part, Cash):
                paid |= {part.amount or ZERO, *map(abs, part.parts)}
            if not isinstance(part, Security):
                paid.add(part.fee or ZERO)
        return paid - {ZERO}

    @cached_property
    def _other_dollars(self) -> set[Decimal | None]:
        """Prices and fees that the memo works with, at their own scale alone."""
        figures: set[Decimal | None] = {line.fee for line in self.reading.claims(FeeLine)}
        figures |= {claim.amount for claim in self.reading.claims(WorkingAmount)}
        for line in self.reading.claims(CashInLieuLine):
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
        return any(map(self._pays, _amounts_in(self.clauses, "dollars")))

    @cached_property
    def _worked(self) -> set[Decimal]:
        return _worked_amounts(self.clauses, self._pays)


def has_a_new_day(terms: list[Terms], dropping: Clause, clauses: list[Clause]) -> bool:
    """Whether the terms have a date that `dropping` does not drop, and no clause awaits a new one."""
    days = [each.effective for each in terms if each.effective]
    if not days or dropping.says(Tag.LATER) or any(map(_awaits_a_day, clauses)):
        return False
    return all(in_full(day, days[0]) not in days for day in dropping.old_days)


def _awaits_a_day(clause: Clause) -> bool:
    """Whether it speaks of a new date, and neither gives it nor points to the form."""
    is_in_the_form = clause.says(Tag.AS_DESCRIBED, Tag.THESE_TERMS, Tag.MEMO) and not clause.says(
        Tag.NOT, Tag.LATER
    )
    return clause.says(Tag.NEW_DATE) and not (clause.new_days or is_in_the_form)


def _asset_tag(part: Component) -> Tag:
    if isinstance(part, Security):
        return _KINDS.get(kind_of(part), Tag.SHARE)
    return Tag.CASH if isinstance(part, Cash) else Tag.FRACTION


def _is_rounded_from(count: Decimal, exact: Decimal) -> bool:
    """Whether a count is `exact`, rounded. Without cash in lieu, whole shares may round either way."""
    may_be_rounded = count % 1 == 0 and exact % 1 and exact > _HALF
    return abs(count - exact) < (ONE if may_be_rounded else CENT)


def _amounts_in(clauses: list[Clause], unit: Unit) -> list[Decimal]:
    values = (each.value for clause in clauses for each in clause.amounts if each.unit == unit and each.value)
    return list(dict.fromkeys(values))[:_MOST_AMOUNTS]


def _worked_amounts(clauses: list[Clause], is_paid: Callable[[Decimal], bool]) -> set[Decimal]:
    """The amounts that work out to one that is paid: parts of a sum, or a gross less fees and tax."""
    taking = [clause for clause in clauses if clause.says(*DEDUCTIONS, Tag.ORDINARY)]
    giving = [clause for clause in clauses if not clause.says(*DEDUCTIONS, Tag.RESIZE, *CORRECTIONS)]
    sums = _few_of(_amounts_in(giving, "dollars"))
    worked = {part for parts in sums if is_paid(sum(parts, ZERO)) for part in parts}
    fees, rates = _amounts_in(taking, "dollars"), _amounts_in(taking, "percent")
    for gross in _amounts_in(clauses, "dollars"):
        cuts = {rate: gross * rate / HUNDRED for rate in rates} | {fee: fee for fee in fees if fee < gross}
        for some in _few_of(list(cuts)):
            if is_paid(gross - sum((cuts[each] for each in some), ZERO)):
                worked |= {gross, *some}
    return worked


def _few_of(values: list[Decimal]) -> Iterator[tuple[Decimal, ...]]:
    return chain.from_iterable(combinations(values, size) for size in (1, 2, 3))
