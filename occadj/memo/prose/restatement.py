"""Read the earlier deliverable, which settlement and further-adjustment memos restate before their own."""

from collections.abc import Collection

from msgspec import Struct

from occadj.deliverables import shares_by_ticker
from occadj.memo.claims import AffectedParts, Consumed, Reader, ValueRead
from occadj.memo.fields.items import read_items, with_tickers
from occadj.memo.notation import A_DATE, sentence_end, to_date
from occadj.memo.passage import Passage
from occadj.model import Deliverable, Recital
from occadj.patterns import Pattern

_BECAME = Pattern(r"DELIVERABLE\ (?:(?:OF|FOR)\ [\w/ ]{1,40}?\ )?(?:BECAME|WAS\ ADJUSTED\ TO):?\ ")
_WERE_ADJUSTED = Pattern(r"(?:WERE|WAS)\ (?:FURTHER\ |PREVIOUSLY\ )?ADJUSTED\ ")
_LONGEST = 1500


class Restatement(Struct, frozen=True):
    """The earlier terms as restated, and where those words end.

    If there are `several` restatements they may be those of several roots, so none can be tied to one.
    """

    recital: Recital
    several: bool
    end: int


def read_restatement(passage: Passage, stop: int, roots: Collection[str]) -> Reader[Restatement | None]:
    """Read the restatement before `stop`: the date of the earlier adjustment, and its deliverable."""
    body = passage.body
    cues = list(_BECAME.finditer(body, 0, stop))
    adjustments = list(_WERE_ADJUSTED.finditer(body, 0, stop))
    if not cues and not adjustments:
        return None
    days, deliverable, end = [], None, 0
    for adjusted in adjustments[-5:]:
        end = sentence_end(passage.masked, adjusted.end())
        days += [to_date(found[0]) for found in A_DATE.finditer(passage.masked, adjusted.end(), end)]
    if cues:
        start = cues[-1].end()
        end = min(sentence_end(passage.masked, start, _LONGEST), stop)
        yield Consumed((start, end))
        items = read_items(passage, start, end, roots)
        if all(item.component for item in items):
            deliverable = yield from with_tickers(passage, items, ())
            yield ValueRead("recital", deliverable, (start, end))
    return Restatement(Recital(max(filter(None, days), default=None), deliverable), len(cues) > 1, end)


def read_affected_parts(passage: Passage, restated: Deliverable, start: int, end: int) -> AffectedParts:
    """The parts of the earlier deliverable that the prose mentions, before the form or after it."""
    prose = passage.body[start:end] + passage.body.partition(" BACKGROUND ")[2]
    tickers = (name for name in shares_by_ticker(restated) if f"({name})" in prose or f" {name} " in prose)
    return AffectedParts(frozenset(tickers), "CASH" in prose or "FEE" in prose, (start, end))
