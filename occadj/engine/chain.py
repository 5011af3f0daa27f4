"""`chain`: each option of vendors' chains and histories, valued under the terms of its own date."""

import datetime
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, replace

from occadj import findings, hints, limits
from occadj.caches import BoundedCache
from occadj.contracts.answers import EffectiveTerms
from occadj.contracts.model_values import ModelInputs, model_values
from occadj.contracts.pricing import Price, price_root, standard_values
from occadj.deliverables import is_standard
from occadj.engine.listener import Listener
from occadj.engine.market import Market
from occadj.engine.memos import LoadedMemos
from occadj.engine.price import Pricer, far_strike, may_be_in_thousandths
from occadj.errors import InputError
from occadj.feeds.chains import ChainFile, ChainOption, RootQuote, read_ahead
from occadj.feeds.quote_files import QuoteFile, QuoteSpec, split_spec
from occadj.files.cells import CellError, DateOrder, cell_at
from occadj.files.paths import expand_pattern
from occadj.files.tables import TableSource
from occadj.findings import Finding, with_findings
from occadj.history import USUAL_SERIES, AdjustedTerms, TermsQuery, adjusted_terms
from occadj.model import Notice, Record
from occadj.money import ONE, cents, exactly
from occadj.snapshots import TermsFrom
from occadj.symbols.options import Option, Right
from occadj.symbols.quotes import Quotes
from occadj.symbols.roots import looks_adjusted, root_ticker, standard_contract
from occadj.symbols.tickers import compact_ticker, same_security
from occadj.words import plural

Only = Literal["standard", "adjusted"]
_REMEMBERED_ROOTS = 15_000
_REMEMBERED_DAYS = 1_000
_may_be_in_thousandths = lru_cache(maxsize=10_000)(may_be_in_thousandths)


class ChainRow(Record, frozen=True, kw_only=True):
    """One option of a chain on its `day`. `price` is the root's underlying price, and not the option's.

    `break_even` is the equivalent strike. `missing` lists the tickers that lack a quote. The fields from
    `model_price` on are model values, given only if they are asked for.
    """

    symbol: str
    root: str
    day: datetime.date | None
    standard: bool
    deliverable: str | None
    multiplier: Decimal | None
    price: Decimal | None
    intrinsic: Decimal | None
    in_the_money: bool | None
    break_even: Decimal | None
    equivalent_shares: Decimal | None
    complete: bool
    warnings: tuple[Notice, ...]
    expiration: datetime.date | None
    right: Right | None
    strike: Decimal | None
    missing: tuple[str, ...]
    terms_from: TermsFrom | None
    memo: int | None
    source: str
    line: int
    assumed: tuple[str, ...]
    model_price: Decimal | None = None
    implied_vol: Decimal | None = None
    delta: Decimal | None = None
    gamma: Decimal | None = None
    vega: Decimal | None = None
    theta: Decimal | None = None
    hedge: dict[str, Decimal] | None = None


class RowAndCells(Struct, frozen=True):
    """A record, with the cells of the file's row."""

    row: ChainRow
    cells: list[str]

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The record's warnings."""
        return self.row.warnings

    @property
    def missing(self) -> tuple[str, ...]:
        """The tickers that lack a quote."""
        return self.row.missing


class ChainRequest(Struct, frozen=True, kw_only=True):
    """What `chain` is asked, apart from the files."""

    quotes: Quotes
    quote_files: Sequence[QuoteSpec]
    only: Only | None = None
    model: ModelInputs | None = None


class _RootTerms(NamedTuple):
    """The terms of a root on one day. `why_unknown` is what in a row rules out the standard contract."""

    adjusted: AdjustedTerms
    standard: bool
    why_unknown: str | None


class _PricedRoot(Struct, frozen=True):
    """What the options of one root, day and share price have in common. `row` lacks only the option."""

    row: ChainRow
    price: Price
    adjusted: AdjustedTerms
    pricer: Pricer


