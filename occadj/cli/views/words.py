"""The phrases that views and sheets share: the name of an option, of a memo and of the source of terms."""

import datetime
import shlex
from collections.abc import Iterable
from decimal import Decimal
from typing import Protocol

from occadj.contracts.answers import Answer
from occadj.model import Status
from occadj.money import dollars
from occadj.snapshots import TermsFrom, snapshot_label

NEEDS_REVIEW = "needs review"


class Sourced(Protocol):
    """The fields by which an answer names its as-of date and the source of its terms."""

    @property
    def memo(self) -> int | None: ...
    @property
    def memo_date(self) -> datetime.date | None: ...
    @property
    def memo_status(self) -> Status | None: ...
    @property
    def sample(self) -> bool: ...
    @property
    def anticipated(self) -> bool: ...
    @property
    def day(self) -> datetime.date | None: ...
    @property
    def terms_from(self) -> TermsFrom | None: ...
    @property
    def terms_date(self) -> datetime.date | None: ...
    @property
    def assumed(self) -> tuple[str, ...]: ...


def figure(value: Decimal | None, signed: bool = False) -> str:
    """A number with thousands separators, or `?` if it is not known."""
    if value is None:
        return "?"
    return f"{value:+,f}" if signed and value else f"{value:,f}"


def marks(labels: dict[str, object]) -> str:
    """The labels whose conditions hold, in brackets after a space; empty if none does."""
    holding = [label for label, holds in labels.items() if holds]
    return f" ({', '.join(holding)})" if holding else ""


def option_name(
    root: str, expiration: datetime.date | None, strike: Decimal | None, right: str | None
) -> str:
    """An option as a trader says it: `USO1 Jul 17 2020 $2.50 call`."""
    date = f" {expiration:%b} {expiration.day} {expiration.year}" if expiration else ""
    price = "?" if strike is None else dollars(strike).removesuffix(".00")
    return f"{root}{date} {price} {right}"


def quote_flags(tickers: Iterable[str], flag: str = "--quote") -> list[str]:
    """The flags that would give each ticker a price."""
    return [f"{flag} {shlex.quote(f'{ticker}=PRICE')}" for ticker in tickers]


def memo_name(number: int | None, date: datetime.date | None) -> str:
    """`memo #47265 of 2020-07-08`."""
    name = f"memo #{number}" if number else "unnumbered memo"
    return f"{name} of {date}" if date else name


def event_words(events: Iterable[str]) -> str:
    """Events in plain words."""
    return ", ".join(event.replace("_", " ") for event in events)


def is_from_a_memo(answer: Sourced) -> bool:
    """Whether the terms come from a memo or a sample, rather than a snapshot or the standard contract."""
    return answer.terms_from in ("memo", "sample")


def assumed_terms(answer: Sourced) -> list[str]:
    """What an answer assumes about the contract. The model's own inputs are named beside its values."""
    return [name for name in answer.assumed if name not in ("rate", "dividend_yield")]


def source_name(answer: Sourced) -> str:
    """The source of an answer's terms, with what is open about it."""
    if answer.terms_from is None:
        return "not known"
    if answer.terms_from == "standard":
        return "the standard contract (assumed)"
    if is_from_a_memo(answer):
        name = memo_name(answer.memo, answer.memo_date)
    else:
        name = snapshot_label(answer.terms_from, answer.terms_date)
    return name + marks(
        {
            "bundled sample": answer.sample,
            "anticipated": answer.anticipated,
            str(answer.memo_status): answer.memo_status in ("partial", "conflict"),
            **{f"{what} assumed": True for what in assumed_terms(answer)},
        }
    )


def short_source(answer: Sourced) -> str:
    """The source of an answer's terms, for a narrow column."""
    if is_from_a_memo(answer):
        return f"#{answer.memo}" if answer.memo else f"of {answer.memo_date}"
    return source_kind(answer.terms_from)


def source_kind(terms_from: TermsFrom | None) -> str:
    """A value of `terms_from` in plain words."""
    plain = {None: "not known", "occ_report": "OCC's report", "stated": "entered by you"}
    return plain.get(terms_from, str(terms_from))


def terms_line(answer: Sourced, expired: bool | None = None, quoted_on: datetime.date | None = None) -> str:
    """The line that names an answer's as-of date, its terms and the date of its quotes."""
    when = f"As of {answer.day}, terms at expiration" if expired else f"Terms on {answer.day}"
    quotes = f"; quotes of {quoted_on}" if quoted_on else ""
    return f"{when}: {source_name(answer)}{quotes}"


def proviso(answer: Answer, has_figure: bool) -> str:
    """The words after a headline that show, without colour too, that its figure is not certain."""
    condition = ", if it completes" if answer.anticipated else ""
    return condition + marks({NEEDS_REVIEW: has_figure and not answer.complete})
