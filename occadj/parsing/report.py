"""Put claims and findings into the words of a result: its warnings, and its evidence."""

from collections.abc import Iterable
from decimal import Decimal

from occadj import limits
from occadj.claims.base import NOWHERE, Claim, Cut, Gap, Remark, Value
from occadj.deliverables import describe_component, describe_deliverable, describe_formula
from occadj.errors import LimitError, excerpt
from occadj.model import ENDS_EARLY, UNREAD, Cash, Check, Evidence, Formula, Notice, PendingFraction, Security
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_OVERSIZED = Pattern(rf"(?<![\d.]) \d(?:,?\d){{{limits.WHOLE_DIGITS}}} | \.\d{{{limits.DECIMAL_PLACES + 1}}}")
_LAST_WORDS = 80
Fault = Cut | Gap | Remark


def warnings_of(
    passage: Passage, claims: list[Claim], findings: Iterable[Claim | Check]
) -> tuple[Notice, ...]:
    """That a text is cut short comes first, since the other faults may only follow from it."""
    faults = [each for each in (*claims, *findings) if isinstance(each, Fault)]
    if not faults:
        return ()
    warnings = [_notice(passage, each) for each in faults if not isinstance(each, Cut)]
    cuts = [each for each in faults if isinstance(each, Cut)]
    if not cuts and _stops_too_soon(passage, claims):
        cuts = [Cut("memo", (max(len(passage.body) - _LAST_WORDS, 0), len(passage.body)))]
    return tuple(dict.fromkeys([*(_notice(passage, cut) for cut in cuts[:1]), *warnings]))


def _stops_too_soon(passage: Passage, claims: list[Claim]) -> bool:
    """The text ends early, and something was not found at all, or was not understood at its very end."""
    ends_early = any(isinstance(each, Remark) and each.code == ENDS_EARLY for each in claims)
    gaps = [each.span for each in claims if isinstance(each, Gap)]
    return ends_early and any(span == NOWHERE or passage.reaches_end(span[1]) for span in gaps)


def _notice(passage: Passage, fault: Fault) -> Notice:
    words = passage.quote(fault.span) or None
    if isinstance(fault, Cut):
        return Notice(UNREAD, f"The text is cut short: it ends inside the {fault.part}.", words)
    return Notice(fault.code if isinstance(fault, Remark) else UNREAD, fault.message, words)


def evidence_of(passage: Passage, values: Iterable[Value]) -> tuple[Evidence, ...]:
    evidence = []
    for each in values:
        line, page = passage.locate(each.span[0])
        text = passage.quote(each.span)
        evidence.append(Evidence(field=each.field, value=_shown(each), text=text, line=line, page=page))
    return tuple(sorted(dict.fromkeys(evidence), key=lambda cited: (cited.page or 0, cited.line)))


def _shown(claim: Value) -> str:
    match claim.value:
        case None:
            return "null"
        case Decimal() as figure:
            return f"{figure:f}"
        case Formula() as formula:
            return describe_formula(formula)
        case Security() | Cash() | PendingFraction() as component:
            return describe_component(component)
        case tuple() as deliverable:
            return describe_deliverable(deliverable)
        case other:
            return str(other)


def refuse_oversized_numbers(warnings: Iterable[Notice], name: str) -> None:
    for warning in warnings:
        if warning.code == UNREAD and (found := _OVERSIZED.search(warning.text or "")):
            number = (warning.text or "")[found.start() :].split()[0]
            raise LimitError(
                f"{name}: the number {excerpt(number, 30)} is past the limit of {limits.WHOLE_DIGITS} digits "
                f"and {limits.DECIMAL_PLACES} decimal places. Check the text against OCC's PDF."
            )
