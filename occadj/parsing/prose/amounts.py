"""The amounts in a clause, each with its unit: dollars, a count of something, a ratio or a percentage."""

from collections.abc import Iterator
from decimal import Decimal

from occadj.claims.sentences import GOODS, Amount, Sense, Senses, Unit
from occadj.money import CENT, HUNDRED, ONE, quotient
from occadj.parsing.notation import A_NUMBER, CURRENCY_CODES, CURRENCY_NAMES, NUMBER, to_decimal
from occadj.parsing.prose.words import Mark
from occadj.patterns import Pattern, any_of

_UNITS = ("ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE", "TEN", "ELEVEN", "TWELVE")
_TENS = ("TWENTY", "THIRTY", "FORTY", "FIFTY", "SIXTY", "SEVENTY", "EIGHTY", "NINETY")
_PARTS = {"HALF": 2, "THIRD": 3, "QUARTER": 4, "FOURTH": 4, "FIFTH": 5, "EIGHTH": 8, "TENTH": 10}
IN_WORDS: dict[str, Decimal] = {
    **{word: Decimal(value) for value, word in enumerate(_UNITS, start=1)},
    **{word: Decimal(10 * value) for value, word in enumerate(_TENS, start=2)},
    **{
        f"{ten}-{unit}": Decimal(10 * tens + units)
        for tens, ten in enumerate(_TENS, start=2)
        for units, unit in enumerate(_UNITS[:9], start=1)
    },
    **{f"ONE-{part}": quotient(ONE, Decimal(count)) for part, count in _PARTS.items()},
    "FIFTEEN": Decimal(15),
    "HUNDRED": HUNDRED,
}
_FIGURE = Pattern(rf"""
    [-+~]? (?:(?P<dollars>(?:U\.?S\.?D?)?\$|USD)|(?P<foreign>[A-Z]{{1,3}}\$|[€£¥]|{any_of(*CURRENCY_CODES)}))?
    (?P<number>{NUMBER}) (?P<percent>%)? (?P<counted>-(?:SHARE|UNIT))?
""")
_UNIT_AFTER: dict[str, Unit] = {
    **dict.fromkeys(("DOLLAR", "DOLLARS", "USD", "CENT", "CENTS", "CASH"), "dollars"),
    **dict.fromkeys((*CURRENCY_CODES, *(name.split()[0] for name in CURRENCY_NAMES)), "foreign"),
    **dict.fromkeys(("PERCENT", "%"), "percent"),
}
_TOTALS = frozenset({"MILLION", "BILLION", "THOUSAND"})
_TIMES = frozenset(
    {"DAY", "DAYS", "BUSINESS", "TRADING", "WEEKS", "MONTH", "MONTHS", "YEAR", "YEARS", "DECIMAL"}
)
_REFERENCES = frozenset(
    {"RULE", "RULES", "SECTION", "SECTIONS", "ARTICLE", "CHAPTER", "MEMO", "FORM", "ITEM", "NO"}
)
# After other words, a whole number is part of a name, as in "S&P 500".
_LEADS = frozenset(
    {
        *(
            "BY",
            "TO",
            "INTO",
            "OF",
            "AT",
            "FROM",
            "AS",
            "FOR",
            "THAN",
            "WITH",
            "PER",
            "AND",
            "OR",
            "PLUS",
            "NOT",
        ),
        *(
            "IS",
            "ARE",
            "BE",
            "WAS",
            "READ",
            "EQUAL",
            "EQUALS",
            "REMAIN",
            "REMAINS",
            "NOW",
            "ONLY",
            "ACTUALLY",
        ),
        *("THE", "A", "AN", "EVERY", "EACH", "FURTHER", "ABOUT", "APPROXIMATELY", ",", "X", "="),
    }
)
_GIVEN_UP = frozenset({"FROM", "NOT", "THAN", "INSTEAD", "PREVIOUSLY", "FORMERLY", "ORIGINALLY", "REPLACING"})
_FILLERS = frozenset({"OF", "THE", "A", "AN", "APPROXIMATELY", "ABOUT", "STATED", "ANNOUNCED", "REPORTED"})
_ENDS_A_NOUN = frozenset({"PER", "FOR", "AND", "PLUS", "WILL", "IS", "TO", "IN", "ON", "OR", "NOT", "AT"})
_HAS_TERMS_OF_ITS_OWN = frozenset({Sense.WARRANT, Sense.RIGHT, Sense.PREFERRED, Sense.NOTE})
_LONGEST_NOUN = 9
_REACH = 600
_LARGEST_FOR_A_CONTRACT = 1_000_000


