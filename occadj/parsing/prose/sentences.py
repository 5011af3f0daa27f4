"""Split the words that no reader took into sentences, and those into clauses."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from occadj.claims.base import Span
from occadj.parsing.notation import FINITE_VERB
from occadj.patterns import Pattern

_OPENER = r"(?:THE|THIS|THESE|EACH|IF|ALL|ANY|ON|OCC|AS|IN|IT|AN?|NO|HOLDERS|SHAREHOLDERS|CASH|STRIKES?)\ "
_FULL_STOP = Pattern(rf"""
    \. (?: (?<!\b[A-Z]\.)(?<!INC\.|LTD\.|\ CO\.|\ NO\.|\ ST\.)(?<!CORP\.)(?<!APPROX\.)
           [)"]?\ (?!\([A-Z]{{1,6}}\))
         | (?<!E\.G\.|I\.E\.|U\.S\.)\ (?={_OPENER}) )
""")
# Notes, headings and the rows that describe a right follow a line that has no full stop.
_FRESH_START = Pattern(rf"""
    \ (?= (?:NOTE|UPDATE|CORRECTION|RIGHTS|PRICE|DISTRIBUTION\ RATIO|RECORD\ DATE|EXPIRATION)\ ?:
        | BACKGROUND\  | DISCLAIMER | THE\ UNDERLYING\ PRICE\ FOR
        | (?:PRICING|DELAYED\ SETTLEMENT|ACCELERATION\ OF\ [A-Z]{{5,12}}):?\ (?:{_OPENER}|UNTIL|PURSUANT) )
""")
_JOINT = Pattern(r"""
    ;\  | \ (?:BUT|HOWEVER,?|EXCEPT|ALTHOUGH|THOUGH|WHEREAS|WHILE)\ (?!NOT\ )
    | \ (?:AND|SO)\ (?P<subject>(?<=,\ AND\ )(?![\d$(])
        | (?=(?:THE|SETTLEMENT|EACH|EVERY|ALL|OCC|AN?|NO|THAT|ITS?|STRIKES?|HOLDERS)\ ))
""")
_LONGEST_SUBJECT = 70
_LONGEST_SENTENCE = 1200
_SHORTEST_SENTENCE = len("VOID")


def sentences_between(body: str, taken: Iterable[Span]) -> Iterator[Span]:
    position = 0
    for start, end in [*sorted(taken), (len(body), len(body))]:
        if start - position >= _SHORTEST_SENTENCE:
            yield from _sentences(body, position, start)
        position = max(position, end)


def clauses_of(body: str, sentence: Span) -> Iterator[Span]:
    """ "And" opens a clause only between two verbs."""
    start, end = sentence
    for joint in _JOINT.finditer(body, start, end):
        reach = min(joint.end() + _LONGEST_SUBJECT, end)
        if joint["subject"] is None or (
            FINITE_VERB.search(body, joint.end(), reach) and FINITE_VERB.search(body, start, joint.start())
        ):
            yield start, joint.start()
            start = joint.end()
    yield start, end


def _sentences(body: str, start: int, end: int) -> Iterator[Span]:
    edges = [found.end() for found in _FULL_STOP.finditer(body, start, end)]
    edges += [found.end() for found in _FRESH_START.finditer(body, start, end)]
    for first, last in pairwise([start, *sorted(edges), end]):
        first = last - len(body[first:last].lstrip(" .,;:"))
        for piece in range(first, last - _SHORTEST_SENTENCE + 1, _LONGEST_SENTENCE):
            yield piece, min(piece + _LONGEST_SENTENCE, last)
