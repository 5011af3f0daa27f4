"""Find the date in a table's title or footer. Positions and quotes from one file must get the same date."""

from collections.abc import Iterable

from occadj.patterns import Match, Pattern

_DAY = r"""(?P<day> \b (?:
    \d{1,4} [-/.] \d\d? [-/.] \d{1,4} | 20\d{6}
    | [a-z]{3,9} \.? [- ] \d\d? ,? [- ]{1,2} \d{4} | \d\d? [- ] [a-z]{3,9} [- ] \d{4}
) ) (?!\d)"""
_MADE = r"(?: downloaded | generated | exported )"
# The day of the contents outranks that of the download. Of a period, it is the last day.
_DAY_CUES = (
    Pattern(rf"(?i) \b (?: through | period\b .{{0,40}} \ (?:-|to) ) \  {_DAY}"),
    Pattern(rf"(?i) ^BOF\  .{{0,120}}? \ \d{{4}}-?\d\d-?\d\d \  {_DAY}"),
    Pattern(rf"""(?i)
        \b (?: as\ (?:of|at) | (?:report|statement|position|quote|price)\ date | ^date\b(?!\ {_MADE})
            | period | (?:statement|positions|holdings)\b .{{0,60}}? \ on ) \b .{{0,30}}? {_DAY}
    """),
    Pattern(rf"(?i) \b (?: prices | closes | quotes ) (?:\ (?:for|of|on))? \W{{1,3}} {_DAY}"),
    Pattern(rf"(?i) ^ {_DAY} \ @\ "),
    Pattern(rf"(?i) \b {_MADE} \b .{{0,30}}? {_DAY}"),
)
_FOOTER = Pattern(rf"(?i) \W{{0,20}} (?: (?:date\ |report\ )? {_MADE} | (?:data\ |prices\ )? as\ of ) \b")
_LONGEST_TITLE = 200


def footers(last_lines: Iterable[str]) -> list[str]:
    """Those of a file's last lines that may date it."""
    return list(filter(_FOOTER.match, last_lines))


def days_in(titles: Iterable[str]) -> Iterable[Match]:
    """The dates in some titles, the most telling first. The group `day` has each as it is written."""
    lines = [title[:_LONGEST_TITLE] for title in titles]
    return filter(None, (cue.search(line) for cue in _DAY_CUES for line in lines))
