"""Read memos from text: the steps, in order."""

from msgspec.structs import replace

from occadj import limits
from occadj.checks.arithmetic import check_terms
from occadj.checks.status import status_of
from occadj.errors import InputError, LimitError, excerpt
from occadj.model import UNREAD, Cash, Event, Memo, Terms, roots_of
from occadj.money import exactly
from occadj.parsing.form.binding import read_form
from occadj.parsing.form.blocks import Block, group_entries
from occadj.parsing.form.labels import Field
from occadj.parsing.form.leftovers import account_for
from occadj.parsing.passage import Passage
from occadj.parsing.prose.delays import with_delays
from occadj.parsing.prose.ratios import check_ratios
from occadj.parsing.prose.recital import Retold, read_recital
from occadj.parsing.splitting import memo_spans
from occadj.parsing.terms import completeness
from occadj.parsing.terms.block_symbols import block_symbols, check_announcements
from occadj.parsing.terms.block_terms import BlockTerms, block_day
from occadj.parsing.terms.fixed_cash import check_settlement, check_untouched, with_settlement
from occadj.parsing.terms.header import Header, read_header
from occadj.parsing.terms.pricing_section import with_derived_formulas, with_formulas
from occadj.parsing.terms.symbol_changes import consolidations
from occadj.parsing.terms.without_form import (
    acceleration_days,
    bare_terms,
    with_acceleration,
    worthless_terms,
)
from occadj.parsing.values.events import memo_events, subject_events
from occadj.parsing.values.formulas import read_equations
from occadj.parsing.values.strike_table import read_strike_table
from occadj.patterns import Pattern
from occadj.reading.files import refuse_long_text
from occadj.reading.text import CleanText

_OVERSIZED = Pattern(rf"(?<![\d.]) \d(?:,?\d){{{limits.WHOLE_DIGITS}}} | \.\d{{{limits.DECIMAL_PLACES + 1}}}")
_SPEAKS_OF_OPTIONS = Pattern(r"\bOCC\b | OPTION | FUTURES | POSITION\ CONSOLIDATION")


@exactly
def parse_text(raw: str, name: str, paged: bool = False, explain: bool = False) -> list[tuple[Memo, str]]:
    """Each memo in a text, with the part of the text that it was read from."""
    refuse_long_text(len(raw), name)
    text = CleanText(raw, paged)
    if not text.words:
        raise InputError(f"{name}: it holds no text. Save or download it again.")
    passages = [Passage(text, start, end, explain) for start, end in memo_spans(text.upper)]
    read = [(memo, passage) for passage in passages if (memo := _read_memo(passage, name))]
    if not read:
        raise InputError(
            f"{name}: this is not an OCC memo: it has neither a memo's subject nor contract terms. "
            "Give the memo's PDF or its whole text."
        )
    return [(memo, raw if len(read) == 1 else passage.words + "\n") for memo, passage in read]


def _read_memo(passage: Passage, name: str) -> Memo | None:
    header_block, blocks = group_entries(passage, read_form(passage))
    header = read_header(passage, header_block)
    blocks = [block for block in blocks if _sets_terms(block, header)]
    first_label = blocks[0].entries[0].label.start if blocks else len(passage.body)
    retold = read_recital(passage, first_label, [change.symbol for change in header.symbols if change.symbol])
    prose_start = max(header.end, retold.end if retold else 0)
    terms = [] if blocks else _terms_in_prose(passage, header, retold)
    if not (blocks or terms or _has_memo_header(passage, header)):
        return None
    events = memo_events(header.topic, passage.body[prose_start:], bool(blocks or terms))
    undated = bool(header.day and header.day.open)
    if blocks:
        terms, undated = _terms_in_blocks(passage, header, blocks, events, name)
    symbols = header.symbols
    if terms:
        terms = _completed(passage, header, blocks, terms, retold, events)
        if retold:
            prose = passage.body[prose_start:first_label] + passage.body.partition(" BACKGROUND ")[2]
            passage.checks += check_untouched(terms, prose, events)
        else:
            passage.checks += check_ratios(passage, terms, events, prose_start)
    else:
        completeness.doubt_missing_terms(passage, header, events or ["other"])
        if "position_consolidation" in events:
            symbols = consolidations(passage, symbols, header.day.date if header.day else None)
    _refuse_oversized_numbers(passage, name)
    checks = tuple(dict.fromkeys(passage.checks))
    warnings = tuple(dict.fromkeys(passage.warnings))
    return Memo(
        source=name,
        number=header.number,
        date=header.date,
        subject=header.subject,
        events=_all_events(events, terms),
        anticipated="ANTICIPATED" in header.topic or (undated and bool(terms)),
        update=header.update,
        references=header.references,
        status=status_of(terms, checks, warnings),
        symbols=tuple(symbols),
        terms=tuple(terms),
        checks=checks,
        warnings=warnings,
        evidence=tuple(
            sorted(dict.fromkeys(passage.evidence), key=lambda cited: (cited.page or 0, cited.line))
        ),
    )


def _has_memo_header(passage: Passage, header: Header) -> bool:
    return bool(
        header.subject and (header.number or header.symbols or _SPEAKS_OF_OPTIONS.search(passage.upper))
    )


