"""`show`: a root's terms in effect, what each memo changed, and which memos are missing."""

import datetime
from collections.abc import Callable

from msgspec.structs import replace

from occadj.contracts.answers import Answer, provenance
from occadj.deliverables import describe_deliverable, shares_by_ticker, total_cash
from occadj.engine.memos import Catalog
from occadj.history.adjustments import Entry
from occadj.history.history import History
from occadj.history.periods import Period
from occadj.history.queries import Question, basis_of, period_for, why_unknown
from occadj.history.timelines import Timeline
from occadj.memo.figures import compare
from occadj.model import Check, Deliverable, Event, Memo, Notice, Record, Status, Terms
from occadj.money import agrees, dollars, exactly
from occadj.snapshots import Snapshot, TermsFrom
from occadj.symbols.options import parse_symbol

MEMO_ADDRESS = "https://infomemo.theocc.com/infomemos?number={}"


class Change(Record, frozen=True, kw_only=True):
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
    number: int
    address: str


class Story(Answer, frozen=True, kw_only=True):
    """`terms` is null before the first known terms, and after the root `became` another."""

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
def story_of(history: History, question: Question, is_held: Callable[[int], bool]) -> Story:
    root = question.root
    timeline = history.timeline(root)
    period = period_for(history, question)
    basis = basis_of(period, question, history) if period else None
    ending = None if basis else timeline.last_ending(question.terms_day)
    checks = _recital_checks(timeline.entries, root)
    cited = sorted({number for memo in timeline.memos for number in memo.references})
    changes = [
        *_changes(timeline, period),
        *(_stated(each, period) for each in history.shelf.snapshots(root)),
    ]
    settled = not basis.doubtful if basis else ending is not None
    story = Story(
        symbol=root,
        root=root,
        complete=settled and all(check.passed for check in checks),
        terms=basis.terms if basis else None,
        became=ending.became if ending else None,
        timeline=tuple(
            sorted(changes, key=lambda each: each.effective or each.memo_date or datetime.date.min)
        ),
        missing_memos=tuple(
            MissingMemo(number, MEMO_ADDRESS.format(number)) for number in cited if not is_held(number)
        ),
        checks=tuple(checks),
        warnings=basis.warnings if basis else (Notice("no_terms_in_force", why_unknown(history, question)),),
        day=question.day,
    )
    return replace(story, **provenance(basis)) if basis else story


def _stated(snapshot: Snapshot, period: Period | None) -> Change:
    words = [f"delivers {describe_deliverable(snapshot.deliverable)}" + " and more" * (not snapshot.whole)]
    words += [f"multiplier {snapshot.multiplier:f}"] if snapshot.multiplier else []
    words += [f"last seen on {snapshot.last_seen}"] * (snapshot.last_seen > snapshot.day)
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


def _changes(timeline: Timeline, period: Period | None) -> list[Change]:
    root = timeline.root
    rows: list[tuple[Memo, Terms | None]] = []
    for memo in timeline.memos:
        own: list[Terms | None] = [
            terms
            for terms in memo.terms
            if root in (terms.symbol, terms.previous_symbol) and not memo.called_off
        ]
        rows += [(memo, terms) for terms in own or [None]]
    rows.sort(key=lambda row: (_day(*row), row[0].date or datetime.date.min, row[0].number or 0))
    withdrawn = {id(fate.entry.terms): fate.by for fate in timeline.withdrawn}
    changes, before = [], None
    for memo, terms in rows:
        words = _describe(terms, before, root) if terms else _describe_notice(memo, root)
        if by := withdrawn.get(id(terms)):
            words.append(f"{by.called_off.kind if by.called_off else 'revised'} by a later memo")
        elif terms and not memo.anticipated:
            before = terms if terms.symbol == root else None
        changes.append(
            Change(
                memo=memo.number,
                memo_date=memo.date,
                effective=terms.effective if terms else None,
                events=memo.events,
                status=memo.status,
                anticipated=memo.anticipated,
                in_force=_is_in_force(memo, terms, period),
                changes=tuple(words),
            )
        )
    return changes


def _is_in_force(memo: Memo, terms: Terms | None, period: Period | None) -> bool:
    if terms is None or period is None or period.source.memo is not memo:
        return False
    return (terms.symbol, terms.effective) == (period.root, period.terms.effective)


def _day(memo: Memo, terms: Terms | None) -> datetime.date:
    return (terms.effective if terms else None) or memo.date or datetime.date.min


def _describe(terms: Terms, before: Terms | None, root: str) -> list[str]:
    words = (
        [f"{terms.previous_symbol} becomes {terms.symbol or 'a root not yet chosen'}"]
        if terms.previous_symbol
        else []
    )
    words += [
        f"cash in lieu of {line.quantity:f} {line.ticker} fixed at {dollars(line.amount)}"
        for line in terms.cash_in_lieu
    ]
    deliverable = describe_deliverable(terms.deliverable)
    if not before or terms.symbol != root or deliverable != describe_deliverable(before.deliverable):
        words.append("deliverable not read" if terms.deliverable is None else f"delivers {deliverable}")
    if (
        terms.multiplier
        and "multiplier" not in terms.assumed
        and terms.multiplier != (before.multiplier if before else 100)
    ):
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
    moves = [
        change
        for change in memo.symbols
        if change.previous_symbol and root in (change.symbol, change.previous_symbol)
    ]
    if memo.called_off:
        return [f"adjustment {memo.called_off.kind}"]
    if memo.flagged:
        return ["terms not read"]
    return [f"series of {move.previous_symbol} consolidated into {move.symbol}" for move in moves] or [
        "sets no terms"
    ]


def _recital_checks(entries: list[Entry], root: str) -> list[Check]:
    """A recital is compared with the memo that it cites, or with the one of the day that it names."""
    checks = []
    final = [entry for entry in entries if entry.terms.symbol == root]
    for index, entry in enumerate(final):
        memo, recital = entry.memo, entry.terms.recital
        if not index or not recital or recital.deliverable is None:
            continue
        earlier = final[index - 1]
        meant = earlier.memo.number in memo.references or earlier.terms.effective == recital.adjusted_on
        if meant and earlier.memo is not memo and earlier.terms.deliverable is not None:
            what = f"the deliverable of {earlier.memo.label}, as {memo.label} recites it"
            both = describe_deliverable(recital.deliverable), describe_deliverable(earlier.terms.deliverable)
            passed = _same_contents(recital.deliverable, earlier.terms.deliverable)
            checks.append(compare("recital_matches_earlier_memo", what, *both, passed))
    return checks


def _same_contents(one: Deliverable, other: Deliverable) -> bool:
    shares, other_shares = shares_by_ticker(one), shares_by_ticker(other)
    same_shares = shares.keys() == other_shares.keys() and all(
        agrees(shares[t], other_shares[t]) for t in shares
    )
    return same_shares and (
        total_cash(one) == total_cash(other) or None in (total_cash(one), total_cash(other))
    )


def show_root(catalog: Catalog, symbol: str, as_of: datetime.date | None) -> Story:
    root, option = parse_symbol(symbol)
    day = as_of or datetime.date.today()
    question = Question(root, day, as_of is not None, option.expiration if option else None)
    if not catalog.knows(root):
        catalog.refuse(question)
    return story_of(catalog.history, question, catalog.holds)
