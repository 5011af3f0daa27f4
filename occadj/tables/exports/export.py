"""An export in any form, as rows with their sections, and what holds for the whole file."""

import datetime
from collections.abc import Iterator
from functools import cached_property

from occadj.symbols.options import Option, parse_option
from occadj.tables.cells import DateOrder
from occadj.tables.columns import cell_at
from occadj.tables.days import readings_of_day, spelt_as_day
from occadj.tables.documents import is_json, is_xml, json_documents, xml_document
from occadj.tables.exports.delimited import SectionRow, Splitter
from occadj.tables.exports.ofx import is_ofx, ofx_rows
from occadj.tables.exports.records import record_rows
from occadj.tables.exports.section import Section
from occadj.tables.rows import Table


class Export:
    def __init__(self, path: str | Table, order: DateOrder | None) -> None:
        self._table = path if isinstance(path, Table) else Table.read(path)
        self._order = order
        self._glossary: dict[Option, Option | None] | None = None
        self.name = self._table.name
        # The first section with each header that has been met, also where it has no rows.
        self.sections: dict[tuple[str, ...], Section] = {}

    def rows(self) -> Iterator[SectionRow]:
        table = self._table
        if is_ofx(table):
            return ofx_rows(table)
        if is_json(table):
            return record_rows(document for _, document in json_documents(table))
        return record_rows([xml_document(table)]) if is_xml(table) else iter(Splitter(table, self._note))

    def _note(self, section: Section) -> None:
        self.sections.setdefault(section.header, section)

    @cached_property
    def has_decimal_point(self) -> bool:
        """Whether "3.000" is surely 3. Where commas do not part the cells, it may be 3,000."""
        table = self._table
        return is_ofx(table) or is_json(table) or is_xml(table) or table.delimiter == ","

    def days(self, section: Section, cell: str) -> list[datetime.date]:
        """The day of a cell. Both, month first, where no flag, other date or layout settles the order."""
        days = readings_of_day(spelt_as_day(cell))
        if len(set(days.values())) > 1 and (order := self._order or self._own_order or section.layout.order):
            return [days[order]]
        return list(dict.fromkeys(days.values()))

    @cached_property
    def _own_order(self) -> DateOrder | None:
        cells = {
            cell for _, _, cells in self.rows() for cell in cells if cell[:1].isdigit() and len(cell) > 5
        }
        dates = (cell for cell in cells if cell.count("/") + cell.count("-") > 1)
        orders = {next(iter(days)) for days in map(readings_of_day, dates) if len(days) == 1}
        return orders.pop() if len(orders) == 1 else None

    def under_true_root(self, section: Section, option: Option) -> Option | None:
        """IBKR describes an adjusted option by its underlying, and lists its symbol further down.

        None if that list has two contracts for the description.
        """
        if self._glossary is None:
            self._glossary = {}
            for other, _, cells in self.rows():
                if other.code == section.layout.glossary:
                    symbols, words = (
                        cell_at(cells, other.column((name,))) for name in ("symbol", "description")
                    )
                    for symbol in filter(None, map(parse_option, symbols.split(","))):
                        described = parse_option(words) or symbol
                        if self._glossary.setdefault(described, symbol) != symbol:
                            self._glossary[described] = None
        return self._glossary.get(option, option)
