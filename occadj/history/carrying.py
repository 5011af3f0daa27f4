"""Carry a position through the adjustments since a day: new root, strike, count and expiration."""

import datetime
from collections.abc import Callable, Sequence
from decimal import Decimal

from occadj.contracts.basis import cautions_about, doubts_about, sentence_case
from occadj.deliverables import describe_deliverable
from occadj.errors import InputError
from occadj.history.entries import Dated, timeline
from occadj.model import Event, Memo, Notice, Record, Terms
from occadj.money import ZERO, cents, exactly
from occadj.symbols.options import Option, Right, is_strike
from occadj.symbols.roots import is_flex

_DAYS_ANTICIPATED = 365


class Step(Record, frozen=True, kw_only=True):
    """The position after one memo."""

    memo: int | None
    memo_date: datetime.date | None
    effective: datetime.date
    events: tuple[Event, ...]
    symbol: str
    root: str
    strike: Decimal
    contracts: int
    expiration: datetime.date | None
    deliverable: str


class Adjustment(Record, frozen=True, kw_only=True):
    """`symbol`, `root`, `strike` and `contracts` are null if a memo on the way could not be applied."""

    original_symbol: str
    original_contracts: int
    since: datetime.date | None
    symbol: str | None
    root: str | None
    right: Right
    strike: Decimal | None
    contracts: int | None
    expiration: datetime.date | None
    steps: tuple[Step, ...]
    complete: bool
    warnings: tuple[Notice, ...]


@exactly
def carry(
    option: Option,
    contracts: int,
    since: datetime.date | None,
    until: datetime.date | None,
    memos_about: Callable[[str], Sequence[Memo]],
) -> Adjustment:
    """A position held since a day was opened after that morning's adjustment, so that one is not applied."""
    walk = _Walk(option, contracts, since, until)
    known = True
    while known and (entry := walk.next_entry(memos_about(walk.option.root))):
        known = walk.apply(entry)
    return Adjustment(
        original_symbol=option.osi,
        original_contracts=contracts,
        since=since,
        symbol=walk.option.osi if known else None,
        root=walk.option.root if known else None,
        right=option.right,
        strike=walk.option.strike if known else None,
        contracts=walk.contracts if known else None,
        expiration=walk.option.expiration if known else None,
        steps=tuple(walk.steps),
        complete=known and not walk.doubtful,
        warnings=tuple(dict.fromkeys(walk.warnings)),
    )


