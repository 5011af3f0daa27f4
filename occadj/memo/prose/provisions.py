"""Read one-sentence provisions: acceleration, added cash or fees, delays, rounding, worthless shares."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.claims import Consumed, FindingAt, NewExpiration, Reader, Span, ValueRead, cut_short, unread
from occadj.memo.form.blocks import product_named
from occadj.memo.notation import (
    A_DATE,
    DATE,
    DOLLAR,
    NUMBER,
    sentence_end,
    sentence_start,
    to_date,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import Cash, Deliverable, Product, SymbolChange
from occadj.money import CENT, ONE, cents, quotient
from occadj.patterns import MONTH_NAMES, Match, Pattern, any_of
from occadj.symbols.roots import looks_adjusted

# Acceleration.
_LONGEST_DATE = max(map(len, MONTH_NAMES)) + len(" 30, 2020")
_CUTOFF = Pattern(rf"DATES\ ARE\ AFTER\ (?P<day>{DATE})")
_ADVANCED = Pattern(
    r"(?:ADVANCED|ACCELERATED)\ TO\ (?:[A-Z]{3,6}DAY,?\ )? | NEW\ (?:EXPIRATION|MATURITY)\ DATE:?\ ?"
)

# Notes that add cash or deduct a fee.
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

# Delayed settlement.
_WILL_DELAY = Pattern(r"WILL\ (?:ALSO\ |CONTINUE\ TO\ )?DELAY\ (?:THE\ )?(?:[A-Z/ ]{0,25}?SETTLEMENT\b)?")
_WILL_BE_DELAYED = Pattern(r"""
    \ (?:WILL\ (?:BE|REMAIN|CONTINUE\ TO\ BE)|REMAINS?|CONTINUES?\ TO\ BE|IS|ARE)
    \ (?:SUBJECT\ TO\ )?DELAYED
""")
_OF_A_DELIVERY = Pattern(r"SETTLE | DELIVER | COMPONENT | PORTION | EXERCISE | LIEU")
_IF = Pattern(r"\bIF\ (?:THE|IT|AN?)\ [^,]{1,200},\ (?:THEN\ )?[^,]{0,120}$ | ^IF\ ")
_MOST_DELAYS = 20
_UNTIL = Pattern(r"\ (?:UNTIL|PENDING|WHILE|BECAUSE)\b")

# Rounding of strikes.
_STEPS = {
    "PENNY": CENT,
    "CENT": CENT,
    "NICKEL": Decimal("0.05"),
    "DIME": Decimal("0.1"),
    "SIXTEENTH": Decimal("0.0625"),
    "EIGHTH": Decimal("0.125"),
    "QUARTER": Decimal("0.25"),
    "HALF": Decimal("0.5"),
    "DOLLAR": ONE,
    "POINT": ONE,
}
_ROUNDED = Pattern(r"""
    ROUND(?<!\wROUND)(?:ED|ING|S)?\b(?![- ]LOT) (?P<one_way>\ (?:UP|DOWN)(?:WARDS?)?\b(?!\ OR\ ))?
    | TO\ THE(?=\ NEAREST)
""")
_STEP = Pattern(rf"""
    (?:\ [A-Z]{{1,12}},?){{0,6}}?\ (?:NEAREST|CLOSEST|TO|IN)
    \ (?:WHOLE\ |FULL\ |ONE[- ]|AN?\ |THE\ (?!NEAR|CLOS)|MULTIPLE\ OF\ )?
    (?: \$?1/(?P<parts>[1-9]\d{{0,2}})(?!\d) | (?P<places>TWO|2)\ DECIMAL | (?P<cents>{NUMBER})\ CENTS
      | (?:{DOLLAR})?(?P<figure>{NUMBER})(?![/\w]|\ DECIMAL) | (?P<word>{any_of(*_STEPS)})S?\b )
""")
_NAMES_A_STEP = Pattern(r"[A-Z ]{0,30}(?:NEAREST|NEXT|\d)")
_WHAT_IS_ROUNDED = Pattern(r"""
    (?P<strikes>STRIKE|EXERCISE\ PRICE) | SETTLEMENT\ PRICE | FRACTION | SHARES | WARRANT | RIGHTS | CASH\ IN
