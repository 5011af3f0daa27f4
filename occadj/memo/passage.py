"""The text of one memo as the readers see it, and where each memo begins in a text of several."""

from collections.abc import Iterator
from itertools import pairwise

from occadj.files.text import CleanText
from occadj.memo.claims import Span
from occadj.memo.notation import DATE, mask_brackets
from occadj.patterns import Pattern

_CLOSINGS = (
    "THIS INFORMATION MEMO PROVIDES",
    "ALL CLEARING MEMBERS ARE REQUESTED",
    "FOR QUESTIONS REGARDING THIS MEMO",
)
_QUOTE_LENGTH = 300
_LAST_WORDS_LENGTH = 80

# Where the next memo begins.
_HEADER_LENGTH = 200
_SUBJECT = Pattern(r"SUBJECT\ ?:")
_NUMBER = r"(?<!MEMO\ )\#\ ?\d{4,6}\b"
_ADDRESSEE = r"(?:BACK|TO:?|INFOMEMO|SEARCH|ALL|CLEARING|MEMBERS)\ "
_HEADER = Pattern(rf"(?:{_NUMBER}\ )? (?:{_ADDRESSEE}){{0,10}} (?:DATE\ ?:\ ?(?:{DATE}\ )?)? $")
_DISCLAIMER_END = Pattern(r"@THEOCC\.COM\.? | OCCASIONING\ THE\ ADJUSTMENT\.? | ON\ THE\ ABOVE\.?")


class Passage:
    """The text of one memo. All offsets count from its start.

    `words` is as written and `upper` in capitals. `body` is `upper` without the closing disclaimer, and
    `masked` is `body` with the contents of brackets blanked out.
    """

    def __init__(self, text: CleanText, start: int, end: int) -> None:
        self._text = text
        self._offset = start
        self.words = text.words[start:end].rstrip()
        self.upper = text.upper[start:end].rstrip()
        self.body = self.upper[: _closing_start(self.upper, 0, len(self.upper))].rstrip()
        self.masked = mask_brackets(self.body)
        self.has_disclaimer = len(self.body) < len(self.upper)
        self._last_word_whole = text.last_word_whole or end < len(text.words)
        self._caseless = self.words.islower() or self.words.istitle()

    @property
    def last_words(self) -> Span:
        """The span that a warning quotes to show where the text stops."""
        return max(len(self.body) - _LAST_WORDS_LENGTH, 0), len(self.body)

    def capitalised(self, position: int) -> bool:
        """Whether the word here opens with a capital, or the text's case says nothing."""
        return self._caseless or not self.words[position].islower()

    def in_capitals(self, start: int, end: int) -> bool:
        """Whether the span is written in capitals, or the text's case says nothing."""
        return self._caseless or self.words[start:end] == self.upper[start:end]

    def reaches_end(self, position: int) -> bool:
        """Whether the position is at or past the end of a text that has no disclaimer."""
        return not self.has_disclaimer and position >= len(self.upper)

    def may_be_cut_at(self, position: int) -> bool:
        """Whether a word that ends here could have been longer."""
        if self.upper.endswith((".", ",")):
            position += 1
        return self.reaches_end(position) and not self._last_word_whole

    def line_end(self, position: int) -> int:
        """Where the original line that holds this position ends."""
        return self._text.line_end(self._offset + position) - self._offset

    def locate(self, position: int) -> tuple[int, int | None]:
        """The line and page of a position."""
        return self._text.locate(self._offset + position)

    def quote(self, span: Span) -> str:
        """The words of a span as written, shortened if they are long."""
        words = self.words[slice(*span)].strip()
        return words if len(words) <= _QUOTE_LENGTH else words[:_QUOTE_LENGTH] + "…"


def memo_spans(upper: str) -> list[tuple[int, int]]:
    """The span of each memo in a text that may hold several."""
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
    """Split a span where terms follow a disclaimer: they belong to a memo that has lost its header."""
    while (deliverable := upper.find("DELIVERABLE", closing := _closing_start(upper, start, end), end)) > 0:
        endings = list(_DISCLAIMER_END.finditer(upper, closing, deliverable))
        if not endings:
            break
        yield start, endings[-1].end()
        start = endings[-1].end() + 1
    yield start, end


def _closing_start(upper: str, start: int, end: int) -> int:
    """Where the closing disclaimer begins; `end` if there is none."""
    for closing in _CLOSINGS:
        found = upper.find(closing, start, end)
        end = end if found < 0 else found
    return end
