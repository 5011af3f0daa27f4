"""Numbers and dates as spreadsheets spell them. What could be read in two ways is refused."""

import datetime
from collections.abc import Collection
from decimal import Decimal
from typing import Literal

from occadj import limits
from occadj.errors import InputError, excerpt
from occadj.money import places_of, rounded, trimmed, within_limits
from occadj.patterns import MONTHS, Pattern

DateOrder = Literal["mdy", "dmy"]
BLANKS = frozenset(("", "-", "--", "n/a", "na", "nan", "null", "none", "#n/a"))

_PLAIN = Pattern(r"\d{1,9}(?:\.\d{1,2}|\.\d{4,6})?")
_DRESSED = Pattern(r"""
    (?P<open>\()? (?P<sign>[-+])? \ ? (?P<dollar>(?:US)?\$|USD)? \ ? (?P<late_sign>[-+])? (?P<late_open>\()?
    (?P<digits>[\d.,][\d.,' ]*?) (?P<exponent>[eE][-+]?\d\d?)?
    \ ? (?:\$|USD)? (?P<close>\))? (?P<last_sign>-)?
""")
_POINT = Pattern(r"(?:\d+|\d{1,3}(?:[,' ]\d{3})+)(?:\.\d*)? | \.\d+")
_COMMA = Pattern(r"(?:\d+|\d{1,3}(?:[.' ]\d{3})+)(?:,\d+)?")
_FLOAT_NOISE = Decimal("1e-7")

_TIME = r"(?:(?:t|,?\ )\d\d?:\d\d.*)?"
_WEEKDAY = r"(?:[a-z]+,\ )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_MONTH_NAME = r"(?P<month>[a-z]{3,9})"
_DAYS = (
    Pattern(rf"(?P<year>\d{{4}}) [-/.] (?P<month>\d\d?) [-/.] (?P<day>\d\d?) {_TIME}"),
    Pattern(r"(?P<year>(?:19|20)\d\d) (?P<month>\d\d) (?P<day>\d\d)"),
    Pattern(rf"(?P<day>\d\d?) \. (?P<month>\d\d?) \. {_YEAR} {_TIME}"),
    Pattern(rf"{_WEEKDAY} {_MONTH_NAME} [-. ]+ (?P<day>\d\d?)(?:[a-z][a-z])? [-, ]+ {_YEAR} {_TIME}"),
    Pattern(rf"{_WEEKDAY} (?P<day>\d\d?) [-. ]* {_MONTH_NAME} [-., ]* {_YEAR} {_TIME}"),
)
_EITHER_ORDER = Pattern(rf"(?P<first>\d\d?) [-/] (?P<second>\d\d?) [-/] {_YEAR} {_TIME}")


class CellError(Exception):
    """What is wrong with a cell; the reader of the table adds the file and the line."""

    def at(self, name: str, line: int) -> InputError:
        return InputError(f"{name}, line {line}: {self}")


def readings_of_number(cell: str) -> tuple[Decimal | None, Decimal | None]:
    """A cell's value with a decimal point, and with a decimal comma; None where it is not one."""
    if _PLAIN.fullmatch(cell):
        return Decimal(cell), None if "." in cell else Decimal(cell)
    found = (
        _DRESSED.fullmatch(cell.replace("\u2212", "-").replace("’", "'").lstrip("'"))
        if len(cell) < 100
        else None
    )
    if not found or bool(found["open"] or found["late_open"]) != bool(found["close"]):
        if cell.isdigit():
            raise _too_large(cell)
        return None, None
    digits = found["digits"].strip()
    sign = "-" if found["close"] or "-" in (found["sign"], found["late_sign"], found["last_sign"]) else ""
    bare = digits.replace(" ", "").replace("'", "") + (found["exponent"] or "")
    # No one writes 0,123 for 123.
    point = _POINT.fullmatch(digits) and not digits.startswith("0,")
    comma = _COMMA.fullmatch(digits) and not digits.startswith("0.") and not (point and found["dollar"])
    values = (
        Decimal(sign + bare.replace(",", "")) if point else None,
        Decimal(sign + bare.replace(".", "").replace(",", ".")) if comma else None,
    )
    values = _within_places(values[0]), _within_places(values[1])
    if not all(within_limits(value) for value in values if value is not None):
        raise _too_large(cell)
    return values


def _within_places(value: Decimal | None) -> Decimal | None:
    """Only a float that was printed in full has so many places."""
    return value and (without_float_noise(value) if places_of(value) > limits.DECIMAL_PLACES else value)


def _too_large(cell: str) -> CellError:
    return CellError(
        f"{excerpt(cell)} is past the limit of {limits.WHOLE_DIGITS} digits and "
        f"{limits.DECIMAL_PLACES} places."
    )


def without_float_noise(price: Decimal) -> Decimal:
    """yfinance prints single-precision floats in full: 32.18000030517578 was traded at 32.18."""
    if places_of(price) > 8:
        for places in (2, 3, 4, 5, 6) if price < 1 else (2, 3, 4):
            if abs(rounded(price, places) - price) <= price * _FLOAT_NOISE:
                return trimmed(rounded(price, places))
    return price


def is_day(cell: str) -> bool:
    return bool(_EITHER_ORDER.fullmatch(cell.lower())) or _fixed_day(cell) is not None


def read_days(cells: Collection[str], order: DateOrder | None, name: str) -> dict[str, datetime.date]:
    """The day of each cell. One 25/12 or 12/25 settles the order for the whole file."""
    loose = {cell: found for cell in cells if (found := _EITHER_ORDER.fullmatch(cell.lower()))}
    both = {
        cell: (
            _day(found["year"], found["first"], found["second"]),
            _day(found["year"], found["second"], found["first"]),
        )
        for cell, found in loose.items()
    }
    fitting = [
        index
        for index, each in enumerate(("mdy", "dmy"))
        if order in (None, each) and all(days[index] for days in both.values())
    ]
    differing = [cell for cell, days in both.items() if days[0] != days[1]]
    if not fitting:
        wrong = next(cell for cell, days in both.items() if not days[order == "dmy"])
        raise InputError(
            f"{name}: {excerpt(wrong)} does not fit the order of the other dates. Write dates as 2020-12-09."
        )
    if len(fitting) > 1 and differing:
        month_first, day_first = both[differing[0]]
        raise InputError(
            f"{name}: the date {excerpt(differing[0])} could be {month_first} or {day_first}. "
            "Add --date-order mdy or --date-order dmy."
        )
    days = {cell: both[cell][fitting[0]] if cell in both else _fixed_day(cell) for cell in cells}
    return {cell: day for cell, day in days.items() if day}


def _fixed_day(cell: str) -> datetime.date | None:
    found = next(filter(None, (pattern.fullmatch(cell.lower()) for pattern in _DAYS)), None)
    return _day(found["year"], found["month"], found["day"]) if found else None


def _day(year: str, month: str, day: str) -> datetime.date | None:
    try:
        number = MONTHS.index(month[:3].upper()) + 1 if month.isalpha() else int(month)
        return datetime.date(int(year) + 2000 * (len(year) == 2), number, int(day))
    except ValueError:
        return None
