"""Set terms snapshots into periods. A memo that agrees stands; a later snapshot that differs takes over."""

import datetime
from collections.abc import Iterable
from decimal import Decimal

from msgspec.structs import replace

from occadj.contracts.answers import Source, sentence_case
from occadj.deliverables import derive_formula, describe_deliverable, shares_by_ticker, total_cash
from occadj.history.adjustments import EARLIEST, SAME_ADJUSTMENT, has_open_amounts, share_counts, whole_shares
from occadj.history.periods import (
    Link,
    Period,
    Remark,
    close,
    day_before,
    with_multiplier,
    with_stated_multiplier,
)
from occadj.model import Deliverable, Notice, PendingFraction, Record, Terms
from occadj.money import CENT, HUNDRED, ZERO, agrees
from occadj.snapshots import Snapshot
from occadj.symbols.tickers import compact_ticker, same_security


class Difference(Record, frozen=True):
    """`component` is a ticker, "cash" or "multiplier". A null figure is not yet known."""

    component: str
    memo: Decimal | None
    other: Decimal | None


def differences(terms: Terms, snapshot: Snapshot) -> list[Difference]:
    """A statement that is not whole is compared in what it lists."""
    found = [*_share_differences(terms.deliverable or (), snapshot), *_cash_difference(terms, snapshot)]
    stated = "multiplier" not in terms.assumed and snapshot.multiplier is not None
    if stated and snapshot.multiplier != terms.multiplier:
        found.append(Difference("multiplier", terms.multiplier, snapshot.multiplier))
    return found


def _share_differences(deliverable: Deliverable, snapshot: Snapshot) -> list[Difference]:
    """A pending fraction may be left out, or counted with its shares."""
    whole, with_fractions = whole_shares(deliverable), shares_by_ticker(deliverable)
    unmatched = whole_shares(snapshot.deliverable)
    found = []
    for ticker, total in with_fractions.items():
        spelling = next((each for each in unmatched if _one_security(ticker, each)), None)
        if spelling is None and not snapshot.whole:
            continue
        ours, theirs = whole.get(ticker, ZERO), unmatched.pop(spelling or "", ZERO)
        if theirs != ours and not (total != ours and agrees(total, theirs)):
            found.append(Difference(ticker, ours, theirs))
    return found + [Difference(ticker, ZERO, quantity) for ticker, quantity in unmatched.items()]


def _one_security(one: str, other: str) -> bool:
    return same_security(one, other) or compact_ticker(one) == compact_ticker(other)


def _cash_difference(terms: Terms, snapshot: Snapshot) -> list[Difference]:
    ours, theirs = total_cash(terms.deliverable or ()), total_cash(snapshot.deliverable)
    if theirs is None:
        return _unpriced_difference(terms, ours)
    if ours is None:
        return [Difference("cash", None, theirs)] if theirs else []
    before_fractions = ours - sum((line.amount for line in terms.cash_in_lieu), ZERO)
    fits = any(abs(theirs - amount) < CENT for amount in (ours, before_fractions))
    if fits or (theirs < ours and not snapshot.whole):
        return []
    return [Difference("cash", None if has_open_amounts(terms) and theirs > ours else ours, theirs)]


def _unpriced_difference(terms: Terms, ours: Decimal | None) -> list[Difference]:
    """Cash that the other source has not priced yet needs some cash or fraction to stand for."""
    awaited = ours != ZERO or any(isinstance(part, PendingFraction) for part in terms.deliverable or ())
    return [] if awaited or terms.cash_in_lieu else [Difference("cash", ours, None)]


MEMO_MISSING = "memo_missing"
SOURCES_DIFFER = "sources_differ"
_USUAL_WAIT = datetime.timedelta(days=14)
_TRUST = ("broker", "occ_report", "stated")


def with_snapshots(periods: list[Period], snapshots: Iterable[Snapshot]) -> list[Period]:
    """Of two statements of one day, the user's outranks OCC's, and OCC's a broker's."""
    sightings = [(day, each) for each in snapshots for day in {each.day, each.last_seen}]
    for day, snapshot in sorted(sightings, key=lambda pair: (pair[0], _TRUST.index(pair[1].terms_from))):
        earlier = [period for period in periods if period.first_day <= day]
        later = periods[len(earlier) :]
        _set_in(earlier, snapshot, day, later[0] if later else None)
        periods = earlier + later
    return periods


