"""Work out which option a row names: from its symbol, its description, or separate columns."""

import datetime
from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from occadj.brokers.columns import Role
from occadj.brokers.descriptions import (
    ADJUSTED,
    STRATEGY,
    ExpirationMonth,
    OptionFields,
    Strategy,
    fields_in,
    parse_symbol,
    shows_option,
    strategy_in,
    without_adjustment_marks,
)
from occadj.brokers.exports import Export
from occadj.brokers.sections import Section
from occadj.brokers.short_words import Where, short_words
from occadj.caches import BoundedCache
from occadj.errors import excerpt
from occadj.files.cells import BLANKS, CellError, ambiguous_date_message, is_yes, readings_of_number
from occadj.findings import OTHER_CURRENCY, ROW_DISAGREES, STRIKE_PRESUMED, Finding
from occadj.money import HUNDRED, rounded
from occadj.patterns import Pattern
from occadj.symbols.options import Option, is_strike, parse_root
from occadj.symbols.roots import INDEX_OF_ROOT, looks_adjusted, standard_contract
from occadj.symbols.tickers import compact_ticker, without_market

_ROLES = (
    *(
        Role.ROOT,
        Role.UNDERLYING,
        Role.EXPIRATION,
        Role.EXPIRATION_PARTS,
        Role.DAYS_TO_EXPIRATION,
        Role.STRIKE,
    ),
    *(Role.RIGHT, Role.MAY_HOLD_RIGHT, Role.KIND, Role.MULTIPLIER, Role.SIZE, Role.DELIVERABLE),
    *(Role.ADJUSTED, Role.CURRENCY),
)
_STRIKE_AND_RIGHT = Pattern(r"(?i) (?P<strike>\$?[\d.,]{1,10}) \ ? (?P<right>C|P|CALL|PUT)")
US_DOLLARS = ("USD", "$", "US$", "US", "US DOLLAR", "US DOLLARS", "840")
_RIGHTS = {"c": "call", "p": "put"}
_SHORT_BEFORE_RIGHT = "|".join(word.replace(" ", r"\W") for word in short_words(Where.BEFORE_RIGHT))
_RIGHT_WORD = Pattern(rf"""(?i)
    (?: (?: long | {_SHORT_BEFORE_RIGHT} | equity | index | option ) \W{{1,3}} )?
    (?P<right>call|put)s? (?:\ options?)?
""")
_OPTION_KIND = Pattern(r"(?i) option | ^(?:opt|optn|op|fop|fsfop)$")
_FUTURES_KIND = Pattern(r"(?i) fut | ^(?:fop|fsfop)$")
_LOOKALIKE_KIND = Pattern(
    r"(?i) war | warrants? | rights? | bonds? | fixed\ income | iopt | structured\ products?"
)
_FRIDAY = 4
_EMPTY = BLANKS | {"0", "0.0", "0.00", "$0.00", "0,00", "0.000", "0.0000", "unknown"}


TOTAL_LABEL = Pattern(r"(?i) ^ (?:sub-?\ ?|grand\ |overall\ |account\ )? totals? \b | \ (?:sub)?totals?:? $")
_WHOLE_STRIKE = Pattern(r"(?i) \d[CP]\d{1,7}$")
_CLASS_GAP = Pattern(r"[ -](?=[A-Za-z]$)")
_FUTURE = Pattern(r"\.?/[A-Za-z\d]")
_HUNDRED_SHARES = Pattern(
    r"(?i) standard | 100 (?:\.0+)? (?:\ (?:shares|shs))? (?:\ of)? (?:\ (?P<ticker>[\w.]+))?"
)


class RowContract(NamedTuple):
    """The option that a row names, with what the row says of its terms.

    With `root_hidden`, the option is adjusted but the row gives only its underlying's ticker. `verb` is a
    word such as "sold" or "short" that opens a description. `written` is the cells that name the option.
    """

    option: Option
    multiplier: Decimal | None = None
    deliverable: str | None = None
    root_hidden: bool = False
    findings: tuple[Finding, ...] = ()
    verb: str | None = None
    written: str = ""


_RowReading = RowContract | Strategy | CellError | None


