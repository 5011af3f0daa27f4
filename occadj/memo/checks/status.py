"""Derive a memo's status, and check a memo again after a user has corrected its JSON."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from occadj.deliverables import derive_formula, shared_ticker
from occadj.findings import UNREAD, Finding, warnings_of
from occadj.memo.checks.arithmetic import CHECK_NAMES, check_terms
from occadj.model import Cash, Check, Memo, Notice, Status, Terms
from occadj.money import exactly


def status_of(terms: Sequence[Terms], checks: Sequence[Check], warnings: Sequence[Notice]) -> Status:
    """`conflict` if a check failed, else `partial` if something is unread, else `ok` or `no_terms`."""
    if not all(check.passed for check in checks):
        return "conflict"
    if any(warning.code == UNREAD.name for warning in warnings):
        return "partial"
    return "ok" if terms else "no_terms"


@exactly
def recheck(memo: Memo) -> Memo:
    """Run the arithmetic again on saved JSON.

    The prose is no longer loaded, so findings that came from it stay until the user, having looked at the
    memo, sets the status to `ok`.
    """
    terms = tuple(_rederived(each, memo.flagged) for each in memo.terms)
    fresh = list(dict.fromkeys(check_terms(terms)))
    kept = [
        check for check in memo.checks if check.name not in CHECK_NAMES and (check.passed or memo.flagged)
    ]
    checks = memo.checks if set(memo.checks) == {*fresh, *kept} else (*fresh, *kept)
    warnings = [warning for warning in memo.warnings if warning.code != UNREAD.name or memo.flagged]
    if not any(warning.code == UNREAD.name for warning in warnings):
        warnings += warnings_of(_unread_in_json(memo, terms))
    return replace(
        memo, terms=terms, checks=checks, warnings=tuple(warnings), status=status_of(terms, checks, warnings)
    )


def _rederived(terms: Terms, flagged: bool) -> Terms:
    """The terms with an unprinted formula derived anew from the deliverable, if that can be trusted."""
    if shared_ticker(terms.deliverable or ()):
        return replace(terms, formula=None)
    keeps_its_formula = terms.formula.stated if terms.formula else flagged
    if keeps_its_formula:
        return terms
    return replace(terms, formula=derive_formula(terms.deliverable, terms.multiplier))


def _unread_in_json(memo: Memo, terms: Sequence[Terms]) -> Iterator[Finding]:
    """What keeps saved JSON `partial`: its own status, a null, or a ticker with two meanings."""
    if memo.status == "partial" or (memo.status == "conflict" and all(check.passed for check in memo.checks)):
        yield UNREAD(what=f'The JSON is marked {memo.status}. Once it is corrected, set "status" to "ok".')
    for each in terms:
        unnamed = any(not isinstance(part, Cash) and not part.ticker for part in each.deliverable or ())
        if each.deliverable is None or each.multiplier is None or unnamed:
            yield UNREAD(what=f"The deliverable, a ticker or the multiplier of {each.symbol} is null.")
        elif ticker := shared_ticker(each.deliverable):
            yield UNREAD(what=f"{ticker} is given as the ticker of two kinds of security.")
