"""The story of one root: its terms in force, what each memo changed, and what is missing."""

import datetime
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from occadj.checks.figures import agrees, compare
from occadj.contracts.basis import Answer, Basis, provenance
from occadj.deliverables import describe_deliverable, shares_by_ticker, total_cash
from occadj.history.entries import Dated, timeline
from occadj.history.in_force import last_ending
from occadj.model import Check, Deliverable, Event, Memo, Notice, Record, Status, Terms
from occadj.money import dollars, exactly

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


class MissingMemo(Record, frozen=True):
    number: int
    address: str


class History(Answer, frozen=True, kw_only=True):
    """`terms` is null before the first known terms, and after the root `became` another."""

    terms: Terms | None
    became: str | None
    timeline: tuple[Change, ...]
    missing_memos: tuple[MissingMemo, ...]
    checks: tuple[Check, ...]
    warnings: tuple[Notice, ...]


@exactly
def history_of(
    memos: Sequence[Memo],
    root: str,
    day: datetime.date,
    basis: Basis | None,
    why_none: str,
    is_held: Callable[[int], bool],
) -> History:
    about = [memo for memo in memos if root in memo.roots]
    ending = None if basis else last_ending(memos, root, day)
    checks = _recital_checks(timeline(about, root), root)
    cited = sorted({number for memo in about for number in memo.references})
    history = History(
        symbol=root,
        root=root,
        complete=all(check.passed for check in checks)
        and (not basis.doubtful if basis else ending is not None),
        terms=basis.terms if basis else None,
        became=ending.became if ending else None,
        timeline=tuple(_changes(about, root, basis)),
        missing_memos=tuple(
            MissingMemo(number, MEMO_ADDRESS.format(number)) for number in cited if not is_held(number)
        ),
        checks=tuple(checks),
        warnings=basis.warnings if basis else (Notice("no_terms_in_force", why_none),),
    )
    return replace(history, **provenance(basis)) if basis else history


def _changes(memos: list[Memo], root: str, basis: Basis | None) -> list[Change]:
    current = timeline(memos, root)
    rows: list[tuple[Memo, Terms | None]] = []
    for memo in memos:
        own: list[Terms | None] = [
            terms for terms in memo.terms if root in (terms.symbol, terms.previous_symbol)
        ]
        rows += [(memo, terms) for terms in own or [None]]
    rows.sort(key=lambda row: (_day(*row), row[0].date or datetime.date.min, row[0].number or 0))
    changes, before = [], None
    for memo, terms in rows:
        words = _describe(terms, before, root) if terms else _describe_notice(memo, root)
        if terms and Dated(memo, terms) not in current:
            words.append("revised by a later memo")
        elif terms and not memo.anticipated:
            before = terms if terms.symbol == root else None
        in_force = bool(
            basis
            and terms
            and basis.memo is memo
            and (terms.symbol, terms.effective) == (root, basis.terms.effective)
        )
        changes.append(
            Change(
                memo=memo.number,
                memo_date=memo.date,
                effective=terms.effective if terms else None,
                events=memo.events,
                status=memo.status,
                anticipated=memo.anticipated,
                in_force=in_force,
                changes=tuple(words),
            )
        )
    return changes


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
    if memo.flagged:
        return ["terms not read"]
    return [f"series of {move.previous_symbol} consolidated into {move.symbol}" for move in moves] or [
        "sets no terms"
    ]


def _recital_checks(entries: list[Dated], root: str) -> list[Check]:
    """A recital is compared with the memo that it cites, or with the one of the day that it names."""
    checks = []
    final = [entry for entry in entries if entry.terms.symbol == root and not entry.memo.anticipated]
    for index, (memo, terms) in enumerate(final):
        recital = terms.recital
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
