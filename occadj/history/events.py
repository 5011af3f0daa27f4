"""Infer corporate events on securities from the memos of the roots that deliver them."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from occadj.deliverables import changes_strikes, is_standard, shares_by_ticker, tickers_of, whole_shares
from occadj.history.adjustments import (
    EARLIEST,
    ContractAdjustment,
    adjusted_issuer,
    company_word,
    company_words,
    effective_date,
    old_root_of,
    specific_events,
)
from occadj.history.periods import day_before
from occadj.history.revisions import Supersession
from occadj.history.timelines import Timeline
from occadj.model import Deliverable, Memo, Security, Terms
from occadj.money import ONE, ZERO
from occadj.symbols.roots import looks_adjusted, root_ticker
from occadj.symbols.tickers import compact_ticker

_ENDS_THE_SHARE = frozenset({"merger", "cash_settlement", "symbol_change", "liquidation", "bankruptcy"})
_SPLITS = frozenset({"split", "reverse_split", "stock_dividend"})
_ON_THE_SHARE = _ENDS_THE_SHARE | _SPLITS | {"distribution", "cash_distribution", "rights"}


class SecurityEvent(Struct, frozen=True, kw_only=True):
    """An event on one of `tickers`, as a memo on `root` shows it. The memo does not always show on which."""

    tickers: frozenset[str]
    day: datetime.date
    memo: Memo
    root: str
    ends_the_ticker: bool = False
    terms: Terms | None = None

    def company_words(self, ticker: str) -> set[str]:
        """The words by which the memo names the company behind a ticker."""
        words = company_words(ticker, self.terms) if self.terms else set()
        subject = company_word(self.memo.subject)
        return words | {subject} if subject else words

    @property
    def is_split(self) -> bool:
        """Whether vendors adjust earlier prices for it. They treat a spin-off as a split, too."""
        kinds = specific_events(self.memo)
        return not self.ends_the_ticker and (not kinds or not kinds.isdisjoint({*_SPLITS, "distribution"}))


def events_shown_by(timeline: Timeline) -> list[SecurityEvent]:
    """The events that a root's memos show, each once."""
    adjusted = (event for each in timeline.position_changes for event in events_of(each, timeline))
    events: dict[tuple[int, frozenset[str]], SecurityEvent] = {}
    for event in (*adjusted, *_of_unread_memos(timeline), *_restated(timeline)):
        if event.day > EARLIEST:
            events.setdefault((id(event.memo), event.tickers), event)
    return list(events.values())


def withdrawn_events(timeline: Timeline) -> list[tuple[SecurityEvent, Supersession]]:
    """The events behind a root's adjustments that were moved or cancelled, each with its supersession."""
    own = (each for each in timeline.withdrawn if each.adjustment.old_root == timeline.root)
    return [(event, each) for each in own for event in events_of(each.adjustment, timeline, each.replacement)]


def events_of(
    adjustment: ContractAdjustment, timeline: Timeline, replacement: ContractAdjustment | None = None
) -> Iterator[SecurityEvent]:
    """The events behind an adjustment of the timeline's root, which a `replacement` may have superseded."""
    if adjustment.is_determination:
        return
    terms = adjustment.terms
    earlier = timeline.on(day_before(min(adjustment.start, (replacement or adjustment).start)))
    restated = terms.recital.deliverable if terms.recital else None
    before = (earlier.terms.deliverable if earlier else None) or restated
    after = tickers_of(terms.deliverable)
    for tickers in _affected_tickers(adjustment, before):
        yield SecurityEvent(
            tickers=frozenset(tickers),
            day=adjustment.start,
            memo=adjustment.memo,
            root=timeline.root,
            ends_the_ticker=terms.deliverable is not None and tickers.isdisjoint(after),
            terms=terms,
        )


