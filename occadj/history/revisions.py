"""Which adjustments still stand, after copies, updates, cancellations and final memos."""

import datetime
from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from occadj.copies import quality
from occadj.deliverables import describe_deliverable
from occadj.history.adjustments import (
    LATEST,
    SAME_ADJUSTMENT,
    Entry,
    entries_from,
    has_open_amounts,
    issued,
    may_be_one_event,
    mentions,
    named,
    origin_of,
    ratios,
    unread_later,
    whole_shares,
)
from occadj.model import Memo, Notice
from occadj.money import ONE
from occadj.symbols.roots import without_flex_prefix


def distinct(memos: Iterable[Memo]) -> list[Memo]:
    """Of two copies the better read stays, and of two as good, the numbered one or else the first."""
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
        elif quality(memo)[0] > quality(kept[twin])[0]:
            kept[twin] = memo
    return kept


def _are_copies(one: Memo, other: Memo) -> bool:
    if one.date and other.date and one.date != other.date:
        return False
    if (one.anticipated, one.called_off) != (other.anticipated, other.called_off):
        return False
    if one.terms and _substance(one) == _substance(other):
        return True
    # A copy that was cut short has lost its terms, but not its heading.
    cannot_differ = one.flagged or other.flagged or not (one.terms or other.terms)
    return cannot_differ and one.date is not None and _heading(one) == _heading(other)


def _substance(memo: Memo) -> list[object]:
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


def _heading(memo: Memo) -> object:
    return memo.date, memo.update, "".join(filter(str.isalnum, (memo.subject or "").upper()))


def undone_by(memos: Sequence[Memo], entries: list[Entry]) -> dict[Entry, Memo]:
    """Each of one root's entries that a later memo calls off, with that memo."""
    undone: dict[Entry, Memo] = {}
    for memo in sorted((memo for memo in memos if memo.called_off), key=issued):
        earlier = [each for each in entries if _precedes(each, memo) and each not in undone]
        undone |= dict.fromkeys(_named_by(memo, earlier), memo)
    return undone


def _precedes(entry: Entry, call_off: Memo) -> bool:
    return not entry.fixing and (call_off.date is None or entry.issued < issued(call_off))


def _named_by(call_off: Memo, entries: list[Entry]) -> list[Entry]:
    """The event that it cites, else the one on its day, else the next; and every memo of that event."""
    alike = [each for each in entries if may_be_one_event(each.memo, call_off)]
    cited = [each for each in entries if each.memo.number in call_off.references]
    days = {each.effective for each in mentions(call_off)}
    waiting = [each for each in alike if _is_waiting(each, call_off) and _may_be_meant(each, call_off)]
    meant = (
        [each for each in cited if _is_waiting(each, call_off)]
        or [each for each in waiting if each.start in days]
        or sorted(waiting, key=lambda each: (each.memo.anticipated, each.start))[:1]
        or [each for each in cited if each in alike]
    )
    return [each for each in entries if any(_of_one_event(each, other) for other in meant)]


def _is_waiting(entry: Entry, call_off: Memo) -> bool:
    """An event is called off before its day, or just after it."""
    return entry.memo.anticipated or call_off.date is None or call_off.date - entry.start <= SAME_ADJUSTMENT


def _may_be_meant(entry: Entry, call_off: Memo) -> bool:
    """What has taken effect is undone only by a memo that names its old root, and cites no other."""
    roots = entry.memo.roots
    if not entry.memo.anticipated and call_off.date and entry.start < call_off.date:
        roots = [] if call_off.references else [origin_of(terms) or "" for terms in entry.memo.terms]
    return not set(map(without_flex_prefix, roots)).isdisjoint(map(without_flex_prefix, call_off.roots))


def _of_one_event(entry: Entry, meant: Entry) -> bool:
    if entry.memo is meant.memo:
        return True
    announced_it = entry.memo.anticipated or entry.start == meant.start
    return announced_it and may_be_one_event(entry.memo, meant.memo)


