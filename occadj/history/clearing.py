"""Which shares of an exercise settle broker to broker, outside NSCC, whatever the source of its terms."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import BrokerToBroker, EffectiveTerms
from occadj.deliverables import whole_shares
from occadj.history.adjustments import EARLIEST, effective_date, issued, only_renames
from occadj.history.history import History
from occadj.history.periods import TermsPeriod
from occadj.model import Memo
from occadj.snapshots import Snapshot
from occadj.symbols.tickers import compact_ticker


class _Stay(NamedTuple):
    """The days that positions spent under one root, and all that is known of that root."""

    root: str
    first_day: datetime.date
    last_day: datetime.date
    known: list[Memo | Snapshot]


def with_broker_to_broker(
    effective: EffectiveTerms, history: History, period: TermsPeriod, day: datetime.date
) -> EffectiveTerms:
    """Add which shares settle broker to broker on a day: by a snapshot, else by a notice."""
    tickers = set(whole_shares(effective.terms.deliverable))
    stays = list(_stays(history, period, day))
    outside: BrokerToBroker | None = None
    if snapshot := _last_snapshot(stays):
        listed = set(map(compact_ticker, snapshot.broker_to_broker))
        if named := frozenset(each for each in tickers if compact_ticker(each) in listed):
            outside = BrokerToBroker(named, snapshot.settlement_days)
            finding = findings.BROKER_TO_BROKER(
                source=snapshot.label, shares=f"{' and '.join(sorted(named))} shares"
            )
    if outside is None and tickers and (notice := _last_notice(stays)):
        outside = BrokerToBroker(frozenset(tickers) if len(tickers) == 1 else None)
        finding = findings.BROKER_TO_BROKER(source=notice.label, shares=f"the shares of {period.root}")
    return replace(effective, broker_to_broker=outside).with_findings([finding]) if outside else effective


def _stays(history: History, period: TermsPeriod, day: datetime.date) -> Iterator[_Stay]:
    """Go back from a day through the roots that the positions had, while they delivered the same shares."""
    while True:
        earlier = history.follow(period.before)
        known = list(history.source.everything_about(period.root))
        while earlier and earlier.root == period.root and _keeps_the_shares(period, earlier):
            period, earlier = earlier, history.follow(earlier.before)
        shares_were_exchanged = earlier is not None and earlier.root == period.root
        since = period.first_day if shares_were_exchanged else _root_created_on(history, period)
        yield _Stay(period.root, since, day, known)
        if earlier is None or not _keeps_the_shares(period, earlier):
            return
        period, day = earlier, earlier.last_day


def _keeps_the_shares(period: TermsPeriod, earlier: TermsPeriod) -> bool:
    """Whether any of the earlier shares may still be delivered, under its ticker or a new one."""
    old, new = (whole_shares(each.terms.deliverable).keys() for each in (earlier, period))
    memo = period.source.memo
    return not old or not old.isdisjoint(new) or (memo is not None and only_renames(memo))


def _root_created_on(history: History, period: TermsPeriod) -> datetime.date:
    """The date on which the root's positions came to it.

    What is older was about an earlier use of the root.
    """
    adjustments = history.timeline(period.root).adjustments
    arrivals = (
        each for each in adjustments if each.old_root != period.root and each.start <= period.first_day
    )
    return max((min(each.start, each.issued.date) for each in arrivals), default=EARLIEST)


def _last_snapshot(stays: list[_Stay]) -> Snapshot | None:
    """The last report or broker's reply in the stays. One without a date also serves for earlier days."""
    dated = [
        (seen, each)
        for stay in stays
        for each in stay.known
        if isinstance(each, Snapshot) and each.terms_from != "stated"
        for seen in (each.days if each.dated else [stay.last_day])
        if stay.first_day <= seen <= stay.last_day
    ]
    return max(dated, key=lambda pair: (pair[0], bool(pair[1].broker_to_broker)))[1] if dated else None


def _last_notice(stays: list[_Stay]) -> Memo | None:
    notices = (
        memo
        for stay in stays
        for memo in stay.known
        if isinstance(memo, Memo)
        and "broker_to_broker" in memo.events
        and not memo.anticipated
        and stay.first_day <= (effective_date(memo, stay.root) or stay.first_day) <= stay.last_day
    )
    return max(notices, key=issued, default=None)
