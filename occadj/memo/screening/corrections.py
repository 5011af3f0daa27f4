"""Find what a clause calls wrong or revises, so that a word elsewhere in it excuses nothing.

"The website address is wrong" is about the address, and "The deliverable is wrong, says the website" about
the deliverable.
"""

from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from occadj.memo.screening.tags import ASSET_TYPES, NO_TAGS, OF_THE_MEMO, OTHER_MATTERS, Mark, Tag, Tags

_NOUNS = frozenset({*OF_THE_MEMO, *OTHER_MATTERS, *ASSET_TYPES, Tag.MEMO, Tag.MERGER}) - {Tag.THESE_TERMS}
_ARTICLES = frozenset({"THE", "A", "AN", "ITS", "THEIR", "THIS", "THESE", "ALL"})
_PREPOSITIONS = frozenset(
    {"OF", "IN", "ON", "FOR", "TO", "AT", "BY", "PER", "WITH", "FROM", "UNDER", "AS", "ACCORDING"}
)
_JOINS = frozenset({",", "AND", "THAT", "WHICH", "SO", "BECAUSE"})
_TO_BE = frozenset({"IS", "ARE", "WAS", "WERE", "BE", "BEEN"})
_FORMER = frozenset(
    {"OLD", "FORMER", "EARLIER", "PRIOR", "PREVIOUS", "PREVIOUSLY", "ORIGINAL", "ORIGINALLY", "STANDARD"}
)


class Correction(Struct, frozen=True):
    """What a clause calls wrong or revises. `about` has EARLIER if that is a former term or another memo's.

    The first `subject_end` words are the subject of "is wrong"; it is 0 if the clause has no such subject.
    """

    about: Tags = NO_TAGS
    subject_end: int = 0


def find_correction(words: list[str], marks: list[Mark], said: set[Tag]) -> Correction:
    """What the clause's words of correction are aimed at: their object, or else their subject."""
    about: set[Tag] = set()
    former = []
    subject_end = 0
    for mark in marks:
        if not _corrects(words, mark, said):
            continue
        has_object = _has_an_object(words, mark)
        first, end = (mark.end, _object_end(words, mark)) if has_object else (0, mark.first)
        inside = [each for each in marks if first <= each.first < end]
        if inside and inside[-1].end == mark.first and Tag.CLERICAL in inside[-1].tags:
            about.add(Tag.CLERICAL)
            continue
        heads = NO_TAGS.union(*_heads(words, inside, first, end))
        # To revise this memo is not to call it wrong.
        about |= heads if Tag.WRONG in mark.tags else heads - {Tag.EVENT}
        former.append(_is_former(words[first:end], inside))
        if not has_object and Tag.WRONG in mark.tags:
            subject_end = subject_end or mark.first
    about.discard(Tag.EARLIER)
    return Correction(frozenset(about | {Tag.EARLIER} if former and all(former) else about), subject_end)


def _corrects(words: list[str], mark: Mark, said: set[Tag]) -> bool:
    tags = mark.tags & said
    return (
        Tag.WRONG in tags or Tag.REVISE in tags or (Tag.INSTEAD in tags and words[mark.first] == "REPLACED")
    )


def _has_an_object(words: list[str], mark: Mark) -> bool:
    """Whether the thing follows, as in "disregard the terms", "a wrong date" and "an error in the ratio"."""
    if mark.end == len(words):
        return False
    before, after = words[max(mark.first - 2, 0) : mark.first], words[mark.end]
    if not _ARTICLES.isdisjoint(before):
        return after not in _JOINS and after not in _TO_BE
    is_a_predicate = not _TO_BE.isdisjoint(before) or words[mark.first] in ("NO", "NOT", "SHOULD")
    opens_the_clause = not any(words[: mark.first])
    return opens_the_clause or not (is_a_predicate or after in _JOINS or after in _PREPOSITIONS)


def _object_end(words: list[str], mark: Mark) -> int:
    ends = (index for index in range(mark.end, len(words)) if words[index] in (",", "WHICH", "WILL", *_TO_BE))
    return next(ends, len(words))


def _heads(words: list[str], marks: list[Mark], first: int, end: int) -> Iterator[Tags]:
    """The tags of the last noun in each phrase. One after a preposition counts only as the first."""
    within_a_mark = {index for mark in marks for index in range(mark.first + 1, mark.end)}
    starts = [
        index
        for index in range(first + 1, end)
        if index not in within_a_mark and _opens_a_phrase(words[index - 1], words[index])
    ]
    is_named = False
    for start, stop in pairwise([first, *starts, end]):
        phrase = [mark.tags for mark in marks if start <= mark.first < stop]
        nouns = [tags for tags in phrase if not tags.isdisjoint(_NOUNS)]
        nouns = nouns or [tags for tags in phrase if Tag.THESE_TERMS in tags]
        if nouns and not (is_named and words[start] in _PREPOSITIONS):
            is_named = True
            yield nouns[-1]


def _opens_a_phrase(before: str, word: str) -> bool:
    return word in _PREPOSITIONS or word in _JOINS or (word in _ARTICLES and before not in _PREPOSITIONS)


def _is_former(words: list[str], marks: list[Mark]) -> bool:
    """Whether the words name an old term, or one of another memo, and nothing in this one."""
    memos = [mark.tags for mark in marks if Tag.MEMO in mark.tags]
    points_here = any(Tag.THESE_TERMS in mark.tags for mark in marks) or any(
        Tag.EVENT in tags for tags in memos
    )
    is_old = any(word in _FORMER and after != "TO" for word, after in pairwise([*words, ""]))
    return (is_old or bool(memos)) and not (points_here or "NEW" in words)
