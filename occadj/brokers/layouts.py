"""What a layout declares of one kind of export, and how that gives each column of a header its role."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from occadj.brokers.columns import ALL_COMMON_NAMES, COMMON_NAMES, LAYOUT_ONLY, QUANTITIES, SECURITY, Role
from occadj.files.cells import DateOrder, header_keys, key_of, words_of
from occadj.patterns import Pattern

Columns = dict[Role, list[int]]

_AFFIXES = Pattern(r"""
    ^(?: option | opt | contract ) | (?: date | dt | day | price | prc | px | usd | indicator | ind | flag
    | code | type )$
""")
_TERMS = frozenset(
    name
    for role in (Role.EXPIRATION, Role.STRIKE, Role.RIGHT, Role.MULTIPLIER)
    for name in COMMON_NAMES[role]
)


class Action(Enum):
    """What a broker's action code means."""

    EXERCISED = auto()
    ASSIGNED = auto()
    SHARES = auto()  # On a row of shares: they moved by an exercise or assignment.
    CASH = auto()  # On a row of an option: the cash in its deliverable.
    CANCELLED = auto()
    OTHER = auto()


class Paging(NamedTuple):
    """The fields by which a reply says that it is not the whole answer."""

    page_count: str = ""
    next_page: str = ""
    failures: str = ""


@dataclass(frozen=True, eq=False)
class Layout:
    """One kind of export from one broker. What it declares holds for its own files alone.

    Names are written as in the file; case, spaces and punctuation do not count. A bar parts alternatives,
    of which the first is preferred.
    """

    name: str
    # Where the broker keeps its export of positions.
    export: str = "your broker's positions or holdings page"
    # A file is of this layout if a header has every name of one set, or a title opens with one of `titles`.
    # In JSON and XML, the titles are the names that lead to a record.
    marks: Sequence[Collection[str]] = ()
    titles: str = ""
    columns: Mapping[Role, str] = field(default_factory=dict)
    dates: DateOrder | None = "mdy"
    # The whole file is a history.
    history: bool = False
    # The words that open an action. Plain words such as Assigned and Expired need no declaration.
    actions: Mapping[Action, str] = field(default_factory=dict)
    paging: Paging = field(default_factory=Paging)
    # A title that gives the `account`.
    account_title: Pattern | None = None
    # `C95000` is a strike of 95.
    thousandths: bool = False
    # Options stand under a row with their underlying's ticker, and do not repeat it.
    grouped: bool = False
    # Where there are named sections, only these hold positions, and several may list one exercise.
    sections: str = ""
    # A section that gives the OSI symbol for each description.
    symbol_section: str = ""
    # A column that marks a cash ledger, whose exercises count only if no other section lists any.
    ledger_mark: str = ""

    def fits(self, keys: Collection[str], titles: Collection[str]) -> bool:
        """Whether a header with these `keys`, under these `titles` (as keys too), is of this layout."""
        is_titled = any(title.startswith(self._title_keys) for title in titles)
        return is_titled or any(mark.issubset(keys) for mark in self._mark_keys)

    def keys_of(self, header: Sequence[str]) -> list[str]:
        """A header's names as keys. One that the layout does not declare is spelt as a common name."""
        return [key if (key := key_of(name)) in self.own_names else common_key(name) for name in header]

    def columns_of(self, keys: Sequence[str]) -> Columns:
        """The indexes of the columns in each role, the preferred one first.

        If a user has renamed a column that the layout cannot do without, all common names apply.
        """
        own = {role: indexes_of(keys, self._own_keys.get(role, ())) for role in Role}
        needed = [SECURITY, QUANTITIES, *([(Role.EVENT_DAY,)] if self.history else [])]
        is_intact = all(any(own[role] for role in roles) for roles in needed)
        spare = ["" if key in self.own_names else key for key in keys]
        for role, names in COMMON_NAMES.items():
            if not (is_intact and role in LAYOUT_ONLY):
                own[role] += indexes_of(spare, names)
        return own

    def declared(self, role: Role) -> tuple[str, ...]:
        """The keys of the layout's own columns in a role."""
        return self._own_keys.get(role, ())

    def actions_in(self, cell: str) -> set[Action]:
        """What the codes that open a cell mean. A semicolon parts several."""
        parts = [f"{words_of(part)} " for part in cell.split(";")]
        return {action for code, action in self._codes for part in parts if part.startswith(code)}

    @cached_property
    def own_names(self) -> frozenset[str]:
        """The keys of all the columns that the layout declares."""
        return frozenset[str]().union(*self._own_keys.values())

    @cached_property
    def section_keys(self) -> tuple[str, ...]:
        """The `sections`, as keys."""
        return keys_in(self.sections)

    @cached_property
    def _own_keys(self) -> dict[Role, tuple[str, ...]]:
        return {role: keys_in(names) for role, names in self.columns.items()}

    @cached_property
    def _mark_keys(self) -> list[frozenset[str]]:
        return [frozenset(header_keys(mark)) for mark in self.marks]

    @cached_property
    def _title_keys(self) -> tuple[str, ...]:
        return keys_in(self.titles)

    @cached_property
    def _codes(self) -> list[tuple[str, Action]]:
        actions = self.actions.items()
        return [(f"{words_of(code)} ", action) for action, codes in actions for code in codes.split("|")]


def keys_in(alternatives: str) -> tuple[str, ...]:
    """The keys of some names that bars part."""
    return tuple(filter(None, header_keys(alternatives.split("|"))))


def indexes_of(keys: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """The indexes of all the `wanted` keys, in order of preference."""
    return [index for name in wanted if name in keys for index, key in enumerate(keys) if key == name]


def common_key(name: str) -> str:
    """A name as a key, without a unit in brackets or affixes as in "Option Strike Px" if it is then known."""
    key = key_of(name)
    if key in ALL_COMMON_NAMES:
        return key
    if (without_unit := key_of(name.partition("(")[0])) in ALL_COMMON_NAMES:
        return without_unit
    return stem if (stem := _AFFIXES.sub("", key)) in _TERMS else key
