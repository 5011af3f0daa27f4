"""Read a list of deliverable items, accounting for every figure in it."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from msgspec import Struct

from occadj import limits
from occadj.model import Component
from occadj.parsing.notation import (
    A_NUMBER,
    ITEM_NUMBER,
    sentence_end,
    skip,
)
from occadj.parsing.passage import Passage
from occadj.parsing.values.components import OPENING, names_two_securities, read_component
from occadj.parsing.values.item_remarks import (
    LESS,
    hides_a_component,
    next_sentence,
    qualified,
    remarks_start,
)
from occadj.patterns import Pattern

_MARKER = Pattern(rf"(?<![^ ,;:]) (?: {ITEM_NUMBER} | \d\d?\.(?=\ (?:\$|\d+\ |CASH\ IN)) )")
_NOTE = Pattern(r"\b(?:PLEASE\ )?NOTES?\ ?(?::|-\ |THAT\b)")
_NEXT_ITEM = Pattern(r"[ ,;]+(?:(?:AND|PLUS|[-+&])\ )?")


class Listed(Struct, frozen=True):
    """`component` is None for an item that was not understood; `problem` says why.

    `remarks` is where the words after the component and its working begin.
    """

    component: Component | None
    start: int
    end: int
    problem: str = "An item of the deliverable was not understood."
    remarks: int | None = None


def read_items(passage: Passage, start: int, end: int, known: Collection[str]) -> list[Listed]:
    markers = list(_MARKER.finditer(passage.masked, start, end))
    note = _NOTE.search(passage.masked, start, end) if "NOTE" in passage.body[start:end] else None
    numbers = [int(marker[0].strip("().")) for marker in markers]
    if note and 1 in (
        later := [n for n, marker in zip(numbers, markers, strict=True) if marker.start() > note.start()]
    ):
        end = note.start()
        markers, numbers = markers[: -len(later)], numbers[: -len(later)]
    if len(markers) > limits.DELIVERABLE_ITEMS:
        return [
            Listed(
                None, start, end, f"The deliverable is past the limit of {limits.DELIVERABLE_ITEMS} items."
            )
        ]
    edges = [start, *(edge for marker in markers for edge in marker.span()), end]
    spans = list(pairwise(edges))[::2]
    items = (
        list(_read_span(passage, *spans[0], known))
        if not _is_lead_in(passage, *spans[0], bool(markers))
        else []
    )
    # A converter may have lost the "1)", so the first number is one more than the items before it.
    first = len(items) + 1
    for span in spans[1:]:
        items += list(_read_span(passage, *span, known)) or [Listed(None, span[0] - 2, span[1])]
    if numbers != list(range(first, first + len(numbers))):
        items.append(Listed(None, start, end, "The numbering of the deliverable has a gap."))
    return items or [Listed(None, start, end)]


def _is_lead_in(passage: Passage, start: int, end: int, numbered: bool) -> bool:
    """Words without a figure before "1)" introduce the list."""
    words = passage.masked[start:end]
    return numbered and not A_NUMBER.search(words) and "CASH" not in words


def _read_span(passage: Passage, start: int, end: int, known: Collection[str]) -> Iterator[Listed]:
    """One numbered item, or several that have lost their numbers."""
    body = passage.body
    if "NOTE" in body[start:end] and (note := _NOTE.search(passage.masked, start, end)):
        end = note.start()
    start = skip(body, start, " -:")
    end = start + len(body[start:end].rstrip(" ,;.").removesuffix(" AND").removesuffix(" PLUS").rstrip(" ,;"))
    for _ in range(limits.DELIVERABLE_ITEMS):
        if start >= end:
            return
        item = read_component(passage, start, end, known)
        if item is None:
            break
        end = min(end, next_sentence(passage, item, end))
        tail_end, following = _tail(passage, item.end, end)
        if hides_a_component(passage, item.component, item.end, tail_end):
            break
        if names_two_securities(passage, start, min(tail_end, sentence_end(body, item.end))):
            yield Listed(None, start, tail_end, "An item of the deliverable names two securities.")
            return
        yield Listed(
            qualified(passage, item.component, item.end, tail_end),
            start,
            tail_end,
            remarks=remarks_start(passage, item, tail_end),
        )
        start = following
    yield Listed(None, start, end)


def _tail(passage: Passage, start: int, end: int) -> tuple[int, int]:
    """Where an item's last words end, and where an unnumbered item after it begins."""
    if start >= end:
        return end, end
    for gap in _NEXT_ITEM.finditer(passage.masked, start, min(end, start + 60)):
        words = passage.body[start : gap.start()]
        follows_closely = not words or words.endswith(("SHARES", "SHARE", "CASH", "UNITS", ")"))
        in_words = (
            passage.body.startswith("CASH", gap.end()) and " LIEU" not in passage.body[gap.end() :][:12]
        )
        stands_apart = follows_closely and not in_words and not LESS.search(words)
        if stands_apart and OPENING.match(passage.body, gap.end(), end):
            return gap.start(), gap.end()
    return end, end
