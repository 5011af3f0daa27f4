"""Which adjustments of a root still stand, after copies, updates, cancellations and final memos."""

import datetime
from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from occadj import findings
from occadj.copies import copy_rank
from occadj.deliverables import describe_deliverable, has_undetermined_cash, whole_shares
from occadj.findings import Finding
from occadj.history.adjustments import (
    LATEST,
    SAME_ADJUSTMENT,
    ContractAdjustment,
    adjustments_of,
    cited_memos,
    issued,
    later_memo_flagged,
    may_be_one_event,
    old_root_of,
    ratios,
)
from occadj.model import Memo
from occadj.money import ONE
from occadj.symbols.roots import without_flex_prefix

# An update that moves the date further than this, with the same figures, may be the next quarter's event.
_LONGEST_DATE_CHANGE = datetime.timedelta(days=75)
# One that comes after the date, with the same figures, may still be a postponement: this soon if it
# cites only other memos, else within half a year.
_SHORT_POSTPONEMENT = datetime.timedelta(days=21)
_LONGEST_POSTPONEMENT = datetime.timedelta(days=186)
_LONGEST_ANTICIPATION = datetime.timedelta(days=3 * 366)


class Supersession(Struct, frozen=True):
    """An adjustment that is not in effect. The memo `by` replaced or cancelled it on `day`, if any has."""

    adjustment: ContractAdjustment
    by: Memo | None = None
    day: datetime.date = LATEST
    replacement: ContractAdjustment | None = None


class Revisions(Struct, frozen=True):
    """The adjustments of one root, sorted into those that stand, were only anticipated, or were withdrawn."""

    standing: list[ContractAdjustment]
    anticipated: list[Supersession]
    withdrawn: list[Supersession]


def revise(memos: Sequence[Memo], old_root: str) -> Revisions:
    """Apply each update, cancellation and final memo to the earlier adjustments of a root."""
    adjustments = sorted(
        adjustments_of((memo for memo in memos if not memo.called_off), old_root),
        key=lambda each: (each.issued, each.start),
    )
    cancelled = _cancelled(memos, adjustments)
    withdrawn = [Supersession(each, by, by.date or each.start) for each, by in cancelled.items()]
    standing: list[ContractAdjustment] = []
    for adjustment in adjustments:
        if not adjustment.memo.anticipated:
            withdrawn += _admit(adjustment, standing, old_root)
    # An adjustment that gains a finding is a new object, so it is known by its terms.
    gone = {id(each.terms) for each in cancelled}
    standing = sorted((each for each in standing if id(each.terms) not in gone), key=lambda each: each.order)
    anticipated = [
        _outcome(each, adjustments, standing, cancelled) for each in adjustments if each.memo.anticipated
    ]
    return Revisions(standing, anticipated, withdrawn)


# Copies of one memo.


def without_copies(memos: Iterable[Memo]) -> list[Memo]:
    """Each memo once: of two copies the one with the better status, else the numbered or the first."""
    numbered: dict[int, Memo] = {}
    unnumbered: dict[int, Memo] = {}
    for memo in memos:
        if memo.number is None:
            unnumbered[id(memo)] = memo
        else:
            numbered.setdefault(memo.number, memo)
    kept = list(numbered.values())
    for memo in sorted(unnumbered.values(), key=lambda each: (each.date is None, each.source)):
        twin = next((index for index, other in enumerate(kept) if _are_copies(memo, other)), None)
        if twin is None:
            kept.append(memo)
        elif copy_rank(memo).status > copy_rank(kept[twin]).status:
            kept[twin] = memo
    return kept


def _are_copies(one: Memo, other: Memo) -> bool:
    if one.date and other.date and one.date != other.date:
        return False
    if (one.anticipated, one.called_off) != (other.anticipated, other.called_off):
        return False
    if one.terms and _terms_key(one) == _terms_key(other):
        return True
    # A copy that was cut short has lost its terms, but not its heading.
    neither_has_terms = not one.terms and not other.terms
    terms_cannot_tell = one.flagged or other.flagged or neither_has_terms
    return terms_cannot_tell and one.date is not None and _heading_key(one) == _heading_key(other)


def _terms_key(memo: Memo) -> list[object]:
    return [
        (
            each.previous_symbol,
            each.symbol,
            each.effective,
            ratios(each),
            describe_deliverable(each.deliverable),
        )
        for each in memo.terms
    ]


def _heading_key(memo: Memo) -> object:
    return memo.date, memo.update, "".join(filter(str.isalnum, (memo.subject or "").upper()))


# Cancellations and postponements.


def _cancelled(
    memos: Sequence[Memo], adjustments: list[ContractAdjustment]
) -> dict[ContractAdjustment, Memo]:
    """Each adjustment that a later memo cancels or postpones, with that memo."""
    cancelled: dict[ContractAdjustment, Memo] = {}
    for memo in sorted((memo for memo in memos if memo.called_off), key=issued):
        earlier = [each for each in adjustments if _precedes(each, memo) and each not in cancelled]
        cancelled |= dict.fromkeys(_named_by(memo, earlier), memo)
    return cancelled


