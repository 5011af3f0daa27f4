"""Build the deliverable of a block: its items, their CUSIPs and allocations, and what is delayed."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from msgspec.structs import replace

from occadj.deliverables import kind_of, shared_ticker
from occadj.memo.claims import Consumed, FindingAt, Reader, Span, ValueRead, WorkingAmount, cut_short, unread
from occadj.memo.fields.components import ITEM_OPENING
from occadj.memo.fields.items import MADE_UP_SUFFIXES, read_items, with_tickers
from occadj.memo.fields.values import KeyedValue, Scope
from occadj.memo.form.binding import FormEntry
from occadj.memo.notation import AN_AMOUNT, DATE, ITEM_NUMBER, ROOTS, split_roots, to_date, to_decimal
from occadj.memo.passage import Passage
from occadj.memo.prose.provisions import read_delays
from occadj.model import Cash, Component, Deliverable, PendingFraction, Security, Terms
from occadj.patterns import Match, Pattern
from occadj.symbols.tickers import same_security

# The lists of items.
_DAY = rf"(?:EFFECTIVE\ |ON\ )?(?P<day>{DATE})"
_FOR_ROOTS = rf"(?:FOR\ )?(?P<roots>{ROOTS})(?:\ (?:OPTIONS|FUTURES))?"
_HEADING = Pattern(rf"(?<![^ ]) (?=\w) (?:{_DAY}[-:, ]{{1,3}})? (?:{_FOR_ROOTS}[-: ]{{1,3}})? (?=[\d$(C])")
_WORTHLESS = Pattern(r"NO(?:NE|THING|\ DELIVERABLE)\b | (?:THE\ )?[A-Z\d ]{0,60}NO\ LONGER\ CALL")
_NON_ELECTING = Pattern(r"NON-?\ ?ELECT | TO\ BE\ DETERMINED | ^TBD")
_STRAY_ITEM = Pattern(rf"(?<![^ ]){ITEM_NUMBER}\ (?:\$|CASH\ IN|[\d.,]+\ )")
_STRAY_REACH = 600

# What a sentence delays.
_CONTRACT = Pattern(
    rf"\b(?P<roots>{ROOTS})\ (?:(?:OPTIONS?|FUTURES)\b(?:\ DELIVERABLES?)?|DELIVERABLES?|EXERCISES?)"
)
_FRACTIONS = Pattern(
    r"CASH[- ]IN[- ]LIEU(?:\ OF\ (?:(?!AND\ THE|COMPONENT|PORTION).){0,50}?(?:SHARE|UNIT|WARRANT)S?)?"
)
_PUNCTUATION = str.maketrans(",/()", "    ")
_PART_OF = Pattern(r"COMPONENT|PORTION|CASH")
_ALL_SECURITIES = Pattern(
    r"(?:STOCK|SHARES?|SECURITY|SECURITIES)\ (?:AND\ [A-Z ]{0,12})?(?:COMPONENT|PORTION)"
)


def read_deliverables(
    passage: Passage, entry: FormEntry, roots: Collection[str], known: Sequence[str]
) -> Reader[list[tuple[Scope, Deliverable | None]]]:
    """Read a deliverable field: one list, or one for each root or date. An unread list is None.

    `known` holds the tickers that the memo uses elsewhere.
    """
    if passage.reaches_end(entry.end):
        yield cut_short("deliverable, which may go on", (entry.start, entry.end))
    headings = _headings(passage, entry.start, entry.end, roots)
    lists = []
    if not headings:
        lists.append(
            (Scope(), (yield from _read_list(passage, entry.start, entry.end, roots=roots, known=known)))
        )
    for heading, stop in zip(headings, [*(later.start() for later in headings[1:]), entry.end], strict=False):
        scope = Scope(tuple(split_roots(heading["roots"] or "")), to_date(heading["day"] or ""))
        lists.append((scope, (yield from _read_list(passage, heading.end(), stop, roots=roots, known=known))))
    stray = _STRAY_ITEM.search(passage.masked, entry.end, min(entry.rest_end, entry.end + _STRAY_REACH))
    if stray and not any(first in passage.body[entry.end : stray.end()] for first in (" 1) ", "(1) ")):
        yield unread("An item stands apart from the deliverable.", (stray.start(), stray.start() + 120))
    return lists


def with_identifiers(
    deliverable: Deliverable,
    cusips: list[KeyedValue],
    allocations: list[KeyedValue],
    roots: Collection[str],
) -> Reader[Deliverable]:
    """The deliverable with each security's CUSIP and settlement allocation."""
    securities = [part for part in deliverable if isinstance(part, Security)]
    parts = []
    for part in deliverable:
        if isinstance(part, Security):
            cusip = yield from _value_for("cusip", part, securities, listed=cusips, roots=roots)
            share = yield from _value_for("allocation", part, securities, listed=allocations, roots=())
            part = replace(part, cusip=cusip, allocation=Decimal(share.rstrip(" %")) if share else None)
        parts.append(part)
    return tuple(parts)


