"""Three small sample memos, so that a fresh install can answer.

They carry the figures of real OCC memos in occadj's own words, and are not OCC's documents.
Starting the parser would make `price` half as slow again, so each parsed memo is saved beside its
text. `make generated` writes those files, and a test holds them to what the parser gives.
"""

from functools import cache
from pathlib import Path

import msgspec

from occadj.copies import MemoCopy
from occadj.model import Memo

FOLDER = Path(__file__).parent


@cache
def roots() -> list[str]:
    """List the roots that have a sample."""
    return sorted(path.stem for path in FOLDER.iterdir() if path.suffix == ".txt")


def read(root: str) -> Memo:
    """Return a root's sample memo: the saved one, unless the text has changed since."""
    saved = msgspec.json.decode(reading_path(root).read_bytes(), type=MemoCopy)
    return (saved if saved.text == _text(root) else parse(root)).memo


def parse(root: str) -> MemoCopy:
    """Parse the text of a root's sample."""
    from occadj.ingest.readers import read_text

    return read_text(_text(root), f"sample {root}")[0]


def reading_path(root: str) -> Path:
    """Return the path at which a sample's parsed memo is saved."""
    return FOLDER / f"{root}.parsed"


def _text(root: str) -> str:
    return (FOLDER / f"{root}.txt").read_text(encoding="ascii")
