"""One memo's adjustment of one root, with the date on which it takes effect."""

import datetime
from collections.abc import Iterable, Iterator
from decimal import Decimal

from msgspec import Struct

from occadj.contracts.answers import sentence_case
from occadj.deliverables import shares_by_ticker, total_cash
from occadj.model import (
    UNREAD,
    Cash,
    Deliverable,
    Event,
    Memo,
    Notice,
    PendingFraction,
    Security,
    SymbolChange,
    Terms,
)
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.symbols.tickers import compact_ticker

EARLIEST, LATEST = datetime.date.min, datetime.date.max
# Two sources may date one adjustment a long weekend apart: by the event, or by the first day of trading.
SAME_ADJUSTMENT = datetime.timedelta(days=5)
# Listed series usually run for 39 months at most, and may run for 15 years.
USUAL_SERIES = datetime.timedelta(days=39 * 31)
LONGEST_SERIES = datetime.timedelta(days=15 * 366)

_VAGUE_EVENTS = frozenset({"other", "further_adjustment", "acceleration"})

Issued = tuple[datetime.date, int, str]


class Entry(Struct, frozen=True, eq=False):
    """A `fixing` entry fills in what an adjustment left open. `doubts` hold wherever it is used."""

    memo: Memo
    terms: Terms
    start: datetime.date
    issued: Issued
    fixing: bool = False
    doubts: tuple[Notice, ...] = ()

    @property
    def origin(self) -> str | None:
        """The root of the positions that these terms apply to."""
        return origin_of(self.terms)

    @property
    def order(self) -> tuple[datetime.date, Issued]:
        return self.start, self.issued

    @property
    def moves(self) -> bool:
        """Fixing cash in lieu, or restating terms in a notice, changes nothing in a position."""
        restates = self.fixing or self.memo.events == ("broker_to_broker",)
        return not restates or bool(self.terms.accelerated_to or self.terms.previous_symbol)


def origin_of(terms: Terms) -> str | None:
    return terms.previous_symbol or terms.symbol


def issued(memo: Memo) -> Issued:
    """The source only breaks ties, so that the order of adding never matters."""
    return memo.date or EARLIEST, memo.number or 0, memo.source


def entries_from(memos: Iterable[Memo], origin: str) -> Iterator[Entry]:
    for memo in memos:
        for terms in memo.terms or _announced(memo):
            if origin_of(terms) == origin:
                start = terms.effective or memo.date or EARLIEST
                yield Entry(memo, terms, start, issued(memo), memo.fixes_earlier_terms)


def _announced(memo: Memo) -> list[Terms]:
    """An anticipated memo without terms still says which roots are to change."""
    return [
        Terms(
            symbol=change.symbol,
            previous_symbol=change.previous_symbol,
            effective=change.effective,
            multiplier=None,
            deliverable=None,
        )
        for change in memo.symbols
        if memo.anticipated
    ]


def mentions(memo: Memo) -> list[Terms | SymbolChange]:
    """The roots of a memo with their days: from its terms, then from its subject."""
    return [*memo.terms, *memo.symbols]


def day_for(memo: Memo, root: str) -> datetime.date | None:
    """The day from which a memo bears on a root."""
    return next((each.effective for each in memo.entries_about(root) if each.effective), memo.date)


def specific_events(memo: Memo) -> frozenset[Event]:
    return frozenset(memo.events) - _VAGUE_EVENTS


def may_be_one_event(one: Memo, other: Memo) -> bool:
    """Unless both name their events, and name different ones."""
    ours, theirs = specific_events(one), specific_events(other)
    return not ours or not theirs or not ours.isdisjoint(theirs)


def ratios(terms: Terms) -> object:
    return terms.strike_divisor, terms.strike_reduction, terms.contract_multiplier


def whole_shares(deliverable: Deliverable | None) -> dict[str, Decimal]:
    return shares_by_ticker(tuple(part for part in deliverable or () if isinstance(part, Security)))