def _precedes(adjustment: ContractAdjustment, cancellation: Memo) -> bool:
    is_earlier = cancellation.date is None or adjustment.issued < issued(cancellation)
    return is_earlier and not adjustment.is_determination


def _named_by(cancellation: Memo, adjustments: list[ContractAdjustment]) -> list[ContractAdjustment]:
    """The adjustments for the event that a cancellation cites, else the one on its date, else the next."""
    alike = [each for each in adjustments if may_be_one_event(each.memo, cancellation)]
    cited = [each for each in adjustments if each.memo.number in cited_memos(cancellation)]
    days = {each.effective for each in cancellation.named_symbols}
    pending = [
        each for each in alike if _is_pending(each, cancellation) and _shares_a_root(each, cancellation)
    ]
    meant = (
        [each for each in cited if _is_pending(each, cancellation)]
        or [each for each in pending if each.start in days]
        or sorted(pending, key=lambda each: (each.memo.anticipated, each.start))[:1]
        or [each for each in cited if each in alike]
    )
    return [each for each in adjustments if any(_of_one_event(each, other) for other in meant)]


def _is_pending(adjustment: ContractAdjustment, cancellation: Memo) -> bool:
    """Whether the cancellation comes in time: before the effective date, or just after it."""
    if adjustment.memo.anticipated or cancellation.date is None:
        return True
    return cancellation.date - adjustment.start <= SAME_ADJUSTMENT


def _shares_a_root(adjustment: ContractAdjustment, cancellation: Memo) -> bool:
    """Whether both name one root. Once in effect, it must be the old root, in a memo that cites no other."""
    roots = adjustment.memo.roots
    if not adjustment.memo.anticipated and cancellation.date and adjustment.start < cancellation.date:
        if cited_memos(cancellation):
            return False
        roots = [old_root_of(terms) or "" for terms in adjustment.memo.terms]
    return not set(map(without_flex_prefix, roots)).isdisjoint(map(without_flex_prefix, cancellation.roots))


def _of_one_event(adjustment: ContractAdjustment, meant: ContractAdjustment) -> bool:
    if adjustment.memo is meant.memo:
        return True
    announced_it = adjustment.memo.anticipated or adjustment.start == meant.start
    return announced_it and may_be_one_event(adjustment.memo, meant.memo)


# Updates.


def _admit(
    later: ContractAdjustment, standing: list[ContractAdjustment], old_root: str
) -> list[Supersession]:
    """Put an adjustment among those that stand, and return those that it replaces."""
    same_kind = [earlier for earlier in standing if _same_kind_of_event(later, earlier)]
    replaced = (
        [each for each in same_kind if each.start == later.start]
        or [each for each in same_kind[-1:] if _moves_the_date(later, each)]
        or [each for each in standing[-1:] if _determines_again(later, each)]
    )
    if later.memo.flagged and replaced:
        for earlier in replaced:
            _attach(standing, earlier, later_memo_flagged(later.memo, earlier.terms.symbol or old_root))
        return []
    if replaced and _determines_cash(later, replaced[0]):
        same_root = replace(later.terms, previous_symbol=None)
        standing.append(replace(later, terms=same_root, start=later.issued.date, is_determination=True))
        return []
    if same_kind and not replaced and _may_replace(later, same_kind[-1]):
        _attach(standing, same_kind[-1], _second_event(later, same_kind[-1]))
    standing[:] = [*(each for each in standing if each not in replaced), later]
    return [Supersession(earlier, later.memo, later.issued.date, later) for earlier in replaced]


def _attach(standing: list[ContractAdjustment], adjustment: ContractAdjustment, finding: Finding) -> None:
    standing[standing.index(adjustment)] = replace(adjustment, findings=(*adjustment.findings, finding))


