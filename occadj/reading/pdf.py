"""Text from PDFs: quickly in drawing order, or slowly in the order that the eye reads."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2
import pypdfium2.raw as pdfium

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.patterns import Pattern
from occadj.reading.files import refuse_long_text
from occadj.reading.furniture import PAGE_BREAK

_RUN_OF_LABELS = Pattern(r":\s{1,4}\n (?:[A-Za-z\s]{1,40}:\s{1,4}){2}")
_LOCKED = (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
# Rebuilding rows costs about ten times the quick read, so a very long document goes without.
_GEOMETRY_CHARACTERS = 60_000


@contextmanager
def opened(data: bytes, name: str) -> Iterator[pypdfium2.PdfDocument]:
    damaged = InputError(f"{name}: the PDF is damaged and cannot be opened. Download it again.")
    # PDFium keeps its last error until the next one, so it is asked only when this very call fails.
    handle = pdfium.FPDF_LoadMemDocument64(data, len(data), None)
    if not handle:
        if pdfium.FPDF_GetLastError() in _LOCKED:
            raise InputError(f"{name}: the PDF is encrypted. Save a copy without the password.")
        raise damaged
    document = pypdfium2.PdfDocument(handle)
    try:
        if len(document) < 1:
            raise InputError(f"{name}: the PDF has no pages. Download it again.")
        yield document
    except pypdfium2.PdfiumError:
        raise damaged from None
    finally:
        document.close()


def drawn_text(data: bytes, name: str) -> str:
    with opened(data, name) as document:
        text = PAGE_BREAK.join(_page_texts(document, name))
    if not text.strip():
        raise InputError(
            f"{name}: the PDF holds no text; it may be a scanned image. Use OCC's own PDF, or run OCR on it."
        )
    return text


def _page_texts(document: pypdfium2.PdfDocument, name: str) -> list[str]:
    if len(document) > limits.PDF_PAGES:
        raise LimitError(f"{name}: {len(document)} pages, past the limit of {limits.PDF_PAGES}. Split it up.")
    texts = []
    characters = 0
    for page in document:
        text_page = page.get_textpage()
        characters += text_page.count_chars()
        refuse_long_text(characters, name)
        texts.append(text_page.get_text_range())
        page.close()
    return texts


def draws_labels_first(drawn: str) -> bool:
    return _RUN_OF_LABELS.search(drawn) is not None


def row_text(data: bytes, drawn: str) -> str | None:
    """The text row by row, from the position of each word. None where that cannot be had."""
    if len(drawn) > _GEOMETRY_CHARACTERS:
        return None
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    try:
        with pdfplumber.open(io.BytesIO(data)) as document:
            return PAGE_BREAK.join(page.extract_text() for page in document.pages)
    except Exception:  # pdfminer raises errors of every type; the quick reading still stands.
        return None
