"""Read a list of deliverable items, with the notes after them and the tickers that they leave out."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from occadj import limits
from occadj.deliverables import kind_of, shared_ticker
from occadj.findings import TICKER_MADE_UP
from occadj.memo.claims import FindingAt, Reader
from occadj.memo.fields.components import ITEM_OPENING, ComponentRead, names_two_securities, read_component
from occadj.memo.notation import (
    A_DATE,
    A_NUMBER,
    DOLLAR,
    FINITE_VERB,
    FOREIGN_CURRENCY,
    ITEM_NUMBER,
    NUMBER,
    sentence_end,
    skip,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import Cash, Component, Deliverable, PendingFraction, Security
from occadj.patterns import Pattern
from occadj.symbols.tickers import same_security

# The words after an item.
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
_BESIDE_UNKNOWN_CASH = Pattern(r"\b(?:PLUS|AND|OR)\ (?:[\d.$]|STOCK|SHARES|ONE\b) | \$\d")
_HIDDEN_COMPONENT = Pattern(r"\((?:PLUS|AND|OR)\b[^()]{0,60}\d | (?<!\()\$[\d.,]{1,30}\ CASH\b")
_DELAYED = Pattern(r"""
    (?<!NOT\ |WAS\ )(?<!LONGER\ )(?:SUBJECT\ TO\ |\()DELAYED\ SETTLEMENT | SETTLEMENT\ (?:WILL\ BE\ )?DELAYED
""")
_DESCRIPTION = Pattern(r"""
    (?: \ (?:\[_+\]|COMMON|ORDINARY|CLASS\ [A-Z]|AMERICAN|DEPOSIT[AO]RY
              |SHARES?|UNITS?|ADSS?|WARRANTS?|RIGHTS?)(?![A-Z])
    ){0,8}
""")
_GOES_ON = Pattern(r"""
    [,;] | \ (?: [-+&$\d] | (?:AND|OR|PLUS|LESS|MINUS|NET|SUBJECT|WHICH|THAT|OF|TO|PER|WITH|IF\ ANY|BASED)\b
              | AS\ (?!A\ RESULT) | FOR\ (?!EXAMPLE)
              | EACH\ REP | IN\ (?!ADDITION) | CASH\ IN | APPROX )
""")
_WORKING = Pattern(r"\ \(+(?:APPROX[A-Z.]{0,7}\ |GROSS\ [A-Z ]{0,20})?[A-Z]{0,3}[$€£\d]")
_SHORTEST_SENTENCE = 15
_CAPITALISED_OPENER = Pattern(
    r"\ (?:The|This|These|Each|All|An?|If|On|In|No|For|OCC|Holders|Shareholders)\ [a-z]"
)

# The list.
_MARKER = Pattern(rf"(?<![^ ,;:]) (?: {ITEM_NUMBER} | \d\d?\.(?=\ (?:\$|\d+\ |CASH\ IN)) )")
_NOTE = Pattern(r"\b(?:PLEASE\ )?NOTES?\ ?(?::|-\ |THAT\b)")
_NEXT_ITEM = Pattern(r"[ ,;]+(?:(?:AND|PLUS|[-+&])\ )?")

# Missing tickers.
_NAMES_NO_COMPANY = Pattern(
    r"(?:\d|FRACTIONAL|\bAN?|NEW\)?)\ (?:COMMON|ORDINARY|CLASS|SHARE|UNIT|AD[SR]|AMERICAN)"
)
_FRACTION_KINDS = ("WARRANT", "RIGHT", "PREFERRED", "DEPOSITARY", "UNIT")
MADE_UP_SUFFIXES = {"warrant": "WS", "right": "RT"}
_SERIES = Pattern(r"(?:SERIES|CLASS|TRANCHE)\ (?P<letter>[A-Z])\b")


class ListedItem(Struct, frozen=True):
    """An item of a list. `component` is None if it was not understood, and `problem` then says why.

    `notes_start` is where the words after the component and its working begin.
    """

    component: Component | None
    start: int
    end: int
    problem: str = "An item of the deliverable was not understood."
    notes_start: int | None = None


def read_items(passage: Passage, start: int, end: int, known: Collection[str]) -> list[ListedItem]:
    """Read the items of a deliverable, numbered or not. `known` holds the memo's other tickers."""
    markers = list(_MARKER.finditer(passage.masked, start, end))
    note = _NOTE.search(passage.masked, start, end) if "NOTE" in passage.body[start:end] else None
    numbers = [int(marker[0].strip("().")) for marker in markers]
    later = [marker for marker in markers if note and marker.start() > note.start()]
    if note and 1 in numbers[len(markers) - len(later) :]:  # The note has a numbered list of its own.
        end = note.start()
        markers, numbers = markers[: -len(later)], numbers[: -len(later)]
    if len(markers) > limits.DELIVERABLE_ITEMS:
        return [
            ListedItem(
                None, start, end, f"The deliverable is past the limit of {limits.DELIVERABLE_ITEMS} items."
            )
        ]
    edges = [start, *(edge for marker in markers for edge in marker.span()), end]
    spans = list(pairwise(edges))[::2]
    items: list[ListedItem] = []
    if not _is_lead_in(passage, *spans[0], numbered=bool(markers)):
        items += _read_span(passage, *spans[0], known)
    # A converter may have lost the "1)", so the first number is one more than the items before it.
    first = len(items) + 1
    for span in spans[1:]:
        items += list(_read_span(passage, *span, known)) or [ListedItem(None, span[0] - 2, span[1])]
    if numbers != list(range(first, first + len(numbers))):
        items.append(ListedItem(None, start, end, "The numbering of the deliverable skips a number."))
    return items or [ListedItem(None, start, end)]


def with_tickers(passage: Passage, items: list[ListedItem], known: Sequence[str]) -> Reader[Deliverable]:
    """Fill in the tickers that items leave out, from those that the memo uses elsewhere."""
    parts = _apart_from_their_shares([item.component for item in items if item.component], known)
    named = [part.ticker for part in parts if isinstance(part, Security | PendingFraction) and part.ticker]
    spare = _distinct(
        [ticker for ticker in known if not any(same_security(ticker, other) for other in named)]
    )
    unnamed = [index for index, part in enumerate(parts) if isinstance(part, Security) and not part.ticker]
    if len(unnamed) == len(spare):
        for index, ticker in zip(unnamed, spare, strict=True):
            parts[index] = replace(parts[index], ticker=ticker)
        spare = []
    made_up = {} if spare else _made_up_tickers(parts)
    for index, ticker in made_up.items():
        parts[index] = replace(parts[index], ticker=ticker)
        yield FindingAt(TICKER_MADE_UP(ticker=ticker), (items[index].start, items[index].end))
    for index, part in enumerate(parts):
        if isinstance(part, PendingFraction):
            words = passage.body[items[index].start : items[index].end]
            parts[index] = replace(part, ticker=_fraction_ticker(part, words, parts, spare))
    return tuple(parts)


def _is_lead_in(passage: Passage, start: int, end: int, numbered: bool) -> bool:
    """Whether the words before "1)" only introduce the list: they have no figure."""
    words = passage.masked[start:end]
    return numbered and not A_NUMBER.search(words) and "CASH" not in words


def _read_span(passage: Passage, start: int, end: int, known: Collection[str]) -> Iterator[ListedItem]:
    """Read one numbered item, or several that have lost their numbers."""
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
        end = min(end, _next_sentence(passage, item, end))
        tail_end, following = _item_end(passage, item.end, end)
        if _hides_a_component(passage, item.component, item.end, tail_end):
            break
        if names_two_securities(passage, start, min(tail_end, sentence_end(body, item.end))):
            yield ListedItem(None, start, tail_end, "An item of the deliverable names two securities.")
            return
        yield ListedItem(
            _with_fee_or_delay(passage, item.component, item.end, tail_end),
            start,
            tail_end,
            notes_start=_notes_start(passage, item, tail_end),
        )
        start = following
    yield ListedItem(None, start, end)


def _next_sentence(passage: Passage, item: ComponentRead, stop: int) -> int:
    """Where a sentence of its own follows the item, with or without a full stop before it."""
    masked = passage.masked
    if stop - item.end < _SHORTEST_SENTENCE:
        return stop
    full_stop = sentence_end(masked, item.end)
    verb = FINITE_VERB.search(masked, item.end, stop)
    if verb and full_stop < verb.start():
        return full_stop
    if not verb and not (masked.startswith(".", full_stop) and full_stop <= stop):
        return stop
    reach = verb.start() if verb else full_stop - _SHORTEST_SENTENCE
    described = _DESCRIPTION.match(masked, item.end, stop)
    is_unknown = isinstance(item.component, Cash) and item.component.amount is None
    item_end = described.end() if described else item.end
    if item_end < reach and not (is_unknown or _GOES_ON.match(masked, item_end)):
        return item_end
    opener = _CAPITALISED_OPENER.search(passage.words, item.end, reach + 2)
    return opener.start() if opener and masked[opener.start()] != "_" else stop


def _item_end(passage: Passage, start: int, end: int) -> tuple[int, int]:
    """Where an item's last words end, and where an unnumbered item after it begins."""
    if start >= end:
        return end, end
    for separator in _NEXT_ITEM.finditer(passage.masked, start, min(end, start + 60)):
        words = passage.body[start : separator.start()]
        follows_closely = not words or words.endswith(("SHARES", "SHARE", "CASH", "UNITS", ")"))
        in_words = (
            passage.body.startswith("CASH", separator.end())
            and " LIEU" not in passage.body[separator.end() :][:12]
        )
        stands_apart = follows_closely and not in_words and not _LESS.search(words)
        if stands_apart and ITEM_OPENING.match(passage.body, separator.end(), end):
            return separator.start(), separator.end()
    return end, end


def _hides_a_component(passage: Passage, component: Component, start: int, end: int) -> bool:
    """Whether the words after an item name a further component, which would be lost."""
    if start >= end:
        return False
    tail = passage.masked[start:end]
    if sentence := _NEW_SENTENCE.search(tail):
        tail = tail[: sentence.start()]
    if isinstance(component, Cash) and component.amount is None:
        return bool(_BESIDE_UNKNOWN_CASH.search(tail))
    if isinstance(component, Cash) and tail.strip("[_] ") and FOREIGN_CURRENCY.search(tail):
        return True
    tail = _HARMLESS_FIGURE.sub("", A_DATE.sub("", tail))
    if not isinstance(component, Security):
        tail = _FEE.sub("", tail)
    return bool(
        _ANOTHER_COMPONENT.search(tail) or _HIDDEN_COMPONENT.search(_FEE.sub("", passage.body[start:end]))
    )


def _with_fee_or_delay(passage: Passage, component: Component, start: int, end: int) -> Component:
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


def _notes_start(passage: Passage, item: ComponentRead, stop: int) -> int:
    """Where the notes after an item begin.

    The brackets after cash hold its working, and all the words for an unknown sum describe it.
    """
    if not isinstance(item.component, Cash):
        return item.end
    if item.component.amount is None:
        return min(sentence_end(passage.masked, item.end), stop)
    has_working = passage.masked.startswith(" [_", item.end, stop) and _WORKING.match(passage.body, item.end)
    return passage.masked.index("]", item.end) + 1 if has_working else item.end


def _apart_from_their_shares(parts: list[Component], known: Sequence[str]) -> list[Component]:
    """Clear the ticker of warrants or rights that were given that of the shares.

    In "12 BRV Warrants" BRV is only the issuer; in brackets too, if the memo has a longer ticker.
    """
    shared = shared_ticker(tuple(parts))
    if not shared:
        return parts
    named = {part.ticker for part in parts if isinstance(part, Security)}
    has_its_own = any(ticker.startswith(shared) and ticker not in named for ticker in known)
    for index, part in enumerate(parts):
        if not isinstance(part, Security) or kind_of(part) not in MADE_UP_SUFFIXES:
            continue
        if part.ticker == shared and (has_its_own or not part.name):
            parts[index] = replace(part, ticker=None, name=part.name or shared)
    return parts


def _distinct(tickers: list[str]) -> list[str]:
    return [
        ticker
        for index, ticker in enumerate(tickers)
        if not any(same_security(ticker, earlier) for earlier in tickers[:index])
    ]


def _made_up_tickers(parts: list[Component]) -> dict[int, str]:
    """Tickers, by index, for warrants and rights that have none: the issuer's, with vendors' suffix."""
    unnamed = {
        index: part
        for index, part in enumerate(parts)
        if isinstance(part, Security) and not part.ticker and kind_of(part) in MADE_UP_SUFFIXES
    }
    tickers = {}
    for index, part in unnamed.items():
        if issuer := _issuer(part, parts):
            has_siblings = sum(kind_of(other) == kind_of(part) for other in unnamed.values()) > 1
            series = _SERIES.search(f"{part.name} {part.security_type}".upper()) if has_siblings else None
            ticker = f"{issuer} {MADE_UP_SUFFIXES[kind_of(part)]}"
            tickers[index] = f"{ticker} {series['letter']}" if series else ticker
    taken = [*tickers.values(), *(part.ticker for part in parts if isinstance(part, Security))]
    return {index: ticker for index, ticker in tickers.items() if taken.count(ticker) == 1}


def _issuer(security: Security, parts: list[Component]) -> str | None:
    """The ticker of the one company in the deliverable whose name or ticker opens this item's name."""
    name = _first_word(security.name)
    issuers = {
        part.ticker
        for part in parts
        if isinstance(part, Security) and part.ticker and kind_of(part) == "share"
        if name in ("", part.ticker, _first_word(part.name))
    }
    return issuers.pop() if len(issuers) == 1 else None


def _first_word(name: str | None) -> str:
    return (name or "").upper().removeprefix("THE ").partition(" ")[0].strip(",.")


def _fraction_ticker(
    fraction: PendingFraction, words: str, parts: list[Component], spare: list[str]
) -> str | None:
    """The ticker of a fraction, which may name its security by kind ("fractional warrants") or company."""
    securities = [part for part in parts if isinstance(part, Security) and part.ticker]
    kinds = [kind for kind in _FRACTION_KINDS if kind in words]
    of_kind = [
        part for part in securities if any(kind in (part.security_type or "").upper() for kind in kinds)
    ]
    if not of_kind and {"WARRANT", "RIGHT"}.intersection(kinds):
        # Rights or warrants, none of them whole: the shares' ticker is not theirs.
        own = fraction.ticker and not any(
            part.ticker == fraction.ticker and part.security_type for part in securities
        )
        if own or len(spare) == 1:
            return fraction.ticker if own else spare[0]
        suffix = MADE_UP_SUFFIXES["warrant" if "WARRANT" in kinds else "right"]
        return f"{fraction.ticker} {suffix}" if fraction.ticker and not spare else None
    if fraction.ticker:
        same = [part for part in of_kind + securities if same_security(part.ticker or "", fraction.ticker)]
        related = [part for part in of_kind if (part.ticker or "").startswith(fraction.ticker)]
        matches = related if len(related) == 1 and not set(same) & set(of_kind) else same
        return matches[0].ticker if matches else fraction.ticker
    by_name = [
        part for part in of_kind or securities if part.name and f" {part.name.upper().split()[0]}" in words
    ]
    nameless = securities if not spare and _NAMES_NO_COMPANY.search(words) else []
    for candidates in (by_name, of_kind, nameless):
        if len(candidates) == 1:
            return candidates[0].ticker
    return spare[0] if len(spare) == 1 else None
