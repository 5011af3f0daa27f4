"""Lay the adjustments of one root out as periods, end to end, each with its terms and multiplier."""

import datetime
from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj import findings
from occadj.contracts.answers import TermsSource
from occadj.deliverables import (
    derive_formula,
    has_delayed_shares,
    has_undetermined_cash,
    tickers_of,
    total_cash,
    whole_shares,
)
from occadj.findings import Finding
from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    ContractAdjustment,
    findings_about,
    old_root_of,
    only_renames,
)
from occadj.model import Cash, Formula, Memo, PendingFraction, Security, Terms
from occadj.money import HUNDRED, ONE
from occadj.symbols.roots import is_flex, looks_adjusted, root_ticker, standard_contract
from occadj.symbols.tickers import compact_ticker

ONE_DAY = datetime.timedelta(days=1)


class PeriodLink(Struct, frozen=True):
    """Points to a neighbouring period, which may be another root's, by one of its days."""

    root: str
    day: datetime.date


class RootChange(Struct, frozen=True):
    """The date on which a root's positions moved to a new root. Unless `relisted`, the old root is gone."""

    memo: Memo
    new_root: str | None
    day: datetime.date
    relisted: bool


class TermsPeriod(Struct, frozen=True, kw_only=True):
    """The days on which one root had one set of terms. An open end is `LATEST`.

    `before` is where its positions came from, and `after` where they go. On the `confirmed` days a snapshot
    gave the same terms, which shows that no memo was missing up to then.
    """

    root: str
    first_day: datetime.date
    last_day: datetime.date = LATEST
    terms: Terms
    source: TermsSource
    known_on: datetime.date | None = None
    before: PeriodLink | None = None
    after: PeriodLink | None = None
    findings: tuple[Finding, ...] = ()
    confirmed: tuple[datetime.date, ...] = ()
    adjustment: ContractAdjustment | None = None

    def covers(self, day: datetime.date) -> bool:
        """Whether a day lies in the period."""
        return self.first_day <= day <= self.last_day

    def with_findings(self, more: Iterable[Finding]) -> "TermsPeriod":
        """The period with more findings."""
        return replace(self, findings=(*self.findings, *more))

    @property
    def is_standard(self) -> bool:
        """Whether no source gives terms, so that the standard contract is assumed."""
        return self.source.kind == "standard"

    @property
    def is_determination(self) -> bool:
        """Whether it only fills in cash that the period before left open."""
        return self.adjustment is not None and self.adjustment.is_determination

    @property
    def to_review(self) -> list[Finding]:
        """The findings that need review, and all that is said of a memo that needs it."""
        memo = self.source.memo
        of_the_memo = findings_about(memo) if memo and memo.flagged else []
        return [each for each in self.findings if each.needs_review or each in of_the_memo]


def awaits_determination(terms: Terms) -> bool:
    """Whether a later memo has still to determine cash, or to release shares."""
    return has_undetermined_cash(terms) or has_delayed_shares(terms)


def day_before(day: datetime.date) -> datetime.date:
    """The day before, or `EARLIEST` itself."""
    return day if day == EARLIEST else day - ONE_DAY


def lay_out(
    root: str, adjustments: Sequence[ContractAdjustment], changes: list[RootChange], sample: bool
) -> list[TermsPeriod]:
    """Turn a root's adjustments into periods. An ordinary root is standard where no memo gives it terms."""
    ordinary = not looks_adjusted(root) and all(each.terms.product == "option" for each in adjustments)
    own = [each for each in adjustments if each.terms.symbol == root]
    periods = [standard_period(root, EARLIEST)] if ordinary else []
    current = periods[0] if ordinary else None
    steps: list[ContractAdjustment | RootChange] = [*own, *changes]
    for step in sorted(steps, key=lambda each: _order_in_the_day(each, ordinary)):
        if isinstance(step, RootChange):
            if current:
                end_last_period(periods, step.day, link_to(step))
            current = standard_period(root, step.day) if ordinary else None
        elif current and _outranks(current, step):
            continue
        else:
            following = memo_period(step, sample, _first_day(step, current))
            if current and step.is_determination and not step.terms.shares_settle_on:
                terms = replace(step.terms, shares_settle_on=current.terms.shares_settle_on)
                following = replace(following, terms=terms)
            keeps_root = step.terms.previous_symbol is None
            if current:
                after = PeriodLink(root, following.first_day) if keeps_root else None
                end_last_period(periods, following.first_day, after)
            elif keeps_root:
                following = replace(following, before=None)
            current = following
        if current:
            periods.append(current)
    return periods


