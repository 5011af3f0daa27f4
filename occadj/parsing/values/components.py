"""Read one item of a deliverable: a security, cash, or cash in lieu of a fraction."""

from collections.abc import Collection
from itertools import pairwise

from msgspec import Struct

from occadj.model import Component, PendingFraction, Security
from occadj.parsing.notation import ABOUT, DOLLAR, NUMBER, TICKER, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.cash import read_cash
from occadj.patterns import Match, Pattern

_NOUN = r"(?:SHARE|STOCK|UNIT|WARRANT|RIGHT|AD[SR]|RECEIPT|NOTE|ETN|INTEREST|CVR|SECURITIE|DEBENTURE)S?\b"
_ADJECTIVE = r"""(?:
    (?:CLASS|SERIES)\ [A-Z\d]{1,2} | COMMON | ORDINARY | PREFERRED | PREFERENCE | AMERICAN | GLOBAL
    | DEPOSIT[AO]RY | (?:NON-?)?(?:TRANSFERABLE|VOTING) | SUBSCRIPTION | CONTINGENT\ VALUE | SUBORDINATE
    | CONVERTIBLE | WHEN.ISSUED
)"""
_TO_BUY = r"(?:PURCHASE|SUBSCRIPTION)\ "
_CASH_IN_LIEU = r"CASH[- ]IN[- ]LIEU"
_QUANTITY = rf"(?P<about>{ABOUT})?(?P<quantity>{NUMBER})"

OPENING = Pattern(rf"(?:{ABOUT})? (?:(?:US)?{DOLLAR}[\d.] | {NUMBER}\ [\w(\[]) | CASH\b")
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


class Item(Struct, frozen=True):
    """A component, and where the words that describe it end."""

    component: Component
    end: int


def read_component(passage: Passage, start: int, stop: int, known: Collection[str]) -> Item | None:
    """`known` holds the tickers that the memo uses elsewhere: in its CUSIP list and its formula."""
    body = passage.body
    if "LIEU" in body[start : start + 20] and (fraction := _FRACTION.match(body, start, stop)):
        return _fraction(passage, fraction, stop, known)
    if cash := read_cash(passage, start, stop):
        return Item(*cash)
    security = _SECURITY.match(body, start, stop)
    return _security(passage, security, min(stop, start + _LONGEST_NAME), known) if security else None


def _fraction(passage: Passage, found: Match, stop: int, known: Collection[str]) -> Item:
    """The ticker is left None unless it is plainly one; the other items may yet tell it."""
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
    return Item(PendingFraction(ticker=ticker, quantity=quantity, approximate=bool(found["about"])), end)


def _stands_as_ticker(passage: Passage, word: Match, stop: int) -> bool:
    """A word in capitals that "shares" follows, or nothing."""
    body = passage.body
    if not passage.in_capitals(*word.span()) or _A_NOUN.match(body, word.start()):
        return False
    return word.end() == stop or body[word.end()] in ",." or bool(_A_NOUN.match(body, word.end() + 1))


def _security(passage: Passage, found: Match, stop: int, known: Collection[str]) -> Item | None:
    body, start = passage.body, found.end()
    bracketed = _bracketed_ticker(passage, start, stop, known)
    ticker = bracketed["ticker"] if bracketed else None
    kind = _type_after(body, bracketed, stop) if bracketed else None
    name_end = bracketed.start() if bracketed else stop
    if not kind and (kind := _TYPE.search(body, start - 1, name_end - bool(bracketed))):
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
    return Item(security, max(bracketed.end() if bracketed else name_end, kind.end() if kind else 0))


def _type_after(body: str, ticker: Match, stop: int) -> Match | None:
    """Where the type stands before the ticker, other words after it are no part of it."""
    kind = _TYPE_AFTER_TICKER.match(body, ticker.end(), stop)
    is_typed = body.endswith(("SHARES ", "UNITS ", "WARRANTS ", "RIGHTS "), 0, ticker.start())
    return None if kind and is_typed and not _TYPE.match(body, ticker.end(), stop) else kind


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
