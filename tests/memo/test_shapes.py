"""Whatever shape a memo arrives in, it gives the terms of the clean text."""

import codecs
from email.message import EmailMessage

import pytest
from pdfminer.high_level import extract_text

import occadj
from tests.support import NAMES, fixture, memo_text, pdfs, read
from tests.support.facts import essence, facts
from tests.support.generated import generated_memo
from tests.support.shapes import SHAPES

PDF_LAYOUTS = {
    "plain": {},
    "label column first": {"labels_first": True},
    "a footer every few lines": {"lines_on_page": 7, "footer": "Business Sensitive   Page {page} of 9"},
}
# Here a heading moves up past a value, and nothing is left to say where that value ends.
SCRAMBLED_BY_PDFMINER = (
    "anticipated-cash-merger",
    "anticipated-merger",
    "cash-merger-accelerated",
    "symbol-only-in-subject",
    "warrants-without-ticker",
)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", NAMES)
def test_a_shape_of_text(name, shape):
    assert essence(read(SHAPES[shape](memo_text(name)))) == essence(fixture(name))


@pytest.mark.parametrize("shape", SHAPES)
def test_generated_terms_parse_back(shape):
    for seed in range(40):
        text, stated = generated_memo(seed)
        memo = read(SHAPES[shape](text))
        assert memo.status == "ok", seed
        assert [{name: facts(terms)[name] for name in stated} for terms in memo.terms] == [stated], seed


@pytest.mark.parametrize("layout", PDF_LAYOUTS)
@pytest.mark.parametrize("name", NAMES)
def test_a_layout_of_pdf(name, layout, write):
    (memo,) = occadj.parse(write("memo.pdf", pdfs.draw(memo_text(name), **PDF_LAYOUTS[layout])))
    assert essence(memo) == essence(fixture(name))


@pytest.mark.parametrize("name", NAMES)
def test_the_text_that_pdfminer_extracts(name, write):
    memo = read(extract_text(write("memo.pdf", pdfs.draw(memo_text(name)))))
    assert essence(memo) == essence(fixture(name)) or (name in SCRAMBLED_BY_PDFMINER and memo.flagged)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_an_encoding(encoding, write):
    text = memo_text("WCC1", (" - ", " \u2013 "), ("Anixter", "Anixtér"), ("$7,333.34 ", "$7,333.34\u00a0"))
    (memo,) = occadj.parse(write("memo.txt", codecs.encode(text, encoding)))
    assert essence(memo) == essence(fixture("WCC1"))
    assert memo.subject.startswith("Anixtér")


@pytest.mark.parametrize("transfer_encoding", ["quoted-printable", "base64"])
def test_a_saved_e_mail(transfer_encoding, write):
    message = EmailMessage()
    message["Subject"] = "Fwd: an adjustment"
    message.set_content(memo_text("WCC1"), cte=transfer_encoding)
    (memo,) = occadj.parse(write("memo.eml", message.as_bytes()))
    assert essence(memo) == essence(fixture("WCC1"))


def test_a_memo_without_its_header_keeps_its_terms():
    text = memo_text("mixed-merger")
    memo = read(text[text.rindex("Contract Adjustment") :])
    assert (memo.number, memo.date, memo.status) == (None, None, "ok")
    assert essence(memo)[1] == essence(fixture("mixed-merger"))[1]


def test_a_list_that_lost_its_first_number():
    assert essence(fixture("WCC1", ("\n1) 23 WESCO", "\n23 WESCO"))) == essence(fixture("WCC1"))


@pytest.mark.parametrize("shape", ["one line", "upper case", "markdown"])
def test_several_memos_in_one_text(shape):
    memos = occadj.parse_text(SHAPES[shape]("\n".join(map(memo_text, NAMES))))
    assert [essence(memo) for memo in memos] == [essence(fixture(name)) for name in NAMES]
