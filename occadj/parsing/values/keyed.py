"""Values listed by ticker: `ABT: 50% ABBV: 50%`, `TZA (New): 25460E125`, or a bare CUSIP."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from occadj.parsing.notation import TICKER, UNDECIDED, skip
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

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


class Keyed(Struct, frozen=True):
    """`value` is None where the memo says "to be determined"."""

    ticker: str | None
    kind: str | None
    value: str | None
    start: int
    end: int


class KeyedList:
    def __init__(self, value: str) -> None:
        self._value = Pattern(rf"(?P<value>{value}) | {UNDECIDED} | N/A\b | NO\ CHANGE | UNCHANGED")
        self.cue = Pattern(rf"""
            (?<![^ ]) (?!{_LAST_WORD_OF_AN_ITEM}) (?:{TICKER}(?:\ [(\[][A-Z_]+[)\]])?:\ ?){{0,20}}
            (?: {value} | (?<=:\ ){UNDECIDED} | {UNDECIDED}(?=\ (?:{TICKER}:\ )?{_CUSIP}) )
        """)

    def extent(self, passage: Passage, start: int, stop: int) -> int | None:
        return max((item.end for item in self.read(passage, start, stop)), default=None)

    def read(self, passage: Passage, position: int, stop: int) -> Iterator[Keyed]:
        """Keys wait for their values, since they too may come stacked."""
        body = passage.body
        keys: list[Keyed] = []
        while position < stop:
            if found := self._value.match(body, position, stop):
                key = keys.pop(0) if keys else Keyed(None, None, None, position, position)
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

    def _key(self, body: str, position: int, stop: int) -> Keyed | None:
        age = _AGE_ALONE.match(body, position, stop)
        if age and self._value.match(body, age.end(), stop):
            return Keyed(None, None, None, position, age.end())
        key = _KEY.match(body, position, stop)
        if not key or key["ticker"] == "NOTE":
            return None
        if not (key["colon"] or self._value.match(body, key.end(), stop)):
            return None
        return Keyed(key["ticker"], key["kind"], None, position, key.end())


CUSIPS = KeyedList(_CUSIP)
ALLOCATIONS = KeyedList(r"\d{1,3}(?:\.\d{1,6})?\ ?%")
