"""Put a memo's terms together: those of each block, then what stands outside the form."""

import datetime
from itertools import chain

from msgspec import Struct
from msgspec.structs import replace

from occadj import limits
from occadj.deliverables import changes_strikes, derive_formula, shared_ticker, shares_by_ticker
from occadj.errors import LimitError
from occadj.findings import NOTE_APPLIED
from occadj.memo.claims import (
    NOWHERE,
    CashInLieuLine,
    Consumed,
    FindingAt,
    NewExpiration,
    Reader,
    Span,
    ValueRead,
    unread,
)
from occadj.memo.fields.formulas import Equation, read_equations
from occadj.memo.fields.strikes import read_strike_table
from occadj.memo.fields.subject import memo_events, subject_events
from occadj.memo.form.binding import read_form
from occadj.memo.form.blocks import Block, consumed_spans, flag_leftovers, group_entries
from occadj.memo.form.labels import Field
from occadj.memo.notation import A_DATE, ROOTS, split_roots, to_date
from occadj.memo.passage import Passage
from occadj.memo.prose.cash_in_lieu import read_cash_in_lieu_lines, read_cash_owed_period, read_settled_cash
from occadj.memo.prose.provisions import (
    flag_other_components,
    read_acceleration,
    read_amendment,
    read_strike_rounding,
    worthless_sentence,
)
from occadj.memo.prose.ratios import read_ratios
from occadj.memo.prose.restatement import Restatement, read_affected_parts, read_restatement
from occadj.memo.prose.settlement import read_share_settlement
from occadj.memo.terms import completeness
from occadj.memo.terms.blocks import block_date, block_symbols, block_terms, read_block
from occadj.memo.terms.deliverable import with_delays
from occadj.memo.terms.header import Header, changes_in_prose, consolidations, likely_product, read_header
from occadj.memo.terms.pricing import with_derived_formulas, with_formulas
from occadj.model import Cash, Deliverable, Event, Security, SymbolChange, Terms, roots_of
from occadj.money import HUNDRED
from occadj.patterns import Pattern

_EXISTING = Pattern(rf"EXISTING\ (?P<roots>{ROOTS})\ (?:OPTIONS|FUTURES)")

_SPEAKS_OF_OPTIONS = Pattern(r"\bOCC\b | OPTION | FUTURES | POSITION\ CONSOLIDATION")

_DETERMINATIONS = frozenset({"determination_of_deliverable", "cash_in_lieu_settlement"})


class Draft(Struct, frozen=True):
    """A memo as read, before it is checked.

    `lists` are the spans of the deliverable fields. `undated` terms have an effective date that is still
    open.
    """

    header: Header
    events: list[Event]
    symbols: list[SymbolChange]
    terms: list[Terms]
    lists: list[Span]
    undated: bool


def read_draft(passage: Passage, name: str) -> Reader[Draft | None]:
    """Read a passage's header, events and terms; None if it is no memo."""
    header_block, blocks = group_entries(passage, read_form(passage))
    header = yield from read_header(passage, header_block)
    blocks = [block for block in blocks if _sets_terms(block, header)]
    form_start = blocks[0].entries[0].label.start if blocks else len(passage.body)
    roots = [change.symbol for change in header.symbols if change.symbol]
    restatement = yield from read_restatement(passage, form_start, roots)
    prose_start = max(header.end, restatement.end if restatement else 0)
    terms = [] if blocks else (yield from _terms_without_form(passage, header, restatement))
    if not (blocks or terms or _has_memo_header(passage, header)):
        return None
    events = memo_events(header.topic, passage.body[prose_start:], bool(blocks or terms))
    undated = bool(header.day and header.day.open)
    if blocks:
        terms, undated = yield from _terms_in_blocks(passage, header, blocks, events=events, name=name)
    symbols = header.symbols
    if terms:
        terms = yield from _with_prose(passage, blocks, terms, restatement)
        if "cash_in_lieu_settlement" in events:
            terms = [replace(each, effective=header.date or each.effective) for each in terms]
        only_looks_back = restatement and not (undated or any(each.effective for each in terms))
        if only_looks_back or not _DETERMINATIONS.isdisjoint(events):
            terms = yield from _with_share_settlement(passage, blocks, terms, header=header, events=events)
        if not restatement:
            yield from read_ratios(passage, prose_start)
        elif restatement.recital.deliverable:
            yield read_affected_parts(passage, restatement.recital.deliverable, prose_start, form_start)
    elif "position_consolidation" in events:
        symbols = consolidations(passage, symbols, header.effective)
    return Draft(
        header=header,
        events=events,
        symbols=symbols,
        terms=terms,
        lists=_deliverable_spans(blocks),
        undated=undated,
    )