class RunDates:
    """The quote dates of all the files of a run. Only a row that turns on them has the files read for them.

    A pipe cannot be read twice, so its dates are those that have come so far.
    """

    def __init__(self, order: DateOrder | None) -> None:
        self._order = order
        self._sources: list[tuple[TableSource, str | None]] = []
        self._pipes: list[ChainFile] = []
        self._titled: list[datetime.date] = []

    def add(self, file: ChainFile, source: TableSource, ticker: str | None) -> None:
        """Count a file among those of the run."""
        if not file.has_dates:
            self._titled += [file.date.day] if file.date and file.date.day else []
        elif _opens_again(source):
            self._sources.append((source, ticker))
        else:
            self._pipes.append(file)

    def span(self, day: datetime.date) -> tuple[datetime.date, datetime.date]:
        """The first and the last date, counting that of a row."""
        days = [day, *self._of_files, *(each for pipe in self._pipes for each in pipe.span)]
        return min(days), max(days)

    @cached_property
    def _of_files(self) -> tuple[datetime.date, ...]:
        days = set(self._titled)
        for source in self._sources:
            with suppress(InputError):  # Errors are reported when the file is valued.
                days.update(ChainFile(*source, self._order).quote_dates())
        return (min(days), max(days)) if days else ()


class ChainValuer:
    """Values the options of one file. A root's terms are looked up once for each day."""

    def __init__(
        self,
        loaded: LoadedMemos,
        file: ChainFile,
        run_dates: RunDates,
        *,
        request: ChainRequest,
        quote_file: QuoteFile | None,
        as_of: datetime.date | None,
    ) -> None:
        self._loaded, self._file, self._request, self._quote_file = loaded, file, request, quote_file
        self._undated_day = as_of or (file.date.day if file.date else None)
        self._follows_title = file.date is not None and as_of is None
        self._markets: BoundedCache[datetime.date | None, Market] = BoundedCache(_REMEMBERED_DAYS)
        self._terms: BoundedCache[object, _RootTerms] = BoundedCache(_REMEMBERED_ROOTS)
        # False for a root that `only` drops.
        self._priced: BoundedCache[object, _PricedRoot | Literal[False]] = BoundedCache(_REMEMBERED_ROOTS)
        self._run_dates = run_dates

    @property
    def assumed_day(self) -> datetime.date | None:
        """The as-of date, where neither the file nor the user gives one."""
        return None if self._file.has_dates or self._undated_day else self._market(None).day

    def row(self, option: ChainOption) -> ChainRow | None:
        """Value one option, or give None if `only` drops it. A cell that is of no use raises its error."""
        line, _, quote, expiration, cell, _ = option
        root = self._priced.get(quote)
        if root is None:
            root = self._priced.get((quote, expiration.date))
        if root is None:
            root = self._price_and_keep(quote, expiration.date)
        if not root:
            return None
        shared, symbol = root.row, quote.root + expiration.osi + cell.osi
        is_far = (
            cell.written
            and _may_be_in_thousandths(cell.strike, cell.written)
            and any(far_strike(root.price, cell.strike))
        )
        needs_only_arithmetic = shared.standard and not (is_far or cell.findings)
        if needs_only_arithmetic:
            intrinsic, in_the_money, break_even = standard_values(root.price, cell.right, cell.strike)
        else:
            series = Option(quote.root, expiration.date, cell.right, cell.strike)
            price = with_findings(
                root.pricer.option(root.price, root.adjusted, series, cell.written), cell.findings
            )
            shared = replace(shared, complete=price.complete, warnings=price.warnings)
            intrinsic, in_the_money, break_even = price.intrinsic, price.in_the_money, price.break_even
        row = replace(
            shared,
            symbol=symbol,
            intrinsic=intrinsic,
            in_the_money=in_the_money,
            break_even=break_even,
            expiration=expiration.date,
            right=cell.right,
            strike=cell.strike,
            line=line,
        )
        return self._with_model_values(row, root, option, model) if (model := self._request.model) else row

    def _with_model_values(
        self, row: ChainRow, root: _PricedRoot, option: ChainOption, model: ModelInputs
    ) -> ChainRow:
        _, cells, _, _, _, columns = option
        bid, ask = self._file.bid_and_ask(cells, columns)
        effective = root.adjusted.effective
        price = replace(root.price, expiration=row.expiration, right=row.right, strike=row.strike)
        last_day = effective.terms.accelerated_to if effective else None
        values = model_values(price, model, bid=bid, ask=ask, last_day=last_day)
        figures = asdict(values) | {"assumed": row.assumed + values.assumed}
        del figures["findings"]
        return with_findings(replace(row, **figures), values.findings)

    def _price_and_keep(self, quote: RootQuote, expiration: datetime.date) -> _PricedRoot | Literal[False]:
        """Price a root. Expirations differ only by a memo, an index's settlement, or an assumed date."""
        is_plain = self._file.names_roots and not standard_contract(quote.root).cash_settled
        if is_plain and (quote.day or self._undated_day) and not self._loaded.knows(quote.root):
            return self._priced.keep(quote, self._price(quote, None))
        return self._priced.keep((quote, expiration), self._price(quote, expiration))

    def _price(self, quote: RootQuote, expiration: datetime.date | None) -> _PricedRoot | Literal[False]:
        day = quote.day or self._undated_day
        market = self._markets.get(day) or self._markets.keep(day, self._market(day))
        pricer = Pricer(self._loaded, market)
        key = quote.root, day, expiration, quote.size, quote.non_standard
        terms = self._terms.get(key) or self._terms.keep(key, self._look_up(market, quote, day, expiration))
        only, adjusted = self._request.only, terms.adjusted
        is_other_kind = only and terms.standard != (only == "standard")
        if is_other_kind and not (terms.standard and any(self._hidden_roots(adjusted))):
            return False
        if day is None and self._file.has_dates:
            raise CellError(f"it has no quote date. Fill it in, or add {hints.AS_OF:DATE}.")
        if terms.why_unknown:
            price = pricer.unknown(quote.root, terms.why_unknown)
        elif adjusted.effective is None:
            price = pricer.underlying(adjusted)
        else:
            price = self._underlying(quote, market, adjusted, adjusted.effective)
        if day is None and expiration and expiration < market.day:
            price = with_findings(price, [findings.CHAIN_DATE_GUESSED(as_of=market.day)])
        row = ChainRow(
            symbol=quote.root,
            root=quote.root,
            day=price.day,
            standard=terms.standard,
            deliverable=price.deliverable,
            multiplier=price.multiplier,
            price=price.price,
            intrinsic=None,
            in_the_money=None,
            break_even=None,
            equivalent_shares=price.equivalent_shares,
            complete=price.complete,
            warnings=price.warnings,
            expiration=None,
            right=None,
            strike=None,
            missing=price.missing,
            terms_from=price.terms_from,
            memo=price.memo,
            source=self._file.name,
            line=0,
            assumed=price.assumed,
        )
        return _PricedRoot(row, price, adjusted, pricer)

    def _market(self, day: datetime.date | None) -> Market:
        given, today = self._request.quotes, self._loaded.today
        try:
            return Market(given, self._quote_file, day, today)
        except InputError:  # The history of quotes lacks this day, which the row may not need.
            return Market(given, None, day, today)

    def _look_up(
        self, market: Market, quote: RootQuote, day: datetime.date | None, expiration: datetime.date | None
    ) -> _RootTerms:
        query = TermsQuery(
            root=quote.root,
            day=market.day,
            dated=market.dated,
            expiration=expiration,
            held=True,
            named_on=day,
        )
        adjusted = adjusted_terms(self._loaded.history, query)
        effective = adjusted.effective
        if effective is None:
            return _RootTerms(adjusted, standard=False, why_unknown=None)
        multiplier = standard_contract(quote.root).multiplier
        is_assumed = effective.source.kind == "standard"
        if not (is_assumed or (is_standard(effective.terms) and effective.terms.multiplier == multiplier)):
            return _RootTerms(adjusted, standard=False, why_unknown=None)
        if quote.non_standard:
            why_unknown = (
                f"The file marks this {quote.root} option as non-standard, and its deliverable is not known."
            )
            return _RootTerms(adjusted, standard=False, why_unknown=why_unknown)
        if is_assumed and quote.size and quote.size != multiplier:
            why_unknown = (
                f"The file gives {quote.root} a contract size of {quote.size:f}, so it is not standard."
            )
            return _RootTerms(adjusted, standard=False, why_unknown=why_unknown)
        return _RootTerms(adjusted, standard=True, why_unknown=None)

    def _underlying(
        self, quote: RootQuote, market: Market, adjusted: AdjustedTerms, effective: EffectiveTerms
    ) -> Price:
        """The root's price from the row's own share price, and the market's for the other components."""
        own = _own_prices(quote, effective)
        stale = list(self._title_of_another_day(own, market.day))
        if stale and market.quotes.match(own):
            own, stale = {}, []
        mistaken: list[Finding] = []
        if effective.source.kind != "standard":
            own, mistaken = self._without_root_price(own, quote, market, effective)
        quotes = Quotes(own).over(market.quotes)
        price = price_root(quote.root, effective, quotes)
        if self._request.only and price.missing:
            # Filtering needs no quotes: the row is as complete as it would be with any.
            with_any = Quotes(dict.fromkeys(price.missing, ONE)).over(quotes)
            price = replace(price, complete=price_root(quote.root, effective, with_any).complete)
        found = [*adjusted.chain.findings, *stale, *mistaken, *self._hidden_roots(adjusted)]
        others = {leg.ticker: leg.quote for leg in price.legs if leg.ticker and leg.ticker not in own}
        if others:
            used = {ticker: each for ticker, each in others.items() if each is not None}
            history = self._loaded.history
            found += market.findings_on(history, adjusted, used)
            if quote.day or self._follows_title:
                span = partial(self._run_dates.span, market.day)
                found += market.undated_across_events(history, adjusted, used, span)
        return with_findings(price, found)

    def _without_root_price(
        self, own: dict[str, Decimal], quote: RootQuote, market: Market, effective: EffectiveTerms
    ) -> tuple[dict[str, Decimal], list[Finding]]:
        """Put the share's price in place of a row's own, where another source shows that to be the root's."""
        for ticker, stated in own.items():
            shares = {"another row": self._file.share_prices.get((compact_ticker(ticker), quote.day))}
            with suppress(InputError):  # The row needs no quote, so a faulty one is no error.
                shares["your quote"] = market.quotes.match([ticker]).get(ticker)
            for source, share in shares.items():
                if not share or share == stated:
                    continue
                worth = price_root(quote.root, effective, Quotes({ticker: share}).over(market.quotes)).price
                if worth is not None and _is_root_price(stated, worth, share):
                    finding = findings.CHAIN_GIVES_ROOT_PRICE(
                        own=stated, root=quote.root, ticker=ticker, share=share, source=source
                    )
                    return {ticker: share}, [finding]
        return own, []

    def _title_of_another_day(self, own: dict[str, Decimal], day: datetime.date) -> Iterator[Finding]:
        file = self._file
        if file.title_price and file.date and day not in file.date.possible:
            for ticker in own:
                quoted_on = file.date.nearest(day)
                yield findings.QUOTE_OF_ANOTHER_DAY(
                    ticker=ticker, file=file.name, quoted_on=quoted_on, as_of=day
                )

    def _hidden_roots(self, adjusted: AdjustedTerms) -> Iterator[Finding]:
        """Warn where a file names only the share, and an adjusted root of that share may have this series."""
        query = adjusted.query
        if self._file.names_roots or looks_adjusted(query.root):
            return
        for root in (f"{query.root}{digit}" for digit in range(1, 10)):
            period = self._loaded.history.on(root, query.day) if self._loaded.knows(root) else None
            # An adjusted root gets no new series, so none of it expires years later.
            began = period and (period.terms.effective or period.source.date or query.day)
            if began and (query.expiration or query.day) - began <= USUAL_SERIES:
                yield findings.CHAIN_MAY_MIX_ROOTS(ticker=query.root, root=root)