# An update that moves the day further than this, with the same figures, may be the next quarter's event.
_LONGEST_SLIP = datetime.timedelta(days=75)
# One that comes after the day, with the same figures, may still be a postponement: this soon if it
# cites only other memos, else within half a year.
_LATE_SLIP = datetime.timedelta(days=21)
_LATEST_POSTPONEMENT = datetime.timedelta(days=186)
_LONGEST_WAIT = datetime.timedelta(days=3 * 366)


class Fate(Struct, frozen=True):
    """What became of an entry that is not in force: `by` replaced or undid it on `day`, if anything has."""

    entry: Entry
    by: Memo | None = None
    day: datetime.date = LATEST
    instead: Entry | None = None


class Review(Struct, frozen=True):
    standing: list[Entry]
    anticipated: list[Fate]
    withdrawn: list[Fate]


def review(memos: Sequence[Memo], origin: str) -> Review:
    entries = sorted(
        entries_from((memo for memo in memos if not memo.called_off), origin),
        key=lambda entry: (entry.issued, entry.start),
    )
    undone = undone_by(memos, entries)
    withdrawn = [Fate(entry, by, by.date or entry.start) for entry, by in undone.items()]
    standing: list[Entry] = []
    for entry in entries:
        if not entry.memo.anticipated:
            withdrawn += _admit(entry, standing, origin)
    # An entry that gains a doubt is a new object, so it is known by its terms.
    gone = {id(entry.terms) for entry in undone}
    standing = sorted((each for each in standing if id(each.terms) not in gone), key=lambda each: each.order)
    anticipated = [_outcome(entry, entries, standing, undone) for entry in entries if entry.memo.anticipated]
    return Review(standing, anticipated, withdrawn)


def _admit(later: Entry, standing: list[Entry], origin: str) -> list[Fate]:
    """Put an entry among those that stand, and give back those that it replaces."""
    rivals = [earlier for earlier in standing if _on_one_subject(later, earlier)]
    replaced = (
        [each for each in rivals if each.start == later.start]
        or [each for each in rivals[-1:] if _moves_the_day(later, each)]
        or [each for each in standing[-1:] if _fixes_again(later, each)]
    )
    if later.memo.flagged and replaced:
        for earlier in replaced:
            _doubt(standing, earlier, unread_later(later.memo, earlier.terms.symbol or origin))
        return []
    if replaced and _fills_in(later, replaced[0]):
        stays = replace(later.terms, previous_symbol=None)
        standing.append(replace(later, terms=stays, start=later.issued[0], fixing=True))
        return []
    if rivals and not replaced and _may_replace(later, rivals[-1]):
        _doubt(standing, rivals[-1], _second_event(later, rivals[-1]))
    standing[:] = [*(each for each in standing if each not in replaced), later]
    return [Fate(earlier, later.memo, later.issued[0], later) for earlier in replaced]


def _doubt(standing: list[Entry], entry: Entry, notice: Notice) -> None:
    standing[standing.index(entry)] = replace(entry, doubts=(*entry.doubts, notice))


def _on_one_subject(later: Entry, earlier: Entry) -> bool:
    adjustments = not (later.fixing or earlier.fixing) and earlier.terms.effective is not None
    shared = not set(later.memo.events).isdisjoint(earlier.memo.events)
    return adjustments and shared and later.memo is not earlier.memo


def _in_time(later: Entry, earlier: Entry) -> bool:
    return later.memo.date is not None and later.memo.date <= earlier.start


def _same_figures(later: Entry, earlier: Entry) -> bool:
    one, other = later.terms, earlier.terms
    return (one.symbol, ratios(one), one.formula) == (other.symbol, ratios(other), other.formula)


def _moves_the_day(later: Entry, earlier: Entry) -> bool:
    """A memo, issued before the event, that cannot be about a second one."""
    if not _in_time(later, earlier):
        return False
    slip = abs(later.start - earlier.start)
    if _same_figures(later, earlier):
        says_so = later.memo.update or earlier.memo.number in later.memo.references
        if earlier.terms.strike_reduction:
            return says_so and slip <= _LONGEST_SLIP
        return says_so or (slip <= _LONGEST_SLIP and _cannot_be_repeated(earlier))
    return later.memo.update and not _may_recur(later, earlier, slip)


