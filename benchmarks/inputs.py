"""Inputs for the benchmarks, made from the fixtures."""

import csv
import datetime
import itertools
import random
import re
import string
from pathlib import Path

import msgspec
import reportlab
from msgspec.structs import replace
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

import occadj
from occadj import jsonlines
from occadj.book.store import Store
from occadj.copies import MemoCopy
from occadj.symbols.options import parse_option
from tests.support import MEMOS, fixture, memo_text, pdfs, read
from tests.support.notices import adjustment, shares

# A real memo has about 1,500 characters of prose before its terms end, and 1,400 of disclaimer.
PROSE = (
    "The board has approved the transaction, and holders were told of it in a filing that gives the "
    "conditions, the timetable and the treatment of their shares in more detail than is needed here. "
)
DISCLAIMER = (
    "This Information Memo provides nothing: it is a benchmark input, not an OCC document. " + PROSE * 7
)
# OCC embeds a whole font, which is most of a PDF's size and of the time that PDFium takes over it.
FONT_BYTES = 1_036_000
SERIES = 2000


def memo_texts(count):
    """Yield distinct memos of every kind that reads without a flag, padded to the length of real ones."""
    kinds = [path.read_text() for path in MEMOS if not occadj.parse(path)[0].flagged]
    for index in range(count):
        text = re.sub(r"#\d{5}", f"#{100_000 + index}", kinds[index % len(kinds)], count=1)
        body = re.split(r"(?im)^Disclaimer$", text)[0]
        background = PROSE * max((1_600 - len(body)) // len(PROSE), 1)
        yield f"{body}Background\n{background}\nDisclaimer\n{DISCLAIMER}\n"


def write_texts(folder, count):
    """Fill a new folder with text memos."""
    folder.mkdir()
    for index, text in enumerate(memo_texts(count)):
        (folder / f"{index:06}.txt").write_text(text)
    return folder


def whole_font():
    """Make a font as large as OCC's. Reportlab embeds only the glyphs in use, so filler makes up the size."""
    font = TTFont("Whole", str(Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"))
    filler = bytes(random.Random(1).choices(range(12), k=FONT_BYTES))
    subset = font.face.makeSubset
    font.face.makeSubset = lambda glyphs: (subset(glyphs) + filler)[:FONT_BYTES]
    return font


def write_pdfs(folder, count, models=()):
    """Fill a new folder with PDFs like OCC's (two pages, 550 kB), or with distinct copies of `models`."""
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
    """Spell a number as four letters, for a ticker."""
    return "".join(string.ascii_uppercase[number // 26**place % 26] for place in range(4))


def write_book(path, count):
    """Write a book: the sample and, for each company, a merger, its cash in lieu, and two memos on a split.

    A fifth memo makes a root that delivers WCC, so the look-up by that ticker has thousands to skip.
    """
    text, after_split = memo_text("WCC1"), f"1) {shares(12, 'BRVK')} 2) $136.17 Cash"
    models = [
        fixture("stock-merger"),
        fixture("cash-in-lieu-one-line"),
        adjustment(10_000, "7/11/2023", "BRVK", "BRVK2", shares(20, "BRVK"), "Reverse Split"),
        adjustment(10_000, "7/11/2023", "BRVK1", "BRVK1", after_split, "Further Adjustment"),
        adjustment(10_000, "3/1/2021", "CRVN", "CRVN1", shares(40, "WCC"), "Merger"),
    ]
    copies = [MemoCopy(read(text), text)]
    for index in range(count - 1):
        company, kind = divmod(index, len(models))
        saved = re.sub(
            r"(A)LDM|(B)RVK|(C)RVN", rf"\1\2\3{letters(company)}", jsonlines.encode(models[kind]).decode()
        )
        memo = replace(msgspec.json.decode(saved, type=occadj.Memo), number=100_000 + index)
        copies.append(MemoCopy(memo, text))
    book = Store.open(path, create=True)
    book.add(copies)
    book.close()
    return path


def series(count):
    """Return distinct OSI symbols on two adjusted roots and a standard one."""
    chance = random.Random(1)
    symbols = set()
    while len(symbols) < count:
        root = chance.choice(["WCC1", "AIV1", "XYZ"])
        symbols.add(
            f"{root}21{chance.randint(2, 12):02}15{chance.choice('CP')}{chance.randint(1, 200):05}000"
        )
    return sorted(symbols)


def write_positions(path, count):
    """Write a plain CSV file of positions."""
    chance, symbols = random.Random(1), series(SERIES)
    with path.open("w") as file:
        file.write("Account,Symbol,Quantity\n")
        for _ in range(count):
            file.write(f"A{chance.randint(1, 500)},{chance.choice(symbols)},{chance.randint(1, 50)}\n")
    return path


def write_schwab_positions(path, count):
    """Write positions in Schwab's layout, in which each row has a description and a market value."""
    chance, options = random.Random(1), [parse_option(symbol) for symbol in series(SERIES)]
    with path.open("w", newline="") as file:
        rows = csv.writer(file, quoting=csv.QUOTE_ALL)
        rows.writerow(
            ["Symbol", "Description", "Qty (Quantity)", "Price", "Mkt Val (Market Value)", "Security Type"]
        )
        for _ in range(count):
            root, day, right, strike = chance.choice(options)
            contracts, cents = chance.randint(1, 50), chance.randint(5, 2000)
            symbol = f"{root} {day:%m/%d/%Y} {strike:.2f} {right[0].upper()}"
            words = f"{right.upper()} SOME COMPANY ${strike:f} EXP {day:%m/%d/%y}"
            rows.writerow(
                [symbol, words, contracts, f"${cents / 100:.2f}", f"${contracts * cents:,}.00", "Option"]
            )
    return path


def write_activity(path, count):
    """Write a plain CSV file of exercises and assignments."""
    chance, symbols = random.Random(1), series(SERIES)
    with path.open("w") as file:
        file.write("Account,Symbol,Contracts,Action,Date\n")
        for _ in range(count):
            what = (
                f"{chance.choice(symbols)},{chance.randint(1, 50)},{chance.choice(['exercised', 'assigned'])}"
            )
            file.write(f"A{chance.randint(1, 500)},{what},2021-01-{chance.randint(11, 15)}\n")
    return path


def write_quotes(path, count):
    """Write a CSV file of daily closes for 1,000 tickers."""
    chance = random.Random(1)
    tickers = ["AIV", *map(letters, range(999))]
    with path.open("w") as file:
        file.write("Date,Symbol,Close\n")
        for index in range(count):
            day = datetime.date(2021, 1, 1) + datetime.timedelta(days=index // len(tickers))
            close = f"{chance.randint(1, 500)}.{chance.randint(0, 9999):04}"
            file.write(f"{day},{tickers[index % len(tickers)]},{close}\n")
    return path


def write_chain(path, count):
    """Write one day of a market, of distinct series, and a book with the terms of its adjusted roots.

    Each share has 200 series: 10 expirations, 10 strikes, a call and a put. 3% of the roots are adjusted.
    """
    chance, day = random.Random(1), datetime.date(2023, 10, 2)
    split, memos = memo_text("reverse-split"), path.with_suffix("")
    memos.mkdir()
    with path.open("w") as file:
        file.write(
            "underlying,underlying_last,optionroot,type,expiration,quotedate,strike,last,bid,ask,volume\n"
        )
        for number in range(count // 200):
            ticker, share = f"Q{letters(number)}", chance.randint(2_500, 40_000) / 100
            is_adjusted = number % 100 in (10, 40, 70)
            root, underlying = (f"{ticker}1", share * 0.04) if is_adjusted else (ticker, share)
            if is_adjusted:
                (memos / f"{root}.txt").write_text(
                    split.replace("MRLW", ticker).replace("90011", str(100_000 + number))
                )
            for month, step, right in itertools.product(range(1, 11), range(-5, 5), ("call", "put")):
                expiration = day + datetime.timedelta(days=18 + 28 * month)
                strike = round(underlying * (1 + step / 25), 2)
                gain = underlying - strike if right == "call" else strike - underlying
                bid = max(gain, 0) + underlying * chance.uniform(0.05, 0.12)
                symbol = f"{root}{expiration:%y%m%d}{right[0].upper()}{round(strike * 1000):08}"
                file.write(
                    f"{ticker},{share:.2f},{symbol},{right},{expiration:%m/%d/%Y},{day:%m/%d/%Y},{strike},"
                    f"{bid:.2f},{bid:.2f},{bid + 0.05:.2f},{chance.randint(0, 999)}\n"
                )
    book = path.with_suffix(".sqlite")
    occadj.Book(book).add(memos)
    return path, book
