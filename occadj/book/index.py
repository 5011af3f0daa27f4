"""The index by delivered ticker: which roots deliver a security, and when each was last adjusted.

Removing a memo leaves its rows. They only make history look at a root in vain.
"""

import datetime
import sqlite3
from collections.abc import Iterable

from occadj.history import adjustment_dates, delivered_tickers, determination_citations
from occadj.model import Memo

_ADJUSTED_IN_VERSION_1 = """
SELECT value FROM tags WHERE kind = 'root' AND value BETWEEN ? AND ?
UNION
SELECT named.value FROM tags AS delivered CROSS JOIN tags AS named USING (memo_id)
WHERE delivered.kind = 'ticker' AND delivered.value IN ({marks})
AND named.kind = 'root' AND named.value GLOB '*[0-9]' AND EXISTS (
    SELECT 1 FROM tags AS own CROSS JOIN memos ON id = own.memo_id
    WHERE own.kind = 'root' AND own.value = named.value AND NOT instr(memo, '"cash_in_lieu_settlement"')
    AND (instr(memo, '"previous_symbol":"' || own.value || '"')
        OR instr(memo, '"symbol":"' || own.value || '","previous_symbol":null'))
)"""


def index_memo(connection: sqlite3.Connection, memo_id: str, memo: Memo) -> None:
    """Index what a memo delivers, when it adjusts each root, and which memos' cash it determines."""
    connection.executemany(
        "INSERT OR IGNORE INTO tags VALUES ('settles', ?, ?)",
        [(str(n), memo_id) for n in determination_citations(memo)],
    )
    index_pairs(connection, delivered_tickers(memo))
    connection.executemany(
        "UPDATE deliveries SET last_adjusted = :day WHERE root = :root AND last_adjusted < :day",
        [{"root": root, "day": day.isoformat()} for root, day in adjustment_dates(memo)],
    )


def index_pairs(connection: sqlite3.Connection, pairs: Iterable[tuple[str, str]]) -> None:
    """Index each pair of a root and a ticker that it delivers."""
    connection.executemany(
        "INSERT OR IGNORE INTO deliveries SELECT :root, :ticker, ifnull(max(last_adjusted), '') "
        "FROM deliveries WHERE root = :root",
        [{"root": root, "ticker": ticker} for root, ticker in sorted(pairs)],
    )


def adjusted_since(connection: sqlite3.Connection, ticker: str, day: datetime.date) -> list[str]:
    """The roots that deliver a ticker, and were adjusted on or after a day."""
    rows = connection.execute(
        "SELECT root FROM deliveries WHERE ticker = ? AND last_adjusted >= ?", (ticker, day.isoformat())
    )
    return [root for (root,) in rows]


def determinations_citing(connection: sqlite3.Connection, number: int) -> list[str]:
    """The roots of the memos that determine cash, and cite a memo."""
    rows = connection.execute(
        "SELECT named.value FROM tags AS citing CROSS JOIN tags AS named USING (memo_id) "
        "WHERE citing.kind = 'settles' AND citing.value = ? AND named.kind = 'root'",
        (str(number),),
    )
    return [root for (root,) in rows]


def adjusted_in_version_1(connection: sqlite3.Connection, ticker: str) -> list[str]:
    """As `adjusted_since`, for a book without the index: more roots than needed, from its tags."""
    spellings = [ticker, *(f"{ticker[:end]} {ticker[end:]}" for end in range(1, len(ticker)))]
    spellings += [f"{each[:-1]} {each[-1]}" for each in spellings[1:-1]]
    rows = connection.execute(
        _ADJUSTED_IN_VERSION_1.format(marks=", ".join("?" * len(spellings))),
        (ticker, f"{ticker}9", *spellings),
    )
    return [root for (root,) in rows]
