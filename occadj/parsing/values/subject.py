"""Where a subject line ends, when neither a line break nor a label says so, and its typing slips."""

from occadj.parsing.passage import Passage
from occadj.parsing.values.events import SUBJECT_PHRASE
from occadj.patterns import Pattern

_LONGEST = 300
_LONGEST_TAIL = 60
_JOINS_PHRASES = Pattern(r"\ ?[/,&(]\ ?[\w. %-]{0,30} | \ (?:AND|-)\ [\w. %-]{0,30} | \ ")
_TRAILER = Pattern(r"\ (?:UPDATED?|CORRECTION|CORRECTED|REPOST|REVISED|EFFECTIVE\ IMMEDIATELY)\b")
_KEY_WORDS = ("ANTICIPATED", "ADJUSTMENT", "CONSOLIDATION", "DISTRIBUTION", "SETTLEMENT", "ACCELERATION")


def extent(passage: Passage, start: int, stop: int, stacked: bool = False) -> int:
    """`stacked`, the next value follows the subject with no label between."""
    body = passage.body
    reach = min(stop, start + _LONGEST)
    end = _phrases_end(body, start, reach)
    label_follows = not stacked and stop == reach and stop < len(body)
    if end is None:
        end = stop if label_follows else min(passage.line_end(start), reach)
    elif stop == reach and stop - end <= _LONGEST_TAIL and not stacked:
        end = stop
    trailer = _TRAILER.search(body, start, end)
    return trailer.start() if trailer and SUBJECT_PHRASE.search(body, start, trailer.start()) else end


def mend_typos(subject: str) -> str:
    """Put right a key word that is one letter off, as in "ANTICIPATD"."""
    words = subject.split(" ")
    for index, word in enumerate(words):
        for key in _KEY_WORDS:
            if word[:3] == key[:3] and _is_a_slip(word, key):
                words[index] = key
    return " ".join(words)


def _is_a_slip(word: str, key: str) -> bool:
    if key in word or abs(len(word) - len(key)) > 2:
        return False
    import regex

    return bool(regex.fullmatch(f"(?:{key}S?){{e<=1}}", word))


def _phrases_end(body: str, start: int, stop: int) -> int | None:
    """The end of the first run of event phrases after the company's name."""
    dash = body.find(" - ", start, stop)
    first = SUBJECT_PHRASE.search(body, start, stop)
    if first and first.start() > start and dash > 0:
        first = SUBJECT_PHRASE.search(body, dash, stop) or first
    if not first:
        return None
    end = first.end()
    while (later := SUBJECT_PHRASE.search(body, end, stop)) and _JOINS_PHRASES.fullmatch(
        body, end, later.start()
    ):
        end = later.end()
    return end + body.startswith(")", end)
