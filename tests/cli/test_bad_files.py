"""Each gets one plain message, and the batch goes on."""

import random
import resource
import subprocess
import sys

import pytest

from occadj import limits
from tests.support import memo_path, memo_text, pdfs
from tests.support.commands import finish, start

TEXT = memo_text("WCC1")
FILES = {
    "empty.txt": (b"", "empty"),
    "blank.txt": (b" \n\n", "holds no text"),
    "binary.txt": (random.Random(1).randbytes(2000), "binary"),
    "encrypted.pdf": (pdfs.draw(TEXT, password="secret"), "encrypted"),
    "damaged.pdf": (pdfs.draw(TEXT)[:300], "damaged"),
    "scan.pdf": (pdfs.picture_only(), "no text"),
    "page.pdf": (b"<!DOCTYPE html><html><body>Access denied</body></html>", "web page"),
    "letter.txt": (b"Date: May 2, 2023\nSubject: Lunch\nShall we meet at noon?\n", "not an OCC memo"),
    "other.json": (b'{"name": "value"}', "not a memo"),
    "long.txt": (b"word " * (limits.TEXT_CHARACTERS // 4), "limit of 1,000,000 characters"),
    "pages.pdf": (pdfs.draw("line\n" * 201, lines_on_page=1), "limit of 200"),
    "digits.txt": (TEXT.replace("\n1) 23", "\n1) " + "2" * 40).encode(), "limit of 12 digits"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_bad_file_fails_alone(run, write, name):
    content, cause = FILES[name]
    result = run("parse", write(name, content), memo_path("RC1"))
    assert (result.status, result.record["number"]) == (1, 48411)
    (message,) = result.err.splitlines()
    assert message.startswith(f"occadj: {name}") and cause in message


def test_a_pdf_without_pages_is_not_blamed_for_the_one_before(run, write):
    locked, hollow = write("a.pdf", FILES["encrypted.pdf"][0]), write("b.pdf", pdfs.without_pages())
    first, second = run("parse", locked, hollow).err.splitlines()
    assert "encrypted" in first and "b.pdf: the PDF has no pages" in second


def test_a_missing_file_and_an_empty_folder(run, tmp_path):
    (tmp_path / "folder").mkdir()
    result = run("parse", "gone.pdf", "folder")
    assert result.status == 1
    assert "gone.pdf: no such file" in result.err and "folder: the folder holds no memo files" in result.err


@pytest.mark.parametrize(
    ("command", "opening"),
    [("parse -", "memo"), ("add -", '{"terms": "'), ("positions -", "a,b"), ("price WCC1 --quotes -", "a,b")],
)
def test_endless_input_is_refused_under_a_memory_cap(command, opening):
    flood = f"import os\nos.write(1, {opening.encode()!r})\nwhile True: os.write(1, b'x' * 65536)"
    with subprocess.Popen([sys.executable, "-c", flood], stdout=subprocess.PIPE) as source:
        result = finish(start(*command.split(), stdin=source.stdout, preexec_fn=cap_memory))
        source.kill()
    assert result.status == 1
    assert "standard input" in result.err and "limit" in result.err


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