def flag_undelivered_tickers(
    listed: list[KeyedValue], deliverables: list[Deliverable], roots: Collection[str]
) -> Iterator[FindingAt]:
    """Flag a CUSIP or allocation for a ticker that is not delivered: an item may have been missed."""
    tickers = {
        part.ticker for deliverable in deliverables for part in deliverable if not isinstance(part, Cash)
    }
    for item in listed:
        key = item.ticker
        if not key or key in roots or is_kind(key):
            continue
        if not any(same_security(key, ticker) for ticker in tickers if ticker):
            yield unread(
                f"{key} is listed, but is no part of the deliverable as read.", (item.start, item.end)
            )


def is_kind(key: str) -> bool:
    """Whether a key names a kind of component, not a ticker."""
    return key in ("CASH", "RIGHTS", "RIGHT", "WARRANTS", "WARRANT", "UNITS", "SHARES", "COMMON")


def with_delays(passage: Passage, terms: list[Terms], deliverable_spans: list[Span]) -> Reader[list[Terms]]:
    """Mark the components whose settlement the prose delays, and flag a delay that fits none."""
    if "DELAY" not in passage.body:
        return terms
    for start, end in read_delays(passage, deliverable_spans):
        words = passage.body[start:end]
        named = {root for found in _CONTRACT.finditer(words) for root in split_roots(found["roots"])}
        meant = [each.deliverable for each in terms if each.symbol in named or each.previous_symbol in named]
        understood = not passage.reaches_end(end) or bool(named)
        delays_any = False
        for index, each in enumerate(terms):
            if each.deliverable and (not meant or each.deliverable in meant):
                delayed = _delayed_parts(each, words)
                delays_any = delays_any or any(delayed)
                parts = zip(each.deliverable, delayed, strict=True)
                terms[index] = replace(
                    each, deliverable=tuple(replace(p, delayed=p.delayed or h) for p, h in parts)
                )
        if not (understood and delays_any) and any(each.deliverable for each in terms):
            yield unread("What is delayed was not understood.", (start, end))
    return terms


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
    return body.startswith(("1)", "(1)", "1. "), start) or bool(ITEM_OPENING.match(body, start, stop))