class ContractReader:
    """Identifies the option in each row of the sections that share a header, and caches the result."""

    def __init__(self, export: Export, section: Section) -> None:
        self._export, self._section = export, section
        self._symbols = section.columns(Role.SYMBOL)
        self._texts = self._symbols + section.columns(Role.DESCRIPTION)
        self._terms = _TermColumns(export, section)
        self.columns = {*self._texts, *self._terms.columns}
        self._key: Callable[[Sequence[str]], Hashable] = itemgetter(*self.columns)
        self._known: BoundedCache[Hashable, _RowReading] = BoundedCache()
        self.group = ""
        self.is_lookalike = self._terms.is_lookalike

    def read(self, cells: Sequence[str]) -> _RowReading:
        """The row's contract, strategy or error (returned, not raised); None if it shows no option."""
        key = self._key(cells)
        try:
            return self._known[key]
        except KeyError:
            pass
        try:
            return self._known.keep(key, self._lone_symbol(cells) or self._identify(cells))
        except CellError as error:
            return self._known.keep(key, error.with_traceback(None))

    def begin_group(self, cells: Sequence[str]) -> None:
        """Take the ticker in this row as the underlying of the options that follow."""
        self.group = cells[self._texts[0]] if self._texts else ""
        self._known.clear()

    def _lone_symbol(self, cells: Sequence[str]) -> RowContract | None:
        """The contract of a plain list's only symbol column, which needs no cross-check."""
        is_alone = len(self.columns) == len(self._texts) == 1 and self._section.is_plain
        option = parse_symbol(cells[self._texts[0]], thousandths=False) if is_alone else None
        return option and RowContract(option, written=cells[self._texts[0]])

    def _identify(self, cells: Sequence[str]) -> RowContract | Strategy | None:
        """Merge the symbol, description and term columns into one contract, or raise CellError."""
        texts = [cells[index] for index in self._texts if _is_filled(cells[index])]
        symbols = [cells[index] for index in self._symbols if _is_filled(cells[index])]
        sources = self._fields_by_source(texts, cells)
        complete = [fields for fields in sources[:-1] if fields.option]
        if strategy := strategy_in(texts, complete, self._section.layout.thousandths):
            return strategy
        underlyings = [*self._terms.cells(cells, Role.UNDERLYING), self.group]
        labels = [*texts, *underlyings, *self._terms.cells(cells, Role.ROOT)]
        if not complete and (self._terms.is_lookalike(cells) or _is_total(labels, sources[-1])):
            return None
        if not complete:
            _refuse_formula(texts)
        sources = complete + sources
        fields = _merged(sources, _roots_in(symbols[:2]), _roots_in(underlyings))
        if not (fields.right or self._terms.shows_option(cells) or any(map(shows_option, texts))):
            return None
        if self._terms.is_on_futures(cells) or any(map(_FUTURE.match, (*symbols, *underlyings))):
            why = "is an option on futures, which OCC's memos do not adjust. Value it elsewhere."
            raise CellError(f"{excerpt(next(iter(texts), ''))} {why}", "futures")
        # A symbol that cannot be read may hold a root that the other cells leave out.
        for text, said in zip(symbols, sources[len(complete) :], strict=False):
            if said.right is None and shows_option(text) and not looks_adjusted(fields.root or "?"):
                raise unreadable_symbol(text)
        if fields.option is None:
            kinds = " ".join(self._terms.cells(cells, Role.KIND)).lower()
            if fields.root and STRATEGY.search(kinds):
                return Strategy(fields.root, fields.root, fields.strike if "straddle" in kinds else None)
            raise _incomplete(texts, fields, sources[-1])
        return self._contract(fields.option, fields, sources, cells)

    def _fields_by_source(self, texts: list[str], cells: Sequence[str]) -> list[OptionFields]:
        """What each text says, and last what the term columns say.

        Another source's strike tells whether `C95000` in a symbol is 95 or 95,000.
        """
        thousandths = self._section.layout.thousandths
        sources = [fields_in(text, thousandths) for text in texts]
        sources.append(
            self._terms.read(cells, next((fields for fields in sources if fields.option), OptionFields()))
        )
        if month := next((fields.month for fields in sources if fields.month), None):
            sources[-1] = sources[-1]._replace(
                expiration=sources[-1].expiration or self._terms.day_in(month, cells)
            )
        strikes = {fields.strike for fields in sources}
        for index, text in enumerate(texts):
            other = fields_in(text, not thousandths) if _WHOLE_STRIKE.search(text) else OptionFields()
            if other.strike and other.strike in strikes:
                sources[index] = other
        return sources

    def _contract(
        self, option: Option, fields: OptionFields, sources: list[OptionFields], cells: Sequence[str]
    ) -> RowContract:
        findings = list(dict.fromkeys(_cross_check(option, sources)))
        for currency in self._terms.cells(cells, Role.CURRENCY)[:1]:
            if currency.upper() not in US_DOLLARS:
                findings.append(OTHER_CURRENCY(currency=excerpt(currency)))
        for kind in filter(STRATEGY.search, self._terms.cells(cells, Role.KIND)):
            if "covered" not in kind.lower():
                findings.append(
                    disagreement(f"The row is of the type {excerpt(kind)}, so it may sum up others.")
                )
        adjusted = fields.adjusted
        if self._section.layout.symbol_section:
            listed = self._export.with_osi_root(self._section, option)
            option, adjusted = listed or option, adjusted or listed is None
        plain = _HUNDRED_SHARES.fullmatch(fields.deliverable or "")
        deliverable = None if plain and plain["ticker"] in (None, option.root) else fields.deliverable
        odd_size = fields.multiplier not in (None, standard_contract(option.root).multiplier)
        signs = adjusted or deliverable or (odd_size and not sources[0].option)
        hidden = bool(signs) and not looks_adjusted(option.root)
        return RowContract(
            option,
            multiplier=fields.multiplier,
            deliverable=deliverable,
            root_hidden=hidden,
            findings=tuple(findings),
            verb=fields.verb,
            written=" ".join(cells[index] for index in (*self._texts, *self._section.columns(Role.STRIKE))),
        )


