"""`Engine`: one method for each command, over one set of memos, one book and one as-of date."""

import datetime
import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, Self

from occadj import findings, hints
from occadj.book.location import book_path
from occadj.copies import MemoCopy
from occadj.engine.arguments import PriceRequest, SettleRequest
from occadj.engine.listener import Listener
from occadj.errors import BookError, InputError, UsageError
from occadj.model import Memo
from occadj.snapshots import Snapshot
from occadj.symbols.quotes import Quotes
from occadj.words import plural

if TYPE_CHECKING:
    from occadj.book.store import Filter
    from occadj.brokers.positions import Holding
    from occadj.contracts.pricing import Price
    from occadj.contracts.settlement import Settlement
    from occadj.engine.adjust import Adjustment, CarriedRow
    from occadj.engine.book import Added, BookEntry
    from occadj.engine.chain import ChainRequest, ValuedChains
    from occadj.engine.coverage import Coverage, CoverageCount
    from occadj.engine.memos import LoadedMemos
    from occadj.engine.positions import Position
    from occadj.engine.reconcile import Reconciliation
    from occadj.engine.settle import AccountTotal, Booking
    from occadj.engine.show import Story
    from occadj.engine.symbol import ParsedSymbol
    from occadj.engine.terms import TermsRow
    from occadj.feeds.quote_files import QuoteFile, QuoteSpec
    from occadj.files.cells import DateOrder
    from occadj.files.tables import TableSource
    from occadj.ingest.readers import FileResult

MemoInput = str | Memo | Snapshot


