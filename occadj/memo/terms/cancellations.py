"""Read whether a memo cancels or postpones the adjustment that it is about."""

import datetime

from msgspec.structs import replace

from occadj.memo.claims import Reader, ValueRead, unread
from occadj.memo.passage import Passage
from occadj.memo.screening.amounts import has_a_new_day
from occadj.memo.screening.clauses import read_clause
from occadj.memo.screening.tags import EVENTS, Cancellation, Clause, Tag, in_full
from occadj.memo.terms.header import Header
from occadj.model import CallOff, Event, Terms
from occadj.patterns import Pattern

_ANY_EVENT = frozenset({Tag.ADJUSTMENT, Tag.EFFECTIVE, Tag.EVENT})
_SAYS_NO_CAUSE = {"further_adjustment", "acceleration"}
_MAY_CANCEL = Pattern(
    r"CANCEL | RESC | WITHDR | TERMINAT | ABANDON | CALLED | VOID | POSTPON | DELAY | NOT\ "
)
_IN_A_SUBJECT = Pattern(r"""
    (?<!SHARES\ |ORDERS\ )(?<!STOCK\ )\b
    (?: (?P<cancelled> CANCELL?ED | RESCINDED | WITHDRAWN | TERMINATED | ABANDONED | CALLED\ OFF | VOID
                     | (?<=[-/(]\ )(?:CANCELL?ATION|WITHDRAWAL|RESCISSION)(?=\)?$) )
      | POSTPONED | POSTPONEMENT(?=\)?$) | RESCHEDULED | (?<!SETTLEMENT\ )DELAYED(?!\ SETTLEMENT) )\b
""")


def read_cancellation(
    passage: Passage, header: Header, events: list[Event], terms: list[Terms], clauses: list[Clause]
) -> Reader[CallOff | None]:
    """The cancellation or postponement that the subject or a sentence announces, if any."""
    if not (terms or header.symbols or header.references):
        return None
    stops = [clause for clause in clauses if clause.stopped]
    completed = bool(stops) and any(map(_reports_completion, clauses))
    stops = [clause for clause in stops if _cancels_or_postpones(clause, events, bool(terms), completed)]
    stops += _in_the_subject(passage, header, events)
    if not stops:
        return None
    yield from (Cancellation(clause.span) for clause in stops)
    cancelled = [clause for clause in stops if Tag.CANCEL in clause.stopped]
    until = _new_day(stops, clauses, header.date)
    if header.update and all(_drops_the_old_day(clause, terms, clauses) for clause in stops):
        return None
    if cancelled and not (until and len(cancelled) < len(stops)):
        cancellation, span = CallOff("cancelled"), cancelled[0].span
    elif terms and _form_is_up_to_date(terms, until, stops):
        return None
    else:
        cancellation, span = CallOff("postponed", until), stops[0].span
    yield ValueRead("called_off", cancellation.kind + (f" until {until}" if cancellation.until else ""), span)
    if terms:
        found = unread(f"The memo prints terms, but says that the adjustment is {cancellation.kind}.", span)
        yield replace(found, rule="cancels or postpones the event")
    return cancellation


def _drops_the_old_day(clause: Clause, terms: list[Terms], clauses: list[Clause]) -> bool:
    """Whether it only withdraws an earlier date, and the form has another: "The prior date is void"."""
    is_of_a_day = clause.stopped >= {Tag.CANCEL, Tag.EFFECTIVE} and not clause.says(Tag.THESE_TERMS)
    is_old = clause.says(Tag.EARLIER) or Tag.EARLIER in clause.corrected or bool(clause.old_days)
    return is_of_a_day and is_old and not clause.new_days and has_a_new_day(terms, clause, clauses)


def _reports_completion(clause: Clause) -> bool:
    is_about_the_event = clause.says(Tag.EVENT, *EVENTS)
    return is_about_the_event and clause.says(Tag.COMPLETE) and not clause.says(Tag.IF, Tag.FUTURE, Tag.VOTE)


def _cancels_or_postpones(clause: Clause, events: list[Event], has_terms: bool, completed: bool) -> bool:
    """Whether a clause cancels or postpones the memo's own event.

    A memo with terms that withdraws another memo only replaces it.
    """
    stopped = clause.stopped
    if clause.says(Tag.IF, Tag.EXAMPLE) or _is_of_another_matter(clause) or _is_over(clause, completed):
        return False
    if Tag.MEMO in stopped:
        return Tag.EVENT in stopped or not has_terms
    named = [tag for tag in EVENTS if tag in stopped]
    if named and not _SAYS_NO_CAUSE.issuperset(events):
        return any(event in events for tag in named for event in EVENTS[tag])
    return bool(named) or not stopped.isdisjoint(_ANY_EVENT)


def _is_of_another_matter(clause: Clause) -> bool:
    """Whether it is about a regular dividend, or an adjustment not made for something else."""
    if Tag.ADJUSTMENT in clause.stopped and Tag.HAPPEN in clause.denied:
        return bool(clause.asset_types) or clause.says(Tag.ORDINARY, Tag.MORE, Tag.LIMITS, Tag.STRIKES)
    return clause.says(Tag.ORDINARY) and not clause.stopped.isdisjoint((Tag.DIVIDEND, Tag.DISTRIBUTION))


def _is_over(clause: Clause, completed: bool) -> bool:
    """Whether it tells of a delay before the event was completed, or of the end of an earlier deal."""
    of_an_earlier_deal = Tag.CANCEL in clause.stopped and clause.says(Tag.EARLIER)
    return clause.is_past and (completed or of_an_earlier_deal)


def _in_the_subject(passage: Passage, header: Header, events: list[Event]) -> list[Clause]:
    start, end = header.subject_span
    start = max(passage.body.find(" - ", start, end), start)
    if not _MAY_CANCEL.search(passage.body, start, end):
        return []
    clause = read_clause(passage, (start, end), header.subject_span, ())
    if found := _IN_A_SUBJECT.search(passage.body, start, end):
        return [replace(clause, stopped=frozenset({Tag.CANCEL if found["cancelled"] else Tag.DELAY}))]
    winds_up = Tag.LIQUIDATION in clause.stopped or clause.says(Tag.SETTLEMENT)
    return (
        [clause]
        if _cancels_or_postpones(clause, events, has_terms=False, completed=False) and not winds_up
        else []
    )


def _new_day(
    stops: list[Clause], clauses: list[Clause], written: datetime.date | None
) -> datetime.date | None:
    """The latest date in the postponement, or in a sentence that gives the new effective date."""
    announcing = [
        clause
        for clause in clauses
        if clause.says(Tag.EFFECTIVE, Tag.HAPPEN) and clause.span[0] >= stops[0].span[0] and not clause.denied
    ]
    days = [in_full(day, written) for clause in (*stops, *announcing) for day in clause.new_days]
    return max(filter(None, days), default=None)


def _form_is_up_to_date(terms: list[Terms], until: datetime.date | None, stops: list[Clause]) -> bool:
    """Whether the form has the new date, or a later one than the date that was dropped."""
    days = [each.effective for each in terms if each.effective]
    if not days:
        return False
    if until:
        return until <= max(days)
    old_days = [in_full(day, days[0]) for clause in stops for day in clause.old_days]
    open_ended = any(clause.says(Tag.LATER) for clause in stops)
    return bool(old_days) and not open_ended and all(day and day < min(days) for day in old_days)
