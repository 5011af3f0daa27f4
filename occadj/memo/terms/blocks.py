"""Turn one block of the form into terms: one entry for each symbol and effective date."""

import datetime
from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj.deliverables import changes_strikes
from occadj.memo.claims import (
    ChangeDates,
    Claim,
    Divisors,
    Reader,
    StrikeExamples,
    ValueRead,
    cut_short,
    unread,
)
from occadj.memo.fields.strikes import StrikeRule, read_strike_rules
from occadj.memo.fields.values import (
    ALLOCATIONS,
    CUSIPS,
    FieldNumber,
    FormDate,
    KeyedList,
    KeyedValue,
    Scope,
    Scoped,
    names_of,
    read_date,
    read_illustration,
    read_numbers,
    values_for,
)
from occadj.memo.form.binding import FormEntry
from occadj.memo.form.blocks import Block
from occadj.memo.form.labels import Field
from occadj.memo.notation import ROOT
from occadj.memo.passage import Passage
from occadj.memo.prose.cash_in_lieu import roots_of_lines
from occadj.memo.prose.provisions import flag_other_components, worthless_sentence
from occadj.memo.terms.completeness import stops_inside
from occadj.memo.terms.deliverable import (
    flag_undelivered_tickers,
    is_kind,
    read_deliverables,
    with_identifiers,
)
from occadj.memo.terms.header import Header, changes_in_prose, likely_product, read_symbol_changes
from occadj.model import Deliverable, SymbolChange, Terms, roots_of
from occadj.money import HUNDRED, ONE
from occadj.patterns import Pattern
from occadj.symbols.roots import without_flex_prefix

_A_ROOT = Pattern(rf"\b{ROOT}")

_FIGURE_FIELDS = {
    Field.MULTIPLIER: "multiplier",
    Field.STRIKE_DIVISOR: "strike_divisor",
    Field.CONTRACT_MULTIPLIER: "contract_multiplier",
}
_LONGEST_KEY = len(" ABCDE PR A (NEW): 10.00")


class BlockValues(Struct, frozen=True):
    """The typed values of a block, each with the roots and dates that it holds for."""

    block: Block
    figures: dict[Field, list[tuple[Scope, FieldNumber]]]
    strike_rules: list[tuple[Scope, StrikeRule]]
    deliverables: list[tuple[Scope, Deliverable | None]]
    cut_short: bool


def block_symbols(
    passage: Passage, block: Block, header: Header, only_block: bool
) -> Reader[list[SymbolChange]]:
    """The roots of a block: from its own label, else its heading, else the subject, else the prose."""
    own = yield from read_symbol_changes(passage, block.values(Field.SYMBOLS), block.product)
    if own:
        return [_as_announced(change, header.symbols) for change in own]
    if headed := (yield from _in_heading(passage, block, header.symbols)):
        return headed
    product = block.product
    found = [change for change in header.symbols if product in (None, change.product)]
    if not found:
        in_prose = yield from changes_in_prose(passage)
        found = [change for change in in_prose if product in (None, change.product)]
    if not found:
        roots = yield from roots_of_lines(passage)
        found = [SymbolChange(symbol=root, product=likely_product(root)) for root in roots]
    if found and not only_block and product is None:
        yield unread(
            "Which symbols a set of terms is for was not found.",
            (block.entries[0].label.start, block.entries[-1].end),
        )
        return [SymbolChange(symbol=None)]
    if not found:
        yield unread("No symbol was found for the terms.")
    return found or [SymbolChange(symbol=None, product=product or "option")]


def read_block(
    passage: Passage, block: Block, changes: list[SymbolChange], priced: list[str]
) -> Reader[BlockValues]:
    """Read a block's numbers, strike rules and deliverables. `priced` holds its formulas' tickers."""
    figures = {}
    for field in _FIGURE_FIELDS:
        figures[field] = yield from _figures(passage, block, field)
    rules = []
    for entry in block.values(Field.STRIKE_PRICES) or block.values(Field.SETTLEMENT_PRICES):
        rules += yield from read_strike_rules(passage, entry.start, entry.end)
    if Field.DELIVERABLE in block.fields:
        deliverables = yield from _deliverables(passage, block, set(roots_of(changes)), priced)
    elif (yield from worthless_sentence(passage)):
        yield from flag_other_components(passage, changes)
        deliverables = [(Scope(), ())]
    else:
        yield unread("No deliverable was found.")
        deliverables = []
    return BlockValues(
        block=block,
        figures=figures,
        strike_rules=rules,
        deliverables=deliverables,
        cut_short=stops_inside(passage, block),
    )


