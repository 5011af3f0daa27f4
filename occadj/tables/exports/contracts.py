"""Which option a row names: by its symbol, by its description, or by expiry, strike and put/call columns."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from occadj.errors import excerpt
from occadj.model import Notice
from occadj.patterns import Pattern
from occadj.symbols.options import Option, parse_root
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.symbols.tickers import without_market
from occadj.tables.cells import CellError
from occadj.tables.exports import names
from occadj.tables.exports.agreement import disagreement, doubts_in, joined
from occadj.tables.exports.descriptions import Facts, facts_in, shows_option, spelt_option, without_marks
from occadj.tables.exports.export import Export
from occadj.tables.exports.section import Section
from occadj.tables.exports.strategies import STRATEGY, Strategy, strategy_in
from occadj.tables.exports.term_columns import TermColumns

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
    doubts: tuple[Notice, ...]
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
        doubts = list(dict.fromkeys(doubts_in(option, stated)))
        for currency in self._terms.cells(cells, names.CURRENCY)[:1]:
            if currency.upper() not in ("USD", "$", "US$", "US", "US DOLLAR", "US DOLLARS", "840"):
                why = f"The row is in {excerpt(currency)}, so this may be no option that OCC clears."
                doubts.append(Notice("other_currency", why))
        for kind in filter(STRATEGY.search, self._terms.cells(cells, names.KIND)):
            if "covered" not in kind.lower():
                doubts.append(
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
        return Contract(option, facts.multiplier, deliverable, hidden, tuple(doubts), facts.verb)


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


def unreadable(text: str) -> CellError:
    why = "is not an option symbol that can be read. Write it as WCC1210115C00095000."
    return CellError(f"{excerpt(text)} {why}", "symbol")