def _sets_terms(block: Block, header: Header) -> bool:
    """A notice may head the columns of a list with the form's words."""
    named = subject_events(header.topic)
    if named and set(named) <= completeness.NOTICES and Field.MULTIPLIER not in block.fields:
        return Field.DELIVERABLE in block.fields and bool(header.symbols or block.heading)
    return Field.DELIVERABLE in block.fields or bool(header.subject or block.heading or len(block.fields) > 2)


def _terms_in_prose(passage: Passage, header: Header, retold: Retold | None) -> list[Terms]:
    terms = worthless_terms(passage, header)
    if terms or not header.symbols or "ACCELERAT" not in header.topic or not acceleration_days(passage):
        return terms
    deliverable = retold.recital.deliverable if retold and not retold.several else None
    if not deliverable or not all(isinstance(part, Cash) for part in deliverable):
        passage.doubt("The memo accelerates expirations, but its deliverable was not found.")
        deliverable = None
    return [
        bare_terms(change, header.day.date if header.day else None, deliverable) for change in header.symbols
    ]


def _terms_in_blocks(
    passage: Passage, header: Header, blocks: list[Block], events: list[Event], name: str
) -> tuple[list[Terms], bool]:
    """The terms of all blocks with their formulas, and whether their day is still open."""
    symbols = [block_symbols(passage, block, header, len(blocks) == 1) for block in blocks]
    if sum(map(len, symbols)) > limits.SYMBOLS_IN_MEMO:
        raise LimitError(
            f"{name}: one memo names more than the limit of {limits.SYMBOLS_IN_MEMO} symbols. Split it up."
        )
    equations = read_equations(passage, set(roots_of(change for changes in symbols for change in changes)))
    terms: list[Terms] = []
    undated = False
    for block, changes in zip(blocks, symbols, strict=True):
        account_for(passage, block)
        day = block_day(passage, block, header)
        undated = undated or day.open
        names = {change.symbol for change in changes}
        own = [equation for equation in equations if names.intersection(equation.roots)] or equations
        priced = list(
            dict.fromkeys(term.ticker for equation in own for term in equation.terms if term.ticker)
        )
        read = BlockTerms(passage, block, changes, priced).terms(day)
        if completeness.lacks_strike_change(block, events) and any(each.product == "option" for each in read):
            read = [replace(each, strike_divisor=None) for each in read]
        terms += read
    return with_formulas(passage, terms, equations), undated


def _completed(
    passage: Passage,
    header: Header,
    blocks: list[Block],
    terms: list[Terms],
    retold: Retold | None,
    events: list[Event],
) -> list[Terms]:
    """Add what stands outside the form, and run the checks."""
    lists = [(entry.start, entry.end) for block in blocks for entry in block.values(Field.DELIVERABLE)]
    if not any(passage.reaches_end(end) for _, end in lists):
        terms = with_derived_formulas(terms)
    terms = with_settlement(passage, with_delays(passage, terms, lists), retold)
    terms = with_acceleration(_with_strikes(passage, terms), acceleration_days(passage))
    if "cash_in_lieu_settlement" in events:
        terms = [replace(each, effective=header.date or each.effective) for each in terms]
    else:
        completeness.check_effective_date(passage, header, terms)
    unread = any(
        each.strike_divisor is None and not each.strikes and each.product == "option" for each in terms
    )
    if unread and not any(warning.code == UNREAD for warning in passage.warnings):
        passage.doubt("What happens to the strikes was not found.")
    completeness.doubt_early_end(passage, blocks, terms)
    check_announcements(passage, header, terms)
    passage.checks += [*check_terms(terms), *check_settlement(passage, terms)]
    return terms


def _with_strikes(passage: Passage, terms: list[Terms]) -> list[Terms]:
    """The table belongs to the options whose strikes change or, if none does, to all of them."""
    table = read_strike_table(passage, set(roots_of(terms)))
    if not table:
        return terms
    options = [each for each in terms if each.product == "option"]
    changed = [each for each in options if each.strike_divisor != 1 or each.strike_reduction] or options
    return [replace(each, strikes=table) if each in changed else each for each in terms]


def _all_events(events: list[Event], terms: list[Terms]) -> tuple[Event, ...]:
    implied: list[Event] = []
    if any(each.cash_in_lieu for each in terms):
        implied.append("cash_in_lieu_settlement")
    elif terms and all(
        each.deliverable and all(isinstance(part, Cash) for part in each.deliverable) for each in terms
    ):
        implied.append("cash_settlement")
    if any(each.accelerated_to for each in terms):
        implied.append("acceleration")
    named = [event for event in dict.fromkeys(events + implied) if event != "other"]
    return tuple(named) or ("other",)


def _refuse_oversized_numbers(passage: Passage, name: str) -> None:
    for warning in passage.warnings:
        if warning.code == UNREAD and (found := _OVERSIZED.search(warning.text or "")):
            number = (warning.text or "")[found.start() :].split()[0]
            raise LimitError(
                f"{name}: the number {excerpt(number, 30)} is past the limit of {limits.WHOLE_DIGITS} digits "
                f"and {limits.DECIMAL_PLACES} decimal places. Check the text against OCC's PDF."
            )
