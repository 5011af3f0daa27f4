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
    eraser = ""


def tracked(items: Iterable[Item], doing: str, total: int | None = None) -> Iterator[Item]:
    if not _on_a_terminal():
        yield from items
        return
    due = time.monotonic() + _FIRST_SECONDS
    try:
        for done, item in enumerate(items, start=1):
            yield item
            if time.monotonic() >= due and done != total:
                show(doing, done, total)
                due = time.monotonic() + _REDRAW_SECONDS
    finally:
        clear()


def clear() -> None:
    """Take the bar away before anything else is written; the next item brings it back."""
    if _Line.eraser:
        print(_Line.eraser, end="", file=sys.stderr, flush=True)
        _Line.eraser = ""


def _on_a_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def show(doing: str, done: int, total: int | None) -> None:
    """Draw the bar now. It stays until `clear`."""
    if not _on_a_terminal():
        return
    from rich.console import Console
    from rich.progress_bar import ProgressBar

    console = Console(stderr=True, highlight=False)
    if console.is_dumb_terminal:
        return
    line = f"{doing} {done:,}/{total:,} " if total else f"{doing} {done:,} "
    if console.legacy_windows:  # The old console knows no escape codes: it gets the count alone.
        _Line.eraser = "\r" + " " * (console.width - 1) + "\r"
    else:
        _Line.eraser = _ERASE_LINE
        with console.capture() as capture:
            console.print(ProgressBar(total, done, width=_BAR_WIDTH), end="")
        line += capture.get()
    print(_Line.eraser + line, end="", file=sys.stderr, flush=True)
