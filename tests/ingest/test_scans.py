"""Images and scanned PDFs through real OCR. The expected terms are those of the text that was drawn."""

import struct
import zlib
from random import Random

import pytest
from PIL import Image, ImageOps

import occadj
from occadj import limits
from occadj.files import ocr
from tests.support import fixture, images, memo_text, pdfs
from tests.support.commands import OCCADJ, on_a_terminal
from tests.support.facts import essence

NAME = "mixed-merger"
TEXT = memo_text(NAME)
TWO_PAGES = pdfs.draw(TEXT, lines_on_page=26)


def page(text=TEXT, dpi=150):
    (whole,) = images.pages(text, dpi)
    return whole.crop((0, 0, whole.width, whole.height * 3 // 4))


def codes(record):
    return [warning["code"] for warning in record["warnings"]]


def on_its_side():
    exif = Image.Exif()
    exif[0x0112] = 6
    return images.saved(page().rotate(90, expand=True), "JPEG", exif=exif, quality=90)


def bare_ink(shade):
    return images.saved(Image.merge("LA", [Image.new("L", page().size, shade), ImageOps.invert(page())]))


SHAPES = {
    "screenshot": lambda: images.saved(page(dpi=110)),
    "dark mode": lambda: images.saved(ImageOps.colorize(page(), "#dddddd", "#202428")),
    "in a dark window": lambda: images.saved(ImageOps.expand(page(), 400, 50)),
    "black on clear": lambda: bare_ink(0),
    "white on clear": lambda: bare_ink(255),
    "sixteen bits": lambda: images.saved(
        page().convert("I").point(lambda shade: shade * 257).convert("I;16")
    ),
    "turned by EXIF": on_its_side,
    "upside down": lambda: images.saved(page().rotate(180)),
    "askew and grainy": lambda: images.saved(images.worn(page(dpi=200)), "JPEG"),
    "PDF": lambda: images.as_pdf(images.rendered(TWO_PAGES)),
    "PDF, half typed": lambda: images.spliced((TWO_PAGES, 0), (images.as_pdf(images.rendered(TWO_PAGES)), 1)),
    "PDF with hidden text": lambda: images.as_pdf([page()], hidden_text=TEXT),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_scan_reads_as_its_text_does_whatever_its_name(shape, write):
    (memo,) = occadj.parse(write("memo.txt", SHAPES[shape]()))
    assert essence(memo) == essence(fixture(NAME))
    assert [warning.code for warning in memo.warnings] == ["scan"]


def test_letters_too_small_are_never_ok(run):
    result = run("parse", "-", stdin=images.saved(page(dpi=72)))
    assert result.status == 3 and "too small" in result.out


@pytest.mark.parametrize("jobs", [1, 2])
def test_pages_are_joined_and_memos_stay_apart(run, write, jobs):
    for name, picture in zip(("p9.png", "p10.png"), images.rendered(TWO_PAGES, 150), strict=True):
        write(f"in/{name}", images.saved(picture))
    write("in/p11.jpg", images.saved(page(memo_text("cash-merger-accelerated")), "JPEG", quality=90))
    write("in/logo.png", images.saved(Image.new("L", (120, 40))))
    result = run("parse", "in", "--jobs", jobs)
    assert [(each["source"], each["number"], each["status"]) for each in result.records] == [
        ("in/p9.png + p10.png", 90003, "ok"),
        ("in/p11.jpg", 90002, "ok"),
    ]
    assert result.status == 0


def test_screenshots_that_overlap_are_one_memo(run, write):
    whole = page()
    top, bottom = (whole.crop((0, start, whole.width, end)) for start, end in ((0, 800), (560, whole.height)))
    record = run("parse", write("a.png", images.saved(top)), write("b.png", images.saved(bottom))).record
    assert record["status"] == "ok"
    assert [part.get("quantity") or part["amount"] for part in record["terms"][0]["deliverable"]] == [
        "135",
        "1240.00",
    ]


def test_a_scan_stays_one_through_the_book_and_a_backup(run, write):
    undated = memo_text(NAME, ("Date: 4/4/23\n", ""))
    assert run("add", "-", stdin=images.saved(page(undated))).status == 3
    assert run("add", "--reread").record["outcome"] == "already_there"
    run("add", write("backup.jsonl", run("list", "--full").out), "--book", "other.sqlite")
    run("add", "--reread", "--book", "other.sqlite")
    restored = run("list", "--full", "--book", "other.sqlite").record
    assert (restored["status"], codes(restored)) == ("partial", ["unread", "scan"])


def test_without_the_extra_the_message_says_how_to_get_it(run, write, monkeypatch):
    monkeypatch.setattr(ocr, "find_spec", lambda name: None)
    picture = images.as_pdf([page()])
    for content in (images.saved(page()), picture, images.spliced((TWO_PAGES, 0), (picture, 0))):
        result = run("parse", "-", stdin=content)
        assert (result.status, result.out) == (1, "")
        assert "occadj[ocr]" in result.err and 'pip install ".[ocr]"' in result.err


def test_a_picture_attached_to_a_typed_memo_does_not_make_it_a_scan(run):
    attachment = images.as_pdf([page("The board thanks all who came to the meeting.\n")])
    result = run("parse", "-", stdin=images.spliced((pdfs.draw(TEXT), 0), (attachment, 0)))
    assert (result.status, codes(result.record)) == (0, [])


def claiming(side):
    """A PNG whose header alone is that large."""
    data = images.saved(Image.new("L", (1, 1)))
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


BAD = {
    "blank": (lambda: images.saved(Image.new("L", (900, 900), 255)), "no text"),
    "static": (
        lambda: images.saved(Image.frombytes("L", (900, 900), Random(1).randbytes(810_000))),
        "no text",
    ),
    "one pixel": (lambda: images.saved(Image.new("L", (1, 1))), "no text"),
    "a letter": (lambda: images.saved(page("Shall we meet for lunch at noon?\n")), "not an OCC memo"),
    "cut": (lambda: images.saved(page())[:2000], "damaged"),
    "large": (lambda: claiming(9000), "million pixels"),
    "huge": (lambda: claiming(90_000), "million pixels"),
    "long": (lambda: images.as_pdf([Image.new("L", (9, 9))] * (limits.SCAN_PAGES + 1)), "limit of 20"),
}


@pytest.mark.parametrize("kind", BAD)
def test_a_bad_scan_gets_one_plain_message(run, kind):
    content, cause = BAD[kind]
    result = run("parse", "-", stdin=content())
    (message,) = result.err.splitlines()
    assert result.status == 1 and cause in message


@pytest.mark.parametrize(
    ("owner", "limit", "said"),
    [
        (limits, "SCAN_PIXELS", "pixels"),
        (limits, "SCAN_SECONDS", "seconds"),
        (ocr, "_PAGE_SECONDS", "a page"),
    ],
)
def test_a_scanned_pdf_is_held_to_the_limits(run, monkeypatch, owner, limit, said):
    monkeypatch.setattr(owner, limit, -1)
    result = run("parse", "-", stdin=images.as_pdf([page()]))
    assert result.status == 1 and said in result.err


def test_a_terminal_sees_the_pages_go_by(write):
    shown = on_a_terminal(
        [*OCCADJ, "parse", write("scan.pdf", images.as_pdf(images.rendered(TWO_PAGES, 150)))]
    )
    assert "page 1/2" in shown and "page 2/2" in shown
