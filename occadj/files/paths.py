"""Open files and standard input, and list the files that a folder or a pattern stands for."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.patterns import Pattern

STDIN = "-"
IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg")
_DIGITS = Pattern(r"\d{1,12}")


def display_name(path: str) -> str:
    """Return the name of a path for messages, with bytes that are not UTF-8 replaced."""
    return "standard input" if path == STDIN else os.fsencode(path).decode(errors="replace")


@contextmanager
def opened(path: str) -> Iterator[BinaryIO]:
    """Open a file, or standard input for `-`, as bytes. Any failure becomes an `InputError`."""
    name = display_name(path)
    try:
        if path != STDIN:
            with Path(path).open("rb") as stream:
                yield stream
        elif sys.stdin is None:
            raise InputError(f"{name}: it is closed. Pipe something in, or give a path.")
        else:
            yield sys.stdin.buffer
    except FileNotFoundError:
        raise InputError(f"{name}: no such file. Check the path.") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(
            f"{name}: cannot be read ({error.strerror}). Check the path and its permissions."
        ) from None


def read_limited(stream: BinaryIO, name: str, limit: int, already_read: bytes = b"") -> bytes:
    """Read a whole stream, stopping as soon as it is past the limit."""
    chunks = [already_read]
    size = len(already_read)
    while size <= limit and (chunk := stream.read(limits.MEGABYTE)):
        chunks.append(chunk)
        size += len(chunk)
    if size > limit:
        raise LimitError(f"{name}: larger than the limit of {limit // limits.MEGABYTE} MB. Split it up.")
    if not size:
        raise InputError(f"{name}: it is empty. Save or download it again.")
    return b"".join(chunks)


def refuse_long_text(characters: int, name: str) -> None:
    """Raise `LimitError` if a text has too many characters."""
    if characters > limits.TEXT_CHARACTERS:
        raise LimitError(
            f"{name}: its text is past the limit of {limits.TEXT_CHARACTERS:,} characters. Split it up."
        )


def expand_pattern(path: str) -> list[str]:
    """Return the paths that a pattern with `*` or `?` matches. Any other path stands for itself.

    Windows shells pass patterns on unexpanded.
    """
    if path.lower().startswith(("http://", "https://", "www.")) and not os.path.lexists(path):
        raise InputError(
            f"{display_name(path)}: occadj fetches nothing. Download it in a browser, and give the file."
        )
    if not ("*" in path or "?" in path) or os.path.lexists(path):
        return [path]
    import glob

    # Brackets are common in names, and no pattern on Windows.
    if found := glob.glob(path.replace("[", "[[]"), recursive=True):  # noqa: PTH207 (keeps the user's spelling)
        return sorted(found, key=_page_order)
    raise InputError(f"{display_name(path)}: no such file, and none matches it as a pattern. Check the path.")


def files_in(folder: str, suffixes: tuple[str, ...]) -> list[str]:
    """List the files under a folder that have one of `suffixes`, in name order.

    Hidden files, READMEs and icons are skipped.
    """
    found: list[str] = []
    # A subfolder that cannot be listed is kept as a path, so that opening it reports why.
    for parent, folders, names in os.walk(folder, onerror=lambda error: found.append(error.filename)):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        found.extend(
            f"{parent.rstrip(os.sep)}{os.sep}{name}"
            for name in sorted(names, key=_page_order)
            if name.lower().endswith(suffixes) and not name.upper().startswith((".", "README"))
        )
    return [path for path in found if not _is_icon(path)]


def _page_order(name: str) -> str:
    """Return a sort key that puts `page2.png` before `page10.png`, since images may be pages."""
    is_image = name.lower().endswith(IMAGE_SUFFIXES)
    return _DIGITS.sub(lambda number: number[0].zfill(12), name) if is_image else name


def _is_icon(path: str) -> bool:
    if not path.lower().endswith(IMAGE_SUFFIXES):
        return False
    from occadj.files.images import is_icon

    return is_icon(path)
