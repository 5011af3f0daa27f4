"""Make a check from a figure as printed and the same figure as recomputed."""

from collections.abc import Iterable
from decimal import Decimal

from occadj.model import Check
from occadj.money import dollars


def plain(value: Decimal) -> str:
    """The number with all its places, and no exponent."""
    return f"{value:f}"


def compare(name: str, what: str, printed: str, recomputed: str, passed: bool | None = None) -> Check:
    """Make the check `name` of the figure `what`. Unless `passed` says, the two sides must be equal."""
    if passed is None:
        passed = printed == recomputed
    verdict = "agrees with" if passed else "but the rest of the memo gives"
    detail = f"{what}: {printed}" if printed == recomputed else f"{what}: {printed} {verdict} {recomputed}"
    return Check(name=name, passed=passed, detail=detail, printed=printed, recomputed=recomputed)


def compare_dollars(name: str, what: str, printed: Decimal, recomputed: Decimal) -> Check:
    """Make a check that two dollar amounts are equal."""
    return compare(name, what, dollars(printed), dollars(recomputed), passed=printed == recomputed)


def nearest(target: Decimal, candidates: Iterable[Decimal]) -> Decimal:
    """Of several figures in a memo, the one that most likely restates `target`."""
    return min(candidates, key=lambda candidate: abs(candidate - target))