def _sets_terms(block: Block, header: Header) -> bool:
    """Whether a block holds terms. A notice may head the columns of a list with the form's words."""
    named = subject_events(header.topic)
    if named and set(named) <= completeness.NOTICES and Field.MULTIPLIER not in block.fields:
        return Field.DELIVERABLE in block.fields and bool(header.symbols or block.heading)
    looks_like_a_form = bool(header.subject or block.heading) or len(block.fields) > 2
    return Field.DELIVERABLE in block.fields or looks_like_a_form


def _terms_without_form(
    passage: Passage, header: Header, restatement: Restatement | None
) -> Reader[list[Terms]]:
    """The terms of a memo that has no form: worthless shares, or an acceleration alone."""
    terms = yield from _worthless_terms(passage, header)
    if terms or not _only_accelerates(passage, header):
        return terms
    deliverable = restatement.recital.deliverable if restatement and not restatement.several else None
    if not deliverable or not all(isinstance(part, Cash) for part in deliverable):
        yield unread("The memo accelerates expirations, but its deliverable was not found.")
        deliverable = None
    day = header.effective
    return [_bare_terms(change, day, deliverable) for change in header.symbols]


def _worthless_terms(passage: Passage, header: Header) -> Reader[list[Terms]]:
    body = passage.body
    sentence = yield from worthless_sentence(passage)
    if not sentence:
        return []
    start, end = max(sentence[0], header.end), sentence[1]
    existing = _EXISTING.search(body, start, end)
    roots = split_roots(existing["roots"]) if existing else []
    changes = header.symbols or (yield from changes_in_prose(passage))
    changes = changes or [SymbolChange(symbol=root, product=likely_product(root)) for root in roots]
    yield from flag_other_components(passage, changes)
    dated = A_DATE.search(body, start, end)
    day = to_date(dated[0]) if dated else header.effective
    if dated:
        yield ValueRead("effective", day, dated.span())
    return [_bare_terms(change, day, ()) for change in changes]


def _bare_terms(change: SymbolChange, day: datetime.date | None, deliverable: Deliverable | None) -> Terms:
    return Terms(
        symbol=change.symbol,
        previous_symbol=change.previous_symbol,
        product=change.product,
        effective=change.effective or day,
        multiplier=HUNDRED,
        assumed=("multiplier",),
        deliverable=deliverable,
    )


def _only_accelerates(passage: Passage, header: Header) -> bool:
    if not header.symbols or "ACCELERAT" not in header.topic:
        return False
    return any(isinstance(claim, NewExpiration) for claim in read_acceleration(passage))


def _has_memo_header(passage: Passage, header: Header) -> bool:
    speaks_of_options = header.number or header.symbols or _SPEAKS_OF_OPTIONS.search(passage.upper)
    return bool(header.subject and speaks_of_options)


def _terms_in_blocks(
    passage: Passage, header: Header, blocks: list[Block], events: list[Event], name: str
) -> Reader[tuple[list[Terms], bool]]:
    """The terms of all blocks with their formulas, and whether their date is still open."""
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
        yield from consumed_spans(passage, block)
        yield from flag_leftovers(passage, block)
        day = yield from block_date(passage, block, header)
        undated = undated or day.open
        values = yield from read_block(passage, block, changes, _priced_tickers(changes, equations))
        read = yield from block_terms(values, changes, day, rounding)
        if completeness.lacks_strike_change(block, events) and any(each.product == "option" for each in read):
            read = [replace(each, strike_divisor=None) for each in read]
        terms += read
    return (yield from with_formulas(passage, terms, equations)), undated


def _priced_tickers(changes: list[SymbolChange], equations: list[Equation]) -> list[str]:
    names = {change.symbol for change in changes}
    own = [equation for equation in equations if names.intersection(equation.roots)] or equations
    return list(dict.fromkeys(term.ticker for equation in own for term in equation.terms if term.ticker))


