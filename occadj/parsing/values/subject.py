"""Where a subject line ends, when neither a line break nor a label says so, and its typing slips."""

from occadj.parsing.notation import FINITE_VERB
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
_WORD_OF_A_SENTENCE = Pattern(r"\b(?:HAS|HAVE|WILL|IS|ARE|WAS|WERE)\b | \d,\ \d{4}, | : | [A-Z]{5}\.$")
_KEY_WORDS = ("ANTICIPATED", "ADJUSTMENT", "CONSOLIDATION", "DISTRIBUTION", "SETTLEMENT", "ACCELERATION")


def extent(passage: Passage, start: int, stop: int, stacked: bool = False) -> int:
    """`stacked`, the next value follows the subject with no label between."""
    body = passage.body
    reach = min(stop, start + _LONGEST)
    end = _phrases_end(body, start, reach)
    label_follows = not stacked and stop == reach and stop < len(body)
    if end is None:
        end = stop if label_follows else min(passage.line_end(start), reach)
    elif not stacked and stop == reach and _is_a_tail(body, end, stop):
        end = stop
    elif not stacked and _label_opens_a_line(passage, start):
        end = _title_end(passage, start, end, reach)
    trailer = _TRAILER.search(body, start, end)
    if not trailer or body.startswith(" - ", trailer.end(), end):
        return end
    return trailer.start() if SUBJECT_PHRASE.search(body, start, trailer.start()) else end


def _is_a_tail(body: str, start: int, end: int) -> bool:
    return end - start <= _LONGEST_TAIL and not FINITE_VERB.search(body, start, end)


def _title_end(passage: Passage, start: int, end: int, reach: int) -> int:
    """A subject may go on past its event: to the end of its last line, while that reads as a title."""
    line_end = passage.line_end(end - 1)
    for _ in range(_MORE_LINES + 1):
        if line_end > reach or _WORD_OF_A_SENTENCE.search(passage.body, start, line_end):
            break
        end, line_end = line_end, passage.line_end(line_end + 1)
        meets_a_label = line_end == reach < min(start + _LONGEST, len(passage.body))
        if not (meets_a_label or passage.body.endswith(_RUNS_ON, start, end)):
            break
    return end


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
        after_the_dash = SUBJECT_PHRASE.search(body, dash, stop)
        first = after_the_dash if after_the_dash and after_the_dash.start() - dash <= _LONGEST_TAIL else first
    if not first:
        return None
    end = first.end()
    while (later := SUBJECT_PHRASE.search(body, end, stop)) and _JOINS_PHRASES.fullmatch(
        body, end, later.start()
    ):
        end = later.end()
    return end + body.startswith(")", end)
