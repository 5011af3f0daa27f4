"""Find where each memo begins in a text that holds several."""

from collections.abc import Iterator
from itertools import pairwise

from occadj.parsing.notation import DATE
from occadj.parsing.passage import closing_start
from occadj.patterns import Pattern

_HEADER_LENGTH = 200
_SUBJECT = Pattern(r"SUBJECT\ ?:")
_NUMBER = r"(?<!MEMO\ )\#\ ?\d{4,6}\b"
_ADDRESSEE = r"(?:BACK|TO:?|INFOMEMO|SEARCH|ALL|CLEARING|MEMBERS)\ "
_HEADER = Pattern(rf"(?:{_NUMBER}\ )? (?:{_ADDRESSEE}){{0,10}} (?:DATE\ ?:\ ?(?:{DATE}\ )?)? $")
_SMALL_PRINT_END = Pattern(r"@THEOCC\.COM\.? | OCCASIONING\ THE\ ADJUSTMENT\.? | ON\ THE\ ABOVE\.?")


def memo_spans(upper: str) -> list[tuple[int, int]]:
    subjects = [found.start() for found in _SUBJECT.finditer(upper)]
    starts = [0]
    for earlier, subject in pairwise(subjects):
        starts.append(_header_start(upper, subject, earlier + 1))
    if subjects and "PER CONTRACT" in upper[: subjects[0]] and subjects[0] > _HEADER_LENGTH:
        starts.insert(1, _header_start(upper, subjects[0], 1))
    return [span for start, end in pairwise([*starts, len(upper)]) for span in _headless(upper, start, end)]


def _header_start(upper: str, subject: int, earliest: int) -> int:
    header = _HEADER.search(upper, max(earliest, subject - _HEADER_LENGTH), subject)
    return header.start() if header else subject


def _headless(upper: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Terms that follow the small print belong to a memo that has lost its header."""
    while (deliverable := upper.find("DELIVERABLE", closing := closing_start(upper, start, end), end)) > 0:
        endings = list(_SMALL_PRINT_END.finditer(upper, closing, deliverable))
        if not endings:
            break
        yield start, endings[-1].end()
        start = endings[-1].end() + 1
    yield start, end
