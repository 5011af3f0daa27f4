"""Look up the words of a clause in the vocabulary."""

from functools import cache
from typing import Any

from msgspec import Struct

from occadj.claims.senses import NO_SENSES, Senses
from occadj.parsing.prose.vocabulary import VOCABULARY

_PUNCTUATION = str.maketrans('():;"?!/', "        ")


# Words that have no sense of their own, but show how a clause is built.
_GRAMMAR = """
    - THE A AN ITS THEIR ALL IT THEY THIS THESE THAT WHICH SHOULD BE BEEN UPDATE CLASS UNTIL SCHEDULED
    PLANNED OF WITH FROM ON AS IN AT BY FOR PER UPON UNDER AFTER BEFORE GIVEN FOLLOWING PURSUANT OWING
"""


class Mark(Struct, frozen=True):
    """The senses of the words from `first` up to `end`."""

    first: int
    end: int
    senses: Senses


# The words that may go on from a word of the vocabulary. Its own senses stand under `_SENSES`.
_Entry = dict[str, Any]
_SENSES = "*"


def split_words(text: str) -> list[str]:
    """A comma between words counts as a word, and an opening "Note:" does not."""
    text = f"{text} ".translate(_PUNCTUATION).replace(", ", " , ").replace(". ", " ")
    words = text.replace("'S ", " ").replace("' ", " ").split()
    return words[1:] if words[:1] == ["NOTE"] else words


def mark_words(words: list[str]) -> list[Mark]:
    """The longest entry at each word, unless it lies within the one before."""
    entries, marks = _entries(), []
    taken = 0
    for first, word in enumerate(words):
        entry, position = entries.get(word), first + 1
        senses, end = NO_SENSES, position
        while entry is not None:
            if _SENSES in entry:
                senses, end = entry[_SENSES], position
            entry = entry.get(words[position]) if position < len(words) else None
            position += 1
        if senses and end > taken:
            marks.append(Mark(first, end, senses))
            taken = end
    return marks


@cache
def known_words() -> dict[str, str]:
    """Each word that bears on the sense of a clause, as itself."""
    written = " ".join([_GRAMMAR, *VOCABULARY.values()]).replace(",", " ").replace("/", " ")
    return {form: form for word in {",", *written.split()} for form in _forms(word)}


@cache
def _entries() -> _Entry:
    root: _Entry = {}
    for sense, phrases in VOCABULARY.items():
        alone = frozenset({sense})
        for phrase in phrases.split(","):
            level = [root]
            for choices in phrase.split():
                forms = [form for word in choices.split("/") for form in _forms(word)]
                level = [entry.setdefault(form, {}) for entry in level for form in forms]
            for entry in level:
                entry[_SENSES] = entry[_SENSES] | alone if _SENSES in entry else alone
    return root


@cache
def _forms(word: str) -> tuple[str, ...]:
    """Some of these forms are no words, which does no harm."""
    if not word.endswith("*"):
        return (word,)
    word = word[:-1]
    if word.endswith(("ION", "ONENT", "HOLDER", "ABLE", "TMENT")):
        return word, f"{word}S"
    stems = (word[:-1],) if word.endswith("E") else (word, word + word[-1])
    return word, f"{word}S", *(stem + ending for stem in stems for ending in ("ED", "ING"))
