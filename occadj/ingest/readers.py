"""Read one file or standard input, told by its content: PDF, image, JSON or text.

Each format's libraries are imported when a file needs them, so that text never loads PDFium or OCR.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from occadj import limits
from occadj.copies import MemoCopy, count_faults
from occadj.errors import InputError
from occadj.feeds import occ_report
from occadj.files.encodings import decode, message_body, wide_encoding
from occadj.files.paths import display_name, opened, read_limited
from occadj.files.text import is_web_page
from occadj.ingest.steps import DISCLAIMER, SCAN_MARK, PdfGuard, ReadStep, ScannedPage
from occadj.snapshots import Snapshot

if TYPE_CHECKING:
    from occadj.files.pdf import PdfText

FileResult = MemoCopy | Snapshot | InputError

_OPENING_BYTES = 4096
_CHUNK_BYTES = 1 << 16
_IMAGE_OPENINGS = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def read_parts(path: str, explain: bool, guard: PdfGuard) -> Iterator[FileResult | ScannedPage]:
    """Yield each memo or terms snapshot in a file. An error is yielded too, so that a batch can go on.

    An image comes back as a `ScannedPage`, since the next file may be its next page.
    """
    name = display_name(path)
    try:
        with opened(path) as stream:
            opening = stream.read(_OPENING_BYTES)
            encoding = wide_encoding(opening) or "utf-8"
            if _is_json(opening, encoding):
                from occadj.ingest.saved import read_saved

                chunks = chain([opening], iter(lambda: stream.read(_CHUNK_BYTES), b""))
                yield from read_saved(chunks, encoding, name)
                return
            data = read_limited(stream, name, limits.MEMO_FILE_BYTES, opening)
        if data.startswith(_IMAGE_OPENINGS):
            from occadj.ingest.scans import read_image

            yield read_image(data, name, guard)
        elif b"%PDF-" in data[:1024]:
            yield from _read_pdf(data, name, explain, guard)
        else:
            yield from _read_plain(_text_of(data, name), name, explain)
    except InputError as error:
        yield error


def read_text(text: str, name: str, paged: bool = False, explain: bool = False) -> list[MemoCopy]:
    """Parse the memos in a text. The stored text of a scan is known by its mark, and is read as a scan."""
    if text.startswith(SCAN_MARK):
        from occadj.ingest.scan_text import read_scan_text

        return read_scan_text(text, name, explain)
    from occadj.memo.parser import parse_text

    return [MemoCopy(memo, own_text) for memo, own_text in parse_text(text, name, paged, explain)]


def _is_json(opening: bytes, encoding: str) -> bool:
    return "".join(opening[:200].decode(encoding, errors="ignore").split()).startswith(('{"', "[{", "{}"))


def _read_plain(text: str, name: str, explain: bool) -> Sequence[MemoCopy | Snapshot]:
    if occ_report.is_report(text):
        return occ_report.read_report(text, name)
    return read_text(text, name, explain=explain)


def _text_of(data: bytes, name: str) -> str:
    """Decode a text file, or the body of a saved e-mail."""
    if name.lower().endswith(".pdf") and is_web_page(data):
        raise InputError(
            f"{name}: this is a web page (HTML) saved as .pdf; the download may have been refused. "
            "Open the memo in a browser and save the PDF itself."
        )
    if b"Content-Transfer-Encoding:" in data[:20_000] and len(data) < 4 * limits.TEXT_CHARACTERS:
        return message_body(data, name)
    return decode(data, name)


def _read_pdf(data: bytes, name: str, explain: bool, guard: PdfGuard) -> Iterator[MemoCopy]:
    """Yield the memos in a PDF's typed text, then those on its scanned pages."""
    from occadj.files import pdf

    with guard(ReadStep(name)):
        drawn = pdf.extract_text(data, name)
        typed = _holds_typed_memo(drawn)
        copies = _read_typed_pdf(data, drawn.text, name, explain) if typed else []
    yield from copies
    if drawn.pictures or not typed:
        from occadj.ingest.scans import read_scanned_pdf

        yield from read_scanned_pdf(data, drawn, name, guard, explain=explain, typed=typed)


def _holds_typed_memo(drawn: "PdfText") -> bool:
    """Whether a PDF's text is a whole memo: any scanned pages are attachments after its disclaimer."""
    if drawn.hidden or not any(map(str.strip, drawn.pages)):
        return False
    if not drawn.pictures:
        return True
    all_at_the_end = drawn.pictures[0] + len(drawn.pictures) == len(drawn.pages)
    return all_at_the_end and any(map(DISCLAIMER.search, drawn.pages[: drawn.pictures[0]]))


def _read_typed_pdf(data: bytes, drawn: str, name: str, explain: bool) -> list[MemoCopy]:
    """Parse a PDF's text in drawing order. If that reads badly, try row order too, and keep the better."""
    from occadj.files import pdf

    try:
        in_drawing_order = read_text(drawn, name, paged=True, explain=explain)
    except InputError:
        if in_row_order := _read_row_text(pdf.extract_rows(data, drawn), name, explain):
            return in_row_order
        raise
    well_read = all(not copy.memo.flagged and _has_heading(copy) for copy in in_drawing_order)
    if well_read and not pdf.draws_labels_first(drawn):
        return in_drawing_order
    in_row_order = _read_row_text(pdf.extract_rows(data, drawn), name, explain)
    if in_row_order and _extraction_rank(in_row_order) >= _extraction_rank(in_drawing_order):
        return in_row_order
    return in_drawing_order


def _read_row_text(rows: str | None, name: str, explain: bool) -> list[MemoCopy]:
    try:
        return read_text(rows, name, paged=True, explain=explain) if rows else []
    except InputError:
        return []


def _extraction_rank(copies: list[MemoCopy]) -> tuple[bool, int, int]:
    """Rank the memos from one ordering of a PDF's words. Higher is better.

    Both orderings have the same words, so the sign of a wrong one is a label parted from its value.
    """
    faults = count_faults(copies)
    return faults.flagged == 0, sum(map(_has_heading, copies)), -(faults.failed_checks + faults.warnings)


def _has_heading(copy: MemoCopy) -> bool:
    return bool(copy.memo.date and copy.memo.subject)
