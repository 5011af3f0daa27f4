"""Read many paths in order, with worker processes where they pay or where a PDF could end the run.

The modules for workers and for scans are imported only when needed: both are slow to load.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, nullcontext
from itertools import chain

from occadj import hints
from occadj.copies import MemoCopy
from occadj.errors import InputError
from occadj.files.paths import IMAGE_SUFFIXES, STDIN, display_name, expand_pattern, files_in
from occadj.ingest.readers import FileResult, read_parts
from occadj.ingest.steps import PdfGuard, ScannedPage
from occadj.snapshots import Snapshot

_MEMO_SUFFIXES = (".pdf", ".txt", ".text", ".md", ".htm", ".html", ".eml", ".json", ".jsonl", *IMAGE_SUFFIXES)
# Below these, starting a second worker costs more than it saves.
_MANY_PDFS = 16
_MANY_FILES = 200
# Windows cannot wait on more pipes than this at once.
_MOST_WORKERS = 60


def expand(paths: Iterable[str]) -> list[str | InputError]:
    """List the files that paths, folders and patterns such as `*.pdf` stand for, with errors in place."""
    files: list[str | InputError] = []
    for pattern in paths:
        try:
            files += dict.fromkeys(file for path in expand_pattern(pattern) for file in _files_at(path))
        except InputError as error:
            files.append(error)
    return files


def read_batch(
    files: list[str | InputError],
    jobs: int | None = None,
    explain: bool = False,
    pdf_guard: PdfGuard = nullcontext,
) -> Iterator[Iterable[FileResult]]:
    """Yield the results of each file in turn. Images that are one memo's pages come with the last of them."""
    held: list[ScannedPage] = []
    for number, parts in enumerate(_parts_of_each(files, jobs, explain, pdf_guard), start=1):
        yield _join_pages(parts, held, explain, last=number == len(files))


def read_in_turn(files: list[str | InputError], explain: bool = False) -> Iterator[FileResult]:
    """Yield the results of all files as one stream, without worker processes."""
    parts = (_parts_of(path, explain, nullcontext) for path in files)
    return _join_pages(chain.from_iterable(parts), [], explain, last=True)


def memos_only(readings: Iterable[FileResult]) -> Iterator[MemoCopy | InputError]:
    """Yield the memos and errors, and one error in place of each run of terms snapshots."""
    reported = False
    for reading in readings:
        if not isinstance(reading, Snapshot):
            yield reading
        elif not reported:
            yield InputError(
                f"{reading.source}: this is {reading.label}, not a memo. "
                f"Give it to {hints.ADD}, {hints.RECONCILE} or {hints.MEMO}."
            )
        reported = isinstance(reading, Snapshot)


def _files_at(path: str) -> Sequence[str | InputError]:
    if path == STDIN or not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on odd names)
        return [path]
    return files_in(path, _MEMO_SUFFIXES) or [
        InputError(f"{display_name(path)}: the folder holds no memo files ({', '.join(_MEMO_SUFFIXES)}).")
    ]


def _join_pages(
    parts: Iterable[FileResult | ScannedPage], held: list[ScannedPage], explain: bool, *, last: bool
) -> Iterator[FileResult]:
    """Pass results on, and turn runs of scanned pages into memos.

    `held` is the pages so far of a memo that may go on in the next file, unless this file is the `last`.
    """
    for part in parts:
        if held and not _is_next_page(part, held):
            yield from _release(held, explain)
        if isinstance(part, ScannedPage):
            held.append(part)
        else:
            yield part
    if held and last:
        yield from _release(held, explain)


def _is_next_page(part: FileResult | ScannedPage, held: list[ScannedPage]) -> bool:
    from occadj.ingest.scans import continues_memo

    return isinstance(part, ScannedPage) and continues_memo(held, part)


def _release(held: list[ScannedPage], explain: bool) -> list[MemoCopy | InputError]:
    """Read the memos on the held pages, and empty `held`."""
    from occadj.ingest.scans import read_pages

    results = read_pages(held, explain)
    held.clear()
    return results


def _parts_of(path: str | InputError, explain: bool, guard: PdfGuard) -> Iterable[FileResult | ScannedPage]:
    return [path] if isinstance(path, InputError) else read_parts(path, explain, guard)


def _parts_of_each(
    files: list[str | InputError], jobs: int | None, explain: bool, guard: PdfGuard
) -> Iterator[Iterable[FileResult | ScannedPage]]:
    """Yield what each file holds, in order, from a worker or from this process."""
    for_workers = [str(path) for path in files if _suits_a_worker(path)]
    workers = _worker_count(for_workers, jobs)
    with ExitStack() as stack:
        pool = None
        if workers:
            from occadj.ingest.workers import Pool

            pool = stack.enter_context(Pool(for_workers, workers, explain, guard=guard))
        for path in files:
            if pool and _suits_a_worker(path):
                yield pool.next_result()
            else:
                yield _parts_of(path, explain, guard)


def _suits_a_worker(path: str | InputError) -> bool:
    """Whether a worker may read a path.

    Streams belong to this process, and a JSON backup is too large to hand over in one piece.
    """
    if isinstance(path, InputError):
        return False
    is_stream = path == STDIN or path.startswith("/dev/")
    return not is_stream and not path.lower().endswith((".json", ".jsonl"))


def _worker_count(paths: list[str], jobs: int | None) -> int:
    """Return how many workers to start. Even one job gets a worker for PDFs and images, which can crash."""
    if len(paths) < 2:
        return 0
    pdfs = sum(path.lower().endswith(".pdf") for path in paths)
    images = sum(path.lower().endswith(IMAGE_SUFFIXES) for path in paths)
    if jobs is None:
        much_work = images > 1 or pdfs >= _MANY_PDFS or len(paths) >= _MANY_FILES
        jobs = _cores() if much_work else 1
    if jobs > 1 or pdfs or images:
        return min(jobs, len(paths), _MOST_WORKERS)
    return 0


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
