"""Read the short values of the form: dates, multipliers, divisors, and values listed by root or ticker."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.claims import Illustration
from occadj.memo.notation import (
    A_DATE,
    DATE,
    DOLLAR,
    NUMBER,
    ROOTS,
    TICKER,
    UNCHANGED,
    UNDECIDED,
    skip,
    split_roots,
    to_date,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import SymbolChange
from occadj.money import quotient
from occadj.patterns import Match, Pattern, any_of
from occadj.symbols.roots import without_flex_prefix

# Dates.
DATE_CUE = Pattern(rf"(?<![^ ]) (?:{DATE} | {UNDECIDED} | EFFECTIVE\ (?:THE|ON|AT|IMM) | ANTICIPATED\ TO)")
_QUESTIONED = Pattern(r"\ ?\?+")
_NOT_YET = Pattern(rf"ANTICIPAT | EXPECT | \bAFTER\b | FOLLOWING | \bOR\ A[BR] | \? | {UNDECIDED}")
_LONGEST_WORDS = 500

Scoped = TypeVar("Scoped")

# Multipliers and divisors.
_FACTORS = {"DOUBLED": 2, "TRIPLED": 3, "QUADRUPLED": 4, "QUINTUPLED": 5}
_TIMES = r"(?:MULTIPLIED\ BY|INCREASED\ BY\ A\ FACTOR\ OF)\ "
_WORDS = rf"{UNCHANGED} | {any_of(*_FACTORS)} | {UNDECIDED}"
_VALUE = Pattern(rf"""
    (?: {_TIMES} | \$ )? (?P<figure>{NUMBER}) (?![-/%)\w]) (?:\ (?:TIMES|FOR\ 1)\b)? | (?P<words>{_WORDS})
