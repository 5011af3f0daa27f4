"""The parts that memo patterns are built from, their conversion to values, and moves through a text."""

import datetime
from decimal import Decimal
from functools import lru_cache

from occadj import limits
from occadj.money import HUNDRED, ONE, quotient
from occadj.patterns import MONTHS, Match, Pattern, any_of

_FRACTION = rf"\.\d{{1,{limits.DECIMAL_PLACES}}}"
_WHOLE = rf"(?:\d{{1,3}}(?:,\d\d\d){{1,3}}|\d{{1,{limits.WHOLE_DIGITS}}})"
NUMBER = rf"(?:{_WHOLE}(?:{_FRACTION})?|{_FRACTION})(?![.,]?\d)"
DOLLAR = r"\$\ ?"
ABOUT = r"(?:APPROXIMATELY|APPROX\.?|ABOUT)\ "
CURRENCY_CODES = (
    *("CAD", "MXN", "BRL", "ARS", "CLP", "EUR", "GBP", "CHF", "SEK", "NOK", "DKK", "PLN", "ILS"),
    *("NIS", "ZAR", "AUD", "NZD", "HKD", "SGD", "JPY", "CNY", "RMB", "INR", "IDR", "KRW", "TWD"),
)
CURRENCY_NAMES = (
    *("EURO", "EUROS", "POUNDS", "STERLING", "PENCE", "FRANCS", "KRONER", "KRONOR"),
    *("YEN", "YUAN", "RUPEES", "SHEKELS", "REAIS", "PESOS"),
    *(
        f"{land} {money}"
        for land in ("CANADIAN", "AUSTRALIAN", "KONG", "SINGAPORE")
        for money in ("DOLLAR", "DOLLARS", "FUNDS")
    ),
)
ITEM_NUMBER = r"\(?\d\d?\)"
UNDECIDED = r"(?:TO\ BE\ (?:DETERMINED|ANNOUNCED)|TBD\b|UNKNOWN|\?\?+)"
UNCHANGED = r"(?:NO\ CHANGES?|UNCHANGED)\b"

_LONG_DATE = rf"{any_of(*MONTHS)}[A-Z.]{{0,6}}\ \d\d?(?:[A-Z][A-Z])?[, ]{{1,3}}\d{{4}}"
_SHORT_DATE = r"\d{1,4}[-/]\d\d?[-/]\d\d(?:\d\d)?"
DATE = rf"(?:{_LONG_DATE}|{_SHORT_DATE})\b"

ROOT = r"\d?[A-Z]{1,6}(?:\.[A-Z])?(?:\d\d?[A-Z]?)?\b"
ROOTS = rf"{ROOT}(?:(?:\ ?[/,&]\ ?|,?\ AND\ ){ROOT}){{0,{limits.SYMBOLS_IN_MEMO}}}"
_TICKER_SUFFIX = r"\ (?:PR[A-Z]?|W[STI]|RT(?:WI)?|UN|[A-HU])\b"
TICKER = rf"[A-Z]{{1,6}}\d?(?:[./-][A-Z]{{1,3}}){{0,2}}\b(?:{_TICKER_SUFFIX}(?:(?<=PR)\ [A-Z]\b)?){{0,2}}"

A_DATE = Pattern(rf"\b{DATE}")
FOREIGN_CURRENCY = Pattern(rf"""
    [€£¥] | \b(?:C|CA|CDN|A|AU|HK|NT|NZ|R|S)\$ | \b{any_of(*CURRENCY_CODES, *CURRENCY_NAMES)}(?![A-Z])
""")
AN_AMOUNT = Pattern(rf"{DOLLAR}(?P<amount>{NUMBER})")
A_NUMBER = Pattern(rf"(?<![\w.,]){NUMBER}")
FINITE_VERB = Pattern(r"""
    \ (?:WILL|SHALL|IS|ARE|WAS|WERE|HAS|HAVE|HAD|MUST|MAY(?!\ \d)|SHOULD|CAN|DOES|DO|REMAINS?|INCLUDES|APPLIES
        |EXPECTS|ANNOUNCED|REPORTED|VOTED|APPROVED)\b
""")
_DATE_PARTS = Pattern(r"(?P<first>[A-Z]{3}|\d{1,4}) \D*? (?P<second>\d\d?) \D+ (?P<third>\d+)")
_INNERMOST_BRACKETS = Pattern(r"\( (?!\d\d?\)) [^()]{0,400} \)")
_SENTENCE_END = Pattern(r"\.(?<!\b[A-Z]\.)(?<!INC\.|LTD\.|\ CO\.|\ NO\.)(?<!CORP\.)(?:\ (?!\()|$)")
_CENTURY_PIVOT = 73  # Listed options began in 1973.

