"""One memo's adjustment of one root, with the date on which it takes effect."""

import datetime
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec import Struct

from occadj import findings
from occadj.deliverables import tickers_of
from occadj.findings import Finding, findings_of
from occadj.model import Event, Memo, Security, SymbolChange, Terms
from occadj.symbols.tickers import compact_ticker

EARLIEST, LATEST = datetime.date.min, datetime.date.max
# Two sources may date one adjustment a long weekend apart: by the event, or by the first day of trading.
SAME_ADJUSTMENT = datetime.timedelta(days=5)
# Listed series usually run for 39 months at most, and may run for 15 years.
USUAL_SERIES = datetime.timedelta(days=39 * 31)
LONGEST_SERIES = datetime.timedelta(days=15 * 366)

# OCC's standing memos explain a rule, and adjust nothing: acceleration (twice), and closing prices.
_STANDING_MEMOS = frozenset({23707, 23988, 26849})
_NOT_A_NAME = ("ADJUSTED", "THE", "NEW")
_VAGUE_EVENTS = frozenset({"other", "further_adjustment", "acceleration"})
# The warnings of a memo that every answer from it repeats.
_REPEATED = {
    code.name: code
    for code in (
        findings.UNUSUAL,
        findings.SCAN,
        findings.TICKER_MADE_UP,
        findings.NOTE_APPLIED,
        findings.USER_SUPPLIED,
    )
}


class Issued(NamedTuple):
    """A memo's place in the order of issue. `source` breaks ties, so the order of adding never matters."""

    date: datetime.date
    number: int = 0
    source: str = ""


class ContractAdjustment(Struct, frozen=True, eq=False):
    """The terms that one memo gives to the positions of one root, from `start` on.

    A determination only fills in cash that an earlier adjustment left open. `findings` hold wherever
    the adjustment is used.
    """

    memo: Memo
    terms: Terms
    start: datetime.date
    issued: Issued
    is_determination: bool = False
    findings: tuple[Finding, ...] = ()

    @property
    def old_root(self) -> str | None:
        """The root of the positions that are adjusted."""
        return old_root_of(self.terms)

    @property
    def order(self) -> tuple[datetime.date, Issued]:
        """The key that sorts adjustments as they take effect."""
        return self.start, self.issued

    @property
    def changes_positions(self) -> bool:
        """Whether positions change. Determining cash, or restating terms in a notice, leaves them alone."""
        restates = self.is_determination or self.memo.events == ("broker_to_broker",)
        return not restates or bool(self.terms.accelerated_to or self.terms.previous_symbol)


def old_root_of(terms: Terms | SymbolChange) -> str | None:
    """The root that the positions had before these terms."""
    return terms.previous_symbol or terms.symbol


def issued(memo: Memo) -> Issued:
    """The key that sorts memos as they were issued."""
    return Issued(memo.date or EARLIEST, memo.number or 0, memo.source)


def adjustments_of(memos: Iterable[Memo], old_root: str) -> Iterator[ContractAdjustment]:
    """Each adjustment that the memos make to the positions of a root."""
    for memo in memos:
        for terms in memo.terms or _anticipated_symbol_changes(memo):
            if old_root_of(terms) == old_root:
                yield ContractAdjustment(
                    memo,
                    terms,
                    start=terms.effective or memo.date or EARLIEST,
                    issued=issued(memo),
                    is_determination=memo.fixes_earlier_terms,
                )


def _anticipated_symbol_changes(memo: Memo) -> list[Terms]:
    """Empty terms for the roots that an anticipated memo without terms says are to change."""
    if not memo.anticipated:
        return []
    return [
        Terms(
            symbol=change.symbol,
            previous_symbol=change.previous_symbol,
            effective=change.effective,
            multiplier=None,
            deliverable=None,
        )
        for change in memo.symbols
    ]


def effective_date(memo: Memo, root: str) -> datetime.date | None:
    """The date from which a memo bears on a root."""
    return next((each.effective for each in memo.entries_about(root) if each.effective), memo.date)


def cited_memos(memo: Memo) -> tuple[int, ...]:
    """The numbers of the memos that a memo cites, without OCC's standing memos."""
    return tuple(number for number in memo.references if number not in _STANDING_MEMOS)


def only_renames(memo: Memo) -> bool:
    """Whether a new ticker in a memo is that of the same share, and not of a buyer's."""
    return "symbol_change" in memo.events and "merger" not in memo.events


def specific_events(memo: Memo) -> frozenset[Event]:
    """The memo's events, without those that do not say what happened to the company."""
    return frozenset(memo.events) - _VAGUE_EVENTS


def may_be_one_event(one: Memo, other: Memo) -> bool:
    """Whether two memos may be about one event: true unless they name different ones."""
    ours, theirs = specific_events(one), specific_events(other)
    return not ours or not theirs or not ours.isdisjoint(theirs)


def company_word(name: str | None) -> str | None:
    """The first word of a company's name, which outlasts its "Inc." and "Corp."."""
    words = "".join(each if each.isalnum() else " " for each in (name or "").upper()).split()
    return next((word for word in words if word not in _NOT_A_NAME), None)


def company_words(ticker: str, terms: Terms) -> set[str]:
    """The `company_word` of each name under which terms deliver a ticker."""
    securities = (part for part in terms.deliverable or () if isinstance(part, Security))
    words = (company_word(part.name) for part in securities if compact_ticker(part.ticker or "") == ticker)
    return {word for word in words if word}


def adjusted_issuer(memo: Memo, terms: Terms) -> str | None:
    """The delivered ticker whose company is the subject of a memo: its own event made the root."""
    subject = company_word(memo.subject)
    tickers = sorted(tickers_of(terms.deliverable), key=len)  # The share, before its warrants.
    return next((ticker for ticker in tickers if subject in company_words(ticker, terms)), None)


def ratios(terms: Terms) -> object:
    """What terms do to strikes and contract counts, for comparing."""
    return terms.strike_divisor, terms.strike_reduction, terms.contract_multiplier


def findings_about(memo: Memo) -> list[Finding]:
    """All that an answer must say about the memo that it rests on."""
    found = findings_of(memo)
    found += [
        Finding(_REPEATED[warning.code], warning.message, warning.text)
        for warning in memo.warnings
        if warning.code in _REPEATED
    ]
    if "acceleration" in memo.events and not any(terms.accelerated_to for terms in memo.terms):
        found.append(findings.ACCELERATION_UNKNOWN(memo=memo.label))
    return found


def later_memo_flagged(memo: Memo, root: str, since: datetime.date = EARLIEST) -> Finding:
    """Warn that a root's terms may be stale, because a later memo was not read well enough to use."""
    fault = "was only partly read (partial)" if memo.status == "partial" else "contradicts itself (conflict)"
    return findings.LATER_MEMO_FLAGGED(memo=memo.label, fault=fault, root=root, since=since)
