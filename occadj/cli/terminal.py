"""Write to standard error: messages and the progress bar, in text that is safe for any terminal."""

import os
import stat
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TypeVar

_STAND_INS = {
    "→": "->",
    "←": "<-",
    "…": "...",
    "×": "x",
    "÷": "/",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    **dict.fromkeys("−–—─━═╌", "-"),
    **dict.fromkeys("│┃║", "|"),
    **dict.fromkeys("•·", "*"),
    **dict.fromkeys("\u2018’", "'"),
    **dict.fromkeys("“”", '"'),
}
# Corners and joints of boxes, blocks and shapes, and the Braille dots that charts are drawn with.
_RANGES = (("\u2500", "\u257f", "+"), ("\u2580", "\u25ff", "#"), ("\u2801", "\u28ff", "*"))
_COLUMN_GAP = "  "


def fitted(text: str, encoding: str | None) -> str:
    """The text with ASCII stand-ins for what a narrow encoding, such as Windows-1252, cannot print."""
    encoding = encoding or "utf-8"
    if _fits(text, encoding):
        return text
    lacking = {each: _stand_in(each) for each in set(text) if not _fits(each, encoding)}
    table = str.maketrans(lacking)
    return "\n".join(_in_columns(line, table) for line in text.split("\n"))


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _stand_in(character: str) -> str:
    import unicodedata

    drawn = next((mark for first, last, mark in _RANGES if first <= character <= last), None)
    unaccented = unicodedata.normalize("NFD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character) or drawn or unaccented or character.encode("unicode_escape").decode()


def _in_columns(line: str, table: dict[int, str]) -> str:
    """Put in stand-ins. A wider one takes its room from the gaps after it, so that columns stay aligned."""
    first, *rest = line.split(_COLUMN_GAP)
    shown, width = first.translate(table), len(first)
    for cell in rest:
        width += len(_COLUMN_GAP)
        least = len(shown) + bool(cell and not shown.endswith(" "))
        shown = shown.ljust(max(width, least)) + cell.translate(table)
        width += len(cell)
    return shown


Item = TypeVar("Item")
_FIRST_SECONDS = 0.3
_REDRAW_SECONDS = 0.1
_ERASE_LINE = "\r\x1b[K"
_BAR_WIDTH = 30


class _Line:
    eraser = ""


def tracked(items: Iterable[Item], doing: str, total: int | None = None) -> Iterator[Item]:
    """Yield items, with a progress bar on a terminal once the work turns out to be long."""
    if not _may_show_progress():
        yield from items
        return
    due = time.monotonic() + _FIRST_SECONDS
    try:
        for done, item in enumerate(items, start=1):
            yield item
            if time.monotonic() >= due and done != total:
                show_progress(doing, done, total)
                due = time.monotonic() + _REDRAW_SECONDS
    finally:
        clear_progress()


def clear_progress() -> None:
    """Take the bar away before anything else is written; the next item brings it back."""
    if _Line.eraser:
        print(_Line.eraser, end="", file=sys.stderr, flush=True)
        _Line.eraser = ""


def _may_show_progress() -> bool:
    """Whether a bar has the terminal to itself. Beside a pipeline, it would land in that one's output."""
    if sys.stderr is None or not sys.stderr.isatty():
        return False
    try:
        return not stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    except (AttributeError, OSError, ValueError):
        return True


def show_progress(doing: str, done: int, total: int | None) -> None:
    """Draw the bar now. It stays until `clear_progress`."""
    if not _may_show_progress():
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


def printable(text: str) -> str:
    """Spell out control characters, so that a file name or a cell cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else each.encode("unicode_escape").decode() for each in text)


def _wrapped(line: str) -> str:
    """Break a line between words on a terminal, which would break it anywhere. A log gets it whole."""
    if not sys.stderr.isatty():
        return line
    import shutil
    import textwrap

    width = shutil.get_terminal_size().columns - 1
    return textwrap.fill(line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def say(message: str) -> None:
    """Print one line on standard error."""
    if sys.stderr is not None:
        with suppress(OSError):
            clear_progress()
            print(
                _wrapped(fitted(f"occadj: {printable(message)}", sys.stderr.encoding)),
                file=sys.stderr,
                flush=True,
            )
