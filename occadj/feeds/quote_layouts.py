"""Recognise the layout of a quote file, and yield its tickers, prices and dates as text."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from occadj import hints
from occadj.errors import InputError
from occadj.feeds.quote_chains import read_cboe_chain, read_option_table
from occadj.feeds.quote_fields import (
    ADJUSTED_NAMES,
    DATE_NAMES,
    MISSING_DATE,
    TICKER_NAMES,
    TIMESTAMP_NAMES,
    UNDERLYING_PRICE_NAMES,
    RawQuote,
    RawQuotes,
    price_column,
    shifted,
)
from occadj.feeds.quote_replies import read_json_quotes
from occadj.files.cells import (
    cell_at,
    column,
    header_keys,
    is_day,
    readings_of_number,
)
from occadj.files.documents import is_json, is_xml
from occadj.files.frames import FRAME_NAME
from occadj.files.tables import Row, Table
from occadj.findings import (
    CLOSE_NOT_LAST,
    ONLY_ADJUSTED_PRICES,
    PERHAPS_ADJUSTED_PRICES,
    SPLIT_ADJUSTED,
    Code,
)
from occadj.patterns import Pattern

_LATEST_NAMES = ("last", "lastprice", "currentprice", "price")

_STOOQ = {"date", "open", "high", "low", "close", "volume"}
# Vendors with these columns give the close as traded, beside the adjusted one.
_AS_TRADED_MARKS = ("adjopen", "splitfactor", "splitratio")

_OTHER_FIELDS = ("open", "high", "low", "volume", "bid", "ask")
_HEADER_ROWS = 50
_PAIR = Pattern(r"(?P<ticker>[^=,;\t]+=?) = (?P<price>[^=]*)")
_A_TICKER = Pattern(r"[$.]?[A-Za-z^][\w .$^/+=:-]{0,20}")


def read_raw_quotes(table: Table, given: str | None) -> RawQuotes:
    """Recognise a quote file's layout, and read it.

    `given` is the user's ticker for a history that names none.
    """
    if is_json(table):
        return read_json_quotes(table, given)
    if is_xml(table):
        raise InputError(f"{table.name}: quotes are not read from XML. Export them as CSV or JSON.")
    opening = table.opening().splitlines()[:_HEADER_ROWS]
    lines = [line for line in opening if line.strip() and not line.startswith("#")]
    if lines and _PAIR.fullmatch(lines[0].strip()) and not lines[0].lower().startswith("sep="):
        return RawQuotes(quotes=_pairs(table), titles=[line for line in opening if line.startswith("#")])
    rows = table.rows()
    head = list(islice(rows, _HEADER_ROWS))
    for index, (_, cells) in enumerate(head):
        rest = chain(head[index + 1 :], rows)
        following = head[index + 1][1] if index + 1 < len(head) else []
        # pandas gives its column of dates no name.
        header = ["Date", *cells[1:]] if not cells[0] and is_day(cell_at(following, 0)) else cells
        raw = (
            _stacked_header(cells, following, rest)
            or read_cboe_chain(table.name, head[:index], header_keys(cells), rest, given)
            or _named_columns(table.name, header, rest, given)
        )
        if raw:
            raw.titles = [_text(cells) for _, cells in head[:index]]
            return raw
    titles = [_text(cells) for _, cells in head if not any(map(_is_number, cells[1:]))]
    return RawQuotes(quotes=_without_header(table.name, head, rows, given), titles=titles)


def _text(cells: list[str]) -> str:
    return " ".join(filter(None, cells))


def _pairs(table: Table) -> Iterator[RawQuote]:
    """Yield the quotes of `TICKER=PRICE` lines."""
    for line, text in enumerate(table.lines(), start=1):
        if text.strip() and not text.startswith("#"):
            ticker, equals, price = text.rpartition("=")
            if not equals:
                raise InputError(f"{table.name}, line {line}: write each quote as TICKER=PRICE.")
            yield line, ticker.strip(" \t\"'"), price.strip().strip("\"'"), ""


def _named_columns(name: str, header: list[str], rows: Iterator[Row], given: str | None) -> RawQuotes | None:
    """Read the rows under a header of known column names; None if this row is no such header."""
    keys = header_keys(header)
    ticker, price, date = column(keys, TICKER_NAMES), price_column(keys), column(keys, DATE_NAMES)
    warning = None if price is None else _warning_for(keys, keys[price])
    if raw := read_option_table(keys, rows, given):
        raw.warning = None if column(keys, UNDERLYING_PRICE_NAMES) is not None else warning
        return raw
    if ticker is not None and price is not None:
        timestamp = column(keys, TIMESTAMP_NAMES) if date is None else None
        quotes = _long_rows(
            header, rows, ticker=ticker, price=price, date=timestamp if date is None else date
        )
        return RawQuotes(quotes=quotes, warning=warning, timestamps=timestamp is not None)
    # Beside symbols, a Time is that of the last trade. In a chart's export it is the day.
    date = column(keys, ("time",)) if date is None and price is not None else date
    if date is None or ticker is not None or len(list(filter(None, keys))) < 2:
        return None
    if any(map(is_day, header)):  # `As of,2020-12-09` is a title.
        return None
    if price is not None and given:
        quotes = _wide_rows(rows, {price: given}, date, len(header))
        return RawQuotes(quotes=quotes, warning=warning, order="mdy" if _is_nasdaq(keys[price]) else None)
    if price is not None or any(key in _OTHER_FIELDS for key in keys):
        advice = (
            f"Give it as {_with_ticker(name)}" if price is not None else "Add a Symbol and a Close column"
        )
        raise InputError(f"{name}: it has dates and prices, but names no ticker. {advice}.")
    tickers = {index: cell for index, cell in enumerate(header) if index != date and cell}
    return RawQuotes(quotes=_wide_rows(rows, tickers, date, len(header)))


def _with_ticker(name: str) -> str:
    """How to give a history together with its ticker."""
    return 'quote_files={"TICKER": frame}' if name == FRAME_NAME else f"{hints.QUOTE_FILE:TICKER={name}}"


def _warning_for(keys: Sequence[str], price: str) -> Code | None:
    """The warning, if any, that a header calls for when its column `price` is used."""
    if price in ADJUSTED_NAMES:
        return ONLY_ADJUSTED_PRICES
    if "stocksplits" in keys and "adjclose" not in keys:
        return PERHAPS_ADJUSTED_PRICES
    yahoo = "adjclose" in keys and column(keys, _AS_TRADED_MARKS) is None
    stooq = set(keys) == _STOOQ or ("per" in keys and "vol" in keys)
    nasdaq = _is_nasdaq(price) and "date" in keys
    if yahoo or stooq or nasdaq:
        return SPLIT_ADJUSTED
    both = price.startswith("clos") and column(keys, _LATEST_NAMES) is not None
    return CLOSE_NOT_LAST if both else None


def _is_nasdaq(price: str) -> bool:
    """Whether a price column is Nasdaq's Close/Last, which is split-adjusted and dated month first."""
    return price == "closelast"


