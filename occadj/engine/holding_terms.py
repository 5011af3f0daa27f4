"""Find the terms of a row of positions, from the memos and from what the row itself says."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from msgspec.structs import replace

from occadj import findings
from occadj.brokers.positions import Holding
from occadj.caches import BoundedCache
from occadj.contracts.answers import EffectiveTerms
from occadj.deliverables import whole_shares
from occadj.engine.exports import own_terms, row_findings
from occadj.findings import Finding
from occadj.history import (
    AdjustedTerms,
    History,
    TermsQuery,
    adjusted_terms,
    adjusted_terms_of_export,
    old_strike,
    standard_period,
)
from occadj.model import Security
from occadj.snapshots import Snapshot
from occadj.symbols.roots import may_be_mini, standard_contract

_MINI_MULTIPLIER = Decimal(10)
_REMEMBERED_TERMS = 30_000


class RowTerms(NamedTuple):
    """The terms that the sources give a row. `why_unknown` is what in the row speaks against them."""

    adjusted: AdjustedTerms
    why_unknown: str | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def effective(self) -> EffectiveTerms | None:
        """The terms, if they can be used."""
        return None if self.why_unknown else self.adjusted.effective


class HoldingTerms:
    """The terms of rows on the as-of date `day`. Each is adjusted from `since`, or from its file's date."""

    def __init__(
        self, history: History, day: datetime.date, since: datetime.date | None, *, dated: bool
    ) -> None:
        self._history, self.day, self._since, self._dated = history, day, since, dated
        self._known: BoundedCache[object, RowTerms] = BoundedCache(_REMEMBERED_TERMS)

    def on(self, day: datetime.date) -> "HoldingTerms":
        """The same, for another as-of date."""
        return HoldingTerms(self._history, day, self._since, dated=True)

    def named_on(self, holding: Holding) -> datetime.date | None:
        """The date on which a row's symbol was right."""
        return self._since or holding.day

    def row_findings(self, holding: Holding) -> tuple[Finding, ...]:
        """The findings that belong to one row, and not to its series."""
        return row_findings(holding, self._history, self.named_on(holding) or self.day)

    def old_strike(self, terms: RowTerms, strike: Decimal) -> Iterator[Finding]:
        """Warn of a strike, after adjusting, that existed only before those terms."""
        return old_strike(self._history, terms.adjusted.query, strike)

    def of(self, holding: Holding) -> RowTerms:
        """The terms of a row."""
        key = holding.option.root, holding.option.expiration, facts_of(holding)
        return self._known.get(key) or self._known.keep(key, self._find(holding))

    def _find(self, holding: Holding) -> RowTerms:
        query = TermsQuery(
            root=holding.option.root,
            day=self.day,
            dated=self._dated,
            expiration=holding.option.expiration,
            held=True,
            named_on=self.named_on(holding),
        )
        own = own_terms(holding, query.named_on or query.day)
        adjusted = self._adjusted(holding, query, own if isinstance(own, Snapshot) else None)
        effective = adjusted.effective
        if effective is None or effective.source.kind == "standard":
            return RowTerms(adjusted, own if isinstance(own, str) else _why_not_standard(holding, effective))
        found = [findings.DELIVERABLE_NOT_COMPARED(reason=own)] if isinstance(own, str) else []
        if not adjusted.chain.links:
            found += _multiplier_differs(holding, effective)
        return RowTerms(adjusted, findings=tuple(found))

    def _adjusted(self, holding: Holding, query: TermsQuery, own: Snapshot | None) -> AdjustedTerms:
        if own:
            return adjusted_terms_of_export(self._history, query, own, holding.root_hidden)
        if holding.root_hidden:
            return AdjustedTerms.unknown(query)
        adjusted = adjusted_terms(self._history, query)
        return adjusted if adjusted.effective else replace(adjusted, effective=_mini_terms(holding, query))


def facts_of(holding: Holding) -> object:
    """What a row says that bears on its terms, apart from its option."""
    return holding.day, holding.multiplier, holding.deliverable, holding.root_hidden


def _mini_terms(holding: Holding, query: TermsQuery) -> EffectiveTerms | None:
    """The terms of a mini option, if the root ends as a mini's does and the file gives their multiplier."""
    root = query.root
    if holding.multiplier != _MINI_MULTIPLIER or not may_be_mini(root, query.expiration):
        return None
    standard = standard_period(root, query.day)
    shares = (Security(ticker=standard_contract(root).ticker, quantity=_MINI_MULTIPLIER),)
    terms = replace(standard.terms, multiplier=_MINI_MULTIPLIER, deliverable=shares, assumed=("deliverable",))
    return EffectiveTerms(terms, standard.source, query.day)


def _why_not_standard(holding: Holding, standard: EffectiveTerms | None) -> str | None:
    """What in a row speaks against the standard contract, where no source gives other terms."""
    root = holding.option.root
    if holding.root_hidden and standard is None:
        return (
            f"A row on {root} shows a sign of adjustment, but not its root. "
            "Export the option's own symbol, or its deliverable."
        )
    if standard and holding.multiplier not in (None, standard.terms.multiplier):
        return f"The file gives {root} a multiplier of {holding.multiplier:f}, so it is not standard."
    return None


def _multiplier_differs(holding: Holding, effective: EffectiveTerms) -> Iterator[Finding]:
    """Warn if the row's multiplier is not that of the terms. Some brokers give the share count as one."""
    terms = effective.terms
    if holding.multiplier not in (None, terms.multiplier, *whole_shares(terms.deliverable).values()):
        yield findings.MULTIPLIER_DIFFERS(
            root=holding.option.root, theirs=holding.multiplier, ours=terms.multiplier
        )
