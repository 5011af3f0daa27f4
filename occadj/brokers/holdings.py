"""Read one row of positions as a holding, and check it against its own market value."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from occadj.brokers.columns import Role
from occadj.brokers.contracts import TOTAL_LABEL, ContractReader, RowContract, disagreement
from occadj.brokers.descriptions import ADJUSTED, Strategy, shows_option
from occadj.brokers.exports import Export
from occadj.brokers.quantities import TRADING, QuantityReader, TradeHistoryFound
from occadj.brokers.sections import Section
from occadj.brokers.shares import ShareHolding
from occadj.brokers.short_words import Where, short_words
from occadj.errors import excerpt
from occadj.files.cells import CellError, cell_at, key_of, readings_of_number
from occadj.findings import Finding
from occadj.money import exactly
from occadj.patterns import Pattern
from occadj.symbols.options import Option
from occadj.symbols.roots import looks_adjusted, standard_contract

# A broker may show the last trade, and value the position at the mark.
_TOLERANCE = Decimal("0.25")
_TOLERANCE_DOLLARS = Decimal("0.15")
# An odd split raises the multiplier of an adjusted root, which few exports state.
_LARGEST_FACTOR = 5


LOTS = ("lot", "taxlot", "openlot", "lots")
PARTS_AND_SUMS = frozenset((*LOTS, "total", "subtotal", "closedlot"))
_SHORT_WORDS = short_words(Where.OTHER_COLUMN)
_TOTALS = ("total", "totals", "subtotal", "sub-total", "grand total", "account total", "all accounts")
_TOTAL_WORDS = (*_TOTALS, *(f"{word}:" for word in _TOTALS))
_OPTION_WORDS = ("call", "put", "option", "equity option", "opt")
_ADJUSTED_WORDS = ("adj", "adjusted", "non-standard", "nonstandard", "non standard", "ns")
# Words that matter in any column, in each usual case, so that one look at a row finds them.
_WATCHED = frozenset(
    case(word)
    for word in (*_SHORT_WORDS, *_TOTAL_WORDS, *_ADJUSTED_WORDS)
    for case in (str, str.upper, str.title, str.capitalize)
)
# Long and Short are also how long a lot was held, and S may be anyone's initial or account.
_NOT_A_SIDE = Pattern(
    r"term | period | gain | tax | acc(?:oun)?t | rating | analyst | recommend | opinion | signal"
)
_NOT_ZERO = Pattern(r"[1-9]")
_THOUSANDS = Pattern(r"\d{3}(?:\.0+)?")


class Holding(NamedTuple):
    """One option position. `contracts` is negative for a short position.

    `multiplier`, `day`, `deliverable` and `opened` are what the file itself gives. With `root_hidden`, the
    option's root is only its underlying's ticker, beside a sign of adjustment. `findings` say why the row
    needs review. `header` and `cells` are the file's own columns, and `written` those that name the option.
    """

    line: int
    option: Option
    contracts: int
    multiplier: Decimal | None = None
    account: str | None = None
    day: datetime.date | None = None
    deliverable: str | None = None
    root_hidden: bool = False
    findings: tuple[Finding, ...] = ()
    header: tuple[str, ...] = ()
    cells: Sequence[str] = ()
    opened: datetime.date | None = None
    written: str = ""


class HoldingReader:
    """Reads the rows of one section as holdings."""

    def __init__(self, export: Export, section: Section, contracts: ContractReader) -> None:
        self._export, self._section, self._contracts = export, section, contracts
        self._quantities = QuantityReader(section, export.has_decimal_point)
        self._group_line = 0
        self._width = len(section.header)
        self._account = section.column(Role.ACCOUNT)
        self._day = section.column(Role.REPORT_DAY)
        self._opened = section.column(Role.LOT_DAY)
        self._days: dict[str, datetime.date | None] = {}
        self._notes = section.columns(Role.NOTE)
        self._free_text = {*self._notes, *section.columns(Role.ACCOUNT)}
        self._price, self._value = section.column(Role.PRICE), section.column(Role.VALUE)
        self._credits = section.columns(Role.CREDIT)
        self._strikes = [index for index, key in enumerate(section.keys) if "strike" in key]
        self._claimed = self._contracts.columns | self._quantities.columns

    def read(self, line: int, cells: list[str]) -> Holding | Strategy | None:
        """The row's holding or strategy; None for a total or another kind of security.

        Raises CellError for a row that cannot be read, and TradeHistoryFound or UnknownSide where the whole
        file must be refused.
        """
        contract = self._contracts.read(cells)
        if not isinstance(contract, RowContract):
            return self._without_contract(contract, line, cells)
        if len(cells) > self._width:
            self._refuse_shifted(contract.option, cells)
        option, multiplier, deliverable, hidden, findings, verb, written = contract
        count = self._quantities.contracts(cells)
        if self._notes or not _WATCHED.isdisjoint(cells):
            words = {index: cell.lower() for index, cell in enumerate(cells) if index not in self._claimed}
            if totals := {index for index, word in words.items() if word in _TOTAL_WORDS}:
                if self._account in totals or not any(cells[: min(totals)]):
                    return None
                findings = (*findings, disagreement("The row says Total, so it may sum up other rows."))
            hidden = hidden or (not looks_adjusted(option.root) and self._is_marked_adjusted(words))
            if count > 0:
                self._refuse_stray_side(words, cells)
        if self._credits and count > 0:
            self._refuse_credit(cells)
        if verb:
            findings += self._check_verb(verb, count, cells)
        if self._value is not None:
            price = "" if self._price is None else cells[self._price]
            if finding := _check_market_value(contract, count, price, cells[self._value]):
                findings = (*findings, finding)
        section = self._section
        account = self._account_of(cells)
        day = section.day if self._day is None else self._day_of(cells[self._day]) or section.day
        fields = line, option, count, multiplier, account, day, deliverable, hidden, findings, section.header
        opened = None if self._opened is None else self._day_of(cells[self._opened])
        # Faster than Holding(...), which counts in a file of 100,000 rows.
        return tuple.__new__(Holding, (*fields, cells, opened, written))

    def shares(self, line: int, cells: list[str]) -> ShareHolding | None:
        """The shares of a row in which `read` found no option. None for a total, a heading or a bond."""
        section = self._section
        details = {key_of(cells[index]) for index in section.columns(Role.DETAIL)} & PARTS_AND_SUMS
        is_sum = details.difference(LOTS) or any(cell.lower() in _TOTAL_WORDS for cell in cells)
        if is_sum or line == self._group_line or self._contracts.is_lookalike(cells):
            return None
        named = (cells[index] for index in section.columns(Role.UNDERLYING, Role.SYMBOL))
        symbol = self._contracts.group or next(filter(None, named), "")
        opened = None if self._opened is None else self._day_of(cells[self._opened])
        count = self._quantities.shares(cells)
        is_lot = bool(details or opened)
        return ShareHolding(symbol, count, self._account_of(cells), line, section.header, is_lot)

    def _account_of(self, cells: list[str]) -> str | None:
        return (self._account is not None and cells[self._account]) or self._section.account

    def _without_contract(
        self, reading: Strategy | CellError | None, line: int, cells: list[str]
    ) -> Strategy | None:
        """Handle a row that names no single option: raise its error, or return its strategy if any."""
        self._quantities.refuse_trades(cells)
        if isinstance(reading, CellError):
            # A sum of the strike column does not make a total an option.
            if next(filter(None, cells)).lower() in _TOTAL_WORDS:
                return None
            raise reading.with_traceback(None)
        if reading is None and self._section.layout.grouped and self._heads_group(line, cells):
            self._group_line = line
            self._contracts.begin_group(cells)
        elif reading is None and not self._contracts.is_lookalike(cells):
            self._refuse_stray_option(cells)
        return reading

    def _heads_group(self, line: int, cells: list[str]) -> bool:
        """Whether a row gives the ticker of those below. It may count the shares, as the next row does."""
        is_ticker = all(" " not in cells[index] for index in self._section.columns(Role.SYMBOL))
        return not cell_at(cells, self._section.quantity) or (is_ticker and line > self._group_line + 1)

    def _refuse_stray_option(self, cells: list[str]) -> None:
        """Raise if a column of unknown name shows an option."""
        for index, cell in enumerate(cells):
            is_a_term = cell.lower() in _OPTION_WORDS or (index in self._strikes and _NOT_ZERO.search(cell))
            is_sign = shows_option(cell) or (is_a_term and index not in self._claimed)
            if is_sign and index not in self._free_text and not any(map(TOTAL_LABEL.search, cells)):
                way_out = "Name the columns Symbol, or Root, Expiry, Strike and Put/Call."
                raise CellError(f"{excerpt(cell)} shows an option that cannot be read. {way_out}", "stray")

    def _check_verb(self, verb: str, count: int, cells: list[str]) -> tuple[Finding, ...]:
        """Flag a long row whose description says it was sold; raise if the row is a trade."""
        if TRADING.match(verb) and self._quantities.is_event(cells):
            raise TradeHistoryFound(f"a description that opens with {excerpt(verb)}")
        if count > 0 and verb in short_words(Where.DESCRIPTION):
            return (disagreement(f"The quantity is long, but the description says {excerpt(verb)}."),)
        return ()

    def _refuse_shifted(self, option: Option, cells: list[str]) -> None:
        """Raise if the cells have shifted right, as when an unquoted 1,000 makes two."""
        after = cell_at(cells, (self._section.quantity or 0) + 1)
        if any(cells[self._width :]) and (self._width == 2 or _THOUSANDS.fullmatch(after)):
            why = "has more cells than the header. Put a quantity with a comma in quotes."
            raise CellError(f"the row of {option.osi} {why}", "shifted")

    def _is_marked_adjusted(self, words: dict[int, str]) -> bool:
        noted = any(ADJUSTED.search(words[index]) for index in self._notes)
        return noted or any(
            word in _ADJUSTED_WORDS for index, word in words.items() if index != self._account
        )

    def _refuse_stray_side(self, words: dict[int, str], cells: list[str]) -> None:
        """Raise if a long row has a word for short in a column that is not read as the side."""
        for index, word in words.items():
            if word in _SHORT_WORDS and not _NOT_A_SIDE.search(cell_at(self._section.keys, index)):
                raise self._quantities.unknown_side(index, cells)

    def _refuse_credit(self, cells: list[str]) -> None:
        """Raise if a row that is long only by default has a premium received, as writers do."""
        for index in self._credits:
            if _NOT_ZERO.search(cells[index]) and not self._quantities.says_long(cells):
                raise self._quantities.unknown_side(index, cells)

    def _day_of(self, cell: str) -> datetime.date | None:
        if cell not in self._days:
            days = self._export.days(self._section, cell)
            self._days[cell] = days[0] if len(days) == 1 else None
        return self._days[cell]


def _check_market_value(contract: RowContract, count: int, price: str, value: str) -> Finding | None:
    """A finding if the market value does not fit quantity times price.

    A short position's value may come without its sign.
    """
    if contract.multiplier in (None, 100) and _is_plainly_right(count, price, value):
        return None
    try:
        prices, values = (
            [each for each in readings_of_number(cell) if each is not None] for cell in (price, value)
        )
    except CellError:
        return None
    if count > 0 and values and values[0] < 0:
        return disagreement(f"The quantity is long, but the market value {excerpt(value)} is a short's.")
    pairs = [(abs(each), abs(total)) for each in prices for total in values if each and total]
    if not (count and pairs) or any(_fits(contract, abs(count), *pair) for pair in pairs):
        return None
    return disagreement(
        f"The market value {excerpt(value)} does not fit {count} contracts at {excerpt(price)}, "
        "so the quantity or the size of the contract may be another."
    )


def _is_plainly_right(count: int, price: str, value: str) -> bool:
    """Whether the value is quantity times price times 100: a quick test that spares the exact one."""
    try:
        total = float(value.replace("$", "").replace(",", "").replace("(", "-").rstrip(")"))
        return abs(count * 100 * float(price.lstrip("$")) - total) < 1
    except ValueError:
        return False


@exactly
def _fits(contract: RowContract, count: int, price: Decimal, value: Decimal) -> bool:
    """Whether the value fits the price, within tolerance, for some plausible contract size."""
    root = contract.option.root
    # The price may be for a whole contract. With round lots, the quantity may as well be in shares.
    if count % 100 and abs(value / count - price) <= price * _TOLERANCE:
        return True
    each = value / count / (contract.multiplier or standard_contract(root).multiplier)
    tolerance = max(price * _TOLERANCE, _TOLERANCE_DOLLARS)
    size_is_open = contract.multiplier is None and (looks_adjusted(root) or contract.root_hidden)
    return price - tolerance <= each <= (price * _LARGEST_FACTOR if size_is_open else price) + tolerance
