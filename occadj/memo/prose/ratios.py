"""Read what the prose says that one old share becomes: a split's ratio, a merger's terms, a dividend."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from occadj.memo.claims import CashRate, Claim, Conversion, SplitRatio, StrikeReduction
from occadj.memo.fields.strikes import REDUCTION
from occadj.memo.notation import ABOUT, AN_AMOUNT, DOLLAR, IN_WORDS, NUMBER, UNITS, sentence_end, to_decimal
from occadj.memo.passage import Passage
from occadj.money import HUNDRED, ONE
from occadj.patterns import Match, Pattern, any_of

_COUNT = rf"(?:{NUMBER}|{any_of(*UNITS)}\b)"
_SPLIT = Pattern(rf"""
    (?<![^ (]) (?P<new>{_COUNT}) \ ?-?\ ?FOR\ ?-?\ ? (?P<old>{_COUNT})
    \ (?P<reverse>REVERSE\ )? (?:[A-Z]{{3,7}}\ ){{0,2}}? (?:SPLIT|CONSOLIDATION)
""")
_STOCK_DIVIDEND = Pattern(rf"(?<![^ (])(?P<percent>{NUMBER})\ ?%\ STOCK\ DIVIDEND")
_CONVERSION = Pattern(
    r"RIGHT\ TO\ RECEIVE:?\ | DISTRIBUTION\ RATIO\ (?:IS|OF)\ | RECLASSIFIED\ (?:IN)?TO\ (?!THE)"
)
_OPEN_TO_CHOICE = Pattern(
    r"\b(?:OR|BETWEEN|DIVIDED|EQUAL|UP\ TO|VALUE\ OF|WORTH|LEAST|MAXIMUM|ELECT[A-Z]*)\b"
)
_SHARES = Pattern(rf"""
    (?:^|AND\ |PLUS\ |,\ |\)\ ) (?:{ABOUT})? (?P<ratio>{NUMBER})
    \ (?P<words>(?:(?!AND\ |PLUS\ |FOR\ E|CONTINGENT|CVR).){{0,90}}?) \b(?:SHARE|UNIT|ADS|WARRANT)
""")
_FOR_EVERY = Pattern(rf"(?:FOR\ (?:EVERY|EACH)|PER)\ (?P<count>{_COUNT})")
_CASH = Pattern(rf"{DOLLAR}(?P<amount>{NUMBER})[^$]{{0,60}}?CASH")
_DIVIDEND = Pattern(
    rf"(?:CASH|SPECIAL)\ (?:DIVIDEND|DISTRIBUTION)\ OF\ (?:{ABOUT})?{DOLLAR}(?P<amount>{NUMBER})\ PER\ "
)
_ELECTION = Pattern(r"\bELECT(?:ION|ING)?\b")
_MOST_FIGURES = 40


def read_ratios(passage: Passage, start: int) -> Iterator[Claim]:
    """Claim each split ratio, conversion, dividend and strike reduction. The prose begins at `start`."""
    body = passage.body
    yield from islice(_split_ratios(body), _MOST_FIGURES)
    yield from _conversions(passage, start)
    if "$" in body and (dividend := _DIVIDEND.search(body, start)):
        yield _cash_rate(passage, dividend)
    if "REDUC" in body or "DECREASED" in body:
        for found in REDUCTION.finditer(body):
            yield StrikeReduction(to_decimal(found["figure"]), found.span())


def _split_ratios(body: str) -> Iterator[SplitRatio]:
    if "SPLIT" in body or "CONSOLIDATION" in body:
        for found in _SPLIT.finditer(body, 0, max(body.rfind("SPLIT"), body.rfind("CONSOLIDATION")) + 20):
            new, old = _count(found["new"]), _count(found["old"])
            if found["reverse"] and new > old:
                new, old = old, new
            if old:
                yield SplitRatio(new / old, found.span())
    if "STOCK DIVIDEND" in body:
        for found in _STOCK_DIVIDEND.finditer(body):
            yield SplitRatio(ONE + to_decimal(found["percent"]) / HUNDRED, found.span())


def _count(word: str) -> Decimal:
    return IN_WORDS.get(word) or to_decimal(word)


def _conversions(passage: Passage, start: int) -> Iterator[Conversion]:
    body = passage.body
    if "ELECT" in body and _ELECTION.search(body):
        return
    if not any(word in body for word in ("TO RECEIVE", "N RATIO", "RECLASSIFIED")):
        return
    for cue in islice(_CONVERSION.finditer(body, start), _MOST_FIGURES):
        end = sentence_end(passage.masked, cue.end())
        if not passage.reaches_end(end) and not _OPEN_TO_CHOICE.search(passage.masked, cue.end(), end):
            yield _conversion(passage, cue.end(), end)


def _conversion(passage: Passage, start: int, end: int) -> Conversion:
    sentence = passage.masked[start:end]
    words = passage.body[start:end].replace("(", " ").replace(")", " ")
    shares = tuple(
        (to_decimal(found["ratio"]), words[found.start("words") : found.end()])
        for found in _SHARES.finditer(sentence)
    )
    cash = _CASH.search(passage.masked, start, end) if "$" in sentence else None
    every = _FOR_EVERY.search(sentence)
    per = (_count(every["count"]) if every else ONE) or ONE
    return Conversion(shares, _cash_rate(passage, cash) if cash else None, per, (start, end))


def _cash_rate(passage: Passage, found: Match) -> CashRate:
    others = (to_decimal(each["amount"]) for each in islice(AN_AMOUNT.finditer(passage.body), _MOST_FIGURES))
    return CashRate(to_decimal(found["amount"]), tuple(others), "WITHHOLDING" in passage.body, found.span())
