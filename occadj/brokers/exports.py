"""Open a broker's export in any format, and split its rows into sections at headers and titles."""

import datetime
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, groupby, islice
from operator import itemgetter

from occadj.brokers.columns import ALL_COMMON_NAMES, COMMON_NAMES, SECURITY, Role
from occadj.brokers.descriptions import parse_symbol, shows_option
from occadj.brokers.known_layouts import PLAIN, recognise
from occadj.brokers.layouts import Layout, common_key
from occadj.brokers.ofx import is_ofx, ofx_rows
from occadj.brokers.sections import (
    SHORT_HEADING,
    TITLE_GAP,
    ExportDate,
    Section,
    SectionRow,
    account_in,
    day_in,
)
from occadj.brokers.structured import Reply
from occadj.errors import InputError
from occadj.files.cells import DateOrder, cell_at, header_keys, key_of, readings_of_day, spelt_as_day
from occadj.files.documents import (
    is_json,
    is_xml,
    json_documents,
    xml_document,
)
from occadj.files.tables import Row, Table
from occadj.patterns import Pattern
from occadj.symbols.options import Option, parse_option

_TITLES_KEPT = 20
_ROWS_SAMPLED = 2_000
_LONGEST_TITLE = 200
_COUNT = Pattern(r"[-+(]? [\d.,]{1,20} \)?")
_FIGURE = Pattern(r"[-+($]{0,3} \d [\d.,/-]{0,20} [%)]?")
_SUBHEADING = Pattern(r"""(?i)
    (?:open\ |closed\ |recent\ |today's\ )? (?: positions | holdings | trades | orders | transactions )
    | (?:trade|order|transaction)\ history
""")
_FLEX_BRACKETS = frozenset(("bof", "boa", "bos", "eos", "eoa", "eof"))
# Column names that are also common values, and so do not make a row a header.
_ALSO_VALUES = frozenset(
    (
        *("option", "stock", "long", "short", "written", "filled"),
        *("trade", "order", "adjusted", "detail", "closed"),
    )
)
_NO_QUANTITY = ("", "na", "none", "null", "nan")


class Export:
    """One broker's file: its rows, and what the whole file shows about its numbers, dates and roots."""

    def __init__(self, path: str | Table, order: DateOrder | None) -> None:
        self._table = Table.read(path)
        self._order = order
        self._osi_symbols: dict[Option, Option | None] | None = None
        self._reply = Reply([])
        self.name = self._table.name
        # The first section with each header that has been met, also where it has no rows.
        self.sections: dict[tuple[str, ...], Section] = {}

    def rows(self) -> Iterator[SectionRow]:
        """Read the file from its start, giving each row of data with its section and line."""
        for section, rows in groupby(self._rows(), itemgetter(0)):
            sample = list(islice(rows, _ROWS_SAMPLED))
            whole = chain(sample, rows)  # noqa: B031 (it goes on where the sample ends)
            if symbols := _unnamed_symbol_columns(section, [cells for _, _, cells in sample]):
                named = replace(section, symbol_columns=symbols)
                yield from ((named, line, cells) for _, line, cells in whole)
            else:
                yield from whole

    def _rows(self) -> Iterator[SectionRow]:
        table = self._table
        if is_ofx(table):
            return ofx_rows(table, self._note)
        if is_json(table):
            self._reply = Reply([document for _, document in json_documents(table)])
        elif is_xml(table):
            self._reply = Reply([xml_document(table)])
        else:
            return iter(_SectionSplitter(table, self._note))
        return self._reply.rows()

    def omissions(self) -> list[InputError]:
        """An error for each part that the file says it leaves out. Ask once its rows are read."""
        return [InputError(f"{self.name}: {what}") for what in self._reply.omissions()]

    def empty_list(self, names: Collection[str]) -> Layout | None:
        """The layout of a reply in which a list of one of these names is empty; None for any other file."""
        return self._reply.empty_list(names)

    def _note(self, section: Section) -> None:
        self.sections.setdefault(section.header, section)

    @cached_property
    def has_decimal_point(self) -> bool:
        """Whether "3.000" is surely 3. Where commas do not part the cells, it may be 3,000."""
        table = self._table
        is_structured = is_ofx(table) or is_json(table) or is_xml(table)
        return is_structured or table.delimiter == ","

    def days(self, section: Section, cell: str) -> list[datetime.date]:
        """The dates that a cell can mean.

        There are two, month first, where neither the user, another date nor the layout settles the order.
        """
        days = readings_of_day(spelt_as_day(cell))
        if len(set(days.values())) > 1 and (order := self._order or self._own_order or section.layout.dates):
            return [days[order]]
        return list(dict.fromkeys(days.values()))

    @cached_property
    def _own_order(self) -> DateOrder | None:
        """The date order that the file's unambiguous dates show, if they agree."""
        cells = {
            cell for _, _, cells in self.rows() for cell in cells if cell[:1].isdigit() and len(cell) > 5
        }
        dates = (cell for cell in cells if cell.count("/") + cell.count("-") > 1)
        orders = {next(iter(days)) for days in map(readings_of_day, dates) if len(days) == 1}
        return orders.pop() if len(orders) == 1 else None

    def with_osi_root(self, section: Section, option: Option) -> Option | None:
        """The option under its OSI root, or None if the file has two contracts for the description.

        IBKR describes an adjusted option by its underlying, and lists its symbol further down.
        """
        if self._osi_symbols is None:
            self._osi_symbols = {}
            for other, _, cells in self.rows():
                if other.code == key_of(section.layout.symbol_section):
                    symbols, words = (
                        cell_at(cells, other.column(role)) for role in (Role.SYMBOL, Role.DESCRIPTION)
                    )
                    for symbol in filter(None, map(parse_option, symbols.split(","))):
                        described = parse_option(words) or symbol
                        if self._osi_symbols.setdefault(described, symbol) != symbol:
                            self._osi_symbols[described] = None
        return self._osi_symbols.get(option, option)