class _Walk:
    def __init__(
        self, option: Option, contracts: int, since: datetime.date | None, until: datetime.date | None
    ) -> None:
        self.option, self.contracts = option, contracts
        self.steps: list[Step] = []
        self.warnings: list[Notice] = []
        self.doubtful = False
        self._root_held_since = since
        self._until = until or datetime.date.max
        self._applied: list[Dated] = []

    def next_entry(self, memos: Sequence[Memo]) -> Dated | None:
        root = self.option.root
        entries = [
            entry for entry in timeline(memos, root) if entry.origin == root and self._in_reach(entry.start)
        ]
        final = [entry for entry in entries if not entry.memo.anticipated and entry not in self._applied]
        found = next((entry for entry in final if self._is_adjustment(entry)), None)
        self._note_unapplied(memos, found)
        return found

    def _in_reach(self, day: datetime.date) -> bool:
        undated = day == datetime.date.min
        after = undated or self._root_held_since is None or day > self._root_held_since
        return after and day <= min(self.option.expiration or datetime.date.max, self._until)

    def _is_adjustment(self, entry: Dated) -> bool:
        """Fixing cash in lieu, or restating terms in a notice, changes nothing in a position."""
        changes = entry.terms.accelerated_to or entry.terms.previous_symbol
        return bool(changes) or not (
            entry.memo.fixes_earlier_terms or entry.memo.events == ("broker_to_broker",)
        )

    def _note_unapplied(self, memos: Sequence[Memo], following: Dated | None) -> None:
        root = self.option.root
        for memo in memos:
            label = sentence_case(memo.label)
            concerns = [
                each for each in memo.entries_about(root) if root == (each.previous_symbol or each.symbol)
            ]
            day = (concerns[0].effective if concerns else None) or memo.date or datetime.date.min
            if not concerns or (following and day >= following.start):
                continue
            if memo.anticipated and not following and self._may_yet_happen(day):
                self.warnings.append(
                    Notice("anticipated", f"{label} anticipates an adjustment of {root}; it is not applied.")
                )
            elif memo.flagged and not memo.terms and self._in_reach(day):
                self.warnings += doubts_about(memo)
                self.doubtful = True
            elif (
                "position_consolidation" in memo.events
                and concerns[0].previous_symbol
                and self._in_reach(day)
            ):
                series = "some series of " if is_flex(root) else ""
                self.warnings.append(
                    Notice(
                        "consolidated",
                        f"{label} moves {series}{root} to {concerns[0].symbol}; it is not applied.",
                    )
                )

    def _may_yet_happen(self, day: datetime.date) -> bool:
        """An anticipated memo from shortly before the position may come true during it."""
        held_since = self._root_held_since or day
        return (held_since - day).days < _DAYS_ANTICIPATED and day <= (self.option.expiration or day)

    def apply(self, entry: Dated) -> bool:
        memo, terms = entry
        self.warnings += cautions_about(memo)
        self.doubtful = self.doubtful or memo.flagged
        repeats = any(
            other.memo is memo and _ratios(other.terms) == _ratios(terms) for other in self._applied
        )
        strike = (
            self.option.strike
            if repeats or memo.fixes_earlier_terms
            else _new_strike(self.option.strike, terms)
        )
        factor = 1 if repeats or memo.fixes_earlier_terms else terms.contract_multiplier
        if strike is None or factor is None or terms.symbol is None or entry.start == datetime.date.min:
            message = (
                f"{sentence_case(memo.label)} lacks a day, a root or a ratio, "
                "so the position cannot be carried past it."
            )
            self.warnings.append(Notice("not_applied", message))
            return False
        contracts = self.contracts * factor
        if contracts != int(contracts) or not is_strike(strike):
            raise InputError(
                f"{self.option.osi}: {memo.label} would give {contracts} contracts at a strike of {strike}, "
                "which cannot exist. Check the symbol and --since."
            )
        if terms.symbol != self.option.root:
            self._root_held_since = entry.start
        expiration = min(filter(None, (self.option.expiration, terms.accelerated_to)))
        self.option, self.contracts = (
            Option(terms.symbol, expiration, self.option.right, strike),
            int(contracts),
        )
        self._record(entry)
        return True

    def _record(self, entry: Dated) -> None:
        if self._applied and self._applied[-1].memo is entry.memo:
            self.steps.pop()
        self._applied.append(entry)
        option = self.option
        self.steps.append(
            Step(
                memo=entry.memo.number,
                memo_date=entry.memo.date,
                effective=entry.start,
                events=entry.memo.events,
                symbol=option.osi,
                root=option.root,
                strike=option.strike,
                contracts=self.contracts,
                expiration=option.expiration,
                deliverable=describe_deliverable(entry.terms.deliverable),
            )
        )


def _ratios(terms: Terms) -> object:
    return terms.strike_divisor, terms.strike_reduction, terms.contract_multiplier


def _new_strike(strike: Decimal, terms: Terms) -> Decimal | None:
    """A printed table wins; otherwise round half up to the cent."""
    for row in terms.strikes:
        if row.old == strike:
            return row.new
    if terms.strike_divisor is None:
        return None
    if terms.strike_divisor == 1 and not terms.strike_reduction:
        return strike
    return cents(strike / terms.strike_divisor - (terms.strike_reduction or ZERO))
