"""Adjust a position through the memos since a date: new root, strike, contract count and expiration."""

import datetime
import math
from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import EffectiveTerms
from occadj.contracts.strikes import new_strike
from occadj.deliverables import changes_strikes
from occadj.findings import Finding, findings_of
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    ContractAdjustment,
    effective_date,
    findings_about,
    old_root_of,
    ratios,
)
from occadj.history.history import History
from occadj.history.missing_memos import MissingAdjustment
from occadj.history.periods import TermsPeriod, day_before
from occadj.history.queries import (
    TermsQuery,
    about_root_change,
    effective_terms,
    not_listed_then,
    period_for,
    replaced_root,
)
from occadj.history.rules import cancellation
from occadj.history.timelines import Timeline
from occadj.money import ONE, exactly
from occadj.snapshots import Snapshot
from occadj.symbols.options import Option, is_strike
from occadj.symbols.roots import is_flex

# An anticipated memo from this long before a position was opened may take effect while it is held.
_LONGEST_ANTICIPATION = datetime.timedelta(days=365)


class ChainLink(Struct, frozen=True):
    """One adjustment of a chain. One that `repeats` its memo's ratios does not apply them again."""

    adjustment: ContractAdjustment
    repeats: bool

    def strike_after(self, strike: Decimal) -> Decimal | None:
        """What a strike becomes; None if the memo's ratio was not read."""
        return strike if self.repeats else new_strike(strike, self.adjustment.terms)

    @property
    def contract_multiplier(self) -> Decimal | None:
        """How many contracts each one becomes; None if that was not read."""
        return ONE if self.repeats else self.adjustment.terms.contract_multiplier


class AdjustmentChain(Struct):
    """The adjustments of every series of one root and expiration, with the root and expiration at the end.

    A `broken` chain met a memo that cannot be applied, and has no known end.
    """

    root: str
    expiration: datetime.date | None
    links: list[ChainLink] = []
    findings: list[Finding] = []
    broken: bool = False

    @property
    def contract_multiplier(self) -> int:
        """How many contracts each one has become."""
        return int(math.prod(link.contract_multiplier or ONE for link in self.links))


class SeriesStep(Struct, frozen=True):
    """A series after one adjustment, and how many contracts each original one has become."""

    adjustment: ContractAdjustment
    option: Option
    contract_multiplier: int


class AdjustedSeries(Struct, frozen=True, kw_only=True):
    """One series through a chain. `option` is what it became, or None if that is not known."""

    steps: list[SeriesStep] = []
    option: Option | None = None
    contract_multiplier: int = 1
    findings: tuple[Finding, ...] = ()


class AdjustedTerms(Struct, frozen=True):
    """A chain, and the terms at its end if there are any. `query` is about the root at that end."""

    chain: AdjustmentChain
    query: TermsQuery
    effective: EffectiveTerms | None

    @classmethod
    def unknown(cls, query: TermsQuery) -> "AdjustedTerms":
        """No adjustments, and no terms."""
        return cls(AdjustmentChain(query.root, query.expiration), query, None)


class _HoldingPeriod(Struct, frozen=True):
    """The days after `since`, up to `until`. A position of one day was opened after that morning's memos."""

    since: datetime.date | None
    until: datetime.date

    def covers(self, day: datetime.date) -> bool:
        """Whether a day lies in it. A memo without a date may lie anywhere."""
        return day == EARLIEST or ((self.since or EARLIEST) < day <= self.until)


def adjust_option(
    history: History, option: Option, since: datetime.date | None, until: datetime.date | None
) -> AdjustedSeries:
    """Adjust an option through what took effect after `since`, up to `until` or its expiration."""
    chain = _chain_of(history, option.root, option.expiration, _HoldingPeriod(since, until or LATEST))
    if since:
        query = TermsQuery(
            root=option.root, day=since, dated=True, expiration=option.expiration, held=True, named_on=since
        )
        chain.findings += not_listed_then(history, query)
    return adjust_series(chain, option)


@exactly
def adjust_series(chain: AdjustmentChain, option: Option) -> AdjustedSeries:
    """Apply a chain to one series: its strike, contract count and expiration."""
    steps: list[SeriesStep] = []
    contracts = ONE
    for link in chain.links:
        memo, terms = link.adjustment.memo, link.adjustment.terms
        strike = link.strike_after(option.strike)
        contracts *= link.contract_multiplier or ONE
        if strike is None or terms.symbol is None:
            return AdjustedSeries(
                steps=steps, findings=(*chain.findings, findings.NOT_APPLIED(memo=memo.label))
            )
        if contracts != int(contracts) or not is_strike(strike):
            name = f"{option.root} {option.strike} {option.right}"
            impossible = findings.CANNOT_EXIST(
                memo=memo.label, option=name, contracts=contracts, strike=strike
            )
            return AdjustedSeries(steps=steps, findings=(*chain.findings, impossible))
        expiration = option.expiration and min(option.expiration, terms.accelerated_to or LATEST)
        option = Option(terms.symbol, expiration, option.right, strike)
        steps = [each for each in steps if each.adjustment.memo is not memo]
        steps.append(SeriesStep(link.adjustment, option, int(contracts)))
    return AdjustedSeries(
        steps=steps,
        option=None if chain.broken else option,
        contract_multiplier=int(contracts),
        findings=tuple(chain.findings),
    )


