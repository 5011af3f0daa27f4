"""Compare terms snapshots with memos, and set them into a root's periods.

A memo that agrees with a snapshot stands. A later snapshot that differs takes over.
"""

import datetime
from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import TermsSource
from occadj.deliverables import (
    derive_formula,
    describe_deliverable,
    has_undetermined_cash,
    share_counts,
    shares_by_ticker,
    total_cash,
    whole_shares,
)
from occadj.findings import Code, Finding
from occadj.history.adjustments import EARLIEST, SAME_ADJUSTMENT
from occadj.history.periods import (
    PeriodLink,
    TermsPeriod,
    day_before,
    end_last_period,
    with_inherited_multiplier,
    with_snapshot_multiplier,
)
from occadj.model import Deliverable, PendingFraction, Record, Terms
from occadj.money import CENT, HUNDRED, ZERO, agrees
from occadj.snapshots import Snapshot
from occadj.symbols.tickers import compact_ticker, same_security

_USUAL_WAIT_FOR_CASH = datetime.timedelta(days=14)
# Of two snapshots of one day, the later in this list wins.
_TRUST = ("broker", "occ_report", "stated")


class Difference(Record, frozen=True):
    """One way in which a snapshot differs. `component` is a ticker, "cash" or "multiplier".

    A null figure is not yet known.
    """

    component: str
    memo: Decimal | None
    other: Decimal | None


def differences(terms: Terms, snapshot: Snapshot) -> list[Difference]:
    """Compare a snapshot with terms, component by component. A partial one is compared in what it lists."""
    found = [*_share_differences(terms.deliverable or (), snapshot), *_cash_difference(terms, snapshot)]
    both_give_one = "multiplier" not in terms.assumed and snapshot.multiplier is not None
    if both_give_one and snapshot.multiplier != terms.multiplier:
        found.append(Difference("multiplier", terms.multiplier, snapshot.multiplier))
    return found


def sources_differ(terms: Terms, source: TermsSource, snapshot: Snapshot) -> list[Finding]:
    """Warn if a snapshot contradicts the terms of its own date."""
    if not differences(terms, snapshot):
        return []
    return [_disagreement(findings.SOURCES_DIFFER, terms, source, snapshot)]


def _disagreement(code: Code, terms: Terms, source: TermsSource, snapshot: Snapshot) -> Finding:
    theirs = describe_deliverable(snapshot.deliverable)
    if snapshot.multiplier not in (None, terms.multiplier):
        theirs += f" with a multiplier of {snapshot.multiplier}"
    ours = describe_deliverable(terms.deliverable)
    return code(snapshot=snapshot.label, root=snapshot.root, theirs=theirs, source=source.label, ours=ours)


def _share_differences(deliverable: Deliverable, snapshot: Snapshot) -> list[Difference]:
    """Compare share counts. The snapshot may leave a pending fraction out, or count it with its shares."""
    whole, with_fractions = whole_shares(deliverable), shares_by_ticker(deliverable)
    unmatched = whole_shares(snapshot.deliverable)
    found = []
    for ticker, total in with_fractions.items():
        spelling = next((each for each in unmatched if _one_security(ticker, each)), None)
        if spelling is None and not snapshot.whole:
            continue
        ours, theirs = whole.get(ticker, ZERO), unmatched.pop(spelling or "", ZERO)
        counts_the_fraction = total != ours and agrees(total, theirs)
        if theirs != ours and not counts_the_fraction:
            found.append(Difference(ticker, ours, theirs))
    return found + [Difference(ticker, ZERO, quantity) for ticker, quantity in unmatched.items()]


def _one_security(one: str, other: str) -> bool:
    return same_security(one, other) or compact_ticker(one) == compact_ticker(other)


def _cash_difference(terms: Terms, snapshot: Snapshot) -> list[Difference]:
    ours, theirs = total_cash(terms.deliverable or ()), total_cash(snapshot.deliverable)
    if theirs is None:
        # Cash that the snapshot has not priced yet must stand for some cash or fraction in the terms.
        has_fraction = any(isinstance(part, PendingFraction) for part in terms.deliverable or ())
        explained = ours != ZERO or has_fraction or terms.cash_in_lieu
        return [] if explained else [Difference("cash", ours, None)]
    if ours is None:
        return [Difference("cash", None, theirs)] if theirs else []
    before_fractions = ours - sum((line.amount for line in terms.cash_in_lieu), ZERO)
    fits = any(abs(theirs - amount) < CENT for amount in (ours, before_fractions))
    if fits or (theirs < ours and not snapshot.whole):
        return []
    return [Difference("cash", None if has_undetermined_cash(terms) and theirs > ours else ours, theirs)]


def with_snapshots(periods: list[TermsPeriod], snapshots: Iterable[Snapshot]) -> list[TermsPeriod]:
    """Set snapshots into periods, by date. On one day, yours outranks OCC's, and OCC's a broker's."""
    sightings = [(day, each) for each in snapshots for day in each.days]
    sightings.sort(key=lambda pair: (pair[0], _TRUST.index(pair[1].terms_from)))
    for snapshot, run in groupby(sightings, key=itemgetter(1)):
        days = [day for day, _ in run]
        while days:
            earlier = [period for period in periods if period.first_day <= days[0]]
            later = periods[len(earlier) :]
            days = _set_in(earlier, snapshot, days, later[0] if later else None)
            periods = earlier + later
    return periods


