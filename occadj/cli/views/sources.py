"""How a view names the day of an answer and the source of its terms."""

import datetime
from decimal import Decimal
from typing import Protocol

from rich.text import Text

from occadj.cli.views.layout import FAINT, figure, in_brackets, memo_name, text
from occadj.contracts.answers import Answer
from occadj.contracts.pricing import Price
from occadj.contracts.settlement import Settlement
from occadj.model import Status
from occadj.snapshots import TermsFrom, snapshot_label


class Sourced(Protocol):
    """The fields by which an answer names its day and its terms."""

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


def source_name(answer: Sourced) -> str:
    """Every answer names its source."""
    if answer.terms_from == "standard":
        return "the standard contract (assumed)"
    marks = ["bundled sample"] * answer.sample + ["anticipated"] * answer.anticipated
    marks += [answer.memo_status] if answer.memo_status in ("partial", "conflict") else []
    marks += [f"{name} assumed" for name in answer.assumed]
    if answer.terms_from in ("memo", "sample"):
        return memo_name(answer.memo, answer.memo_date) + in_brackets(marks)
    return (
        snapshot_label(answer.terms_from, answer.terms_date) + in_brackets(marks)
        if answer.terms_from
        else "not known"
    )


def source_line(answer: Sourced, quotes_date: datetime.date | None = None) -> Text:
    quoted = f"; quotes of {quotes_date}" if quotes_date else ""
    expired = isinstance(answer, Price | Settlement) and answer.expired
    when = f"For {answer.day}, terms at expiration" if expired else f"Terms on {answer.day}"
    return text(f"{when}: {source_name(answer)}{quoted}", FAINT)


def short_source(answer: Sourced) -> str:
    if answer.terms_from in ("memo", "sample"):
        return f"#{answer.memo}" if answer.memo else f"of {answer.memo_date}"
    return (answer.terms_from or "not known").replace("occ_report", "OCC's report")


def understood(answer: Price | Settlement, multiplier: Decimal | None) -> list[Text]:
    """Terms that no memo proves are echoed, so that a slip shows."""
    if answer.terms_from in ("memo", "sample") or answer.deliverable is None:
        return []
    return [text(f"One contract delivers {answer.deliverable}; multiplier {figure(multiplier)}", FAINT)]


def proviso_of(answer: Answer, has_figure: bool) -> str:
    """For a headline, so that a doubt shows without colour too."""
    return ", if it completes" * answer.anticipated + " (in doubt)" * (has_figure and not answer.complete)
