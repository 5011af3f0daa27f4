"""Run OCR on an image, or on the pages of a PDF that are pictures, within the limits."""

import time
from collections.abc import Iterator

from occadj import limits
from occadj.copies import MemoCopy
from occadj.errors import InputError, LimitError
from occadj.files import images, ocr, pdf
from occadj.files.images import picture_of
from occadj.ingest.scan_pages import opens_a_memo
from occadj.ingest.scan_text import best_reading
from occadj.ingest.steps import PdfGuard, ReadStep, Sheet


def read_image(data: bytes, name: str, guard: PdfGuard) -> Sheet:
    _need_ocr(f"{name}: this is an image.")
    with guard(ReadStep(name, 1, 1)):
        return Sheet(name, *ocr.read_page(images.decoded(data, name), name))


def read_pdf(data: bytes, drawn: pdf.Drawn, name: str, explain: bool, guard: PdfGuard) -> list[MemoCopy]:
    """The memos that are not in the PDF's typed text alone."""
    sheets = [Sheet(name, text, text) for text in drawn.pages]
    for index, sheet in _read_pictures(data, drawn, name, guard):
        sheets[index] = sheet
    if drawn.holds_typed_memo:
        attached = drawn.pictures[0]
        if not any(map(opens_a_memo, sheets[attached:])):
            return []
        sheets[:attached] = [Sheet(name, "", "")] * attached
    return best_reading(sheets, name, explain)


def _read_pictures(data: bytes, drawn: pdf.Drawn, name: str, guard: PdfGuard) -> Iterator[tuple[int, Sheet]]:
    count = len(drawn.pictures)
    if not count:
        return
    if count > limits.SCAN_PAGES:
        raise LimitError(
            f"{name}: {count} scanned pages, past the limit of {limits.SCAN_PAGES}. Split it up."
        )
    which = "the PDF" if count == len(drawn.pages) else f"page {drawn.pictures[0] + 1}"
    _need_ocr(f"{name}: {which} is a scanned image.")
    deadline = time.monotonic() + limits.SCAN_SECONDS
    with pdf.opened(data, name) as document:
        for number, index in enumerate(drawn.pictures, start=1):
            if time.monotonic() > deadline:
                raise LimitError(
                    f"{name}: reading it took more than the limit of {limits.SCAN_SECONDS} seconds. "
                    "Split it up."
                )
            with guard(ReadStep(name, number, count)):
                sheet = Sheet(name, *ocr.read_page(picture_of(document[index], name), name))
            yield index, sheet


def _need_ocr(cause: str) -> None:
    if not ocr.installed():
        raise InputError(f"{cause} {ocr.NEEDS_EXTRA}")