def _long_rows(
    header: list[str], rows: Iterator[Row], *, ticker: int, price: int, date: int | None
) -> Iterator[RawQuote]:
    """Yield the quotes of a table with one ticker and price in each row."""
    width = max(ticker, price) + 1
    for line, cells in rows:
        if len(cells) >= width and cells[ticker] and cells[price] != header[price]:
            fault = shifted(cells, len(header)) if len(cells) > len(header) else None
            day = "" if date is None else cell_at(cells, date) or MISSING_DATE
            yield line, cells[ticker], fault or cells[price], day


def _wide_rows(rows: Iterator[Row], tickers: dict[int, str], date: int, width: int) -> Iterator[RawQuote]:
    """Yield the quotes of a table with a row for each date and a column for each ticker."""
    for line, cells in rows:
        day = cell_at(cells, date)
        # Titles, footers and repeated headers do not have both a digit here and a cell beside it.
        if any(map(str.isdigit, day)) and any(cell_at(cells, index) for index in tickers):
            fault = shifted(cells, width)
            for index, ticker in tickers.items():
                yield line, ticker, fault or cell_at(cells, index), day


def _stacked_header(upper: list[str], lower: list[str], rows: Iterator[Row]) -> RawQuotes | None:
    """Read yfinance's layout, with the field on one row and the ticker on another; else None."""
    for fields, tickers in ((upper, lower), (lower, upper)):
        keys, ticker_keys = header_keys(fields), header_keys(tickers)
        labelled = "ticker" in ticker_keys and ticker_keys.index("ticker") == column(keys, ("price",))
        bare = keys[:1] == ticker_keys[:1] == [""] and keys.count("close") + keys.count("adjclose") > 1
        field = next((name for name in ("close", *ADJUSTED_NAMES) if name in keys), None)
        if field and (labelled or bare):
            columns = {index: cell_at(tickers, index) for index, key in enumerate(keys) if key == field}
            date = ticker_keys.index("ticker") if labelled else 0
            warning = _warning_for(
                [key for key in keys if key != "price"], field
            )  # That one is a row's label.
            return RawQuotes(
                quotes=_wide_rows(rows, columns, date, len(fields)),
                warning=warning or PERHAPS_ADJUSTED_PRICES,
            )
    return None


def _without_header(name: str, head: list[Row], rows: Iterator[Row], given: str | None) -> Iterator[RawQuote]:
    """Yield the quotes of rows with a ticker, a price and perhaps a date, in any order."""
    found = False
    for line, cells in chain(head, rows):
        cells = [cell for cell in cells if cell]
        if given and len(cells) == 2 and any(map(is_day, cells)):
            cells.insert(0, given)
        days = [cell for cell in cells if len(cells) > 2 and is_day(cell)]
        rest = [cell for cell in cells if cell not in days]
        if len(cells) == 1 and cells[0].count(" ") and _is_number(cells[0].rpartition(" ")[2]):
            rest = [cell for cell in cells[0].rsplit(" ", 1) if len(cells[0]) < 24]
        if len(rest) == 2 and _is_number(rest[0]):
            rest.reverse()
        is_a_pair = len(rest) == 2 and _A_TICKER.fullmatch(rest[0])
        if is_a_pair and (found or _is_number(rest[1])):
            found = True
            yield line, rest[0], rest[1], days[0] if days else ""
        elif len(rest) > 2 and any(map(_is_number, rest)):
            raise InputError(
                f"{name}, line {line}: no header says which cell is the price. "
                "Name the columns Symbol and Price."
            )


def _is_number(cell: str) -> bool:
    return (
        len(cell) < 40
        and any(character.isdigit() for character in cell)
        and readings_of_number(cell[:12]) != (None, None)
    )
