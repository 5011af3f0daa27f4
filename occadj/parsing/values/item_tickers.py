"""The tickers that the items of a deliverable leave out."""

from collections.abc import Sequence

from msgspec.structs import replace

from occadj.model import Component, Deliverable, PendingFraction, Security
from occadj.parsing.passage import Passage
from occadj.parsing.values.items import Listed
from occadj.patterns import Pattern
from occadj.symbols.tickers import same_security

_NAMES_NO_COMPANY = Pattern(
    r"(?:\d|FRACTIONAL|\bAN?|NEW\)?)\ (?:COMMON|ORDINARY|CLASS|SHARE|UNIT|AD[SR]|AMERICAN)"
)
_KINDS = ("WARRANT", "RIGHT", "PREFERRED", "DEPOSITARY", "UNIT")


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
