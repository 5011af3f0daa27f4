"""The deliverable field: one list of items, or one for each root or day."""

from collections.abc import Collection, Iterator, Sequence

from msgspec.structs import replace

from occadj.deliverables import describe_component
from occadj.model import Component, Deliverable, PendingFraction, Security
from occadj.parsing.form.binding import Entry
from occadj.parsing.notation import DATE, ITEM_NUMBER, ROOTS, split_roots, to_date
from occadj.parsing.passage import Passage
from occadj.parsing.values.components import OPENING
from occadj.parsing.values.items import Listed, read_items
from occadj.parsing.values.scopes import Scope
from occadj.patterns import Match, Pattern
from occadj.symbols.tickers import same_security

_DAY = rf"(?:EFFECTIVE\ |ON\ )?(?P<day>{DATE})"
_FOR_ROOTS = rf"(?:FOR\ )?(?P<roots>{ROOTS})(?:\ (?:OPTIONS|FUTURES))?"
_HEADING = Pattern(rf"(?<![^ ]) (?=\w) (?:{_DAY}[-:, ]{{1,3}})? (?:{_FOR_ROOTS}[-: ]{{1,3}})? (?=[\d$(C])")
_WORTHLESS = Pattern(r"NO(?:NE|THING|\ DELIVERABLE)\b | (?:THE\ )?[A-Z\d ]{0,60}NO\ LONGER\ CALL")
_NON_ELECTING = Pattern(r"NON-?\ ?ELECT | TO\ BE\ DETERMINED | ^TBD")
_STRAY_ITEM = Pattern(rf"(?<![^ ]){ITEM_NUMBER}\ (?:\$|CASH\ IN|[\d.,]+\ )")
_NAMES_NO_COMPANY = Pattern(
    r"(?:\d|FRACTIONAL|\bAN?|NEW\)?)\ (?:COMMON|ORDINARY|CLASS|SHARE|UNIT|AD[SR]|AMERICAN)"
)
_STRAY_REACH = 600
_KINDS = ("WARRANT", "RIGHT", "PREFERRED", "DEPOSITARY", "UNIT")


def read_deliverables(
    passage: Passage, entry: Entry, roots: Collection[str], known: Sequence[str]
) -> Iterator[tuple[Scope, Deliverable | None]]:
    if passage.reaches_end(entry.end):
        passage.doubt("The text ends inside the deliverable, which may go on.", entry.start, entry.end)
    headings = _headings(passage, entry.start, entry.end, roots)
    if not headings:
        yield Scope(), _read_list(passage, entry.start, entry.end, roots, known)
    for heading, stop in zip(headings, [*(later.start() for later in headings[1:]), entry.end], strict=False):
        scope = Scope(tuple(split_roots(heading["roots"] or "")), to_date(heading["day"] or ""))
        yield scope, _read_list(passage, heading.end(), stop, roots, known)
    stray = _STRAY_ITEM.search(passage.masked, entry.end, min(entry.rest_end, entry.end + _STRAY_REACH))
    if stray and not any(first in passage.body[entry.end : stray.end()] for first in (" 1) ", "(1) ")):
        passage.doubt("An item stands apart from the deliverable.", stray.start(), stray.start() + 120)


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
        and (body.startswith(("1)", "(1)", "1. "), found.end()) or OPENING.match(body, found.end(), end))
    ]
    return headings if headings and headings[0].start() == start else []


def _read_list(
    passage: Passage, start: int, end: int, roots: Collection[str], known: Sequence[str]
) -> Deliverable | None:
    items = read_items(passage, start, end, {*known, *roots})
    unread = [item for item in items if item.component is None]
    if unread and _WORTHLESS.match(passage.body, start, end):
        passage.cite("deliverable", "nothing", start, end)
        return ()
    for item in unread:
        if _NON_ELECTING.search(passage.body[item.start : item.end]):
            passage.doubt(
                "The memo does not say yet what is delivered; a later one will.", item.start, item.end
            )
        else:
            passage.doubt(item.problem, item.start, item.end)
    if unread:
        return None
    components = with_tickers(passage, items, known)
    for item, component in zip(items, components, strict=True):
        if isinstance(component, Security | PendingFraction) and component.ticker is None:
            passage.doubt("No ticker was found for an item of the deliverable.", item.start, item.end)
        if passage.explain:
            passage.cite("deliverable", describe_component(component), item.start, item.end)
    return components


def with_tickers(passage: Passage, items: list[Listed], known: Sequence[str]) -> Deliverable:
    """Fill in the tickers that items leave out, from those that the memo uses elsewhere."""
    parts = [item.component for item in items if item.component]
    named = [part.ticker for part in parts if isinstance(part, Security | PendingFraction) and part.ticker]
    spare = _distinct(
        [ticker for ticker in known if not any(same_security(ticker, other) for other in named)]
    )
    unnamed = [index for index, part in enumerate(parts) if isinstance(part, Security) and not part.ticker]
    if len(unnamed) == len(spare):
        for index, ticker in zip(unnamed, spare, strict=True):
            parts[index] = replace(parts[index], ticker=ticker)
        spare = []
    for index, part in enumerate(parts):
        if isinstance(part, PendingFraction):
            words = passage.body[items[index].start : items[index].end]
            parts[index] = replace(part, ticker=_fraction_ticker(part, words, parts, spare))
    return tuple(parts)


def _fraction_ticker(
    fraction: PendingFraction, words: str, parts: list[Component], spare: list[str]
) -> str | None:
    """A fraction may name its security by kind ("fractional warrants") or by company."""
    securities = [part for part in parts if isinstance(part, Security) and part.ticker]
    kinds = [kind for kind in _KINDS if kind in words]
    of_kind = [
        part for part in securities if any(kind in (part.security_type or "").upper() for kind in kinds)
    ]
    if not of_kind and {"WARRANT", "RIGHT"}.intersection(kinds):
        # Rights or warrants, none of them whole: the shares' ticker is not theirs.
        own = fraction.ticker and not any(
            part.ticker == fraction.ticker and part.security_type for part in securities
        )
        return fraction.ticker if own else spare[0] if len(spare) == 1 else None
    if fraction.ticker:
        same = [part for part in of_kind + securities if same_security(part.ticker or "", fraction.ticker)]
        related = [part for part in of_kind if (part.ticker or "").startswith(fraction.ticker)]
        matches = related if len(related) == 1 and not set(same) & set(of_kind) else same
        return matches[0].ticker if matches else fraction.ticker
    by_name = [
        part for part in of_kind or securities if part.name and f" {part.name.upper().split()[0]}" in words
    ]
    nameless = securities if not spare and _NAMES_NO_COMPANY.search(words) else []
    for candidates in (by_name, of_kind, nameless):
        if len(candidates) == 1:
            return candidates[0].ticker
    return spare[0] if len(spare) == 1 else None


def _distinct(tickers: list[str]) -> list[str]:
    return [
        ticker
        for index, ticker in enumerate(tickers)
        if not any(same_security(ticker, earlier) for earlier in tickers[:index])
    ]
