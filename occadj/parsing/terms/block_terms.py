"""Turn one block of the form into terms: one entry for each symbol and effective date."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar

from occadj.checks.arithmetic import strikes_check
from occadj.checks.figures import compare, plain
from occadj.model import Deliverable, SymbolChange, Terms, roots_of
from occadj.money import HUNDRED, ONE
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.passage import Passage
from occadj.parsing.terms.completeness import stops_inside
from occadj.parsing.terms.header import Header
from occadj.parsing.terms.identifiers import doubt_strangers, is_kind, with_identifiers
from occadj.parsing.terms.without_form import doubt_if_adjusted, worthless_sentence
from occadj.parsing.values.dates import Day, read_day
from occadj.parsing.values.deliverable import read_deliverables
from occadj.parsing.values.illustrations import check_illustration
from occadj.parsing.values.keyed import ALLOCATIONS, CUSIPS, Keyed, KeyedList
from occadj.parsing.values.numbers import Figure, read_figures
from occadj.parsing.values.scopes import Scope, names_of, pick
from occadj.parsing.values.strike_rules import StrikeRule, read_strike_rules

Value = TypeVar("Value")
_FIGURE_FIELDS = {
    Field.MULTIPLIER: "multiplier",
    Field.STRIKE_DIVISOR: "strike_divisor",
    Field.CONTRACT_MULTIPLIER: "contract_multiplier",
}


def block_day(passage: Passage, block: Block, header: Header) -> Day:
    entries = block.values(Field.DATE)
    if not entries:
        return header.day or Day(None)
    entry = entries[-1]
    day = read_day(passage, entry.start, entry.end)
    if day == Day(None) and "IMMEDIATELY" in passage.body[entry.start : entry.end]:
        day = Day(header.date)
    if day == Day(None):
        passage.doubt("The effective date was not understood.", entry.label.start, entry.end)
    passage.cite("effective", day.date, entry.start, entry.end)
    return day


class BlockTerms:
    """The typed values of a block, each with the roots and days that it holds for."""

    def __init__(
        self, passage: Passage, block: Block, changes: list[SymbolChange], priced: list[str]
    ) -> None:
        self._passage = passage
        self._block = block
        self._changes = changes
        self._roots = set(roots_of(changes))
        self._cut_short = stops_inside(passage, block)
        self._figures = {field: self._read_figures(field) for field in _FIGURE_FIELDS}
        self._strike_rules = [
            rule
            for entry in block.values(Field.STRIKE_PRICES) or block.values(Field.SETTLEMENT_PRICES)
            for rule in read_strike_rules(passage, entry.start, entry.end)
        ]
        self._deliverables = self._read_deliverables(priced)

    def terms(self, day: Day) -> list[Terms]:
        scoped_days = sorted(
            {scope.day for scope, _ in (*self._deliverables, *self._strike_rules) if scope.day}
        )
        both = [
            sorted(str(scope.day) for scope, _ in values if scope.day)
            for values in (self._strike_rules, self._deliverables)
        ]
        if len(both[0]) == len(both[1]) > 0:
            self._passage.checks.append(
                compare("effective_date", "the days of the strikes", ", ".join(both[0]), ", ".join(both[1]))
            )
        terms = []
        for change in self._changes:
            names = names_of(change, self._changes)
            days = self._days_of(change, scoped_days) or [day.date]
            terms += [self._terms_on(change, names, each) for each in days]
        return terms

    def _days_of(self, change: SymbolChange, scoped_days: list[datetime.date]) -> list[datetime.date | None]:
        """A root has new terms on its own day, and on each later day on which a value changes."""
        if change.effective is None:
            return list(scoped_days)
        ends = [
            other.effective
            for other in self._changes
            if other.effective
            and other.effective > change.effective
            and change.symbol in (other.symbol, other.previous_symbol)
        ]
        end = min(ends, default=datetime.date.max)
        return [change.effective, *(day for day in scoped_days if change.effective < day < end)]

    def _terms_on(self, change: SymbolChange, names: list[str], day: datetime.date | None) -> Terms:
        multiplier = self._one(self._figures[Field.MULTIPLIER], names, day, "multiplier")
        contracts = self._one(self._figures[Field.CONTRACT_MULTIPLIER], names, day, "contract multiplier")
        divisor = self._one(self._figures[Field.STRIKE_DIVISOR], names, day, "strike divisor")
        rule = self._one(self._strike_rules, names, day, "strike change")
        value = self._value(Field.MULTIPLIER, multiplier, HUNDRED)
        terms = Terms(
            symbol=change.symbol,
            previous_symbol=change.previous_symbol,
            product=change.product,
            effective=day,
            multiplier=value,
            strike_divisor=self._divisor(divisor, rule),
            contract_multiplier=self._value(Field.CONTRACT_MULTIPLIER, contracts, ONE),
            strike_reduction=rule.reduction if rule else None,
            assumed=("multiplier",) if value and not (multiplier and multiplier.value) else (),
            deliverable=self._one(self._deliverables, names, day, "deliverable"),
        )
        if rule and (check := strikes_check("strike_example", rule.examples, terms)):
            self._passage.checks.append(check)
        return terms

    def _divisor(self, figure: Figure | None, rule: StrikeRule | None) -> Decimal | None:
        if figure and figure.value and rule and rule.divisor:
            printed, worded = plain(figure.value), plain(rule.divisor)
            self._passage.checks.append(
                compare("strike_divisor", "the strike divisor", printed, worded, figure.value == rule.divisor)
            )
        if figure is None and (rule or self._unread(Field.STRIKE_PRICES)):
            return rule.divisor if rule else None
        return self._value(Field.STRIKE_DIVISOR, figure, ONE)

    def _value(self, field: Field, figure: Figure | None, if_silent: Decimal) -> Decimal | None:
        if figure is None:
            return None if field in self._block.fields or self._cut_short else if_silent
        return if_silent if figure.unchanged else figure.value or None

    def _unread(self, field: Field) -> bool:
        return any(not entry.read for entry in self._block.fields.get(field, ()))

    def _one(
        self, values: Sequence[tuple[Scope, Value]], names: list[str], day: datetime.date | None, what: str
    ) -> Value | None:
        found = pick(values, names, day)
        if len(found) == 1:
            return found[0]
        if values:
            count = "More than one" if found else "No"
            self._passage.doubt(f"{count} {what} is given for {names[0] if names else 'the new symbol'}.")
        return None

    def _read_figures(self, field: Field) -> list[tuple[Scope, Figure]]:
        figures: dict[tuple[Scope, Decimal | None], Figure] = {}
        for entry in self._block.values(field):
            for scope, figure in read_figures(self._passage, entry.start, entry.end):
                figures[scope, figure.value] = figure
                if not figure.value and not figure.unchanged:
                    self._passage.doubt(
                        f"The memo gives no usable {field.value}.", entry.label.start, figure.end
                    )
                shown = "unchanged" if figure.unchanged else figure.value
                self._passage.cite(_FIGURE_FIELDS[field], shown, figure.start, figure.end)
                if field is Field.MULTIPLIER:
                    check_illustration(self._passage, figure)
        return [(scope, figure) for (scope, _), figure in figures.items()]

    def _read_keyed(self, field: Field, reader: KeyedList) -> list[Keyed]:
        return [
            item
            for entry in self._block.values(field)
            for item in reader.read(self._passage, entry.start, entry.end)
        ]

    def _read_deliverables(self, priced: list[str]) -> list[tuple[Scope, Deliverable | None]]:
        passage, roots = self._passage, self._roots
        cusips = self._read_keyed(Field.CUSIPS, CUSIPS)
        allocations = self._read_keyed(Field.ALLOCATION, ALLOCATIONS)
        keys = [item.ticker for item in cusips + allocations if item.ticker and not is_kind(item.ticker)]
        known = list(dict.fromkeys([*priced, *(key for key in keys if key.isalpha() or key not in roots)]))
        lists = [
            (
                scope,
                with_identifiers(passage, deliverable, cusips, allocations, roots)
                if deliverable
                else deliverable,
            )
            for entry in self._block.values(Field.DELIVERABLE)
            for scope, deliverable in read_deliverables(passage, entry, roots, known)
        ]
        if Field.DELIVERABLE not in self._block.fields:
            if worthless_sentence(passage):
                doubt_if_adjusted(passage, self._changes)
                return [(Scope(), ())]
            passage.doubt("No deliverable was found.")
        elif lists and all(deliverable is not None for _, deliverable in lists):
            doubt_strangers(
                passage, cusips + allocations, [deliverable or () for _, deliverable in lists], roots
            )
        return lists
