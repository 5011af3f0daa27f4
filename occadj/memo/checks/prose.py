"""Check a memo's terms against its prose: ratios, amounts, cash in lieu and restated terms."""

from collections.abc import Collection, Iterable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import chain

from occadj.deliverables import shares_by_ticker, total_cash, was_standard
from occadj.findings import UNUSUAL
from occadj.memo.claims import (
    AffectedParts,
    CashInLieuLine,
    CashInLieuPrice,
    CashInLieuRate,
    CashRate,
    Conversion,
    FeeLine,
    FindingAt,
    Reading,
    SettledCash,
    SplitRatio,
    StrikeReduction,
)
from occadj.memo.figures import compare, compare_dollars, nearest, plain
from occadj.model import Cash, Check, Deliverable, Event, PendingFraction, Security, Terms
from occadj.money import HUNDRED, ONE, ZERO, agrees, cents, dollars, places_of, quotient, rounded

_SPLITS = {"split", "reverse_split", "stock_dividend"}

_PAY_NO_CASH = {"further_adjustment", "distribution", "rights", "split", "reverse_split", "symbol_change"}


def check_ratios(reading: Reading) -> Iterator[Check | FindingAt]:
    """Compare the terms with the split ratio, merger terms, dividend and strike reduction in the prose.

    Prose speaks of one old share, so it says nothing of a root that was adjusted before.
    """
    events = reading.events
    if "further_adjustment" in events:
        return
    standard = [
        each for each in reading.terms if each.deliverable and not each.recital and was_standard(each)
    ]
    splits = list(dict.fromkeys(split.ratio for split in reading.claims(SplitRatio)))
    for each in {(each.deliverable, each.strike_reduction): each for each in standard}.values():
        if "merger" not in events and _SPLITS.intersection(events):
            yield from _check_splits(each, splits)
        if each.product == "option" and (check := _strike_amount_check(each)) and not check.passed:
            yield FindingAt(UNUSUAL(detail=check.detail))
        if _pays_a_dividend(events):
            for dividend in reading.claims(CashRate):
                yield from _check_cash(each, dividend, "dividend_amount")
        else:
            yield from _check_conversions(each, reading.claims(Conversion), [ONE, *splits])
        if read := each.strike_reduction:
            for worded in (claim.amount for claim in reading.claims(StrikeReduction)):
                yield compare(
                    "strike_reduction",
                    "the strike reduction",
                    plain(worded),
                    plain(read),
                    passed=worded == read,
                )


def check_cash_in_lieu_lines(reading: Reading) -> Iterator[Check]:
    """Check each cash-in-lieu line's product, and its price and fraction against the prose."""
    lines, prices = reading.claims(CashInLieuLine), reading.claims(CashInLieuPrice)
    for line in lines:
        cash = line.cash
        if line.gross is not None:
            product = dollars(cents(cash.quantity * cash.price))
            yield compare("cash_in_lieu_product", "the amount before fees", dollars(line.gross), product)
        if stated := [each for each in prices if each.ticker == cash.ticker] or prices:
            closest = nearest(cash.price, (each.price for each in stated))
            yield compare_dollars("cash_in_lieu_price", f"the price of {cash.ticker}", cash.price, closest)
        if line.restated:
            yield _fraction_check(f"the fraction of {cash.ticker}", cash.quantity, line.restated)
    for worded in reading.claims(CashInLieuRate):
        yield _fraction_check("the rate in the prose", worded.rate, [line.cash.quantity for line in lines])


def check_settled_cash(reading: Reading) -> Iterator[Check]:
    """Compare the amount that OCC says it will settle with the deliverable's cash."""
    for worded in reading.claims(SettledCash):
        deliverables = [each.deliverable or () for each in reading.terms]
        if totals := list(filter(None, map(total_cash, deliverables))):
            totals += [part.amount for part in chain(*deliverables) if isinstance(part, Cash) and part.amount]
            closest = nearest(worded.amount, totals)
            yield compare_dollars("settled_cash", "the cash that OCC settles", worded.amount, closest)


