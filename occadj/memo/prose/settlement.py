"""Read the day on which delayed shares settle, in a memo that determines the deliverable."""

import datetime
from itertools import islice

from occadj.memo.claims import Reader, Span, ValueRead
from occadj.memo.notation import DATE, FINITE_VERB, sentence_end, sentence_start, to_date
from occadj.memo.passage import Passage
from occadj.patterns import Pattern

_WILL = r"(?:WILL|SHALL|(?:IS|ARE)\ (?:NOW\ )?(?:SCHEDULED\ |DUE\ )?TO)\ (?:NOW\ |ALSO\ )?"
_SETTLES = r"SETTLE|BE\ (?:SETTLED|DELIVERED)|BE\ [A-Z ]{1,80}?\ FOR\ SETTLEMENT"
_TAKES_PLACE = r"OCCUR|TAKE\ PLACE|BE(?:\ (?:MADE|EFFECTED|COMPLETED))?"
# The words up to the date hold no other verb, and no other date.
_BETWEEN = r"(?:(?!\ (?:WILL|SHALL|IS|ARE|WAS|WERE|HAS|HAVE|AND|BUT)\ )[^.;\d]){0,160}?"
_ON = r"(?<!BEGINNING)(?<!STARTING)(?<!COMMENCING)(?<!EXERCISES)(?<!ACTIVITY)\ ON"
_SETTLES_ON = Pattern(rf"""
    \ {_WILL} (?: (?P<settles>{_SETTLES}) | {_TAKES_PLACE} )\b
    (?: (?P<how>{_BETWEEN}) (?:{_ON} | \ SETTLEMENT\ DATE\ OF) )?
    \ (?:[A-Z]{{3,6}}DAY,?\ )? (?P<day>{DATE})
""")
_HEADING = Pattern(r":\  | SETTLEMENT\ (?=THE\ |ALL\ |SETTLEMENT\ )")
_NEW_SUBJECT = Pattern(r";\  | ,\ (?!\d) | \ (?:AND|BUT|WHILE)\ ")
_SETTLEMENT = Pattern(r"(?:SETTLEMENT|DELIVERY)\ (?:OF|FOR|IN|DATE)\b | (?:SETTLEMENT|DELIVERY)$")
_FOR_A_FRACTION = Pattern(r"(?:LIEU\ OF|FRACTIONAL)\ [A-Z\d. ]{0,40}?SHARES?\b")
_SHARES = Pattern(r"""
    \b(?: SHARES | UNITS | WARRANTS | NSCC | NATIONAL\ SECURIT | COMPONENTS
        | (?<!CASH\ )(?<!LIEU\ )(?:COMPONENT|PORTION)\b )
""")
_ONLY_CASH = Pattern(r"CASH | \$ | LIEU")
_CASH_SETTLES = Pattern(
    r"CASH\ (?:IN\ LIEU\ )?(?:AMOUNT|COMPONENT|PORTION|PAYMENT)S?\ (?:OF|FOR)\ (?:(?!\ AND\ ).){0,200}"
)
_MOST_SENTENCES = 20


def read_share_settlement(
    passage: Passage, lists: list[Span], written: datetime.date | None, all_was_delayed: bool
) -> Reader[datetime.date | None]:
    """The day on which the shares will settle; None if the memo names none, or several.

    `lists` are the spans of the deliverable fields, and `written` is the memo's date. A sentence that
    names neither shares nor cash is about the shares if `all_was_delayed`.
    """
    body = passage.body
    days: dict[datetime.date | None, Span] = {}
    for found in islice(_SETTLES_ON.finditer(body), _MOST_SENTENCES):
        start = _subject_start(body, found.start(), lists)
        subject = body[start : found.start()]
        is_of_settlement = found["settles"] or _SETTLEMENT.search(subject)
        if is_of_settlement and _is_of_shares(f"{subject}{found['how'] or ''}", all_was_delayed):
            days.setdefault(to_date(found["day"]), (start, sentence_end(body, found.end(), 80)))
    if len(days) != 1:
        return None
    ((day, span),) = days.items()
    if day is None or (written and day < written):
        return None
    yield ValueRead("shares_settle_on", day, span)
    return day


def _subject_start(body: str, verb: int, lists: list[Span]) -> int:
    """Where the subject of a verb begins: after the form, and after any clause with a verb of its own."""
    start = max([sentence_start(body, verb), *(end for _, end in lists if end <= verb)])
    start = max([start, *(heading.end() for heading in _HEADING.finditer(body, start, verb))])
    for earlier in FINITE_VERB.finditer(body, start, verb):
        if conjunction := _NEW_SUBJECT.search(body, earlier.end(), verb):
            start = conjunction.end()
    return start


def _is_of_shares(words: str, all_was_delayed: bool) -> bool:
    """Whether the words say that shares settle, and not cash alone."""
    beside_the_cash = _CASH_SETTLES.sub("", _FOR_A_FRACTION.sub("", words))
    return bool(_SHARES.search(beside_the_cash)) or (all_was_delayed and not _ONLY_CASH.search(words))
