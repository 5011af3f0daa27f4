"""Inputs for the benchmarks, made from the fixtures."""

import datetime
import random
import re
import string
from pathlib import Path

import reportlab
from msgspec.structs import replace
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

import occadj
from occadj.book.store import Book
from occadj.sources.copy import Copy
from tests.support import MEMOS, memo_text, pdfs

# A real memo has about 1,500 characters of prose before its terms end, and 1,400 of small print.
PROSE = (
    "The board has approved the transaction, and holders were told of it in a filing that gives the "
    "conditions, the timetable and the treatment of their shares in more detail than is needed here. "
)
SMALL_PRINT = (
    "This Information Memo provides nothing: it is a benchmark input, not an OCC document. " + PROSE * 7
)
# OCC embeds a whole font, which is most of a PDF's size and of the time that PDFium takes over it.
FONT_BYTES = 1_036_000


def memo_texts(count):
    """Distinct memos of every kind that reads without a flag, padded to the length of real ones."""
    kinds = [path.read_text() for path in MEMOS if not occadj.parse(path)[0].flagged]
    for index in range(count):
        text = re.sub(r"#\d{5}", f"#{100_000 + index}", kinds[index % len(kinds)], count=1)
        body = re.split(r"(?im)^Disclaimer$", text)[0]
        background = PROSE * max((1_600 - len(body)) // len(PROSE), 1)
        yield f"{body}Background\n{background}\nDisclaimer\n{SMALL_PRINT}\n"


def write_texts(folder, count):
    folder.mkdir()
    for index, text in enumerate(memo_texts(count)):
        (folder / f"{index:06}.txt").write_text(text)
    return folder


def whole_font():
    """Reportlab embeds only the glyphs in use, so filler that packs as a font does makes up the size."""
    font = TTFont("Whole", str(Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"))
    filler = bytes(random.Random(1).choices(range(12), k=FONT_BYTES))
    subset = font.face.makeSubset
    font.face.makeSubset = lambda glyphs: (subset(glyphs) + filler)[:FONT_BYTES]
    return font


def write_pdfs(folder, count, models=()):
    """Two pages, a whole font and about 550 kB, as OCC's are; or copies of `models`, made distinct."""
    folder.mkdir()
    pdfmetrics.registerFont(whole_font())
    for index, text in enumerate(memo_texts(count)):
        if models:
            data = models[index % len(models)].read_bytes() + f"\n% copy {index}\n".encode()
        else:
            data = pdfs.draw(text, lines_on_page=48, font="Whole")
        (folder / f"{index:06}.pdf").write_bytes(data)
    return folder


def letters(number):
    return "".join(string.ascii_uppercase[number // 26**place % 26] for place in range(4))


def write_book(path, count):
    text = memo_text("WCC1")
    (memo,) = occadj.parse_text(text)
    copies = [Copy(memo, text)]
    for index in range(count - 1):
        root = f"{letters(index)}1"
        terms = tuple(replace(each, symbol=root) for each in memo.terms)
        copies.append(Copy(replace(memo, number=100_000 + index, symbols=(), terms=terms), text))
    book = Book.open(path, create=True)
    book.add(copies)
    book.close()
    return path


def write_positions(path, count):
    chance = random.Random(1)
    with path.open("w") as file:
        file.write("Symbol,Quantity\n")
        for _ in range(count):
            root = chance.choice(["WCC1", "AIV1", "XYZ"])
            series = f"21{chance.randint(1, 12):02}15{chance.choice('CP')}{chance.randint(1, 200):05}000"
            file.write(f"{root}{series},{chance.randint(1, 50)}\n")
    return path


def write_quotes(path, count):
    chance = random.Random(1)
    tickers = ["AIV", *map(letters, range(999))]
    with path.open("w") as file:
        file.write("Date,Symbol,Close\n")
        for index in range(count):
            day = datetime.date(2021, 1, 1) + datetime.timedelta(days=index // len(tickers))
            close = f"{chance.randint(1, 500)}.{chance.randint(0, 9999):04}"
            file.write(f"{day},{tickers[index % len(tickers)]},{close}\n")
    return path
