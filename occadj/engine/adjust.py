"""`adjust`: what an option, or each row of an export, became through the adjustments since a date."""

import datetime
from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec.structs import asdict, replace

from occadj import findings, hints
from occadj.brokers.positions import Holding
from occadj.caches import BoundedCache
from occadj.deliverables import describe_deliverable
from occadj.engine.arguments import check_contracts, named_contract
from occadj.engine.exports import row_findings
from occadj.engine.memos import LoadedMemos
from occadj.errors import InputError, UsageError, excerpt
from occadj.findings import Finding, verdict
from occadj.history import AdjustedSeries, SeriesStep, adjust_option
from occadj.model import Event, Notice, Record
from occadj.symbols.options import Option, Right
from occadj.symbols.roots import looks_adjusted

_REMEMBERED_SERIES = 30_000
_STILL_TO_COME = {findings.ANTICIPATED_NOT_APPLIED.name, findings.POSTPONED.name, findings.CONSOLIDATED.name}


class Step(Record, frozen=True, kw_only=True):
    """The position after one memo."""

    memo: int | None
    memo_date: datetime.date | None
    effective: datetime.date
    events: tuple[Event, ...]
    symbol: str
    root: str
    strike: Decimal
    contracts: int
    expiration: datetime.date | None
    deliverable: str


class Adjustment(Record, frozen=True, kw_only=True):
    """What a position became. Its new symbol, root, strike and count are null if a memo cannot be applied."""

    original_symbol: str
    original_contracts: int
    since: datetime.date | None
    symbol: str | None
    root: str | None
    right: Right
    strike: Decimal | None
    contracts: int | None
    expiration: datetime.date | None
    steps: tuple[Step, ...]
    complete: bool
    warnings: tuple[Notice, ...]
    day: datetime.date | None


class CarriedRow(Adjustment, frozen=True, kw_only=True):
    """What a row of an export became.

    `changed` is true where a memo applies, even if the symbol stays; null for a row that was not adjusted.
    """

    account: str | None
    was: str
    changed: bool | None
    line: int
    source: str

    @property
    def needs_a_look(self) -> bool:
        """Whether the row changed, needs review, or awaits an adjustment."""
        awaits = any(each.code in _STILL_TO_COME for each in self.warnings)
        return self.changed is not False or not self.complete or awaits


def options_to_adjust(
    symbols: Sequence[str], contracts: int, since: datetime.date | None, has_memos: bool
) -> list[Option]:
    """Check the arguments of `adjust`, and read its symbols as whole options."""
    if since is None and not has_memos:
        raise UsageError(
            f"Add {hints.SINCE:DATE}, the day the position was opened: OCC reuses roots, so the date decides."
        )
    check_contracts(contracts, may_be_short=True)
    return [_whole_option(symbol) for symbol in symbols]


def _whole_option(symbol: str) -> Option:
    _, option = named_contract(symbol)
    if option is None or option.expiration is None:
        raise UsageError(
            f"{excerpt(symbol)} has no expiration. adjust needs a whole option, as in 'ROOT Jan 15 "
            "2027 2.50 call'; "
            f"{hints.SHOW} gives what became of a root."
        )
    return option


class Adjuster:
    """Adjusts positions through what took effect after `since`.

    Without `until`, every adjustment up to the expiration is applied, also one that is still to come.
    """

    def __init__(self, loaded: LoadedMemos, since: datetime.date | None, until: datetime.date | None) -> None:
        self._loaded, self._since, self._until = loaded, since, until
        self._series: BoundedCache[object, AdjustedSeries] = BoundedCache(_REMEMBERED_SERIES)

    def option(self, option: Option, contracts: int) -> Adjustment | InputError:
        """Adjust a position in one option. A symbol that cannot have existed then gives an error."""
        series = adjust_option(self._loaded.history, option, self._since, self._until)
        for finding in series.findings:
            if finding.code is findings.CANNOT_EXIST:
                return InputError(f"{option.osi}: {finding.message}")
        series = replace(series, findings=(*series.findings, *self._no_memos(option.root)))
        return self._adjustment(series, option, contracts, self._since)

    def row(self, holding: Holding, source: str) -> CarriedRow:
        """Adjust one row of the file `source`, from `since` or the file's own date."""
        option, since = holding.option, self._since or holding.day
        if since is None and not self._loaded.has_given:
            raise UsageError(
                f"{source} gives no date. Add {hints.SINCE:DATE}, the date of the file: "
                "OCC reuses roots, so the date decides."
            )
        found = row_findings(holding, self._loaded.history, since)
        key = option, since, holding.root_hidden, found
        series = self._series.get(key) or self._series.keep(key, self._series_of_row(holding, since, found))
        return CarriedRow(
            **asdict(self._adjustment(series, option, holding.contracts, since)),
            account=holding.account,
            was=option.osi,
            changed=None if series.option is None else bool(series.steps),
            line=holding.line,
            source=source,
        )

    def _series_of_row(
        self, holding: Holding, since: datetime.date | None, of_the_row: tuple[Finding, ...]
    ) -> AdjustedSeries:
        root = holding.option.root
        if holding.root_hidden:
            return AdjustedSeries(findings=(findings.ROOT_HIDDEN(root=root),))
        series = adjust_option(self._loaded.history, holding.option, since, self._until)
        found = [*series.findings, *of_the_row]
        if since is None:
            # A given memo is meant to apply. One in the book may be older than the file.
            memos = (step.adjustment.memo for step in series.steps)
            found += [
                findings.UNDATED_FILE(memo=memo.label) for memo in memos if not self._loaded.was_given(memo)
            ]
        if looks_adjusted(root):
            found += self._no_memos(root)
        return replace(series, findings=tuple(found))

    def _no_memos(self, root: str) -> Iterator[Finding]:
        if not self._loaded.history.timeline(root).memos or self._loaded.is_sample(root):
            yield findings.NO_MEMOS(root=root)

    def _adjustment(
        self, series: AdjustedSeries, option: Option, contracts: int, since: datetime.date | None
    ) -> Adjustment:
        now, today = series.option, self._loaded.today
        ahead = [
            findings.STEP_AHEAD(date=step.adjustment.start, today=today)
            for step in series.steps
            if step.adjustment.start > today and self._until is None
        ]
        return Adjustment(
            original_symbol=option.osi,
            original_contracts=contracts,
            since=since,
            symbol=now.osi if now else None,
            root=now.root if now else None,
            right=option.right,
            strike=now.strike if now else None,
            contracts=contracts * series.contract_multiplier if now else None,
            expiration=now.expiration if now else None,
            steps=tuple(_step(step, contracts) for step in series.steps),
            **verdict([*series.findings, *ahead]),
            day=self._until or (now or option).expiration,
        )


def _step(step: SeriesStep, contracts: int) -> Step:
    adjustment, option = step.adjustment, step.option
    return Step(
        memo=adjustment.memo.number,
        memo_date=adjustment.memo.date,
        effective=adjustment.start,
        events=adjustment.memo.events,
        symbol=option.osi,
        root=option.root,
        strike=option.strike,
        contracts=contracts * step.contract_multiplier,
        expiration=option.expiration,
        deliverable=describe_deliverable(adjustment.terms.deliverable),
    )