def snapshot_period(
    snapshot: Snapshot, first_day: datetime.date, earlier: TermsPeriod | None = None
) -> TermsPeriod:
    """The open-ended period of a snapshot's terms. One without a multiplier takes that of `earlier`."""
    multiplier = snapshot.multiplier or HUNDRED
    deliverable = snapshot.deliverable if snapshot.whole else None
    assumed = {"deliverable": snapshot.assumed, "multiplier": not snapshot.multiplier}
    terms = Terms(
        symbol=snapshot.root,
        effective=first_day if snapshot.dated else None,
        multiplier=multiplier,
        assumed=tuple(name for name, is_assumed in assumed.items() if is_assumed),
        deliverable=deliverable,
        formula=derive_formula(deliverable, multiplier),
    )
    period = TermsPeriod(
        root=snapshot.root,
        first_day=first_day,
        terms=terms,
        source=TermsSource(snapshot.terms_from, snapshot=snapshot),
        known_on=snapshot.day,
    )
    if not snapshot.whole:
        listed = describe_deliverable(snapshot.deliverable)
        in_part = findings.LISTED_IN_PART(snapshot=snapshot.label, root=snapshot.root, deliverable=listed)
        period = period.with_findings([in_part])
    if snapshot.assumed and any(isinstance(part, PendingFraction) for part in snapshot.deliverable):
        period = period.with_findings([findings.FRACTION_ASSUMED()])
    return period if snapshot.multiplier else with_inherited_multiplier(period, earlier)


def only_determines_cash(period: TermsPeriod, earlier: TermsPeriod) -> bool:
    """Whether a snapshot's period differs from the one before it only in an amount that was pending.

    After a long silence, its cash may as well hold a dividend, or have been split.
    """
    same_counts = share_counts(period.terms.deliverable) == share_counts(earlier.terms.deliverable)
    soon = period.first_day - max((earlier.first_day, *earlier.confirmed)) <= _USUAL_WAIT_FOR_CASH
    return soon and has_undetermined_cash(earlier.terms) and same_counts


def _set_in(
    periods: list[TermsPeriod], snapshot: Snapshot, days: list[datetime.date], following: TermsPeriod | None
) -> list[datetime.date]:
    """Set a snapshot's first days into the `periods` that have begun by then.

    Return the days that are left.
    """
    day = days[0]
    current = periods[-1] if periods and periods[-1].covers(day) else None
    if current and _agrees(current, snapshot):
        covered = [each for each in days if current.covers(each)]
        confirmed = (*current.confirmed, *covered) if snapshot.whole else current.confirmed
        periods[-1] = with_snapshot_multiplier(replace(current, confirmed=confirmed), snapshot.multiplier)
        return days[len(covered) :]
    if following and following.first_day - day <= SAME_ADJUSTMENT and _agrees(following, snapshot):
        return days[1:]  # An evening's file may already show the next morning's terms.
    if current is None or current.is_standard:
        _fill_unknown_days(periods, snapshot, day, following)
    elif current.source.memo and day == current.first_day and current.terms.deliverable is not None:
        periods[-1] = current.with_findings(sources_differ(current.terms, current.source, snapshot))
    elif current.source.snapshot != snapshot:
        _supersede(periods, snapshot, day)
    return days[1:]


def _agrees(period: TermsPeriod, snapshot: Snapshot) -> bool:
    """Whether a snapshot leaves a period standing. Any terms outrank the assumed standard contract."""
    if period.is_standard:
        return not snapshot.whole and not snapshot.deliverable
    return period.terms.deliverable is not None and not differences(period.terms, snapshot)


def _fill_unknown_days(
    periods: list[TermsPeriod], snapshot: Snapshot, day: datetime.date, following: TermsPeriod | None
) -> None:
    """Give a snapshot the days that had no terms. One without a date reaches back over them."""
    standard = periods[-1] if periods and periods[-1].covers(day) else None
    first_day = day
    if not snapshot.dated and standard:
        first_day = standard.first_day
    elif not snapshot.dated and not periods:
        first_day = EARLIEST
    period = snapshot_period(snapshot, first_day)
    if standard:
        end_last_period(periods, first_day, PeriodLink(period.root, first_day))
        period = replace(period, last_day=standard.last_day, after=standard.after)
    elif following:
        keeps_root = following.terms.previous_symbol is None
        after = PeriodLink(period.root, following.first_day) if keeps_root else None
        period = replace(period, last_day=day_before(following.first_day), after=after)
    periods.append(period)


def _supersede(periods: list[TermsPeriod], snapshot: Snapshot, day: datetime.date) -> None:
    """End the current period, and give its remaining days to a snapshot that differs from it."""
    current = periods[-1]
    period = snapshot_period(snapshot, day, current)
    if current.source.kind == "memo" and current.terms.deliverable is not None:
        known_to_be_later = snapshot.dated or snapshot.terms_from == "stated"
        code = findings.SNAPSHOT_SUPERSEDES if known_to_be_later else findings.SNAPSHOT_CONTRADICTS
        period = period.with_findings([_disagreement(code, current.terms, current.source, snapshot)])
        last_confirmed = max((current.first_day, *current.confirmed))
        changed = findings.CHANGED_LATER(date=day, snapshot=snapshot.label, since=last_confirmed)
        periods[-1] = current.with_findings([changed])
    end_last_period(periods, day, PeriodLink(period.root, day))
    before = PeriodLink(period.root, day_before(day)) if current.first_day < day else current.before
    periods.append(replace(period, last_day=current.last_day, before=before, after=current.after))
