"""Options as people and screens write them: a root, a date, a strike and call or put, in any order.

Each stretch that could be the date is taken out in turn. What remains must be the other three, and no more.

>>> parse_phrase("WCC1 $95 CALL JAN 15 '21").osi
'WCC1210115C00095000'
"""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from occadj.patterns import MONTHS, Match, Pattern
from occadj.symbols.options import Option, expiration_day, option_of, parse_option, read_strike

_MONTH = r"""(?P<month> JAN(?:UARY)? | FEB(?:RUARY)? | MAR(?:CH)? | APR(?:IL)? | MAY | JUNE? | JULY?
    | AUG(?:UST)? | SEP(?:T(?:EMBER)?)? | OCT(?:OBER)? | NOV(?:EMBER)? | DEC(?:EMBER)? )"""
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
_TIGHT_STRIKE = r"(?P<right>[CP]) (?P<strike>\d{1,5}(?:\.\d{1,3})?)"
_AMERITRADE = Pattern(rf"{_ROOT} _ (?P<month>\d\d)(?P<day>\d\d)(?P<year>\d\d) {_TIGHT_STRIKE}")
_ETRADE = Pattern(rf"{_ROOT} : (?P<year>20\d\d) : (?P<month>\d\d?) : (?P<day>\d\d?) : {_RIGHT} : {STRIKE}")
_WITH_CENTURY = Pattern(rf"{_ROOT} (?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d) {_RIGHT} {STRIKE}")
_QUESTRADE = Pattern(rf"""
    (?P<stem>[A-Z]{{1,6}}(?:\.[A-Z])?) (?P<digits>\d{{1,3}}) {_MONTH} (?P<year>\d\d) {_TIGHT_STRIKE}
""")
_FRIDAY, _SUNDAY = 4, 6


def parse_phrase(spelling: str) -> Option | None:
    """`spelling` is in upper case, with single spaces."""
    if found := _TWS.fullmatch(spelling):
        return parse_option(found["osi"])
    if found := _QUESTRADE.fullmatch(spelling):
        return _questrade(found)
    for pattern in (_SCHWAB, _IBKR, _FIDELITY, _AMERITRADE, _ETRADE, _WITH_CENTURY):
        if found := pattern.fullmatch(spelling):
            return option_of(found["root"], _day(found), found["right"], strike_of(found))
    if not any(map(str.isdigit, spelling)):
        return None
    return _in_any_order(_SEPARATORS.sub(" ", spelling.replace("’", "'")))


def dates_in(text: str) -> Iterator[tuple[datetime.date, int, int]]:
    """Each stretch that could be an expiration, with its start and end. They may overlap."""
    for pattern in _DATES:
        for found in pattern.finditer(text):
            if day := _day(found):
                yield day, *found.span("date")


def strike_of(found: Match) -> Decimal | None:
    """A comma beside a dollar sign or a point can only part thousands."""
    text = found["strike"]
    grouped = len(text.partition(",")[2].partition(".")[0]) == 3 and ("$" in text or "." in text)
    return read_strike((text.replace(",", "") if grouped else text).lstrip("$ "))


def _in_any_order(text: str) -> Option | None:
    """`15 JAN 21 30 CALL` could be a 15 call of 2030. The strike is the number that touches the right."""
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
    """`CALL C 50` is a call on C, so a whole word outranks a letter as the right."""
    fitting = [found for order in _ORDERS if (found := order.fullmatch(rest))]
    return max(fitting, key=lambda found: len(found["right"]) > 1, default=None)


def _questrade(found: Match) -> Option | None:
    """`A15JAN21` is A on the 15th, or A1 on the 5th if that is a Friday, when adjusted roots expire."""
    stem, digits = found["stem"], found["digits"]
    root, day = stem + digits[:-2], _day(found, digits[-2:])
    rival = _day(found, digits[1]) if len(digits) == 2 and digits[0] != "0" else None
    if rival and (day is None or (day.weekday(), rival.weekday()) == (_SUNDAY, _FRIDAY)):
        root, day = stem + digits[0], rival
    elif rival and rival.weekday() == _FRIDAY:
        return None
    return option_of(root, day, found["right"], strike_of(found))


def _day(found: Match, day: str | None = None) -> datetime.date | None:
    month = found["month"]
    number = int(month) if month.isdigit() else MONTHS.index(month[:3]) + 1
    return expiration_day(int(found["year"]), number, int(day or found["day"]))
