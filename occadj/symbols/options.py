"""Parse option symbols in the spellings of brokers, data vendors and people.

A root may end in a digit, so a compact symbol is taken apart from its end.

>>> parse_option(" -WCC1210115C95").osi
'WCC1210115C00095000'

In a phrase, each stretch that could be the expiration is taken out in turn. What remains must be the root,
the strike and the right, and no more.

>>> parse_option("WCC1 $95 CALL JAN 15 '21").osi
'WCC1210115C00095000'
"""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from occadj import hints
from occadj.errors import UsageError, excerpt
from occadj.money import places_of, trimmed
from occadj.patterns import MONTHS, Match, Pattern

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

# What may follow the three letters of each month.
_MONTH_ENDINGS = ("UARY", "RUARY", "CH", "IL", "", "E", "Y", "UST", "TEMBER|T", "OBER", "EMBER", "EMBER")
_MONTH_NAMES = "|".join(f"{month}(?:{rest})?" for month, rest in zip(MONTHS, _MONTH_ENDINGS, strict=True))
_MONTH = rf"(?P<month> {_MONTH_NAMES} )"
_DAY = r"(?P<day>\d\d?)(?:ST|ND|RD|TH)?"
_YEAR = r"(?P<year>20\d\d|\d\d)"
_NUMBERS = r"(?P<month>\d\d?) [-/] (?P<day>\d\d?)"
_DATES = tuple(
    Pattern(rf"(?<![\w$./]) (?=(?P<date> {date} ) (?! \d | [./]\d ))")
    for date in (
        rf"{_NUMBERS} [-/] {_YEAR}",
        rf"(?P<year>20\d\d) [-/] {_NUMBERS}",
        r"(?P<year>(?:20)?\d\d) (?P<month>\d\d) (?P<day>\d\d)",
        r"(?P<day>\d\d?) \. (?P<month>\d\d?) \. (?P<year>20\d\d)",
        rf"{_MONTH} \.? [-/ ]? {_DAY} (?: [-/] | ,?\ '? | [,'] ) {_YEAR}",
        rf"{_DAY} [-/ ]? {_MONTH} \.? (?: [-/] | ,?\ ?'? ) {_YEAR}",
        rf"(?P<year>20\d\d) [- ]? {_MONTH} [- ]? {_DAY}",
    )
)

_ROOT = r"(?P<root> \d?[A-Z]{1,6} (?:[./][A-Z])? \d? )"
_RIGHT = r"(?P<right> CALLS? | PUTS? | C | P )"
STRIKE = r"""(?P<strike>
    (?:\$\ ?)? (?: \d{1,2},\d{3}\.\d{1,6} | \d{1,8}(?:[.,]\d{1,6})? | \.\d{1,3} )
)"""
_ORDERS = tuple(
    Pattern(order.format(root=rf"[$.]?{_ROOT}", right=_RIGHT, strike=STRIKE))
    for order in (
        r"{root} \  {strike} \ ? {right}",
        r"{root} \  {right} \ ? {strike}",
        r"{right} \  {root} \  {strike}",
        r"{strike} \ ? {right} \  {root}",
        r"{right} \ ? {strike} \  {root}",
        r"{strike} \  {root} \  {right}",
    )
)
# Words that say nothing of the option. One that could be a root is noise only after the first word.
_NOISE = Pattern(r"""
    (?<=\ ) (?: US | USD | EQUITY | INDEX | OPT(?:IONS?)? | EXP(?:IRY|IRES|IRING|IRATION)?\.? | STRIKE | AT
        | @[A-Z]{0,8} | \( (?: W | WEEKLYS? | QUARTERLYS? | MONTHLY | AM | PM ) \) | \[[AP]M\] ) (?=\ |$)
    | ,(?!\d)
""")
# Beside a strike, a 100 is the size that thinkorswim puts after the root, and Webull at the end.
_SIZE = Pattern(r"(?<=[A-Z\d])\ 100(?=\ \$?[\d.])|(?<=CALL)\ 100$|(?<=PUT)\ 100$")
_TOUCHING = Pattern(r"\d\ ?(?:CALLS?|PUTS?|C|P)\b | \b(?:CALLS?|PUTS?|C|P)\ ?\$?\d")
_SEPARATORS = Pattern(r"[_|:;] | (?<=\d)-(?=[CP]) | (?<=[CP])-(?=\d) | \ -\ | (?<=\w)(?=\()")

