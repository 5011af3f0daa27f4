"""Take the days and times out of a clause, so that the figures that remain are amounts."""

import datetime

from occadj.claims.sentences import NO_YEAR
from occadj.parsing.notation import DATE, to_date
from occadj.patterns import MONTHS, Match, Pattern, any_of

_MONTH = rf"{any_of(*MONTHS)}(?:UARY|RUARY|CH|IL|E|Y|UST|TEMBER|T|OBER|EMBER)?\.?"
# Days, times, the numbers of a list and of a telephone: figures that are no amounts.
_NO_AMOUNT = Pattern(rf"""
    [ (] (?=[\dJFMASONDI]) (?: (?P<day>{DATE}) | (?P<day_of_month>{_MONTH}\ \d\d?)\b | \d\d?:\d\d | \d\d?\)
                 | \d\d?\ [AP]\.?M\b | 1/\d\d?\b | (?:IN|OF|{_MONTH},?)\ (?P<year>(?:19|20)\d\d)\b(?![.,]\d) )
""")
_SPACED_RATIO = Pattern(r"[ :-](?<=\d.)(?:(?<=\ )FOR\ |(?<=-)TO-|(?<=:))(?=\d)")
_WEEKDAY = r"(?:[A-Z]{3,6}DAY,?\ )?"
_BEFORE_AN_OLD_DAY = Pattern(rf"""
    (?: FROM | NOT | INSTEAD\ OF | THAN | (?:NOT|LONGER)\ [A-Z ]{{1,25}}\ ON
      | (?:ORIGINAL|PREVIOUS|INITIAL|WAS\ TO|HAD\ BEEN)[A-Z ]{{0,40}}?
      | (?<!RE)(?:SCHEDULED|PLANNED|SET|ANNOUNCED)\ (?:FOR|TO\ [A-Z ]{{1,20}}) )
    \ (?:ON\ )? {_WEEKDAY} $
""")
_BEFORE_A_NEW_DAY = Pattern(rf"(?:\ TO|UNTIL|RE(?:SCHEDULED|SET)\ FOR|\bNOW\ [A-Z ]{{0,40}})\ ?{_WEEKDAY}$")
_GIVES_UP_A_DAY = Pattern(r"\ (?:FROM|NO|INSTEAD|THAN|ORIG|PREV|INIT|WAS|HAD|SCHED|PLAN|SET|ANNOUNCED\ [FT])")
_LEAD = 60


def without_days(text: str) -> tuple[str, list[Match]]:
    """The other words, with "3 for 2" made one, and what was taken out."""
    pieces, position = [], 0
    found = list(_NO_AMOUNT.finditer(text := f" {text}"))
    for each in found:
        pieces.append(text[position : each.start()])
        position = each.end()
    rest = " ".join([*pieces, text[position:]])
    return _SPACED_RATIO.sub("-FOR-", rest), found


def sort_days(text: str, found: list[Match]) -> tuple[tuple[datetime.date, ...], tuple[datetime.date, ...]]:
    """The new days, and those that are given up, as in "postponed from June 2"."""
    new, old = [], []
    may_give_up = _GIVES_UP_A_DAY.search(text)
    for each in found:
        if day := _day(each):
            lead = text, max(each.start() - _LEAD, 0), each.start()
            if may_give_up and _BEFORE_AN_OLD_DAY.search(*lead) and not _BEFORE_A_NEW_DAY.search(*lead):
                old.append(day)
            elif not _is_an_aside(text[: each.start()]):
                new.append(day)
    return tuple(new), tuple(old)


def _is_an_aside(before: str) -> bool:
    """The day on which something was said or done, as in "On June 1, the board…"."""
    opens = before.removeprefix("UPDATE: ") in ("ON ", "AS OF ")
    return opens or before.endswith(("DATED ", "ANNOUNCED ", "ANNOUNCED ON ")) or "#" in before[-10:]


def _day(found: Match) -> datetime.date | None:
    if found["day"]:
        return to_date(found["day"])
    day = to_date(f"{found['day_of_month']}, 2000") if found["day_of_month"] else None
    return day.replace(year=NO_YEAR) if day else None
