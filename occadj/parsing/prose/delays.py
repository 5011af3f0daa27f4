"""The sentences that hold something back: "OCC will delay settlement of the cash portion of …"."""

from collections.abc import Iterator
from itertools import islice

from occadj.claims.base import Span
from occadj.parsing.notation import sentence_end, sentence_start
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_WILL_DELAY = Pattern(r"WILL\ (?:ALSO\ |CONTINUE\ TO\ )?DELAY\ (?:THE\ )?(?:[A-Z/ ]{0,25}?SETTLEMENT\b)?")
_WILL_BE_DELAYED = Pattern(r"""
    \ (?:WILL\ (?:BE|REMAIN|CONTINUE\ TO\ BE)|REMAINS?|CONTINUES?\ TO\ BE|IS|ARE)
    \ (?:SUBJECT\ TO\ )?DELAYED
""")
_OF_A_DELIVERY = Pattern(r"SETTLE | DELIVER | COMPONENT | PORTION | EXERCISE | LIEU")
_IF = Pattern(r"\bIF\ (?:THE|IT|AN?)\ [^,]{1,200},\ (?:THEN\ )?[^,]{0,120}$ | ^IF\ ")
_MOST_STATEMENTS = 20
_UNTIL = Pattern(r"\ (?:UNTIL|PENDING|WHILE|BECAUSE)\b")


def read_delays(passage: Passage, deliverable_spans: list[Span]) -> Iterator[Span]:
    """The span of what each statement delays. Those in the past tense are over."""
    body = passage.body
    for found in islice(_WILL_DELAY.finditer(body), _MOST_STATEMENTS):
        end = sentence_end(body, found.end())
        until = _UNTIL.search(body, found.end(), end)
        is_supposed = _IF.search(body[sentence_start(body, found.start()) : found.start()])
        if not is_supposed and (_OF_A_DELIVERY.search(body, found.start(), end) or passage.reaches_end(end)):
            yield found.end(), until.start() if until else end
    for found in islice(_WILL_BE_DELAYED.finditer(body), _MOST_STATEMENTS):
        start = sentence_start(body, found.start(), longest=160)
        start = max(start, body.rfind(":", start, found.start()) + 1)
        # In brackets after an item, the words are about that item alone, and were read with it.
        aside = passage.masked[found.start()] == "_"
        in_an_item = any(
            first <= found.start() < last and (aside or start <= first) for first, last in deliverable_spans
        )
        of_a_delivery = _OF_A_DELIVERY.search(body, start, found.end() + len(" SETTLEMENT"))
        if of_a_delivery and not _IF.search(body[start : found.start()]) and not in_an_item:
            yield start, found.start()
