"""Events on securities, as the memos of the roots that deliver them give them away."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from occadj.deliverables import changes_strikes, shares_by_ticker
from occadj.history.adjustments import (
    EARLIEST,
    SAME_ADJUSTMENT,
    Entry,
    day_for,
    is_plain,
    specific_events,
    tickers_of,
    whole_shares,
)
from occadj.history.periods import day_before
from occadj.history.revisions import Fate
from occadj.history.sources import adjusted_issuer, key_word, names_of
from occadj.history.timelines import Timeline
from occadj.model import Deliverable, Memo, Security, Terms
from occadj.money import ONE, ZERO
from occadj.symbols.roots import looks_adjusted, root_ticker
from occadj.symbols.tickers import compact_ticker

_ENDS_THE_SHARE = frozenset({"merger", "cash_settlement", "symbol_change", "liquidation", "bankruptcy"})
_CHANGES_THE_COUNT = frozenset({"split", "reverse_split", "stock_dividend"})
_ON_THE_SHARE = _ENDS_THE_SHARE | _CHANGES_THE_COUNT | {"distribution", "cash_distribution", "rights"}


class SecurityEvent(Struct, frozen=True):
    """Something happened to one of `tickers`; a memo does not always show which. `gone` ends the ticker."""

    tickers: frozenset[str]
    day: datetime.date
    memo: Memo
    root: str
    gone: bool = False
    terms: Terms | None = None

    def names(self, ticker: str) -> set[str]:
        subject = key_word(self.memo.subject)
        return (names_of(ticker, self.terms) if self.terms else set()) | ({subject} if subject else set())

    @property
    def changes_the_count(self) -> bool:
        """Whether vendors adjust earlier prices for it. They treat a spin-off as a split, too."""
        kinds = specific_events(self.memo)
        return not self.gone and (not kinds or not kinds.isdisjoint({*_CHANGES_THE_COUNT, "distribution"}))


def events_shown_by(timeline: Timeline) -> list[SecurityEvent]:
    events: dict[tuple[int, frozenset[str]], SecurityEvent] = {}
    for event in (*_adjustments(timeline), *_unread(timeline), *_recited(timeline)):
        if event.day > EARLIEST:
            events.setdefault((id(event.memo), event.tickers), event)
    return list(events.values())


def _adjustments(timeline: Timeline) -> Iterator[SecurityEvent]:
    return (event for entry in timeline.moves for event in events_of(entry, timeline))


def withdrawn_events(timeline: Timeline) -> list[tuple[SecurityEvent, Fate]]:
    fates = (fate for fate in timeline.withdrawn if fate.entry.origin == timeline.root)
    return [(event, fate) for fate in fates for event in events_of(fate.entry, timeline, fate.instead)]


def events_of(entry: Entry, timeline: Timeline, instead: Entry | None = None) -> Iterator[SecurityEvent]:
    """`timeline` is that of the root which the entry adjusts, or would have but for one `instead`."""
    earlier = timeline.on(day_before(min(entry.start, (instead or entry).start)))
    recited = entry.terms.recital.deliverable if entry.terms.recital else None
    before = (earlier.terms.deliverable if earlier else None) or recited
    after = tickers_of(entry.terms.deliverable)
    for tickers in _touched(entry, before) if not entry.fixing else ():
        gone = entry.terms.deliverable is not None and tickers.isdisjoint(after)
        yield SecurityEvent(frozenset(tickers), entry.start, entry.memo, timeline.root, gone, entry.terms)


def _touched(entry: Entry, before: Deliverable | None) -> list[set[str]]:
    """One set for each security that changed; a set of several if it may have been any of them."""
    terms = entry.terms
    on_the_share = not _ON_THE_SHARE.isdisjoint(entry.memo.events)
    if before is None:
        return _guessed(entry) if on_the_share or "further_adjustment" in entry.memo.events else []
    held = tickers_of(before)
    if terms.deliverable is None:
        return [held] if held and on_the_share else []
    old, new = _counts(before, ONE), _counts(terms.deliverable, terms.contract_multiplier or ONE)
    # A share that is gone explains the growth of another: that one bought it.
    changed = held - new.keys() or {ticker for ticker in held if old[ticker].isdisjoint(new[ticker])}
    if changed:
        return [{ticker} for ticker in sorted(changed)]
    added = tickers_of(terms.deliverable) - held
    adds_cash = on_the_share and not is_plain(terms)
    paid_out = added or changes_strikes(terms) or adds_cash
    if not held or not paid_out:
        return []
    parents = {parent for parent in held if any(each.startswith(parent) for each in added)}
    return [parents or _named_in_subject(entry) & held or held]


def _named_in_subject(entry: Entry) -> set[str]:
    """A "further adjustment" names the company that the root began with, whichever share has the event."""
    ticker = adjusted_issuer(entry.memo, entry.terms)
    by_habit = "further_adjustment" in entry.memo.events and ticker == root_ticker(entry.origin or "")
    return {ticker} if ticker and not by_habit else set()


def _counts(deliverable: Deliverable, contracts: Decimal) -> dict[str, set[Decimal]]:
    """Each ticker's shares with and without its pending fraction, which may have been paid meanwhile."""
    whole = whole_shares(deliverable)
    return {
        compact_ticker(ticker): {total * contracts, whole.get(ticker, ZERO) * contracts}
        for ticker, total in shares_by_ticker(deliverable).items()
    }


def _guessed(entry: Entry) -> list[set[str]]:
    """The earlier terms are not at hand, but a root is named after the first security that it delivered."""
    namesake, after = root_ticker(entry.origin or ""), tickers_of(entry.terms.deliverable)
    if not _ENDS_THE_SHARE.isdisjoint(entry.memo.events) or not after:
        return [] if namesake in after else [{namesake}]
    first = next((part for part in entry.terms.deliverable or () if isinstance(part, Security)), None)
    split = not _CHANGES_THE_COUNT.isdisjoint(entry.memo.events)
    return [after if split or first is None else {compact_ticker(first.ticker or namesake)}]


def _unread(timeline: Timeline) -> Iterator[SecurityEvent]:
    """A memo on an ordinary root whose terms were not read still says that its share had an event."""
    root = timeline.root
    for memo in timeline.memos if not looks_adjusted(root) else ():
        unread = memo.flagged and not memo.terms and not (memo.anticipated or memo.called_off)
        is_origin = any((each.previous_symbol or each.symbol) == root for each in memo.symbols)
        if unread and is_origin and not _ON_THE_SHARE.isdisjoint(memo.events):
            yield SecurityEvent(frozenset({root_ticker(root)}), day_for(memo, root) or EARLIEST, memo, root)


def _recited(timeline: Timeline) -> Iterator[SecurityEvent]:
    """A settlement memo that names a delivered company as its subject looks back on that company's event."""
    first = timeline.entries[0] if timeline.entries else None
    day = first.terms.earlier_adjustment if first and first.fixing else None
    if first and day and (ticker := adjusted_issuer(first.memo, first.terms)):
        yield SecurityEvent(frozenset({ticker}), day, first.memo, timeline.root, terms=first.terms)


def are_one(event: SecurityEvent, other: SecurityEvent) -> bool:
    near = abs(event.day - other.day) <= SAME_ADJUSTMENT
    return near and not event.tickers.isdisjoint(other.tickers)
