"""Read what a clause says: its senses, who gets what, and what is stopped."""

from collections.abc import Collection, Iterator

from msgspec.structs import replace

from occadj.claims.base import Claim, Span, Taken
from occadj.claims.sentences import GOODS, Clause, Sense, Senses, senses_from
from occadj.parsing.passage import Passage
from occadj.parsing.prose.amounts import IN_WORDS, read_amounts
from occadj.parsing.prose.days import Days, read_days
from occadj.parsing.prose.sentences import clauses_of, sentences_between
from occadj.parsing.prose.stoppages import what_is_stopped
from occadj.parsing.prose.words import Mark, mark_words, split_words
from occadj.patterns import Pattern

_DIGIT = Pattern(r"\d")
_A_TICKER = Pattern(r"\((?!(?:ADS|ADR|CVR|NEW|OLD|NYSE|NSCC|OCC|DTC|OTC|ETF|ETN|USD|SEC)S?\))([A-Z]{2,5})\)")
_SHARES_FOLLOW = Pattern(r"\ (?:CLASS|SERIES|COMMON|ORDINARY|AMERICAN|SHARE|STOCK|UNIT|ADS)")
_SHARES_LEAD = Pattern(r"(?:SHARES?|STOCK|UNITS?)\ (?:OF\ [^()]{1,60})?$")
_OF_THE_OLD_SHARES = Pattern(
    r"(?:\bPER|EACH|EVERY|HOLDERS\ OF)\ (?:(?!\ AND\ |\ PLUS\ |\ WILL\ )[^()]){0,70}$"
)
_AN_ADJUSTED_ROOT = Pattern(r"\b\d?[A-Z]{2,6}\d[A-Z]?\b")
_MOODS = frozenset({Sense.IF, Sense.EXAMPLE, Sense.ELECTION})
_DENIABLE = senses_from(Sense.RECEIVE, Sense.COMPLETE)
_TOPICS = senses_from(Sense.DELIVERABLE, Sense.OFFER) | {Sense.WARRANT, Sense.RIGHT, Sense.PAYOUT}
_GETTING = frozenset({Sense.RECEIVE, Sense.CONTAIN})
_GIVING = _GETTING | {Sense.HAND_OUT}
_OTHER_SECURITIES = frozenset({Sense.WARRANT, Sense.RIGHT, Sense.PREFERRED, Sense.NOTE})
_LONGEST_NAME = 80
_NONE: Senses = frozenset()


def read_clauses(
    passage: Passage, claims: list[Claim], lists: list[Span], roots: Collection[str]
) -> Iterator[Clause]:
    """`lists` are the deliverable fields, and `roots` those that the memo is about."""
    taken = [claim.span for claim in claims if isinstance(claim, Taken)]
    topics = _NONE
    for sentence in sentences_between(passage.body, taken):
        listed = any(start <= sentence[0] < end for start, end in lists)
        mood = _NONE
        for span in clauses_of(passage.body, sentence):
            clause = read_clause(passage, span, roots, topics, mood)
            topics, mood = clause.senses & _TOPICS, clause.senses & _MOODS
            yield replace(clause, span=sentence, in_the_deliverable=listed)


def read_clause(
    passage: Passage, span: Span, roots: Collection[str], topics: Senses = _NONE, mood: Senses = _NONE
) -> Clause:
    """A clause that opens with a pronoun goes on about `topics`; `mood` is that of its sentence so far."""
    text = passage.body[slice(*span)]
    has_digits = bool(_DIGIT.search(text))
    plain, new_days, old_days, dated = read_days(text) if has_digits else Days(text)
    words = split_words(plain)
    marks = mark_words(words)
    inherited = topics if _opens_with_a_pronoun(words) else _NONE
    senses, denied = _said_and_denied(marks)
    senses |= mood | inherited
    named = tuple(_AN_ADJUSTED_ROOT.findall(text)) if has_digits else ()
    if any(root in roots for root in named):
        senses.add(Sense.CONTRACT)
    if "#" in text:
        senses.add(Sense.CITATION)
    if dated and Sense.PAST in senses:
        senses.add(Sense.EARLIER)
    if _supposes_only_the_event(words, marks, denied):
        senses.discard(Sense.IF)
    elif words[:1] == ["SHOULD"]:
        senses.add(Sense.IF)
    verb = next((mark for mark in marks if not mark.senses.isdisjoint(_GETTING)), None)
    if verb and Sense.RECEIVE in verb.senses and _others_get_it(words, marks, verb, roots):
        senses.add(Sense.OUTSIDER)
    has_amounts = has_digits or not IN_WORDS.keys().isdisjoint(words) or "-FOR-" in text
    return Clause(
        senses=frozenset(senses),
        denied=frozenset(denied),
        amounts=tuple(read_amounts(words, marks, passage.body, span[0])) if has_amounts else (),
        goods=_goods(words, marks, verb) | (inherited & GOODS),
        tickers=tuple(_tickers(passage, span, words[verb.end - 1] if verb else ""))
        if "(" in text and not senses.isdisjoint(_GIVING)
        else (),
        roots=named,
        new_days=new_days,
        old_days=old_days,
        stopped=what_is_stopped(words, marks, senses, denied, inherited),
        in_the_deliverable=False,
        span=span,
    )