def _cannot_be_repeated(entry: Entry) -> bool:
    """No company announces its next split, with the same ratio, before the first has happened."""
    return entry.terms.previous_symbol is not None or entry.terms.strike_divisor != ONE


def _fixes_again(later: Entry, earlier: Entry) -> bool:
    """A second settlement for the same days of activity corrects the first."""
    old, new = earlier.terms, later.terms
    if not (later.fixing and earlier.fixing) or has_open_amounts(old) or later.memo is earlier.memo:
        return False
    fractions = [{(line.ticker, line.quantity) for line in each.cash_in_lieu} for each in (old, new)]
    if fractions[0] != fractions[1] or whole_shares(old.deliverable) != whole_shares(new.deliverable):
        return False
    if old.cash_owed_for and new.cash_owed_for:
        return old.cash_owed_for.first == new.cash_owed_for.first
    return later.memo.update and old.earlier_adjustment == new.earlier_adjustment


def _may_recur(later: Entry, earlier: Entry, slip: datetime.timedelta) -> bool:
    """Two events cannot send one root to the same new root, nor follow the end of its shares."""
    if not whole_shares(earlier.terms.deliverable or ()) or "merger" in earlier.memo.events:
        return False
    if earlier.terms.previous_symbol:
        return later.terms.symbol != earlier.terms.symbol and slip > _LATE_SLIP
    return True


def _may_replace(later: Entry, earlier: Entry) -> bool:
    slip = abs(later.start - earlier.start)
    if not later.memo.update:
        looks_reissued = _in_time(later, earlier) or _cannot_be_repeated(earlier)
        return looks_reissued and _same_figures(later, earlier) and slip <= _LATE_SLIP
    of_another = bool(later.memo.references) and earlier.memo.number not in later.memo.references
    postpones = _same_figures(later, earlier) and slip <= (_LATE_SLIP if of_another else _LATEST_POSTPONEMENT)
    return _in_time(later, earlier) or postpones


def _second_event(later: Entry, earlier: Entry) -> Notice:
    sign = "calls itself an update" if later.memo.update else f"has the figures of {earlier.memo.label}"
    return Notice(
        "second_event",
        f"{named(later.memo)} {sign}, but takes effect on {later.start}, "
        f"not {earlier.start}. It is taken as a second event; "
        f"if it replaces {earlier.memo.label}, leave that one out.",
    )


def _fills_in(later: Entry, earlier: Entry) -> bool:
    """An update, issued after the day, that gives an amount which was open until then."""
    old, new = earlier.terms, later.terms
    was_open = has_open_amounts(old) and not earlier.memo.flagged and later.issued[0] > earlier.start
    same_shares = whole_shares(old.deliverable or ()) == whole_shares(new.deliverable or ())
    same_contract = (old.symbol, ratios(old)) == (new.symbol, ratios(new))
    return was_open and same_shares and same_contract


def _outcome(
    anticipated: Entry, entries: list[Entry], standing: list[Entry], undone: dict[Entry, Memo]
) -> Fate:
    if by := undone.get(anticipated):
        return Fate(anticipated, by, by.date or anticipated.start)
    for newer in entries:
        if newer.memo.anticipated and newer.issued > anticipated.issued and _follows_up(newer, anticipated):
            return Fate(anticipated, newer.memo, newer.issued[0], newer)
    for final in (*standing, *(entry for entry in undone if not entry.memo.anticipated)):
        if final.start >= anticipated.issued[0] and _follows_up(final, anticipated):
            return Fate(anticipated, final.memo, final.start, final)
    return Fate(anticipated)


def _follows_up(later: Entry, anticipated: Entry) -> bool:
    """The same event, if it comes within years; an undated memo cannot tell how long it has been."""
    soon = anticipated.memo.date is None or later.issued[0] - anticipated.memo.date <= _LONGEST_WAIT
    same_new_root = later.terms.previous_symbol is not None and later.terms.symbol == anticipated.terms.symbol
    cites = anticipated.memo.number in later.memo.references
    return soon and (same_new_root or cites or may_be_one_event(later.memo, anticipated.memo))