def block_date(passage: Passage, block: Block, header: Header) -> Reader[FormDate]:
    """The effective date of a block: its own, or else the header's."""
    entries = block.values(Field.DATE)
    if not entries:
        return header.day or FormDate(None)
    entry = entries[-1]
    day = read_date(passage, entry.start, entry.end)
    if day == FormDate(None) and "IMMEDIATELY" in passage.body[entry.start : entry.end]:
        day = FormDate(header.date)
    if day == FormDate(None):
        yield unread("The effective date was not understood.", (entry.label.start, entry.end))
    yield ValueRead("effective", day.date, (entry.start, entry.end))
    return day


def block_terms(
    values: BlockValues, changes: list[SymbolChange], day: FormDate, rounding: Decimal | None
) -> Reader[list[Terms]]:
    """Make the terms of each root in a block, for each date on which they change."""
    of_strikes = tuple(sorted(scope.day for scope, _ in values.strike_rules if scope.day))
    of_deliverables = tuple(sorted(scope.day for scope, _ in values.deliverables if scope.day))
    if len(of_strikes) == len(of_deliverables) > 0:
        yield ChangeDates(of_strikes, of_deliverables, values.strike_rules[0][1].span)
    scoped_days = sorted({*of_strikes, *of_deliverables})
    terms = []
    for change in changes:
        names = names_of(change, changes)
        for each in _days_of(change, changes, scoped_days) or [day.date]:
            terms.append((yield from _terms_on(values, change, names, day=each, rounding=rounding)))
    return terms


def _as_announced(change: SymbolChange, announced: list[SymbolChange]) -> SymbolChange:
    """Fill in the old root from the subject, where the body names the new one alone."""
    if change.previous_symbol or change.effective:
        return change
    same = [other for other in announced if other.symbol == change.symbol and not other.effective]
    return replace(change, previous_symbol=same[0].previous_symbol) if len(same) == 1 else change


def _in_heading(passage: Passage, block: Block, announced: list[SymbolChange]) -> Reader[list[SymbolChange]]:
    """The roots of "Terms of the WCC1 options are as follows", with their flex roots."""
    if not block.heading or not block.heading.label.spelling.startswith("TERMS"):
        return []
    label = block.heading.label
    known = {change.symbol for change in announced}
    named = [
        found[0]
        for found in _A_ROOT.finditer(passage.body, label.start, label.end)
        if found[0] in known or found[0][-1].isdigit() or likely_product(found[0]) == "future"
    ]
    changes = [
        change
        for change in announced
        if change.symbol and {change.symbol, without_flex_prefix(change.symbol)} & set(named)
    ]
    changes += [
        SymbolChange(symbol=root, product=likely_product(root)) for root in named if root not in known
    ]
    for change in changes:
        yield ValueRead("symbol", change.symbol, (label.start, label.end))
    return changes


def _figures(passage: Passage, block: Block, field: Field) -> Reader[list[tuple[Scope, FieldNumber]]]:
    figures: dict[tuple[Scope, Decimal | None], FieldNumber] = {}
    for entry in block.values(field):
        for scope, figure in read_numbers(passage, entry.start, entry.end):
            figures[scope, figure.value] = figure
            if not figure.value and not figure.unchanged:
                yield unread(f"The memo gives no usable {field.value}.", (entry.label.start, figure.end))
            shown = "unchanged" if figure.unchanged else figure.value
            yield ValueRead(_FIGURE_FIELDS[field], shown, (figure.start, figure.end))
            if field is Field.MULTIPLIER:
                yield from read_illustration(passage, figure)
    return [(scope, figure) for (scope, _), figure in figures.items()]


