"""Run OCR on images and on a PDF's scanned pages, and group images into the pages of one memo."""

import time
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import PurePath

from occadj import limits
from occadj.copies import MemoCopy
from occadj.errors import InputError, LimitError
from occadj.files import images, ocr, pdf
from occadj.ingest.scan_text import read_ocr_passes
from occadj.ingest.steps import DISCLAIMER, PdfGuard, ReadStep, ScannedPage
from occadj.patterns import Pattern

_SUBJECT = Pattern(r"(?i) \bSubject\ ?[:;]")
_NUMBER = Pattern(r"(?m) ^\W{0,3} \#\ ?(?P<number>\d{4,6}) \ ?$")
_TERMS = Pattern(r"(?i) Per\s+Contract\ ?: | Multiplier\ ?:")
_CLOSING_WORDS = Pattern(r"(?i) OCC\b | \bStrikes?\b | \bMemo\b | \bClearing\b | \badjust")


def read_image(data: bytes, name: str, guard: PdfGuard) -> ScannedPage:
    """Run OCR on a PNG or JPEG."""
    _require_ocr(f"{name}: this is an image.")
    with guard(ReadStep(name, 1, 1)):
        return ScannedPage(name, *ocr.read_page(images.decoded(data, name), name))


def read_scanned_pdf(
    data: bytes, drawn: pdf.PdfText, name: str, guard: PdfGuard, *, explain: bool, typed: bool
) -> list[MemoCopy]:
    """Read the memos on a PDF's scanned pages.

    `typed` says that the pages before them hold a whole memo, which the caller has read.
    """
    pages = [ScannedPage(name, text, text) for text in drawn.pages]
    for index, page in _read_pictures(data, drawn, name, guard):
        pages[index] = page
    if typed:
        attached = drawn.pictures[0]
        if not any(map(_opens_a_memo, pages[attached:])):
            return []
        pages[:attached] = [ScannedPage(name, "", "")] * attached
    return read_ocr_passes(pages, name, explain)


def continues_memo(pages: Sequence[ScannedPage], page: ScannedPage) -> bool:
    """Whether an image is the next page of the memo on `pages`.

    It is unless it has a heading or a number of its own, lies in another folder, or that memo is over.
    """
    if _opens_a_memo(page) or not pages[0].first or len(pages) >= limits.SCAN_PAGES:
        return False
    so_far = "\n".join(page.first for page in pages)
    numbers = {found["number"] for text in (so_far, page.first) if (found := _NUMBER.search(text))}
    if len(numbers) > 1 or PurePath(page.name).parent != PurePath(pages[0].name).parent:
        return False
    if DISCLAIMER.search(so_far):
        return bool(_CLOSING_WORDS.search(page.first)) and not _TERMS.search(page.first)
    return True


def read_pages(pages: Sequence[ScannedPage], explain: bool) -> list[MemoCopy | InputError]:
    """Read the memos on a run of images. An error is returned in their place."""
    name = " + ".join([pages[0].name, *(PurePath(page.name).name for page in pages[1:])])
    trimmed = [
        page._replace(
            first=_without_overlap(above.first, page.first),
            second=_without_overlap(above.second, page.second),
        )
        for above, page in pairwise(pages)
    ]
    try:
        return [*read_ocr_passes([pages[0], *trimmed], name, explain)]
    except InputError as error:
        return [error]


def _read_pictures(
    data: bytes, drawn: pdf.PdfText, name: str, guard: PdfGuard
) -> Iterator[tuple[int, ScannedPage]]:
    """Run OCR on each scanned page of a PDF, within the limits, and yield it with its index."""
    count = len(drawn.pictures)
    if not count:
        return
    if count > limits.SCAN_PAGES:
        raise LimitError(
            f"{name}: {count} scanned pages, past the limit of {limits.SCAN_PAGES}. Split it up."
        )
    which = "the PDF" if count == len(drawn.pages) else f"page {drawn.pictures[0] + 1}"
    _require_ocr(f"{name}: {which} is a scanned image.")
    deadline = time.monotonic() + limits.SCAN_SECONDS
    with pdf.opened(data, name) as document:
        for number, index in enumerate(drawn.pictures, start=1):
            if time.monotonic() > deadline:
                raise LimitError(
                    f"{name}: reading it took more than the limit of {limits.SCAN_SECONDS} seconds. "
                    "Split it up."
                )
            with guard(ReadStep(name, number, count)):
                page = ScannedPage(name, *ocr.read_page(images.render_page(document[index], name), name))
            yield index, page


def _require_ocr(cause: str) -> None:
    if not ocr.installed():
        raise InputError(f"{cause} {ocr.NEEDS_EXTRA}")


def _opens_a_memo(page: ScannedPage) -> bool:
    return any(_SUBJECT.search(text) for text in (page.first, page.second))


def _without_overlap(above: str, below: str) -> str:
    """Drop from `below` the lines that it shares with `above`, as screenshots of a scrolled page do.

    Lines shown twice must not confirm themselves. The line at either edge may be cut, and so be misread.
    """
    upper, lower = ([line for line in text.split("\n") if line.strip()] for text in (above, below))
    for shared in range(min(len(upper), len(lower)), 1, -1):
        pairs = zip(upper[-shared:], lower[:shared], strict=True)
        same = [one == other for one, other in pairs]
        if sum(same) >= max(2, shared * 0.6):
            first_new = shared if same[-1] else shared - 1
            return "\n".join(lower[first_new:]) + "\n"
    return below
