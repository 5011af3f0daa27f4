"""Set a second source against the memos: the work behind `reconcile`."""

import datetime
from collections.abc import Iterable, Iterator
from typing import Literal

from msgspec.structs import replace

from occadj.brokers.positions import Holding, PositionFile
from occadj.copies import MemoCopy
from occadj.deliverables import describe_deliverable
from occadj.engine.holdings import exported_statement
from occadj.engine.memos import Catalog
from occadj.engine.show import MEMO_ADDRESS
from occadj.errors import InputError
from occadj.feeds import alpaca, occ_report
from occadj.feeds.occ_index import MOST_ROWS, is_index, read_index
from occadj.files.tables import Table
from occadj.history.adjustments import SAME_ADJUSTMENT, USUAL_SERIES
from occadj.history.periods import Period
from occadj.history.snapshots import Difference, differences
from occadj.ingest.saved import read_saved
from occadj.model import Notice, Record
from occadj.money import exactly
from occadj.snapshots import Snapshot

Outcome = Literal["agrees", "differs", "no_memo", "incomplete", "missing_memo"]


class Reconciliation(Record, frozen=True, kw_only=True):
    """One root of a second source or, with `url` and `title`, one memo of OCC's index."""

    root: str
    memo: int | None = None
    memo_deliverable: str | None = None
    other_deliverable: str | None = None
    outcome: Outcome
    differences: tuple[Difference, ...] = ()
    day: datetime.date | None = None
    url: str | None = None
    title: str | None = None
    warnings: tuple[Notice, ...] = ()

    @property
    def complete(self) -> bool:
        return self.outcome not in ("differs", "missing_memo")


def reconcile_file(
    catalog: Catalog, path: str, as_of: datetime.date | None, held: Iterable[str]
) -> Iterator[Reconciliation | Notice | InputError]:
    """`held` are more roots to look for in an index. A notice is about the file as a whole."""
    table = Table.read(path)
    if (snapshots := _statements_in(table)) is not None:
        for each in snapshots:
            yield each if isinstance(each, InputError) else _compare(catalog, each, as_of, [each.root])
    elif is_index(table):
        yield from _missing_memos(catalog, table, catalog.known_roots().union(held))
    else:
        yield from _export(catalog, PositionFile(table), as_of)


def _statements_in(table: Table) -> Iterable[Snapshot | InputError] | None:
    """None if the file is neither OCC's report nor Alpaca's contracts."""
    opening = table.opening()
    if occ_report.is_report(opening):
        return occ_report.read_report(table.text(), table.name)
    if not opening.startswith(("{", "[")) or not alpaca.may_be_contracts(opening):
        return None
    readings = read_saved([table.text().encode()], "utf-8", table.name)
    return (each for each in readings if not isinstance(each, MemoCopy))


def _export(
    catalog: Catalog, export: PositionFile, as_of: datetime.date | None
) -> Iterator[Reconciliation | InputError]:
    seen: set[object] = set()
    for holding in export:
        if isinstance(holding, InputError):
            yield holding
        elif holding.deliverable and (key := (holding.option.root, holding.deliverable)) not in seen:
            seen.add(key)
            yield _exported(catalog, holding, as_of, export.name)
    if not seen:
        raise InputError(
            f"{export.name}: no row gives a deliverable. Give OCC's settlements report or memo index, "
            "Alpaca's contracts, or an export with deliverables."
        )


def _exported(
    catalog: Catalog, holding: Holding, as_of: datetime.date | None, name: str
) -> Reconciliation | InputError:
    option = holding.option
    day = min(holding.day or datetime.date.today(), option.expiration or datetime.date.max)
    snapshot = exported_statement(holding, day)
    if not isinstance(snapshot, Snapshot):
        return InputError(f"{name}, line {holding.line}: {snapshot}")
    roots = [f"{option.root}{digit}" for digit in range(1, 10)] if holding.root_hidden else [option.root]
    return _compare(catalog, snapshot, as_of, roots)


@exactly
def _compare(
    catalog: Catalog, snapshot: Snapshot, as_of: datetime.date | None, roots: list[str]
) -> Reconciliation:
    """Of several `roots` that a row may be on, the one that fits best."""
    day = as_of or snapshot.day
    listed = describe_deliverable(snapshot.deliverable) if snapshot.deliverable else None
    result = Reconciliation(
        root=snapshot.root,
        other_deliverable=listed,
        outcome="no_memo" if snapshot.whole else "incomplete",
        day=day,
    )
    # A broker's day is only the last that its file mentions.
    days = (
        [day, day + SAME_ADJUSTMENT]
        if snapshot.terms_from == "broker" and len(roots) == 1 and not as_of
        else [day]
    )
    periods = [period for root in roots for each in days if (period := _memo_period(catalog, root, each))]
    if not periods:
        return result
    period = min(periods, key=lambda each: len(differences(each.terms, snapshot)))
    found = tuple(differences(period.terms, snapshot))
    return replace(
        result,
        root=period.root,
        memo=period.source.memo.number if period.source.memo else None,
        memo_deliverable=describe_deliverable(period.terms.deliverable),
        outcome="differs" if found else "agrees" if snapshot.whole else "incomplete",
        differences=found,
        warnings=tuple(
            each.notice for each in period.remarks if each.weight == "doubt" and each.holds_on(day)
        ),
    )


def _memo_period(catalog: Catalog, root: str, day: datetime.date) -> Period | None:
    period = catalog.history.on(root, day)
    if period is None or period.is_standard or period.terms.deliverable is None:
        return None
    outlived = period.source.kind == "sample" and day - period.first_day > USUAL_SERIES
    return None if outlived else period


def _missing_memos(
    catalog: Catalog, table: Table, known: set[str]
) -> Iterator[Reconciliation | Notice | InputError]:
    seen: set[int] = set()
    rows = 0
    for listed in read_index(table):
        rows += 1
        if isinstance(listed, InputError):
            yield listed
            continue
        root = next((root for root in listed.roots if root in known), None)
        if root and listed.number not in seen and not catalog.holds(listed.number):
            seen.add(listed.number)
            address = MEMO_ADDRESS.format(listed.number)
            yield Reconciliation(
                root=root, memo=listed.number, outcome="missing_memo", url=address, title=listed.title
            )
    if not known:
        yield Notice(
            "no_roots", "no root is known, so no memo can be missing. Add memos, or give --positions FILE."
        )
    if rows == MOST_ROWS:
        message = (
            f"{table.name} has {MOST_ROWS:,} rows, where OCC's search cuts an export off. "
            "Older memos may be missing: export shorter spans."
        )
        yield Notice("index_cut", message)
