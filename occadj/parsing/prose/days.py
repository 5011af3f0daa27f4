"""Take the days and times out of a clause, so that the figures that remain are amounts."""

import datetime
from typing import NamedTuple

from occadj.claims.sentences import NO_YEAR
from occadj.parsing.notation import DATE, to_date
from occadj.patterns import MONTHS, Match, Pattern, any_of

_MONTH = rf"{any_of(*MONTHS)}(?:UARY|RUARY|CH|IL|E|Y|UST|TEMBER|T|OBER|EMBER)?\.?"
# Days, times, the numbers of a list and of a telephone: figures that are no amounts.
_NO_AMOUNT = Pattern(rf"""
    (?<![^ (]) (?: (?P<day>{DATE}) | (?P<day_of_month>{_MONTH}\ \d\d?)\b | \d\d?:\d\d | \d\d?\)
                 | \d\d?\ [AP]\.?M\b | 1/\d\d?\b | (?:IN|OF|{_MONTH},?)\ (?P<year>(?:19|20)\d\d)\b(?![.,]\d) )
""")
_SPACED_RATIO = Pattern(r"(?<![^ (])(\d[\d.]{0,9})(?:\ FOR\ |:|-TO-)(\d[\d.]{0,9})")
_WEEKDAY = r"(?:[A-Z]{3,6}DAY,?\ )?"
_BEFORE_AN_OLD_DAY = Pattern(rf"""
    (?: FROM | NOT | INSTEAD\ OF | THAN | (?:NOT|LONGER)\ [A-Z ]{{1,25}}\ ON
      | (?:ORIGINAL|PREVIOUS|INITIAL|WAS\ TO|HAD\ BEEN)[A-Z ]{{0,40}}?
      | (?<!RE)(?:SCHEDULED|PLANNED|SET|ANNOUNCED)\ (?:FOR|TO\ [A-Z ]{{1,20}}) )
    \ (?:ON\ )? {_WEEKDAY} $
""")
_BEFORE_A_NEW_DAY = Pattern(rf"(?:\ TO|UNTIL|RE(?:SCHEDULED|SET)\ FOR|\bNOW\ [A-Z ]{{0,40}})\ ?{_WEEKDAY}$")
_BEFORE_AN_ASIDE = Pattern(r"(?:^(?:UPDATE:?\ )?(?:ON|AS\ OF)|DATED|ANNOUNCED(?:\ ON)?|MEMO\ \S+\ OF)\ $")
_LEAD = 60


class Days(NamedTuple):
    """`old` days are given up, as in "postponed from June 2". `names_a_year` is for "in 2019"."""

    rest: str
    new: tuple[datetime.date, ...] = ()
    old: tuple[datetime.date, ...] = ()
    names_a_year: bool = False


def read_days(text: str) -> Days:
    new, old, pieces = [], [], []
    position, names_a_year = 0, False
    for found in _NO_AMOUNT.finditer(text):
        pieces.append(text[position : found.start()])
        position, names_a_year = found.end(), names_a_year or bool(found["year"])
        if day := _day(found):
            lead = text, max(found.start() - _LEAD, 0), found.start()
            if _BEFORE_AN_OLD_DAY.search(*lead) and not _BEFORE_A_NEW_DAY.search(*lead):
                old.append(day)
            elif not _BEFORE_AN_ASIDE.search(*lead):
                new.append(day)
    rest = " ".join([*pieces, text[position:]])
    if " FOR " in rest or ":" in rest or "-TO-" in rest:
        rest = _SPACED_RATIO.sub(r"\1-FOR-\2", rest)
    return Days(rest, tuple(new), tuple(old), names_a_year)


def _day(found: Match) -> datetime.date | None:
    if found["day"]:
        return to_date(found["day"])
    day = to_date(f"{found['day_of_month']}, 2000") if found["day_of_month"] else None
    return day.replace(year=NO_YEAR) if day else None
