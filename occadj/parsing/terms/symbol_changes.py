"""Turn symbol fields into the list of roots that a memo speaks of."""

import datetime

from msgspec.structs import replace

from occadj.claims.base import Gap, Reader, Value
from occadj.claims.figures import SymbolRemains
from occadj.model import Product, SymbolChange
from occadj.parsing.form.binding import Entry
from occadj.parsing.form.blocks import product_named
from occadj.parsing.notation import ROOT, ROOTS, split_roots
from occadj.parsing.passage import Passage
from occadj.parsing.values import symbol_values
from occadj.patterns import Pattern

_FUTURES_ROOT = Pattern(r"[A-Z]+\d[A-Z]")
_IN_PROSE = Pattern(r"(?P<product>OPTIONS?|FUTURES?)\ SYMBOLS?\ ")
_IN_SUBJECT = Pattern(rf"""
    \((?P<bracketed>{ROOTS})\) | ^(?P<leading>{ROOTS})\ (?:OPTIONS|FUTURES)\ -
    | \b(?P<old>{ROOT})\ BEC[AO]MES?\ (?P<new>{ROOT})
""")
_CONSOLIDATED = Pattern(rf"""
    \b(?:FROM|SYMBOLS?)\ (?P<old>{ROOT})\ (?:WILL\ BE\ CONSOLIDATED\ )?(?:TO|INTO)
    \ (?:(?:OPTION\ )?SYMBOL\ )?(?P<new>{ROOT})
    | \b(?P<flex>\d[A-Z]{{1,6}}\d?)\ (?P<listed>{ROOT})\ (?:[CP]\ |CALL\ |PUT\ )?\d\d?/
""")


def likely_product(root: str | None) -> Product:
    return "future" if root and _FUTURES_ROOT.fullmatch(root) else "option"


def read_symbol_changes(
    passage: Passage, entries: list[Entry], product: Product | None
) -> Reader[list[SymbolChange]]:
    """A list under "New Symbols" pairs, in order, with the list before it."""
    changes: list[SymbolChange] = []
    listed = 0
    for entry in entries:
        named = product_named(entry.label.spelling) or product
        for clause in symbol_values.read_clauses(passage, entry.start, entry.end):
            old, new = clause.roots, clause.new
            if new is None and entry.label.spelling.startswith("NEW") and listed:
                earlier, changes = changes[-listed:], changes[:-listed]
                old, new, named = [change.symbol for change in earlier], clause.roots, earlier[0].product
            found = yield from _pair(clause, old, old if new is None else new, named)
            listed = len(found) if new is None else 0
            changes += found
    return list(dict.fromkeys(changes))


def _pair(
    clause: symbol_values.Clause,
    old: list[str | None],
    new: list[str | None],
    product: Product | None,
) -> Reader[list[SymbolChange]]:
    if clause.stays and old != new:
        before, after = ("/".join(map(str, roots)) for roots in (old, new))
        yield SymbolRemains(before, after, (clause.start, clause.end))
    if new == [None]:
        new = new * len(old)
    if len(old) != len(new):
        if clause.new is not None:
            yield Gap("The old and new symbols do not pair up.", (clause.start, clause.end))
        old = new
    changes = [_change(after, before, product, clause.day) for before, after in zip(old, new, strict=True)]
    for change in changes:
        was = f" (was {change.previous_symbol})" if change.previous_symbol else ""
        yield Value("symbol", f"{change.symbol or 'null'}{was}", (clause.start, clause.end))
    return changes


def _change(
    symbol: str | None, previous: str | None, product: Product | None = None, day: datetime.date | None = None
) -> SymbolChange:
    return SymbolChange(
        symbol=symbol,
        previous_symbol=None if previous == symbol else previous,
        product=product or likely_product(symbol),
        effective=day,
    )


def changes_in_prose(passage: Passage) -> Reader[list[SymbolChange]]:
    """From sentences such as "The option symbol VXX will not change"."""
    changes = []
    for cue in _IN_PROSE.finditer(passage.body):
        for clause in symbol_values.read_clauses(passage, cue.end(), len(passage.body)):
            if clause.new:
                changes += yield from _pair(clause, clause.roots, clause.new, product_named(cue["product"]))
    return changes


def changes_in_subject(subject: str) -> list[SymbolChange]:
    """Roots that a subject names without a label: in brackets, or as "A became B"."""
    changes = []
    for found in _IN_SUBJECT.finditer(subject):
        if found["old"]:
            changes.append(_change(found["new"], found["old"]))
        elif found["leading"] or any(character.isdigit() for character in found[0]):
            changes += [_change(root, None) for root in split_roots(found["leading"] or found["bracketed"])]
    return changes


def consolidations(
    passage: Passage, announced: list[SymbolChange], day: datetime.date | None
) -> list[SymbolChange]:
    """The roots of a position consolidation, each with the root that its series move to."""
    moves = {
        _change(found["new"] or found["listed"], found["old"] or found["flex"], day=day): None
        for found in _CONSOLIDATED.finditer(passage.body)
        if not (found["old"] or "").isalpha() or any(change.symbol == found["old"] for change in announced)
    }
    moved = {name for move in moves for name in (move.symbol, move.previous_symbol)}
    return [*moves, *(replace(change, effective=day) for change in announced if change.symbol not in moved)]