def _read_list(
    passage: Passage, start: int, end: int, roots: Collection[str], known: Sequence[str]
) -> Reader[Deliverable | None]:
    items = read_items(passage, start, end, {*known, *roots})
    yield from (Consumed((item.start, item.notes_start or item.end)) for item in items)
    not_understood = [item for item in items if item.component is None]
    if not_understood and _WORTHLESS.match(passage.body, start, end):
        yield ValueRead("deliverable", "nothing", (start, end))
        return ()
    for item in not_understood:
        if _NON_ELECTING.search(passage.body[item.start : item.end]):
            yield unread(
                "The memo does not say yet what is delivered; a later one will.", (item.start, item.end)
            )
        else:
            yield unread(item.problem, (item.start, item.end))
    if not_understood:
        return None
    components = yield from with_tickers(passage, items, known)
    for item, component in zip(items, components, strict=True):
        if isinstance(component, Security | PendingFraction) and component.ticker is None:
            yield unread("No ticker was found for an item of the deliverable.", (item.start, item.end))
        elif _has_the_shares_ticker(component, roots) and not shared_ticker(components):
            yield unread("The ticker of this item is that of the shares.", (item.start, item.end))
            return None
        if isinstance(component, Cash):
            for found in AN_AMOUNT.finditer(passage.body, item.start, item.notes_start or item.end):
                yield WorkingAmount(to_decimal(found["amount"]), found.span())
        yield ValueRead("deliverable", component, (item.start, item.end))
    return components


def _has_the_shares_ticker(component: Component, roots: Collection[str]) -> bool:
    if not isinstance(component, Security):
        return False
    return kind_of(component) in MADE_UP_SUFFIXES and component.ticker in roots


def _value_for(
    field: str,
    security: Security,
    securities: list[Security],
    listed: list[KeyedValue],
    roots: Collection[str],
) -> Reader[str | None]:
    found = [item for item in listed if item.ticker and _is_key_of(item, security, securities)]
    if not found:
        bare = [item for item in listed if not item.ticker or item.ticker in roots]
        tickers = list(dict.fromkeys(other.ticker for other in securities))
        if len(tickers) == 1:
            found = bare
        elif len(bare) == len(tickers) == len(listed):
            found = [bare[tickers.index(security.ticker)]]
    if len({item.value for item in found}) > 1:
        yield unread(
            f"More than one {field} is given for {security.ticker}.", (found[0].start, found[-1].end)
        )
        return None
    if found:
        yield ValueRead(
            field, f"{security.ticker}: {found[0].value or 'null'}", (found[0].start, found[0].end)
        )
    return found[0].value if found else None


def _is_key_of(item: KeyedValue, security: Security, securities: list[Security]) -> bool:
    """Whether a listed value is that of this security.

    `ABC Rights: …` names the rights, not the shares whose ticker is ABC.
    """
    key = item.ticker or ""
    kind = (item.kind or (key if is_kind(key) else "")).removesuffix("S")
    if kind in ("RIGHT", "WARRANT"):
        of_kind = [other for other in securities if kind in (other.security_type or "").upper()]
        if len(of_kind) == 1:
            return of_kind[0] is security
    return same_security(key, security.ticker or "")


def _delayed_parts(terms: Terms, words: str) -> list[bool]:
    """For each component of the deliverable, whether these words delay it."""
    deliverable = terms.deliverable or ()
    rest = _CONTRACT.sub(" ", words)
    tickers = sorted(
        (p.ticker for p in deliverable if not isinstance(p, Cash) and p.ticker), key=len, reverse=True
    )
    whole = not _PART_OF.search(rest)
    rest = f" {_FRACTIONS.sub(' ', rest)} ".translate(_PUNCTUATION)
    named = set()
    for ticker in tickers:
        if f" {ticker} " in rest:
            named.add(ticker)
            rest = rest.replace(f" {ticker} ", " _ ")
    # "Settlement of the WAB shares" is not the whole deliverable, though it names no "component".
    names_shares = bool(named) and ("_ SHARES" in rest or "_ COMMON" in rest)
    whole = whole and not names_shares
    return [whole or _is_named(part, rest, named) for part in deliverable]


def _is_named(part: Component, words: str, tickers: set[str]) -> bool:
    if isinstance(part, PendingFraction):
        return True
    if isinstance(part, Cash):
        return " CASH " in words
    kind = (part.security_type or "").upper()
    by_kind = any(word in words and word in kind for word in ("WARRANT", "RIGHT"))
    among_all = not tickers and bool(_ALL_SECURITIES.search(words))
    return part.ticker in tickers or by_kind or among_all
