"""Read a memo's header (number, dates and subject), and the symbol changes there or in any other place."""

import datetime

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.claims import Consumed, Reader, Span, SymbolRemains, ValueRead, unread
from occadj.memo.fields import symbols
from occadj.memo.fields.subject import SUBJECT_PHRASE, correct_typos, subject_extent
from occadj.memo.fields.values import FormDate, read_date
from occadj.memo.form.binding import FormEntry
from occadj.memo.form.blocks import Block, consumed_spans, product_named
from occadj.memo.form.labels import Field
from occadj.memo.notation import A_DATE, ROOT, ROOTS, skip, split_roots, to_date, word_before
from occadj.memo.passage import Passage
from occadj.model import Product, SymbolChange
from occadj.patterns import Match, Pattern

# Symbol changes.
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

# Memo numbers, and the mark of an update.
_MEMO_NUMBER = r"\d{4,6}\b(?![.,/-]\d)"
_HASH_NUMBER = Pattern(rf"\#\ ?(?P<number>{_MEMO_NUMBER})")
_OCC_ID = Pattern(rf"OCC\ (?:MEMO\ )?(?:ID|NUMBER|NO\.)\ ?:\ ?\#?(?P<number>{_MEMO_NUMBER})")
# Without its "#", a number that could be a year is none.
_CITED = rf"(?:\#\ ?|(?!(?:19|20)\d\d\b)){_MEMO_NUMBER}"
_CITATION = Pattern(rf"""
    MEMO(?:S|RANDUM|RANDA)?,?\ ? (?:NOS?\.?\ |NUMBERS?\ )? {_CITED}
    (?: (?:,?\ AND\ |\ ?[,/&]\ ?|\ ) {_CITED} ){{0,30}}
""")
_DIGITS = Pattern(r"\d+")
_UPDATE = Pattern(r"\b(?:UPDATED?|CORRECTION|CORRECTED|REVISED|REPOST)\b")
_RESTATED_HEAD = 300
_TRAILER_REACH = 60


class Header(Struct, frozen=True):
    """What stands above the form.

    `subject` is as printed, and `topic` is the same in capitals, with typing errors corrected. `day` is the
    effective date under the subject.
    """

    number: int | None
    date: datetime.date | None
    subject: str | None
    topic: str
    symbols: list[SymbolChange]
    day: FormDate | None
    update: bool
    references: tuple[int, ...]
    subject_span: Span
    end: int

    @property
    def effective(self) -> datetime.date | None:
        """The effective date under the subject, if the header gives one."""
        return self.day.date if self.day else None


def likely_product(root: str | None) -> Product:
    """The product that a root's spelling suggests: "ABC1D" is a future."""
    return "future" if root and _FUTURES_ROOT.fullmatch(root) else "option"


def read_symbol_changes(
    passage: Passage, entries: list[FormEntry], product: Product | None
) -> Reader[list[SymbolChange]]:
    """Read the changes in symbol fields. A list under "New Symbols" pairs with the one before it."""
    changes: list[SymbolChange] = []
    listed = 0
    for entry in entries:
        named = product_named(entry.label.spelling) or product
        for phrase in symbols.read_symbol_phrases(passage, entry.start, entry.end):
            old, new = phrase.roots, phrase.new
            if new is None and entry.label.spelling.startswith("NEW") and listed:
                earlier, changes = changes[-listed:], changes[:-listed]
                old, new, named = [change.symbol for change in earlier], phrase.roots, earlier[0].product
            found = yield from _pair(phrase, old, old if new is None else new, named)
            listed = len(found) if new is None else 0
            changes += found
    return list(dict.fromkeys(changes))


def changes_in_prose(passage: Passage) -> Reader[list[SymbolChange]]:
    """Read the changes in sentences such as "The option symbol VXX will not change"."""
    changes = []
    for cue in _IN_PROSE.finditer(passage.body):
        for phrase in symbols.read_symbol_phrases(passage, cue.end(), len(passage.body)):
            if phrase.new:
                changes += yield from _pair(phrase, phrase.roots, phrase.new, product_named(cue["product"]))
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


def read_header(passage: Passage, block: Block) -> Reader[Header]:
    """Read the header from its block of entries."""
    end = max((entry.end for entry in block.entries), default=0)
    start, stop = _subject_span(passage, block)
    subject = passage.words[start:stop].strip(" -:") or None
    if subject:
        yield ValueRead("subject", subject, (start, stop))
    topic = correct_typos(passage.body[start:stop].strip(" -:"))
    date, day = yield from _dates(passage, block, start if subject else None)
    number = yield from _own_number(passage, start if subject else 0)
    labelled = yield from read_symbol_changes(passage, block.values(Field.SYMBOLS), None)
    symbols = labelled or _changes_in_subject(topic)
    update = bool(
        subject and _UPDATE.search(passage.body, _after_the_name(passage, start, stop), end + _TRAILER_REACH)
    )
    yield from (Consumed((0, stop)), *consumed_spans(passage, block))
    references = yield from _references(passage, number)
    return Header(
        number=number,
        date=date,
        subject=subject,
        topic=topic,
        symbols=symbols,
        day=day,
        update=update,
        references=references,
        subject_span=(start, stop),
        end=end,
    )


