"""Read OCC's daily Equity Special Settlements report: the deliverable of every non-standard root.

Each page opens with four header lines, each record is one component, and the last line counts the records:

    0706  ABC1  OSTK  USD  EU  02  01  ABC   12  CNS  100  0.000000  20260415  20260416
    0706  ABC1  OSTK  USD  EU  02  02  USD  100  MON    0  0.081800  20260415  20260416

No whole real report was available, and its column offsets are not confirmed. So fields are split on white
space, and a line that does not fit refuses the file.
"""

import datetime
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from occadj.errors import InputError, excerpt
from occadj.model import Cash, Component, Security
from occadj.money import cents, exactly, trimmed
from occadj.patterns import Pattern
from occadj.snapshots import Snapshot, shares_of

_OPENING_CHARACTERS = 2000
_SIGNS = ("NON-STANDARD SETTLEMENTS MRD", "PROGRAM-ID DLVC")
_NUMBER = r"(?: \d{1,9} (?:\.\d{1,9})? | \.\d{1,9} )"
_RECORD = Pattern(rf"""
    0?706 \ (?P<root>\d?[A-Z][A-Z\d]{{0,6}}) \ OSTK \ (?P<currency>[A-Z]{{3}}) \ (?:EU|EL|EF|EB|NC)
    \ (?P<count>\d\d?) \ (?P<place>\d\d?) \ (?P<ticker>[A-Z][A-Z\d]{{0,11}}) \ (?P<units>{_NUMBER})
    \ (?P<method>CNS|BTB|MON) \ (?P<percent>{_NUMBER}) \ (?P<amount>{_NUMBER})
    \ (?P<processed>\d{{8}}) \ (?P<settles>\d{{8}})
""")
_HEADER = Pattern(
    r"[01-]?\ ? (?: THE\ OPTIONS\ CLEARING | NON-STANDARD\ SETTLEMENTS | REC\ PROD\ | ID\ ID\ ID\  )"
)
_ACTIVITY_DATE = Pattern(r"ACTIVITY\ DATE\ (?P<month>\d\d)/(?P<day>\d\d)/(?P<year>\d\d(?:\d\d)?)\b")
_TOTAL = Pattern(r"[01-]?\ ? REPORT\ DETAIL\ TOTAL\ (?P<count>\d[\d,]{0,8})")
_PENDED = "00000000"


class _ReportRecord(NamedTuple):
    """Component number `place` of the `announced` number that a root has.

    `parts` is None where the record cannot be priced in dollars.
    """

    root: str
    announced: int
    place: int
    parts: tuple[Component, ...] | None
    method: str


def is_report(text: str) -> bool:
    """Whether a text opens as the report does."""
    opening = text[:_OPENING_CHARACTERS]
    return any(sign in opening for sign in _SIGNS)


@exactly
def read_report(text: str, name: str) -> list[Snapshot]:
    """Read a terms snapshot for each root. Raises InputError unless the whole report fits."""
    records: list[_ReportRecord] = []
    days: set[datetime.date] = set()
    total = None
    for number, raw in enumerate(text.splitlines(), start=1):
        line, place = " ".join(raw.replace("\x1a", " ").split()), f"{name}, line {number}"
        if line in ("", "0", "1", "-"):  # A printer's control character, alone.
            continue
        if total is not None:
            raise InputError(
                f"{place}: {excerpt(line)} follows the report's last line. Give one report a file."
            )
        if _HEADER.match(line):
            days.update(_activity_dates(line, place))
        elif found := _TOTAL.fullmatch(line):
            total = int(found["count"].replace(",", ""))
        else:
            records.append(_record(line, place))
    if total != len(records):
        said = "has lost its last line" if total is None else f"says that it has {total} records"
        raise InputError(f"{name}: the report {said}, and holds {len(records)}. Download it again.")
    if len(days) != 1:
        raise InputError(
            f"{name}: the report needs one ACTIVITY DATE, and has {len(days)}. Download it again."
        )
    return _snapshots(records, days.pop(), name)


def _activity_dates(line: str, place: str) -> list[datetime.date]:
    found = _ACTIVITY_DATE.search(line)
    if found is None:
        return []
    try:
        return [datetime.date(int(found["year"]) % 100 + 2000, int(found["month"]), int(found["day"]))]
    except ValueError:
        raise InputError(f"{place}: {excerpt(found[0])} is no date. Download the report again.") from None


def _record(line: str, place: str) -> _ReportRecord:
    found = _RECORD.fullmatch(line)
    fields = found.groupdict() if found else {}
    if not found or not 0 < int(fields["place"]) <= int(fields["count"]) or not _is_consistent(fields):
        raise InputError(
            f"{place}: {excerpt(line, 100)} does not fit the report's layout, so none of it was used. "
            "Download it again, or give the memos."
        )
    parts = _parts(fields) if fields["currency"] == "USD" else None
    return _ReportRecord(fields["root"], int(fields["count"]), int(fields["place"]), parts, fields["method"])


def _is_consistent(fields: dict[str, str]) -> bool:
    """Whether a record has some units, and an amount only if it is cash."""
    return bool(Decimal(fields["units"])) and (fields["method"] == "MON" or not Decimal(fields["amount"]))


def _parts(fields: dict[str, str]) -> tuple[Component, ...]:
    """The components of one record.

    A `MON` record is cash even where it keeps a ticker. Its amount is for a unit, and 0 is unknown.
    """
    units, delayed = trimmed(Decimal(fields["units"])), fields["settles"] == _PENDED
    if fields["method"] == "MON":
        amount = units * Decimal(fields["amount"])
        exact = cents(amount) if cents(amount) == amount else trimmed(amount)
        return (Cash(amount=exact or None, delayed=delayed),)
    return tuple(shares_of(fields["ticker"], units, delayed, trimmed(Decimal(fields["percent"]))))


def _broker_to_broker(records: Iterable[_ReportRecord]) -> list[str]:
    parts = (part for record in records if record.method == "BTB" for part in record.parts or ())
    return sorted(part.ticker for part in parts if isinstance(part, Security) and part.ticker)


def _snapshots(records: list[_ReportRecord], day: datetime.date, name: str) -> list[Snapshot]:
    """Group the records into one terms snapshot for each root."""
    roots: dict[str, dict[int, _ReportRecord]] = {}
    for record in records:
        places = roots.setdefault(record.root, {})
        first = next(iter(places.values()), record)
        if places.setdefault(record.place, record) != record or first.announced != record.announced:
            raise InputError(
                f"{name}: the records of {record.root} contradict one another. Download it again."
            )
    return [
        Snapshot(
            root=root,
            terms_from="occ_report",
            day=day,
            last_seen=day,
            deliverable=tuple(part for place in sorted(places) for part in places[place].parts or ()),
            whole=all(len(places) == each.announced and each.parts for each in places.values()),
            source=name,
            broker_to_broker=tuple(_broker_to_broker(places.values())),
        )
        for root, places in roots.items()
    ]