def read_amounts(words: list[str], marks: list[Mark], body: str, start: int) -> Iterator[Amount]:
    """`start` is where the words begin in `body`."""
    meanings = {index: mark.senses for mark in marks for index in range(mark.first, mark.end)}
    for index, word in enumerate(words):
        if (word.isalpha() and word not in IN_WORDS) or not (figure := _figure(words, index)):
            continue
        value, unit = figure
        before = words[index - 1] if index else ","
        if before in _REFERENCES or Sense.NOTHING in meanings.get(index, ()):
            continue
        of = None
        if unit == "plain":
            unit, of = _counted(words, index, meanings)
            stands_as_amount = "." in word or before in _LEADS or index - 1 in meanings
            if (
                word in IN_WORDS
                and unit in ("plain", "other")
                and before not in ("EVERY", "EACH", "BY", "INTO", "FOR", "BECOME")
            ):
                continue
            is_a_year = (
                unit == "plain" and len(word) == 4 and word.startswith(("19", "20")) and word.isdigit()
            )
            unit = unit if stands_as_amount and not is_a_year else "other"
        found = body.find(word, start, start + _REACH)
        start = found + len(word) if found >= 0 else start
        former, describes = _is_given_up(words, index), _describes(words, index, unit, marks)
        for_a_contract = (
            "CONTRACT" in words[index + 2 : index + 5] and "SHARE" not in words[index : index + 5]
        )
        yield Amount(
            word, value, unit, of, former, describes, for_a_contract, (max(start - len(word), 0), start)
        )


def _figure(words: list[str], index: int) -> tuple[Decimal, Unit] | None:
    word, after = words[index], words[index + 1] if index + 1 < len(words) else ""
    if "-FOR-" in word:
        new, old = (_number(part) for part in word.split("-FOR-", 1))
        return (quotient(new, old), "ratio") if new and old else None
    found = None if word in IN_WORDS else _FIGURE.fullmatch(word)
    value = to_decimal(found["number"]) if found else IN_WORDS.get(word)
    if value is None:
        return None
    before = words[index - 1] if index else ""
    if after in _TOTALS or (value, after) == (HUNDRED, "X") or value >= _LARGEST_FOR_A_CONTRACT:
        return value, "other"
    if (found and found["foreign"]) or before in CURRENCY_CODES or _UNIT_AFTER.get(after) == "foreign":
        return value, "foreign"
    if (found and found["dollars"]) or before in ("$", "USD"):
        return value, "dollars"
    if found and (found["percent"] or found["counted"]):
        return value, "percent" if found["percent"] else "other"
    return value * CENT if after in ("CENT", "CENTS") else value, _UNIT_AFTER.get(after, "plain")


def _number(word: str) -> Decimal | None:
    return to_decimal(word) if A_NUMBER.fullmatch(word) else IN_WORDS.get(word)


def _counted(words: list[str], index: int, meanings: dict[int, Senses]) -> tuple[Unit, Sense | None]:
    """What a bare number counts: the last of the first run of goods after it, as in "stock warrants"."""
    of = None
    for position in range(index + 1, min(index + _LONGEST_NOUN, len(words))):
        word, goods = words[position], GOODS.intersection(meanings.get(position, ()))
        if of and not goods:
            break
        if word in _TIMES and position <= index + 2:
            return "other", None
        if word in ("CONTRACT", "CONTRACTS", "OPTION", "OPTIONS"):
            return "contracts", None
        if word in _ENDS_A_NOUN:
            break
        of = min(goods - {Sense.CASH}, default=of)
    return ("count" if of else "plain"), of


def _is_given_up(words: list[str], index: int) -> bool:
    before = [word for word in words[max(index - 4, 0) : index] if word not in _FILLERS]
    return bool(before) and before[-1] in _GIVEN_UP


def _describes(words: list[str], index: int, unit: Unit, marks: list[Mark]) -> bool:
    """What a warrant buys and costs, what a depositary share represents, or a par value."""
    if "PAR" in words[max(index - 3, 0) : index + 2]:
        return True
    if "AND" in words[max(index - 1, 0) : index] or "PLUS" in words[max(index - 2, 0) : index]:
        return False
    earlier = [mark for mark in marks if mark.end <= index]
    if any(Sense.PURCHASE in mark.senses for mark in earlier[-3:]):
        return True
    goods = [mark for mark in earlier if not mark.senses.isdisjoint(_HAS_TERMS_OF_ITS_OWN)]
    later = [mark.senses for mark in earlier if goods and mark.first > goods[-1].first]
    back_to_the_terms = any(Sense.DELIVERABLE in senses or Sense.CONTRACT in senses for senses in later)
    return bool(goods) and unit in ("dollars", "foreign", "percent") and not back_to_the_terms
