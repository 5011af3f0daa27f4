"""Draw a memo as a scanner or a screen would show it."""

import io
import random

import pypdfium2
from PIL import Image, ImageChops, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from tests.support import pdfs


def rendered(pdf, dpi=200):
    document = pypdfium2.PdfDocument(pdf)
    return [page.render(scale=dpi / 72, grayscale=True).to_pil().copy() for page in document]


def pages(text, dpi=200, **layout):
    return rendered(pdfs.draw(text, **layout), dpi)


def worn(page, seed=1):
    """Askew, blurred and grainy, on grey paper."""
    chance = random.Random(seed)
    page = page.rotate(chance.uniform(-2, 2), Image.Resampling.BICUBIC, fillcolor=255)
    page = page.filter(ImageFilter.GaussianBlur(0.7)).point(lambda shade: 30 + shade * 0.8)
    grain = Image.frombytes("L", page.size, chance.randbytes(page.width * page.height))
    return ImageChops.subtract(page, grain.point(lambda shade: shade // 5))


def saved(page, kind="PNG", **options):
    stream = io.BytesIO()
    page.save(stream, kind, **options)
    return stream.getvalue()


def as_pdf(pictures, hidden_text=""):
    """With `hidden_text`, it is what a scanner's own OCR makes: the picture over invisible words."""
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(612, 792))
    for picture in pictures:
        canvas.drawImage(ImageReader(picture), 0, 0, 612, 792)
        words = canvas.beginText(20, 770)
        words.setFont("Helvetica", 8)
        words.setTextRenderMode(3)
        words.textLines(hidden_text)
        canvas.drawText(words)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def spliced(*parts):
    """One PDF from the given (PDF, page index) pairs."""
    document, stream = pypdfium2.PdfDocument.new(), io.BytesIO()
    for pdf, index in parts:
        document.import_pages(pypdfium2.PdfDocument(pdf), [index])
    document.save(stream)
    return stream.getvalue()
