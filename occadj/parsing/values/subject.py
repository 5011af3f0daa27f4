"""Where a subject line ends, when neither a line break nor a label says so, and its typing slips."""

from occadj.parsing.passage import Passage
from occadj.parsing.values.events import SUBJECT_PHRASE
from occadj.patterns import Pattern

_LONGEST = 300
_LONGEST_TAIL = 60
_JOINS_PHRASES = Pattern(r"\ ?[/,&(]\ ?[\w. %-]{0,30} | \ (?:AND|-)\ [\w. %-]{0,30} | \ ")
# A banner under the subject. After a dash, the word belongs to the subject.
_TRAILER = Pattern(r"(?<![-/(])\ (?:UPDATED?|CORRECTION|CORRECTED|REPOST|REVISED|EFFECTIVE\ IMMEDIATELY)\b")
_MORE_LINES = 2
_RUNS_ON = ("-", "/", ",", " AND", " OF", " TO", " FOR", " THE")
_WORD_OF_A_SENTENCE = Pattern(r"\b(?:HAS|HAVE|WILL|IS|ARE|WAS|WERE)\b | \d,\ \d{4}, | :")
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
    elif not stacked:
        end = max(end, _title_end(passage, start, reach))
    trailer = _TRAILER.search(body, start, end)
    return trailer.start() if trailer and SUBJECT_PHRASE.search(body, start, trailer.start()) else end


def _title_end(passage: Passage, start: int, reach: int) -> int:
    """A subject may go on past its event: to the end of its last line, if that still reads as a title."""
    end = passage.line_end(_phrases_end(passage.body, start, reach) or start)
    for _ in range(_MORE_LINES):
        following = passage.line_end(end + 1)
        runs_on = passage.body.endswith(_RUNS_ON, start, end) or following == reach < start + _LONGEST
        end = following if runs_on and following <= reach else end
    is_a_title = end <= reach and not _WORD_OF_A_SENTENCE.search(passage.body, start, end)
    return end if is_a_title and _label_opens_a_line(passage, start) else start


def _label_opens_a_line(passage: Passage, start: int) -> bool:
    """Otherwise the text was wrapped anew, and its line ends say nothing."""
    label = passage.body.rfind("SUBJECT", 0, start)
    return label <= 0 or passage.line_end(label - 2) == label - 1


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
