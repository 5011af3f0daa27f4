"""Hold prices by ticker, and match their spellings to the tickers of a deliverable."""

from collections.abc import Collection, Container, Iterable, Mapping
from decimal import Decimal

from occadj import limits
from occadj.errors import InputError, OccadjError, UsageError, excerpt
from occadj.money import within_limits
from occadj.patterns import Pattern
from occadj.symbols.roots import INDEX_OF_ROOT
from occadj.symbols.tickers import compact_ticker, ticker_meanings, without_market

Amount = Decimal | int | float | str
# What is wrong with a cell of a file. It stands in for the price, and is raised if an answer needs that.
Fault = str
_PRICE = Pattern(
    r"\$?\ ? (?P<number> (?:\d{1,3}(?:,\d{3})+(?=\.)|\d+)(?:\.\d*)? | \.\d+ | (?<=\$)\d{1,3}(?:,\d{3})+ )"
)
_INDEX = Pattern(r"(?: [$^.] | I: | INDEX[A-Z]{0,6}: )? (?P<name>[A-Z]{3,5}) (?: \.X | \ INDEX )?")
_OTHER_NAMES_OF_INDEXES = {"^GSPC": "SPX", ".INX": "SPX", "$INX": "SPX"}


class Spellings:
    """An index of the spellings in a set of quotes, by the tickers that they may mean."""

    def __init__(self, spellings: Iterable[str]) -> None:
        self._by_meaning: dict[str, list[str]] = {}
        self._by_alias: dict[str, list[str]] = {}
        for spelling in spellings:
            for meaning in _meanings(spelling):
                self._by_meaning.setdefault(meaning, []).append(spelling)
            for alias in _aliases(spelling):
                self._by_alias.setdefault(alias, []).append(spelling)

    def of(self, ticker: str, among: Container[str]) -> list[str]:
        """Return the spellings in `among` that best fit a ticker.

        A spelling with one meaning outranks one with two, and either outranks an alias.
        """
        named = [
            each for meaning in sorted(ticker_meanings(ticker)) for each in self._by_meaning.get(meaning, ())
        ]
        found = [each for each in named if each in among]
        found = found or [each for each in self._by_alias.get(ticker, ()) if each in among]
        return [each for each in found if len(_meanings(each)) == 1] or found


class Quotes:
    """Prices by ticker, however the tickers are spelt.

    `source` names the file in messages; quotes without one were given as arguments. The days of one file
    share their `spellings`.
    """

    def __init__(
        self,
        prices: Mapping[str, Decimal | Fault],
        source: str | None = None,
        spellings: Spellings | None = None,
    ) -> None:
        self._prices = prices
        self._source = source
        self._spellings = spellings or Spellings(prices)
        self._under: Quotes | None = None
        self._used: set[str] = set()

    def over(self, under: "Quotes") -> "Quotes":
        """Return these quotes, with `under` as the fallback for tickers that they lack."""
        layered = Quotes(self._prices, self._source, self._spellings)
        layered._under, layered._used = under, self._used
        return layered

    @property
    def is_empty(self) -> bool:
        """Whether there is no price, apart from any fallback."""
        return not self._prices

    def unused(self) -> list[str]:
        """List the spellings that have matched no ticker so far."""
        return [spelling for spelling in self._prices if spelling not in self._used]

    def match(self, tickers: Collection[str], wanted: Collection[str] | None = None) -> dict[str, Decimal]:
        """Return the price of each of a contract's `tickers` that has one, or only of those `wanted`."""
        wanted = tickers if wanted is None else wanted
        found = {ticker: price for ticker in wanted if (price := self._price_of(ticker, tickers)) is not None}
        lacking = [ticker for ticker in wanted if ticker not in found]
        return found | self._under.match(tickers, lacking) if self._under and lacking else found

    def _price_of(self, ticker: str, tickers: Collection[str]) -> Decimal | None:
        spellings = self._spellings.of(ticker, self._prices)
        for spelling in spellings:
            meanings = _meanings(spelling)
            others = [other for other in tickers if other != ticker and ticker_meanings(other) & meanings]
            if others and spelling.upper() != ticker:
                if spelling.upper() in others:
                    return None
                raise self._error(
                    f"{excerpt(spelling)} could be {ticker} or {others[0]}. Write it as the memo does."
                )
        prices = {self._price(spelling): spelling for spelling in spellings}
        if len(prices) > 1:
            both = " and ".join(f"{spelling} at {price}" for price, spelling in list(prices.items())[:2])
            raise self._error(f"{ticker} has two different prices: {both}. Keep one.")
        self._used.update(spellings)
        return next(iter(prices), None)

    def _price(self, spelling: str) -> Decimal:
        price = self._prices[spelling]
        if isinstance(price, Fault):
            raise InputError(price)
        return price

    def _error(self, message: str) -> OccadjError:
        return InputError(f"{self._source}: {message}") if self._source else UsageError(message)


def to_price(amount: Amount, what: str) -> Decimal:
    """Read a price as a user gives it: `32.18` or `$32.18`. A float counts as its shortest spelling."""
    price = None
    if isinstance(amount, float):
        price = Decimal(repr(float(amount)))
    elif isinstance(amount, Decimal | int) and not isinstance(amount, bool):
        price = Decimal(amount)
    elif isinstance(amount, str) and (found := _PRICE.fullmatch(amount.strip())):
        price = Decimal(found["number"].replace(",", ""))
    if price is None or not price.is_finite() or price < 0:
        raise UsageError(
            f"{what}: {excerpt(str(amount))} is not a price. Give a decimal that is not negative."
        )
    if not within_limits(price):
        raise UsageError(
            f"{what}: {excerpt(str(amount))} is past the limit of {limits.WHOLE_DIGITS} digits "
            f"and {limits.DECIMAL_PLACES} decimal places."
        )
    return price


def quotes_from_pairs(pairs: Iterable[tuple[str, Amount]], what: str) -> Quotes:
    """Make quotes from tickers and prices that a user gave. `what` names the argument in errors."""
    prices: dict[str, Decimal] = {}
    for ticker, amount in pairs:
        price = to_price(amount, f"{what} {ticker}")
        if prices.setdefault(ticker.strip(), price) != price:
            raise UsageError(
                f"{what} {ticker} has two different prices: {prices[ticker.strip()]} and {price}. Keep one."
            )
    return Quotes(prices)


def _meanings(spelling: str) -> frozenset[str]:
    return ticker_meanings(without_market(spelling))


def _aliases(spelling: str) -> set[str]:
    """Return other names for what a spelling means: `BRKB` for `BRK.B`, and `SPX` for `^SPX` or `SPXW`."""
    aliases = {compact_ticker(meaning) for meaning in _meanings(spelling) if " " in meaning}
    found = _INDEX.fullmatch(_OTHER_NAMES_OF_INDEXES.get(spelling.upper(), spelling.upper()))
    if found and found["name"] in INDEX_OF_ROOT:
        aliases.add(INDEX_OF_ROOT[found["name"]])
    return aliases
