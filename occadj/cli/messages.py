"""Messages on standard error, and making any text safe to show."""

import sys
from contextlib import suppress

from occadj.cli import progress
from occadj.cli.stand_ins import fitted


def printable(text: str) -> str:
    """Spell out control characters, so that a file name or a cell cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else each.encode("unicode_escape").decode() for each in text)


def say(message: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            progress.clear()
            print(fitted(f"occadj: {printable(message)}", sys.stderr.encoding), file=sys.stderr, flush=True)
