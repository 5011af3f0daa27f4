"""Tag a clause from the vocabulary: what it says, denies, gives, delays and cancels.

OCC writes from templates. The tags depend on no name or figure, so they are worked out once for each
wording.
"""

from functools import cache, lru_cache
from itertools import pairwise, repeat
from typing import Any

from msgspec import Struct

from occadj.memo.screening.corrections import Correction, find_correction
from occadj.memo.screening.tags import (
    ACTS,
    ASSET_TYPES,
    CORRECTIONS,
    EVENTS,
    NO_TAGS,
    OTHER_SECURITIES,
    Mark,
    Tag,
    Tags,
)
from occadj.memo.screening.vocabulary import VOCABULARY

_PUNCTUATION = str.maketrans('():;"?!/', "        ")

# Words that have no tag of their own, but show how a clause is built.
_GRAMMAR = """
    - THE A AN ITS THEIR ALL IT THEY THIS THESE THAT WHICH SHOULD BE BEEN UPDATE CLASS UNTIL SCHEDULED
    PLANNED OF WITH FROM ON AS IN AT BY FOR PER UPON UNDER AFTER BEFORE GIVEN FOLLOWING PURSUANT OWING
    ACCORDING
"""

# The words that may go on from a word of the vocabulary. Its own tags stand under `_SENSES`.
_Trie = dict[str, Any]
_TAGS = "*"

# What is delayed or cancelled.
_STOPS = frozenset({Tag.DELAY, Tag.CANCEL})
_OF_THE_ADJUSTMENT = frozenset({Tag.ADJUSTMENT, Tag.EFFECTIVE, Tag.EVENT, Tag.MEMO, *EVENTS})
_OTHER_THINGS = ASSET_TYPES | {
    *(
        Tag.DELIVERABLE,
        Tag.CONTRACT,
        Tag.OPTIONS,
        Tag.STRIKES,
        Tag.SYMBOL,
        Tag.FRACTION,
        Tag.FEE,
    ),
    *(Tag.VOTE, Tag.PAYMENT_DATE, Tag.COMPANY, Tag.TRADING, Tag.SETTLEMENT, Tag.PROCEDURE),
    *(Tag.LIMITS, Tag.THRESHOLD, Tag.OTHER_HOLDER, Tag.ELECTION, Tag.EXPIRY),
}
_THINGS = _OF_THE_ADJUSTMENT | _OTHER_THINGS
_OPENS_AN_ASIDE = frozenset(
    {
        *("ON", "AS", "IN", "AT", "BY", "FOR", "PER", "WITH", "UPON", "UNDER", "AFTER", "SINCE", "GIVEN"),
        *("FOLLOWING", "PURSUANT", "DUE", "BECAUSE", "OWING", "EFFECTIVE"),
    }
)
_BEFORE_AN_OBJECT = frozenset({"THE", "ITS", "THEIR", "OF", "WITH", "THIS", "ALL", "A", "AN", "FROM"})
_TENSES = frozenset({Tag.PAST, Tag.PRESENT, Tag.FUTURE, Tag.COMPLETE})
_CONDITIONS = _TENSES | {Tag.VOTE, *EVENTS}
_BANNER = frozenset({"UPDATE", "UPDATED", "-", ","})

# Who gets what.
_GETTING = frozenset({Tag.RECEIVE, Tag.CONTAIN})
_TO_A_CONTRACT = frozenset({Tag.CONTRACT, Tag.DELIVERABLE})
_PASSIVE_ENDINGS = ("DED", "ERED", "PART", "HED")
_PRONOUNS = ("IT", "THEY", "WILL", "IS", "ARE", "HAS", "ALSO")
_VERBS = ("WILL", "IS", "ARE", "HAS", "HAVE", "WAS")


class Tagging(Struct, frozen=True):
    """The tags of a clause's wording. `tags_at` has them by the index of the word.

    `verb` is where someone gets something. A clause that `refers_back` opens with a pronoun.
    """

    marks: list[Mark]
    tags_at: dict[int, Tags]
    tags: Tags
    denied: Tags
    asset_types: Tags
    stopped: Tags
    correction: Correction
    verb: Mark | None
    refers_back: bool


def split_words(text: str) -> list[str]:
    """Split a clause into words. A comma between words counts as one, and an opening "Note:" does not."""
    text = f"{text} ".translate(_PUNCTUATION).replace(", ", " , ").replace(". ", " ")
    words = text.replace("'S ", " ").replace("' ", " ").split()
    return words[1:] if words[:1] == ["NOTE"] else words


@cache
def known_words() -> dict[str, str]:
    """Each word that bears on the tags of a clause, mapped to itself."""
    written = " ".join([_GRAMMAR, *VOCABULARY.values()]).replace(",", " ").replace("/", " ")
    return {form: form for word in {",", *written.split()} for form in _forms(word)}