UNITS = ("ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE", "TEN", "ELEVEN", "TWELVE")
_TENS = ("TWENTY", "THIRTY", "FORTY", "FIFTY", "SIXTY", "SEVENTY", "EIGHTY", "NINETY")
_PARTS = {"HALF": 2, "THIRD": 3, "QUARTER": 4, "FOURTH": 4, "FIFTH": 5, "EIGHTH": 8, "TENTH": 10}
IN_WORDS: dict[str, Decimal] = {
    **{word: Decimal(value) for value, word in enumerate(UNITS, start=1)},
    **{word: Decimal(10 * value) for value, word in enumerate(_TENS, start=2)},
    **{
        f"{ten}-{unit}": Decimal(10 * tens + units)
        for tens, ten in enumerate(_TENS, start=2)
        for units, unit in enumerate(UNITS[:9], start=1)
    },
    **{f"ONE-{part}": quotient(ONE, Decimal(count)) for part, count in _PARTS.items()},
    "FIFTEEN": Decimal(15),
    "HUNDRED": HUNDRED,
}


def to_decimal(number: str) -> Decimal:
    """The value of a NUMBER."""
    return Decimal(number.replace(",", ""))


@lru_cache(maxsize=1024)
def to_date(text: str) -> datetime.date | None:
    """The date that a DATE names; None if the calendar has no such day."""
    parts = _DATE_PARTS.match(text)
    if not parts:
        return None
    first, second, third = parts.groups()
    if len(first) == 4:
        year, month, day = int(first), int(second), int(third)
    else:
        month = MONTHS.index(first) + 1 if first in MONTHS else int(first)
        day, year = int(second), int(third)
    if year < 100:
        year += 1900 if year >= _CENTURY_PIVOT else 2000
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None


def split_roots(roots: str) -> list[str]:
    """The separate roots of a ROOTS list, such as "ABC/1ABC AND 2ABC"."""
    for separator in (" AND ", "/", ",", "&"):
        roots = roots.replace(separator, " ")
    return roots.split()


def mask_brackets(text: str) -> str:
    """Blank out what stands in brackets, keeping offsets, so that asides are not read as terms."""
    for _ in range(3):
        if "(" not in text:
            break
        text = _INNERMOST_BRACKETS.sub(_blank, text)
    return text


def sentence_end(text: str, start: int, longest: int = 600) -> int:
    """Where the sentence at `start` ends, at most `longest` characters on."""
    end = _SENTENCE_END.search(text, start, start + longest)
    return end.start() if end else min(start + longest, len(text))


def sentence_start(text: str, position: int, longest: int = 300) -> int:
    """Where the sentence at `position` begins, at most `longest` characters back."""
    earliest = max(position - longest, 0)
    return max((end.end() for end in _SENTENCE_END.finditer(text, earliest, position)), default=earliest)


def word_before(text: str, position: int) -> str:
    """The last word before a position, or ""."""
    words = text[max(position - 20, 0) : position].split()
    return words[-1] if words else ""


def skip(text: str, position: int, characters: str = " ") -> int:
    """The first position from `position` on that holds none of `characters`."""
    while position < len(text) and text[position] in characters:
        position += 1
    return position


def skip_word(text: str, position: int, word: str) -> int:
    """The position after `word` if it stands at `position`; else `position`."""
    return position + len(word) if text.startswith(word, position) else position


def _blank(brackets: Match) -> str:
    return f"[{'_' * (len(brackets[0]) - 2)}]"