def disagreement(what: str) -> Finding:
    """The finding for a row that contradicts itself or another row."""
    return ROW_DISAGREES(what=what)


def unreadable_symbol(text: str) -> CellError:
    """The error for a cell that should be an option symbol and cannot be read."""
    why = "is not an option symbol that can be read. Write it as WCC1210115C00095000."
    return CellError(f"{excerpt(text)} {why}", "symbol")


class _TermColumns:
    """Reads the columns that each hold one term of an option: root, expiration, strike and so on."""

    def __init__(self, export: Export, section: Section) -> None:
        self._export, self._section = export, section
        self._of_role = {role: section.columns(role) for role in _ROLES}
        self.columns = sorted({index for indexes in self._of_role.values() for index in indexes})

    def cells(self, cells: Sequence[str], role: Role) -> list[str]:
        """The row's cells in a role, without the blank ones."""
        return [cells[index] for index in self._of_role[role] if cells[index].lower() not in _EMPTY]

    def read(self, cells: Sequence[str], hint: OptionFields) -> OptionFields:
        """What the term columns say. `hint`, from the symbol, settles an ambiguous cell."""
        sizes = [_number(cell) for cell in self.cells(cells, Role.SIZE)]
        flagged = any(
            is_yes(cell) or ADJUSTED.search(f" {cell}") for cell in self.cells(cells, Role.ADJUSTED)
        )
        marked = any(ADJUSTED.search(f" {cell}") for cell in self.cells(cells, Role.KIND))
        roots = [parse_root(cell) for cell in self.cells(cells, Role.ROOT)]
        has_odd_size = not {None, HUNDRED}.issuperset(sizes)
        is_adjusted = flagged or marked or None in roots or has_odd_size
        return OptionFields(
            root=next(iter(roots), None),
            expiration=self._expiration(cells, hint.expiration),
            right=self._right(cells),
            strike=self._strike(cells, hint.strike),
            multiplier=next(map(_number, self.cells(cells, Role.MULTIPLIER)), None),
            deliverable=next(iter(self.cells(cells, Role.DELIVERABLE)), None),
            adjusted=is_adjusted,
        )

    def shows_option(self, cells: Sequence[str]) -> bool:
        """Whether the term columns mark the row as an option."""
        kinds = self.cells(cells, Role.KIND)
        if self.cells(cells, Role.STRIKE) or self._right(cells) or any(map(_OPTION_KIND.search, kinds)):
            return True
        # Futures and bonds end too.
        sizes = [_number(cell) for cell in self.cells(cells, Role.MULTIPLIER)]
        return bool(self.cells(cells, Role.EXPIRATION)) and HUNDRED in sizes and not self.is_on_futures(cells)

    def day_in(self, month: ExpirationMonth, cells: Sequence[str]) -> datetime.date | None:
        """The expiration of a series that is named by its month, if the days that are left confirm it."""
        days = next(iter(self.cells(cells, Role.DAYS_TO_EXPIRATION)), "0")  # `cells` leaves out a zero.
        if self._section.day is None or not (days.isdecimal() and len(days) < 5):
            return None
        return month.expiration_near(self._section.day + datetime.timedelta(int(days)))

    def is_lookalike(self, cells: Sequence[str]) -> bool:
        """Whether the row only resembles an option: a warrant has a strike, and a bond a call date."""
        return any(map(_LOOKALIKE_KIND.fullmatch, self.cells(cells, Role.KIND)))

    def is_on_futures(self, cells: Sequence[str]) -> bool:
        """Whether the security type is a future or an option on one."""
        return any(map(_FUTURES_KIND.search, self.cells(cells, Role.KIND)))

    def _right(self, cells: Sequence[str]) -> str | None:
        """Call or put, if a column says so.

        A lone C among the kinds may be cash, unless there is a strike.
        """
        kinds = self.cells(cells, Role.KIND)
        lettered = self.cells(cells, Role.RIGHT) + (kinds if self.cells(cells, Role.STRIKE) else [])
        strikes = map(_STRIKE_AND_RIGHT.fullmatch, self.cells(cells, Role.STRIKE))
        lettered += [found["right"] for found in strikes if found]
        for cell in (*lettered, *kinds, *self.cells(cells, Role.MAY_HOLD_RIGHT)):
            if found := _RIGHT_WORD.fullmatch(cell):
                return found["right"].lower()
        return next((_RIGHTS[cell.lower()] for cell in lettered if cell.lower() in _RIGHTS), None)

    def _strike(self, cells: Sequence[str], hint: Decimal | None) -> Decimal | None:
        cell = next(iter(self.cells(cells, Role.STRIKE)), "")
        if found := _STRIKE_AND_RIGHT.fullmatch(cell):
            cell = found["strike"]
        osi_digits = len(cell) == 8 and cell.isdigit()
        readings = (Decimal(f"{cell}E-3"),) if osi_digits else readings_of_number(cell)
        values = list(dict.fromkeys(value for value in readings if value))
        # A spreadsheet that shows whole dollars saves 162.50 as 163.
        shown = hint and "." not in cell and rounded(hint, 0) in values
        if hint and (shown or hint in values or hint * 1000 in values):
            return hint
        values = list(filter(is_strike, values))
        if len(values) > 1 and not self._export.has_decimal_point:
            raise CellError(
                f"the strike {excerpt(cell)} could be {values[0]} or {values[1]}. "
                "Write it without separators.",
                "either strike",
            )
        return next(iter(values), None)

    def _expiration(self, cells: Sequence[str], hint: datetime.date | None) -> datetime.date | None:
        whole = self.cells(cells, Role.EXPIRATION)
        cell = whole[0] if whole else "-".join(self.cells(cells, Role.EXPIRATION_PARTS))
        cell = f"20{cell}" if len(cell) == 6 and cell.isdigit() else cell
        days = [day for day in self._export.days(self._section, cell) if 2000 <= day.year < 2100]
        if hint in days:
            return hint
        if len(days) < 2 or hint:
            return next(iter(days), None)
        # Most options expire on a Friday, none on a Sunday, and most files put the month first.
        month_first, day_first = (day.weekday() for day in days)
        if month_first == _FRIDAY != day_first:
            return days[0]
        if day_first == _FRIDAY < month_first:
            return days[1]
        raise CellError(f"{ambiguous_date_message(cell)} Write it as YYYY-MM-DD.", "either expiration")


