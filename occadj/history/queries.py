"""The terms in effect for a root on a date, or why there are none."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj import findings, hints
from occadj.contracts.answers import EffectiveTerms
from occadj.deliverables import changes_strikes, is_standard, tickers_of
from occadj.findings import Code, Finding, findings_of
from occadj.history.adjustments import LATEST, LONGEST_SERIES, USUAL_SERIES, cited_memos
from occadj.history.history import History
from occadj.history.periods import ONE_DAY, RootChange, TermsPeriod
from occadj.history.rules import cancellation
from occadj.symbols.roots import (
    is_am_settled,
    is_binary,
    is_flex,
    looks_adjusted,
    root_ticker,
)
from occadj.words import sentence_case

_SATURDAY = 5
# A file that is dated this long after a root went away is about another company.
_ROOT_REUSE = datetime.timedelta(days=366)


class TermsQuery(Struct, frozen=True, kw_only=True):
    """Asks for the terms of a root on an as-of `day`, which is `dated` if the user gave it.

    A `held` contract is known to trade, so an ordinary root is standard without a memo. `named_on` is
    the date on which the symbol was right, if that is known.
    """

    root: str
    day: datetime.date
    dated: bool
    expiration: datetime.date | None = None
    held: bool = False
    named_on: datetime.date | None = None

    @property
    def terms_day(self) -> datetime.date:
        """The date whose terms apply: the as-of date, or the expiration if that is earlier."""
        return min(self.day, self.expiration or LATEST)


def period_for(history: History, query: TermsQuery) -> TermsPeriod | None:
    """The period in effect. Asked without a date, a root that has none gets its terms to come."""
    period = history.on(query.root, query.terms_day)
    if period and not period.is_standard:
        return period
    standard = period if period and _is_known_to_trade(history, period, query) else None
    is_about_a_real_day = query.dated or query.held or query.named_on is not None
    if standard and is_about_a_real_day:
        return standard
    return _terms_to_come(history, query, period) or standard


def effective_terms(history: History, period: TermsPeriod, query: TermsQuery) -> EffectiveTerms:
    """A period's terms, with the findings that hold for this query."""
    day = max(query.terms_day, period.first_day)
    found = [finding for finding in period.findings if finding.holds_on(day)]
    found += _not_yet_in_effect(period, query, history.today)
    found += _taken_as_relisted(history, period, query)
    found += _root_reused(period, query)
    if period.source.kind == "sample":
        found.append(findings.SAMPLE(date=period.source.date))
    if period.is_standard:
        found += _not_an_equity_option(period.root, query)
        found += history.source.findings_on(period.root)
    dated = tuple(replace(finding, dated=query.dated) for finding in found)
    return EffectiveTerms(period.terms, period.source, query.day, dated)


def about_root_change(code: Code, root: str, change: RootChange, named_on: object = None) -> Finding:
    """Make a finding whose message says what a root became, when, and by which memo."""
    return code(
        root=root, new_root=change.new_root, date=change.day, memo=change.memo.label, named_on=named_on
    )


def not_listed_then(history: History, query: TermsQuery) -> Iterator[Finding]:
    """Warn if the root was gone on the date on which its symbol is said to have been right."""
    timeline = history.timeline(query.root)
    period, change = timeline.on(query.terms_day), timeline.last_root_change(query.terms_day)
    has_new_terms = period is not None and not period.is_standard
    if change and not has_new_terms and _is_gone(change, query):
        yield about_root_change(findings.NOT_LISTED_THEN, query.root, change, named_on=query.named_on)


def replaced_root(history: History, query: TermsQuery) -> RootChange | None:
    """The change that a root without terms can only be from before: it was renamed or merged away for good.

    An adjusted root that keeps its ticker is left out, since OCC fills such a root again.
    """
    if query.named_on or period_for(history, query):
        return None
    change = history.timeline(query.root).last_root_change(query.terms_day)
    if change is None or change.new_root is None or not _is_gone(change, query):
        return None
    may_be_filled_again = looks_adjusted(query.root) and root_ticker(change.new_root) == root_ticker(
        query.root
    )
    return None if may_be_filled_again or "position_consolidation" in change.memo.events else change


