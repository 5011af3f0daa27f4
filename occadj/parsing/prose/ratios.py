"""The ratios and amounts in a memo's prose, against its terms."""

from collections.abc import Collection, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import islice

from occadj.checks.figures import agrees, compare, plain
from occadj.deliverables import shares_by_ticker, total_cash
from occadj.model import Cash, Check, Event, PendingFraction, Terms
from occadj.money import HUNDRED, ONE, ZERO, dollars, places_of, quotient, rounded
from occadj.parsing.notation import ABOUT, DOLLAR, NUMBER, sentence_end, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.strike_rules import REDUCTION
from occadj.patterns import Pattern, any_of
from occadj.symbols.roots import looks_adjusted

_COUNTS = ("ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE", "TEN")
_COUNT = rf"(?:{NUMBER}|{any_of(*_COUNTS)}\b)"
_SPLIT = Pattern(rf"""
    (?<![^ (]) (?P<new>{_COUNT}) \ ?-?\ ?FOR\ ?-?\ ? (?P<old>{_COUNT})
    \ (?P<reverse>REVERSE\ )? (?:[A-Z]{{3,7}}\ ){{0,2}}? (?:SPLIT|CONSOLIDATION)
""")
_STOCK_DIVIDEND = Pattern(rf"(?<![^ (])(?P<percent>{NUMBER})\ ?%\ STOCK\ DIVIDEND")
_CONVERSION = Pattern(r"RIGHT\ TO\ RECEIVE:?\ | DISTRIBUTION\ RATIO\ (?:IS|OF)\ ")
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
_AMOUNT = Pattern(rf"{DOLLAR}(?P<amount>{NUMBER})")
_ELECTION = Pattern(r"\bELECT(?:ION|ING)?\b")
_MOST_FIGURES = 40


def check_ratios(
    passage: Passage, terms: list[Terms], events: Collection[Event], start: int
) -> Iterator[Check]:
    """Prose speaks of one old share, so it says nothing of a root that was adjusted before."""
    standard = [each for each in terms if each.deliverable and _was_standard(each)]
    if not standard or "further_adjustment" in events:
        return
    splits = _split_ratios(passage.body)
    conversions = (
        []
        if "ELECT" in passage.body and _ELECTION.search(passage.body)
        else list(_conversions(passage, start))
    )
    for each in {(each.deliverable, each.strike_reduction): each for each in standard}.values():
        if "merger" not in events and {"split", "reverse_split", "stock_dividend"}.intersection(events):
            yield from _check_splits(each, splits)
        if each.product == "option" and (check := _notional_check(each)) and not check.passed:
            passage.warn(
                "unusual",
                f"Adjustments usually keep the total strike amount; this one does not ({check.detail}).",
            )
        if not _pays_a_dividend(events):
            yield from _check_conversions(passage, each, conversions, [ONE, *splits])
        elif dividend := _DIVIDEND.search(passage.body, start):
            yield from _check_cash(passage, each, to_decimal(dividend["amount"]), "dividend_amount")
        if each.strike_reduction:
            for found in REDUCTION.finditer(passage.body):
                worded, read = to_decimal(found["figure"]), each.strike_reduction
                yield compare(
                    "strike_reduction", "the strike reduction", plain(worded), plain(read), worded == read
                )


def _pays_a_dividend(events: Collection[Event]) -> bool:
    return "cash_distribution" in events and "merger" not in events and "reverse_split" not in events


def _was_standard(terms: Terms) -> bool:
    root = terms.previous_symbol or terms.symbol or "?"
    return root[-2:-1] == "1" if terms.product == "future" else not looks_adjusted(root)


def _count(word: str) -> Decimal:
    return Decimal(_COUNTS.index(word) + 1) if word in _COUNTS else to_decimal(word)


def _split_ratios(body: str) -> list[Decimal]:
    ratios = []
    if "SPLIT" in body or "CONSOLIDATION" in body:
        for found in _SPLIT.finditer(body, 0, max(body.rfind("SPLIT"), body.rfind("CONSOLIDATION")) + 20):
            new, old = _count(found["new"]), _count(found["old"])
            if found["reverse"] and new > old:
                new, old = old, new
            ratios += [new / old] if old else []
    if "STOCK DIVIDEND" in body:
        ratios += [ONE + to_decimal(found["percent"]) / HUNDRED for found in _STOCK_DIVIDEND.finditer(body)]
    return list(dict.fromkeys(ratios))[:_MOST_FIGURES]


def _holdings(terms: Terms) -> dict[str, Decimal]:
    """What the 100 shares of one old contract have become."""
    contracts = terms.contract_multiplier or ONE
    return {
        ticker: shares * contracts for ticker, shares in shares_by_ticker(terms.deliverable or ()).items()
    }


