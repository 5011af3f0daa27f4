"""Signs that a period's terms may not be the last word on its root."""

import datetime
from collections.abc import Iterator

from occadj.deliverables import kind_of, total_cash
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    STALE,
    Issued,
    day_for,
    doubts_about,
    is_plain,
    issued,
    named,
    only_pays_fractions,
    share_counts,
    specific_events,
    unread_later,
    whole_shares,
)
from occadj.history.periods import ONE_DAY, Gap, Period, Remark
from occadj.history.revisions import Fate
from occadj.history.timelines import Timeline
from occadj.model import Deliverable, Memo, Notice, PendingFraction, Security
from occadj.money import ZERO

# A rights offering runs for two months at most.
_LONGEST_OFFERING = datetime.timedelta(days=75)
_A_YEAR = datetime.timedelta(days=366)


def remarks_on(period: Period, timeline: Timeline, gaps: list[Gap], following: Period | None) -> list[Remark]:
    during = [gap for gap in gaps if period.first_day < gap.day <= period.last_day]
    return [
        *_later_memos(period, timeline),
        *_lapsed_rights(period),
        *(remark for fate in timeline.anticipated for remark in _anticipation(fate, period)),
        *(remark for fate in timeline.withdrawn for remark in call_off_remarks(fate, period.root)),
        *(_gap_remark(gap, period) for gap in during),
        *(_settled_unseen(period, following) if following and not during else ()),
    ]


def _lapsed_rights(period: Period) -> Iterator[Remark]:
    memo, begins = period.source.memo, period.terms.effective
    parts = period.terms.deliverable or ()
    has_rights = any(isinstance(part, Security) and kind_of(part) == "right" for part in parts)
    if memo and begins and has_rights and "rights" in memo.events:
        message = (
            f"The rights in {memo.label} have probably expired, and left the deliverable of {period.root}. "
            "Look for a later memo."
        )
        yield Remark(Notice("rights_lapsed", message), "guess", _after(begins, _LONGEST_OFFERING))


def _gap_remark(gap: Gap, period: Period) -> Remark:
    """Series that are listed after an event are standard again, unless the share is gone."""
    harmless = is_plain(period.terms) and not gap.gone
    snapshot = period.source.snapshot
    if snapshot and not snapshot.dated and gap.day <= snapshot.day:
        return Remark(gap.notice, "doubt", before=gap.day)  # It was made after the event.
    cleared = min((day for day in period.confirmed if day > gap.day), default=LATEST)
    return Remark(gap.notice, "note" if harmless else "doubt", gap.day, cleared)


def _issued(period: Period) -> Issued:
    """When the period's own word was given. A standard one that follows an adjustment dates from it."""
    memo = period.source.memo
    return issued(memo) if memo and memo.date else (period.first_day, 0, "")


def _later_memos(period: Period, timeline: Timeline) -> Iterator[Remark]:
    root = period.root
    for memo in sorted(timeline.memos, key=issued):
        if memo is period.source.memo or memo.anticipated or _is_accounted_for(memo, timeline):
            continue
        since = (day_for(memo, root) if memo.flagged else memo.date) or EARLIEST
        later = memo.date is None or issued(memo)[:2] >= _issued(period)[:2] or since > period.first_day
        if not later:
            continue
        if memo.flagged and period.is_standard:
            yield from (Remark(notice, "doubt", since) for notice in doubts_about(memo) if not memo.terms)
        elif memo.flagged:
            yield Remark(unread_later(memo, root), "doubt", since)
        elif "broker_to_broker" in memo.events:
            message = f"{named(memo)} puts {root} on broker-to-broker settlement, outside NSCC."
            yield Remark(Notice("broker_to_broker", message), since=since)


def _is_accounted_for(memo: Memo, timeline: Timeline) -> bool:
    """A memo that was withdrawn, or that withdrew another, has had its effect."""
    fates = (*timeline.withdrawn, *timeline.anticipated)
    return any(fate.entry.memo is memo or (memo.called_off and fate.by is memo) for fate in fates)


def _anticipation(fate: Fate, period: Period) -> Iterator[Remark]:
    """Once its expected day has passed, the terms in force rest on the event not having happened."""
    memo, terms = fate.entry.memo, fate.entry.terms
    moves_in = fate.entry.origin != period.root
    overtaken = moves_in and (period.is_standard or fate.entry.issued < _issued(period))
    if memo is period.source.memo or overtaken:
        return
    becomes = f"that {terms.previous_symbol} becomes {terms.symbol or 'another root'}"
    what = becomes if terms.previous_symbol else f"new terms for {period.root}"
    expected = terms.effective if fate.by is None else None
    ending = (
        f" from {expected}; it is not applied without the final memo" if expected else "; it is not applied"
    )
    notice = Notice("later_anticipated", f"{named(memo)} anticipates {what}{ending}.")
    yield Remark(notice, since=memo.date or EARLIEST, before=fate.day)
    if expected:
        yield Remark(notice, "guess", expected)


def call_off_remarks(fate: Fate, root: str) -> Iterator[Remark]:
    if fate.by and fate.by.called_off:
        kind = fate.by.called_off.kind
        message = f"{named(fate.by)} says that the adjustment of {root} in {fate.entry.memo.label} is {kind}."
        yield Remark(Notice(kind, message), since=fate.day, before=_after(fate.day, _A_YEAR))


def _after(day: datetime.date, wait: datetime.timedelta) -> datetime.date:
    return day + min(wait, LATEST - day)


def _settled_unseen(period: Period, following: Period) -> Iterator[Remark]:
    """The next memo starts from other terms than these, so one between them is missing."""
    before, after, memo = period.terms.deliverable, following.terms.deliverable, following.source.memo
    if memo is None or period.source.memo is None:
        return
    if before is None or after is None:
        return
    if "cash_in_lieu_settlement" in memo.events:
        missing = not only_pays_fractions(following.terms, period.terms)
    else:
        changed = _a_fraction_was_paid(before, after) or _a_dividend_changed_the_shares(before, after, memo)
        missing = not following.is_fixing and changed
    if missing:
        message = (
            f"{named(memo)} starts from other terms for {period.root} than {period.source.label} gives. "
            "A memo between them is missing."
        )
        yield Remark(Notice(STALE, message), "doubt", period.first_day + ONE_DAY)


def _a_dividend_changed_the_shares(before: Deliverable, after: Deliverable, memo: Memo) -> bool:
    is_a_dividend = specific_events(memo) == {"cash_distribution"} and not memo.flagged
    return is_a_dividend and share_counts(before) != share_counts(after)


def _a_fraction_was_paid(before: Deliverable, after: Deliverable) -> bool:
    old, new = (sum(isinstance(part, PendingFraction) for part in each) for each in (before, after))
    more_cash = (total_cash(after) or ZERO) > (total_cash(before) or ZERO)
    return old > new and more_cash and whole_shares(before).keys() <= whole_shares(after).keys()


def other_root_chosen(fate: Fate) -> Iterator[Remark]:
    """The final memo, or an update, may have chosen another root than the one first announced."""
    instead = fate.instead
    if instead and instead.terms.symbol not in (fate.entry.terms.symbol, None):
        message = f"{named(instead.memo)} is later, and turns {instead.origin} into {instead.terms.symbol}"
        yield Remark(Notice(STALE, f"{message} instead."), "doubt")
