"""Read the position files of a command, and the terms that a row gives by itself."""

import datetime
import os
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from occadj.brokers.positions import Holding, PositionFile
from occadj.brokers.shares import ShareHoldings
from occadj.engine.listener import Listener
from occadj.errors import InputError, UsageError
from occadj.feeds.deliverable_text import snapshot_from_text
from occadj.files.cells import DateOrder
from occadj.files.paths import expand_pattern
from occadj.files.tables import TableSource
from occadj.findings import Finding
from occadj.history import History, opened_before_change
from occadj.model import Security
from occadj.snapshots import Snapshot
from occadj.words import plural


def read_holdings(
    sources: Sequence[TableSource],
    order: DateOrder | None,
    listener: Listener,
    doing: str,
    shares: ShareHoldings | None = None,
) -> Iterator[tuple[Holding, str]]:
    """Each option row of some exports, with its file's name. A file that is named twice is read once."""
    for path in _each_once(sources):
        for holding in _rows_of(path, order, listener, doing, shares):
            if isinstance(holding, InputError):
                listener.bad_row(holding)
            else:
                yield holding


def _each_once(sources: Sequence[TableSource]) -> list[TableSource]:
    """Expand patterns, and drop each path to a file that an earlier one names."""
    found: dict[str | int, TableSource] = {}
    for source in sources:
        if isinstance(source, str):
            for path in expand_pattern(source):
                found.setdefault(os.path.realpath(path), path)
        else:
            found[id(source)] = source
    return list(found.values())


def _rows_of(
    path: TableSource, order: DateOrder | None, listener: Listener, doing: str, shares: ShareHoldings | None
) -> Iterator[tuple[Holding, str] | InputError]:
    try:
        export = PositionFile(path, order, shares)
        name, rows = export.name, 0
        for holding in listener.progress(export, doing):
            if isinstance(holding, InputError):
                yield holding
            else:
                rows += 1
                yield holding, name
    except InputError as error:
        listener.bad_input(error)
        return
    unread = f", {export.unread} not read" if export.unread else ""
    listener.summary(
        f"{name} ({export.layout}): {plural(rows, 'option row')}, {export.skipped} other skipped{unread}."
    )


def own_terms(holding: Holding, day: datetime.date) -> Snapshot | str | None:
    """The row's own deliverable as a snapshot, or why it could not be read. None if it gives none."""
    root = holding.option.root
    if holding.deliverable is None:
        return None
    try:
        snapshot = snapshot_from_text(root, holding.deliverable, None, day, "broker")
    except UsageError as error:
        return f"The file's deliverable of {root} was not read. {error}"
    counts = [part.quantity for part in snapshot.deliverable if isinstance(part, Security)]
    # Fewer than 100 that equal the shares are the share count under another name.
    is_count = holding.multiplier in counts and (holding.multiplier or 0) < 100
    return snapshot if snapshot.multiplier or is_count else replace(snapshot, multiplier=holding.multiplier)


def row_findings(holding: Holding, history: History, named_on: datetime.date | None) -> tuple[Finding, ...]:
    """The findings of a row: its own, and that it was opened before its root changed."""
    if holding.opened and named_on and not holding.deliverable:
        return (
            *holding.findings,
            *opened_before_change(history, holding.option.root, holding.opened, named_on),
        )
    return holding.findings
