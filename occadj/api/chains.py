"""The functions for symbols and option chains."""

from occadj.api import arguments as take
from occadj.api.arguments import Day, Memos, OnError, PathLike, Prices, QuoteTables, Tables
from occadj.engine.chain import ChainRequest, ChainRow, Only
from occadj.engine.symbol import ParsedSymbol, parsed_symbol
from occadj.files.cells import DateOrder
from occadj.symbols.quotes import Amount


def parse_symbol(symbol: str) -> ParsedSymbol:
    """Take a symbol apart. No terms are needed, so an `ordinary` root may have been adjusted too.

    >>> parse_symbol("XOM2 12/20/2024 280 P").osi
    'XOM2241220P00280000'

    Args:
        symbol: A root, or an option in any known spelling.
    """
    return parsed_symbol(take.a_text(symbol, "symbol"))


def chain(
    path: Tables,
    quotes: Prices | None = None,
    *,
    only: Only | None = None,
    memos: Memos | None = None,
    book: PathLike | None = None,
    as_of: Day | None = None,
    quote_files: QuoteTables | None = None,
    date_order: DateOrder | None = None,
    on_error: OnError | None = None,
    vol: Amount | None = None,
    rate: Amount | None = None,
    dividend_yield: Amount | None = None,
    greeks: bool = False,
) -> list[ChainRow]:
    """Value every option of vendors' chains or histories, each under the terms of its own date.

    Args:
        path: Chains, DataFrames, or patterns such as "*.csv.gz". Write "TICKER=FILE" for a file that names
            no share.
        quotes: Share prices by ticker, for rows without an underlying price and for other components.
        only: "standard" or "adjusted": keep only these options. A missing quote then leaves one complete.
        as_of: The date of rows without a quote date. Default: the file's, else the quotes', else today.
        greeks: Give model values, at the volatility that each row's bid and ask imply unless `vol` is given.
        on_error: As for `positions`.
        memos, book, quote_files, date_order, vol, rate, dividend_yield: As for `price`.
    """
    request = ChainRequest(
        quotes=take.quotes(quotes),
        quote_files=take.quote_files(quote_files),
        only=take.one_of(only, "only", ("standard", "adjusted")),
        model=take.model(vol, rate, dividend_yield, greeks),
    )
    with take.engine(memos=memos, book=book, as_of=as_of, date_order=date_order, on_error=on_error) as engine:
        return [each.row for each in engine.chain(take.tables(path, "path", of_quotes=True), request)]