def _unnamed_symbol_columns(section: Section, rows: list[list[str]]) -> tuple[int, ...]:
    """The columns that hold whole option symbols under some other name, if no symbol column has any.

    Such a column is filled wherever a row has a strike, or else names a security. One that is not may
    tell of another option, such as a hedge.
    """

    def holds_symbols(index: int) -> bool:
        cells = dict.fromkeys(cells[index] for cells in rows)
        return any(parse_symbol(cell, section.layout.thousandths) for cell in cells if shows_option(cell))

    if (
        section.header_inferred
        or section.layout.grouped
        or any(map(holds_symbols, section.columns(Role.SYMBOL)))
    ):
        return ()
    naming = section.columns(Role.STRIKE) or section.columns(*SECURITY)
    counted = [cells for cells in rows if _COUNT.fullmatch(cell_at(cells, section.quantity))]
    securities = [cells for cells in counted if any(cells[index] for index in naming)]
    taken = section.columns(*SECURITY, Role.NOTE, Role.ACCOUNT, Role.ACTION, Role.DELIVERABLE)
    spare = (index for index in range(len(section.header)) if index not in taken)
    named = section.named(*COMMON_NAMES[Role.SYMBOL])
    likely = (index for index in spare if index in named or all(cells[index] for cells in securities))
    return tuple(filter(holds_symbols, likely))