def link_to(change: RootChange) -> PeriodLink | None:
    """Point to the first period of the new root."""
    return PeriodLink(change.new_root, change.day) if change.new_root else None


def end_last_period(periods: list[TermsPeriod], day: datetime.date, after: PeriodLink | None) -> None:
    """End the last period before a day. One that would have no day left is dropped."""
    last = periods.pop()
    if last.first_day < day:
        periods.append(replace(last, last_day=day_before(day), after=after))


def _order_in_the_day(
    step: ContractAdjustment | RootChange, ordinary: bool
) -> tuple[datetime.date, int, object]:
    """Sort the steps of one morning, which may free a root and fill it again with other positions."""
    if isinstance(step, RootChange):
        return step.day, 1, ()
    return step.start, 2 if ordinary or step.terms.previous_symbol else 0, step.issued


def _outranks(current: TermsPeriod, adjustment: ContractAdjustment) -> bool:
    """Whether the current terms stay, because they were fully read and the new ones were not."""
    return adjustment.memo.flagged and not current.is_standard and not current.source.flagged


def _first_day(adjustment: ContractAdjustment, current: TermsPeriod | None) -> datetime.date:
    """The first day of new terms. What is open stays so until its memo is issued, whatever date it gives."""
    if adjustment.is_determination and current and awaits_determination(current.terms):
        return max(adjustment.start, adjustment.issued.date)
    return max(adjustment.start, current.first_day) if current else adjustment.start


def memo_period(adjustment: ContractAdjustment, sample: bool, first_day: datetime.date) -> TermsPeriod:
    """The open-ended period that an adjustment begins."""
    memo, terms, old_root = adjustment.memo, adjustment.terms, adjustment.old_root
    found = [*findings_about(memo), *adjustment.findings]
    if memo.anticipated:
        found.append(findings.ANTICIPATED_TERMS())
    if terms.accelerated_to:
        found.append(findings.ACCELERATED(date=terms.accelerated_to))
    return TermsPeriod(
        root=terms.symbol or "",
        first_day=first_day,
        terms=terms,
        source=TermsSource("sample" if sample else "memo", memo),
        known_on=memo.date,
        before=PeriodLink(old_root, day_before(first_day)) if old_root and first_day > EARLIEST else None,
        findings=tuple(found),
        adjustment=adjustment,
    )


def standard_period(root: str, first_day: datetime.date) -> TermsPeriod:
    """An open-ended period of the standard contract."""
    contract = standard_contract(root)
    terms = Terms(
        symbol=root,
        multiplier=contract.multiplier,
        assumed=("deliverable", "multiplier"),
        deliverable=(Security(ticker=contract.ticker, quantity=contract.multiplier),),
        formula=Formula(coefficients={contract.ticker: ONE}, stated=False),
    )
    return TermsPeriod(root=root, first_day=first_day, terms=terms, source=TermsSource("standard"))


def root_changes(
    root: str, adjustments: Iterable[ContractAdjustment], memos: Sequence[Memo]
) -> list[RootChange]:
    """The dates on which an adjustment or a consolidation moved a root's positions to another."""
    adjusted = [
        RootChange(each.memo, each.terms.symbol, each.start, relisted=_is_relisted(root, each.terms))
        for each in adjustments
        if each.terms.previous_symbol == root
    ]
    # A flex consolidation moves single series; the root lives on.
    consolidated = [
        RootChange(memo, change.symbol, change.effective or memo.date or EARLIEST, relisted=False)
        for memo in memos
        if "position_consolidation" in memo.events and not is_flex(root)
        for change in memo.symbols
        if change.previous_symbol == root
    ]
    return sorted(adjusted + consolidated, key=lambda change: change.day)


def _is_relisted(root: str, terms: Terms) -> bool:
    """Whether standard options are listed again, as they are where the share keeps its ticker."""
    if looks_adjusted(root):
        return False
    if terms.deliverable is None:
        return root_ticker(terms.symbol or "") == root_ticker(root)
    return root_ticker(root) in tickers_of(terms.deliverable)


def only_pays_fractions(settlement: Terms, before: Terms) -> bool:
    """Whether a cash-in-lieu settlement starts from these terms. An estimate may have become anything."""
    old, new = before.deliverable or (), settlement.deliverable or ()
    estimates = [part for part in old if not isinstance(part, PendingFraction) and _is_estimate(part)]
    if any(isinstance(part, Security) for part in estimates):
        return True
    same_shares = whole_shares(old) == whole_shares(new)
    old_cash, new_cash = total_cash(old), total_cash(new)
    can_be_summed = bool(settlement.cash_in_lieu) and not estimates
    if old_cash is None or new_cash is None or not can_be_summed:
        return same_shares
    paid = sum(line.amount for line in settlement.cash_in_lieu)
    return same_shares and old_cash <= new_cash <= old_cash + paid


