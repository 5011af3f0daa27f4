"""Give each security of a deliverable its CUSIP and its share of the strike."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from msgspec.structs import replace

from occadj.claims.base import Gap, Reader, Value
from occadj.model import Cash, Deliverable, Security
from occadj.parsing.values.keyed import Keyed
from occadj.symbols.tickers import same_security


def with_identifiers(
    deliverable: Deliverable,
    cusips: list[Keyed],
    allocations: list[Keyed],
    roots: Collection[str],
) -> Reader[Deliverable]:
    securities = [part for part in deliverable if isinstance(part, Security)]
    parts = []
    for part in deliverable:
        if isinstance(part, Security):
            cusip = yield from _value_for("cusip", part, securities, cusips, roots)
            share = yield from _value_for("allocation", part, securities, allocations, ())
            part = replace(part, cusip=cusip, allocation=Decimal(share.rstrip(" %")) if share else None)
        parts.append(part)
    return tuple(parts)


def doubt_strangers(
    listed: list[Keyed], deliverables: list[Deliverable], roots: Collection[str]
) -> Iterator[Gap]:
    """A CUSIP or an allocation for a ticker that is not delivered hints at a missed item."""
    tickers = {
        part.ticker for deliverable in deliverables for part in deliverable if not isinstance(part, Cash)
    }
    for item in listed:
        key = item.ticker
        if not key or key in roots or is_kind(key):
            continue
        if not any(same_security(key, ticker) for ticker in tickers if ticker):
            yield Gap(f"{key} is listed, but is no part of the deliverable as read.", (item.start, item.end))


def is_kind(key: str) -> bool:
    """Whether a key names a kind of component, not a ticker."""
    return key in ("CASH", "RIGHTS", "RIGHT", "WARRANTS", "WARRANT", "UNITS", "SHARES", "COMMON")


def _value_for(
    field: str,
    security: Security,
    securities: list[Security],
    listed: list[Keyed],
    roots: Collection[str],
) -> Reader[str | None]:
    found = [item for item in listed if item.ticker and _names(item, security, securities)]
    if not found:
        bare = [item for item in listed if not item.ticker or item.ticker in roots]
        tickers = list(dict.fromkeys(other.ticker for other in securities))
        if len(tickers) == 1:
            found = bare
        elif len(bare) == len(tickers) == len(listed):
            found = [bare[tickers.index(security.ticker)]]
    if len({item.value for item in found}) > 1:
        yield Gap(f"More than one {field} is given for {security.ticker}.", (found[0].start, found[-1].end))
        return None
    if found:
        yield Value(field, f"{security.ticker}: {found[0].value or 'null'}", (found[0].start, found[0].end))
    return found[0].value if found else None


def _names(item: Keyed, security: Security, securities: list[Security]) -> bool:
    """`ABC Rights: …` names the rights, not the shares whose ticker is ABC."""
    key = item.ticker or ""
    kind = (item.kind or (key if is_kind(key) else "")).removesuffix("S")
    if kind in ("RIGHT", "WARRANT"):
        of_kind = [other for other in securities if kind in (other.security_type or "").upper()]
        if len(of_kind) == 1:
            return of_kind[0] is security
    return same_security(key, security.ticker or "")
