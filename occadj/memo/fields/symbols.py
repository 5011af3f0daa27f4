"""Read the value of a symbol field: `A/B`, `A changes to B`, or `6/2/20 - A becomes B`."""

import datetime
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.notation import (
    A_DATE,
    ROOT,
    ROOTS,
    UNCHANGED,
    UNDECIDED,
    skip,
    skip_word,
    split_roots,
    to_date,
)
from occadj.memo.passage import Passage
from occadj.patterns import Pattern

_BECOMES = r"(?:WILL\ )?(?:CHANGE[SD]?\ TO|BEC[OA]MES?)\ "
_STAYS = r"(?:WILL\ )?REMAIN(?:S|ED)?\ (?!UNCHANGED|THE\b)"
_DOES_NOT_CHANGE = rf"(?:(?:WILL|DOES)\ NOT\ CHANGE|(?:REMAINS?\ |-\ )?{UNCHANGED})"

_ROOTS = Pattern(ROOTS)
_AS_A_SENTENCE = Pattern(r"THE\ (?:ADJUSTED\ )?(?:OPTIONS?|FUTURES?)\ SYMBOLS?\ ")
_VERB = Pattern(rf",?\ (?: (?P<becomes>{_BECOMES}) | {_STAYS} | (?P<last>{_DOES_NOT_CHANGE}) )")
_WORDS = Pattern(rf"(?P<undecided>{UNDECIDED}) | {UNCHANGED}")
_EFFECTIVE = Pattern(r",?\ ?(?:\(|-\ )?EFFECTIVE:?\ (?:ON\ )?")
_ASIDE = Pattern(r"\ ?\([^()]{1,200}\) | \ WITH\ (?:THE\ )?ADJUSTED\ DELIVERABLE(?:\ DESCRIBED\ BELOW)?")
_PROSE_GOES_ON = Pattern(r"[.,] | \ (?:WILL|AND|IS|ARE|TO|COMMENCING|EFFECTIVE\ [^D]|CHANGE\b|SYMBOL)")
_COMPANY = Pattern(r"[A-Z]{2,}")
_NOT_ROOTS = frozenset({"CHANGE", "SERIES", "STOCK", "SYMBOL", "OPTION", "CUSIP", "THE"})
SYMBOL_CUE = Pattern(
    rf"(?<![^ ]) (?:[\d/-]{{6,10}}[-: ]{{1,3}})? {ROOT}(?:/\ ?{ROOT}){{0,50}} \ (?:{_BECOMES}|{_STAYS})"
)


class SymbolPhrase(Struct, frozen=True):
    """A list of roots, and what they become. `new` is None in a bare list.

    A root that is yet to be chosen is None too.
    """

    roots: list[str | None]
    new: list[str | None] | None
    stays: bool
    day: datetime.date | None
    start: int
    end: int


def read_symbol_phrases(passage: Passage, start: int, stop: int) -> Iterator[SymbolPhrase]:
    """Read the phrases that follow one another from `start`. A bare list stands alone."""
    body, day = passage.body, None
    sentence = _AS_A_SENTENCE.match(body, start, stop)
    start = position = sentence.end() if sentence else start
    while position < stop:
        opening = position
        dated = A_DATE.match(body, skip_word(body, position, "EFFECTIVE "), stop)
        if dated:
            day, position = to_date(dated[0]), skip(body, dated.end(), " -:,")
        phrase = _phrase(passage, position, stop, day) if day or not dated else None
        if phrase is None or (phrase.new is None and opening > start):
            return
        yield replace(phrase, start=opening)
        if phrase.new is None:
            return
        position = skip_word(body, skip(body, phrase.end, " .,;"), "AND ")


def symbols_extent(passage: Passage, start: int, stop: int) -> int | None:
    """Where the value of a symbol field ends; None if none begins here."""
    return max((phrase.end for phrase in read_symbol_phrases(passage, start, stop)), default=None)


