"""The options in a broker's export. Each section is first recognised, and only holdings are read."""

from collections.abc import Iterator
from itertools import chain, islice

from occadj.errors import InputError, excerpt
from occadj.tables.cells import CellError, DateOrder
from occadj.tables.exports.contracts import Contracts
from occadj.tables.exports.descriptions import shows_option
from occadj.tables.exports.export import Export
from occadj.tables.exports.holdings import Holding, HoldingReader
from occadj.tables.exports.layouts import PLAIN, Layout
from occadj.tables.exports.overlaps import Overlaps
from occadj.tables.exports.problems import Problems
from occadj.tables.exports.section import Section
from occadj.tables.exports.sides import Trade, UnknownSide
from occadj.tables.rows import Table

__all__ = ["Holding", "PositionFile"]

# So many rows are read before the first is given, since a later one may show that the file is a history.
_READ_AHEAD = 2_000


class PositionFile:
    """Iterate it for the holdings, then an error for each cause of unread rows. The counts follow that."""

    def __init__(self, path: str | Table, order: DateOrder | None = None) -> None:
        self._export = Export(path, order)
        self._contracts: dict[tuple[Layout, tuple[str, ...]], Contracts] = {}
        self.name = self._export.name
        self.layout = PLAIN.name
        self.passed_over = self.unread = 0

    def __iter__(self) -> Iterator[Holding | InputError]:
        self.passed_over = 0
        problems = Problems(self.name)
        holdings = self._holdings(problems)
        yield from chain(list(islice(holdings, _READ_AHEAD)), holdings)
        self.unread = problems.count
        yield from problems

    def _holdings(self, problems: Problems) -> Iterator[Holding]:
        overlaps = Overlaps(problems)
        seen: dict[str, Section] = {}
        current, reader, found = None, None, False
        for section, line, cells in self._export.rows():
            if section is not current:
                current, reader = section, self._reader(section, seen)
                overlaps.begin(section)
            try:
                row = reader.read(line, cells) if reader else None
                if reader is None:
                    _refuse_loose_option(section, cells)
                kept = overlaps.sift(row, line) if row else None
            except UnknownSide as error:
                raise error.at(self.name, line) from None
            except Trade as error:
                raise self._history(section, f" (line {line} has {error})") from None
            except CellError as error:
                problems.add(error, line)
                continue
            if kept:
                found = True
                yield kept
            else:
                self.passed_over += section.kind != "other"
        lots = overlaps.finish()
        self.passed_over -= len(lots)
        yield from lots
        for section in self._export.sections.values():
            seen.setdefault(section.kind, section)
        # In an unknown layout, a table that was taken for a history may be the one that the user means.
        is_doubted = "history" in seen and seen["history"].is_plain
        is_empty = "holdings" in seen and not (seen["holdings"].supposed or is_doubted)
        if not any((found, lots, is_empty, problems.count)):
            raise self._nothing_found(seen)

    def _reader(self, section: Section, seen: dict[str, Section]) -> HoldingReader | None:
        seen.setdefault(section.kind, section)
        if section.kind != "holdings":
            return None
        self.layout = seen["holdings"].layout.name
        # An export of many accounts repeats its header, and its options.
        if (key := (section.layout, section.header)) not in self._contracts:
            self._contracts[key] = Contracts(self._export, section)
        return HoldingReader(self._export, section, self._contracts[key])

    def _nothing_found(self, seen: dict[str, Section]) -> InputError:
        if "history" in seen:
            return self._history(seen["history"], f" (it has {seen['history'].sign_of_history})")
        layout = seen["other"].layout if "other" in seen else PLAIN
        way_out = "It needs a Symbol and a Quantity column" if layout is PLAIN else f"Use {layout.export}"
        return InputError(f"{self.name}: no positions were found. {way_out}.")

    def _history(self, section: Section, sign: str) -> InputError:
        layout = section.layout
        known = f" ({layout.name})" if layout.history else sign
        return InputError(
            f"{self.name}: this is a history of trades or orders{known}, and no list of holdings. "
            f"Use {layout.export}."
        )


def _refuse_loose_option(section: Section, cells: list[str]) -> None:
    """Where sections have no names, the options in a table without quantities may be positions."""
    if (
        section.kind == "other"
        and not section.layout.sections
        and (symbol := next(filter(shows_option, cells), None))
    ):
        why = "Name the columns Symbol and Quantity."
        raise CellError(f"no header says which cell is the quantity of {excerpt(symbol)}. {why}", "no header")
