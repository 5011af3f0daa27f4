"""Signs that the terms in force may not be the last word on a root."""

import datetime
from collections.abc import Iterator, Sequence

from occadj.contracts.basis import Basis, sentence_case
from occadj.deliverables import shares_by_ticker
from occadj.history.entries import Dated, revises, timeline
from occadj.model import Memo, Notice
from occadj.symbols.options import Option
from occadj.symbols.roots import is_flex, looks_adjusted

STALE = "stale"
# A recital may name the day of the event, a long weekend from the day of the adjustment.
_SAME_ADJUSTMENT = datetime.timedelta(days=5)
# No listed series runs longer than 39 months.
_LONGEST_SERIES = datetime.timedelta(days=39 * 31)


def staleness(memos: Sequence[Memo], root: str, chosen: Dated, day: datetime.date) -> list[Notice]:
    """Those with the code `STALE` make an answer incomplete."""
    later = (
        later_notice(memo, root) for memo in _later_memos(memos, root, chosen, day) if memo is not chosen.memo
    )
    return [
        *filter(None, later),
        *_missing_adjustment(memos, root, chosen, day),
        *_other_root(memos, root, chosen),
    ]


def for_option(basis: Basis, option: Option | None) -> Basis:
    """Adjusted roots get no new series, so one that expires years later is another contract."""
    if not option or not option.expiration:
        return basis
    root, expiration = option.root, option.expiration
    began, deliverable = basis.terms.effective or basis.memo.date, basis.terms.deliverable
    ended = deliverable is not None and not shares_by_ticker(deliverable)
    if (
        not began
        or is_flex(root)
        or expiration - began <= _LONGEST_SERIES
        or not (ended or looks_adjusted(root))
    ):
        return basis
    message = (
        f"An option that expires on {expiration} was not yet listed when these terms began on {began}. "
        f"{root} has probably been reused: look for a later memo."
    )
    return basis.noting(Notice("root_reused", message), doubtful=ended)


def _missing_adjustment(
    memos: Sequence[Memo], root: str, chosen: Dated, day: datetime.date
) -> Iterator[Notice]:
    following = next((e for e in timeline(memos, root) if e.terms.symbol == root and e.start > day), None)
    adjusted = following.terms.earlier_adjustment if following else None
    if following and adjusted and adjusted <= day and adjusted - chosen.start > _SAME_ADJUSTMENT:
        cited = "".join(f" It cites #{number}." for number in following.memo.references[-1:])
        label = sentence_case(following.memo.label)
        yield Notice(
            STALE, f"{label} says that {root} was adjusted on {adjusted}; add the memo of that day.{cited}"
        )


def _other_root(memos: Sequence[Memo], root: str, chosen: Dated) -> Iterator[Notice]:
    """The final memo, or an update, may have chosen another root than the one first announced."""
    origin = chosen.terms.previous_symbol
    for entry in timeline(memos, origin) if origin else ():
        moved = entry.terms.previous_symbol == origin and entry.terms.symbol not in (root, None)
        came_true = chosen.memo.anticipated and not entry.memo.anticipated and entry.issued > chosen.issued
        if moved and (came_true or revises(entry, chosen)):
            label = sentence_case(entry.memo.label)
            yield Notice(STALE, f"{label} is later, and turns {origin} into {entry.terms.symbol} instead.")


def _later_memos(memos: Sequence[Memo], root: str, chosen: Dated, day: datetime.date) -> Iterator[Memo]:
    for memo in sorted(memos, key=lambda each: (each.date or datetime.date.max, each.number or 0)):
        named = memo.entries_about(root)
        if not named:
            continue
        effective = named[0].effective if memo.flagged and not memo.anticipated else None
        start = effective or memo.date
        issued_later = (
            (memo.date or datetime.date.max, memo.number or 0) >= chosen.issued[:2]
            if chosen.memo.date
            else (start or datetime.date.max) > chosen.start
        )
        if memo.anticipated and not memo.date and named[0].symbol == root and not chosen.memo.anticipated:
            continue
        if (issued_later or (effective and effective > chosen.start)) and (start is None or start <= day):
            yield memo


def later_notice(memo: Memo, root: str) -> Notice | None:
    label = sentence_case(memo.label)
    if memo.flagged:
        fault = (
            "was only partly read (partial)" if memo.status == "partial" else "contradicts itself (conflict)"
        )
        return Notice(
            STALE, f"{label} is later, but {fault}, so these terms may be stale. See `occadj show {root}`."
        )
    if memo.anticipated:
        return Notice(
            "later_anticipated", f"{label} anticipates new terms for {root}; these may be stale by now."
        )
    if "broker_to_broker" in memo.events:
        return Notice(
            "broker_to_broker", f"{label} puts {root} on broker-to-broker settlement, outside NSCC."
        )
    return None
