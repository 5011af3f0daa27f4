"""Join symbols, the terms in force and quotes: the work behind `price` and `positions`."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from msgspec.structs import asdict, replace

from occadj.contracts.basis import Basis, doubts_about
from occadj.contracts.pricing import Price, exact_intrinsic, price_option, price_root, price_standard
from occadj.errors import UsageError
from occadj.history.in_force import LATEST, last_ending
from occadj.history.remarks import for_option, later_notice
from occadj.jobs.catalog import Catalog
from occadj.model import Notice
from occadj.money import HUNDRED, ZERO, cents, exactly
from occadj.symbols.options import Option, parse_symbol
from occadj.symbols.quotes import Quotes
from occadj.symbols.roots import looks_adjusted, stem

if TYPE_CHECKING:
    from occadj.tables.positions import Holding
    from occadj.tables.quote_file import QuoteFile

PositionBasis = Literal["memo", "standard", "unknown"]
_REMEMBERED_UNDERLYINGS = 20_000


class Position(Price, frozen=True, kw_only=True):
    contracts: int
    position_intrinsic: Decimal | None
    basis: PositionBasis
    line: int


class PositionTotals:
    """The sum of the positions that have a value, and a count of those that have none."""

    def __init__(self) -> None:
        self.intrinsic = cents(ZERO)
        self.valued = self.unvalued = 0

    @exactly
    def add(self, position: Position) -> None:
        if position.position_intrinsic is None:
            self.unvalued += 1
        else:
            self.valued += 1
            self.intrinsic += position.position_intrinsic


def terms_day(as_of: datetime.date | None, option: Option | None) -> datetime.date:
    """An option never takes terms from after its expiration."""
    return min(as_of or LATEST, (option.expiration if option else None) or LATEST)


class Valuer:
    """Prices symbols from one set of quotes: those given, over one day of a file."""

    def __init__(
        self,
        catalog: Catalog,
        given: Quotes,
        file: "QuoteFile | None" = None,
        as_of: datetime.date | None = None,
    ) -> None:
        self._catalog, self._as_of = catalog, as_of
        self._date = file.day_for(as_of) if file else None
        self._quotes = given.over(file.on(self._date)) if file else given
        self._warnings = file.warnings if file else ()
        self._underlyings: dict[tuple[str, datetime.date | None], tuple[Price, PositionBasis]] = {}

    def price(self, symbol: str, unknown_as_null: bool = False) -> Price:
        root, option = parse_symbol(symbol)
        day = terms_day(self._as_of, option)
        basis = self._catalog.find(root, day) if unknown_as_null else self._catalog.require(root, day)
        if basis:
            underlying = self._priced(symbol, basis, option)
        else:
            underlying = self._unknown(symbol, root, self._catalog.why_unknown(root, day))
        return price_option(underlying, option) if option else underlying

    def position(self, holding: "Holding") -> Position:
        option = holding.option
        key = option.root, option.expiration
        if key not in self._underlyings:
            if len(self._underlyings) >= _REMEMBERED_UNDERLYINGS:
                self._underlyings.clear()
            self._underlyings[key] = self._underlying(option)
        underlying, basis = self._underlyings[key]
        if basis == "standard" and holding.multiplier not in (None, HUNDRED):
            why = (
                f"The file gives {option.root} a multiplier of {holding.multiplier:f}, so it is not standard."
            )
            underlying, basis = self._unknown(option.root, option.root, why), "unknown"
        total = exact_intrinsic(underlying, option, holding.contracts)
        fields = asdict(price_option(underlying, option))
        fields["symbol"] = option.osi
        return Position(
            **fields,
            contracts=holding.contracts,
            position_intrinsic=None if total is None else cents(total),
            basis=basis,
            line=holding.line,
        )

    def _underlying(self, option: Option) -> tuple[Price, PositionBasis]:
        root, day = option.root, terms_day(self._as_of, option)
        if basis := self._catalog.find(root, day):
            return self._priced(root, basis, option), "memo"
        if looks_adjusted(root):
            return self._unknown(root, root, self._catalog.why_unknown(root, day)), "unknown"
        return self._standard(root, day), "standard"

    def _standard(self, root: str, day: datetime.date) -> Price:
        memos = self._catalog.about(root).memos
        notices = [
            memo for memo in memos if not memo.terms and root in memo.roots and (memo.date or day) <= day
        ]
        doubts = [doubt for memo in notices for doubt in doubts_about(memo)]
        notes = [note for memo in notices if not memo.flagged and (note := later_notice(memo, root))]
        if last_ending(memos, root, day):
            notes.append(Notice("root_changed", self._catalog.why_unknown(root, day)))
        price = price_standard(root, stem(root), self._quotes)
        warnings = (*doubts, *notes, *self._warnings)
        return replace(price, date=self._date, complete=price.complete and not doubts, warnings=warnings)

    def _priced(self, symbol: str, basis: Basis, option: Option | None) -> Price:
        price = price_root(symbol, for_option(basis, option), self._quotes)
        warnings = [*price.warnings, *self._warnings]
        begins = basis.terms.effective
        if self._date and begins and self._date < begins:
            message = (
                f"The quotes are of {self._date}, before these terms began on {begins}. "
                f"Add --as-of {self._date}."
            )
            warnings.append(Notice("quotes_before_terms", message))
        return replace(price, date=self._date, warnings=tuple(warnings))

    def _unknown(self, symbol: str, root: str, why: str) -> Price:
        warning = Notice("unknown_terms", why)
        return Price(symbol=symbol, root=root, complete=False, date=self._date, warnings=(warning,))


def price_series(
    catalog: Catalog, symbol: str, given: Quotes, file: "QuoteFile", until: datetime.date | None
) -> Iterator[Price]:
    """One price for each day of a file, under the terms in force on it."""
    dates = file.dates(until)
    if not dates:
        raise UsageError(
            f"--series needs dated quotes, and {file.name} has none{f' up to {until}' if until else ''}."
        )
    root, _ = parse_symbol(symbol)
    if not catalog.about(root).memos:
        catalog.require(root)
    for day in dates:
        yield Valuer(catalog, given, file, day).price(symbol, unknown_as_null=True)
