"""Option symbols in the spellings of brokers and data vendors.

A root may end in a digit, so a compact symbol is taken apart from its end.

>>> parse_option(" -WCC1210115C95").osi
'WCC1210115C00095000'
"""

import datetime
from decimal import Decimal
from typing import Literal, NamedTuple

from occadj.errors import UsageError, excerpt
from occadj.money import places_of, trimmed
from occadj.patterns import MONTHS, Match, Pattern

Right = Literal["call", "put"]

_ROOT = r"(?P<root>\d?[A-Z][A-Z\d./]{0,7}?)"
_STRIKE = r"\$?(?P<strike>\d{1,8}(?:[.,]\d{1,6})?|\.\d{1,3})"
_RIGHT = r"(?P<right>C(?:ALL)?|P(?:UT)?)"
_SPELLINGS = (
    Pattern(rf"(?:O:|[-.+])? {_ROOT} \ ? (?P<year>\d\d)(?P<month>\d\d)(?P<day>\d\d) {_RIGHT} {_STRIKE}"),
    Pattern(rf"{_ROOT} \ (?P<month>\d\d?)/(?P<day>\d\d?)/(?P<year>\d\d|\d{{4}}) \ {_STRIKE} \ {_RIGHT}"),
    Pattern(rf"{_ROOT} \ (?P<day>\d\d?)(?P<month>[A-Z]{{3}})(?P<year>\d\d) \ {_STRIKE} \ {_RIGHT}"),
    Pattern(rf"{_ROOT} \ (?P<month>[A-Z]{{3}})\ (?P<day>\d\d?),?\ (?P<year>\d{{4}}) \ {_STRIKE} \ {_RIGHT}"),
)
_A_ROOT = Pattern(r"\d?[A-Z][A-Z\d]{0,6}(?:[./][A-Z]\d?)?")
_OPTION_LIKE = Pattern(r"""(?i)
    \d{4}\ ?[CP]\ ?\d | \d\ (?:C|P|CALL|PUT)$ | \d{6}[A-Z]\d{8}
    | \d\d/\d\d/\d\d.* \d | ^\w+\ \d\d?/\d\d?/\d+\ [CP]?\ ?\$?\d
""")
_OSI_DIGITS = 8
_OSI_PLACES = 3
LARGEST_STRIKE = Decimal("99999.999")


class Option(NamedTuple):
    """`expiration` is None for an option that was given as a root, a right and a strike."""

    root: str
    expiration: datetime.date | None
    right: Right
    strike: Decimal

    @property
    def osi(self) -> str:
        """The OSI symbol, without padding."""
        return f"{self.root}{self.expiration:%y%m%d}{self.right[0].upper()}{int(self.strike * 1000):08d}"


def parse_option(text: str) -> Option | None:
    """None if the text is in no known spelling, or names an impossible day or strike."""
    spelling = " ".join(text.upper().split())
    for pattern in _SPELLINGS:
        if found := pattern.fullmatch(spelling):
            return _option(found)
    return None


def looks_like_option(text: str) -> bool:
    return bool(_OPTION_LIKE.search(text[:100].strip()))


def parse_symbol(text: str) -> tuple[str, Option | None]:
    """The root that a user's symbol names, and the option if it names one."""
    if option := parse_option(text):
        return option.root, option
    root = text.strip().upper()
    if "=" in root:
        raise UsageError(
            f"{excerpt(text)} is no symbol. Write a price as --quote 'WCC PR A=26.40', in quotes."
        )
    if not _A_ROOT.fullmatch(root):
        raise UsageError(
            f"{excerpt(text)} is neither a root nor an option symbol with a real date and strike. "
            "Write it as WCC1, or as WCC1210115C00095000."
        )
    return root.replace("/", "."), None


def is_strike(value: Decimal) -> bool:
    return 0 < value <= LARGEST_STRIKE and places_of(trimmed(value)) <= _OSI_PLACES


def _option(found: Match) -> Option | None:
    digits = found["strike"]
    strike = Decimal(digits.replace(",", "."))
    if len(digits) == _OSI_DIGITS and digits.isdigit():
        strike = strike.scaleb(-_OSI_PLACES)
    elif (digits.startswith("0") and digits.isdigit()) or len(digits.partition(",")[2]) > 2:
        return None  # A damaged OSI strike, or 1,000: either could be off by a factor of ten or more.
    month, year = found["month"], int(found["year"])
    try:
        expiration = datetime.date(
            year + 2000 * (year < 100),
            MONTHS.index(month) + 1 if month.isalpha() else int(month),
            int(found["day"]),
        )
    except ValueError:
        return None
    if not is_strike(strike) or not 2000 <= expiration.year < 2100:
        return None
    right: Right = "call" if found["right"][0] == "C" else "put"
    return Option(found["root"].replace("/", "."), expiration, right, trimmed(strike))
