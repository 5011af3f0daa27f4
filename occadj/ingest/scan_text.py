"""Turn the two OCR passes over a scan into its memos, by way of a text that can be stored.

That text opens with a mark and the values that only one pass found, then a line for each finding. So
reading it again later needs neither the image nor OCR, and is no less careful:

    [Read from a scan] OLND 2023-05-08
    [Doubt] Page 2 of the scan cannot be made out.
"""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from msgspec.structs import replace

from occadj import findings
from occadj.copies import MemoCopy, count_faults
from occadj.errors import InputError
from occadj.files.text import PAGE_BREAK
from occadj.ingest.ocr_errors import correct_errors, look_alike, may_hide_a_digit
from occadj.ingest.steps import SCAN_MARK, ScannedPage
from occadj.memo.checks.scans import CASH, RESTATED, ROOT, Figure, Value, as_scan, unconfirmed
from occadj.memo.parser import parse_text
from occadj.model import Cash, Check, Component, Memo, Security
from occadj.money import HUNDRED, exactly, quotient, trimmed
from occadj.patterns import MONTHS, Pattern, any_of

_MENTION = Pattern(rf"""
    (?<![A-Za-z\d.]) (?:
        (?i:(?P<month>{any_of(*MONTHS)})[a-z]{{0,6}}) \.?\s{{0,4}}
            (?P<day>\d\d?) [,.]?\s{{0,4}} (?P<year>\d{{4}})
      | (?P<m>\d\d?) [/-] (?P<d>\d\d?) [/-] (?P<y>\d{{4}}|\d\d)
      | (?P<number> (?:\d{{1,3}}(?:,\d{{3}}){{1,4}} | \d{{1,12}}) (?:\.\d{{1,18}})? | \.\d{{1,18}} )
      | (?P<name>[A-Z\d]{{1,12}})
    ) (?![A-Za-z\d])
""")
_WORD = Pattern(r"[A-Z\d]+")

# The mark, and the messages that follow it, are in the stored text: their words must not change.
_FINDING_MARK = "[Doubt] "
_PASSES_DIFFER = "Two readings of the scan give different terms. Compare with the image."

_HEADING = Pattern(r"(?is) (?P<above>.{0,400}?) \bSubject\ ?:")
_NUMBER_DIGITS = 5
_LIKE_A_MEMO_NUMBER = Pattern(r"\d{5} | \#")


class _Transcript(NamedTuple):
    """The text of one OCR pass, the values in it that the other pass lacks, and what needs review."""

    text: str
    one_pass_only: list[str]
    problems: list[str]


def read_ocr_passes(pages: Sequence[ScannedPage], name: str, explain: bool) -> list[MemoCopy]:
    """Parse both OCR passes, and return the memos of the better. They need review if the passes disagree."""
    first = PAGE_BREAK.join(page.first for page in pages)
    second = PAGE_BREAK.join(page.second for page in pages)
    if not first.strip():
        raise InputError(f"{name}: no text can be made out in it. Use OCC's own PDF, or scan it at 300 dpi.")
    first, second = correct_errors(first, second), correct_errors(second, first)
    problems = [
        f"Page {number} of the scan {page.fault}. Use OCC's own PDF, or scan it at 300 dpi."
        for number, page in enumerate(pages, start=1)
        if page.fault
    ]
    passes, errors = [], []
    for text, other in dict.fromkeys([(first, second), (second, first)]):
        transcript = _Transcript(text, sorted(_mentions(text).keys() - _mentions(other).keys()), problems)
        try:
            passes.append((_read(transcript, name, explain), transcript))
        except InputError as error:
            errors.append(error)
    if not passes:
        raise errors[0]
    best, transcript = max(passes, key=lambda each: _pass_rank(each[0]))
    if any(_contradicts(best, copies) for copies, _ in passes):
        return _read(transcript._replace(problems=[*problems, _PASSES_DIFFER]), name, explain)
    return best


def read_scan_text(text: str, name: str, explain: bool) -> list[MemoCopy]:
    """Parse the stored text of a scan, with the findings in its first lines."""
    mark, _, text = text.partition("\n")
    problems = []
    while text.startswith(_FINDING_MARK):
        problem, _, text = text.partition("\n")
        problems.append(problem.removeprefix(_FINDING_MARK))
    return _read(_Transcript(text, mark.removeprefix(SCAN_MARK).split(), problems), name, explain)


@exactly
def _read(transcript: _Transcript, name: str, explain: bool) -> list[MemoCopy]:
    """Parse a transcript, add the checks and warnings of a scan, and give each memo its text to store."""
    text, one_pass_only, problems = transcript
    marks = [" ".join([SCAN_MARK, *one_pass_only]), *(_FINDING_MARK + problem for problem in problems)]
    copies = []
    for memo, own_text in parse_text(text, name, paged=True, explain=explain):
        memo = replace(memo, checks=(*memo.checks, *_repetition_checks(memo, own_text, one_pass_only)))
        own_problems = [*problems, *_heading_problems(memo, own_text, one_pass_only)]
        warnings = [findings.UNREAD(what=problem).as_warning() for problem in own_problems]
        copies.append(MemoCopy(as_scan(memo, warnings), "\n".join([*marks, own_text])))
    return copies


