"""What the tests and benchmarks share: fixtures, shapes, generated memos and PDFs."""

from pathlib import Path

import occadj

PROJECT = Path(__file__).parent.parent.parent
FIXTURES = PROJECT / "fixtures"
SAMPLES = sorted((PROJECT / "occadj" / "ingest" / "samples").glob("*.txt"))
SOURCES, DESK = FIXTURES / "sources", FIXTURES / "desk"
MEMOS = sorted((FIXTURES / "memos").glob("*.txt"))
NAMES = [path.stem for path in MEMOS + SAMPLES]


def memo_path(name):
    return next(path for path in MEMOS + SAMPLES if path.stem == name)


def memo_text(name, *edits):
    """A fixture's text, with each (old, new) of `edits` applied wherever it fits."""
    text = memo_path(name).read_text()
    for old, new in edits:
        assert old in text, f"{name} does not say {old!r}"
        text = text.replace(old, new)
    return text


def read(text):
    (memo,) = occadj.parse_text(text)
    return memo


def fixture(name, *edits):
    return read(memo_text(name, *edits))


def with_sentence(name, sentence):
    return fixture(name, ("Disclaimer\n", f"{sentence}\nDisclaimer\n"))


def codes(answer):
    return [warning.code for warning in answer.warnings]
