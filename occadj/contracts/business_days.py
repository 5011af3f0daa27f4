"""When an exercise settles: on days when both the NYSE and the Federal Reserve are open."""

import datetime
from collections.abc import Container
from functools import cache
from typing import NamedTuple

from occadj.errors import UsageError

# The first trade date of each settlement cycle, latest first, and its length in business days.
_CYCLES = ((datetime.date(2024, 5, 28), 1), (datetime.date(2017, 9, 5), 2), (datetime.date(1995, 6, 7), 3))
_LAST_YEAR = 2099
_SATURDAY = 5


class SettlementDay(NamedTuple):
    """`closures` are one-off exchange closures on the way, on which clearing may have stayed open."""

    day: datetime.date
    closures: tuple[datetime.date, ...]


def settlement_day(exercised: datetime.date) -> SettlementDay:
    length = next((days for first, days in _CYCLES if exercised >= first), None)
    if length is None or exercised.year > _LAST_YEAR:
        raise UsageError(
            f"The exercise date {exercised} is outside the calendar ({_CYCLES[-1][0]} to {_LAST_YEAR})."
        )
    exchange, banks = _calendars()
    if exercised.weekday() >= _SATURDAY or exercised in exchange:
        why = (
            f"a {exercised:%A}"
            if exercised.weekday() >= _SATURDAY
            else "a day on which the exchange was closed"
        )
        raise UsageError(f"The exercise date {exercised} is {why}. Give a business day.")
    day, closures = exercised, []
    while length:
        day += datetime.timedelta(days=1)
        if day.weekday() < _SATURDAY and day not in exchange and day not in banks:
            length -= 1
        elif _is_one_off_closure(day):
            closures.append(day)
    return SettlementDay(day, tuple(closures))


@cache
def _calendars() -> tuple[Container[datetime.date], Container[datetime.date]]:
    from holidays import financial_holidays

    return financial_holidays("NYSE"), financial_holidays("XFED")


def _is_one_off_closure(day: datetime.date) -> bool:
    from holidays.financial.ny_stock_exchange import NewYorkStockExchangeStaticHolidays

    listed = NewYorkStockExchangeStaticHolidays.special_public_holidays.get(day.year, ())
    # The library gives a year's only closure bare, and several as a tuple of them.
    entries = listed if listed and isinstance(listed[0], tuple) else (listed,)
    return any(entry[:2] == (day.month, day.day) for entry in entries if isinstance(entry, tuple))
