"""Work out which option a row names: from its symbol, its description, or separate columns."""

import datetime
from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from occadj.brokers import names
from occadj.brokers.descriptions import (
    ADJUSTED,
    STRATEGY,
    Facts,
    Strategy,
    facts_in,
    shows_option,
    spelt_option,
    strategy_in,
    without_marks,
)
from occadj.brokers.exports import Export
from occadj.brokers.sections import Section
from occadj.errors import excerpt
from occadj.files.cells import BLANKS, CellError, either_day, is_yes, readings_of_number
from occadj.findings import OTHER_CURRENCY, ROW_DISAGREES, STRIKE_PRESUMED, Finding
from occadj.money import HUNDRED
from occadj.patterns import Pattern
from occadj.symbols.options import Option, is_strike, parse_root
from occadj.symbols.roots import INDEX_OF_ROOT, looks_adjusted, standard_contract
from occadj.symbols.tickers import compact_ticker, without_market

_MAY_HOLD_RIGHT = ("side", "positiontype", "option", "contract")
_ROLES = (
    *(names.ROOT, names.UNDERLYING, names.EXPIRATION, names.EXPIRATION_PARTS, names.STRIKE, names.RIGHT),
    *(names.KIND, names.MULTIPLIER, names.SIZE, names.DELIVERABLE, names.ADJUSTED, names.CURRENCY),
    _MAY_HOLD_RIGHT,
)
_RIGHTS = {"c": "call", "p": "put"}
_RIGHT_WORD = Pattern(r"""(?i)
    (?: (?:long|short|naked|cash\Wsecured|equity|index|option) \W{1,3} )?
    (?P<right>call|put)s? (?:\ options?)?
""")
_OPTION_KIND = Pattern(r"(?i) option | ^(?:opt|optn|op|fop|fsfop)$")
_FUTURES_KIND = Pattern(r"(?i) fut | ^(?:fop|fsfop)$")
_LOOKALIKE_KIND = Pattern(
    r"(?i) war | warrants? | rights? | bonds? | fixed\ income | iopt | structured\ products?"
)
_FRIDAY = 4
_EMPTY = BLANKS | {"0", "0.0", "0.00", "$0.00", "0,00", "0.000", "0.0000", "unknown"}


_REMEMBERED = 50_000
TOTAL = Pattern(r"(?i) ^ (?:sub-?\ ?|grand\ |overall\ |account\ )? totals? \b | \ (?:sub)?totals?:? $")
_WHOLE_STRIKE = Pattern(r"(?i) \d[CP]\d{1,7}$")
_CLASS_GAP = Pattern(r"[ -](?=[A-Za-z]$)")
_FUTURE = Pattern(r"\.?/[A-Za-z\d]")
_HUNDRED_SHARES = Pattern(
    r"(?i) standard | 100 (?:\.0+)? (?:\ (?:shares|shs))? (?:\ of)? (?:\ (?P<ticker>[\w.]+))?"
)


class Contract(NamedTuple):
    """`verb` is a word such as "sold" or "short" that opens a description."""

    option: Option
    multiplier: Decimal | None
    deliverable: str | None
    root_hidden: bool
    findings: tuple[Finding, ...]
    verb: str | None


Reading = Contract | Strategy | CellError | None