class _SectionSplitter:
    """Yields each row of data in a table with its section, padded to the width of its header."""

    def __init__(self, table: Table, note_header: Callable[[Section], object]) -> None:
        self._table, self._note_header = table, note_header
        self._section: Section | None = None
        self._marker: int | None = None
        self._first_titles: list[str] = []
        self._titles_above: list[str] = []
        self._title = ""
        self._code: str | None = None
        self._account: str | None = None
        self._listed_accounts: set[str] = set()
        self._day = ExportDate(table.ending())
        self._inferred_sections: dict[tuple[str, ...], Section] = {}

    def __iter__(self) -> Iterator[SectionRow]:
        for sheet, rows in self._table.sheets():
            # A sheet without a header goes on from the one before.
            self._title, self._account = sheet, None
            yield from self._rows(rows)

    def _rows(self, rows: Iterator[Row]) -> Iterator[SectionRow]:
        counts: set[str] = set()
        section, quantity, width = None, 0, 0
        for line, cells in rows:
            # Most rows have a number where the quantity belongs, and need no second look.
            has_count = section is not None and len(cells) >= width and cells[quantity] in counts
            if section and has_count and self._is_data(cells):
                self._title = ""
                yield section, line, cells
                continue
            section = self._section_of(cells)
            if section is None:
                continue
            width = len(section.header)
            yield section, line, cells + [""] * (width - len(cells))
            counted = section.long_and_short[0] if section.long_and_short else section.quantity
            if counted is None or section.header_inferred or not _COUNT.fullmatch(cell_at(cells, counted)):
                section = None
            else:
                quantity = counted
                counts.add(cells[counted])

    def _is_data(self, cells: list[str]) -> bool:
        """Whether a row is data. IBKR marks each row as a header, as data or as a total."""
        return self._marker is None or cell_at(cells, self._marker).lower() == "data"

    def _section_of(self, cells: list[str]) -> Section | None:
        """The section of a row of data; None for a header or a title, which is noted instead."""
        filled = [cell for cell in cells if cell]
        section = self._section
        if self._is_header(cells, filled):
            self._begin(cells)
        elif self._is_flex_bracket(filled[0].lower()):
            self._code = key_of(cell_at(filled, 1)) if filled[0].lower() == "bos" else None
            self._read_title(filled)
        elif self._is_title(filled) and not self._shows_option(filled):
            self._read_title(filled)
            if section and section.layout.grouped and len(filled) == 1:
                return section
        elif section is None:
            return self._without_header(cells)
        elif self._is_data(cells):
            self._note_other_row(section, cells)
            return section
        return None

    def _shows_option(self, filled: list[str]) -> bool:
        """Whether a row shows an option. A broker's own title never does, whatever the account is called."""
        return any(map(shows_option, filled)) and recognise((), [key_of(filled[0])]) is PLAIN

    def _layout_of(self, header: list[str]) -> Layout:
        return recognise({*header_keys(header), *map(common_key, header)}, self._first_titles)

    def _is_flex_bracket(self, first: str) -> bool:
        """Whether a row opens or closes a part of an IBKR Flex file.

        BOF and EOS are tickers too, in a file that does not open with BOF.
        """
        if first not in _FLEX_BRACKETS:
            return False
        if self._first_titles:
            return self._first_titles[0].startswith("bof")
        return self._section is None and first == "bof"

    def _is_header(self, cells: list[str], filled: list[str]) -> bool:
        if any(cell.lower() == "header" for cell in cells[:2]) and len(filled) > 2:
            return True
        if any(map(_FIGURE.fullmatch, filled)):
            keys = header_keys(filled)
            return "symbol" in keys and not set(keys).isdisjoint(COMMON_NAMES[Role.QUANTITY])
        layout = self._layout_of(filled)
        known = (ALL_COMMON_NAMES | layout.own_names).intersection(layout.keys_of(filled))
        section = self._section
        if section is None or section.kind == "other":
            # Beside a quantity, the cells below can show which column is the symbol.
            counts = (
                section is None and len(filled) > 1 and not known.isdisjoint(("quantity", "qty", "contracts"))
            )
            is_marked = layout.fits(header_keys(filled), ())
            return (len(known) > 1 or counts or is_marked) and not any(map(shows_option, filled))
        # Within a table, a row of data may hold such words as Option and Short, but none for its quantity.
        has_words_only = len(filled) > 2 and not any(map(str.isdigit, "".join(filled)))
        lacks_quantity = has_words_only and key_of(cell_at(cells, section.quantity)) not in _NO_QUANTITY
        is_repeated = header_keys(cells) == header_keys(section.header)
        return is_repeated or len(known - _ALSO_VALUES) > (0 if lacks_quantity else 1)

    def _is_title(self, filled: list[str]) -> bool:
        if len(filled) == 1 or (len(filled) == 2 and filled[0].endswith(":")):
            return True
        if self._section is None:
            return not (
                len(filled) == 2 and any(map(_COUNT.fullmatch, filled)) and not _is_split_title(filled)
            )
        return len(filled) < 4 and _is_split_title(filled)

    def _read_title(self, filled: list[str]) -> None:
        title = " ".join(filled)[:_LONGEST_TITLE]
        if len(self._first_titles) < _TITLES_KEPT:
            self._first_titles.append(key_of(title))
        self._titles_above.append(title)
        section = self._section
        account = title if title in self._listed_accounts else account_in(title)
        self._account = account or self._account
        if len(title) < _LONGEST_TITLE:
            self._day.read(title)
        # Small print, a summary's row and an account's nickname say nothing of what follows.
        if len(title) < _LONGEST_TITLE and len(filled) < 3 and not account:
            self._title = TITLE_GAP.join(filter(None, (self._title, title)))[-_LONGEST_TITLE:]
        if section and account:
            self._section = replace(section, account=account, day=self._day.under(section.layout.dates))
        elif section and (section.is_headed_short or _is_subheading(title)):
            self._section = replace(section, title=title)

    def _note_other_row(self, section: Section, cells: list[str]) -> None:
        """Note the account and the day, which a table above the positions may give."""
        self._title = ""
        if section.kind != "other":
            return
        if fields := section.named("fieldname", "fieldvalue"):
            title = " ".join(cell_at(cells, index) for index in fields)[:_LONGEST_TITLE]
            self._account = account_in(title) or self._account
            self._day.read(title)
        elif account := cell_at(cells, section.column(Role.ACCOUNT)):
            self._listed_accounts.add(account)
            self._account = account if len(self._listed_accounts) == 1 else None

    def _begin(self, cells: list[str]) -> None:
        """Start a section at a header row, and recognise its layout."""
        keys = header_keys(cells)
        self._marker = keys.index("header") if "header" in keys else None
        if self._marker is not None and len(self._first_titles) < _TITLES_KEPT:
            self._first_titles.append("".join(keys[:2]))
        layout = self._layout_of(cells)
        if layout.account_title:
            named = filter(None, map(layout.account_title.fullmatch, reversed(self._titles_above)))
            self._account = next((found["account"] for found in named), self._account)
        self._titles_above.clear()
        code, title = self._code, self._title
        if self._marker is not None:
            title = cell_at(cells, 1 if self._marker == 0 else self._marker - 1)
            codes = (*layout.section_keys, key_of(layout.symbol_section))
            declared = next((key for key in keys if key and key in codes), None)
            is_column = key_of(title) in ALL_COMMON_NAMES | layout.own_names
            code = declared or (None if is_column else key_of(title))
        elif self._section and not title and header_keys(self._section.header) == header_keys(cells):
            title = self._section.title
        day = self._day.under(layout.dates)
        self._section = Section(layout, tuple(cells), title=title, code=code, account=self._account, day=day)
        self._title = ""
        self._note_header(self._section)

    def _without_header(self, cells: list[str]) -> Section:
        """Infer a section for a row without a header. Two cells are a symbol and a quantity."""
        filled = [index for index, cell in enumerate(cells) if cell]
        symbol = next((index for index in filled if shows_option(cells[index])), filled[0])
        other = "Quantity" if len(filled) == 2 else ""
        labels = dict.fromkeys(filled, other) | {symbol: "Symbol"}
        header = tuple(labels.get(index, "") for index in range(len(cells)))
        section = self._inferred_sections.get(header)
        if section is None or section.account != self._account:
            day = self._day.under(None)
            section = Section(
                PLAIN, header, title=self._title, account=self._account, day=day, header_inferred=True
            )
            self._inferred_sections[header] = section
        return section


def _is_subheading(title: str) -> bool:
    return bool(_SUBHEADING.fullmatch(title) or SHORT_HEADING.fullmatch(title))


def _is_split_title(filled: list[str]) -> bool:
    """Whether cells such as `Account, 1234` or `As of, 2020-12-09` are a title that was split."""
    text = " ".join(filled)[:_LONGEST_TITLE]
    opens_with_label = (
        filled[0].lower().startswith(("account", "acct", "as of", "positions", "date", "report"))
    )
    return opens_with_label and "total" not in text.lower() and bool(account_in(text) or day_in(text))
