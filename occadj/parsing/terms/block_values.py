"""Read each field of a block with the reader for its kind of value."""

from decimal import Decimal

from msgspec import Struct

from occadj.claims.base import Cut, Gap, Reader, Value
from occadj.model import Deliverable, SymbolChange, roots_of
from occadj.money import HUNDRED
from occadj.parsing.form.binding import Entry
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.passage import Passage
from occadj.parsing.prose.worthless import doubt_if_adjusted, worthless_sentence
from occadj.parsing.terms.completeness import stops_inside
from occadj.parsing.terms.identifiers import doubt_strangers, is_kind, with_identifiers
from occadj.parsing.values.deliverable import read_deliverables
from occadj.parsing.values.illustrations import read_illustration
from occadj.parsing.values.keyed import ALLOCATIONS, CUSIPS, Keyed, KeyedList
from occadj.parsing.values.numbers import Figure, read_figures
from occadj.parsing.values.scopes import Scope
from occadj.parsing.values.strike_rules import StrikeRule, read_strike_rules

_FIGURE_FIELDS = {
    Field.MULTIPLIER: "multiplier",
    Field.STRIKE_DIVISOR: "strike_divisor",
    Field.CONTRACT_MULTIPLIER: "contract_multiplier",
}
_LONGEST_KEY = len(" ABCDE PR A (NEW): 10.00")


class BlockValues(Struct, frozen=True):
    """The typed values of a block, each with the roots and days that it holds for."""

    block: Block
    figures: dict[Field, list[tuple[Scope, Figure]]]
    strike_rules: list[tuple[Scope, StrikeRule]]
    deliverables: list[tuple[Scope, Deliverable | None]]
    cut_short: bool


def read_block(
    passage: Passage, block: Block, changes: list[SymbolChange], priced: list[str]
) -> Reader[BlockValues]:
    """`priced` holds the tickers of the block's formulas."""
    figures = {}
    for field in _FIGURE_FIELDS:
        figures[field] = yield from _figures(passage, block, field)
    rules = []
    for entry in block.values(Field.STRIKE_PRICES) or block.values(Field.SETTLEMENT_PRICES):
        rules += yield from read_strike_rules(passage, entry.start, entry.end)
    if Field.DELIVERABLE in block.fields:
        deliverables = yield from _deliverables(passage, block, set(roots_of(changes)), priced)
    elif (yield from worthless_sentence(passage)):
        yield from doubt_if_adjusted(passage, changes)
        deliverables = [(Scope(), ())]
    else:
        yield Gap("No deliverable was found.")
        deliverables = []
    return BlockValues(block, figures, rules, deliverables, stops_inside(passage, block))


def _figures(passage: Passage, block: Block, field: Field) -> Reader[list[tuple[Scope, Figure]]]:
    figures: dict[tuple[Scope, Decimal | None], Figure] = {}
    for entry in block.values(field):
        for scope, figure in read_figures(passage, entry.start, entry.end):
            figures[scope, figure.value] = figure
            if not figure.value and not figure.unchanged:
                yield Gap(f"The memo gives no usable {field.value}.", (entry.label.start, figure.end))
            shown = "unchanged" if figure.unchanged else figure.value
            yield Value(_FIGURE_FIELDS[field], shown, (figure.start, figure.end))
            if field is Field.MULTIPLIER:
                yield from read_illustration(passage, figure)
    return [(scope, figure) for (scope, _), figure in figures.items()]


def _keyed(passage: Passage, entries: list[Entry], reader: KeyedList) -> list[Keyed]:
    return [item for entry in entries for item in reader.read(passage, entry.start, entry.end)]


def _is_cut_inside(passage: Passage, allocations: list[Keyed]) -> bool:
    """Allocations that fall short of 100%, with at most a key after them before the text ends."""
    if not allocations or not passage.reaches_end(allocations[-1].end + _LONGEST_KEY):
        return False
    return sum(Decimal(item.value.rstrip(" %")) for item in allocations if item.value) < HUNDRED


def _deliverables(
    passage: Passage, block: Block, roots: set[str], priced: list[str]
) -> Reader[list[tuple[Scope, Deliverable | None]]]:
    cusips = _keyed(passage, block.values(Field.CUSIPS), CUSIPS)
    allocations = _keyed(passage, block.values(Field.ALLOCATION), ALLOCATIONS)
    if _is_cut_inside(passage, allocations):
        yield Cut(Field.ALLOCATION.value, (allocations[0].start, len(passage.body)))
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
        yield from doubt_strangers(cusips + allocations, [each or () for _, each in lists], roots)
    return lists
