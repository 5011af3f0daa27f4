"""The amounts in a clause, each with its unit: dollars, a count of something, a ratio or a percentage."""

from decimal import Decimal

from occadj.claims.senses import GOODS, OTHER_SECURITIES, Sense, Senses
from occadj.claims.sentences import Amount, Unit
from occadj.money import CENT, HUNDRED, quotient
from occadj.parsing.notation import A_NUMBER, CURRENCY_CODES, CURRENCY_NAMES, NUMBER, to_decimal
from occadj.parsing.prose.gist import Gist
from occadj.parsing.prose.number_words import IN_WORDS
from occadj.patterns import Pattern, any_of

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
_BEFORE_A_BARE_WORD = ("EVERY", "EACH", "BY", "INTO", "FOR", "BECOME")
_LAST_OF_A_FIGURE = frozenset("0123456789%")
_OF_A_STAKE = frozenset({"STAKE", "OWNERSHIP", "EQUITY", "OUTSTANDING", "NEW", "COMBINED", "VOTES", "IN"})
_ON_TOP = frozenset({"EXTRA", "ADDITIONAL", "FURTHER", "ANOTHER", "MORE"})
_YEARS = range(1900, 2100)
_GIVEN_UP = frozenset({"FROM", "NOT", "THAN", "INSTEAD", "PREVIOUSLY", "FORMERLY", "ORIGINALLY", "REPLACING"})
_FILLERS = frozenset({"OF", "THE", "A", "AN", "APPROXIMATELY", "ABOUT", "STATED", "ANNOUNCED", "REPORTED"})
_ENDS_A_NOUN = frozenset({"PER", "FOR", "AND", "PLUS", "WILL", "IS", "TO", "IN", "ON", "OR", "NOT", "AT"})
_LONGEST_NOUN = 9
_REACH = 600
_LARGEST_FOR_A_CONTRACT = 1_000_000


def read_amounts(
    words: list[str], figures: list[str], gist: Gist, body: str, start: int
) -> tuple[Amount, ...]:
    """`figures` are the words that are not all letters, and `start` is where the words begin in `body`."""
    candidates = {word for word in figures if word[-1] in _LAST_OF_A_FIGURE or "-" in word}
    candidates.update(filter(IN_WORDS.__contains__, words))
    amounts = []
    for index in [index for index, word in enumerate(words) if word in candidates] if candidates else ():
        if figure := _amount_at(words, index, gist.meanings):
            word, (value, unit, of) = words[index], figure
            found = body.find(word, start, start + _REACH)
            start = found + len(word) if found >= 0 else start
            for_a_contract = (
                "CONTRACT" in words[index + 2 : index + 5] and "SHARE" not in words[index : index + 5]
            )
            former, describes = _is_given_up(words, index), _describes(words, index, unit, gist)
            extra = not _ON_TOP.isdisjoint(words[max(index - 1, 0) : index + 2])
            span = max(start - len(word), 0), start
            amounts.append(Amount(word, value, unit, of, former, extra, describes, for_a_contract, span))
    return tuple(amounts)


def _amount_at(
    words: list[str], index: int, meanings: dict[int, Senses]
) -> tuple[Decimal, Unit, Sense | None] | None:
    word, before = words[index], words[index - 1] if index else ","
    is_no_amount = before in _REFERENCES or Sense.NOTHING in meanings.get(index, ())
    if is_no_amount or not (figure := _figure(words, index)):
        return None
    value, unit = figure
    if unit != "plain":
        is_a_stake = unit == "percent" and not _OF_A_STAKE.isdisjoint(words[index + 1 : index + 5])
        return value, "other" if is_a_stake else unit, None
    unit, of = _counted(words, index, meanings)
    if word in IN_WORDS and unit in ("plain", "other") and before not in _BEFORE_A_BARE_WORD:
        return None
    stands_as_amount = "." in word or before in _LEADS or index - 1 in meanings
    is_a_year = unit == "plain" and word.isdigit() and int(word) in _YEARS
    return value, unit if stands_as_amount and not is_a_year else "other", of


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
    names_a_currency = before in CURRENCY_CODES or _UNIT_AFTER.get(after) == "foreign"
    if names_a_currency or (found and found["foreign"]):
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


def _describes(words: list[str], index: int, unit: Unit, gist: Gist) -> bool:
    """What a warrant buys and costs, what a depositary share represents, or a par value."""
    if "PAR" in words[max(index - 3, 0) : index + 2]:
        return True
    if Sense.DEPOSITARY_SHARE in gist.senses and "ORDINARY" in words[index + 1 : index + 4]:
        return unit == "count"
    has_terms_of_its_own = Sense.PURCHASE in gist.senses or not gist.senses.isdisjoint(OTHER_SECURITIES)
    if not has_terms_of_its_own or words[index - 1] == "AND" or "PLUS" in words[max(index - 2, 0) : index]:
        return False
    earlier = [mark.senses for mark in gist.marks if mark.end <= index]
    if any(Sense.PURCHASE in senses for senses in earlier[-3:]):
        return True
    for senses in reversed(earlier):
        if Sense.DELIVERABLE in senses or Sense.CONTRACT in senses:
            return False
        if not senses.isdisjoint(OTHER_SECURITIES):
            return unit in ("dollars", "foreign", "percent")
    return False
