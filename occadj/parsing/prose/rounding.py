"""The step to which new strikes are rounded, wherever the memo says it: "to the nearest 1/8"."""

from decimal import Decimal
from itertools import islice

from occadj.claims.base import Gap, Reader, Value
from occadj.money import CENT, ONE, quotient
from occadj.parsing.notation import DOLLAR, NUMBER, sentence_end, sentence_start, to_decimal
from occadj.parsing.passage import Passage
from occadj.patterns import Match, Pattern, any_of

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
_MOST_STATEMENTS = 20


def read_strike_rounding(passage: Passage) -> Reader[Decimal | None]:
    """None is the usual cent."""
    body = passage.body
    steps: list[Decimal] = []
    read_to = 0
    for found in (
        islice(_ROUNDED.finditer(body), _MOST_STATEMENTS) if "ROUND" in body or "NEAREST" in body else ()
    ):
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
            yield Gap("How the strikes are rounded was not understood.", span)
            continue
        span = found.start(), stated.end()
        yield Value("strike_rounding", step, span)
        if steps and step not in steps:
            yield Gap("The strikes are rounded in more than one way.", span)
        steps.append(step)
    return next((step for step in steps if step != CENT), None)


def _step(stated: Match) -> Decimal:
    if stated["parts"]:
        return quotient(ONE, Decimal(stated["parts"]))
    if stated["cents"]:
        return to_decimal(stated["cents"]) * CENT
    return to_decimal(stated["figure"]) if stated["figure"] else _STEPS.get(stated["word"], CENT)
