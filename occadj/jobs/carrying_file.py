"""Carry every row of an export: the work behind `adjust --positions`."""

import datetime

from msgspec.structs import asdict, replace

from occadj.errors import UsageError
from occadj.history.carrying import Journey
from occadj.jobs.carrying import Adjustment, adjustment_of, journey_in, no_memos
from occadj.jobs.catalog import Catalog
from occadj.jobs.exports import with_its_age
from occadj.model import Notice
from occadj.symbols.roots import looks_adjusted
from occadj.tables.positions import Holding

_REMEMBERED_SERIES = 30_000


class CarriedRow(Adjustment, frozen=True, kw_only=True):
    """`changed` is true where a memo applies, even if the symbol stays; null for a row not carried."""

    account: str | None
    was: str
    changed: bool | None
    line: int
    source: str

    @property
    def needs_a_look(self) -> bool:
        awaits = any(each.code in ("anticipated", "postponed", "consolidated") for each in self.warnings)
        return self.changed is not False or not self.complete or awaits


class FileCarrier:
    def __init__(self, catalog: Catalog, since: datetime.date | None, until: datetime.date | None) -> None:
        self._catalog, self._since, self._until = catalog, since, until
        self._journeys: dict[object, Journey] = {}

    def row(self, holding: Holding, source: str) -> CarriedRow:
        option, since = holding.option, self._since or holding.day
        if since is None and not self._catalog.has_given:
            raise UsageError(
                f"{source} gives no date. Add --since DATE, the day of the file: "
                "OCC reuses roots, so the day decides."
            )
        if holding.opened and since:
            holding = with_its_age(holding, self._catalog.history, since)
        key = option, since, holding.root_hidden, holding.doubts
        if key not in self._journeys:
            if len(self._journeys) >= _REMEMBERED_SERIES:
                self._journeys.clear()
            self._journeys[key] = self._journey(holding, since)
        journey = self._journeys[key]
        return CarriedRow(
            **asdict(adjustment_of(journey, option, holding.contracts, since, self._until)),
            account=holding.account,
            was=option.osi,
            changed=None if journey.option is None else bool(journey.stops),
            line=holding.line,
            source=source,
        )

    def _journey(self, holding: Holding, since: datetime.date | None) -> Journey:
        root = holding.option.root
        if holding.root_hidden:
            message = (
                f"A row on {root} shows a sign of adjustment, but not its root, so it cannot be carried."
            )
            return Journey([], None, 1, (Notice("root_hidden", message),), doubtful=True)
        journey = journey_in(self._catalog, holding.option, since, self._until)
        doubts = [*holding.doubts, *([] if since else self._from_the_book(journey))]
        notes = no_memos(self._catalog, root) if looks_adjusted(root) else []
        return replace(
            journey, warnings=(*journey.warnings, *doubts, *notes), doubtful=journey.doubtful or bool(doubts)
        )

    def _from_the_book(self, journey: Journey) -> list[Notice]:
        """Without a date, a given memo is meant to apply. One in the book may be older than the file."""
        return [
            Notice(
                "undated_file",
                f"The file gives no date, so it may already reflect {stop.entry.memo.label}, "
                "which is in the book. Add --since DATE.",
            )
            for stop in journey.stops
            if not self._catalog.was_given(stop.entry.memo)
        ]