def stated_period(snapshot: Snapshot, first_day: datetime.date, earlier: Period | None = None) -> Period:
    multiplier = snapshot.multiplier or HUNDRED
    deliverable = snapshot.deliverable if snapshot.whole else None
    terms = Terms(
        symbol=snapshot.root,
        effective=first_day if snapshot.dated else None,
        multiplier=multiplier,
        assumed=() if snapshot.multiplier else ("multiplier",),
        deliverable=deliverable,
        formula=derive_formula(deliverable, multiplier),
    )
    period = Period(
        root=snapshot.root,
        first_day=first_day,
        terms=terms,
        source=Source(snapshot.terms_from, snapshot=snapshot),
        known_on=snapshot.day,
        remarks=() if snapshot.whole else (_only_in_part(snapshot),),
    )
    return period if snapshot.multiplier else with_multiplier(period, earlier)


def _only_in_part(snapshot: Snapshot) -> Remark:
    message = (
        f"{sentence_case(snapshot.label)} lists only part of what {snapshot.root} delivers "
        f"({describe_deliverable(snapshot.deliverable)}). Add its memo."
    )
    return Remark(Notice("incomplete", message), "doubt")


def _set_in(periods: list[Period], snapshot: Snapshot, day: datetime.date, following: Period | None) -> None:
    current = periods[-1] if periods and periods[-1].covers(day) else None
    if current and _agrees(current, snapshot):
        confirmed = (*current.confirmed, day) if snapshot.whole else current.confirmed
        periods[-1] = with_stated_multiplier(replace(current, confirmed=confirmed), snapshot.multiplier)
    elif following and following.first_day - day <= SAME_ADJUSTMENT and _agrees(following, snapshot):
        return  # An evening's file may already show the next morning's terms.
    elif current is None or current.is_standard:
        _fill_a_blank(periods, snapshot, day, following)
    elif current.source.memo and day == current.first_day and current.terms.deliverable is not None:
        doubt = Remark(_disagreement(current, snapshot, SOURCES_DIFFER, "One of them is wrong."), "doubt")
        periods[-1] = replace(current, remarks=(*current.remarks, doubt))
    else:
        _take_over(periods, snapshot, day)


def _agrees(current: Period, snapshot: Snapshot) -> bool:
    """A statement outranks the standard contract, which is only assumed."""
    if current.is_standard:
        return not snapshot.whole and not snapshot.deliverable
    return current.terms.deliverable is not None and not differences(current.terms, snapshot)


def _fill_a_blank(
    periods: list[Period], snapshot: Snapshot, day: datetime.date, following: Period | None
) -> None:
    standard = periods[-1] if periods and periods[-1].covers(day) else None
    blank_since = standard.first_day if standard else day if periods else EARLIEST
    period = stated_period(snapshot, day if snapshot.dated else blank_since)
    if standard:
        close(periods, period.first_day, Link(period.root, period.first_day))
        period = replace(period, last_day=standard.last_day, after=standard.after)
    elif following:
        stays = following.terms.previous_symbol is None
        after = Link(period.root, following.first_day) if stays else None
        period = replace(period, last_day=day_before(following.first_day), after=after)
    periods.append(period)


def _take_over(periods: list[Period], snapshot: Snapshot, day: datetime.date) -> None:
    current = periods[-1]
    period = stated_period(snapshot, day, current)
    remarks = period.remarks
    if current.source.kind == "memo" and current.terms.deliverable is not None:
        known_to_be_later = snapshot.dated or snapshot.terms_from == "stated"
        notice = _disagreement(current, snapshot, MEMO_MISSING, "A memo is missing.")
        remarks += (Remark(notice, "note" if known_to_be_later else "doubt"),)
        since = max((current.first_day, *current.confirmed))
        message = f"By {day}, {snapshot.label} gives other terms. They may have begun earlier."
        warning = Remark(Notice("changed_later", message), since=since)
        periods[-1] = replace(current, remarks=(*current.remarks, warning))
    close(periods, day, Link(period.root, day))
    before = Link(period.root, day_before(day)) if current.first_day < day else current.before
    periods.append(
        replace(period, last_day=current.last_day, before=before, after=current.after, remarks=remarks)
    )


def _disagreement(current: Period, snapshot: Snapshot, code: str, conclusion: str) -> Notice:
    theirs = describe_deliverable(snapshot.deliverable)
    if snapshot.multiplier not in (None, current.terms.multiplier):
        theirs += f" with a multiplier of {snapshot.multiplier}"
    return Notice(
        code,
        f"{sentence_case(snapshot.label)} says that {current.root} delivers {theirs}, but "
        f"{current.source.label} says {describe_deliverable(current.terms.deliverable)}. {conclusion}",
    )


def only_fixes(period: Period, earlier: Period) -> bool:
    """Whether a stated period differs from the one before it in an amount that was open, and no more.

    After a long silence, its cash may as well hold a dividend, or have been split.
    """
    same_counts = share_counts(period.terms.deliverable) == share_counts(earlier.terms.deliverable)
    soon = period.first_day - max((earlier.first_day, *earlier.confirmed)) <= _USUAL_WAIT
    return soon and has_open_amounts(earlier.terms) and same_counts
