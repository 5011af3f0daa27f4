"""Numbers that are written as words."""

from decimal import Decimal

from occadj.money import HUNDRED, ONE, quotient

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
