"""Flag a text that stops short, or that lacks what its terms need."""

from collections.abc import Collection, Iterator

from occadj.findings import ENDS_EARLY
from occadj.memo.claims import Claim, FindingAt, cut_short, unread
from occadj.memo.fields.subject import is_a_policy, subject_events
from occadj.memo.form.blocks import Block
from occadj.memo.form.labels import Field
from occadj.memo.form.shapes import prose_start
from occadj.memo.passage import Passage
from occadj.memo.terms.header import Header
from occadj.model import Event, Security, Terms
from occadj.patterns import Pattern

NOTICES = {"position_consolidation", "broker_to_broker", "acceleration", "tender_offer", "other"}
_NOT_ADJUSTED = Pattern(r"NOT\ BE\ ADJUSTED | NO\ (?:CONTRACT\ )?ADJUSTMENT")
_SUBJECT_TAIL = 60
_STRIKE_FIELDS = (Field.STRIKE_DIVISOR, Field.STRIKE_PRICES, Field.SETTLEMENT_PRICES)


def flag_missing_terms(passage: Passage, header: Header, events: Collection[Event]) -> Iterator[Claim]:
    """Flag a memo without terms, unless it is of a kind that sets none."""
    renames = (
        any(change.previous_symbol for change in header.symbols) and "position_consolidation" not in events
    )
    announces_one = "ADJUSTMENT" in header.topic and (header.symbols or not is_a_policy(header.topic))
    notice = set(events) <= NOTICES and not renames and not announces_one
    closed = passage.has_disclaimer or "DISCLAIMER" in passage.body
    cut_in_subject = not closed and not header.symbols and passage.reaches_end(header.end + _SUBJECT_TAIL)
    if notice and cut_in_subject and not subject_events(header.topic):
        notice = False
    if not notice and not (closed and _NOT_ADJUSTED.search(passage.body)):
        yield unread("The memo announces an adjustment, but its terms were not found.")
        if not closed:
            yield FindingAt(ENDS_EARLY())


def stops_inside(passage: Passage, block: Block) -> bool:
    """Whether the text ends where fields of this block may still have been to come.

    A form that names its symbols gives its figures before the deliverable; one that opens with the
    deliverable gives them after it.
    """
    end = max(entry.end for entry in block.entries)
    if passage.has_disclaimer or max(entry.rest_end for entry in block.entries) < len(passage.body):
        return False
    if prose_start(passage, end - 1, len(passage.body)) < len(passage.body):
        return False
    fields = block.fields
    return Field.DELIVERABLE not in fields or (Field.MULTIPLIER not in fields and Field.SYMBOLS not in fields)


def flag_early_end(passage: Passage, blocks: list[Block], terms: list[Terms]) -> Iterator[Claim]:
    """Warn of a text without a disclaimer, and flag it as cut if it ends inside the form."""
    end = max((entry.end for block in blocks for entry in block.entries), default=0)
    if passage.has_disclaimer or "DISCLAIMER" in passage.body[end:]:
        return
    yield FindingAt(ENDS_EARLY())
    if not blocks or prose_start(passage, end - 1, len(passage.body)) < len(passage.body):
        return
    parts = [part for each in terms for part in each.deliverable or () if isinstance(part, Security)]
    lists_open = blocks[-1].entries[-1].label.field in (Field.CUSIPS, Field.ALLOCATION) and any(
        not p.cusip for p in parts
    )
    if lists_open or stops_inside(passage, blocks[-1]):
        yield cut_short("terms", passage.last_words)


def lacks_strike_change(block: Block, events: Collection[Event]) -> bool:
    """Whether a split says nothing of strikes. It has lost a field: its divisor must not default to 1."""
    return "split" in events and not any(field in block.fields for field in _STRIKE_FIELDS)
