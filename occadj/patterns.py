"""Verbose patterns that compile on first use, so that a command pays only for those it runs."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

Match = re.Match[str]
MONTH_NAMES = (
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)


class Pattern:
    def __init__(self, source: str) -> None:
        self._source = source

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self._source, re.VERBOSE | re.ASCII)

    @cached_property
    def match(self) -> Callable[..., Match | None]:
        return self._compiled.match

    @cached_property
    def fullmatch(self) -> Callable[..., Match | None]:
        return self._compiled.fullmatch

    @cached_property
    def search(self) -> Callable[..., Match | None]:
        return self._compiled.search

    @cached_property
    def finditer(self) -> Callable[..., Iterator[Match]]:
        return self._compiled.finditer

    @cached_property
    def findall(self) -> Callable[..., list[str]]:
        return self._compiled.findall

    @cached_property
    def sub(self) -> Callable[..., str]:
        return self._compiled.sub


def any_of(*phrases: str) -> str:
    """Join phrases into one alternative of a verbose pattern; their spaces stay spaces."""
    return "(?:" + "|".join(phrase.replace(" ", r"\ ") for phrase in phrases) + ")"
