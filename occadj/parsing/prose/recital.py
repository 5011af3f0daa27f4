"""The earlier deliverable, which settlement and further-adjustment memos retell before their own."""

from collections.abc import Collection
from typing import NamedTuple

from occadj.deliverables import describe_deliverable
from occadj.model import Recital
from occadj.parsing.notation import A_DATE, sentence_end, to_date
from occadj.parsing.passage import Passage
from occadj.parsing.values.deliverable import with_tickers
from occadj.parsing.values.items import read_items
from occadj.patterns import Pattern

_BECAME = Pattern(r"DELIVERABLE\ (?:(?:OF|FOR)\ [\w/ ]{1,40}?\ )?(?:BECAME|WAS\ ADJUSTED\ TO):?\ ")
_WERE_ADJUSTED = Pattern(r"(?:WERE|WAS)\ (?:FURTHER\ |PREVIOUSLY\ )?ADJUSTED\ ")
_LONGEST = 1500


class Retold(NamedTuple):
    """`several` recitals may be those of several roots, so none can be tied to one."""

    recital: Recital
    several: bool
    end: int


def read_recital(passage: Passage, stop: int, roots: Collection[str]) -> Retold | None:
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
        items = read_items(passage, start, end, roots)
        if all(item.component for item in items):
            deliverable = with_tickers(passage, items, ())
            passage.cite("recital", describe_deliverable(deliverable) if passage.explain else "", start, end)
    return Retold(Recital(max(filter(None, days), default=None), deliverable), len(cues) > 1, end)
