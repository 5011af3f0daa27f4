"""The terms that an answer rests on, and the fields that every answer about a contract shares."""

import datetime
from collections.abc import Iterable
from typing import TypedDict

from msgspec import Struct
from msgspec.structs import replace

from occadj.findings import Finding
from occadj.model import Memo, Record, Status, Terms
from occadj.snapshots import Snapshot, TermsFrom


class TermsSource(Struct, frozen=True):
    """Where terms come from: a memo, a snapshot, or neither for the standard contract."""

    kind: TermsFrom
    memo: Memo | None = None
    snapshot: Snapshot | None = None

    @property
    def date(self) -> datetime.date | None:
        """The date of the memo or the snapshot, if it has one."""
        if self.snapshot:
            return self.snapshot.day if self.snapshot.dated else None
        return self.memo.date if self.memo else None

    @property
    def label(self) -> str:
        """The source's name in a sentence."""
        named = self.memo or self.snapshot
        return named.label if named else "the standard contract"

    @property
    def flagged(self) -> bool:
        """Whether it is a memo that needs review."""
        return bool(self.memo and self.memo.flagged)

    @property
    def anticipated(self) -> bool:
        """Whether it is an anticipated memo."""
        return bool(self.memo and self.memo.anticipated)


class BrokerToBroker(Struct, frozen=True):
    """Which shares settle outside NSCC, and after how many days if not the regular number.

    `tickers` is None where a notice does not show which of several securities it means.
    """

    tickers: frozenset[str] | None
    settlement_days: int | None = None


class EffectiveTerms(Struct, frozen=True):
    """The terms in effect on an as-of `day`, with all that an answer from them must say.

    The last three fields are for an exercise on that day.
    """

    terms: Terms
    source: TermsSource
    day: datetime.date
    findings: tuple[Finding, ...] = ()
    cash_determined_on: datetime.date | None = None
    shares_were_delayed: bool = False
    broker_to_broker: BrokerToBroker | None = None

    def with_findings(self, more: Iterable[Finding]) -> "EffectiveTerms":
        """The same terms with more findings."""
        return replace(self, findings=(*self.findings, *more))


class Answer(Record, frozen=True, kw_only=True):
    """The first fields of an answer about one contract. `complete` is false where the command exits 3."""

    symbol: str
    root: str
    memo: int | None = None
    memo_date: datetime.date | None = None
    memo_status: Status | None = None
    sample: bool = False
    anticipated: bool = False
    complete: bool


class SourceFields(TypedDict):
    """The fields by which an answer names its as-of date and the source of its terms."""

    memo: int | None
    memo_date: datetime.date | None
    memo_status: Status | None
    sample: bool
    anticipated: bool
    day: datetime.date
    terms_from: TermsFrom
    terms_date: datetime.date | None
    assumed: tuple[str, ...]


def source_fields(effective: EffectiveTerms) -> SourceFields:
    """Fill in those fields for an answer from these terms."""
    source, memo = effective.source, effective.source.memo
    return SourceFields(
        memo=memo.number if memo else None,
        memo_date=memo.date if memo else None,
        memo_status=memo.status if memo else None,
        sample=source.kind == "sample",
        anticipated=source.anticipated,
        day=effective.day,
        terms_from=source.kind,
        terms_date=source.date,
        assumed=effective.terms.assumed,
    )