def _repetition_checks(memo: Memo, text: str, one_pass_only: list[str]) -> Iterator[Check]:
    """Yield a passed check for each figure that no arithmetic proves, but that is read alike twice."""
    mentions, figures = _mentions(text), unconfirmed(memo)
    names = {word for each in figures if isinstance(each.value, str) for word in _keys_of(each.value)}
    other_names = mentions.keys() - names

    def count(value: Value) -> int:
        return min((0 if word in one_pass_only else mentions[word] for word in _keys_of(value)), default=0)

    for figure in {figure.spelling: figure for figure in figures}.values():
        places = count(figure.value)
        if figure.what == CASH and isinstance(figure.value, Decimal) and figure.value % HUNDRED:
            places += count(quotient(figure.value, HUNDRED))  # The prose gives it for one share.
        if places > 1 and not _repeats_prove_nothing(figure, text, other_names):
            detail = f"{figure.what}: {figure.spelling} is read alike in {places} places"
            yield Check(
                name=RESTATED, passed=True, detail=detail, printed=figure.spelling, recomputed=figure.spelling
            )


def _repeats_prove_nothing(figure: Figure, text: str, other_names: set[str]) -> bool:
    """Whether a figure could be repeated and still be wrong.

    A small whole number turns up twice by chance, and OCR can misspell a name alike in every place.
    """
    value = figure.value
    if not isinstance(value, str):
        return isinstance(value, Decimal) and value <= HUNDRED and not value % 1
    if any(look_alike(word, other) for word in _keys_of(value) for other in other_names):
        return True
    if figure.what == ROOT:
        return may_hide_a_digit(value, text)
    return any(map(str.isdigit, value))


def _heading_problems(memo: Memo, text: str, one_pass_only: list[str]) -> Iterator[str]:
    """Yield a message for each value given once, such as the memo's number, that the passes leave unsure."""
    given_once: list[tuple[str, datetime.date | int | str | None]] = [
        ("the memo's number", memo.number),
        ("the memo's date", memo.date),
        *(("the cited memo", number) for number in memo.references),
    ]
    if not memo.terms:
        given_once += [(ROOT, root) for root in memo.roots]
        given_once += [("the day", change.effective) for change in memo.symbols]
    for what, value in dict.fromkeys(given_once):
        if value and set(_keys_of(value)).intersection(one_pass_only):
            yield f"Two readings of the scan differ on {what} ({value}). Compare with the image."
    above = heading["above"] if (heading := _HEADING.match(text)) else ""
    if len(str(memo.number or "")) != _NUMBER_DIGITS and _LIKE_A_MEMO_NUMBER.search(above):
        yield "The memo's number cannot be made out in the scan."
    if memo.date is None and "DATE" in above.upper():
        yield "The memo's date cannot be made out in the scan."


@exactly
def _mentions(text: str) -> Counter[str]:
    """Count how often a text gives each date, number and name in capitals."""
    found: Counter[str] = Counter()
    for each in _MENTION.finditer(text):
        if each["name"]:
            found[each["name"]] += 1
        elif each["number"]:
            found.update(_keys_of(Decimal(each["number"].replace(",", ""))))
        else:
            month = MONTHS.index(each["month"].upper()) + 1 if each["month"] else int(each["m"])
            year = int(each["year"] or f"20{each['y']}"[-4:])
            with suppress(ValueError):
                found[str(datetime.date(year, month, int(each["day"] or each["d"])))] += 1
    return found


def _keys_of(value: Decimal | datetime.date | int | str) -> list[str]:
    """Return the keys under which `_mentions` counts a value: one for each word of a name."""
    if isinstance(value, str):
        return [word[0].lstrip("0") if word[0].isdigit() else word[0] for word in _WORD.finditer(value)]
    return [f"{trimmed(value):f}" if isinstance(value, Decimal) else str(value)]


def _pass_rank(copies: list[MemoCopy]) -> tuple[int, int, int, int]:
    """Rank the memos from one OCR pass. Higher is better.

    A pass can lose a whole memo. A failed check outweighs any warnings: it is usually a misread digit.
    """
    faults = count_faults(copies)
    wrong_subjects = sum(not _subject_agrees(copy.memo) for copy in copies)
    return len(copies), -faults.flagged, -faults.failed_checks, -(faults.warnings + wrong_subjects)


def _subject_agrees(memo: Memo) -> bool:
    """Whether the roots that the subject announces are those of the terms."""
    announced = {(each.symbol, each.previous_symbol) for each in memo.symbols}
    return announced == {(each.symbol, each.previous_symbol) for each in memo.terms}


def _contradicts(best: list[MemoCopy], other: list[MemoCopy]) -> bool:
    """Whether the other pass gives different terms.

    A pass may hold together and still have lost a whole line, or a word such as "delay".
    """
    for mine, theirs in ((one.memo, two.memo) for one, two in zip(best, other, strict=False)):
        if mine.flagged:
            continue
        other_subject = mine.symbols != theirs.symbols and not _subject_agrees(mine)
        if not theirs.flagged and (other_subject or _essential_terms(mine) != _essential_terms(theirs)):
            return True
        # No check proves what rests on words, so there even a flagged pass counts.
        qualifiers, other_qualifiers = _qualifiers(mine), _qualifiers(theirs)
        if len(qualifiers) == len(other_qualifiers) and qualifiers != other_qualifiers:
            return True
    return False


def _qualifiers(memo: Memo) -> list[object]:
    """Return what rests on words alone: anticipated, cancelled, delayed, approximate, less fees."""
    parts = (part for terms in memo.terms for part in terms.deliverable or ())
    return [
        (memo.anticipated, memo.called_off),
        *((part.delayed, part.approximate, isinstance(part, Cash) and part.less_fees) for part in parts),
    ]


def _essential_terms(memo: Memo) -> object:
    """Return what answers rest on, without the names and examples in which an OCR error does no harm."""

    def bare(part: Component) -> Component:
        return replace(part, name=None) if isinstance(part, Security) else part

    terms = [
        replace(
            each, deliverable=tuple(map(bare, each.deliverable or ())), example=None, recital=None, assumed=()
        )
        for each in memo.terms
    ]
    return memo.events, terms
