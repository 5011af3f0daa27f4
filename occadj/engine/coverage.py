"""Coverage: the shares held against those that short calls would deliver."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from occadj import findings
from occadj.brokers.positions import Holding
from occadj.brokers.shares import ShareHoldings
from occadj.deliverables import whole_shares
from occadj.engine.holding_terms import HoldingTerms
from occadj.findings import Finding, verdict
from occadj.history import adjust_series
from occadj.model import Notice, Record
from occadj.money import ZERO, exactly, product, trimmed
from occadj.symbols.roots import root_ticker, standard_contract


class Coverage(Record, frozen=True, kw_only=True):
    """What an account's short calls would deliver of one ticker, and what it holds.

    Long calls are not netted. `owed` is null while the terms of one of the calls are unknown. `held` is null
    if the file's shares cannot be counted, or are from before an adjustment.
    """

    account: str | None
    ticker: str
    owed: Decimal | None
    held: Decimal | None
    short_by: Decimal | None
    complete: bool
    warnings: tuple[Notice, ...]


@dataclass
class _Owed:
    """The running sum for one account and ticker."""

    shares: Decimal | None = ZERO
    held_is_stale: bool = False
    found: dict[Finding, None] = field(default_factory=dict)


class CoverageCount:
    """Sums what short calls would deliver. `add` each option row, fill `shares`, and then iterate it.

    `expired` counts the rows of short calls that were left out because they have expired.
    """

    def __init__(self, terms: HoldingTerms) -> None:
        self._terms = terms
        self.shares = ShareHoldings()
        self.expired = 0
        self._owed: dict[tuple[str | None, str], _Owed] = defaultdict(_Owed)

    @exactly
    def add(self, holding: Holding) -> None:
        """Count a row, if it is a short call that can still be assigned."""
        option = holding.option
        if holding.contracts >= 0 or option.right != "call" or standard_contract(option.root).cash_settled:
            return
        now = self._terms.of(holding)
        series = adjust_series(now.adjusted.chain, option)
        expiration = (series.option or option).expiration
        if expiration and expiration < self._terms.day:
            self.expired += 1
            return
        found = [*self._terms.row_findings(holding), *now.findings, *series.findings]
        if now.effective is None or now.effective.terms.deliverable is None or series.option is None:
            owed = self._owed[holding.account, root_ticker(option.root)]
            owed.shares = None
            reason = now.why_unknown or f"What {option.root} delivers is not known."
            owed.found.update(dict.fromkeys([*found, findings.UNKNOWN_TERMS(reason=reason)]))
            return
        found += self._terms.old_strike(now, series.option.strike)
        then = self._delivered_when_named(holding) if series.steps else None
        for ticker, count in whole_shares(now.effective.terms.deliverable).items():
            owed, each = self._owed[holding.account, ticker], product(count, series.contract_multiplier)
            owed.found.update(dict.fromkeys([*found, *now.effective.findings]))
            if owed.shares is not None:
                owed.shares -= each * holding.contracts
            # What changed a contract's shares of a ticker changed the account's too.
            if then is not None and then.get(ticker) != each:
                owed.held_is_stale = True
                owed.found[findings.SHARES_BEFORE_EVENT(ticker=ticker, date=self._named_on(holding))] = None

    def __iter__(self) -> Iterator[Coverage]:
        return (self._coverage(account, ticker, owed) for (account, ticker), owed in self._owed.items())

    @exactly
    def _coverage(self, account: str | None, ticker: str, owed: _Owed) -> Coverage:
        found, shares = list(owed.found), self.shares.held(account, ticker)
        in_the_files = shares.quantity if shares else ZERO
        held = None if owed.held_is_stale else in_the_files
        if shares and shares.uncounted_rows:
            found.append(findings.SHARES_NOT_COUNTED(ticker=ticker, rows=shares.uncounted_rows))
        elif shares is None and held is not None:
            found.append(findings.NO_SHARES_HELD(ticker=ticker))
        short_by = None if held is None or owed.shares is None else max(owed.shares - held, ZERO)
        return Coverage(
            account=account,
            ticker=ticker,
            owed=_plain(owed.shares),
            held=_plain(held),
            short_by=_plain(short_by),
            **verdict(found),
        )

    def _named_on(self, holding: Holding) -> datetime.date:
        return self._terms.named_on(holding) or self._terms.day

    def _delivered_when_named(self, holding: Holding) -> dict[str, Decimal]:
        """The shares that one contract of a row delivered on the date of its file."""
        then = self._terms.on(self._named_on(holding)).of(holding).effective
        return whole_shares(then.terms.deliverable if then else None)


def _plain(count: Decimal | None) -> Decimal | None:
    return None if count is None else trimmed(count)


def shortfalls(coverages: Iterable[Coverage]) -> Iterator[str]:
    """A sentence for each ticker of which an account holds some shares, and too few for its short calls."""
    for each in coverages:
        if each.short_by and each.held and each.held > 0:
            account = f"{each.account} holds" if each.account else "You hold"
            yield (
                f"{account} {each.held:,f} {each.ticker}, and short calls would deliver {each.owed:,f}: "
                f"{each.short_by:,f} more."
            )
