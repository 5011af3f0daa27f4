"""`symbol`: what a symbol's spelling says. No terms are needed."""

import datetime
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

from occadj.engine.arguments import named_contract
from occadj.engine.listener import Listener
from occadj.errors import InputError, UsageError
from occadj.files.paths import STDIN
from occadj.model import Record
from occadj.symbols.options import Right
from occadj.symbols.roots import is_flex, looks_adjusted, may_be_mini, standard_contract

RootKind = Literal["ordinary", "adjusted", "flex", "index", "mini"]


class ParsedSymbol(Record, frozen=True, kw_only=True):
    """The parts of a `symbol` as it was written. An `ordinary` root may have been adjusted too."""

    symbol: str
    root: str
    root_kind: RootKind
    expiration: datetime.date | None
    right: Right | None
    strike: Decimal | None
    osi: str | None


def parsed_symbol(text: str) -> ParsedSymbol:
    """Take a root or an option symbol apart, or raise `UsageError`."""
    root, option = named_contract(text)
    expiration = option.expiration if option else None
    return ParsedSymbol(
        symbol=text.strip(),
        root=root,
        root_kind=_root_kind(root, expiration),
        expiration=expiration,
        right=option.right if option else None,
        strike=option.strike if option else None,
        osi=option.osi if option and expiration else None,
    )


def parsed_symbols(texts: Iterable[str], listener: Listener) -> Iterator[ParsedSymbol]:
    """Take each symbol apart. `-` stands for the lines of standard input, of which a bad one is a bad row."""
    for text in texts:
        if text == STDIN:
            yield from _from_standard_input(listener)
        else:
            yield parsed_symbol(text)


def _from_standard_input(listener: Listener) -> Iterator[ParsedSymbol]:
    from occadj.files.tables import Table

    table = Table.read(STDIN)
    for line, text in enumerate(table.lines(), start=1):
        try:
            if text.strip():
                yield parsed_symbol(text.strip())
        except UsageError as error:
            listener.bad_row(InputError(f"{table.name}, line {line}: {error}"))


def _root_kind(root: str, expiration: datetime.date | None) -> RootKind:
    if is_flex(root):
        return "flex"
    if may_be_mini(root, expiration):
        return "mini"
    if looks_adjusted(root):
        return "adjusted"
    return "index" if standard_contract(root).cash_settled else "ordinary"
