"""The file of --output: written whole or not at all, and never over an input."""

import contextlib
import io
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from occadj import limits
from occadj.cli.terminal import say
from occadj.errors import InputError, OccadjError, UsageError, excerpt
from occadj.files.paths import STDIN, expand_pattern, opened, read_limited

_FORMATS = {".xlsx": "xlsx", ".csv": "csv", ".jsonl": "json", ".json": "json"}


class OutputFile:
    """A file whose suffix gives its `format`. `inputs` are paths, patterns or `TICKER=FILE`."""

    def __init__(self, path: str, inputs: Iterable[str]) -> None:
        self.path = Path(path)
        self._target = Path(os.path.realpath(path))  # `resolve` raises at a loop of links.
        if self.path.suffix.lower() not in _FORMATS:
            raise UsageError(f"--output {excerpt(path)}: the name must end in .xlsx, .csv or .jsonl.")
        self.format = _FORMATS[self.path.suffix.lower()]
        names = (name for each in inputs for name in (each, each.partition("=")[2]) if name)
        expanded = (os.path.expanduser(name) for name in names)  # noqa: PTH111 (keeps the user's spelling)
        self.inputs = list(dict.fromkeys(file for name in expanded for file in _matches(name)))
        is_piped_in = STDIN in self.inputs and _is_standard_input(self.path)
        if is_piped_in or any(_same_file(self.path, each) for each in self.inputs):
            raise UsageError(f"--output {path} is also an input, and would be lost. Choose another name.")
        self._draft: BinaryIO | None = None

    def write(self, data: bytes) -> None:
        """Add to what `save` will put in the file."""
        with self._plain_errors():
            self._stream().write(data)

    def save(self, draw: Callable[[BinaryIO], None] | None = None) -> None:
        """Put the file in place, with what was written or what `draw` writes. It keeps its permissions."""
        target = self._target
        with self._plain_errors():
            if draw:
                drawn = io.BytesIO()  # A zip archive that fails halfway complains again when it is collected.
                draw(drawn)
                self._stream().write(drawn.getvalue())
            handle, name = tempfile.mkstemp(".tmp", f".{target.name}.", target.parent)
            try:
                with os.fdopen(handle, "wb") as copy, self._stream() as draft:
                    draft.seek(0)
                    shutil.copyfileobj(draft, copy)
                Path(name).chmod(_mode_for(target))
                Path(name).replace(target)
            finally:
                Path(name).unlink(missing_ok=True)
        say(f"wrote {self.path}.")

    def _stream(self) -> BinaryIO:
        """A nameless file, which vanishes however the command ends."""
        self._draft = self._draft or tempfile.TemporaryFile(dir=self._target.parent)  # noqa: SIM115
        return self._draft

    @contextlib.contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OccadjError(
                f"{self.path}: the file cannot be written ({error.strerror}). "
                "Close it if it is open, free some space, or choose another path."
            ) from None


def _matches(pattern: str) -> list[str]:
    """The files of a pattern. One that matches nothing is reported when it is read."""
    try:
        return expand_pattern(pattern)
    except InputError:
        return []


def _same_file(path: Path, other: str) -> bool:
    try:
        return path.samefile(other)
    except (OSError, ValueError):
        return False


def _is_standard_input(path: Path) -> bool:
    """Whether standard input holds the very bytes of a file. It is read, and put back for the command."""
    if not path.is_file():
        return False
    with opened(STDIN) as stream:
        data = read_limited(stream, "standard input", limits.TABLE_BYTES)
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    return len(data) == path.stat().st_size and data == path.read_bytes()


def _mode_for(target: Path) -> int:
    """The permissions of the file that is replaced, or of any new one. A temporary file is private."""
    with contextlib.suppress(FileNotFoundError):
        return stat.S_IMODE(target.stat().st_mode)
    mask = os.umask(0)
    os.umask(mask)
    return 0o666 & ~mask
