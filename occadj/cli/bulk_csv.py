"""CSV for chains and positions, whose rows are so many that what they share is spelt only once."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING

from occadj.caches import BoundedCache
from occadj.cli.csv_rows import spelt_cell
from occadj.patterns import Pattern

if TYPE_CHECKING:
    from occadj.engine.chain import RowAndCells
    from occadj.engine.positions import Position

_NUMBER = r"[-+]? (?: \d+\.?\d* | \.\d+ ) (?: [eE][-+]?\d+ )?"
_A_NUMBER = Pattern(rf"\ * {_NUMBER} \ *")
# In cells joined by commas: a quotation mark, or what may start a formula and starts no number.
_NEEDS_ESCAPING = Pattern(
    rf"""[-+=@"] (?: (?<=") | (?<![^, ].) (?! (?<=[-+]) (?![-+]) {_NUMBER} (?:,|$) ) )"""
)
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
_OF_ONE_POSITION = ("contracts", "position_intrinsic", "line", "account", "carried_to")
_BOOLEANS = {None: "", True: "true", False: "false"}


class ChainCsv:
    """Spells each record after the cells of its row. `columns` name both; model values only `with_model`."""

    def __init__(self, own_columns: Sequence[str], *, with_model: bool) -> None:
        from occadj.engine.chain import ChainRow

        fields = ChainRow.__struct_fields__
        model_from = fields.index("assumed")
        self._fields, self._model_fields = fields[:model_from], fields[model_from:] if with_model else ()
        self.columns = list(own_columns)
        for name in (*self._fields, *self._model_fields):
            self.columns.append(_free_name(name, self.columns))
        self._shared = attrgetter(*(name for name in self._fields if name not in _OF_ONE_OPTION))
        self._templates: BoundedCache[object, str] = BoundedCache(20_000)
        self._dates: BoundedCache[object, str] = BoundedCache()

    def spelt(self, result: "RowAndCells") -> tuple[str]:
        """The record's one line."""
        row, cells = result.row, result.cells
        own = ",".join(cells)
        if own.count(",") >= len(cells) or not own.isprintable() or _NEEDS_ESCAPING.search(own):
            own = _joined(each if _A_NUMBER.fullmatch(each) else spelt_cell(each) for each in cells)
        shared, expiration = self._shared(row), row.expiration
        template = self._templates.get(shared) or self._templates.keep(
            shared, f"%s,{_template(row, self._fields, _OF_ONE_OPTION)}"
        )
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


class PositionsCsv:
    """Spells positions. The rows of one series differ in a few fields."""

    def __init__(self, begin_csv: Callable[[Sequence[str]], None]) -> None:
        from occadj.engine.positions import Position

        self._fields, self._begin_csv = Position.__struct_fields__, begin_csv
        self._shared = attrgetter(*(name for name in self._fields if name not in _OF_ONE_POSITION))
        self._templates: BoundedCache[str, tuple[object, str]] = BoundedCache()
        self._accounts: BoundedCache[str, str] = BoundedCache()

    def spelt(self, row: "Position") -> tuple[str]:
        """The record's one line."""
        shared, account, total = self._shared(row), row.account, row.position_intrinsic
        known_shared, template = self._templates.get(row.symbol, (None, ""))
        if shared != known_shared:
            self._begin_csv(self._fields)
            template = f"{_template(row, self._fields, _OF_ONE_POSITION)}\n"
            self._templates.keep(row.symbol, (shared, template))
        # In the order of `_OF_ONE_POSITION`.
        values = (
            row.contracts,
            "" if total is None else total,
            row.line,
            (self._accounts.get(account) or self._accounts.keep(account, _quoted(account)))
            if account
            else "",
            _quoted(row.carried_to) if row.carried_to else "",
        )
        return (template % values,)


def _template(row: object, fields: Sequence[str], own: Sequence[str]) -> str:
    """A line with a `%s` for each of a row's `own` fields, and the other fields filled in."""
    return _joined(
        "%s" if name in own else spelt_cell(getattr(row, name)).replace("%", "%%") for name in fields
    )


def _quoted(value: object) -> str:
    return _joined([spelt_cell(value)])


def _free_name(name: str, taken: Sequence[str]) -> str:
    return _free_name(f"occadj_{name}", taken) if name in taken else name


def _joined(cells: Iterable[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(cells)
    return text.getvalue()
