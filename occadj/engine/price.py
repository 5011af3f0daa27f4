"""`price`: the underlying price of a root or an option, from its terms and the quotes of one date."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from occadj.contracts.pricing import CarriedTo, Price, price_option, price_root, with_bid
from occadj.engine.arguments import named_contract, require_option
from occadj.engine.memos import Catalog
from occadj.errors import UsageError
from occadj.findings import warnings_of
from occadj.history.adjustments import named
from occadj.history.chains import Followed, changes_unseen, follow, journey_of, strikes_crossed
from occadj.history.history import History
from occadj.history.queries import Question, old_strike
from occadj.model import Notice
from occadj.money import trimmed
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes
from occadj.symbols.tickers import compact_ticker

if TYPE_CHECKING:
    from occadj.feeds.quote_files import QuoteFile


class Market:
    """The quotes given, over one day of a file. An answer is for `as_of`, else that day, else today."""

    def __init__(
        self, given: Quotes, file: "QuoteFile | None" = None, as_of: datetime.date | None = None
    ) -> None:
        self._given, self._file = given, file
        self.date = file.day_for(as_of) if file else None
        self.day = as_of or self.date or datetime.date.today()
        self.dated = as_of is not None
        self.quotes = given.over(file.on(self.date)) if file else given
        self.warnings = warnings_of(file.findings) if file else ()

    def doubts(self, history: History, quotes: Mapping[str, Decimal]) -> list[Notice]:
        """What speaks against the prices that a file gave to an answer."""
        zeros = [
            Notice(
                "zero_quote",
                f"{self._file.name} prices {ticker} at 0, which may stand for no price. "
                f"If it is worthless, give --quote '{ticker}=0'.",
            )
            for ticker, price in quotes.items()
            if self._file and not price and not self._given.match([ticker])
        ]
        return [*zeros, *self._later_splits(history, quotes)]

    def _later_splits(self, history: History, tickers: Iterable[str]) -> list[Notice]:
        """A vendor has rewritten a price for each split that came after its day."""
        if not self._file or not self.date:
            return []
        adjusted = (
            each for each in tickers if self._file.split_adjusted(each) and not self._given.match([each])
        )
        notices = {
            (ticker, event.day): Notice(
                "split_adjusted_quote",
                f"{named(event.memo)} adjusts for a split or spin-off of {ticker} on {event.day}, "
                f"so its price of {self.date} in {self._file.name} is probably not the one traded. "
                "Give that with --quote.",
            )
            for ticker in adjusted
            for event in history.events_on(compact_ticker(ticker), self.date)
            if event.changes_the_count and self.date < event.day <= datetime.date.today()
        }
        return list(notices.values())


# A strike written in thousandths, and read as dollars, is far beyond this.
_FAR_STRIKE = 200


class PriceRequest(Struct, frozen=True, kw_only=True):
    """What `price` is asked, apart from the symbol and the quotes."""

    since: datetime.date | None = None
    right: Right | None = None
    strike: Decimal | None = None
    bid: Decimal | None = None
    fraction_quotes: Quotes | None = None


class Valuer:
    """Prices symbols from the quotes of one day."""

    def __init__(self, catalog: Catalog, market: Market, fraction_quotes: Quotes | None = None) -> None:
        self.catalog, self.market = catalog, market
        self._fraction_quotes = fraction_quotes

    def question(
        self, root: str, option: Option | None, since: datetime.date | None, held: bool = False
    ) -> Question:
        return Question(
            root, self.market.day, self.market.dated, option.expiration if option else None, held, since
        )

    def underlying(self, followed: Followed) -> Price:
        basis, question, market = followed.basis, followed.question, self.market
        if basis is None:
            from occadj.history.queries import why_unknown

            blocked = followed.route.blocked
            return self.unknown(
                question.root, *[] if blocked else [why_unknown(self.catalog.history, question)]
            )
        price = price_root(question.root, basis, market.quotes, self._fraction_quotes)
        quoted = {leg.ticker: leg.quote for leg in price.legs if leg.ticker and leg.quote is not None}
        price = replace(price, date=market.date, warnings=(*price.warnings, *market.warnings))
        return in_doubt(price, *market.doubts(self.catalog.history, quoted))

    def unknown(self, root: str, *reasons: str) -> Price:
        warnings = tuple(Notice("unknown_terms", why) for why in reasons)
        market = self.market
        return Price(
            symbol=root, root=root, complete=False, date=market.date, day=market.day, warnings=warnings
        )

    def option(self, underlying: Price, followed: Followed, option: Option) -> Price:
        """`option` is as it was named; the answer is about what it has become."""
        journey = journey_of(followed.route, option)
        now = journey.option
        if now is None:
            return _noting(price_option(self.unknown(option.root), option), journey.warnings, doubtful=True)
        now = now._replace(strike=trimmed(now.strike))
        last_day = followed.basis.terms.accelerated_to if followed.basis else None
        price = _noting(price_option(underlying, now, last_day), journey.warnings, journey.doubtful)
        if now != option or journey.factor != 1:
            price = replace(
                price, carried_to=CarriedTo(now.osi if now.expiration else now.root, journey.factor)
            )
        stale = old_strike(self.catalog.history, followed.question, now.strike)
        return in_doubt(price, *filter(None, (stale, _far_strike(price, now.strike))))

    def price(self, symbol: str, request: PriceRequest, unknown_as_null: bool = False) -> Price:
        root, option = named_contract(symbol, request.right, request.strike)
        if request.bid is not None:
            require_option(option, "--bid")
        followed = follow(self.catalog.history, self.question(root, option, request.since))
        route = followed.route
        if followed.basis is None and not (unknown_as_null or route.doubtful):
            self.catalog.refuse(followed.question)
        price = self.underlying(followed)
        if option:
            price = self.option(price, followed, option)
        else:
            price = _noting(price, tuple(route.warnings), route.doubtful)
            moved = route.root != root or route.factor != 1
            price = replace(price, carried_to=CarriedTo(route.root, route.factor) if moved else None)
        price = replace(price, symbol=symbol)
        return price if request.bid is None else with_bid(price, request.bid)


def in_doubt(price: Price, *doubts: Notice) -> Price:
    return _noting(price, doubts, doubtful=bool(doubts))


def _noting(price: Price, notices: tuple[Notice, ...], doubtful: bool) -> Price:
    """The route names what is anticipated, and so do the terms: once is enough."""
    if not notices and not doubtful:
        return price
    said = any(each.code == "later_anticipated" for each in price.warnings)
    news = (each for each in notices if not (said and each.code == "anticipated"))
    warnings = tuple(dict.fromkeys((*price.warnings, *news)))
    return replace(price, warnings=warnings, complete=price.complete and not doubtful)


def _far_strike(price: Price, strike: Decimal) -> Notice | None:
    quotes = [leg.quote for leg in price.legs if leg.quote]
    if price.price is None or not quotes or strike < _FAR_STRIKE * max(price.price, *quotes):
        return None
    message = (
        f"The strike {strike:,f} of {price.root} is hundreds of times the share price. "
        "Some brokers write strikes in thousandths: check it, and the quote."
    )
    return Notice("far_strike", message)


def price_series(
    catalog: Catalog,
    symbol: str,
    request: PriceRequest,
    given: Quotes,
    file: "QuoteFile",
    until: datetime.date | None,
) -> Iterator[Price]:
    """One price for each day of a file, under the terms in force on it."""
    dates = file.dates(until)
    if not dates:
        raise UsageError(
            f"--series needs dated quotes, and {file.name} has none{f' up to {until}' if until else ''}."
        )
    root, option = named_contract(symbol, request.right, request.strike)
    if not catalog.knows(root):
        catalog.refuse(Question(root, dates[-1], dated=True))
    # The days on which one strike is taken for one contract, with nothing to carry it by.
    uncarried = [day for day in dates if option and not request.since and day <= (option.expiration or day)]
    crossed = strikes_crossed(catalog.history, root, uncarried) if uncarried else []
    for day in dates:
        valuer = Valuer(catalog, Market(given, file, day), request.fraction_quotes)
        unseen = changes_unseen(catalog.history, root, dates[0], min(day, uncarried[-1])) if uncarried else []
        yield in_doubt(valuer.price(symbol, request, unknown_as_null=True), *crossed, *unseen)
