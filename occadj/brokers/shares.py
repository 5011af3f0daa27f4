"""Count the shares that exports hold, from the rows of positions that name no option."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from occadj.money import ZERO, exactly
from occadj.symbols.tickers import compact_ticker, ticker_meanings, without_market


class ShareHolding(NamedTuple):
    """A row that may hold shares. `quantity` is negative for a short position, and None if it cannot be read.

    A `lot` has a date or a mark of its own, so another row may sum it up. `header` is that of its table.
    """

    symbol: str
    quantity: Decimal | None
    account: str | None
    line: int
    header: tuple[str, ...]
    lot: bool


class SharesHeld(NamedTuple):
    """The shares of one ticker in one account. `quantity` is None if some rows cannot be counted."""

    quantity: Decimal | None
    uncounted_rows: str | None = None


class ShareHoldings:
    """Collects share rows, and sums them by account and ticker."""

    def __init__(self) -> None:
        self._rows: dict[tuple[str | None, str], dict[str, list[ShareHolding]]] = defaultdict(dict)

    def add(self, row: ShareHolding, file_name: str) -> None:
        """Keep a row under each ticker that its symbol may mean."""
        for meaning in ticker_meanings(without_market(row.symbol)):
            self._rows[row.account, compact_ticker(meaning)].setdefault(file_name, []).append(row)

    @exactly
    def held(self, account: str | None, ticker: str) -> SharesHeld | None:
        """The shares of a ticker in an account. None if no row names them."""
        by_file = self._rows.get((account, compact_ticker(ticker)))
        if not by_file:
            return None
        total = ZERO
        for file_name, rows in by_file.items():
            count = _count_once(rows)
            if count is None:
                lines = ", ".join(str(row.line) for row in rows[:5])
                return SharesHeld(None, uncounted_rows=f"{file_name}, line {lines}")
            total += count
        return SharesHeld(total)


def _count_once(rows: Sequence[ShareHolding]) -> Decimal | None:
    """The sum of one file's rows, without lots that another row sums up. None if that cannot be told."""
    if any(row.quantity is None for row in rows) or len({row.header for row in rows}) > 1:
        return None
    lots = sum((row.quantity or ZERO for row in rows if row.lot), ZERO)
    others = sum((row.quantity or ZERO for row in rows if not row.lot), ZERO)
    return None if lots and others and lots != others else lots or others
