"""Prices by ticker, matched against the few tickers of one contract."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal

from occadj import limits
from occadj.errors import InputError, OccadjError, UsageError, excerpt
from occadj.money import within_limits
from occadj.patterns import Pattern
from occadj.symbols.tickers import readings

Amount = Decimal | int | str
_PRICE = Pattern(
    r"\$?\ ? (?P<number> (?:\d{1,3}(?:,\d{3})+(?=\.)|\d+)(?:\.\d*)? | \.\d+ | (?<=\$)\d{1,3}(?:,\d{3})+ )"
)


class Quotes:
    """`source` names the file in messages; quotes without one were given as arguments."""

    def __init__(
        self, prices: Mapping[str, Decimal], source: str | None = None, under: "Quotes | None" = None
    ) -> None:
        self._prices = prices
        self._source = source
        self._under = under
        self._used: set[str] = set()
        self._spellings: dict[str, list[str]] = {}
        for spelling in prices:
            for reading in readings(spelling):
                self._spellings.setdefault(reading, []).append(spelling)

    def over(self, under: "Quotes") -> "Quotes":
        """These quotes, and `under`'s for the tickers that these lack."""
        layered = Quotes(self._prices, self._source, under)
        layered._used = self._used
        return layered

    def unused(self) -> list[str]:
        return [spelling for spelling in self._prices if spelling not in self._used]

    def match(self, tickers: Collection[str], wanted: Collection[str] | None = None) -> dict[str, Decimal]:
        """The price of each of a contract's tickers that has one."""
        found = {}
        for ticker in tickers if wanted is None else wanted:
            if (price := self._price_of(ticker, tickers)) is not None:
                found[ticker] = price
        lacking = [ticker for ticker in tickers if ticker not in found]
        return found | self._under.match(tickers, lacking) if self._under and lacking else found

    def _price_of(self, ticker: str, tickers: Collection[str]) -> Decimal | None:
        spellings = [
            spelling for reading in sorted(readings(ticker)) for spelling in self._spellings.get(reading, ())
        ]
        # A spelling with one meaning outranks one with two.
        spellings = [spelling for spelling in spellings if len(readings(spelling)) == 1] or spellings
        for spelling in spellings:
            rivals = [other for other in tickers if other != ticker and readings(other) & readings(spelling)]
            if rivals and spelling.upper() != ticker:
                if spelling.upper() in rivals:
                    return None
                raise self._error(
                    f"{excerpt(spelling)} could be {ticker} or {rivals[0]}. Write it as the memo does."
                )
        if len({self._prices[spelling] for spelling in spellings}) > 1:
            both = " and ".join(f"{spelling} at {self._prices[spelling]}" for spelling in spellings[:2])
            raise self._error(f"{ticker} has two different prices: {both}. Keep one.")
        self._used.update(spellings)
        return self._prices[spellings[0]] if spellings else None

    def _error(self, message: str) -> OccadjError:
        return InputError(f"{self._source}: {message}") if self._source else UsageError(message)


def to_price(amount: Amount, what: str) -> Decimal:
    """A price as a user gives it: `32.18` or `$32.18`. Floats are refused, since they are not exact."""
    price = None
    if isinstance(amount, Decimal | int):
        price = Decimal(amount)
    elif isinstance(amount, str) and (found := _PRICE.fullmatch(amount.strip())):
        price = Decimal(found["number"].replace(",", ""))
    if price is None or not price.is_finite() or price < 0:
        raise UsageError(
            f"{what}: {excerpt(str(amount))} is not a price. Give a decimal, not negative, such as '32.18'."
        )
    if not within_limits(price):
        raise UsageError(
            f"{what}: {excerpt(str(amount))} is past the limit of {limits.WHOLE_DIGITS} digits "
            f"and {limits.DECIMAL_PLACES} decimal places."
        )
    return price


def quotes_from_pairs(pairs: Iterable[tuple[str, Amount]], what: str) -> Quotes:
    prices: dict[str, Decimal] = {}
    for ticker, amount in pairs:
        price = to_price(amount, f"{what} {ticker}")
        if prices.setdefault(ticker.strip(), price) != price:
            raise UsageError(
                f"{what} {ticker} has two different prices: {prices[ticker.strip()]} and {price}. Keep one."
            )
    return Quotes(prices)