""")
_ROOTS_FIRST = Pattern(rf"(?P<roots>{ROOTS}) (?:\ ?:\ ?|\ -\ )")
NUMBER_CUE = Pattern(rf"""
    (?<![^ ]) (?<!BY\ |OF\ |TO\ ) (?<![=+]\ )
    (?: {_WORDS} | {_TIMES} | {NUMBER} (?=$|\ (?:[\d$(\[]|NO\b|NEW\b|STRIKE|CONTRACT|DELIVERABLE|OPTION)) )
""")

_ILLUSTRATION = Pattern(rf"""
    \ \$?(?P<points>{NUMBER})\ (?:WILL\ )?(?:YIELDS?|EQUALS?|=)\ {DOLLAR}(?P<dollars>{NUMBER})
""")

# One character too few or too many is still read, so that the check digit can object to it.
_CUSIP = r"(?=[A-Z]?\d[A-Z]{0,3}\d)[0-9A-Z]{7,9}\d\b"
_AGE = r"(?:\(?(?:NEW|OLD)\)?)"
_KIND = r"(?:COMMON(?:\ SHARES)?|SHARES|RIGHTS?|WARRANTS?|UNITS?|ADSS?|ADRS?|WHEN.ISSUED)"
# Stacked, "… Shares C: 172967424" would pass for a ticker with a class.
_LAST_WORD_OF_AN_ITEM = r"(?:SHARES?|UNITS?|RIGHTS?|CASH|ADSS?)\ [A-Z]\b"
_KEY = Pattern(rf"""
    (?:{_AGE}\ (?![:(]))? (?P<ticker>WARRANTS?\b|{TICKER})
    (?:\ ?/\ ?\w{{1,8}}){{0,9}} (?:\ (?P<kind>{_KIND}))?
    (?:\ ?\([^()]{{1,30}}\) | \ {_AGE})? (?P<colon>\ ?:|\ -|\ =)? \ ?
""")
_AGE_ALONE = Pattern(rf"{_AGE}:?\ ")
_OLD = Pattern(r"\bOLD\b")
_AFTERWORD = Pattern(
    r"\ ?\([^()]{1,60}\)(?!\ [A-Z ]{1,12}:\ ?\w{9}\b) | (?P<replaced>\ (?:WILL\ )?CHANGES?\ TO\b)"
)


class FormDate(Struct, frozen=True):
    """The value of a date field. It is `open` if the memo itself does not know the date yet."""

    date: datetime.date | None
    open: bool = False


class Scope(Struct, frozen=True):
    """The roots that a value holds for, and the date from which it does. Empty means all."""

    roots: tuple[str, ...] = ()
    day: datetime.date | None = None


_EVERYWHERE = Scope()


class FieldNumber(Struct, frozen=True):
    """A multiplier or divisor. `value` is None for "unchanged" and for "to be determined"."""

    value: Decimal | None
    unchanged: bool
    start: int
    end: int


class KeyedValue(Struct, frozen=True):
    """A CUSIP or allocation, with the ticker or kind that it is listed under.

    `value` is None where the memo says "to be determined".
    """

    start: int
    end: int
    ticker: str | None = None
    kind: str | None = None
    value: str | None = None


class KeyedList:
    """A reader of values that are listed by ticker, such as `ABC: 95% XYZ: 5%`."""

    def __init__(self, value: str) -> None:
        self._value = Pattern(rf"(?P<value>{value}) | {UNDECIDED} | N/A\b | NO\ CHANGE | UNCHANGED")
        self.cue = Pattern(rf"""
            (?<![^ ]) (?!{_LAST_WORD_OF_AN_ITEM}) (?:{TICKER}(?:\ [(\[][A-Z_]+[)\]])?:\ ?){{0,20}}
            (?: {value} | (?<=:\ ){UNDECIDED} | {UNDECIDED}(?=\ (?:{TICKER}:\ )?{_CUSIP}) )
        """)

    def extent(self, passage: Passage, start: int, stop: int) -> int | None:
        """Where the list ends; None if none begins here."""
        return max((item.end for item in self.read(passage, start, stop)), default=None)

    def read(self, passage: Passage, position: int, stop: int) -> Iterator[KeyedValue]:
        """Read each value with its key. Keys wait for their values, since they too may come stacked."""
        body = passage.body
        keys: list[KeyedValue] = []
        while position < stop:
            if found := self._value.match(body, position, stop):
                key = keys.pop(0) if keys else KeyedValue(start=position, end=position)
                after = _AFTERWORD.match(body, found.end(), stop)
                end = after.end() if after else found.end()
                if after and after["replaced"]:
                    keys.insert(0, key)
                elif not _OLD.search(body, key.start, end):
                    yield replace(key, value=found["value"], end=end)
                position = skip(body, end, " ,;/")
            elif waiting := self._key(body, position, stop):
                keys.append(waiting)
                position = waiting.end
            else:
                return

    def _key(self, body: str, position: int, stop: int) -> KeyedValue | None:
        age = _AGE_ALONE.match(body, position, stop)
        if age and self._value.match(body, age.end(), stop):
            return KeyedValue(start=position, end=age.end())
        key = _KEY.match(body, position, stop)
        if not key or key["ticker"] == "NOTE":
            return None
        if not (key["colon"] or self._value.match(body, key.end(), stop)):
            return None
        return KeyedValue(ticker=key["ticker"], kind=key["kind"], start=position, end=key.end())


CUSIPS = KeyedList(_CUSIP)
ALLOCATIONS = KeyedList(r"\d{1,3}(?:\.\d{1,6})?\ ?%")


def date_extent(
    passage: Passage, start: int, stop: int, prose_start: Callable[[Passage, int, int], int]
) -> int | None:
    """Where the value of a date field ends: after the date, or else where the prose starts."""
    found = A_DATE.match(passage.body, start, stop)
    if found or passage.body.startswith("?", start):
        end = found.end() if found else start
        questioned = _QUESTIONED.match(passage.body, end, stop)
        return questioned.end() if questioned else end
    return prose_start(passage, start, min(stop, start + _LONGEST_WORDS))


def read_date(passage: Passage, start: int, end: int) -> FormDate:
    """Read the value of a date field."""
    if _NOT_YET.search(passage.body, start, end):
        return FormDate(None, open=True)
    found = A_DATE.search(passage.body, start, end)
    return FormDate(to_date(found[0]) if found else None)


def values_for(
    values: Sequence[tuple[Scope, Scoped]], names: Sequence[str], day: datetime.date | None
) -> list[Scoped]:
    """The values that hold on a day for a root, which goes by `names`, best name first."""
    if len(values) == 1 and values[0][0] == _EVERYWHERE:
        return [values[0][1]]
    named: list[tuple[Scope, Scoped]] = []
    for name in names:
        named = named or [entry for entry in values if name in entry[0].roots]
    named = named or [entry for entry in values if not entry[0].roots]
    begun = [entry for entry in named if not (entry[0].day and day and entry[0].day > day)]
    latest = max((scope.day for scope, _ in begun if scope.day), default=None)
    return [value for scope, value in begun if scope.day == latest]


def names_of(change: SymbolChange, changes: Sequence[SymbolChange]) -> list[str]:
    """The names by which a memo may speak of one root: its own, its old and next, and without flex."""
    names = [change.symbol]
    if not any(other.symbol == change.previous_symbol and other.previous_symbol for other in changes):
        names.append(change.previous_symbol)
    if not change.previous_symbol:
        names += [other.symbol for other in changes if other.previous_symbol == change.symbol]
    known = [name for name in names if name]
    return known + [without_flex_prefix(name) for name in known]


def number_extent(passage: Passage, start: int, stop: int) -> int | None:
    """Where the value of a multiplier or divisor field ends; None if none begins here."""
    return max((figure.end for _, figure in read_numbers(passage, start, stop)), default=None)


def read_numbers(passage: Passage, start: int, stop: int) -> Iterator[tuple[Scope, FieldNumber]]:
    """Read one number, or one for each root: `ABC: 100 ABC1: 150`."""
    body = passage.body
    if found := _VALUE.match(body, start, stop):
        yield Scope(), _figure(passage, found, stop)
        return
    while (roots := _ROOTS_FIRST.match(body, start, stop)) and (
        found := _VALUE.match(body, roots.end(), stop)
    ):
        figure = _figure(passage, found, stop)
        yield Scope(tuple(split_roots(roots["roots"]))), figure
        start = skip(body, figure.end, " .,;")


def read_illustration(passage: Passage, multiplier: FieldNumber) -> Iterator[Illustration]:
    """Claim the multipliers that the brackets after one imply, as in "(1.50 yields $150)"."""
    if not multiplier.value or multiplier.end - multiplier.start < len("1 (1 = $1)"):
        return
    implied = [
        quotient(to_decimal(found["dollars"]), points)
        for found in _ILLUSTRATION.finditer(passage.body, multiplier.start, multiplier.end)
        if (points := to_decimal(found["points"]))
    ]
    if implied:
        yield Illustration(multiplier.value, tuple(implied), (multiplier.start, multiplier.end))


def _figure(passage: Passage, found: Match, stop: int) -> FieldNumber:
    end = found.end()
    opening = skip(passage.body, end)
    if passage.masked.startswith("[_", opening, stop):
        end = passage.masked.index("]", opening) + 1
    words = found["words"] or ""
    value = to_decimal(found["figure"]) if found["figure"] else Decimal(_FACTORS.get(words, 0)) or None
    return FieldNumber(value, "CHANGE" in words, found.start(), end)
