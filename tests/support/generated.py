"""Memos made from random terms. Their arithmetic is done here, in whole numbers, apart from the parser."""

import datetime
import random
import string
from decimal import Decimal

from tests.support.facts import number

COMPANIES = ("Harbor Light, Inc.", "Norvane Corporation", "Teal & Rowe Ltd.", "3B Systems Co.", "Osk N.V.")
KINDS = {"": "Common Shares", " PR A": "Depositary Shares", " WS": "Warrants", " B": "Class B Common Shares"}


def cusip(chance):
    body = "".join(chance.choices(string.digits, k=5)) + chance.choice("ABCDEFGH1234") + "10"
    values = (int(character, 36) * (1 + index % 2) for index, character in enumerate(body))
    return body + str(-sum(value // 10 + value % 10 for value in values) % 10)


def scaled(units, places):
    return Decimal(units).scaleb(-places)


def perhaps(chance, below):
    """Zero, or a number whose last digit is not, so that the formula repeats all its digits."""
    return chance.choice([0, chance.randrange(0, below, 10) + chance.randint(1, 9)])


def generated_memo(seed):
    """The text of a merger's memo, and the facts that it states."""
    chance = random.Random(seed)
    old, *bases = ("".join(chance.sample("BDFGJKLMNPQVZ", 3)) + letter for letter in "KLMN")
    root = f"{bases[0]}{chance.randint(1, 9)}"
    day = datetime.date(2012, 1, 1) + datetime.timedelta(days=chance.randrange(5000))
    items, deliverable, formula, cusips = [], [], {}, {}
    for base in bases[: chance.randint(1, 3)]:
        suffix = chance.choice(["", *KINDS])
        ticker, whole, fraction = base + suffix, chance.randint(1, 1500), perhaps(chance, 10**4)
        items.append(f"{whole:,} {chance.choice(COMPANIES)} ({ticker}) {KINDS[suffix]}")
        deliverable.append(f"{whole} {ticker}")
        if fraction:
            items.append(f"Cash in lieu of {scaled(fraction, 4)} fractional {ticker} shares")
            deliverable.append(f"~{number(scaled(fraction, 4))} {ticker}")
        formula[ticker] = number(scaled(whole * 10**4 + fraction, 6))
        cusips[ticker] = cusip(chance)
    if pennies := perhaps(chance, 10**7):
        items.append(f"${scaled(pennies, 2):,} Cash (${scaled(pennies, 4)} x 100)")
        deliverable.append(f"${number(scaled(pennies, 2))}")
        formula["$"] = number(scaled(pennies, 4))
    legs = (weight if ticker == "$" else f"{weight} ({ticker})" for ticker, weight in formula.items())
    written_day = f"{day:%B} {day.day}, {day.year}"
    lines = [
        f"#{chance.randint(30_000, 69_999)}",
        f"Date: {written_day}",
        f"Subject: {chance.choice(COMPANIES)} - Contract Adjustment",
        f"Option Symbol: {old}",
        f"New Symbol: {root}",
        "The merger has closed.",
        "Contract Adjustment",
        f"Date: {written_day}",
        f"Option Symbol: {old} changes to {root}",
        "Strike Divisor: 1",
        "Contracts Multiplier: 1",
        "New Multiplier: 100",
        "New Deliverable Per Contract:",
        *(f"{index}) {item}" for index, item in enumerate(items, start=1)),
        "CUSIPs: " + "\n".join(f"{ticker}: {code}" for ticker, code in cusips.items()),
        "Pricing",
        f"{root} = {' + '.join(legs)}",
        "Disclaimer",
        "A generated test memo. It is not an OCC document.\n",
    ]
    stated = {"symbol": root, "previous": old, "effective": str(day), "multiplier": "100"}
    return "\n".join(lines), stated | {"deliverable": deliverable, "formula": formula, "cusips": cusips}
