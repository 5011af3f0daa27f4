"""Read memos."""

from collections.abc import Iterator
from typing import Any

from occadj.api import arguments as take
from occadj.api.arguments import Paths
from occadj.errors import InputError
from occadj.model import Check, Memo


def parse_each(path: Paths, *, explain: bool = False) -> Iterator[Memo | InputError]:
    """The memos of files, folders or patterns in turn. A bad file gives its error, and the rest go on."""
    from occadj.ingest.batch import memos_only

    readings = memos_only(take.readings(path, explain))
    return (each if isinstance(each, InputError) else each.memo for each in readings)


def parse(path: Paths, *, explain: bool = False) -> list[Memo]:
    """The memos in a PDF, a scan, a text file, saved JSON or a folder. Look at each one's `status`."""
    return list(take.raising(parse_each(path, explain=explain)))


def parse_text(text: str, *, source: str = "text", explain: bool = False) -> list[Memo]:
    """The memos in a string."""
    from occadj.ingest.readers import read_text

    copies = read_text(take.a_text(text, "text"), take.a_text(source, "source"), explain=explain)
    return [copy.memo for copy in copies]


def check(path: Paths) -> list[tuple[Memo, tuple[Check, ...]]]:
    """Each memo with its checks: the printed and the recomputed figures."""
    return [(memo, memo.checks) for memo in parse(path)]


def schema() -> dict[str, Any]:
    """The JSON Schema of a memo."""
    import msgspec

    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Memo)}
