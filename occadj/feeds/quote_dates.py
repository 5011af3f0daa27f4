"""Date a quote by its timestamp, or by the title or the footer of its file."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

from occadj.files.cells import DateOrder, readings_of_day, spelt_as_day, trading_day
from occadj.files.titles import days_in, footers
from occadj.patterns import Pattern

_UTC_TIME = Pattern(r"(?P<time> \d{4}-\d\d-\d\d [T ] \d\d:\d\d:\d\d ) (?:\.\d+)? (?: Z | \+00:?00 )")
_UNIX_TIME = Pattern(r"(?P<seconds>\d{10}) (?:\d{3}){0,3}")

_NEW_YORK_TIME = Pattern(r"""(?i)
    \b (?P<hour>\d\d?) : (?P<minute>\d\d) (?::\d\d)? \ ? (?: (?P<half>[ap]) \.?m\.? )? \ E[SD]?T \b
""")

_OPEN = datetime.time(9, 30)
# The closing auction's trade is reported a little after 16:00.
_CLOSE = datetime.time(16, 5)
_SUNDAY = 6


class QuoteDate(NamedTuple):
    """When a price was made: on `day`, unless its date can be read in two ways. `possible` are all the days.

    A title tells only when the file was made, so before the open its prices are from an earlier day.
    """

    day: datetime.date | None
    possible: tuple[datetime.date, ...]
    by_title: bool = False

    def nearest(self, day: datetime.date) -> datetime.date:
        """The price's day; of two readings, that which is nearer to a given day."""
        return self.day or min(self.possible, key=lambda each: abs(each - day))


def day_of_timestamp(cell: str) -> str:
    """Spell a timestamp as its date in New York. Any other cell stays as it is.

    >>> day_of_timestamp("2020-12-10T00:30:00Z")
    '2020-12-09'
    """
    moment = _moment(cell) if _UTC_TIME.fullmatch(cell) else None
    return str(trading_day(moment)) if moment else spelt_as_day(cell)


def is_outside_session(timestamp: str) -> bool:
    """Whether a timestamp is before the open or after the close in New York."""
    moment = _moment(timestamp)
    if moment is None:
        return False
    # Windows has no database of time zones. These are the rules since 2007.
    is_summer = _sunday_from(moment.year, 3, 8) <= moment.date() < _sunday_from(moment.year, 11, 1)
    return not _OPEN <= (moment - datetime.timedelta(hours=4 if is_summer else 5)).time() <= _CLOSE


def order_of(cells: Iterable[str]) -> DateOrder | None:
    """The order of some dates, where one such as 01/15/2021 fits only that."""
    return next((order for days in map(readings_of_day, cells) if len(days) == 1 for order in days), None)


def date_of_cell(cell: str, order: DateOrder | None) -> QuoteDate | None:
    """The date in a cell, if it has one."""
    readings = readings_of_day(cell)
    days = (readings[order],) if order in readings else tuple(sorted(set(readings.values())))
    return QuoteDate(days[0] if len(days) == 1 else None, days) if days else None


def date_in_titles(
    titles: Iterable[str], last_lines: Iterable[str], order: DateOrder | None
) -> QuoteDate | None:
    """The date in a file's titles, or in a footer among its last lines. Beside ET, the month is first."""
    for found in days_in([*titles, *footers(last_lines)]):
        time = _time_in_new_york(found.string)
        if date := date_of_cell(found["day"], order or ("mdy" if time else None)):
            if date.day and time and time < _OPEN:
                return QuoteDate(date.day, (date.day - datetime.timedelta(days=1), date.day), by_title=True)
            return date._replace(by_title=True)
    return None


def _time_in_new_york(title: str) -> datetime.time | None:
    found = _NEW_YORK_TIME.search(title)
    if found is None:
        return None
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] in "pP" else 0)
    return datetime.time(hour % 24, int(found["minute"]) % 60)


def _moment(timestamp: str) -> datetime.datetime | None:
    if found := _UNIX_TIME.fullmatch(timestamp):
        return datetime.datetime.fromtimestamp(int(found["seconds"]), datetime.UTC)
    found = _UTC_TIME.fullmatch(timestamp)
    try:
        return datetime.datetime.fromisoformat(f"{found['time']}Z") if found else None
    except ValueError:
        return None


def _sunday_from(year: int, month: int, day: int) -> datetime.date:
    start = datetime.date(year, month, day)
    return start + datetime.timedelta(days=_SUNDAY - start.weekday())
