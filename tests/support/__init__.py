"""What the tests and benchmarks share: fixtures, shapes, generated memos and PDFs."""

from pathlib import Path

PROJECT = Path(__file__).parent.parent.parent
FIXTURES = PROJECT / "fixtures"
SAMPLES = sorted((PROJECT / "occadj" / "samples").glob("*.txt"))
MEMOS = sorted((FIXTURES / "memos").glob("*.txt"))


def memo_text(name):
    return next(path for path in MEMOS + SAMPLES if path.stem == name).read_text()
