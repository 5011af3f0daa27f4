"""A chain's rows as CSV, with the file's own columns first.

There may be millions, so what the options of one root share is spelt once, and sound cells are not touched.
"""

import csv
import io
from collections.abc import Iterable, Sequence
from operator import attrgetter

from occadj.caches import BoundedCache
from occadj.cli.csv_rows import spelt_cell
from occadj.engine.chain import ChainRow, RowAndCells
from occadj.patterns import Pattern

_NUMBER = r"[-+]? (?: \d+\.?\d* | \.\d+ ) (?: [eE][-+]?\d+ )?"
_A_NUMBER = Pattern(rf"\ * {_NUMBER} \ *")
# In cells joined by commas: a quotation mark, or what may start a formula and starts no number.
_NEEDS_CARE = Pattern(rf"""[-+=@"] (?: (?<=") | (?<![^, ].) (?! (?<=[-+]) (?![-+]) {_NUMBER} (?:,|$) ) )""")
_OF_ONE_OPTION = (
    "symbol",
    "intrinsic",
    "in_the_money",
    "break_even",
    "expiration",
    "right",
    "strike",
    "line",
)
_BOOLEANS = {None: "", True: "true", False: "false"}


class ChainCsv:
    """Spells each record after the cells of its row. `columns` name both; model values only `with_model`."""

    def __init__(self, own_columns: Sequence[str], *, with_model: bool) -> None:
        fields = ChainRow.__struct_fields__
        model_from = fields.index("assumed")
        self._fields, self._model_fields = fields[:model_from], fields[model_from:] if with_model else ()
        self.columns = list(own_columns)
        for name in (*self._fields, *self._model_fields):
            self.columns.append(_free_name(name, self.columns))
        self._shared = attrgetter(*(name for name in self._fields if name not in _OF_ONE_OPTION))
        self._templates: BoundedCache[object, str] = BoundedCache(20_000)
        self._dates: BoundedCache[object, str] = BoundedCache()

    def spelt(self, result: RowAndCells) -> tuple[str]:
        """The record's one line."""
        row, cells = result.row, result.cells
        own = ",".join(cells)
        if own.count(",") >= len(cells) or not own.isprintable() or _NEEDS_CARE.search(own):
            own = _joined(each if _A_NUMBER.fullmatch(each) else spelt_cell(each) for each in cells)
        shared, expiration = self._shared(row), row.expiration
        template = self._templates.get(shared) or self._templates.keep(shared, self._template(row))
        # In the order of `_OF_ONE_OPTION`. None has a comma, or so many places as to get an exponent.
        values = (
            own,
            row.symbol,
            "" if row.intrinsic is None else row.intrinsic,
            _BOOLEANS[row.in_the_money],
            "" if row.break_even is None else row.break_even,
            self._dates.get(expiration) or self._dates.keep(expiration, str(expiration)),
            row.right,
            row.strike,
            row.line,
        )
        if not self._model_fields:
            return (f"{template % values}\n",)
        return (
            f"{template % values},{_joined(spelt_cell(getattr(row, name)) for name in self._model_fields)}\n",
        )

    def _template(self, row: ChainRow) -> str:
        """A line with the shared fields filled in, and a `%s` for the own cells and for each other field."""
        cells = (
            "%s" if name in _OF_ONE_OPTION else spelt_cell(getattr(row, name)).replace("%", "%%")
            for name in self._fields
        )
        return f"%s,{_joined(cells)}"


def _free_name(name: str, taken: Sequence[str]) -> str:
    return _free_name(f"occadj_{name}", taken) if name in taken else name


def _joined(cells: Iterable[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(cells)
    return text.getvalue()
