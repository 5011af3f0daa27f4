"""How often a text states each name, number and day, whatever the notation."""

import datetime
from collections import Counter
from contextlib import suppress
from decimal import Decimal

from occadj.money import exactly, trimmed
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


@exactly
def mentions(text: str) -> Counter[str]:
    found: Counter[str] = Counter()
    for each in _MENTION.finditer(text):
        if each["name"]:
            found[each["name"]] += 1
        elif each["number"]:
            found.update(spellings(Decimal(each["number"].replace(",", ""))))
        else:
            month = MONTHS.index(each["month"].upper()) + 1 if each["month"] else int(each["m"])
            year = int(each["year"] or f"20{each['y']}"[-4:])
            with suppress(ValueError):
                found[str(datetime.date(year, month, int(each["day"] or each["d"])))] += 1
    return found


def spellings(value: Decimal | datetime.date | int | str) -> list[str]:
    """The keys under which `mentions` counts a value: one for each word of a name."""
    if isinstance(value, str):
        return [word[0].lstrip("0") if word[0].isdigit() else word[0] for word in _WORD.finditer(value)]
    return [f"{trimmed(value):f}" if isinstance(value, Decimal) else str(value)]
