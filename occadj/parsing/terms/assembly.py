"""Put the terms together: those of each block, then what stands outside the form."""

from itertools import chain

from msgspec.structs import replace

from occadj import limits
from occadj.claims.base import NOWHERE, Gap, Reader, Remark, Span, Taken, Value
from occadj.deliverables import changes_strikes, derive_formula, shared_ticker
from occadj.errors import LimitError
from occadj.model import Event, SymbolChange, Terms, roots_of
from occadj.parsing.form.blocks import Block
from occadj.parsing.form.labels import Field
from occadj.parsing.form.leftovers import account_for, taken_by
from occadj.parsing.passage import Passage
from occadj.parsing.prose.acceleration import read_acceleration
from occadj.parsing.prose.amendments import read_amendment
from occadj.parsing.prose.recital import Retold
from occadj.parsing.prose.rounding import read_strike_rounding
from occadj.parsing.terms import completeness
from occadj.parsing.terms.block_symbols import block_symbols
from occadj.parsing.terms.block_terms import block_day, block_terms
from occadj.parsing.terms.block_values import read_block
from occadj.parsing.terms.fixed_cash import with_settlement
from occadj.parsing.terms.header import Header
from occadj.parsing.terms.held_back import with_delays
from occadj.parsing.terms.pricing_section import with_derived_formulas, with_formulas
from occadj.parsing.values.events import subject_events
from occadj.parsing.values.formulas import Equation, read_equations
from occadj.parsing.values.strike_table import read_strike_table


def sets_terms(block: Block, header: Header) -> bool:
    """A notice may head the columns of a list with the form's words."""
    named = subject_events(header.topic)
    if named and set(named) <= completeness.NOTICES and Field.MULTIPLIER not in block.fields:
        return Field.DELIVERABLE in block.fields and bool(header.symbols or block.heading)
    looks_like_a_form = bool(header.subject or block.heading) or len(block.fields) > 2
    return Field.DELIVERABLE in block.fields or looks_like_a_form


def terms_in_blocks(
    passage: Passage, header: Header, blocks: list[Block], events: list[Event], name: str
) -> Reader[tuple[list[Terms], bool]]:
    """The terms of all blocks with their formulas, and whether their day is still open."""
    symbols = []
    for block in blocks:
        symbols.append((yield from block_symbols(passage, block, header, len(blocks) == 1)))
    if sum(map(len, symbols)) > limits.SYMBOLS_IN_MEMO:
        raise LimitError(
            f"{name}: one memo names more than the limit of {limits.SYMBOLS_IN_MEMO} symbols. Split it up."
        )
    equations = yield from read_equations(passage, set(roots_of(chain(*symbols))))
    rounding = yield from read_strike_rounding(passage)
    terms: list[Terms] = []
    undated = False
    for block, changes in zip(blocks, symbols, strict=True):
        yield from taken_by(passage, block)
        yield from account_for(passage, block)
        day = yield from block_day(passage, block, header)
        undated = undated or day.open
        values = yield from read_block(passage, block, changes, _priced_tickers(changes, equations))
        read = yield from block_terms(values, changes, day, rounding)
        if completeness.lacks_strike_change(block, events) and any(each.product == "option" for each in read):
            read = [replace(each, strike_divisor=None) for each in read]
        terms += read
    return (yield from with_formulas(passage, terms, equations)), undated


def deliverable_spans(blocks: list[Block]) -> list[Span]:
    return [(entry.start, entry.end) for block in blocks for entry in block.values(Field.DELIVERABLE)]


def completed(
    passage: Passage, blocks: list[Block], terms: list[Terms], retold: Retold | None
) -> Reader[list[Terms]]:
    """Add what stands outside the form."""
    lists = deliverable_spans(blocks)
    terms = yield from _amended(passage, terms)
    if not any(passage.reaches_end(end) for _, end in lists):
        terms = with_derived_formulas(terms)
    terms = yield from _without_shared_tickers(terms, lists)
    terms = yield from with_delays(passage, terms, lists)
    terms = yield from with_settlement(passage, terms, retold)
    terms = yield from _with_strikes(passage, terms)
    if days := (yield from read_acceleration(passage)):
        terms = [replace(each, accelerated_to=days.get(each.product)) for each in terms]
    yield from completeness.doubt_early_end(passage, blocks, terms)
    return terms


def _amended(passage: Passage, terms: list[Terms]) -> Reader[list[Terms]]:
    """A note is applied to a memo's only deliverable, unless a printed formula says otherwise."""
    deliverable = terms[0].deliverable
    amendment = read_amendment(passage, deliverable) if deliverable else None
    if not amendment or any(each.deliverable != deliverable for each in terms):
        return terms
    amended = [replace(each, deliverable=amendment.deliverable) for each in terms]
    derived = derive_formula(amendment.deliverable, terms[0].multiplier)
    if not derived or any(each.formula and each.formula.constant != derived.constant for each in terms):
        return terms
    yield from (Taken(amendment.span), Value("deliverable", amendment.deliverable, amendment.span))
    yield Remark("note_applied", "A note beside the deliverable was applied to it.", amendment.span)
    return amended


def _without_shared_tickers(terms: list[Terms], lists: list[Span]) -> Reader[list[Terms]]:
    """Where one ticker stands for two kinds of security, no formula can tell their prices apart."""
    priced = []
    for each in terms:
        if ticker := shared_ticker(each.deliverable or ()):
            yield Gap(
                f"{ticker} is given as the ticker of two kinds of security.", lists[0] if lists else NOWHERE
            )
            each = replace(each, formula=None, example=None)
        priced.append(each)
    return priced


def _priced_tickers(changes: list[SymbolChange], equations: list[Equation]) -> list[str]:
    names = {change.symbol for change in changes}
    own = [equation for equation in equations if names.intersection(equation.roots)] or equations
    return list(dict.fromkeys(term.ticker for equation in own for term in equation.terms if term.ticker))


def _with_strikes(passage: Passage, terms: list[Terms]) -> Reader[list[Terms]]:
    """The table belongs to the options whose strikes change or, if none does, to all of them."""
    table = yield from read_strike_table(passage, set(roots_of(terms)))
    if not table:
        return terms
    options = [each for each in terms if each.product == "option"]
    changed = [each for each in options if changes_strikes(each)] or options
    return [replace(each, strikes=table) if each in changed else each for each in terms]
