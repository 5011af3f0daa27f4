"""Draw the README's picture from real terminal output."""

import io
import re
import tempfile

from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

from scripts.transcripts import shown
from tests.support import PROJECT

PICTURE = PROJECT / "docs" / "terminal.svg"
COMMAND = "occadj price WCC1210115C95 --as-of 2020-12-09 \\\n    --quote WCC=32.18 --quote 'WCC PR A=26.40'"
# Rich's template loads a font from the web; the reader's own monospace font will do.
WEB_FONT = re.compile(r"(?s)\s*@font-face \{.*?\}")


def picture():
    console = Console(record=True, width=80, file=io.StringIO())
    with tempfile.TemporaryDirectory() as folder:
        console.print(Text(f"$ {COMMAND}", "bold"))
        console.print(Text.from_ansi(shown(COMMAND, folder).rstrip()))
    drawing = console.export_svg(title="occadj", theme=MONOKAI, unique_id="occadj")
    return WEB_FONT.sub("", drawing).replace("<svg ", '<svg xml:space="preserve" ', 1)


if __name__ == "__main__":
    PICTURE.write_text(picture())
