"""What is true: companies, the events on their shares, and what each class of options is on each day."""

import datetime
from dataclasses import dataclass, field
from fractions import Fraction

from tests.simulator.days import EXPIRATION
from tests.simulator.figures import rounded

WITHOUT_TERMS = ("call-off", "postponement")


@dataclass(frozen=True)
class Company:
    name: str
    ticker: str

    def __str__(self):
        return f"{self.name} ({self.ticker})"


@dataclass(frozen=True, eq=False)
class Event:
    """Each share of `company` becomes `shares` and `cash`."""

    kind: str
    company: Company
    shares: dict[Company, Fraction]
    cash: Fraction = Fraction(0)

    @property
    def successor(self):
        """The company under whose name the options go on."""
        return next(iter(self.shares), self.company)


@dataclass(eq=False)
class Sale:
    """The fractions that one event left on the day `opened` fetch one price, known from the day `fixed`."""

    price: Fraction
    opened: int | None = None
    fixed: int | None = None


@dataclass(frozen=True)
class Leftover:
    """A fraction of a share that waits for its cash."""

    company: Company
    quantity: Fraction
    sale: Sale

    @property
    def cash(self):
        return rounded(self.quantity * self.sale.price)


@dataclass(frozen=True)
class Delay:
    """The shares of `company` are held back, until they are counted on the day `ends`."""

    company: Company
    ends: int


@dataclass(frozen=True)
class Contract:
    """One contract from `day` on. `grown` is the number that one contract of the first listing has become.

    Under a `delay`, the number of shares is an estimate. No shares move before the day `shares_move`.
    """

    day: int
    root: str
    shares: dict[Company, int]
    strikes: tuple[Fraction, ...]
    leftovers: tuple[Leftover, ...] = ()
    cash: Fraction = Fraction(0)
    multiplier: int = 100
    grown: int = 1
    expiration: datetime.date = EXPIRATION
    delay: Delay | None = None
    shares_move: int = 0

    @property
    def is_standard(self):
        return self.root.isalpha() and bool(self.shares)

    @property
    def formula(self):
        """As OCC prints it, to six places: the coefficients by ticker, and the constant."""
        held = {company.ticker: Fraction(count) for company, count in self.shares.items()}
        for each in self.leftovers:
            held[each.company.ticker] = held.get(each.company.ticker, 0) + each.quantity
        coefficients = {ticker: rounded(count / self.multiplier, 6) for ticker, count in held.items()}
        return coefficients, rounded(self.cash / self.multiplier, 6)

    def price(self, quotes):
        coefficients, constant = self.formula
        return constant + sum(each * quotes[ticker] for ticker, each in coefficients.items())

    def cash_known_on(self, day):
        """The cash of an exercise under these terms, or None while a fraction still has no price."""
        if any(each.sale.fixed is None or each.sale.fixed > day for each in self.leftovers):
            return None
        return self.cash + sum(each.cash for each in self.leftovers)


@dataclass(eq=False)
class OptionClass:
    """The options of one listing, under whatever roots. An account holds `held` of them from the start."""

    contracts: list[Contract]
    right: str
    held: int
    notices: list["Notice"] = field(default_factory=list)

    @property
    def listed(self):
        return self.contracts[0].day

    @property
    def now(self):
        return self.contracts[-1]

    def on(self, day):
        return next(each for each in reversed(self.contracts) if each.day <= day)

    def exercised_on(self, day, known_on):
        """The contract of an exercise, with its shares as counted, once they are."""
        delay = self.on(day).delay
        return self.on(delay.ends if delay and delay.ends <= known_on else day)

    def symbol(self, day):
        """The OSI symbol of the series that the account holds."""
        contract = self.on(day)
        strike = int(contract.strikes[0] * 1000)
        return f"{contract.root}{contract.expiration:%y%m%d}{self.right[0].upper()}{strike:08}"

    def count(self, day):
        return self.held * self.on(day).grown


@dataclass(frozen=True, eq=False)
class Notice:
    """What one memo says about one class. It `holds` if `after` came true on its day.

    `form` is adjustment, update, reissue, anticipated, call-off, postponement, determination or cash in lieu.
    """

    number: int
    issued: int
    form: str
    cause: Event | Sale
    before: Contract
    after: Contract
    holds: bool
    replaces: "Notice | None" = None
    recites: "Notice | None" = None
    with_table: bool = False
    titled_further: bool = False

    @property
    def adjusts(self):
        """Whether it changed the contract, and did not only fill in what was open."""
        return self.holds and self.form not in ("cash in lieu", "determination")