_TWS = Pattern(r"[^\[]{1,60} \[ (?P<osi>[^\]]{15,22}?) (?:\ [\d.]{1,8})? \]")
_FIDELITY = Pattern(rf"""
    {_RIGHT} \ \( {_ROOT} \) .{{0,80}}? {_MONTH} \ {_DAY} \ {_YEAR} \ {STRIKE} (?: \ ?\(100\ SHS\) )?
""")
# Schwab's and IBKR's own spellings fill whole files, and are spared the search for the date.
_SCHWAB = Pattern(rf"{_ROOT} \  {_NUMBERS} / {_YEAR} \  {STRIKE} \  {_RIGHT}")
_IBKR = Pattern(rf"{_ROOT} \  {_DAY} {_MONTH} {_YEAR} \  {STRIKE} \  {_RIGHT}")
# IBKR parts a share class with a space, as in `BRK B`. The option's root has none.
_IBKR_CLASS = Pattern(rf"(?P<root>[A-Z]{{1,5}}\ [AB]) \  {_DAY} {_MONTH} {_YEAR} \  {STRIKE} \  {_RIGHT}")
_TIGHT_STRIKE = r"(?P<right>[CP]) (?P<strike>\d{1,5}(?:\.\d{1,3})?)"
_AMERITRADE = Pattern(rf"{_ROOT} _ (?P<month>\d\d)(?P<day>\d\d)(?P<year>\d\d) {_TIGHT_STRIKE}")
_ETRADE = Pattern(rf"{_ROOT} : (?P<year>20\d\d) : (?P<month>\d\d?) : (?P<day>\d\d?) : {_RIGHT} : {STRIKE}")
_WITH_CENTURY = Pattern(rf"{_ROOT} (?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d) {_RIGHT} {STRIKE}")
_QUESTRADE = Pattern(rf"""
    (?P<stem>[A-Z]{{1,6}}(?:\.[A-Z])?) (?P<digits>\d{{1,3}}) {_MONTH} (?P<year>\d\d) {_TIGHT_STRIKE}
""")
_FRIDAY, _SUNDAY = 4, 6


class Option(NamedTuple):
    """An option series. `expiration` is None for one that was given as a root, a right and a strike."""

    root: str
    expiration: datetime.date | None
    right: Right
    strike: Decimal

    @property
    def osi(self) -> str:
        """The OSI symbol, without padding."""
        return f"{self.root}{self.expiration:%y%m%d}{self.right[0].upper()}{int(self.strike * 1000):08d}"


def parse_option(text: str, thousandths: bool = False) -> Option | None:
    """Parse an option symbol. None if it is in no known spelling, or has an impossible date or strike.

    With `thousandths`, a compact symbol's `C95000` is a strike of 95, as moomoo writes it.
    """
    spelling = " ".join(text.upper().split())
    if len(spelling) > _LONGEST_SPELLING or _A_ROOT.fullmatch(spelling):
        return None
    if found := _COMPACT.fullmatch(spelling):
        in_thousandths = thousandths or bool(found["futu"] or found["longbridge"])
        strike = _read_strike(found["strike"], in_thousandths)
        day = expiration_day(int(found["year"]), int(found["month"]), int(found["day"]))
        # `WCC120210115C95` fits with the root WCC120, which is a root and a century.
        if not found["root"].endswith("20"):
            return option_of(found["root"], day, found["right"], strike)
    return _parse_phrase(spelling)


def parse_root(text: str) -> str | None:
    """Return a root in capitals, with a dot before any share class. None if the text is no root."""
    root = text.strip().upper()
    return root.replace("/", ".") if _A_ROOT.fullmatch(root) else None


def parse_symbol(text: str) -> tuple[str, Option | None]:
    """Return the root that a user's symbol names, and the option if it names one. Or raise `UsageError`."""
    if option := parse_option(text):
        return option.root, option
    if "=" in text:
        raise UsageError(
            f"{excerpt(text)} is no symbol. Write a price as {hints.QUOTE:TICKER PR A=PRICE}, in quotes."
        )
    if root := parse_root(text.strip().removeprefix("$")):
        return root, None
    message = (
        f"{excerpt(text)} is neither a root nor an option symbol with a real date and strike. "
        f"Write it as WCC1, as WCC1210115C00095000, or as 'WCC1 Jan 15 2021 95 call'."
    )
    if " " in text.strip():
        message += " In double quotes a shell drops the $9 of $95: use single ones."
    raise UsageError(message)


def is_strike(value: Decimal) -> bool:
    """Whether an OSI symbol can hold a value as its strike."""
    return 0 < value <= LARGEST_STRIKE and places_of(trimmed(value)) <= _OSI_PLACES


def expiration_day(year: int, month: int, day: int) -> datetime.date | None:
    """Make a date, from a year of two or four digits. None unless an OSI symbol can hold it."""
    if year < 100:
        year += 2000
    try:
        return datetime.date(year, month, day) if 2000 <= year < 2100 else None
    except ValueError:
        return None


