"""`make demo`: parse a PDF, then price and settle with it."""

import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support import memo_text, pdfs

COMMANDS = (
    "parse WCC1.pdf",
    "price WCC1 --memo WCC1.pdf --quote WCC=32.18 --quote 'WCC PR A=26.40'",
    "settle WCC1210115C95 --memo WCC1.pdf --contracts 3 --date 2020-07-08",
)

if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "WCC1.pdf").write_bytes(pdfs.draw(memo_text("WCC1")))
        print("WCC1.pdf is drawn from a bundled sample. It is not OCC's own document.")
        for command in COMMANDS:
            print(f"\n$ occadj {command}", flush=True)
            arguments = [sys.executable, "-m", "occadj", *shlex.split(command), "--format", "table"]
            subprocess.run(arguments, cwd=folder, check=True)
    print("\nTo go on by yourself: . .venv/bin/activate; occadj --help")
