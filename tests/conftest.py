import io
import sys

import pytest
from hypothesis import settings

from occadj.cli.main import main
from tests.support.commands import Result

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def book(tmp_path, monkeypatch):
    """Every test has a folder and a book of its own, and never sees the user's."""
    path = tmp_path / "data" / "book.sqlite"
    monkeypatch.setenv("OCCADJ_BOOK", str(path))
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    monkeypatch.chdir(tmp_path)
    return path


@pytest.fixture
def run(monkeypatch, capsys):
    """The command line, in this process."""

    def run_command(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "argv", ["occadj", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        with pytest.raises(SystemExit) as ending:
            main()
        return Result(ending.value.code, *capsys.readouterr())

    return run_command


@pytest.fixture
def write(tmp_path):
    """Make a file in the working folder, and give its name."""

    def write_file(name, content):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write_file