def _affected_tickers(adjustment: ContractAdjustment, before: Deliverable | None) -> list[set[str]]:
    """One set for each security that changed; a set of several if it may have been any of them."""
    terms, events = adjustment.terms, adjustment.memo.events
    on_the_share = not _ON_THE_SHARE.isdisjoint(events)
    if before is None:
        return _guessed_tickers(adjustment) if on_the_share or "further_adjustment" in events else []
    held = tickers_of(before)
    if terms.deliverable is None:
        return [held] if held and on_the_share else []
    old, new = _counts(before, ONE), _counts(terms.deliverable, terms.contract_multiplier or ONE)
    # A share that is gone explains the growth of another: that one bought it.
    changed = held - new.keys() or {ticker for ticker in held if old[ticker].isdisjoint(new[ticker])}
    if changed:
        return [{ticker} for ticker in sorted(changed)]
    added = tickers_of(terms.deliverable) - held
    adds_cash = on_the_share and not is_standard(terms)
    paid_out = added or changes_strikes(terms) or adds_cash
    if not held or not paid_out:
        return []
    parents = {parent for parent in held if any(each.startswith(parent) for each in added)}
    return [parents or _named_in_subject(adjustment) & held or held]


def _named_in_subject(adjustment: ContractAdjustment) -> set[str]:
    """The ticker of the company in the subject, if that tells which share had the event."""
    ticker = adjusted_issuer(adjustment.memo, adjustment.terms)
    # A "further adjustment" names the company that the root began with, whichever share has the event.
    is_the_roots_own = ticker == root_ticker(adjustment.old_root or "")
    by_habit = "further_adjustment" in adjustment.memo.events and is_the_roots_own
    return {ticker} if ticker and not by_habit else set()


def _counts(deliverable: Deliverable, contracts: Decimal) -> dict[str, set[Decimal]]:
    """Each ticker's shares with and without its pending fraction, which may have been paid meanwhile."""
    whole = whole_shares(deliverable)
    return {
        compact_ticker(ticker): {total * contracts, whole.get(ticker, ZERO) * contracts}
        for ticker, total in shares_by_ticker(deliverable).items()
    }


def _guessed_tickers(adjustment: ContractAdjustment) -> list[set[str]]:
    """Guess the securities without the earlier terms: a root is named after the first that it delivered."""
    deliverable, events = adjustment.terms.deliverable, adjustment.memo.events
    namesake, after = root_ticker(adjustment.old_root or ""), tickers_of(deliverable)
    if not _ENDS_THE_SHARE.isdisjoint(events) or not after:
        return [] if namesake in after else [{namesake}]
    first = next((part for part in deliverable or () if isinstance(part, Security)), None)
    if first is None or not _SPLITS.isdisjoint(events):
        return [after]
    return [{compact_ticker(first.ticker or namesake)}]


def _of_unread_memos(timeline: Timeline) -> Iterator[SecurityEvent]:
    """The events on an ordinary root's share that memos announce, though their terms were not read."""
    root = timeline.root
    if looks_adjusted(root):
        return
    for memo in timeline.memos:
        is_final = not memo.anticipated and not memo.called_off
        unread = is_final and memo.flagged and not memo.terms
        adjusts_it = any(old_root_of(each) == root for each in memo.symbols)
        if unread and adjusts_it and not _ON_THE_SHARE.isdisjoint(memo.events):
            day = effective_date(memo, root) or EARLIEST
            yield SecurityEvent(tickers=frozenset({root_ticker(root)}), day=day, memo=memo, root=root)


def _restated(timeline: Timeline) -> Iterator[SecurityEvent]:
    """The event that a cash-in-lieu memo looks back on, if its subject is a delivered company."""
    first = timeline.adjustments[0] if timeline.adjustments else None
    day = first.terms.earlier_adjustment if first and first.is_determination else None
    if first and day and (ticker := adjusted_issuer(first.memo, first.terms)):
        yield SecurityEvent(
            tickers=frozenset({ticker}), day=day, memo=first.memo, root=timeline.root, terms=first.terms
        )