def check_restatements(reading: Reading) -> Iterator[Check]:
    """Compare the earlier deliverable, as the memo restates it, with the new one."""
    for each in reading.terms:
        if not (each.deliverable and each.recital and each.recital.deliverable):
            continue
        if each.cash_in_lieu:
            yield from _check_restated_settlement(
                each, sum({line.fee for line in reading.claims(FeeLine)}, ZERO)
            )
        elif each.contract_multiplier == 1:
            for affected in reading.claims(AffectedParts):
                yield from _check_unaffected(each, affected, reading.events)


def _check_splits(terms: Terms, ratios: list[Decimal]) -> Iterator[Check]:
    held = _holdings(terms)
    if not held:
        return
    for ratio in ratios:
        expected = [ratio * HUNDRED] if ratio > 1 or len(ratios) == 1 else [each * HUNDRED for each in ratios]
        yield _holding_check("split_ratio", "the ratio in the prose", terms, expected=expected, tickers=held)
        divisor = terms.strike_divisor
        if ratio > 1 and (check := _strike_amount_check(terms)):
            yield check
        is_divided = divisor != 1 or terms.contract_multiplier != 1
        if ratio > 1 and divisor and is_divided:
            worded = quotient(rounded(ratio, 6), ONE)
            yield compare(
                "split_ratio",
                "the strike divisor",
                plain(divisor),
                plain(worded),
                passed=agrees(divisor, ratio),
            )


def _holdings(terms: Terms) -> dict[str, Decimal]:
    """What the 100 shares of one old contract have become."""
    contracts = terms.contract_multiplier or ONE
    return {
        ticker: shares * contracts for ticker, shares in shares_by_ticker(terms.deliverable or ()).items()
    }


def _holding_check(
    name: str, what: str, terms: Terms, expected: list[Decimal], tickers: Collection[str]
) -> Check:
    """Compare the shares delivered for one old contract with the nearest of those `expected`.

    Where no cash is paid for a fraction, the shares may be rounded either way.
    """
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
    return compare(
        name, f"{ticker} for 100 old shares, by {what}", plain(held[ticker]), plain(shown), passed=passed
    )


def _strike_amount_check(terms: Terms) -> Check | None:
    """Check that strike × multiplier × contracts is unchanged; for an odd split, to within a share."""
    if not (terms.multiplier and terms.strike_divisor and terms.contract_multiplier):
        return None
    expected = quotient(HUNDRED * terms.strike_divisor, terms.contract_multiplier)
    passed = abs(terms.multiplier - expected) < ONE
    return compare(
        "split_ratio",
        "the multiplier, by the divisor",
        plain(terms.multiplier),
        plain(expected),
        passed=passed,
    )


def _pays_a_dividend(events: Collection[Event]) -> bool:
    return "cash_distribution" in events and "merger" not in events and "reverse_split" not in events


def _check_cash(terms: Terms, rate: CashRate, name: str) -> Iterator[Check]:
    """Compare the cash for one share with the prose, which may add a second amount or deduct a fee."""
    deliverable, worded = terms.deliverable or (), rate.amount
    cash = total_cash(deliverable)
    parts = [part for part in deliverable if isinstance(part, Cash)]
    should_show = parts or terms.strike_reduction or name == "conversion_cash"
    if cash is None or any(part.approximate for part in parts) or not should_show:
        return
    each = terms.strike_reduction or cash / HUNDRED
    amounts = [each, *(part.amount / HUNDRED for part in parts if part.amount)]
    difference = abs(rounded(worded - each, 4))
    passed = any(rounded(worded, 4) == rounded(amount, 4) for amount in amounts) or any(
        difference == rounded(other, 4) != ZERO for other in rate.other_amounts
    )
    net_of_tax = rate.withholding and each < worded and each in rate.other_amounts
    if passed or not net_of_tax:
        yield compare(
            name, "the cash for one share", dollars(worded), dollars(quotient(each, ONE)), passed=passed
        )