def old_strike(history: History, query: TermsQuery, strike: Decimal) -> Iterator[Finding]:
    """Warn of a strike that the last table of strikes lists only as an old one."""
    period = _last_change_of_strikes(history, query)
    table = period.terms.strikes if period else ()
    new = next((row.new for row in table if row.old == strike), None)
    if period and new is not None and all(row.new != strike for row in table):
        yield findings.OLD_STRIKE(
            memo=period.source.label,
            strike=strike,
            old_root=period.terms.previous_symbol or query.root,
            root=query.root,
            new_strike=new,
            date=period.first_day,
        )


def opened_after_change(history: History, query: TermsQuery) -> Iterator[Finding]:
    """Note that a premium is taken to be from after a root's change of strikes, if the symbol has no date."""
    period = _last_change_of_strikes(history, query)
    if period and not period.terms.previous_symbol:
        yield findings.PREMIUM_AFTER_CHANGE(memo=period.source.label, root=query.root, date=period.first_day)


def _last_change_of_strikes(history: History, query: TermsQuery) -> TermsPeriod | None:
    """The period that last changed a root's strikes, unless the symbol is known or likely to be later."""
    period = history.on(query.root, query.terms_day)
    while period and not changes_strikes(period.terms):
        period = history.follow(period.before)
    if period is None or period.source.memo is None:
        return None
    named_later = query.named_on is not None and query.named_on >= period.first_day
    listed_later = (query.expiration or query.day) - period.first_day > USUAL_SERIES
    return None if named_later or listed_later else period


def _is_known_to_trade(history: History, standard: TermsPeriod, query: TermsQuery) -> bool:
    """Whether anything shows that an ordinary root is listed. Otherwise it may be a typing error."""
    timeline = history.timeline(standard.root)
    change = timeline.last_root_change(standard.first_day)
    if change and _is_gone(change, query):
        return False
    awaits_adjustment = standard.after is not None or any(
        each.adjustment.old_root == standard.root and each.adjustment.start >= standard.first_day
        for each in timeline.not_in_effect
    )
    listed_anew = change is not None and query.named_on is not None
    return query.held or awaits_adjustment or listed_anew


def _is_gone(change: RootChange, query: TermsQuery) -> bool:
    """Whether the root is no longer listed. A series from years later belongs to the root's next user."""
    listed_later = (query.expiration or query.day) - change.day > USUAL_SERIES
    named_later = query.named_on is not None and query.named_on - change.day > _ROOT_REUSE
    return not (change.relisted or listed_later or named_later)


def _terms_to_come(history: History, query: TermsQuery, standard: TermsPeriod | None) -> TermsPeriod | None:
    """The root's next period, else the last terms that were announced for it."""
    horizon = query.terms_day if query.dated else query.expiration or LATEST
    ahead = (each for each in history.periods(query.root) if query.terms_day < each.first_day <= horizon)
    first = next(ahead, None)
    if first and not first.is_standard:
        return first
    change = history.timeline(query.root).last_root_change(query.terms_day)
    announced = [each for each in history.announced(query.root) if each.first_day <= horizon]
    current = [each for each in announced if not change or each.first_day >= change.day]
    return current[-1] if current and (standard or not first) else None


def _not_yet_in_effect(period: TermsPeriod, query: TermsQuery, today: datetime.date) -> Iterator[Finding]:
    """Note terms that begin after the as-of date."""
    effective = period.terms.effective
    looks_back = period.is_determination and query.dated
    if effective and effective > query.terms_day and not looks_back:
        if effective > today:
            yield findings.NOT_BEGUN(date=effective)
        else:
            yield findings.QUOTES_BEFORE_TERMS(as_of=query.day, date=effective)


def _taken_as_relisted(history: History, period: TermsPeriod, query: TermsQuery) -> Iterator[Finding]:
    """Note that an undated symbol on a relisted root is taken for the new, standard series."""
    if period.is_standard and query.named_on is None:
        change = history.timeline(period.root).last_root_change(period.first_day)
        if change:
            yield about_root_change(findings.TAKEN_AS_RELISTED, period.root, change)


def _not_an_equity_option(root: str, query: TermsQuery) -> Iterator[Finding]:
    """Warn where the index's own quote does not give an option's value."""
    if is_binary(root):
        yield findings.BINARY_OPTION(root=root)
    elif is_am_settled(root) and query.expiration and _is_last_day(query.day, query.expiration):
        yield findings.AM_SETTLED(root=root)


