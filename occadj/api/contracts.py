"""Answers about one contract."""

from occadj.api import arguments as take
from occadj.api.arguments import Day, Memos, PathLike, Paths, Prices
from occadj.contracts.pricing import Price
from occadj.contracts.settlement import Settlement, Side
from occadj.engine import price as valuing
from occadj.engine.adjust import Adjustment, carry_option
from occadj.engine.arguments import check_contracts, require_since, whole_option
from occadj.engine.price import Market
from occadj.engine.settle import settle_symbol
from occadj.engine.show import Story, show_root
from occadj.files.cells import DateOrder
from occadj.symbols.options import Right
from occadj.symbols.quotes import Amount


def price(
    symbol: str,
    quotes: Prices | None = None,
    *,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    since: Day | None = None,
    right: Right | None = None,
    strike: Amount | None = None,
    bid: Amount | None = None,
    cil_prices: Prices | None = None,
    deliverable: str | None = None,
    multiplier: Amount | None = None,
    quote_files: Paths | None = None,
    date_order: DateOrder | None = None,
) -> Price:
    """Price a root or an option symbol. Where a quote is missing, `price` is None and `missing` names it."""
    request = _request(since, right, strike, bid, cil_prices)
    given = take.prices(quotes, "quotes", "The quote for")
    market = Market(given, take.quote_files(quote_files, date_order), take.a_day(as_of, "as_of"))
    stated = take.snapshot(take.a_text(symbol, "symbol"), deliverable, multiplier)
    with take.catalog(memos, book, stated) as catalog:
        return valuing.Valuer(catalog, market, request.fraction_quotes).price(symbol, request)


def price_series(
    symbol: str,
    quote_files: Paths,
    quotes: Prices | None = None,
    *,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    since: Day | None = None,
    right: Right | None = None,
    strike: Amount | None = None,
    cil_prices: Prices | None = None,
    deliverable: str | None = None,
    multiplier: Amount | None = None,
    date_order: DateOrder | None = None,
) -> list[Price]:
    """One price for each day of the quote files, up to `as_of`, under the terms in force on it."""
    request, until = _request(since, right, strike, None, cil_prices), take.a_day(as_of, "as_of")
    given, file = take.prices(quotes, "quotes", "The quote for"), take.quote_files(quote_files, date_order)
    if file is None:
        raise take.wrong_type("quote_files", quote_files, "a path")
    stated = take.snapshot(take.a_text(symbol, "symbol"), deliverable, multiplier)
    with take.catalog(memos, book, stated) as catalog:
        return list(valuing.price_series(catalog, symbol, request, given, file, until))


def _request(
    since: Day | None,
    right: Right | None,
    strike: Amount | None,
    bid: Amount | None,
    cil_prices: Prices | None,
) -> valuing.PriceRequest:
    return valuing.PriceRequest(
        since=take.a_day(since, "since"),
        right=take.one_of(right, "right", ("call", "put")),
        strike=take.an_amount(strike, "The strike"),
        bid=take.an_amount(bid, "The bid"),
        fraction_quotes=take.fraction_prices(cil_prices),
    )


def settle(
    symbol: str,
    *,
    contracts: int = 1,
    side: Side | None = None,
    right: Right | None = None,
    strike: Amount | None = None,
    date: Day | None = None,
    cil_prices: Prices | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    deliverable: str | None = None,
    multiplier: Amount | None = None,
) -> Settlement:
    """The cash of a root or, for an option, the ledger of its exercise or assignment on `date`."""
    stated = take.snapshot(take.a_text(symbol, "symbol"), deliverable, multiplier)
    with take.catalog(memos, book, stated) as catalog:
        return settle_symbol(
            catalog,
            symbol,
            take.fraction_prices(cil_prices),
            contracts=take.a_count(contracts, "contracts"),
            side=take.one_of(side, "side", ("exercised", "assigned")),
            right=take.one_of(right, "right", ("call", "put")),
            strike=take.an_amount(strike, "The strike"),
            date=take.a_day(date, "date"),
            as_of=take.a_day(as_of, "as_of"),
        )


def adjust(
    symbol: str,
    *,
    contracts: int = 1,
    since: Day | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
) -> Adjustment:
    """Carry a position through what took effect after `since`, up to `as_of` or its expiration."""
    option, count = whole_option(take.a_text(symbol, "symbol")), take.a_count(contracts, "contracts")
    held_since = take.a_day(since, "since")
    check_contracts(count, may_be_short=True)
    require_since(held_since, memos is not None)
    with take.catalog(memos, book) as catalog:
        return carry_option(catalog, option, count, held_since, take.a_day(as_of, "as_of"))


def show(
    symbol: str, *, memos: Memos | None = None, book: PathLike | None = None, as_of: Day | None = None
) -> Story:
    """A root's terms in force, and what each memo changed."""
    with take.catalog(memos, book) as catalog:
        return show_root(catalog, take.a_text(symbol, "symbol"), take.a_day(as_of, "as_of"))
