"""Count each memo once, however many copies of it are at hand."""

from collections.abc import Iterable

from occadj.deliverables import describe_deliverable
from occadj.history.entries import ratios
from occadj.model import Memo
from occadj.sources.copy import quality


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
