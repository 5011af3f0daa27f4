"""Put claims and findings into the words of a result: its warnings, and its evidence."""

from collections.abc import Iterable
from decimal import Decimal

from occadj import limits
from occadj.claims import Claim, Cut, Gap, Remark, Value
from occadj.deliverables import describe_component, describe_deliverable, describe_formula
from occadj.errors import LimitError, excerpt
from occadj.model import UNREAD, Cash, Check, Evidence, Formula, Notice, PendingFraction, Security
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_OVERSIZED = Pattern(rf"(?<![\d.]) \d(?:,?\d){{{limits.WHOLE_DIGITS}}} | \.\d{{{limits.DECIMAL_PLACES + 1}}}")


def warnings_of(passage: Passage, findings: Iterable[Claim | Check]) -> tuple[Notice, ...]:
    warnings = []
    cut = False
    for each in findings:
        if isinstance(each, Cut) and not (cut and each.part == "terms"):
            cut = True
            warnings.append(
                Notice(UNREAD, f"The text ends inside the {each.part}.", passage.quote(each.span) or None)
            )
        elif isinstance(each, Gap | Remark):
            code = each.code if isinstance(each, Remark) else UNREAD
            warnings.append(Notice(code, each.message, passage.quote(each.span) or None))
    return tuple(dict.fromkeys(warnings))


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
