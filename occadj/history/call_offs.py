"""What a cancellation or a postponement undoes."""

from collections.abc import Sequence

from occadj.history.entries import SAME_ADJUSTMENT, Entry, issued, may_be_one_event, mentions, origin_of
from occadj.model import Memo
from occadj.symbols.roots import without_flex_prefix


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