@exactly
def _is_root_price(stated: Decimal, root: Decimal, share: Decimal) -> bool:
    """Whether a price is the root's, within a cent or 2%, and ten times as far from the share's."""
    gap = abs(stated - root)
    return gap * 100 <= max(ONE, 2 * root) and gap * 10 < abs(stated - share) and root != cents(share)


def _own_prices(quote: RootQuote, effective: EffectiveTerms) -> dict[str, Decimal]:
    """The row's share price, under the deliverable's name for that share. Empty if it is of none of them."""
    formula, named = effective.terms.formula, quote.underlying or root_ticker(quote.root)
    if quote.share_price is None or formula is None or looks_adjusted(named):
        return {}
    if effective.source.kind == "standard":
        tickers = list(formula.coefficients)
    else:
        tickers = [each for each in formula.coefficients if same_security(each, named)]
        tickers = tickers or [each for each in formula.coefficients if compact_ticker(each) == named]
    if len(tickers) != 1:
        return {}
    if isinstance(quote.share_price, CellError):
        raise CellError(str(quote.share_price))
    return {tickers[0]: quote.share_price}


class ValuedChains:
    """Iterate once, for each option with its row's cells. They stand under `columns`, those of all files."""

    def __init__(
        self,
        specs: Sequence[TableSource],
        order: DateOrder | None,
        listener: Listener,
        valuer: Callable[[ChainFile, RunDates], ChainValuer],
    ) -> None:
        self._order, self._listener, self._valuer = order, listener, valuer
        self._files: list[ChainFile | tuple[TableSource, str | None]] = []
        self._places: dict[tuple[str, int], int] = {}
        self._bad_rows = 0
        self._dates = RunDates(order)
        for path, ticker in _distinct_files(specs):
            try:
                file = ChainFile(path, ticker, order)
            except InputError as error:
                listener.bad_input(error)
                continue
            for name in _numbered(file.header):
                self._places.setdefault(name, len(self._places))
            self._dates.add(file, path, ticker)
            # Thousands of files cannot all stay open, and a pipe cannot be opened again.
            self._files.append((path, ticker) if self._files and _opens_again(path) else file)
        self.columns = [name for name, _ in self._places]

    def __iter__(self) -> Iterator[RowAndCells]:
        for each in self._files:
            yield from self._rows_of(each if isinstance(each, ChainFile) else ChainFile(*each, self._order))

    def _rows_of(self, file: ChainFile) -> Iterator[RowAndCells]:
        listener, valuer = self._listener, self._valuer(file, self._dates)
        if not file.names_roots:
            listener.warning(findings.CHAIN_WITHOUT_ROOTS(file=file.name))
        own = {name: index for index, name in enumerate(_numbered(file.header))}
        indexes = None if file.header == self.columns else [own.get(name) for name in self._places]
        kept = dropped = self._bad_rows = 0
        for option in listener.progress(read_ahead(self._options_of(file)), "Valuing"):
            cells = option[1]
            try:
                row = valuer.row(option)
            except (CellError, InputError) as error:
                self._bad_row(InputError(f"{file.name}, line {option[0]}: {error}"))
                continue
            if row is None:
                dropped += 1
                continue
            kept += 1
            yield RowAndCells(row, cells if indexes is None else [cell_at(cells, at) for at in indexes])
        if self._bad_rows > limits.BAD_ROWS_REPORTED:
            more = plural(self._bad_rows - limits.BAD_ROWS_REPORTED, "more bad row")
            listener.bad_row(InputError(f"{file.name}: {more}. Correct those above, and run it again."))
        counts = {"dropped": dropped, "not read": self._bad_rows}
        others = "".join(f", {count:,} {what}" for what, count in counts.items() if count)
        as_of = f" It has no dates, so it is taken as of {day}." if (day := valuer.assumed_day) else ""
        listener.summary(f"{file.name} ({file.layout.name}): {plural(kept, 'option')}{others}.{as_of}")

    def _options_of(self, file: ChainFile) -> Iterator[ChainOption]:
        """A file's options, up to any error that ends the file."""
        try:
            yield from file.options(self._bad_row)
        except InputError as error:
            self._listener.bad_input(error)

    def _bad_row(self, error: InputError) -> None:
        self._bad_rows += 1
        if self._bad_rows <= limits.BAD_ROWS_REPORTED:
            self._listener.bad_row(error)


def _opens_again(source: TableSource) -> bool:
    return not isinstance(source, str) or (source != "-" and os.path.isfile(source))  # noqa: PTH113


def _distinct_files(specs: Sequence[TableSource]) -> list[tuple[TableSource, str | None]]:
    """Each table, or the path and any ticker of each `[TICKER=]FILE`. Each file is read once."""
    files: dict[str | int, tuple[TableSource, str | None]] = {}
    for spec in specs:
        if not isinstance(spec, str):
            files[id(spec)] = spec, None
            continue
        pattern, ticker = split_spec(spec)
        for path in expand_pattern(pattern):
            files.setdefault(os.path.realpath(path), (path, ticker))
    return list(files.values())


def _numbered(header: Sequence[str]) -> Iterator[tuple[str, int]]:
    """Each name of a header, with how often it has come. Cboe has a Bid for the call, and one for the put."""
    seen: Counter[str] = Counter()
    for name in header:
        seen[name] += 1
        yield name, seen[name]
