"""Read the memo paths of a command: errors are said, and the rest goes on."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from occadj import limits
from occadj.cli.output import Output
from occadj.cli.terminal import say, show, tracked
from occadj.copies import MemoCopy
from occadj.errors import InputError
from occadj.ingest.batch import expand, memos_only, read_batch
from occadj.ingest.steps import ReadStep
from occadj.snapshots import Snapshot


def read_copies(
    paths: list[str], output: Output, jobs: int | None = None, explain: bool = False
) -> Iterator[MemoCopy]:
    for reading in memos_only(read_items(paths, output, jobs, explain)):
        if isinstance(reading, InputError):
            output.fail(reading)
        else:
            yield reading


def read_items(
    paths: list[str], output: Output, jobs: int | None = None, explain: bool = False
) -> Iterator[MemoCopy | Snapshot]:
    files = expand(paths)
    batch = read_batch(files, jobs, explain, _time_limit)
    # One file may be a backup of thousands of memos: then it is the memos that are counted.
    for readings in tracked(batch, "Reading", len(files)) if len(files) > 1 else batch:
        for reading in readings if len(files) > 1 else tracked(readings, "Reading"):
            if isinstance(reading, InputError):
                output.fail(reading)
            else:
                yield reading


@contextmanager
def _time_limit(step: ReadStep) -> Iterator[None]:
    """A lone file is read in this process, where no Ctrl-C or exception reaches into PDFium or OCR."""
    if step.pages:
        show("Reading a scan: page", step.page, step.pages)

    def give_up() -> None:
        say(
            f"{step.name}: reading it took more than the limit of {limits.PDF_SECONDS} seconds. "
            "It may be damaged: download it again."
        )
        os._exit(1)

    timer = threading.Timer(limits.PDF_SECONDS, give_up)
    timer.daemon = True
    timer.start()
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        timer.cancel()
