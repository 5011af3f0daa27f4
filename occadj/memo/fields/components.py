"""Read one item of a deliverable: a security, cash, or cash in lieu of a fraction."""

from collections.abc import Collection
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct

from occadj.memo.notation import (
    A_NUMBER,
    ABOUT,
    DOLLAR,
    FOREIGN_CURRENCY,
    NUMBER,
    TICKER,
    mask_brackets,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import Cash, Component, Extension, PendingFraction, Security
from occadj.money import cents
from occadj.patterns import Match, Pattern

# Cash.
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

# Securities and fractions.
_NOUN = r"(?:SHARE|STOCK|UNIT|WARRANT|RIGHT|AD[SR]|RECEIPT|NOTE|ETN|INTEREST|CVR|SECURITIE|DEBENTURE)S?\b"
_ADJECTIVE = r"""(?:
    (?:CLASS|SERIES)\ [A-Z\d]{1,2} | COMMON | ORDINARY | PREFERRED | PREFERENCE | AMERICAN | GLOBAL
    | DEPOSIT[AO]RY | (?:NON-?)?(?:TRANSFERABLE|VOTING) | SUBSCRIPTION | CONTINGENT\ VALUE | SUBORDINATE
    | CONVERTIBLE | WHEN.ISSUED
)"""
_TO_BUY = r"(?:PURCHASE|SUBSCRIPTION)\ "
_CASH_IN_LIEU = r"CASH[- ]IN[- ]LIEU"
_QUANTITY = rf"(?P<about>{ABOUT})?(?P<quantity>{NUMBER})"

ITEM_OPENING = Pattern(rf"(?:{ABOUT})? (?:(?:US)?{DOLLAR}[\d.] | {NUMBER}\ [\w(\[]) | CASH\b")
_FRACTION = Pattern(rf"""
    (?:THE\ )?{_CASH_IN_LIEU}\ (?:AMOUNT\ )?(?:OF|FOR)\ (?:(?:AN?|THE|ANY)\ )?
    (?:{_QUANTITY}\ )? (?:OF\ (?:AN?|ONE)\ )?
    (?:(?:FRACTIONAL|FRACTION\ OF\ AN?|\(?NEW\)?|POST-[A-Z]+|(?:SHARES?|UNITS?)\ OF)\ ){{0,4}}
""")
_SECURITY = Pattern(rf"{_QUANTITY}\ (?:\(NEW\)\ |(?P<noun>{_NOUN})\ OF\ )?")
_BRACKETED_TICKER = Pattern(rf"""\("?(?:(?:NYSE|NASDAQ|OTC):\ ?|NEW\ )?(?P<ticker>{TICKER})"?\)""")
_TYPE_AFTER_TICKER = Pattern(rf"""
    (?:\ \(NEW\))? ,?
    (?P<type> (?:\ (?!AND\b|PLUS|LESS|SUBJECT|CASH|(?:THE|WILL|MAY|IS|ARE)\ |\d+\ )[\w%.-]+){{0,9}}?
              \ {_NOUN} (?:\ (?:OF\ BENEFICIAL\ |{_TO_BUY})?{_NOUN}(?!\ (?:WILL|ARE|MAY|HELD)\b)){{0,2}} )
""")
_TYPE = Pattern(
    rf"\ (?P<type>(?:{_ADJECTIVE}\ ){{0,6}}{_NOUN}(?:\ (?:{_TO_BUY})?{_NOUN})?)(?=$|[,.;]|\ (?![A-Z]+\ \())"
)
_A_TICKER = Pattern(TICKER)
_A_NOUN = Pattern(rf"(?:{_ADJECTIVE}|{_NOUN})")
# Bracketed words that are seldom tickers. They count as one only where the memo uses them so elsewhere.
_ABBREVIATIONS = frozenset(
    ("NEW", "OLD", "ADS", "ADSS", "ADR", "ADRS", "ETF", "ETN", "CVR", "CVRS", "THE", "TBD", "NYSE", "NSCC")
)
_JOINED = Pattern(r"^\ ?[&/+,]\ ?(?!INC|L\.?[PLT]|CO) | ^\ (?:AND|OR|PLUS)\b")
_DESCRIBES = Pattern(
    r"REPRESENT | FORMERLY | PURCHASE | EXERCISABLE | CONSISTING | SUBJECT\ TO | DESCRIBED | TRAD"
)
_LONGEST_NAME = 200


class ComponentRead(Struct, frozen=True):
    """A component, and where the words that describe it end."""

    component: Component
    end: int


def read_component(passage: Passage, start: int, stop: int, known: Collection[str]) -> ComponentRead | None:
    """Read the item that begins at `start`; None if it is not understood.

    `known` holds the tickers that the memo uses elsewhere: in its CUSIP list and its formula.
    """
    body = passage.body
    if "LIEU" in body[start : start + 20] and (fraction := _FRACTION.match(body, start, stop)):
        return _fraction(passage, fraction, stop, known)
    if cash := _read_cash(passage, start, stop):
        return ComponentRead(*cash)
    security = _SECURITY.match(body, start, stop)
    return _security(passage, security, min(stop, start + _LONGEST_NAME), known) if security else None


def names_two_securities(passage: Passage, start: int, end: int) -> bool:
    """Whether an item joins two tickers, as "100 Brevik (BRV) and Calder (CLD) Shares" does."""
    body = passage.body
    if body.count("(", start, end) < 2:
        return False
    tickers = [
        found
        for found in _BRACKETED_TICKER.finditer(body, start, end)
        if found["ticker"] not in _ABBREVIATIONS and passage.in_capitals(*found.span("ticker"))
    ]
    for one, other in pairwise(tickers):
        between = body[one.end() : other.start()]
        joined = _JOINED.search(between) or _A_NOUN.search(between)
        if one["ticker"] != other["ticker"] and joined and not _DESCRIBES.search(between):
            return True
    return False


def _fraction(passage: Passage, found: Match, stop: int, known: Collection[str]) -> ComponentRead:
    """Read cash in lieu of a fraction. An unclear ticker is left None: the other items may yet tell it."""
    body, start = passage.body, found.end()
    ticker, end = None, start
    named = _A_TICKER.match(body, start, stop)
    bracketed = _bracketed_ticker(passage, start, min(stop, start + _LONGEST_NAME // 2), known)
    if named and named[0] in known:
        ticker, end = named[0], named.end()
    elif bracketed and "$" not in body[start : bracketed.start()]:
        ticker, end = bracketed["ticker"], bracketed.end()
    elif named and _stands_as_ticker(passage, named, stop):
        ticker, end = named[0], named.end()
    quantity = to_decimal(found["quantity"]) if found["quantity"] else None
    return ComponentRead(
        PendingFraction(ticker=ticker, quantity=quantity, approximate=bool(found["about"])), end
    )


def _bracketed_ticker(passage: Passage, start: int, stop: int, known: Collection[str]) -> Match | None:
    """Of the bracketed words in a name, the one that is its ticker."""
    candidates: list[Match] = []
    for found in _BRACKETED_TICKER.finditer(passage.body, start, stop):
        between = passage.body[candidates[-1].end() : found.start()] if candidates else ""
        if _A_NOUN.search(between) and any(map(str.isdigit, between)):
            break  # This one belongs to the next item.
        if found["ticker"] in known:
            return found
        if found["ticker"] not in _ABBREVIATIONS and passage.in_capitals(*found.span("ticker")):
            candidates.append(found)
    return candidates[-1] if candidates else None


def _stands_as_ticker(passage: Passage, word: Match, stop: int) -> bool:
    """Whether a word is in capitals, and is followed by "shares" or by nothing."""
    body = passage.body
    if not passage.in_capitals(*word.span()) or _A_NOUN.match(body, word.start()):
        return False
    return word.end() == stop or body[word.end()] in ",." or bool(_A_NOUN.match(body, word.end() + 1))


def _read_cash(passage: Passage, start: int, stop: int) -> tuple[Cash, int] | None:
    """Read a cash item, and where the words that describe it end."""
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
    """Read cash in another currency as the memo's estimate of it: "C$50.00 (approximately $36.50)"."""
    body = passage.body
    found = _ESTIMATE.search(body, start, stop)
    before = passage.masked[start : found.start()] if found else ""
    if not found or not FOREIGN_CURRENCY.search(before) or _NAMES_A_SECURITY.match(body[start:stop]):
        return None
    most_numbers = 2 if _FOR_ONE_SHARE.search(before) else 1
    if len(list(A_NUMBER.finditer(before))) > most_numbers:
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


def _security(passage: Passage, found: Match, stop: int, known: Collection[str]) -> ComponentRead | None:
    body, start = passage.body, found.end()
    bracketed = _bracketed_ticker(passage, start, stop, known)
    ticker = bracketed["ticker"] if bracketed else None
    kind = _type_after(body, bracketed, stop) if bracketed else None
    name_end = bracketed.start() if bracketed else stop
    type_stop = name_end - 1 if bracketed else name_end
    if not kind and (kind := _TYPE.search(body, start - 1, type_stop)):
        name_end = name_end if bracketed and kind.end() + 1 < name_end else max(kind.start(), start)
    if not bracketed and not kind and not found["noun"]:
        return None
    name = passage.words[start:name_end].strip(" ,")
    if "$" in name or name.upper().startswith("X THE"):
        return None
    if not bracketed and name.upper() in known:
        ticker, name = name.upper(), ""
    type_span = kind.span("type") if kind else found.span("noun")
    security = Security(
        ticker=ticker,
        quantity=to_decimal(found["quantity"]),
        name=name or None,
        security_type=passage.words[slice(*type_span)].strip() or None,
        approximate=bool(found["about"]),
    )
    return ComponentRead(security, max(bracketed.end() if bracketed else name_end, kind.end() if kind else 0))


def _type_after(body: str, ticker: Match, stop: int) -> Match | None:
    """Find the security's type after its ticker. If one stands before it, only a plain type counts."""
    kind = _TYPE_AFTER_TICKER.match(body, ticker.end(), stop)
    is_typed = body.endswith(("SHARES ", "UNITS ", "WARRANTS ", "RIGHTS "), 0, ticker.start())
    return None if kind and is_typed and not _TYPE.match(body, ticker.end(), stop) else kind
