"""One table within an export: its columns, account and date, and whether it lists positions or activity."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from occadj.brokers import names
from occadj.brokers.layouts import PLAIN, Layout
from occadj.brokers.short_words import Where, short_pattern
from occadj.errors import excerpt
from occadj.files.cells import DateOrder, column, key_of, readings_of_day
from occadj.patterns import Pattern

_HISTORY_TITLE = Pattern(r"""(?i) \b (?:
    transactions? | trades | orders | history | activit(?:y|ies) | executions | fills | blotter
    | confirmations | realized | closed | transfers | order\ ?strategies
) \b""")
_AFFIXES = Pattern(
    r"^(?:option|opt|contract) | (?:date|dt|day|price|prc|px|usd|indicator|ind|flag|code|type)$"
)
_TERMS = frozenset((*names.EXPIRATION, *names.STRIKE, *names.RIGHT, *names.MULTIPLIER))
TITLE_GAP = " / "
SHORT_HEADING = Pattern(rf"""(?i) (?:
    {short_pattern(Where.HEADING)} (?:\ (?:open|equity|options?|calls?|puts?|positions?)){{0,3}} | shorts
    | (?:options|calls|puts) \W{{1,3}} {short_pattern(Where.HEADING_SUFFIX)} \)?
    | {short_pattern(Where.HEADING_PREFIX)} \ (?:options|calls|puts)
) :?""")
_ENDED = Pattern(r"(?i) \b (?: realized\ gain | closed\ positions | history ) \b")
_HOLDINGS_TITLE = Pattern(
    r"(?i) (?<!closed\ ) \b (?: positions? | holdings | portfolio | activity\ statement ) \b"
)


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


@dataclass(eq=False)
class Section:
    """One table of an export: its header, and what the lines above it say.

    `title` stands above the table. `code` is the name that the file's format gives such a section. `account`
    and `day` come from titles. With `header_inferred`, the file has no header row.
    """

    layout: Layout
    header: tuple[str, ...]
    title: str = ""
    code: str | None = None
    account: str | None = None
    day: datetime.date | None = None
    header_inferred: bool = False

    @cached_property
    def keys(self) -> list[str]:
        """The column names, normalised as `names` spells them."""
        return column_keys(self.header)

    def column(self, wanted: Sequence[str]) -> int | None:
        """The index of the first of the `wanted` columns that the section has."""
        return column(self.keys, wanted)

    def columns(self, wanted: Sequence[str]) -> list[int]:
        """The indexes of all the `wanted` columns, in order of preference."""
        return [index for name in wanted for index, key in enumerate(self.keys) if key == name]

    @cached_property
    def quantities(self) -> list[int]:
        """The columns that may count contracts. An Amount does only where there is nothing else."""
        alone = ("amount", "number", "count") if len(self.header) == 2 else ()
        return self.columns((*names.QUANTITY, *alone))

    @cached_property
    def quantity(self) -> int | None:
        """The preferred quantity column."""
        return next(iter(self.quantities), None)

    @cached_property
    def long_and_short(self) -> tuple[int, int] | None:
        """The columns of long and of short quantities, if there are both."""
        long, short = self.column(names.LONG_QUANTITY), self.column(names.SHORT_QUANTITY)
        return None if long is None or short is None else (long, short)

    @cached_property
    def kind(self) -> Literal["holdings", "history", "other"]:
        """Whether the section lists holdings, trades and other activity, or neither."""
        if not self.names_securities:
            return "other"
        declared = self.code in self.layout.sections
        if not declared and self.sign_of_history:
            return "history"
        elsewhere = self.code and self.layout.sections and not declared
        has_quantity = self.quantity is not None or self.long_and_short
        return "holdings" if has_quantity and not elsewhere else "other"

    @cached_property
    def sign_of_history(self) -> str | None:
        """What shows that the rows are events, in words for a message."""
        # Beside market values, "Trades" is more likely the name of an account.
        is_titled = (
            _ENDED.search(self.title) if self.columns(names.HOLDINGS) else _names_a_history(self.title)
        )
        if self.layout.history or is_titled:
            return f"the title {excerpt(self.title or self.layout.name)}"
        signs = self.columns((*names.HISTORY, *self.layout.trade_columns))
        days, weak = self.columns(names.EVENT_DAY), self.columns(names.WEAK_HISTORY)
        if self.columns(names.HOLDINGS):
            signs = self.columns(names.HISTORY) if days else []
        elif days and not signs:
            signs = self.columns((*names.EVENT, *names.MONEY)) or (weak if len(weak) > 1 else [])
        elif self.columns(("buysell",)) and not signs:
            signs = self.columns(("tradeprice",))
        return f"the column {excerpt(self.header[signs[0]])}" if signs else None

    @property
    def names_securities(self) -> bool:
        """Whether a column has a symbol, a description, a root or an underlying."""
        return bool(self.columns((*names.SYMBOL, *names.DESCRIPTION, *names.ROOT, *names.UNDERLYING)))

    @property
    def is_headed_short(self) -> bool:
        """Whether the nearest heading says that the rows are short positions."""
        return bool(SHORT_HEADING.fullmatch(self.title.rpartition(TITLE_GAP)[2]))

    @property
    def is_plain(self) -> bool:
        """Whether the section is of no known broker's layout."""
        return self.layout is PLAIN


SectionRow = tuple[Section, int, list[str]]


class ExportDate:
    """Finds an export's as-of date in its titles and footers.

    The day of the positions outranks that of the download. Of two downloads, the first read stands.
    """

    def __init__(self, last_lines: Iterable[str]) -> None:
        footers = (day_in(line[:200]) for line in last_lines if _FOOTER.match(line))
        self._downloaded = next(filter(None, footers), None)
        self._as_of: str | None = None

    def read(self, title: str) -> None:
        """Note the date in a title, if it has one."""
        if _OF_POSITIONS.search(title):
            self._as_of = day_in(title) or self._as_of
        else:
            self._downloaded = self._downloaded or day_in(title)

    def under(self, order: DateOrder | None) -> datetime.date | None:
        """The date read in that order; None if there is none, or it is ambiguous."""
        return unambiguous_day(self._as_of or self._downloaded, order)


def column_keys(header: Sequence[str]) -> list[str]:
    """Normalise a header's names for look-up in `names`."""
    return list(map(_column_key, header))


def account_in(title: str) -> str | None:
    """The account that a title names, if any."""
    return next((found["account"] for cue in _ACCOUNT_CUES if (found := cue.fullmatch(title))), None)


def day_in(title: str) -> str | None:
    """The date in a title, as written. Its order is settled once the layout is known."""
    return next((found["day"] for cue in _DAY_CUES if (found := cue.search(title))), None)


def unambiguous_day(text: str | None, order: DateOrder | None) -> datetime.date | None:
    """The date that a text means, or None if it is no date or could be two."""
    days = readings_of_day(text or "")
    if order in days:
        return days[order]
    return next(iter(days.values())) if len(set(days.values())) == 1 else None


def _names_a_history(title: str) -> bool:
    return bool(_HISTORY_TITLE.search(title)) and not _HOLDINGS_TITLE.search(title)


def _column_key(name: str) -> str:
    """Normalise one name, dropping a unit in brackets and affixes as in "Option Strike Px"."""
    key = key_of(name)
    if key in names.KNOWN:
        return key
    if (without_unit := key_of(name.partition("(")[0])) in names.KNOWN:
        return without_unit
    return stem if (stem := _AFFIXES.sub("", key)) in _TERMS else key
