"""Extract the text of a PDF: quickly in drawing order, or slowly row by row."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from occadj import limits
from occadj.errors import InputError, LimitError
from occadj.files.paths import refuse_long_text
from occadj.files.text import PAGE_BREAK
from occadj.patterns import Pattern

_RUN_OF_LABELS = Pattern(r":\s{1,4}\n (?:[A-Za-z\s]{1,40}:\s{1,4}){2}")
_LOCKED = (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
# Rebuilding rows costs about ten times the quick read, so a very long document goes without.
_GEOMETRY_CHARACTERS = 60_000
# A page that is a picture may still carry a printer's header and footer as text.
_FEW_CHARACTERS = 300
_FEW_SHAPES = 20
# As a share of the page. OCC's letterhead takes 8%.
_LARGEST_LOGO = 0.15
_PIXELS_IN_A_POINT = 4


class PdfText(NamedTuple):
    """Each page's text in drawing order, the pages that are images, and whether a scanner hid the text."""

    pages: list[str]
    pictures: list[int]
    hidden: bool

    @property
    def text(self) -> str:
        """The text of all pages, with page breaks between them."""
        return PAGE_BREAK.join(self.pages)


@contextmanager
def opened(data: bytes, name: str) -> Iterator[pypdfium2.PdfDocument]:
    """Open a PDF with PDFium. One that is damaged, encrypted or empty raises `InputError`."""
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


def extract_text(data: bytes, name: str) -> PdfText:
    """Extract each page's text in drawing order, and note which pages are scanned."""
    with opened(data, name) as document:
        if len(document) > limits.PDF_PAGES:
            raise LimitError(
                f"{name}: {len(document)} pages, past the limit of {limits.PDF_PAGES}. Split it up."
            )
        pages, pictures, hidden, characters = [], [], False, 0
        for index, page in enumerate(document):
            text_page = page.get_textpage()
            count = text_page.count_chars()
            characters += count
            refuse_long_text(characters, name)
            pages.append(text_page.get_text_range())
            if count < _FEW_CHARACTERS and _is_picture(page, pages[-1]):
                pictures.append(index)
            else:
                hidden = hidden or (_is_hidden(text_page, pages[-1]) and _shows_image(page))
            page.close()
    return PdfText(pages, pictures, hidden)


def draws_labels_first(drawn: str) -> bool:
    """Whether a text has a run of labels without values, as when a form is drawn column by column."""
    return _RUN_OF_LABELS.search(drawn) is not None


def extract_rows(data: bytes, drawn: str) -> str | None:
    """Extract the text row by row, from the position of each word. None where that cannot be done."""
    if len(drawn) > _GEOMETRY_CHARACTERS:
        return None
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    try:
        with pdfplumber.open(io.BytesIO(data)) as document:
            return PAGE_BREAK.join(page.extract_text() for page in document.pages)
    except Exception:  # pdfminer raises errors of every type; the quick reading still stands.
        return None


def _shows_image(page: pypdfium2.PdfPage) -> bool:
    """Whether images, such as the strips that a printer driver makes, fill more of the page than a logo."""
    area = 0.0
    for image in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]):
        left, bottom, right, top = image.get_bounds()
        # Inside a form, the bounds are in the form's own units; pixels are the better guide there.
        area += (
            prod(image.get_px_size()) / _PIXELS_IN_A_POINT if image.level else (right - left) * (top - bottom)
        )
    return bool(area > _LARGEST_LOGO * prod(page.get_size()))


def _is_picture(page: pypdfium2.PdfPage, text: str) -> bool:
    """Whether a page with little text is an image, or has its letters drawn as outlines."""
    outlined = not text.strip() and pdfium.FPDFPage_CountObjects(page) > _FEW_SHAPES
    return outlined or _shows_image(page)


def _is_hidden(text_page: pypdfium2.PdfTextPage, text: str) -> bool:
    """Whether a page's text is invisible, as a scanner's own OCR is. One letter is sampled."""
    middle = len(text) // 2
    letter = middle + len(text[middle:]) - len(text[middle:].lstrip())
    drawn_by = pdfium.FPDFText_GetTextObject(text_page, letter)
    return bool(
        drawn_by and pdfium.FPDFTextObj_GetTextRenderMode(drawn_by) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
    )
