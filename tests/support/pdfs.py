"""Draw a memo as OCC lays it out: a narrow column of labels beside their values, in spaced paragraphs."""

import io
import textwrap
from itertools import zip_longest

import pypdfium2
from reportlab.pdfgen.canvas import Canvas

from tests.support.shapes import CONTINUES_A_VALUE, rows

LEFT, VALUES, TOP, LEADING = 72, 180, 740, 11.5
BLANK = ("", "", False)


def _paragraphs(text):
    """Each label, or None for prose, with its lines. The subject holds the labels under it."""
    paragraphs = []
    for label, value in rows(text):
        above, lines = paragraphs[-1] if paragraphs else (None, [])
        if label and above and above.upper() == "SUBJECT":
            lines.append(f"{label}: {value}")
        elif not label and (CONTINUES_A_VALUE.match(value) if above else len("".join(lines[-1:])) > 60):
            lines.append(value)
        else:
            paragraphs.append((label or None, [value] if value else []))
    return paragraphs


def _cells(text):
    for label, lines in _paragraphs(text):
        left = textwrap.wrap(f"{label}:", 18) if label else []
        right = [part for line in lines for part in textwrap.wrap(line, 80 if label else 110)]
        for cell in zip_longest(left, [""] * (len(left) - 1) + right, fillvalue=""):
            yield *cell, bool(label)
        yield BLANK


def draw(text, lines_on_page=58, labels_first=False, footer=None, font="Helvetica", password=None):
    cells = list(_cells(text))
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(612, 792), invariant=True, encrypt=password)
    for page, first in enumerate(range(0, len(cells), lines_on_page), start=1):
        strings = []
        for index, (label, value, in_form) in enumerate(cells[first : first + lines_on_page]):
            height = TOP - LEADING * index
            strings += [(0, LEFT, height, label), (1, VALUES if in_form else LEFT, height, value)]
        canvas.setFont(font, 9)
        for _, x, y, words in sorted(strings, key=lambda each: each[0]) if labels_first else strings:
            canvas.drawString(x, y, words)
        if footer:
            canvas.drawString(LEFT, 40, footer.format(page=page))
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def without_pages():
    stream = io.BytesIO()
    pypdfium2.PdfDocument.new().save(stream)
    return stream.getvalue()


def picture_only():
    stream = io.BytesIO()
    canvas = Canvas(stream)
    canvas.rect(50, 50, 300, 300, fill=1)
    canvas.save()
    return stream.getvalue()
