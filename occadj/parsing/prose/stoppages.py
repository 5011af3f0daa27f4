"""What a clause says is delayed or cancelled: the split, or only the vote on it."""

from itertools import pairwise

from occadj.claims.senses import EVENTS, GOODS, NO_SENSES, Sense, Senses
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
_TENSES = frozenset({Sense.PAST, Sense.PRESENT, Sense.FUTURE, Sense.COMPLETE})
_CONDITIONS = _TENSES | {Sense.VOTE, *EVENTS}
_BANNER = frozenset({"UPDATE", "UPDATED", "-", ","})


def what_is_stopped(words: list[str], marks: list[Mark], said: set[Sense], denied: set[Sense]) -> Senses:
    """The senses of the thing, with DELAY or CANCEL. "Will not occur" cancels, too."""
    if said.isdisjoint(_STOPS) and Sense.HAPPEN not in denied:
        return NO_SENSES
    stops = [(mark, mark.senses & _STOPS & said) for mark in marks]
    verb, how = next((each for each in stops if each[1]), (None, NO_SENSES))
    if verb is None:
        verb = None if _awaits_a_condition(words, marks) else _denied_happening(marks)
        how = frozenset({Sense.DELAY if _only_for_now(words) else Sense.CANCEL})
    if verb is None:
        return NO_SENSES
    things = [mark for mark in marks if mark is not verb and _is_a_thing(words, mark)]
    following = [mark for mark in things if mark.first >= verb.end]
    if _takes_an_object(words, verb, following):
        return how | _head(following)
    if _BANNER.issuperset(words[: verb.first]) and words[verb.first].endswith(("ED", "WN")):
        return how | {Sense.EVENT}
    if "WHICH" in words[max(verb.first - 3, 0) : verb.first]:
        return how | _head([mark for mark in things if mark.first < verb.first][-1:])
    start = _subject_start(words, marks, things, verb)
    return how | (_head([mark for mark in things if start <= mark.first < verb.first]))


def _denied_happening(marks: list[Mark]) -> Mark | None:
    for negative, verb in pairwise(mark for mark in marks if mark.senses & {Sense.NOT, Sense.HAPPEN}):
        if Sense.NOT in negative.senses and Sense.HAPPEN in verb.senses and verb.first - negative.end <= 2:
            return verb
    return None


def _awaits_a_condition(words: list[str], marks: list[Mark]) -> bool:
    """To say "not until the merger is completed" puts nothing off."""
    until = next((index for index, word in enumerate(words) if word in ("UNTIL", "BEFORE")), len(words))
    return any(mark.first > until and not mark.senses.isdisjoint(_CONDITIONS) for mark in marks)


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


def _is_a_thing(words: list[str], mark: Mark) -> bool:
    """The "effective date" is one; "became effective" is not."""
    return not mark.senses.isdisjoint(_THINGS) and words[mark.end - 1] not in ("EFFECTIVE", "EFFECT")


def _subject_start(words: list[str], marks: list[Mark], things: list[Mark], verb: Mark) -> int:
    """After "As a result of the merger,", after "has announced that", and after "was completed and"."""
    last_thing = max((mark.first for mark in things if mark.first < verb.first), default=0)
    start = 0
    if words[0] in _OPENS_AN_ASIDE:
        start = words.index(",") if "," in words[:last_thing] else last_thing
    first_verb = min(
        (mark.first for mark in marks if not mark.senses.isdisjoint(_TENSES)), default=len(words)
    )
    openings = (
        index
        for index in range(start, last_thing)
        if words[index] in ("THAT", "UPDATE") or (words[index] in ("AND", "WHEN") and index > first_verb)
    )
    return max(openings, default=start)


def _head(things: list[Mark]) -> Senses:
    """The last noun of the first run: a "merger vote" is a vote."""
    head = things[0] if things else None
    for mark in things[1:]:
        if head and mark.first <= head.end:
            head = mark
    return head.senses if head else NO_SENSES
