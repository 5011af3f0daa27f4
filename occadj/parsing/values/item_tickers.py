"""The tickers that the items of a deliverable leave out."""

from collections.abc import Sequence

from msgspec.structs import replace

from occadj.claims.base import Reader, Remark
from occadj.deliverables import kind_of, shared_ticker
from occadj.model import Component, Deliverable, PendingFraction, Security
from occadj.parsing.passage import Passage
from occadj.parsing.values.items import Listed
from occadj.patterns import Pattern
from occadj.symbols.tickers import same_security

_NAMES_NO_COMPANY = Pattern(
    r"(?:\d|FRACTIONAL|\bAN?|NEW\)?)\ (?:COMMON|ORDINARY|CLASS|SHARE|UNIT|AD[SR]|AMERICAN)"
)
_KINDS = ("WARRANT", "RIGHT", "PREFERRED", "DEPOSITARY", "UNIT")
STAND_IN_SUFFIXES = {"warrant": "WS", "right": "RT"}
_SERIES = Pattern(r"(?:SERIES|CLASS|TRANCHE)\ (?P<letter>[A-Z])\b")


def with_tickers(passage: Passage, items: list[Listed], known: Sequence[str]) -> Reader[Deliverable]:
    """Fill in the tickers that items leave out, from those that the memo uses elsewhere."""
    parts = _apart_from_their_shares([item.component for item in items if item.component], known)
    named = [part.ticker for part in parts if isinstance(part, Security | PendingFraction) and part.ticker]
    spare = _distinct(
        [ticker for ticker in known if not any(same_security(ticker, other) for other in named)]
    )
    unnamed = [index for index, part in enumerate(parts) if isinstance(part, Security) and not part.ticker]
    if len(unnamed) == len(spare):
        for index, ticker in zip(unnamed, spare, strict=True):
            parts[index] = replace(parts[index], ticker=ticker)
        spare = []
    for index, ticker in _stand_ins(parts).items() if not spare else ():
        parts[index] = replace(parts[index], ticker=ticker)
        message = f"The memo gives this security no ticker. It goes by {ticker} here: quote it so."
        yield Remark("ticker_made_up", message, (items[index].start, items[index].end))
    for index, part in enumerate(parts):
        if isinstance(part, PendingFraction):
            words = passage.body[items[index].start : items[index].end]
            parts[index] = replace(part, ticker=_fraction_ticker(part, words, parts, spare))
    return tuple(parts)


def _apart_from_their_shares(parts: list[Component], known: Sequence[str]) -> list[Component]:
    """In "12 BRV Warrants" BRV is only the issuer; in brackets too, if the memo has a longer ticker."""
    shared = shared_ticker(tuple(parts))
    if not shared:
        return parts
    named = {part.ticker for part in parts if isinstance(part, Security)}
    has_its_own = any(ticker.startswith(shared) and ticker not in named for ticker in known)
    for index, part in enumerate(parts):
        if not isinstance(part, Security) or kind_of(part) not in STAND_IN_SUFFIXES:
            continue
        if part.ticker == shared and (has_its_own or not part.name):
            parts[index] = replace(part, ticker=None, name=part.name or shared)
    return parts


def _stand_ins(parts: list[Component]) -> dict[int, str]:
    """Warrants and rights without a ticker go by their company's, with the suffix that vendors use."""
    unnamed = {
        index: part
        for index, part in enumerate(parts)
        if isinstance(part, Security) and not part.ticker and kind_of(part) in STAND_IN_SUFFIXES
    }
    tickers = {}
    for index, part in unnamed.items():
        if issuer := _issuer(part, parts):
            has_siblings = sum(kind_of(other) == kind_of(part) for other in unnamed.values()) > 1
            series = _SERIES.search(f"{part.name} {part.security_type}".upper()) if has_siblings else None
            tickers[index] = f"{issuer} {STAND_IN_SUFFIXES[kind_of(part)]}" + (
                f" {series['letter']}" if series else ""
            )
    taken = [*tickers.values(), *(part.ticker for part in parts if isinstance(part, Security))]
    return {index: ticker for index, ticker in tickers.items() if taken.count(ticker) == 1}


def _issuer(security: Security, parts: list[Component]) -> str | None:
    """The ticker of the one company in the deliverable whose name or ticker opens this item's name."""
    name = _first_word(security.name)
    issuers = {
        part.ticker
        for part in parts
        if isinstance(part, Security) and part.ticker and kind_of(part) == "share"
        if name in ("", part.ticker, _first_word(part.name))
    }
    return issuers.pop() if len(issuers) == 1 else None


def _first_word(name: str | None) -> str:
    return (name or "").upper().removeprefix("THE ").partition(" ")[0].strip(",.")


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
        if own or len(spare) == 1:
            return fraction.ticker if own else spare[0]
        suffix = STAND_IN_SUFFIXES["warrant" if "WARRANT" in kinds else "right"]
        return f"{fraction.ticker} {suffix}" if fraction.ticker and not spare else None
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