def _merged(
    sources: Sequence[OptionFields], tickers: Sequence[str], underlyings: Sequence[str]
) -> OptionFields:
    """Merge the sources, taking each field from the first that has it.

    An adjusted root outranks a ticker, which may only be the underlying's.
    """
    fields = OptionFields(*(next(filter(None, values), values[0]) for values in zip(*sources, strict=True)))
    roots = [*filter(None, (each.root for each in sources)), *tickers]
    first = next(iter((*roots, *underlyings)), None)
    first = next((each for each in (*tickers, *underlyings) if first and _is_company(first, each)), first)
    adjusted_roots = [root for root in underlyings if root[:-1] == first]
    return fields._replace(root=next(filter(_is_adjusted_root, (*roots, *adjusted_roots)), first))


def _is_company(word: str, ticker: str) -> bool:
    """Whether a word is the company's name for a ticker, as APPLE for AAPL or FORD for F."""
    is_name = word.isalpha() and len(word) > max(len(ticker), 3) and word not in INDEX_OF_ROOT
    return is_name and word[0] == ticker[0] and word[:-1] != ticker


def _is_adjusted_root(root: str) -> bool:
    return looks_adjusted(root) and not root[-2].isdigit()


def _cross_check(option: Option, sources: Sequence[OptionFields]) -> Iterator[Finding]:
    """Yield a finding for each lesser difference between a row's sources.

    Raises CellError where they name two different contracts, since either could be the wrong one.
    """
    for fields in sources:
        if fields.root and not (
            _roots_agree(fields.root, option.root) or _is_company(fields.root, option.root)
        ):
            raise _conflict("roots", option.root, fields.root)
        if fields.right not in (None, option.right):
            raise _conflict("rights", option.right, fields.right)
        if fields.strike not in (None, option.strike):
            raise _conflict("strikes", option.strike, fields.strike)
        # Until 2015, a symbol carried the Saturday after the last day of trading.
        if fields.expiration and option.expiration and abs((fields.expiration - option.expiration).days) > 1:
            yield disagreement(f"The row gives two expirations, {option.expiration} and {fields.expiration}.")
    complete = [fields.root for fields in sources if fields.option]
    if complete and complete[0] != option.root and option.root in complete:
        yield disagreement(f"The row gives two roots, {complete[0]} and {option.root}.")
    multipliers = sorted({fields.multiplier for fields in sources if fields.multiplier})
    if len(multipliers) > 1:
        yield disagreement(f"The row gives two multipliers, {multipliers[0]} and {multipliers[1]}.")
    if {fields.presumed for fields in sources if fields.strike} == {True}:
        yield STRIKE_PRESUMED(strike=option.strike)


