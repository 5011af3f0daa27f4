"""The value of a date field: a day, or words that say the day is not known."""

import datetime
from collections.abc import Callable

from msgspec import Struct

from occadj.parsing.notation import A_DATE, DATE, UNDECIDED, to_date
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

CUE = Pattern(rf"(?<![^ ]) (?:{DATE} | {UNDECIDED} | EFFECTIVE\ (?:THE|ON|AT|IMM) | ANTICIPATED\ TO)")
_QUESTIONED = Pattern(r"\ ?\?+")
_NOT_YET = Pattern(rf"ANTICIPAT | EXPECT | \bAFTER\b | FOLLOWING | \bOR\ A[BR] | \? | {UNDECIDED}")
_LONGEST_WORDS = 500


class Day(Struct, frozen=True):
    """`open` is a day that the memo itself does not know yet."""

    date: datetime.date | None
    open: bool = False


def extent(
    passage: Passage, start: int, stop: int, prose_start: Callable[[Passage, int, int], int]
) -> int | None:
    found = A_DATE.match(passage.body, start, stop)
    if found or passage.body.startswith("?", start):
        end = found.end() if found else start
        questioned = _QUESTIONED.match(passage.body, end, stop)
        return questioned.end() if questioned else end
    return prose_start(passage, start, min(stop, start + _LONGEST_WORDS))


def read_day(passage: Passage, start: int, end: int) -> Day:
    if _NOT_YET.search(passage.body, start, end):
        return Day(None, open=True)
    found = A_DATE.search(passage.body, start, end)
    return Day(to_date(found[0]) if found else None)
