"""Join what the cells of a row say of its option, and compare what they say twice."""

from collections.abc import Iterator, Sequence

from occadj.model import Notice
from occadj.symbols.options import Option
from occadj.symbols.roots import INDEX_OF_ROOT, looks_adjusted, standard_contract
from occadj.symbols.tickers import squeezed
from occadj.tables.cells import CellError
from occadj.tables.exports.descriptions import Facts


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


def doubts_in(option: Option, stated: Sequence[Facts]) -> Iterator[Notice]:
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
        why = f"The strike of {option.strike} is read from a spelling that is not confirmed. Check it."
        yield Notice("strike_presumed", why)


def disagreement(what: str) -> Notice:
    return Notice("row_disagrees", f"{what} Check the row.")


def _is_kin(other: str, root: str) -> bool:
    """Descriptions often give the underlying: WCC for WCC1, and SPX for SPXW."""
    if looks_adjusted(other) or looks_adjusted(root):
        return other == root or not looks_adjusted(other)
    return squeezed(standard_contract(other).ticker) == squeezed(standard_contract(root).ticker)


def _two(what: str, one: object, other: object) -> CellError:
    return CellError(f"the row gives two {what}, {one} and {other}. Correct one of them.", what)
