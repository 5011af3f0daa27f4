"""Run occadj as a process of its own, and look at what a command gave."""

import json
import os
import pty
import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

OCCADJ = [sys.executable, "-m", "occadj"]
WCC_QUOTES = ("--quote", "WCC=32.18", "--quote", "WCC PR A=26.40")
PATIENCE = 120


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def record(self):
        (only,) = self.records
        return only

    @property
    def words(self):
        """A view without its line breaks and padding."""
        return " ".join(self.out.split())


def start(*arguments, **options):
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*OCCADJ, *map(str, arguments)], text=True, **streams | options)


def finish(process):
    out, err = process.communicate(timeout=PATIENCE)
    return Result(process.returncode, out, err)


def spawn(*arguments, **options):
    return finish(start(*arguments, **options))


def on_a_terminal(command, folder=None, **variables):
    """All that a command writes to a pseudo-terminal."""
    near, far = pty.openpty()
    inherited = {name: value for name, value in os.environ.items() if "COLOR" not in name}
    environment = {**inherited, "TERM": "xterm", **variables}
    streams = {"stdin": subprocess.DEVNULL, "stdout": far, "stderr": far}
    shown = b""
    with subprocess.Popen(command, cwd=folder, env=environment, **streams):
        os.close(far)
        with suppress(OSError):  # Linux reports the closed far end as an error.
            while chunk := os.read(near, 65536):
                shown += chunk
        os.close(near)
    return shown.decode()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.005)
