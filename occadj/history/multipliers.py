"""The multiplier of terms that do not state one."""

from decimal import Decimal

from msgspec.structs import replace

from occadj.deliverables import derive_formula
from occadj.history.entries import origin_of
from occadj.history.periods import Period, Remark
from occadj.model import Cash, Notice, Security, Terms
from occadj.money import HUNDRED
from occadj.symbols.roots import stem
from occadj.symbols.tickers import squeezed

_DOUBTED = "multiplier_assumed"


def with_multiplier(period: Period, earlier: Period | None) -> Period:
    """A silent source leaves the multiplier as the positions had it; else it is taken to be 100.

    A statement does not say what changed, so for it even the earlier multiplier is only assumed.
    """
    terms, memo = period.terms, period.source.memo
    if earlier and earlier.terms.multiplier and not earlier.is_standard:
        still_assumed = memo is None or "multiplier" in earlier.terms.assumed
        terms = _at(terms, earlier.terms.multiplier, still_assumed)
    reason = _speaks_against(terms, earlier if memo else None)
    if reason is None:
        inherited = [each for each in earlier.remarks if each.notice.code == _DOUBTED] if earlier else []
        return replace(period, terms=terms, remarks=(*period.remarks, *inherited))
    way_out = "Add the root's earlier memo, or state" if memo else "State"
    message = (
        f"No multiplier is stated, and {terms.multiplier} is assumed; but {reason}. "
        f"{way_out} the terms with --deliverable and --multiplier."
    )
    return replace(period, terms=terms, remarks=(*period.remarks, Remark(Notice(_DOUBTED, message), "doubt")))


def with_stated_multiplier(period: Period, multiplier: Decimal | None) -> Period:
    """A statement that agrees with a period gives it the multiplier that it lacked."""
    if multiplier is None or "multiplier" not in period.terms.assumed:
        return period
    remarks = tuple(each for each in period.remarks if each.notice.code != _DOUBTED)
    return replace(period, terms=_at(period.terms, multiplier, assumed=False), remarks=remarks)


def _at(terms: Terms, multiplier: Decimal, assumed: bool) -> Terms:
    derived = terms.formula and not terms.formula.stated
    return replace(
        terms,
        multiplier=multiplier,
        formula=derive_formula(terms.deliverable, multiplier) if derived else terms.formula,
        assumed=tuple(name for name in terms.assumed if assumed or name != "multiplier"),
    )


def _speaks_against(terms: Terms, earlier: Period | None) -> str | None:
    """An odd split raises the multiplier with the shares."""
    if terms.strike_divisor not in (None, terms.contract_multiplier):
        return f"strikes divided by {terms.strike_divisor} suggest another"
    if "multiplier" not in terms.assumed or (earlier and _explains_the_count(earlier)):
        return None
    parts = terms.deliverable or ()
    for part in parts:
        if isinstance(part, Cash) and part.extension and part.extension.shares > HUNDRED:
            return f"the cash is worked out × {part.extension.shares}, which may be the multiplier"
    if len(parts) == 1 and isinstance(parts[0], Security) and _is_more_of_its_own(parts[0], terms):
        return f"{parts[0].quantity} {parts[0].ticker} alone looks like a split with that multiplier"
    return None


def _explains_the_count(earlier: Period) -> bool:
    """The earlier memo was as silent, and nothing spoke against 100 there."""
    doubted = any(remark.notice.code == _DOUBTED for remark in earlier.remarks)
    return earlier.source.memo is not None and not doubted and not _is_ordinary_count(earlier.terms)


def _is_ordinary_count(terms: Terms) -> bool:
    return all(part.quantity <= HUNDRED for part in terms.deliverable or () if isinstance(part, Security))


def _is_more_of_its_own(part: Security, terms: Terms) -> bool:
    proved = terms.formula is not None and terms.formula.stated
    own = squeezed(part.ticker or "") == stem(origin_of(terms) or "")
    more = part.quantity > HUNDRED and part.quantity != terms.multiplier
    return own and more and not proved