def _with_prose(
    passage: Passage, blocks: list[Block], terms: list[Terms], restatement: Restatement | None
) -> Reader[list[Terms]]:
    """Add what stands outside the form: notes, delays, cash in lieu, strike tables and acceleration."""
    lists = _deliverable_spans(blocks)
    terms = yield from _amended(passage, terms)
    if not any(passage.reaches_end(end) for _, end in lists):
        terms = with_derived_formulas(terms)
    terms = yield from _without_shared_tickers(terms, lists)
    terms = yield from with_delays(passage, terms, lists)
    terms = yield from _with_settlement(passage, terms, restatement)
    terms = yield from _with_strikes(passage, terms)
    if days := (yield from read_acceleration(passage)):
        terms = [replace(each, accelerated_to=days.get(each.product)) for each in terms]
    yield from completeness.flag_early_end(passage, blocks, terms)
    return terms


def _deliverable_spans(blocks: list[Block]) -> list[Span]:
    return [(entry.start, entry.end) for block in blocks for entry in block.values(Field.DELIVERABLE)]


def _amended(passage: Passage, terms: list[Terms]) -> Reader[list[Terms]]:
    """Apply a note to a memo's only deliverable, unless a printed formula says otherwise."""
    deliverable = terms[0].deliverable
    amendment = read_amendment(passage, deliverable) if deliverable else None
    if not amendment or any(each.deliverable != deliverable for each in terms):
        return terms
    amended = [replace(each, deliverable=amendment.deliverable) for each in terms]
    derived = derive_formula(amendment.deliverable, terms[0].multiplier)
    if not derived or any(each.formula and each.formula.constant != derived.constant for each in terms):
        return terms
    yield from (Consumed(amendment.span), ValueRead("deliverable", amendment.deliverable, amendment.span))
    yield FindingAt(NOTE_APPLIED(), amendment.span)
    return amended


def _without_shared_tickers(terms: list[Terms], lists: list[Span]) -> Reader[list[Terms]]:
    """Flag one ticker for two kinds of security, and drop the formula, which cannot price both."""
    priced = []
    for each in terms:
        if ticker := shared_ticker(each.deliverable or ()):
            yield unread(
                f"{ticker} is given as the ticker of two kinds of security.", lists[0] if lists else NOWHERE
            )
            each = replace(each, formula=None, example=None)
        priced.append(each)
    return priced


def _with_settlement(
    passage: Passage, terms: list[Terms], restatement: Restatement | None
) -> Reader[list[Terms]]:
    """Add the cash in lieu, the period for which it is owed, and the restated earlier terms."""
    one_deliverable = len({each.deliverable for each in terms}) == 1
    recital = restatement.recital if restatement else None
    of_unknown_root = (restatement is not None and restatement.several) or not one_deliverable
    if recital and of_unknown_root:
        recital = replace(recital, deliverable=None)
    lines: list[CashInLieuLine] = []
    if "LIEU" in passage.body and ("=" in passage.body or "AMOUNT IS:" in passage.body):
        tickers = [ticker for each in terms for ticker in shares_by_ticker(each.deliverable or ())]
        lines = yield from read_cash_in_lieu_lines(
            passage, (recital.deliverable if recital else None) or (), list(dict.fromkeys(tickers))
        )
    period = yield from read_cash_owed_period(passage)
    yield from read_settled_cash(passage)
    if not (recital or lines or period):
        return terms
    settled = []
    for each in terms:
        siblings = {other.symbol for other in terms if other.deliverable == each.deliverable}
        own = [line for line in lines if each.symbol in line.roots] if len(terms) > 1 else []
        own = own or [
            line for line in lines if one_deliverable or not line.roots or siblings.intersection(line.roots)
        ]
        cash = tuple(dict.fromkeys(line.cash for line in own))
        settled.append(replace(each, cash_in_lieu=cash, cash_owed_for=period, recital=recital))
    return settled


def _with_share_settlement(
    passage: Passage, blocks: list[Block], terms: list[Terms], header: Header, events: list[Event]
) -> Reader[list[Terms]]:
    """Give the day on which delayed shares settle to the terms that deliver any."""
    with_shares = [
        each for each in terms if any(isinstance(part, Security) for part in each.deliverable or ())
    ]
    if not with_shares:
        return terms
    day = yield from read_share_settlement(
        passage, _deliverable_spans(blocks), header.date, "determination_of_deliverable" in events
    )
    return [replace(each, shares_settle_on=day) if each in with_shares else each for each in terms]


def _with_strikes(passage: Passage, terms: list[Terms]) -> Reader[list[Terms]]:
    """Give the strike table to the options whose strikes change or, if none does, to all of them."""
    table = yield from read_strike_table(passage, set(roots_of(terms)))
    if not table:
        return terms
    options = [each for each in terms if each.product == "option"]
    changed = [each for each in options if changes_strikes(each)] or options
    return [replace(each, strikes=table) if each in changed else each for each in terms]