""")
_MOST_ROUNDINGS = 20

# Worthless shares.
_WORTHLESS = Pattern(r"NO\ LONGER\ CALL\ FOR\ (?:THE\ )?DELIVERY")
_WHOLE_STRIKE = Pattern(r"(?:FULL|ENTIRE)\ (?:AGGREGATE\ )?(?:STRIKE|EXERCISE) | WORTHLESS | CANCELL?ED")
_OTHER_PARTS = Pattern(r"\b2\)\ | COMPONENT | REMAINING | CONTINUE\ TO\ (?!SETTLE)")


class Amendment(Struct, frozen=True):
    """A deliverable with a note applied to it, and the span of the note."""

    deliverable: Deliverable
    span: Span


def read_acceleration(passage: Passage) -> Reader[dict[Product, datetime.date]]:
    """The date to which each product's expirations are accelerated."""
    body = passage.body
    days: dict[Product, datetime.date] = {}
    if not any(cue in body for cue in ("ADVANCED TO", "ACCELERATED TO", "NEW EXPIRATION", "NEW MATURITY")):
        return days
    for cue in _ADVANCED.finditer(body):
        dated = A_DATE.match(body, cue.end())
        day = to_date(dated[0]) if dated and not passage.may_be_cut_at(dated.end()) else None
        if dated is None or day is None:
            if passage.reaches_end(cue.end() + _LONGEST_DATE) or dated:
                yield unread("The new expiration date was not read.", (cue.start(), cue.end() + 30))
            continue
        span = cue.start(), dated.end()
        sentence = body[sentence_start(body, cue.start()) : cue.end()]
        product = "future" if "MATURITY" in cue[0] else product_named(sentence) or "option"
        cutoff = _CUTOFF.search(sentence)
        yield NewExpiration(product, day, to_date(cutoff["day"]) if cutoff else None, span)
        if product not in days:
            days[product] = day
            yield ValueRead("accelerated_to", day, span)
    return days


def read_amendment(passage: Passage, deliverable: Deliverable) -> Amendment | None:
    """Apply a note that adds cash or deducts a fee; None if the deliverable might show it already."""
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


def read_delays(passage: Passage, deliverable_spans: list[Span]) -> Iterator[Span]:
    """The span of what each sentence delays. Delays in the past tense are over."""
    body = passage.body
    for found in islice(_WILL_DELAY.finditer(body), _MOST_DELAYS):
        end = sentence_end(body, found.end())
        until = _UNTIL.search(body, found.end(), end)
        is_conditional = _IF.search(body[sentence_start(body, found.start()) : found.start()])
        if not is_conditional and (
            _OF_A_DELIVERY.search(body, found.start(), end) or passage.reaches_end(end)
        ):
            yield found.end(), until.start() if until else end
    for found in islice(_WILL_BE_DELAYED.finditer(body), _MOST_DELAYS):
        start = sentence_start(body, found.start(), longest=160)
        start = max(start, body.rfind(":", start, found.start()) + 1)
        # In brackets after an item, the words are about that item alone, and were read with it.
        aside = passage.masked[found.start()] == "_"
        in_an_item = any(
            first <= found.start() < last and (aside or start <= first) for first, last in deliverable_spans
        )
        of_a_delivery = _OF_A_DELIVERY.search(body, start, found.end() + len(" SETTLEMENT"))
        if of_a_delivery and not _IF.search(body[start : found.start()]) and not in_an_item:
            yield start, found.start()


def read_strike_rounding(passage: Passage) -> Reader[Decimal | None]:
    """The step to which new strikes are rounded; None for the usual cent."""
    body = passage.body
    if "ROUND" not in body and "NEAREST" not in body:
        return None
    steps: list[Decimal] = []
    read_to = 0
    for found in islice(_ROUNDED.finditer(body), _MOST_ROUNDINGS):
        if found.start() < read_to:
            continue
        start = sentence_start(body, found.start())
        named = list(_WHAT_IS_ROUNDED.finditer(body, start, found.start()))
        if not named or not named[-1]["strikes"] or " NOT " in body[found.start() - 8 : found.start()]:
            continue
        stated = _STEP.match(body, found.end())
        read_to = stated.end() if stated else found.end()
        step = _step(stated) if stated else None
        if not (step or found["one_way"] or _NAMES_A_STEP.match(body, found.end())):
            continue
        if not stated or not step or found["one_way"]:
            span = named[-1].start(), sentence_end(body, found.end(), 80)
            yield unread("How the strikes are rounded was not understood.", span)
            continue
        span = found.start(), stated.end()
        yield ValueRead("strike_rounding", step, span)
        if steps and step not in steps:
            yield unread("The strikes are rounded in more than one way.", span)
        steps.append(step)
    return next((step for step in steps if step != CENT), None)


def worthless_sentence(passage: Passage) -> Reader[Span | None]:
    """Find the sentence which says that the options no longer deliver anything."""
    body = passage.body
    found = _WORTHLESS.search(body) if "NO LONGER" in body else None
    if not found or not _WHOLE_STRIKE.search(body):
        return None
    start, end = sentence_start(body, found.start()), sentence_end(body, found.end())
    yield ValueRead("deliverable", "nothing", (start, end))
    yield Consumed((max(start, body.rfind(":", 0, found.start())), end))
    if passage.reaches_end(end):
        yield cut_short("deliverable, which may go on", (start, end))
    return start, end


def flag_other_components(passage: Passage, changes: list[SymbolChange]) -> Iterator[FindingAt]:
    """Flag worthless shares under an adjusted root that may still deliver other components."""
    if any(
        change.product == "option" and looks_adjusted(change.symbol or "?") for change in changes
    ) and _OTHER_PARTS.search(passage.body):
        yield unread("Whether anything else is still delivered was not read.")


def _step(stated: Match) -> Decimal:
    if stated["parts"]:
        return quotient(ONE, Decimal(stated["parts"]))
    if stated["cents"]:
        return to_decimal(stated["cents"]) * CENT
    return to_decimal(stated["figure"]) if stated["figure"] else _STEPS.get(stated["word"], CENT)