def share_counts(deliverable: Deliverable | None) -> list[Decimal]:
    """The whole shares without their tickers, which a rename changes."""
    return sorted(whole_shares(deliverable).values())


def tickers_of(deliverable: Deliverable | None) -> set[str]:
    """Squeezed, so that the spellings of memos, roots and OCC's report meet."""
    return set(map(compact_ticker, shares_by_ticker(deliverable or ())))


def has_open_amounts(terms: Terms) -> bool:
    return terms.deliverable is None or any(
        isinstance(part, PendingFraction) or (isinstance(part, Cash) and _is_open(part))
        for part in terms.deliverable
    )


def _is_open(cash: Cash) -> bool:
    """OCC holds cash back only while its amount may still change."""
    awaits_fees = cash.less_fees and not cash.fee
    return cash.amount is None or any((cash.approximate, cash.delayed, awaits_fees))


def is_plain(terms: Terms) -> bool:
    """Whether an ordinary root delivers what a newly listed series of it would."""
    parts, root = terms.deliverable or (), terms.symbol or "?"
    if looks_adjusted(root) or len(parts) != 1 or not isinstance(parts[0], Security):
        return False
    contract = standard_contract(root)
    return (compact_ticker(parts[0].ticker or ""), parts[0].quantity) == (
        contract.ticker,
        contract.multiplier,
    )


def only_pays_fractions(fixing: Terms, before: Terms) -> bool:
    """Whether a cash-in-lieu settlement starts from these terms. An estimate may have become anything."""
    old, new = before.deliverable or (), fixing.deliverable or ()
    estimates = [part for part in old if not isinstance(part, PendingFraction) and _is_estimate(part)]
    if any(isinstance(part, Security) for part in estimates):
        return True
    old_cash, new_cash = total_cash(old), total_cash(new)
    can_be_summed = bool(fixing.cash_in_lieu) and not estimates
    if old_cash is None or new_cash is None or not can_be_summed:
        return whole_shares(old) == whole_shares(new)
    paid = sum(line.amount for line in fixing.cash_in_lieu)
    return whole_shares(old) == whole_shares(new) and old_cash <= new_cash <= old_cash + paid


def _is_estimate(part: Cash | Security) -> bool:
    return part.approximate or (isinstance(part, Cash) and part.less_fees)


USER_SUPPLIED = "user_supplied"
STALE = "stale"
_PASSED_ON = ("unusual", "scan", "ticker_made_up", "note_applied", USER_SUPPLIED)


def named(memo: Memo) -> str:
    """The memo's name at the start of a sentence."""
    return sentence_case(memo.label)


def doubts_about(memo: Memo) -> list[Notice]:
    """Why a memo is `partial` or `conflict`, in words that stand on their own."""
    failed = [
        Notice("conflict", f"{named(memo)} contradicts itself: {check.detail}.")
        for check in memo.checks
        if not check.passed
    ]
    unread = [
        Notice("partial", f"{named(memo)} was only partly read. {warning.message}", warning.text)
        for warning in memo.warnings
        if warning.code == UNREAD
    ]
    if memo.flagged and not failed and not unread:
        return [Notice(memo.status, f"{named(memo)} is marked {memo.status}.")]
    return failed + unread


def cautions_about(memo: Memo) -> list[Notice]:
    """All that an answer must say about the memo that it rests on."""
    notices = doubts_about(memo) + [each for each in memo.warnings if each.code in _PASSED_ON]
    if "acceleration" in memo.events and not any(terms.accelerated_to for terms in memo.terms):
        message = f"{named(memo)} accelerates expirations, but the new day was not found in it."
        notices.append(Notice("acceleration_unknown", message))
    return notices


def unread_later(memo: Memo, root: str) -> Notice:
    fault = "was only partly read (partial)" if memo.status == "partial" else "contradicts itself (conflict)"
    return Notice(
        STALE, f"{named(memo)} is later, but {fault}, so these terms may be stale. See `occadj show {root}`."
    )