def change_extent(passage: Passage, start: int, stop: int) -> int | None:
    """Where a change of symbol ends. A bare word, which could be anything, gives None."""
    if words := _WORDS.match(passage.body, start, stop):
        return words.end()
    return max(
        (phrase.end for phrase in read_symbol_phrases(passage, start, stop) if phrase.new), default=None
    )


def stacked_extent(passage: Passage, start: int, stop: int, before_underlying: bool) -> int | None:
    """Where a symbol value ends among stacked values.

    There a space ends a list, and the underlying's own "A changes to B" is the last of the run.
    """
    phrases = list(read_symbol_phrases(passage, start, stop))
    if not phrases:
        return None
    is_a_list = phrases[0].new is None and any(phrases[0].roots)
    if is_a_list and (listed := _ROOTS.match(passage.body, start, stop)):
        return listed.end()
    if before_underlying and len(phrases) > 1:
        return phrases[-2].end
    return phrases[-1].end


def stands_alone(passage: Passage, start: int, listed: bool) -> bool:
    """Whether a symbol value stands here as a value, not as part of a sentence."""
    phrase = next(read_symbol_phrases(passage, start, len(passage.body)), None)
    if phrase is None or not phrase.roots or "WILL " in passage.body[start : phrase.end]:
        return False
    if phrase.new is not None:
        return True
    return (
        listed
        and not _PROSE_GOES_ON.match(passage.body, phrase.end)
        and passage.in_capitals(start, phrase.end)
    )


def _phrase(passage: Passage, start: int, stop: int, day: datetime.date | None) -> SymbolPhrase | None:
    body = passage.body
    roots, end = _root_list(passage, start, stop)
    if end == start:
        return None
    new, stays = None, False
    if roots and (verb := _VERB.match(body, end, stop)):
        if not verb["last"]:
            new, end = _root_list(passage, verb.end(), stop)
            if not new:
                return None
            stays = not verb["becomes"]
        elif not verb["last"].startswith(("NO", "UN")):
            new, end = roots, verb.end()
    if new is not None:
        end, day = _skip_asides(body, end, stop, day)
    return SymbolPhrase(roots=roots, new=new, stays=stays, day=day, start=start, end=end)


def _root_list(passage: Passage, start: int, stop: int) -> tuple[list[str | None], int]:
    body = passage.body
    if words := _WORDS.match(body, start, stop):
        return ([None] if words["undecided"] else []), words.end()
    roots: list[str | None] = []
    end = position = start
    while found := _ROOTS.match(body, position, stop):
        listed = split_roots(found[0])
        list_end = found.end()
        # In "A changes to A1, B changes to B1" the second clause is no part of the first list.
        if (
            len(listed) > 1
            and body.endswith(("TO ", "ES ", "NS "), 0, start)
            and _VERB.match(body, list_end, stop)
        ):
            list_end = len(body[: list_end - len(listed.pop())].removesuffix("AND ").rstrip(" ,/&"))
        if listed[0] in _NOT_ROOTS or (roots and not _continues(passage, roots, listed[0], found.end())):
            break
        roots += listed
        end, position = list_end, list_end + 1
    return roots, end


def _continues(passage: Passage, roots: list[str | None], root: str, end: int) -> bool:
    """Whether a root after a space belongs to the list, as in `ABC/1ABC 2ABC`."""
    company = _COMPANY.search(root)
    related = company is not None and not root.isalpha() and company[0] in (roots[-1] or "")
    opens_something_else = _VERB.match(passage.body, end) or passage.body.startswith(":", end)
    return related and root not in roots and not opens_something_else


def _skip_asides(
    body: str, end: int, stop: int, day: datetime.date | None
) -> tuple[int, datetime.date | None]:
    while True:
        effective = _EFFECTIVE.match(body, end, stop)
        dated = A_DATE.match(body, effective.end(), stop) if effective else None
        if aside := _ASIDE.match(body, end, stop):
            dated = A_DATE.search(aside[0])
            end = aside.end()
        elif dated and not body.startswith((":", " -"), dated.end()):
            end = dated.end()
        else:
            return end, day
        day = to_date(dated[0]) if dated else day
