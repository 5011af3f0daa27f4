"""`show`: a root's terms in effect, what each memo changed, and which cited memos are not loaded."""

import datetime
from collections.abc import Iterable, Iterator
from itertools import pairwise

from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import Answer, source_fields
from occadj.deliverables import describe_deliverable, shares_by_ticker, total_cash
from occadj.engine.arguments import named_contract
from occadj.engine.memos import LoadedMemos
from occadj.findings import Finding, verdict
from occadj.history import (
    TermsPeriod,
    TermsQuery,
    Timeline,
    cited_memos,
    effective_terms,
    period_for,
    why_unknown,
)
from occadj.model import MEMO_ADDRESS, Check, Deliverable, Event, Memo, Notice, Record, Status, Terms
from occadj.money import agrees, dollars, exactly
from occadj.snapshots import Snapshot, TermsFrom


class Change(Record, frozen=True, kw_only=True):
    """One memo or snapshot in a root's terms history, with what it changed in words."""

    memo: int | None
    memo_date: datetime.date | None
    effective: datetime.date | None
    events: tuple[Event, ...]
    status: Status
    anticipated: bool
    in_force: bool
    changes: tuple[str, ...]
    terms_from: TermsFrom = "memo"


class MissingMemo(Record, frozen=True):
    """A memo that another cites and that is not loaded, with its address at OCC."""

    number: int
    address: str


class Story(Answer, frozen=True, kw_only=True):
    """A root's terms history. `terms` is null before the first known, and after the root `became` another."""

    terms: Terms | None
    became: str | None
    timeline: tuple[Change, ...]
    missing_memos: tuple[MissingMemo, ...]
    checks: tuple[Check, ...]
    warnings: tuple[Notice, ...]
    day: datetime.date
    terms_from: TermsFrom | None = None
    terms_date: datetime.date | None = None
    assumed: tuple[str, ...] = ()


@exactly
def terms_history(loaded: LoadedMemos, symbol: str, as_of: datetime.date | None) -> Story:
    """The terms of a symbol's root on the as-of date, and all that its memos and snapshots changed."""
    root, option = named_contract(symbol)
    expiration = option.expiration if option else None
    query = TermsQuery(root=root, day=as_of or loaded.today, dated=as_of is not None, expiration=expiration)
    if not loaded.knows(root):
        loaded.refuse(query)
    history = loaded.history
    timeline, period = history.timeline(root), period_for(history, query)
    effective = effective_terms(history, period, query) if period else None
    root_change = None if effective else timeline.last_root_change(query.terms_day)
    no_terms = findings.ROOT_ENDED if root_change else findings.NO_TERMS_IN_EFFECT
    found = effective.findings if effective else (no_terms(reason=why_unknown(history, query)),)
    checks = tuple(_restatement_checks(timeline))
    cited = sorted({number for memo in timeline.memos for number in cited_memos(memo)})
    changes = [
        *_memo_changes(timeline, period),
        *(_snapshot_change(each, period) for each in loaded.snapshots(root)),
    ]
    changes.sort(key=lambda each: each.effective or each.memo_date or datetime.date.min)
    story = Story(
        symbol=root,
        root=root,
        terms=effective.terms if effective else None,
        became=root_change.new_root if root_change else None,
        timeline=tuple(changes),
        missing_memos=tuple(
            MissingMemo(number, MEMO_ADDRESS.format(number)) for number in cited if not loaded.holds(number)
        ),
        checks=checks,
        **verdict([*found, *failed_restatements(checks)]),
        day=query.day,
    )
    return replace(story, **source_fields(effective)) if effective else story


def failed_restatements(checks: Iterable[Check]) -> list[Finding]:
    """The findings of those of a terms history's checks that failed."""
    return [findings.RESTATEMENT_DIFFERS(detail=check.detail) for check in checks if not check.passed]


def _snapshot_change(snapshot: Snapshot, period: TermsPeriod | None) -> Change:
    listed = describe_deliverable(snapshot.deliverable)
    words = [f"delivers {listed}" if snapshot.whole else f"delivers {listed} and more"]
    if snapshot.multiplier:
        words.append(f"multiplier {snapshot.multiplier:f}")
    if snapshot.last_seen > snapshot.day:
        words.append(f"last seen on {snapshot.last_seen}")
    return Change(
        memo=None,
        memo_date=None,
        effective=snapshot.day,
        events=(),
        status=snapshot.status,
        anticipated=False,
        in_force=period is not None and period.source.snapshot == snapshot,
        changes=tuple(words),
        terms_from=snapshot.terms_from,
    )


