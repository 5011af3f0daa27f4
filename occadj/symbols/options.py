"""Option symbols in the spellings of brokers and data vendors.

A root may end in a digit, so a compact symbol is taken apart from its end. `phrases` reads the others.

>>> parse_option(" -WCC1210115C95").osi
'WCC1210115C00095000'
"""

import datetime
from decimal import Decimal
from typing import Literal, NamedTuple

from occadj.errors import UsageError, excerpt
from occadj.money import places_of, trimmed
from occadj.patterns import Pattern

Right = Literal["call", "put"]

_COMPACT = Pattern(r"""
    (?: O: | OPRA: | (?P<futu>US\.(?=[A-Z])) | =?- | [.+$] )?
    (?P<root>\d?[A-Z][A-Z\d./]{0,7}?) (?: \ | -{1,5} | _{2,5} )?
    (?P<year>\d\d)(?P<month>\d\d)(?P<day>\d\d) (?P<right>C(?:ALL)?|P(?:UT)?)
    \$?(?P<strike>\d{1,8}(?:[.,]\d{1,6})?|\.\d{1,3}) (?P<longbridge>\.US)?
""")
_A_ROOT = Pattern(r"\d?[A-Z][A-Z\d]{0,6}(?:[./][A-Z]\d?)?")
_LONGEST_SPELLING = 160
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


def parse_option(text: str, thousandths: bool = False) -> Option | None:
    """None if the text is in no known spelling, or names an impossible day or strike.

    With `thousandths`, a compact symbol's `C95000` is a strike of 95, as moomoo writes it.
    """
    spelling = " ".join(text.upper().split())
    if len(spelling) > _LONGEST_SPELLING or _A_ROOT.fullmatch(spelling):
        return None
    if found := _COMPACT.fullmatch(spelling):
        strike = read_strike(found["strike"], bool(thousandths or found["futu"] or found["longbridge"]))
        day = expiration_day(int(found["year"]), int(found["month"]), int(found["day"]))
        # `WCC120210115C95` fits with the root WCC120, which is a root and a century.
        if not found["root"].endswith("20"):
            return option_of(found["root"], day, found["right"], strike)
    from occadj.symbols.phrases import parse_phrase

    return parse_phrase(spelling)


def parse_root(text: str) -> str | None:
    root = text.strip().upper()
    return root.replace("/", ".") if _A_ROOT.fullmatch(root) else None


def parse_symbol(text: str) -> tuple[str, Option | None]:
    """The root that a user's symbol names, and the option if it names one."""
    if option := parse_option(text):
        return option.root, option
    if "=" in text:
        raise UsageError(
            f"{excerpt(text)} is no symbol. Write a price as --quote 'WCC PR A=26.40', in quotes."
        )
    if root := parse_root(text.strip().removeprefix("$")):
        return root, None
    eaten = " In double quotes a shell drops the $9 of $95: use single ones." * (" " in text.strip())
    raise UsageError(
        f"{excerpt(text)} is neither a root nor an option symbol with a real date and strike. "
        f"Write it as WCC1, as WCC1210115C00095000, or as 'WCC1 Jan 15 2021 95 call'.{eaten}"
    )


def is_strike(value: Decimal) -> bool:
    return 0 < value <= LARGEST_STRIKE and places_of(trimmed(value)) <= _OSI_PLACES


def read_strike(digits: str, thousandths: bool = False) -> Decimal | None:
    """None for a damaged OSI strike, or for 1,000: either could be off by a factor of ten or more."""
    if digits.isdigit() and (thousandths or len(digits) == _OSI_DIGITS):
        return Decimal(f"{digits}E-{_OSI_PLACES}")
    if (digits.startswith("0") and digits.isdigit()) or len(digits.partition(",")[2]) > 2:
        return None
    return Decimal(digits.replace(",", "."))


def expiration_day(year: int, month: int, day: int) -> datetime.date | None:
    """None unless it is a day that an OSI symbol can hold."""
    year += 2000 * (year < 100)
    try:
        return datetime.date(year, month, day) if 2000 <= year < 2100 else None
    except ValueError:
        return None


def option_of(root: str, day: datetime.date | None, right: str, strike: Decimal | None) -> Option | None:
    """`right` is any word that starts with C or P."""
    if day is None or strike is None or not is_strike(strike):
        return None
    return Option(root.replace("/", "."), day, "call" if right[0] in "Cc" else "put", trimmed(strike))