def _deliverables(
    passage: Passage, block: Block, roots: set[str], priced: list[str]
) -> Reader[list[tuple[Scope, Deliverable | None]]]:
    cusips = _keyed(passage, block.values(Field.CUSIPS), CUSIPS)
    allocations = _keyed(passage, block.values(Field.ALLOCATION), ALLOCATIONS)
    if _is_cut_inside(passage, allocations):
        yield cut_short(Field.ALLOCATION.value, (allocations[0].start, len(passage.body)))
        allocations = []
    keys = [item.ticker for item in cusips + allocations if item.ticker and not is_kind(item.ticker)]
    known = list(dict.fromkeys([*priced, *(key for key in keys if key.isalpha() or key not in roots)]))
    lists: list[tuple[Scope, Deliverable | None]] = []
    for entry in block.values(Field.DELIVERABLE):
        for scope, deliverable in (yield from read_deliverables(passage, entry, roots, known)):
            if deliverable:
                deliverable = yield from with_identifiers(deliverable, cusips, allocations, roots)
            lists.append((scope, deliverable))
    if lists and all(deliverable is not None for _, deliverable in lists):
        yield from flag_undelivered_tickers(cusips + allocations, [each or () for _, each in lists], roots)
    return lists


def _keyed(passage: Passage, entries: list[FormEntry], reader: KeyedList) -> list[KeyedValue]:
    return [item for entry in entries for item in reader.read(passage, entry.start, entry.end)]


def _is_cut_inside(passage: Passage, allocations: list[KeyedValue]) -> bool:
    """Whether the allocations fall short of 100%, with at most a key after them as the text ends."""
    if not allocations or not passage.reaches_end(allocations[-1].end + _LONGEST_KEY):
        return False
    return sum(Decimal(item.value.rstrip(" %")) for item in allocations if item.value) < HUNDRED


def _days_of(
    change: SymbolChange, changes: list[SymbolChange], scoped_days: list[datetime.date]
) -> list[datetime.date | None]:
    """The dates on which a root has new terms: its own, and each later one on which a value changes."""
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
    multiplier = yield from _only_value(values.figures[Field.MULTIPLIER], names, day, "multiplier")
    contracts = yield from _only_value(
        values.figures[Field.CONTRACT_MULTIPLIER], names, day, "contract multiplier"
    )
    divisor = yield from _only_value(values.figures[Field.STRIKE_DIVISOR], names, day, "strike divisor")
    rule = yield from _only_value(values.strike_rules, names, day, "strike change")
    deliverable = yield from _only_value(values.deliverables, names, day, "deliverable")
    value = _number_or_default(values, Field.MULTIPLIER, multiplier, HUNDRED)
    is_stated = multiplier is not None and bool(multiplier.value)
    terms = Terms(
        symbol=change.symbol,
        previous_symbol=change.previous_symbol,
        product=change.product,
        effective=day,
        multiplier=value,
        strike_divisor=_divisor(values, divisor, rule),
        contract_multiplier=_number_or_default(values, Field.CONTRACT_MULTIPLIER, contracts, ONE),
        strike_reduction=rule.reduction if rule else None,
        assumed=("multiplier",) if value and not is_stated else (),
        deliverable=deliverable,
    )
    if rounding and terms.product == "option" and changes_strikes(terms):
        terms = replace(terms, strike_rounding=rounding)
    if rule:
        yield from _repeated_figures(rule, divisor, terms)
    return terms


def _only_value(
    values: Sequence[tuple[Scope, Scoped]], names: list[str], day: datetime.date | None, what: str
) -> Reader[Scoped | None]:
    """The value that holds for a root on a date. Flags it if there are several, or only others'."""
    if not values:
        return None
    found = values_for(values, names, day)
    if len(found) == 1:
        return found[0]
    count = "More than one" if found else "No"
    yield unread(f"{count} {what} is given for {names[0] if names else 'the new symbol'}.")
    return None


def _number_or_default(
    values: BlockValues, field: Field, figure: FieldNumber | None, if_silent: Decimal
) -> Decimal | None:
    """The number, or `if_silent` where the memo leaves it unchanged; None where it went unread."""
    if figure is None:
        return None if field in values.block.fields or values.cut_short else if_silent
    return if_silent if figure.unchanged else figure.value or None


def _divisor(values: BlockValues, figure: FieldNumber | None, rule: StrikeRule | None) -> Decimal | None:
    strikes_unread = any(not entry.has_value for entry in values.block.fields.get(Field.STRIKE_PRICES, ()))
    if figure is None and (rule or strikes_unread):
        return rule.divisor if rule else None
    return _number_or_default(values, Field.STRIKE_DIVISOR, figure, ONE)


def _repeated_figures(rule: StrikeRule, divisor: FieldNumber | None, terms: Terms) -> Iterator[Claim]:
    if divisor and divisor.value and rule.divisor:
        yield Divisors(divisor.value, rule.divisor, rule.span)
    if rule.examples:
        yield StrikeExamples(rule.examples, terms, rule.span)
