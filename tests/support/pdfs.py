"""Draw a memo as a PDF, with its labels in one column and their values in another."""

import io
import textwrap

from reportlab.pdfgen.canvas import Canvas

from tests.support.shapes import rows

LEFT, VALUES, TOP, LEADING = 60, 200, 740, 14


def draw(text, lines_on_page=46, labels_first=False, footer=None, font="Helvetica", password=None, padding=0):
    cells = [
        (f"{label}:" if label and not index else "", line, bool(label))
        for label, value in rows(text)
        for index, line in enumerate(textwrap.wrap(value, 75 if label else 100) or [""])
    ]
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
    canvas.setKeywords("x" * padding)
    canvas.save()
    return stream.getvalue()


def picture_only():
    stream = io.BytesIO()
    canvas = Canvas(stream)
    canvas.rect(50, 50, 300, 300, fill=1)
    canvas.save()
    return stream.getvalue()
