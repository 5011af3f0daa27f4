"""The rules that warn when a period's terms may not be the latest for its root."""

import datetime
from collections.abc import Iterator

from msgspec.structs import replace

from occadj import findings
from occadj.deliverables import is_standard, kind_of, share_counts, total_cash, whole_shares
from occadj.findings import Finding, findings_of
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    Issued,
    effective_date,
    issued,
    later_memo_flagged,
    specific_events,
)
from occadj.history.missing_memos import MissingAdjustment
from occadj.history.periods import ONE_DAY, TermsPeriod, only_pays_fractions
from occadj.history.revisions import Supersession
from occadj.history.timelines import Timeline
from occadj.model import Deliverable, Memo, PendingFraction, Security
from occadj.money import ZERO

# A rights offering runs for two months at most.
_LONGEST_OFFERING = datetime.timedelta(days=75)
_CANCELLATION_IS_NEWS_FOR = datetime.timedelta(days=366)


def findings_on(
    period: TermsPeriod, timeline: Timeline, missing: list[MissingAdjustment], following: TermsPeriod | None
) -> Iterator[Finding]:
    """Apply every rule to a period. Each finding says on which of its days it holds."""
    yield from _later_memos(period, timeline)
    yield from _rights_lapsed(period)
    for supersession in timeline.anticipated:
        yield from _later_anticipated(supersession, period)
    for supersession in timeline.withdrawn:
        yield from cancellation(supersession, period.root)
    during = [each for each in missing if period.first_day < each.day <= period.last_day]
    yield from (_missing_memo(each, period) for each in during)
    if following and not during:
        yield from _memo_between_missing(period, following)


def cancellation(supersession: Supersession, root: str) -> Iterator[Finding]:
    """Note for a year that an adjustment was cancelled or postponed."""
    by, day = supersession.by, supersession.day
    if by and by.called_off:
        code = findings.CANCELLED if by.called_off.kind == "cancelled" else findings.POSTPONED
        yield code(
            memo=by.label,
            root=root,
            earlier=supersession.adjustment.memo.label,
            since=day,
            before=_after(day, _CANCELLATION_IS_NEWS_FOR),
        )


def other_root_chosen(supersession: Supersession) -> Iterator[Finding]:
    """Warn if the final memo, or an update, chose another root than the one first announced."""
    final = supersession.replacement
    if final and final.terms.symbol not in (supersession.adjustment.terms.symbol, None):
        yield findings.OTHER_ROOT_CHOSEN(
            memo=final.memo.label, old_root=final.old_root, new_root=final.terms.symbol
        )


def _rights_lapsed(period: TermsPeriod) -> Iterator[Finding]:
    """Warn once rights have been in the deliverable for 75 days, since offerings end sooner."""
    memo, effective = period.source.memo, period.terms.effective
    if memo is None or effective is None or "rights" not in memo.events:
        return
    if any(
        isinstance(part, Security) and kind_of(part) == "right" for part in period.terms.deliverable or ()
    ):
        yield findings.RIGHTS_LAPSED(
            memo=memo.label, root=period.root, since=_after(effective, _LONGEST_OFFERING)
        )


def _missing_memo(missing: MissingAdjustment, period: TermsPeriod) -> Finding:
    """Date the warning of a missing memo: from its event until a snapshot confirms the terms again."""
    snapshot = period.source.snapshot
    if snapshot and not snapshot.dated and missing.day <= snapshot.day:
        # The snapshot was entered after the event, so it is the days before the event that are unknown.
        return replace(missing.finding, since=EARLIEST, before=missing.day)
    confirmed_on = min((day for day in period.confirmed if day > missing.day), default=LATEST)
    # Series that are listed after an event are standard again.
    standard = is_standard(period.terms) and not missing.no_standard_series
    return replace(missing.finding, since=missing.day, before=confirmed_on, standard=standard)


def _issued(period: TermsPeriod) -> Issued:
    """When a period's terms were given. Those that no dated memo gives count from their first day."""
    memo = period.source.memo
    return issued(memo) if memo and memo.date else Issued(period.first_day)