def tag_words(words: list[str]) -> Tagging:
    """Tag a clause's words. Unknown words are blanked first, so that like wordings share one result."""
    return _tag_wording(tuple(map(known_words().get, words, repeat(""))))


@cache
def _forms(word: str) -> tuple[str, ...]:
    """The forms of a vocabulary word, with the endings that `*` stands for. Some are no real words."""
    if not word.endswith("*"):
        return (word,)
    word = word[:-1]
    if word.endswith(("ION", "ONENT", "HOLDER", "ABLE", "TMENT")):
        return word, f"{word}S"
    stems = (word[:-1],) if word.endswith("E") else (word, word + word[-1])
    return word, f"{word}S", *(stem + ending for stem in stems for ending in ("ED", "ING"))


@lru_cache(maxsize=2048)
def _tag_wording(wording: tuple[str, ...]) -> Tagging:
    words = list(wording)
    marks = _mark_words(words)
    tags, denied = _said_and_denied(marks)
    if _depends_only_on_the_event(words, marks, denied):
        tags.discard(Tag.IF)
    elif words[:1] == ["SHOULD"]:
        tags.add(Tag.IF)
    if Tag.STRIKES in tags and _is_the_price_of_a_warrant(words, marks):
        tags = tags - {Tag.STRIKES} | {Tag.PURCHASE}
    verb = next((mark for mark in marks if not mark.tags.isdisjoint(_GETTING)), None)
    if verb and Tag.RECEIVE in verb.tags and _other_securities_get_it(marks, verb):
        tags.add(Tag.OTHER_HOLDER)
    return Tagging(
        marks=marks,
        tags_at={index: mark.tags for mark in marks for index in range(mark.first, mark.end)},
        tags=frozenset(tags),
        denied=frozenset(denied),
        asset_types=_asset_types(words, marks, verb),
        stopped=_what_is_stopped(words, marks, tags, denied),
        correction=Correction() if tags.isdisjoint(CORRECTIONS) else find_correction(words, marks, tags),
        verb=verb,
        refers_back=_opens_with_a_pronoun(words),
    )


def _mark_words(words: list[str]) -> list[Mark]:
    """Mark the longest vocabulary entry at each word, unless it lies within the one before."""
    trie, marks = _trie(), []
    marked_to = 0
    for first, word in enumerate(words):
        entry, position = trie.get(word), first + 1
        tags, end = NO_TAGS, position
        while entry is not None:
            if _TAGS in entry:
                tags, end = entry[_TAGS], position
            entry = entry.get(words[position]) if position < len(words) else None
            position += 1
        if tags and end > marked_to:
            marks.append(Mark(first, end, tags))
            marked_to = end
    return marks


@cache
def _trie() -> _Trie:
    """The vocabulary as a tree of words, for finding the longest entry."""
    root: _Trie = {}
    for tag, phrases in VOCABULARY.items():
        alone = frozenset({tag})
        for phrase in phrases.split(","):
            level = [root]
            for choices in phrase.split():
                forms = [form for word in choices.split("/") for form in _forms(word)]
                level = [entry.setdefault(form, {}) for entry in level for form in forms]
            for entry in level:
                entry[_TAGS] = entry[_TAGS] | alone if _TAGS in entry else alone
    return root


def _said_and_denied(marks: list[Mark]) -> tuple[set[Tag], set[Tag]]:
    """The tags that are said, and those denied. A "not" reaches to the next verb of its own."""
    said: set[Tag] = set()
    denied: set[Tag] = set()
    negative = False
    for tags in (mark.tags for mark in marks):
        negative = Tag.NOT in tags or (negative and Tag.NEW_VERB not in tags)
        if negative and Tag.WRONG not in tags:
            denied |= tags
            said |= tags - ACTS
        else:
            said |= tags
    return said, denied


def _depends_only_on_the_event(words: list[str], marks: list[Mark], denied: set[Tag]) -> bool:
    """Whether its only condition is "If the merger is completed,", as the whole memo's is."""
    if words[:1] != ["IF"] or "," not in words or sum(Tag.IF in mark.tags for mark in marks) > 1:
        return False
    comma = words.index(",")
    completes = any(Tag.COMPLETE in mark.tags and comma - 2 <= mark.first < comma for mark in marks)
    return completes and Tag.COMPLETE not in denied


def _is_the_price_of_a_warrant(words: list[str], marks: list[Mark]) -> bool:
    """Whether the strike is a warrant's, as in "warrants with an exercise price of $9"."""
    price = next(mark for mark in marks if Tag.STRIKES in mark.tags)
    follows_one = any(
        mark.first < price.first and not mark.tags.isdisjoint(OTHER_SECURITIES) for mark in marks
    )
    return follows_one and words[price.first - 1] in ("A", "AN")