def _holding_check(
    name: str, what: str, terms: Terms, expected: list[Decimal], tickers: Collection[str]
) -> Check:
    """Where no cash is paid for a fraction, the shares may be rounded either way."""
    held = _holdings(terms)
    _, ticker, wanted = min(
        (abs(held[ticker] - value), ticker, value) for ticker in tickers for value in expected
    )
    fractions = [p for p in terms.deliverable or () if isinstance(p, PendingFraction) and p.ticker == ticker]
    whole = (rounded(wanted, 0, ROUND_FLOOR), rounded(wanted, 0, ROUND_CEILING))
    passed = agrees(held[ticker], wanted) or (
        held[ticker] in whole and not any(p.quantity for p in fractions)
    )
    shown = quotient(rounded(wanted, max(places_of(held[ticker]), 4)), ONE)
    return compare(name, f"{ticker} for 100 old shares, by {what}", plain(held[ticker]), plain(shown), passed)


def _check_splits(terms: Terms, ratios: list[Decimal]) -> Iterator[Check]:
    held = _holdings(terms)
    for ratio in ratios if held else ():
        expected = [ratio * HUNDRED] if ratio > 1 or len(ratios) == 1 else [each * HUNDRED for each in ratios]
        yield _holding_check("split_ratio", "the ratio in the prose", terms, expected, held)
        divisor = terms.strike_divisor
        if ratio > 1 and (check := _notional_check(terms)):
            yield check
        if ratio > 1 and divisor and (divisor != 1 or terms.contract_multiplier != 1):
            worded = quotient(rounded(ratio, 6), ONE)
            yield compare(
                "split_ratio", "the strike divisor", plain(divisor), plain(worded), agrees(divisor, ratio)
            )


def _notional_check(terms: Terms) -> Check | None:
    """A split leaves strike × multiplier × contracts as it was; an odd one, to within a share."""
    if not (terms.multiplier and terms.strike_divisor and terms.contract_multiplier):
        return None
    expected = quotient(HUNDRED * terms.strike_divisor, terms.contract_multiplier)
    passed = abs(terms.multiplier - expected) < ONE
    return compare(
        "split_ratio", "the multiplier, by the divisor", plain(terms.multiplier), plain(expected), passed
    )


def _conversions(passage: Passage, start: int) -> Iterator[tuple[int, int]]:
    if "TO RECEIVE" not in passage.body and "N RATIO" not in passage.body:
        return
    for cue in islice(_CONVERSION.finditer(passage.body, start), _MOST_FIGURES):
        end = sentence_end(passage.masked, cue.end())
        if not passage.reaches_end(end) and not _OPEN_TO_CHOICE.search(passage.masked, cue.end(), end):
            yield cue.end(), end


def _check_conversions(
    passage: Passage, terms: Terms, sentences: list[tuple[int, int]], splits: list[Decimal]
) -> Iterator[Check]:
    """Several sentences may speak of several classes of shares: one of them must hold."""
    results = [list(_check_sentence(passage, terms, *span, splits)) for span in sentences]
    results = [checks for checks in results if checks]
    yield from next(
        (checks for checks in results if all(c.passed for c in checks)), results[0] if results else []
    )


def _check_sentence(
    passage: Passage, terms: Terms, start: int, end: int, splits: list[Decimal]
) -> Iterator[Check]:
    sentence = passage.masked[start:end]
    held = _holdings(terms)
    every = _FOR_EVERY.search(sentence)
    count = (_count(every["count"]) if every else ONE) or ONE
    figures = list(_SHARES.finditer(sentence))
    for found in figures:
        words = (
            passage.body[start + found.start("words") : start + found.end()]
            .replace("(", " ")
            .replace(")", " ")
        )
        tickers = [ticker for ticker in held if f" {ticker} " in f" {words}"]
        tickers = tickers or (list(held) if len(figures) == 1 else [])
        if tickers:
            expected = [to_decimal(found["ratio"]) * HUNDRED * split / count for split in splits]
            yield _holding_check("conversion_ratio", "the terms in the prose", terms, expected, tickers)
    if "$" in sentence and (cash := _CASH.search(sentence)):
        yield from _check_cash(passage, terms, to_decimal(cash["amount"]), "conversion_cash")


def _check_cash(passage: Passage, terms: Terms, worded: Decimal, name: str) -> Iterator[Check]:
    """The prose may add a second amount, or take off a fee."""
    deliverable = terms.deliverable or ()
    cash = total_cash(deliverable)
    parts = [part for part in deliverable if isinstance(part, Cash)]
    if (
        cash is None
        or any(part.approximate for part in parts)
        or not (parts or terms.strike_reduction or name == "conversion_cash")
    ):
        return
    each = terms.strike_reduction or cash / HUNDRED
    amounts = [each, *(part.amount / HUNDRED for part in parts if part.amount)]
    passed = any(rounded(worded, 4) == rounded(amount, 4) for amount in amounts)
    if not passed:
        others = [
            to_decimal(found["amount"]) for found in islice(_AMOUNT.finditer(passage.body), _MOST_FIGURES)
        ]
        passed = any(abs(rounded(worded - each, 4)) == rounded(other, 4) != ZERO for other in others)
        if not passed and "WITHHOLDING" in passage.body and each < worded and each in others:
            return
    yield compare(name, "the cash for one share", dollars(worded), dollars(quotient(each, ONE)), passed)
