"""A pool of worker processes in which a crash or a hang fails only the file that caused it.

The standard library's pools fail every task when one worker dies, and cannot stop one that hangs.
"""

import multiprocessing
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from multiprocessing.connection import Connection, wait
from typing import Self

import msgspec

from occadj import hints, limits
from occadj.copies import MemoCopy
from occadj.errors import InputError
from occadj.files.paths import display_name
from occadj.ingest.readers import FileResult, read_parts
from occadj.ingest.steps import PdfGuard, ReadStep, ScannedPage
from occadj.snapshots import Snapshot

FileReader = Callable[[str, bool, PdfGuard], Iterable[FileResult | ScannedPage]]

_FORKS = sys.platform == "linux"
_QUEUED_FOR_EACH = 4
# Results wait for the slowest file before them; this bounds their memory.
_READ_AHEAD = 256
_WORKER_MEMORY = 2 << 30
_KEPT_MEMORY = 16 << 20
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
# The benchmarks give their bare loops the same.
MALLOC_SETTINGS = {_M_TRIM_THRESHOLD: _KEPT_MEMORY, _M_MMAP_THRESHOLD: _KEPT_MEMORY}
# A worker sends the page of a scan that it starts on, or a file's results: memos, errors and scanned pages.
_MESSAGES = msgspec.msgpack.Decoder(ReadStep | list[MemoCopy | Snapshot | str | ScannedPage])


class Pool:
    """Reads `paths` ahead of the caller, and hands out the results in order."""

    def __init__(
        self,
        paths: list[str],
        size: int,
        explain: bool,
        reader: FileReader = read_parts,
        seconds: float = limits.PDF_SECONDS,
        guard: PdfGuard = nullcontext,
    ) -> None:
        self._paths, self._size, self._seconds = paths, size, seconds
        self._reader, self._explain, self._guard = reader, explain, guard
        self._workers: list[_Worker] = []
        self._retry: deque[int] = deque()
        self._done: dict[int, list[FileResult | ScannedPage]] = {}
        self._unassigned = 0
        self._wanted = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.stop()

    def next_result(self) -> list[FileResult | ScannedPage]:
        """Wait for the results of the next path, and return them."""
        while self._wanted not in self._done:
            self._assign()
            self._collect()
        self._wanted += 1
        return self._done.pop(self._wanted - 1)

    def _assign(self) -> None:
        """Start any missing workers, and fill their queues."""
        while len(self._workers) < self._size:
            self._workers.append(
                _Worker(self._reader, self._explain, [other.connection for other in self._workers])
            )
        last = min(len(self._paths), self._wanted + _READ_AHEAD)
        while self._retry or self._unassigned < last:
            worker = min(self._workers, key=lambda each: len(each.tasks))
            if len(worker.tasks) >= _QUEUED_FOR_EACH:
                return
            if not self._retry:
                self._retry.append(self._unassigned)
                self._unassigned += 1
            if not worker.tasks:
                worker.busy_since = time.monotonic()
            worker.tasks.append(self._retry.popleft())
            with suppress(OSError):  # A dead worker is noticed when its result is due.
                worker.connection.send(self._paths[worker.tasks[-1]])

    def _collect(self) -> None:
        """Wait for a message from any worker, and stop those that are past the time limit."""
        busy = [worker for worker in self._workers if worker.tasks]
        deadline = min(worker.busy_since for worker in busy) + self._seconds
        ready = wait([worker.connection for worker in busy], max(deadline - time.monotonic(), 0))
        for worker in busy:
            if worker.connection in ready:
                self._receive(worker)
            elif time.monotonic() - worker.busy_since >= self._seconds:
                self._lose(worker, f"reading it took more than the limit of {self._seconds:g} seconds")

    def _receive(self, worker: "_Worker") -> None:
        try:
            message = _MESSAGES.decode(worker.connection.recv_bytes())
        except (EOFError, OSError):
            self._lose(worker, "reading it crashed the worker process")
            return
        worker.busy_since = time.monotonic()
        if not isinstance(message, ReadStep):
            self._done[worker.tasks.popleft()] = [
                InputError(each) if isinstance(each, str) else each for each in message
            ]
        elif worker.tasks[0] == self._wanted:
            with self._guard(message):  # The caller's guard is also how it shows progress.
                pass

    def _lose(self, worker: "_Worker", cause: str) -> None:
        """Stop a worker, fail the file that it was reading, and queue its other files again."""
        worker.stop()
        self._workers.remove(worker)
        task = worker.tasks.popleft()
        self._done[task] = [
            InputError(f"{display_name(self._paths[task])}: {cause}. It may be damaged: download it again.")
        ]
        self._retry += worker.tasks


class _Worker:
    """One process, its pipe, and the indexes of the paths that it has been sent."""

    def __init__(self, reader: FileReader, explain: bool, others: list[Connection]) -> None:
        context = multiprocessing.get_context("fork") if _FORKS else multiprocessing.get_context("spawn")
        self.connection, far_end = context.Pipe()
        inherited = [self.connection, *others] if _FORKS else []
        self.process = context.Process(target=_serve, args=(far_end, inherited, reader, explain), daemon=True)
        self.process.start()
        far_end.close()
        self.tasks: deque[int] = deque()
        self.busy_since = 0.0

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def _serve(connection: Connection, inherited: list[Connection], reader: FileReader, explain: bool) -> None:
    """Run a worker: read each path that comes down the pipe, and send back its results."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With the parent's ends closed here, a worker sees the parent die, and leaves too.
    for other in inherited:
        other.close()
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_WORKER_MEMORY, _WORKER_MEMORY))

    if _FORKS:
        _keep_freed_memory()

    def report(step: ReadStep) -> nullcontext[None]:
        """Tell the parent that a scanned page begins, so that each page has the time limit to itself."""
        if step.pages:
            connection.send_bytes(msgspec.msgpack.encode(step))
        return nullcontext()

    # Whatever escapes the reader ends this worker alone; the parent names the file.
    # Only the command line starts workers, and a spawned one does not inherit its wording of hints.
    with suppress(Exception), hints.for_the_command_line():
        while True:
            readings = reader(connection.recv(), explain, report)
            results = [str(each) if isinstance(each, InputError) else each for each in readings]
            connection.send_bytes(msgspec.msgpack.encode(results))


def _keep_freed_memory() -> None:
    """Tell glibc to keep freed memory for reuse.

    PDFium unpacks a font of a megabyte for each memo. By default glibc hands that memory back to the
    system each time and faults it in again, which is a quarter of the time of a batch.
    """
    with suppress(ImportError, AttributeError, OSError):
        import ctypes

        for setting, value in MALLOC_SETTINGS.items():
            ctypes.CDLL(None).mallopt(setting, value)
