"""Dates as spreadsheets and programs spell them. What could be read in two ways is refused."""

import datetime
from collections.abc import Collection

from occadj.errors import InputError, excerpt
from occadj.patterns import MONTHS, Pattern
from occadj.tables.cells import DateOrder

_TIME = r"(?: (?:t|[,;]|,?\ ) (?:\d\d?:\d\d.*|\d{6}) )?"
_WEEKDAY = r"(?:[a-z]+,\ )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_MONTH_NAME = r"(?P<month>[a-z]{3,9})"
_DAYS = (
    Pattern(rf"(?P<year>\d{{4}}) [-/.] (?P<month>\d\d?) [-/.] (?P<day>\d\d?) {_TIME}"),
    Pattern(rf"(?P<year>(?:19|20)\d\d) (?P<month>\d\d) (?P<day>\d\d) {_TIME}"),
    Pattern(rf"(?P<day>\d\d?) \. (?P<month>\d\d?) \. {_YEAR} {_TIME}"),
    Pattern(rf"{_WEEKDAY} {_MONTH_NAME} [-. ]+ (?P<day>\d\d?)(?:[a-z][a-z])? [-,' ]+ {_YEAR} {_TIME}"),
    Pattern(rf"{_WEEKDAY} (?P<day>\d\d?) [-. ]* {_MONTH_NAME} [-.,' ]* {_YEAR} {_TIME}"),
)
_EITHER_ORDER = Pattern(rf"(?P<first>\d\d?) [-/] (?P<second>\d\d?) [-/] {_YEAR} {_TIME}")
_ORDERS: tuple[DateOrder, ...] = ("mdy", "dmy")
# From 1982 to 2091, and from 1985 to 2039: wide enough for prices, and no year or 20201209 fits.
_SERIAL = Pattern(r"[3-6]\d{4} (?:[.,]\d{1,15})?")
_UNIX_TIME = Pattern(r"([5-9]\d{8} | (?:1\d|2[01])\d{8}) (?:\d{3}){0,3} (?:\.\d{1,9})?")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


def is_day(cell: str) -> bool:
    return bool(readings_of_day(cell))


def readings_of_day(cell: str) -> dict[DateOrder, datetime.date]:
    """A cell's day in each order that fits it. A day that names its month fits both."""
    found = _EITHER_ORDER.fullmatch(cell.lower())
    if found is None:
        return dict.fromkeys(_ORDERS, day) if (day := _fixed_day(cell)) else {}
    year, first, second = found.group("year", "first", "second")
    days = _day(year, first, second), _day(year, second, first)
    return {order: day for order, day in zip(_ORDERS, days, strict=True) if day}


def spelt_as_day(cell: str) -> str:
    """A cell of a date column, with Excel's serial number or a Unix time turned into an ISO date."""
    if _SERIAL.fullmatch(cell):
        return str(_EXCEL_EPOCH + datetime.timedelta(days=int(cell[:5])))
    if found := _UNIX_TIME.fullmatch(cell):
        return str(trading_day(datetime.datetime.fromtimestamp(int(found[1]), datetime.UTC)))
    return cell


def trading_day(moment: datetime.datetime) -> datetime.date:
    """The day in New York, right until 23:00. Midnight in UTC is how programs write a bare date."""
    utc = moment.astimezone(datetime.UTC)
    return (utc if utc.time() == datetime.time() else utc - datetime.timedelta(hours=4)).date()


def read_days(cells: Collection[str], order: DateOrder | None, name: str) -> dict[str, datetime.date]:
    """The day of each cell. One 25/12 or 12/25 settles the order for the whole file."""
    readings = {cell: readings_of_day(cell) for cell in cells}
    fitting = [
        each for each in _ORDERS if order in (None, each) and all(each in days for days in readings.values())
    ]
    if not fitting:
        wrong = next(cell for cell, days in readings.items() if (order or "mdy") not in days)
        raise InputError(
            f"{name}: {excerpt(wrong)} does not fit the order of the other dates. Write dates as 2020-12-09."
        )
    for cell, days in readings.items() if len(fitting) > 1 else ():
        if days["mdy"] != days["dmy"]:
            raise InputError(f"{name}: {either_day(cell)} Add --date-order mdy or --date-order dmy.")
    return {cell: days[fitting[0]] for cell, days in readings.items()}


def either_day(cell: str) -> str:
    return f"the date {excerpt(cell)} could be {' or '.join(map(str, readings_of_day(cell).values()))}."


def _fixed_day(cell: str) -> datetime.date | None:
    found = next(filter(None, (pattern.fullmatch(cell.lower()) for pattern in _DAYS)), None)
    return _day(found["year"], found["month"], found["day"]) if found else None


def _day(year: str, month: str, day: str) -> datetime.date | None:
    try:
        number = MONTHS.index(month[:3].upper()) + 1 if month.isalpha() else int(month)
        return datetime.date(int(year) + 2000 * (len(year) == 2), number, int(day))
    except ValueError:
        return None