class Contracts:
    """The reader for the sections with one header. It remembers the cells that name each option."""

    def __init__(self, export: Export, section: Section) -> None:
        self._export, self._section = export, section
        self._symbols = section.columns(names.SYMBOL)
        self._texts = self._symbols + section.columns(names.DESCRIPTION)
        self._terms = TermColumns(export, section)
        self.columns = {*self._texts, *self._terms.columns}
        self._key: Callable[[Sequence[str]], Hashable] = itemgetter(*self.columns)
        self._known: dict[Hashable, Reading] = {}
        self._group = ""
        self.is_lookalike = self._terms.is_lookalike

    def read(self, cells: Sequence[str]) -> Reading:
        """None where these cells show no sign of an option."""
        key = self._key(cells)
        try:
            return self._known[key]
        except KeyError:
            if len(self._known) >= _REMEMBERED:
                self._known.clear()
        try:
            self._known[key] = self._lone_symbol(cells) or self._identify(cells)
        except CellError as error:
            self._known[key] = error.with_traceback(None)
        return self._known[key]

    def begin_group(self, cells: Sequence[str]) -> None:
        """The options that follow are on the ticker in this row."""
        self._group = cells[self._texts[0]] if self._texts else ""
        self._known.clear()

    def _lone_symbol(self, cells: Sequence[str]) -> Contract | None:
        """In a plain list there is nothing to compare a symbol with."""
        is_alone = len(self.columns) == len(self._texts) == 1 and self._section.is_plain
        option = spelt_option(cells[self._texts[0]], thousandths=False) if is_alone else None
        return option and Contract(option, None, None, False, (), None)

    def _identify(self, cells: Sequence[str]) -> Contract | Strategy | None:
        texts = [cells[index] for index in self._texts if _is_filled(cells[index])]
        symbols = [cells[index] for index in self._symbols if _is_filled(cells[index])]
        stated = self._statements(texts, cells)
        spelt = [facts for facts in stated[:-1] if facts.option]
        if strategy := strategy_in(texts, spelt, self._section.layout.thousandths):
            return strategy
        underlyings = [*self._terms.cells(cells, names.UNDERLYING), self._group]
        labels = [*texts, *underlyings, *self._terms.cells(cells, names.ROOT)]
        if not spelt and (self._terms.is_lookalike(cells) or _is_total(labels, stated[-1])):
            return None
        if not spelt:
            _refuse_formula(texts)
        stated = spelt + stated
        facts = joined(stated, _roots_in(symbols[:2]), _roots_in(underlyings))
        if not (facts.right or self._terms.shows_option(cells) or any(map(shows_option, texts))):
            return None
        if self._terms.is_on_futures(cells) or any(map(_FUTURE.match, (*symbols, *underlyings))):
            why = "is an option on futures, which OCC's memos do not adjust. Value it elsewhere."
            raise CellError(f"{excerpt(next(iter(texts), ''))} {why}", "futures")
        # A symbol that cannot be read may hold a root that the other cells leave out.
        for text, said in zip(symbols, stated[len(spelt) :], strict=False):
            if said.right is None and shows_option(text) and not looks_adjusted(facts.root or "?"):
                raise unreadable(text)
        if facts.option is None:
            kinds = " ".join(self._terms.cells(cells, names.KIND)).lower()
            if facts.root and STRATEGY.search(kinds):
                return Strategy(facts.root, facts.root, facts.strike if "straddle" in kinds else None)
            raise _incomplete(texts, facts, stated[-1])
        return self._contract(facts.option, facts, stated, cells)

    def _statements(self, texts: list[str], cells: Sequence[str]) -> list[Facts]:
        """What each text says, and last what the other columns say. They tell 95 from 95000 in a symbol."""
        thousandths = self._section.layout.thousandths
        stated = [facts_in(text, thousandths) for text in texts]
        stated.append(self._terms.read(cells, next((facts for facts in stated if facts.option), Facts())))
        strikes = {facts.strike for facts in stated}
        for index, text in enumerate(texts):
            other = facts_in(text, not thousandths) if _WHOLE_STRIKE.search(text) else Facts()
            if other.strike and other.strike in strikes:
                stated[index] = other
        return stated

    def _contract(self, option: Option, facts: Facts, stated: list[Facts], cells: Sequence[str]) -> Contract:
        findings = list(dict.fromkeys(doubts_in(option, stated)))
        for currency in self._terms.cells(cells, names.CURRENCY)[:1]:
            if currency.upper() not in ("USD", "$", "US$", "US", "US DOLLAR", "US DOLLARS", "840"):
                findings.append(OTHER_CURRENCY(currency=excerpt(currency)))
        for kind in filter(STRATEGY.search, self._terms.cells(cells, names.KIND)):
            if "covered" not in kind.lower():
                findings.append(
                    disagreement(f"The row is of the type {excerpt(kind)}, so it may sum up others.")
                )
        adjusted = facts.adjusted
        if self._section.layout.glossary:
            listed = self._export.under_true_root(self._section, option)
            option, adjusted = listed or option, adjusted or listed is None
        plain = _HUNDRED_SHARES.fullmatch(facts.deliverable or "")
        deliverable = None if plain and plain["ticker"] in (None, option.root) else facts.deliverable
        odd_size = facts.multiplier not in (None, standard_contract(option.root).multiplier)
        signs = adjusted or deliverable or (odd_size and not stated[0].option)
        hidden = bool(signs) and not looks_adjusted(option.root)
        return Contract(option, facts.multiplier, deliverable, hidden, tuple(findings), facts.verb)


