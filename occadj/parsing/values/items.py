"""Read a list of deliverable items, accounting for every figure in it."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from occadj import limits
from occadj.model import Cash, Component, Security
from occadj.parsing.notation import A_DATE, A_NUMBER, DOLLAR, ITEM_NUMBER, NUMBER, skip, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.components import OPENING, read_component
from occadj.patterns import Pattern

_MARKER = Pattern(rf"(?<![^ ,;:]) (?: {ITEM_NUMBER} | \d\d?\.(?=\ (?:\$|\d+\ |CASH\ IN)) )")
_NOTE = Pattern(r"\b(?:PLEASE\ )?NOTES?\ ?(?::|-\ |THAT\b)")
_NEXT_ITEM = Pattern(r"[ ,;]+(?:(?:AND|PLUS|[-+&])\ )?")
_NEW_SENTENCE = Pattern(r"\.\ (?=THE|THIS|IF|ONCE|ANY|NO\b|IT\b|ALL|OCC|UNTIL|CASH\ WILL|NOW\b)")
_FEE = Pattern(rf"""
    (?:LESS|MINUS|NET\ OF)\ (?:[A-Z ]{{0,50}}\ )? {DOLLAR}(?P<fee>{NUMBER})
    (?P<each>[A-Z ]{{0,40}}\ PER\ (?!CONTRACT))?
""")
_LESS = Pattern(r"\b(?:LESS|MINUS|NET\ OF)\b")
_HARMLESS_FIGURE = Pattern(r"""
    (?<![\d.]) [\d.]{1,12} (?:\ ?% | [- ]FOR[- ][\d.]+)
    | (?:\#|MEMO\ |RULE\ |SECTION\ |CLASS\ |SERIES\ |FORM\ |PAR\ VALUE\ )\S+
    | (?:REPRESENT(?:ING|S)|TO\ PURCHASE|EXERCISABLE\ FOR)\ (?:AN?\ )?[\d./,]+
    | (?:PRICE\ OF|EXERCISABLE\ AT)\ \$[\d.,]+
    | (?:DUE|EXPIRING|IN)\ [12]\d{3}\b
""")
_ANOTHER_COMPONENT = Pattern(r"""
    (?<![A-Z\d.,]) \d[\d.,]*+ (?![A-Z]) | \bPLUS\b | CASH\ IN\ LIEU\ OF
    | \bAND\ (?:ONE|TWO|AN?|CASH)\b | \bOR\ CASH
    | \bAND\ (?:THE|ANY)\ (?:[A-Z]+\ ){0,2}(?:PROCEEDS|CASH|VALUE)\b
""")
_OTHER_DOLLARS = Pattern(r"\b(?:CAD|AUD|HKD|(?:CANADIAN|AUSTRALIAN|HONG\ KONG)\ DOLLARS)\b")
_BESIDE_UNKNOWN_CASH = Pattern(r"\b(?:PLUS|AND|OR)\ (?:[\d.$]|STOCK|SHARES|ONE\b) | \$\d")
_HIDDEN_COMPONENT = Pattern(r"\((?:PLUS|AND|OR)\b[^()]{0,60}\d | (?<!\()\$[\d.,]{1,30}\ CASH\b")
_DELAYED = Pattern(r"""
    (?<!NOT\ |WAS\ )(?<!LONGER\ )(?:SUBJECT\ TO\ |\()DELAYED\ SETTLEMENT | SETTLEMENT\ (?:WILL\ BE\ )?DELAYED
""")


class Listed(NamedTuple):
    """`component` is None for an item that was not understood; `problem` says why."""

    component: Component | None
    start: int
    end: int
    problem: str = "An item of the deliverable was not understood."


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
        tail_end, following = _tail(passage, item.end, end)
        if _hides_a_component(passage, item.component, item.end, tail_end):
            break
        yield Listed(_qualified(passage, item.component, item.end, tail_end), start, tail_end)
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
        stands_apart = follows_closely and not in_words and not _LESS.search(words)
        if stands_apart and OPENING.match(passage.body, gap.end(), end):
            return gap.start(), gap.end()
    return end, end


def _hides_a_component(passage: Passage, component: Component, start: int, end: int) -> bool:
    if start >= end:
        return False
    tail = passage.masked[start:end]
    if sentence := _NEW_SENTENCE.search(tail):
        tail = tail[: sentence.start()]
    if isinstance(component, Cash) and component.amount is None:
        return bool(_BESIDE_UNKNOWN_CASH.search(tail))
    if isinstance(component, Cash) and _OTHER_DOLLARS.search(tail):
        return True
    tail = _HARMLESS_FIGURE.sub("", A_DATE.sub("", tail))
    if not isinstance(component, Security):
        tail = _FEE.sub("", tail)
    return bool(
        _ANOTHER_COMPONENT.search(tail) or _HIDDEN_COMPONENT.search(_FEE.sub("", passage.body[start:end]))
    )


def _qualified(passage: Passage, component: Component, start: int, end: int) -> Component:
    """Apply the words after an item: a fee, or delayed settlement."""
    sentence = _NEW_SENTENCE.search(passage.masked, start, end) if start < end else None
    end = sentence.start() if sentence else end
    tail = passage.body[start:end]
    if "DELAYED" in tail and _DELAYED.search(tail):
        component = replace(component, delayed=True)
    if isinstance(component, Security) or not tail or not _LESS.search(tail):
        return component
    # A fee in brackets explains the amount; one after it is still to be taken off.
    fee = _FEE.search(passage.masked, start, end) if isinstance(component, Cash) else _FEE.search(tail)
    amount = to_decimal(fee["fee"]) if fee and not fee["each"] else None
    if isinstance(component, Cash):
        return replace(component, fee=amount, less_fees=bool(_LESS.search(passage.masked, start, end)))
    return replace(component, fee=amount)