def _is_last_day(day: datetime.date, expiration: datetime.date) -> bool:
    """Whether a day is the expiration, or the Friday before the Saturday that old symbols carry."""
    return day == expiration or (expiration.weekday() == _SATURDAY and day == expiration - ONE_DAY)


def _root_reused(period: TermsPeriod, query: TermsQuery) -> Iterator[Finding]:
    """Warn of an option that expires years after the terms began: adjusted roots get no new series."""
    root, expiration = period.root, query.expiration
    began = max((period.terms.effective or period.source.date or LATEST, *period.confirmed))
    gets_new_series = is_flex(root) or is_standard(period.terms)
    if not expiration or gets_new_series or expiration - began <= USUAL_SERIES:
        return
    only_cash = period.terms.deliverable is not None and not tickers_of(period.terms.deliverable)
    if only_cash or looks_adjusted(root):
        surely = only_cash or expiration - began > LONGEST_SERIES
        code = findings.ROOT_REUSED if surely else findings.ROOT_PERHAPS_REUSED
        yield code(expiration=expiration, date=began, root=root)


# Why there are no terms.


def why_unknown(history: History, query: TermsQuery) -> str:
    """Say why a root has no terms on a date, and what to do about it."""
    root, day = query.root, query.terms_day
    timeline = history.timeline(root)
    period = timeline.on(day)
    if period and not period.is_standard:
        return (
            f"The terms of {root} on {day} were not determined until {period.source.label}. "
            f"Leave out {hints.AS_OF}, or add the earlier memo."
        )
    if change := timeline.last_root_change(day):
        return _became_another(root, change)
    if first := next((each for each in timeline.periods if each.first_day > day), None):
        return _known_only_later(first, day)
    if announced := history.announced(root):
        return f"The terms of {root} on {day} are not known: {announced[0].source.label} is later."
    for supersession in (*timeline.withdrawn, *timeline.anticipated):
        for finding in cancellation(supersession, supersession.adjustment.old_root or root):
            return f"{root} has no terms. {finding.message}"
    if flagged := [memo for memo in timeline.memos if memo.flagged]:
        fault = findings_of(flagged[-1])[0].message
        return f"No terms are known for {root}. {fault} Give its whole text or PDF."
    sentences = [_ways_to_give_terms(root)]
    if timeline.memos:
        sentences.append(f"{sentence_case(timeline.memos[-1].label)} names it, but sets no terms.")
    if not looks_adjusted(root):
        sentences.append(_if_never_adjusted())
    return " ".join(sentences)


def _known_only_later(first: TermsPeriod, day: datetime.date) -> str:
    memo = first.source.memo
    cited = f", such as #{cited_memos(memo)[0]}, which it cites" if memo and cited_memos(memo) else ""
    way_out = f"Add an earlier memo{cited}." if looks_adjusted(first.root) else _if_never_adjusted()
    sample = "the bundled sample of " if first.source.kind == "sample" else ""
    return (
        f"The terms of {first.root} on {day} are not known: the first known are from {first.first_day} "
        f"({sample}{first.source.label}). {way_out}"
    )


def _became_another(root: str, change: RootChange) -> str:
    became = f"{root} became {change.new_root} on {change.day} ({change.memo.label})."
    older = (
        f"For an option from before that, add {hints.SINCE:DATE} to `price`, or use {hints.ADJUST}, "
        "with the day "
        f"on which you opened it; or ask for {change.new_root}, as your broker now shows it."
    )
    if not change.relisted:
        return f"{became} {older}"
    newer = f"A {root} option listed since then is standard: give a later date, or its {hints.DELIVERABLE}."
    return f"{became} Which do you mean? {older} {newer}"


def _ways_to_give_terms(root: str) -> str:
    return (
        f"No memo with terms for {root} is known. Give `price` or `settle` the deliverable that your broker "
        f"shows, as {hints.DELIVERABLE:SHARES TICKER + $CASH}; or give {hints.ADD} OCC's Equity Special "
        "Settlements report, which lists every adjusted root; or find the memo at "
        "https://infomemo.theocc.com "
        f"and pass it with {hints.MEMO:FILE}."
    )


def _if_never_adjusted() -> str:
    return f"An option that was never adjusted delivers 100 shares; {hints.POSITIONS_COMMAND} values those."
