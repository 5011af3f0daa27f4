"""Three small memos, so that a fresh install can answer.

They carry the figures of real OCC memos in occadj's own words, and are not OCC's documents.
"""

from functools import cache
from pathlib import Path

from occadj.model import Memo

FOLDER = Path(__file__).parent


@cache
def roots() -> list[str]:
    return sorted(path.stem for path in FOLDER.iterdir() if path.suffix == ".txt")


def read(root: str) -> Memo:
    from occadj.parsing.memo import parse_text

    return parse_text((FOLDER / f"{root}.txt").read_text(encoding="ascii"), f"sample {root}")[0][0]