class Engine:
    """Use it in a `with` block. Each method imports its command's module, so a command loads no other.

    Terms come from `memos` (paths, memos or snapshots), else the book, else the bundled samples. An `entered`
    deliverable takes the place of all three. `workers` is the number of processes that read memo files: None
    lets the size of the batch decide, and 0 starts none, as a library must not fork its caller.
    """

    def __init__(
        self,
        listener: Listener,
        *,
        memos: Sequence[MemoInput] | None = None,
        entered: Snapshot | None = None,
        book: str | os.PathLike[str] | None = None,
        as_of: datetime.date | None = None,
        date_order: "DateOrder | None" = None,
        workers: int | None = 0,
    ) -> None:
        if entered and memos is not None:
            raise UsageError(
                f"Terms that you enter take the place of {hints.MEMO}. Leave out one of the two."
            )
        self.book = book_path(book)
        self._listener, self._as_of, self._date_order = listener, as_of, date_order
        self._memos, self._entered, self._workers = memos, entered, workers
        # The default book is made by the first `add`. One that is named and is not there may be a typing
        # error.
        self._book_is_missing = bool(book) and not self.book.exists()
        self._today = datetime.date.today()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if "_loaded" in vars(self):
            self._loaded.close()

    # Reading memos.

    def read(self, inputs: Iterable[MemoInput]) -> Iterator[MemoCopy | Memo | Snapshot]:
        """Read each path among the inputs. Memos and snapshots pass through."""
        for are_paths, group in groupby(inputs, key=lambda each: isinstance(each, str)):
            if are_paths:
                yield from self._listener.without_errors(self._read_files(list(map(str, group))))
            else:
                yield from (each for each in group if not isinstance(each, str))

    def parse(self, paths: Sequence[str], explain: bool = False) -> Iterator[Memo | InputError]:
        """The memos in files, folders and patterns. A bad file gives its error in their place."""
        from occadj.ingest.batch import memos_only

        results = memos_only(self._read_files(paths, explain))
        return (each if isinstance(each, InputError) else each.memo for each in results)

    # One contract.

    def price(self, symbols: Sequence[str], request: PriceRequest) -> "Iterator[Price]":
        """The price of each symbol: on the as-of date or, for a series, on each date of the quote files."""
        from occadj.engine.price import prices

        file = self._quote_file(request.quote_files)
        yield from prices(self._loaded, self._listener, symbols, request, file=file, as_of=self._as_of)
        self._warn_of_unused(request.cil_prices)

    def settle(self, symbol: str, request: SettleRequest) -> "Settlement":
        """The cash of a root, or the ledger of an option's exercise or assignment."""
        from occadj.engine.settle import settle_symbol

        settlement = settle_symbol(self._loaded, symbol, request, self._as_of)
        self._warn_of_unused(request.cil_prices)
        return settlement

    def adjust(
        self, symbols: Sequence[str], contracts: int, since: datetime.date | None
    ) -> "Iterator[Adjustment]":
        """What a position in each option became, through the adjustments after `since`."""
        from occadj.engine.adjust import Adjuster, options_to_adjust

        options = options_to_adjust(symbols, contracts, since, has_memos=self._memos is not None)
        adjuster = Adjuster(self._loaded, since, self._as_of)
        return self._listener.without_errors(adjuster.option(each, contracts) for each in options)

    def symbols(self, texts: Iterable[str]) -> "Iterator[ParsedSymbol]":
        """What each symbol's spelling says. `-` stands for the lines of standard input."""
        from occadj.engine.symbol import parsed_symbols

        return parsed_symbols(texts, self._listener)

    def only_root(self) -> str:
        """The root that is meant where `memos` are given and no symbol is."""
        return self._loaded.only_root()

    def memo(self, number: int) -> Memo:
        """The book's memo with a number."""
        from occadj.engine.book import stored_memo

        return stored_memo(self.book, number)

    def show(self, symbol: str) -> "Story":
        """A root's terms in effect, and its terms history."""
        from occadj.engine.show import terms_history

        return terms_history(self._loaded, symbol, self._as_of)

    # Whole files.

    def positions(
        self,
        paths: "Sequence[TableSource]",
        quotes: Quotes,
        quote_files: "Sequence[QuoteSpec]",
        since: datetime.date | None,
    ) -> "Iterator[Position]":
        """The value of each option row of brokers' exports. A view also gets any shortfall of shares."""
        from occadj.engine.coverage import CoverageCount, shortfalls
        from occadj.engine.holding_terms import HoldingTerms
        from occadj.engine.market import Market
        from occadj.engine.positions import PositionValuer
        from occadj.engine.price import Pricer

        market = Market(quotes, self._quote_file(quote_files), self._as_of, self._today)
        terms = HoldingTerms(self._loaded.history, market.day, since, dated=market.dated)
        value = PositionValuer(Pricer(self._loaded, market), terms).position
        count = CoverageCount(terms) if self._listener.has_a_view else None
        for holding, name in self._holdings(paths, "Valuing", count):
            yield value(holding, name)
        for sentence in shortfalls(count or ()):
            self._listener.summary(sentence)

    def coverage(self, paths: "Sequence[TableSource]", since: datetime.date | None) -> "Iterator[Coverage]":
        """The shares held against those that short calls would deliver, by account and ticker."""
        from occadj.engine.coverage import CoverageCount
        from occadj.engine.holding_terms import HoldingTerms

        day = self._as_of or self._today
        count = CoverageCount(HoldingTerms(self._loaded.history, day, since, dated=self._as_of is not None))
        for _ in self._holdings(paths, "Reading", count):
            pass
        yield from count
        if count.expired:
            self._listener.summary(
                f"{plural(count.expired, 'row')} of short calls had expired by {day}. "
                f"For an earlier day, add {hints.AS_OF:DATE}."
            )

    def adjust_positions(
        self, paths: "Sequence[TableSource]", since: datetime.date | None
    ) -> "Iterator[tuple[CarriedRow, Holding]]":
        """What each option row of brokers' exports became, with the row as it was read."""
        from occadj.engine.adjust import Adjuster

        adjuster = Adjuster(self._loaded, since, self._as_of)
        return (
            (adjuster.row(holding, name), holding) for holding, name in self._holdings(paths, "Adjusting")
        )

    def chain(self, paths: "Sequence[TableSource]", request: "ChainRequest") -> "ValuedChains":
        """Each option of vendors' chains or histories, valued on its own date, with the cells of its row."""
        from occadj.engine.chain import ChainValuer, ValuedChains

        loaded, quotes = self._loaded, self._quote_file(request.quote_files)
        return ValuedChains(
            paths,
            self._date_order,
            self._listener,
            partial(ChainValuer, loaded, request=request, quote_file=quotes, as_of=self._as_of),
        )

    def settle_activity(self, path: "TableSource", cil_prices: Quotes) -> "Iterator[Booking | AccountTotal]":
        """The ledger of each exercise and assignment in a file, and then the total of each account."""
        from occadj.brokers.activity import ActivityFile
        from occadj.engine.settle import ActivitySettler

        settler = ActivitySettler(self._loaded, cil_prices, self._as_of)
        yield from settler.settle(ActivityFile(path, self._date_order), self._listener)
        self._warn_of_unused(cil_prices)

    def terms(self, roots: Iterable[str] | None, *, history: bool, pending: bool) -> "Iterator[TermsRow]":
        """A row for each root, period and component. Without `roots`: all in `memos`, else in the book."""
        from occadj.engine.arguments import named_root
        from occadj.engine.terms import TermsTable

        if roots is None:
            self._warn_if_no_book()
        named = None if roots is None else [named_root(each) for each in roots]
        table = TermsTable(self._loaded, named, self._as_of, whole_history=history, pending=pending)
        return table.rows(self._listener)

    def has_terms(self) -> bool:
        """Whether `memos`, or else the book, names any root."""
        return bool(self._loaded.roots())

    def reconcile(
        self, path: "TableSource", positions: "Sequence[TableSource]"
    ) -> "Iterator[Reconciliation]":
        """Compare a second source with the memos, or find in OCC's index the memos that are not loaded."""
        from occadj.engine.reconcile import Reconciler

        self._warn_if_no_book()
        held = {holding.option.root for holding, _ in self._holdings(positions, "Reading")}
        self._loaded.ignore_snapshots()
        return Reconciler(self._loaded, self._listener, self._as_of).reconcile(path, held)

    # The book.

    def add(self, items: Iterable[MemoCopy | Memo | Snapshot]) -> "Iterator[Added]":
        """Store what `read` gave. A bare `Memo` may have been edited, so it is kept as the user's."""
        from occadj.engine.book import add

        return add(self.book, items, self._listener.warning)

    def enter(self, entered: Snapshot) -> "Iterator[Added]":
        """Store a deliverable that the user entered, in place of any earlier one for its date."""
        from occadj.engine.book import add

        return add(self.book, [entered], warn=lambda _: None)

    def reread(self) -> "Iterator[Added]":
        """Parse the book's stored texts again."""
        from occadj.engine.book import reread

        self._warn_if_no_book()
        return reread(self.book, self._listener)

    def contents(self, wanted: "Filter") -> "Iterator[BookEntry]":
        """The memos and snapshots in the book, by date."""
        from occadj.engine.book import contents

        self._warn_if_no_book()
        return contents(self.book, wanted)

    def backup(self, wanted: "Filter") -> "Iterator[BookEntry]":
        """As `contents`, but a missing book is an error: an empty backup could replace a good one."""
        if self._book_is_missing:
            raise BookError(
                f"{self.book}: there is no book here, so there is nothing to back up. Check the path."
            )
        return self.contents(wanted)

    def remove(self, ids: Iterable[str]) -> "Iterator[BookEntry]":
        """Take memos out of the book by number or id, or the snapshots of a root."""
        from occadj.engine.book import remove

        return remove(self.book, ids, self._listener)

    @cached_property
    def _loaded(self) -> "LoadedMemos":
        from occadj.engine.memos import LoadedMemos, entered_alone

        if self._book_is_missing:
            self._listener.warning(findings.NO_BOOK(path=self.book))
        if self._entered:
            return entered_alone(self._entered, self.book, self._today)
        given = None
        if self._memos is not None:
            given = [each.memo if isinstance(each, MemoCopy) else each for each in self.read(self._memos)]
        if self._memos and not given:
            raise InputError(f"nothing in {hints.MEMO} could be read, so there is no answer.")
        return LoadedMemos(given, self.book, self._today, book_is_missing=self._book_is_missing)

    def _warn_if_no_book(self) -> None:
        """Warn that an answer about all of the book's contents rests on a book that is not there."""
        if self._book_is_missing and self._memos is None:
            self._listener.warning(findings.NO_BOOK_TO_READ(path=self.book))

    def _read_files(self, paths: Sequence[str], explain: bool = False) -> "Iterator[FileResult]":
        from occadj.ingest.batch import expand, read_batch, read_in_turn

        files = expand(paths)
        if self._workers == 0:
            return read_in_turn(files, explain)
        batch = read_batch(files, self._workers, explain, self._listener.time_limit)
        progress = self._listener.progress
        if len(files) > 1:
            return (each for results in progress(batch, "Reading", len(files)) for each in results)
        # One file may be a backup of thousands of memos: then it is the memos that are counted.
        return (each for results in batch for each in progress(results, "Reading"))

    def _holdings(
        self, paths: "Sequence[TableSource]", doing: str, count: "CoverageCount | None" = None
    ) -> "Iterator[tuple[Holding, str]]":
        from occadj.engine.exports import read_holdings

        shares = count.shares if count else None
        for holding, name in read_holdings(paths, self._date_order, self._listener, doing, shares):
            if count:
                count.add(holding)
            yield holding, name

    def _quote_file(self, specs: "Sequence[QuoteSpec]") -> "QuoteFile | None":
        if not specs:
            return None
        from occadj.feeds.quote_files import read_quote_files

        return read_quote_files(specs, self._date_order)

    def _warn_of_unused(self, cil_prices: Quotes) -> None:
        if unused := cil_prices.unused():
            self._listener.warning(
                findings.QUOTE_NOT_USED(argument=f"{hints.CIL_PRICE}", tickers=", ".join(unused))
            )