def disagreement(what: str) -> Finding:
    return ROW_DISAGREES(what=what)


def unreadable(text: str) -> CellError:
    why = "is not an option symbol that can be read. Write it as WCC1210115C00095000."
    return CellError(f"{excerpt(text)} {why}", "symbol")


class TermColumns:
    def __init__(self, export: Export, section: Section) -> None:
        self._export, self._section = export, section
        self._of_role = {role: section.columns(role) for role in _ROLES}
        self.columns = sorted({index for indexes in self._of_role.values() for index in indexes})

    def cells(self, cells: Sequence[str], role: tuple[str, ...]) -> list[str]:
        return [cells[index] for index in self._of_role[role] if cells[index].lower() not in _EMPTY]

    def read(self, cells: Sequence[str], hint: Facts) -> Facts:
        """`hint` is what the symbol says. It settles a cell that could be read in two ways."""
        sizes = [_number(cell) for cell in self.cells(cells, names.SIZE)]
        flagged = any(
            is_yes(cell) or ADJUSTED.search(f" {cell}") for cell in self.cells(cells, names.ADJUSTED)
        )
        marked = any(ADJUSTED.search(f" {cell}") for cell in self.cells(cells, names.KIND))
        roots = [parse_root(cell) for cell in self.cells(cells, names.ROOT)]
        return Facts(
            next(iter(roots), None),
            self._expiration(cells, hint.expiration),
            self._right(cells),
            self._strike(cells, hint.strike),
            next(map(_number, self.cells(cells, names.MULTIPLIER)), None),
            next(iter(self.cells(cells, names.DELIVERABLE)), None),
            adjusted=flagged or marked or None in roots or not {None, HUNDRED}.issuperset(sizes),
        )

    def shows_option(self, cells: Sequence[str]) -> bool:
        kinds = self.cells(cells, names.KIND)
        if self.cells(cells, names.STRIKE) or self._right(cells) or any(map(_OPTION_KIND.search, kinds)):
            return True
        # Futures and bonds end too.
        sizes = [_number(cell) for cell in self.cells(cells, names.MULTIPLIER)]
        return (
            bool(self.cells(cells, names.EXPIRATION)) and HUNDRED in sizes and not self.is_on_futures(cells)
        )

    def is_lookalike(self, cells: Sequence[str]) -> bool:
        """A warrant has a strike, and a bond a call date."""
        return any(map(_LOOKALIKE_KIND.fullmatch, self.cells(cells, names.KIND)))

    def is_on_futures(self, cells: Sequence[str]) -> bool:
        return any(map(_FUTURES_KIND.search, self.cells(cells, names.KIND)))

    def _right(self, cells: Sequence[str]) -> str | None:
        """A lone C among the kinds may be cash, unless there is a strike."""
        kinds = self.cells(cells, names.KIND)
        lettered = self.cells(cells, names.RIGHT) + (kinds if self.cells(cells, names.STRIKE) else [])
        for cell in (*lettered, *kinds, *self.cells(cells, _MAY_HOLD_RIGHT)):
            if found := _RIGHT_WORD.fullmatch(cell):
                return found["right"].lower()
        return next((_RIGHTS[cell.lower()] for cell in lettered if cell.lower() in _RIGHTS), None)

    def _strike(self, cells: Sequence[str], hint: Decimal | None) -> Decimal | None:
        cell = next(iter(self.cells(cells, names.STRIKE)), "")
        osi_digits = len(cell) == 8 and cell.isdigit()
        readings = (Decimal(f"{cell}E-3"),) if osi_digits else readings_of_number(cell)
        values = list(dict.fromkeys(value for value in readings if value))
        if hint and (hint in values or hint * 1000 in values):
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
        whole = self.cells(cells, names.EXPIRATION)
        cell = whole[0] if whole else "-".join(self.cells(cells, names.EXPIRATION_PARTS))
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
        raise CellError(f"{either_day(cell)} Write it as 2021-01-15.", "either expiration")


