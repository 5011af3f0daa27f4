"""How a message names an argument or a command: as a flag at a terminal, and as a keyword in Python.

>>> f"Add {SINCE:2020-07-08}, or {QUOTE:WCC PR A=26.40}."
'Add since="2020-07-08", or quotes={"WCC PR A": "26.40"}.'
>>> with for_the_command_line():
...     print(f"Add {SINCE:2020-07-08}, or {QUOTE:WCC PR A=26.40}.")
Add --since 2020-07-08, or --quote 'WCC PR A=26.40'.
"""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_ON_THE_COMMAND_LINE = ContextVar("on_the_command_line", default=False)


@contextmanager
def for_the_command_line() -> Iterator[None]:
    """Word hints for the command line inside this block. Elsewhere they are for Python."""
    token = _ON_THE_COMMAND_LINE.set(True)
    try:
        yield
    finally:
        _ON_THE_COMMAND_LINE.reset(token)


class Hint:
    """One argument or command in both spellings. A format spec is the argument's value."""

    def __init__(self, command_line: str, python: str) -> None:
        self._command_line, self._python = command_line, python

    def __format__(self, value: str) -> str:
        if _ON_THE_COMMAND_LINE.get():
            return f"{self._command_line} {shlex.quote(value)}" if value else self._command_line
        return f"{self._python}={self._in_python(value)}" if value else f"`{self._python}`"

    def _in_python(self, value: str) -> str:
        return f'"{value}"'


class PricesHint(Hint):
    """An argument whose value is `TICKER=PRICE` at a terminal, and a mapping in Python."""

    def _in_python(self, value: str) -> str:
        ticker, _, price = value.rpartition("=")
        return f'{{"{ticker}": "{price}"}}'


AS_OF = Hint("--as-of", "as_of")
ASK = Hint("--ask", "ask")
ASSIGNED = Hint("--assigned", 'side="assigned"')
BID = Hint("--bid", "bid")
BOOK = Hint("--book", "book")
CIL_PRICE = PricesHint("--cil-price", "cil_prices")
CONTRACTS = Hint("--contracts", "contracts")
DATE_ORDER = Hint("--date-order", "date_order")
DELIVERABLE = Hint("--deliverable", "deliverable")
DIVIDEND_YIELD = Hint("--dividend-yield", "dividend_yield")
MEMO = Hint("--memo", "memos")
MULTIPLIER = Hint("--multiplier", "multiplier")
POSITIONS = Hint("--positions", "positions")
PREMIUM = Hint("--premium", "premium")
QUOTE = PricesHint("--quote", "quotes")
QUOTE_FILE = Hint("--quotes", "quote_files")
RATE = Hint("--rate", "rate")
REVERSE_SPLIT = Hint("--reverse-split", "reverse_split")
RIGHT = Hint("--call or --put", "right")
SIDE = Hint("--exercised or --assigned", "side")
SINCE = Hint("--since", "since")
STRIKE = Hint("--strike", "strike")
VOL = Hint("--vol", "vol")

ADD = Hint("`occadj add`", "Book.add")
ADD_TERMS = Hint("`occadj add --root`", "Book.add_terms")
ADJUST = Hint("`occadj adjust`", "occadj.adjust")
BACKUP = Hint("`occadj list --full`", "Book.backup")
LIST = Hint("`occadj list`", "Book.list")
PARSE = Hint("`occadj parse`", "occadj.parse")
POSITIONS_COMMAND = Hint("`occadj positions`", "occadj.positions")
RECONCILE = Hint("`occadj reconcile`", "occadj.reconcile")
SCHEMA = Hint("`occadj schema`", "occadj.schema")
SERIES = Hint("--series", "occadj.price_series")
SHOW = Hint("`occadj show`", "occadj.show")
