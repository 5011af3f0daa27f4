"""The words after an item of a deliverable: a fee, a delay, a hidden component, or a new sentence."""

from msgspec.structs import replace

from occadj.model import Cash, Component, Security
from occadj.parsing.notation import (
    A_DATE,
    DOLLAR,
    FINITE_VERB,
    FOREIGN_CURRENCY,
    NUMBER,
    sentence_end,
    to_decimal,
)
from occadj.parsing.passage import Passage
from occadj.parsing.values.components import Item
from occadj.patterns import Pattern

_NEW_SENTENCE = Pattern(r"\.\ (?=THE|THIS|IF|ONCE|ANY|NO\b|IT\b|ALL|OCC|UNTIL|CASH\ WILL|NOW\b)")
_FEE = Pattern(rf"""
    (?:LESS|MINUS|NET\ OF)\ (?:[A-Z ]{{0,50}}\ )? {DOLLAR}(?P<fee>{NUMBER})
    (?P<each>[A-Z ]{{0,40}}\ PER\ (?!CONTRACT))?
""")
LESS = Pattern(r"\b(?:LESS|MINUS|NET\ OF)\b")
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


def next_sentence(passage: Passage, item: Item, stop: int) -> int:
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


def remarks_start(passage: Passage, item: Item, stop: int) -> int:
    """The brackets after cash hold its working, and all the words for an unknown sum describe it."""
    if not isinstance(item.component, Cash):
        return item.end
    if item.component.amount is None:
        return min(sentence_end(passage.masked, item.end), stop)
    has_working = passage.masked.startswith(" [_", item.end, stop) and _WORKING.match(passage.body, item.end)
    return passage.masked.index("]", item.end) + 1 if has_working else item.end


def hides_a_component(passage: Passage, component: Component, start: int, end: int) -> bool:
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


def qualified(passage: Passage, component: Component, start: int, end: int) -> Component:
    """Apply the words after an item: a fee, or delayed settlement."""
    sentence = _NEW_SENTENCE.search(passage.masked, start, end) if start < end else None
    end = sentence.start() if sentence else end
    tail = passage.body[start:end]
    if "DELAYED" in tail and _DELAYED.search(tail):
        component = replace(component, delayed=True)
    if isinstance(component, Security) or not tail or not LESS.search(tail):
        return component
    # A fee in brackets explains the amount; one after it is still to be taken off.
    fee = _FEE.search(passage.masked, start, end) if isinstance(component, Cash) else _FEE.search(tail)
    amount = to_decimal(fee["fee"]) if fee and not fee["each"] else None
    if isinstance(component, Cash):
        return replace(component, fee=amount, less_fees=bool(LESS.search(passage.masked, start, end)))
    return replace(component, fee=amount)
