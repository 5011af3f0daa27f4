"""Clean text on one line, with the way back to the lines and pages that it came from.

Line breaks carry no meaning here, so a memo reads the same however it was wrapped.
"""

from bisect import bisect_right
from functools import cached_property

from occadj.patterns import Pattern
from occadj.reading.characters import fold
from occadj.reading.furniture import strip_mail, strip_page_furniture
from occadj.reading.markup import strip_html, strip_latex, strip_markdown

_LINE_BREAK = r"[ ]?\n[ ]{0,80}"
_BROKEN_AT_HYPHEN = Pattern(rf"""
    -(?<=[A-Za-z0-9]-) (?:{_LINE_BREAK}\w{{1,20}}-){{0,3}} {_LINE_BREAK} [A-Za-z0-9]\S{{0,40}}
""")


class CleanText:
    """`words` keeps the case; patterns read `upper`, which has the same offsets and only round brackets."""

    def __init__(self, raw: str, paged: bool = False) -> None:
        text = strip_mail(fold(strip_html(raw)))
        text = strip_page_furniture(strip_markdown(strip_latex(text)))
        if "-\n" in text or "- \n" in text:
            text = _BROKEN_AT_HYPHEN.sub(
                lambda word: "".join(word[0].split()) + "\n" * word[0].count("\n"), text
            )
        self._lined = text
        self._paged = paged
        self.words = " ".join(text.split())
        self.upper = _upper_in_place(self.words).replace("[", "(").replace("]", ")")
        self.last_word_whole = paged or raw[-1:].isspace()

    def locate(self, offset: int) -> tuple[int, int | None]:
        """The line and, in a PDF, the page of an offset."""
        starts, places = self._line_starts
        return places[max(bisect_right(starts, offset) - 1, 0)]

    def line_end(self, offset: int) -> int:
        starts, _ = self._line_starts
        following = bisect_right(starts, offset)
        return starts[following] - 1 if following < len(starts) else len(self.words)

    @cached_property
    def _line_starts(self) -> tuple[list[int], list[tuple[int, int | None]]]:
        starts: list[int] = []
        places: list[tuple[int, int | None]] = []
        offset = 0
        pages = self._lined.split("\f") if self._paged else [self._lined]
        for page_number, page in enumerate(pages, start=1):
            for line_number, line in enumerate(page.split("\n"), start=1):
                if words := line.split():
                    starts.append(offset)
                    places.append((line_number, page_number if self._paged else None))
                    offset += sum(map(len, words)) + len(words)
        return starts, places


def _upper_in_place(words: str) -> str:
    upper = words.upper()
    if len(upper) == len(words):
        return upper
    return "".join(letter.upper() if len(letter.upper()) == 1 else letter for letter in words)