def _check_conversions(terms: Terms, conversions: list[Conversion], splits: list[Decimal]) -> list[Check]:
    """The checks of the first conversion that holds, or else of the first one.

    Several sentences may speak of several classes of shares, so one is enough.
    """
    results = [checks for each in conversions if (checks := list(_check_conversion(terms, each, splits)))]
    passing = [checks for checks in results if all(check.passed for check in checks)]
    return next(chain(passing, results), [])


def _check_conversion(terms: Terms, conversion: Conversion, splits: list[Decimal]) -> Iterator[Check]:
    held = _holdings(terms)
    for ratio, words in conversion.shares:
        tickers = [ticker for ticker in held if f" {ticker} " in f" {words}"]
        tickers = tickers or (list(held) if len(conversion.shares) == 1 else [])
        if tickers:
            expected = [ratio * HUNDRED * split / conversion.per for split in splits]
            yield _holding_check(
                "conversion_ratio", "the terms in the prose", terms, expected=expected, tickers=tickers
            )
    if conversion.cash:
        yield from _check_cash(terms, conversion.cash, "conversion_cash")


def _fraction_check(what: str, printed: Decimal, others: Iterable[Decimal]) -> Check:
    other = nearest(printed, others)
    return compare("cash_in_lieu_fraction", what, plain(printed), plain(other), passed=agrees(printed, other))


def _check_restated_settlement(terms: Terms, other_fees: Decimal) -> Iterator[Check]:
    """Check that determining the cash in lieu keeps the whole shares, and adds to the cash."""
    before = (terms.recital.deliverable if terms.recital else None) or ()
    after = terms.deliverable or ()
    yield from _check_restated_shares(before, after)
    earlier, cash = total_cash(before), total_cash(after)
    if earlier is None or cash is None or any(isinstance(part, Cash) and part.approximate for part in before):
        return
    fees = sum((part for item in after if isinstance(item, Cash) for part in item.parts if part < 0), ZERO)
    expected = earlier + sum((line.amount for line in terms.cash_in_lieu), ZERO)
    restated_fees = sum((part.fee or ZERO for part in before if not isinstance(part, Security | Cash)), ZERO)
    net = (max(expected - fee, ZERO) for fee in (ZERO, -fees, restated_fees, other_fees))
    yield compare_dollars("recited_cash", "the earlier cash plus the cash in lieu", cash, nearest(cash, net))


def _check_restated_shares(
    before: Deliverable, after: Deliverable, but: Collection[str] = ()
) -> Iterator[Check]:
    earlier, now = (
        shares_by_ticker(tuple(part for part in parts if isinstance(part, Security)))
        for parts in (before, after)
    )
    for ticker, shares in earlier.items():
        if ticker in now and ticker not in but:
            what = f"the shares of {ticker}"
            yield compare(
                "recited_shares", what, plain(now[ticker]), plain(shares), passed=now[ticker] == shares
            )


def _check_unaffected(terms: Terms, affected: AffectedParts, events: Collection[Event]) -> Iterator[Check]:
    """Check that a further adjustment keeps the securities and cash that its prose does not mention."""
    before, after = terms.recital.deliverable if terms.recital else None, terms.deliverable
    if not (before and after and affected.tickers):
        return
    yield from _check_restated_shares(before, after, but=affected.tickers)
    earlier, cash = total_cash(before), total_cash(after)
    may_pay = affected.speaks_of_cash or not set(events) <= _PAY_NO_CASH
    all_kept = shares_by_ticker(before).keys() <= shares_by_ticker(after).keys()
    cash_may_change = may_pay or not all_kept or any(isinstance(part, PendingFraction) for part in before)
    if earlier and cash and not cash_may_change:
        yield compare_dollars("recited_cash", "the earlier cash", cash, earlier)
