"""The deliverable field: one list of items, or one for each root or day."""

from collections.abc import Collection, Sequence

from occadj.claims.base import Cut, Gap, Reader, Taken, Value
from occadj.claims.figures import Working
from occadj.deliverables import kind_of, shared_ticker
from occadj.model import Cash, Component, Deliverable, PendingFraction, Security
from occadj.parsing.form.binding import Entry
from occadj.parsing.notation import AN_AMOUNT, DATE, ITEM_NUMBER, ROOTS, split_roots, to_date, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.components import OPENING
from occadj.parsing.values.item_tickers import STAND_IN_SUFFIXES, with_tickers
from occadj.parsing.values.items import read_items
from occadj.parsing.values.scopes import Scope
from occadj.patterns import Match, Pattern

_DAY = rf"(?:EFFECTIVE\ |ON\ )?(?P<day>{DATE})"
_FOR_ROOTS = rf"(?:FOR\ )?(?P<roots>{ROOTS})(?:\ (?:OPTIONS|FUTURES))?"
_HEADING = Pattern(rf"(?<![^ ]) (?=\w) (?:{_DAY}[-:, ]{{1,3}})? (?:{_FOR_ROOTS}[-: ]{{1,3}})? (?=[\d$(C])")
_WORTHLESS = Pattern(r"NO(?:NE|THING|\ DELIVERABLE)\b | (?:THE\ )?[A-Z\d ]{0,60}NO\ LONGER\ CALL")
_NON_ELECTING = Pattern(r"NON-?\ ?ELECT | TO\ BE\ DETERMINED | ^TBD")
_STRAY_ITEM = Pattern(rf"(?<![^ ]){ITEM_NUMBER}\ (?:\$|CASH\ IN|[\d.,]+\ )")
_STRAY_REACH = 600


def read_deliverables(
    passage: Passage, entry: Entry, roots: Collection[str], known: Sequence[str]
) -> Reader[list[tuple[Scope, Deliverable | None]]]:
    if passage.reaches_end(entry.end):
        yield Cut("deliverable, which may go on", (entry.start, entry.end))
    headings = _headings(passage, entry.start, entry.end, roots)
    lists = []
    if not headings:
        lists.append((Scope(), (yield from _read_list(passage, entry.start, entry.end, roots, known))))
    for heading, stop in zip(headings, [*(later.start() for later in headings[1:]), entry.end], strict=False):
        scope = Scope(tuple(split_roots(heading["roots"] or "")), to_date(heading["day"] or ""))
        lists.append((scope, (yield from _read_list(passage, heading.end(), stop, roots, known))))
    stray = _STRAY_ITEM.search(passage.masked, entry.end, min(entry.rest_end, entry.end + _STRAY_REACH))
    if stray and not any(first in passage.body[entry.end : stray.end()] for first in (" 1) ", "(1) ")):
        yield Gap("An item stands apart from the deliverable.", (stray.start(), stray.start() + 120))
    return lists


def _headings(passage: Passage, start: int, end: int, roots: Collection[str]) -> list[Match]:
    """The roots or days that head each list. If the first list has none, there are none."""
    body = passage.body
    first_word = body[start:end].partition(" ")[0]
    if first_word in ("1)", "CASH") or first_word[0] == "$" or first_word.isdigit():
        return []
    headings = [
        found
        for found in _HEADING.finditer(passage.masked, start, end)
        if found[0]
        and all(root in roots for root in split_roots(found["roots"] or ""))
        and _opens_a_list(body, found.end(), end)
    ]
    return headings if headings and headings[0].start() == start else []


def _opens_a_list(body: str, start: int, stop: int) -> bool:
    return body.startswith(("1)", "(1)", "1. "), start) or bool(OPENING.match(body, start, stop))


def _read_list(
    passage: Passage, start: int, end: int, roots: Collection[str], known: Sequence[str]
) -> Reader[Deliverable | None]:
    items = read_items(passage, start, end, {*known, *roots})
    yield from (Taken((item.start, item.remarks or item.end)) for item in items)
    unread = [item for item in items if item.component is None]
    if unread and _WORTHLESS.match(passage.body, start, end):
        yield Value("deliverable", "nothing", (start, end))
        return ()
    for item in unread:
        if _NON_ELECTING.search(passage.body[item.start : item.end]):
            yield Gap(
                "The memo does not say yet what is delivered; a later one will.", (item.start, item.end)
            )
        else:
            yield Gap(item.problem, (item.start, item.end))
    if unread:
        return None
    components = yield from with_tickers(passage, items, known)
    for item, component in zip(items, components, strict=True):
        if isinstance(component, Security | PendingFraction) and component.ticker is None:
            yield Gap("No ticker was found for an item of the deliverable.", (item.start, item.end))
        elif _has_the_shares_ticker(component, roots) and not shared_ticker(components):
            yield Gap("The ticker of this item is that of the shares.", (item.start, item.end))
            return None
        if isinstance(component, Cash):
            for found in AN_AMOUNT.finditer(passage.body, item.start, item.remarks or item.end):
                yield Working(to_decimal(found["amount"]), found.span())
        yield Value("deliverable", component, (item.start, item.end))
    return components


def _has_the_shares_ticker(component: Component, roots: Collection[str]) -> bool:
    if not isinstance(component, Security):
        return False
    return kind_of(component) in STAND_IN_SUFFIXES and component.ticker in roots
