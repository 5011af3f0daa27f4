"""A progress bar on standard error, for work that turns out to be long, on a terminal only."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
_FIRST_SECONDS = 0.3
_REDRAW_SECONDS = 0.1
_ERASE_LINE = "\r\x1b[K"
_BAR_WIDTH = 30


class _Line:
    drawn = False


def tracked(items: Iterable[Item], doing: str, total: int | None = None) -> Iterator[Item]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield from items
        return
    due = time.monotonic() + _FIRST_SECONDS
    try:
        for done, item in enumerate(items, start=1):
            yield item
            if time.monotonic() >= due and done != total:
                _draw(doing, done, total)
                due = time.monotonic() + _REDRAW_SECONDS
    finally:
        clear()


def clear() -> None:
    """Take the bar away before anything else is written; the next item brings it back."""
    if _Line.drawn:
        _Line.drawn = False
        print(_ERASE_LINE, end="", file=sys.stderr, flush=True)


def _draw(doing: str, done: int, total: int | None) -> None:
    from rich.console import Console
    from rich.progress_bar import ProgressBar

    console = Console(stderr=True, highlight=False)
    if console.is_dumb_terminal:
        return
    with console.capture() as capture:
        console.print(f"{doing} {done:,}/{total:,} " if total else f"{doing} {done:,} ", end="")
        console.print(ProgressBar(total, done, width=_BAR_WIDTH), end="")
    _Line.drawn = True
    print(_ERASE_LINE + capture.get(), end="", file=sys.stderr, flush=True)
