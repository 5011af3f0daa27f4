"""Read a deliverable that was pasted from a memo: its list of items, or its pricing formula."""

from decimal import Decimal

from occadj.errors import InputError
from occadj.files.text import CleanText
from occadj.memo.claims import collect
from occadj.memo.fields.formulas import read_equations
from occadj.memo.parser import parse_text
from occadj.memo.passage import Passage
from occadj.model import Cash, Component, Deliverable, Security
from occadj.money import cents, exactly, trimmed
from occadj.snapshots import shares_of

# The least of a memo's form in which the parser reads a list of items, and checks the cash in it.
_FORM = """Subject: Pasted - Contract Adjustment
Option Symbol: {root}
Contract Adjustment
Effective Date: January 2, 2020
Option Symbol: {root} remains {root}
Strike Divisor: 1
Contract Multiplier: 1
New Deliverable Per Contract: {items}
Disclaimer
"""


def read_memo_items(text: str, root: str) -> Deliverable | None:
    """Read a memo's list of deliverable items. None unless the parser reads all of it, and it adds up."""
    items = text.rpartition("Per Contract:")[2]
    try:
        (memo, _), *others = parse_text(_FORM.format(root=root, items=items), "the deliverable")
    except InputError:
        return None
    is_sound = memo.status == "ok" and not memo.warnings and not others and len(memo.terms) == 1
    deliverable = memo.terms[0].deliverable if is_sound else None
    return deliverable if deliverable and _is_all_of(deliverable, items) else None


def _is_all_of(deliverable: Deliverable, items: str) -> bool:
    """Whether a list reads as a contract's: whole shares, and cash if it speaks of any.

    In a memo the formula would show what was missed. A pasted list has none.
    """
    counts = [part.quantity for part in deliverable if isinstance(part, Security)]
    lacks_cash = len(counts) == len(deliverable) and "cash" in items.lower()
    return not lacks_cash and all(count == int(count) for count in counts)


@exactly
def read_memo_formula(text: str, root: str, multiplier: Decimal) -> Deliverable | None:
    """Turn a root's pricing formula into what one contract delivers. None unless the text is just that."""
    text = text.replace("×", "x")
    clean = CleanText(f"{text if '=' in text else f'{root} = {text}'}\nDisclaimer\n", False)
    passage = Passage(clean, 0, len(clean.words))
    equations, _ = collect(read_equations(passage, [root]))
    if len(equations) != 1 or root not in equations[0].roots or equations[0].result is not None:
        return None
    equation = equations[0]
    rest = passage.body[: equation.start] + passage.body[equation.end :].removesuffix("DISCLAIMER")
    formula = equation.formula()
    if rest.strip(" .") or any(term.quote is not None or term.figure < 0 for term in equation.terms):
        return None
    parts: list[Component] = []
    for ticker, ratio in formula.coefficients.items():
        parts += shares_of(ticker, trimmed(ratio * multiplier))
    if formula.constant:
        cash = formula.constant * multiplier
        parts.append(Cash(amount=cents(cash) if cents(cash) == cash else trimmed(cash)))
    return tuple(parts) or None
