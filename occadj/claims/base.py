"""The claims that any reader may make, and the reading that holds them all."""

import datetime
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from decimal import Decimal
from typing import TypeVar, cast

from msgspec import Struct

from occadj.model import (
    Component,
    Deliverable,
    Event,
    Formula,
    SymbolChange,
    Terms,
)

Span = tuple[int, int]
NOWHERE = (0, 0)


class Claim(Struct, frozen=True):
    """Something that a memo's words say, or fail to say."""


Result = TypeVar("Result")
Kind = TypeVar("Kind", bound=Claim)
Reader = Generator[Claim, None, Result]


class Value(Claim, frozen=True):
    """A value that went into the result. `--explain` lists these."""

    field: str
    value: str | int | Decimal | datetime.date | Component | Deliverable | Formula | None
    span: Span


class Taken(Claim, frozen=True):
    """Words that a reader has understood in full. The rest of the memo is accounted for by sentence."""

    span: Span


class Gap(Claim, frozen=True):
    """Something that the terms need was not read: the memo is `partial`."""

    message: str
    span: Span = NOWHERE


class Cut(Claim, frozen=True):
    """The text ends inside this part of the memo, which is then `partial`."""

    part: str
    span: Span


class Remark(Claim, frozen=True):
    """A warning that leaves the status alone."""

    code: str
    message: str
    span: Span = NOWHERE


class Reading:
    """All that was read from one memo: its terms, what its head announces, and the claims."""

    def __init__(
        self,
        terms: list[Terms],
        events: list[Event],
        announced: list[SymbolChange],
        announced_day: datetime.date | None,
        is_update: bool,
        claims: Iterable[Claim],
    ) -> None:
        self.terms = terms
        self.events = events
        self.announced = announced
        self.announced_day = announced_day
        self.is_update = is_update
        self._claims: dict[type[Claim], list[Claim]] = defaultdict(list)
        for claim in claims:
            self._claims[type(claim)].append(claim)

    def claims(self, kind: type[Kind]) -> list[Kind]:
        return cast("list[Kind]", self._claims[kind])


def collect(reader: Reader[Result]) -> tuple[Result, list[Claim]]:
    """Run a reader to its end: its value, and its claims."""
    values = []

    def run() -> Iterator[Claim]:
        values.append((yield from reader))

    claims = list(run())
    return values[0], claims
