"""The functions that answer about whole files."""

from collections.abc import Iterable

from occadj.api import arguments as take
from occadj.api.arguments import Day, Memos, OnError, PathLike, Prices, QuoteTables, TableLike, Tables
from occadj.engine.adjust import CarriedRow
from occadj.engine.coverage import Coverage
from occadj.engine.positions import Position
from occadj.engine.reconcile import Reconciliation
from occadj.engine.settle import AccountTotal, Booking
from occadj.engine.terms import TermsRow
from occadj.files.cells import DateOrder


def positions(
    path: Tables,
    quotes: Prices | None = None,
    *,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    since: Day | None = None,
    quote_files: QuoteTables | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> list[Position]:
    """Value every option in brokers' exports.

    Args:
        path: Exports, DataFrames, or patterns such as "*.csv". A file that is named twice counts once.
        since: The date on which the symbols were right. Default: each file's own date.
        on_error: A function that is given the error of each bad row, while the other rows go on. Without
            it the first is raised, so that no list is short without a word.
        quotes, memos, book, as_of, quote_files, date_order: As for `price`.
    """
    files = take.quote_files(quote_files)
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, on_error=on_error) as engine:
        return list(
            engine.positions(
                take.tables(path, "path"), take.quotes(quotes), files, take.a_day(since, "since")
            )
        )


def coverage(
    path: Tables,
    *,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    since: Day | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> list[Coverage]:
    """Set the shares in brokers' exports against those that their short calls would deliver.

    Args:
        path, since, on_error: As for `positions`.
        memos, book, as_of, date_order: As for `price`.
    """
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, on_error=on_error) as engine:
        return list(engine.coverage(take.tables(path, "path"), take.a_day(since, "since")))


def adjust_positions(
    path: Tables,
    *,
    since: Day | None = None,
    changed: bool = False,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> list[CarriedRow]:
    """Work out what every option in brokers' exports became.

    Args:
        changed: Leave out the rows that no memo touches.
        as_of: Stop at this date. Default: each option's expiration.
        path, since, on_error: As for `positions`.
        memos, book, date_order: As for `price`.
    """
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, on_error=on_error) as engine:
        rows = engine.adjust_positions(take.tables(path, "path"), take.a_day(since, "since"))
        return [row for row, _ in rows if row.needs_a_look or not changed]


def settle_activity(
    path: TableLike,
    *,
    cil_prices: Prices | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> tuple[list[Booking], list[AccountTotal]]:
    """Give the ledger of each exercise and assignment in a file, and the totals by account.

    Args:
        path: A list of exercises and assignments, or a broker's history of transactions. It may be a
            DataFrame.
        as_of: Show nothing that was determined after this date.
        on_error: As for `positions`.
        cil_prices, memos, book, date_order: As for `price`.
    """
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, on_error=on_error) as engine:
        results = list(engine.settle_activity(take.a_table(path, "path"), take.cil_prices(cil_prices)))
    bookings = [each for each in results if isinstance(each, Booking)]
    return bookings, [each for each in results if isinstance(each, AccountTotal)]


def terms(
    roots: str | Iterable[str] | None = None,
    *,
    history: bool = False,
    pending: bool = False,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
) -> list[TermsRow]:
    """Give terms as a table: one flat row for each root, period and component.

    Args:
        roots: The roots to list. Default: all in `memos`, else all in the book.
        history: List every period, not only the one in effect.
        pending: List only what is delayed or not yet priced, with the days waited.
        as_of: The date whose terms to give, or the last date of the history. Default: today.
        memos, book: As for `price`.
    """
    named = None if roots is None else take.texts(roots, "roots")
    with take.engine(memos=memos, book=book, as_of=as_of) as engine:
        return list(engine.terms(named, history=history, pending=pending))


def reconcile(
    path: TableLike,
    *,
    positions: Tables | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    on_error: OnError | None = None,
) -> list[Reconciliation]:
    """Compare a second source with the memos or, given OCC's memo index, list the memos that are missing.

    That OCC cut its index off is issued as an `OccadjWarning`.

    Args:
        path: OCC's settlements report or memo index, Alpaca's contracts, or an export with deliverables.
        positions: With an index: exports whose roots are looked for too.
        as_of: Compare with the terms of this date. Default: the file's.
        on_error: As for `positions`.
        memos, book: As for `price`.
    """
    with take.engine(memos=memos, book=book, as_of=as_of, on_error=on_error) as engine:
        held = [] if positions is None else take.tables(positions, "positions")
        return list(engine.reconcile(take.a_table(path, "path"), held))