def adjusted_terms(history: History, query: TermsQuery) -> AdjustedTerms:
    """Adjust a root from the date of its symbol to the as-of date, and find its terms there.

    A symbol without a date is taken as it stands.
    """
    chain, since = AdjustmentChain(query.root, query.expiration), query.named_on
    if since and since <= query.day:
        chain = _chain_of(history, query.root, query.expiration, _HoldingPeriod(since, query.day))
    elif since:
        chain.findings += _named_later(history, query, since)
    last_adjusted = max((link.adjustment.start for link in chain.links), default=since)
    at_the_end = replace(query, root=chain.root, expiration=chain.expiration, named_on=last_adjusted)
    period = None if chain.broken else period_for(history, at_the_end)
    return AdjustedTerms(chain, at_the_end, effective_terms(history, period, at_the_end) if period else None)


def adjusted_terms_of_symbol(history: History, query: TermsQuery) -> AdjustedTerms:
    """As `adjusted_terms`, but a typed symbol whose root is gone is taken to be from just before it went."""
    change = replaced_root(history, query)
    if change is None:
        return adjusted_terms(history, query)
    adjusted = adjusted_terms(history, replace(query, named_on=day_before(change.day)))
    adjusted.chain.findings.append(about_root_change(findings.TAKEN_AS_OLD_SYMBOL, query.root, change))
    return adjusted


def adjusted_terms_of_export(
    history: History, query: TermsQuery, snapshot: Snapshot, root_hidden: bool
) -> AdjustedTerms:
    """As `adjusted_terms`, for a row with its own deliverable, which is compared with any memo's.

    A hidden root is only the underlying's ticker, so that ticker's memos say nothing of the position.
    """
    adjusted = AdjustedTerms.unknown(query) if root_hidden else adjusted_terms(history, query)
    day = min(snapshot.day, query.terms_day)
    snapshot = replace(snapshot, day=day, last_seen=day)
    periods = history.periods_with(snapshot, alone=root_hidden)
    then = next((period for period in periods if period.covers(day)), None)
    now = next((period for period in periods if period.covers(query.terms_day)), None)
    effective = adjusted.effective
    unadjusted_since = not adjusted.chain.links and not adjusted.chain.broken
    if now and not now.is_standard and unadjusted_since:
        effective = effective_terms(history, now, adjusted.query)
    if effective and then:
        effective = effective.with_findings(_export_differs(then, snapshot))
    return replace(adjusted, effective=effective)


def _export_differs(period: TermsPeriod, snapshot: Snapshot) -> Iterator[Finding]:
    """Warn if an export contradicts a memo. Unlike OCC's report, it may not supersede one unreviewed."""
    for finding in period.findings:
        if finding.code is findings.SOURCES_DIFFER:
            yield finding
        elif finding.code is findings.SNAPSHOT_SUPERSEDES and period.source.snapshot == snapshot:
            yield replace(finding, code=findings.SNAPSHOT_CONTRADICTS)


def opened_before_change(
    history: History, root: str, opened: datetime.date, named_on: datetime.date
) -> Iterator[Finding]:
    """Warn of a position that was opened before its root changed, and still has the old root."""
    change = history.timeline(root).last_root_change(named_on)
    if change and opened < change.day:
        yield about_root_change(findings.OPENED_BEFORE_CHANGE, root, change)


def strike_changes_between(
    history: History, root: str, first: datetime.date, last: datetime.date
) -> Iterator[Finding]:
    """Warn of each change of strikes within a root, across which one strike names different contracts."""
    for adjustment in _adjustments_between(history, root, first, last):
        if changes_strikes(adjustment.terms) and not adjustment.terms.previous_symbol:
            yield findings.STRIKES_CHANGED(memo=adjustment.memo.label, root=root, date=adjustment.start)


def missing_memos_between(
    history: History, root: str, first: datetime.date, last: datetime.date
) -> Iterator[Finding]:
    """Warn of each missing memo after one date, up to another. It may have changed the strikes too."""
    for missing in history.missing_adjustments(root):
        if first < missing.day <= last < missing.adjusted_on:
            yield missing.finding


def _adjustments_between(
    history: History, root: str, first: datetime.date, last: datetime.date
) -> list[ContractAdjustment]:
    """The adjustments after one date, up to another, that made or changed the series of a root."""
    return [
        each
        for each in history.timeline(root).adjustments
        if each.changes_positions and not each.is_determination and first < each.start <= last
    ]


