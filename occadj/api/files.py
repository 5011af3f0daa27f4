"""Answers about whole files.

A row that cannot be read raises its error, so that no list is short without a word. Pass `on_error` to be
given each such error instead, and the rest of the rows.
"""

from collections.abc import Callable, Iterable, Iterator

from occadj.api import arguments as take
from occadj.api.arguments import Day, Item, Memos, PathLike, Paths, Prices
from occadj.brokers.activity import ActivityFile, BadActivity
from occadj.brokers.positions import Holding, PositionFile
from occadj.engine.adjust import CarriedRow, FileCarrier
from occadj.engine.arguments import named_root
from occadj.engine.positions import Position, PositionValuer
from occadj.engine.price import Market, Valuer
from occadj.engine.reconcile import Reconciliation, reconcile_file
from occadj.engine.settle import AccountTotal, Booking, Totals, bookings
from occadj.engine.terms import TermsRow, TermsTable
from occadj.errors import InputError
from occadj.files.cells import DateOrder
from occadj.files.paths import expand_pattern
from occadj.model import Notice

OnError = Callable[[InputError], object]


def positions(
    path: Paths,
    quotes: Prices | None = None,
    *,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    since: Day | None = None,
    quote_files: Paths | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> list[Position]:
    """Value every option in brokers' exports."""
    given = take.prices(quotes, "quotes", "The quote for")
    market = Market(given, take.quote_files(quote_files, date_order), take.a_day(as_of, "as_of"))
    with take.catalog(memos, book) as catalog:
        valuer = PositionValuer(Valuer(catalog, market), take.a_day(since, "since"))
        return [valuer.position(*row) for row in _holdings(path, date_order, on_error)]


def adjust_positions(
    path: Paths,
    *,
    since: Day | None = None,
    changed: bool = False,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> list[CarriedRow]:
    """Carry every option row. With `changed`, the rows that nothing touches are left out."""
    with take.catalog(memos, book) as catalog:
        carrier = FileCarrier(catalog, take.a_day(since, "since"), take.a_day(as_of, "as_of"))
        rows = (carrier.row(*row) for row in _holdings(path, date_order, on_error))
        return [row for row in rows if row.needs_a_look or not changed]


def settle_activity(
    path: PathLike,
    *,
    cil_prices: Prices | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
) -> tuple[list[Booking], list[AccountTotal]]:
    """The ledger of each exercise and assignment in a file, and the totals by account."""
    file = ActivityFile(take.a_path(path, "path"), take.date_order(date_order))
    with take.catalog(memos, book) as catalog:
        rows = list(
            bookings(catalog, file, file.name, take.fraction_prices(cil_prices), take.a_day(as_of, "as_of"))
        )
    totals = Totals()
    for row in rows:
        totals.add(row)
    booked = _sifted((row.error if isinstance(row, BadActivity) else row for row in rows), on_error)
    return list(booked), list(totals)


def terms(
    roots: str | Iterable[str] | None = None,
    *,
    history: bool = False,
    pending: bool = False,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
) -> list[TermsRow]:
    """One flat row for each root, period and component. Without `roots`: all in `memos`, else in the book."""
    named = {named_root(take.a_text(root, "A root")) for root in take.several(roots, "roots")}
    day = take.a_day(as_of, "as_of")
    with take.catalog(memos, book) as catalog:
        table = TermsTable(
            catalog, None if roots is None else named, day, whole_history=history, pending=pending
        )
        return [row for root in table.roots for row in table.rows(root)]


def reconcile(
    path: PathLike,
    *,
    positions: Paths | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    on_error: OnError | None = None,
) -> list[Reconciliation]:
    """Compare a second source with the memos or, given OCC's memo index, list the memos that are missing."""
    held = {holding.option.root for holding, _ in _holdings(positions or (), None, on_error)}
    with take.catalog(memos, book, with_snapshots=False) as catalog:
        results = reconcile_file(catalog, take.a_path(path, "path"), take.a_day(as_of, "as_of"), held)
        return [each for each in _sifted(results, on_error) if not isinstance(each, Notice)]


def _holdings(
    path: Paths, order: DateOrder | None, on_error: OnError | None
) -> Iterator[tuple[Holding, str]]:
    for name in (name for pattern in take.paths(path, "path") for name in expand_pattern(pattern)):
        export = PositionFile(name, take.date_order(order))
        yield from ((holding, export.name) for holding in _sifted(export, on_error))


def _sifted(results: Iterable[Item | InputError], on_error: OnError | None) -> Iterator[Item]:
    if on_error is not None and not callable(on_error):
        raise take.wrong_type("on_error", on_error, "a function")
    for result in results:
        if not isinstance(result, InputError):
            yield result
        elif on_error is None:
            raise result
        else:
            on_error(result)
