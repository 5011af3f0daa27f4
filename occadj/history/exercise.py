"""The terms of an exercise: those of its date, with the cash and shares that were determined later."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import EffectiveTerms
from occadj.deliverables import (
    has_delayed_shares,
    has_undetermined_cash,
    is_undetermined,
    share_counts,
    total_cash,
    whole_shares,
)
from occadj.findings import Finding, is_complete
from occadj.history.adjustments import LATEST, SAME_ADJUSTMENT
from occadj.history.clearing import with_broker_to_broker
from occadj.history.history import History
from occadj.history.periods import TermsPeriod, awaits_determination, only_pays_fractions
from occadj.history.queries import TermsQuery, about_root_change, effective_terms, period_for
from occadj.history.snapshots import only_determines_cash
from occadj.model import Cash, CashInLieu, Component, PendingFraction, Terms
from occadj.money import ONE, ZERO, exactly
from occadj.symbols.roots import may_be_cash_settled_flex, standard_contract


@exactly
def terms_of_exercise(
    history: History, query: TermsQuery, known_by: datetime.date = LATEST
) -> EffectiveTerms | None:
    """The terms of an exercise on the query's date, with what was determined up to `known_by`."""
    period = _period_as_known(history, query, known_by)
    if period is None:
        return None
    effective = _with_later_determinations(history, period, query, known_by)
    if period.is_standard:
        effective = effective.with_findings(_soon_after_relisting(history, period.root, query.terms_day))
    effective = effective.with_findings(_settles_in_cash(period))
    effective = replace(effective, shares_were_delayed=_shares_were_delayed(period, query.terms_day))
    return with_broker_to_broker(effective, history, period, query.terms_day)


def _shares_were_delayed(period: TermsPeriod, day: datetime.date) -> bool:
    """Whether the shares were delayed, or not yet known, on the exercise date."""
    memo = period.source.memo
    determined_later = (
        memo is not None and "determination_of_deliverable" in memo.events and day < period.first_day
    )
    return determined_later or has_delayed_shares(period.terms)


def _settles_in_cash(period: TermsPeriod) -> Iterator[Finding]:
    """Warn if terms give shares to an option that settles in cash, or may."""
    root = period.root
    if not whole_shares(period.terms.deliverable):
        return
    if standard_contract(root).cash_settled:
        yield findings.SETTLES_IN_CASH(root=root, certainty="is an index option, which settles")
    elif period.is_standard and may_be_cash_settled_flex(root):
        yield findings.SETTLES_IN_CASH(root=root, certainty="is a flex option, which may settle")


def _with_later_determinations(
    history: History, period: TermsPeriod, query: TermsQuery, known_by: datetime.date
) -> EffectiveTerms:
    """A period's terms, with the amounts that later memos determined for an exercise in it."""
    effective = effective_terms(history, period, query)
    later = [each for each in _later_periods(history, period) if _is_known(each, known_by)]
    if not later:
        return _with_held_cash(effective, period) if period.is_determination else effective
    day, first = query.terms_day, period
    while later and awaits_determination(period.terms) and _determines(later[0], period, day):
        cash_was_open, period = has_undetermined_cash(period.terms), later.pop(0)
        determined = effective_terms(history, period, replace(query, day=period.first_day, expiration=None))
        # A memo that was read in full takes the place of one that was not, and of its findings.
        still_hold = not is_complete(effective.findings) and not effective.source.flagged
        effective = replace(determined, day=query.day).with_findings(effective.findings if still_hold else ())
        if cash_was_open:
            effective = _with_held_cash(effective, period)
    effective = _with_priced_fractions(effective, period, later, day)
    effective = _with_released_cash(effective, period, later, day)
    roots = dict.fromkeys(each.root for each in (first, *later))
    # The cash was worked out for the contract as a missing memo left it.
    determined_on = effective.cash_determined_on or day
    missing = (each for root in roots for each in history.missing_adjustments(root))
    return effective.with_findings(each.finding for each in missing if day < each.day <= determined_on)


