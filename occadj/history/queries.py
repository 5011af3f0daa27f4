"""The terms in effect for one query, or why there are none."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from occadj.contracts.answers import Basis
from occadj.deliverables import changes_strikes
from occadj.history.adjustments import (
    LATEST,
    LONGEST_SERIES,
    USUAL_SERIES,
    doubts_about,
    is_plain,
    named,
    tickers_of,
)
from occadj.history.history import History
from occadj.history.periods import Ending, Period, Remark
from occadj.history.rules import call_off_remarks
from occadj.model import Notice
from occadj.symbols.roots import is_flex, looks_adjusted, root_ticker, standard_contract

# A file that is dated this long after a root went away is about another company.
_RELISTING = datetime.timedelta(days=366)


class Question(Struct, frozen=True):
    """A root on a day, which is `dated` if the user named it.

    A `held` contract is known to trade, so an ordinary root is standard without a memo. `named_on` is
    the day on which the symbol was read off, if that is known.
    """

    root: str
    day: datetime.date
    dated: bool
    expiration: datetime.date | None = None
    held: bool = False
    named_on: datetime.date | None = None

    @property
    def terms_day(self) -> datetime.date:
        """An option never takes terms from after its expiration."""
        return min(self.day, self.expiration or LATEST)


def period_for(history: History, question: Question) -> Period | None:
    """The period in force. Asked with no day, a root without one is answered on what is to come."""
    period = history.on(question.root, question.terms_day)
    if period and not period.is_standard:
        return period
    trades = period is not None and _is_known_to_trade(history, period, question)
    real = question.dated or question.held or question.named_on is not None
    if trades and real:
        return period
    return _to_come(history, question, period) or (period if trades else None)


def _is_known_to_trade(history: History, standard: Period, question: Question) -> bool:
    """Without a memo that shows it, an ordinary root may as well be a slip of the finger."""
    timeline = history.timeline(standard.root)
    ending = timeline.last_ending(standard.first_day)
    if ending and _is_gone(ending, question):
        return False
    awaits_change = standard.after is not None or any(
        fate.entry.origin == standard.root and fate.entry.start >= standard.first_day
        for fate in (*timeline.anticipated, *timeline.withdrawn)
    )
    listed_anew = ending is not None and question.named_on is not None
    return question.held or awaits_change or listed_anew


def _is_gone(ending: Ending, question: Question) -> bool:
    """A series that could not have been listed before the root went away belongs to its next user."""
    listed_later = (question.expiration or question.day) - ending.day > USUAL_SERIES
    named_later = question.named_on is not None and question.named_on - ending.day > _RELISTING
    return not (ending.relisted or listed_later or named_later)


def gone_before(history: History, question: Question) -> Ending | None:
    """The end of a root that was no longer listed on the day on which a symbol is said to have been read."""
    timeline = history.timeline(question.root)
    period, ending = timeline.on(question.terms_day), timeline.last_ending(question.terms_day)
    has_new_terms = period is not None and not period.is_standard
    return ending if ending and not has_new_terms and _is_gone(ending, question) else None


def _to_come(history: History, question: Question, standard: Period | None) -> Period | None:
    horizon = question.terms_day if question.dated else question.expiration or LATEST
    ahead = (
        each for each in history.periods(question.root) if question.terms_day < each.first_day <= horizon
    )
    first = next(ahead, None)
    if first and not first.is_standard:
        return first
    ending = history.timeline(question.root).last_ending(question.terms_day)
    announced = [each for each in history.announced(question.root) if each.first_day <= horizon]
    current = [each for each in announced if not ending or each.first_day >= ending.day]
    return current[-1] if current and (standard or not first) else None


def basis_of(period: Period, question: Question, history: History) -> Basis:
    day = max(question.terms_day, period.first_day)
    remarks = [remark for remark in period.remarks if remark.holds_on(day)]
    remarks += [*_on_the_day(period, question, history), *_reused(period, question), *_on_the_source(period)]
    doubtful = any(each.weight == "doubt" or (each.weight == "guess" and question.dated) for each in remarks)
    basis = Basis(period.terms, period.source, question.day)
    return basis.noting(*(remark.notice for remark in remarks), doubtful=doubtful)


def _on_the_day(period: Period, question: Question, history: History) -> Iterator[Remark]:
    begins = period.terms.effective
    looks_back = period.is_fixing and question.dated
    if begins and begins > question.terms_day and not looks_back:
        if begins > datetime.date.today():
            yield Remark(Notice("not_begun", f"These terms do not begin until {begins}."))
        else:
            message = f"The answer is for {question.day}, before these terms began on {begins}."
            yield Remark(Notice("quotes_before_terms", message))
    ending = history.timeline(period.root).last_ending(period.first_day) if period.is_standard else None
    if ending and question.named_on is None:
        message = (
            f"{period.root} became {ending.became} on {ending.day} ({ending.memo.label}). This is taken for "
            "a standard option, listed since then; if it is older, carry it with --since DATE, "
            "which `price`, `positions` and `adjust` take."
        )
        yield Remark(Notice("root_changed", message))


def _reused(period: Period, question: Question) -> Iterator[Remark]:
    """Adjusted roots get no new series, so one that expires years later is another contract."""
    root, expiration, source = period.root, question.expiration, period.source
    began = max((period.terms.effective or source.date or LATEST, *period.confirmed))
    gets_new_series = is_flex(root) or is_plain(period.terms)
    if not expiration or gets_new_series or expiration - began <= USUAL_SERIES:
        return
    ended = period.terms.deliverable is not None and not tickers_of(period.terms.deliverable)
    if ended or looks_adjusted(root):
        message = (
            f"An option that expires on {expiration} was hardly listed when these terms began on {began}. "
            f"{root} has probably been reused: look for a later memo."
        )
        yield Remark(
            Notice("root_reused", message),
            "doubt" if ended or expiration - began > LONGEST_SERIES else "note",
        )


def _on_the_source(period: Period) -> Iterator[Remark]:
    if period.source.kind == "sample":
        message = (
            f"These terms are a bundled sample, dated {period.source.date}. OCC reuses roots: "
            "for today's terms, pass the memo with --memo or `occadj add` it."
        )
        yield Remark(Notice("sample", message))


def old_strike(history: History, question: Question, strike: Decimal) -> Notice | None:
    """A symbol of unknown date, whose strike the last change of strikes lists only as an old one."""
    period = history.on(question.root, question.terms_day) if question.named_on is None else None
    while period and not changes_strikes(period.terms):
        period = history.follow(period.before)
    if period is None or period.source.memo is None:
        return None
    table = period.terms.strikes
    new = next((row.new for row in table if row.old == strike), None)
    listed_later = (question.expiration or question.day) - period.first_day > USUAL_SERIES
    if new is None or listed_later or any(row.new == strike for row in table):
        return None
    return Notice(
        "old_strike",
        f"{named(period.source.memo)} lists {strike} only as an old strike of {question.root}: it became "
        f"{new} on {period.first_day}. Add --since DATE, the day on which the symbol was right.",
    )


_STANDARD = "An option that was never adjusted delivers 100 shares; `occadj positions` values those."


def why_unknown(history: History, question: Question) -> str:
    root, day = question.root, question.terms_day
    timeline = history.timeline(root)
    period = timeline.on(day)
    if period and not period.is_standard:
        return (
            f"The terms of {root} on {day} were not fixed until {period.source.label}. "
            "Leave out --as-of, or add the earlier memo."
        )
    if ending := timeline.last_ending(day):
        return _became(root, ending)
    if first := next((each for each in timeline.periods if each.first_day > day), None):
        memo = first.source.memo
        cited = "".join(
            f", such as #{number}, which it cites" for number in (memo.references[:1] if memo else ())
        )
        way_out = f"Add an earlier memo{cited}." if looks_adjusted(root) else _STANDARD
        sample = "the bundled sample of " * (first.source.kind == "sample")
        return (
            f"The terms of {root} on {day} are not known: the first known are from {first.first_day} "
            f"({sample}{first.source.label}). {way_out}"
        )
    if announced := history.announced(root):
        return f"The terms of {root} on {day} are not known: {announced[0].source.label} is later."
    for fate in (*timeline.withdrawn, *timeline.anticipated):
        for remark in call_off_remarks(fate, fate.entry.origin or root):
            return f"{root} has no terms. {remark.notice.message}"
    if flagged := [memo for memo in timeline.memos if memo.flagged]:
        fault = doubts_about(flagged[-1])[0].message
        return f"No terms are known for {root}. {fault} Give its whole text or PDF."
    notices = [f"{named(memo)} names it, but sets no terms." for memo in timeline.memos[-1:]]
    return " ".join([_ways_in(root), *notices, *[_STANDARD] * (not looks_adjusted(root))])


def _became(root: str, ending: Ending) -> str:
    standard = f"--deliverable '100 {standard_contract(root).ticker}'"
    relisted = f" {root} options listed since then are standard: give {standard}." * ending.relisted
    return (
        f"{root} became {ending.became} on {ending.day} ({ending.memo.label}).{relisted} "
        f"To carry an older symbol over, use `occadj adjust`, or `price --since DATE`; for the new terms, "
        f"ask for {ending.became}."
    )


def _ways_in(root: str) -> str:
    example = f"12 {standard_contract(root_ticker(root)).ticker} + $8.18"
    return (
        f"No memo with terms for {root} is known. Give `price` or `settle` the deliverable that your broker "
        f"shows, as in --deliverable '{example}'; or `occadj add` OCC's Equity Special Settlements report, "
        "which lists every adjusted root; or find the memo at https://infomemo.theocc.com and pass it with "
        "--memo FILE."
    )
