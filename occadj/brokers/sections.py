"""One table within an export: its columns, account and date, and whether it lists positions or activity."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from occadj.brokers.columns import (
    ALL_COMMON_NAMES,
    COMMON_NAMES,
    EVENTS,
    HOLDINGS,
    MONEY,
    SECURITY,
    WEAK_HISTORY,
    Role,
)
from occadj.brokers.known_layouts import PLAIN
from occadj.brokers.layouts import Columns, Layout, indexes_of
from occadj.brokers.short_words import Where, short_pattern
from occadj.errors import excerpt
from occadj.files.cells import DateOrder, readings_of_day
from occadj.files.titles import days_in, footers
from occadj.patterns import Pattern

_HISTORY_TITLE = Pattern(r"""(?i) \b (?:
    transactions? | trades | orders | history | activit(?:y|ies) | executions | fills | blotter
    | confirmations | realized | closed | transfers | order\ ?strategies
) \b""")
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


_OF_POSITIONS = Pattern(r"(?i) \b (?: as\ (?:of|at) | period | statement | positions? | holdings | bof ) \b")
_ACCOUNT_CUES = (
    Pattern(
        r"(?i) (?:positions|transactions) \ {1,2} for\ account\ (?P<account>.{1,80}?) (?: \ as\ of\b .* )?"
    ),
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
    `symbol_columns` hold whole option symbols, whatever their names say.
    """

    layout: Layout
    header: tuple[str, ...]
    title: str = ""
    code: str | None = None
    account: str | None = None
    day: datetime.date | None = None
    header_inferred: bool = False
    symbol_columns: tuple[int, ...] = ()

    @cached_property
    def keys(self) -> list[str]:
        """The column names, as keys."""
        return self.layout.keys_of(self.header)

    def column(self, *roles: Role) -> int | None:
        """The index of the preferred column in any of the roles."""
        return next(iter(self.columns(*roles)), None)

    def columns(self, *roles: Role) -> list[int]:
        """The indexes of all the columns in the roles, in order of preference."""
        return [index for role in roles for index in self._columns[role]]

    def named(self, *keys: str) -> list[int]:
        """The indexes of the columns with these very names."""
        return indexes_of(self.keys, keys)

    @cached_property
    def _columns(self) -> Columns:
        return _columns_of(self.layout, self.header, self.symbol_columns)

    @cached_property
    def unknown_columns(self) -> list[int]:
        """The columns whose names mean nothing, in the layout or in general."""
        known = ALL_COMMON_NAMES | self.layout.own_names
        return [index for index, key in enumerate(self.keys) if key not in known]

    @cached_property
    def is_valued(self) -> bool:
        """Whether a column has market values or unrealised gains, as only holdings do."""
        return bool(self.named(*HOLDINGS, *self.layout.declared(Role.VALUE)))

    @cached_property
    def quantities(self) -> list[int]:
        """The columns that may count contracts. An Amount does only where there is nothing else."""
        alone = self.named("amount", "number", "count") if len(self.header) == 2 else []
        return self.columns(Role.QUANTITY) + alone

    @cached_property
    def quantity(self) -> int | None:
        """The preferred quantity column."""
        return next(iter(self.quantities), None)

    @cached_property
    def long_and_short(self) -> tuple[int, int] | None:
        """The columns of long and of short quantities, if there are both."""
        long, short = self.column(Role.LONG_QUANTITY), self.column(Role.SHORT_QUANTITY)
        return None if long is None or short is None else (long, short)

    @cached_property
    def kind(self) -> Literal["holdings", "history", "other"]:
        """Whether the section lists holdings, trades and other activity, or neither."""
        if not self.names_securities:
            return "other"
        declared = self.code in self.layout.section_keys
        if not declared and self.sign_of_history:
            return "history"
        elsewhere = self.code and self.layout.sections and not declared
        has_quantity = self.quantity is not None or self.long_and_short
        return "holdings" if has_quantity and not elsewhere else "other"

    @cached_property
    def sign_of_history(self) -> str | None:
        """What shows that the rows are events, in words for a message."""
        # Beside market values, "Trades" is more likely the name of an account.
        is_titled = _ENDED.search(self.title) if self.is_valued else _names_a_history(self.title)
        if self.layout.history or is_titled:
            return f"the title {excerpt(self.title or self.layout.name)}"
        signs = self.columns(Role.TRADE)
        days = self.named(*COMMON_NAMES[Role.EVENT_DAY], *self.layout.declared(Role.EVENT_DAY))
        weak = self.named(*WEAK_HISTORY)
        if self.is_valued:
            signs = self.named(*COMMON_NAMES[Role.TRADE]) if days else []
        elif days and not signs:
            signs = self.named(*EVENTS, *MONEY) or (weak if len(weak) > 1 else [])
        elif self.named("buysell") and not signs:
            signs = self.named("tradeprice")
        return f"the column {excerpt(self.header[signs[0]])}" if signs else None

    @property
    def names_securities(self) -> bool:
        """Whether a column has a symbol, a description, a root or an underlying."""
        return bool(self.columns(*SECURITY))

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
        self._downloaded = day_in(*footers(last_lines))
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


def account_in(title: str) -> str | None:
    """The account that a title names, if any."""
    return next((found["account"] for cue in _ACCOUNT_CUES if (found := cue.fullmatch(title))), None)


def day_in(*titles: str) -> str | None:
    """The date in some titles, as written. Its order is settled once the layout is known."""
    return next((found["day"] for found in days_in(titles)), None)


def unambiguous_day(text: str | None, order: DateOrder | None) -> datetime.date | None:
    """The date that a text means, or None if it is no date or could be two."""
    days = readings_of_day(text or "")
    if order in days:
        return days[order]
    return next(iter(days.values())) if len(set(days.values())) == 1 else None


def _names_a_history(title: str) -> bool:
    return bool(_HISTORY_TITLE.search(title)) and not _HOLDINGS_TITLE.search(title)


@lru_cache(maxsize=256)
def _columns_of(layout: Layout, header: tuple[str, ...], symbols: tuple[int, ...]) -> Columns:
    """The columns in each role. An export of many accounts repeats its header, so they are kept."""
    keys = ["" if index in symbols else key for index, key in enumerate(layout.keys_of(header))]
    columns = layout.columns_of(keys)
    columns[Role.SYMBOL][:0] = symbols
    return columns