def _period_as_known(history: History, query: TermsQuery, known_by: datetime.date) -> TermsPeriod | None:
    """The period of the exercise, going back before any determination that came after `known_by`."""
    period = period_for(history, query)
    while period and _is_determination(history, period) and not _is_known(period, known_by):
        period = history.follow(period.before)
    if period is None or period.is_standard:
        return _restated_period(history, query, known_by) or period
    return period


def _soon_after_relisting(history: History, root: str, day: datetime.date) -> Iterator[Finding]:
    """Warn of an exercise in a relisted root's first days. On the very first, the root is probably wrong."""
    change = history.timeline(root).last_root_change(day)
    if change and day == change.day:
        yield about_root_change(findings.EXERCISED_ON_FIRST_DAY, root, change)
    elif change and day - change.day <= SAME_ADJUSTMENT:
        yield about_root_change(findings.EXERCISED_SOON_AFTER_RELISTING, root, change)


def _is_known(period: TermsPeriod, known_by: datetime.date) -> bool:
    return (period.known_on or known_by) <= known_by


def _is_determination(history: History, period: TermsPeriod) -> bool:
    """Whether a memo's or a snapshot's period only determines the cash of the one before."""
    earlier = history.follow(period.before) if period.source.snapshot else None
    return period.is_determination or (earlier is not None and only_determines_cash(period, earlier))


def _restated_period(history: History, query: TermsQuery, known_by: datetime.date) -> TermsPeriod | None:
    """The period of a lone cash-in-lieu memo, which gives the terms of the days that it covers."""
    day = query.terms_day
    first = next((each for each in history.periods(query.root) if each.first_day > day), None)
    if first is None or not first.is_determination or not _is_known(first, known_by):
        return None
    return first if (first.terms.earlier_adjustment or LATEST) <= day else None


def _later_periods(history: History, period: TermsPeriod) -> Iterator[TermsPeriod]:
    """The periods that follow, under any root, for as long as anything is pending."""
    while awaits_determination(period.terms) and (following := history.follow(period.after)):
        yield following
        period = following


def _determines(later: TermsPeriod, period: TermsPeriod, day: datetime.date) -> bool:
    """Whether a later deliverable is that of an exercise on this day, with its amounts filled in."""
    memo = later.source.memo
    if memo is None:
        return later.terms.deliverable is not None and only_determines_cash(later, period)
    if not later.is_determination or (later.terms.earlier_adjustment or day) > max(day, period.first_day):
        return False
    pays_fractions = period.terms.deliverable is not None and "cash_in_lieu_settlement" in memo.events
    return not pays_fractions or only_pays_fractions(later.terms, period.terms)


def _with_held_cash(effective: EffectiveTerms, period: TermsPeriod) -> EffectiveTerms:
    has_cash = any(isinstance(part, Cash) for part in period.terms.deliverable or ())
    return replace(effective, cash_determined_on=period.known_on) if has_cash else effective


def _with_priced_fractions(
    effective: EffectiveTerms, period: TermsPeriod, later: list[TermsPeriod], day: datetime.date
) -> EffectiveTerms:
    """Turn each pending fraction into cash, where a memo prices it after another adjustment came between."""
    parts: list[Component] = list(period.terms.deliverable or ())
    lines = list(period.terms.cash_in_lieu)
    for index, part in enumerate(parts):
        if isinstance(part, PendingFraction) and (found := _priced(part, later, max(day, period.first_day))):
            line, determination = found
            parts[index] = Cash(amount=line.amount)
            lines.append(line)
            held = findings.CASH_DETERMINED_LATER(source=determination.source.label)
            to_review = determination.to_review if determination.source.flagged else []
            effective = replace(effective, cash_determined_on=determination.known_on)
            effective = effective.with_findings([held, *to_review])
    if len(lines) == len(period.terms.cash_in_lieu):
        return effective
    return replace(
        effective, terms=replace(effective.terms, deliverable=tuple(parts), cash_in_lieu=tuple(lines))
    )