def _same_kind_of_event(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    if later.is_determination or earlier.is_determination or later.memo is earlier.memo:
        return False
    return earlier.terms.effective is not None and not set(later.memo.events).isdisjoint(earlier.memo.events)


def _issued_in_time(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    return later.memo.date is not None and later.memo.date <= earlier.start


def _same_figures(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    one, other = later.terms, earlier.terms
    return (one.symbol, ratios(one), one.formula) == (other.symbol, ratios(other), other.formula)


def _moves_the_date(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    """Whether a memo, issued before the event, gives it a new date and cannot be about a second event."""
    if not _issued_in_time(later, earlier):
        return False
    moved_by = abs(later.start - earlier.start)
    if _same_figures(later, earlier):
        says_so = later.memo.update or earlier.memo.number in cited_memos(later.memo)
        if earlier.terms.strike_reduction:
            return says_so and moved_by <= _LONGEST_DATE_CHANGE
        return says_so or (moved_by <= _LONGEST_DATE_CHANGE and _cannot_be_repeated(earlier))
    return later.memo.update and not _may_be_second_event(later, earlier, moved_by)


def _cannot_be_repeated(adjustment: ContractAdjustment) -> bool:
    """Whether it is a split or a root change. No company announces the next before this one has happened."""
    return adjustment.terms.previous_symbol is not None or adjustment.terms.strike_divisor != ONE


def _determines_again(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    """Whether a cash-in-lieu settlement corrects an earlier one for the same days of activity."""
    old, new = earlier.terms, later.terms
    both_determine = later.is_determination and earlier.is_determination
    if not both_determine or has_undetermined_cash(old) or later.memo is earlier.memo:
        return False
    fractions = [{(line.ticker, line.quantity) for line in each.cash_in_lieu} for each in (old, new)]
    if fractions[0] != fractions[1] or whole_shares(old.deliverable) != whole_shares(new.deliverable):
        return False
    if old.cash_owed_for and new.cash_owed_for:
        return old.cash_owed_for.first == new.cash_owed_for.first
    return later.memo.update and old.earlier_adjustment == new.earlier_adjustment


def _may_be_second_event(
    later: ContractAdjustment, earlier: ContractAdjustment, moved_by: datetime.timedelta
) -> bool:
    """Whether both can happen. Two events never give one new root, and none follows a merger."""
    if not whole_shares(earlier.terms.deliverable) or "merger" in earlier.memo.events:
        return False
    if earlier.terms.previous_symbol:
        return later.terms.symbol != earlier.terms.symbol and moved_by > _SHORT_POSTPONEMENT
    return True


def _may_replace(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    """Whether a memo that is taken for a second event may instead be a reissue or a postponement."""
    moved_by = abs(later.start - earlier.start)
    if not later.memo.update:
        looks_reissued = _issued_in_time(later, earlier) or _cannot_be_repeated(earlier)
        return looks_reissued and _same_figures(later, earlier) and moved_by <= _SHORT_POSTPONEMENT
    cites_only_others = bool(cited_memos(later.memo)) and earlier.memo.number not in cited_memos(later.memo)
    longest = _SHORT_POSTPONEMENT if cites_only_others else _LONGEST_POSTPONEMENT
    return _issued_in_time(later, earlier) or (_same_figures(later, earlier) and moved_by <= longest)


def _second_event(later: ContractAdjustment, earlier: ContractAdjustment) -> Finding:
    resemblance = (
        "calls itself an update" if later.memo.update else f"has the figures of {earlier.memo.label}"
    )
    return findings.SECOND_EVENT(
        memo=later.memo.label,
        resemblance=resemblance,
        date=later.start,
        earlier=earlier.memo.label,
        earlier_date=earlier.start,
    )


def _determines_cash(later: ContractAdjustment, earlier: ContractAdjustment) -> bool:
    """Whether an update, issued after the effective date, only gives an amount that was open until then."""
    old, new = earlier.terms, later.terms
    was_open = has_undetermined_cash(old) and not earlier.memo.flagged and later.issued.date > earlier.start
    same_shares = whole_shares(old.deliverable) == whole_shares(new.deliverable)
    same_contract = (old.symbol, ratios(old)) == (new.symbol, ratios(new))
    return was_open and same_shares and same_contract


# Anticipated adjustments.


def _outcome(
    anticipated: ContractAdjustment,
    adjustments: list[ContractAdjustment],
    standing: list[ContractAdjustment],
    cancelled: dict[ContractAdjustment, Memo],
) -> Supersession:
    """What became of an anticipated adjustment: cancelled, anticipated anew, made final, or nothing yet."""
    if by := cancelled.get(anticipated):
        return Supersession(anticipated, by, by.date or anticipated.start)
    for newer in adjustments:
        if newer.memo.anticipated and newer.issued > anticipated.issued and _follows_up(newer, anticipated):
            return Supersession(anticipated, newer.memo, newer.issued.date, newer)
    for final in (*standing, *(each for each in cancelled if not each.memo.anticipated)):
        if final.start >= anticipated.issued.date and _follows_up(final, anticipated):
            return Supersession(anticipated, final.memo, final.start, final)
    return Supersession(anticipated)


def _follows_up(later: ContractAdjustment, anticipated: ContractAdjustment) -> bool:
    """Whether a later memo is about the anticipated event, and comes within three years of it."""
    announced = anticipated.memo.date
    soon = announced is None or later.issued.date - announced <= _LONGEST_ANTICIPATION
    same_new_root = later.terms.previous_symbol is not None and later.terms.symbol == anticipated.terms.symbol
    cites = anticipated.memo.number in cited_memos(later.memo)
    same_event = same_new_root or cites or may_be_one_event(later.memo, anticipated.memo)
    return soon and same_event
