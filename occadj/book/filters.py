"""Which memos and statements to list. Several values of one filter mean any of them."""

import datetime

from occadj.history.contents import tickers_of
from occadj.model import Record
from occadj.sources.copy import Origin
from occadj.statements import Statement
from occadj.symbols.tickers import readings, squeezed


class Filter(Record, frozen=True, kw_only=True):
    roots: tuple[str, ...] = ()
    tickers: tuple[str, ...] = ()
    events: tuple[str, ...] = ()
    statuses: tuple[str, ...] = ()
    dates: tuple[datetime.date, ...] = ()
    since: datetime.date | None = None
    until: datetime.date | None = None
    origin: Origin | None = None

    @property
    def _readings(self) -> list[str]:
        return sorted({reading for ticker in self.tickers for reading in readings(ticker)})

    def as_sql(self) -> tuple[str, list[str]]:
        """Conditions on the table of memos, and their values."""
        tagged = "id IN (SELECT memo_id FROM tags WHERE kind = '{}' AND value IN (%s))".format
        tests = {
            tagged("root"): self.roots,
            tagged("event"): self.events,
            tagged("ticker"): self._readings,
            "status IN (%s)": self.statuses,
            "date IN (%s)": self.dates,
            "origin = %s": [self.origin] * bool(self.origin),
            "date >= %s": [self.since] * bool(self.since),
            "date <= %s": [self.until] * bool(self.until),
        }
        chosen = {test: values for test, values in tests.items() if values}
        clauses = (f"AND {test % ', '.join('?' * len(values))}" for test, values in chosen.items())
        return " ".join(clauses), [str(value) for values in chosen.values() for value in values]

    def takes(self, statement: Statement) -> bool:
        """A statement has no event."""
        choices: tuple[tuple[set[object], set[object]], ...] = (
            (set(self.roots), {statement.root}),
            (set(map(squeezed, self._readings)), set(tickers_of(statement.deliverable))),
            (set(self.events), set()),
            (set(self.statuses), {statement.status}),
            (set(self.dates), {statement.day}),
        )
        in_time = (self.since or statement.day) <= statement.day <= (self.until or statement.day)
        return in_time and all(not wanted or wanted & own for wanted, own in choices)
