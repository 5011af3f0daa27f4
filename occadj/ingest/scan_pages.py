"""Which images, given one after another, are the pages of one memo."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import PurePath

from occadj import limits
from occadj.copies import MemoCopy
from occadj.errors import InputError
from occadj.files.pdf import SMALL_PRINT
from occadj.ingest.scan_text import best_reading
from occadj.ingest.steps import Sheet
from occadj.patterns import Pattern

_SUBJECT = Pattern(r"(?i) \bSubject\ ?[:;]")
_NUMBER = Pattern(r"(?m) ^\W{0,3} \#\ ?(?P<number>\d{4,6}) \ ?$")
_TERMS = Pattern(r"(?i) Per\s+Contract\ ?: | Multiplier\ ?:")
_AFTERWORD = Pattern(r"(?i) OCC\b | \bStrikes?\b | \bMemo\b | \bClearing\b | \badjust")


def opens_a_memo(sheet: Sheet) -> bool:
    return any(_SUBJECT.search(text) for text in (sheet.first, sheet.second))


def continues(pages: Sequence[Sheet], sheet: Sheet) -> bool:
    """A page without a heading of its own goes with the one before it, unless that memo is over."""
    if opens_a_memo(sheet) or not pages[0].first or len(pages) >= limits.SCAN_PAGES:
        return False
    so_far = "\n".join(page.first for page in pages)
    numbers = {found["number"] for text in (so_far, sheet.first) if (found := _NUMBER.search(text))}
    if len(numbers) > 1 or PurePath(sheet.name).parent != PurePath(pages[0].name).parent:
        return False
    if SMALL_PRINT.search(so_far):
        return bool(_AFTERWORD.search(sheet.first)) and not _TERMS.search(sheet.first)
    return True


def read_sheets(pages: Sequence[Sheet], explain: bool) -> list[MemoCopy | InputError]:
    name = " + ".join([pages[0].name, *(PurePath(page.name).name for page in pages[1:])])
    trimmed = [
        page._replace(first=_after(above.first, page.first), second=_after(above.second, page.second))
        for above, page in pairwise(pages)
    ]
    try:
        return [*best_reading([pages[0], *trimmed], name, explain)]
    except InputError as error:
        return [error]


def _after(above: str, below: str) -> str:
    """Screenshots of a scrolled page overlap; lines shown twice must not confirm themselves.

    The line at either edge may be cut through, and so be read differently.
    """
    upper, lower = ([line for line in text.split("\n") if line.strip()] for text in (above, below))
    for shared in range(min(len(upper), len(lower)), 1, -1):
        pairs = zip(upper[-shared:], lower[:shared], strict=True)
        same = [one == other for one, other in pairs]
        if sum(same) >= max(2, shared * 0.6):
            return "\n".join(lower[shared - (not same[-1]) :]) + "\n"
    return below
