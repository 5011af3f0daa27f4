"""Two readings of one scan: which is the better, and whether the other casts doubt on it."""

from msgspec.structs import replace

from occadj.model import Cash, Component, Memo, Security
from occadj.sources.copy import Copy


def merit(copies: list[Copy]) -> tuple[int, ...]:
    """In a scan, a failed check is more often a slip than the memo's own fault."""
    memos = [copy.memo for copy in copies]
    faults = (
        sum(memo.flagged for memo in memos),
        sum(not check.passed for memo in memos for check in memo.checks),
        sum(len(memo.warnings) + (not _subject_agrees(memo)) for memo in memos),
    )
    return len(memos), *(-count for count in faults)


def _subject_agrees(memo: Memo) -> bool:
    announced = {(each.symbol, each.previous_symbol) for each in memo.symbols}
    return announced == {(each.symbol, each.previous_symbol) for each in memo.terms}


def contradicts(best: list[Copy], other: list[Copy]) -> bool:
    """A reading may hold together and still have lost a whole line, or a word such as "delay"."""
    for mine, theirs in ((one.memo, two.memo) for one, two in zip(best, other, strict=False)):
        if mine.flagged:
            continue
        other_subject = mine.symbols != theirs.symbols and not _subject_agrees(mine)
        if not theirs.flagged and (other_subject or _gist(mine) != _gist(theirs)):
            return True
        # No check proves what rests on words, so there even a flawed reading is a witness.
        marks, rivals = _marks(mine), _marks(theirs)
        if len(marks) == len(rivals) and marks != rivals:
            return True
    return False


def _marks(memo: Memo) -> list[object]:
    parts = (part for terms in memo.terms for part in terms.deliverable or ())
    return [
        (memo.anticipated, memo.called_off),
        *((part.delayed, part.approximate, isinstance(part, Cash) and part.less_fees) for part in parts),
    ]


def _gist(memo: Memo) -> object:
    """What answers rest on, without the names and illustrations in which a slip does no harm."""

    def bare(part: Component) -> Component:
        return replace(part, name=None) if isinstance(part, Security) else part

    terms = [
        replace(
            each, deliverable=tuple(map(bare, each.deliverable or ())), example=None, recital=None, assumed=()
        )
        for each in memo.terms
    ]
    return memo.events, terms
