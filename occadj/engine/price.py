"""`price`: the underlying price of a root or an option, from its terms and the quotes of one date."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec.structs import replace

from occadj import findings, hints
from occadj.contracts.holder import with_option_quotes, with_position
from occadj.contracts.pricing import CarriedTo, Price, price_option, price_root
from occadj.engine.arguments import (
    PriceRequest,
    check_contracts,
    check_premium,
    named_contract,
    require_option,
)
from occadj.engine.listener import Listener
from occadj.engine.market import Market
from occadj.engine.memos import LoadedMemos
from occadj.errors import OccadjError, UsageError
from occadj.findings import Finding, is_complete, verdict, with_findings
from occadj.history import (
    AdjustedTerms,
    TermsQuery,
    adjust_series,
    adjusted_terms,
    adjusted_terms_of_symbol,
    missing_memos_between,
    old_strike,
    opened_after_change,
    strike_changes_between,
    why_unknown,
)
from occadj.money import product, trimmed
from occadj.patterns import Pattern
from occadj.symbols.options import Option
from occadj.symbols.quotes import Quotes

if TYPE_CHECKING:
    from occadj.feeds.quote_files import QuoteFile

# A strike written in thousandths, and read as dollars, is more than this many times the underlying price.
_FAR_STRIKE = 200
# Neither in dollars ($95, 95.00) nor padded as in an OSI symbol.
_BARE_NUMBER = Pattern(r"(?<![\d$.,]) [1-9]\d{2,6} (?![\d.,])")


class Pricer:
    """Prices roots and options from the quotes of one date."""

    def __init__(self, loaded: LoadedMemos, market: Market, cil_prices: Quotes | None = None) -> None:
        self._loaded, self._market, self._cil_prices = loaded, market, cil_prices

    def _query(self, root: str, option: Option | None, since: datetime.date | None) -> TermsQuery:
        return TermsQuery(
            root=root,
            day=self._market.day,
            dated=self._market.dated,
            expiration=option.expiration if option else None,
            named_on=since,
        )

    def price(self, symbol: str, request: PriceRequest) -> Price:
        """Price a symbol as the user wrote it. One without terms is refused, except within a series."""
        root, option = named_contract(symbol, request.right, request.strike)
        check_premium(request.premium, option)
        of_an_option = {hints.BID: request.bid, hints.ASK: request.ask, hints.CONTRACTS: request.contracts}
        for argument, value in of_an_option.items():
            if value is not None:
                require_option(option, f"{argument}")
        if request.model:
            require_option(option, "A model value")
        # In a series, one strike is one contract only from a date that the user gives.
        terms_of = adjusted_terms if request.series else adjusted_terms_of_symbol
        adjusted = terms_of(self._loaded.history, self._query(root, option, request.since))
        chain = adjusted.chain
        if adjusted.effective is None and not request.series and is_complete(chain.findings):
            self._loaded.refuse(adjusted.query)
        price = self.underlying(adjusted)
        if option:
            price = self.option(price, adjusted, option, written=symbol)
        else:
            price = _with_chain_findings(price, chain.findings)
            if chain.root != root or chain.contract_multiplier != 1:
                price = replace(price, carried_to=CarriedTo(chain.root, chain.contract_multiplier))
        if request.premium is not None and not request.series:
            price = with_findings(price, opened_after_change(self._loaded.history, adjusted.query))
        price = with_option_quotes(replace(price, symbol=symbol), request.bid, request.ask)
        price = _with_model_values(price, request, adjusted)
        return with_position(price, request.contracts, self._premium_paid(request.premium, price, adjusted))

    def _premium_paid(self, premium: Decimal | None, price: Price, adjusted: AdjustedTerms) -> Decimal | None:
        """A premium in dollars a contract, at the multiplier that the option had when it was named."""
        multiplier = price.multiplier
        if adjusted.chain.links:
            first = adjusted.chain.links[0].adjustment
            then = self._loaded.history.on(first.old_root or "", first.start - datetime.timedelta(days=1))
            multiplier = then.terms.multiplier if then else multiplier
        return None if premium is None or multiplier is None else product(premium, multiplier)

    def underlying(self, adjusted: AdjustedTerms) -> Price:
        """The underlying price of the root at the end of an adjustment chain."""
        query, history = adjusted.query, self._loaded.history
        if adjusted.effective is None:
            return self.unknown(query.root, None if adjusted.chain.broken else why_unknown(history, query))
        price = price_root(query.root, adjusted.effective, self._market.quotes, self._cil_prices)
        used = {leg.ticker: leg.quote for leg in price.legs if leg.ticker and leg.quote is not None}
        return with_findings(
            replace(price, date=self._market.date), self._market.findings_on(history, adjusted, used)
        )

    def unknown(self, root: str, reason: str | None = None) -> Price:
        """The null price of a root whose terms are not known."""
        finding = findings.UNKNOWN_TERMS(reason=reason) if reason else findings.NO_PRICE(root=root)
        return Price(
            symbol=root, root=root, date=self._market.date, day=self._market.day, **verdict([finding])
        )

    def option(self, underlying: Price, adjusted: AdjustedTerms, option: Option, written: str) -> Price:
        """Value an option after adjusting it through the chain. `written` is the text that named it."""
        series = adjust_series(adjusted.chain, option)
        if series.option is None:
            return _with_chain_findings(price_option(self.unknown(option.root), option), series.findings)
        now = series.option._replace(strike=trimmed(series.option.strike))
        last_day = adjusted.effective.terms.accelerated_to if adjusted.effective else None
        price = _with_chain_findings(price_option(underlying, now, last_day), series.findings)
        if now != option or series.contract_multiplier != 1:
            symbol = now.osi if now.expiration else now.root
            price = replace(price, carried_to=CarriedTo(symbol, series.contract_multiplier))
        stale = old_strike(self._loaded.history, adjusted.query, now.strike)
        far = far_strike(price, now.strike) if may_be_in_thousandths(option.strike, written) else ()
        return with_findings(price, [*stale, *far])


def prices(
    loaded: LoadedMemos,
    listener: Listener,
    symbols: Sequence[str],
    request: PriceRequest,
    *,
    file: "QuoteFile | None",
    as_of: datetime.date | None,
) -> Iterator[Price]:
    """Price each symbol. One that cannot be priced goes to the listener, and the rest go on."""
    if request.series and file is None:
        raise UsageError(f"{hints.SERIES} needs a file of dated prices: add {hints.QUOTE_FILE:FILE}.")
    if request.contracts is not None:
        check_contracts(request.contracts, may_be_short=True)
    if request.bid is not None and request.ask is not None and request.bid > request.ask:
        raise UsageError(f"The bid {request.bid} is above the ask {request.ask}. Check the two.")
    if request.model and (request.model.vol, request.bid, request.ask) == (None, None, None):
        raise UsageError(
            f"Model values need a volatility: give {hints.VOL:35%}, or the option's {hints.BID} and "
            f"{hints.ASK} to imply one."
        )
    if request.share_price is not None:
        request = _with_share_price(loaded, symbols, request, file=file, as_of=as_of)
    market = None if request.series else Market(request.quotes, file, as_of, loaded.today)
    for symbol in symbols:
        try:
            if market:
                yield Pricer(loaded, market, request.cil_prices).price(symbol, request)
            elif file:
                yield from listener.progress(_series(loaded, symbol, request, file, until=as_of), "Pricing")
        except OccadjError as error:
            listener.bad_input(error)


def _with_share_price(
    loaded: LoadedMemos,
    symbols: Sequence[str],
    request: PriceRequest,
    *,
    file: "QuoteFile | None",
    as_of: datetime.date | None,
) -> PriceRequest:
    """Give a quote without a ticker to the one share that needs a price. Refuse it if several do."""
    trial = replace(request, share_price=None)
    unpriced = prices(loaded, Listener(), symbols, trial, file=file, as_of=as_of)
    needed = list(dict.fromkeys(ticker for price in unpriced for ticker in price.missing))
    if len(needed) != 1 or request.share_price is None:
        named = " ".join(f"{hints.QUOTE:{ticker}=PRICE}" for ticker in needed)
        why = f"{len(needed)} shares need one: give {named}" if needed else "No share needs one: leave it out"
        raise UsageError(f"The quote {request.share_price} has no ticker. {why}.")
    return replace(trial, quotes=request.quotes.over(Quotes({needed[0]: request.share_price})))


def _series(
    loaded: LoadedMemos, symbol: str, request: PriceRequest, file: "QuoteFile", until: datetime.date | None
) -> Iterator[Price]:
    """One price for each date of a file, under the terms in effect on it."""
    dates = file.dates(until)
    if not dates:
        up_to = f" up to {until}" if until else ""
        raise UsageError(f"{hints.SERIES} needs dated quotes, and {file.name} has none{up_to}.")
    root, option = named_contract(symbol, request.right, request.strike)
    if not loaded.knows(root):
        loaded.refuse(TermsQuery(root=root, day=dates[-1], dated=True))
    # Without the symbol's date, its strike is taken for one contract on all these days.
    unadjusted = [day for day in dates if option and not request.since and day <= (option.expiration or day)]
    for day in dates:
        pricer = Pricer(loaded, Market(request.quotes, file, day, loaded.today), request.cil_prices)
        price = pricer.price(symbol, request)
        if unadjusted:
            first, last = unadjusted[0], unadjusted[-1]
            price = with_findings(price, strike_changes_between(loaded.history, root, first, last))
            price = with_findings(price, missing_memos_between(loaded.history, root, first, min(day, last)))
        yield price


def _with_model_values(price: Price, request: PriceRequest, adjusted: AdjustedTerms) -> Price:
    """Add model values, if they are asked for."""
    if request.model is None:
        return price
    from occadj.contracts.model_values import model_values, with_model_values

    last_day = adjusted.effective.terms.accelerated_to if adjusted.effective else None
    values = model_values(price, request.model, bid=request.bid, ask=request.ask, last_day=last_day)
    return with_model_values(price, values)


def _with_chain_findings(price: Price, found: Iterable[Finding]) -> Price:
    """Add a chain's findings, but not an anticipated memo that the terms have named already."""
    if any(each.code == findings.LATER_ANTICIPATED.name for each in price.warnings):
        found = (each for each in found if each.code is not findings.ANTICIPATED_NOT_APPLIED)
    return with_findings(price, found)


def may_be_in_thousandths(strike: Decimal, written: str) -> bool:
    """Whether a strike is written as a bare number that, in thousandths, would be a usual strike."""
    is_usual = strike > 1000 or strike % 500 == 0
    return is_usual and any(Decimal(digits) == strike for digits in _BARE_NUMBER.findall(written))


def far_strike(price: Price, strike: Decimal) -> Iterator[Finding]:
    """Warn of a strike that is hundreds of times the underlying price: it may be in thousandths."""
    is_quoted = any(leg.quote for leg in price.legs)
    if price.price is not None and is_quoted and strike >= _FAR_STRIKE * price.price:
        yield findings.FAR_STRIKE(strike=strike, root=price.root)
