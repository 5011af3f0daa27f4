"""The views of `symbol` and `chain`, and the sheet of `chain`."""

from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter

from rich.console import Group, RenderableType

from occadj import findings
from occadj.cli.sheets import Column, SheetLayout, warning_codes
from occadj.cli.views.layout import FAINT, RowsView, grid, sections, text, warning_list
from occadj.cli.views.model_values import greek, model_inputs_line
from occadj.cli.views.words import NEEDS_REVIEW, figure, option_name, source_kind
from occadj.contracts.model_values import ModelInputs
from occadj.engine.chain import ChainRow, RowAndCells
from occadj.engine.symbol import ParsedSymbol
from occadj.money import cents
from occadj.words import plural

_MOST_SHOWN = 1_000


class SymbolsView(RowsView):
    """A table of symbols and their parts."""

    def add(self, symbol: ParsedSymbol) -> None:
        strike = "" if symbol.strike is None else figure(symbol.strike)
        parts = symbol.root, symbol.root_kind, symbol.expiration, symbol.right, strike, symbol.osi
        self.rows.append([str(each or "") for each in parts])

    def finish(self) -> RenderableType | None:
        headers = ("Root", "Kind", "Expiration", "Right", "Strike", "OSI")
        return grid(headers, self.rows, figures=(4,)) if self.rows else None


class ChainView(RowsView):
    """A table of a chain's first options, with the deliverable of each adjusted root."""

    def __init__(self, model: ModelInputs | None) -> None:
        super().__init__()
        self._model = model
        # The dates of each root's rows, by what it delivers on them.
        self._delivers: dict[str, dict[str, list[str]]] = {}
        self._days: list[str] = []
        self._warned: set[tuple[str, str]] = set()
        self._figure_headers: list[str] = []
        self._not_shown = 0

    def add(self, result: RowAndCells) -> None:
        row = result.row
        # A warning may name each row's own quote or date, so a root shows only the first of its kind.
        for warning in row.warnings:
            if (row.root, warning.code) not in self._warned:
                self._warned.add((row.root, warning.code))
                self.warn(row.root, [warning])
        if len(self.rows) == _MOST_SHOWN:
            self._not_shown += 1
            return
        name = option_name(row.root, row.expiration, row.strike, row.right)
        figures = self._figures(row)
        self.rows.append([_mark(row), name, figure(row.price), _moneyness(row), *figures.values()])
        self._figure_headers = list(figures)
        self._days.append(str(row.day))
        if row.deliverable and not row.standard:
            terms = self._delivers.setdefault(row.root, {})
            terms.setdefault(f"{row.deliverable} ({_source(row)})", []).append(str(row.day))

    def _legend(self) -> Iterator[str]:
        """What each adjusted root delivers, with the dates if that changes."""
        for root, terms in self._delivers.items():
            for deliverable, days in sorted(terms.items(), key=lambda each: min(each[1])):
                first, last = min(days), max(days)
                when = f" on {first}" if first == last else f" from {first} to {last}"
                yield f"* {root} delivers {deliverable}{when if len(terms) > 1 else ''}."

    def _figures(self, row: ChainRow) -> dict[str, str]:
        """The last columns, by their headers."""
        if self._model is None:
            equivalent = "" if row.break_even is None else figure(cents(row.break_even))
            return {"Intrinsic": figure(row.intrinsic), "Eq. strike": equivalent}
        implied = "?" if row.implied_vol is None else f"{row.implied_vol:,.1%}"
        at_vol = {} if self._model.vol is None else {"Model": figure(row.model_price)}
        return {"Intrinsic": figure(row.intrinsic), **at_vol, "IV": implied, "Delta": greek(row.delta)}

    def finish(self) -> RenderableType | None:
        if not self.rows:
            return None
        headers = ["", "Option", "Underlying", "", *self._figure_headers]
        notes = list(self._legend())
        if len(set(self._days)) == 1:
            notes.append(f"As of {self._days[0]}")
        else:
            headers.insert(1, "Date")
            for cells, day in zip(self.rows, self._days, strict=True):
                cells.insert(1, day)
        if self._not_shown:
            notes.append(f"{plural(self._not_shown, 'more option')} not shown. For all, use --format csv.")
        figures = [index for index, header in enumerate(headers) if header not in ("", "Date", "Option")]
        lines = [text(words, FAINT) for words in notes]
        if self._model:
            lines.append(model_inputs_line(self._model))
        legend = Group(*lines) if lines else None
        return sections(grid(headers, self.rows, figures=figures), legend, warning_list(self.warnings))


def _source(row: ChainRow) -> str:
    return f"memo #{row.memo}" if row.memo else source_kind(row.terms_from)


def _mark(row: ChainRow) -> str:
    if row.terms_from is None:
        return "?"
    if row.price is not None and not row.complete:
        return "!"
    return "" if row.standard else "*"


def _moneyness(row: ChainRow) -> str:
    if row.price is None:
        return "?"
    if row.in_the_money:
        return "ITM"
    return "ATM" if row.price == row.strike else "OTM"


def _check(row: ChainRow) -> str | None:
    if row.complete:
        return None
    return "no value" if row.intrinsic is None else NEEDS_REVIEW


_SHEET: SheetLayout[RowAndCells] = SheetLayout(
    title="Chain",
    columns=[
        Column("Option", lambda each: each.row.symbol),
        Column("As of", lambda each: each.row.day, "date"),
        Column("Standard", lambda each: "yes" if each.row.standard else "no"),
        Column("Deliverable", lambda each: each.row.deliverable),
        Column("Underlying price", lambda each: each.row.price, "money"),
        Column("Intrinsic value", lambda each: each.row.intrinsic, "money"),
        Column("Equivalent strike", lambda each: each.row.break_even, "number"),
        Column("Equivalent shares", lambda each: each.row.equivalent_shares, "number"),
        Column("Line", lambda each: each.row.line, "number"),
        Column("Warnings", lambda each: warning_codes(each.row.warnings)),
    ],
    check=lambda each: _check(each.row),
    sources=lambda each: [(each.row.root, _source(each.row))],
    warnings=lambda each: (
        each.row.root,
        [
            *each.row.warnings,
            *(findings.MISSING_QUOTE(ticker=ticker).as_warning() for ticker in each.row.missing),
        ],
    ),
)
_MODEL_COLUMNS: list[Column[RowAndCells]] = [
    Column(name.replace("_", " ").capitalize(), attrgetter(f"row.{name}"), "number")
    for name in ("model_price", "implied_vol", "delta", "gamma", "vega", "theta")
]


def chain_sheet(*, with_model: bool) -> SheetLayout[RowAndCells]:
    """The sheet of a chain's options."""
    return replace(_SHEET, columns=[*_SHEET.columns, *_MODEL_COLUMNS]) if with_model else _SHEET
