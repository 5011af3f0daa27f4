"""Terms that memos give in sentences only: worthless shares and accelerated expirations."""

import datetime

from occadj.claims.base import Gap, Reader, Value
from occadj.claims.figures import NewExpiration
from occadj.model import Cash, Deliverable, SymbolChange, Terms
from occadj.money import HUNDRED
from occadj.parsing.notation import A_DATE, ROOTS, split_roots, to_date
from occadj.parsing.passage import Passage
from occadj.parsing.prose.acceleration import read_acceleration
from occadj.parsing.prose.recital import Retold
from occadj.parsing.prose.worthless import doubt_if_adjusted, worthless_sentence
from occadj.parsing.terms.header import Header
from occadj.parsing.terms.symbol_changes import changes_in_prose, likely_product
from occadj.patterns import Pattern

_EXISTING = Pattern(rf"EXISTING\ (?P<roots>{ROOTS})\ (?:OPTIONS|FUTURES)")


def terms_without_form(passage: Passage, header: Header, retold: Retold | None) -> Reader[list[Terms]]:
    terms = yield from _worthless_terms(passage, header)
    if terms or not _only_accelerates(passage, header):
        return terms
    deliverable = retold.recital.deliverable if retold and not retold.several else None
    if not deliverable or not all(isinstance(part, Cash) for part in deliverable):
        yield Gap("The memo accelerates expirations, but its deliverable was not found.")
        deliverable = None
    day = header.day.date if header.day else None
    return [_bare_terms(change, day, deliverable) for change in header.symbols]


def _only_accelerates(passage: Passage, header: Header) -> bool:
    if not header.symbols or "ACCELERAT" not in header.topic:
        return False
    return any(isinstance(claim, NewExpiration) for claim in read_acceleration(passage))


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
    yield from doubt_if_adjusted(passage, changes)
    dated = A_DATE.search(body, start, end)
    day = to_date(dated[0]) if dated else header.day.date if header.day else None
    if dated:
        yield Value("effective", day, dated.span())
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
