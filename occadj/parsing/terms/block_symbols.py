"""Which symbols a block of terms is for."""

from msgspec.structs import replace

from occadj.claims.base import Gap, Reader, Value
from occadj.model import SymbolChange
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.notation import ROOT
from occadj.parsing.passage import Passage
from occadj.parsing.prose.cash_in_lieu import roots_of_lines
from occadj.parsing.terms.header import Header
from occadj.parsing.terms.symbol_changes import changes_in_prose, likely_product, read_symbol_changes
from occadj.patterns import Pattern
from occadj.symbols.roots import without_flex_prefix

_A_ROOT = Pattern(rf"\b{ROOT}")


def block_symbols(
    passage: Passage, block: Block, header: Header, only_block: bool
) -> Reader[list[SymbolChange]]:
    """From the block's own label, else its heading, else the subject, else the prose."""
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
        yield Gap(
            "Which symbols a set of terms is for was not found.",
            (block.entries[0].label.start, block.entries[-1].end),
        )
        return [SymbolChange(symbol=None)]
    if not found:
        yield Gap("No symbol was found for the terms.")
    return found or [SymbolChange(symbol=None, product=product or "option")]


def _as_announced(change: SymbolChange, announced: list[SymbolChange]) -> SymbolChange:
    """A body that names the new root alone leaves the old one to the subject."""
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
        yield Value("symbol", change.symbol, (label.start, label.end))
    return changes