def _later_memos(period: TermsPeriod, timeline: Timeline) -> Iterator[Finding]:
    """Warn of later memos that gave the root no new period: flagged ones, and broker-to-broker notices."""
    root, own = period.root, _issued(period)
    for memo in sorted(timeline.memos, key=issued):
        if memo is period.source.memo or memo.anticipated or _is_in_a_supersession(memo, timeline):
            continue
        since = (effective_date(memo, root) if memo.flagged else memo.date) or EARLIEST
        issued_later = memo.date is None or (memo.date, memo.number or 0) >= (own.date, own.number)
        if not issued_later and since <= period.first_day:
            continue
        if memo.flagged and period.is_standard:
            yield from (replace(each, since=since) for each in findings_of(memo) if not memo.terms)
        elif memo.flagged:
            yield later_memo_flagged(memo, root, since)
        elif "broker_to_broker" in memo.events:
            yield findings.BROKER_TO_BROKER(source=memo.label, shares=f"the shares of {root}", since=since)


def _is_in_a_supersession(memo: Memo, timeline: Timeline) -> bool:
    """Whether a memo was withdrawn, or cancelled another. Either way it has had its effect."""
    return any(
        each.adjustment.memo is memo or (memo.called_off and each.by is memo)
        for each in timeline.not_in_effect
    )


def _later_anticipated(supersession: Supersession, period: TermsPeriod) -> Iterator[Finding]:
    """Note an anticipated adjustment. From its expected date on, the terms suppose that it did not happen."""
    anticipated = supersession.adjustment
    memo, terms = anticipated.memo, anticipated.terms
    moves_in = anticipated.old_root != period.root
    overtaken = moves_in and (period.is_standard or anticipated.issued < _issued(period))
    if memo is period.source.memo or overtaken:
        return
    if terms.previous_symbol:
        what = f"that {terms.previous_symbol} becomes {terms.symbol or 'another root'}"
    else:
        what = f"new terms for {period.root}"
    expected = terms.effective if supersession.by is None else None
    yield findings.LATER_ANTICIPATED(
        memo=memo.label,
        what=f"{what} from {expected}" if expected else what,
        since=memo.date or EARLIEST,
        before=expected or supersession.day,
    )
    if expected:
        yield findings.ANTICIPATED_DATE_PASSED(memo=memo.label, what=what, date=expected, since=expected)


def _after(day: datetime.date, wait: datetime.timedelta) -> datetime.date:
    return day + min(wait, LATEST - day)


def _memo_between_missing(period: TermsPeriod, following: TermsPeriod) -> Iterator[Finding]:
    """Warn if the root's next memo starts from other terms than these."""
    before, after, memo = period.terms.deliverable, following.terms.deliverable, following.source.memo
    if memo is None or period.source.memo is None:
        return
    if before is None or after is None:
        return
    if "cash_in_lieu_settlement" in memo.events:
        missing = not only_pays_fractions(following.terms, period.terms)
    else:
        changed = _a_fraction_was_paid(before, after) or _a_dividend_changed_the_shares(before, after, memo)
        missing = not following.is_determination and changed
    if missing:
        yield findings.MEMO_BETWEEN_MISSING(
            memo=memo.label, root=period.root, earlier=period.source.label, since=period.first_day + ONE_DAY
        )


def _a_dividend_changed_the_shares(before: Deliverable, after: Deliverable, memo: Memo) -> bool:
    is_a_dividend = specific_events(memo) == {"cash_distribution"} and not memo.flagged
    return is_a_dividend and share_counts(before) != share_counts(after)


def _a_fraction_was_paid(before: Deliverable, after: Deliverable) -> bool:
    old, new = (sum(isinstance(part, PendingFraction) for part in each) for each in (before, after))
    more_cash = (total_cash(after) or ZERO) > (total_cash(before) or ZERO)
    return old > new and more_cash and whole_shares(before).keys() <= whole_shares(after).keys()
