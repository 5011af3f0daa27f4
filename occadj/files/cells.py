"""Find columns by their headers, and read numbers and dates from cells. What is ambiguous is refused."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from occadj import hints, limits
from occadj.errors import InputError, excerpt
from occadj.money import places_of, rounded, trimmed, within_limits
from occadj.patterns import MONTHS, Match, Pattern

DateOrder = Literal["mdy", "dmy"]
BLANKS = frozenset(("", "-", "--", "n/a", "na", "nan", "null", "none", "#n/a", "n/d"))

_PLAIN = Pattern(r"\d{1,9}(?:\.\d{1,2}|\.\d{4,6})?")
_FORMATTED = Pattern(r"""
    (?P<open>\()? (?P<sign>[-+])? \ ? (?P<dollar>(?:US)?\$|USD)? \ ? (?P<late_sign>[-+])? (?P<late_open>\()?
    (?P<digits>[\d.,][\d.,' ]*?) (?P<exponent>[eE][-+]?\d\d?)?
    \ ? (?:\$|USD)? (?P<close>\))? (?P<last_sign>-)?
""")
_POINT = Pattern(r"(?:\d+|\d{1,3}(?:[,' ]\d{3})+)(?:\.\d*)? | \.\d+")
_COMMA = Pattern(r"(?:\d+|\d{1,3}(?:[.' ]\d{3})+)(?:,\d+)?")
_LONGEST_NUMBER = 99
_FLOAT_NOISE = Decimal("1e-7")

_TIME = r"(?: (?:t|[,;]|,?\ ) (?:\d\d?:\d\d.*|\d{6}) )?"
_WEEKDAY = r"(?:[a-z]+,\ )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_MONTH_NAME = r"(?P<month>[a-z]{3,9})"
_DAYS = (
    Pattern(rf"(?P<year>\d{{4}}) [-/.] (?P<month>\d\d?) [-/.] (?P<day>\d\d?) {_TIME}"),
    Pattern(rf"(?P<year>(?:19|20)\d\d) (?P<month>\d\d) (?P<day>\d\d) (?:\d{{6}}|{_TIME})"),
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


class CellError(Exception):
    """What is wrong with a cell; the reader of the table adds the file and the line.

    Rows with the same `cause` share one message.
    """

    def __init__(self, message: str, cause: str | None = None) -> None:
        super().__init__(message)
        self.cause = cause or message

    def at(self, name: str, line: int) -> InputError:
        """Make the error for a file's name and line."""
        return InputError(f"{name}, line {line}: {self}")


@lru_cache(maxsize=1024)
def key_of(name: str) -> str:
    """Return a name without case, spaces or punctuation: "Qty (Quantity)" is `qtyquantity`."""
    return "".join(filter(str.isalnum, name.lower()))


def words_of(cell: str) -> str:
    """Return a cell in lower case, with single spaces between its words."""
    return " ".join(cell.lower().replace("_", " ").split())


def header_keys(cells: Iterable[str]) -> list[str]:
    """Return the `key_of` each cell of a header row."""
    return list(map(key_of, cells))


def column(keys: Sequence[str], names: Sequence[str]) -> int | None:
    """Return the index of the first of `names` that is among the header's `keys`, or None."""
    return next((keys.index(name) for name in names if name in keys), None)


def cell_at(cells: Sequence[str], index: int | None) -> str:
    """Return a row's cell, or "" if the column is missing or the row is short."""
    return cells[index] if index is not None and index < len(cells) else ""


def is_yes(cell: str) -> bool:
    """Whether a cell says yes, in any of the usual ways."""
    return cell.lower() in ("y", "yes", "true", "t", "1", "x")


def readings_of_number(cell: str) -> tuple[Decimal | None, Decimal | None]:
    """Return a cell's value with a decimal point, and with a decimal comma. Either may be None."""
    if _PLAIN.fullmatch(cell):
        return Decimal(cell), None if "." in cell else Decimal(cell)
    found = _formatted_number(cell)
    if not found:
        if cell.isascii() and cell.isdigit():
            raise _too_large(cell)
        return None, None
    digits = found["digits"].strip()
    sign = "-" if found["close"] or "-" in (found["sign"], found["late_sign"], found["last_sign"]) else ""
    bare = digits.replace(" ", "").replace("'", "") + (found["exponent"] or "")
    # No one writes 0,123 for 123.
    point = _POINT.fullmatch(digits) and not digits.startswith("0,")
    in_us_dollars = point and found["dollar"]
    comma = _COMMA.fullmatch(digits) and not digits.startswith("0.") and not in_us_dollars
    values = (
        Decimal(sign + bare.replace(",", "")) if point else None,
        Decimal(sign + bare.replace(".", "").replace(",", ".")) if comma else None,
    )
    values = _within_places(values[0]), _within_places(values[1])
    if not all(within_limits(value) for value in values if value is not None):
        raise _too_large(cell)
    return values


def without_float_noise(price: Decimal) -> Decimal:
    """Round off the false digits of a single-precision float that was printed in full.

    yfinance writes 32.18000030517578 for 32.18.
    """
    if places_of(price) > 8:
        for places in (2, 3, 4, 5, 6) if price < 1 else (2, 3, 4):
            if abs(rounded(price, places) - price) <= price * _FLOAT_NOISE:
                return trimmed(rounded(price, places))
    return price


def is_day(cell: str) -> bool:
    """Whether a cell can be read as a date."""
    return bool(readings_of_day(cell))


def readings_of_day(cell: str) -> dict[DateOrder, datetime.date]:
    """Return a cell's date in each order that fits it. A date that names its month fits both."""
    found = _EITHER_ORDER.fullmatch(cell.lower())
    if found is None:
        return dict.fromkeys(_ORDERS, day) if (day := _unambiguous_day(cell)) else {}
    year, first, second = found.group("year", "first", "second")
    days = _day(year, first, second), _day(year, second, first)
    return {order: day for order, day in zip(_ORDERS, days, strict=True) if day}


def spelt_as_day(cell: str) -> str:
    """Turn Excel's serial number or a Unix time into an ISO date. Any other cell stays as it is."""
    if _SERIAL.fullmatch(cell):
        return str(_EXCEL_EPOCH + datetime.timedelta(days=int(cell[:5])))
    if found := _UNIX_TIME.fullmatch(cell):
        return str(trading_day(datetime.datetime.fromtimestamp(int(found[1]), datetime.UTC)))
    return cell


def trading_day(moment: datetime.datetime) -> datetime.date:
    """Return a moment's date in New York, right until 23:00 there.

    Midnight in UTC keeps its date: that is how programs write a date without a time.
    """
    utc = moment.astimezone(datetime.UTC)
    return (utc if utc.time() == datetime.time() else utc - datetime.timedelta(hours=4)).date()


def read_days(cells: Collection[str], order: DateOrder | None, name: str) -> dict[str, datetime.date]:
    """Return the date of each cell. One 25/12 or 12/25 settles the order for the whole file."""
    readings = {cell: readings_of_day(cell) for cell in cells}
    fitting = [
        each for each in _ORDERS if order in (None, each) and all(each in days for days in readings.values())
    ]
    if not fitting:
        wrong = next(cell for cell, days in readings.items() if (order or "mdy") not in days)
        raise InputError(
            f"{name}: {excerpt(wrong)} does not fit the order of the other dates. Write dates as 2020-12-09."
        )
    if len(fitting) > 1:
        for cell, days in readings.items():
            if days["mdy"] != days["dmy"]:
                advice = f"Add {hints.DATE_ORDER:mdy} or {hints.DATE_ORDER:dmy}."
                raise InputError(f"{name}: {ambiguous_date_message(cell)} {advice}")
    return {cell: days[fitting[0]] for cell, days in readings.items()}


def ambiguous_date_message(cell: str) -> str:
    """Return the sentence that gives both dates that an ambiguous cell could be."""
    return f"the date {excerpt(cell)} could be {' or '.join(map(str, readings_of_day(cell).values()))}."


def _formatted_number(cell: str) -> Match | None:
    """Match a number with any sign, currency and separators. Its brackets must be a pair."""
    if len(cell) > _LONGEST_NUMBER:
        return None
    found = _FORMATTED.fullmatch(cell.replace("\u2212", "-").replace("’", "'").lstrip("'"))
    if found and bool(found["open"] or found["late_open"]) == bool(found["close"]):
        return found
    return None


def _within_places(value: Decimal | None) -> Decimal | None:
    """Shorten a value with too many places. Only a float that was printed in full has so many."""
    if value and places_of(value) > limits.DECIMAL_PLACES:
        return without_float_noise(value)
    return value


def _too_large(cell: str) -> CellError:
    return CellError(
        f"{excerpt(cell)} is past the limit of {limits.WHOLE_DIGITS} digits and "
        f"{limits.DECIMAL_PLACES} places.",
        "large number",
    )


def _unambiguous_day(cell: str) -> datetime.date | None:
    found = next(filter(None, (pattern.fullmatch(cell.lower()) for pattern in _DAYS)), None)
    return _day(found["year"], found["month"], found["day"]) if found else None


def _day(year: str, month: str, day: str) -> datetime.date | None:
    try:
        number = MONTHS.index(month[:3].upper()) + 1 if month.isalpha() else int(month)
        century = 2000 if len(year) == 2 else 0
        return datetime.date(century + int(year), number, int(day))
    except ValueError:
        return None
