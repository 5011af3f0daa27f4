"""When an exercise settles: on days when both clearing and the Federal Reserve are open."""

import datetime
from collections.abc import Container
from functools import cache, lru_cache
from typing import NamedTuple

from occadj.errors import UsageError

# The first trade date of each settlement cycle, latest first, and its length in business days.
_CYCLES = ((datetime.date(2024, 5, 28), 1), (datetime.date(2017, 9, 5), 2), (datetime.date(1995, 6, 7), 3))
_LAST_YEAR = 2099
_MONDAY, _SATURDAY = 0, 5
_ONE_DAY = datetime.timedelta(days=1)
# The exchanges were shut, but clearing was open and took exercises (notices of DTCC, FINRA and OCC).
_CLEARING_STAYED_OPEN = frozenset(
    map(datetime.date.fromisoformat, ("2007-01-02", "2012-10-29", "2012-10-30", "2018-12-05", "2025-01-09"))
)
_FIRST_FRIDAY_SYMBOLS = datetime.date(2015, 2, 1)
_FIRST_LISTED_BANK_YEAR = 1999


class SettlementDay(NamedTuple):
    """A settlement date. `unconfirmed` are one-off closures before it, when clearing may have been open."""

    day: datetime.date
    unconfirmed: tuple[datetime.date, ...]


@lru_cache(maxsize=4096)
def settlement_day(exercised: datetime.date, business_days: int | None = None) -> SettlementDay:
    """The date on which an exercise settles, after `business_days` or else the cycle of its date."""
    length = next((days for first, days in _CYCLES if exercised >= first), None)
    if length is None or exercised.year > _LAST_YEAR:
        raise UsageError(
            f"The exercise date {exercised} is outside the calendar ({_CYCLES[-1][0]} to {_LAST_YEAR})."
        )
    if not _takes_exercises(exercised):
        weekend = exercised.weekday() >= _SATURDAY
        why = f"a {exercised:%A}" if weekend else "a day on which the exchange was closed"
        raise UsageError(f"The exercise date {exercised} is {why}. Give a business day.")
    day, unconfirmed, length = exercised, [], business_days or length
    while length:
        day += _ONE_DAY
        if _takes_exercises(day):
            if not _is_bank_holiday(day):
                length -= 1
        elif _is_one_off_closure(day):
            unconfirmed.append(day)
    return SettlementDay(day, tuple(unconfirmed))


def last_exercise_day(expiration: datetime.date) -> datetime.date:
    """The expiration, or the last business day before it."""
    while not _takes_exercises(expiration):
        expiration -= _ONE_DAY
    return expiration


def exercise_day(given: datetime.date, expiration: datetime.date | None) -> datetime.date:
    """The real exercise date: the Friday, where an old monthly symbol's Saturday is given."""
    its_own_saturday = given == expiration and given.weekday() == _SATURDAY
    return last_exercise_day(given) if its_own_saturday and given < _FIRST_FRIDAY_SYMBOLS else given


def _takes_exercises(day: datetime.date) -> bool:
    return day.weekday() < _SATURDAY and (day in _CLEARING_STAYED_OPEN or day not in _calendar("NYSE"))


def _is_bank_holiday(day: datetime.date) -> bool:
    """Whether the Federal Reserve is closed. Before 1999, the library lacks three of its holidays."""
    if day.year >= _FIRST_LISTED_BANK_YEAR:
        return day in _calendar("XFED")
    monday_of = (day.month, (day.day + 6) // 7) if day.weekday() == _MONDAY else None
    king_or_columbus = monday_of in ((1, 3), (10, 2))
    veterans = day.month == 11 and (day.day == 11 or (day.day == 12 and monday_of is not None))
    return king_or_columbus or veterans


@cache
def _calendar(market: str) -> Container[datetime.date]:
    from holidays import financial_holidays

    return financial_holidays(market)


def _is_one_off_closure(day: datetime.date) -> bool:
    from holidays.financial.ny_stock_exchange import NewYorkStockExchangeStaticHolidays

    listed = NewYorkStockExchangeStaticHolidays.special_public_holidays.get(day.year, ())
    # The library gives a year's only closure bare, and several as a tuple of them.
    entries = listed if listed and isinstance(listed[0], tuple) else (listed,)
    return any(entry[:2] == (day.month, day.day) for entry in entries if isinstance(entry, tuple))
