"""Which shares of an exercise settle broker to broker, outside NSCC, whatever the source of its terms."""

import datetime

from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import BrokerToBroker, EffectiveTerms
from occadj.deliverables import whole_shares
from occadj.history.adjustments import EARLIEST, effective_date, issued
from occadj.history.history import History
from occadj.history.periods import TermsPeriod
from occadj.model import Memo
from occadj.snapshots import Snapshot
from occadj.symbols.tickers import compact_ticker


def with_broker_to_broker(
    effective: EffectiveTerms, history: History, period: TermsPeriod, day: datetime.date
) -> EffectiveTerms:
    """Add which shares settle broker to broker on a day: by a snapshot, else by a notice."""
    tickers = set(whole_shares(effective.terms.deliverable))
    known = list(history.source.everything_about(period.root))
    since = _root_created_on(history, period)
    outside: BrokerToBroker | None = None
    if snapshot := _last_snapshot([each for each in known if isinstance(each, Snapshot)], since, day):
        listed = set(map(compact_ticker, snapshot.broker_to_broker))
        if named := frozenset(each for each in tickers if compact_ticker(each) in listed):
            outside = BrokerToBroker(named, snapshot.settlement_days)
            finding = findings.BROKER_TO_BROKER(
                source=snapshot.label, shares=f"{' and '.join(sorted(named))} shares"
            )
    notice = _last_notice([each for each in known if isinstance(each, Memo)], period.root, since, day)
    if outside is None and notice and tickers:
        outside = BrokerToBroker(frozenset(tickers) if len(tickers) == 1 else None)
        finding = findings.BROKER_TO_BROKER(source=notice.label, shares=f"the shares of {period.root}")
    return replace(effective, broker_to_broker=outside).with_findings([finding]) if outside else effective


def _root_created_on(history: History, period: TermsPeriod) -> datetime.date:
    """The date on which the root's positions came to it.

    What is older was about an earlier use of the root.
    """
    adjustments = history.timeline(period.root).adjustments
    arrivals = (
        each for each in adjustments if each.old_root != period.root and each.start <= period.first_day
    )
    return max((min(each.start, each.issued.date) for each in arrivals), default=EARLIEST)


def _last_snapshot(snapshots: list[Snapshot], since: datetime.date, day: datetime.date) -> Snapshot | None:
    """The last report or broker's reply up to a day. One without a date also serves for earlier days."""
    dated = [
        (seen, each)
        for each in snapshots
        if each.terms_from != "stated"
        for seen in (each.days if each.dated else [day])
        if since <= seen <= day
    ]
    return max(dated, key=lambda pair: (pair[0], bool(pair[1].broker_to_broker)))[1] if dated else None


def _last_notice(memos: list[Memo], root: str, since: datetime.date, day: datetime.date) -> Memo | None:
    notices = (
        memo
        for memo in memos
        if "broker_to_broker" in memo.events
        and not memo.anticipated
        and since <= (effective_date(memo, root) or since) <= day
    )
    return max(notices, key=issued, default=None)