def _opens_with_a_pronoun(words: list[str]) -> bool:
    first, second = [*words, "", ""][:2]
    if first in ("THIS", "THESE", "THAT"):
        return second in ("WILL", "IS", "ARE", "HAS", "HAVE", "WAS")
    return first in ("IT", "THEY", "WILL", "IS", "ARE", "HAS", "ALSO") and second not in ("SHOULD", "FOLLOWS")


def _said_and_denied(marks: list[Mark]) -> tuple[set[Sense], set[Sense]]:
    """A "not" denies what is done after it, up to the next verb that stands on its own."""
    said: set[Sense] = set()
    denied: set[Sense] = set()
    negative = False
    for mark in marks:
        senses = mark.senses
        negative = Sense.NOT in senses or (negative and Sense.NEW_VERB not in senses)
        if negative and Sense.WRONG not in senses:
            denied |= senses
            said |= senses - _DENIABLE
        else:
            said |= senses
    return said, denied


def _supposes_only_the_event(words: list[str], marks: list[Mark], denied: set[Sense]) -> bool:
    """ "If the merger is completed" supposes no more than the whole memo does."""
    if words[:1] != ["IF"] or "," not in words or sum(Sense.IF in mark.senses for mark in marks) > 1:
        return False
    comma = words.index(",")
    completes = any(Sense.COMPLETE in mark.senses and comma - 2 <= mark.first < comma for mark in marks)
    return completes and Sense.COMPLETE not in denied


def _others_get_it(words: list[str], marks: list[Mark], verb: Mark, roots: Collection[str]) -> bool:
    """The holders of another class or kind of security than the one that the options are on."""
    before = [mark.senses for mark in marks if mark.first < verb.first]
    if any(Sense.CONTRACT in senses or Sense.DELIVERABLE in senses for senses in before):
        return False
    subject = words[: verb.first]
    other_class = "CLASS" in subject and not any(root in subject for root in roots)
    owns = [senses for senses in before if not senses.isdisjoint(GOODS) and Sense.DISTRIBUTION not in senses]
    return other_class or (bool(owns) and not owns[-1].isdisjoint(_OTHER_SECURITIES))


def _goods(words: list[str], marks: list[Mark], verb: Mark | None) -> Senses:
    """The goods after "receives" or "includes"; all of them where the verb is passive or missing."""
    first = 0 if verb is None or words[verb.first].endswith(("DED", "ERED", "PART", "HED")) else verb.first
    goods: set[Sense] = set()
    for mark in marks:
        if mark.first >= first:
            if Sense.PURCHASE in mark.senses and goods:
                break
            goods |= mark.senses
    return GOODS.intersection(goods)


def _tickers(passage: Passage, span: Span, verb: str) -> Iterator[str]:
    """Those of the shares that are given, not those of the shares that they are given for."""
    body = passage.body
    start = max(body.find(verb, *span), span[0])
    for found in _A_TICKER.finditer(body, start, span[1]):
        lead = body, max(start, found.start() - _LONGEST_NAME), found.start()
        of_shares = _SHARES_FOLLOW.match(body, found.end()) or _SHARES_LEAD.search(*lead)
        if of_shares and passage.in_capitals(*found.span(1)) and not _OF_THE_OLD_SHARES.search(*lead):
            yield found[1]
