"""`reconcile`: compare the memos with a second source, or with OCC's index of memos."""

import datetime
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from occadj import findings
from occadj.brokers.positions import Holding, PositionFile
from occadj.copies import MemoCopy
from occadj.deliverables import describe_deliverable
from occadj.engine.exports import own_terms
from occadj.engine.listener import Listener
from occadj.engine.memos import LoadedMemos
from occadj.errors import InputError
from occadj.feeds import alpaca, occ_report
from occadj.feeds.occ_index import MOST_ROWS, is_index, read_index
from occadj.files.tables import Table, TableSource
from occadj.findings import Finding, is_complete, warnings_of
from occadj.history import SAME_ADJUSTMENT, USUAL_SERIES, Difference, TermsPeriod, differences
from occadj.ingest.saved import read_saved
from occadj.model import MEMO_ADDRESS, Notice, Record
from occadj.money import exactly
from occadj.snapshots import Snapshot

ReconcileOutcome = Literal["agrees", "differs", "no_memo", "incomplete", "missing_memo"]


class Reconciliation(Record, frozen=True, kw_only=True):
    """One root of a second source or, with `url` and `title`, one memo of OCC's index.

    `warnings` are those of the memo's terms. They may explain a difference, and do not bear on `complete`.
    """

    root: str
    memo: int | None = None
    memo_deliverable: str | None = None
    other_deliverable: str | None = None
    outcome: ReconcileOutcome
    differences: tuple[Difference, ...] = ()
    day: datetime.date | None = None
    url: str | None = None
    title: str | None = None
    warnings: tuple[Notice, ...] = ()

    @property
    def differences_in_words(self) -> str:
        """Each difference as the component, the memo's figure and the file's."""
        return "; ".join(
            f"{each.component}, {_figure(each.memo)} against {_figure(each.other)}"
            for each in self.differences
        )

    @property
    def findings(self) -> list[Finding]:
        """What `outcome` has to say."""
        if self.outcome == "differs":
            return [findings.DELIVERABLES_DIFFER(differences=self.differences_in_words)]
        if self.outcome == "missing_memo":
            return [findings.MEMO_TO_DOWNLOAD(number=self.memo, root=self.root)]
        return []

    @property
    def complete(self) -> bool:
        """False where the command exits 3."""
        return is_complete(self.findings)


def _figure(value: Decimal | None) -> str:
    return "?" if value is None else f"{value:,f}"


class Reconciler:
    """Compares a file with the terms of `as_of`, or else of the file's own date."""

    def __init__(self, loaded: LoadedMemos, listener: Listener, as_of: datetime.date | None) -> None:
        self._loaded, self._listener, self._as_of = loaded, listener, as_of

    def reconcile(self, path: TableSource, held: Iterable[str]) -> Iterator[Reconciliation]:
        """Yield a result for each root of a file, or each missing memo. `held` are more roots to look for."""
        table = Table.read(path)
        if (snapshots := _snapshots_in(table)) is not None:
            results = self._of_snapshots(snapshots)
        elif is_index(table):
            results = self._of_index(table, self._loaded.known_roots().union(held))
        else:
            results = self._of_export(PositionFile(table))
        for result in results:
            if isinstance(result, InputError):
                self._listener.bad_row(result)
            else:
                yield result

    def _of_snapshots(
        self, snapshots: Iterable[Snapshot | InputError]
    ) -> Iterator[Reconciliation | InputError]:
        for each in snapshots:
            yield each if isinstance(each, InputError) else self._compare(each, [each.root])

    def _of_export(self, export: PositionFile) -> Iterator[Reconciliation | InputError]:
        seen: set[object] = set()
        for holding in export:
            if isinstance(holding, InputError):
                yield holding
            elif holding.deliverable and (key := (holding.option.root, holding.deliverable)) not in seen:
                seen.add(key)
                yield self._of_row(holding, export.name)
        if not seen:
            raise InputError(
                f"{export.name}: no row gives a deliverable. Give OCC's settlements report or memo index, "
                "Alpaca's contracts, or an export with deliverables."
            )

    def _of_row(self, holding: Holding, file_name: str) -> Reconciliation | InputError:
        option = holding.option
        day = min(holding.day or self._loaded.today, option.expiration or datetime.date.max)
        snapshot = own_terms(holding, day)
        if not isinstance(snapshot, Snapshot):
            return InputError(f"{file_name}, line {holding.line}: {snapshot}")
        roots = [f"{option.root}{digit}" for digit in range(1, 10)] if holding.root_hidden else [option.root]
        return self._compare(snapshot, roots)

    @exactly
    def _compare(self, snapshot: Snapshot, roots: list[str]) -> Reconciliation:
        """Compare a snapshot with the memo of whichever of its possible roots fits best."""
        day = self._as_of or snapshot.day
        result = Reconciliation(
            root=snapshot.root,
            other_deliverable=describe_deliverable(snapshot.deliverable) if snapshot.deliverable else None,
            outcome="no_memo" if snapshot.whole else "incomplete",
            day=day,
        )
        days = [day]
        if snapshot.terms_from == "broker" and len(roots) == 1 and not self._as_of:
            days.append(day + SAME_ADJUSTMENT)  # A broker's date is only the last that its file mentions.
        periods = [period for root in roots for each in days if (period := self._memo_period(root, each))]
        if not periods:
            return result
        period = min(periods, key=lambda each: len(differences(each.terms, snapshot)))
        found = tuple(differences(period.terms, snapshot))
        agreement: ReconcileOutcome = "agrees" if snapshot.whole else "incomplete"
        return replace(
            result,
            root=period.root,
            memo=period.source.memo.number if period.source.memo else None,
            memo_deliverable=describe_deliverable(period.terms.deliverable),
            outcome="differs" if found else agreement,
            differences=found,
            warnings=warnings_of(each for each in period.to_review if each.holds_on(day)),
        )

    def _memo_period(self, root: str, day: datetime.date) -> TermsPeriod | None:
        period = self._loaded.history.on(root, day)
        if period is None or period.is_standard or period.terms.deliverable is None:
            return None
        outlived = period.source.kind == "sample" and day - period.first_day > USUAL_SERIES
        return None if outlived else period

    def _of_index(self, table: Table, known: set[str]) -> Iterator[Reconciliation | InputError]:
        seen: set[int] = set()
        rows = 0
        for listed in read_index(table):
            rows += 1
            if isinstance(listed, InputError):
                yield listed
                continue
            root = next((root for root in listed.roots if root in known), None)
            if root and listed.number not in seen and not self._loaded.holds(listed.number):
                seen.add(listed.number)
                address = MEMO_ADDRESS.format(listed.number)
                yield Reconciliation(
                    root=root, memo=listed.number, outcome="missing_memo", url=address, title=listed.title
                )
        if not known:
            self._listener.warning(findings.NO_ROOTS())
        if rows == MOST_ROWS:
            self._listener.warning(findings.INDEX_CUT(file=table.name, rows=MOST_ROWS))


def _snapshots_in(table: Table) -> Iterable[Snapshot | InputError] | None:
    """The snapshots of OCC's report or Alpaca's contracts; None if the file is neither."""
    opening = table.opening()
    if occ_report.is_report(opening):
        return occ_report.read_report(table.text(), table.name)
    if not opening.startswith(("{", "[")) or not alpaca.may_be_contracts(opening):
        return None
    results = read_saved([table.text().encode()], "utf-8", table.name)
    return (each for each in results if not isinstance(each, MemoCopy))
