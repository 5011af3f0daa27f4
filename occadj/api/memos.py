"""The functions that read memos."""

from collections.abc import Iterator
from typing import Any

from occadj.api import arguments as take
from occadj.api.arguments import Paths
from occadj.engine import Listener
from occadj.errors import InputError
from occadj.model import Check, Memo


def parse_each(path: Paths, *, explain: bool = False) -> Iterator[Memo | InputError]:
    """Read memos one at a time. A bad file gives its error in their place, and the rest go on.

    Args:
        path, explain: As for `parse`.
    """
    return take.engine().parse(take.paths(path, "path"), explain)


def parse(path: Paths, *, explain: bool = False) -> list[Memo]:
    """Read memos. Look at each one's `status`: a memo that was not fully read is no error.

    Args:
        path: PDFs, scans, text files, saved JSON, folders, or patterns such as "*.pdf".
        explain: Fill in `evidence`: the words, line and page behind each value.
    """
    return list(Listener().without_errors(parse_each(path, explain=explain)))


def parse_text(text: str, *, source: str = "text", explain: bool = False) -> list[Memo]:
    """Read the memos in a string.

    Args:
        text: The text of one memo, or of several.
        source: The name by which results and errors refer to the text.
        explain: As for `parse`.
    """
    from occadj.ingest.readers import read_text

    copies = read_text(take.a_text(text, "text"), take.a_text(source, "source"), explain=explain)
    return [copy.memo for copy in copies]


def check(path: Paths) -> list[tuple[Memo, tuple[Check, ...]]]:
    """Read memos, and give each with its checks: the printed and the recomputed figures.

    Args:
        path: As for `parse`.
    """
    return [(memo, memo.checks) for memo in parse(path)]


def schema() -> dict[str, Any]:
    """Give the JSON Schema of a memo."""
    import msgspec

    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Memo)}
