"""Look up the words of a clause in the vocabulary."""

from functools import cache
from typing import NamedTuple

from occadj.claims.sentences import Senses
from occadj.parsing.prose.vocabulary import VOCABULARY

_NONE: Senses = frozenset()
_PUNCTUATION = str.maketrans('():;"?!/', "        ")


class Mark(NamedTuple):
    """The senses of the words from `first` up to `end`."""

    first: int
    end: int
    senses: Senses


class _Entry:
    """A word of the vocabulary, and the words that may go on from it."""

    __slots__ = ("following", "senses")

    def __init__(self) -> None:
        self.senses = _NONE
        self.following: dict[str, _Entry] = {}


def split_words(text: str) -> list[str]:
    """A comma between words counts as a word."""
    text = f"{text} ".translate(_PUNCTUATION).replace(", ", " , ").replace(". ", " ")
    return text.replace("'S ", " ").replace("' ", " ").split()


def mark_words(words: list[str]) -> list[Mark]:
    """The longest entry at each word, unless it lies within the one before."""
    entries, marks = _entries(), []
    taken = 0
    for first in [index for index, word in enumerate(words) if word in entries]:
        entry = entries[words[first]]
        senses, end, position = entry.senses, first + 1, first + 1
        while entry.following and position < len(words) and words[position] in entry.following:
            entry = entry.following[words[position]]
            position += 1
            if entry.senses:
                senses, end = entry.senses, position
        if senses and end > taken:
            marks.append(Mark(first, end, senses))
            taken = end
    return marks


@cache
def _entries() -> dict[str, _Entry]:
    root = _Entry()
    for sense, phrases in VOCABULARY.items():
        alone = frozenset({sense})
        for phrase in phrases.split(","):
            level = [root]
            for choices in phrase.split():
                forms = [form for word in choices.split("/") for form in _forms(word)]
                level = [entry.following.setdefault(form, _Entry()) for entry in level for form in forms]
            for entry in level:
                entry.senses = entry.senses | alone if entry.senses else alone
    return root.following


def _forms(word: str) -> tuple[str, ...]:
    """Some of these forms are no words, which does no harm."""
    if not word.endswith("*"):
        return (word,)
    word = word[:-1]
    if word.endswith(("ION", "ONENT", "HOLDER", "ABLE", "TMENT")):
        return word, f"{word}S"
    stems = (word[:-1],) if word.endswith("E") else (word, word + word[-1])
    return word, f"{word}S", *(stem + ending for stem in stems for ending in ("ED", "ING"))
