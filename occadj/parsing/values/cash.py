"""An item of a deliverable that is cash: an amount with its working, an estimate, or a sum not yet known."""

from decimal import Decimal

from occadj.model import Cash, Extension
from occadj.money import cents
from occadj.parsing.notation import (
    A_NUMBER,
    ABOUT,
    DOLLAR,
    FOREIGN_CURRENCY,
    NUMBER,
    mask_brackets,
    to_decimal,
)
from occadj.parsing.passage import Passage
from occadj.patterns import Match, Pattern

_CASH = Pattern(rf"""
    (?:CASH(?:\ IN\ THE\ AMOUNT\ OF|\ AMOUNT\ OF|\ OF|:)?\ )?
    (?P<about>{ABOUT})? (?:US)?{DOLLAR}(?P<amount>{NUMBER})
    (?P<after> (?:\ (?:\(?USD?\)?|U\.S\.|IN|NET|GROSS|TOTAL|CASH|\(APPROXIMATE(?:LY)?\))){{0,6}} )
    (?![^ ,.;(])
""")
_TIMES_AMOUNT = Pattern(rf"(?P<shares>{NUMBER})\ X\ {DOLLAR}(?P<each>{NUMBER})(?:\ CASH)?")
_MONEY_WORD = r"(?:CASH|PAYMENT|PROCEEDS|DIVIDEND|DOLLARS?|(?:DISTRIBUTION|REDEMPTION|LIQUIDATION)\ AMOUNT)"
_UNKNOWN_CASH = Pattern(rf"""
    (?: (?: {NUMBER}\ (?:X|TIMES)\ (?=THE|NET|PER|FINAL|CASH) | THE\ | AN?\ | ANY\ )
        (?:(?!NON-ELECT|SHARES\ )[^$]){{0,100}}? \b{_MONEY_WORD}
      | CASH ) \b
""")
_EXTENSION = Pattern(rf"""
    \( (?:{ABOUT})?
    (?: {DOLLAR}(?P<each>{NUMBER}) [A-Z ]{{0,16}} \ ?X\ ? (?P<shares>{NUMBER})
      | (?P<count>{NUMBER}) \ ?X\ ? {DOLLAR}(?P<price>{NUMBER}) )
    [A-Z ]{{0,16}} \)
""")
_SUMMAND = Pattern(rf"(?P<sign>\(|\+|-|PLUS|LESS|MINUS)\ ?(?:AN?\ |THE\ )?{DOLLAR}(?P<amount>{NUMBER})")
_ESTIMATE = Pattern(rf"""
    \( [A-Z ]{{0,30}}? (?:{ABOUT}|ESTIMATED\ (?:AT\ |TO\ BE\ )?|ESTIMATE:?\ |EST\.\ |~\ ?) (?:U\.?S\.?D?\ ?)?
    {DOLLAR}(?P<amount>{NUMBER}) (?P<rest>(?:[^()]|\([^()]{{1,60}}\)){{0,120}}) \)
""")
_FOR_ONE_SHARE = Pattern(r"\b(?:X|TIMES)\b | \bPER\ (?!CONTRACT)")
_TIMES_SHARES = Pattern(rf"[A-Z ]{{0,20}}\ X\ (?P<shares>{NUMBER})")
_NAMES_A_SECURITY = Pattern(r"^[\d,.]+\ [^()$]{0,80}\([A-Z]{1,6}\)(?<!\(USD\))\ (?!CASH)")


def read_cash(passage: Passage, start: int, stop: int) -> tuple[Cash, int] | None:
    """The cash, and where the words that describe it end."""
    body = passage.body
    words = body[start:stop]
    if "$" in words and "(" in words and (estimate := _estimate(passage, start, stop)):
        return estimate
    if "$" in words[:45] and (cash := _CASH.match(body, start, stop)):
        return _cash(passage, cash, stop)
    if not words[0].isdigit() or words.partition(" ")[2].startswith(("X ", "TIMES ")):
        if times := _TIMES_AMOUNT.match(body, start, stop):
            extension = Extension(to_decimal(times["each"]), to_decimal(times["shares"]))
            return Cash(amount=cents(extension.per_share * extension.shares)), times.end()
        if "LIEU" not in words and (unknown := _UNKNOWN_CASH.match(body, start, stop)):
            return Cash(amount=None), unknown.end()
    return None


def _estimate(passage: Passage, start: int, stop: int) -> tuple[Cash, int] | None:
    """Cash in another currency counts as the memo's estimate of it: "C$50.00 (approximately $36.50)"."""
    body = passage.body
    found = _ESTIMATE.search(body, start, stop)
    before = passage.masked[start : found.start()] if found else ""
    if not found or not FOREIGN_CURRENCY.search(before) or _NAMES_A_SECURITY.match(body[start:stop]):
        return None
    if len(list(A_NUMBER.finditer(before))) > 1 + bool(_FOR_ONE_SHARE.search(before)):
        return None
    rest = found["rest"]
    amount = to_decimal(found["amount"])
    if times := _TIMES_SHARES.match(rest):
        amount = cents(amount * to_decimal(times["shares"]))
    elif "CONTRACT" not in rest and _FOR_ONE_SHARE.search(before + mask_brackets(rest).partition(" AT ")[0]):
        return Cash(amount=None), found.end()
    return Cash(amount=amount, approximate=True, less_fees=" LESS " in before), found.end()


def _cash(passage: Passage, found: Match, stop: int) -> tuple[Cash, int]:
    end = found.end()
    extension: Extension | None = None
    parts: tuple[Decimal, ...] = ()
    if passage.masked.startswith(" [_", end, stop):
        opening, end = end + 1, passage.masked.index("]", end) + 1
        extension, parts = _working(passage.body[opening:end])
    cash = Cash(
        amount=to_decimal(found["amount"]),
        approximate=bool(found["about"]) or "APPROX" in found["after"],
        extension=extension,
        parts=parts,
    )
    return cash, end if extension or parts else found.end()


def _working(brackets: str) -> tuple[Extension | None, tuple[Decimal, ...]]:
    """The arithmetic in brackets after an amount, where it is a plain product or a plain sum."""
    if "X" in brackets and (found := _EXTENSION.fullmatch(brackets)):
        each, shares = found["each"] or found["price"], found["shares"] or found["count"]
        return Extension(to_decimal(each), to_decimal(shares)), ()
    summands = list(_SUMMAND.finditer(brackets))
    only_summands = len(summands) == len(list(A_NUMBER.finditer(brackets))) and " PER " not in brackets
    if len(summands) < 2 or summands[0].start() or not only_summands:
        return None, ()
    return None, tuple(
        to_decimal(found["amount"]) * (-1 if found["sign"] in ("-", "LESS", "MINUS") else 1)
        for found in summands
    )
