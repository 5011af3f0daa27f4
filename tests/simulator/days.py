"""The trading days of the simulated autumn, counted from 0."""

import datetime
from itertools import count, islice

_EXCHANGE_SHUT = {"2025-11-27", "2025-12-25", "2026-01-01", "2026-01-19", "2026-02-16"}
_BANKS_SHUT = {"2025-10-13", "2025-11-11"}
_CALENDAR = (datetime.date(2025, 10, 1) + datetime.timedelta(days) for days in count())
_OPEN = (day for day in _CALENDAR if day.weekday() < 5 and str(day) not in _EXCHANGE_SHUT)
DATES = list(islice(_OPEN, 115))
ACCELERATED = datetime.date(2026, 3, 20)
EXPIRATION = datetime.date(2026, 9, 18)


def iso(day):
    return str(DATES[day])


def spelled(date):
    return f"{date:%B} {date.day}, {date.year}"


def settlement_day(day, business_days=1):
    return [each for each in range(day + 1, len(DATES)) if iso(each) not in _BANKS_SHUT][business_days - 1]