def _other_securities_get_it(marks: list[Mark], verb: Mark) -> bool:
    """Whether the receiver is another security, as in "each warrant entitles its holder to $3"."""
    before = [mark.tags for mark in marks if mark.first < verb.first]
    if not all(tags.isdisjoint(_TO_A_CONTRACT) for tags in before):
        return False
    owned = [tags for tags in before if not tags.isdisjoint(ASSET_TYPES) and Tag.DISTRIBUTION not in tags]
    return bool(owned) and not owned[-1].isdisjoint(OTHER_SECURITIES)


def _asset_types(words: list[str], marks: list[Mark], verb: Mark | None) -> Tags:
    """The asset types after "receives" or "includes"; all of them if the verb is passive or missing."""
    first = 0 if verb is None or words[verb.first].endswith(_PASSIVE_ENDINGS) else verb.first
    asset_types = NO_TAGS
    for mark in marks:
        if mark.first >= first:
            if asset_types and Tag.PURCHASE in mark.tags:
                break
            asset_types |= mark.tags & ASSET_TYPES
    return asset_types


def _what_is_stopped(words: list[str], marks: list[Mark], said: set[Tag], denied: set[Tag]) -> Tags:
    """The tags of what is delayed or cancelled, with DELAY or CANCEL. "Will not occur" cancels, too."""
    if said.isdisjoint(_STOPS) and Tag.HAPPEN not in denied:
        return NO_TAGS
    stops = [(mark, mark.tags & _STOPS & said) for mark in marks]
    verb, how = next((each for each in stops if each[1]), (None, NO_TAGS))
    if verb is None:
        verb = None if _awaits_a_condition(words, marks) else _denied_happening(marks)
        how = frozenset({Tag.DELAY if _only_for_now(words) else Tag.CANCEL})
    if verb is None:
        return NO_TAGS
    things = [mark for mark in marks if mark is not verb and _is_a_thing(words, mark)]
    following = [mark for mark in things if mark.first >= verb.end]
    if _takes_an_object(words, verb, following):
        return how | _head(following)
    if _BANNER.issuperset(words[: verb.first]) and words[verb.first].endswith(("ED", "WN")):
        return how | {Tag.EVENT}
    if "WHICH" in words[max(verb.first - 3, 0) : verb.first]:
        return how | _head([mark for mark in things if mark.first < verb.first][-1:])
    start = _subject_start(words, marks, things, verb)
    return how | (_head([mark for mark in things if start <= mark.first < verb.first]))


def _awaits_a_condition(words: list[str], marks: list[Mark]) -> bool:
    """Whether it names a condition, as "not until the merger is completed" does. That is no delay."""
    until = next((index for index, word in enumerate(words) if word in ("UNTIL", "BEFORE")), len(words))
    return any(mark.first > until and not mark.tags.isdisjoint(_CONDITIONS) for mark in marks)


def _denied_happening(marks: list[Mark]) -> Mark | None:
    for negative, verb in pairwise(mark for mark in marks if mark.tags & {Tag.NOT, Tag.HAPPEN}):
        if Tag.NOT in negative.tags and Tag.HAPPEN in verb.tags and verb.first - negative.end <= 2:
            return verb
    return None


def _only_for_now(words: list[str]) -> bool:
    return any(word in words for word in ("UNTIL", "BEFORE", "SCHEDULED", "PLANNED", "YET", "ON", "DID"))


def _is_a_thing(words: list[str], mark: Mark) -> bool:
    """Whether the words name something that can be stopped: "effective date", not "became effective"."""
    return not mark.tags.isdisjoint(_THINGS) and words[mark.end - 1] not in ("EFFECTIVE", "EFFECT")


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


def _head(things: list[Mark]) -> Tags:
    """The tags of the last noun in the first run: a "merger vote" is a vote."""
    head = things[0] if things else None
    for mark in things[1:]:
        if head and mark.first <= head.end:
            head = mark
    return head.tags if head else NO_TAGS


def _subject_start(words: list[str], marks: list[Mark], things: list[Mark], verb: Mark) -> int:
    """The index of the word at which the verb's subject begins.

    That is after "As a result of the merger,", after "has announced that", and after "was completed and".
    """
    last_thing = max((mark.first for mark in things if mark.first < verb.first), default=0)
    start = 0
    if words[0] in _OPENS_AN_ASIDE:
        start = words.index(",") if "," in words[:last_thing] else last_thing
    first_verb = min((mark.first for mark in marks if not mark.tags.isdisjoint(_TENSES)), default=len(words))
    openings = (
        index
        for index in range(start, last_thing)
        if words[index] in ("THAT", "UPDATE") or (words[index] in ("AND", "WHEN") and index > first_verb)
    )
    return max(openings, default=start)


def _opens_with_a_pronoun(words: list[str]) -> bool:
    first, second = [*words[:2], "", ""][:2]
    if first in ("THIS", "THESE", "THAT"):
        return second in _VERBS
    return first in _PRONOUNS and second != "SHOULD"
