"""Terms that memos give in sentences only: worthless shares and accelerated expirations."""

import datetime

from msgspec.structs import replace

from occadj.checks.figures import compare
from occadj.model import Deliverable, Product, SymbolChange, Terms
from occadj.money import HUNDRED
from occadj.parsing.form.blocks import product_named
from occadj.parsing.notation import A_DATE, DATE, ROOTS, sentence_end, sentence_start, split_roots, to_date
from occadj.parsing.passage import Passage
from occadj.parsing.terms.header import Header
from occadj.parsing.terms.symbol_changes import changes_in_prose, likely_product
from occadj.patterns import Pattern
from occadj.symbols.roots import looks_adjusted

_WORTHLESS = Pattern(r"NO\ LONGER\ CALL\ FOR\ (?:THE\ )?DELIVERY")
_WHOLE_STRIKE = Pattern(r"(?:FULL|ENTIRE)\ (?:AGGREGATE\ )?(?:STRIKE|EXERCISE) | WORTHLESS | CANCELL?ED")
_OTHER_PARTS = Pattern(r"\b2\)\ | COMPONENT | REMAINING | CONTINUE\ TO\ (?!SETTLE)")
_EXISTING = Pattern(rf"EXISTING\ (?P<roots>{ROOTS})\ (?:OPTIONS|FUTURES)")
_CUTOFF = Pattern(rf"DATES\ ARE\ AFTER\ (?P<day>{DATE})")
_ADVANCED = Pattern(
    r"(?:ADVANCED|ACCELERATED)\ TO\ (?:[A-Z]{3,6}DAY,?\ )? | NEW\ (?:EXPIRATION|MATURITY)\ DATE:?\ ?"
)


def worthless_sentence(passage: Passage) -> tuple[int, int] | None:
    """The sentence by which options stop delivering anything."""
    body = passage.body
    found = _WORTHLESS.search(body) if "NO LONGER" in body else None
    if not found or not _WHOLE_STRIKE.search(body):
        return None
    start, end = sentence_start(body, found.start()), sentence_end(body, found.end())
    passage.cite("deliverable", "nothing", start, end)
    if passage.reaches_end(end):
        passage.doubt("The text ends inside the deliverable, which may go on.", start, end)
    return start, end


def doubt_if_adjusted(passage: Passage, changes: list[SymbolChange]) -> None:
    """An adjusted root may deliver other things besides the shares that were cancelled."""
    if any(
        change.product == "option" and looks_adjusted(change.symbol or "?") for change in changes
    ) and _OTHER_PARTS.search(passage.body):
        passage.doubt("Whether anything else is still delivered was not read.")


def worthless_terms(passage: Passage, header: Header) -> list[Terms]:
    body = passage.body
    sentence = worthless_sentence(passage)
    if not sentence:
        return []
    start, end = max(sentence[0], header.end), sentence[1]
    existing = _EXISTING.search(body, start, end)
    roots = split_roots(existing["roots"]) if existing else []
    changes = header.symbols or changes_in_prose(passage)
    changes = changes or [SymbolChange(symbol=root, product=likely_product(root)) for root in roots]
    doubt_if_adjusted(passage, changes)
    dated = A_DATE.search(body, start, end)
    day = to_date(dated[0]) if dated else header.day.date if header.day else None
    if dated:
        passage.cite("effective", day, *dated.span())
    return [bare_terms(change, day, ()) for change in changes]


def bare_terms(change: SymbolChange, day: datetime.date | None, deliverable: Deliverable | None) -> Terms:
    return Terms(
        symbol=change.symbol,
        previous_symbol=change.previous_symbol,
        product=change.product,
        effective=change.effective or day,
        multiplier=HUNDRED,
        assumed=("multiplier",),
        deliverable=deliverable,
    )


def acceleration_days(passage: Passage) -> dict[Product, datetime.date]:
    body = passage.body
    days: dict[Product, datetime.date] = {}
    if not any(cue in body for cue in ("ADVANCED TO", "ACCELERATED TO", "NEW EXPIRATION", "NEW MATURITY")):
        return days
    for cue in _ADVANCED.finditer(body):
        dated = A_DATE.match(body, cue.end())
        day = to_date(dated[0]) if dated and not passage.may_be_cut_at(dated.end()) else None
        if dated is None or day is None:
            if passage.reaches_end(cue.end() + len("SEPTEMBER 30, 2020")) or dated:
                passage.doubt("The new expiration date was not read.", cue.start(), cue.end() + 30)
            continue
        sentence = body[sentence_start(body, cue.start()) : cue.end()]
        product = "future" if "MATURITY" in cue[0] else product_named(sentence) or "option"
        if (cutoff := _CUTOFF.search(sentence)) and (after := to_date(cutoff["day"])):
            passage.checks.append(compare("acceleration_date", "the new expiration", str(day), str(after)))
        if product in days:
            passage.checks.append(
                compare("acceleration_date", "the new expiration", str(day), str(days[product]))
            )
        else:
            days[product] = day
            passage.cite("accelerated_to", day, cue.start(), dated.end())
    return days


def with_acceleration(terms: list[Terms], days: dict[Product, datetime.date]) -> list[Terms]:
    return [replace(each, accelerated_to=days.get(each.product)) for each in terms] if days else terms