def _named_later(history: History, query: TermsQuery, named_on: datetime.date) -> Iterator[Finding]:
    """Warn of adjustments between the as-of date and a later symbol, which cannot be undone."""
    for adjustment in _adjustments_between(history, query.root, query.day, named_on):
        yield findings.NAMED_LATER(
            named_on=named_on,
            as_of=query.day,
            memo=adjustment.memo.label,
            root=query.root,
            date=adjustment.start,
        )


@exactly
def _chain_of(
    history: History, root: str, expiration: datetime.date | None, held: _HoldingPeriod
) -> AdjustmentChain:
    """Follow a root's positions from root to root, for as long as they are held."""
    chain, since = AdjustmentChain(root, expiration, findings=[*history.source.findings_on(root)]), held.since
    while True:
        timeline = history.timeline(chain.root)
        left_on = _extend(chain, timeline, _HoldingPeriod(since, min(held.until, chain.expiration or LATEST)))
        on_this_root = _HoldingPeriod(since, left_on or min(held.until, chain.expiration or LATEST))
        for missing in history.missing_adjustments(timeline.root):
            if _affects_the_position(missing, timeline, on_this_root):
                chain.findings.append(missing.finding)
        chain.findings += _not_in_effect(timeline, on_this_root, chain.expiration)
        chain.findings += _memos_without_terms(timeline, on_this_root)
        if left_on is None or chain.broken:
            return chain
        since = left_on


def _extend(chain: AdjustmentChain, timeline: Timeline, held: _HoldingPeriod) -> datetime.date | None:
    """Add one root's adjustments to a chain. Return the date on which the positions leave it, if they do."""
    for adjustment in timeline.position_changes:
        memo, terms = adjustment.memo, adjustment.terms
        if not held.covers(adjustment.start) or adjustment.start > (chain.expiration or LATEST):
            continue
        chain.findings += [*findings_about(memo), *adjustment.findings]
        applied = (link.adjustment for link in chain.links if link.adjustment.memo is memo)
        repeats = adjustment.is_determination or any(ratios(each.terms) == ratios(terms) for each in applied)
        link = ChainLink(adjustment, repeats)
        if link.contract_multiplier is None or terms.symbol is None or adjustment.start == EARLIEST:
            chain.findings.append(findings.NOT_APPLIED(memo=memo.label))
            chain.broken = True
            return adjustment.start
        chain.links.append(link)
        chain.root = terms.symbol
        if chain.expiration and terms.accelerated_to:
            chain.expiration = min(chain.expiration, terms.accelerated_to)
        if terms.previous_symbol:
            return adjustment.start
    return None


def _affects_the_position(missing: MissingAdjustment, timeline: Timeline, held: _HoldingPeriod) -> bool:
    # A symbol without a date is taken to be as the first loaded memo found it.
    before_all_memos = all(missing.day <= each.start for each in timeline.adjustments)
    already_reflected = held.since is None and missing.restated and before_all_memos
    adjusted_since = missing.adjusted_on < LATEST and held.covers(missing.adjusted_on)
    return held.covers(missing.day) and not already_reflected and not adjusted_since


def _not_in_effect(
    timeline: Timeline, held: _HoldingPeriod, expiration: datetime.date | None
) -> Iterator[Finding]:
    """Note the anticipated, cancelled and postponed adjustments that would have changed the position."""
    root = timeline.root
    for supersession in timeline.not_in_effect:
        adjustment, start = supersession.adjustment, supersession.adjustment.start
        recent = (held.since or start) - start < _LONGEST_ANTICIPATION or start == EARLIEST
        in_time = adjustment.issued.date <= held.until and start <= (expiration or LATEST)
        if adjustment.old_root == root and recent and in_time:
            yield from cancellation(supersession, root)
            if adjustment.memo.anticipated and (supersession.by is None or supersession.day > held.until):
                yield findings.ANTICIPATED_NOT_APPLIED(memo=adjustment.memo.label, root=root)


def _memos_without_terms(timeline: Timeline, held: _HoldingPeriod) -> Iterator[Finding]:
    """Warn of memos that give the root no terms to apply: unread ones, and position consolidations."""
    root = timeline.root
    superseding = [each.by for each in timeline.not_in_effect if each.adjustment.old_root == root]
    for memo in timeline.memos:
        own = [each for each in memo.entries_about(root) if old_root_of(each) == root]
        if not own or memo.anticipated or not held.covers(effective_date(memo, root) or EARLIEST):
            continue
        has_nothing_to_apply = not memo.terms or memo.called_off is not None
        if memo.flagged and has_nothing_to_apply and memo not in superseding:
            yield from findings_of(memo)
        elif "position_consolidation" in memo.events and own[0].previous_symbol:
            series = f"some series of {root}" if is_flex(root) else root
            yield findings.CONSOLIDATED(memo=memo.label, series=series, new_root=own[0].symbol)