def _is_estimate(part: Cash | Security) -> bool:
    return part.approximate or (isinstance(part, Cash) and part.less_fees)


# The multiplier of terms that do not give one.


def with_inherited_multiplier(period: TermsPeriod, earlier: TermsPeriod | None) -> TermsPeriod:
    """Give a period the multiplier that its positions had before, else 100, and warn if that looks wrong.

    A snapshot does not say what changed, so for it even the earlier multiplier is only assumed.
    """
    terms, memo = period.terms, period.source.memo
    if earlier and earlier.terms.multiplier and not earlier.is_standard:
        still_assumed = memo is None or "multiplier" in earlier.terms.assumed
        terms = _with_multiplier(terms, earlier.terms.multiplier, still_assumed)
    if reason := _sign_of_another_multiplier(terms, memo, earlier if memo else None):
        way_out = "Add the root's earlier memo, or enter" if memo else "Enter"
        found = [findings.MULTIPLIER_ASSUMED(multiplier=terms.multiplier, reason=reason, way_out=way_out)]
    else:
        found = _multiplier_findings(earlier) if earlier else []
    return replace(period, terms=terms).with_findings(found)


def with_snapshot_multiplier(period: TermsPeriod, multiplier: Decimal | None) -> TermsPeriod:
    """Give a period the multiplier that it lacked, from a snapshot that agrees with it."""
    if multiplier is None or "multiplier" not in period.terms.assumed:
        return period
    others = tuple(each for each in period.findings if each.code is not findings.MULTIPLIER_ASSUMED)
    return replace(period, terms=_with_multiplier(period.terms, multiplier, assumed=False), findings=others)


def _multiplier_findings(period: TermsPeriod) -> list[Finding]:
    return [each for each in period.findings if each.code is findings.MULTIPLIER_ASSUMED]


def _with_multiplier(terms: Terms, multiplier: Decimal, assumed: bool) -> Terms:
    derived = terms.formula and not terms.formula.stated
    return replace(
        terms,
        multiplier=multiplier,
        formula=derive_formula(terms.deliverable, multiplier) if derived else terms.formula,
        assumed=tuple(name for name in terms.assumed if assumed or name != "multiplier"),
    )


def _sign_of_another_multiplier(terms: Terms, memo: Memo | None, earlier: TermsPeriod | None) -> str | None:
    """What in the terms suggests an odd split, which raises the multiplier with the shares."""
    if terms.strike_divisor not in (None, terms.contract_multiplier):
        return f"strikes divided by {terms.strike_divisor} suggest another"
    if "multiplier" not in terms.assumed or (earlier and _explains_the_share_count(earlier)):
        return None
    parts = terms.deliverable or ()
    for part in parts:
        if isinstance(part, Cash) and part.extension and part.extension.shares > HUNDRED:
            return f"the cash is worked out × {part.extension.shares}, which may be the multiplier"
    if (
        len(parts) == 1
        and isinstance(parts[0], Security)
        and _is_more_of_its_own_share(parts[0], terms, memo)
    ):
        return f"{parts[0].quantity} {parts[0].ticker} alone looks like a split with that multiplier"
    return None


def _explains_the_share_count(earlier: TermsPeriod) -> bool:
    """Whether the earlier memo already had over 100 shares, and nothing spoke against its multiplier."""
    securities = (part for part in earlier.terms.deliverable or () if isinstance(part, Security))
    had_over_100 = any(part.quantity > HUNDRED for part in securities)
    return earlier.source.memo is not None and had_over_100 and not _multiplier_findings(earlier)


def _is_more_of_its_own_share(part: Security, terms: Terms, memo: Memo | None) -> bool:
    proved = terms.formula is not None and terms.formula.stated
    # After a merger the new root is named for another company's share; after a rename, for the same one.
    renamed = memo is not None and only_renames(memo)
    roots = [old_root_of(terms), terms.symbol] if renamed else [old_root_of(terms)]
    own = compact_ticker(part.ticker or "") in [root_ticker(root or "") for root in roots]
    more = part.quantity > HUNDRED and part.quantity != terms.multiplier
    return own and more and not proved