def option_of(root: str, day: datetime.date | None, right: str, strike: Decimal | None) -> Option | None:
    """Make an option, or None without a valid date and strike. `right` starts with C or P."""
    if day is None or strike is None or not is_strike(strike):
        return None
    return Option(root.replace("/", "."), day, "call" if right[0] in "Cc" else "put", trimmed(strike))


def dates_in(text: str) -> Iterator[tuple[datetime.date, int, int]]:
    """Yield each date in a text that could be an expiration, with its start and end. They may overlap."""
    for pattern in _DATES:
        for found in pattern.finditer(text):
            if day := _day(found):
                yield day, *found.span("date")


def strike_of(found: Match) -> Decimal | None:
    """Read the strike that `STRIKE` matched. Beside a dollar sign or a point, a comma parts thousands."""
    text = found["strike"]
    grouped = len(text.partition(",")[2].partition(".")[0]) == 3 and ("$" in text or "." in text)
    return _read_strike((text.replace(",", "") if grouped else text).lstrip("$ "))


def _parse_phrase(spelling: str) -> Option | None:
    """Parse any spelling but the compact one. `spelling` is in upper case, with single spaces."""
    if found := _TWS.fullmatch(spelling):
        return parse_option(found["osi"])
    if found := _QUESTRADE.fullmatch(spelling):
        return _questrade(found)
    for pattern in (_SCHWAB, _IBKR, _IBKR_CLASS, _FIDELITY, _AMERITRADE, _ETRADE, _WITH_CENTURY):
        if found := pattern.fullmatch(spelling):
            return option_of(found["root"].replace(" ", ""), _day(found), found["right"], strike_of(found))
    if not any(map(str.isdigit, spelling)):
        return None
    return _in_any_order(_SEPARATORS.sub(" ", spelling.replace("’", "'")))


def _read_strike(digits: str, thousandths: bool = False) -> Decimal | None:
    """Read a strike's digits. None for a damaged OSI strike, or for 1,000: either could be far off."""
    if digits.isdigit() and (thousandths or len(digits) == _OSI_DIGITS):
        return Decimal(f"{digits}E-{_OSI_PLACES}")
    if (digits.startswith("0") and digits.isdigit()) or len(digits.partition(",")[2]) > 2:
        return None
    return Decimal(digits.replace(",", "."))


def _in_any_order(text: str) -> Option | None:
    """Parse a phrase whose four parts come in any order. None if it is ambiguous.

    `15 JAN 21 30 CALL` could be a 15 call of 2030. The strike is the number that touches the right.
    """
    readings: dict[Option, bool] = {}
    for day, start, end in dates_in(text):
        before, after = text[:start].rstrip(" -(,"), text[end:].lstrip(" -),")
        rest = " ".join(_NOISE.sub(" ", f"{before} {after}".strip()).split())
        found = _ordered(rest) or _ordered(_SIZE.sub("", rest, count=1))
        if found and (option := option_of(found["root"], day, found["right"], strike_of(found))):
            readings[option] = any(_TOUCHING.search(side) for side in (before, after))
    likely = [option for option, touches in readings.items() if touches or len(readings) == 1]
    return likely[0] if len(likely) == 1 else None


def _ordered(rest: str) -> Match | None:
    """Match the root, strike and right. A word outranks a letter as the right: `CALL C 50` is a call on C."""
    fitting = [found for order in _ORDERS if (found := order.fullmatch(rest))]
    return max(fitting, key=lambda found: len(found["right"]) > 1, default=None)


def _questrade(found: Match) -> Option | None:
    """Parse Questrade's symbol, in which a root's digit touches the day.

    `A15JAN21` is A on the 15th, or A1 on the 5th if that is a Friday, when adjusted roots expire.
    """
    stem, digits = found["stem"], found["digits"]
    root, day = stem + digits[:-2], _day(found, digits[-2:])
    other_day = _day(found, digits[1]) if len(digits) == 2 and digits[0] != "0" else None
    if other_day and (day is None or (day.weekday(), other_day.weekday()) == (_SUNDAY, _FRIDAY)):
        root, day = stem + digits[0], other_day
    elif other_day and other_day.weekday() == _FRIDAY:
        return None
    return option_of(root, day, found["right"], strike_of(found))


def _day(found: Match, day: str | None = None) -> datetime.date | None:
    month = found["month"]
    number = int(month) if month.isdigit() else MONTHS.index(month[:3]) + 1
    return expiration_day(int(found["year"]), number, int(day or found["day"]))
