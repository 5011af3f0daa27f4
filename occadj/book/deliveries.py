"""The index by delivered ticker: which roots deliver a security, and when each was last adjusted.

Removing a memo leaves its rows. They only make history look at a root in vain.
"""

import datetime
import sqlite3
from collections.abc import Iterable

from occadj.history.index import adjustments, deliveries
from occadj.model import Memo


def index_memo(connection: sqlite3.Connection, memo: Memo) -> None:
    index_pairs(connection, deliveries(memo))
    connection.executemany(
        "UPDATE deliveries SET last_adjusted = :day WHERE root = :root AND last_adjusted < :day",
        [{"root": root, "day": day.isoformat()} for root, day in adjustments(memo)],
    )


def index_pairs(connection: sqlite3.Connection, pairs: Iterable[tuple[str, str]]) -> None:
    connection.executemany(
        "INSERT OR IGNORE INTO deliveries SELECT :root, :ticker, ifnull(max(last_adjusted), '') "
        "FROM deliveries WHERE root = :root",
        [{"root": root, "ticker": ticker} for root, ticker in sorted(pairs)],
    )


def adjusted_since(connection: sqlite3.Connection, ticker: str, day: datetime.date) -> list[str]:
    rows = connection.execute(
        "SELECT root FROM deliveries WHERE ticker = ? AND last_adjusted >= ?", (ticker, day.isoformat())
    )
    return [root for (root,) in rows]


def adjusted_in_version_1(connection: sqlite3.Connection, ticker: str) -> list[str]:
    """Without the index: the roots named after a ticker, and those of every memo that delivers it."""
    spellings = [ticker, *(f"{ticker[:end]} {ticker[end:]}" for end in range(1, len(ticker)))]
    spellings += [f"{each[:-1]} {each[-1]}" for each in spellings[1:-1]]
    rows = connection.execute(
        "SELECT value FROM tags WHERE kind = 'root' AND value BETWEEN ? AND ? UNION "
        "SELECT named.value FROM tags AS delivered JOIN tags AS named USING (memo_id) "
        f"WHERE delivered.kind = 'ticker' AND delivered.value IN ({', '.join('?' * len(spellings))}) "
        "AND named.kind = 'root' AND EXISTS ("
        "SELECT 1 FROM tags AS other WHERE other.kind = 'root' AND other.value = named.value AND NOT EXISTS ("
        "SELECT 1 FROM tags WHERE kind = 'event' AND value = 'cash_in_lieu_settlement' "
        "AND memo_id = other.memo_id))",
        (ticker, f"{ticker}9", *spellings),
    )
    return [root for (root,) in rows]
