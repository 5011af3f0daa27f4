"""The two notes that are plain enough to apply: cash that is added, and a fee that is taken off."""

from msgspec import Struct
from msgspec.structs import replace

from occadj.claims.base import Span
from occadj.model import Cash, Deliverable
from occadj.money import ONE, cents
from occadj.parsing.notation import DOLLAR, NUMBER, to_decimal
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_AMOUNT = rf"{DOLLAR}(?P<amount>{NUMBER})"
_OPENING = r"(?:(?<=\.\ )|(?<=NOTE:\ ))"
_ADDED_CASH = Pattern(rf"""
    {_OPENING} THE\ (?:NEW\ |ADJUSTED\ )?DELIVERABLE\ (?:WILL\ )?ALSO\ INCLUDES?
    \ {_AMOUNT}(?:\ IN)?\ CASH\ PER\ CONTRACT\.
""")
_FEE_WORDS = r"(?:(?:ADS|ADR|DEPOSITARY|CANCELL?ATION|DIVIDEND)\ ){0,3}FEE"
_PER = r"PER\ (?:(?P<contract>CONTRACT)|SHARE|ADS)"
_TAKEN_OFF = r"WILL\ BE\ DEDUCTED\ FROM\ (?:THIS\ AMOUNT|THE\ (?:CASH\ )?DELIVERABLE|THE\ CASH\ AMOUNT)\."
_FEES = (
    Pattern(rf"{_OPENING} AN?\ {_AMOUNT}\ {_PER}\ {_FEE_WORDS}\ {_TAKEN_OFF}"),
    Pattern(rf"{_OPENING} AN?\ {_FEE_WORDS}\ OF\ {_AMOUNT}\ {_PER}\ {_TAKEN_OFF}"),
)


class Amendment(Struct, frozen=True):
    deliverable: Deliverable
    span: Span


def read_amendment(passage: Passage, deliverable: Deliverable) -> Amendment | None:
    """None, too, where the deliverable might show the amount already."""
    body = passage.body
    cash = [part for part in deliverable if isinstance(part, Cash)]
    if not cash and "ALSO INCLUDE" in body and (added := _ADDED_CASH.search(body)):
        return Amendment((*deliverable, Cash(amount=to_decimal(added["amount"]))), added.span())
    if len(cash) != 1 or "BE DEDUCTED FROM" not in body:
        return None
    found = next(filter(None, (pattern.search(body) for pattern in _FEES)), None)
    shares = cash[0].extension.shares if cash[0].extension else None
    may_be_off_already = cash[0].less_fees or (found is not None and body.count(found["amount"]) > 1)
    if not found or not shares or may_be_off_already:
        return None
    fee = cents(to_decimal(found["amount"]) * (ONE if found["contract"] else shares))
    net = replace(cash[0], fee=fee, less_fees=True)
    return Amendment(tuple(net if part is cash[0] else part for part in deliverable), found.span())
