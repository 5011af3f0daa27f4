"""The terms that the row of an export gives by itself."""

import datetime
from decimal import Decimal

from msgspec.structs import replace

from occadj.brokers.positions import Holding
from occadj.contracts.answers import Basis
from occadj.errors import UsageError
from occadj.feeds.deliverable_text import snapshot_from_text
from occadj.findings import OPENED_BEFORE_CHANGE
from occadj.history.history import History
from occadj.history.periods import standard_period
from occadj.history.queries import Question
from occadj.model import Security
from occadj.snapshots import Snapshot
from occadj.symbols.roots import may_be_mini, standard_contract

_MINI = Decimal(10)


def exported_statement(holding: Holding, day: datetime.date) -> Snapshot | str | None:
    """The row's own deliverable, or why it could not be read."""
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


def with_its_age(holding: Holding, history: History, named_on: datetime.date) -> Holding:
    """A position that was opened before its root changed cannot still be on the old one."""
    root = holding.option.root
    ending = history.timeline(root).last_ending(named_on) if not holding.deliverable else None
    if not (ending and holding.opened and holding.opened < ending.day):
        return holding
    opened = OPENED_BEFORE_CHANGE(root=root, memo=ending.memo.label, new_root=ending.became, date=ending.day)
    return holding._replace(findings=(*holding.findings, opened))


def mini_terms(holding: Holding, question: Question) -> Basis | None:
    """A root that ends as a mini's does is one only where the file gives it their multiplier."""
    root = question.root
    if holding.multiplier != _MINI or not may_be_mini(root, question.expiration):
        return None
    standard = standard_period(root, question.day)
    shares = (Security(ticker=standard_contract(root).ticker, quantity=_MINI),)
    terms = replace(standard.terms, multiplier=_MINI, deliverable=shares, assumed=("deliverable",))
    return Basis(terms, standard.source, question.day)
