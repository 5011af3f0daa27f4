"""Turn one block of the form into terms: one entry for each symbol and effective date."""

import datetime
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TypeVar

from msgspec.structs import replace

from occadj.claims.base import Claim, Gap, Reader, Value
from occadj.claims.figures import DaysOfChange, Divisors, StrikeExamples
from occadj.deliverables import changes_strikes
from occadj.model import SymbolChange, Terms
from occadj.money import HUNDRED, ONE
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.passage import Passage
from occadj.parsing.terms.block_values import BlockValues
from occadj.parsing.terms.header import Header
from occadj.parsing.values.dates import Day, read_day
from occadj.parsing.values.numbers import Figure
from occadj.parsing.values.scopes import Scope, names_of, pick
from occadj.parsing.values.strike_rules import StrikeRule

Held = TypeVar("Held")


def block_day(passage: Passage, block: Block, header: Header) -> Reader[Day]:
    entries = block.values(Field.DATE)
    if not entries:
        return header.day or Day(None)
    entry = entries[-1]
    day = read_day(passage, entry.start, entry.end)
    if day == Day(None) and "IMMEDIATELY" in passage.body[entry.start : entry.end]:
        day = Day(header.date)
    if day == Day(None):
        yield Gap("The effective date was not understood.", (entry.label.start, entry.end))
    yield Value("effective", day.date, (entry.start, entry.end))
    return day


def block_terms(
    values: BlockValues, changes: list[SymbolChange], day: Day, rounding: Decimal | None
) -> Reader[list[Terms]]:
    of_strikes = tuple(sorted(scope.day for scope, _ in values.strike_rules if scope.day))
    of_deliverables = tuple(sorted(scope.day for scope, _ in values.deliverables if scope.day))
    if len(of_strikes) == len(of_deliverables) > 0:
        yield DaysOfChange(of_strikes, of_deliverables, values.strike_rules[0][1].span)
    scoped_days = sorted({*of_strikes, *of_deliverables})
    terms = []
    for change in changes:
        names = names_of(change, changes)
        for each in _days_of(change, changes, scoped_days) or [day.date]:
            terms.append((yield from _terms_on(values, change, names, each, rounding)))
    return terms


def _days_of(
    change: SymbolChange, changes: list[SymbolChange], scoped_days: list[datetime.date]
) -> list[datetime.date | None]:
    """A root has new terms on its own day, and on each later day on which a value changes."""
    if change.effective is None:
        return list(scoped_days)
    ends = [
        other.effective
        for other in changes
        if other.effective
        and other.effective > change.effective
        and change.symbol in (other.symbol, other.previous_symbol)
    ]
    end = min(ends, default=datetime.date.max)
    return [change.effective, *(day for day in scoped_days if change.effective < day < end)]


def _terms_on(
    values: BlockValues,
    change: SymbolChange,
    names: list[str],
    day: datetime.date | None,
    rounding: Decimal | None,
) -> Reader[Terms]:
    multiplier = yield from _one(values.figures[Field.MULTIPLIER], names, day, "multiplier")
    contracts = yield from _one(values.figures[Field.CONTRACT_MULTIPLIER], names, day, "contract multiplier")
    divisor = yield from _one(values.figures[Field.STRIKE_DIVISOR], names, day, "strike divisor")
    rule = yield from _one(values.strike_rules, names, day, "strike change")
    deliverable = yield from _one(values.deliverables, names, day, "deliverable")
    value = _value(values, Field.MULTIPLIER, multiplier, HUNDRED)
    is_stated = multiplier is not None and bool(multiplier.value)
    terms = Terms(
        symbol=change.symbol,
        previous_symbol=change.previous_symbol,
        product=change.product,
        effective=day,
        multiplier=value,
        strike_divisor=_divisor(values, divisor, rule),
        contract_multiplier=_value(values, Field.CONTRACT_MULTIPLIER, contracts, ONE),
        strike_reduction=rule.reduction if rule else None,
        assumed=("multiplier",) if value and not is_stated else (),
        deliverable=deliverable,
    )
    if rounding and terms.product == "option" and changes_strikes(terms):
        terms = replace(terms, strike_rounding=rounding)
    if rule:
        yield from _restated(rule, divisor, terms)
    return terms


def _restated(rule: StrikeRule, divisor: Figure | None, terms: Terms) -> Iterator[Claim]:
    if divisor and divisor.value and rule.divisor:
        yield Divisors(divisor.value, rule.divisor, rule.span)
    if rule.examples:
        yield StrikeExamples(rule.examples, terms, rule.span)


def _divisor(values: BlockValues, figure: Figure | None, rule: StrikeRule | None) -> Decimal | None:
    unread = any(not entry.read for entry in values.block.fields.get(Field.STRIKE_PRICES, ()))
    if figure is None and (rule or unread):
        return rule.divisor if rule else None
    return _value(values, Field.STRIKE_DIVISOR, figure, ONE)


def _value(values: BlockValues, field: Field, figure: Figure | None, if_silent: Decimal) -> Decimal | None:
    if figure is None:
        return None if field in values.block.fields or values.cut_short else if_silent
    return if_silent if figure.unchanged else figure.value or None


def _one(
    values: Sequence[tuple[Scope, Held]], names: list[str], day: datetime.date | None, what: str
) -> Reader[Held | None]:
    if not values:
        return None
    found = pick(values, names, day)
    if len(found) == 1:
        return found[0]
    count = "More than one" if found else "No"
    yield Gap(f"{count} {what} is given for {names[0] if names else 'the new symbol'}.")
    return None
