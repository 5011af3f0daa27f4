"""The sentence by which options on cancelled shares stop delivering anything."""

from collections.abc import Iterator

from occadj.claims.base import Cut, Gap, Reader, Span, Taken, Value
from occadj.model import SymbolChange
from occadj.parsing.notation import sentence_end, sentence_start
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern
from occadj.symbols.roots import looks_adjusted

_WORTHLESS = Pattern(r"NO\ LONGER\ CALL\ FOR\ (?:THE\ )?DELIVERY")
_WHOLE_STRIKE = Pattern(r"(?:FULL|ENTIRE)\ (?:AGGREGATE\ )?(?:STRIKE|EXERCISE) | WORTHLESS | CANCELL?ED")
_OTHER_PARTS = Pattern(r"\b2\)\ | COMPONENT | REMAINING | CONTINUE\ TO\ (?!SETTLE)")


def worthless_sentence(passage: Passage) -> Reader[Span | None]:
    body = passage.body
    found = _WORTHLESS.search(body) if "NO LONGER" in body else None
    if not found or not _WHOLE_STRIKE.search(body):
        return None
    start, end = sentence_start(body, found.start()), sentence_end(body, found.end())
    yield Value("deliverable", "nothing", (start, end))
    yield Taken((max(start, body.rfind(":", 0, found.start())), end))
    if passage.reaches_end(end):
        yield Cut("deliverable, which may go on", (start, end))
    return start, end


def doubt_if_adjusted(passage: Passage, changes: list[SymbolChange]) -> Iterator[Gap]:
    """An adjusted root may deliver other things besides the shares that were cancelled."""
    if any(
        change.product == "option" and looks_adjusted(change.symbol or "?") for change in changes
    ) and _OTHER_PARTS.search(passage.body):
        yield Gap("Whether anything else is still delivered was not read.")
