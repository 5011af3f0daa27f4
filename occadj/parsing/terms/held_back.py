"""Mark the components whose settlement the prose delays."""

from msgspec.structs import replace

from occadj.claims.base import Gap, Reader, Span
from occadj.model import Cash, Component, PendingFraction, Terms
from occadj.parsing.notation import ROOTS, split_roots
from occadj.parsing.passage import Passage
from occadj.parsing.prose.delays import read_delays
from occadj.patterns import Pattern

_CONTRACT = Pattern(
    rf"\b(?P<roots>{ROOTS})\ (?:(?:OPTIONS?|FUTURES)\b(?:\ DELIVERABLES?)?|DELIVERABLES?|EXERCISES?)"
)
_FRACTIONS = Pattern(
    r"CASH[- ]IN[- ]LIEU(?:\ OF\ (?:(?!AND\ THE|COMPONENT|PORTION).){0,50}?(?:SHARE|UNIT|WARRANT)S?)?"
)
_PART_OF = Pattern(r"COMPONENT|PORTION|CASH")
_ALL_SECURITIES = Pattern(
    r"(?:STOCK|SHARES?|SECURITY|SECURITIES)\ (?:AND\ [A-Z ]{0,12})?(?:COMPONENT|PORTION)"
)


def with_delays(passage: Passage, terms: list[Terms], deliverable_spans: list[Span]) -> Reader[list[Terms]]:
    if "DELAY" not in passage.body:
        return terms
    for start, end in read_delays(passage, deliverable_spans):
        words = passage.body[start:end]
        named = {root for found in _CONTRACT.finditer(words) for root in split_roots(found["roots"])}
        meant = [each.deliverable for each in terms if each.symbol in named or each.previous_symbol in named]
        understood = not passage.reaches_end(end) or bool(named)
        held_any = False
        for index, each in enumerate(terms):
            if each.deliverable and (not meant or each.deliverable in meant):
                held = _held(each, words)
                held_any = held_any or any(held)
                parts = zip(each.deliverable, held, strict=True)
                terms[index] = replace(
                    each, deliverable=tuple(replace(p, delayed=p.delayed or h) for p, h in parts)
                )
        if not (understood and held_any) and any(each.deliverable for each in terms):
            yield Gap("What is delayed was not understood.", (start, end))
    return terms


def _held(terms: Terms, words: str) -> list[bool]:
    deliverable = terms.deliverable or ()
    rest = _CONTRACT.sub(" ", words)
    tickers = sorted(
        (p.ticker for p in deliverable if not isinstance(p, Cash) and p.ticker), key=len, reverse=True
    )
    whole = not _PART_OF.search(rest)
    rest = (
        f" {_FRACTIONS.sub(' ', rest)} ".replace(",", " ")
        .replace("/", " ")
        .replace("(", " ")
        .replace(")", " ")
    )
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