def _memo_changes(timeline: Timeline, period: TermsPeriod | None) -> Iterator[Change]:
    root = timeline.root
    rows: list[tuple[Memo, Terms | None]] = []
    for memo in timeline.memos:
        own = [
            each for each in memo.terms if root in (each.symbol, each.previous_symbol) and not memo.called_off
        ]
        rows += [(memo, terms) for terms in own] or [(memo, None)]
    rows.sort(key=lambda row: (_day(*row), row[0].date or datetime.date.min, row[0].number or 0))
    withdrawn_by = {id(each.adjustment.terms): each.by for each in timeline.withdrawn}
    before = None
    for memo, terms in rows:
        words = _describe(terms, before, root) if terms else _describe_notice(memo, root)
        if by := withdrawn_by.get(id(terms)):
            words.append(f"{by.called_off.kind if by.called_off else 'revised'} by a later memo")
        elif terms and not memo.anticipated:
            before = terms if terms.symbol == root else None
        yield Change(
            memo=memo.number,
            memo_date=memo.date,
            effective=terms.effective if terms else None,
            events=memo.events,
            status=memo.status,
            anticipated=memo.anticipated,
            in_force=_is_in_effect(memo, terms, period),
            changes=tuple(words),
        )


def _is_in_effect(memo: Memo, terms: Terms | None, period: TermsPeriod | None) -> bool:
    if terms is None or period is None or period.source.memo is not memo:
        return False
    return (terms.symbol, terms.effective) == (period.root, period.terms.effective)


def _day(memo: Memo, terms: Terms | None) -> datetime.date:
    return (terms.effective if terms else None) or memo.date or datetime.date.min


def _describe(terms: Terms, before: Terms | None, root: str) -> list[str]:
    """Say in short phrases how terms differ from those before them. The phrases are released JSON."""
    words = []
    if terms.previous_symbol:
        words.append(f"{terms.previous_symbol} becomes {terms.symbol or 'a root not yet chosen'}")
    words += [
        f"cash in lieu of {line.quantity:f} {line.ticker} fixed at {dollars(line.amount)}"
        for line in terms.cash_in_lieu
    ]
    deliverable = describe_deliverable(terms.deliverable)
    if not before or terms.symbol != root or deliverable != describe_deliverable(before.deliverable):
        words.append("deliverable not read" if terms.deliverable is None else f"delivers {deliverable}")
    old_multiplier = before.multiplier if before else 100
    if terms.multiplier and "multiplier" not in terms.assumed and terms.multiplier != old_multiplier:
        words.append(f"multiplier {terms.multiplier:f}")
    if terms.strike_divisor not in (None, 1):
        words.append(f"strikes divided by {terms.strike_divisor:f}")
    if terms.strike_reduction:
        words.append(f"strikes reduced by {terms.strike_reduction:f}")
    if terms.contract_multiplier not in (None, 1):
        words.append(f"contracts × {terms.contract_multiplier:f}")
    if terms.accelerated_to:
        words.append(f"expirations accelerated to {terms.accelerated_to}")
    return words or ["terms restated"]


def _describe_notice(memo: Memo, root: str) -> list[str]:
    """Say what a memo without terms for the root does."""
    if memo.called_off:
        return [f"adjustment {memo.called_off.kind}"]
    if memo.flagged:
        return ["terms not read"]
    consolidations = [
        f"series of {change.previous_symbol} consolidated into {change.symbol}"
        for change in memo.symbols
        if change.previous_symbol and root in (change.symbol, change.previous_symbol)
    ]
    return consolidations or ["sets no terms"]


def _restatement_checks(timeline: Timeline) -> Iterator[Check]:
    """Compare each restated deliverable with the memo that is cited, or that is of the date named."""
    own = [each for each in timeline.adjustments if each.terms.symbol == timeline.root]
    for earlier, later in pairwise(own):
        memo, restated = later.memo, later.terms.recital
        if restated is None or restated.deliverable is None or earlier.terms.deliverable is None:
            continue
        meant = earlier.memo.number in cited_memos(memo) or earlier.terms.effective == restated.adjusted_on
        if meant and earlier.memo is not memo:
            printed, given = (
                describe_deliverable(restated.deliverable),
                describe_deliverable(earlier.terms.deliverable),
            )
            passed = _same_contents(restated.deliverable, earlier.terms.deliverable)
            detail = f"the deliverable of {earlier.memo.label}, as {memo.label} restates it: {printed}"
            yield Check(
                name="recital_matches_earlier_memo",
                passed=passed,
                detail=detail if passed else f"{detail}, but that memo gives {given}",
                printed=printed,
                recomputed=given,
            )


def _same_contents(one: Deliverable, other: Deliverable) -> bool:
    shares, other_shares = shares_by_ticker(one), shares_by_ticker(other)
    if shares.keys() != other_shares.keys():
        return False
    cash = total_cash(one), total_cash(other)
    same_cash = cash[0] == cash[1] or None in cash
    return same_cash and all(agrees(shares[ticker], other_shares[ticker]) for ticker in shares)
