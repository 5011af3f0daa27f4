"""The text of one memo, as the readers see it."""

from occadj.claims.base import Span
from occadj.parsing.notation import mask_brackets
from occadj.reading.text import CleanText

_CLOSINGS = (
    "THIS INFORMATION MEMO PROVIDES",
    "ALL CLEARING MEMBERS ARE REQUESTED",
    "FOR QUESTIONS REGARDING THIS MEMO",
)
_QUOTE_LENGTH = 300


def closing_start(upper: str, start: int, end: int) -> int:
    """Where the small print begins; `end` if there is none."""
    for closing in _CLOSINGS:
        found = upper.find(closing, start, end)
        end = end if found < 0 else found
    return end


class Passage:
    """`body` is `upper` without the small print. All offsets count from the start of the memo."""

    def __init__(self, text: CleanText, start: int, end: int) -> None:
        self._text = text
        self._offset = start
        self.words = text.words[start:end].rstrip()
        self.upper = text.upper[start:end].rstrip()
        self.body = self.upper[: closing_start(self.upper, 0, len(self.upper))].rstrip()
        self.masked = mask_brackets(self.body)
        self.has_small_print = len(self.body) < len(self.upper)
        self._last_word_whole = text.last_word_whole or end < len(text.words)
        self._caseless = self.words.islower() or self.words.istitle()

    def capitalised(self, position: int) -> bool:
        return self._caseless or not self.words[position].islower()

    def in_capitals(self, start: int, end: int) -> bool:
        return self._caseless or self.words[start:end] == self.upper[start:end]

    def reaches_end(self, position: int) -> bool:
        return not self.has_small_print and position >= len(self.upper)

    def may_be_cut_at(self, position: int) -> bool:
        """Whether a word that ends here could have been longer."""
        return self.reaches_end(position + self.upper.endswith((".", ","))) and not self._last_word_whole

    def line_end(self, position: int) -> int:
        return self._text.line_end(self._offset + position) - self._offset

    def locate(self, position: int) -> tuple[int, int | None]:
        return self._text.locate(self._offset + position)

    def quote(self, span: Span) -> str:
        words = self.words[slice(*span)].strip()
        return words if len(words) <= _QUOTE_LENGTH else words[:_QUOTE_LENGTH] + "…"
