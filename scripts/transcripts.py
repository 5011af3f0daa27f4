"""Run the `console` examples of the docs on a terminal. As a script, write their real output back."""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from tests.support import FIXTURES, PROJECT
from tests.support.commands import on_a_terminal

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)(?<=^```console\n).*?(?=^```$)")
COMMAND = re.compile(r"(?m)^\$ ((?:.*\\\n)*.*)\n")
STYLE = re.compile(r"\x1b\[[\d;]*m")
ERASED = re.compile(r"(?m)^.*\r\x1b\[K")  # A progress bar, on a slow machine.


def shown(command, folder, terminal="xterm"):
    """What a shell command puts on a terminal of 80 columns, with a book in `folder`."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    settings = {"PATH": path, "OCCADJ_BOOK": f"{folder}/book.sqlite", "COLUMNS": "80", "PYTHONUTF8": "1"}
    return ERASED.sub("", on_a_terminal(["bash", "-c", command], folder, TERM=terminal, **settings)).replace(
        "\r\n", "\n"
    )


def rerun(page):
    """The page with the output of today. Its commands share one book, in a copy of the fixtures."""

    def transcript(block):
        # A dumb terminal gets no progress bar, which a slow machine would mix into the output.
        outputs = (
            (command, STYLE.sub("", shown(command, folder, "dumb"))) for command in COMMAND.findall(block[0])
        )
        return "".join(f"$ {command}\n{output}" for command, output in outputs)

    with tempfile.TemporaryDirectory() as folder:
        # The README's commands run at the top of the project.
        shutil.copytree(FIXTURES, Path(folder, "fixtures" * (page.parent == PROJECT)), dirs_exist_ok=True)
        return re.sub(r"(?m) +$", "", BLOCK.sub(transcript, page.read_text()))


if __name__ == "__main__":
    for each in PAGES:
        each.write_text(rerun(each))
