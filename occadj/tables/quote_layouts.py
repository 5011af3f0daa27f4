"""The layouts of quote files, each turned into the same records."""

from collections.abc import Iterator
from itertools import chain, islice

from occadj.errors import InputError
from occadj.patterns import Pattern
from occadj.tables.cells import CellError, readings_of_number
from occadj.tables.columns import cell_at, column, header_keys
from occadj.tables.days import is_day
from occadj.tables.documents import is_json, is_xml
from occadj.tables.quote_columns import (
    ADJUSTED_NAMES,
    DATE_NAMES,
    PERHAPS_ADJUSTED,
    TICKER_NAMES,
    Layout,
    Record,
    caveat_for,
    price_column,
)
from occadj.tables.quote_json import json_layout
from occadj.tables.rows import Row, Table

_OTHER_FIELDS = ("open", "high", "low", "volume", "bid", "ask")
_HEADER_ROWS = 50
_PAIR = Pattern(r"(?P<ticker>[^=,;\t]+=?) = (?P<price>[^=]*)")
_A_TICKER = Pattern(r"[$.]?[A-Za-z^][\w .$^/+=:-]{0,20}")


def read_layout(table: Table, given: str | None) -> Layout:
    """`given` is the user's ticker for a history that names none."""
    if is_json(table):
        return json_layout(table, given)
    if is_xml(table):
        raise InputError(f"{table.name}: quotes are not read from XML. Export them as CSV or JSON.")
    opening = table.opening().splitlines()[:_HEADER_ROWS]
    lines = [line for line in opening if line.strip() and not line.startswith("#")]
    if lines and _PAIR.fullmatch(lines[0].strip()) and not lines[0].lower().startswith("sep="):
        return Layout(_pairs(table))
    rows = table.rows()
    head = list(islice(rows, _HEADER_ROWS))
    for index, (_, cells) in enumerate(head):
        rest = chain(head[index + 1 :], rows)
        following = head[index + 1][1] if index + 1 < len(head) else []
        # pandas gives its column of dates no name.
        header = ["Date", *cells[1:]] if not cells[0] and is_day(cell_at(following, 0)) else cells
        if layout := _stacked_header(cells, following, rest) or _named_columns(
            table.name, header, rest, given
        ):
            return layout
    return Layout(_without_header(table.name, head, rows, given))


def _pairs(table: Table) -> Iterator[Record]:
    for line, text in enumerate(table.lines(), start=1):
        if text.strip() and not text.startswith("#"):
            ticker, equals, price = text.rpartition("=")
            if not equals:
                raise InputError(f"{table.name}, line {line}: write each quote as TICKER=PRICE.")
            yield line, ticker.strip(" \t\"'"), price.strip().strip("\"'"), ""


def _named_columns(name: str, header: list[str], rows: Iterator[Row], given: str | None) -> Layout | None:
    keys = header_keys(header)
    ticker, price, date = column(keys, TICKER_NAMES), price_column(keys), column(keys, DATE_NAMES)
    if ticker is not None and price is not None:
        return Layout(_long_rows(header, rows, ticker, price, date), caveat_for(keys, keys[price]))
    # Beside symbols, a Time is that of the last trade. In a chart's export it is the day.
    date = column(keys, ("time",)) if date is None and price is not None else date
    if date is None or ticker is not None or len(list(filter(None, keys))) < 2:
        return None
    if price is not None and given:
        records = _wide_rows(rows, {price: given}, date, len(header))
        is_nasdaq = keys[price] == "closelast"
        return Layout(records, caveat_for(keys, keys[price]), "mdy" if is_nasdaq else None)
    if price is not None or any(key in _OTHER_FIELDS for key in keys):
        way_out = (
            f"Give it as --quotes TICKER={name}" if price is not None else "Add a Symbol and a Close column"
        )
        raise InputError(f"{name}: it has dates and prices, but names no ticker. {way_out}.")
    tickers = {index: cell for index, cell in enumerate(header) if index != date and cell}
    return Layout(_wide_rows(rows, tickers, date, len(header)))


def _long_rows(
    header: list[str], rows: Iterator[Row], ticker: int, price: int, date: int | None
) -> Iterator[Record]:
    width = max(ticker, price) + 1
    for line, cells in rows:
        if len(cells) >= width and cells[ticker] and cells[price] != header[price]:
            shifted = _shifted(cells, len(header)) if len(cells) > len(header) else None
            yield (
                line,
                cells[ticker],
                shifted or cells[price],
                cell_at(cells, date) or "?" * (date is not None),
            )


def _shifted(cells: list[str], width: int) -> CellError | None:
    why = f"{len(cells)} cells under {width} headers. Put a price with a comma in quotes."
    return CellError(why) if any(cells[width:]) else None


def _wide_rows(rows: Iterator[Row], tickers: dict[int, str], date: int, width: int) -> Iterator[Record]:
    for line, cells in rows:
        day = cell_at(cells, date)
        # Titles, footers and repeated headers do not have both a digit here and a cell beside it.
        if any(map(str.isdigit, day)) and any(cell_at(cells, index) for index in tickers):
            shifted = _shifted(cells, width)
            for index, ticker in tickers.items():
                yield line, ticker, shifted or cell_at(cells, index), day


def _stacked_header(upper: list[str], lower: list[str], rows: Iterator[Row]) -> Layout | None:
    """yfinance writes the field on one row and the ticker on another, in either order."""
    for fields, tickers in ((upper, lower), (lower, upper)):
        keys, ticker_keys = header_keys(fields), header_keys(tickers)
        labelled = "ticker" in ticker_keys and ticker_keys.index("ticker") == column(keys, ("price",))
        bare = keys[:1] == ticker_keys[:1] == [""] and keys.count("close") + keys.count("adjclose") > 1
        field = next((name for name in ("close", *ADJUSTED_NAMES) if name in keys), None)
        if field and (labelled or bare):
            columns = {index: cell_at(tickers, index) for index, key in enumerate(keys) if key == field}
            date = ticker_keys.index("ticker") if labelled else 0
            caveat = caveat_for([key for key in keys if key != "price"], field)  # That one is a row's label.
            return Layout(_wide_rows(rows, columns, date, len(fields)), caveat or PERHAPS_ADJUSTED)
    return None


def _without_header(name: str, head: list[Row], rows: Iterator[Row], given: str | None) -> Iterator[Record]:
    """A ticker and a price, perhaps with a date, in any order."""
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