def _pair(
    phrase: symbols.SymbolPhrase,
    old: list[str | None],
    new: list[str | None],
    product: Product | None,
) -> Reader[list[SymbolChange]]:
    if phrase.stays and old != new:
        before, after = ("/".join(map(str, roots)) for roots in (old, new))
        yield SymbolRemains(before, after, (phrase.start, phrase.end))
    if new == [None]:
        new = new * len(old)
    if len(old) != len(new):
        if phrase.new is not None:
            yield unread("The old and new symbols do not pair up.", (phrase.start, phrase.end))
        old = new
    changes = [_change(after, before, product, phrase.day) for before, after in zip(old, new, strict=True)]
    for change in changes:
        was = f" (was {change.previous_symbol})" if change.previous_symbol else ""
        yield ValueRead("symbol", f"{change.symbol or 'null'}{was}", (phrase.start, phrase.end))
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


def _subject_span(passage: Passage, block: Block) -> tuple[int, int]:
    """The span of the subject. Without its label, it is an event phrase before the first symbol label."""
    if labelled := block.values(Field.SUBJECT):
        return labelled[0].start, labelled[0].end
    if restated := _occ_id(passage):
        start = skip(passage.body, restated.end())
        labels = [entry.label.start for entry in block.entries if entry.label.start > start]
        return start, subject_extent(
            passage, start, min(labels, default=len(passage.body)), stacked=not labels
        )
    symbols = block.fields.get(Field.SYMBOLS)
    if not symbols:
        return 0, 0
    stop = symbols[0].label.start
    start = max((entry.end for entry in block.entries if entry.end < stop), default=0)
    if number := _HASH_NUMBER.match(passage.body, start):
        start = number.end()
    if dated := A_DATE.match(passage.body, skip(passage.body, start)):
        start = dated.end()
    return (skip(passage.body, start), stop) if SUBJECT_PHRASE.search(passage.body, start, stop) else (0, 0)


def _occ_id(passage: Passage) -> Match | None:
    """Find OCC's memo number in an exchange's restatement, where it stands just before the subject."""
    return _OCC_ID.search(passage.body, 0, _RESTATED_HEAD)


def _dates(
    passage: Passage, block: Block, subject_start: int | None
) -> Reader[tuple[datetime.date | None, FormDate | None]]:
    """The memo's own date, which stands before the subject, and the event's, which stands after it."""
    date, day = None, None
    for entry in block.values(Field.DATE):
        found = read_date(passage, entry.start, entry.end)
        if subject_start is None:
            own = (
                entry.label.spelling == "DATE"
                and entry is block.entries[0]
                and entry.rest_end > entry.end + 1
            )
        else:
            own = entry.start < subject_start
        if own:
            date = found.date
            yield ValueRead("date", date, (entry.start, entry.end))
            if date is None:
                yield unread("The memo's date was not understood.", (entry.label.start, entry.end))
        elif entry is block.entries[0] and entry.label.start < (subject_start or 0):
            yield unread("The header's labels and values do not pair up.", (entry.label.start, entry.end))
        else:
            day = found
    if date is None and subject_start and (dated := A_DATE.search(passage.body, 0, subject_start)):
        is_its_own = subject_start - dated.end() <= len(" SUBJECT: ") or _occ_id(passage)
        date = to_date(dated[0]) if is_its_own else None
    return date, day


def _own_number(passage: Passage, subject_start: int) -> Reader[int | None]:
    """The memo's number: the first that no sentence cites."""
    if restated := _occ_id(passage):
        yield ValueRead("number", restated["number"], restated.span())
        return int(restated["number"])
    for found in _HASH_NUMBER.finditer(passage.upper):
        before = word_before(passage.upper, found.start())
        cited = before.startswith(("MEMO", "AND", "SEE", "(")) or before.endswith((",", "/", "&", "NO."))
        at_the_top = found.start() < max(subject_start, 30) and "SEE " not in passage.upper[: found.start()]
        stands_apart = not cited and not passage.upper.startswith((")", ".", ","), found.end())
        if (at_the_top or stands_apart) and not passage.may_be_cut_at(found.end()):
            yield ValueRead("number", found["number"], found.span())
            return int(found["number"])
    return None


def _changes_in_subject(subject: str) -> list[SymbolChange]:
    """Roots that a subject names without a label: in brackets, or as "A became B"."""
    changes = []
    for found in _IN_SUBJECT.finditer(subject):
        if found["old"]:
            changes.append(_change(found["new"], found["old"]))
        elif found["leading"] or any(character.isdigit() for character in found[0]):
            changes += [_change(root, None) for root in split_roots(found["leading"] or found["bracketed"])]
    return changes


def _after_the_name(passage: Passage, start: int, stop: int) -> int:
    phrase = SUBJECT_PHRASE.search(passage.body, start, stop)
    return phrase.end() if phrase else stop


def _references(passage: Passage, own: int | None) -> Reader[tuple[int, ...]]:
    numbers: dict[int, None] = {}
    for citation in _CITATION.finditer(passage.body):
        for number in map(int, (digits[0] for digits in _DIGITS.finditer(citation[0]))):
            if number != own and number not in numbers and not passage.may_be_cut_at(citation.end()):
                numbers[number] = None
                yield ValueRead("references", number, citation.span())
    return tuple(numbers)