def joined(stated: Sequence[Facts], tickers: Sequence[str], underlyings: Sequence[str]) -> Facts:
    """The first statement of each fact. An adjusted root outranks a ticker, which may only be the share's."""
    facts = Facts(*(next(filter(None, values), values[0]) for values in zip(*stated, strict=True)))
    roots = [*filter(None, (each.root for each in stated)), *tickers]
    first = next(iter((*roots, *underlyings)), None)
    first = next((each for each in (*tickers, *underlyings) if first and _is_company(first, each)), first)
    kin = [root for root in underlyings if root[:-1] == first]
    return facts._replace(root=next(filter(_is_adjusted_root, (*roots, *kin)), first))


def _is_company(word: str, ticker: str) -> bool:
    """A description may open with APPLE for AAPL, or FORD for F."""
    is_name = word.isalpha() and len(word) > max(len(ticker), 3) and word not in INDEX_OF_ROOT
    return is_name and word[0] == ticker[0] and word[:-1] != ticker


def _is_adjusted_root(root: str) -> bool:
    return looks_adjusted(root) and not root[-2].isdigit()


def doubts_in(option: Option, stated: Sequence[Facts]) -> Iterator[Finding]:
    """Raises where the row names two different contracts, since either value could be the wrong one."""
    for facts in stated:
        if facts.root and not (_is_kin(facts.root, option.root) or _is_company(facts.root, option.root)):
            raise _two("roots", option.root, facts.root)
        if facts.right not in (None, option.right):
            raise _two("rights", option.right, facts.right)
        if facts.strike not in (None, option.strike):
            raise _two("strikes", option.strike, facts.strike)
        # Until 2015, a symbol carried the Saturday after the last day of trading.
        if facts.expiration and option.expiration and abs((facts.expiration - option.expiration).days) > 1:
            yield disagreement(f"The row gives two expirations, {option.expiration} and {facts.expiration}.")
    spelt = [facts.root for facts in stated if facts.option]
    if spelt and spelt[0] != option.root and option.root in spelt:
        yield disagreement(f"The row gives two roots, {spelt[0]} and {option.root}.")
    multipliers = sorted({facts.multiplier for facts in stated if facts.multiplier})
    if len(multipliers) > 1:
        yield disagreement(f"The row gives two multipliers, {multipliers[0]} and {multipliers[1]}.")
    if {facts.presumed for facts in stated if facts.strike} == {True}:
        yield STRIKE_PRESUMED(strike=option.strike)


def _is_kin(other: str, root: str) -> bool:
    """Descriptions often give the underlying: WCC for WCC1, and SPX for SPXW."""
    if looks_adjusted(other) or looks_adjusted(root):
        return other == root or not looks_adjusted(other)
    return compact_ticker(standard_contract(other).ticker) == compact_ticker(standard_contract(root).ticker)


def _two(what: str, one: object, other: object) -> CellError:
    return CellError(f"the row gives two {what}, {one} and {other}. Correct one of them.", what)


def _number(cell: str) -> Decimal | None:
    point, comma = readings_of_number(cell.lower().removeprefix("x").removesuffix("x"))
    return comma if comma == HUNDRED else point or comma or None


def _is_filled(text: str) -> bool:
    """NA and NAN are tickers, and #N/A is a formula that failed."""
    return bool(text.strip("-")) and text.lower() != "n/a"


def _roots_in(texts: Sequence[str]) -> list[str]:
    bare = (_CLASS_GAP.sub(".", without_market(without_marks(text)).lstrip("$^.")) for text in texts)
    return [root for text in bare if text.lower() not in ("call", "put") and (root := parse_root(text))]


def _is_total(texts: list[str], columns: Facts) -> bool:
    return any(map(TOTAL.search, texts)) and not (columns.strike and columns.right)


def _refuse_formula(texts: list[str]) -> None:
    if texts and texts[0].startswith(("=", "#")) and texts[0][1:2].strip():
        raise CellError(
            f"the symbol {excerpt(texts[0])} is a formula without a value. "
            "Let the spreadsheet compute and save it, or type the symbol as text.",
            "formula",
        )


def _incomplete(texts: list[str], facts: Facts, columns: Facts) -> CellError:
    text = next(filter(shows_option, texts), next(iter(texts), facts.root or ""))
    if not (columns.strike or columns.expiration or facts.right):
        return unreadable(text)
    parts = {"expiration": facts.expiration, "call or put": facts.right, "root": facts.root}
    what = next((name for name, value in parts.items() if not value), "strike")
    return CellError(f"the option {excerpt(text)} has no {what} that can be read. Fill it in.", what)