def _with_released_cash(
    effective: EffectiveTerms, period: TermsPeriod, later: list[TermsPeriod], day: datetime.date
) -> EffectiveTerms:
    """Release delayed cash, where a memo on a later root settles it for the exercise date.

    An amount that was not exact is taken from that memo, if nothing between the two changed the contract.
    """
    held = [
        part for part in period.terms.deliverable or () if isinstance(part, Cash) and is_undetermined(part)
    ]
    settlements = (
        each for each in later if each.is_determination and _covers(each, max(day, period.first_day))
    )
    release = next(settlements, None)
    if not held or release is None or release.source.flagged:
        return effective
    paid = [part for part in release.terms.deliverable or () if isinstance(part, Cash)]
    if not paid or any(map(is_undetermined, paid)):
        return effective
    released = tuple(replace(part, delayed=False) for part in held)
    if any(map(is_undetermined, released)):
        between = later[: later.index(release)]
        if not all(_is_only_a_symbol_change(each.terms, period.terms) for each in between):
            return effective
        exact = (
            part for part in period.terms.deliverable or () if isinstance(part, Cash) and part not in held
        )
        in_lieu = sum((line.amount for line in release.terms.cash_in_lieu), ZERO)
        released = (
            Cash(amount=(total_cash(tuple(paid)) or ZERO) - in_lieu - (total_cash(tuple(exact)) or ZERO)),
        )
    others = tuple(part for part in effective.terms.deliverable or () if part not in held)
    terms = replace(effective.terms, deliverable=(*others, *released))
    determined_on = max(filter(None, (effective.cash_determined_on, release.known_on)), default=None)
    effective = replace(effective, terms=terms, cash_determined_on=determined_on)
    return effective.with_findings([findings.CASH_DETERMINED_LATER(source=release.source.label)])


def _is_only_a_symbol_change(later: Terms, earlier: Terms) -> bool:
    same_shares = share_counts(later.deliverable) == share_counts(earlier.deliverable)
    same_cash = total_cash(later.deliverable or ()) == total_cash(earlier.deliverable or ())
    return same_shares and same_cash and later.contract_multiplier == ONE


def _covers(determination: TermsPeriod, day: datetime.date) -> bool:
    """Whether a determination is for an exercise on a day. One for later days belongs to a later event."""
    owed = determination.terms.cash_owed_for
    return owed is None or owed.first <= day


def _priced(
    fraction: PendingFraction, later: list[TermsPeriod], day: datetime.date
) -> tuple[CashInLieu, TermsPeriod] | None:
    """Follow a fraction to the line that prices it, for one contract of the exercise date."""
    contracts = ONE
    for period in later:
        factor = ONE if period.is_determination else period.terms.contract_multiplier or ONE
        contracts *= factor
        if _covers(period, day):
            for line in period.terms.cash_in_lieu:
                if (line.ticker, line.quantity) == (fraction.ticker, fraction.quantity):
                    return _for_one_old_contract(line, contracts), period
        successor = _same_fraction(fraction, factor, period)
        if successor is None:
            return None
        fraction = successor
    return None


def _for_one_old_contract(line: CashInLieu, contracts: Decimal) -> CashInLieu:
    fee = line.fee and line.fee * contracts
    return replace(line, quantity=line.quantity * contracts, amount=line.amount * contracts, fee=fee)


def _same_fraction(fraction: PendingFraction, factor: Decimal, period: TermsPeriod) -> PendingFraction | None:
    """Find a fraction in later terms: under its own ticker or, once that is gone, under a new one."""
    parts = period.terms.deliverable or ()
    alike = [
        part
        for part in parts
        if isinstance(part, PendingFraction)
        and part.quantity
        and fraction.quantity in (part.quantity, part.quantity * factor)
    ]
    own = [part for part in alike if part.ticker == fraction.ticker]
    renamed = alike if fraction.ticker not in whole_shares(parts) and len(alike) == 1 else []
    return next(iter(own or renamed), None)
