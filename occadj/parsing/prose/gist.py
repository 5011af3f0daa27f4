"""The gist of a clause: what its words say and deny, who gets what, and what is stopped.

OCC writes from templates. A gist depends on no name or figure, so it is worked out once for each wording.
"""

from functools import lru_cache
from itertools import repeat

from msgspec import Struct

from occadj.claims.senses import ACTS, GOODS, NO_SENSES, OTHER_SECURITIES, Sense, Senses
from occadj.parsing.prose.stoppages import what_is_stopped
from occadj.parsing.prose.words import Mark, known_words, mark_words

_GETTING = frozenset({Sense.RECEIVE, Sense.CONTAIN})
_TO_A_CONTRACT = frozenset({Sense.CONTRACT, Sense.DELIVERABLE})
_PASSIVE_ENDINGS = ("DED", "ERED", "PART", "HED")
_PRONOUNS = ("IT", "THEY", "WILL", "IS", "ARE", "HAS", "ALSO")
_VERBS = ("WILL", "IS", "ARE", "HAS", "HAVE", "WAS")


class Gist(Struct, frozen=True):
    """`verb` is where someone gets something. A clause that `refers_back` opens with a pronoun."""

    marks: list[Mark]
    meanings: dict[int, Senses]
    senses: Senses
    denied: Senses
    goods: Senses
    stopped: Senses
    verb: Mark | None
    refers_back: bool


def gist_of(words: list[str]) -> Gist:
    return _gist(tuple(map(known_words().get, words, repeat(""))))


@lru_cache(maxsize=2048)
def _gist(wording: tuple[str, ...]) -> Gist:
    words = list(wording)
    marks = mark_words(words)
    senses, denied = _said_and_denied(marks)
    if _supposes_only_the_event(words, marks, denied):
        senses.discard(Sense.IF)
    elif words[:1] == ["SHOULD"]:
        senses.add(Sense.IF)
    if Sense.STRIKES in senses and _is_the_price_of_a_warrant(words, marks):
        senses = senses - {Sense.STRIKES} | {Sense.PURCHASE}
    verb = next((mark for mark in marks if not mark.senses.isdisjoint(_GETTING)), None)
    if verb and Sense.RECEIVE in verb.senses and _other_securities_get_it(marks, verb):
        senses.add(Sense.OUTSIDER)
    return Gist(
        marks=marks,
        meanings={index: mark.senses for mark in marks for index in range(mark.first, mark.end)},
        senses=frozenset(senses),
        denied=frozenset(denied),
        goods=_goods(words, marks, verb),
        stopped=what_is_stopped(words, marks, senses, denied),
        verb=verb,
        refers_back=_opens_with_a_pronoun(words),
    )


def _opens_with_a_pronoun(words: list[str]) -> bool:
    first, second = [*words[:2], "", ""][:2]
    if first in ("THIS", "THESE", "THAT"):
        return second in _VERBS
    return first in _PRONOUNS and second != "SHOULD"


def _said_and_denied(marks: list[Mark]) -> tuple[set[Sense], set[Sense]]:
    """A "not" denies what is done after it, up to the next verb that stands on its own."""
    said: set[Sense] = set()
    denied: set[Sense] = set()
    negative = False
    for senses in (mark.senses for mark in marks):
        negative = Sense.NOT in senses or (negative and Sense.NEW_VERB not in senses)
        if negative and Sense.WRONG not in senses:
            denied |= senses
            said |= senses - ACTS
        else:
            said |= senses
    return said, denied


def _supposes_only_the_event(words: list[str], marks: list[Mark], denied: set[Sense]) -> bool:
    """The whole memo supposes as much as "If the merger is completed," does."""
    if words[:1] != ["IF"] or "," not in words or sum(Sense.IF in mark.senses for mark in marks) > 1:
        return False
    comma = words.index(",")
    completes = any(Sense.COMPLETE in mark.senses and comma - 2 <= mark.first < comma for mark in marks)
    return completes and Sense.COMPLETE not in denied


def _is_the_price_of_a_warrant(words: list[str], marks: list[Mark]) -> bool:
    """As in "warrants with an exercise price of $9"."""
    price = next(mark for mark in marks if Sense.STRIKES in mark.senses)
    follows_one = any(
        mark.first < price.first and not mark.senses.isdisjoint(OTHER_SECURITIES) for mark in marks
    )
    return follows_one and words[price.first - 1] in ("A", "AN")


def _other_securities_get_it(marks: list[Mark], verb: Mark) -> bool:
    """As in "each warrant entitles its holder to $3"."""
    before = [mark.senses for mark in marks if mark.first < verb.first]
    if not all(senses.isdisjoint(_TO_A_CONTRACT) for senses in before):
        return False
    owned = [senses for senses in before if not senses.isdisjoint(GOODS) and Sense.DISTRIBUTION not in senses]
    return bool(owned) and not owned[-1].isdisjoint(OTHER_SECURITIES)


def _goods(words: list[str], marks: list[Mark], verb: Mark | None) -> Senses:
    """The goods after "receives" or "includes"; all of them where the verb is passive or missing."""
    first = 0 if verb is None or words[verb.first].endswith(_PASSIVE_ENDINGS) else verb.first
    goods = NO_SENSES
    for mark in marks:
        if mark.first >= first:
            if goods and Sense.PURCHASE in mark.senses:
                break
            goods |= mark.senses & GOODS
    return goods
