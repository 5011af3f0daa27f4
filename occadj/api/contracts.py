"""The functions that answer about one contract."""

from occadj.api import arguments as take
from occadj.api.arguments import Day, Memos, PathLike, Prices, QuoteTables
from occadj.contracts.pricing import Price
from occadj.contracts.settlement import Settlement, Side
from occadj.engine.adjust import Adjustment
from occadj.engine.arguments import PriceRequest, SettleRequest
from occadj.engine.show import Story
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
    quote_files: QuoteTables | None = None,
    date_order: DateOrder | None = None,
    contracts: int | None = None,
    premium: Amount | None = None,
    ask: Amount | None = None,
    reverse_split: Amount | None = None,
    vol: Amount | None = None,
    rate: Amount | None = None,
    dividend_yield: Amount | None = None,
    greeks: bool = False,
) -> Price:
    """Work out a root's underlying price and, for an option, its intrinsic value.

    Where a quote is missing, `price` is None and `missing` names it.

    Args:
        symbol: An adjusted root such as "WCC1", or an option symbol.
        quotes: Share prices by ticker. They override those of `quote_files`.
        memos: Memos, or paths of memos, folders, saved JSON or OCC's report. They outrank the book.
        book: The book's path, or a `Book`. Default: $OCCADJ_BOOK, else in your data folder.
        as_of: The date whose terms apply. Default: that of the quote files, else today.
        since: The date on which the symbol was right. It is then adjusted up to the as-of date.
        right: "call" or "put". With `strike`, it makes an option of a root.
        strike: The strike, with `right`.
        bid: The option's own bid, to set beside its intrinsic value.
        cil_prices: Share prices at which to estimate cash in lieu that OCC has not determined.
        deliverable: What one contract delivers, such as "12 USO + $8.18", in place of any memo.
        multiplier: The multiplier of `deliverable`. Default: 100.
        quote_files: Files or DataFrames of prices. For a history that does not name its ticker, write
            "TICKER=FILE" or {"TICKER": frame}.
        date_order: "mdy" or "dmy", for a file whose dates could be either.
        contracts: The size of the position; negative if short.
        premium: The option price that was paid or received, as quoted. Gives `pnl` and `premium_break_even`.
        ask: The option's own ask.
        reverse_split: A ratio such as "1:10", in place of a deliverable that you do not have.
        vol: A yearly volatility, as "35%" or 0.35. Gives `model_price`, and the Greeks at it.
        rate: The interest rate: yearly, and continuously compounded. Default: 0.
        dividend_yield: The securities' yield, written as `rate` is. Default: 0.
        greeks: Give model values, as each of those three does. Without `vol`, they are at the volatility
            that `bid` and `ask` imply. They need the extra occadj[greeks].
    """
    request = PriceRequest(
        quotes=take.quotes(quotes),
        quote_files=take.quote_files(quote_files),
        cil_prices=take.cil_prices(cil_prices),
        since=take.a_day(since, "since"),
        right=take.one_of(right, "right", ("call", "put")),
        strike=take.an_amount(strike, "The strike"),
        bid=take.an_option_quote(bid, "The bid"),
        ask=take.an_option_quote(ask, "The ask"),
        contracts=None if contracts is None else take.a_count(contracts, "contracts"),
        premium=take.an_amount(premium, "The premium"),
        model=take.model(vol, rate, dividend_yield, greeks),
    )
    entered = take.entered(symbol, deliverable, multiplier, reverse_split=reverse_split)
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, entered=entered) as engine:
        (answer,) = engine.price([symbol], request)
        return answer


def price_series(
    symbol: str,
    quote_files: QuoteTables,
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
    contracts: int | None = None,
    premium: Amount | None = None,
    reverse_split: Amount | None = None,
    vol: Amount | None = None,
    rate: Amount | None = None,
    dividend_yield: Amount | None = None,
    greeks: bool = False,
) -> list[Price]:
    """Price a symbol on each date of some quote files, under the terms in effect on that date.

    Args:
        symbol: An adjusted root, or an option symbol.
        quote_files: Files or DataFrames of dated prices.
        quotes: Share prices by ticker, which serve on every date.
        as_of: The last date to price. Default: the files' last.
        memos, book, since, right, strike, cil_prices, deliverable, multiplier, date_order: As for `price`.
        contracts, premium, reverse_split, vol, rate, dividend_yield, greeks: As for `price`.
    """
    request = PriceRequest(
        quotes=take.quotes(quotes),
        quote_files=take.quote_files(quote_files),
        cil_prices=take.cil_prices(cil_prices),
        since=take.a_day(since, "since"),
        right=take.one_of(right, "right", ("call", "put")),
        strike=take.an_amount(strike, "The strike"),
        series=True,
        contracts=None if contracts is None else take.a_count(contracts, "contracts"),
        premium=take.an_amount(premium, "The premium"),
        model=take.model(vol, rate, dividend_yield, greeks),
    )
    entered = take.entered(symbol, deliverable, multiplier, reverse_split=reverse_split)
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, entered=entered) as engine:
        return list(engine.price([symbol], request))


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
    premium: Amount | None = None,
    reverse_split: Amount | None = None,
) -> Settlement:
    """List the cash of a root or, for an option, the ledger of its exercise or assignment.

    Args:
        symbol: An adjusted root, or an option symbol.
        contracts: How many contracts; at least 1.
        side: "exercised" (the default) or "assigned".
        date: The exercise date, which decides the terms and the settlement date.
        as_of: Show nothing that was determined after this date.
        premium: The option price that was paid or received, as quoted. Gives `net_per_share`.
        right, strike, cil_prices, memos, book, deliverable, multiplier, reverse_split: As for `price`.
    """
    request = SettleRequest(
        cil_prices=take.cil_prices(cil_prices),
        contracts=take.a_count(contracts, "contracts"),
        side=take.one_of(side, "side", ("exercised", "assigned")),
        right=take.one_of(right, "right", ("call", "put")),
        strike=take.an_amount(strike, "The strike"),
        date=take.a_day(date, "date"),
        premium=take.an_amount(premium, "The premium"),
    )
    entered = take.entered(symbol, deliverable, multiplier, reverse_split=reverse_split)
    with take.engine(memos=memos, book=book, as_of=as_of, entered=entered) as engine:
        return engine.settle(symbol, request)


def adjust(
    symbol: str,
    *,
    contracts: int = 1,
    since: Day | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
) -> Adjustment:
    """Work out what a position became: its new root, strike, contract count and expiration.

    Args:
        symbol: An option symbol, as it was on the date `since`.
        contracts: How many contracts; negative if short.
        since: Apply what took effect after this date. Required unless `memos` is given.
        as_of: Stop at this date. Default: the expiration.
        memos, book: As for `price`.
    """
    symbols, count = [take.a_text(symbol, "symbol")], take.a_count(contracts, "contracts")
    with take.engine(memos=memos, book=book, as_of=as_of) as engine:
        (answer,) = engine.adjust(symbols, count, take.a_day(since, "since"))
        return answer


def show(
    symbol: str, *, memos: Memos | None = None, book: PathLike | None = None, as_of: Day | None = None
) -> Story:
    """Give a root's terms in effect, and what each memo changed.

    Args:
        symbol: A root, or an option symbol.
        as_of: The date whose terms to give. Default: today.
        memos, book: As for `price`.
    """
    with take.engine(memos=memos, book=book, as_of=as_of) as engine:
        return engine.show(take.a_text(symbol, "symbol"))