def _roots_agree(other: str, root: str) -> bool:
    """Whether `other` is the root or its underlying, which descriptions often give: WCC for WCC1."""
    if looks_adjusted(other) or looks_adjusted(root):
        return other == root or not looks_adjusted(other)
    return compact_ticker(standard_contract(other).ticker) == compact_ticker(standard_contract(root).ticker)


def _conflict(what: str, one: object, other: object) -> CellError:
    return CellError(f"the row gives two {what}, {one} and {other}. Correct one of them.", what)


def _number(cell: str) -> Decimal | None:
    point, comma = readings_of_number(cell.lower().removeprefix("x").removesuffix("x"))
    return comma if comma == HUNDRED else point or comma or None


def _is_filled(text: str) -> bool:
    """Whether a cell has content. NA and NAN are tickers, and #N/A is a formula that failed."""
    return bool(text.strip("-")) and text.lower() != "n/a"


def _roots_in(texts: Sequence[str]) -> list[str]:
    bare = (
        _CLASS_GAP.sub(".", without_market(without_adjustment_marks(text)).lstrip("$^.")) for text in texts
    )
    return [root for text in bare if text.lower() not in ("call", "put") and (root := parse_root(text))]


def _is_total(texts: list[str], columns: OptionFields) -> bool:
    return any(map(TOTAL_LABEL.search, texts)) and not (columns.strike and columns.right)


def _refuse_formula(texts: list[str]) -> None:
    if texts and texts[0].startswith(("=", "#")) and texts[0][1:2].strip():
        raise CellError(
            f"the symbol {excerpt(texts[0])} is a formula without a value. "
            "Let the spreadsheet compute and save it, or type the symbol as text.",
            "formula",
        )


def _incomplete(texts: list[str], fields: OptionFields, columns: OptionFields) -> CellError:
    text = next(filter(shows_option, texts), next(iter(texts), fields.root or ""))
    if not (columns.strike or columns.expiration or fields.right):
        return unreadable_symbol(text)
    parts = {"expiration": fields.expiration, "call or put": fields.right, "root": fields.root}
    what = next((name for name, value in parts.items() if not value), "strike")
    return CellError(f"the option {excerpt(text)} has no {what} that can be read. Fill it in.", what)
