"""What a clause says is delayed or cancelled: the split, or only the vote on it."""

from itertools import pairwise

from occadj.claims.sentences import EVENTS, GOODS, Sense, Senses
from occadj.parsing.prose.words import Mark

_STOPS = frozenset({Sense.DELAY, Sense.CANCEL})
_OF_THE_ADJUSTMENT = frozenset({Sense.ADJUSTMENT, Sense.EFFECTIVE, Sense.EVENT, Sense.MEMO, *EVENTS})
_OTHER_THINGS = GOODS | {
    *(
        Sense.DELIVERABLE,
        Sense.CONTRACT,
        Sense.OPTIONS,
        Sense.STRIKES,
        Sense.SYMBOL,
        Sense.FRACTION,
        Sense.FEE,
    ),
    *(Sense.VOTE, Sense.PAYDAY, Sense.COMPANY, Sense.TRADING, Sense.SETTLEMENT, Sense.PROCEDURE),
    *(Sense.LIMITS, Sense.THRESHOLD, Sense.OUTSIDER, Sense.ELECTION, Sense.EXPIRY),
}
_THINGS = _OF_THE_ADJUSTMENT | _OTHER_THINGS
_OPENS_AN_ASIDE = frozenset(
    {
        *("ON", "AS", "IN", "AT", "BY", "FOR", "PER", "WITH", "UPON", "UNDER", "AFTER", "SINCE", "GIVEN"),
        *("FOLLOWING", "PURSUANT", "DUE", "BECAUSE", "OWING", "EFFECTIVE"),
    }
)
_BEFORE_AN_OBJECT = frozenset({"THE", "ITS", "THEIR", "OF", "WITH", "THIS", "ALL", "A", "AN", "FROM"})
_BANNER = frozenset({"UPDATE", "UPDATED", "-", "NOTE", ","})
_NONE: Senses = frozenset()


def what_is_stopped(
    words: list[str], marks: list[Mark], said: set[Sense], denied: set[Sense], inherited: Senses
) -> Senses:
    """The senses of the thing, with DELAY or CANCEL. "Will not occur" cancels, too."""
    if said.isdisjoint(_STOPS) and Sense.HAPPEN not in denied:
        return _NONE
    stops = [(mark, mark.senses & _STOPS & said) for mark in marks]
    verb, how = next((each for each in stops if each[1]), (None, _NONE))
    if verb is None:
        verb = _denied_happening(marks)
        how = frozenset({Sense.DELAY if _only_for_now(words) else Sense.CANCEL})
    if verb is None:
        return _NONE
    things = [mark for mark in marks if mark is not verb and not mark.senses.isdisjoint(_THINGS)]
    following = [mark for mark in things if mark.first >= verb.end]
    if _takes_an_object(words, verb, following):
        return how | _head(following)
    if _BANNER.issuperset(words[: verb.first]) and words[verb.first].endswith(("ED", "WN")):
        return how | {Sense.EVENT}
    if "WHICH" in words[max(verb.first - 3, 0) : verb.first]:
        return how | _head([mark for mark in things if mark.first < verb.first][-1:])
    start = _subject_start(words, things, verb)
    return how | (_head([mark for mark in things if start <= mark.first < verb.first]) or inherited)


def _denied_happening(marks: list[Mark]) -> Mark | None:
    for negative, verb in pairwise(mark for mark in marks if mark.senses & {Sense.NOT, Sense.HAPPEN}):
        if Sense.NOT in negative.senses and Sense.HAPPEN in verb.senses and verb.first - negative.end <= 2:
            return verb
    return None


def _only_for_now(words: list[str]) -> bool:
    return any(word in words for word in ("UNTIL", "BEFORE", "SCHEDULED", "PLANNED", "YET", "ON", "DID"))


def _takes_an_object(words: list[str], verb: Mark, following: list[Mark]) -> bool:
    after = words[verb.end : verb.end + 2]
    if after[:1] == ["FROM"] and not words[verb.first].startswith(("WITHDR", "WALK")):
        return False
    if after[:1] in (["OF"], ["WITH"]) or not _is_passive(words, verb):
        adjoins = bool(following) and following[0].first == verb.end
        return adjoins or (bool(after) and after[0] in _BEFORE_AN_OBJECT)
    return False


def _is_passive(words: list[str], verb: Mark) -> bool:
    return not {"BEEN", "BE", "IS", "ARE", "WAS", "WERE"}.isdisjoint(
        words[max(verb.first - 2, 0) : verb.first]
    )


def _subject_start(words: list[str], things: list[Mark], verb: Mark) -> int:
    """After "As a result of the merger," and after "has announced that"."""
    start = 0
    if words[0] in _OPENS_AN_ASIDE and "," in words[: verb.first]:
        start = words.index(",")
    last_thing = max((mark.first for mark in things if mark.first < verb.first), default=0)
    return max(
        (index for index in range(start, last_thing) if words[index] in ("THAT", "UPDATE")), default=start
    )


def _head(things: list[Mark]) -> Senses:
    """The last noun of the first run: a "merger vote" is a vote."""
    head = things[0] if things else None
    for mark in things[1:]:
        if head and mark.first <= head.end:
            head = mark
    return head.senses if head else _NONE
