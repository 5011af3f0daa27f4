"""The scenarios, each filed under the row of the catalogue that it triggers."""

from collections.abc import Callable
from typing import NamedTuple

from tests.support.commands import Result


class Scenario(NamedTuple):
    row: str
    play: Callable[..., Result]
    exit: int
    says: str
    shows: object


SCENARIOS: list[Scenario] = []


def triggers(row, *, exit, says="", shows=...):
    """File a function that takes fixtures and returns a command's result.

    Write `exit` by hand, and let the row be the only reason for a 3. `says` is part of the message, for a
    template that fits several causes. For a row with a `field`, `shows` is its value,
    or `says` is part of its JSON.
    """

    def register(play):
        SCENARIOS.append(Scenario(row, play, exit, says, shows))
        return play

    return register
