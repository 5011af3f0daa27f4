"""The account and the day that an export states in its titles and footers."""

import datetime
from collections.abc import Iterable

from occadj.patterns import Pattern
from occadj.tables.cells import DateOrder
from occadj.tables.days import readings_of_day

_DAY = r"""(?P<day> \b (?:
    \d{1,4} [-/.] \d\d? [-/.] \d{1,4} | 20\d{6}
    | [a-z]{3,9} \.? [- ] \d\d? ,? [- ]{1,2} \d{4} | \d\d? [- ] [a-z]{3,9} [- ] \d{4}
) ) (?!\d)"""
_DAY_CUES = (
    # Of a period, the last day.
    Pattern(rf"(?i) \b (?: through | period\b .{{0,40}} \ (?:-|to) ) \  {_DAY}"),
    Pattern(rf"(?i) ^BOF\  .{{0,120}}? \ \d{{4}}-?\d\d-?\d\d \  {_DAY}"),
    Pattern(rf"""(?i)
        \b (?: as\ (?:of|at) | downloaded | generated | exported | (?:report|statement|position)\ date
            | period | (?:statement|positions|holdings)\b .{{0,60}}? \ on | ^date ) \b .{{0,30}}? {_DAY}
    """),
)
_OF_POSITIONS = Pattern(r"(?i) \b (?: as\ (?:of|at) | period | statement | positions? | holdings | bof ) \b")
_FOOTER = Pattern(
    r"(?i) \W{0,20} (?: date\ downloaded | (?:report\ )?generated | exported | (?:data\ )?as\ of ) \b"
)
_ACCOUNT_CUES = (
    Pattern(
        r"(?i) (?:positions|transactions) \ {1,2} for\ account\ (?P<account>.{1,80}?) (?: \ as\ of\b .* )?"
    ),
    Pattern(r"(?i) (?:account|position)\ statement\ for\ (?P<account>\S{1,40}) .*"),
    Pattern(r"(?i) BO[AF] \ (?P<account>\w*\d\S{0,30}) .*"),
    Pattern(r"""(?i)
        (?:(?:positions|holdings)\ )? (?:for\ )? (?:account|acct) (?:\ ?(?:number|no\.?|id|name|\#))?
        (?: \ ?[:\#]\ ? | \ (?=\S*\d|\w\b) ) (?P<account>.{1,60}?) (?: ,?\ as\ of\b .* )?
    """),
    # Schwab's export of all accounts has a nickname and a masked number above each table.
    Pattern(r"(?i) (?P<account> .{0,60} (?: \.\.\. | … | X{3,4}-? | \*{3,4} ) \d{3,4} )"),
)


def account_in(title: str) -> str | None:
    return next((found["account"] for cue in _ACCOUNT_CUES if (found := cue.fullmatch(title))), None)


def day_in(title: str) -> str | None:
    """The day as written; its order is settled once the layout is known."""
    return next((found["day"] for cue in _DAY_CUES if (found := cue.search(title))), None)


class FileDay:
    """The day of the positions outranks that of the download. Of two downloads, the first read stands."""

    def __init__(self, last_lines: Iterable[str]) -> None:
        footers = (day_in(line[:200]) for line in last_lines if _FOOTER.match(line))
        self._downloaded = next(filter(None, footers), None)
        self._stated: str | None = None

    def read(self, title: str) -> None:
        if _OF_POSITIONS.search(title):
            self._stated = day_in(title) or self._stated
        else:
            self._downloaded = self._downloaded or day_in(title)

    def under(self, order: DateOrder | None) -> datetime.date | None:
        return sure_day(self._stated or self._downloaded, order)


def sure_day(text: str | None, order: DateOrder | None) -> datetime.date | None:
    """None where the text could be two days."""
    days = readings_of_day(text or "")
    if order in days:
        return days[order]
    return next(iter(days.values())) if len(set(days.values())) == 1 else None
