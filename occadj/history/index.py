"""What a shelf of memos indexes, so that the events on a security are found without reading every memo."""

import datetime
from collections.abc import Iterator

from occadj.history.contents import tickers_of
from occadj.history.entries import EARLIEST, mentions, origin_of
from occadj.history.issuers import adjusted_issuer
from occadj.model import Memo
from occadj.symbols.roots import looks_adjusted, stem


def deliveries(memo: Memo) -> set[tuple[str, str]]:
    """Each root that a memo names, with each ticker that it delivers or is named after."""
    pairs = {(root, stem(root)) for root in memo.roots}
    for terms in memo.terms:
        recited = tickers_of(terms.recital.deliverable if terms.recital else None)
        pairs |= {(terms.symbol, ticker) for ticker in tickers_of(terms.deliverable) if terms.symbol}
        if (origin := origin_of(terms)) and looks_adjusted(origin):
            pairs |= {(origin, ticker) for ticker in recited | tickers_of(terms.deliverable)}
    return pairs


def adjustments(memo: Memo) -> Iterator[tuple[str, datetime.date]]:
    """Each root whose adjustment a memo gives or gives away, with a day that is not before it."""
    for each in mentions(memo):
        root = each.previous_symbol or each.symbol
        if root and not memo.anticipated and not memo.fixes_earlier_terms:
            yield root, max(each.effective or EARLIEST, memo.date or EARLIEST)
    for terms in memo.terms if memo.fixes_earlier_terms else ():
        if terms.symbol and terms.earlier_adjustment and adjusted_issuer(memo, terms):
            yield terms.symbol, terms.earlier_adjustment


def settlement_citations(memo: Memo) -> tuple[int, ...]:
    return memo.references if memo.fixes_earlier_terms else ()
